"""The linear maps between a user's coordinates and those in which a formula is worked out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._interrupts import cached_property
from .._lie.bases import denominator, to_labels, width
from .._lie.linear import Vector, identity
from .._lie.systems import RootSystem
from .._polyhedra.arrays import Array
from .._questions import MULTIPLICITY, PARTITION, Operation, Question, best_order, reordered
from .terms import FIRST_RELEASE


@dataclass(frozen=True)
class Frame:
    """A basis, and a symmetry that takes the user's weights to the form that is summed."""

    system: RootSystem
    basis: str
    operation: Operation = PARTITION
    order: Vector = (0,)  # for `reordered`
    reflections: Vector = ()  # of the last weight

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "operation" not in state:
            vars(self)["operation"] = FIRST_RELEASE[len(self.order)]

    def form(self, weights: Sequence[Vector]) -> Question:
        """The question that is summed for these Dynkin labels."""
        question = reordered(Question(self.operation, self.system, tuple(weights)), self.order)
        *highest, target = question.weights
        for node in self.reflections:
            target = self.system.reflect(target, node)
        return question.about(*highest, target)

    def point(self, weights: Sequence[Vector]) -> list[int]:
        """The root coordinates of the form, in one row, times the determinant."""
        scaled = map(self.system.scaled_root_coordinates, self.form(weights).weights)
        return [x for weight in scaled for x in weight]

    @cached_property
    def names(self) -> tuple[tuple[str, ...], ...]:
        numbers = range(1, width(self.system, self.basis) + 1)
        return tuple(tuple(f"{letter}{i}" for i in numbers) for letter in self.operation.letters)

    @cached_property
    def flat_names(self) -> list[str]:
        return [name for names in self.names for name in names]

    @property
    def depth_text(self) -> str:
        """What has to be in the root lattice, such as "x + y - z"."""
        pairs = zip(self.operation.signs, self.operation.letters)
        return " ".join(f"{'+' if sign > 0 else '-'} {x}" for sign, x in pairs).removeprefix("+ ")

    @property
    def unit(self) -> int:
        """A value of the symbols that has whole labels. It is 1 but in G2 and E6."""
        return denominator(self.system, self.basis)

    @cached_property
    def units(self) -> list[list[Vector]]:
        """For each symbol, the weights in Dynkin labels when it is `unit` and the others are 0."""
        size = width(self.system, self.basis)
        rows = ([self.unit * x for x in row] for row in identity(len(self.flat_names)))
        return [
            [
                tuple(map(int, to_labels(self.system, row[k : k + size], self.basis)))
                for k in range(0, len(row), size)
            ]
            for row in rows
        ]

    @cached_property
    def matrix(self) -> Array:
        """The matrix that takes the symbols to `point` times `unit`."""
        return np.array([self.point(weights) for weights in self.units], np.int64).T


def best_frame(question: Question, basis: str) -> Frame:
    """The frame in which a question has its `best_form`."""
    operation, system, weights = question
    word = system.make_dominant([*weights[-1]]) if operation is MULTIPLICITY else ()
    return Frame(system, basis, operation, best_order(question), tuple(word))
