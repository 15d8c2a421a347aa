"""Polynomials in q as users get them."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sympy import Poly


@cache
def _maker() -> Callable[[Sequence[int]], "Poly"]:
    from sympy import ZZ, Poly, Symbol
    from sympy.polys.polyclasses import DMP

    q = Symbol("q")
    # Poly's own constructor would take longer than most answers.
    return lambda coefficients: Poly.new(DMP([*map(ZZ.dtype, reversed(coefficients))], ZZ, 0), q)


def as_poly(coefficients: Sequence[int]) -> "Poly":
    """The polynomial in q with these coefficients: constant term first, no trailing zeros."""
    return _maker()(coefficients)
