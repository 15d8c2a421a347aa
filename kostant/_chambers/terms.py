"""A formula as an unexpanded sum: signed Weyl images of the models."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .._lie.linear import dot
from .._lie.systems import RootSystem
from .._lie.weyl import partition_bits
from .._polyhedra.arrays import Array, exact_product
from .._questions import Question
from .._runtime.primes import combine, primes_for
from .array_walk import descend
from .models import Model, Term, whole_number
from .nested import nested_terms
from .tubes import tubings
from .walk import summands

_BLOCK = 1 << 15  # terms that are handled at once
_SPARE_BITS = 16  # beyond the bound on a value, so that a wrong residue shows


class Block(NamedTuple):
    """The terms sign * model(matrix v) of one model, where v is the `summands` end to end."""

    model: int
    signs: Array
    matrices: Array


def of_nested_sets(system: RootSystem, members: Sequence[int]) -> list[Block]:
    chosen = [nested_terms(system)[k] for k in members]
    return [
        Block(x.model, np.array([x.sign], np.int64), np.array([x.matrix], np.int8)) for x in chosen
    ]


def of_walk(question: Question) -> list[Block]:
    """The terms that the walk leaves for a question."""
    system, parts = question.system, defaultdict(list)
    shape = (-1, system.rank, len(question.weights) * system.rank)
    for tubing, states in descend(question):
        if len(states.signs):
            matrices = states.elements.transpose(0, 2, 1, 3).reshape(shape)
            parts[tubings(system).index(tubing)].append((states.signs, matrices))
    return [Block(model, *map(np.concatenate, zip(*parts.pop(model)))) for model in sorted(parts)]


def work(models: Sequence[Model], blocks: Sequence[Block]) -> int:
    """How many monomials are evaluated for one value of a formula."""
    return sum(len(block.signs) * len(models[block.model].terms) for block in blocks)


def exact_value(models: Sequence[Model], blocks: Sequence[Block], question: Question) -> int:
    """The sum of the terms, at a question on the root lattice and in their region."""
    total, two_rho = Fraction(), question.system.two_rho
    for model, signs, points in _points(models, blocks, question):
        values = (model.numerator_at(doubled, two_rho) for doubled in points.tolist())
        total += Fraction(dot(signs.tolist(), values), model.denominator)
    return whole_number(total)


def modular_value(models: Sequence[Model], blocks: Sequence[Block], question: Question) -> int:
    """The value that `exact_value` gives, from compiled code that works modulo primes."""
    from . import modular  # this imports Numba

    system = question.system
    bits = partition_bits(system, question.depth() or ())
    primes = primes_for(bits + _SPARE_BITS, modular.PRIME_BITS)
    shares = [
        modular.residues(*share, system.two_rho, primes)
        for share in _points(models, blocks, question)
    ]
    value = combine([*map(sum, zip(*shares))], primes)
    if value >> bits:
        raise ArithmeticError("a formula's value is past its bound; please report this")
    return value


def compile_modular() -> object:
    """Compile the kernel of `modular_value`, by a sum with no terms."""
    from . import modular

    model = Model(((0,),), 1, (Term((0,), 0, 1),))
    return modular.residues(model, np.zeros(0), np.zeros((0, 1), np.int64), (0,), [3])


def _points(
    models: Sequence[Model], blocks: Sequence[Block], question: Question
) -> Iterator[tuple[Model, Array, Array]]:
    """Yield the terms in batches: a model, and the sign and the point 2b of each term."""
    vector = [x for summand in summands(question) for x in summand]
    for number, signs, matrices in blocks:
        for low in range(0, len(signs), _BLOCK):
            scaled = exact_product(matrices[low : low + _BLOCK], vector)
            yield models[number], signs[low : low + _BLOCK], scaled // question.system.determinant
