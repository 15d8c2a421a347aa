"""A character or a decomposition as the answer to one row."""

from collections.abc import Callable
from typing import NamedTuple

from .._input.text import digits
from .._lie.products import Table
from .._questions import Inquiry, Question
from .._representations.sheets import joined, json_rows, sheet_of, shown_weights

KEYS = ("dimension", "rows")  # that a listing adds to a line of JSON


class Listing(NamedTuple):
    """The answer as it is written: a cell of a table, or the last members of an object."""

    text: str


Writer = Callable[[Question | Inquiry, Table, str], Listing]  # the last argument is the basis


def as_cell(question: Question | Inquiry, table: Table, basis: str) -> Listing:
    """For example `[1,1]: 1; [0,0]: 2`, or `0`."""
    pairs = zip(joined(shown_weights(question, table, basis), ","), map(digits, table.values()))
    return Listing("; ".join([f"[{weight}]: {count}" for weight, count in pairs]) or "0")


def as_members(question: Question | Inquiry, table: Table, basis: str) -> Listing:
    """What `--format json` prints after the question, on one line."""
    sheet = sheet_of(question, table, basis, "json")
    return Listing(f'"dimension": "{sheet.dimension}", "rows": [{", ".join(json_rows(sheet))}]')
