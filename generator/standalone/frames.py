"""Kostant's and Steinberg's sums.

A sum on a diagram has three dominant weights: lam + rho, mu + rho and the dual of nu + rho. One
of them moves along the highest root until it leaves the support of the sum. Each wall that it
crosses is a node and a Weyl coset for each weight, and the jump there needs the same kind of sum
on each part of the diagram less that node. A part that is outside its own support gives 0.

The walk tests the point SCALE * b - NUDGE, which is on no wall, and evaluates at b itself. With
labels up to MAX_LABEL, every number in it fits in 64 bits, and any that is evaluated in a float.
Its hot loops say `while`, since a `range` of a few turns takes longer to set up than to run.
"""

from typing import NamedTuple

import numpy as np

from kostant._runtime.compiling import step
from kostant._runtime.vectors import (
    IntegerVector,
    exact_quotient,
    integer_vectors,
    maximum,
    minimum,
    where,
)
from kostant._runtime.words import LINE, Pointer, after, row_of

from .questions import *
from .tables import *

numbered_lanes = integer_vectors(WIDTH)
NUDGE_LABELS = CARTAN @ NUDGE


# Sums on one type of diagram are walked together, as a pack with a lane for each. A pack of fewer
# sums is repeated across the lanes. No path meets a type twice, so each type has one frame, which
# holds its pack. The whole diagram's comes first.


class Frame(NamedTuple):
    diagram: Pointer  # its row of DIAGRAMS
    branch: Pointer  # the row of BRANCHES that it is at
    fields: Pointer  # small integers, named below
    vectors: Pointer  # the working vectors, from WALL to TOTAL below
    labels: Pointer  # a line for each node, and two spare ones
    offsets: Pointer  # a line for each coset
    images: Pointer  # what the branch's cosets make of the weights
    found: Pointer  # a queue of walls whose parts have yet to be tested
    kept: Pointer  # a queue of walls whose parts have passed
    column: int  # the vectors from one column of a queue to the next


# The fields: the frame above, the first slot of its moments, and how many sums it has; after how
# many lanes they repeat, and which lanes are in the support; its branch, and the rows that are left
# to search there; whether the branch has its images, and whether it has totals.
PARENT, SLOT, SUMS, PERIOD, LIVE, BRANCH, ROW, END_ROW, IMAGED, STARTED = range(10)
# How many walls are in each queue, and how many have been taken out; how many parts of those are
# left to walk. Then for each sum its class of b modulo the roots, and the products in its totals;
# and for each taken wall its row of RESIDUES.
FOUND, KEPT, TAKEN, PARTS, CLASS = range(10, 15)
PRODUCTS, RESIDUE, FIELDS = (CLASS + k * WIDTH for k in range(1, 4))
# The first vectors are the walls that have been taken, and each is a column of the queues: the
# wall, and how far the weight has moved there; for each part, which weight moves and how far.
WALL, DISTANCE, PART_MOVER, PART_TRAVEL, COLUMNS = 0, 1, 2, 4, 6
# Then t at those walls, and two factors of their jumps; how far the pack's first weight may move,
# its t before the offsets, and the coordinates of its tested weights' sum.
T, FACTOR, TRAVEL, START, TOTAL = 6, 7, 9, 10, 11
TRUE = 3  # a line has a vector for each of the three weights at the tested point, then at b
# An image is the offset at the tested point; 4 times that at b, plus 1 if it changes the jump's
# sign; and for each other node, the label at both points, and that of the root that it moves along.
OFFSET, TRUE_OFFSET, NODES = range(3)
TESTED_LABEL, TRUE_LABEL, ROOT_LABEL, NODE = range(4)
IMAGE = NODES + NODE * (RANK - 1) | 1  # an odd number spreads them over the cache
BATCH = 64  # a search pauses once it has so many vectors with a wall in them

WIDEST, COSET_COUNTS = DIAGRAMS[:, [DIAGRAM_WIDEST, DIAGRAM_END_COSET]].T.astype(np.int64)
COSET_COUNTS -= DIAGRAMS[:, DIAGRAM_FIRST_COSET]
_FRAME_VECTORS = TOTAL + RANK + (RANK + 2 + COSET_COUNTS) * LINE + 3 * WIDEST * IMAGE
_FRAME_VECTORS += (PART_MOVER + COLUMNS) * (BATCH + WIDEST + 2)
_FIRST_VECTOR = np.cumsum([0, *_FRAME_VECTORS], dtype=np.int64)
VECTORS = int(_FIRST_VECTOR[-1])
INTEGERS = BATCH + int(WIDEST.max()) + len(DIAGRAMS) * FIELDS


class Memory(NamedTuple):
    fields: Pointer
    hits: Pointer  # for whichever frame is searching
    vectors: Pointer
    lanes: IntegerVector  # the vector 0, 1, 2, ...


@step
def frame_at(memory: Memory, at: int) -> Frame:
    diagram, fields = row_of(DIAGRAMS, at), after(memory.fields, at * FIELDS)
    vectors, widest = after(memory.vectors, _FIRST_VECTOR[at]), np.int64(diagram[DIAGRAM_WIDEST])
    labels, column = after(vectors, TOTAL + RANK), BATCH + widest + 2
    kept = after(memory.vectors, _FIRST_VECTOR[at + 1] - COLUMNS * column)
    found = after(kept, -PART_MOVER * column)
    offsets, images = after(labels, (RANK + 2) * LINE), after(found, -3 * widest * IMAGE)
    branch = row_of(BRANCHES, fields[BRANCH])
    return Frame(diagram, branch, fields, vectors, labels, offsets, images, found, kept, column)


@step
def period_of(count: int) -> int:
    """The least power of 2 that holds so many lanes."""
    return count if count <= 2 else 4 if count <= 4 else 8


@step
def repeated_over_lanes(lanes: IntegerVector, count: int) -> IntegerVector:
    """Which of so many sums or walls each lane takes. Lanes that are left over take the last."""
    return minimum(lanes & period_of(count) - 1, lanes * 0 + (count - 1))


@step
def small_multiple(vector: IntegerVector, factor: int) -> IntegerVector:
    """Multiply by a factor from 0 to the largest mark. Few processors multiply 64-bit lanes."""
    if LARGEST_MARK > 2:
        return vector * (factor & 7)
    elif LARGEST_MARK == 2:
        return (vector & -(factor + 1 >> 1)) << (factor >> 1)
    else:
        return vector & -factor


@step
def _find_offsets(frame: Frame, operation: int, side: int) -> None:
    """Find each coset's offset for each weight: at the tested point (side 0), or at b (TRUE)."""
    k, end = np.int64(frame.diagram[DIAGRAM_FIRST_COSET]), frame.diagram[DIAGRAM_END_COSET]
    offsets, labels = after(frame.offsets, side), after(frame.labels, side)
    while k < end:
        link, k = row_of(LINKS, k), k + 1
        to, before = after(offsets, link[LINK_COSET]), after(offsets, link[LINK_BEFORE])
        label, factor = after(labels, link[LINK_LABEL]), np.int64(link[LINK_FACTOR])
        to[0] = before[0] + small_multiple(label[0], factor)
        if operation > PARTITION:
            to[1] = before[1] + small_multiple(label[1], factor)
        if operation == TENSOR:
            to[2] = before[2] + small_multiple(label[2], factor)


@step
def _find_totals(frame: Frame) -> None:
    """Write the root coordinates of the tested weights' sum, which is in the root lattice."""
    rank, labels, i = np.int64(frame.diagram[DIAGRAM_RANK]), frame.labels, 0
    while i < rank:
        total = scaled_coordinate(frame, labels, i)
        frame.vectors[TOTAL + i] = exact_quotient(total, frame.diagram[DIAGRAM_DETERMINANT])
        i += 1


@step
def scaled_coordinate(frame: Frame, labels: Pointer, node: int) -> IntegerVector:
    """A coordinate of the sum of the three weights, times the determinant."""
    form = after(frame.diagram, DIAGRAM_FORMS + node * RANK)
    total, j = labels[0] * 0, 0
    while j < frame.diagram[DIAGRAM_RANK]:
        line = after(labels, j * LINE)
        total, j = total + (line[0] + line[1] + line[2]) * form[j], j + 1
    return total


@step
def over_slope(level: IntegerVector, slope: int) -> IntegerVector:
    """Divide a level by its slope, of which it is a multiple."""
    if LARGEST_MARK > 2:
        return exact_quotient(level, slope)
    elif LARGEST_MARK == 2:
        return level >> slope - 1
    else:
        return level


@step
def moved_label(
    label: IntegerVector, root: IntegerVector, distance: IntegerVector
) -> IntegerVector:
    """A weight's label after it moves along a root, whose own label there is from 0 to 3."""
    if LACING > 1:
        return label + distance * (root & 3)
    else:
        return label + (distance & root * -1)


@step
def shortest_exit(frame: Frame, operation: int, mover: Pointer, travel: Pointer) -> int:
    """Write which weight exits the support soonest, and how far. Return the lanes inside it."""
    _find_totals(frame)
    _find_offsets(frame, operation, 0)
    diagram, offsets, totals = frame.diagram, frame.offsets, after(frame.vectors, TOTAL)
    k, end = np.int64(diagram[DIAGRAM_FIRST_BOUND]), np.int64(diagram[DIAGRAM_END_BOUND])
    if operation != TENSOR:
        end = k + diagram[DIAGRAM_RANK]
    bound = row_of(BOUNDS, k)
    total = totals[bound[BOUND_NODE]]
    least = exit0 = exit1 = exit2 = maximum(total, total - offsets[bound[BOUND_COSET]])
    while k < end:
        bound, k = row_of(BOUNDS, k), k + 1
        total, fall = totals[bound[BOUND_NODE]], bound[BOUND_FALL]
        x, y = after(offsets, bound[BOUND_COSET]), after(offsets, bound[BOUND_OPPOSITE])
        room0 = room1 = room2 = total - x[0] if operation == PARTITION else total - x[0] - y[1]
        if operation == TENSOR:
            room0 = total - x[0] - maximum(y[1], y[2])
            room1 = total - x[1] - maximum(y[0], y[2])
            room2 = total - x[2] - maximum(y[0], y[1])
        if fall:
            exit0 = minimum(exit0, over_slope(room0, fall))
            exit1 = minimum(exit1, over_slope(room1, fall))
            exit2 = minimum(exit2, over_slope(room2, fall))
        else:
            least = minimum(minimum(least, room0), minimum(room1, room2))
    nearest, first = minimum(exit0, minimum(exit1, exit2)), exit0 * 0
    mover[0] = where(nearest < exit0, where(nearest < exit1, first + 2, first + 1), first)
    travel[0] = nearest
    return minimum(least, nearest) >= 0


@step
def open_pack(
    frame: Frame, operation: int, lanes: IntegerVector, mover: IntegerVector, travel: IntegerVector
) -> None:
    """Start on a pack whose labels are written. The sum is symmetric, so the mover goes first."""
    second, third, k = (mover & 1) >= 1, mover >= 2, 0
    while k < 2 * frame.diagram[DIAGRAM_RANK] and operation == TENSOR:
        line, k = after(frame.labels, (k >> 1) * LINE + (k & 1) * TRUE), k + 1
        z, x, y = line[0], line[1], line[2]
        line[0] = where(third, y, where(second, x, z))
        line[1], line[2] = where(second, z, x), where(third, z, y)
    _find_totals(frame)
    _find_offsets(frame, operation, 0)
    _find_offsets(frame, operation, TRUE)
    fields, frame.vectors[TRAVEL] = frame.fields, travel
    fields[PERIOD], fields[FOUND], fields[KEPT] = period_of(fields[SUMS]), 0, 0
    fields[LIVE] &= (lanes & fields[PERIOD] - 1) < fields[SUMS]
    fields[BRANCH] = np.int64(frame.diagram[DIAGRAM_FIRST_BRANCH])
    fields[ROW] = fields[END_ROW] = fields[IMAGED] = fields[STARTED] = 0
    fields[TAKEN] = fields[PARTS] = 0
