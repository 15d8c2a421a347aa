"""Reading one number of any type, exactly."""

import math
import numbers
import operator
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .._errors import TooLargeError, excerpt
from .._lie.linear import Number

MAX_DIGITS = 2000  # of a coordinate
TOO_LARGE = 10**MAX_DIGITS

_NUMBER = re.compile(r"[+-]?[0-9]+(/0*[1-9][0-9]*|\.[0-9]*)?|[+-]?\.[0-9]+")


class _Decimals(Fraction):
    """A number that was written with a decimal point."""


def read_charge(value: Any, name: str) -> Number:
    """Any rational is a charge, so nothing else would show that 0.3333 was rounded."""
    if type(number := read_number(value, name)) is not _Decimals:
        return number
    if number.denominator % 25 == 0:
        raise ValueError(
            f"{name} has the decimal {float(number):.15g}, which may have been rounded: write a "
            "fraction such as 1/3, in a spreadsheet as text"
        )
    return Fraction(number)


def read_number(value: Any, name: str, parts: int = 1) -> Number:
    """One coordinate, exactly. A float has to be fine enough to tell multiples of 1/parts apart."""
    number = value if type(value) in (int, _Decimals) else _exact(value, name, parts)
    if abs(number.numerator) >= TOO_LARGE or number.denominator >= TOO_LARGE:
        raise _too_long(name)
    return number.numerator if number.denominator == 1 else number


def _too_long(name: str) -> TooLargeError:
    return TooLargeError(f"{name} has a coordinate past the limit of {MAX_DIGITS:,} digits")


def _exact(value: Any, name: str, parts: int) -> Number:
    if isinstance(value, str):
        text = value.strip().replace("\N{MINUS SIGN}", "-")
        if len(text) > 2 * MAX_DIGITS:
            raise _too_long(name)
        if not _NUMBER.fullmatch(text):
            advice = "write an integer in full, or a fraction such as 35/2"
            if text.isidentifier() and len(text) <= 2:
                advice += "; symbols are for whole formulas, which `--pieces` gives"
            raise ValueError(f"{name} has the coordinate {excerpt(value)}: {advice}")
        return _Decimals(text) if "." in text else Fraction(text)
    kind = type(value).__name__
    if not kind.lower().startswith("bool"):
        if isinstance(value, numbers.Integral):
            return operator.index(value)
        if isinstance(value, Decimal) and value.is_finite():
            if abs(value.adjusted()) > MAX_DIGITS:
                raise _too_long(name)
            return Fraction(value)
        if isinstance(value, numbers.Rational) or hasattr(value, "denominator"):
            pair = (value.numerator, value.denominator)  # Sage has methods in their place
            top, bottom = (operator.index(x() if callable(x) else x) for x in pair)
            return Fraction(top, bottom)
        if isinstance(value, numbers.Real | Decimal) or getattr(value, "is_Float", False):
            return _exact_float(value, name, parts)
        if hasattr(value, "__index__"):
            return operator.index(value)
    raise TypeError(f"{name} has a coordinate of type {kind}: use integers or fractions")


def _exact_float(value: Any, name: str, parts: int) -> Fraction:
    """A float counts as exact if it is a short binary fraction, too small to have been rounded."""
    number = float(value)
    if math.isfinite(number) and not value - number and abs(number) < 2**53:
        exact, size = Fraction(number), abs(value)
        step = (size - size + 1) / 2 ** (parts - 1).bit_length()  # in the value's own precision
        has_room = not size + step - size - step  # fails early in a narrower type, such as float32
        if has_room and exact == Fraction(repr(number)):
            return exact
    advice = "pass an integer, a Fraction or a string such as '35/2'"
    raise ValueError(
        f"{name} has the float {excerpt(value)}, which may have been rounded: {advice}"
    )
