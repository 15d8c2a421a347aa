"""Laying out jobs for the kernels of `graded/`, with rough estimates of their time."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, reduce
from itertools import accumulate, chain
from math import comb, exp, factorial, log2, pi, prod, sqrt
from operator import le, mul, sub
from typing import NamedTuple

from .._lie.linear import Vector, dot, identity
from .._lie.systems import RootSystem
from .._lie.weyl import partition_bits
from .._runtime import limits
from .._runtime.jobs.run import Entry, Job
from .general.tables import bonded_nodes, levi_chain
from .graded import alternating, lusztig, morris
from .graded.polynomials import POOL_TABLES, signed_shift
from .solving import dominant_weight_estimate
from .young import hook_lengths

ALTERNATING = Entry(alternating.alternating_sum, "q-partition functions", 61)
LUSZTIG = Entry(lusztig.q_multiplicity, "q-multiplicities", 61)
MORRIS = Entry(morris.kostka_foulkes, "Kostka-Foulkes polynomials", 61)

MOST_TERMS = 100_000  # of an alternating sum

# Seconds in compiled code; `python -m benchmarks graded` shows the times.
_STATE_SECONDS, _COEFFICIENT_SECONDS = 2e-8, 2e-10
_HUGE = 10**30  # keeps an estimate finite
_CHAINED_RANK = 8  # above it `levi_chain` is slow, and a diagram is a path with at most a fork


class Graded(NamedTuple):
    """The q-multiplicity of lam - depth in V(lam); with no lam, the depth's q-partition function.

    No coordinate of the depth is 0, and no label of lam is more than twice that coordinate.
    """

    system: RootSystem
    lam: Vector | None
    depth: Vector

    @property
    def mu(self) -> Vector:
        return tuple(map(sub, self.lam or (), self.system.labels(self.depth)))

    def bits(self) -> int:
        """A bound on the bits of the coefficients, even after a product with 1 - q."""
        return partition_bits(self.system, self.depth) + self.system.weyl_order.bit_length() + 1


def most_cells() -> int:
    """How many coefficients a compiled kernel may hold."""
    return POOL_TABLES * limits.MEMORY // 32


def _seconds(additions: float, degree: int) -> float:
    """The time of so many additions of polynomials of this degree, in compiled code."""
    return min(additions, _HUGE) * (_STATE_SECONDS + degree * _COEFFICIENT_SECONDS)


def _checked(job: Job, cells: float) -> Job:
    """The job, with a dry run first if two layers of `cells` coefficients would not fit."""
    return job._replace(dry=[1, *job.data[1:]]) if 2 * cells > most_cells() else job


@cache
def _order(system: RootSystem) -> Vector:
    """The nodes, so that those up to any place are connected."""
    if system.rank <= _CHAINED_RANK:
        return levi_chain(system)
    order = [system.rank - 1]
    for node in order:
        order += [j for j in system.neighbours[node] if j not in order]
    return tuple(order)


@cache
def _stages(system: RootSystem) -> list[list[Vector]]:
    """For each node of `_order`, the non-simple roots whose last node it is, highest first."""
    order, stages = _order(system), [list[Vector]() for _ in range(system.rank)]
    for root in reversed(system.positive_roots[system.rank :]):
        ordered = tuple([root[i] for i in order])
        stages[max(k for k, x in enumerate(ordered) if x)].append(ordered)
    return stages


def _states(job: Graded, terms: int) -> list[int]:
    """Bounds on the states of the alternating sum, for each node from the last."""
    depth, found = [job.depth[i] for i in _order(job.system)], []
    boxes = [*accumulate((x + 1 for x in depth), lambda x, y: min(x * y, _HUGE))]
    for node in range(job.system.rank - 1, 0, -1):
        roots = len(_stages(job.system)[node]) - (node == 1)
        terms = min(terms * comb(depth[node] + roots, roots), boxes[node])
        found.append(terms)
        terms = min(terms, boxes[node - 1])
    return found


def _most_terms(job: Graded) -> int:
    """An estimate of the number of terms in Kostant's alternating sum."""
    if job.lam is None or all(map(le, job.depth, job.lam)):
        return 1
    return min(job.system.weyl_order, prod(d // (x + 1) + 1 for x, d in zip(job.lam, job.depth)))


def alternating_seconds(job: Graded, terms: int = 0) -> float:
    states = _states(job, terms or _most_terms(job))
    return _seconds(dot(states, map(len, reversed(_stages(job.system)))), sum(job.depth)) / 4


def least_alternating_cells(job: Graded) -> int:
    """The lower bound of `general.sizes.least_states`, without the root that needs no table."""
    ordered = [job.depth[i] for i in _order(job.system)]
    sizes = ((min(ordered[: k + 1]), k - (k == 1)) for k in range(len(ordered)))
    return max(comb(x + k, k) for x, k in sizes)


def weyl_terms(job: Graded) -> dict[Vector, int] | None:
    """The arguments of Kostant's sum that are in the cone, each with its length; None if many."""
    if job.lam is None:
        return {job.depth: 0}
    found, queue = {job.depth: 0}, [(tuple([x + 1 for x in job.lam]), job.depth)]
    for shifted, depth in queue:
        for i, label in enumerate(shifted):
            if 0 < label <= depth[i]:
                lower = (*depth[:i], depth[i] - label, *depth[i + 1 :])
                if lower not in found:
                    found[lower] = found[depth] + 1
                    queue.append((job.system.reflect(shifted, i), lower))
        if len(queue) > MOST_TERMS:
            return None
    return found


def alternating_job(job: Graded, terms: dict[Vector, int]) -> Job:
    system, _, depth = job
    order, height = _order(system), sum(depth)
    bound = [depth[i] for i in order]
    roots = [x for stage in reversed(_stages(system)[1:]) for x in stage][:-1]
    roots = [root for root in roots if all(map(le, root, bound))]
    data = [0, max(depth), len(terms), len(roots)]
    for a, length in terms.items():
        data += [a[i] for i in order]
        data.append(signed_shift(height - sum(a), length % 2))
    data += chain(*roots)
    cells, seconds = max(_states(job, len(terms))) * height, alternating_seconds(job, len(terms))
    return _checked(Job(ALTERNATING, system.rank, data, height, seconds, job.bits, True), cells)


@cache
def _root_records(system: RootSystem) -> list[Vector]:
    roots = (*identity(system.rank), *system.positive_roots[system.rank :])
    return [(*root, *system.labels(root), sum(root)) for root in roots]


def lusztig_seconds(job: Graded) -> float:
    system, lam, depth = job
    assert lam is not None
    box, height = prod(x + 1 for x in depth), sum(depth)
    dominant = min(box, dominant_weight_estimate(system, lam))
    strings = system.positive_count * (1 + height // sum(system.marks))
    return _seconds(dominant * strings + min(box, 3 * dominant * strings * system.rank), height)


def least_lusztig_cells(job: Graded) -> int:
    """A lower bound on the coefficients stored, from the dominant weights between mu and lam."""
    assert job.lam is not None
    if min(job.mu) < 0:
        return 1
    sides = [min(x // 2, d) for x, d in zip(job.lam, job.depth)]
    return prod(x + 1 for x in sides) * (sum(sides) // 2 + 1)


def lusztig_job(job: Graded, seconds: float) -> Job:
    system, lam, depth = job
    roots = [root for root in _root_records(system) if all(map(le, root, depth))]
    data = [0, max(depth), len(roots), *chain(lam or (), depth, bonded_nodes(system), *roots)]
    return Job(LUSZTIG, system.rank, data, 2 * sum(depth), seconds, job.bits, min(job.mu) < 0)


def charge_degree(shape: Sequence[int], content: Sequence[int]) -> int:
    """The degree of a Kostka-Foulkes polynomial that is not 0."""
    return dot(range(len(content)), content) - dot(range(len(shape)), shape)


def morris_job(shape: Vector, content: Vector) -> Job:
    """For a shape that dominates the content."""
    height, boxes, degree = len(shape), sum(shape), charge_degree(shape, content)
    sums = [*accumulate(reversed(content))][::-1]
    data = [0, len(content), *shape, *sums, *[0] * height]
    # A state is a partition of at most so many boxes, and no row moves by more than the degree.
    free = min(boxes, degree * height, 10**4)
    states = min(
        comb(min(boxes, degree * height) + comb(height + 1, 2), height) // factorial(height),
        exp(pi * sqrt(2 * free / 3)) / 4 if free == boxes else _HUGE,
    )
    additions = min(states, _HUGE) ** 0.75 * len(content)

    def bits() -> int:  # a tableau is a strip for each letter, and also a word
        strips = sum(comb(x + height - 1, height - 1).bit_length() for x in content[1:])
        return min(strips, int(min(boxes, _HUGE) * log2(height)) + 2) + 1

    seconds = _seconds(additions, degree)
    return _checked(Job(MORRIS, height, data, boxes, seconds, bits), min(states, _HUGE) * degree)


def standard_charges(shape: Vector) -> list[int]:
    """The Kostka-Foulkes polynomial of a content of ones, by the q-analogue of the hook formula."""
    from flint import fmpz_poly

    def product(lengths: Iterable[int]) -> fmpz_poly:
        factors = [1 - fmpz_poly([1]).left_shift(n) for n in lengths] or [fmpz_poly([1])]
        while factors[1:]:
            factors = [reduce(mul, factors[k : k + 2]) for k in range(0, len(factors), 2)]
        return factors[0]

    above, below = Counter(range(1, sum(shape) + 1)), hook_lengths(shape)
    quotient = product((above - below).elements()) // product((below - above).elements())
    return [0] * sum(comb(x, 2) for x in shape) + [*map(int, quotient.coeffs())]
