"""Kernels for types A to D, whose Weyl groups permute the coordinates e_i and their signs."""
