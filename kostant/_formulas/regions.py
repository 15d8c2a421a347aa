"""The cones on which formulas hold. Points and rows are in the coordinates of `Frame.point`."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import lcm
from typing import Any

import numpy as np

from .._errors import TooLargeError
from .._interrupts import cached_property
from .._lie.linear import Vector
from .._planning.counts import answer
from .._polyhedra.arrays import Array, exact_product
from .._polyhedra.cones import facets
from .._questions import TENSOR, Question

MAX_ROWS = 1_000_000  # the most inequalities that are searched for the facets


@dataclass(frozen=True, eq=False)
class Region:
    """The closed cone rows.x >= 0; or, outside the support, that cone less some of its faces."""

    rows: Array
    inside: Sequence[int] | None  # a point strictly inside; None if no row is redundant
    removable: Array | None = None  # the rows that are strict outside the support
    # Whether the cone is outside the support, or a tensor coefficient's base point that decides it.
    outside: bool | Question = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if type(self.outside) is tuple:  # release 1.0 stored the system and the weights
            vars(self)["outside"] = Question(TENSOR, *state["outside"])

    @cached_property
    def vanishes(self) -> bool:
        if isinstance(self.outside, bool):
            return self.outside
        # If any multiple of a tensor coefficient is positive, that by the square of the marks'
        # least common multiple is (Knutson and Tao; Kapovich and Millson).
        return answer(self.outside.times(lcm(*self.outside.system.marks) ** 2)) == 0

    def contains(self, point: Sequence[int]) -> bool:
        values = exact_product(self.rows, point)
        if (values < 0).any():
            return False
        return self.removable is None or bool(values[self.removable].all()) or not self.vanishes

    @cached_property
    def facets(self) -> list[tuple[Vector, bool]]:
        """The rows that are needed, and whether each is strict."""
        if len(self.rows) > MAX_ROWS:
            raise TooLargeError(
                f"this region is cut out by {len(self.rows):,} inequalities, and redundant ones "
                f"are removed from at most {MAX_ROWS:,}; `contains` still tests a point"
            )
        strict = np.zeros(len(self.rows), bool)
        if self.removable is not None and self.vanishes:
            strict = self.removable
        needed = range(len(self.rows)) if self.inside is None else facets(self.rows, self.inside)
        return [(tuple(self.rows[k].tolist()), bool(strict[k])) for k in needed]
