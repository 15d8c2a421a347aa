"""Short sums, term by term.

At this rank a sum has so few terms that it is quicker to put each in its model's bucket, where
the terms of many questions are evaluated together. The weights are X = lam + rho, Y = mu + rho
and Z = nu + rho, which moves. N is where Z started.
"""

import numpy as np

from kostant._runtime.compiling import step
from kostant._runtime.words import (
    LINE,
    Pointer,
    after,
    larger,
    pointer_to,
    row_of,
    smaller,
    trailing_zeros,
)

from .frames import *
from .models import *
from .questions import *
from .tables import *

_Z, _X, _Y, _N = range(4)  # the place of each weight in a line of labels or offsets
# A state is a line for each node, then the coordinates of X + Y - Z, and those of X + Y - N.
_GAP, _POINT, _STATE = RANK * LINE, RANK * (LINE + 1), 2 * RANK * LINE
_OFFSETS, _PAIRS = int(COSET_COUNTS[0]), int(WIDEST[0]) ** 2 + 1
_SHIFT = SCALE.bit_length() - 2  # from SCALE * b to 2b


@step
def _last_stage(
    stage: Pointer, operation: int, state: Pointer, sign: int, row: int, bins: Bins
) -> None:
    """Put in their buckets the terms of a state in which only the first two nodes are left."""
    second = after(state, LINE)
    given = state[_X], second[_X], state[_Y], second[_Y], state[_GAP], state[_GAP + 1]
    first, present = present_terms(stage[LAST_KIND], operation, given)
    while present:
        bit, present = trailing_zeros(present), present & present - 1
        term = row_of(ENDINGS, first + bit)
        cut, model = term[ENDING_CUT], stage[LAST_MODELS + term[ENDING_CUT]]
        point, lane = state[_POINT + cut], next_lane(model, bins)
        for k in range(2):
            line = after(state, k * LINE)
            point += term[ENDING_X + k] * line[_X] + term[ENDING_Y + k] * line[_Y]
            point += term[ENDING_N + k] * line[_N]
        for k in range(RANK):
            lane[stage[LAST_NODES + k] * LANES] = state[_POINT + k] >> _SHIFT
        lane[stage[LAST_NODES + cut] * LANES] = point >> _SHIFT
        put_point(model, sign * term[ENDING_SIGN], row, bins)


@step
def _first_state(start: Pointer, operation: int, state: Pointer) -> None:
    for j in range(RANK):
        state[_POINT + j] = SCALE * start[DEPTH + j] + SCALE // 2 * TWO_RHO[j]
        state[_GAP + j] = state[_POINT + j] - NUDGE[j]
    for j in range(RANK):
        x = SCALE * (start[LAM + j] + 1)
        y = SCALE * (start[MU + j] + 1) if operation == TENSOR else 0
        n = SCALE * (start[TARGET + j] + (1 if operation == TENSOR else 0))
        line = after(state, j * LINE)
        line[_Z], line[_X], line[_Y], line[_N] = n + NUDGE_LABELS[j], x, y, n


@step
def _exit_distance(operation: int, state: Pointer, offsets: Pointer) -> int:
    """Find the offsets, and how far Z may move before one of Lidskii's inequalities fails."""
    for k in range(DIAGRAMS[0, DIAGRAM_END_COSET]):
        link = row_of(LINKS, k)
        to, before = after(offsets, link[LINK_COSET]), after(offsets, link[LINK_BEFORE])
        label, factor = after(state, link[LINK_LABEL]), link[LINK_FACTOR]
        to[_Z], to[_X] = before[_Z] + factor * label[_Z], before[_X] + factor * label[_X]
        to[_Y], to[_N] = before[_Y] + factor * label[_Y], before[_N] + factor * label[_N]
    travel, least = 1 << 62, 0
    for k in range(DIAGRAMS[0, DIAGRAM_END_BOUND] if operation == TENSOR else RANK):
        bound = row_of(BOUNDS, k)
        gap, fall = state[_GAP + bound[BOUND_NODE]], bound[BOUND_FALL]
        u, v = after(offsets, bound[BOUND_COSET]), after(offsets, bound[BOUND_OPPOSITE])
        room = gap + v[_Z] - larger(v[_X], v[_Y])
        travel = smaller(travel, room >> fall - 1) if fall else travel
        least = smaller(least, room)
        if operation == TENSOR:
            least = smaller(least, gap + u[_Z] - larger(u[_X], u[_Y]))
    return travel if least == 0 else -1


@step
def _on_wall(
    number: int,
    crossing: Pointer,
    x: int,
    y: int,
    state: Pointer,
    offsets: Pointer,
    new: Pointer,
) -> None:
    """Write the state where Z meets a wall, with the branch's other nodes first."""
    branch, w = row_of(BRANCHES, number), crossing[CROSSING_COSET]
    node, both = branch[BRANCH_NODE], offsets[x * LINE + _X] + offsets[y * LINE + _Y]
    level = state[_GAP + node] + offsets[w * LINE + _Z] - both
    distance = larger(level, -level) >> crossing[CROSSING_STEEPNESS] - 1
    new[_POINT + 2] = state[_POINT + node] + offsets[w * LINE + _N] - both
    of_x, of_y, of_z = row_of(COSETS, x), row_of(COSETS, y), row_of(COSETS, w)
    for k in range(2):
        lower, upper, line = COSET_LOWER + k, COSET_UPPER + k, after(new, k * LINE)
        dx, dy = offsets[of_x[lower] + _X], offsets[of_y[lower] + _Y]
        dn = offsets[of_z[lower] + _N]
        line[_X], line[_Y] = offsets[of_x[upper] + _X] - dx, offsets[of_y[upper] + _Y] - dy
        line[_N], j = offsets[of_z[upper] + _N] - dn, branch[BRANCH_NODES + k]
        gap = state[_GAP + j] + offsets[of_z[lower] + _Z] - dx - dy
        new[_GAP + k] = gap - distance * crossing[CROSSING_ROOT + k]
        new[_POINT + k] = state[_POINT + j] + dn - dx - dy


@step
def _first_stage(operation: int, state: Pointer, row: int, bins: Bins) -> None:
    """Put in their buckets the terms of each wall that Z crosses."""
    new, offsets = after(state, _STATE), after(state, 2 * _STATE)
    pairs = after(offsets, _OFFSETS * LINE)
    offsets[_Z] = offsets[_X] = offsets[_Y] = offsets[_N] = 0
    travel = _exit_distance(operation, state, offsets)
    for number in range(DIAGRAMS[0, DIAGRAM_END_BRANCH] if travel >= 0 else 0):
        branch, stage = row_of(BRANCHES, number), row_of(LAST, number)
        first, end = np.int64(branch[BRANCH_FIRST_COSET]), np.int64(branch[BRANCH_END_COSET])
        for k in range(branch[BRANCH_FIRST_CROSSING], branch[BRANCH_END_CROSSING]):
            crossing, found = row_of(CROSSINGS, k), 0
            w, width = crossing[CROSSING_COSET], crossing[CROSSING_STEEPNESS] * travel
            low = state[_GAP + branch[BRANCH_NODE]] + offsets[w * LINE + _Z]
            low -= (1 - crossing[CROSSING_FALLS]) * width
            for v in range(first, end if operation == TENSOR else first + 1):
                rest = offsets[v * LINE + _Y] - low
                for u in range(first, end):
                    pairs[found], offset = u << 16 | v, offsets[u * LINE + _X] + rest
                    found += np.uint64(offset) <= np.uint64(width)
            odd = crossing[CROSSING_FALLS] + (operation == TENSOR) * PARITIES[w]
            for pair in range(found):
                x, y = pairs[pair] >> 16, pairs[pair] & 0xFFFF
                _on_wall(number, crossing, x, y, state, offsets, new)
                flips = odd + PARITIES[x] + PARITIES[y]
                if new[_GAP] | new[_GAP + 1] >= 0:
                    _last_stage(stage, operation, new, 1 - 2 * (flips & 1), row, bins)


@kernel
def short_walk(data: bytes, operation: int, coefficients: np.ndarray) -> np.ndarray:
    """The kernel for multiplicities or tensor coefficients, which adds them up term by term."""
    prepared, sums = prepare_all(data, operation, 0, 1, len(coefficients))
    space = np.empty(2 * _STATE + _OFFSETS * LINE + _PAIRS, np.int64)
    _short_sums(prepared, operation, space, new_bins(coefficients, sums))
    return sums


@step
def _short_sums(prepared: np.ndarray, operation: int, space: np.ndarray, bins: Bins) -> None:
    for row in range(len(bins.sums)):
        start, state = after(pointer_to(prepared, 0), row * PREPARED), pointer_to(space, 0)
        if start[DEPTH] >= 0:
            _first_state(start, operation, state)
            _first_stage(operation, state, row, bins)
    finish_bins(bins)
