"""The model quasi-polynomials as exact records, and sums of them in unbounded integers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from .._lie.linear import Vector
from .._questions import Question
from .tubes import Tubing
from .walk import follow, leaves, summands


class Term(NamedTuple):
    """numerator * (2b)^exponents * (-1)^(sum of the a_i with bit i of `mask` set), a = b - rho."""

    exponents: Vector
    mask: int
    numerator: int


@dataclass(frozen=True)
class Model:
    """The iterated residue of one tubing: the sum of its terms, over the denominator."""

    tubing: Tubing
    denominator: int
    terms: tuple[Term, ...]

    @cached_property
    def pieces(self) -> dict[int, Any]:
        """For each mask, its terms' numerators as a FLINT polynomial in the coordinates of 2b."""
        from flint import fmpz_mpoly_ctx

        grouped: dict[int, dict[Vector, int]] = {}
        for exponents, mask, numerator in self.terms:
            grouped.setdefault(mask, {})[exponents] = numerator
        ring = fmpz_mpoly_ctx.get(("b", len(self.tubing)))
        return {mask: ring.from_dict(terms) for mask, terms in grouped.items()}

    def numerator_at(self, doubled: Sequence[int], two_rho: Vector) -> int:
        """The value at b, given 2b, times the denominator."""
        odd = sum(((x - r) >> 1 & 1) << i for i, (x, r) in enumerate(zip(doubled, two_rho)))
        return sum(
            (-1) ** (mask & odd).bit_count() * int(piece(*doubled))
            for mask, piece in self.pieces.items()
        )


def exact_share(
    models: Sequence[Model],
    question: Question,
    part: int = 0,
    parts: int = 1,
    tick: Callable[[], object] = tuple,
) -> Fraction:
    """One of `parts` shares of a count whose last weight is dominant.

    `tick` is called at each step of the walk, and may stop it by raising.
    """
    system, vectors, totals = question.system, summands(question), [0] * len(models)
    for sign, model, paths in leaves(question, part, parts, tick):
        images = zip(*map(follow, paths, vectors))
        doubled = [sum(column) // system.determinant for column in images]
        totals[model] += sign * models[model].numerator_at(doubled, system.two_rho)
    return sum((Fraction(x, m.denominator) for x, m in zip(totals, models)), Fraction())


def whole_number(total: Fraction) -> int:
    """The sum of all the terms of a count."""
    if total.denominator != 1:
        raise ArithmeticError("the terms did not add up to an integer; please report this")
    return total.numerator
