"""B2: Kostant's partition function, weight multiplicities and tensor product coefficients.

Written by `kostant-generate B2`; do not edit. It needs NumPy 2 and Numba only.

Format version: 2
Counts: 4 walls, 3 maximal proper nested sets, 3 chambers
Formulas: 2 models with 5 terms in all, of degree at most 2
Input bounds: integers of absolute value at most 10^60, and quickest to 10^12; OverflowError beyond

Nodes follow Bourbaki. Each function also takes arrays of shape (..., 2), broadcasts them, and then
returns an array of Python ints. Long work uses every core, or KOSTANT_THREADS of them, and calls
`progress(done, total)` if it is given.
"""

import _thread
import hashlib
import math
import operator
import os
import struct
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import cache, partial
from itertools import accumulate, islice
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, compiler, typed_passes, untyped_passes
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_machinery import PassManager
from numba.core.registry import cpu_target
from numba.core.typeconv import Conversion
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_cast,
    models,
    register_model,
    type_callable,
)

__all__ = ["multiplicity", "partition", "tensor_coefficient"]

FORMAT_VERSION = 2
ALGEBRA = "B2"
RANK = 2
MAX_LABEL = 10**12  # for 64-bit integers
MAX_WIDE_LABEL = 10**60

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
    flat, wide = rows.reshape(-1, rows.shape[-1]), rows.dtype == object
    if rows.ndim == 1:
        return _one([*map(int, rows)], progress, 0, wide)
    values = _singly(flat, progress, 0, wide) if wide else _many(flat, progress)
    return values.reshape(rows.shape[:-1])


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
    if max(high, -low) > MAX_WIDE_LABEL:
        raise OverflowError(f"{name} is past 10^60; the kostant library takes larger labels")
    return array.astype(np.int64 if max(high, -low) <= MAX_LABEL else object, copy=False)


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


# ---- Running the kernels -----------------------------------------------------------------------
#
# A question is one, two or three weights in a row. A kernel takes the bytes of some questions and
# returns the digits of each answer in the mixed radix of the primes.

_PARTITION, _MULTIPLICITY, _TENSOR = 1, 2, 3  # an operation is known by its number of weights
_PACK = {size: struct.Struct(f"{size}q").pack for size in (RANK, 2 * RANK, 3 * RANK)}
_DIVIDED = ()  # with labels up to MAX_LABEL; all wide sums are

# Times in seconds. They decide only how work is divided.
_LONGEST = {_PARTITION: 6e-08, _MULTIPLICITY: 8e-07, _TENSOR: 4e-07}  # of one sum, roughly
_WIDE_SLOWDOWN = 30
_WORTH_WATCHING = 10  # in a longer sum, Ctrl-C should not have to wait for one row
_LONGEST_BLOCK, _MOST_ROWS = 0.25, 4096  # of questions that a kernel takes at once

# A plan tells a call of the walk which rows of the first search are its own: those whose tickets
# are in a range, and that no other call with this plan has claimed. A call stops claiming once it
# has done its quota of work. The plan also has whether any are left, whether the answer is no
# longer wanted, and a count for each branch.
_LOW, _HIGH, _QUOTA, _ALL_CLAIMED, _ABANDONED, _CLAIMED = range(6)
_WHOLE = 1 << 32  # tickets are below this
_NO_PLAN = np.zeros(0, np.int64)
_PIECE_QUOTA, _NO_QUOTA = 50_000, 1 << 62  # the first takes about as long as _LONGEST_PIECE


def _plan(low: int, high: int, quota: int) -> np.ndarray:
    return np.array([low, high, quota, 0, 0, *[0] * RANK], np.int64)


def _digits(data: bytes, operation: int, plan: np.ndarray = _NO_PLAN) -> np.ndarray:
    """Run a kernel. The result has no rows if a question is not valid."""
    while True:
        if operation == _PARTITION:
            digits, extend = _look_up(data, _coefficients), _extend_coefficients
        else:
            digits, extend = _walk(data, operation, _coefficients), _extend_coefficients
        if len(digits) or digits.shape[1] == 0:
            return digits
        extend(digits.shape[1])


def _wide_digits(data: bytes, operation: int, plan: np.ndarray = _NO_PLAN) -> np.ndarray:
    _define_wide_operators()
    while True:
        digits = _wide_walk(data, operation, plan, _fractions)
        if len(digits) or digits.shape[1] == 0:
            return digits
        _extend_fractions(digits.shape[1])


def _pack_wide(labels: Sequence[int]) -> bytes:
    if max(map(abs, labels)) > MAX_WIDE_LABEL:
        raise struct.error("a label is too large")
    return b"".join([x.to_bytes(8 * _WORDS, sys.byteorder, signed=True) for x in labels])


def _rebuild(digits: list[int]) -> int:
    return sum(map(operator.mul, digits, _PLACE_VALUES))


def _one(
    labels: Sequence[int], progress: _Progress, threads: int = 0, wide: bool = False
) -> int | None:
    """Answer one question; None if a label is too large or a highest weight is not dominant."""
    size = len(labels)
    try:
        data = _pack_wide(labels) if wide else _PACK[size](*labels)
    except struct.error:
        return None
    operation, run = size // RANK, _wide_digits if wide else _digits
    seconds = _LONGEST[operation] * _WIDE_SLOWDOWN if wide else _LONGEST[operation]
    if seconds > _WORTH_THREADS and (wide or operation in _DIVIDED):
        return _in_pieces(partial(run, data, operation), operation, seconds, progress, threads)
    shares = run(data, operation).tolist()
    if progress is not None and shares:
        progress(1, 1)
    return _rebuild(shares[0]) if shares else None


def _in_pieces(
    run: Callable[[np.ndarray], np.ndarray],
    operation: int,
    seconds: float,
    progress: _Progress,
    threads: int,
) -> int | None:
    """A long sum. The first call claims nothing: it only finds whether there is work to do."""
    plan, threads = _plan(0, _WHOLE, 0), threads or _threads()
    shares = run(plan).tolist()
    plan[_QUOTA] = _PIECE_QUOTA

    def work() -> bool:
        if plan[_ALL_CLAIMED] or plan[_ABANDONED]:
            return False
        shares.extend(run(plan).tolist())
        return True

    def report() -> None:
        if progress is not None and (done := _claimed(plan, operation)) < _WHOLE:
            progress(done, _WHOLE)

    if not shares:
        return None
    report()
    if seconds > _WORTH_WATCHING and not plan[_ALL_CLAIMED]:
        _watched(partial(_together, work, tuple, threads), report, partial(plan.put, _ABANDONED, 1))
    else:
        _together(work, report, threads)
    if progress is not None:
        progress(_WHOLE, _WHOLE)
    return _rebuild([*map(sum, zip(*shares))]) % _PLACE_VALUES[len(shares[0])]


def _claimed(plan: np.ndarray, operation: int) -> int:
    """How much of a sum is claimed, out of _WHOLE. Its branches count alike."""
    top = _BRANCHES[: _DIAGRAMS[0, _DIAGRAM_END_BRANCH]].astype(np.int64)
    rows = top[:, _BRANCH_END_CROSSING] - top[:, _BRANCH_FIRST_CROSSING]
    if operation == _TENSOR:
        rows *= top[:, _BRANCH_END_COSET] - top[:, _BRANCH_FIRST_COSET]
    return int(np.minimum(plan[_CLAIMED:][: len(top)] / rows, 1).mean() * _WHOLE)


def _share(labels: Sequence[int], part: int, parts: int, wide: bool = False) -> tuple[int, int]:
    """Return (x, m) for a valid question. The x of all the parts add up to its answer modulo m."""
    operation = len(labels) // RANK
    divided = wide or operation in _DIVIDED  # else part 0 takes all
    plan = _plan(_WHOLE * part // parts, _WHOLE * (part + 1) // parts, _NO_QUOTA)
    if wide:
        (digits,) = _wide_digits(_pack_wide(labels), operation, plan).tolist()
    else:
        data = _PACK[len(labels)](*labels)
        (digits,) = _digits(data, operation, plan if divided else _NO_PLAN).tolist()
    return (_rebuild(digits) if divided or part == 0 else 0), _PLACE_VALUES[len(digits)]


def _singly(rows: np.ndarray, progress: _Progress, threads: int, wide: bool) -> np.ndarray:
    values = np.empty(len(rows), object)
    for k, labels in enumerate(rows):
        values[k] = _one([*map(int, labels)], None, threads, wide)
        if progress is not None:
            progress(k + 1, len(rows))
    return values


def _many(rows: np.ndarray, progress: _Progress, threads: int = 0) -> np.ndarray:
    """Answer an int64 array of valid questions, one a row."""
    operation, values = rows.shape[1] // RANK, np.empty(len(rows), object)
    most = min(int(_LONGEST_BLOCK / _LONGEST[operation]), _MOST_ROWS)
    if most == 0:  # one question may take long, so each is divided
        return _singly(rows, progress, threads, False)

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

    _spread(work, len(rows), 1 + most // 128, most, progress, threads)
    return values


# ---- Threads -----------------------------------------------------------------------------------

_WORTH_THREADS = 1e-3  # seconds; work that is shorter would be done before a thread had helped
_SHORTEST_PIECE, _LONGEST_PIECE = 2e-4, 0.03  # Ctrl-C has to wait for a running kernel
_HEARTBEAT = 0.2  # between the reports of a thread that only watches
_PATIENCE = 0.5  # a helper waits so long for more work, since waking is quicker than starting


def _threads() -> int:
    if chosen := os.environ.get("KOSTANT_THREADS"):
        if not chosen.isdecimal() or not 0 < int(chosen) <= 4096:
            raise ValueError(f"KOSTANT_THREADS must be a number from 1 to 4096, not {chosen!r}")
        return int(chosen)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _spread(
    work: Callable[[int, int], object],
    total: int,
    width: int,
    widest: int,
    progress: _Progress,
    threads: int,
) -> None:
    """Call work(low, high) on pieces of range(total).

    The first pieces, from `width` up, show how long the work is. If it is long, threads share it.
    """
    calls, done, threads = 0, 0, threads or _threads()
    while done < total:
        start, width = time.thread_time(), min(width, widest, total - done)
        work(done, done + width)
        seconds = time.thread_time() - start
        calls, done = calls + 1, done + width
        if progress is not None:
            progress(done, total)
        left = seconds * (total - done) / width
        if seconds < _SHORTEST_PIECE / 4:
            width *= 8
        elif left < (_WORTH_THREADS if threads > 1 else _LONGEST_PIECE):
            width = total
        elif seconds < _LONGEST_PIECE or calls > 1:  # the first may include compiling
            pieces = _pieces(done, total, width / seconds, widest, threads)
            _in_threads(work, pieces, progress, threads)
            return


def _pieces(low: int, total: int, pace: float, widest: int, threads: int) -> list[tuple[int, int]]:
    """They shrink towards the end, so that the threads finish together."""
    pieces, least = [], min(int(pace * _SHORTEST_PIECE) + 1, widest)
    most = min(int(pace * _LONGEST_PIECE) + 1, widest)
    while low < total:
        high = low + max(least, min(most, (total - low) // (2 * threads - 1)))
        pieces.append((low, min(high, total)))
        low = high
    return pieces


def _in_threads(
    work: Callable[[int, int], object],
    pieces: list[tuple[int, int]],
    progress: _Progress,
    threads: int,
) -> None:
    waiting, widths, total = deque(pieces), [pieces[0][0]], pieces[-1][1]

    def take() -> bool:
        try:
            low, high = waiting.popleft()
        except IndexError:
            return False
        work(low, high)
        widths.append(high - low)
        return True

    def report() -> None:
        if progress is not None and (done := sum(widths)) < total:
            progress(done, total)

    _together(take, report, min(threads, len(pieces)))
    if progress is not None:
        progress(total, total)


def _together(work: Callable[[], bool], report: Callable[[], object], threads: int) -> None:
    """Call work() in some threads, until it returns False. An error stops them all.

    The calling thread works too, and it alone reports. Each thread calls on the next and does not
    wait for it, so short work is done before many have started. One that is too late does nothing.
    """
    errors: list[BaseException] = []
    _join(work, errors, threads, report)
    if errors:
        raise errors[0]


# As closures these two would be a cycle, and keep the work's arrays until the next collection.
def _join(
    work: Callable[[], bool], errors: list[BaseException], left: int, report: Callable[[], object]
) -> None:
    running = _thread.allocate_lock()
    try:
        if left > 1:
            _hand_over(partial(_help_out, work, errors, left - 1, running))
        while not errors and work():
            report()
    except BaseException as error:
        errors.append(error)
    running.acquire()


def _help_out(work: Callable[[], bool], errors: list[BaseException], left: int, lock: Any) -> None:
    if lock.acquire(blocking=False):
        _join(work, errors, left, tuple)
        lock.release()


def _watched(
    work: Callable[[], object], report: Callable[[], object], stop: Callable[[], object]
) -> None:
    """Leave work to another thread, so that this one can report and be interrupted at any time."""
    with ThreadPoolExecutor(1) as pool:
        try:
            job = pool.submit(work)
            while not wait([job], _HEARTBEAT).done:
                report()
        finally:
            stop()
    job.result()


_idle: list[SimpleQueue[Callable[[], object]]] = []  # the inbox of each helper that is waiting


def _hand_over(task: Callable[[], object]) -> None:
    """The task may never run: the system may refuse a thread, and a fork has no helpers."""
    try:
        _idle.pop().put(task)
    except IndexError:
        with suppress(RuntimeError):
            _thread.start_new_thread(_help, (task,))  # `threading` would wait until it has started


def _help(task: Callable[[], object]) -> None:
    inbox: SimpleQueue[Callable[[], object]] = SimpleQueue()
    while True:
        task()
        _idle.append(inbox)
        try:
            task = inbox.get(timeout=_PATIENCE)
        except Empty:
            with suppress(ValueError):  # unless it has just been taken
                return _idle.remove(inbox)
            task = inbox.get()


# ---- Compiling ---------------------------------------------------------------------------------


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


class _Unoptimised(JITCodeLibrary):
    """Code that is only ever linked into a kernel."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _StepCompiler(compiler.CompilerBase):
    """The fewest passes that will do. A variable keeps one type throughout."""

    def define_pipelines(self) -> list[Any]:
        passes = PassManager("step")
        for kind in (
            *(untyped_passes.TranslateByteCode, untyped_passes.FixupArgs),
            *(untyped_passes.IRProcessing, typed_passes.NopythonTypeInference),
            *(typed_passes.IRLegalization, typed_passes.AnnotateTypes),
            *(typed_passes.NativeLowering, typed_passes.NoPythonBackend),
        ):
            passes.add_pass(kind, kind.__name__)
        passes.finalize()
        return [passes]


def _step(function: Any, makes_arrays: bool = False, inline: bool = True) -> Any:
    """A function for kernels to call. Numba would optimise it again in each of its callers."""

    @cache
    def lowered(kinds: tuple[Any, ...]) -> Any:
        _define_vector_operators()
        flags, target = compiler.Flags(), cpu_target.target_context
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.forceinline, flags.error_model = makes_arrays, inline, "numpy"
        library, typing = _Unoptimised(target.codegen(), function.__name__), target.typing_context
        return compiler.compile_extra(
            typing, target, function, kinds, None, flags, {}, library, _StepCompiler
        )

    @intrinsic
    def call(typing: Any, *kinds: Any) -> Any:
        step = lowered(tuple(map(numba.types.unliteral, kinds)))

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            context.add_linking_libs([step.library])
            arguments = cgutils.unpack_tuple(builder, args[0])
            return context.call_internal(builder, step.fndesc, step.signature, arguments)

        together = numba.types.StarArgTuple.from_types(step.signature.args)
        return step.signature.return_type(together), emit

    return call


@intrinsic
def _keep_loops(typing: Any) -> Any:
    """Tell LLVM not to unroll or vectorise a kernel's loops, which have too few turns to gain."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.function.attributes.add("optsize")
        builder.function.attributes.add("noimplicitfloat")

    return numba.void(), emit


# Steps work on pointers, which unlike arrays have no shape to carry and no negative indices. A
# pointer does not keep its array alive, so it is made in a step that has the array as an argument.
_Pointer = Any
_LINE = 8  # the words in a line of the processor's cache


@intrinsic
def _pointer(typing: Any, buffer: Any, example: Any) -> Any:
    """The memory of an array or of bytes, as numbers of the example's type."""
    kind = numba.types.CPointer(example)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(buffer)(context, builder, args[0]).data
        return builder.bitcast(data, context.get_value_type(kind))

    return kind(buffer, example), emit


@intrinsic
def _row(typing: Any, table: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        array = context.make_array(table)(context, builder, args[0])
        columns = builder.extract_value(array.shape, 1)
        return builder.gep(array.data, [builder.mul(args[1], columns)])

    return numba.types.CPointer(table.dtype)(table, numba.intp), emit


@intrinsic
def _after(typing: Any, pointer: Any, count: Any) -> Any:
    return pointer(pointer, numba.intp), lambda _, builder, __, args: builder.gep(args[0], args[1:])


@intrinsic
def _aligned(typing: Any, pointer: Any) -> Any:
    """The first start of a line from here on."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = builder.ptrtoint(args[0], cgutils.intp_t)
        gap = builder.and_(builder.neg(address), cgutils.intp_t(8 * _LINE - 1))
        moved = builder.gep(builder.bitcast(args[0], cgutils.voidptr_t), [gap])
        return builder.bitcast(moved, args[0].type)

    return pointer(pointer), emit


@intrinsic
def _add_atomically(typing: Any, counter: Any, count: Any) -> Any:
    """Return what it was before."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.atomic_rmw("add", *args, "monotonic")

    return numba.int64(counter, numba.int64), emit


@_step
def _smaller(x: Any, y: Any) -> Any:
    """Numba would compile its own min and max at length, for each type."""
    return x if x < y else y


@_step
def _larger(x: Any, y: Any) -> Any:
    return y if x < y else x


# ---- Wide integers -----------------------------------------------------------------------------
#
# Labels past MAX_LABEL take the same walk, compiled for integers of several words.

_WORDS = 4
_HALF = 32  # the bits that a wide integer is divided or converted by at a time


class _Wide(numba.types.Type):
    def can_convert_from(self, typing: Any, other: Any) -> Any:
        return Conversion.promote if isinstance(other, numba.types.Integer) else None


_wide = _Wide("wide")


@register_model(_Wide)
class _WideModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Wide) -> None:
        super().__init__(manager, kind, ir.IntType(64 * _WORDS))


@intrinsic
def _wide_zero(typing: Any) -> Any:
    return _wide(), lambda context, *_: context.get_value_type(_wide)(0)


@intrinsic
def _is_wide(typing: Any, number: Any) -> Any:
    return numba.boolean(number), lambda *_: ir.IntType(1)(number == _wide)


def _halves(builder: Any, number: Any) -> Iterator[Any]:
    """The half words of a number that is not negative, the highest first."""
    for shift in reversed(range(0, number.type.width, _HALF)):
        half = builder.trunc(builder.lshr(number, number.type(shift)), ir.IntType(_HALF))
        yield builder.zext(half, ir.IntType(64))


@intrinsic
def _roughly(typing: Any, number: Any) -> Any:
    """A number that is not negative, as a float."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        total = ir.DoubleType()(0)
        for half in _halves(builder, args[0]):
            shifted = builder.fmul(total, total.type(2**_HALF))
            total = builder.fadd(shifted, builder.sitofp(half, total.type))
        return total

    return numba.float64(number), emit


def _divided(builder: Any, number: Any, divisor: Any) -> tuple[Any, Any]:
    """As divmod, for a positive divisor of a half word. LLVM would need a library for it."""
    wide, word = number.type, ir.IntType(64)
    sign = builder.ashr(number, wide(wide.width - 1))  # the quotient of ~x is ~ that of x
    quotient, rest, small = wide(0), word(0), builder.trunc(divisor, word)
    for half in _halves(builder, builder.xor(number, sign)):
        part = builder.or_(builder.shl(rest, word(_HALF)), half)
        digit, rest = builder.zext(builder.udiv(part, small), wide), builder.urem(part, small)
        quotient = builder.or_(builder.shl(quotient, wide(_HALF)), digit)
    quotient = builder.xor(quotient, sign)
    return quotient, builder.trunc(builder.sub(number, builder.mul(quotient, divisor)), word)


def _define(function: Any, result: Any, emit: Any) -> None:
    """Give wide integers an operator, which first widens any plain integer beside them."""

    @type_callable(function)
    def typing(context: Any) -> Any:
        return lambda x, y: result if _wide in (x, y) else None

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return emit(builder, *(context.cast(builder, *x, _wide) for x in zip(args, signature.args)))

    for kinds in (_Wide, _Wide), (_Wide, numba.types.Integer), (numba.types.Integer, _Wide):
        lower_builtin(function, *kinds)(lower)


@cache
def _define_wide_operators() -> None:
    """This waits until it is needed, since each operator slows Numba's typing of all code."""

    @lower_cast(numba.types.Integer, _Wide)
    def widen(context: Any, builder: Any, old: Any, new: Any, value: Any) -> Any:
        return (builder.sext if old.signed else builder.zext)(value, context.get_value_type(new))

    lower_cast(numba.types.IntegerLiteral, _Wide)(widen)
    for function, emit in {
        **dict.fromkeys((operator.add, operator.iadd), ir.IRBuilder.add),
        **dict.fromkeys((operator.sub, operator.isub), ir.IRBuilder.sub),
        operator.mul: ir.IRBuilder.mul,
        operator.rshift: ir.IRBuilder.ashr,
        operator.floordiv: lambda *args: _divided(*args)[0],
    }.items():
        _define(function, _wide, emit)
    # A remainder or a masked number is a plain integer.
    _define(operator.mod, numba.int64, lambda *args: _divided(*args)[1])
    _define(operator.and_, numba.int64, lambda b, x, y: b.trunc(b.and_(x, y), ir.IntType(64)))
    for name, symbol in {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}.items():
        _define(
            getattr(operator, name), numba.boolean, lambda b, *x, s=symbol: b.icmp_signed(s, *x)
        )


# ---- Arithmetic modulo primes, in vectors ------------------------------------------------------
#
# Every float64 below is an integer under 2^53 in absolute value, so every operation on it is exact,
# whether or not multiply and add are fused. Primes are under 2^24 and residues about 2^23, so
# 60 of their products can be added, even if each is doubled. The one number that is rounded is
# x / p in `_reduced`. Any integer quotient would be right there, and this one is within
# 1/2 + 2^-22 of x / p, so a residue exceeds p / 2 by 4 at the most.

_PRIMES = _table(np.int64, 0, """
16777213 16777199 16777183 16777153 16777141 16777139 16777127 16777121 16777099 16777049 16777027
16776989 16776973 16776971 16776967 16776961 16776941 16776937 16776931 16776919
""")
_RADICES = _PRIMES.tolist()
_PLACE_VALUES = [*accumulate([1, *_RADICES], operator.mul)]
_INVERSES = np.array([pow(x, -1, p) for x, p in zip(_PLACE_VALUES, _RADICES)], np.int64)
_PRIME_BITS = 23.99  # less than any prime has, by far more than the error of log2
_ROUNDER = 1.5 * 2.0**52  # adding this rounds to an integer
_GROUP = 4  # the primes that the sums take together

# For each set of nodes, the roots that it supports and that are not simple.
_COMPOUND = _table(np.int64, 0, """
0 0 0 2
""")
_LOG_FACTORIAL = np.array([math.log2(math.factorial(k)) for k in range(3)], float)


class _Lanes(numba.types.Type):
    """A vector. LLVM splits it into whatever registers the processor has."""

    def __init__(self, number: Any, width: int) -> None:
        self.number, self.width = number, width
        super().__init__(f"lanes({number}, {width})")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Lanes) -> None:
        number = manager.lookup(kind.number).get_value_type()
        super().__init__(manager, kind, ir.VectorType(number, kind.width))


def _slot(builder: Any, pointer: Any, slot: Any, vector: Any) -> Any:
    return builder.gep(builder.bitcast(pointer, vector.as_pointer()), [slot])


def _repeated(builder: Any, number: Any, width: int) -> Any:
    first = builder.insert_element(
        ir.VectorType(number.type, width)(None), number, ir.IntType(32)(0)
    )
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), width)(None))


def _fused(builder: Any, *args: Any) -> Any:
    vector = args[0].type
    kind, name = ir.FunctionType(vector, [vector] * 3), f"llvm.fmuladd.v{vector.count}f64"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)


def _vectors(width: int) -> tuple[Any, Any]:
    """Return load(slots, slot) and splat(number), which make vectors of this width."""
    lanes = _Lanes(numba.float64, width)

    @intrinsic
    def load(typing: Any, slots: Any, slot: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            return builder.load(_slot(builder, *args, context.get_value_type(lanes)), align=8)

        return lanes(slots, numba.intp), emit

    @intrinsic
    def splat(typing: Any, number: Any) -> Any:
        return lanes(numba.float64), lambda _, builder, __, args: _repeated(builder, *args, width)

    return load, splat


_load, _splat = _vectors(_GROUP)


@intrinsic
def _store(typing: Any, slots: Any, slot: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _slot(builder, args[0], args[1], args[2].type), align=8)

    return numba.void(slots, numba.intp, vector), emit


@intrinsic
def _times(typing: Any, x: Any, y: Any) -> Any:
    return x(x, x), lambda _, builder, __, args: builder.fmul(*args)


@intrinsic
def _multiply_add(typing: Any, x: Any, y: Any, z: Any) -> Any:
    return x(x, x, x), lambda _, builder, __, args: _fused(builder, *args)


@intrinsic
def _reduced(typing: Any, vector: Any, primes: Any) -> Any:
    """x - p * round(x / p), given the vectors of 1 / p and of -p."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        x, (inverse, minus_prime) = args[0], cgutils.unpack_tuple(builder, args[1])
        rounder = x.type([_ROUNDER] * x.type.count)
        quotient = builder.fsub(_fused(builder, x, inverse, rounder), rounder)
        return _fused(builder, quotient, minus_prime, x)

    return vector(vector, primes), emit


@_step
def _primes_needed(depth: _Pointer) -> int:
    """Enough primes for the partition function at a depth, which bounds all three answers.

    The simple roots take up the slack. Of the others, k that all hold a node of depth t can be
    chosen in at most binomial(t + k, k) <= (t + (k + 1) / 2)^k / k! ways.
    """
    left, bits = (1 << RANK) - 1, 0.0
    for _ in range(RANK - 1):
        node, least = 0, math.inf
        for j in range(RANK):
            if left >> j & 1 and depth[j] < least:
                node, least = j, depth[j]
        k = _COMPOUND[left] - _COMPOUND[left ^ 1 << node]
        left ^= 1 << node
        if least > 0:
            bits += k * math.log2(least + (k + 1) / 2) - _LOG_FACTORIAL[k]
    return int(bits / _PRIME_BITS) + 1




@_step
def _to_digits(sums: np.ndarray) -> None:
    """Turn each row of residues into digits, by Garner's algorithm."""
    for row in range(sums.shape[0]):
        digits = _row(sums, row)
        for k in range(sums.shape[1]):
            prime, lower = _PRIMES[k], digits[k - 1] if k else 0
            for j in range(k - 2, -1, -1):
                lower = (lower * _PRIMES[j] + digits[j]) % prime
            digits[k] = (digits[k] - lower) % prime
            if k:
                digits[k] = digits[k] * _INVERSES[k] % prime


# ---- Preparing questions -----------------------------------------------------------------------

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
_DEPTH, _LAM, _MU, _TARGET, _PREPARED = (k * RANK for k in range(5))  # the parts of a question


@_step
def _reflect(labels: _Pointer) -> None:
    """Make a weight dominant."""
    i = 0
    while i < RANK:
        label, i = labels[i], i + 1
        if label < 0:
            for j in range(RANK):
                labels[j] -= label * _row(_CARTAN, j)[i - 1]
            i = 0


@_step
def _prepare(labels: _Pointer, operation: int, zero: int, start: _Pointer) -> None:
    """Write a question's best form. Its depth starts with -1 if the answer is plainly 0."""
    lam = mu = nu = zero
    for j in range(RANK):
        start[_LAM + j] = labels[j] if operation > _PARTITION else zero
        start[_MU + j] = labels[RANK + j] if operation == _TENSOR else zero
        start[_TARGET + j] = labels[(operation - 1) * RANK + j]
        lam, mu, nu = lam + start[_LAM + j], mu + start[_MU + j], nu + start[_TARGET + j]
    # The coefficient is symmetric in lam, mu and the dual of nu; the largest gives the least depth.
    if operation == _TENSOR and _larger(lam, mu) > nu:
        largest = _LAM if lam >= mu else _MU
        for j in range(RANK):
            top, target = largest + j, _TARGET + _DUAL[j]
            start[top], start[target] = start[target], start[top]
    if operation == _MULTIPLICITY:
        _reflect(_after(start, _TARGET))
    empty = False
    for i in range(RANK):
        depth = zero
        for j in range(RANK):
            depth += _row(_TO_ROOTS, i)[j] * (start[_LAM + j] + start[_MU + j] - start[_TARGET + j])
        if operation == _PARTITION:
            depth = _DETERMINANT * start[_TARGET + i]
        empty |= depth < 0 or depth % _DETERMINANT != 0
        start[_DEPTH + i] = depth // _DETERMINANT
    if empty:
        start[_DEPTH] = zero - 1


@partial(_step, makes_arrays=True)
def _start(
    data: bytes, operation: int, zero: int, words: int, available: int
) -> tuple[np.ndarray, np.ndarray]:
    """Return the prepared questions, and a sum of 0 for each of them and each prime.

    Labels have the type of `zero`, and take so many words. Sums with no rows have more columns than
    there are primes `available`, or none at all if a question is not valid.
    """
    size, valid = len(data) // (8 * words * operation * RANK), True
    prepared = np.empty(size * _PREPARED * words + RANK, np.int64)
    deepest = _after(_pointer(prepared, 0.0), size * _PREPARED * words)
    for j in range(RANK):
        deepest[j] = 0.0
    for row in range(size):
        labels = _after(_pointer(data, zero), row * operation * RANK)
        for k in range(operation * RANK):
            highest = operation == _TENSOR or k < (operation - 1) * RANK
            valid &= labels[k] >= 0 or not highest
            valid &= words > 1 or -MAX_LABEL <= labels[k] <= MAX_LABEL
        if valid:
            start = _after(_pointer(prepared, zero), row * _PREPARED)
            _prepare(labels, operation, zero, start)
            for j in range(RANK if start[_DEPTH] >= 0 else 0):
                deepest[j] = _larger(deepest[j], _roughly(start[_DEPTH + j]))
    primes = _primes_needed(deepest) if valid else 0
    return prepared, np.zeros((size if 0 < primes <= available else 0, primes), np.int64)


# ---- Integers in vectors -----------------------------------------------------------------------
#
# Such a vector has the usual operators, and a plain number beside it stands for that number in each
# lane. A comparison gives an integer with a bit for each lane.

_WIDTH = 4  # the lanes of a vector of 64-bit integers; wide ones go one at a time
_EVERY_LANE = (1 << _WIDTH) - 1
_Vector = Any


def _as_vector(context: Any, builder: Any, value: Any, kind: Any, lanes: _Lanes) -> Any:
    if kind == lanes:
        return value
    value = context.cast(builder, value, kind, numba.int64)  # Numba makes some results unsigned
    return _repeated(builder, context.cast(builder, value, numba.int64, lanes.number), lanes.width)


def _compared(symbol: str, builder: Any, x: Any, y: Any, signed: bool = True) -> Any:
    met = (builder.icmp_signed if signed else builder.icmp_unsigned)(symbol, x, y)
    return builder.zext(builder.bitcast(met, ir.IntType(x.type.count)), ir.IntType(64))


def _define_on_vectors(function: Any, emit: Any, result: Any = None) -> None:
    """Give vectors an operator, whose result is a vector unless another type is named."""

    @type_callable(function)
    def typing(context: Any) -> Any:
        return lambda x, y: (result or x) if isinstance(x, _Lanes) else None

    @lower_builtin(function, _Lanes, numba.types.Any)
    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes, other = signature.args
        return emit(builder, args[0], _as_vector(context, builder, args[1], other, lanes))


@cache
def _define_vector_operators() -> None:
    """This waits until it is needed, since each operator slows Numba's typing of all code."""
    for name in "add", "sub", "mul", "and_", "or_", "xor":
        _define_on_vectors(getattr(operator, name), getattr(ir.IRBuilder, name))
    _define_on_vectors(operator.lshift, ir.IRBuilder.shl)
    _define_on_vectors(operator.rshift, ir.IRBuilder.ashr)
    _define_on_vectors(operator.lt, partial(_compared, "<"), numba.int64)
    _define_on_vectors(operator.ge, partial(_compared, ">="), numba.int64)


@intrinsic
def _counting(typing: Any, number: Any) -> Any:
    """The vector 0, 1, 2 and so on, of numbers of this one's type."""
    lanes = _Lanes(number, 1 if number == _wide else _WIDTH)
    return lanes(number), lambda context, *_: context.get_value_type(lanes)([*range(lanes.width)])


@intrinsic
def _width(typing: Any, vector: Any) -> Any:
    return numba.int64(vector), lambda *_: ir.IntType(64)(vector.width)


@intrinsic
def _numbers(typing: Any, vectors: Any) -> Any:
    """The same memory, a number at a time."""
    kind = numba.types.CPointer(vectors.dtype.number)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.bitcast(args[0], context.get_value_type(kind))

    return kind(vectors), emit


@intrinsic
def _within(typing: Any, vector: Any, highest: Any) -> Any:
    """The lanes that are from 0 to the highest."""
    return numba.int64(vector, vector), lambda _, b, __, args: _compared("<=", b, *args, False)


@intrinsic
def _where(typing: Any, bits: Any, chosen: Any, other: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        mask = builder.trunc(args[0], ir.IntType(chosen.width))
        mask = builder.bitcast(mask, ir.VectorType(ir.IntType(1), chosen.width))
        return builder.select(mask, *args[1:])

    return chosen(numba.int64, chosen, chosen), emit


def _extreme(symbol: str) -> Any:
    @intrinsic
    def extreme(typing: Any, x: Any, y: Any) -> Any:
        return x(x, x), lambda _, b, __, args: b.select(b.icmp_signed(symbol, *args), *args)

    return extreme


_minimum, _maximum = _extreme("<"), _extreme(">")


@intrinsic
def _gather(typing: Any, memory: Any, places: Any) -> Any:
    """The numbers at some places. A processor's own instruction for this is often slower."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector = args[1].type(None)
        first = builder.bitcast(args[0], vector.type.element.as_pointer())
        for lane in map(ir.IntType(32), range(places.width)):
            place = builder.trunc(builder.extract_element(args[1], lane), cgutils.intp_t)
            number = builder.load(builder.gep(first, [place]), align=8)
            vector = builder.insert_element(vector, number, lane)
        return vector

    return places(memory, places), emit


# For each set of four lanes, the halves of those lanes and then of the others.
_ORDERS = np.array(
    [sorted(range(8), key=lambda half: ~bits >> half // 2 & 1) for bits in range(16)], np.uint8
)


def _chosen_first(context: Any, builder: Any, four: Any, bits: Any) -> Any:
    """With AVX2, LLVM makes this one instruction."""
    halves, orders = ir.VectorType(ir.IntType(32), 8), ir.VectorType(ir.IntType(8), 8)
    table = cgutils.create_constant_array(ir.IntType(8), _ORDERS.ravel().tolist())
    table = context.insert_unique_const(builder.module, "orders", table)
    order = builder.load(_slot(builder, table, bits, orders), align=1)
    order, source = builder.zext(order, halves), builder.bitcast(four, halves)
    ordered = halves(None)
    for k in map(ir.IntType(32), range(8)):
        half = builder.extract_element(source, builder.extract_element(order, k))
        ordered = builder.insert_element(ordered, half, k)
    return ordered


@intrinsic
def _append(typing: Any, vectors: Any, length: Any, vector: Any, bits: Any) -> Any:
    """Write the chosen lanes after so many numbers. Up to a vector beyond them is overwritten."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        memory, end, whole, bits = args
        size = min(vector.width, 4 if "+avx2" in context.codegen().magic_tuple()[2] else 1)
        for first in range(0, vector.width, size):
            lanes = ir.VectorType(ir.IntType(32), size)([*range(first, first + size)])
            piece = builder.shuffle_vector(whole, whole, lanes)
            own = builder.and_(builder.lshr(bits, bits.type(first)), bits.type((1 << size) - 1))
            piece = _chosen_first(context, builder, piece, own) if size > 1 else piece
            place = builder.gep(builder.bitcast(memory, whole.type.element.as_pointer()), [end])
            builder.store(piece, builder.bitcast(place, piece.type.as_pointer()), align=8)
            end = builder.add(end, builder.ctpop(own))

    return numba.void(vectors, numba.intp, vector, numba.int64), emit


# A vector from the middle of these masks all but its first lanes. LLVM would turn `_where` on a
# stored vector into a masked store, which is slow on AMD's processors.
_MASKS = np.array([0] * _WIDTH + [-1] * _WIDTH, np.int64)


@intrinsic
def _load_like(typing: Any, memory: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(builder.bitcast(args[0], args[1].type.as_pointer()), align=8)

    return vector(memory, vector), emit


@_step
def _overwrite(memory: _Pointer, vector: _Vector, first: int) -> None:
    """Store the lanes from the first on."""
    if first and _width(vector) > 1:
        mask = _load_like(_after(_pointer(_MASKS, 0), _WIDTH - first), vector)
        vector = memory[0] ^ (memory[0] ^ vector) & mask
    memory[0] = vector


@_step
def _multiple(vector: _Vector, factor: int) -> _Vector:
    """The factor is from 0 to 2. Few processors can multiply whole 64-bit lanes."""
    return (vector & -(factor + 1 >> 1)) << (factor >> 1)


@intrinsic
def _bit_count(typing: Any, bits: Any) -> Any:
    return numba.int64(numba.int64), lambda _, builder, __, args: builder.ctpop(*args)


# A divisor is 2^shift times an odd number, which has an inverse modulo 2^64.
_SHIFTS = np.array([0, *((n & -n).bit_length() - 1 for n in range(1, RANK + 4))], np.int64)
_ODD_INVERSES = np.array(
    [0, *(pow(n // (n & -n), -1, 1 << 64) for n in range(1, RANK + 4))], np.uint64
).view(np.int64)
_DOUBLINGS = (_WORDS - 1).bit_length()  # steps of Newton's method, which make that a wide inverse


@_step
def _divide(multiples: _Vector, divisor: int) -> _Vector:
    """By a slope or a determinant. Multiples may have wrapped, if 2^shift * quotient has not."""
    shift = _SHIFTS[divisor]
    if divisor >> shift > 1:
        inverse = multiples * 0 + _ODD_INVERSES[divisor]
        for _ in range(_DOUBLINGS if _width(multiples) == 1 else 0):
            inverse = inverse * (inverse * -(divisor >> shift) + 2)
        multiples = multiples * inverse
    return multiples >> shift


# ---- Kostant's and Steinberg's sums ------------------------------------------------------------
#
# A sum on a diagram has three dominant weights: lam + rho, mu + rho and the dual of nu + rho. One
# of them moves along the highest root until it leaves the support of the sum. Each wall that it
# crosses is a node and a Weyl coset for each weight, and the jump there needs the same kind of sum
# on each part of the diagram less that node. A part that is outside its own support gives 0.
#
# The walk tests the point _SCALE * b - _NUDGE, which is on no wall, and evaluates at b itself. With
# labels up to MAX_LABEL, no number in it reaches 2^51, and none that is evaluated 2^47.
# Its hot loops say `while`, since a `range` of a few turns takes longer to set up than to run.

_SCALE = 32
_NUDGE = np.array([8, 12], np.int64)
_NUDGE_LABELS = _CARTAN @ _NUDGE

# Each type of subdiagram that is walked, the whole one first.
_DIAGRAM_RANK = 0
_DIAGRAM_DETERMINANT = 1
_DIAGRAM_MOMENTS = 2  # how many it has
_DIAGRAM_WIDEST = 3  # the most cosets of one node
_DIAGRAM_PACKED = 4  # 1 if all its sums are walked several at a time
_DIAGRAM_FIRST_COSET = 5  # its range of _COSETS
_DIAGRAM_END_COSET = 6
_DIAGRAM_FIRST_BOUND = 7  # its range of _BOUNDS
_DIAGRAM_END_BOUND = 8
_DIAGRAM_FIRST_BRANCH = 9  # its range of _BRANCHES
_DIAGRAM_END_BRANCH = 10
_DIAGRAM_FORMS = 11  # RANK for each node: its coordinate of a weight, times determinant
_DIAGRAMS = _table(np.uint16, 15, """
2 2 1 4 1 0 8 0 4 0 2 2 1 2 2
""")

# Each node that a diagram may lose.
_BRANCH_NODE = 0
_BRANCH_FIRST_COSET = 1  # the node's range among the cosets of its diagram
_BRANCH_END_COSET = 2
_BRANCH_FIRST_CROSSING = 3  # its range of _CROSSINGS
_BRANCH_END_CROSSING = 4
_BRANCH_LONE = 5  # how many of the other nodes are left alone
_BRANCH_CLOSED = 6  # how many of the larger parts are of type A2
_BRANCH_WALKED = 7  # how many others there are
_BRANCH_DIAGRAMS = 8  # their rows of _DIAGRAMS
_BRANCH_STARTS = 10  # and where they start among the other nodes
_BRANCH_ODD = 12  # 1 if the node is in an odd number of positive roots
_BRANCH_NODES = 13  # the other nodes: the lone ones, then each part, the smaller first
_BRANCHES = _table(np.uint16, 14, """
0 0 4 0 2 1 0 0 0 0 0 0 1 1
1 4 8 2 3 1 0 0 0 0 0 0 1 0
""")

# Each coset u of a node i, numbered within its diagram. Its drop is coordinate i of x - u x.
#
# A frame has a line of drops for each, and a line is known by where it starts.
_COSET_ODD = 0  # 1 if det u is -1
_COSET_LOWER = 1  # for each other node j, the line whose drop is (x - u x)[j]
_COSET_UPPER = 2  # and the one whose drop exceeds that by label j of u x
_COSETS = _table(np.uint16, 3, """
0 32 40
1 32 48
0 40 56
1 48 56
0 0 8
1 0 16
0 8 24
1 16 24
""")

# The same cosets, the shortest first, each with the way to find its drop.
_LINK_COSET = 0  # its line
_LINK_BEFORE = 1  # and that of a coset whose drop is less by a multiple of a label
_LINK_LABEL = 2  # the line of that label
_LINK_FACTOR = 3  # the multiple
_LINKS = _table(np.uint16, 4, """
0 0 0 0
32 0 0 0
8 0 0 1
40 32 8 1
16 8 8 1
48 40 0 2
24 16 0 1
56 48 8 1
""")

# Each of Lidskii's inequalities. The first one of each node, with u = w0, comes first.
_BOUND_NODE = 0
_BOUND_COSET = 1  # the line of u, which takes theta to a root that is not positive here
_BOUND_OPPOSITE = 2  # and that of u w0
_BOUND_FALL = 3  # minus this node's coordinate of that root
_BOUNDS = _table(np.uint16, 4, """
1 56 32 2
0 24 0 1
0 16 8 1
1 48 40 0
""")

# Each wall that the diagram's highest root theta crosses.
_CROSSING_COSET = 0  # w
_CROSSING_STEEPNESS = 1  # the size of the node's coordinate of w theta
_CROSSING_FALLS = 2  # 1 if that is negative
_CROSSING_ROOT = 3  # the coordinates of w theta at the other nodes
_CROSSING_LABELS = 4  # and its labels there
_CROSSINGS = _table(np.int16, 5, """
0 1 0 2 2
1 1 0 2 2
4 2 0 1 0
""")

# Sums on one type of diagram are walked together, as a pack with a lane for each. A pack of fewer
# sums is repeated across the lanes. No path meets a type twice, so each type has one frame, which
# holds its pack. The whole diagram's comes first.


class _Frame(NamedTuple):
    diagram: _Pointer  # its row of _DIAGRAMS
    branch: _Pointer  # and the row of _BRANCHES that it is at
    fields: _Pointer  # small integers, named below
    vectors: _Pointer  # named below
    labels: _Pointer  # a line for each node, and two spare ones
    drops: _Pointer  # a line for each coset
    images: _Pointer  # what the branch's cosets make of the weights
    found: _Pointer  # a queue of walls whose parts have yet to be tested
    kept: _Pointer  # and one of walls that have passed
    column: int  # the vectors from one column of a queue to the next


# The fields: the frame above, the first slot of its moments, and how many sums it has; after how
# many lanes they repeat, and which lanes are in the support; its branch, and the rows that are left
# to search there; whether the branch has its images, and whether it has totals.
_PARENT, _SLOT, _SUMS, _PERIOD, _LIVE, _BRANCH, _ROW, _END_ROW, _IMAGED, _STARTED = range(10)
# How many walls are in each queue, and how many have been taken out; how many parts of those are
# left to walk. Then for each sum its class of b modulo the roots, and the products in its totals;
# and for each taken wall its row of _RESIDUES.
_FOUND, _KEPT, _TAKEN, _PARTS, _CLASS = range(10, 15)
_PRODUCTS, _RESIDUE, _FIELDS = (_CLASS + k * _WIDTH for k in range(1, 4))
# The first vectors are the walls that have been taken, and each is a column of the queues: the
# wall, and how far the weight has moved there; for each part, which weight moves and how far.
_WALL, _DISTANCE, _PART_MOVER, _PART_TRAVEL, _COLUMNS = 0, 1, 2, 4, 6
# Then t at those walls, and two factors of their jumps; how far the pack's first weight may move,
# its t before the drops, and the coordinates of its tested weights' sum.
_T, _FACTOR, _TRAVEL, _START, _TOTAL = 6, 7, 9, 10, 11
_TRUE = 3  # a line has a vector for each of the three weights at the tested point, then at b
# An image is the drop at the tested point; 4 times that at b, plus 1 if it changes the jump's sign;
# and for each other node, the label at both points, and that of the root along which it moves.
_DROP, _TRUE_DROP, _NODES = range(3)
_TESTED_LABEL, _TRUE_LABEL, _ROOT_LABEL, _NODE = range(4)
_IMAGE = _NODES + _NODE * (RANK - 1) | 1  # an odd number spreads them over the cache
_BATCH = 64  # a search pauses once it has so many vectors with a wall in them

_WIDEST, _COSET_COUNTS = _DIAGRAMS[:, [_DIAGRAM_WIDEST, _DIAGRAM_END_COSET]].T.astype(np.int64)
_COSET_COUNTS -= _DIAGRAMS[:, _DIAGRAM_FIRST_COSET]
_FRAME_VECTORS = _TOTAL + RANK + (RANK + 2 + _COSET_COUNTS) * _LINE + 3 * _WIDEST * _IMAGE
_FRAME_VECTORS += (_PART_MOVER + _COLUMNS) * (_BATCH + _WIDEST + 2)
_FIRST_VECTOR = np.cumsum([0, *_FRAME_VECTORS], dtype=np.int64)
_VECTORS = int(_FIRST_VECTOR[-1])
_INTEGERS = _BATCH + int(_WIDEST.max()) + len(_DIAGRAMS) * _FIELDS


class _Memory(NamedTuple):
    fields: _Pointer
    hits: _Pointer  # for whichever frame is searching
    vectors: _Pointer
    lanes: _Vector  # their numbers


@_step
def _frame(memory: _Memory, at: int) -> _Frame:
    diagram, fields = _row(_DIAGRAMS, at), _after(memory.fields, at * _FIELDS)
    vectors, widest = _after(memory.vectors, _FIRST_VECTOR[at]), np.int64(diagram[_DIAGRAM_WIDEST])
    labels, column = _after(vectors, _TOTAL + RANK), _BATCH + widest + 2
    kept = _after(memory.vectors, _FIRST_VECTOR[at + 1] - _COLUMNS * column)
    found = _after(kept, -_PART_MOVER * column)
    drops, images = _after(labels, (RANK + 2) * _LINE), _after(found, -3 * widest * _IMAGE)
    branch = _row(_BRANCHES, fields[_BRANCH])
    return _Frame(diagram, branch, fields, vectors, labels, drops, images, found, kept, column)


@_step
def _period(count: int) -> int:
    """The least power of 2 that holds so many lanes."""
    return count if count <= 2 else 4 if count <= 4 else 8


@_step
def _repeating(lanes: _Vector, count: int) -> _Vector:
    """Which of so many sums or walls each lane takes. Lanes that are left over take the last."""
    return _minimum(lanes & _period(count) - 1, lanes * 0 + (count - 1))


@_step
def _find_drops(frame: _Frame, operation: int, side: int) -> None:
    """Each coset's, for the operation's weights. The side is 0, or _TRUE for those at b."""
    k, end = np.int64(frame.diagram[_DIAGRAM_FIRST_COSET]), frame.diagram[_DIAGRAM_END_COSET]
    drops, labels = _after(frame.drops, side), _after(frame.labels, side)
    while k < end:
        link, k = _row(_LINKS, k), k + 1
        to, before = _after(drops, link[_LINK_COSET]), _after(drops, link[_LINK_BEFORE])
        label, factor = _after(labels, link[_LINK_LABEL]), np.int64(link[_LINK_FACTOR])
        to[0] = before[0] + _multiple(label[0], factor)
        if operation > _PARTITION:
            to[1] = before[1] + _multiple(label[1], factor)
        if operation == _TENSOR:
            to[2] = before[2] + _multiple(label[2], factor)


@_step
def _find_totals(frame: _Frame) -> None:
    """The coordinates of the tested weights' sum, which is in the root lattice."""
    rank, labels, i = np.int64(frame.diagram[_DIAGRAM_RANK]), frame.labels, 0
    while i < rank:
        total = _height(frame, labels, i)
        frame.vectors[_TOTAL + i], i = _divide(total, frame.diagram[_DIAGRAM_DETERMINANT]), i + 1


@_step
def _height(frame: _Frame, labels: _Pointer, node: int) -> _Vector:
    """A coordinate of the sum of the three weights, times the determinant."""
    form = _after(frame.diagram, _DIAGRAM_FORMS + node * RANK)
    total, j = labels[0] * 0, 0
    while j < frame.diagram[_DIAGRAM_RANK]:
        line = _after(labels, j * _LINE)
        total, j = total + (line[0] + line[1] + line[2]) * form[j], j + 1
    return total


@_step
def _over(level: _Vector, slope: int) -> _Vector:
    """A level is a multiple of its slope."""
    return level >> slope - 1


@_step
def _moved(label: _Vector, root: _Vector, distance: _Vector) -> _Vector:
    """The root is dominant on the nodes that a wall leaves: its label is from 0 to 2."""
    return label + distance * (root & 3)


@_step
def _way_out(frame: _Frame, operation: int, mover: _Pointer, travel: _Pointer) -> int:
    """Find the weight with the least way out of the support, and return the lanes inside it."""
    _find_totals(frame)
    _find_drops(frame, operation, 0)
    diagram, drops, totals = frame.diagram, frame.drops, _after(frame.vectors, _TOTAL)
    k, end = np.int64(diagram[_DIAGRAM_FIRST_BOUND]), np.int64(diagram[_DIAGRAM_END_BOUND])
    if operation != _TENSOR:
        end = k + diagram[_DIAGRAM_RANK]
    bound = _row(_BOUNDS, k)
    total = totals[bound[_BOUND_NODE]]
    least = way0 = way1 = way2 = _maximum(total, total - drops[bound[_BOUND_COSET]])
    while k < end:
        bound, k = _row(_BOUNDS, k), k + 1
        total, fall = totals[bound[_BOUND_NODE]], bound[_BOUND_FALL]
        x, y = _after(drops, bound[_BOUND_COSET]), _after(drops, bound[_BOUND_OPPOSITE])
        room0 = room1 = room2 = total - x[0] if operation == _PARTITION else total - x[0] - y[1]
        if operation == _TENSOR:
            room0 = total - x[0] - _maximum(y[1], y[2])
            room1 = total - x[1] - _maximum(y[0], y[2])
            room2 = total - x[2] - _maximum(y[0], y[1])
        if fall:
            way0 = _minimum(way0, _over(room0, fall))
            way1 = _minimum(way1, _over(room1, fall))
            way2 = _minimum(way2, _over(room2, fall))
        else:
            least = _minimum(_minimum(least, room0), _minimum(room1, room2))
    way, first = _minimum(way0, _minimum(way1, way2)), way0 * 0
    mover[0], travel[0] = _where(way < way0, _where(way < way1, first + 2, first + 1), first), way
    return _minimum(least, way) >= 0


@_step
def _open(frame: _Frame, operation: int, lanes: _Vector, mover: _Vector, travel: _Vector) -> None:
    """Start on a pack whose labels are written. The sum is symmetric, so the mover goes first."""
    second, third, k = (mover & 1) >= 1, mover >= 2, 0
    while k < 2 * frame.diagram[_DIAGRAM_RANK] and operation == _TENSOR:
        line, k = _after(frame.labels, (k >> 1) * _LINE + (k & 1) * _TRUE), k + 1
        z, x, y = line[0], line[1], line[2]
        line[0] = _where(third, y, _where(second, x, z))
        line[1], line[2] = _where(second, z, x), _where(third, z, y)
    _find_totals(frame)
    _find_drops(frame, operation, 0)
    _find_drops(frame, operation, _TRUE)
    fields, frame.vectors[_TRAVEL] = frame.fields, travel
    fields[_PERIOD], fields[_FOUND], fields[_KEPT] = _period(fields[_SUMS]), 0, 0
    fields[_LIVE] &= (lanes & fields[_PERIOD] - 1) < fields[_SUMS]
    fields[_BRANCH] = np.int64(frame.diagram[_DIAGRAM_FIRST_BRANCH])
    fields[_ROW] = fields[_END_ROW] = fields[_IMAGED] = fields[_STARTED] = 0
    fields[_TAKEN] = fields[_PARTS] = 0


# ---- Finding the walls -------------------------------------------------------------------------
#
# A row of a search is a crossing of the first weight with a coset of the third. It is tested with
# all the cosets of the second, which fill the lanes that a small pack leaves. A wall is one number:
# its lane, and then each weight's image. A hit stands for a vector of walls, and has in the lane's
# place a bit for each one that is met, and the crossing's steepness.

_PLACE = 16  # the bits of each of those four parts
_GOLDEN = 0x9E3779B9  # multiples of the golden ratio spread tickets evenly
_CLAIMS_A_CROSSING = 16  # about; many cosets mean small parts, so more rows are claimed at once


@_step
def _cosets(frame: _Frame, operation: int, weight: int) -> int:
    """How many a weight has. One that the operation lacks is 0, and has the one coset."""
    count = np.int64(frame.branch[_BRANCH_END_COSET]) - frame.branch[_BRANCH_FIRST_COSET]
    return count if weight < operation else 1


@_step
def _claim(frame: _Frame, operation: int, plan: _Pointer, shared: bool) -> bool:
    """Take more rows of the branch, if any are left. Threads count them in their plan."""
    fields, branch, cosets = frame.fields, frame.branch, _cosets(frame, operation, 2)
    rows = (np.int64(branch[_BRANCH_END_CROSSING]) - branch[_BRANCH_FIRST_CROSSING]) * cosets
    first, end = fields[_END_ROW], rows
    if shared and first < rows:
        count = 1 + cosets // _CLAIMS_A_CROSSING
        first = _add_atomically(_after(plan, _CLAIMED + fields[_BRANCH]), count)
        end = _smaller(first + count, rows)
    fields[_ROW], fields[_END_ROW] = _smaller(first, end), end
    return first < end


@_step
def _find_images(frame: _Frame, operation: int) -> None:
    """Those of the first weight come first, then those of the second and of the third."""
    branch, diagram, period = frame.branch, frame.diagram, frame.fields[_PERIOD]
    first, node = np.int64(branch[_BRANCH_FIRST_CROSSING]), np.int64(branch[_BRANCH_NODE])
    total, widest = frame.vectors[_TOTAL + node], np.int64(diagram[_DIAGRAM_WIDEST])
    frame.vectors[_START], k = _height(frame, _after(frame.labels, _TRUE), node), 0
    while first + k < branch[_BRANCH_END_CROSSING]:
        crossing, image = _row(_CROSSINGS, first + k), _after(frame.images, k * _IMAGE)
        odd = _image(frame, 0, crossing[_CROSSING_COSET], image, 0) + branch[_BRANCH_ODD]
        # A multiplicity is even in the weight that moves.
        odd = crossing[_CROSSING_FALLS] + odd * (operation != _MULTIPLICITY) & 1
        image[_DROP], image[_TRUE_DROP] = image[_DROP] - total, (image[_TRUE_DROP] & -4) + odd
        j, k = 0, k + 1
        while j < diagram[_DIAGRAM_RANK] - 1:
            image[_NODES + j * _NODE + _ROOT_LABEL] = total * 0 + crossing[_CROSSING_LABELS + j]
            j += 1
    first, width, weight = np.int64(branch[_BRANCH_FIRST_COSET]), _width(total), 1
    while weight < 3:
        k, end, lane = first, first + _cosets(frame, operation, weight), 0
        span = period if weight == 1 else width
        while k < end:
            image = _after(frame.images, (weight * widest + lane // width) * _IMAGE)
            if weight < operation:
                _image(frame, weight, k, image, lane & width - 1)
            else:
                for j in range(_NODES + _NODE * (diagram[_DIAGRAM_RANK] - 1)):
                    image[j] = total * 0
            k, lane = k + 1, lane + span
        weight += 1


@_step
def _image(frame: _Frame, weight: int, number: int, image: _Pointer, lane: int) -> int:
    """Write a weight's image under a coset from a lane on, and return 1 if the coset is odd."""
    diagram, drops = frame.diagram, _after(frame.drops, weight)
    coset, line = _row(_COSETS, diagram[_DIAGRAM_FIRST_COSET] + number), number * _LINE
    _overwrite(_after(image, _DROP), drops[line], lane)
    _overwrite(_after(image, _TRUE_DROP), drops[line + _TRUE] * 4 + coset[_COSET_ODD], lane)
    k = 0
    while k < diagram[_DIAGRAM_RANK] - 1:
        upper = _after(drops, coset[_COSET_UPPER + k])
        lower = _after(drops, coset[_COSET_LOWER + k])
        to, k = _after(image, _NODES + k * _NODE), k + 1
        _overwrite(_after(to, _TESTED_LABEL), upper[0] - lower[0], lane)
        if k > frame.branch[_BRANCH_LONE]:
            _overwrite(_after(to, _TRUE_LABEL), upper[_TRUE] - lower[_TRUE], lane)
    return np.int64(coset[_COSET_ODD])


@_step
def _search(frame: _Frame, operation: int, memory: _Memory, tickets: tuple[int, int]) -> None:
    """Queue the walls that the first weight gets to in the next rows."""
    fields, branch, hits, width = frame.fields, frame.branch, memory.hits, _width(memory.lanes)
    if not fields[_IMAGED]:
        _find_images(frame, operation)
        fields[_IMAGED] = 1
    widest, cosets = np.int64(frame.diagram[_DIAGRAM_WIDEST]), _cosets(frame, operation, 2)
    lanes, (low, high) = _cosets(frame, operation, 1) * fields[_PERIOD] - 1, tickets
    columns, row, end, count = lanes // width + 1, fields[_ROW], fields[_END_ROW], 0
    second, third = _after(frame.images, widest * _IMAGE), _after(frame.images, 2 * widest * _IMAGE)
    w, u = (row // cosets, row % cosets) if row else (0, 0)
    earlier = branch[_BRANCH_FIRST_CROSSING] * widest + 1  # so that no two rows have one number
    while row < end and count < _BATCH:
        # It gets to a wall if the three drops add up to the total, give or take its move.
        crossing = _row(_CROSSINGS, branch[_BRANCH_FIRST_CROSSING] + w)
        steepness, last = np.int64(crossing[_CROSSING_STEEPNESS]), _smaller(cosets, u + end - row)
        move = _multiple(frame.vectors[_TRAVEL], steepness)
        level = frame.images[w * _IMAGE + _DROP] + (move & -crossing[_CROSSING_FALLS])
        walls = steepness << _WIDTH | w << _PLACE | widest << 2 * _PLACE | 2 * widest << 3 * _PLACE
        while u < last and count < _BATCH:
            if high - low == _WHOLE or low <= (earlier + row) * _GOLDEN & _WHOLE - 1 < high:
                rest, wall, v = level + third[u * _IMAGE + _DROP], walls + (u << 3 * _PLACE), 0
                while v < columns:
                    met = _within(rest + second[v * _IMAGE + _DROP], move)
                    hits[count], count = wall + met, count + (met + _EVERY_LANE >> _WIDTH)
                    v, wall = v + 1, wall + (1 << 2 * _PLACE)
            row, u = row + 1, u + 1
        w, u = w + 1, 0
    fields[_ROW] = row
    _sift(frame, operation, memory, count, (widest + columns - 1, (2 << lanes % width) - 1))


@_step
def _sift(frame: _Frame, operation: int, memory: _Memory, count: int, end: tuple[int, int]) -> None:
    """Queue the walls of some hits, but for those that give 0 on a lone node or a part of type A2.

    The end is the last image of the second weight, and the lanes that it fills. Several numbers
    are all non-negative if their bitwise "or" is.
    """
    fields, branch, live, k = frame.fields, frame.branch, frame.fields[_LIVE], 0
    queue, field = (frame.found, _FOUND) if branch[_BRANCH_WALKED] else (frame.kept, _KEPT)
    lone, length = _NODES + _NODE * np.int64(branch[_BRANCH_LONE]), fields[field]
    closed, tensor = lone + 2 * _NODE * branch[_BRANCH_CLOSED], -np.int64(operation == _TENSOR)
    while k < count:
        hit, k = memory.hits[k], k + 1
        w, v = hit >> _PLACE & (1 << _PLACE) - 1, hit >> 2 * _PLACE & (1 << _PLACE) - 1
        z, x = _after(frame.images, w * _IMAGE), _after(frame.images, v * _IMAGE)
        y = _after(frame.images, (hit >> 3 * _PLACE) * _IMAGE)
        level, j = z[_DROP] + x[_DROP] + y[_DROP], _NODES + _TESTED_LABEL
        distance, rooms = _over(_maximum(level, level * -1), hit >> _WIDTH & 255), level * 0
        while j < lone:  # Clebsch and Gordan
            moved, gap = _moved(z[j], z[j + _ROOT_LABEL], distance), x[j] - y[j]
            below = (moved - _maximum(gap, gap * -1)) & tensor
            rooms, j = rooms | (x[j] + y[j] - moved) | below, j + _NODE
        while j < closed:
            i = j + _NODE
            z1 = _moved(z[j], z[j + _ROOT_LABEL], distance)
            z2 = _moved(z[i], z[i + _ROOT_LABEL], distance)
            first = (z1, z1), (x[j], x[j]), (y[j], y[j])
            second = (z2, z2), (x[i], x[i]), (y[i], y[i])
            rooms, j = rooms | _in_a2(first, second, operation)[0], i + _NODE
        met = (rooms >= 0) & hit & live & (end[1] if v == end[0] else -1)
        walls = memory.lanes + (hit & -1 << _PLACE)
        _append(_after(queue, _WALL * frame.column), length, walls, met)
        _append(_after(queue, _DISTANCE * frame.column), length, distance, met)
        length += _bit_count(met)
    fields[field] = length


# ---- What a wall leaves ------------------------------------------------------------------------

_Form = tuple[_Vector, _Vector]  # a linear form, at the tested point and at b
_Labels = tuple[_Form, _Form, _Form]  # of the three weights at a node


@_step
def _plus(x: _Form, y: _Form, factor: int) -> _Form:
    return x[0] + y[0] * factor, x[1] + y[1] * factor


@_step
def _least(x: _Form, y: _Form) -> _Form:
    return _minimum(x[0], y[0]), _where(x[0] < y[0], x[1], y[1])


@_step
def _in_a2(first: _Labels, second: _Labels, operation: int) -> _Form:
    """Three times the sum on a part of type A2, which is the length of an interval of hives.

    It is the least of some linear forms. The tested point is on no wall, so only one is least.
    """
    (z1, x1, y1), (z2, x2, y2) = first, second
    one, two = _plus(_plus(x1, y1, 1), z1, 1), _plus(_plus(x2, y2, 1), z2, 1)
    a, b = _plus(two, one, 2), _plus(one, two, 2)  # the sum's coordinates, times 3
    high = _least(a, b)
    length = _plus(high, _plus(z1, z2, 1), -3)
    if operation == _TENSOR:
        by_x, by_y = _plus(high, _plus(x1, x2, 1), -3), _plus(high, _plus(y1, y2, 1), -3)
        by_one = _plus(_plus(high, a, -1), _least(z1, _least(x1, y1)), 3)
        by_two = _plus(_plus(high, b, -1), _least(z2, _least(x2, y2)), 3)
        length = _least(_least(length, _least(by_x, by_y)), _least(by_one, by_two))
    elif operation == _MULTIPLICITY:
        short = _least(x1, x2)
        length = _least(length, _plus(short, short, 2))
    return length


@_step
def _labels(line: _Pointer) -> _Labels:
    return (line[0], line[_TRUE]), (line[1], line[_TRUE + 1]), (line[2], line[_TRUE + 2])


@_step
def _take(frame: _Frame, queue: _Pointer, columns: int, places: _Vector) -> None:
    """Take some walls from a queue into the frame's first vectors."""
    k = 0
    while k < columns:
        frame.vectors[k], k = _gather(_after(queue, k * frame.column), places), k + 1


@_step
def _places(walls: _Vector, weight: int) -> _Vector:
    """Where a weight's images on some walls start, counted in numbers."""
    image = walls >> _PLACE * (weight + 1) & (1 << _PLACE) - 1
    return image * (_IMAGE * _width(walls)) + (walls & _WIDTH - 1)


@_step
def _fetch(frame: _Frame, operation: int, nodes: Any, labels: _Pointer, true: bool) -> None:
    """Write the labels on the taken walls, at a first of the nodes that are left and so many on."""
    (first, count), weight = nodes, 0
    while weight < 3:
        places, k = _places(frame.vectors[_WALL], weight), 0
        while k < count:
            node = _after(frame.images, _NODES + (first + k) * _NODE)
            to, k = _after(labels, k * _LINE + weight), k + 1
            if weight >= operation:
                to[0] = to[_TRUE] = places * 0
                continue
            label = _gather(node, places)
            if weight == 0:
                root = _gather(_after(node, _ROOT_LABEL), places)
                label = _moved(label, root, frame.vectors[_DISTANCE])
            to[0] = label
            if true:
                to[_TRUE] = _gather(_after(node, _TRUE_LABEL), places)
        weight += 1


@_step
def _part(frame: _Frame, operation: int, memory: _Memory, part: int, true: bool) -> _Frame:
    """Write the labels of a walked part of the taken walls into its own frame."""
    below = _frame(memory, frame.branch[_BRANCH_DIAGRAMS + part])
    first, rank = frame.branch[_BRANCH_STARTS + part], below.diagram[_DIAGRAM_RANK]
    _fetch(frame, operation, (np.int64(first), np.int64(rank)), below.labels, true)
    return below


@_step
def _test(frame: _Frame, operation: int, memory: _Memory) -> None:
    """Keep those of the last found walls whose parts are all in their support."""
    fields, vectors, walked = frame.fields, frame.vectors, frame.branch[_BRANCH_WALKED]
    count, part, k = _smaller(fields[_FOUND], _width(memory.lanes)), 0, 0
    fields[_FOUND], met = fields[_FOUND] - count, (1 << count) - 1
    _take(frame, frame.found, _PART_MOVER, _repeating(memory.lanes, count) + fields[_FOUND])
    while part < walked:
        mover, travel = _after(vectors, _PART_MOVER + part), _after(vectors, _PART_TRAVEL + part)
        met &= _way_out(_part(frame, operation, memory, part, False), operation, mover, travel)
        part += 1
    while k < _COLUMNS:
        _append(_after(frame.kept, k * frame.column), fields[_KEPT], vectors[k], met)
        k += 1
    fields[_KEPT] += _bit_count(met)


@_step
def _weigh(frame: _Frame, operation: int, lanes: _Vector, count: int) -> None:
    """Take the last kept walls, and find their signs, their t and their parts of type A2."""
    fields, vectors, branch = frame.fields, frame.vectors, frame.branch
    fields[_KEPT], fields[_TAKEN] = fields[_KEPT] - count, count
    fields[_PARTS] = branch[_BRANCH_WALKED]
    columns = _COLUMNS if branch[_BRANCH_WALKED] else _PART_MOVER
    _take(frame, frame.kept, columns, _repeating(lanes, count) + fields[_KEPT])
    drop, weight, part = lanes * 0, 0, 0
    while weight < operation:
        drop = drop + _gather(_after(frame.images, _TRUE_DROP), _places(vectors[_WALL], weight))
        weight += 1
    sign, spare = (drop & 1) * 2 - 1, _after(frame.labels, RANK * _LINE)
    start = _gather(_after(vectors, _START), vectors[_WALL] & _WIDTH - 1)
    vectors[_T] = start - (drop >> 2) * frame.diagram[_DIAGRAM_DETERMINANT]
    vectors[_FACTOR] = sign  # the answer is 0 less the jumps
    while part < branch[_BRANCH_CLOSED]:
        _fetch(frame, operation, (branch[_BRANCH_LONE] + 2 * part, 2), spare, True)
        value = _in_a2(_labels(spare), _labels(_after(spare, _LINE)), operation)[1]
        vectors[_FACTOR + part], part = value if part else value * sign, part + 1


# ---- The value of a sum ------------------------------------------------------------------------
#
# A sum on a subdiagram is a quasi-polynomial in b near the tested point. All that a larger diagram
# needs of it is a few moments: its derivatives at b by operators that the Weyl group fixes. With t
# for b's coordinate at a node, times the determinant, the jump of a moment at that node's wall is a
# sum of fraction * phase * t^power * a moment of each part. A phase is a small periodic integer.

# For each row of _BRANCHES, what is added up at its walls.
_JUMP_FIRST_RESIDUE = 0  # where its rows of _RESIDUES start
_JUMP_MODULUS = 1  # a class has so many of them, one for each residue of t
_JUMP_SQUARED = 2  # 1 if it lists the powers of t^2, and 0 if those of t
_JUMP_POWER = 3  # the highest of them
_JUMP_TOTALS = 4  # how many there are
_JUMP_FIRST_RUN = 5  # its range of _RUNS
_JUMP_END_RUN = 6
_JUMP_FIRST_GAIN = 7  # its range of _GAINS
_JUMP_END_GAIN = 8
_JUMPS = _table(np.uint16, 9, """
0 1 1 1 2 0 1 0 1
1 4 1 1 3 1 3 1 2
""")

# Each class of b modulo the roots, with each residue of t.
_RESIDUE_CLASSES = 0  # those of b on the parts that are walked
_RESIDUE_PHASES = 2
_RESIDUES = _table(np.int8, 4, """
0 0 1 0
0 0 1 1
0 0 0 0
0 0 1 -1
0 0 0 0
""")

# Each run of totals: a phase times a moment of each walked part, times powers of t.
_RUN_PHASE = 0  # which of the phases of a residue
_RUN_MOMENTS = 1
_RUN_ODD = 3  # 1 if it has a factor t besides the listed powers
_RUN_POWER = 4  # the lowest of those
_RUN_STRIDE = 5  # from one power to the next
_RUN_LENGTH = 6
_RUNS = _table(np.uint16, 7, """
0 0 0 0 0 1 2
0 0 0 0 0 1 2
1 0 0 0 0 1 1
""")

# Each gain of a moment is a sum of fractions times totals.
_GAIN_MOMENT = 0
_GAIN_FIRST_TERM = 1  # its range of _TERMS
_GAIN_END_TERM = 2
_GAINS = _table(np.uint32, 3, """
0 0 2
0 2 5
""")

# The total that each term takes.
_TERMS = _table(np.uint16, 0, """
0 1 0 1 2
""")

# For each gain, a denominator and then the numerator of each term.
_FRACTIONS = """
8 -1 1
16 -2 1 2
"""

# A slot holds a number modulo a group of primes. Each group has the powers of t, and then for each
# frame the totals of its sums, and their moments twice: both parts of a wall may be of its type.
_POWERS = 4
_MOMENT_SLOTS = _WIDTH * _DIAGRAMS[:, _DIAGRAM_MOMENTS].astype(np.int64)
_MOST_TOTALS = np.maximum.reduceat(_JUMPS[:, _JUMP_TOTALS], _DIAGRAMS[:, _DIAGRAM_FIRST_BRANCH])
_TOTAL_SLOTS = _WIDTH * _MOST_TOTALS.astype(np.int64)
_FIRST_SLOT = np.cumsum([_POWERS, *_TOTAL_SLOTS + 2 * _MOMENT_SLOTS], dtype=np.int64)
_GROUP_SLOTS = int(_FIRST_SLOT[-1])
_MOST_PRODUCTS = 60
_TERM_COUNT, _RUN_COLUMNS = len(_TERMS), _RUNS.shape[1]
_PHASES = _RESIDUES[:, _RESIDUE_PHASES:].astype(np.float64)


_fractions = np.empty((0, _TERM_COUNT + 2, _GROUP), np.float64)


def _extend_fractions(primes: int) -> None:
    """Reduce the fractions modulo enough groups of primes, into whole cache lines."""
    global _fractions
    groups = [*_fractions]
    for first in range(len(groups) * _GROUP, primes, _GROUP):
        groups.append(_reduce_fractions(_RADICES[first : first + _GROUP]))
    size = len(groups) * groups[0].size
    space = np.empty(size + 8, np.float64)
    aligned = space[-space.ctypes.data % 64 // 8 :][:size]
    _fractions = np.stack(groups, out=aligned.reshape(len(groups), -1, _GROUP))


def _reduce_fractions(primes: list[int]) -> np.ndarray:
    """A row for each term, between -p/2 and p/2; then a row of 1 / p, and one of -p."""
    modulus, stream = np.array(primes, np.int64), map(int, _FRACTIONS.split())
    rows = []
    for length in (_GAINS[:, _GAIN_END_TERM] - _GAINS[:, _GAIN_FIRST_TERM]).tolist():
        denominator, *numerators = islice(stream, 1 + length)
        inverses = np.array([pow(denominator, -1, p) for p in primes], np.int64)
        rows.append(np.array([[n % p for p in primes] for n in numerators], np.int64) * inverses)
    centred = (np.concatenate(rows) + modulus // 2) % modulus - modulus // 2
    return np.vstack([centred, 1 / modulus, -modulus])


class _Store(NamedTuple):
    slots: _Pointer
    fractions: _Pointer
    groups: int


@_step
def _group(store: _Store, group: int) -> tuple[_Pointer, _Pointer, Any]:
    """A group's slots, its fractions, and its primes as `_reduced` takes them."""
    fractions = _after(store.fractions, group * (_TERM_COUNT + 2) * _GROUP)
    primes = _load(fractions, _TERM_COUNT), _load(fractions, _TERM_COUNT + 1)
    return _after(store.slots, group * _GROUP_SLOTS * _GROUP), fractions, primes


_SMALL = 2**23  # such a number is as good as a residue
_PIECE = 28  # a residue times 2 to this power is an exact float


@_step
def _residues(number: int, primes: Any) -> Any:
    """A number modulo each prime. Masking by -1 gives the lowest word of a wide one."""
    if -_SMALL <= number <= _SMALL:
        return _splat(number & -1)
    total, power = _splat(0.0), _splat(1.0)
    while _is_wide(number) and not -(1 << 52) <= number <= 1 << 52:
        total = _reduced(_multiply_add(power, _splat(number & (1 << _PIECE) - 1), total), primes)
        number, power = number >> _PIECE, _reduced(_times(power, _splat(1 << _PIECE)), primes)
    rest = _reduced(_splat(number & -1), primes)
    return _reduced(_multiply_add(power, rest, total), primes) if _is_wide(number) else rest


@_step
def _zero(store: _Store, first: int, count: int) -> None:
    group = 0
    while group < store.groups:
        slot, group = group * _GROUP_SLOTS + first, group + 1
        end = slot + count
        while slot < end:
            _store(store.slots, slot, _splat(0.0))
            slot += 1


@_step
def _moments(at: int, part: int) -> int:
    """The first slot of a frame's moments, as that part of a wall."""
    return _FIRST_SLOT[at + 1] - (part + 1) * _MOMENT_SLOTS[at]


@_step
def _clear(frame: _Frame, slot: int, store: _Store) -> None:
    """Set a frame's moments to 0, from this slot on."""
    frame.fields[_SLOT] = slot
    _zero(store, slot, frame.fields[_SUMS] * frame.diagram[_DIAGRAM_MOMENTS])


@_step
def _rows_of_residues(frame: _Frame) -> None:
    """Find the row of _RESIDUES for each taken wall."""
    jump, fields, wall = _row(_JUMPS, frame.fields[_BRANCH]), frame.fields, 0
    modulus, first = np.int64(jump[_JUMP_MODULUS]), jump[_JUMP_FIRST_RESIDUE]
    walls, ts = _numbers(_after(frame.vectors, _WALL)), _numbers(_after(frame.vectors, _T))
    count, owners = fields[_TAKEN], fields[_PERIOD] - 1
    while wall < count:
        rest = ts[wall] & modulus - 1
        fields[_RESIDUE + wall] = first + fields[_CLASS + (walls[wall] & owners)] * modulus + rest
        wall += 1


@_step
def _make_room(frame: _Frame, at: int, store: _Store) -> None:
    """Start a branch's totals, or reduce those that may have no room for the taken walls."""
    fields, size = frame.fields, np.int64(_row(_JUMPS, frame.fields[_BRANCH])[_JUMP_TOTALS])
    products, walls, k = _after(fields, _PRODUCTS), _numbers(_after(frame.vectors, _WALL)), 0
    if not fields[_STARTED]:
        _zero(store, _FIRST_SLOT[at], fields[_SUMS] * size)
        for owner in range(_WIDTH):
            products[owner], fields[_STARTED] = 0, 1
    count, owners = fields[_TAKEN], fields[_PERIOD] - 1
    while k < count:
        owner, k = walls[k] & owners, k + 1
        products[owner] += 1
        if products[owner] > _MOST_PRODUCTS:
            products[owner], first = count, _FIRST_SLOT[at] + owner * size
            for group in range(store.groups):
                slots, _, primes = _group(store, group)
                for slot in range(first, first + size):
                    _store(slots, slot, _reduced(_load(slots, slot), primes))


@_step
def _add(frame: _Frame, at: int, store: _Store) -> None:
    """Add the taken walls to the totals of their sums."""
    _make_room(frame, at, store)
    fields, branch, jump = frame.fields, frame.branch, _row(_JUMPS, frame.fields[_BRANCH])
    walls, ts = _numbers(_after(frame.vectors, _WALL)), _numbers(_after(frame.vectors, _T))
    count, owners, size, group = fields[_TAKEN], fields[_PERIOD] - 1, jump[_JUMP_TOTALS], 0
    runs = _row(_RUNS, jump[_JUMP_FIRST_RUN]), jump[_JUMP_END_RUN] - jump[_JUMP_FIRST_RUN]
    closed, walked, squared = branch[_BRANCH_CLOSED], branch[_BRANCH_WALKED], jump[_JUMP_SQUARED]
    fields[_TAKEN] = 0
    while group < store.groups:
        (slots, _, primes), group, wall = _group(store, group), group + 1, 0
        first = _after(slots, _FIRST_SLOT[at] * _GROUP)
        while wall < count:
            totals = _after(first, (walls[wall] & owners) * size * _GROUP)
            factor = _residues(_numbers(_after(frame.vectors, _FACTOR))[wall], primes)
            if closed > 1:
                other = _residues(_numbers(_after(frame.vectors, _FACTOR + 1))[wall], primes)
                factor = _reduced(_times(factor, other), primes)
            t = _residues(ts[wall], primes)
            base = _reduced(_times(t, t), primes) if squared else t
            phases = _row(_PHASES, fields[_RESIDUE + wall])
            if walked:
                _powers(factor, base, jump[_JUMP_POWER], slots, primes)
                _add_runs(frame, wall, t, (slots, totals, phases), primes)
            else:
                odd = _times(factor, t)
                factors = factor, _reduced(odd, primes) if closed else odd
                _add_closed(runs, factors, base, (totals, phases), primes)
            wall += 1


@_step
def _add_closed(runs: Any, factors: Any, base: Any, memory: Any, primes: Any) -> None:
    """Add a wall with no part to walk. Its runs are too few to gain from a list of powers."""
    (run, left), (totals, phases) = runs, memory
    while left:
        term, k = factors[1] if run[_RUN_ODD] else factors[0], 1
        term = _times(term, _splat(phases[run[_RUN_PHASE]]))
        length = np.int64(run[_RUN_LENGTH])
        _store(totals, 0, _multiply_add(term, _splat(1.0), _load(totals, 0)))
        while k < length:
            _store(totals, k, _multiply_add(term, base, _load(totals, k)))
            k += 1
            if k < length:
                term = _reduced(_times(term, base), primes)
        run, left, totals = _after(run, _RUN_COLUMNS), left - 1, _after(totals, length * _GROUP)


@_step
def _powers(factor: Any, base: Any, highest: int, slots: _Pointer, primes: Any) -> None:
    """Set slot k to factor * base^k. The even and the odd ones do not wait for each other."""
    even, odd, k = factor, _reduced(_times(factor, base), primes), 1
    square = _reduced(_times(base, base), primes)
    _store(slots, 0, even)
    while k < highest:
        even = _reduced(_times(even, square), primes)
        _store(slots, k, odd)
        _store(slots, k + 1, even)
        odd, k = _reduced(_times(odd, square), primes), k + 2
    _store(slots, k, odd)


@_step
def _below(frame: _Frame, part: int, wall: int) -> int:
    """The first slot of the moments of a taken wall's part."""
    at = frame.branch[_BRANCH_DIAGRAMS + part]
    return _moments(at, part) + wall * _row(_DIAGRAMS, at)[_DIAGRAM_MOMENTS]


@_step
def _add_runs(frame: _Frame, wall: int, t: Any, memory: Any, primes: Any) -> None:
    """Add a wall whose powers are in the first slots."""
    (slots, totals, phases), jump = memory, _row(_JUMPS, frame.fields[_BRANCH])
    below, total = _below(frame, 0, wall), 0
    k, last = np.int64(jump[_JUMP_FIRST_RUN]), np.int64(jump[_JUMP_END_RUN])
    while k < last:
        run, k = _row(_RUNS, k), k + 1
        source = _load(slots, below + run[_RUN_MOMENTS])
        if run[_RUN_ODD]:
            source = _reduced(_times(source, t), primes)
        source = _times(source, _splat(phases[run[_RUN_PHASE]]))
        power, end, stride = np.int64(run[_RUN_POWER]), total + run[_RUN_LENGTH], run[_RUN_STRIDE]
        while total < end:
            _store(totals, total, _multiply_add(source, _load(slots, power), _load(totals, total)))
            total, power = total + 1, power + stride


@_step
def _gain(frame: _Frame, at: int, store: _Store) -> None:
    """Add what the totals of a frame's sums come to, to their moments."""
    jump, count, group = _row(_JUMPS, frame.fields[_BRANCH]), frame.fields[_SUMS], 0
    while group < store.groups:
        (slots, fractions, primes), owner, group = _group(store, group), 0, group + 1
        while owner < count:
            totals = _FIRST_SLOT[at] + owner * jump[_JUMP_TOTALS]
            moments = frame.fields[_SLOT] + owner * frame.diagram[_DIAGRAM_MOMENTS]
            k, owner = np.int64(jump[_JUMP_FIRST_GAIN]), owner + 1
            while k < jump[_JUMP_END_GAIN]:
                gain, k = _row(_GAINS, k), k + 1
                value = _load(slots, moments + gain[_GAIN_MOMENT])
                term = np.int64(gain[_GAIN_FIRST_TERM])
                while term < gain[_GAIN_END_TERM]:
                    source = _reduced(_load(slots, totals + _TERMS[term]), primes)
                    value, term = _multiply_add(_load(fractions, term), source, value), term + 1
                _store(slots, moments + gain[_GAIN_MOMENT], _reduced(value, primes))


# ---- The walk ----------------------------------------------------------------------------------


@_step
def _most(diagram: _Pointer, operation: int, memory: _Memory) -> int:
    """The sums in a full pack. A partition function has no second weight to fill the lanes."""
    return _width(memory.lanes) if diagram[_DIAGRAM_PACKED] or operation == _PARTITION else 1


@_step
def _descend(frame: _Frame, at: int, operation: int, memory: _Memory, store: _Store) -> int:
    """Open the next part of a frame's taken walls, and return its frame.

    The larger part goes first, since its walk may use the frame of the smaller.
    """
    part = frame.fields[_PARTS] = frame.fields[_PARTS] - 1
    below = _part(frame, operation, memory, part, True)
    number = np.int64(frame.branch[_BRANCH_DIAGRAMS + part])
    fields, count = below.fields, frame.fields[_TAKEN]
    fields[_PARENT], fields[_SUMS], fields[_LIVE] = at, count, -1
    wall = 0
    while wall < count:
        residue = _row(_RESIDUES, frame.fields[_RESIDUE + wall])
        fields[_CLASS + wall], wall = residue[_RESIDUE_CLASSES + part], wall + 1
    mover, travel = frame.vectors[_PART_MOVER + part], frame.vectors[_PART_TRAVEL + part]
    _open(below, operation, memory.lanes, mover, travel)
    _clear(below, _moments(number, part), store)
    return number


@_step
def _sum(memory: _Memory, operation: int, plan: np.ndarray, store: _Store) -> int:
    """Walk from the first frame, which is open, until its moments are known. Return the work."""
    at = work = 0
    planned, shared = _pointer(plan, 0), len(plan) > 0
    share, quota = ((plan[_LOW], plan[_HIGH]), plan[_QUOTA]) if shared else ((0, _WHOLE), 0)
    while True:
        frame, work = _frame(memory, at), work + store.groups
        fields, branch, dealing = frame.fields, frame.branch, shared and at == 0
        if fields[_PARTS]:
            at = _descend(frame, at, operation, memory, store)
            continue
        if fields[_TAKEN]:
            _add(frame, at, store)
        most, last = _width(memory.lanes), np.int64(branch[_BRANCH_WALKED]) - 1
        if last >= 0:
            most = _most(_row(_DIAGRAMS, branch[_BRANCH_DIAGRAMS + last]), operation, memory)
        more = fields[_KEPT] < most and fields[_FOUND] < most
        if more and fields[_ROW] == fields[_END_ROW]:
            more = not (dealing and work > quota) and _claim(frame, operation, planned, dealing)
        if more:
            watched = shared and not frame.diagram[_DIAGRAM_PACKED]
            if watched and _add_atomically(_after(planned, _ABANDONED), 0):
                return _NO_QUOTA
            _search(frame, operation, memory, share if dealing else (0, _WHOLE))
        elif fields[_FOUND] and fields[_KEPT] < most:
            _test(frame, operation, memory)
        elif fields[_KEPT]:
            _weigh(frame, operation, memory.lanes, _smaller(fields[_KEPT], most))
            _rows_of_residues(frame)
        else:
            if fields[_STARTED]:
                _gain(frame, at, store)
            if fields[_BRANCH] + 1 < frame.diagram[_DIAGRAM_END_BRANCH]:
                fields[_BRANCH] += 1
                fields[_ROW] = fields[_END_ROW] = fields[_IMAGED] = fields[_STARTED] = 0
            elif at == 0:
                return work
            else:
                at = fields[_PARENT]


@_step
def _begin(prepared: _Pointer, places: _Vector, operation: int, labels: _Pointer) -> None:
    """Write the labels of the prepared questions that start at some places."""
    tensor = np.int64(operation == _TENSOR)  # rho is added to the weights that are highest weights
    for j in range(RANK):
        line = _after(labels, j * _LINE)
        target = _gather(_after(prepared, _TARGET + _DUAL[j]), places) + tensor
        if operation == _PARTITION:  # the target is -b, and a is in simple-root coordinates
            target = places * 0 - 1
            for k in range(RANK):
                depth = _gather(_after(prepared, _DEPTH + k), places)
                target = target - depth * _row(_CARTAN, _DUAL[j])[k]
        lam = _gather(_after(prepared, _LAM + j), places) + np.int64(operation > _PARTITION)
        mu = _gather(_after(prepared, _MU + j), places) + tensor
        line[_TRUE], line[_TRUE + 1], line[_TRUE + 2] = target, lam, mu
        line[0], line[1], line[2] = target * _SCALE + _NUDGE_LABELS[j], lam * _SCALE, mu * _SCALE


@_step
def _answer(
    questions: tuple[np.ndarray, np.ndarray],
    operation: int,
    plan: np.ndarray,
    fractions: np.ndarray,
    zero: int,
    space: tuple[np.ndarray, int],
) -> None:
    """The space holds so many words of vectors, then the small integers, then the slots."""
    (prepared, sums), (words, vectors), lanes = questions, space, _counting(zero)
    fields, starts = _after(_pointer(words, 0), vectors), _pointer(prepared, zero)
    hits = _after(fields, len(_DIAGRAMS) * _FIELDS)
    memory = _Memory(fields, hits, _aligned(_pointer(words, lanes)), lanes)
    slots = _aligned(_after(_pointer(words, 0.0), vectors + _INTEGERS))
    store = _Store(slots, _pointer(fractions, 0.0), (sums.shape[1] + _GROUP - 1) // _GROUP)
    for at in range(len(_DIAGRAMS)):
        fields[at * _FIELDS + _BRANCH] = 0
        for k in range(_LINE):
            _frame(memory, at).drops[k] = lanes * 0
    top, row, work = _frame(memory, 0), 0, 0
    rows, mover = _after(top.vectors, _T), _after(top.vectors, _PART_MOVER)
    while row < len(sums):
        first, count = row, 0
        while row < len(sums) and count < _most(top.diagram, operation, memory):
            _numbers(rows)[count], fields[_CLASS + count] = zero + (row - first), 0
            count, row = count + (starts[row * _PREPARED + _DEPTH] >= 0), row + 1
        if count == 0:
            break
        places = _gather(rows, _repeating(lanes, count)) * _PREPARED
        _begin(_after(starts, first * _PREPARED), places, operation, top.labels)
        fields[_SUMS] = count
        fields[_LIVE] = _way_out(top, operation, mover, _after(top.vectors, _TRAVEL))
        if fields[_LIVE]:
            _open(top, operation, lanes, mover[0], top.vectors[_TRAVEL])
            _clear(top, _moments(0, 0), store)
            work = _sum(memory, operation, plan, store)
            slot = _moments(0, 0)
            for question in range(first, row):
                if starts[question * _PREPARED + _DEPTH] >= 0:
                    for k in range(sums.shape[1]):
                        place = (k // _GROUP * _GROUP_SLOTS + slot) * _GROUP + k % _GROUP
                        _row(sums, question)[k] = slots[place]
                    slot += 1
    if len(plan) and len(sums) and work <= plan[_QUOTA]:
        plan[_ALL_CLAIMED] = 1


@partial(_step, makes_arrays=True)
def _sums(
    data: bytes, operation: int, plan: np.ndarray, fractions: np.ndarray, zero: int, words: int
) -> np.ndarray:
    """Add up the jumps of each question in the data, or those that a plan leaves to this call."""
    prepared, sums = _start(data, operation, zero, words, len(fractions) * _GROUP)
    vectors = _VECTORS * words * _width(_counting(zero)) + _LINE
    slots = (sums.shape[1] + _GROUP - 1) // _GROUP * _GROUP_SLOTS * _GROUP + _LINE
    space = np.empty(vectors + _INTEGERS + slots, np.int64)
    _answer((prepared, sums), operation, plan, fractions, zero, (space, vectors))
    _to_digits(sums)
    return sums


@_kernel
def _wide_walk(data: bytes, operation: int, plan: np.ndarray, fractions: np.ndarray) -> np.ndarray:
    _keep_loops()
    return _sums(data, operation, plan, fractions, _wide_zero(), _WORDS)


# ---- The models, on many points at once --------------------------------------------------------
#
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

_LANES = 32  # points that are evaluated together
_load_points, _splat_points = _vectors(_LANES)
_MODEL_COUNT = len(MODELS)
_ONE = np.uint64(1)  # unsigned indices spare Numba's test for negative ones
_SIGN, _OWNER = RANK, RANK + 1  # the rows of a bucket, after the coordinates of 2b

_coefficients = np.empty((0, len(_SOURCES)), np.float64)


def _extend_coefficients(primes: int) -> None:
    """The models' coefficients modulo each of the first primes, between -p/2 and p/2."""
    global _coefficients
    rows = list(_coefficients)
    fractions = [(d, [*map(int, text.split()[RANK + 1 :: RANK + 2])]) for _, d, text, *_ in MODELS]
    for p in _RADICES[len(rows) : primes]:
        row = np.concatenate(
            [np.array([n % p for n in ns], np.int64) * pow(d, -1, p) for d, ns in fractions]
        )
        rows.append((row + p // 2) % p - p // 2)
    _coefficients = np.array(rows, np.float64)


class _Bins(NamedTuple):
    buckets: np.ndarray  # one for each model, of points that wait
    filled: np.ndarray
    space: np.ndarray
    coefficients: np.ndarray
    sums: np.ndarray


@partial(_step, makes_arrays=True)
def _bins(coefficients: np.ndarray, sums: np.ndarray) -> _Bins:
    buckets = np.empty((_MODEL_COUNT, RANK + 2, _LANES), np.int64)
    space = np.empty(_SLOTS * _LANES + _LINE, np.int64)
    return _Bins(buckets, np.zeros(_MODEL_COUNT, np.int64), space, coefficients, sums)


@_step
def _lane(model: int, bins: _Bins) -> _Pointer:
    """Where a model's next point goes. Its coordinates are _LANES apart."""
    first = model * (RANK + 2) * _LANES + _pointer(bins.filled, 0)[model]
    return _after(_pointer(bins.buckets, 0), first)


@_step
def _put(model: int, sign: int, owner: int, bins: _Bins) -> None:
    """Count in the point that has been written to a model's `_lane`."""
    lane, filled = _lane(model, bins), _pointer(bins.filled, 0)
    lane[_SIGN * _LANES], lane[_OWNER * _LANES] = sign, owner
    filled[model] = filled[model] + 1 & _LANES - 1
    if filled[model] == 0:
        _evaluate(np.int64(model), _LANES, bins)


@_step
def _finish(bins: _Bins) -> None:
    for model in range(_MODEL_COUNT):
        if bins.filled[model]:
            _evaluate(model, bins.filled[model], bins)
    _to_digits(bins.sums)


@partial(_step, inline=False)
def _evaluate(model: int, size: int, bins: _Bins) -> None:
    """Add a model's values at the first `size` points of its bucket to their owners' sums."""
    buckets, _, space, coefficients, sums = bins
    slots = _aligned(_pointer(space, 0.0))
    _store(slots, 0, _splat_points(0.0))
    _store(slots, 1, _splat_points(1.0))
    for j in range(RANK):
        for lane in range(_LANES):
            doubled = buckets[model, j, lane] if lane < size else 0
            slots[(2 + j) * _LANES + lane] = doubled
            slots[(2 + RANK + j) * _LANES + lane] = 1 - (doubled - _TWO_RHO[j] & 2)
    first, last = _STARTS[model, _START_STEP], _STARTS[model + 1, _START_STEP]
    result = np.uint64(_STEPS[last - 1, _STEP_TO] * _LANES)
    owner = buckets[model, _OWNER, 0]
    for k in range(sums.shape[1]):
        primes = _splat_points(1.0 / _PRIMES[k]), _splat_points(-_PRIMES[k])
        term = np.uint64(_STARTS[model, _START_TERM])
        for step in range(np.uint64(first), np.uint64(last)):
            z = _STEPS[step, _STEP_Z]
            value = _load_points(slots, z) if z else _splat_points(0.0)
            end = term + _STEPS[step, _STEP_TERMS]
            while term < end:
                source = _load_points(slots, _SOURCES[term])
                value = _multiply_add(_splat_points(coefficients[k, term]), source, value)
                term += _ONE
            if _STEPS[step, _STEP_X]:
                x = _load_points(slots, _STEPS[step, _STEP_X])
                y = _load_points(slots, _STEPS[step, _STEP_Y])
                value = _multiply_add(x, y, value)
            value = _reduced(value, primes)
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


@_step
def _in_chamber(point: _Pointer, row: int, bins: _Bins) -> None:
    """Put the terms of the chamber that holds 2b."""
    at = np.int64(_ROOT)
    while at >= 0:
        fork, side = _row(_TREE, at), 0
        for j in range(RANK):
            side += _row(_WALLS, fork[_TREE_WALL])[j] * point[j]
        at = fork[_TREE_ABOVE] if side >= 0 else fork[_TREE_BELOW]
    for member in range(_FIRST_MEMBER[~at], _FIRST_MEMBER[~at + 1]):
        nested = _row(_NESTED, _MEMBERS[member])
        lane = _lane(nested[_NESTED_MODEL], bins)
        for i in range(RANK):
            doubled = 0
            for j in range(RANK):
                doubled += nested[_NESTED_MATRIX + i * RANK + j] * point[j]
            lane[i * _LANES] = doubled
        _put(nested[_NESTED_MODEL], nested[_NESTED_SIGN], row, bins)


@_step
def _in_chambers(prepared: np.ndarray, bins: _Bins) -> None:
    for row in range(len(bins.sums)):
        point = _after(_pointer(prepared, 0), row * _PREPARED + _DEPTH)
        if point[0] >= 0:
            for j in range(RANK):
                point[j] = 2 * point[j] + _TWO_RHO[j]
            _in_chamber(point, row, bins)
    _finish(bins)


@_kernel
def _look_up(data: bytes, coefficients: np.ndarray) -> np.ndarray:
    """Sum the terms of each point's chamber."""
    prepared, sums = _start(data, _PARTITION, 0, 1, len(coefficients))
    _in_chambers(prepared, _bins(coefficients, sums))
    return sums


# ---- Short sums, term by term ------------------------------------------------------------------
#
# At this rank a sum has so few terms that it is quicker to put each in its model's bucket, where
# the terms of many questions are evaluated together. The weights are X = lam + rho, Y = mu + rho
# and Z = nu + rho, which moves. N is where Z started.

_Z, _X, _Y, _N = range(4)  # their places in a line of labels or drops
# A state is a line for each node, then the coordinates of X + Y - Z, and those of X + Y - N.
_GAP, _POINT, _STATE = RANK * _LINE, RANK * (_LINE + 1), 2 * RANK * _LINE
_DROPS, _PAIRS = int(_COSET_COUNTS[0]), int(_WIDEST[0]) ** 2 + 1
_SHIFT = _SCALE.bit_length() - 2  # from _SCALE * b to 2b

# Each way to be left with two nodes: for each branch of the whole diagram, or else at once.
_LAST_KIND = 0  # their type, as `_ending` numbers it
_LAST_NODES = 1  # the two nodes, then the one that was cut
_LAST_MODELS = 3  # the model that cutting each of the two leads to
_LAST = _table(np.uint16, 5, """
0 0 1 0 1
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
""")


@intrinsic
def _lowest_bit(typing: Any, bits: Any) -> Any:
    """Return its place, and the other bits."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        others = builder.and_(args[0], builder.sub(args[0], args[0].type(1)))
        return cgutils.pack_array(builder, [builder.cttz(args[0], cgutils.true_bit), others])

    return numba.types.UniTuple(numba.int64, 2)(numba.int64), emit


@_step
def _ending(kind: int, operation: int, state: _Pointer) -> tuple[int, int]:
    """The sum on two nodes, solved in advance: a row of _ENDINGS, and a bit for each term from
    there on that is present. Several numbers are all non-negative if their bitwise "or" is."""
    x1, y1, g1 = state[_X], state[_Y], state[_GAP]
    x2, y2, g2 = state[_LINE + _X], state[_LINE + _Y], state[_GAP + 1]
    if kind == 0 and operation == _TENSOR:  # B2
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
    if kind == 0 and operation == _MULTIPLICITY:  # B2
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
    return 0, 0


@_step
def _last_stage(
    stage: _Pointer, operation: int, state: _Pointer, sign: int, row: int, bins: _Bins
) -> None:
    """Put the terms of a state whose first two nodes are left."""
    first, present = _ending(stage[_LAST_KIND], operation, state)
    while present:
        bit, present = _lowest_bit(present)
        term = _row(_ENDINGS, first + bit)
        cut, model = term[_ENDING_CUT], stage[_LAST_MODELS + term[_ENDING_CUT]]
        point, lane = state[_POINT + cut], _lane(model, bins)
        for k in range(2):
            line = _after(state, k * _LINE)
            point += term[_ENDING_X + k] * line[_X] + term[_ENDING_Y + k] * line[_Y]
            point += term[_ENDING_N + k] * line[_N]
        for k in range(RANK):
            lane[stage[_LAST_NODES + k] * _LANES] = state[_POINT + k] >> _SHIFT
        lane[stage[_LAST_NODES + cut] * _LANES] = point >> _SHIFT
        _put(model, sign * term[_ENDING_SIGN], row, bins)


@_step
def _first_state(start: _Pointer, operation: int, state: _Pointer) -> None:
    for j in range(RANK):
        state[_POINT + j] = _SCALE * start[_DEPTH + j] + _SCALE // 2 * _TWO_RHO[j]
        state[_GAP + j] = state[_POINT + j] - _NUDGE[j]
    for j in range(RANK):
        x = _SCALE * (start[_LAM + j] + 1)
        y = _SCALE * (start[_MU + j] + 1) if operation == _TENSOR else 0
        n = _SCALE * (start[_TARGET + j] + (1 if operation == _TENSOR else 0))
        line = _after(state, j * _LINE)
        line[_Z], line[_X], line[_Y], line[_N] = n + _NUDGE_LABELS[j], x, y, n




@_kernel
def _walk(data: bytes, operation: int, coefficients: np.ndarray) -> np.ndarray:
    """Multiplicities or tensor coefficients."""
    prepared, sums = _start(data, operation, 0, 1, len(coefficients))
    space = np.empty(2 * _STATE + _DROPS * _LINE + _PAIRS, np.int64)
    _short_sums(prepared, operation, space, _bins(coefficients, sums))
    return sums


@_step
def _short_sums(prepared: np.ndarray, operation: int, space: np.ndarray, bins: _Bins) -> None:
    for row in range(len(bins.sums)):
        start, state = _after(_pointer(prepared, 0), row * _PREPARED), _pointer(space, 0)
        if start[_DEPTH] >= 0:
            _first_state(start, operation, state)
            _last_stage(_row(_LAST, 0), operation, state, 1, row, bins)
    _finish(bins)


# sha256: 0bae5bc316e1b9f08da720858a595e262b105452f08a4f728e611db41fdb78b4
