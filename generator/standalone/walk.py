"""The walk from the whole diagram down through its subdiagrams."""

from functools import partial

import numpy as np

from kostant._runtime.compiling import step
from kostant._runtime.residues import to_mixed_radix
from kostant._runtime.vectors import IntegerVector, as_numbers, gather, lane_count
from kostant._runtime.wide import WIDE_WORDS, wide_zero
from kostant._runtime.words import (
    LINE,
    Pointer,
    add_atomically,
    after,
    aligned,
    keep_loops_short,
    pointer_to,
    row_of,
    smaller,
)

from .frames import *
from .moments import *
from .parts import *
from .primes import *
from .questions import *
from .search import *
from .tables import *


@step
def _pack_size(diagram: Pointer, operation: int, memory: Memory) -> int:
    """How many sums fill a pack. A partition function has no second weight to fill the lanes."""
    return lane_count(memory.lanes) if diagram[DIAGRAM_PACKED] or operation == PARTITION else 1


@step
def _descend(frame: Frame, at: int, operation: int, memory: Memory, store: Store) -> int:
    """Open the next part of a frame's taken walls, and return its frame.

    The larger part goes first, since its walk may use the frame of the smaller.
    """
    part = frame.fields[PARTS] = frame.fields[PARTS] - 1
    below = part_frame(frame, operation, memory, part, True)
    number = np.int64(frame.branch[BRANCH_DIAGRAMS + part])
    fields, count = below.fields, frame.fields[TAKEN]
    fields[PARENT], fields[SUMS], fields[LIVE] = at, count, -1
    if LARGEST_MARK > 1:
        wall = 0
        while wall < count:
            residue = row_of(RESIDUES, frame.fields[RESIDUE + wall])
            fields[CLASS + wall], wall = residue[RESIDUE_CLASSES + part], wall + 1
    mover, travel = frame.vectors[PART_MOVER + part], frame.vectors[PART_TRAVEL + part]
    open_pack(below, operation, memory.lanes, mover, travel)
    clear_moments(below, moments_slot(number, part), store)
    return number


@step
def _walk_pack(memory: Memory, operation: int, plan: np.ndarray, store: Store) -> int:
    """Walk from the first frame, which is open, until its moments are known. Return the work."""
    at = work = 0
    planned, shared = pointer_to(plan, 0), len(plan) > 0
    share, quota = ((plan[LOW], plan[HIGH]), plan[QUOTA]) if shared else ((0, WHOLE), 0)
    while True:
        frame, work = frame_at(memory, at), work + store.groups
        fields, branch, dealing = frame.fields, frame.branch, shared and at == 0
        if fields[PARTS]:
            at = _descend(frame, at, operation, memory, store)
            continue
        if fields[TAKEN]:
            add_walls(frame, at, store)
        most, last = lane_count(memory.lanes), np.int64(branch[BRANCH_WALKED]) - 1
        if last >= 0:
            most = _pack_size(row_of(DIAGRAMS, branch[BRANCH_DIAGRAMS + last]), operation, memory)
        more = fields[KEPT] < most and fields[FOUND] < most
        if more and fields[ROW] == fields[END_ROW]:
            more = not (dealing and work > quota) and claim_rows(frame, operation, planned, dealing)
        if more:
            watched = shared and not frame.diagram[DIAGRAM_PACKED]
            if watched and add_atomically(after(planned, ABANDONED), 0):
                return NO_QUOTA
            search_rows(frame, operation, memory, share if dealing else (0, WHOLE))
        elif fields[FOUND] and fields[KEPT] < most:
            test_found_walls(frame, operation, memory)
        elif fields[KEPT]:
            take_kept_walls(frame, operation, memory.lanes, smaller(fields[KEPT], most))
            if LARGEST_MARK > 1:
                rows_of_residues(frame)
        else:
            if fields[STARTED]:
                add_totals_to_moments(frame, at, store)
            if fields[BRANCH] + 1 < frame.diagram[DIAGRAM_END_BRANCH]:
                fields[BRANCH] += 1
                fields[ROW] = fields[END_ROW] = fields[IMAGED] = fields[STARTED] = 0
            elif at == 0:
                return work
            else:
                at = fields[PARENT]


@step
def _write_first_labels(
    prepared: Pointer, places: IntegerVector, operation: int, labels: Pointer
) -> None:
    """Write the labels of the prepared questions that start at some places."""
    tensor = np.int64(operation == TENSOR)  # rho is added to the weights that are highest weights
    for j in range(RANK):
        line = after(labels, j * LINE)
        target = gather(after(prepared, TARGET + DUAL[j]), places) + tensor
        if operation == PARTITION:  # the target is -b, and a is in simple-root coordinates
            target = places * 0 - 1
            for k in range(RANK):
                depth = gather(after(prepared, DEPTH + k), places)
                target = target - depth * row_of(CARTAN, DUAL[j])[k]
        lam = gather(after(prepared, LAM + j), places) + np.int64(operation > PARTITION)
        mu = gather(after(prepared, MU + j), places) + tensor
        line[TRUE], line[TRUE + 1], line[TRUE + 2] = target, lam, mu
        line[0], line[1], line[2] = target * SCALE + NUDGE_LABELS[j], lam * SCALE, mu * SCALE


@step
def _walk_questions(
    questions: tuple[np.ndarray, np.ndarray],
    operation: int,
    plan: np.ndarray,
    fractions: np.ndarray,
    zero: int,
    space: tuple[np.ndarray, int],
) -> None:
    """Write each question's sum modulo the primes, walking the questions a pack at a time.

    `space` is an array and how many of its words are vectors. Small integers and slots follow.
    """
    (prepared, sums), (words, vectors), lanes = questions, space, numbered_lanes(zero)
    fields, starts = after(pointer_to(words, 0), vectors), pointer_to(prepared, zero)
    hits = after(fields, len(DIAGRAMS) * FIELDS)
    memory = Memory(fields, hits, aligned(pointer_to(words, lanes)), lanes)
    slots = aligned(after(pointer_to(words, 0.0), vectors + INTEGERS))
    store = Store(slots, pointer_to(fractions, 0.0), (sums.shape[1] + GROUP - 1) // GROUP)
    for at in range(len(DIAGRAMS)):
        fields[at * FIELDS + BRANCH] = 0
        for k in range(LINE):
            frame_at(memory, at).offsets[k] = lanes * 0
    outer, row, work = frame_at(memory, 0), 0, 0
    rows, mover = after(outer.vectors, T), after(outer.vectors, PART_MOVER)
    while row < len(sums):
        first, count = row, 0
        while row < len(sums) and count < _pack_size(outer.diagram, operation, memory):
            as_numbers(rows)[count], fields[CLASS + count] = zero + (row - first), 0
            count, row = count + (starts[row * PREPARED + DEPTH] >= 0), row + 1
        if count == 0:
            break
        places = gather(rows, repeated_over_lanes(lanes, count)) * PREPARED
        _write_first_labels(after(starts, first * PREPARED), places, operation, outer.labels)
        fields[SUMS] = count
        fields[LIVE] = shortest_exit(outer, operation, mover, after(outer.vectors, TRAVEL))
        if fields[LIVE]:
            open_pack(outer, operation, lanes, mover[0], outer.vectors[TRAVEL])
            clear_moments(outer, moments_slot(0, 0), store)
            work = _walk_pack(memory, operation, plan, store)
            slot = moments_slot(0, 0)
            for question in range(first, row):
                if starts[question * PREPARED + DEPTH] >= 0:
                    for k in range(sums.shape[1]):
                        place = (k // GROUP * GROUP_SLOTS + slot) * GROUP + k % GROUP
                        row_of(sums, question)[k] = slots[place]
                    slot += 1
    if len(plan) and len(sums) and work <= plan[QUOTA]:
        plan[ALL_CLAIMED] = 1


@partial(step, makes_arrays=True)
def _walk_data(
    data: bytes, operation: int, plan: np.ndarray, fractions: np.ndarray, zero: int, words: int
) -> np.ndarray:
    """Add up the jumps of each question in the data, or those that a plan leaves to this call."""
    prepared, sums = prepare_all(data, operation, zero, words, len(fractions) * GROUP)
    vectors = VECTORS * words * lane_count(numbered_lanes(zero)) + LINE
    slots = (sums.shape[1] + GROUP - 1) // GROUP * GROUP_SLOTS * GROUP + LINE
    space = np.empty(vectors + INTEGERS + slots, np.int64)
    _walk_questions((prepared, sums), operation, plan, fractions, zero, (space, vectors))
    to_mixed_radix(sums, PRIMES, INVERSES)
    return sums


if not HAS_SHORT_SUMS:

    @kernel
    def walk(data: bytes, operation: int, plan: np.ndarray, fractions: np.ndarray) -> np.ndarray:
        keep_loops_short()
        return _walk_data(data, operation, plan, fractions, 0, 1)


@kernel
def wide_walk(data: bytes, operation: int, plan: np.ndarray, fractions: np.ndarray) -> np.ndarray:
    keep_loops_short()
    return _walk_data(data, operation, plan, fractions, wide_zero(), WIDE_WORDS)
