"""A formula as an unexpanded sum: signed Weyl images of the models."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice
from math import prod
from typing import NamedTuple

import numpy as np

from .._costs import duration
from .._errors import TooLargeError
from .._models import Model
from .._modules import load
from .._nested import nested_terms
from .._roots import RootSystem, dot, identity
from .._sums import largest_label
from .._tubes import Coset
from .._walk import Question, depth, leaves, summands
from .cones import Array, exact_product
from .stretching import MAX_SECONDS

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
    rank, count = system.rank, len(question)
    numbers: dict[Coset, int] = defaultdict(lambda: len(numbers) + 1)  # 0 pads a short path
    parts = defaultdict(list)
    stream = leaves(system, question)
    while batch := [*islice(stream, _BLOCK)]:
        paths = [
            [*map(numbers.__getitem__, path), *[0] * (rank - len(path))]
            for leaf in batch
            for path in leaf.paths
        ]
        cosets = np.array([identity(rank), *(u.matrix for u in numbers)], np.int8)
        first, *later = np.array(paths).T
        product = cosets[first]
        for step in later[:-1]:  # a path is shorter than the rank
            product = cosets[step] @ product
        matrices = product.reshape(-1, count, rank, rank).transpose(0, 2, 1, 3)
        signs, models = np.array([leaf[:2] for leaf in batch]).T
        for model in np.unique(models).tolist():
            here = models == model
            parts[model].append((signs[here], matrices[here].reshape(-1, rank, count * rank)))
    return [Block(model, *map(np.concatenate, zip(*parts.pop(model)))) for model in sorted(parts)]


def evaluate(system: RootSystem, blocks: Sequence[Block], question: Question) -> int:
    """The sum of the terms, at a question on the root lattice and in their region."""
    models = load(system).models
    work = sum(len(block.signs) * len(models[block.model].terms) for block in blocks)
    if work > _COMPILED_WORK:
        return _by_residues(system, blocks, question, work)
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


def _by_residues(system: RootSystem, blocks: Sequence[Block], question: Question, work: int) -> int:
    from . import modular  # this imports Numba

    # The sum is a count, so at most the ways to choose the roots that are not simple.
    room = depth(system, question) or ()
    compound = system.positive_roots[system.rank :]
    bound = prod(1 + min(abs(x) // k for x, k in zip(room, root) if k) for root in compound)
    primes = modular.primes_above(bound << _SPARE_BITS)
    count, bits = sum(len(block.signs) for block in blocks), largest_label(question).bit_length()
    seconds = len(primes) * (2e-10 * work + 1e-9 * count * system.rank * (10 + bits // 4))
    if seconds > MAX_SECONDS:
        raise TooLargeError(
            f"this call is out of reach: {count:,} terms modulo {len(primes):,} primes would take "
            f"{duration(seconds)}; smaller weights would help"
        )
    shares = [
        modular.residues(*share, system.two_rho, primes)
        for share in _points(system, blocks, question)
    ]
    value = modular.rebuild([*map(sum, zip(*shares))], primes)
    if value > bound:
        raise ArithmeticError("a formula's value is past its bound; please report this")
    return value
