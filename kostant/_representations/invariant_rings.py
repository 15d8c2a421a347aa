"""The multiplicities of an irreducible in the symmetric powers of a representation.

That in S^n is the sum over w of the signed number of ways to write (n, mu + rho - w rho) as a sum
of the vectors (1, weight). docs/series.md has the methods.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial
from math import comb, inf, lcm, prod
from typing import TYPE_CHECKING, Any

from .._errors import TooLargeError
from .._interrupts import cached_property
from .._lie.linear import Vector
from .._lie.products import Reductive, Table, Weight
from .._planning.options import Options
from .._planning.routes import Plan, Route
from .._planning.sweeps import sweep_seconds
from .._runtime.limits import most_entries
from .characters import all_weights, character, dimension, weights_below
from .plethysm import MAX_BOXES, powers_up_to
from .tensor_products import multiply

if TYPE_CHECKING:
    from .._polyhedra.arrays import Array

MAX_DEGREE = MAX_BOXES
MAX_WEYL_ORDER = 60_000  # for the methods that go through the weights

_MOST_CELLS = 2 * 10**7  # of the arrays of weights that are held at once
_CELL_SECONDS, _LONG_CELL_SECONDS, _ARRAY_SECONDS = 4e-9, 1.2e-7, 8e-6


def check_true(table: Table, name: str = "this") -> None:
    if min(table.values(), default=1) < 0:
        raise ValueError(
            f"{name} is a virtual representation, with a negative multiplicity, so it has no "
            "invariants to count"
        )


def check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise TooLargeError(
            f"the degree is past the limit of {MAX_DEGREE:,}; a Hilbert series gives any "
            "coefficient"
        )


class SymmetricPowers:
    """The symmetric powers of a representation, in which V(mu) is counted."""

    def __init__(self, group: Reductive, table: Table, mu: Weight) -> None:
        self.group, self.table, self.mu, self.size = group, table, mu, dimension(group, table)
        self.scale = lcm(*(x.denominator for lam in (*table, mu) for x in lam))  # of the charges

    def scaled(self, weight: Weight) -> Vector:
        return tuple(
            [int(x * self.scale) if k in self.group.charges else x for k, x in enumerate(weight)]
        )

    @cached_property
    def weights(self) -> dict[Vector, int]:
        table = all_weights(self.group, character(self.group, self.table))
        return {self.scaled(weight): count for weight, count in table.items()}

    @cached_property
    def signed_targets(self) -> tuple["Array", "Array"]:
        """The signs of the w, and the weights mu + rho - w rho."""
        import numpy as np

        from .alternating import signed_points

        group, start = self.group, self.scaled(self.mu)
        if not group.parts:
            return np.ones(1, np.int64), np.array([start], object)
        room = 1 << 30  # so that nothing is pruned
        steps = [[*root] for root in group.simple_roots.values()]
        signs, points = signed_points(group, group.zero, [room] * group.rank, steps)
        return signs, np.array(start, object) + (room - points)

    def _highest_multiple(self, degree: int) -> Weight:
        lam = max(self.table, key=self.group.dimension)
        return tuple([degree * x for x in lam])

    def newton_seconds(self, degree: int) -> float:
        group, weights = (
            self.group,
            min(
                self.size,
                sum(weights_below(self.group, x) * self.group.weyl_order for x in self.table),
            ),
        )
        summands = weights_below(group, self._highest_multiple(degree)) * (
            1 + min(len(self.table) - 1, 2 * degree)
        )
        summands *= (degree + 1) ** min(len(group.charges), len(self.table) - 1)
        starts = min(summands, 10**100) * degree**2 // (group.rank + 2) ** 2
        return degree * 2e-4 + sweep_seconds(weights, starts, group.rank) + starts * 1e-6

    def by_newton(self, degree: int, options: Options) -> list[int]:
        return [
            x.get(self.mu, 0) for x in powers_up_to(self.group, self.table, degree, False, options)
        ]

    def _boxes(self, degree: int) -> list[list[tuple[int, int]]]:
        """For each degree, the range of each coordinate of the weights that can still count."""
        targets, columns = self.signed_targets[1], [*zip(*self.weights)]
        ends = [(min(x), max(x), int(y.min()), int(y.max())) for x, y in zip(columns, targets.T)]
        return [
            [
                (max(n * a, c - (degree - n) * max(b, 0)), min(n * b, d - (degree - n) * min(a, 0)))
                for a, b, c, d in ends
            ]
            for n in range(degree + 1)
        ]

    def _bits(self, degree: int) -> int:
        return (
            (degree + 1) * comb(degree + self.size - 1, degree) * self.group.weyl_order
        ).bit_length()

    def array_seconds(self, degree: int) -> float:
        if self.group.weyl_order > MAX_WEYL_ORDER or self.size > 10**5 or not self.size:
            return inf
        cells = [prod(max(high - low + 1, 0) for low, high in box) for box in self._boxes(degree)]
        long = self._bits(degree) > 62
        if max(cells) * (len(self.weights) + 2) * (8 if long else 1) > 8 * _MOST_CELLS:
            return inf
        each = _LONG_CELL_SECONDS if long else _CELL_SECONDS
        return (
            len(self.weights) * (sum(cells) * each + degree * _ARRAY_SECONDS)
            + self.group.weyl_order * degree * 1e-7
        )

    def by_arrays(self, degree: int, options: Options) -> list[int]:
        """Newton's identity on the weights, with a running sum of each one's Adams operations."""
        import numpy as np

        (signs, targets), boxes, found = self.signed_targets, self._boxes(degree), []
        kind = object if self._bits(degree) > 62 else np.int64

        def zeros(n: int) -> Any:
            return np.zeros([max(high - low + 1, 0) for low, high in boxes[n]], kind)

        power, running = zeros(0) + 1, dict[Vector, Any](dict.fromkeys(self.weights))
        for n in range(degree + 1):
            options.stage(n, degree + 1)
            places = targets - [low for low, _ in boxes[n]]
            inside = ((places >= 0) & (places < power.shape)).all(axis=1)
            found.append(int(signs[inside] @ power[tuple(places[inside].astype(np.int64).T)]))
            total = zeros(min(n + 1, degree))
            for weight, copies in self.weights.items() if n < degree else ():
                ranges = [
                    (max(a + x, c), min(b + x, d) + 1, a + x, c)
                    for x, (a, b), (c, d) in zip(weight, boxes[n], boxes[n + 1])
                ]
                old, new = (
                    tuple(slice(z[0] - z[k], max(z[1], z[0]) - z[k]) for z in ranges)
                    for k in (2, 3)
                )
                before, running[weight] = running[weight], zeros(n + 1)
                running[weight][new] = power[old] + before[old] if n else power[old]
                total += running[weight] if copies == 1 else copies * running[weight]
            power = total // (n + 1)
        return found

    def plan(self, degree: int) -> Plan:
        """The routes to the multiplicities up to a degree, which need no series."""
        routes = [
            Route(
                "Newton's identity",
                self.newton_seconds(degree),
                partial(self.by_newton, degree),
                True,
            )
        ]
        if routes[0].best_seconds > 2e-3:
            routes.append(
                Route(
                    "arrays of weights",
                    self.array_seconds(degree),
                    partial(self.by_arrays, degree),
                    True,
                )
            )
        return routes


def graded(
    group: Reductive, fields: Sequence[Table], bosons: int, degree: int, options: Options
) -> dict[Vector, int]:
    """The invariants by their degree in each field, of which the first are bosons.

    Each half of the fields is multiplied out, and its summands are paired with duals in the other.
    """
    for k, table in enumerate(fields):
        check_true(table, f"boson {k + 1}" if k < bosons else f"fermion {k - bosons + 1}")
    check_degree(degree)
    middle, most = len(fields) // 2, most_entries(len(fields)) // 8
    sizes = [
        degree if k < bosons else min(degree, dimension(group, x)) for k, x in enumerate(fields)
    ]
    for half in sizes[:middle], sizes[middle:]:
        if min(comb(degree + len(half), degree), prod(x + 1 for x in half)) > most:
            raise TooLargeError(
                f"half of these fields have more than {most:,} monomials up to that degree, the "
                "limit"
            )
    halves = []
    for part in range(middle), range(middle, len(fields)):
        products: dict[Vector, Table] = {(): {group.zero: 1}}
        for k in part:
            stage, before, products = options.stage(k, len(fields) + 1), products, {}
            powers = powers_up_to(group, fields[k], degree, k >= bosons, stage.during(0, 0.2))
            for done, (exponents, table) in enumerate(before.items()):
                inner = stage.during(0.2, 0.8).stage(done, len(before))._replace(progress=None)
                for n, power in enumerate(powers[: degree - sum(exponents) + 1]):
                    if power:
                        plain = not n or not any(exponents)
                        products[*exponents, n] = (
                            (power if n else table)
                            if plain
                            else multiply(group, [table, power], inner)
                        )
        halves.append(products)
    holders = defaultdict[Weight, list[tuple[int, Vector, int]]](list)
    for exponents, table in sorted(halves[1].items(), key=lambda item: sum(item[0])):
        for lam, count in table.items():
            holders[group.dual(lam)].append((sum(exponents), exponents, count))
    found = Counter[Vector]()
    for done, (first, table) in enumerate(halves[0].items()):
        options.during(len(fields) / (len(fields) + 1), 1 / (len(fields) + 1)).stage(
            done, len(halves[0])
        )
        for lam, count in table.items():
            for size, second, other in holders.get(lam, ()):
                if size + sum(first) > degree:
                    break
                found[first + second] += count * other
        if len(found) > 8 * most:
            raise TooLargeError(f"there are more than {8 * most:,} kinds of invariants, the limit")
    return {x: found[x] for x in sorted(found, key=lambda x: (sum(x), [-y for y in x]))}
