"""A formula as an unexpanded sum: signed Weyl images of the models."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import prod
from statistics import fmean
from typing import NamedTuple

import numpy as np

from .._costs import duration
from .._errors import TooLargeError
from .._models import Model
from .._modules import load
from .._nested import nested_terms
from .._roots import RootSystem, dot
from .._sums import largest_label
from .._tubes import tubings
from .._walk import Question, depth, summands
from .cones import Array, exact_product
from .descent import descend

MAX_SECONDS = 3600  # of estimated work, for one formula's value or one quasi-polynomial
MAX_TERMS = 3_000_000  # typically; each takes some 150 bytes
_BLOCK = 1 << 15  # terms that are handled at once
_COMPILED_WORK = 10**7  # monomials of a call; FLINT evaluates so many in under a second
_SPARE_BITS = 16  # with which a wrong residue shows


class Block(NamedTuple):
    """The terms sign * model(matrix v), where v is the `summands` in one row."""

    model: int
    signs: Array
    matrices: Array


def of_nested_sets(system: RootSystem, members: Sequence[int]) -> list[Block]:
    chosen = [nested_terms(system)[k] for k in members]
    return [Block(x.model, np.array([x.sign]), np.array([x.matrix], np.int8)) for x in chosen]


def of_walk(system: RootSystem, question: Question) -> list[Block]:
    """The terms that the walk leaves for a question."""
    parts, shape = defaultdict(list), (-1, system.rank, len(question) * system.rank)
    for tubing, states in descend(system, question):
        if len(states.signs):
            matrices = states.elements.transpose(0, 2, 1, 3).reshape(shape)
            parts[tubings(system).index(tubing)].append((states.signs, matrices))
    return [Block(model, *map(np.concatenate, zip(*parts.pop(model)))) for model in sorted(parts)]


def _typical_count(system: RootSystem, question: Question) -> int:
    """The number of terms, to within a factor of ten at the shipped ranks."""
    return int(system.weyl_order ** (0.4, 1.0, 1.4)[len(question) - 1])


def seconds(system: RootSystem, question: Question) -> float:
    """An estimate for `evaluate` that does not wait for the terms."""
    models, bits = load(system).models, largest_label(question).bit_length()
    count, size = _typical_count(system, question), fmean(len(model.terms) for model in models)
    words = 1 + bits * system.degree / 22
    if count * size > _COMPILED_WORK:
        return 1e-9 * count * words * (size / 5 + system.rank * (10 + bits / 4))
    return 1e-5 * count + 1e-7 * count * size * (1 + (words / 100) ** 1.3)


def check_reach(system: RootSystem, question: Question, calls: int = 1) -> None:
    count, total = _typical_count(system, question), calls * seconds(system, question)
    if total > MAX_SECONDS or count > MAX_TERMS:
        raise TooLargeError(
            f"this question in {system.name} is out of reach: it has some {count:,} terms, and "
            f"would take {duration(total)}; the limits are {MAX_TERMS:,} terms and an hour"
        )


def evaluate(system: RootSystem, blocks: Sequence[Block], question: Question) -> int:
    """The sum of the terms, at a question on the root lattice and in their region."""
    models = load(system).models
    work = sum(len(block.signs) * len(models[block.model].terms) for block in blocks)
    if work > _COMPILED_WORK:
        return _by_residues(system, blocks, question)
    total = Fraction()
    for model, signs, points in _points(system, blocks, question):
        values = (model.numerator_at(doubled, system.two_rho) for doubled in points.tolist())
        total += Fraction(dot(signs.tolist(), values), model.denominator)
    if total.denominator != 1:
        raise ArithmeticError("a formula's value is not an integer; please report this")
    return total.numerator


def _points(
    system: RootSystem, blocks: Sequence[Block], question: Question
) -> Iterator[tuple[Model, Array, Array]]:
    """A model, with the sign and the point 2b of some of its terms."""
    vector = [x for summand in summands(system, question) for x in summand]
    for number, signs, matrices in blocks:
        for start in range(0, len(signs), _BLOCK):
            points = exact_product(matrices[start : start + _BLOCK], vector) // system.index
            yield load(system).models[number], signs[start : start + _BLOCK], points


def _by_residues(system: RootSystem, blocks: Sequence[Block], question: Question) -> int:
    from . import modular  # this imports Numba

    # The sum is a count, so at most the ways to choose the roots that are not simple.
    room = depth(system, question) or ()
    compound = system.positive_roots[system.rank :]
    bound = prod(1 + min(abs(x) // k for x, k in zip(room, root) if k) for root in compound)
    primes = modular.primes_above(bound << _SPARE_BITS)
    shares = [
        modular.residues(*share, system.two_rho, primes)
        for share in _points(system, blocks, question)
    ]
    value = modular.rebuild([*map(sum, zip(*shares))], primes)
    if value > bound:
        raise ArithmeticError("a formula's value is past its bound; please report this")
    return value
