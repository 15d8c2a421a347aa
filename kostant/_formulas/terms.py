"""How a formula finds its terms. Pickles name these functions, so they keep their forms."""

from .._chambers import terms
from .._lie.linear import Vector
from .._lie.systems import RootSystem
from .._questions import MULTIPLICITY, PARTITION, TENSOR, Question

# Pickles of release 1.0 tell the operation by the number of weights.
FIRST_RELEASE = {1: PARTITION, 2: MULTIPLICITY, 3: TENSOR}


def of_nested_sets(system: RootSystem, members: Vector) -> list[terms.Block]:
    return terms.of_nested_sets(system, members)


def of_question(question: Question) -> list[terms.Block]:
    return terms.of_walk(question)


def of_walk(system: RootSystem, weights: tuple[Vector, ...]) -> list[terms.Block]:
    """What release 1.0 stored in place of `of_question`."""
    return of_question(Question(FIRST_RELEASE[len(weights)], system, weights))
