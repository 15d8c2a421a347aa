"""Multiples of a question."""

from collections.abc import Sequence

from .._roots import RootSystem, Vector
from .._walk import Question


def times(t: int, weights: Sequence[Vector]) -> Question:
    return tuple([tuple([t * x for x in weight]) for weight in weights])


def onto_lattice(system: RootSystem, weights: Sequence[Vector]) -> tuple[int, Question]:
    """The least multiple of some weights that meets the root-lattice condition, as a question."""
    *tops, target = weights
    order = system.lattice_order([sum(top) - x for x, *top in zip(target, *tops)])
    question = times(order, weights) if order > 1 else tuple(weights)
    return order, question if tops else (system.root_coordinates(question[0]) or (),)


def far_along(system: RootSystem, question: Question) -> Question:
    """A multiple whose terms are those of all larger ones, for a question on the root lattice.

    A wall takes integer values on the question, and less than this factor on the shifts by rho.
    """
    return times(4 * max(system.two_rho), question)
