"""The model quasi-polynomials as exact records, and sums of them in unbounded integers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from .._interrupts import cached_property
from .._lie.linear import Vector, dot
from .._questions import Question
from .tubes import Tubing
from .walk import follow, leaves, summands


class Congruence(NamedTuple):
    """The factor that is 1 where form . a = residue, modulo the modulus, and 0 elsewhere."""

    modulus: int
    residue: int
    form: Vector

    def holds(self, a: Any) -> Any:
        return (dot(self.form, a) - self.residue) % self.modulus == 0


class Term(NamedTuple):
    """numerator * (2b)^exponents * a periodic factor for each bit of the mask, with a = b - rho.

    Bit i stands for (-1)^a_i, and bit rank + k for the model's congruence k.
    """

    exponents: Vector
    mask: int
    numerator: int


@dataclass(frozen=True)
class Model:
    """The iterated residue of one tubing: the sum of its terms, over the denominator."""

    tubing: Tubing
    denominator: int
    terms: tuple[Term, ...]
    congruences: tuple[Congruence, ...] = ()

    @cached_property
    def pieces(self) -> dict[int, Any]:
        """For each mask, its terms' numerators as a FLINT polynomial in the coordinates of 2b."""
        from flint import fmpz_mpoly_ctx

        grouped: dict[int, dict[Vector, int]] = {}
        for exponents, mask, numerator in self.terms:
            grouped.setdefault(mask, {})[exponents] = numerator
        ring = fmpz_mpoly_ctx.get(("b", len(self.tubing)))
        return {mask: ring.from_dict(terms) for mask, terms in grouped.items()}

    def periodic_factor(self, mask: int) -> Congruence:
        """The periodic factor of a mask: a congruence, or with modulus 2 a sign (-1)^(form . a)."""
        rank = len(self.tubing)
        if mask >> rank:
            return self.congruences[mask.bit_length() - 1 - rank]
        return Congruence(2, 0, tuple(mask >> i & 1 for i in range(rank)))

    def numerator_at(self, doubled: Sequence[int], two_rho: Vector) -> int:
        """The value at b, given 2b, times the denominator."""
        a = [(x - r) >> 1 for x, r in zip(doubled, two_rho)]
        odd = sum((x & 1) << i for i, x in enumerate(a))
        failed = sum(1 << k for k, x in enumerate(self.congruences, len(a)) if not x.holds(a))
        return sum(
            (-1) ** (mask & odd).bit_count() * int(piece(*doubled))
            for mask, piece in self.pieces.items()
            if not mask & failed
        )


def normal_factor(modulus: int, residue: int, form: Sequence[int]) -> tuple[Congruence, int]:
    """The normal form of a `periodic_factor`, so that equal factors compare equal.

    Also return a sign that multiplies it, since the residue of a sign (-1)^(form - residue) is 0.
    """
    if modulus == 2:
        return Congruence(2, 0, tuple(x % 2 for x in form)), -1 if residue % 2 else 1
    both = ((tuple(s * x % modulus for x in form), s * residue % modulus) for s in (1, -1))
    least, residue = min(both)
    return Congruence(modulus, residue, least), 1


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
    """The total of a count's terms as an int. Raise ArithmeticError if it is a fraction."""
    if total.denominator != 1:
        raise ArithmeticError("the terms did not add up to an integer; please report this")
    return total.numerator
