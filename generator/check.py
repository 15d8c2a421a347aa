"""The check that a module passes before it is kept."""

import random
from fractions import Fraction
from itertools import pairwise
from math import comb, lcm
from operator import sub
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kostant._chambers.format import MAX_WIDE_LABEL
from kostant._chambers.models import exact_share, whole_number
from kostant._chambers.modules import Module
from kostant._formulas.families import span_of
from kostant._formulas.pieces import Pieces
from kostant._formulas.stored_pieces import read_pieces
from kostant._lie.linear import Vector, dot
from kostant._lie.systems import RootSystem
from kostant._lie.weyl import dominant
from kostant._polyhedra.cones import generators
from kostant._polyhedra.lattices import times
from kostant._questions import (
    COUNTS,
    MULTIPLICITY,
    PARTITION,
    TENSOR,
    Operation,
    Question,
    best_form,
    from_coordinates,
)
from kostant._runtime.catalogue import Location

from .limits import gets_models

_BOX_POINTS = 2_000_000
_SAMPLES = 2000


class CheckError(RuntimeError):
    """A new module gave a wrong answer, and was not kept."""


def verify(system: RootSystem, path: Path) -> None:
    """Raise CheckError unless the module at a path passes every comparison."""
    try:
        _compare(system, path)
    except ArithmeticError as error:
        raise CheckError(f"the new module of {system} is wrong: {error}") from None


def _compare(system: RootSystem, path: Path) -> None:
    """Compare a module with brute force, and at large labels with its models or extrapolation."""
    module, rank = Module(system, Location(system.name, "new", path)), system.rank
    chance = random.Random(system.name)
    side = min(round(_BOX_POINTS ** (1 / rank)), 40)
    counts = _count_box(system, side)

    def expect(question: Question, value: object, modulus: int = 0, wide: bool = False) -> None:
        for entry in _entry_points(module, question.operation):
            answer = entry.one(question.coordinates(), None, 1, wide)
            if answer is None or (answer % modulus if modulus else answer) != value:
                raise _wrong(question, answer, value)

    def draw(low: int, high: int) -> Vector:
        return tuple(chance.randint(low, high) for _ in range(rank))

    for operation in COUNTS:
        if lookup := module.lookup(operation):
            _check_pieces(module, operation, read_pieces(lookup), chance)
    for _ in range(_SAMPLES if gets_models(system) else _SAMPLES // 10):
        a = draw(-(chance.random() < 0.05), side - 1)
        count = int(counts[a]) if min(a) >= 0 else 0
        expect(from_coordinates(PARTITION, system, a), count, 1 << 64)
    value: Fraction | int
    for largest in [module.max_label] * 16 + [MAX_WIDE_LABEL] * 4:
        if module.has_models:
            # A wrong coefficient would show here as a fraction. The models and the moments of the
            # walk are derived apart, so each also checks the other.
            question = from_coordinates(PARTITION, system, draw(0, largest))
            value = exact_share(module.models, question)
        else:
            step = [lcm(*system.marks) * x for x in draw(1, 9)]
            t = largest // max(step)
            question = from_coordinates(PARTITION, system, [t * x for x in step])
            value = _extrapolated(module, step, t)
        expect(question, value, wide=largest > module.max_label)
    # At the ranks that go without models, a product of two small weights is a long sum.
    rounds, other = (20, (0, 3)) if gets_models(system) else (5, (400, 900))
    # In E7 even a trivial tensor coefficient is too long a sum.
    sums = (MULTIPLICITY,) if system.name == "E7" else (MULTIPLICITY, TENSOR)
    for operation in sums * rounds:
        factors = [draw(0, 3), draw(*other)] if operation is TENSOR else [draw(0, 3)]
        below = system.labels(draw(0, min(side - 1, 5)))
        target = dominant(system, [sum(labels) - x for x, *labels in zip(below, *factors)])
        question = Question(operation, system, (*factors, target))
        value = _alternating_sum(counts, question)
        expect(question, value, 1 << 64)
        if operation is MULTIPLICITY or gets_models(system):  # the others would take minutes
            expect(question, value, 1 << 64, wide=True)
    # Small points all lie in the few chambers around rho. If no label of a highest weight is less
    # than the depth, then only the identity has a term, and any chamber can be reached.
    for operation in sums * (rounds // 2):
        a, factors = draw(0, 999), [draw(2000, 2999) for _ in operation.arguments[1:]]
        target = tuple([sum(labels) - x for x, *labels in zip(system.labels(a), *factors)])
        if operation is MULTIPLICITY or min(target) >= 0:
            value = module.code._ENTRY_POINTS[PARTITION.call].one(a)
            expect(Question(operation, system, (*factors, target)), value)


def _wrong(question: Question, answer: object, value: object) -> CheckError:
    system, weights = question.system, question.weights
    return CheckError(f"the new {system} module gives {answer} at {weights}, not {value}")


def _entry_points(module: Module, operation: Operation) -> set[Any]:
    """A count's lookup and its sum, where it has them."""
    return {module.code._ENTRY_POINTS[operation.call], module.entry_point(operation)}


def _check_pieces(
    module: Module, operation: Operation, found: Pieces, chance: random.Random
) -> None:
    """Compare each piece with the sum: inside it, on each facet and each ray, and past each facet.

    The formula itself is checked on the closed piece. The module's lookup, in Python and compiled,
    is checked at all the points.
    """
    span, lookup = span_of(operation, module.system), module.code._ENTRY_POINTS[operation.call]
    questions, values = [], []
    for inequalities, formula, _ in found.pieces:
        rays = generators(inequalities, len(span.basis))[0]
        facets = [[ray for ray in rays if not dot(h, ray)] for h in inequalities]
        faces = [rays, rays, *facets, *([ray] for ray in rays), []]
        sizes = [10**5, *[9] * len(faces)]
        points = [
            times([chance.randint(1, size) for _ in face], face, len(span.basis))
            for face, size in zip(faces, sizes)
        ]
        beyond = [[*map(sub, point, h)] for point, h in zip(points[2:], inequalities)]
        for point in points + beyond:
            question = span.question(point)
            if any(min(x) < 0 for x, y in zip(question.weights, operation.arguments) if y.highest):
                continue
            if module.kernel_for(operation, 0):
                value = module.entry_point(operation).one(question.coordinates())
            else:
                value = whole_number(exact_share(module.models, best_form(question)))
            if point in points and (answer := formula(point)) != value:
                raise _wrong(question, answer, value)
            questions.append(question)
            values.append(value)
    rows = [question.coordinates() for question in questions]
    for answers in map(lookup.one, rows), lookup.many(np.array(rows, np.int64)):
        for question, answer, value in zip(questions, answers, values):
            if answer != value:
                raise _wrong(question, answer, value)


def _extrapolated(module: Module, step: list[int], t: int) -> int:
    """The partition function at t steps, by Newton's formula from the first few.

    The step is a multiple of the period, so the function is a polynomial in t.
    """
    count = module.entry_point(PARTITION).one
    values = [count([k * x for x in step]) or 0 for k in range(module.system.degree + 1)]
    total = 0
    for k in range(len(values)):
        total += comb(t, k) * values[0]
        values = [after - before for before, after in pairwise(values)]
    return total


def _count_box(system: RootSystem, side: int) -> NDArray[np.uint64]:
    """The partition function on a cube, modulo 2^64, by adding one root at a time."""
    counts = np.zeros((side,) * system.rank, np.uint64)
    counts[(0,) * system.rank] = 1
    for root in system.positive_roots:
        step = root
        while max(step) < side:  # 1 / (1 - x) = (1 + x)(1 + x^2)(1 + x^4)...
            source = counts[tuple(slice(side - x) for x in step)].copy()
            counts[tuple(slice(x, None) for x in step)] += source
            step = tuple(2 * x for x in step)
    return counts


def _alternating_sum(counts: NDArray[np.uint64], question: Question) -> int:
    """Kostant's or Steinberg's formula as it is written, modulo 2^64."""
    system, depth = question.system, question.depth()
    terms = {} if depth is None else {depth: 1}
    for highest_weight in question.highest_weights:
        level = {(tuple(x + 1 for x in highest_weight), left): sign for left, sign in terms.items()}
        terms = {}
        while level:  # the Weyl elements of one length
            longer = {}
            for (weight, left), sign in level.items():
                terms[left] = terms.get(left, 0) + sign
                for i, label in enumerate(weight):
                    if 0 < label <= left[i]:
                        lower = (*left[:i], left[i] - label, *left[i + 1 :])
                        longer[system.reflect(weight, i), lower] = -sign
            level = longer
    return sum(sign * int(counts[left]) for left, sign in terms.items()) % (1 << 64)
