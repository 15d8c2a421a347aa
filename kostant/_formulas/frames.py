"""The linear maps between a user's coordinates and those in which a formula is worked out."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._roots import RootSystem, Vector, identity
from .._walk import Question, best_form
from .._weights import to_labels, width
from .cones import Array

# The symmetries of a tensor coefficient: which weight comes where. 3 to 5 are the duals of 0 to 2.
_SYMMETRIES = ((0, 1, 2), (1, 0, 2), (5, 1, 3), (5, 0, 4))


@dataclass(frozen=True)
class Frame:
    """A basis, and a symmetry that takes the user's weights to the form that is summed."""

    system: RootSystem
    basis: str
    order: Vector = (0,)
    reflections: Vector = ()  # of the last weight

    @property
    def count(self) -> int:
        return len(self.order)

    def form(self, weights: Sequence[Vector]) -> Question:
        """From Dynkin labels to Dynkin labels."""
        both = [*weights, *map(self.system.dual, weights)]
        *tops, target = (both[k] for k in self.order)
        for node in self.reflections:
            target = self.system.reflect(target, node)
        return (*tops, target)

    def point(self, weights: Sequence[Vector]) -> list[int]:
        """The root coordinates of the form, in one row, times `system.index`."""
        return [x for w in self.form(weights) for x in self.system.scaled_root_coordinates(w)]

    @cached_property
    def names(self) -> tuple[tuple[str, ...], ...]:
        numbers = range(1, width(self.system, self.basis) + 1)
        letters = "xyz"[: self.count] if self.count > 1 else "a"
        return tuple(tuple(f"{letter}{i}" for i in numbers) for letter in letters)

    @cached_property
    def flat_names(self) -> list[str]:
        return [name for names in self.names for name in names]

    @cached_property
    def units(self) -> list[list[Vector]]:
        """For each symbol, the weights in Dynkin labels when it is 1 and the others are 0."""
        size = width(self.system, self.basis)
        return [
            [
                tuple(to_labels(self.system, unit[k : k + size], self.basis))
                for k in range(0, len(unit), size)
            ]
            for unit in identity(size * self.count)
        ]

    @cached_property
    def matrix(self) -> Array:
        """From the symbols to `point`."""
        return np.array([self.point(weights) for weights in self.units]).T


def best_frame(system: RootSystem, basis: str, weights: Question) -> Frame:
    """The frame in which these weights have a dominant target and the fewest terms."""
    if len(weights) == 3:
        frames = (Frame(system, basis, order) for order in _SYMMETRIES)
        return next(frame for frame in frames if frame.form(weights) == best_form(system, weights))
    target, reflections = weights[-1], []
    while len(weights) == 2 and min(target) < 0:
        reflections.append(target.index(min(target)))
        target = system.reflect(target, reflections[-1])
    return Frame(system, basis, tuple(range(len(weights))), tuple(reflections))
