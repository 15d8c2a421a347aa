"""B2: Kostant's partition function, weight multiplicities and tensor product coefficients.

Written by `kostant-generate B2`; do not edit. It needs NumPy 2 and Numba only.

Format version: 2
Counts: 4 walls, 3 maximal proper nested sets, 3 chambers
Formulas: 2 models with 5 terms in all, of degree at most 2
Input bounds: integers of absolute value at most 10^12; OverflowError beyond

Nodes follow Bourbaki. Each function also takes arrays of shape (..., 2), broadcasts them, and then
returns an array of Python ints. Long work uses every core, or KOSTANT_THREADS of them, and calls
`progress(done, total)` if it is given.
"""

import hashlib
import math
import operator
import os
import struct
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.core.caching import FunctionCache
from numba.extending import intrinsic, models, register_model

__all__ = ["multiplicity", "partition", "tensor_coefficient"]

FORMAT_VERSION = 2
ALGEBRA = "B2"
RANK = 2
MAX_LABEL = 10**12

_Progress = Callable[[int, int], object] | None


def _checked_seal() -> str:
    """The last line of this file, which is the SHA-256 of the others."""
    try:
        with open(__file__, "rb") as file:
            text = file.read().replace(b"\r\n", b"\n")
    except (NameError, OSError):  # not run from a plain file
        return ""
    body, _, seal = text.rpartition(b"# sha256: ")
    if hashlib.sha256(body).hexdigest().encode() != seal.strip():
        advice = f"regenerate it with `kostant-generate {ALGEBRA}`"
        raise ImportError(f"{__file__} is truncated or was edited: {advice}")
    return seal.strip().decode()


_SEAL = _checked_seal()
if numba.config.DISABLE_JIT:
    raise ImportError(f"{ALGEBRA} cannot run alone with NUMBA_DISABLE_JIT; the kostant library can")


def partition(a: Any, *, progress: _Progress = None) -> Any:
    """The number of ways to write a, in simple-root coordinates, as a sum of positive roots."""
    value = _plain((a,), progress)
    return _checked({"a": a}, progress) if value is None else value


def multiplicity(lam: Any, mu: Any, *, progress: _Progress = None) -> Any:
    """The multiplicity of the weight mu in V(lam). Weights are Dynkin labels."""
    value = _plain((lam, mu), progress)
    return _checked({"lam": lam, "mu": mu}, progress) if value is None else value


def tensor_coefficient(lam: Any, mu: Any, nu: Any, *, progress: _Progress = None) -> Any:
    """The multiplicity of V(nu) in V(lam) x V(mu). Weights are Dynkin labels."""
    value = _plain((lam, mu, nu), progress)
    return _checked({"lam": lam, "mu": mu, "nu": nu}, progress) if value is None else value


def _plain(weights: Sequence[Any], progress: _Progress) -> int | None:
    """Answer a valid question that is given as lists of ints. Anything else gives None."""
    labels: list[int] = []
    for weight in weights:
        if type(weight) not in _SEQUENCES or len(weight) != RANK:
            return None
        labels += weight
    if {*map(type, labels)} != _INT:
        return None
    return _one(labels, progress)


_SEQUENCES, _INT = {list, tuple}, {int}


def _checked(weights: dict[str, Any], progress: _Progress) -> Any:
    """Answer any other question, or an array of them, or say what is wrong."""
    highest = {_PARTITION: 0, _MULTIPLICITY: 1, _TENSOR: 3}[len(weights)]
    arrays = [_integers(name, w, k < highest) for k, (name, w) in enumerate(weights.items())]
    try:
        rows = np.concatenate(np.broadcast_arrays(*arrays), axis=-1)
    except ValueError:
        shapes = " and ".join(f"{name} {a.shape}" for name, a in zip(weights, arrays))
        raise ValueError(f"the shapes of {shapes} do not broadcast") from None
    if rows.ndim == 1:
        return _one(rows.tolist(), progress)
    return _many(rows.reshape(-1, rows.shape[-1]), progress).reshape(rows.shape[:-1])


def _integers(name: str, weight: Any, highest: bool) -> np.ndarray:
    array = np.asarray(weight, None if isinstance(weight, np.ndarray) else object)
    if array.ndim == 0 or np.ma.is_masked(weight):
        raise TypeError(f"{name} must be a list of {RANK} integers, or an array of such lists")
    if array.shape[-1] != RANK:
        raise ValueError(f"{name} has {array.shape[-1]} coordinates, but {ALGEBRA} needs {RANK}")
    if array.dtype.kind not in "iu" and (kinds := {*map(type, array.flat)} - _INT):
        for kind in kinds:
            if kind in (bool, np.bool_, np.ndarray) or not hasattr(kind, "__index__"):
                raise TypeError(f"{name} must hold integers, not {kind.__name__}")
        array = np.frompyfunc(operator.index, 1, 1)(array)
    low, high = (int(array.min()), int(array.max())) if array.size else (0, 0)
    if highest and low < 0:
        raise ValueError(f"{name} is not dominant: it has a negative Dynkin label")
    if max(high, -low) > MAX_LABEL:
        raise OverflowError(f"{name} is past 10^12; the kostant library takes larger labels")
    return array.astype(np.int64, copy=False)


# ---- The formulas ----------------------------------------------------------------------------
#
# With b = a + rho, the partition function is a sum of one term, sign * model(matrix b), for each
# maximal proper nested set whose cone holds b.


def _table(dtype: type, columns: int, text: str) -> np.ndarray:
    table = np.array(text.split(), dtype)
    return table.reshape(-1, columns) if columns else table


_TWO_RHO = np.array([3, 4], np.int64)

# Each chamber: its inequalities h.a >= 0, and the nested sets (rows of _NESTED) that hold it.
# Above it stands the partition function K on its closure, in simple-root coordinates a1, a2, ...
CHAMBERS = (
    # Chamber 1: a1 >= 0, a2 >= 2*a1
    #     K = a1**2/2 + 3*a1/2 + 1
    (((1, 0), (-2, 1)), (0,)),
    # Chamber 2: 2*a1 >= a2, a2 >= a1
    #     K = -a1**2/2 + a1*a2 - a2**2/4 + a1/2 + a2/2 + 7/8
    #         + (-1)**(a2) * (1/8)
    (((2, -1), (-1, 1)), (1, 2)),
    # Chamber 3: a1 >= a2, a2 >= 0
    #     K = a2**2/4 + a2 + 7/8
    #         + (-1)**(a2) * (1/8)
    (((1, -1), (0, 1)), (2,)),
)

# Each model: its tubing (for each node, the least tube that holds it), a denominator, and terms.
# The line "e1 .. e2 m n" is the term n * (2 b1)^e1 * ... * (-1)^(sum of a_i over the bits of m).
MODELS = (
    (((0, 1), (1,)),
     8, """
0 0 0 -1
2 0 0 1
"""),
    (((0,), (0, 1)),
     16, """
0 0 2 2
0 0 0 -2
0 2 0 1
"""),
)

# Horner schemes of the models, on numbered slots. Slot 0 holds 0 and slot 1 holds 1; then come the
# coordinates of 2b and the signs (-1)^a_i.
_SLOTS = 10
# Each step sets a slot to x * y + z + some terms, modulo the prime.
_STEP_TO = 0  # the slot that is set
_STEP_X = 1  # a slot, as are y and z
_STEP_Y = 2
_STEP_Z = 3
_STEP_TERMS = 4  # how many of the model's next terms are added
_STEPS = _table(np.uint16, 5, """
7 2 1 0 0
8 7 7 0 0
6 0 0 0 2
8 3 1 0 0
9 8 8 0 0
6 0 0 0 1
6 6 5 0 2
""")
# For each term, the slot that its coefficient multiplies.
_SOURCES = _table(np.uint16, 0, """
1 8 1 1 9
""")
# Where each model's steps, terms and congruences start, and then where they all end.
_START_STEP = 0
_START_TERM = 1
_START_CONGRUENCE = 2
_STARTS = _table(np.uint32, 3, """
0 0 0
3 2 0
7 5 0
""")


# ---- Running the kernels ---------------------------------------------------------------------
#
# A question is one, two or three weights in a row. A kernel takes the bytes of some questions and
# returns the digits of each answer in the mixed radix of the primes.

_PARTITION, _MULTIPLICITY, _TENSOR = 1, 2, 3  # an operation is known by its number of weights
_PACK = {size: struct.Struct(f"{size}q").pack for size in (RANK, 2 * RANK, 3 * RANK)}
_WHOLE = 1 << 32  # a share of a sum is a range of the tickets below this
# By operation: one over the share of a sum that is surely quick, and the most questions
# that a kernel gets at once.
_PROBES = {_PARTITION: 1, _MULTIPLICITY: 1, _TENSOR: 1}
_BLOCKS = {_PARTITION: 4096, _MULTIPLICITY: 4096, _TENSOR: 4096}

_coefficients = np.empty((0, len(_SOURCES)), np.float64)


def _reduce_coefficients(primes: int) -> np.ndarray:
    """The models' coefficients modulo each of the first primes, between -p/2 and p/2."""
    global _coefficients
    rows = list(_coefficients)
    fractions = [(d, [*map(int, text.split()[RANK + 1 :: RANK + 2])]) for _, d, text, *_ in MODELS]
    for p in _RADICES[len(rows) : primes]:
        row = np.concatenate(
            [np.array([n % p for n in ns], np.int64) * pow(d, -1, p) for d, ns in fractions]
        )
        rows.append((row + p // 2) % p - p // 2)
    _coefficients = table = np.array(rows, np.float64)
    return table


def _digits(data: bytes, operation: int, low: int = 0, high: int = _WHOLE) -> np.ndarray:
    """Run a kernel. The result has no rows if a question is not valid."""
    table = _coefficients
    while True:
        if operation == _PARTITION:
            digits = _look_up(data, table)
        else:
            digits = _walk(data, operation, low, high, table)
        if len(digits) or digits.shape[1] == 0:
            return digits
        table = _reduce_coefficients(digits.shape[1])


def _rebuild(digits: list[int]) -> int:
    value = 0
    while digits:
        value = value * _RADICES[len(digits) - 1] + digits.pop()
    return value


def _one(labels: Sequence[int], progress: _Progress, threads: int = 0) -> int | None:
    """Answer one question; None if a label is too large or a highest weight is not dominant."""
    size = len(labels)
    try:
        data = _PACK[size](*labels)
    except struct.error:
        return None
    operation = size // RANK
    if _PROBES[operation] == 1:
        shares = _digits(data, operation).tolist()
        if progress is not None and shares:
            progress(1, 1)
        return _rebuild(shares[0]) if shares else None

    def work(low: int, high: int) -> list[list[int]]:
        return _digits(data, operation, low, high).tolist()

    pieces = _spread(work, _WHOLE, _WHOLE // _PROBES[operation], _WHOLE, progress, threads)
    shares = [share for piece in pieces for share in piece]
    modulus = math.prod(_RADICES[: len(shares[0])]) if shares else 0
    return sum(map(_rebuild, shares)) % modulus if shares else None


def _share(labels: Sequence[int], part: int, parts: int) -> tuple[int, int]:
    """Return (x, m) for a valid question. The x of all the parts add up to its answer modulo m."""
    operation = len(labels) // RANK
    divided = operation > _PARTITION and RANK > 2  # else no tickets are dealt, and part 0 takes all
    low, high = (_WHOLE * part // parts, _WHOLE * (part + 1) // parts) if divided else (0, _WHOLE)
    (digits,) = _digits(_PACK[len(labels)](*labels), operation, low, high).tolist()
    modulus = math.prod(_RADICES[: len(digits)])
    return (_rebuild(digits) if divided or part == 0 else 0), modulus


def _many(rows: np.ndarray, progress: _Progress, threads: int = 0) -> np.ndarray:
    """Answer an int64 array of valid questions, one a row."""
    operation, values = rows.shape[1] // RANK, np.empty(len(rows), object)
    if _BLOCKS[operation] == 0:  # one question may take seconds, so each is divided
        for k, labels in enumerate(rows):
            values[k] = _one(labels.tolist(), None, threads)
            if progress is not None:
                progress(k + 1, len(rows))
        return values

    def work(low: int, high: int) -> None:
        digits = _digits(rows[low:high].tobytes(), operation)
        value = None
        for k in reversed(range(0, digits.shape[1], 2)):  # two digits fit in 64 bits
            word = digits[:, k]
            if k + 1 < digits.shape[1]:
                word = word + _RADICES[k] * digits[:, k + 1]
            if value is None:
                value = word
            else:
                value = value.astype(object) * (_RADICES[k] * _RADICES[k + 1]) + word
        values[low:high] = value

    _spread(work, len(rows), 1 + _BLOCKS[operation] // 128, _BLOCKS[operation], progress, threads)
    return values


def _threads() -> int:
    if chosen := os.environ.get("KOSTANT_THREADS"):
        if not chosen.isdecimal() or not 0 < int(chosen) <= 4096:
            raise ValueError(f"KOSTANT_THREADS must be a number from 1 to 4096, not {chosen!r}")
        return int(chosen)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _spread(
    work: Callable[[int, int], Any],
    total: int,
    width: int,
    widest: int,
    progress: _Progress,
    threads: int,
) -> list[Any]:
    """Call work(low, high) on pieces of range(total), and return the results.

    The first pieces, from `width` up, show how long the work is. If it is long, the rest goes to
    threads in pieces of 30 ms or less, since Ctrl-C has to wait for a running kernel.
    """
    results, done, threads = [], 0, threads or _threads()
    while done < total:
        start, width = time.thread_time(), min(width, widest, total - done)
        results.append(work(done, done + width))
        seconds = time.thread_time() - start
        done += width
        if progress is not None:
            progress(done, total)
        left = seconds * (total - done) / width
        if seconds < 1e-4:
            width *= 8
        elif left < (1e-3 if threads > 1 else 0.05):
            width = total
        elif seconds < 0.02 or len(results) > 1:  # the first may have waited for the compiler
            width = min(widest, -((done - total) // (threads * math.ceil(left / 0.03))))
            break
    if done < total:
        pool = ThreadPoolExecutor(threads)
        try:
            lows = range(done, total, width)
            for result in pool.map(work, lows, [*lows[1:], total]):
                results.append(result)
                done = min(done + width, total)
                if progress is not None:
                    progress(done, total)
        finally:
            pool.shutdown(cancel_futures=True)
    return results


# ---- Arithmetic modulo primes, on many points at once ------------------------------------------
#
# Every float64 below is an integer under 2^53 in absolute value, so every operation on it is exact,
# whether or not multiply and add are fused. Primes are under 2^24 and residues about 2^23, so
# a step, with at most 40 terms and one more product, stays under 2^52. The one number
# that is rounded is x / p in `_reduced`. Any integer quotient would be right there, and this one
# is within 1/2 + 2^-21 of x / p, so a residue exceeds p / 2 by 8 at the most.

_PRIMES = _table(np.int64, 0, """
16777213 16777199 16777183 16777153
""")
_RADICES = _PRIMES.tolist()
_INVERSES = np.array(
    [pow(math.prod(_RADICES[:k]), -1, p) for k, p in enumerate(_RADICES)], np.int64
)
_PRIME_BITS = 23.99  # less than any prime has, by far more than the error of log2
_ROUNDER = 1.5 * 2.0**52  # adding this rounds to an integer

# For each set of nodes, the roots that it supports and that are not simple.
_COMPOUND = _table(np.int64, 0, """
0 0 0 2
""")
_LOG_FACTORIAL = np.array([math.log2(math.factorial(k)) for k in range(3)], float)

_LANES = 32  # points that are evaluated together
_VECTOR = ir.VectorType(ir.DoubleType(), _LANES)
_MODEL_COUNT = len(MODELS)
_ONE = np.uint64(1)  # unsigned indices spare Numba's test for negative ones
_SIGN, _OWNER = RANK, RANK + 1  # the rows of a bucket, after the coordinates of 2b


class _Cache(FunctionCache):
    """Numba's cache, in which any fault counts as a miss."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, result)


def _kernel(function: Any) -> Any:
    """Compile on first use, and cache the code if there is a folder that can be written."""
    kernel = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    # After a failed write, Numba's index may point to older code of the same name. So the name
    # holds all that the code depends on, which includes the name that this file is imported by.
    key = repr((__name__, _SEAL, numba.__version__, kernel.targetctx.codegen().magic_tuple()))
    function.__qualname__ = f"{function.__name__}_{hashlib.sha256(key.encode()).hexdigest()[:24]}"
    if _SEAL:
        with suppress(RuntimeError, OSError):
            kernel._cache = _Cache(function)
    return kernel


_helper = numba.njit(error_model="numpy", no_cfunc_wrapper=True, no_cpython_wrapper=True)


class _Lanes(numba.types.Type):
    """A vector of float64. LLVM splits it into whatever registers the processor has."""


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Lanes) -> None:
        super().__init__(manager, kind, _VECTOR)


_lanes = _Lanes("lanes")


def _slot(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [args[1]])


@intrinsic
def _load(typing: Any, slots: Any, slot: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_slot(context, builder, signature, args), align=8)

    return _lanes(slots, numba.intp), emit


@intrinsic
def _store(typing: Any, slots: Any, slot: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _slot(context, builder, signature, args), align=8)

    return numba.void(slots, numba.intp, _lanes), emit


@intrinsic
def _splat(typing: Any, number: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        first = builder.insert_element(_VECTOR(None), args[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), _LANES)(None))

    return _lanes(numba.float64), emit


@intrinsic
def _multiply_add(typing: Any, x: Any, y: Any, z: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind, name = ir.FunctionType(_VECTOR, [_VECTOR] * 3), f"llvm.fmuladd.v{_LANES}f64"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)

    return _lanes(_lanes, _lanes, _lanes), emit


@intrinsic
def _reduced(typing: Any, vector: Any, inverse: Any, minus_prime: Any, rounder: Any) -> Any:
    """x - p * round(x / p)."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        x, inverse, minus_prime, rounder = args
        kind, name = ir.FunctionType(_VECTOR, [_VECTOR] * 3), f"llvm.fmuladd.v{_LANES}f64"
        multiply_add = cgutils.get_or_insert_function(builder.module, kind, name)
        quotient = builder.fsub(builder.call(multiply_add, [x, inverse, rounder]), rounder)
        return builder.call(multiply_add, [quotient, minus_prime, x])

    return _lanes(_lanes, _lanes, _lanes, _lanes), emit


@_helper
def _primes_needed(depth: np.ndarray) -> int:
    """Enough primes for the partition function at a depth, which bounds all three answers.

    The simple roots take up the slack. Of the others, k that all hold a node of depth t can be
    chosen in at most binomial(t + k, k) <= (t + (k + 1) / 2)^k / k! ways.
    """
    left, bits = (1 << RANK) - 1, 0.0
    for _ in range(RANK - 1):
        node, least = 0, 1 << 62
        for j in range(RANK):
            if left >> j & 1 and depth[j] < least:
                node, least = j, depth[j]
        k = _COMPOUND[left] - _COMPOUND[left ^ 1 << node]
        left ^= 1 << node
        if least > 0:
            bits += k * math.log2(least + (k + 1) / 2) - _LOG_FACTORIAL[k]
    return int(bits / _PRIME_BITS) + 1


@_helper
def _evaluate(
    model: int,
    size: int,
    buckets: np.ndarray,
    space: np.ndarray,
    coefficients: np.ndarray,
    sums: np.ndarray,
) -> None:
    """Add a model's values at the first `size` points of its bucket to their owners' sums."""
    slots = space[-space.ctypes.data % 64 // 8 :]  # aligned with the cache lines
    _store(slots, 0, _splat(0.0))
    _store(slots, 1, _splat(1.0))
    for j in range(RANK):
        for lane in range(_LANES):
            doubled = buckets[model, j, lane] if lane < size else 0
            slots[(2 + j) * _LANES + lane] = doubled
            slots[(2 + RANK + j) * _LANES + lane] = 1 - (doubled - _TWO_RHO[j] & 2)
    first, last = _STARTS[model, _START_STEP], _STARTS[model + 1, _START_STEP]
    result = np.uint64(_STEPS[last - 1, _STEP_TO] * _LANES)
    owner = buckets[model, _OWNER, 0]
    for k in range(sums.shape[1]):
        inverse, minus_prime = _splat(1.0 / _PRIMES[k]), _splat(-_PRIMES[k])
        term = np.uint64(_STARTS[model, _START_TERM])
        for step in range(np.uint64(first), np.uint64(last)):
            z = _STEPS[step, _STEP_Z]
            value = _load(slots, z) if z else _splat(0.0)
            end = term + _STEPS[step, _STEP_TERMS]
            while term < end:
                source = _load(slots, _SOURCES[term])
                value = _multiply_add(_splat(coefficients[k, term]), source, value)
                term += _ONE
            if _STEPS[step, _STEP_X]:
                x, y = _load(slots, _STEPS[step, _STEP_X]), _load(slots, _STEPS[step, _STEP_Y])
                value = _multiply_add(x, y, value)
            value = _reduced(value, inverse, minus_prime, _splat(_ROUNDER))
            _store(slots, _STEPS[step, _STEP_TO], value)
        if owner == buckets[model, _OWNER, size - 1]:
            total = 0
            for lane in range(_LANES):
                sign = buckets[model, _SIGN, lane] if lane < size else 0
                total += sign * np.int32(slots[result + np.uint64(lane)])
            sums[owner, k] += total  # 2^40 terms would fit
        else:
            for lane in range(size):
                total = buckets[model, _SIGN, lane] * np.int32(slots[result + np.uint64(lane)])
                sums[np.uint64(buckets[model, _OWNER, lane]), k] += total


@_helper
def _finish(
    filled: np.ndarray,
    buckets: np.ndarray,
    space: np.ndarray,
    coefficients: np.ndarray,
    sums: np.ndarray,
) -> None:
    """Empty the buckets, and turn each row of residues into digits by Garner's algorithm."""
    for model in range(_MODEL_COUNT):
        if filled[model]:
            _evaluate(model, filled[model], buckets, space, coefficients, sums)
    for row in range(sums.shape[0]):
        for k in range(sums.shape[1]):
            prime, lower = _PRIMES[k], sums[row, k - 1] if k else 0
            for j in range(k - 2, -1, -1):
                lower = (lower * _PRIMES[j] + sums[row, j]) % prime
            sums[row, k] = (sums[row, k] - lower) % prime
            if k:
                sums[row, k] = sums[row, k] * _INVERSES[k] % prime


# ---- Kostant's and Steinberg's sums ------------------------------------------------------------
#
# The sums over Weyl elements and over nested sets are taken together. A stage is a tube (a
# connected set of nodes) with dominant weights X, Y and Z. Z moves along the tube's highest root
# until it leaves the support of the sum. Each wall that it crosses is a choice of a Weyl coset for
# each weight, and leaves the same problem on the tube less one node. Where that problem is outside
# its own support, all its terms cancel and none is visited.
#
# The walk tests the point _SCALE * b - _NUDGE, which is on no wall. With labels up to MAX_LABEL, no
# number in it reaches 2^54, and the coordinates of 2b stay under 2^45.

_DETERMINANT = 2
_CARTAN = _table(np.int64, 2, """
2 -1
-2 2
""")
# Dynkin labels to simple-root coordinates, times _DETERMINANT.
_TO_ROOTS = _table(np.int64, 2, """
2 1
2 2
""")
_DUAL = np.array([0, 1], np.int64)
_SCALE = 128
_SHIFT = _SCALE.bit_length() - 2  # from _SCALE * b to 2b
_NUDGE = np.array([8, 12], np.int64)

# Each stage: one way to have cut the diagram so far, with the tube that is cut next.
_STAGE_FIRST_COSET = 0  # its range of _COSETS
_STAGE_END_COSET = 1
_STAGE_FIRST_BRANCH = 2  # its range of _BRANCHES
_STAGE_END_BRANCH = 3
_STAGES = _table(np.uint16, 4, """
0 8 0 2
""")

# Each node that a stage may lose.
_BRANCH_NODE = 0
_BRANCH_FIRST_COSET = 1  # the node's range among the cosets of its stage
_BRANCH_END_COSET = 2
_BRANCH_FIRST_CROSSING = 3  # its range of _CROSSINGS
_BRANCH_END_CROSSING = 4
_BRANCH_NEXT = 5  # the next stage, or the number of stages plus a model
_BRANCH_DEALS = 6  # 1 if tickets are dealt here
_BRANCH_LONE = 7  # how many of the tube's other nodes are left alone
_BRANCH_LEFT = 8  # how many there are in all
_BRANCH_NODES = 9  # those nodes, the lone ones first
_BRANCHES = _table(np.uint16, 11, """
0 0 4 0 2 1 1 1 1 1 0
1 4 8 2 3 2 1 1 1 0 0
""")

# Each coset u of a node i, numbered within its stage. Its drop is coordinate i of x - u x.
_COSET_BEFORE = 0  # an earlier coset, whose drop is this one's less a multiple of a label
_COSET_LABEL = 1  # the node of that label
_COSET_FACTOR = 2  # the multiple
_COSET_NODE = 3  # i
_COSET_SLOPE = 4  # coordinate i of u theta, or 0 if that is negative
_COSET_SIGN = 5  # 1 + det u
_COSET_LOWER = 6  # for each node j, the coset whose drop is coordinate j of x - u x
_COSET_UPPER = 8  # and the one whose drop exceeds that by label j of u x
_COSETS = _table(np.uint16, 10, """
0 0 0 0 1 2 0 4 1 5
0 0 1 0 1 0 1 4 0 6
1 1 1 0 0 2 2 5 0 7
2 0 1 0 0 0 3 6 1 7
0 0 0 1 2 2 0 4 1 5
4 1 1 1 0 0 0 5 2 4
5 0 2 1 0 2 1 6 3 4
6 1 1 1 0 0 2 7 3 5
""")

# Each wall that the tube's highest root theta crosses.
_CROSSING_COSET = 0  # u
_CROSSING_ROOT = 1  # u theta in simple roots
_CROSSING_LABELS = 3  # u theta in Dynkin labels
_CROSSINGS = _table(np.int16, 5, """
0 1 2 0 2
1 1 2 0 2
4 1 2 0 2
""")

_STAGE_COUNT = len(_STAGES)
_GOLDEN = 0x9E3779B9  # multiples of the golden ratio spread tickets evenly

# The parts of a question, once it is prepared.
_DEPTH, _LAM, _MU, _TARGET, _PREPARED = (k * RANK for k in range(5))
# The parts of a state. Z moves, and N is where it started. _GAP is X + Y - Z; _POINT is X + Y - N.
_X, _Y, _Z, _N, _GAP, _POINT = (k * RANK for k in range(6))
# Then its stage and its sign; where it goes on, or -1 if it is done; and where its tickets start.
_STAGE, _PARITY, _CURSOR, _PLACE, _STATE = (6 * RANK + k for k in range(5))
_BATCH = 128  # a state pauses once it has pushed this many others
_OF_X, _OF_Y, _OF_Z, _OF_N = range(4)  # the rows of the drops
_STACK, _PAIRS, _DROPS = 274, 17, 8


@_helper
def _prepare(rows: np.ndarray, row: int, operation: int, starts: np.ndarray) -> bool:
    """Write the depth, lam and mu of a question's best form to `starts`; False if it is not valid.

    The depth starts with -1 if the answer is plainly 0.
    """
    lam = mu = nu = 0
    for k in range(operation * RANK):
        label = rows[row * operation * RANK + k]
        highest = operation == _TENSOR or k < (operation - 1) * RANK
        if label > MAX_LABEL or label < (0 if highest else -MAX_LABEL):
            return False
    at = np.uint64(row * operation * RANK)
    for j in range(RANK):
        starts[row, _LAM + j] = rows[at + np.uint64(j)] if operation > _PARTITION else 0
        starts[row, _MU + j] = rows[at + np.uint64(RANK + j)] if operation == _TENSOR else 0
        starts[row, _TARGET + j] = rows[at + np.uint64((operation - 1) * RANK + j)]
        lam += starts[row, _LAM + j]
        mu += starts[row, _MU + j]
        nu += starts[row, _TARGET + j]
    # The coefficient is symmetric in lam, mu and the dual of nu; the largest is the one to move.
    if operation == _TENSOR and max(lam, mu) > nu:
        largest = _LAM if lam >= mu else _MU
        for j in range(RANK):
            top, target = largest + j, _TARGET + _DUAL[j]
            starts[row, top], starts[row, target] = starts[row, target], starts[row, top]
    unsorted = operation == _MULTIPLICITY
    while unsorted:
        unsorted = False
        for i in range(RANK):
            label = starts[row, _TARGET + i]
            if label < 0:
                unsorted = True
                for j in range(RANK):
                    starts[row, _TARGET + j] -= label * _CARTAN[j, i]
    empty = False
    for i in range(RANK):
        depth = 0
        for j in range(RANK):
            label = starts[row, _LAM + j] + starts[row, _MU + j] - starts[row, _TARGET + j]
            depth += _TO_ROOTS[i, j] * label
        if operation == _PARTITION:
            depth = _DETERMINANT * starts[row, _TARGET + i]
        empty |= depth < 0 or depth % _DETERMINANT != 0
        starts[row, _DEPTH + i] = depth // _DETERMINANT
    if empty:
        starts[row, _DEPTH] = -1
    return True


@_helper
def _start(rows: np.ndarray, operation: int, starts: np.ndarray, available: int) -> np.ndarray:
    """Prepare the questions, and return a sum of 0 for each of them and each prime.

    A result with no rows has more columns than there are primes `available`, or none at all if a
    question is not valid.
    """
    deepest, valid = np.zeros(RANK, np.int64), True
    for row in range(len(starts)):
        valid &= _prepare(rows, row, operation, starts)
        if valid and starts[row, _DEPTH] >= 0:
            for j in range(RANK):
                deepest[j] = max(deepest[j], starts[row, _DEPTH + j])
    primes = _primes_needed(deepest) if valid else 0
    return np.zeros((len(starts) if 0 < primes <= available else 0, primes), np.int64)


@_kernel
def _walk(data: bytes, operation: int, low: int, high: int, coefficients: np.ndarray) -> np.ndarray:
    """Sum the terms whose tickets are in range(low, high), for each question in the data."""
    rows = np.frombuffer(data, np.int64)
    size = len(rows) // (operation * RANK)
    starts = np.empty((size, _PREPARED), np.int64)
    sums = _start(rows, operation, starts, len(coefficients))
    if len(sums) == 0:
        return sums
    buckets = np.empty((_MODEL_COUNT, RANK + 2, _LANES), np.int64)
    filled = np.zeros(_MODEL_COUNT, np.int64)
    space = np.empty(_SLOTS * _LANES + 8, np.float64)
    stack = np.empty((_STACK, _STATE), np.int64)
    drops = np.empty((4, _DROPS), np.int64)
    pairs = np.empty(_PAIRS, np.int64)
    divided = high - low < _WHOLE
    for row in range(size):
        if starts[row, _DEPTH] < 0:
            continue
        # The first state is the whole diagram, at the perturbed point.
        for j in range(RANK):
            stack[0, _X + j] = _SCALE * (starts[row, _LAM + j] + 1) * (operation > _PARTITION)
            stack[0, _Y + j] = _SCALE * (starts[row, _MU + j] + 1) if operation == _TENSOR else 0
            stack[0, _POINT + j] = _SCALE * starts[row, _DEPTH + j] + _SCALE // 2 * _TWO_RHO[j]
            stack[0, _GAP + j] = stack[0, _POINT + j] - _NUDGE[j]
        for i in range(RANK):
            z = n = stack[0, _X + i] + stack[0, _Y + i]
            for j in range(RANK):
                z -= _CARTAN[i, j] * stack[0, _GAP + j]
                n -= _CARTAN[i, j] * stack[0, _POINT + j]
            stack[0, _Z + i], stack[0, _N + i] = z, n
        stack[0, _STAGE], stack[0, _PARITY], stack[0, _CURSOR], stack[0, _PLACE] = 0, 1, 0, 0
        top = 1
        while top > 0:
            at = np.uint32(top - 1)
            cursor, stage = stack[at, _CURSOR], np.uint16(stack[at, _STAGE])
            if cursor < 0:
                top -= 1
                continue

            if _LAST[stage, _LAST_KIND]:
                # A last stage is solved in advance: sign tests say which of its terms are present.
                a, b = _LAST[stage, _LAST_NODES], _LAST[stage, _LAST_NODES + 1]
                x1, x2, g1 = stack[at, _X + a], stack[at, _X + b], stack[at, _GAP + a]
                y1, y2, g2 = stack[at, _Y + a], stack[at, _Y + b], stack[at, _GAP + b]
                kind = _LAST[stage, _LAST_KIND]
                start, present = _ending(kind, operation, x1, x2, y1, y2, g1, g2)
                while present:
                    term = np.uint16(start + _lowest_bit(present))
                    present &= present - 1
                    cut = np.uint8(_ENDINGS[term, _ENDING_CUT])
                    node, model = _LAST[stage, _LAST_NODES + cut], _LAST[stage, _LAST_MODELS + cut]
                    parity = stack[at, _PARITY] * _ENDINGS[term, _ENDING_SIGN]
                    point = stack[at, _POINT + node]
                    point += _ENDINGS[term, _ENDING_X] * x1 + _ENDINGS[term, _ENDING_X + 1] * x2
                    point += _ENDINGS[term, _ENDING_Y] * y1 + _ENDINGS[term, _ENDING_Y + 1] * y2
                    point += _ENDINGS[term, _ENDING_N] * stack[at, _N + a]
                    point += _ENDINGS[term, _ENDING_N + 1] * stack[at, _N + b]
                    lane = np.uint8(filled[model])
                    for k in range(RANK):
                        buckets[model, k, lane] = stack[at, _POINT + k] >> _SHIFT
                    buckets[model, node, lane] = point >> _SHIFT
                    buckets[model, _SIGN, lane], buckets[model, _OWNER, lane] = parity, row
                    filled[model] = lane + 1 & _LANES - 1
                    if lane == _LANES - 1:
                        full = np.int64(model)
                        _evaluate(full, lane + 1, buckets, space, coefficients, sums)
                top -= 1
                continue

            # Lidskii's inequalities bound the support: Z may `travel` so far before one fails.
            base, least, travel = _STAGES[stage, _STAGE_FIRST_COSET], 0, 1 << 62
            drops[_OF_X, 0] = drops[_OF_Y, 0] = drops[_OF_Z, 0] = drops[_OF_N, 0] = 0
            for u in range(_STAGES[stage, _STAGE_END_COSET] - base):
                coset = base + np.uint16(u)
                before, factor = _COSETS[coset, _COSET_BEFORE], _COSETS[coset, _COSET_FACTOR]
                j = _COSETS[coset, _COSET_LABEL]
                dx = drops[_OF_X, u] = drops[_OF_X, before] + factor * stack[at, _X + j]
                dy = drops[_OF_Y, u] = drops[_OF_Y, before] + factor * stack[at, _Y + j]
                dz = drops[_OF_Z, u] = drops[_OF_Z, before] + factor * stack[at, _Z + j]
                drops[_OF_N, u] = drops[_OF_N, before] + factor * stack[at, _N + j]
                if operation == _TENSOR or factor == 0:
                    room = stack[at, _GAP + _COSETS[coset, _COSET_NODE]] + dz - max(dx, dy)
                    slope = np.int64(_COSETS[coset, _COSET_SLOPE])
                    least = min(least, room)
                    travel = min(travel, room >> slope - 1 if slope else travel)
            if least < 0:
                top -= 1
                continue

            stack[at, _CURSOR] = -1
            first_branch = _STAGES[stage, _STAGE_FIRST_BRANCH]
            for branch in range(first_branch, _STAGES[stage, _STAGE_END_BRANCH]):
                i, following = _BRANCHES[branch, _BRANCH_NODE], _BRANCHES[branch, _BRANCH_NEXT]
                first = _BRANCHES[branch, _BRANCH_FIRST_COSET]
                end = _BRANCHES[branch, _BRANCH_END_COSET]
                end_x = end if operation > _PARTITION else np.uint16(first + 1)
                dealing = divided and _BRANCHES[branch, _BRANCH_DEALS] == 1
                first_crossing = _BRANCHES[branch, _BRANCH_FIRST_CROSSING]
                for crossing in range(first_crossing, _BRANCHES[branch, _BRANCH_END_CROSSING]):
                    mark = np.int64(crossing) * _DROPS  # a cursor is this plus a coset for X
                    if mark + _DROPS <= cursor or stack[at, _CURSOR] >= 0:
                        continue
                    if top - at > _BATCH:
                        stack[at, _CURSOR] = mark
                        break

                    # Z crosses here if the drops of X and Y add up to `level`, less its move.
                    w = np.uint16(_CROSSINGS[crossing, _CROSSING_COSET])
                    slope = np.int64(_CROSSINGS[crossing, _CROSSING_ROOT + i])
                    level, width = stack[at, _GAP + i] + drops[_OF_Z, w], abs(slope) * travel
                    floor = level - width if slope > 0 else level
                    sign = stack[at, _PARITY] * (1 if slope > 0 else -1)
                    if operation != _MULTIPLICITY:
                        sign *= np.int64(_COSETS[base + w, _COSET_SIGN]) - 1

                    # The pairs of cosets for X and Y whose wall Z gets to, without branching.
                    found = np.uint64(0)
                    for ux in range(first, end_x):
                        if dealing:  # a ticket depends on the place in the trie alone
                            place = stack[at, _PLACE] + mark + np.int64(ux)
                            ticket = (place & _WHOLE // 2 - 1) * _GOLDEN & _WHOLE - 1
                            if ticket < low or ticket >= high:
                                continue
                        offset = drops[_OF_X, ux] - floor
                        if operation != _TENSOR:  # Y is 0, and has the one coset
                            pairs[found] = np.int64(ux) << 16 | np.int64(first)
                            found += np.uint64(np.uint64(offset) <= np.uint64(width))
                        elif offset <= width:
                            for uy in range(first, end):
                                pairs[found] = np.int64(ux) << 16 | np.int64(uy)
                                within = np.uint64(offset + drops[_OF_Y, uy]) <= np.uint64(width)
                                found += np.uint64(within)

                    for pair in range(found):
                        x, y = np.uint16(pairs[pair] >> 16), np.uint16(pairs[pair])
                        both = drops[_OF_X, x] + drops[_OF_Y, y]
                        distance = abs(level - both) >> abs(slope) - 1
                        point = stack[at, _POINT + i] + drops[_OF_N, w] - both
                        cx, cy, cw = base + x, base + y, base + w
                        # Clebsch and Gordan settle the nodes that are left alone.
                        inside = True
                        for k in range(_BRANCHES[branch, _BRANCH_LONE]):
                            j = _BRANCHES[branch, _BRANCH_NODES + k]
                            dx = drops[_OF_X, _COSETS[cx, _COSET_LOWER + j]]
                            dy = drops[_OF_Y, _COSETS[cy, _COSET_LOWER + j]]
                            dz = drops[_OF_Z, _COSETS[cw, _COSET_LOWER + j]]
                            gap = stack[at, _GAP + j] + dz - dx - dy
                            gap -= distance * _CROSSINGS[crossing, _CROSSING_ROOT + j]
                            label_x = drops[_OF_X, _COSETS[cx, _COSET_UPPER + j]] - dx
                            label_y = drops[_OF_Y, _COSETS[cy, _COSET_UPPER + j]] - dy
                            narrow = gap <= min(label_x, label_y)
                            inside &= (gap >= 0) & (narrow | (operation != _TENSOR))
                        if not inside:
                            continue
                        alike = _COSETS[cx, _COSET_SIGN] == _COSETS[cy, _COSET_SIGN]
                        parity = sign if alike else -sign

                        if following >= _STAGE_COUNT:
                            model = np.uint16(following - _STAGE_COUNT)
                            lane = np.uint8(filled[model])
                            for k in range(RANK):
                                buckets[model, k, lane] = stack[at, _POINT + k] >> _SHIFT
                            buckets[model, i, lane] = point >> _SHIFT
                            buckets[model, _SIGN, lane], buckets[model, _OWNER, lane] = parity, row
                            filled[model] = lane + 1 & _LANES - 1
                            if lane == _LANES - 1:
                                full = np.int64(model)
                                _evaluate(full, lane + 1, buckets, space, coefficients, sums)
                            continue

                        # The rest is the same problem on fewer nodes.
                        new = np.uint32(top)
                        for k in range(_STAGE):
                            stack[new, k] = stack[at, k]
                        lone = _BRANCHES[branch, _BRANCH_LONE]
                        for k in range(lone, _BRANCHES[branch, _BRANCH_LEFT]):
                            j = _BRANCHES[branch, _BRANCH_NODES + k]
                            dx = drops[_OF_X, _COSETS[cx, _COSET_LOWER + j]]
                            dy = drops[_OF_Y, _COSETS[cy, _COSET_LOWER + j]]
                            dz = drops[_OF_Z, _COSETS[cw, _COSET_LOWER + j]]
                            gap = stack[at, _GAP + j] + dz - dx - dy
                            gap -= distance * _CROSSINGS[crossing, _CROSSING_ROOT + j]
                            label_x = drops[_OF_X, _COSETS[cx, _COSET_UPPER + j]] - dx
                            label_y = drops[_OF_Y, _COSETS[cy, _COSET_UPPER + j]] - dy
                            inside &= gap >= 0
                            dn = drops[_OF_N, _COSETS[cw, _COSET_LOWER + j]]
                            upper = _COSETS[cw, _COSET_UPPER + j]
                            moved = distance * _CROSSINGS[crossing, _CROSSING_LABELS + j]
                            stack[new, _X + j], stack[new, _Y + j] = label_x, label_y
                            stack[new, _Z + j] = drops[_OF_Z, upper] - dz + moved
                            stack[new, _N + j] = drops[_OF_N, upper] - dn
                            stack[new, _GAP + j] = gap
                            stack[new, _POINT + j] = stack[at, _POINT + j] + dn - dx - dy
                        stack[new, _POINT + i] = point
                        stack[new, _STAGE], stack[new, _PARITY] = following, parity
                        stack[new, _CURSOR] = 0
                        stack[new, _PLACE] = 7919 * (pairs[pair] + 257 * w)
                        top += inside
            if top - at == 1 and stack[at, _CURSOR] < 0:
                top -= 1
    _finish(filled, buckets, space, coefficients, sums)
    return sums


# ---- The last stage, on two nodes --------------------------------------------------------------

# For each stage, whether it is a last one on two nodes, which is solved in advance.
_LAST_KIND = 0  # the type of its tube, from 1; or 0 for any other stage
_LAST_NODES = 1  # the two nodes
_LAST_MODELS = 3  # the model that cutting each of them leads to
_LAST = _table(np.uint16, 5, """
1 0 1 0 1
""")

# Each term of a last stage.
_ENDING_CUT = 0  # which of the two nodes is cut
_ENDING_SIGN = 1
_ENDING_X = 2  # that node's coordinate of b gains these multiples of the labels of X
_ENDING_Y = 4  # and of Y
_ENDING_N = 6  # and of N
_ENDINGS = _table(np.int64, 8, """
0 1 0 0 0 0 0 0
0 -1 0 0 -1 0 0 0
0 1 0 0 -1 -1 0 0
0 -1 -1 0 0 0 0 0
0 1 -1 0 -1 0 0 0
0 -1 -1 0 -1 -1 0 0
0 1 -1 -1 0 0 0 0
0 -1 -1 -1 -1 0 0 0
0 1 0 0 -1 0 1 0
0 -1 0 0 -1 -1 1 0
0 1 0 0 -2 -1 1 0
0 1 -1 0 0 0 1 0
0 -1 -1 0 -1 0 1 0
0 1 -1 0 -1 -1 1 0
0 -1 -1 -1 0 0 1 0
0 1 -1 -1 -1 0 1 0
0 1 -2 -1 0 0 1 0
1 1 0 0 0 0 0 0
1 -1 0 0 0 -1 0 0
1 1 0 0 -2 -1 0 0
1 -1 0 -1 0 0 0 0
1 1 0 -1 0 -1 0 0
1 -1 0 -1 -2 -1 0 0
1 1 -2 -1 0 0 0 0
1 -1 -2 -1 0 -1 0 0
0 1 0 0 0 0 0 0
0 -1 -1 0 0 0 0 0
0 -1 -1 0 0 0 1 0
1 1 0 0 0 0 0 0
1 -1 0 -1 0 0 0 0
0 1 0 0 0 0 0 0
0 -1 0 0 0 0 1 0
1 1 0 0 0 0 0 0
""")


@intrinsic
def _lowest_bit(typing: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], cgutils.true_bit)

    return numba.int64(numba.int64), emit


@_helper
def _ending(
    kind: int, operation: int, x1: int, x2: int, y1: int, y2: int, g1: int, g2: int
) -> tuple[int, int]:
    """Return a row of _ENDINGS, and a bit for each term from there on that is present.

    x and y are the labels of X and Y, and g is the gap. Several numbers are all non-negative if
    their bitwise "or" is.
    """
    if kind == 1 and operation == _TENSOR:  # B2
        f0 = 2 * x1 + 2 * x2 - g2
        f1 = 2 * x1 + x2 - g1
        f2 = 2 * x1 + x2 - 2 * g1 + g2
        f3 = x1 + x2 + g1 - g2
        f4 = x1 - g1 + g2
        f5 = x2 + 2 * g1 - g2
        f6 = 2 * y1 + 2 * y2 - g2
        f7 = 2 * y1 + y2 - g1
        f8 = 2 * y1 + y2 - 2 * g1 + g2
        f9 = y1 + y2 + g1 - g2
        f10 = y1 - g1 + g2
        f11 = y2 + 2 * g1 - g2
        f12 = 2 * g1 - g2
        f13 = x2 - 2 * y1 + 2 * g1 - g2
        f14 = 2 * y1 - 2 * g1 + g2
        f15 = y1 - g1
        f16 = x2 - 2 * y1 - y2 + 2 * g1 - g2
        f17 = y1 + y2 - g1
        f18 = 2 * x1 - 2 * g1 + g2
        f19 = x1 - g1
        f20 = 2 * x1 - y2 - 2 * g1 + g2
        f21 = x1 + y1 - g1
        f22 = x1 + y1 + y2 - g1
        f23 = x1 + x2 - g1
        f24 = 2 * x1 + x2 - y2 - 2 * g1 + g2
        f25 = x1 + x2 + y1 - g1
        f26 = x1 - y2 - g1 + g2
        f27 = x1 - y1 - y2 - g1 + g2
        f28 = g1 - g2
        f29 = y2 + g1 - g2
        f30 = x2 - y1 + g1 - g2
        f31 = x2 + g1 - g2
        f32 = x1 + x2 - y1 + g1 - g2
        f33 = y2 - g2
        f34 = 2 * y1 + y2 - g2
        f35 = x2 - g2
        f36 = x2 + y2 - g2
        f37 = x2 + 2 * y1 + y2 - g2
        f38 = 2 * x1 + x2 - g2
        f39 = 2 * x1 + x2 + y2 - g2
        if f0 | f1 | f2 | f3 | f4 | f5 | f6 | f7 | f8 | f9 | f10 | f11 < 0:
            return 0, 0
        present = 0
        present |= (~f12 >= 0) << 0
        present |= (f13 | f14 | ~f15 >= 0) << 1
        present |= (f16 | ~f17 >= 0) << 2
        present |= (f18 | ~f19 | ~f20 >= 0) << 3
        present |= (f13 | ~f21 | ~f20 >= 0) << 4
        present |= (f16 | ~f22 >= 0) << 5
        present |= (~f23 | ~f24 >= 0) << 6
        present |= (~f25 | ~f24 >= 0) << 7
        present |= (~f18 >= 0) << 8
        present |= (f24 | f26 | ~f20 >= 0) << 9
        present |= (f24 | f27 | ~f20 >= 0) << 10
        present |= (~f14 >= 0) << 11
        present |= (f12 | ~f28 >= 0) << 12
        present |= (~f29 >= 0) << 13
        present |= (f13 | ~f16 | ~f30 >= 0) << 14
        present |= (~f31 >= 0) << 15
        present |= (f13 | ~f16 | ~f32 >= 0) << 16
        present |= (f18 | f14 | f12 >= 0) << 17
        present |= (f20 | ~f33 >= 0) << 18
        present |= (f20 | ~f34 >= 0) << 19
        present |= (~f13 | ~f35 >= 0) << 20
        present |= (f24 | ~f16 | ~f36 >= 0) << 21
        present |= (f24 | ~f37 >= 0) << 22
        present |= (~f13 | ~f38 >= 0) << 23
        present |= (~f16 | ~f39 >= 0) << 24
        return 0, present
    if kind == 1 and operation == _MULTIPLICITY:  # B2
        f0 = 2 * g1 - g2
        f1 = x1 - g1
        f2 = g1 - g2
        f3 = x2 - g2
        present = 0
        present |= (~f0 >= 0) << 0
        present |= (~f1 >= 0) << 1
        present |= (f0 | ~f2 >= 0) << 2
        present |= (f0 >= 0) << 3
        present |= (~f3 >= 0) << 4
        return 25, present
    if kind == 1 and operation == _PARTITION:  # B2
        f0 = 2 * g1 - g2
        f1 = g1 - g2
        present = 0
        present |= (~f0 >= 0) << 0
        present |= (f0 | ~f1 >= 0) << 1
        present |= (f0 >= 0) << 2
        return 30, present
    return 0, 0


# ---- The partition function, by chamber lookup -------------------------------------------------

_WALLS = _table(np.int64, 2, """
2 -1
1 0
1 -1
0 1
""")
# A decision tree over the sides of b, where a tie counts as positive.
_TREE_WALL = 0
_TREE_BELOW = 1  # what follows on its negative side: a row, or ~k for CHAMBERS[k]
_TREE_ABOVE = 2  # and on its positive side
_TREE = _table(np.int32, 3, """
0 -1 1
2 -2 -3
""")
_ROOT = 0
# Each maximal proper nested set.
_NESTED_MODEL = 0
_NESTED_SIGN = 1
_NESTED_MATRIX = 2  # by rows
_NESTED = _table(np.int16, 6, """
0 1 1 0 0 1
0 -1 -1 1 0 1
1 1 1 0 0 1
""")
_MEMBERS = np.array([k for _, members in CHAMBERS for k in members], np.uint16)
_FIRST_MEMBER = np.cumsum([0] + [len(members) for _, members in CHAMBERS], dtype=np.int64)


@_kernel
def _look_up(data: bytes, coefficients: np.ndarray) -> np.ndarray:
    """Sum the terms of each point's chamber."""
    rows = np.frombuffer(data, np.int64)
    size = len(rows) // RANK
    points = np.empty((size, _PREPARED), np.int64)
    sums = _start(rows, np.int64(_PARTITION), points, len(coefficients))
    if len(sums) == 0:
        return sums
    buckets = np.empty((_MODEL_COUNT, RANK + 2, _LANES), np.int64)
    filled = np.zeros(_MODEL_COUNT, np.int64)
    space = np.empty(_SLOTS * _LANES + 8, np.float64)
    for row in range(size):
        if points[row, _DEPTH] < 0:
            continue
        for j in range(RANK):
            points[row, _DEPTH + j] = 2 * points[row, _DEPTH + j] + _TWO_RHO[j]
        at = _ROOT
        while at >= 0:
            side = 0
            for j in range(RANK):
                side += _WALLS[_TREE[at, _TREE_WALL], j] * points[row, _DEPTH + j]
            at = _TREE[at, _TREE_ABOVE if side >= 0 else _TREE_BELOW]
        for member in range(_FIRST_MEMBER[~at], _FIRST_MEMBER[~at + 1]):
            nested = _MEMBERS[member]
            model = np.int64(_NESTED[nested, _NESTED_MODEL])
            lane = filled[model]
            for i in range(RANK):
                doubled = 0
                for j in range(RANK):
                    entry = _NESTED[nested, _NESTED_MATRIX + i * RANK + j]
                    doubled += entry * points[row, _DEPTH + j]
                buckets[model, i, lane] = doubled
            buckets[model, _SIGN, lane] = _NESTED[nested, _NESTED_SIGN]
            buckets[model, _OWNER, lane] = row
            filled[model] = lane + 1 & _LANES - 1
            if lane == _LANES - 1:
                full = np.int64(model)
                _evaluate(full, lane + 1, buckets, space, coefficients, sums)
    _finish(filled, buckets, space, coefficients, sums)
    return sums


# sha256: 2f7cc1ea3d06d26a4aa3a0cbd5753b786dba9645df58cbc990e685941bb6ca62
