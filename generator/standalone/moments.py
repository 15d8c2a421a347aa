"""The value of a sum.

A sum on a subdiagram is a quasi-polynomial in b near the tested point. All that a larger diagram
needs of it is a few moments: its derivatives at b by operators that the Weyl group fixes. With t
for b's coordinate at a node, times the determinant, the jump of a moment at that node's wall is a
sum of fraction * phase * t^power * a moment of each part. A phase is a small periodic integer.
"""

from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from kostant._runtime.compiling import step
from kostant._runtime.residues import float_vectors, multiply_add, reduced, residues_of, save, times
from kostant._runtime.vectors import as_numbers
from kostant._runtime.words import Pointer, after, row_of

from .frames import *
from .primes import *
from .tables import *

# A slot holds a number modulo a group of primes. Each group has the powers of t, and then for each
# frame the totals of its sums, and their moments twice: both parts of a wall may be of its type.
_POWERS = DEGREE + 2
_MOMENT_SLOTS = WIDTH * DIAGRAMS[:, DIAGRAM_MOMENTS].astype(np.int64)
_MOST_TOTALS = np.maximum.reduceat(JUMPS[:, JUMP_TOTALS], DIAGRAMS[:, DIAGRAM_FIRST_BRANCH])
_TOTAL_SLOTS = WIDTH * _MOST_TOTALS.astype(np.int64)
_FIRST_SLOT = np.cumsum([_POWERS, *_TOTAL_SLOTS + 2 * _MOMENT_SLOTS], dtype=np.int64)
GROUP_SLOTS = int(_FIRST_SLOT[-1])
_TERM_COUNT, _RUN_COLUMNS = len(TERMS), RUNS.shape[1]
_PHASES = RESIDUES[:, RESIDUE_PHASES:].astype(np.float64)
_load, _splat = float_vectors(GROUP)


def _reduce_all_fractions(known: np.ndarray, primes: int) -> np.ndarray:
    """Extend the table of the fractions to enough groups of primes. It fills whole cache lines."""
    groups = [*known]
    for first in range(len(groups) * GROUP, primes, GROUP):
        groups.append(_reduce_fractions(RADICES[first : first + GROUP]))
    size = len(groups) * groups[0].size
    space = np.empty(size + 8, np.float64)
    from_a_line = space[-space.ctypes.data % 64 // 8 :][:size]
    return np.stack(groups, out=from_a_line.reshape(len(groups), -1, GROUP))


FRACTIONS_MODULO = TableModuloPrimes(_reduce_all_fractions, (_TERM_COUNT + 2, GROUP))


def _reduce_fractions(primes: list[int]) -> np.ndarray:
    """A row for each term, between -p/2 and p/2; then a row of 1 / p, and one of -p."""
    modulus, stream = np.array(primes, np.int64), map(int, FRACTIONS.split())
    rows = []
    for length in (GAINS[:, GAIN_END_TERM] - GAINS[:, GAIN_FIRST_TERM]).tolist():
        denominator, *numerators = islice(stream, 1 + length)
        inverses = np.array([pow(denominator, -1, p) for p in primes], np.int64)
        rows.append(np.array([[n % p for p in primes] for n in numerators], np.int64) * inverses)
    centred = (np.concatenate(rows) + modulus // 2) % modulus - modulus // 2
    return np.vstack([centred, 1 / modulus, -modulus])


class Store(NamedTuple):
    slots: Pointer
    fractions: Pointer
    groups: int


@step
def _prime_group(store: Store, group: int) -> tuple[Pointer, Pointer, Any]:
    """A group's slots, its fractions, and its primes as `reduced` takes them."""
    fractions = after(store.fractions, group * (_TERM_COUNT + 2) * GROUP)
    primes = _load(fractions, _TERM_COUNT), _load(fractions, _TERM_COUNT + 1)
    return after(store.slots, group * GROUP_SLOTS * GROUP), fractions, primes


@step
def _zero_slots(store: Store, first: int, count: int) -> None:
    group = 0
    while group < store.groups:
        slot, group = group * GROUP_SLOTS + first, group + 1
        end = slot + count
        while slot < end:
            save(store.slots, slot, _splat(0.0))
            slot += 1


@step
def moments_slot(at: int, part: int) -> int:
    """The first slot of frame `at`'s moments, when it is part 0 or part 1 of a wall."""
    return _FIRST_SLOT[at + 1] - (part + 1) * _MOMENT_SLOTS[at]


@step
def clear_moments(frame: Frame, slot: int, store: Store) -> None:
    """Set a frame's moments to 0, from this slot on."""
    frame.fields[SLOT] = slot
    _zero_slots(store, slot, frame.fields[SUMS] * frame.diagram[DIAGRAM_MOMENTS])


if LARGEST_MARK > 1:

    @step
    def rows_of_residues(frame: Frame) -> None:
        """Find the row of RESIDUES for each taken wall."""
        jump, fields, wall = row_of(JUMPS, frame.fields[BRANCH]), frame.fields, 0
        modulus, first = np.int64(jump[JUMP_MODULUS]), jump[JUMP_FIRST_RESIDUE]
        walls, ts = as_numbers(after(frame.vectors, WALL)), as_numbers(after(frame.vectors, T))
        count, owners = fields[TAKEN], fields[PERIOD] - 1
        while wall < count:
            if LARGEST_MARK > 2:
                rest = ts[wall] % modulus if modulus & modulus - 1 else ts[wall] & modulus - 1
            else:
                rest = ts[wall] & modulus - 1
            fields[RESIDUE + wall] = first + fields[CLASS + (walls[wall] & owners)] * modulus + rest
            wall += 1


@step
def _make_room(frame: Frame, at: int, store: Store) -> None:
    """Start a sum's totals at its first wall, or reduce those that may have no room left."""
    fields, size = frame.fields, np.int64(row_of(JUMPS, frame.fields[BRANCH])[JUMP_TOTALS])
    products, walls, k = after(fields, PRODUCTS), as_numbers(after(frame.vectors, WALL)), 0
    if not fields[STARTED]:
        for owner in range(WIDTH):
            products[owner], fields[STARTED] = 0, 1
    count, owners = fields[TAKEN], fields[PERIOD] - 1
    while k < count:
        owner, k = walls[k] & owners, k + 1
        if products[owner] == 0:
            _zero_slots(store, _FIRST_SLOT[at] + owner * size, size)
        products[owner] += 1
        if products[owner] > MOST_PRODUCTS:
            products[owner], first = count, _FIRST_SLOT[at] + owner * size
            for group in range(store.groups):
                slots, _, primes = _prime_group(store, group)
                for slot in range(first, first + size):
                    save(slots, slot, reduced(_load(slots, slot), primes))


@step
def add_walls(frame: Frame, at: int, store: Store) -> None:
    """Add the taken walls to the totals of their sums."""
    _make_room(frame, at, store)
    fields, branch, jump = frame.fields, frame.branch, row_of(JUMPS, frame.fields[BRANCH])
    walls, ts = as_numbers(after(frame.vectors, WALL)), as_numbers(after(frame.vectors, T))
    count, owners, size, group = fields[TAKEN], fields[PERIOD] - 1, jump[JUMP_TOTALS], 0
    runs = row_of(RUNS, jump[JUMP_FIRST_RUN]), jump[JUMP_END_RUN] - jump[JUMP_FIRST_RUN]
    closed, walked, squared = branch[BRANCH_CLOSED], branch[BRANCH_WALKED], jump[JUMP_SQUARED]
    fields[TAKEN] = 0
    while group < store.groups:
        (slots, _, primes), group, wall = _prime_group(store, group), group + 1, 0
        first = after(slots, _FIRST_SLOT[at] * GROUP)
        while wall < count:
            totals = after(first, (walls[wall] & owners) * size * GROUP)
            factor = residues_of(as_numbers(after(frame.vectors, FACTOR))[wall], primes)
            if closed > 1:
                other = residues_of(as_numbers(after(frame.vectors, FACTOR + 1))[wall], primes)
                factor = reduced(times(factor, other), primes)
            t = residues_of(ts[wall], primes)
            base = reduced(times(t, t), primes) if squared else t
            if LARGEST_MARK > 1:
                phases = row_of(_PHASES, fields[RESIDUE + wall])
            else:
                phases = slots  # all phases are 1, and none is read
            if walked:
                _write_powers(factor, base, jump[JUMP_POWER], slots, primes)
                _add_runs(frame, wall, t, (slots, totals, phases), primes)
            else:
                odd = times(factor, t)
                factors = factor, reduced(odd, primes) if closed else odd
                _add_closed(runs, factors, base, (totals, phases), primes)
            wall += 1


@step
def _add_closed(runs: Any, factors: Any, base: Any, memory: Any, primes: Any) -> None:
    """Add a wall with no part to walk. Its runs are too few to gain from a list of powers."""
    (run, left), totals = runs, memory[0]
    while left:
        term, k = factors[1] if run[RUN_ODD] else factors[0], 1
        if LARGEST_MARK > 1:
            term = times(term, _splat(memory[1][run[RUN_PHASE]]))
        length = np.int64(run[RUN_LENGTH])
        save(totals, 0, multiply_add(term, _splat(1.0), _load(totals, 0)))
        while k < length:
            save(totals, k, multiply_add(term, base, _load(totals, k)))
            k += 1
            if k < length:
                term = reduced(times(term, base), primes)
        run, left, totals = after(run, _RUN_COLUMNS), left - 1, after(totals, length * GROUP)


@step
def _write_powers(factor: Any, base: Any, highest: int, slots: Pointer, primes: Any) -> None:
    """Set slot k to factor * base^k. The even and the odd ones do not wait for each other."""
    even, odd, k = factor, reduced(times(factor, base), primes), 1
    square = reduced(times(base, base), primes)
    save(slots, 0, even)
    while k < highest:
        even = reduced(times(even, square), primes)
        save(slots, k, odd)
        save(slots, k + 1, even)
        odd, k = reduced(times(odd, square), primes), k + 2
    save(slots, k, odd)


@step
def _part_moments(frame: Frame, part: int, wall: int) -> int:
    """The first slot of the moments of a taken wall's part."""
    at = frame.branch[BRANCH_DIAGRAMS + part]
    return moments_slot(at, part) + wall * row_of(DIAGRAMS, at)[DIAGRAM_MOMENTS]


@step
def _add_runs(frame: Frame, wall: int, t: Any, memory: Any, primes: Any) -> None:
    """Add a wall whose powers are in the first slots."""
    slots, totals, jump = memory[0], memory[1], row_of(JUMPS, frame.fields[BRANCH])
    below, total = _part_moments(frame, 0, wall), 0
    k, last = np.int64(jump[JUMP_FIRST_RUN]), np.int64(jump[JUMP_END_RUN])
    while k < last:
        run, k = row_of(RUNS, k), k + 1
        source = _load(slots, below + run[RUN_MOMENTS])
        if run[RUN_ODD]:
            source = reduced(times(source, t), primes)
        if HAS_TWIN_PARTS:
            if frame.branch[BRANCH_WALKED] > 1:
                other = _load(slots, _part_moments(frame, 1, wall) + run[RUN_MOMENTS + 1])
                source = reduced(times(source, other), primes)
        if LARGEST_MARK > 1:
            source = times(source, _splat(memory[2][run[RUN_PHASE]]))
        power, end, stride = np.int64(run[RUN_POWER]), total + run[RUN_LENGTH], run[RUN_STRIDE]
        while total < end:
            save(totals, total, multiply_add(source, _load(slots, power), _load(totals, total)))
            total, power = total + 1, power + stride


@step
def add_totals_to_moments(frame: Frame, at: int, store: Store) -> None:
    """Multiply the totals of a frame's sums by the fractions, and add them to its moments."""
    jump, count, group = row_of(JUMPS, frame.fields[BRANCH]), frame.fields[SUMS], 0
    while group < store.groups:
        (slots, fractions, primes), owner, group = _prime_group(store, group), 0, group + 1
        while owner < count:
            totals = _FIRST_SLOT[at] + owner * jump[JUMP_TOTALS]
            moments = frame.fields[SLOT] + owner * frame.diagram[DIAGRAM_MOMENTS]
            k, owner = np.int64(jump[JUMP_FIRST_GAIN]), owner + 1
            if frame.fields[PRODUCTS + owner - 1] == 0:  # this sum met no wall of the branch
                continue
            slot, end = totals, totals + jump[JUMP_TOTALS]
            while slot < end:
                save(slots, slot, reduced(_load(slots, slot), primes))
                slot += 1
            while k < jump[JUMP_END_GAIN]:
                gain, k = row_of(GAINS, k), k + 1
                value = _load(slots, moments + gain[GAIN_MOMENT])
                term = np.int64(gain[GAIN_FIRST_TERM])
                while term < gain[GAIN_END_TERM]:
                    source = _load(slots, totals + TERMS[term])
                    value, term = multiply_add(_load(fractions, term), source, value), term + 1
                save(slots, moments + gain[GAIN_MOMENT], reduced(value, primes))
