"""Finding the walls.

A row of a search is a crossing of the first weight with a coset of the third. It is tested with
all the cosets of the second, which fill the lanes that a small pack leaves. A wall is one number:
its lane, and then each weight's image. A hit stands for a vector of walls, and has in the lane's
place a bit for each one that is met, and the crossing's steepness.
"""

import numpy as np

from kostant._runtime.compiling import step
from kostant._runtime.vectors import append_lanes, lane_count, lanes_up_to, maximum, overwrite_lanes
from kostant._runtime.words import LINE, Pointer, add_atomically, after, bit_count, row_of, smaller

from .frames import *
from .parts import *
from .questions import *
from .tables import *

_EVERY_LANE = (1 << WIDTH) - 1
WHOLE = 1 << 32  # tickets are below this
_GOLDEN = 0x9E3779B9  # multiples of the golden ratio spread tickets evenly
_CLAIMS_A_CROSSING = 16  # about; many cosets mean small parts, so more rows are claimed at once

# A plan tells a call of the walk which rows of the first search are its own: those whose tickets
# are in a range, and that no other call with this plan has claimed. A call stops claiming once it
# has done its quota of work. The plan also has whether any are left, whether the answer is no
# longer wanted, and a count for each branch.
LOW, HIGH, QUOTA, ALL_CLAIMED, ABANDONED, CLAIMED = range(6)
NO_QUOTA = 1 << 62


@step
def _coset_count(frame: Frame, operation: int, weight: int) -> int:
    """How many cosets a weight has. A weight that the operation lacks is 0, and has just one."""
    count = np.int64(frame.branch[BRANCH_END_COSET]) - frame.branch[BRANCH_FIRST_COSET]
    return count if weight < operation else 1


@step
def claim_rows(frame: Frame, operation: int, plan: Pointer, shared: bool) -> bool:
    """Take more rows of the branch, if any are left. Threads count them in their plan."""
    fields, branch, cosets = frame.fields, frame.branch, _coset_count(frame, operation, 2)
    rows = (np.int64(branch[BRANCH_END_CROSSING]) - branch[BRANCH_FIRST_CROSSING]) * cosets
    first, end = fields[END_ROW], rows
    if shared and first < rows:
        count = 1 + cosets // _CLAIMS_A_CROSSING
        first = add_atomically(after(plan, CLAIMED + fields[BRANCH]), count)
        end = smaller(first + count, rows)
    fields[ROW], fields[END_ROW] = smaller(first, end), end
    return first < end


@step
def _find_images(frame: Frame, operation: int) -> None:
    """Write each weight's images under the branch's cosets, one weight after another."""
    branch, diagram, period = frame.branch, frame.diagram, frame.fields[PERIOD]
    first, node = np.int64(branch[BRANCH_FIRST_CROSSING]), np.int64(branch[BRANCH_NODE])
    total, widest = frame.vectors[TOTAL + node], np.int64(diagram[DIAGRAM_WIDEST])
    frame.vectors[START], k = scaled_coordinate(frame, after(frame.labels, TRUE), node), 0
    while first + k < branch[BRANCH_END_CROSSING]:
        crossing, image = row_of(CROSSINGS, first + k), after(frame.images, k * IMAGE)
        odd = _write_image(frame, 0, crossing[CROSSING_COSET], image, 0) + branch[BRANCH_ODD]
        # A multiplicity is even in the weight that moves.
        odd = crossing[CROSSING_FALLS] + odd * (operation != MULTIPLICITY) & 1
        image[OFFSET], image[TRUE_OFFSET] = image[OFFSET] - total, (image[TRUE_OFFSET] & -4) + odd
        j, k = 0, k + 1
        while j < diagram[DIAGRAM_RANK] - 1:
            image[NODES + j * NODE + ROOT_LABEL] = total * 0 + crossing[CROSSING_LABELS + j]
            j += 1
    first, width, weight = np.int64(branch[BRANCH_FIRST_COSET]), lane_count(total), 1
    while weight < 3:
        k, end, lane = first, first + _coset_count(frame, operation, weight), 0
        span = period if weight == 1 else width
        while k < end:
            image = after(frame.images, (weight * widest + lane // width) * IMAGE)
            if weight < operation:
                _write_image(frame, weight, k, image, lane & width - 1)
            else:
                for j in range(NODES + NODE * (diagram[DIAGRAM_RANK] - 1)):
                    image[j] = total * 0
            k, lane = k + 1, lane + span
        weight += 1


@step
def _write_image(frame: Frame, weight: int, number: int, image: Pointer, lane: int) -> int:
    """Write a weight's image under a coset from a lane on, and return 1 if the coset is odd."""
    diagram, offsets = frame.diagram, after(frame.offsets, weight)
    row, line = diagram[DIAGRAM_FIRST_COSET] + number, number * LINE
    coset, odd = row_of(COSETS, row), np.int64(PARITIES[row])
    overwrite_lanes(after(image, OFFSET), offsets[line], lane)
    overwrite_lanes(after(image, TRUE_OFFSET), offsets[line + TRUE] * 4 + odd, lane)
    k = 0
    while k < diagram[DIAGRAM_RANK] - 1:
        upper = after(offsets, coset[COSET_UPPER + k])
        lower = after(offsets, coset[COSET_LOWER + k])
        to, k = after(image, NODES + k * NODE), k + 1
        overwrite_lanes(after(to, TESTED_LABEL), upper[0] - lower[0], lane)
        if k > frame.branch[BRANCH_LONE]:
            overwrite_lanes(after(to, TRUE_LABEL), upper[TRUE] - lower[TRUE], lane)
    return odd


@step
def search_rows(frame: Frame, operation: int, memory: Memory, tickets: tuple[int, int]) -> None:
    """Queue the walls that the first weight gets to in the next rows."""
    fields, branch, hits, width = frame.fields, frame.branch, memory.hits, lane_count(memory.lanes)
    if not fields[IMAGED]:
        _find_images(frame, operation)
        fields[IMAGED] = 1
    widest, cosets = np.int64(frame.diagram[DIAGRAM_WIDEST]), _coset_count(frame, operation, 2)
    lanes, (low, high) = _coset_count(frame, operation, 1) * fields[PERIOD] - 1, tickets
    columns, row, end, count = lanes // width + 1, fields[ROW], fields[END_ROW], 0
    second, third = after(frame.images, widest * IMAGE), after(frame.images, 2 * widest * IMAGE)
    w, u = (row // cosets, row % cosets) if row else (0, 0)
    earlier = branch[BRANCH_FIRST_CROSSING] * widest + 1  # so that no two rows have one number
    while row < end and count < BATCH:
        # The first weight meets a wall if the offsets add up to the total, give or take its move.
        crossing = row_of(CROSSINGS, branch[BRANCH_FIRST_CROSSING] + w)
        steepness, last = np.int64(crossing[CROSSING_STEEPNESS]), smaller(cosets, u + end - row)
        move = small_multiple(frame.vectors[TRAVEL], steepness)
        level = frame.images[w * IMAGE + OFFSET] + (move & -crossing[CROSSING_FALLS])
        walls = steepness << WIDTH | w << PLACE | widest << 2 * PLACE | 2 * widest << 3 * PLACE
        while u < last and count < BATCH:
            if high - low == WHOLE or low <= (earlier + row) * _GOLDEN & WHOLE - 1 < high:
                rest, wall, v = level + third[u * IMAGE + OFFSET], walls + (u << 3 * PLACE), 0
                while v < columns:
                    met = lanes_up_to(rest + second[v * IMAGE + OFFSET], move)
                    hits[count], count = wall + met, count + (met + _EVERY_LANE >> WIDTH)
                    v, wall = v + 1, wall + (1 << 2 * PLACE)
            row, u = row + 1, u + 1
        w, u = w + 1, 0
    fields[ROW] = row
    _queue_hits(frame, operation, memory, count, (widest + columns - 1, (2 << lanes % width) - 1))


@step
def _queue_hits(
    frame: Frame, operation: int, memory: Memory, count: int, end: tuple[int, int]
) -> None:
    """Queue the walls of some hits, but for those that give 0 on a lone node or a part of type A2.

    `end` is the last image of the second weight, and the lanes that it fills. Several numbers
    are all non-negative if their bitwise "or" is.
    """
    fields, branch, live, k = frame.fields, frame.branch, frame.fields[LIVE], 0
    queue, field = (frame.found, FOUND) if branch[BRANCH_WALKED] else (frame.kept, KEPT)
    lone, length = NODES + NODE * np.int64(branch[BRANCH_LONE]), fields[field]
    closed, tensor = lone + 2 * NODE * branch[BRANCH_CLOSED], -np.int64(operation == TENSOR)
    while k < count:
        hit, k = memory.hits[k], k + 1
        w, v = hit >> PLACE & (1 << PLACE) - 1, hit >> 2 * PLACE & (1 << PLACE) - 1
        z, x = after(frame.images, w * IMAGE), after(frame.images, v * IMAGE)
        y = after(frame.images, (hit >> 3 * PLACE) * IMAGE)
        level, j = z[OFFSET] + x[OFFSET] + y[OFFSET], NODES + TESTED_LABEL
        distance, rooms = over_slope(maximum(level, level * -1), hit >> WIDTH & 255), level * 0
        while j < lone:  # Clebsch and Gordan
            moved, gap = moved_label(z[j], z[j + ROOT_LABEL], distance), x[j] - y[j]
            below = (moved - maximum(gap, gap * -1)) & tensor
            rooms, j = rooms | (x[j] + y[j] - moved) | below, j + NODE
        while j < closed:
            i = j + NODE
            z1 = moved_label(z[j], z[j + ROOT_LABEL], distance)
            z2 = moved_label(z[i], z[i + ROOT_LABEL], distance)
            first = (z1, z1), (x[j], x[j]), (y[j], y[j])
            second = (z2, z2), (x[i], x[i]), (y[i], y[i])
            rooms, j = rooms | sum_on_a2(first, second, operation)[0], i + NODE
        met = (rooms >= 0) & hit & live & (end[1] if v == end[0] else -1)
        walls = memory.lanes + (hit & -1 << PLACE)
        append_lanes(after(queue, WALL * frame.column), length, walls, met)
        append_lanes(after(queue, DISTANCE * frame.column), length, distance, met)
        length += bit_count(met)
    fields[field] = length
