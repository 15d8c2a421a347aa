"""Multiplying out a formula's terms with FLINT."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import comb, lcm
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz_mpoly_ctx

from .._chambers.models import Congruence, normal_factor
from .._chambers.modules import load
from .._chambers.terms import Block
from .._chambers.walk import summands
from .._errors import TooLargeError
from .._lie.linear import Number, Vector, identity, ratio
from .._polyhedra.arrays import Array
from .._questions import PARTITION, Question
from .frames import Frame

MAX_MONOMIALS = 250_000  # in a polynomial of the formula's degree
MAX_WORK = 10**8  # the number of such monomials, times the polynomials to be added up


class PeriodicPart(NamedTuple):
    """numerator / denominator, times a periodic factor in form . symbols.

    With modulus 2 the factor is -1 to that power. Otherwise it is 1 where that has the residue,
    and 0 elsewhere.
    """

    modulus: int
    residue: int
    form: tuple[Number, ...]
    numerator: Any
    denominator: int

    def monomials(self) -> Iterator[tuple[Vector, Number]]:
        """Yield the exponents and the coefficient of each monomial, by falling degree."""
        for exponents, x in self.numerator.terms():
            yield tuple(map(int, exponents)), ratio(int(x), self.denominator)


def monomial_count(frame: Frame) -> int:
    return comb(len(frame.flat_names) + frame.system.degree, frame.system.degree)


def check_size(frame: Frame, blocks: Sequence[Block] = ()) -> None:
    """Refuse an expansion that is too large. Without the terms, go by the degree alone."""
    size, models = monomial_count(frame), load(frame.system).models
    parts = sum(len(block.signs) * len(models[block.model].pieces) for block in blocks)
    if size > MAX_MONOMIALS:
        reason = f"past the limit of {MAX_MONOMIALS:,}"
    elif size * parts > MAX_WORK:
        reason = f"in each of {parts:,} polynomials, past the limit of {MAX_WORK:,} in all"
    else:
        return
    raise TooLargeError(
        f"this formula is too large to expand: degree {frame.system.degree} in "
        f"{len(frame.flat_names)} variables means up to {size:,} monomials, {reason}; "
        "it can still be called"
    )


def expand(frame: Frame, blocks: Sequence[Block]) -> list[PeriodicPart]:
    """The non-zero pieces, one for each periodic factor, the constant one first."""
    if not blocks:
        return []
    check_size(frame, blocks)
    system, operation = frame.system, frame.operation
    models, determinant = load(system).models, system.determinant
    ring = fmpz_mpoly_ctx.get(tuple(frame.flat_names), "deglex")
    monomials = [*identity(ring.nvars()), (0,) * ring.nvars()]
    # These send (symbols, 1) and (lattice coordinates, 1) to the summands.
    origin = Question(operation, system, ((0,) * system.rank,) * len(operation.arguments))
    shift = np.array(summands(origin), np.int64).reshape(-1, 1)
    scale = 2 * np.repeat(np.array(operation.signs, np.int64), system.rank)[:, None]
    from_symbols = np.hstack([scale * frame.matrix, frame.unit * shift])
    from_lattice = np.hstack([scale * _lattice_basis(frame), shift])
    common = lcm(*(models[block.model].denominator for block in blocks))
    sums, divisor = dict[Congruence, Any](), determinant * frame.unit
    for number, signs, matrices in blocks:
        model = models[number]
        # The forms are 2b times the divisor, so lower degrees take up its missing powers.
        pieces = {
            mask: piece.context().from_dict(
                {e: x * divisor ** (system.degree - int(sum(e))) for e, x in piece.terms()}
            )
            * (common // model.denominator)
            for mask, piece in model.pieces.items()
        }
        for sign, matrix in zip(signs.tolist(), matrices):
            rows = (matrix @ from_symbols).tolist()
            forms = [ring.from_dict({e: x for e, x in zip(monomials, row) if x}) for row in rows]
            arguments = matrix @ from_lattice
            arguments[:, -1] -= determinant * np.array(system.two_rho, np.int64)
            arguments //= 2 * determinant
            for mask, piece in pieces.items():
                modulus, residue, weights = model.periodic_factor(mask)
                *slopes, constant = (np.array(weights, np.int64) @ arguments).tolist()
                factor, flip = normal_factor(modulus, residue - constant, slopes)
                term = (piece * (sign * flip)).compose(*forms, ctx=ring)
                sums[factor] = sums.get(factor, 0) + term
    return [
        PeriodicPart(
            x.modulus, x.residue, _in_symbols(frame, x), sums[x], common * divisor**system.degree
        )
        for x in sorted(sums, key=lambda x: (x.modulus, sum(x.form), x.form[::-1], x.residue))
        if not sums[x].is_zero()
    ]


def _lattice_basis(frame: Frame) -> Array:
    """The matrix from coordinates on the lattice where the formula holds to `Frame.point`.

    They are the Dynkin labels of all weights but the last, then the depth in simple roots.
    """
    system, rank = frame.system, frame.system.rank
    columns = []
    for unit in identity(len(frame.operation.arguments) * rank):
        *highest, depth = (unit[k : k + rank] for k in range(0, len(unit), rank))
        difference = system.labels(depth)
        below = tuple(sum(labels) - x for x, *labels in zip(difference, *highest))
        last = difference if frame.operation is PARTITION else below
        columns.append(frame.point([*highest, last]))
    return np.array(columns, np.int64).T


def _in_symbols(frame: Frame, factor: Congruence) -> tuple[Number, ...]:
    """A form in the lattice coordinates as one in the symbols: an integer on the lattice."""
    system, determinant, columns = frame.system, frame.system.determinant, []
    for weights in frame.units:
        question = Question(frame.operation, system, tuple(weights))
        labels = [determinant * x for lam in question.highest_weights for x in lam]
        columns.append([*labels, *system.scaled_root_coordinates(question.difference())])
    coordinates = np.array(columns, np.int64).T
    form = np.array(factor.form, np.int64) @ coordinates
    if frame.basis == "dynkin":  # labels and depths are integers, so their multiples may go
        steps = np.array([*product((0, factor.modulus), repeat=system.rank)], np.int64)
        period = factor.modulus * determinant
        choices = form + steps @ coordinates[-system.rank :]
        form = min(period // 2 - (period // 2 - choices) % period, key=np.count_nonzero)
    return tuple(ratio(x, determinant * frame.unit) for x in form.tolist())
