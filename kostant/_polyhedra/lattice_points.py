"""Count the lattice points of a polytope, a variable at a time.

Partial points that leave the same inequalities for the later variables are merged. Work is measured
in steps of about one inequality on one partial point.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator

from .._lie.linear import Vector
from .forms import Polytope
from .layers import Layer, Spend

_SWEEPS = 12  # the most passes that narrow the ranges of the variables
_LISTED_A_SECOND, _ARRAYED_A_SECOND = 6e6, 1.5e8  # steps of work, in lists and in arrays
_LISTED_WORK = 1 << 15  # the work that is done in lists before arrays pay
_IMPORT_WORK = 1 << 19  # the work that takes as long as importing NumPy
_MAX_ARRAYED = 1 << 29  # arrays are used only if the numbers in a state stay under this
_ENDLESS_WORK = 1 << 200  # keeps a float finite

_Terms = tuple[tuple[int, int], ...]  # variables in order, with their coefficients
_Row = tuple[int, _Terms]  # an inequality: its constant and its terms


def _work_before_arrays() -> int:
    return _LISTED_WORK if "numpy" in sys.modules else _IMPORT_WORK


def seconds_for(work: float) -> float:
    """About how long one count with this much work takes."""
    work = min(work, _ENDLESS_WORK)
    listed = min(work, _work_before_arrays())
    return listed / _LISTED_A_SECOND + (work - listed) / _ARRAYED_A_SECOND


def count_points(polytope: Polytope, t: int, least: int, spend: Spend = int) -> int:
    """The points of t times the polytope where every form is at least `least`."""
    rows = [
        (t * form.get(0, 0) - least, tuple(sorted(item for item in form.items() if item[0])))
        for form in polytope.forms
    ]
    low, high = [0] * (polytope.size + 1), [t * polytope.top] * (polytope.size + 1)
    for _ in range(_SWEEPS):
        spend(2 * sum(len(terms) for _, terms in rows))
        if (narrowed := _narrow(rows, low, high)) is None:
            return 0
        if not narrowed:
            break
        rows.reverse()
    states: dict[Vector, int] = {(): 1}
    layers, left = _layers(rows, low, high), _work_before_arrays()
    for layer in layers:
        ranges = [_choices(layer, state + layer.fresh) for state in states]
        work = layer.work(len(states), sum([max(x.stop - x.start, 0) for x in ranges]))
        if (left := left - work) < 0:
            reach = max(abs(c) + sum(abs(a) * high[v] for v, a in terms) for c, terms in rows)
            if reach < _MAX_ARRAYED:
                from .array_points import finish_count  # this imports NumPy

                return finish_count(states, [layer, *layers], reach, spend)
            work *= int(_ARRAYED_A_SECOND / _LISTED_A_SECOND)
        spend(work)
        if not (states := _advance(layer, states, ranges)):
            break
    return sum(states.values())


def _narrow(rows: list[_Row], low: list[int], high: list[int]) -> bool | None:
    """Whether a pass through the rows made a range smaller; None if one became empty."""
    narrowed = False
    for constant, terms in rows:
        slack = constant + sum([a * (high if a > 0 else low)[v] for v, a in terms])
        if slack < 0:
            return None
        for v, a in terms:
            if (width := slack // abs(a)) < high[v] - low[v]:
                narrowed = True
                if a > 0:
                    low[v] = high[v] - width
                else:
                    high[v] = low[v] + width
    return narrowed


def _layers(rows: list[_Row], low: list[int], high: list[int]) -> Iterator[Layer]:
    starting = defaultdict(list)
    for constant, terms in rows:
        starting[terms[0][0]].append((constant, terms))
    places: dict[_Terms, int] = {}
    for v in range(1, len(low)):
        layer = Layer(low[v], high[v], tuple([constant for constant, _ in starting[v]]), [], [], [])
        begun, places = [*places, *(terms for _, terms in starting[v])], {}
        for k, terms in enumerate(begun):
            a, tail = (terms[0][1], terms[1:]) if terms[0][0] == v else (0, terms)
            if a:
                layer.limits.append((k, a, sum([x * (high if x > 0 else low)[u] for u, x in tail])))
            if tail and tail not in places:
                places[tail] = len(places)
                layer.enough.append(-sum([x * (low if x > 0 else high)[u] for u, x in tail]))
            if tail:
                layer.moves.append((k, a, places[tail]))
        yield layer


def _choices(layer: Layer, state: Vector) -> range:
    first, last = layer.low, layer.high
    for k, a, most in layer.limits:
        if a > 0:
            first = max(first, -((state[k] + most) // a))
        else:
            last = min(last, (state[k] + most) // -a)
    return range(first, last + 1)


def _advance(layer: Layer, states: dict[Vector, int], ranges: list[range]) -> dict[Vector, int]:
    """The states after a layer's variable takes each value in its range, with their counts."""
    if not layer.moves:
        return {(): sum([n * max(x.stop - x.start, 0) for n, x in zip(states.values(), ranges)])}
    following: defaultdict[Vector, int] = defaultdict(int)
    for (state, count), choices in zip(states.items(), ranges):
        state += layer.fresh
        for value in choices:
            new = layer.enough.copy()
            for k, a, place in layer.moves:
                if (constant := state[k] + a * value) < new[place]:
                    new[place] = constant
            following[tuple(new)] += count
    return following
