"""The kernel under powers, products of sums and branching: every weight of a character, applied.

It walks the orbit of each dominant weight, with nothing stored but a path. A *point* has the
walked labels, their image, and a last coordinate that is no lower at a parent than at its child.
Each *term* adds a multiple of the image to a start. That sum is made dominant with its sign, which
is Klimyk's rule; or, to restrict a character, it is kept only if it is dominant already.

All its data come with the job. Coordinates past the nodes of the image are charges, which nothing
reflects. `kostant/_recursions/sweeping.py` lays the job out.
"""

from ..runtime.hash_table import (
    SIZE,
    STRIDE,
    has_room,
    insert,
    make_room,
    new_head,
    new_table,
    pack,
    read,
)
from ..runtime.listing import listed_count
from ..runtime.machine import (
    LABELS,
    OK,
    PAUSE,
    RANK,
    STATUS,
    WHOLE,
    WORK,
    Ints,
    as_dict,
    blank,
    checkpoint,
    kernel,
    leaf,
    new_result,
    zeros,
)
from .tables import BONDS

# The job's fields. RANK is the length of an image.
WALKED = LABELS  # nodes
WIDTH = LABELS + 1  # of a point, whose image ends one before its end
NODES = LABELS + 2  # of the image
STRAIGHTENS = LABELS + 3
LARGEST = LABELS + 4  # of a coordinate in the table
DEPTH = LABELS + 5  # no path is longer
EXPECTED = LABELS + 6  # about how many points there are
# Where each section starts.
STEPS = LABELS + 7  # for each walked node, what a reflection subtracts for each unit of its label
NEIGHBOURS = (
    LABELS + 8
)  # for each node of the image, BONDS of them as in `tables`, and where to go on
SHIFT = LABELS + 9  # which every start holds, and the results do not
ORBITS = LABELS + 10  # each a point, the least last coordinate that is of use, and a count
TERMS = LABELS + 11  # each a multiple, a factor, a number of starts, and those with their counts
END = LABELS + 12


@leaf
def _sign(job: Ints, y: Ints) -> int:
    """Make a vector dominant. Return the sign of that, or 0 if it is on a wall."""
    node, sign = 0, 1
    while node < job[NODES]:
        label = y[node]
        if label > 0:
            node += 1
        elif label == 0:
            return 0
        else:
            near = job[NEIGHBOURS] + (BONDS + 1) * node
            y[node], y[job[RANK]], sign = -label, 0, -sign
            for k in range(BONDS):
                y[job[near + k]] += label
            node = job[near + BONDS]
    return sign


@kernel
def _apply(job: Ints, head: Ints, rows: Ints, slots: Ints, work: Ints) -> tuple[Ints, Ints]:
    """Add every term for the point at a place in the path."""
    path, y, image, count, done = work
    rank, nodes, at = job[RANK], job[NODES], job[TERMS]
    while at < job[END]:
        multiple, factor, stop = job[at], count * job[at + 1], at + 3 + job[at + 2] * (rank + 1)
        at += 3
        while at < stop:
            if not has_room(job, head, rows, 1):
                rows, slots = make_room(job, head, rows, slots, done)
                if job[STATUS] != OK:
                    return rows, slots
                continue
            least, free = 1, True
            for j in range(nodes):
                y[j] = job[at + j] + multiple * path[image + j]
                least, free = min(least, y[j]), free & (y[j] != 0)
            sign = 1 if least > 0 else _sign(job, y) if free else 0
            if sign:
                for j in range(nodes, rank):
                    y[j] = job[at + j] + multiple * path[image + j]
                pack(head, rows, y)
                insert(job, head, rows, slots, sign * factor * job[at + rank])
            at += rank + 1
    return rows, slots


@leaf
def _child(job: Ints, path: Ints, here: int, node: int, first: int) -> bool:
    """Write a point's reflection after it, if the node is then its first negative one (Snow)."""
    width, label = job[WIDTH], path[here + node]
    step = job[STEPS] + node * width
    if label <= 0 or (node > first and path[here + first] < label * job[step + first]):
        return False
    for j in range(width):
        path[here + width + j] = path[here + j] - label * job[step + j]
    return _is_dominant(path, here + width + first + 1, node - first - 1)


@leaf
def _is_dominant(path: Ints, start: int, nodes: int) -> bool:
    least = 0
    for j in range(nodes):
        least = min(least, path[start + j])
    return least == 0


@kernel
def _listing(job: Ints, head: Ints, rows: Ints) -> Ints:
    rank, stride, count = job[RANK], head[STRIDE], listed_count(job, head, rows)
    result, at = new_result(2 + count * (rank + 1)), 2
    result[0], result[1] = rank, count
    for row in range(head[SIZE] if count else 0):
        if rows[(row + 1) * stride - 1]:
            for j in range(rank):
                result[at + j] = read(head, rows, row * stride, j) - job[job[SHIFT] + j]
            result[at + rank] = rows[(row + 1) * stride - 1]
            at += rank + 1
    return result


def sweep(job: Ints) -> dict[tuple[int, ...], int]:
    walked, width, rank = job[WALKED], job[WIDTH], job[RANK]
    head = new_head(job, rank, job[LARGEST])
    rows, slots = new_table(job, head)
    path, y = blank(job, (job[DEPTH] + 2) * width), zeros(job, rank + 1)
    # At each level of the path: its first negative node, and the next node to try.
    firsts, cursors = blank(job, job[DEPTH] + 2), blank(job, job[DEPTH] + 2)
    orbit, seen = job[ORBITS], 0
    while orbit < job[TERMS] and job[STATUS] == OK:
        for j in range(width):
            path[j] = job[orbit + j]
        level, firsts[0], cursors[0] = 0, walked, 0
        while level >= 0 and job[STATUS] == OK:
            here, node = level * width, cursors[level]
            if node == 0:
                seen += 1
                job[WORK] += 1
                image = here + width - 1 - rank
                if job[STRAIGHTENS] or _is_dominant(path, image, job[NODES]):
                    done = WHOLE * seen // max(job[EXPECTED], seen)
                    work = (path, y, image, job[orbit + width + 1], done)
                    rows, slots = _apply(job, head, rows, slots, work)
                elif job[WORK] > job[PAUSE]:
                    checkpoint(job, WHOLE * seen // max(job[EXPECTED], seen))
            while node < walked and not (
                _child(job, path, here, node, firsts[level])
                and path[here + 2 * width - 1] >= job[orbit + width]
            ):
                node += 1
            cursors[level] = node + 1
            if node < walked:
                level += 1
                firsts[level], cursors[level] = node, 0
            else:
                level -= 1
        orbit += width + 2
    return as_dict(_listing(job, head, rows))
