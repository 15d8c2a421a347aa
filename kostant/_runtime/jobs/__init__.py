"""Kernels over flat arrays of integers, which the interpreter can run as well as the compiler."""
