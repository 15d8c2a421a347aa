"""The models, on many points at once.

Horner schemes of the models, on numbered slots. Slot 0 holds 0 and slot 1 holds 1; then come the
coordinates of 2b and the signs (-1)^a_i, and 1 or 0 for each congruence.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from kostant._runtime.compiling import step
from kostant._runtime.residues import float_vectors, multiply_add, reduced, save, to_mixed_radix
from kostant._runtime.words import LINE, Pointer, after, aligned, pointer_to

from .primes import *
from .tables import *

if HAS_CONGRUENCES:
    _MODULUS, _REMAINDER, _FORM = range(3)
    _CONGRUENCES = np.array(
        [(m, r, *form) for model in MODELS for m, r, form in model[3:]], np.int64
    )

LANES = 32  # points that are evaluated together
_load_points, _splat_points = float_vectors(LANES)
_MODEL_COUNT = len(MODELS)
_ONE = np.uint64(1)  # unsigned indices spare Numba's test for negative ones
_SIGN, _OWNER = RANK, RANK + 1  # the rows of a bucket, after the coordinates of 2b


def _reduce_coefficients(known: np.ndarray, primes: int) -> np.ndarray:
    """The models' coefficients modulo each of the first primes, between -p/2 and p/2."""
    rows = list(known)
    fractions = [(d, [*map(int, text.split()[RANK + 1 :: RANK + 2])]) for _, d, text, *_ in MODELS]
    for p in RADICES[len(rows) : primes]:
        row = np.concatenate(
            [np.array([n % p for n in ns], np.int64) * pow(d, -1, p) for d, ns in fractions]
        )
        rows.append((row + p // 2) % p - p // 2)
    return np.array(rows, np.float64)


COEFFICIENTS_MODULO = TableModuloPrimes(_reduce_coefficients, (len(SOURCES),))


class Bins(NamedTuple):
    buckets: np.ndarray  # one for each model, of points that wait
    filled: np.ndarray
    space: np.ndarray
    coefficients: np.ndarray
    sums: np.ndarray


@partial(step, makes_arrays=True)
def new_bins(coefficients: np.ndarray, sums: np.ndarray) -> Bins:
    buckets = np.empty((_MODEL_COUNT, RANK + 2, LANES), np.int64)
    space = np.empty(SLOTS * LANES + LINE, np.int64)
    return Bins(buckets, np.zeros(_MODEL_COUNT, np.int64), space, coefficients, sums)


@step
def next_lane(model: int, bins: Bins) -> Pointer:
    """Where a model's next point goes. Its coordinates are LANES apart."""
    first = model * (RANK + 2) * LANES + pointer_to(bins.filled, 0)[model]
    return after(pointer_to(bins.buckets, 0), first)


@step
def put_point(model: int, sign: int, owner: int, bins: Bins) -> None:
    """Record the point just written at a model's `next_lane`, and evaluate a full bucket."""
    lane, filled = next_lane(model, bins), pointer_to(bins.filled, 0)
    lane[_SIGN * LANES], lane[_OWNER * LANES] = sign, owner
    filled[model] = filled[model] + 1 & LANES - 1
    if filled[model] == 0:
        _evaluate(np.int64(model), LANES, bins)


@step
def finish_bins(bins: Bins) -> None:
    """Evaluate the points that still wait, and turn the sums into mixed-radix digits."""
    for model in range(_MODEL_COUNT):
        if bins.filled[model]:
            _evaluate(model, bins.filled[model], bins)
    to_mixed_radix(bins.sums, PRIMES, INVERSES)


@partial(step, inline=False)
def _evaluate(model: int, size: int, bins: Bins) -> None:
    """Add a model's values at the first `size` points of its bucket to their owners' sums."""
    buckets, _, space, coefficients, sums = bins
    slots = aligned(pointer_to(space, 0.0))
    save(slots, 0, _splat_points(0.0))
    save(slots, 1, _splat_points(1.0))
    for j in range(RANK):
        for lane in range(LANES):
            doubled = buckets[model, j, lane] if lane < size else 0
            slots[(2 + j) * LANES + lane] = doubled
            if HAS_SIGNS:
                slots[(2 + RANK + j) * LANES + lane] = 1 - (doubled - TWO_RHO[j] & 2)
    if HAS_CONGRUENCES:
        begin = np.int64(STARTS[model, START_CONGRUENCE])
        for k in range(begin, np.int64(STARTS[model + 1, START_CONGRUENCE])):
            for lane in range(size):
                excess = -_CONGRUENCES[k, _REMAINDER]
                for j in range(RANK):
                    coordinate = buckets[model, j, lane] - TWO_RHO[j] >> 1
                    excess += _CONGRUENCES[k, _FORM + j] * coordinate
                holds = excess % _CONGRUENCES[k, _MODULUS] == 0
                slots[(2 + 2 * RANK + k - begin) * LANES + lane] = holds
            for lane in range(size, LANES):
                slots[(2 + 2 * RANK + k - begin) * LANES + lane] = 0
    first, last = STARTS[model, START_STEP], STARTS[model + 1, START_STEP]
    result = np.uint64(STEPS[last - 1, STEP_TO] * LANES)
    owner = buckets[model, _OWNER, 0]
    for k in range(sums.shape[1]):
        primes = _splat_points(1.0 / PRIMES[k]), _splat_points(-PRIMES[k])
        term = np.uint64(STARTS[model, START_TERM])
        for line in range(np.uint64(first), np.uint64(last)):
            z = STEPS[line, STEP_Z]
            value = _load_points(slots, z) if z else _splat_points(0.0)
            end = term + STEPS[line, STEP_TERMS]
            while term < end:
                source = _load_points(slots, SOURCES[term])
                value = multiply_add(_splat_points(coefficients[k, term]), source, value)
                term += _ONE
            if STEPS[line, STEP_X]:
                x = _load_points(slots, STEPS[line, STEP_X])
                y = _load_points(slots, STEPS[line, STEP_Y])
                value = multiply_add(x, y, value)
            value = reduced(value, primes)
            save(slots, STEPS[line, STEP_TO], value)
        if owner == buckets[model, _OWNER, size - 1]:
            total = 0
            for lane in range(LANES):
                sign = buckets[model, _SIGN, lane] if lane < size else 0
                total += sign * np.int32(slots[result + np.uint64(lane)])
            sums[owner, k] += total  # 2^40 terms would fit
        else:
            for lane in range(size):
                total = buckets[model, _SIGN, lane] * np.int32(slots[result + np.uint64(lane)])
                sums[np.uint64(buckets[model, _OWNER, lane]), k] += total
