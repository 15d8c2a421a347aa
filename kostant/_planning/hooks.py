"""Kostka numbers whose content ends in a run of ones.

The other letters fill some shape nu, and the ones fill the rest as a standard tableau. So the count
is the sum over nu of a shorter Kostka number times a determinant, or one hook formula.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate, islice

from .._lie.linear import Vector
from .._recursions.young import dominates, shapes_within, standard
from .options import Options
from .routes import Plan, Route

_SHAPE_SECONDS = 2e-4  # of a shape's shorter Kostka number, if that is small
_ENTRY_SECONDS = 1e-6  # of an entry of a determinant
_PRODUCT_SECONDS = 3e-11  # of an entry, for each row and each box
_MOST_SHAPES = 20_000

Kostka = Callable[[Vector, Vector], int]  # of a shape and a content, both partitions


def hook_plan(shape: Vector, content: Vector, seconds: float, kostka: Kostka) -> Plan:
    """The route to a Kostka number by hook formulas; none if it would take over `seconds`."""
    letters = content[: len(content) - (ones := content.count(1))]
    if not letters:
        return [Route("hook formulas", ones * _ENTRY_SECONDS, lambda _: standard(shape))]
    side = min(shape[0], len(shape))
    each = _SHAPE_SECONDS + side**2 * (_ENTRY_SECONDS + side**2 * ones * _PRODUCT_SECONDS)
    most = int(min(seconds / each, _MOST_SHAPES))
    if ones < 2:
        return []
    inner = [*islice(shapes_within(shape[: len(letters)], sum(letters)), most + 1)]

    def total(options: Options) -> int:
        found = 0
        for done, nu in enumerate(inner, 1):
            found += kostka(nu, letters) * standard(shape, nu) if dominates(nu, letters) else 0
            if options.progress is not None:
                options.progress(done, len(inner))
        return found

    return [Route("hook formulas", each * len(inner), total)] if len(inner) <= most else []


def as_tableaux(lam: Sequence[int], mu: Sequence[int]) -> tuple[Vector, Vector]:
    """The shape and the content of a multiplicity in type A that is not 0, for a dominant mu."""
    shape, content = ([*accumulate(reversed(w), initial=0)][::-1] for w in (lam, mu))
    shift = (sum(shape) - sum(content)) // len(shape)
    return tuple(filter(None, shape)), tuple(filter(None, (x + shift for x in content)))
