"""Horner schemes of the models, as straight-line programs on numbered slots.

The monomials in some inner variables are tabled once, so that each term costs one multiply-add and
no reduction. The other variables are taken out by Horner's rule. Every subset of the variables is
tried as the inner one.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, groupby
from typing import Annotated, NamedTuple

from kostant._chambers.models import Model, Term
from kostant._lie.linear import Vector

# The most inner monomials, and so the most terms of a step. With more, the slots fall out of the
# first-level cache; past 125, a step would no longer be exact in a float64.
MAX_STEP_TERMS = 40
_ZERO, _ONE, _INPUTS = 0, 1, 2


class Step(NamedTuple):
    """Each step sets a slot to x * y + z + some terms, modulo the prime."""

    to: Annotated[int, "the slot that is set"]
    x: Annotated[int, "a slot, as are y and z"]
    y: Annotated[int, ""]
    z: Annotated[int, ""]
    terms: Annotated[int, "how many of the model's next terms are added"]


class ModelStart(NamedTuple):
    """Where each model's steps, terms and congruences start, and then where they all end."""

    step: Annotated[int, ""]
    term: Annotated[int, ""]
    congruence: Annotated[int, ""]


@dataclass(frozen=True)
class Program:
    models: tuple[Model, ...]  # with their terms in the order that the steps take them
    steps: tuple[Step, ...]
    sources: Vector  # the slot that each term multiplies
    starts: tuple[ModelStart, ...]
    slots: int


def program(models: Sequence[Model]) -> Program:
    """Join the shortest scheme of each model."""
    ordered, steps, sources, starts = [], [], [], [ModelStart(0, 0, 0)]
    for model in models:
        scheme = _shortest(model)
        ordered.append(replace(model, terms=tuple(scheme.terms)))
        steps += scheme.steps
        sources += scheme.sources
        congruences = starts[-1].congruence + len(model.congruences)
        starts.append(ModelStart(len(steps), len(sources), congruences))
    slots = 1 + max(step.to for step in steps)
    return Program(tuple(ordered), tuple(steps), tuple(sources), tuple(starts), slots)


def _shortest(model: Model) -> "_Scheme":
    """The scheme with the fewest steps, among the three likeliest choices of inner variables."""
    rank = len(model.tubing)
    # The periodic factors are more variables, of degree at most 1.
    bits = range(rank + len(model.congruences))
    terms = {(*t.exponents, *(t.mask >> i & 1 for i in bits)): t for t in model.terms}
    columns = list(zip(*terms))
    used = sorted(
        (i for i, column in enumerate(columns) if any(column)), key=lambda i: max(columns[i])
    )
    plain = [i for i in used if i < rank]

    def distinct(variables: Sequence[int]) -> int:
        return len(set(zip(*(columns[i] for i in variables))))

    def steps(inner: Sequence[int]) -> int:
        return distinct(inner) + distinct([i for i in used if i not in inner])

    subsets = (inner for size in range(len(plain) + 1) for inner in combinations(plain, size))
    likely = sorted((inner for inner in subsets if distinct(inner) <= MAX_STEP_TERMS), key=steps)
    schemes = (_Scheme(terms, inner, [i for i in used if i not in inner]) for inner in likely[:3])
    return min(schemes, key=lambda scheme: len(scheme.steps))


class _Scheme:
    """The steps for one model and one choice of inner variables. The last step gives the value."""

    def __init__(self, terms: dict[Vector, Term], inner: Sequence[int], outer: Sequence[int]):
        self.steps: list[Step] = []
        self.sources: list[int] = []
        self.terms: list[Term] = []
        self._given, self._inner, self._outer = terms, inner, outer
        self._size = len(next(iter(terms)))
        self._rank = len(next(iter(terms.values())).exponents)
        self._first_sum = _INPUTS + self._size  # a running sum for each outer variable
        self._free = self._first_sum + len(outer) + 1
        self._monomials = {(0,) * self._size: _ONE}
        for monomial in sorted({self._only(inner, e) for e in terms}, key=lambda m: (sum(m), m)):
            self._monomial(monomial)
        order = sorted(terms, key=lambda e: ([-e[i] for i in outer], e))
        self._add(order, 0, self._first_sum, _ZERO, _ZERO)

    def _only(self, variables: Sequence[int], exponents: Vector) -> Vector:
        return tuple(e if i in variables else 0 for i, e in enumerate(exponents))

    def _power(self, variable: int, exponent: int) -> int:
        return self._monomial(tuple(exponent * (i == variable) for i in range(self._size)))

    def _monomial(self, exponents: Vector) -> int:
        """The slot of a monomial, which is built from two that are there already if it can be."""
        known = self._monomials
        if exponents in known:
            return known[exponents]
        variable = exponents.index(max(exponents))
        if sum(exponents) == 1:
            if variable >= self._rank:  # a periodic factor needs no reduction
                return _INPUTS + variable
            x, y = _INPUTS + variable, _ONE
        else:
            rests = ((m, tuple(e - f for e, f in zip(exponents, m))) for m in known)
            if halves := next(((m, rest) for m, rest in rests if rest in known), None):
                x, y = known[halves[0]], known[halves[1]]
            else:
                half = (exponents[variable] + 1) // 2
                rest = tuple(e - half * (i == variable) for i, e in enumerate(exponents))
                x, y = self._power(variable, half), self._monomial(rest)
        known[exponents], self._free = self._free, self._free + 1
        self.steps.append(Step(known[exponents], x, y, _ZERO, 0))
        return known[exponents]

    def _add(self, group: list[Vector], level: int, to: int, x: int, y: int) -> None:
        """Set slot `to` to x * y + the group, as a polynomial in the variables from `level` on."""
        while level < len(self._outer) and not any(e[self._outer[level]] for e in group):
            level += 1
        if level == len(self._outer):
            self.sources += [self._monomial(self._only(self._inner, e)) for e in group]
            self.terms += [self._given[e] for e in group]
            self.steps.append(Step(to, x, y, _ZERO, len(group)))
            return
        variable = self._outer[level]
        total = to if x == _ZERO else self._first_sum + level + 1
        last = 0
        for exponent, part in groupby(group, key=lambda e: e[variable]):
            carried = (total, self._power(variable, last - exponent)) if last else (_ZERO, _ZERO)
            self._add(list(part), level + 1, total, *carried)
            last = exponent
        if last:
            self.steps.append(Step(total, total, self._power(variable, last), _ZERO, 0))
        if x != _ZERO:
            self.steps.append(Step(to, x, y, total, 0))
