"""Numbers that belong to an irreducible representation, and the list of them by dimension."""

import os
import threading
from functools import cache, partial
from heapq import heappop, heappush, heapreplace

from .bases import SIGNED
from .linear import Number, Vector, dot, identity, ratio
from .products import Reductive, Weight
from .systems import RootSystem
from .weyl import dimension

_CALL = 25  # what a dimension costs beside its factors, each of which costs about 1


def casimir(system: RootSystem, lam: Vector) -> Number:
    """(lam, lam + 2 rho), where long roots have squared length 2."""
    scaled, lengths = system.scaled_root_coordinates(lam), system.squared_lengths
    total = sum(x * length * (label + 2) for x, length, label in zip(scaled, lengths, lam))
    return ratio(total, system.determinant * max(lengths))


def dynkin_index(system: RootSystem, lam: Vector) -> Number:
    value = casimir(system, lam) * dimension(system, lam)
    return ratio(value.numerator, value.denominator * (system.rank + 2 * system.positive_count))


def frobenius_schur(group: Reductive, lam: Weight) -> int:
    """1 if it is real, -1 if it is quaternionic, and 0 if it is not its own dual."""
    if group.dual(lam) != lam:
        return 0
    return -1 if dot(group.heights, lam) % 2 else 1


def smallest(system: RootSystem) -> Vector:
    """The defining representation in types A to D, and otherwise the first of least dimension."""
    units = identity(system.rank)
    return units[0] if system.family in SIGNED else min(units, key=partial(dimension, system))


def cost(system: RootSystem) -> int:
    """Of one step of `Ladder`, in units of about 0.3 microseconds."""
    return _CALL + system.positive_count * (1 if system.family in SIGNED else 3) + 3 * system.rank


class Ladder:
    """The highest weights of a simple algebra by dimension, found as far as they are needed.

    Raising a label raises the dimension. A weight's parent has its first non-zero label lowered.
    """

    def __init__(self, system: RootSystem) -> None:
        self._system, self._lock = system, threading.Lock()
        self.by_dimension: dict[int, list[Vector]] = {}  # in increasing order
        self.steps = 0
        # Each entry has a dimension, or only a lower bound until it comes to the top.
        self._heap: list[tuple[int, bool, Vector]] = [(1, True, (0,) * system.rank)]
        self._least = [dimension(system, unit) for unit in identity(system.rank)]

    def reach(self, size: int, steps: int) -> bool:
        """Find all those of at most this dimension, unless that takes more steps in all."""
        with self._lock:
            while self._heap[0][0] <= size:
                if self.steps >= steps:
                    return False
                self._step()
        return True

    def _step(self) -> None:
        """The top leaves last, so an interrupt loses nothing. What it may repeat is dropped."""
        size, exact, lam = self._heap[0]
        if not exact:
            heapreplace(self._heap, (dimension(self._system, lam), True, lam))
            self.steps += 1
            return
        if lam not in self.by_dimension.get(size, ()):
            for i, label in enumerate(lam):
                raised = (*lam[:i], label + 1, *lam[i + 1 :])
                heappush(self._heap, (max(size + 1, self._least[i]), False, raised))
                if label:
                    break
            self.by_dimension.setdefault(size, []).append(lam)
        heappop(self._heap)


ladder = cache(Ladder)
if hasattr(os, "register_at_fork"):  # another thread may hold a ladder's lock
    os.register_at_fork(after_in_child=ladder.cache_clear)
