"""Pointers and machine words.

Steps work on pointers, which unlike arrays have no shape to carry and no negative indices. A
pointer does not keep its array alive, so it is made in a step that has the array as an argument.
"""

from typing import Any

import numba
from llvmlite import ir

from .compiling import intrinsic, step

Pointer = Any
LINE = 8  # the words in a line of the processor's cache


@intrinsic
def pointer_to(typing: Any, buffer: Any, example: Any) -> Any:
    """A pointer to the memory of an array or of bytes, as numbers of the example's type."""
    kind = numba.types.CPointer(example)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(buffer)(context, builder, args[0]).data
        return builder.bitcast(data, context.get_value_type(kind))

    return kind(buffer, example), emit


@intrinsic
def row_of(typing: Any, table: Any, row: Any) -> Any:
    """A pointer to one row of a two-dimensional array."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        array = context.make_array(table)(context, builder, args[0])
        columns = builder.extract_value(array.shape, 1)
        return builder.gep(array.data, [builder.mul(args[1], columns)])

    return numba.types.CPointer(table.dtype)(table, numba.intp), emit


@intrinsic
def after(typing: Any, pointer: Any, count: Any) -> Any:
    """The pointer that is so many entries further on."""
    return pointer(pointer, numba.intp), lambda _, builder, __, args: builder.gep(args[0], args[1:])


@intrinsic
def aligned(typing: Any, pointer: Any) -> Any:
    """The first pointer from this one on that starts a line of the processor's cache."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = builder.ptrtoint(args[0], context.get_value_type(numba.intp))
        gap = builder.and_(builder.neg(address), address.type(8 * LINE - 1))
        moved = builder.gep(builder.bitcast(args[0], ir.IntType(8).as_pointer()), [gap])
        return builder.bitcast(moved, args[0].type)

    return pointer(pointer), emit


@intrinsic
def add_atomically(typing: Any, counter: Any, count: Any) -> Any:
    """Add to a word that other threads may change, and return what it was before."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.atomic_rmw("add", *args, "monotonic")

    return numba.int64(counter, numba.int64), emit


@intrinsic
def bit_count(typing: Any, word: Any) -> Any:
    """The number of bits that are 1."""
    return numba.int64(numba.int64), lambda _, builder, __, args: builder.ctpop(*args)


@intrinsic
def trailing_zeros(typing: Any, word: Any) -> Any:
    """The place of the lowest bit that is 1, in a word that is not 0."""
    return numba.int64(numba.int64), lambda _, b, __, args: b.cttz(args[0], ir.IntType(1)(1))


@intrinsic
def keep_loops_short(typing: Any) -> Any:
    """Tell LLVM not to unroll or vectorise a kernel's loops, which have too few turns to gain."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.function.attributes.add("optsize")
        builder.function.attributes.add("noimplicitfloat")

    return numba.void(), emit


def chooser(comparison: str) -> Any:
    """Return a function of two words or two vectors, which keeps x where x compares so with y."""

    @intrinsic
    def choose(typing: Any, x: Any, y: Any) -> Any:
        x = numba.int64 if isinstance(x, numba.types.Integer | numba.types.Boolean) else x
        return x(x, x), lambda _, b, __, args: b.select(b.icmp_signed(comparison, *args), *args)

    return choose


# Numba would compile its own min and max at length, for each type.
smaller = step(lambda x, y: x if x < y else y)
larger = step(lambda x, y: y if x < y else x)
