"""Single weights in Dynkin labels, each with the spare entry that `tables` describes."""

from ..._runtime.jobs.hash_table import SIZE, STRIDE, unpack
from ..._runtime.jobs.listing import in_order, listed_count
from ..._runtime.jobs.machine import LABELS, RANK, Ints, blank, kernel, leaf, root_data, zeros
from .tables import BONDS, DETERMINANT, HEIGHTS, LENGTHS, NEIGHBOURS, OPPOSITE, TO_ROOTS


@kernel
def argument(job: Ints, place: int) -> Ints:
    """One of the job's weights."""
    rank = job[RANK]
    x = zeros(job, rank + 1)
    for i in range(rank):
        x[i] = job[LABELS + place * rank + i]
    return x


@leaf
def paired(data: Ints, start: int, x: Ints) -> int:
    """The product of a weight's labels with the entries of `data` from a place on."""
    total = 0
    for i in range(len(x) - 1):
        total += data[start + i] * x[i]
    return total


@leaf
def height(data: Ints, x: Ints) -> int:
    """The height of a weight, times the determinant."""
    return paired(data, data[HEIGHTS], x)


@leaf
def add_simple_root(data: Ints, x: Ints, start: int, node: int, times: int) -> None:
    """Add a multiple of a simple root to the weight at a place in `x`."""
    x[start + node] += 2 * times
    first = data[NEIGHBOURS] + BONDS * node
    for k in range(BONDS):
        x[start + data[first + k]] -= times


@leaf
def first_negative(x: Ints, start: int, rank: int) -> int:
    """The first node with a negative label, or the rank if the weight is dominant."""
    node = 0
    while node < rank and x[start + node] >= 0:
        node += 1
    return node


@kernel
def make_dominant(data: Ints, x: Ints) -> None:
    rank = len(x) - 1
    node = first_negative(x, 0, rank)
    while node < rank:
        add_simple_root(data, x, 0, node, -x[node])
        node = first_negative(x, 0, rank)


@kernel
def dual(job: Ints, x: Ints) -> Ints:
    data, y = root_data(job), zeros(job, len(x))
    for i in range(job[RANK]):
        y[i] = x[data[data[OPPOSITE] + i]]
    return y


@kernel
def find_depth(data: Ints, lam: Ints, x: Ints, depth: Ints) -> bool:
    """Write lam - x in simple roots, rounded down. Return whether it is a sum of them."""
    rank, below = len(x) - 1, True
    for i in range(rank):
        row = data[TO_ROOTS] + i * rank
        scaled = paired(data, row, lam) - paired(data, row, x)
        depth[i] = scaled // data[DETERMINANT]
        below &= scaled >= 0 and scaled == depth[i] * data[DETERMINANT]
    return below


@leaf
def norm_gap(data: Ints, lam: Ints, x: Ints, depth: Ints, shift: int) -> int:
    """|lam + shift rho|^2 - |x + shift rho|^2, for a weight x at this depth."""
    total = 0
    for i in range(len(depth)):
        total += depth[i] * data[data[LENGTHS] + i] * (lam[i] + x[i] + 2 * shift)
    return total


@kernel
def listing(job: Ints, head: Ints, rows: Ints) -> Ints:
    """For `as_dict`: the weights of a table whose count is not 0."""
    data, rank, stride = root_data(job), job[RANK], head[STRIDE]
    count = listed_count(job, head, rows)
    found, x, start = blank(job, count * (rank + 2)), blank(job, rank + 1), 0
    for row in range(head[SIZE] if count else 0):
        if rows[(row + 1) * stride - 1]:
            unpack(head, rows, row * stride, x)
            x[rank] = rows[(row + 1) * stride - 1]
            found[start] = height(data, x) // data[DETERMINANT]
            for i in range(rank + 1):
                found[start + 1 + i] = x[i]
            start += rank + 2
    return in_order(job, found)
