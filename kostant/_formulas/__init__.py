"""Formulas in place of numbers. See docs/formulas.md and docs/chambers.md."""

from .fan import Chamber, NestedSet, chamber, chambers, nested_sets
from .multivariate import Formula, formula
from .quasi import QuasiPolynomial
from .stretching import stretched

__all__ = [
    "Chamber",
    "Formula",
    "NestedSet",
    "QuasiPolynomial",
    "chamber",
    "chambers",
    "formula",
    "nested_sets",
    "stretched",
]
