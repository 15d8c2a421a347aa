"""Weights, numbers and other people's text, as they are typed and as we write them."""

import re
from collections.abc import Sequence
from typing import Any

from .._errors import excerpt
from .._lie.linear import Number
from .weights import read_number

_SHORT = "(?:0|-?[1-9][0-9]{0,17})"
_PLAIN = re.compile(f"{_SHORT}(?:,{_SHORT})*")
_COMMON = {str(k): k for k in range(-99, 1000)}  # quicker to look up than to read
_CLOSING = {"[": "]", "(": ")", "{": "}", "<": ">"}
# What LiE, NumPy, Sage, R and others print before the brackets of a list.
_WRAPPER = re.compile(
    r"(?:(?:\+?1 ?)?X|(?:(?:np|numpy|torch)\.)?(?:array|asarray|tensor)|vector|list|tuple|c)"
    r" ?(?=[\[(])",
    re.IGNORECASE,
)
_DTYPE = re.compile(r""", ?dtype ?= ?['"]?[\w.]+['"]?(?=\)\Z)""")
_SCALAR = re.compile(r"\b(?:np|numpy)\.(?:u?int|float)[0-9]+\(([^(),]*)\)")  # in NumPy's lists
_MOST_BRACKETS = 3  # as in array([[1, 2]])
_MOST_COORDINATES = 1000  # ten times the highest rank
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_ADVICE = "format the cell as text and type it again"
# What a coordinate may look like when it does not mean what it says.
_SUSPECT = (
    (
        r"[+-]?[0-9]+(\.[0-9]*)?e[+-]?[0-9]+",
        "is in scientific notation, so it may have been rounded: write it in full",
    ),
    (
        rf"([0-9]+[-/.]){{2}}[0-9]+(t.*)?|[0-9]+:[0-9:]+|([0-9]+[-/.])?{_MONTH}[-/.0-9]*",
        f"looks like a date or a time: if a spreadsheet made it, {_ADVICE}",
    ),
    (
        r"[+-]?0[0-9]+(/[0-9]+|\.[0-9]*)?|[0-9]+/0[0-9]+",
        "has a leading zero, as in a date or after a thousands separator: write numbers plainly",
    ),
    (
        r"[+-]?[1-9][0-9]{0,2}\.[0-9]{3}",
        "may hold a thousands separator: write an integer or a fraction",
    ),
    (
        r"[+-]?[0-9]*\.(?=[0-9]{10})[0-9]*(0{6}[0-9]{0,2}|9{6}[0-9]?)[1-9]",
        "shows the rounding of a float: round it in the spreadsheet, or write it exactly",
    ),
)
_DOUBTS = [(re.compile(pattern, re.IGNORECASE), doubt) for pattern, doubt in _SUSPECT]
_CONTROL = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]",
)
_DASHES = "\u02d7\u2010\u2011\u2012\u2013\u2014\u2015\u2043\u2212\u2796\ufe58\ufe63"
# Unicode's own normal form would go too far: it turns 10 squared into 102.
_ASCII = {0xFEE0 + k: chr(k) for k in range(0x21, 0x7F)} | dict.fromkeys(map(ord, _DASHES), "-")
_ASCII |= dict(zip(map(ord, "\u27e8\u27e9\u2329\u232a\u3008\u3009"), "<><><>"))
_JSON_INTEGERS = 2**53  # past this, many readers of JSON round
_QUICK_BITS = 2000  # Python's conversion takes quadratic time, and may be limited to 640 digits


def ascii_forms(text: str) -> str:
    """Text with ASCII in place of full-width characters, dashes and angle brackets."""
    return text if text.isascii() else text.translate(_ASCII)


def plain_weight(text: str) -> list[int]:
    """The commonest forms, `1,0,2` and `[1,0,2]`, quickly. Any other gives no coordinates."""
    text = text[1:-1] if text[:1] == "[" and text[-1] == "]" else text
    common: list[Any] = [*map(_COMMON.get, parts := text.split(",", _MOST_COORDINATES))]
    if None not in common:
        return common
    return [*map(int, parts)] if _PLAIN.fullmatch(text) and len(parts) <= _MOST_COORDINATES else []


def parse_weight(text: str, name: str) -> list[Number]:
    """The coordinates in `1,0,2`, `[1,0,2]`, `(1, 0, 2)`, `1 0 2`, `X[1,0,2]` or `35/2,5/2`."""
    if plain := plain_weight(text):
        return [*plain]
    inner = _unwrapped(ascii_forms(text).strip(), name)
    if _PLAIN.fullmatch(inner) and inner.count(",") < _MOST_COORDINATES:
        return [*map(int, inner.split(","))]
    if inner.startswith("="):
        advice = "open the file in a spreadsheet and save it, or type the numbers"
        raise ValueError(f"{name} is the formula {excerpt(inner)}, with no value: {advice}")
    if not inner:
        raise ValueError(f"{name} is empty: write a weight such as 1,0,2")
    separator = "," if "," in inner else ";" if ";" in inner else None
    parts = [part.strip() for part in inner.split(separator, _MOST_COORDINATES)]
    if len(parts) > _MOST_COORDINATES:
        raise ValueError(f"{name} has more than {_MOST_COORDINATES:,} coordinates")
    if not all(parts):
        raise ValueError(f"{name} = {excerpt(text.strip())} has an empty coordinate: write 0 for 0")
    if any(";" in part or len(part.split()) > 1 for part in parts):
        raise ValueError(
            f"{name} = {excerpt(text.strip())} mixes separators: put commas between all the "
            "coordinates, and write a half as 1/2"
        )
    return [parse_coordinate(part, name) for part in parts]


def _unwrapped(text: str, name: str) -> str:
    """What is inside a weight's brackets."""
    if "." in text:
        text = _SCALAR.sub(r"\1", text)
    for _ in range(_MOST_BRACKETS):
        if wrapper := _WRAPPER.match(text):
            text = _DTYPE.sub("", text[wrapper.end() :])
        if text[:1] not in _CLOSING:
            break
        if text[-1] != _CLOSING[text[0]]:
            advice = "put a weight with spaces or commas in quotes"
            raise ValueError(f"{name} = {excerpt(text)} lacks its closing bracket: {advice}")
        if text.find(text[-1]) < text.rfind(text[0]):
            raise ValueError(f"{name} = {excerpt(text)} has several lists: give one weight")
        text = text[1:-1].strip()
        if text.endswith(",") and text.count(",") == 1:  # Python's tuple of one
            text = text[:-1]
    return text


def parse_coordinate(text: str, name: str) -> Number:
    """One number, unless it shows signs of having been something else."""
    text = ascii_forms(text).strip()
    if _PLAIN.fullmatch(text) and "," not in text:
        return int(text)
    for pattern, doubt in _DOUBTS:
        if pattern.fullmatch(text):
            raise ValueError(f"{name} has the coordinate {excerpt(text)}, which {doubt}")
    return read_number(text, name)


def digits(number: Number) -> str:
    """Like `str`, without Python's limit on the length."""
    if type(number) is int and number.bit_length() < _QUICK_BITS:
        return str(number)
    if number.denominator != 1:
        return f"{digits(number.numerator)}/{digits(number.denominator)}"
    if number.numerator.bit_length() < _QUICK_BITS:
        return str(number.numerator)
    from flint import fmpz

    return str(fmpz(number.numerator))


def json_weight(weight: Sequence[Number]) -> list[int | str]:
    """Fractions and long integers become strings."""
    return [x if isinstance(x, int) and abs(x) < _JSON_INTEGERS else str(x) for x in weight]


def printable(text: str) -> str:
    """Text with the characters that a terminal would obey spelled out."""
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
