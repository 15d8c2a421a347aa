"""Sizes that are known without running a kernel: dimensions, and bounds on counts and tables."""

from collections import Counter
from math import comb, isqrt, log10, prod
from random import Random
from typing import Any

from .._roots import RootSystem, Vector
from ._freudenthal import choices


def _product(factors: list[Any]) -> Any:
    """Multiply in a balanced tree, which is far quicker when the product is long."""
    if len(factors) <= 16:
        return prod(factors)
    return _product(factors[::2]) * _product(factors[1::2])


def _pairings(system: RootSystem, lam: Vector) -> list[int]:
    """The pairings of lam + rho with the positive roots, each up to a factor of its own."""
    x = system.doubled_canonical([label + 1 for label in lam])
    pairings = [a - b for i, a in enumerate(x) for b in x[i + 1 :]]
    if system.family != "A":
        pairings += [a + b for i, a in enumerate(x) for b in x[i + 1 :]]
    return pairings + x if system.family in "BC" else pairings


def dimension(system: RootSystem, lam: Vector) -> int:
    """Weyl's dimension formula."""
    above, below = _pairings(system, lam), _pairings(system, (0,) * system.rank)
    if len(above) < 200:
        return prod(above) // prod(below)
    if len(above) * max(above).bit_length() > 1 << 17:
        from flint import fmpz  # Python's own long products and quotients would take minutes

        return int(_product([fmpz(x) for x in above]) // _product(below))
    top, bottom = Counter(above), Counter(below)
    return _product([*(top - bottom).elements()]) // _product([*(bottom - top).elements()])


def count_bits(system: RootSystem, depth: Vector) -> int:
    """A b with K(depth) < 2^b. Multiplicities and coefficients at that depth are no larger."""
    height = sum(depth)
    # At most `rank` roots have any one height, and there are fewer than exp(pi sqrt(2rh / 3))
    # partitions of h into parts of r colours. That is below 2^sqrt(14rh).
    coloured = isqrt(14 * system.rank * height) + 1
    if height >= 1 << 32:
        return coloured
    # The roots that are not simple determine the rest, and each has height 2 or more.
    return min(coloured, comb(height // 2 + system.degree, system.degree).bit_length())


def dominant_weight_estimate(system: RootSystem, lam: Vector) -> int:
    """About how many dominant weights V(lam) has, by random descents of their search tree."""
    family, top = "ABCD".index(system.family), system.doubled_canonical(lam)
    floor, random = [0] * (len(top) - 1) + [sum(top) if system.family == "A" else 0], Random(0)
    samples, found = max(4, 4000 // len(top) ** 2), 0
    for _ in range(samples):
        weights, value, used, allowed = 1, top[0], 0, 0
        for i, coordinate in enumerate(top):
            low, high, step = choices(family, top, floor, i, value, used, allowed)
            options = max((high - low) // step + 1, 0)
            weights *= options
            if not options:
                break
            # Small coordinates leave few ways on, so draw the larger of two, with its weight.
            pick = min(random.randrange(options), random.randrange(options))
            weights = weights * options // (2 * (options - pick) - 1) or 1
            value = high - step * pick
            used, allowed = used + value, allowed + coordinate
        found += weights
    return max(found // samples, 1)


def rounded(count: int) -> str:
    """A count for a message."""
    if count < 10**9:
        return f"{round(count, 2 - len(str(count))):,}"
    return f"10^{round(log10(count))}"
