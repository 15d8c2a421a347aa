"""Integers in vectors.

Such a vector has the usual operators, and a plain number beside it stands for that number in each
lane. A comparison gives an integer with a bit for each lane.
"""

import operator
from contextlib import suppress
from functools import partial
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import lower_builtin, models, register_model, type_callable

from .compiling import PREPARATIONS, intrinsic, step
from .wide import WIDE, WIDE_WORDS
from .words import chooser

IntegerVector = Any
_MOST_DIVISOR = 16


class Lanes(numba.types.Type):
    """The type of a vector. LLVM splits it into whatever registers the processor has."""

    def __init__(self, number: Any, width: int) -> None:
        self.number, self.width = number, width
        super().__init__(f"lanes({number}, {width})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Lanes) -> None:
        number = manager.lookup(kind.number).get_value_type()
        super().__init__(manager, kind, ir.VectorType(number, kind.width))


def vector_slot(builder: Any, pointer: Any, slot: Any, vector: Any) -> Any:
    """Emit the address that is so many vectors of an LLVM type past a pointer."""
    return builder.gep(builder.bitcast(pointer, vector.as_pointer()), [slot])


def in_every_lane(builder: Any, number: Any, width: int) -> Any:
    """Emit the vector that has one number in all its lanes."""
    empty = ir.VectorType(number.type, width)(None)
    first = builder.insert_element(empty, number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), width)(None))


def _constant_table(builder: Any, name: str, bits: int, numbers: list[int]) -> Any:
    """Emit a pointer to constant integers of so many bits."""
    if name not in builder.module.globals:
        kind = ir.ArrayType(ir.IntType(bits), len(numbers))
        table = ir.GlobalVariable(builder.module, kind, name)
        table.linkage, table.global_constant, table.initializer = "internal", True, kind(numbers)
    return builder.bitcast(builder.module.globals[name], ir.IntType(bits).as_pointer())


def _compared(symbol: str, builder: Any, x: Any, y: Any, signed: bool = True) -> Any:
    met = (builder.icmp_signed if signed else builder.icmp_unsigned)(symbol, x, y)
    return builder.zext(builder.bitcast(met, ir.IntType(x.type.count)), ir.IntType(64))


def _define_on_vectors(function: Any, emit: Any, result: Any = None) -> None:
    """Give vectors an operator, whose result is a vector unless another type is named."""

    @type_callable(function)
    def typing(context: Any) -> Any:
        return lambda x, y: (result or x) if isinstance(x, Lanes) else None

    @lower_builtin(function, Lanes, numba.types.Any)
    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        (lanes, kind), (x, y) = signature.args, args
        if kind != lanes:
            y = context.cast(builder, y, kind, numba.int64)  # Numba makes some results unsigned
            y = context.cast(builder, y, numba.int64, lanes.number)
            y = in_every_lane(builder, y, lanes.width)
        return emit(builder, x, y)


@PREPARATIONS.append
def _define_vector_operators() -> None:
    """Define the operators only once a step needs them, since each slows all of Numba's typing."""
    for name in "add", "sub", "mul", "and_", "or_", "xor":
        _define_on_vectors(getattr(operator, name), getattr(ir.IRBuilder, name))
    _define_on_vectors(operator.lshift, ir.IRBuilder.shl)
    _define_on_vectors(operator.rshift, ir.IRBuilder.ashr)
    _define_on_vectors(operator.lt, partial(_compared, "<"), numba.int64)
    _define_on_vectors(operator.ge, partial(_compared, ">="), numba.int64)


def integer_vectors(width: int) -> Any:
    """Return a function that gives the vector 0, 1, 2, ..., in numbers of its argument's type.

    Plain integers get so many lanes, and wide ones a single lane.
    """

    @intrinsic
    def numbered(typing: Any, number: Any) -> Any:
        lanes = Lanes(number, 1 if number == WIDE else width)
        numbers = [*range(lanes.width)]
        return lanes(number), lambda context, *_: context.get_value_type(lanes)(numbers)

    return numbered


@intrinsic
def lane_count(typing: Any, vector: Any) -> Any:
    return numba.int64(vector), lambda *_: ir.IntType(64)(vector.width)


@intrinsic
def as_numbers(typing: Any, vectors: Any) -> Any:
    """A pointer to vectors, as a pointer to the numbers in their lanes."""
    kind = numba.types.CPointer(vectors.dtype.number)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.bitcast(args[0], context.get_value_type(kind))

    return kind(vectors), emit


@intrinsic
def lanes_up_to(typing: Any, vector: Any, highest: Any) -> Any:
    """A bit for each lane whose number is from 0 to the highest."""
    return numba.int64(vector, vector), lambda _, b, __, x: _compared("<=", b, x[0], x[1], False)


@intrinsic
def where(typing: Any, bits: Any, chosen: Any, other: Any) -> Any:
    """The lanes of `chosen` whose bits are 1, and the rest from `other`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        mask = builder.trunc(args[0], ir.IntType(chosen.width))
        mask = builder.bitcast(mask, ir.VectorType(ir.IntType(1), chosen.width))
        return builder.select(mask, *args[1:])

    return chosen(numba.int64, chosen, chosen), emit


minimum, maximum = chooser("<"), chooser(">")


@intrinsic
def gather(typing: Any, memory: Any, places: Any) -> Any:
    """The numbers at some places. A processor's own instruction for this is often slower."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector, index = args[1].type(None), context.get_value_type(numba.intp)
        first = builder.bitcast(args[0], vector.type.element.as_pointer())
        for lane in map(ir.IntType(32), range(places.width)):
            place = builder.trunc(builder.extract_element(args[1], lane), index)
            number = builder.load(builder.gep(first, [place]), align=8)
            vector = builder.insert_element(vector, number, lane)
        return vector

    return places(memory, places), emit


def _chosen_first(builder: Any, four: Any, bits: Any) -> Any:
    """Emit four lanes with the chosen ones first. With AVX2, LLVM makes this one instruction."""
    # For each choice of lanes, the table has the halves of those lanes and then of the others.
    table = [h for k in range(16) for h in sorted(range(8), key=lambda h: ~k >> h // 2 & 1)]
    halves, orders = ir.VectorType(ir.IntType(32), 8), ir.VectorType(ir.IntType(8), 8)
    slot = vector_slot(builder, _constant_table(builder, "orders", 8, table), bits, orders)
    order, source = builder.zext(builder.load(slot, align=1), halves), builder.bitcast(four, halves)
    ordered = halves(None)
    for k in map(ir.IntType(32), range(8)):
        half = builder.extract_element(source, builder.extract_element(order, k))
        ordered = builder.insert_element(ordered, half, k)
    return ordered


@intrinsic
def append_lanes(typing: Any, vectors: Any, length: Any, vector: Any, bits: Any) -> Any:
    """Write the chosen lanes after so many numbers. Up to a vector beyond them is overwritten."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        (memory, end, whole, bits), size = args, 1
        with suppress(Exception):  # without this hook, the lanes go one at a time
            size = min(vector.width, 4 if "+avx2" in context.codegen().magic_tuple()[2] else 1)
        for first in range(0, vector.width, size):
            lanes = ir.VectorType(ir.IntType(32), size)([*range(first, first + size)])
            piece = builder.shuffle_vector(whole, whole, lanes)
            own = builder.and_(builder.lshr(bits, bits.type(first)), bits.type((1 << size) - 1))
            piece = _chosen_first(builder, piece, own) if size > 1 else piece
            place = builder.gep(builder.bitcast(memory, whole.type.element.as_pointer()), [end])
            builder.store(piece, builder.bitcast(place, piece.type.as_pointer()), align=8)
            end = builder.add(end, builder.ctpop(own))

    return numba.void(vectors, numba.intp, vector, numba.int64), emit


@intrinsic
def overwrite_lanes(typing: Any, memory: Any, vector: Any, first: Any) -> Any:
    """Write the lanes of a vector from the first on, and keep the earlier ones in memory.

    The mask is read from a table. LLVM would turn `where` into a masked store, which is slow on
    AMD's processors.
    """

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        (place, new, first), width = args, vector.width
        if width == 1:
            return builder.store(new, place) and None
        table = _constant_table(builder, f"masks{width}", 64, [0] * width + [-1] * width)
        with builder.if_else(builder.icmp_signed("==", first, first.type(0))) as (every, some):
            with every:
                builder.store(new, place)
            with some:
                start = builder.gep(table, [builder.sub(first.type(width), first)])
                mask = builder.load(builder.bitcast(start, place.type), align=8)
                old = builder.load(place)
                builder.store(builder.xor(old, builder.and_(builder.xor(old, new), mask)), place)

    return numba.void(memory, vector, numba.int64), emit


# A divisor is 2^shift times an odd number, which has an inverse modulo 2^64.
_DIVISORS = [1, *range(1, _MOST_DIVISOR + 1)]
_SHIFTS = np.array([(n & -n).bit_length() - 1 for n in _DIVISORS], np.int64)
_ODD_INVERSES = np.array([pow(n // (n & -n), -1, 1 << 64) for n in _DIVISORS], np.uint64)
_DOUBLINGS = (WIDE_WORDS - 1).bit_length()  # steps of Newton's method, which give a wide inverse


@step
def exact_quotient(multiples: IntegerVector, divisor: int) -> IntegerVector:
    """Divide by a number up to 16. The multiples may have wrapped if 2^shift * quotient has not."""
    shift = _SHIFTS[divisor]
    if divisor >> shift > 1:
        inverse = multiples * 0 + _ODD_INVERSES[divisor]
        for _ in range(_DOUBLINGS if lane_count(multiples) == 1 else 0):
            inverse = inverse * (inverse * -(divisor >> shift) + 2)
        multiples = multiples * inverse
    return multiples >> shift
