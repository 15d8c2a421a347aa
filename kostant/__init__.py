"""Exact weight multiplicities and tensor product coefficients of the classical Lie algebras."""

__version__ = "1.0.0"
