"""Polytopes whose lattice points a tensor coefficient counts, as sparse inequalities.

In type A they are Knutson and Tao's hives. In B, C and D they are Littelmann's string polytopes,
cut down by Berenstein and Zelevinsky's inequalities for the second factor.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import accumulate, pairwise, product

from .._lie.linear import Vector
from .._polyhedra.forms import Form, Polytope, combination
from .._questions import Question

_Place = tuple[int, int]
_T: Form = {0: 1}


def hive_border(question: Question) -> list[int]:
    """The entries on the border, in the order of `rhombi`."""
    lam, mu, nu = ([*accumulate(w[::-1], initial=0)][::-1] for w in question.weights)
    shift = (sum(lam) + sum(mu) - sum(nu)) // len(nu)
    return [*accumulate(lam + mu, initial=0), *accumulate(x + shift for x in nu[:-1])]


def rhombi(rank: int) -> list[Vector]:
    """Each rhombus's two obtuse and two acute vertices. The border is numbered first."""
    n = rank + 1
    order = [(k, 0) for k in range(n)] + [(n - k, k) for k in range(n + 1)]
    order += [(0, k) for k in range(1, n)]
    order += [(i, j) for j in range(1, n) for i in range(1, n - j)]
    number = {vertex: k for k, vertex in enumerate(order)}
    shapes = (
        ((1, 0), (0, 1), (0, 0), (1, 1)),
        ((1, 0), (1, 1), (0, 1), (2, 0)),
        ((0, 1), (1, 1), (1, 0), (0, 2)),
    )
    corners = [(i, j) for i in range(n - 1) for j in range(n - 1 - i)]
    return [tuple([number[i + a, j + b] for a, b in s]) for i, j in corners for s in shapes]


def _hives(question: Question) -> Polytope:
    border, rank = hive_border(question), question.system.rank
    size = rank * (rank - 1) // 2
    entries = [{0: x} for x in border] + [{k + 1: 1} for k in range(size)]
    forms = [combination(zip((1, 1, -1, -1), [entries[k] for k in r])) for r in rhombi(rank)]
    return Polytope(forms, size, max(border))


def _strings(question: Question, fork: int, centre: int, side: int) -> Polytope:
    """The reduced word has a row j for each subdiagram at the end of the diagram.

    Place i of row j, for |i| <= j, has the node |i| steps from the end. With a fork there is no
    place 0, and places -1 and 1 have the two tips. A variable is the sum of the strings at one
    node from its place to the end of the word, which keeps every inequality short.
    """
    system, (lam, mu, _), depth = question.system, question.weights, question.depth() or ()
    last = system.rank - 1
    word = [(j, i) for j in range(fork, last + 1) for i in range(-j, j + 1) if i or not fork]
    nodes = {(j, i): last - (0 if fork and i == 1 else abs(i)) for j, i in word}
    firsts = {nodes[place]: place for place in reversed(word)}
    sums: list[Form] = [{}] * system.rank
    strings: dict[_Place, Form] = {}
    forms, size = [], 0
    for place in reversed(word):
        node = nodes[place]
        size += firsts[node] != place
        later, sums[node] = sums[node], {0: depth[node]} if firsts[node] == place else {size: 1}
        strings[place] = combination([(1, sums[node]), (-1, later)])
        near = [(-system.bonds[node, k], sums[k]) for k in system.neighbours[node]]
        forms.append(combination([(lam[node], _T), (-1, sums[node]), (-1, later), *near]))

    def form(constant: int, terms: Iterable[tuple[int, _Place]]) -> Form:
        return combination([(constant, _T), *((x, strings.get(at, {})) for x, at in terms)])

    for j in range(fork, last + 1):
        # The string cone: a row decreases to 0.
        middle = [(1, (j, i)) for i in ((-1, 1) if fork else (0,))]
        left, right = ([[(side, (j, s * i))] for i in range(fork + 1, j + 1)] for s in (-1, 1))
        for higher, lower in pairwise([*left[::-1], middle, *right, [(1, (j, j + 1))]]):
            forms += [form(0, [high, (-x, at)]) for high, (x, at) in product(higher, lower)]
        if j == fork:
            forms += [form(mu[nodes[at]], [(-1, at)]) for _, at in middle]
        else:
            forms += [form(mu[last - j], terms) for terms in _raisings(j, fork, centre)]
    return Polytope(forms, size, max(depth))


def _raisings(j: int, fork: int, centre: int) -> Iterator[list[tuple[int, _Place]]]:
    """The least of these forms is minus the number of times that row j's new node can be raised."""

    def pair(sign: int, row: int, i: int) -> list[tuple[int, _Place]]:
        return [(sign, (row, -i)), (sign, (row, i))] if i else [(sign * centre, (row, 0))]

    if fork:
        yield from ([(1, (j - 1, -i)), (-1, (j, i))] for i in (-1, 1))
    for i in range(fork + 1, j + 1):
        yield [*pair(1, j - 1, i - 1), (-1, (j, -i)), (-1, (j - 1, i))]
        yield [*pair(-1, j, i - 1), (1, (j, -i)), (1, (j - 1, i))]
        yield from ([(1, (j - 1, k)), (-1, (j, k))] for k in (-i, i) if k != -j)


# For a tensor coefficient with a depth. The other families have no polytope here.
POLYTOPES: dict[str, Callable[[Question], Polytope]] = {
    "A": _hives,
    "B": partial(_strings, fork=0, centre=1, side=2),
    "C": partial(_strings, fork=0, centre=2, side=1),
    "D": partial(_strings, fork=1, centre=0, side=1),
}
