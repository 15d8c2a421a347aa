"""The affine hull of a polytope, in integers: which inequalities are equations in disguise.

Most show as pairs of opposite inequalities, once the earlier ones are substituted. The simplex
method finds the rest.
"""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from heapq import heappop, heappush
from math import gcd, hypot
from random import Random
from typing import NamedTuple

from .forms import Form, Polytope

_Key = frozenset[tuple[int, int]]


class Hull(NamedTuple):
    """A polytope in the variables that its known equations leave free.

    Their number bounds the dimension. If `exact`, it is the dimension, no form is 0 on the
    relative interior, and the lattice points for t = `step` * u are the integer solutions with u
    as variable 0. Other t have none.
    """

    polytope: Polytope
    step: int
    exact: bool


class _Empty(Exception):
    """The inequalities have no solution with t > 0."""


def affine_hull(polytope: Polytope, work: int, tick: Callable[[], object]) -> Hull | None:
    """The hull; None for an empty polytope. The simplex method may rewrite about `work` entries."""
    try:
        reduced = _Elimination(polytope, tick)
        flat, complete = list[int](), False
        with suppress(OverflowError, ZeroDivisionError):  # labels too long for the floats
            flat, complete = _hidden_equations(reduced.forms, work, tick)
        reduced.solve(flat)
    except _Empty:
        return None
    number = {v: k for k, v in enumerate([0, *sorted(reduced.free)])}
    forms = [{number[v]: x for v, x in form.items()} for form in reduced.forms.values()]
    smaller = Polytope(forms, len(reduced.free), polytope.top * reduced.step)
    return Hull(smaller, reduced.step, complete and reduced.integral)


def _without(form: Form, variable: int, equation: Form) -> Form:
    """Eliminate a variable by an equation, keeping the form's sign, and reduce to lowest terms."""
    pivot = equation[variable]
    scale, factor = abs(pivot), form[variable] if pivot > 0 else -form[variable]
    result = form.copy() if scale == 1 else {v: scale * x for v, x in form.items()}
    for v, x in equation.items():
        if y := result.get(v, 0) - factor * x:
            result[v] = y
        else:
            del result[v]
    return _lowest_terms(result)


def _lowest_terms(form: Form) -> Form:
    divisor = gcd(*form.values())
    return {v: x // divisor for v, x in form.items()} if divisor > 1 else form


class _Elimination:
    """Inequalities, of which no two are parallel or opposite, and the variables that remain."""

    def __init__(self, polytope: Polytope, tick: Callable[[], object]) -> None:
        self.forms: dict[int, Form] = {}
        self.free = {*range(1, polytope.size + 1)}
        self.step, self.integral, self._tick = 1, True, tick
        self._users: defaultdict[int, set[int]] = defaultdict(set)
        self._by_key: dict[_Key, int] = {}
        self._keys: dict[int, _Key] = {}
        self._equations: set[int] = set()  # the forms that are known to be 0
        self._queue: list[tuple[int, int, int]] = []  # short ones first, which keeps all short
        for k, form in enumerate(polytope.forms):
            self._add(k, _lowest_terms(form))
        self.solve([])

    def _remove(self, k: int) -> Form:
        if k in self._keys:
            del self._by_key[self._keys.pop(k)]
        form = self.forms.pop(k)
        for v in form:
            self._users[v].discard(k)
        return form

    def _add(self, k: int, form: Form) -> None:
        """Store form k unless a parallel one implies it. With its opposite it is an equation."""
        if k not in self._equations:
            constant, key = form.get(0, 0), frozenset([item for item in form.items() if item[0]])
            if not key:
                if constant < 0:
                    raise _Empty
                return
            if (twin := self._by_key.get(key)) is not None:
                if self.forms[twin].get(0, 0) <= constant:
                    return
                self._remove(twin)
            opposite = self._by_key.get(frozenset([(v, -x) for v, x in key]))
            if opposite is None or (gap := constant + self.forms[opposite].get(0, 0)) > 0:
                self._by_key[key], self._keys[k] = k, key
            elif gap < 0:
                raise _Empty
            else:
                self._remove(opposite)
                self._equations.add(k)
        if k in self._equations:
            heappush(self._queue, (len(form), max(form, default=0), k))
        self.forms[k] = form
        for v in form:
            self._users[v].add(k)

    def solve(self, flat: list[int]) -> None:
        """Substitute these forms as equations, and all the equations that this brings to light."""
        for k in flat:
            self._equations.add(k)
            self._add(k, self._remove(k))
        while self._equations:
            length, _, k = heappop(self._queue)
            if k not in self._equations or length < len(self.forms[k]):  # it is queued again
                continue
            self._equations.remove(k)
            equation = self._remove(k)
            if not (variables := [v for v in equation if v]):
                if equation:
                    raise _Empty
                continue
            if (divisor := gcd(*[equation[v] for v in variables])) > 1:
                self._scale_t(divisor)
                equation = _lowest_terms(equation | {0: equation[0] * divisor})
            variable = max(variables, key=lambda v: (abs(equation[v]) == 1, v))
            self.integral &= abs(equation[variable]) == 1
            self.free.remove(variable)
            users = [(k, self._remove(k)) for k in sorted(self._users[variable])]
            for k, form in users:
                self._add(k, _without(form, variable, equation))
            self._tick()

    def _scale_t(self, factor: int) -> None:
        """Substitute factor * t for t, since only multiples of `factor` have lattice points."""
        self.step *= factor
        for k, form in [(k, self._remove(k)) for k in sorted(self._users[0])]:
            self._add(k, _lowest_terms(form | {0: form[0] * factor}))


def _hidden_equations(
    forms: dict[int, Form], work: int, tick: Callable[[], object]
) -> tuple[list[int], bool]:
    """Forms that are 0 on the whole polytope, and whether they are all such forms.

    The dual simplex method looks for a multiple of the polytope with a point where each form is at
    least 1. The value of form k is variable ~k. Each line of the table is a linear relation among
    such values, with a negative coefficient for its own. If no coefficient is positive, all of its
    values are 0. Floats only choose the pivots.
    """
    lines = {~k: form | {~k: -1} for k, form in forms.items()}
    untouched = sorted({v for form in forms.values() for v in form if v}, reverse=True)
    chance, flat = Random(0), list[int]()
    costs: defaultdict[int, float] = defaultdict(lambda: 1 + chance.random())
    shortfalls: dict[int, float] = {}

    def store(own: int, line: Form) -> None:
        nonlocal work
        lines[own], work = line, work - len(line)
        shortfalls.pop(own, None)
        if not untouched and (total := sum(line.values())) < 0:
            shortfalls[own] = total / hypot(*line.values())

    def pivot(own: int, variable: int) -> Form:
        line = lines.pop(own)
        shortfalls.pop(own, None)
        for other in [k for k, x in lines.items() if variable in x]:
            store(other, _without(lines[other], variable, line))
        tick()
        return line

    while untouched and work > 0:
        variable = untouched.pop()
        users = [k for k, line in lines.items() if variable in line]
        pivot(min(users, key=lambda k: (abs(lines[k][variable]), len(lines[k]))), variable)
    for own, line in [*lines.items()]:
        store(own, line)
    while shortfalls and work > 0:
        own = min(shortfalls, key=shortfalls.__getitem__)
        line = lines[own]
        if rising := [v for v, x in line.items() if x > 0]:
            slopes = {v: x / line[rising[0]] for v, x in line.items()}
            variable = min(rising, key=lambda v: costs[v] / slopes[v])
            price, costs[own] = costs[variable] / slopes[variable], 0
            for v, slope in slopes.items():
                costs[v] -= price * slope
            store(variable, {v: -x for v, x in pivot(own, variable).items()})
            continue
        if 0 in line:
            raise _Empty
        flat += [~v for v in line]
        del lines[own], shortfalls[own]
        for k in [k for k, other in lines.items() if not line.keys().isdisjoint(other)]:
            store(k, _lowest_terms({v: x for v, x in lines[k].items() if v not in line}))
    return flat, not (untouched or shortfalls)
