"""The entry points of the kernels: each takes a job, and answers if the job's status stays OK."""

from ..._runtime.jobs.hash_table import STRIDE
from ..._runtime.jobs.machine import *
from .dominant import weight_head
from .freudenthal import freudenthal
from .klimyk import sweep
from .lanes import new_layout
from .racah import alternating_sum
from .tables import HIGHEST_COROOT
from .weights import argument, dual, find_depth, height, listing, make_dominant, norm_gap, paired


@leaf
def _label_bound(data: Ints, lam: Ints) -> int:
    """A bound on the absolute value of every label of every weight of V(lam)."""
    return paired(data, data[HIGHEST_COROOT], lam)


@leaf
def _whole_depth(job: Ints, lam: Ints) -> Ints:
    """A depth that lets in every dominant weight of V(lam)."""
    depth = blank(job, job[RANK])
    find_depth(root_data(job), lam, zeros(job, len(lam)), depth)
    return depth


@leaf
def _add_rho(x: Ints) -> None:
    for i in range(len(x) - 1):
        x[i] += 1


def multiplicity(job: Ints) -> int:
    data, lam, mu, depth = root_data(job), argument(job, 0), argument(job, 1), blank(job, job[RANK])
    make_dominant(data, mu)
    if not find_depth(data, lam, mu, depth):
        return 0
    head = weight_head(job, _label_bound(data, lam))
    rows, _ = freudenthal(job, head, lam, depth, job[CELLS], (0, WHOLE))
    return rows[head[STRIDE] - 1] if job[STATUS] == OK else 0


def coefficient(job: Ints) -> int:
    data, rank = root_data(job), job[RANK]
    lam, mu, nu = argument(job, 0), argument(job, 1), argument(job, 2)
    # The coefficient is symmetric in lam, mu and the dual of nu. This order makes the depth least.
    if height(data, lam) > height(data, mu):
        lam, mu = mu, lam
    if height(data, mu) > height(data, nu):
        mu, nu = dual(job, nu), dual(job, mu)
        if height(data, lam) > height(data, mu):
            lam, mu = mu, lam
    lowest, room, depth = zeros(job, rank + 1), blank(job, rank), blank(job, rank)
    for i in range(rank):
        lowest[i] = nu[i] - mu[i]
    find_depth(data, lam, lowest, room)
    slack = norm_gap(data, lam, lowest, room, 0)
    # The first term has the lowest weight of all, so it decides how deep the table goes.
    make_dominant(data, lowest)
    if not find_depth(data, lam, lowest, depth):
        return 0
    _add_rho(mu)
    _add_rho(nu)
    largest = _label_bound(data, mu) + _label_bound(data, nu)
    head = weight_head(job, largest + _label_bound(data, lam))
    table = freudenthal(job, head, lam, depth, job[CELLS], (0, WHOLE // 2))
    if job[STATUS] != OK:
        return 0
    return alternating_sum(job, head, table, new_layout(job, largest), (mu, nu), room, slack)


def character(job: Ints) -> dict[tuple[int, ...], int]:
    lam = argument(job, 0)
    head = weight_head(job, _label_bound(root_data(job), lam))
    rows, _ = freudenthal(job, head, lam, _whole_depth(job, lam), job[ENTRIES], (0, WHOLE))
    return as_dict(listing(job, head, rows))


def decomposition(job: Ints) -> dict[tuple[int, ...], int]:
    data, lam, mu = root_data(job), argument(job, 0), argument(job, 1)
    if height(data, lam) > height(data, mu):
        lam, mu = mu, lam
    _add_rho(mu)
    largest = _label_bound(data, lam) + _label_bound(data, mu)
    head = weight_head(job, largest)
    rows, slots = freudenthal(job, head, lam, _whole_depth(job, lam), job[CELLS], (0, WHOLE // 50))
    release(job, slots)
    if job[STATUS] == OK:
        rows = sweep(job, head, rows, new_layout(job, largest), mu, (WHOLE // 50, WHOLE))
    return as_dict(listing(job, head, rows))
