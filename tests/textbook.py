"""Slow references that share nothing with the package.

They work in twice the canonical coordinates, with the roots listed as in Bourbaki's plates.
"""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, product

import sympy


def _vector(size, entries):
    return tuple(2 * entries.get(k, 0) for k in range(size))


def _dot(x, y):
    return sum(a * b for a, b in zip(x, y))


def _add(x, y, times=1):
    return tuple(a + times * b for a, b in zip(x, y))


def _classical(family, rank):
    n = rank + (family == "A")
    signs = (-1,) if family == "A" else (-1, 1)
    roots = [_vector(n, {i: 1, j: s}) for i, j in combinations(range(n), 2) for s in signs]
    simple = [_vector(n, {i: 1, i + 1: -1}) for i in range(n - 1)]
    if family in "BC":
        roots += [_vector(n, {i: 1 + (family == "C")}) for i in range(n)]
        simple.append(roots[-1])
    if family == "D":
        simple.append(_vector(n, {n - 2: 1, n - 1: 1}))
    return roots, simple


def _exceptional(family, rank):
    if family == "G":
        short, long = (2, -2, 0), (-4, 2, 2)
        pairs = ((1, 0), (0, 1), (1, 1), (2, 1), (3, 1), (3, 2))
        return [_add(_add((0, 0, 0), short, a), long, b) for a, b in pairs], [short, long]
    if family == "F":
        roots, b4 = _classical("B", 4)
        return roots + [(1, *s) for s in product((1, -1), repeat=3)], [*b4[1:], (1, -1, -1, -1)]
    roots = [root[::-1] for root in _classical("D", 8)[0]]
    roots += [(*s, 1) for s in product((1, -1), repeat=7) if s.count(-1) % 2 == 0]
    simple = [(1, *[-1] * 6, 1), _vector(8, {0: 1, 1: 1})]
    simple += [_vector(8, {i: -1, i + 1: 1}) for i in range(rank - 2)]
    inside = [x for x in roots if (rank > 7 or x[6] == -x[7]) and (rank > 6 or x[5] == x[6])]
    return inside, simple


class Textbook:
    def __init__(self, name):
        family, self.rank = name[0], int(name[1:])
        plate = _classical if family in "ABCD" else _exceptional
        self.roots, self.simple = plate(family, self.rank)
        cartan = sympy.Matrix([self.labels(root) for root in self.simple])
        self.to_roots = [
            [Fraction(int(x.p), int(x.q)) for x in row] for row in cartan.inv().T.tolist()
        ]
        self.root_labels = [self.labels(root) for root in self.roots]
        self.root_coordinates = [self.coordinates(x) for x in self.root_labels]
        self.lengths = [_dot(root, root) for root in self.simple]

    def labels(self, vector):
        return tuple(2 * _dot(vector, root) // _dot(root, root) for root in self.simple)

    def coordinates(self, labels):
        exact = [_dot(row, labels) for row in self.to_roots]
        return tuple(map(int, exact)) if all(x.denominator == 1 for x in exact) else None

    def pairing(self, coordinates, labels):
        return sum(c * x * n for c, x, n in zip(coordinates, labels, self.lengths))

    def partitions(self, side):
        """The partition function on range(side)^rank, by counting coins."""
        counts = dict.fromkeys(product(range(side), repeat=self.rank), 0)
        counts[(0,) * self.rank] = 1
        for root in self.root_coordinates:
            for point in counts:
                counts[point] += counts.get(_add(point, root, -1), 0)
        return counts

    def character(self, lam):
        """Every weight of V(lam) with its multiplicity, by Freudenthal's formula."""
        lam, simple = tuple(lam), [self.labels(root) for root in self.simple]
        found, level = {lam: 1}, [lam]
        while level:
            lower, level = {_add(mu, root, -1) for mu in level for root in simple}, []
            for mu in lower:
                total = 0
                for coordinates, root in zip(self.root_coordinates, self.root_labels):
                    above = _add(mu, root)
                    while above in found:
                        total += 2 * found[above] * self.pairing(coordinates, above)
                        above = _add(above, root)
                if total:
                    shifted = [a + b + 2 for a, b in zip(lam, mu)]
                    found[mu] = total // self.pairing(self.coordinates(_add(lam, mu, -1)), shifted)
                    level.append(mu)
        return found

    def decomposition(self, lam, mu):
        """Klimyk's formula."""
        simple, total = [self.labels(root) for root in self.simple], Counter()
        for weight, count in self.character(mu).items():
            point = tuple(a + b + 1 for a, b in zip(lam, weight))
            while min(point) < 0:
                point, count = _add(point, simple[point.index(min(point))], -min(point)), -count
            if min(point) > 0:
                total[tuple(x - 1 for x in point)] += count
        return +total


textbook = cache(Textbook)
