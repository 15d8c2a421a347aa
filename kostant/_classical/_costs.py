"""Estimates of the kernels' running times, in seconds on one core once they are compiled.

Each is a power law: its logarithm is a + b log(rank), plus (c + d / rank) times each of a few
*sizes*, which are sums of log(1 + x) over a vector. The coefficients are least-squares fits to
timings of random questions, one fit for ranks up to 7 and one for the ranks above, with
slopes that are never negative so that no size, however large, makes a question look cheap.
"""

from collections.abc import Iterable
from functools import cache
from math import exp, inf, lgamma, log, log1p, sqrt
from operator import add, ge, sub

from .._roots import RootSystem, Vector, dot
from ._weights import balanced, depth_below, dominant, scaled_height

_CALL_SECONDS = 1.5e-6
_QUICK_SECONDS = 0.03  # after this a question is cut down, and started again if nothing helps
_FITS: dict[tuple[str, bool], tuple[tuple[float, ...], tuple[float, ...]]] = {
    ("partition", True): (
        (-18.9, 0.7, 0.09, 2.454, 1.372, -2.743, 0.089, -0.176),
        (-22.1, 1.9, -0.025, 2.527, 1.616, 2.698, 0.0, 0.0),
    ),
    ("partition", False): (
        (-18.9, 1.1, -0.003, 4.164, 0.581, -1.16, 0.0, 0.0),
        (-22.8, 2.1, -0.02, 2.01, 2.156, 8.481, 0.0, 0.0),
    ),
    ("multiplicity", True): (
        (-19.1, 1.5, 0.165, 1.087, 0.757, -1.513, 0.0, 0.0),
        (-19.8, 2.5, -0.006, 2.393, 0.144, 1.279, 0.171, -0.053),
    ),
    ("multiplicity", False): (
        (-15.7, -0.9, 0.231, 1.082, 0.669, -1.169, 0.832, -1.482),
        (-22.0, 2.2, -0.028, 2.811, 0.894, -3.546, 0.81, 1.726),
    ),
    ("tensor", True): (
        (-18.3, 0.6, 0.353, -0.557, 0.725, -1.217, -0.033, 0.849),
        (-20.7, 2.5, -0.005, 0.968, 0.621, 1.651, -0.007, 0.778),
    ),
    ("tensor", False): (
        (-17.7, 1.0, 0.128, 0.555, 1.264, -2.344, -0.199, 1.396),
        (-19.9, 2.4, -0.019, 1.968, 0.905, -0.323, 0.003, -0.022),
    ),
    ("character", True): (
        (-17.4, 1.2, 1.282, -2.562, 2.245, -0.368),
        (-18.2, 0.9, 2.483, -19.856, 14.865, -35.906),
    ),
    ("character", False): (
        (-18.9, 2.7, 1.358, -2.714, 2.456, -0.079),
        (-17.2, 1.0, 2.829, -22.629, 13.387, -2.878),
    ),
    ("decompose", True): (
        (-17.1, 1.3, 1.831, -3.66, -0.722, 6.071, 0.899, -1.796),
        (-23.6, 3.4, 1.189, -1.858, 54.707, -409.396, 0.031, 6.26),
    ),
    ("decompose", False): (
        (-17.9, 2.4, 1.979, -3.957, -1.012, 7.112, 1.08, -2.159),
        (-18.3, 2.8, 0.0, 0.0, 45.799, -272.277, 0.401, 3.227),
    ),
}


@cache
def _law(question: str, system: RootSystem) -> tuple[float, list[float]]:
    # Rank 1 has half the dimensions of rank 2, which is the least that was fitted.
    rank, share = max(system.rank, 2), min(system.rank / 2, 1)
    a, b, *slopes = _FITS[question, system.family == "A"][rank > 7]
    return a + b * log(rank), [share * (c + d / rank) for c, d in zip(slopes[::2], slopes[1::2])]


def _seconds(question: str, system: RootSystem, *vectors: Iterable[float]) -> float:
    exponent, slopes = _law(question, system)
    try:
        for slope, vector in zip(slopes, vectors):
            exponent += slope * sum(map(log1p, vector))
        return _CALL_SECONDS + exp(exponent)
    except OverflowError:
        return inf


def _free_depth(system: RootSystem, lam: Vector, depth: Vector) -> Iterable[int]:
    """In type A a tableau is determined by the boxes past its first row, or by its dual's."""
    if system.family != "A" or system.rank <= 7:
        return depth
    boxes = min(dot(range(system.rank), lam), dot(range(system.rank), reversed(lam)))
    return [min(x, boxes) for x in depth]


def partition_seconds(system: RootSystem, a: Vector) -> float:
    if min(a) < 0:
        return _CALL_SECONDS
    if system.rank > 7:  # what a coordinate has beyond its neighbours' needs is all simple roots
        a = tuple(min(x, 2 * sum(a[j] for j in near)) for x, near in zip(a, system.neighbours))
    seconds = _seconds("partition", system, a[1:], (max(a),), a[:1])
    return max(seconds, _flow_seconds(a)) if seconds > 1 else seconds


def _flow_seconds(a: Vector) -> float:
    """A floor under the fit, for large arguments.

    If k + 2 nodes in a row are at least n, the states include the partitions of n into k parts.
    There are at least n^(k - 1) / (k! (k - 1)!) of them, and each has up to n moves.
    """
    exponents = [0.0]
    for k in range(2, min(len(a) - 1, 12)):
        n = max(min(a[i : i + k + 2]) for i in range(len(a) - k - 1))
        exponents.append(k * log(n + 1) - lgamma(k + 1) - lgamma(k))
    return 1e-8 * exp(min(max(exponents), 700))


def multiplicity_seconds(system: RootSystem, lam: Vector, mu: Vector) -> float:
    mu = dominant(system, mu)
    if (depth := depth_below(system, lam, mu)) is None:
        return _CALL_SECONDS
    free = _free_depth(system, lam, depth)
    seconds = _seconds("multiplicity", system, free, map(min, lam, free), map(min, mu, free))
    if seconds > _QUICK_SECONDS and all(map(ge, lam, depth)):
        return _QUICK_SECONDS + partition_seconds(system, depth)
    return seconds


def tensor_seconds(system: RootSystem, lam: Vector, mu: Vector, nu: Vector) -> float:
    lam, mu, nu = balanced(system, lam, mu, nu)
    if (depth := depth_below(system, map(add, lam, mu), nu)) is None:
        return _CALL_SECONDS
    free = _free_depth(system, lam, depth)
    seconds = _seconds("tensor", system, free, map(min, lam, free), map(min, nu, free))
    if seconds > _QUICK_SECONDS and all(map(ge, mu, depth)):
        return _QUICK_SECONDS + multiplicity_seconds(system, lam, tuple(map(sub, nu, mu)))
    if seconds > 1 and system.rank > 7:
        # This fit can be thousands of times too high, which must not get a question refused.
        return sqrt(seconds)
    return seconds


def _mean_label(system: RootSystem, lam: Vector) -> float:
    """The height of lam over that of rho, or a large number in place of a larger one."""
    unit = scaled_height(system, (1,) * system.rank)
    return min(scaled_height(system, lam), unit << 200) / unit


def character_seconds(system: RootSystem, lam: Vector) -> float:
    return _seconds("character", system, lam, (_mean_label(system, lam),))


def decompose_seconds(system: RootSystem, lam: Vector, mu: Vector) -> float:
    if scaled_height(system, lam) > scaled_height(system, mu):
        lam, mu = mu, lam
    near = map(min, mu, [sum(lam)] * system.rank)
    return _seconds("decompose", system, lam, (_mean_label(system, lam),), near)
