"""High tensor powers at rank 1 and 2, as powers of one polynomial with long coefficients."""

from collections import defaultdict
from itertools import product
from math import log2, prod
from operator import add
from typing import Any

from .._errors import TooLargeError
from .._lie.linear import dot
from .._lie.products import Reductive, Table
from .._planning.options import Options
from .._runtime import limits
from .characters import add_to, all_weights

_LONG_BITS = 120  # of a multiplicity, from which a sweep for each factor is the slower route
_ONE_CALL = 1 << 23  # bytes of a power that FLINT makes in a fraction of a second
_COPIES = 4  # of the result, which FLINT holds while it multiplies


def suits(group: Reductive, size: int, n: int) -> bool:
    """Whether `power_of_character` pays, for a character whose absolute counts sum to `size`."""
    return group.rank <= 2 and not group.charges and min(n, 10**18) * log2(size) > _LONG_BITS


def power_of_character(group: Reductive, dominant: Table, n: int, options: Options) -> Table:
    """The dominant character of an n-th tensor power. A weight's labels are its exponents."""
    weights = all_weights(group, dominant)
    reach = [max(abs(weight[k]) for weight in weights) for k in range(group.rank)]
    length = prod(2 * n * x + 1 for x in reach)
    size = length * (8 + n * sum(map(abs, weights.values())).bit_length() // 16)
    if _COPIES * size > limits.MEMORY:
        raise TooLargeError(
            f"this power is too large to hold: it needs about {(_COPIES * size >> 20) + 1:,} MB of "
            f"working memory, and the limit is {limits.MEMORY >> 20:,} MB"
        )
    if size <= _ONE_CALL:
        return _by_substitution(weights, reach, n)
    return _by_recurrence(group, weights, reach, n, options)


def _by_substitution(weights: Table, reach: list[int], n: int) -> Table:
    """Kronecker's substitution: the labels are digits in a base that leaves room for n sums."""
    from flint import fmpz_poly

    places, base = [1, 2 * n * reach[0] + 1][: len(reach)], fmpz_poly()
    for weight, count in weights.items():
        base[dot(weight, places) + dot(reach, places)] = count
    power, centre = base**n, n * dot(reach, places)
    dominant = product(*(range(n * x + 1) for x in reach))
    return {w: int(x) for w in dominant if (x := power[centre + dot(w, places)])}


def _by_recurrence(
    group: Reductive, weights: Table, reach: list[int], n: int, options: Options
) -> Table:
    """The power a row at a time, from the greatest last label down, so that Ctrl-C is heard.

    A row is a polynomial in the first label at rank 2, and a number at rank 1.
    """
    from flint import fmpz, fmpz_poly

    def in_rows(table: Table) -> dict[int, Any]:
        if group.rank == 1:
            return {max(table)[0] - w[0]: fmpz(count) for w, count in table.items()}
        rows = defaultdict[int, Any](fmpz_poly)
        first, last = min(w[0] for w in table), max(w[1] for w in table)
        for (x, y), count in table.items():
            rows[last - y][x - first] = count
        return rows

    # Weyl's denominator makes a character short, unless it was short already.
    denominator: Table = {group.zero: 1}
    for root in group.positive_roots:
        denominator = _times(denominator, {group.zero: 1, root: -1})
    short = in_rows(_times(weights, denominator)), in_rows(denominator)
    choices = _equation(in_rows(weights), {0: 1}, n), _equation(*short, n)
    equation, top = min(choices, key=len), in_rows(weights)[0]
    rows, found, last = {0: top**n}, Table(), n * reach[-1]
    for k in range(last + 1):
        options.stage(k, last + 1)
        if k:
            terms = (
                (v - (k - j) * u) * rows[k - j] for j, (u, v) in equation.items() if 0 < j <= k
            )
            rows[k] = sum(terms, 0 * top) // (k * equation[0][0])
            rows.pop(k - max(equation), None)
        counts = rows[k].coeffs()[n * reach[0] :] if group.rank == 2 else [rows[k]]
        found |= {(x, last - k)[-group.rank :]: int(c) for x, c in enumerate(counts) if c}
    return found


def _times(first: Table, second: Table) -> Table:
    total: Table = {}
    for shift, count in second.items():
        add_to(total, {tuple(map(add, w, shift)): x for w, x in first.items()}, count)
    return total


def _equation(above: dict[int, Any], below: dict[int, Any], n: int) -> dict[int, tuple[Any, Any]]:
    """The coefficients of u and v in u t f' = v f, for f = (above / below)^n as a series in t."""
    found: dict[int, tuple[Any, Any]] = {}
    for (i, x), (j, y) in product(above.items(), below.items()):
        u, v = found.get(i + j, (0, 0))
        found[i + j] = u + x * y, v + n * (i - j) * x * y
    return found
