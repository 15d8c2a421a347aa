"""A count's quasi-polynomial near a point of a family, in the coordinates of its lattice."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import Any

import numpy as np
from flint import fmpz_mpoly_ctx

from .._chambers import terms
from .._chambers.models import Congruence, Model, normal_factor, whole_number
from .._chambers.walk import stable_multiple, summands
from .._lie.linear import Vector, dot, identity
from .._polyhedra.lattices import times
from .._questions import PARTITION
from .selection import nested_sets_at
from .walls import Span

_MOST_KEPT_MONOMIALS = 2 * 10**7  # in the terms whose expansions are kept for the next cell


class Polynomials:
    """A quasi-polynomial: the sum of periodic factor * FLINT's polynomial, over a denominator.

    A factor with modulus 2 is the sign (-1)^(form . u). Any other is 1 on one residue class, and 0
    elsewhere. The factors are linearly independent, so equal functions are written alike.
    """

    def __init__(self, parts: dict[Congruence, Any], denominator: int) -> None:
        self.parts, self.denominator = parts, denominator

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        pairs = self.parts.items()
        terms = {tuple(key): {tuple(map(int, e)): int(x) for e, x in p.terms()} for key, p in pairs}
        return from_terms, (terms, self.denominator)

    def __call__(self, u: Sequence[int]) -> int:
        total = 0
        for factor, polynomial in self.parts.items():
            periodic = 1 - 2 * (dot(factor.form, u) % 2) if factor.modulus == 2 else factor.holds(u)
            total += periodic * int(polynomial(*u or [0]))
        return whole_number(Fraction(total, self.denominator))


def from_terms(terms: dict[Any, dict[Vector, int]], denominator: int) -> Polynomials:
    """A quasi-polynomial from plain numbers. Users' pickles name this function."""
    ring = fmpz_mpoly_ctx.get(("u", len(next(iter(next(iter(terms.values())))))), "deglex")
    return Polynomials(
        {Congruence(*key): ring.from_dict(x) for key, x in terms.items()}, denominator
    )


def _independent(modulus: int, residue: int, form: Sequence[int]) -> list[tuple[Congruence, int]]:
    """Twice a periodic factor, as a combination of the factors that `Polynomials` may have.

    Those are the signs, the residues 0 and 1 modulo 3, and the same two residues modulo 4.
    """
    one = Congruence(2, 0, (0,) * len(form))
    if modulus == 2:
        factor, sign = normal_factor(2, residue, form)
        return [(factor, 2 * sign)]
    if (common := gcd(modulus, *form)) > 1:
        if residue % common or common == modulus:
            return [(one, 2)] * (residue % modulus == 0)
        factor, sign = normal_factor(2, residue // 2, [x // 2 for x in form])
        return [(one, 1), (factor, sign)]
    factor = normal_factor(modulus, residue, form)[0]
    if factor.residue < 2:
        return [(factor, 2)]
    if modulus == 3:
        return [(one, 2), *((factor._replace(residue=k), -2) for k in (0, 1))]
    parity, sign = normal_factor(2, factor.residue, factor.form)
    return [(one, 1), (parity, sign), (factor._replace(residue=factor.residue - 2), -2)]


class TermSums:
    """Adds up the terms of Kostant's or Steinberg's sum. Neighbouring cells share most of them."""

    def __init__(self, span: Span, models: Sequence[Model], tick: Callable[[], object]) -> None:
        self._span, self._tick, self.models = span, tick, models
        self._ring = fmpz_mpoly_ctx.get(("u", len(span.basis)), "deglex")
        self._common = lcm(*(model.denominator for model in self.models))
        origin = np.array(summands(span.question((0,) * len(span.basis))), object).reshape(-1, 1)
        self._summands = np.hstack([2 * np.vstack(span.roots()), origin])
        if abs(self._summands).max() < 1 << 40:
            self._summands = self._summands.astype(np.int64)
        self._expansions: dict[tuple[int, Vector], dict[Congruence, Any]] = {}
        self._kept = 0

    def terms_at(self, point: Vector) -> Counter[tuple[int, Vector]]:
        """Each model with the affine forms in u that give its 2b, and how often it is added."""
        question, system = self._span.question(point), self._span.system
        if question.operation is PARTITION:
            blocks = terms.of_nested_sets(system, nested_sets_at(system, question.coordinates()))
        else:
            blocks = terms.of_walk(stable_multiple(question))
        found = Counter[tuple[int, Vector]]()
        for model, signs, matrices in blocks:
            forms = (matrices @ self._summands // system.determinant).reshape(len(signs), -1)
            for sign, row in zip(signs.tolist(), forms.tolist()):
                found[model, tuple(row)] += sign
        return found

    def total(self, counts: Counter[tuple[int, Vector]]) -> dict[Congruence, Any]:
        """The polynomials of a sum of terms, as FLINT's, before their division."""
        sums: dict[Congruence, Any] = {}
        for term, count in counts.items():
            for factor, polynomial in self._expansion(term).items() if count else ():
                sums[factor] = sums.get(factor, 0) + count * polynomial
        return {factor: sums[factor] for factor in sorted(sums) if not sums[factor].is_zero()}

    def _expansion(self, term: tuple[int, Vector]) -> dict[Congruence, Any]:
        if (found := self._expansions.get(term)) is None:
            self._tick()
            found = {}
            for factor, polynomial in self._parts(*term):
                found[factor] = found.get(factor, 0) + polynomial
            self._kept += sum(map(len, found.values()))
            if self._kept < _MOST_KEPT_MONOMIALS:
                self._expansions[term] = found
        return found

    def _parts(self, number: int, entries: Vector) -> Iterator[tuple[Congruence, Any]]:
        model, size = self.models[number], len(self._span.basis) + 1
        rows = [entries[k : k + size] for k in range(0, len(entries), size)]
        monomials = [*identity(size - 1), (0,) * (size - 1)]
        forms = [self._ring.from_dict({e: x for e, x in zip(monomials, row) if x}) for row in rows]
        shifted = ([*row[:-1], row[-1] - r] for row, r in zip(rows, self._span.system.two_rho))
        arguments = [[x // 2 for x in row] for row in shifted]  # the model's own a = b - rho
        for mask, piece in model.pieces.items():
            modulus, residue, weights = model.periodic_factor(mask)
            *slopes, constant = times(weights, arguments, size)
            if factors := _independent(modulus, residue - constant, slopes):
                expanded = piece.compose(*forms, ctx=self._ring) * (
                    self._common // model.denominator
                )
                yield from ((factor, count * expanded) for factor, count in factors)

    def finished(self, sums: dict[Congruence, Any]) -> Polynomials:
        """A `total` in lowest terms."""
        common = gcd(2 * self._common, *(int(x.content()) for x in sums.values()))
        return Polynomials({key: x / common for key, x in sums.items()}, 2 * self._common // common)
