"""A formula as an unexpanded sum: signed Weyl images of the models."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import numpy as np

from .._modules import load
from .._nested import nested_terms
from .._roots import RootSystem, identity
from .._tubes import Coset
from .._walk import Question, leaves, summands
from .cones import Array, exact_product

_BLOCK = 1 << 15  # terms that are handled at once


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
    """The sum of the terms, at a question on the root lattice."""
    models, total = load(system).models, Fraction()
    vector = [x for summand in summands(system, question) for x in summand]
    for number, signs, matrices in blocks:
        model, numerator = models[number], 0
        for start in range(0, len(signs), _BLOCK):
            points = exact_product(matrices[start : start + _BLOCK], vector) // system.index
            for sign, doubled in zip(signs[start : start + _BLOCK].tolist(), points.tolist()):
                numerator += sign * model.numerator_at(doubled, system.two_rho)
        total += Fraction(numerator, model.denominator)
    if total.denominator != 1:
        raise ArithmeticError("a formula's value is not an integer; please report this")
    return total.numerator
