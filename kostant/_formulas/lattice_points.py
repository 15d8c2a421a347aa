"""Count the lattice points of a polytope of low dimension, a variable at a time.

Partial points that leave the same inequalities for the later variables are merged.
"""

from collections import defaultdict

from .._lie.linear import Vector
from .polytopes import Polytope

_SWEEPS = 12  # that narrow the ranges of the variables

_Terms = tuple[tuple[int, int], ...]  # variables in order, with their coefficients


def count_points(polytope: Polytope, t: int, least: int, work: int) -> tuple[int | None, int]:
    """The points where every form is at least `least`, and the work that it took.

    The count is None if that would be more than `work`.
    """
    rows = [
        (t * form.get(0, 0) - least, tuple(sorted(item for item in form.items() if item[0])))
        for form in polytope.forms
    ]
    low, high = [0] * (polytope.size + 1), [t * polytope.top] * (polytope.size + 1)
    spent = 0
    for _ in range(_SWEEPS):
        spent += 2 * sum(len(terms) for _, terms in rows)
        if (narrowed := _narrow(rows, low, high)) is None:
            return 0, spent
        if not narrowed:
            break
        rows.reverse()
    starting = defaultdict(list)
    for constant, terms in rows:
        starting[terms[0][0]].append((constant, terms))
    # A state holds the least constant of the rows that have each of the `tails` still to come.
    states: dict[Vector, int] = {(): 1}
    tails: list[_Terms] = []
    for v in range(1, polytope.size + 1):
        fresh = tuple([constant for constant, _ in starting[v]])
        places: dict[_Terms, int] = {}
        limits, moves, enough = [], [], list[int]()
        for k, terms in enumerate(tails + [terms for _, terms in starting[v]]):
            a, tail = (terms[0][1], terms[1:]) if terms[0][0] == v else (0, terms)
            if a:
                limits.append((k, a, sum([x * (high if x > 0 else low)[u] for u, x in tail])))
            if tail:
                if tail not in places:  # a constant past this one can no longer matter
                    places[tail] = len(enough)
                    enough.append(-sum([x * (low if x > 0 else high)[u] for u, x in tail]))
                moves.append((k, a, places[tail]))
        following: defaultdict[Vector, int] = defaultdict(int)
        for state, count in states.items():
            state += fresh
            first, last = low[v], high[v]
            for k, a, most in limits:
                if a > 0:
                    first = max(first, -((state[k] + most) // a))
                else:
                    last = min(last, (state[k] + most) // -a)
            values = max(last - first + 1, 0)
            spent += 2 * len(limits) + (values * (len(moves) + 4) if moves else 0)
            if spent > work:
                return None, spent
            if not moves:
                following[()] += count * values
                continue
            for value in range(first, last + 1):
                new = enough.copy()
                for k, a, place in moves:
                    if (constant := state[k] + a * value) < new[place]:
                        new[place] = constant
                following[tuple(new)] += count
        states, tails = following, [*places]
    return sum(states.values()), spent


def _narrow(rows: list[tuple[int, _Terms]], low: list[int], high: list[int]) -> bool | None:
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
