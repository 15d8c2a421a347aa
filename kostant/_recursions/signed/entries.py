"""The entry points of the kernels: each takes a job, and answers if the job's status stays OK."""

from ..._runtime.jobs.arithmetic import add_product
from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.listing import count_nonzero
from ..._runtime.jobs.machine import *
from .coordinates import (
    coordinates,
    dualise,
    height,
    listing,
    make_dominant,
    rho,
    total,
    write_key,
)
from .freudenthal import freudenthal
from .klimyk import sweep
from .products import by_tableaux, suits_beads
from .rank_three import grid_sweep, suits_grid
from .tableaux import count_tableaux


@leaf
def _in_root_lattice(family: int, coordinate: int, coordinate_sum: int) -> bool:
    """Whether a weight of type B to D is in the root lattice, by one coordinate and their sum."""
    return coordinate & 1 == 0 and (family == B or coordinate_sum & 3 == 0)


@leaf
def _add_rho(family: int, x: Ints) -> None:
    for i in range(len(x)):
        x[i] += rho(family, len(x), i)


@kernel
def lowest_floor(job: Ints, lam: Ints) -> Ints:
    """The lower bounds on partial sums of coordinates that admit all dominant weights of V(lam)."""
    floor = zeros(job, len(lam))
    if job[FAMILY] == A:
        floor[len(lam) - 1] = total(lam)
    return floor


@kernel
def _balanced_triple(job: Ints) -> tuple[Ints, Ints, Ints]:
    """A triple (lam, mu, nu) with the same coefficient, by increasing height, for least depth."""
    family = job[FAMILY]
    lam, mu, nu = coordinates(job, 0, 0), coordinates(job, 1, 0), coordinates(job, 2, 0)
    if height(family, lam) > height(family, mu):
        lam, mu = mu, lam
    if height(family, mu) > height(family, nu):
        mu, nu = nu, mu
        dualise(family, mu)
        dualise(family, nu)
        if height(family, lam) > height(family, mu):
            lam, mu = mu, lam
    return lam, mu, nu


@kernel
def _tableaux(job: Ints, lam: Ints, mu: Ints, weight: Ints) -> int:
    """`count_tableaux` from doubled coordinates, with `weight` known only up to a constant."""
    size, excess = len(lam), total(lam) - total(weight)
    if excess % (2 * size):
        return 0
    for i in range(size):
        lam[i] >>= 1
        mu[i] >>= 1
        weight[i] = (weight[i] + excess // size) >> 1
    return count_tableaux(job, lam, mu, weight)


def type_a_multiplicity(job: Ints) -> int:
    lam, weight = coordinates(job, 0, 0), coordinates(job, 1, 0)
    make_dominant(A, weight)
    # With rows of mu this far apart, every tableau meets the lattice condition.
    mu, gap = blank(job, len(lam)), total(lam)
    for i in range(len(lam)):
        mu[i] = gap * (len(lam) - 1 - i)
    return _tableaux(job, lam, mu, weight)


def type_a_coefficient(job: Ints) -> int:
    lam, mu, weight = _balanced_triple(job)
    for i in range(len(lam)):
        weight[i] -= mu[i]
    return _tableaux(job, lam, mu, weight)


def multiplicity(job: Ints) -> int:
    """The multiplicity of mu in V(lam) in types B, C and D, by Freudenthal's recursion."""
    family, lam, mu = job[FAMILY], coordinates(job, 0, 0), coordinates(job, 1, 0)
    size = len(lam)
    if not _in_root_lattice(family, lam[0] - mu[0], total(lam) - total(mu)):
        return 0
    make_dominant(family, mu)
    floor, key = blank(job, size), blank(job, size + 1)
    write_key(mu, key)
    reached = allowed = 0
    for i in range(size):
        reached += key[i]
        allowed += abs(lam[i])
        floor[i] = reached
        if reached > allowed:
            return 0
    head = new_head(job, size + 1, lam[0] + 2)
    rows, slots = freudenthal(job, head, lam, floor, job[CELLS], (0, WHOLE))
    if job[STATUS] != OK:
        return 0
    pack(head, rows, key)
    at = find(head, rows, slots)
    return rows[at] if at >= 0 else 0


def coefficient(job: Ints) -> int:
    """The tensor coefficient in B, C and D: the signed sum of m_lam(w(nu + rho) - mu - rho)."""
    family = job[FAMILY]
    lam, mu, nu = _balanced_triple(job)
    size = len(lam)
    if not _in_root_lattice(family, lam[0] + mu[0] - nu[0], total(lam) + total(mu) - total(nu)):
        return 0
    _add_rho(family, nu)
    _add_rho(family, mu)
    for i in range(size):
        mu[i] = -mu[i]
    head, key = new_head(job, size + 1, max(lam[0] + 2, nu[0])), blank(job, size + 1)
    terms, slots = new_table(job, head)
    write_key(nu, key)
    pack(head, terms, key)
    insert(job, head, terms, slots, 1)
    terms = sweep(job, head, terms, slots, mu, lam, (0, WHOLE // 2))
    if job[STATUS] != OK or count_nonzero(head, terms) == 0:
        return 0
    stride, floor = head[STRIDE], blank(job, size)
    stop = head[SIZE] * stride
    for i in range(size):
        floor[i] = (i + 1) * lam[0]
    for start in range(0, stop, stride):
        if terms[start + stride - 1]:
            reached = 0
            for i in range(size):
                reached += read(head, terms, start, i)
                floor[i] = min(floor[i], reached)
    rows, slots = freudenthal(job, head, lam, floor, job[CELLS], (WHOLE // 2, WHOLE))
    if job[STATUS] != OK:
        return 0
    result = 0
    for start in range(0, stop, stride):
        copy_key(head, terms, start, rows)
        at, factor = find(head, rows, slots), terms[start + stride - 1]
        if at >= 0 and factor:
            result = add_product(job, result, factor, rows[at])
    return result


def character(job: Ints) -> dict[tuple[int, ...], int]:
    lam = coordinates(job, 0, 0)
    head = new_head(job, len(lam) + 1, lam[0] + 2)
    floor = lowest_floor(job, lam)
    rows, _ = freudenthal(job, head, lam, floor, job[ENTRIES], (0, WHOLE))
    return as_dict(listing(job, head, rows, 0))


def decomposition(job: Ints) -> dict[tuple[int, ...], int]:
    family, lam, mu = job[FAMILY], coordinates(job, 0, 0), coordinates(job, 1, 0)
    if suits_beads(job, lam, mu):
        return as_dict(by_tableaux(job, lam, mu))
    if height(family, lam) > height(family, mu):
        lam, mu = mu, lam
    _add_rho(family, mu)
    head = new_head(job, len(lam) + 1, lam[0] + mu[0])
    floor = lowest_floor(job, lam)
    rows, slots = freudenthal(job, head, lam, floor, job[CELLS], (0, WHOLE // 8))
    if job[STATUS] == OK and suits_grid(job, lam, head[SIZE]):
        rows = grid_sweep(job, head, rows, mu, lam, (WHOLE // 8, WHOLE))
    elif job[STATUS] == OK:
        rows = sweep(job, head, rows, slots, mu, blank(job, 0), (WHOLE // 8, WHOLE))
    return as_dict(listing(job, head, rows, 1))
