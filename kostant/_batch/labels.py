"""Weights that have a column, or a key, for each coordinate."""

import re
import unicodedata
from collections.abc import Sequence

from .._errors import excerpt
from .._input.text import parse_weight
from .._lie.linear import Number
from .rows import WEIGHTS, field_name, is_nothing, refuse_error_value
from .source import BLANK

_NUMBERED = re.compile(r"([^\W\d_]+)[ _.-]?[\[({]?([0-9]{1,4})[\])}]?")
# Spreadsheets keep 15 digits of a number, and fill it up with zeros.
ROUNDED = re.compile(r"-?[1-9][0-9]{14}0+")
_FLOAT = re.compile(r"-?[0-9]{16,}\.[0-9]*")  # as pandas makes of a column that has gaps


def label_in(title: str) -> tuple[str, int] | None:
    """The weight and the number in a title such as lambda2, lam_2 or mu[2]."""
    match = _NUMBERED.fullmatch(unicodedata.normalize("NFKC", field_name(title)))
    if match and (name := field_name(match[1])) in WEIGHTS:
        return name, int(match[2])
    return None


def label_places(titles: Sequence[str], name: str) -> list[int]:
    """Where a weight's numbered titles are, in the order of their numbers."""
    labels = [label_in(title) for title in titles]
    found = sorted((x[1], place) for place, x in enumerate(labels) if x and x[0] == name)
    first = min(found[0][0], 1) if found else 1
    for expected, (number, _) in enumerate(found, first):
        if number < expected:
            raise ValueError(f"there is more than one {name}{number}: rename the others")
        if number > expected:
            raise ValueError(f"there is a {name}{number} but no {name}{expected}")
    return [place for _, place in found]


def read_labels(cells: Sequence[str], titles: Sequence[str], padded: bool) -> list[Number]:
    """The coordinates in some cells. The last ones may be empty, and are 0 if it is `padded`."""
    filled = len(cells)
    while filled and is_nothing(cells[filled - 1]):
        filled -= 1
    for cell, title in zip(cells, titles) if padded and filled else ():
        refuse_error_value(cell, title)
    return [*map(_label, cells[:filled], titles)]


def _label(cell: str, title: str) -> Number:
    if len(cell) < 3 and cell.isascii() and cell.isdigit() and (cell == "0" or cell[0] != "0"):
        return int(cell)
    refuse_error_value(cell, title)
    if is_nothing(cell):
        raise ValueError(f"{title} is empty, but a later coordinate is not: write 0 for 0")
    cell = cell.strip(BLANK).removeprefix("'")
    if ROUNDED.fullmatch(cell) or _FLOAT.fullmatch(cell):
        advice = "if it is exact, put it in brackets"
        raise ValueError(f"{title} may have been rounded after its 15th digit: {advice}")
    if cell.startswith("("):
        raise ValueError(f"{title} = {excerpt(cell)} may mean a negative number: write it plainly")
    number, *others = parse_weight(cell, title)
    if others:
        raise ValueError(f"{title} = {excerpt(cell)} must be one number: write a half as 1/2")
    return number
