"""High tensor powers at rank 1 and 2, as powers of one polynomial with long coefficients."""

from itertools import product
from math import log2

from .._errors import TooLargeError, rounded
from .._lie.linear import dot
from .._lie.products import Reductive, Table
from .._runtime import limits
from .characters import all_weights

_LONG_BITS = 120  # of a multiplicity, from which a sweep for each factor is the slower route
_COPIES = 4  # of the result, which FLINT holds while it multiplies


def suits(group: Reductive, size: int, n: int) -> bool:
    """Whether `power_of_character` pays, for a character whose absolute counts sum to `size`."""
    return group.rank <= 2 and not group.charges and min(n, 10**18) * log2(size) > _LONG_BITS


def power_of_character(group: Reductive, dominant: Table, n: int) -> Table:
    """The dominant character of an n-th tensor power, by Kronecker substitution."""
    from flint import fmpz_poly

    # A weight is an exponent, with its labels as digits in a base that leaves room for n sums.
    weights = all_weights(group, dominant)
    reach = [max(abs(weight[k]) for weight in weights) for k in range(group.rank)]
    places = [1, 2 * n * reach[0] + 1][: group.rank]
    length, bits = 2 * n * dot(reach, places) + 1, n * sum(map(abs, weights.values())).bit_length()
    if (size := _COPIES * length * (8 + bits // 16)) > limits.MEMORY:
        raise TooLargeError(
            f"this power is too large to hold: it needs about {rounded(size >> 20)} MB of working "
            f"memory, and the limit is {limits.MEMORY >> 30} GB"
        )
    base = fmpz_poly()
    for weight, count in weights.items():
        base[dot(weight, places) + dot(reach, places)] = count
    power, centre = base**n, n * dot(reach, places)
    found = (
        (w, power[centre + dot(w, places)]) for w in product(*(range(n * x + 1) for x in reach))
    )
    return {weight: int(count) for weight, count in found if count}
