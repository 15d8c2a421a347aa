"""Running the walk: the cones that hold some points, or all the cones."""

from collections.abc import Callable, Sequence
from math import comb

import numpy as np

from .._errors import TooLargeError
from .._polyhedra.lattices import scaled_inverse
from . import walk
from .atlas import KEPT_SLOTS, Atlas
from .configuration import Configuration
from .sizes import MAX_BYTES, MAX_CONES, MAX_DETERMINANT, MAX_ENTRY, MAX_LISTED, limbs_of
from .tables import Cones

MAX_RESIDUES = 10**8  # the sum of the determinants in a list of all the cones

_STEP_WORK = 1 << 22  # about the numbers that the kernel handles between two reports
_ROUGH_BITS, _SAMPLED = 60, 1 << 21  # the last is the number of entries in a sample of bases
_CODES = np.random.default_rng(0).integers(1, 1 << 61, 1024, np.int64) * 2


def large_determinant() -> TooLargeError:
    return TooLargeError(
        f"some columns have a determinant past the limit of {MAX_DETERMINANT:,}, or in the "
        f"coordinates of their lattice a minor past {MAX_ENTRY:,}"
    )


def _start(vectors: Configuration, points: np.ndarray, every: bool) -> walk.Walk:
    rank, size, count = vectors.rank, len(vectors.vectors), len(points)
    inverse, determinant = scaled_inverse([*zip(*(vectors.vectors[j] for j in vectors.basis))])
    entries = (x for row in (*inverse, *vectors.vectors) for x in row)
    if (
        max(map(abs, entries)) > MAX_ENTRY
        or determinant >> 26
        or max(map(abs, vectors.nudge)) >> 33
    ):
        raise large_determinant()
    largest = max(int(points.max()), -int(points.min()))
    shift = max(largest.bit_length() - _ROUGH_BITS, 0)
    rough = np.array((points >> shift).T, np.float64, order="C")
    low, high = rough.min(axis=1), rough.max(axis=1)
    centre = np.floor((low + high) / 2)
    box = np.array([*centre, *(high - centre), 2 * (largest >> shift) + 1, not shift], np.float64)
    words, capacity = -(-count // 64), 2 * rank * size + 1000
    return walk.Walk(
        np.array([0, 0, 0, 0, 0, every, determinant], np.int64),
        np.array([*zip(*vectors.vectors)], np.float64),
        _CODES[:size],
        np.array(vectors.nudge, np.int64),
        *(
            limbs_of(points),
            rough,
            box,
            np.zeros(words, np.int64),
            np.zeros((count, rank), np.int64),
        ),
        np.array([vectors.basis] * 2, np.int16),
        np.array(inverse, np.float64).ravel(),
        np.zeros((1 << (2 * capacity).bit_length(), 2 + (size - 1) // 64), np.int64),
        np.empty((capacity, rank), np.int16),
        np.empty((capacity, rank * rank), np.int32),
        np.empty(capacity, np.int64),
        np.empty((capacity, words), np.int64),
        np.empty(rank * (2 * rank + 4 + size) + count, np.float64),
        np.empty(2 + (size - 1) // 64, np.int64),
    )


def _with_more_room(state: walk.Walk, most: int) -> walk.Walk:
    found, room = int(state.state[walk.FOUND]), len(state.nudge) * len(state.codes) + 1
    lists = {x: getattr(state, x) for x in ("bases", "inverses", "determinants", "held")}
    most = min(most, MAX_BYTES // sum(x[:1].nbytes for x in lists.values()))
    if found > most or state.seen.nbytes > MAX_BYTES // 2:
        raise TooLargeError(
            f"there are more than {min(found, most):,} cones to add up, the limit here"
        )
    if found + room <= len(state.bases):
        slots, width = state.seen.shape
        return state._replace(seen=np.zeros((slots * (2 if slots >> 22 else 4), width), np.int64))
    for name, old in lists.items():
        lists[name] = np.empty((min(4 * len(old), most + 2 * room), *old.shape[1:]), old.dtype)
        lists[name][:found] = old[:found]
    return state._replace(**lists)


def cones_holding(
    vectors: Configuration,
    points: np.ndarray | None,
    tick: Callable[[], object],
    most: int = MAX_CONES,
) -> tuple[Cones, np.ndarray]:
    """The cones that hold any of the nudged points, or all of them for None.

    Also return for each point outside them all a form that separates it, and 0 for the others.
    """
    every = points is None
    state = _start(
        vectors, np.zeros((1, vectors.rank), np.int64) if points is None else points, every
    )
    steps, nothing = _STEP_WORK // (len(state.floats) * vectors.rank) + 1, state.seen[:0]
    old_table = nothing
    while (status := walk.go_on(tuple(state), old_table, steps)) != walk.FINISHED:
        if status == walk.LARGE_DETERMINANT:
            raise large_determinant()
        tick()
        old_table = state.seen
        state = _with_more_room(state, most) if status == walk.FULL else state
        old_table = nothing if old_table is state.seen else old_table
    lists = state.bases, state.inverses, state.determinants, state.held
    return Cones(*(x[: state.state[walk.FOUND]] for x in lists)), state.separators


def every_cone_listed(vectors: Configuration, tick: Callable[[], object]) -> Cones:
    """All the cones, if they are few and small enough to keep."""
    every = cones_holding(vectors, None, tick, MAX_LISTED)[0]
    if (residues := int(every.determinants.sum())) > MAX_RESIDUES:
        raise TooLargeError(
            f"their determinants add up to {residues:,}, past the limit of {MAX_RESIDUES:,}"
        )
    if int(every.determinants.max()) * (vectors.degree + 1) > KEPT_SLOTS:
        raise TooLargeError(
            f"one has the determinant {every.determinants.max():,}, whose table is too large to "
            "keep"
        )
    return every


def atlas_of(vectors: Configuration, tick: Callable[[], object]) -> Atlas:
    every = every_cone_listed(vectors, tick)
    array = np.array(vectors.vectors, np.int64)
    return Atlas(array, every, vectors.nudge, vectors.form, vectors.weights())


def sampled_cones(vectors: Configuration, point: Sequence[int], closed: bool = False) -> int:
    """An estimate of the cones that hold a point, from random bases; 0 if too few of those do.

    The point is nudged off the walls, unless the cones are taken as `closed`.
    """
    size, rank, chance = len(vectors.vectors), vectors.rank, np.random.default_rng(0)
    count = _SAMPLED // max(rank**2, size)
    bases = np.array(vectors.vectors, float)[chance.random((count, size)).argsort(axis=1)[:, :rank]]
    bases = bases[np.abs(np.linalg.det(bases)) > 0.5].transpose(0, 2, 1)
    inside, nudge = ([x / (max(map(abs, y)) or 1) for x in y] for y in (point, vectors.nudge))
    shares = np.linalg.solve(bases, np.array(inside) + 1e-6 * (not closed) * np.array(nudge))
    holding = (shares > -1e-9 * closed).all(axis=1)
    return comb(size, rank) * int(holding.sum()) // count if holding.sum() > 3 else 0
