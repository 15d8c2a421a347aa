"""Kostka numbers whose content ends in a run of ones.

The other letters fill some shape nu, and the ones fill the rest as a standard tableau. So the count
is the sum over nu of a shorter Kostka number times a determinant, or one hook formula.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate, islice
from math import inf
from typing import Any, NamedTuple

from .._lie.linear import Vector
from .._questions import Progress, Question
from .._recursions.young import dominates, shapes_within, standard
from .options import Options
from .routes import Route

_SHAPE_SECONDS = 2e-4  # of a shape's shorter Kostka number, if that is small
_ENTRY_SECONDS = 1e-6  # of an entry of a determinant
_PRODUCT_SECONDS = 3e-11  # of an entry, for each row and each box
_MOST_SHAPES = 20_000

Kostka = Callable[[Vector, Vector], int]  # of a shape and a content, both partitions


class Hooks(NamedTuple):
    """One such sum."""

    shape: Vector
    letters: Vector  # the parts of the content that are above 1
    inner: list[Vector]
    seconds: float

    def total(self, kostka: Kostka, progress: Progress = None) -> int:
        found = 0
        for done, nu in enumerate(self.inner, 1):
            found += kostka(nu, self.letters) * standard(self.shape, nu)
            if progress is not None:
                progress(done, len(self.inner))
        return found


def hooks(shape: Vector, content: Vector, seconds: float = inf) -> Hooks | None:
    """The sum for two partitions of one size, unless it would take longer than this."""
    letters = content[: len(content) - (ones := content.count(1))]
    if not letters:
        return Hooks(shape, (), [()], ones * _ENTRY_SECONDS)
    if ones < 2:
        return None
    side = min(shape[0], len(shape))
    each = _SHAPE_SECONDS + side**2 * (_ENTRY_SECONDS + side**2 * ones * _PRODUCT_SECONDS)
    most = int(min(seconds / each, _MOST_SHAPES))
    found = [*islice(shapes_within(shape[: len(letters)], sum(letters)), most + 1)]
    if len(found) > most:
        return None
    return Hooks(shape, letters, [nu for nu in found if dominates(nu, letters)], each * len(found))


def as_tableaux(lam: Sequence[int], mu: Sequence[int]) -> tuple[Vector, Vector]:
    """The shape and the content of a multiplicity in type A that is not 0, for a dominant mu."""
    shape, content = ([*accumulate(reversed(w), initial=0)][::-1] for w in (lam, mu))
    shift = (sum(shape) - sum(content)) // len(shape)
    return tuple(filter(None, shape)), tuple(filter(None, (x + shift for x in content)))


class HookRoute(Route):
    """That sum as a way to a multiplicity. It has no kernel of its own."""

    def __init__(self, question: Question, found: Hooks, kostka: Kostka) -> None:
        super().__init__(None, found.seconds, found.seconds)
        self.question, self._hooks, self._kostka = question, found, kostka

    def run(self, options: Options, tick: Callable[[], object] | None = None) -> Any:
        return self._hooks.total(self._kostka, (lambda *_: tick()) if tick else options.progress)


def hook_route(question: Question, seconds: float, kostka: Kostka) -> HookRoute | None:
    """For a Levi factor of a multiplicity in type A, or for its dual, if it beats this time."""
    sums = (
        hooks(*as_tableaux(*weights), seconds)
        for weights in (question.weights, map(question.system.dual, question.weights))
    )
    best = min(filter(None, sums), key=lambda found: found.seconds, default=None)
    return best and HookRoute(question, best, kostka)
