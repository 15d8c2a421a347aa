"""The compiled forms of the primitives in `machine`: bare arrays, and results made in place.

Small questions take about a microsecond, which reference-counted arrays would triple. So an array
is a pointer with its length stored just before it. The first ones come from the stack, and the
rest from the heap, on a chain that starts in the job and is freed when the entry point returns.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import (
    NativeValue,
    box,
    models,
    overload,
    register_jitable,
    register_model,
    unbox,
)

from . import machine
from .machine import HEAP, STACK, STACK_LEFT, Ints

OPTIONS: Any = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
INLINE: Any = {**OPTIONS, "forceinline": True}
STACK_CELLS = 4096

_WORD = ir.IntType(64)
intrinsic: Any = extending.intrinsic  # its stubs keep the typing context as an argument
_calloc: Any = types.ExternalFunction("calloc", types.intp(types.intp, types.intp))
_malloc: Any = types.ExternalFunction("malloc", types.intp(types.intp))
_free: Any = types.ExternalFunction("free", types.void(types.intp))


class IntsType(types.CPointer):
    """Unlike a Python list, this has no negative indices and no slices."""

    def __init__(self) -> None:
        super().__init__(types.int64)
        self.name = "kostant_ints"


class TableType(types.Type):
    """The address of a block from `new_result`, which becomes a dict on its way to Python."""

    def __init__(self) -> None:
        super().__init__("kostant_table")


INTS, TABLE = IntsType(), TableType()
register_model(IntsType)(models.PointerModel)
register_model(TableType)(models.OpaqueModel)


@intrinsic
def _at(typing_context: Any, address: Any) -> Any:
    return INTS(address), lambda _, builder, __, args: builder.inttoptr(args[0], _WORD.as_pointer())


@intrinsic
def _address(typing_context: Any, array: Any) -> Any:
    return types.int64(array), lambda _, builder, __, args: builder.ptrtoint(args[0], _WORD)


@intrinsic
def _table(typing_context: Any, array: Any) -> Any:
    return TABLE(array), lambda _, builder, __, args: builder.bitcast(args[0], cgutils.voidptr_t)


@intrinsic
def _fence(typing_context: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.fence("seq_cst")
        return context.get_dummy_value()

    return types.void(), emit


@overload(len, jit_options=INLINE, strict=False)
def _length(array: Any) -> Any:
    return (lambda array: array[-1]) if array == INTS else None


@register_jitable(**OPTIONS)
def _from_heap(job: Ints, size: int, cleared: Any) -> Ints:
    block = _calloc(size + 2, 8) if cleared else _malloc(8 * (size + 2))
    if block == 0:
        raise MemoryError
    array = _at(block + 16)
    array[-2], array[-1], job[HEAP] = job[HEAP], size, block
    return array


def _replaces(primitive: Callable[..., Any], options: Any = OPTIONS) -> Any:
    """Make the decorated function the compiled form of a primitive."""
    register = overload(primitive, jit_options=options, strict=False)
    return lambda body: register(lambda *arguments: body)


@_replaces(machine.blank)
def _blank(job: Ints, size: int) -> Ints:
    if size >= job[STACK_LEFT]:
        return _from_heap(job, size, np.bool_(False))
    job[STACK_LEFT] -= size + 1
    array = _at(job[STACK] + 8 * job[STACK_LEFT] + 8)
    array[-1] = size
    return array


@_replaces(machine.zeros)
def _zeros(job: Ints, size: int) -> Ints:
    if size >= job[STACK_LEFT]:
        return _from_heap(job, size, np.bool_(True))
    array = machine.blank(job, size)
    for i in range(size):
        array[i] = 0
    return array


@_replaces(machine.release)
def _release(job: Ints, array: Ints) -> None:
    link, block = _at(_address(job) + 8 * HEAP), _address(array) - 16
    while link[0] != 0 and link[0] != block:
        link = _at(link[0])
    if link[0] != 0:
        link[0] = array[-2]
        _free(block)


@_replaces(machine.new_result)
def _new_result(size: int) -> Ints:
    block = _malloc(8 * size)
    if block == 0:
        raise MemoryError
    return _at(block)


@_replaces(machine.as_dict, INLINE)
def _as_dict(result: Ints) -> Any:
    return _table(result)


@_replaces(machine.mix, INLINE)
def _mix(seed: int, word: int) -> Any:
    # Unsigned products wrap by definition. The factor is 2^64 over the golden ratio.
    product = np.uint64(seed ^ word ^ (word >> 29)) * np.uint64(0x9E3779B97F4A7C15)
    return np.int64(product >> np.uint64(33))


@_replaces(machine.fields_per_word, INLINE)
def _fields_per_word(bits: int, fields: int) -> int:
    return 63 // bits


@_replaces(machine.exceeds, INLINE)
def _exceeds(value: int, limit: int) -> bool:
    return abs(value) > limit


@_replaces(machine.publish, INLINE)
def _publish(job: Ints) -> None:
    _fence()


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), arguments)


@unbox(IntsType)
def _open_job(typ: Any, address: Any, c: Any) -> Any:
    """Take a job by its address, lend it some stack, and free its heap afterwards."""
    builder = c.builder
    job = builder.inttoptr(c.pyapi.long_as_longlong(address), _WORD.as_pointer())
    stack = cgutils.alloca_once(builder, _WORD, size=STACK_CELLS)
    builder.store(builder.ptrtoint(stack, _WORD), cgutils.gep(builder, job, STACK))
    builder.store(_WORD(STACK_CELLS), cgutils.gep(builder, job, STACK_LEFT))

    def free_heap() -> None:
        link = cgutils.gep(builder, job, HEAP)
        test, body, end = (builder.append_basic_block() for _ in range(3))
        builder.branch(test)
        builder.position_at_end(test)
        block = builder.load(link)
        builder.cbranch(cgutils.is_null(builder, block), end, body)
        builder.position_at_end(body)
        builder.store(builder.load(builder.inttoptr(block, job.type)), link)
        _call(builder, "free", ir.VoidType(), block)
        builder.branch(test)
        builder.position_at_end(end)

    return NativeValue(job, cleanup=free_heap)


@box(TableType)
def _make_dict(typ: Any, block: Any, c: Any) -> Any:
    """The compiled `as_dict`. If Python runs out of memory, this returns null with the error."""
    builder, api = c.builder, c.pyapi
    cells = builder.bitcast(block, _WORD.as_pointer())
    rank, count = (builder.load(cgutils.gep(builder, cells, i)) for i in range(2))
    cursor = cgutils.alloca_once_value(builder, _WORD(2))
    failed = cgutils.alloca_once_value(builder, cgutils.false_bit)

    def made(value: Any) -> Any:
        builder.store(builder.or_(builder.load(failed), cgutils.is_null(builder, value)), failed)
        return value

    def next_integer() -> Any:
        at = builder.load(cursor)
        builder.store(builder.add(at, _WORD(1)), cursor)
        return made(api.long_from_longlong(builder.load(builder.gep(cells, [at]))))

    def unless_failed() -> Any:
        return builder.if_then(builder.not_(builder.load(failed)), likely=True)

    table = made(_call(builder, "_PyDict_NewPresized", api.pyobj, count))
    with cgutils.for_range(builder, count), unless_failed():
        key = made(_call(builder, "PyTuple_New", api.pyobj, rank))
        with unless_failed():
            # A tuple of integers is in no cycle, so the collector need never visit it.
            _call(builder, "PyObject_GC_UnTrack", ir.VoidType(), key)
            with cgutils.for_range(builder, rank) as loop:
                _call(builder, "PyTuple_SetItem", ir.IntType(32), key, loop.index, next_integer())
            value = next_integer()
            with unless_failed():
                builder.store(
                    cgutils.is_not_null(builder, api.dict_setitem(table, key, value)), failed
                )
            api.decref(value)
        api.decref(key)
    _call(builder, "free", ir.VoidType(), builder.ptrtoint(block, _WORD))
    with builder.if_then(builder.load(failed), likely=False):
        api.decref(table)
    return builder.select(builder.load(failed), api.get_null_object(), table)
