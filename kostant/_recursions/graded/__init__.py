"""Kernels whose counts are polynomials in q."""
