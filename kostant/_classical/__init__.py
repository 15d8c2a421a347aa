"""The classical methods, which suit small weights at any rank. See docs/small-weights.md.

Arguments are tuples of Python ints that the caller has checked. With `compiled=False` the
interpreter runs the kernels, and neither Numba nor NumPy is imported.
"""

from math import prod
from operator import add, ge, sub

from .._errors import TooLargeError
from .._roots import RootSystem, Vector
from . import _questions
from ._costs import (
    character_seconds,
    decompose_seconds,
    multiplicity_seconds,
    partition_seconds,
    tensor_seconds,
)
from ._flows import count_flows
from ._machine import LABEL_LIMIT
from ._run import (
    MEMORY,
    Entry,
    Progress,
    Run,
    Table,
    TableFullError,
    attempt,
    most_entries,
)
from ._sizes import count_bits, dimension, dominant_weight_estimate, rounded
from ._weights import balanced, clamp, depth_below, dominant, scaled_height

__all__ = [
    "character_seconds",
    "decompose",
    "decompose_seconds",
    "dimension",
    "dominant_character",
    "multiplicity",
    "multiplicity_seconds",
    "partition",
    "partition_seconds",
    "tensor_coefficient",
    "tensor_seconds",
    "within",
]

_NO_MEMORY = f"more than {MEMORY >> 30} GB of working memory"
_LOOK_UPS_A_SECOND, _IN_CACHE_SECONDS = 7e7, 0.01
# The entry points for one, two and three weights: outside type A, and in it.
_ENTRIES = (
    (count_flows, _questions.multiplicity, _questions.coefficient),
    (count_flows, _questions.type_a_multiplicity, _questions.type_a_coefficient),
)


def _count(run: Run, entry: Entry, labels: Vector, depth: Vector, bits: int) -> int:
    system = run.system
    # The kernels that only add can use long primes; Freudenthal's multiplies.
    adds = entry is count_flows or system.family == "A"
    try:
        # A chain of dominant weights goes down by one root at a time, and all are tabled.
        if not adds and sum(depth) > system.rank * MEMORY >> 5:
            raise TableFullError
        return run.count(entry, labels, bits, 61 if adds else 31)
    except TableFullError:
        raise TooLargeError(
            f"the classical method needs {_NO_MEMORY} for this question of {system}, "
            f"which lies about {rounded(sum(depth))} simple roots deep"
        ) from None


def partition(
    system: RootSystem, a: Vector, progress: Progress = None, *, compiled: bool = True
) -> int:
    """Kostant's partition function, at a point in simple-root coordinates."""
    if min(a) < 0:
        return 0
    if compiled and (count := attempt(system, count_flows, a)) is not None:
        return count
    return _count(Run(system, progress, compiled), count_flows, a, a, count_bits(system, a))


def multiplicity(
    system: RootSystem, lam: Vector, mu: Vector, progress: Progress = None, *, compiled: bool = True
) -> int:
    """The multiplicity of any weight mu in V(lam)."""
    entry = _ENTRIES[system.family == "A"][1]
    if compiled and (count := attempt(system, entry, lam + mu)) is not None:
        return count
    depth = depth_below(system, lam, dominant(system, mu))
    if depth is None:
        return 0
    if all(map(ge, lam, depth)):
        return partition(system, depth, progress, compiled=compiled)
    lam = clamp(lam, depth)
    labels = lam + tuple(map(sub, lam, system.labels(depth)))
    bits = count_bits(system, depth)
    if sum(lam) < LABEL_LIMIT:
        bits = min(bits, dimension(system, lam).bit_length())
    return _count(Run(system, progress, compiled), entry, labels, depth, bits)


def tensor_coefficient(
    system: RootSystem,
    lam: Vector,
    mu: Vector,
    nu: Vector,
    progress: Progress = None,
    *,
    compiled: bool = True,
) -> int:
    """The multiplicity of V(nu) in V(lam) x V(mu)."""
    entry = _ENTRIES[system.family == "A"][2]
    if compiled and (count := attempt(system, entry, lam + mu + nu)) is not None:
        return count
    lam, mu, nu = balanced(system, lam, mu, nu)
    depth = depth_below(system, map(add, lam, mu), nu)
    if depth is None:
        return 0
    lam, mu = clamp(lam, depth), clamp(mu, depth)
    weight = tuple(map(sub, lam, system.labels(depth)))
    if all(map(ge, mu, depth)):
        return multiplicity(system, lam, weight, progress, compiled=compiled)
    bits = count_bits(system, depth)
    if sum(lam) < LABEL_LIMIT:
        bits = min(bits, dimension(system, lam).bit_length())
    labels = lam + mu + tuple(map(add, mu, weight))
    return _count(Run(system, progress, compiled), entry, labels, depth, bits)


def within(seconds: float, system: RootSystem, labels: Vector) -> int | None:
    """A count if the compiled kernel finds it in about so many seconds, and None otherwise.

    The labels are a, lam + mu or lam + mu + nu as one tuple, for the partition function, a
    multiplicity or a coefficient. Trying is cheaper and surer than an estimate. Ctrl-C waits for
    the attempt, so it gives up after a second or so. It takes no labels past 16 bits.
    """
    weights = len(labels) // system.rank
    if weights == 1 and min(labels) < 0:
        return 0
    entry = _ENTRIES[system.family == "A"][weights - 1]
    if seconds > _IN_CACHE_SECONDS:  # larger tables make each look-up slower
        seconds = _IN_CACHE_SECONDS * (min(seconds, 1) / _IN_CACHE_SECONDS) ** 0.5
    return attempt(system, entry, labels, int(_LOOK_UPS_A_SECOND * seconds))


def _too_many(what: str, size: int, limit: int) -> TooLargeError:
    return TooLargeError(
        f"{what} is too large: its size is about {rounded(size)}, and the limits are "
        f"{limit:,} weights and {MEMORY >> 30} GB of working memory; ask for single values instead"
    )


def dominant_character(
    system: RootSystem, lam: Vector, progress: Progress = None, *, compiled: bool = True
) -> Table:
    """The multiplicities of the dominant weights of V(lam), by decreasing height, then labels."""
    if compiled and (table := attempt(system, _questions.character, lam)) is not None:
        return table
    limit = most_entries(system.rank)
    # Subtracting up to lam[i] / 2 of each simple root leaves a dominant weight.
    least = prod(label // 2 + 1 for label in lam)
    try:
        if least > limit:
            raise TableFullError
        bits = dimension(system, lam).bit_length()
        return Run(system, progress, compiled).table(_questions.character, lam, bits)
    except TableFullError:
        size = max(least, dominant_weight_estimate(system, lam))
        raise _too_many(f"this character of {system}", size, limit) from None


def decompose(
    system: RootSystem, lam: Vector, mu: Vector, progress: Progress = None, *, compiled: bool = True
) -> Table:
    """The coefficients in V(lam) x V(mu), by decreasing height, then labels."""
    if compiled and (table := attempt(system, _questions.decomposition, lam + mu)) is not None:
        return table
    lam, mu = sorted((lam, mu), key=lambda x: scaled_height(system, x))
    # No weight of V(lam) has a label below -reach, so larger labels of mu only shift the result.
    reach = 2 * sum(lam)
    near = tuple([min(label, reach) for label in mu])
    shift = tuple(map(sub, mu, near))
    limit = most_entries(system.rank, sum(32 + x.bit_length() // 7 for x in shift if x))
    # Every depth up to the smaller of the two labels, at each node, gives a summand.
    least = prod(min(pair) + 1 for pair in zip(lam, mu))
    try:
        if least > limit or prod(label // 2 + 1 for label in lam) > MEMORY >> 6:
            raise TableFullError
        run = Run(system, progress, compiled, limit)
        table = run.table(_questions.decomposition, lam + near, dimension(system, lam).bit_length())
    except TableFullError:
        orbits = dominant_weight_estimate(system, lam) * system.weyl_order
        below = dominant_weight_estimate(system, tuple(map(add, lam, near)))
        size = max(least, min(orbits, below))
        raise _too_many(f"this tensor product of {system}", size, limit) from None
    if any(shift):
        return {tuple(map(add, nu, shift)): count for nu, count in table.items()}
    return table
