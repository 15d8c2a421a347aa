"""Sizes that are known without running a kernel: dimensions, and bounds on counts and tables."""

from collections import Counter
from math import comb, isqrt, log10, prod
from typing import Any

from .._roots import RootSystem, Vector


def _product(factors: list[Any]) -> Any:
    """Multiply in a balanced tree, which is far quicker when the product is long."""
    if len(factors) <= 16:
        return prod(factors)
    return _product(factors[::2]) * _product(factors[1::2])


def pairings(system: RootSystem, lam: Vector) -> list[int]:
    """The pairings of lam + rho with the positive roots, each up to a factor of its own."""
    x = system.doubled_canonical([label + 1 for label in lam])
    pairings = [a - b for i, a in enumerate(x) for b in x[i + 1 :]]
    if system.family != "A":
        pairings += [a + b for i, a in enumerate(x) for b in x[i + 1 :]]
    return pairings + x if system.family in "BC" else pairings


def dimension(system: RootSystem, lam: Vector) -> int:
    """Weyl's dimension formula."""
    above, below = pairings(system, lam), pairings(system, (0,) * system.rank)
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
    """About how many dominant weights V(lam) has.

    This counts partitions below lam a part at a time. Prefixes whose last parts and sums are close
    are merged at their mean, and long ranges of parts are sampled.
    """
    doubled = system.doubled_canonical(lam)
    # The count of a large weight is a volume, which scales with the power `rank`.
    scale = max(doubled[0].bit_length() - 16, 0)
    top = [abs(x) >> scale + 1 for x in doubled]
    boxes, allowed = sum(top), 0
    grain = boxes // (100 if len(top) * top[0].bit_length() ** 2 < 5000 else 5) + 1
    prefixes = [(1, top[0], 0)]
    for i, row in enumerate(top):
        allowed += row
        merged: dict[tuple[int, int], Vector] = {}
        for count, last, used in prefixes:
            low = -((used - boxes) // (len(top) - i)) if system.family == "A" else 0
            stop = min(last, allowed - used) + 1
            for start in range(low, stop, step := max((stop - low) // 12, 1)):
                width = min(step, stop - start)
                part, ways = start + width // 2, count * width
                coarse = max(part.bit_length() - 3, 0)
                key = part >> coarse << coarse, (used + part) // grain
                n, parts, sums = merged.get(key, (0, 0, 0))
                merged[key] = n + ways, parts + ways * part, sums + ways * (used + part)
        prefixes = [
            (n, (parts + n // 2) // n, (sums + n // 2) // n) for n, parts, sums in merged.values()
        ]
    # Type C keeps one parity of the sum. So does D, but its last part has two signs.
    count = sum(n for n, _, _ in prefixes) >> (system.family == "C")
    return max(count, 1) << scale * system.rank


def rounded(count: int) -> str:
    """A count for a message."""
    if count < 10**9:
        return f"{round(count, 2 - len(str(count))):,}"
    return f"10^{round(log10(count))}"
