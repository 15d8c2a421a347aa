"""The compiled forms of the primitives in `machine`: bare arrays, and results made in place.

Small questions take well under a microsecond, which reference-counted arrays would triple. So an
array is a pointer with its length stored just before it. The first ones come from the stack, and
the rest from the heap, on a chain that starts in the job and is freed when its code returns.
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable

from ..compiling import SUBSTITUTES, intrinsic, step
from ..words import chooser, trailing_zeros
from . import machine
from .machine import HEAP, ROOTS, STACK, STACK_LEFT, Ints, blank

WORD = ir.IntType(64)


def c_function(name: str, arguments: int, result: Any = types.int64) -> Any:
    """A function of C whose arguments are all addresses or 64-bit integers."""
    return types.ExternalFunction(name, result(*[types.int64] * arguments))


_calloc, _malloc = c_function("calloc", 2), c_function("malloc", 1)
free = c_function("free", 1, types.void)
_madvise = c_function("madvise", 3, types.int32)
_MADV_HUGEPAGE, _PAGE = 14, 4096
_MAPPED_CELLS = 1 << 22  # an array this long always gets fresh pages of its own


class IntsType(types.CPointer):
    """Unlike a Python list, this has no negative indices and no slices."""

    def __init__(self, name: str = "kostant_ints") -> None:
        super().__init__(types.int64)
        self.name = name

    @property
    def key(self) -> str:
        return self.name


INTS = IntsType()
register_model(IntsType)(models.PointerModel)


@intrinsic
def at(typing_context: Any, address: Any) -> Any:
    """The array at an address."""
    return INTS(address), lambda _, builder, __, args: builder.inttoptr(args[0], WORD.as_pointer())


@intrinsic
def _address(typing_context: Any, array: Any) -> Any:
    return types.int64(array), lambda _, builder, __, args: builder.ptrtoint(args[0], WORD)


@intrinsic
def _fence(typing_context: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.fence("seq_cst")
        return context.get_dummy_value()

    return types.void(), emit


@intrinsic
def _run_out_of_memory(typing_context: Any) -> Any:
    """`raise MemoryError`, which the passes of a step do not cover."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        context.call_conv.return_user_exc(builder, MemoryError, ())
        builder.position_at_end(builder.append_basic_block())
        return context.get_dummy_value()

    return types.void(), emit


@type_callable(len)
def _type_length(context: Any) -> Any:
    return lambda array: types.int64 if array == INTS else None


@lower_builtin(len, INTS)
def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load(builder.gep(arguments[0], [WORD(-1)]))


# Numba's own `min` and `max` take any types, and each use would be one more function to compile.
SUBSTITUTES.update({min: chooser("<"), max: chooser(">")})


def _replaces(primitive: Callable[..., Any], inline: bool = True) -> Any:
    """Make the decorated function the compiled form of a primitive."""
    return lambda body: SUBSTITUTES.update({primitive: step(body, inline)})


@step
def _use_huge_pages(block: int, length: int) -> int:
    """Linux then takes one fault for 2 MB, where it would take 512. It is only advice."""
    skipped = -block & _PAGE - 1
    return _madvise(block + skipped, length - skipped, _MADV_HUGEPAGE)


_advise = _use_huge_pages if sys.platform == "linux" else step(lambda block, length: 0)


@partial(step, inline=False)
def _from_heap(job: Ints, size: int, cleared: bool) -> Ints:
    block = _calloc(size + 2, 8) if cleared else _malloc(8 * (size + 2))
    if block == 0:
        _run_out_of_memory()
    if size >= _MAPPED_CELLS:
        _advise(block, 8 * size)
    array = at(block + 16)
    array[-2], array[-1], job[HEAP] = job[HEAP], size, block
    return array


@_replaces(machine.blank, inline=False)
def _blank(job: Ints, size: int) -> Ints:
    if size >= job[STACK_LEFT]:
        return _from_heap(job, size, False)
    job[STACK_LEFT] -= size + 1
    array = at(job[STACK] + 8 * job[STACK_LEFT] + 8)
    array[-1] = size
    return array


@_replaces(machine.zeros, inline=False)
def _zeros(job: Ints, size: int) -> Ints:
    if size >= job[STACK_LEFT]:
        return _from_heap(job, size, True)
    array = blank(job, size)
    for i in range(size):
        array[i] = 0
    return array


@_replaces(machine.release, inline=False)
def _release(job: Ints, array: Ints) -> None:
    link, block = at(_address(job) + 8 * HEAP), _address(array) - 16
    while link[0] != 0 and link[0] != block:
        link = at(link[0])
    if link[0] != 0:
        link[0] = array[-2]
        free(block)


@_replaces(machine.new_result)
def _new_result(size: int) -> Ints:
    block = _malloc(8 * size)
    if block == 0:
        _run_out_of_memory()
    return at(block)


@_replaces(machine.as_dict)
def _as_dict(result: Ints) -> int:
    return _address(result)  # `boundary` makes the dict, once it has the GIL


@_replaces(machine.root_data)
def _root_data(job: Ints) -> Ints:
    return at(job[ROOTS])


@_replaces(machine.mix)
def _mix(seed: int, word: int) -> Any:
    # Unsigned products wrap by definition. The factor is 2^64 over the golden ratio.
    product = np.uint64(seed ^ word ^ (word >> 29)) * np.uint64(0x9E3779B97F4A7C15)
    return np.int64(product >> np.uint64(33))


@_replaces(machine.lowest_place)
def _lowest_place(word: int) -> int:
    return trailing_zeros(word)


@_replaces(machine.fields_per_word)
def _fields_per_word(bits: int, fields: int) -> int:
    return 63 // bits


@_replaces(machine.exceeds)
def _exceeds(value: int, limit: int) -> bool:
    return abs(value) > limit


@_replaces(machine.publish)
def _publish(job: Ints) -> None:
    _fence()
