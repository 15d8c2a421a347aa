"""One pass over every weight of a character, for powers, products of direct sums and branching.

It walks the orbit of each dominant weight, with nothing stored but a path. A *point* has the
walked labels, their image, and a last coordinate, which is the image's height if it is restricted.
Each *term* adds a multiple of the image to a start. That sum is made dominant with its sign, which
is Klimyk's rule; or, to restrict a character, it is kept only if it is dominant already.

Few images are dominant, so a restriction passes over *blocks*. The first nodes form a tail of the
diagram, of type A, and a block is an orbit of some first nodes of the tail. If no image in it can
be dominant, only the rising chains of reflections are taken, since only they lead out of it.

All its data come with the job. Coordinates past the nodes of the image are charges, which nothing
reflects. `kostant/_recursions/sweeping.py` lays the job out.
"""

from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.listing import listed_count
from ..._runtime.jobs.machine import *
from .tables import BONDS

# The job's fields. RANK is the length of an image.
WALKED = LABELS  # the number of nodes whose reflections walk the orbits
WIDTH = LABELS + 1  # the length of a point, whose image ends one before its end
NODES = LABELS + 2  # the number of nodes of the image
STRAIGHTENS = LABELS + 3  # 1 for Klimyk's rule, 0 for a restriction
LARGEST = LABELS + 4  # a bound on the coordinates in the table
DEPTH = LABELS + 5  # a bound on the length of a path
EXPECTED = LABELS + 6  # about how many points there are
TAIL = LABELS + 7  # the number of nodes in the tail; 0 if no block is to be passed over
# Where each section starts.
STEPS = LABELS + 8  # for each walked node, what a reflection subtracts for each unit of its label
# For blocks of 1, 2, ... nodes, each coordinate of the image and the last one, and each node: the
# most that the coordinate gains in the block for each unit of the node's label.
GAINS = LABELS + 9
NEIGHBOURS = LABELS + 10  # for each node of the image, BONDS as in `tables`, and where to go on
SHIFT = LABELS + 11  # a vector that is added to every start, and taken off the results
ORBITS = LABELS + 12  # each a point and a count
TERMS = LABELS + 13  # each a multiple, a factor, a number of starts, and those with their counts
END = LABELS + 14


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
def _child(job: Ints, path: Ints, here: int, node: int, first: int) -> int:
    """From a node on, the next at which a point's reflection has its first negative label (Snow).

    That reflection is written after the point. Those of negative height are left out, since the
    height only falls along a path.
    """
    walked, width, steps = job[WALKED], job[WIDTH], job[STEPS]
    last, negative = path[here + width - 1], path[here + first]
    while node < walked:
        label, step = path[here + node], steps + node * width
        fits = (label > 0) & (last >= label * job[step + width - 1])
        if fits & ((node < first) | (negative >= label * job[step + first])):
            j = 0
            while j < width:
                path[here + width + j] = path[here + j] - label * job[step + j]
                j += 1
            if _is_dominant(path, here + width + first + 1, node - first - 1):
                return node
        node += 1
    return node


@leaf
def _is_dominant(path: Ints, start: int, nodes: int) -> bool:
    least = 0
    for j in range(nodes):
        least = min(least, path[start + j])
    return least == 0


@leaf
def _hopeless(job: Ints, path: Ints, here: int, size: int) -> int:
    """The nodes of the largest block at a point, up to a size, that has no dominant image; or 0."""
    nodes, last = job[NODES], here + job[WIDTH] - 1
    while size:
        gains = job[GAINS] + (nodes + 1) * size * (size - 1) // 2
        for j in range(nodes + 1):
            most = path[last - job[RANK] + j if j < nodes else last]
            i = 0
            while i < size and most < 0:
                most += path[here + i] * job[gains + j * size + i]
                i += 1
            if most < 0:
                return size
        size -= 1
    return 0


@kernel
def shifted_listing(job: Ints, head: Ints, rows: Ints, shift: int) -> Ints:
    """For `as_dict`: the weights whose count is not 0, less the vector at a place in the job."""
    rank, stride, count = job[RANK], head[STRIDE], listed_count(job, head, rows)
    result, at = new_result(2 + count * (rank + 1)), 2
    result[0], result[1] = rank, count
    for row in range(head[SIZE] if count else 0):
        if rows[(row + 1) * stride - 1]:
            for j in range(rank):
                result[at + j] = read(head, rows, row * stride, j) - job[shift + j]
            result[at + rank] = rows[(row + 1) * stride - 1]
            at += rank + 1
    return result


def sweep(job: Ints) -> dict[tuple[int, ...], int]:
    walked, width, rank = job[WALKED], job[WIDTH], job[RANK]
    head = new_head(job, rank, job[LARGEST])
    rows, slots = new_table(job, head)
    path, y = blank(job, (job[DEPTH] + 2) * width), zeros(job, rank + 1)
    # At each level of the path: its first negative node, the next node to try, and the nodes of
    # the hopeless block that it is in.
    firsts, cursors = blank(job, job[DEPTH] + 2), blank(job, job[DEPTH] + 2)
    blocks, orbit, seen = blank(job, job[DEPTH] + 2), job[ORBITS], 0
    while orbit < job[TERMS] and job[STATUS] == OK:
        for j in range(width):
            path[j] = job[orbit + j]
        done = WHOLE * (orbit - job[ORBITS]) // (job[TERMS] - job[ORBITS])
        level, firsts[0], cursors[0] = 0, walked, 0
        while level >= 0 and job[STATUS] == OK:
            here, node = level * width, cursors[level]
            if node == 0:
                job[WORK] += 1
                image = here + width - 1 - rank
                blocks[level] = _hopeless(job, path, here, min(firsts[level], job[TAIL]))
                if job[STRAIGHTENS]:
                    seen += 1
                    done = WHOLE * seen // max(job[EXPECTED], seen)
                if job[STRAIGHTENS] or _is_dominant(path, image, job[NODES]):
                    work = (path, y, image, job[orbit + width], done)
                    rows, slots = _apply(job, head, rows, slots, work)
                elif job[WORK] > job[PAUSE]:
                    checkpoint(job, done)
            node = _child(job, path, here, node, firsts[level])
            cursors[level] = node + 1
            if node < walked:
                block = blocks[level]
                level += 1
                firsts[level], blocks[level] = node, block
                cursors[level] = node + 1 if node < block else 0
            else:
                level -= 1
        orbit += width + 1
    return as_dict(shifted_listing(job, head, rows, job[SHIFT]))
