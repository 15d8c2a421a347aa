"""The parts of the diagram that a wall leaves."""

from typing import Any

import numpy as np

from kostant._runtime.compiling import step
from kostant._runtime.vectors import IntegerVector, append_lanes, gather, lane_count, minimum, where
from kostant._runtime.words import LINE, Pointer, after, bit_count, smaller

from .frames import *
from .questions import *
from .tables import *

PLACE = 16  # the bits of each of the four fields in the number of a wall

_Form = tuple[IntegerVector, IntegerVector]  # a linear form, at the tested point and at b
_Labels = tuple[_Form, _Form, _Form]  # of the three weights at a node


@step
def _add_multiple(x: _Form, y: _Form, factor: int) -> _Form:
    return x[0] + y[0] * factor, x[1] + y[1] * factor


@step
def _least_form(x: _Form, y: _Form) -> _Form:
    return minimum(x[0], y[0]), where(x[0] < y[0], x[1], y[1])


@step
def sum_on_a2(first: _Labels, second: _Labels, operation: int) -> _Form:
    """Three times the sum on a part of type A2, which is the length of an interval of hives.

    It is the least of some linear forms. The tested point is on no wall, so only one is least.
    """
    (z1, x1, y1), (z2, x2, y2) = first, second
    one = _add_multiple(_add_multiple(x1, y1, 1), z1, 1)
    two = _add_multiple(_add_multiple(x2, y2, 1), z2, 1)
    a, b = _add_multiple(two, one, 2), _add_multiple(one, two, 2)  # the sum's coordinates, times 3
    high = _least_form(a, b)
    length = _add_multiple(high, _add_multiple(z1, z2, 1), -3)
    if operation == TENSOR:
        by_x = _add_multiple(high, _add_multiple(x1, x2, 1), -3)
        by_y = _add_multiple(high, _add_multiple(y1, y2, 1), -3)
        by_one = _add_multiple(_add_multiple(high, a, -1), _least_form(z1, _least_form(x1, y1)), 3)
        by_two = _add_multiple(_add_multiple(high, b, -1), _least_form(z2, _least_form(x2, y2)), 3)
        length = _least_form(length, _least_form(by_x, by_y))
        length = _least_form(length, _least_form(by_one, by_two))
    elif operation == MULTIPLICITY:
        short = _least_form(x1, x2)
        length = _least_form(length, _add_multiple(short, short, 2))
    return length


@step
def _labels_in(line: Pointer) -> _Labels:
    return (line[0], line[TRUE]), (line[1], line[TRUE + 1]), (line[2], line[TRUE + 2])


@step
def _take_walls(frame: Frame, queue: Pointer, columns: int, places: IntegerVector) -> None:
    """Take some walls from a queue into the frame's first vectors."""
    k = 0
    while k < columns:
        frame.vectors[k], k = gather(after(queue, k * frame.column), places), k + 1


@step
def _image_places(walls: IntegerVector, weight: int) -> IntegerVector:
    """Where a weight's images on some walls start, counted in numbers."""
    image = walls >> PLACE * (weight + 1) & (1 << PLACE) - 1
    return image * (IMAGE * lane_count(walls)) + (walls & WIDTH - 1)


@step
def _fetch_labels(frame: Frame, operation: int, nodes: Any, labels: Pointer, true: bool) -> None:
    """Write the taken walls' labels at a range (first, count) of the nodes that are left."""
    (first, count), weight = nodes, 0
    while weight < 3:
        places, k = _image_places(frame.vectors[WALL], weight), 0
        while k < count:
            node = after(frame.images, NODES + (first + k) * NODE)
            to, k = after(labels, k * LINE + weight), k + 1
            if weight >= operation:
                to[0] = to[TRUE] = places * 0
                continue
            label = gather(node, places)
            if weight == 0:
                root = gather(after(node, ROOT_LABEL), places)
                label = moved_label(label, root, frame.vectors[DISTANCE])
            to[0] = label
            if true:
                to[TRUE] = gather(after(node, TRUE_LABEL), places)
        weight += 1


@step
def part_frame(frame: Frame, operation: int, memory: Memory, part: int, true: bool) -> Frame:
    """Write the labels of a walked part of the taken walls into its own frame."""
    below = frame_at(memory, frame.branch[BRANCH_DIAGRAMS + part])
    first, rank = frame.branch[BRANCH_STARTS + part], below.diagram[DIAGRAM_RANK]
    _fetch_labels(frame, operation, (np.int64(first), np.int64(rank)), below.labels, true)
    return below


@step
def test_found_walls(frame: Frame, operation: int, memory: Memory) -> None:
    """Take the last walls found, and keep those whose parts are all in their support."""
    fields, vectors, walked = frame.fields, frame.vectors, frame.branch[BRANCH_WALKED]
    count, part, k = smaller(fields[FOUND], lane_count(memory.lanes)), 0, 0
    fields[FOUND], met = fields[FOUND] - count, (1 << count) - 1
    places = repeated_over_lanes(memory.lanes, count) + fields[FOUND]
    _take_walls(frame, frame.found, PART_MOVER, places)
    while part < walked:
        mover, travel = after(vectors, PART_MOVER + part), after(vectors, PART_TRAVEL + part)
        below = part_frame(frame, operation, memory, part, False)
        met &= shortest_exit(below, operation, mover, travel)
        part += 1
    while k < COLUMNS:
        append_lanes(after(frame.kept, k * frame.column), fields[KEPT], vectors[k], met)
        k += 1
    fields[KEPT] += bit_count(met)


@step
def take_kept_walls(frame: Frame, operation: int, lanes: IntegerVector, count: int) -> None:
    """Take the last kept walls, and find their signs, their t and their parts of type A2."""
    fields, vectors, branch = frame.fields, frame.vectors, frame.branch
    fields[KEPT], fields[TAKEN] = fields[KEPT] - count, count
    fields[PARTS] = branch[BRANCH_WALKED]
    columns = COLUMNS if branch[BRANCH_WALKED] else PART_MOVER
    _take_walls(frame, frame.kept, columns, repeated_over_lanes(lanes, count) + fields[KEPT])
    offset, weight, part = lanes * 0, 0, 0
    while weight < operation:
        places = _image_places(vectors[WALL], weight)
        offset = offset + gather(after(frame.images, TRUE_OFFSET), places)
        weight += 1
    sign, spare = (offset & 1) * 2 - 1, after(frame.labels, RANK * LINE)
    start = gather(after(vectors, START), vectors[WALL] & WIDTH - 1)
    vectors[T] = start - (offset >> 2) * frame.diagram[DIAGRAM_DETERMINANT]
    vectors[FACTOR] = sign  # the answer is 0 less the jumps
    while part < branch[BRANCH_CLOSED]:
        _fetch_labels(frame, operation, (branch[BRANCH_LONE] + 2 * part, 2), spare, True)
        value = sum_on_a2(_labels_in(spare), _labels_in(after(spare, LINE)), operation)[1]
        vectors[FACTOR + part], part = value if part else value * sign, part + 1
