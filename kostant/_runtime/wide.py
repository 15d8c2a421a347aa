"""Wide integers.

A step that is compiled for these integers of several words takes labels past 64 bits.
"""

import operator
from collections.abc import Iterator
from functools import cache
from typing import Any

import numba
from llvmlite import ir
from numba.extending import lower_builtin, lower_cast, models, register_model, type_callable

from .compiling import intrinsic

WIDE_WORDS = 4
_HALF = 32  # the bits that a wide integer is divided or converted by at a time


class _Wide(numba.types.Type):
    def can_convert_from(self, typing: Any, other: Any) -> Any:
        """A plain integer is promoted to a wide one, as a short one is to 64 bits."""
        plain = isinstance(other, numba.types.Integer)
        return typing.can_convert(numba.int32, numba.int64) if plain else None


WIDE = _Wide("wide")


@register_model(_Wide)
class _WideModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Wide) -> None:
        super().__init__(manager, kind, ir.IntType(64 * WIDE_WORDS))


@intrinsic
def wide_zero(typing: Any) -> Any:
    return WIDE(), lambda context, *_: context.get_value_type(WIDE)(0)


@intrinsic
def is_wide(typing: Any, number: Any) -> Any:
    return numba.boolean(number), lambda *_: ir.IntType(1)(number == WIDE)


def _halves(builder: Any, number: Any) -> Iterator[Any]:
    """Emit the half words of a number that is not negative, the highest first."""
    for shift in reversed(range(0, number.type.width, _HALF)):
        half = builder.trunc(builder.lshr(number, number.type(shift)), ir.IntType(_HALF))
        yield builder.zext(half, ir.IntType(64))


@intrinsic
def as_float(typing: Any, number: Any) -> Any:
    """A plain or wide integer that is not negative, rounded to a float."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        total = ir.DoubleType()(0)
        for half in _halves(builder, args[0]):
            shifted = builder.fmul(total, total.type(2**_HALF))
            total = builder.fadd(shifted, builder.sitofp(half, total.type))
        return total

    return numba.float64(number), emit


def _divided(builder: Any, number: Any, divisor: Any) -> tuple[Any, Any]:
    """Emit divmod, for a positive divisor of a half word. LLVM would need a library for it."""
    wide, word = number.type, ir.IntType(64)
    sign = builder.ashr(number, wide(wide.width - 1))  # the quotient of ~x is ~ that of x
    quotient, rest, small = wide(0), word(0), builder.trunc(divisor, word)
    for half in _halves(builder, builder.xor(number, sign)):
        part = builder.or_(builder.shl(rest, word(_HALF)), half)
        digit, rest = builder.zext(builder.udiv(part, small), wide), builder.urem(part, small)
        quotient = builder.or_(builder.shl(quotient, wide(_HALF)), digit)
    quotient = builder.xor(quotient, sign)
    return quotient, builder.trunc(builder.sub(number, builder.mul(quotient, divisor)), word)


def _define_on_wide(function: Any, result: Any, emit: Any) -> None:
    """Give wide integers an operator, which first widens any plain integer beside them."""

    @type_callable(function)
    def typing(context: Any) -> Any:
        return lambda x, y: result if WIDE in (x, y) else None

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        values = (context.cast(builder, x, kind, WIDE) for x, kind in zip(args, signature.args))
        return emit(builder, *values)

    for kinds in (_Wide, _Wide), (_Wide, numba.types.Integer), (numba.types.Integer, _Wide):
        lower_builtin(function, *kinds)(lower)


@cache
def define_wide_operators() -> None:
    """Define the operators. Call it only for wide code, since each slows all of Numba's typing."""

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
        _define_on_wide(function, WIDE, emit)
    # A remainder or a masked number is a plain integer.
    word = ir.IntType(64)
    _define_on_wide(operator.mod, numba.int64, lambda *args: _divided(*args)[1])
    _define_on_wide(operator.and_, numba.int64, lambda b, x, y: b.trunc(b.and_(x, y), word))
    for name, symbol in {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}.items():
        compare = getattr(operator, name)
        _define_on_wide(compare, numba.boolean, lambda b, *x, s=symbol: b.icmp_signed(s, *x))
