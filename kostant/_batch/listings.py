"""The answer to one row, if it is no number: such as a decomposition, a series or a formula."""

from collections.abc import Callable
from typing import Any, NamedTuple

from .._algebra import written
from .._algebra.inquiries import in_basis
from .._input.text import digits
from .._questions import Inquiry, Question, Yields
from .._representations.sheets import joined, json_rows, sheet_of, shown_weights

# The keys that each kind of listing adds to a line of JSON.
KEYS = {Yields.WEIGHTS: ("dimension", "rows")} | {x: (key,) for x, key in written.KEYS.items()}


class Listing(NamedTuple):
    """The answer as it is written: a cell of a table, or the last members of an object."""

    text: str


Writer = Callable[[Question | Inquiry, Any, str], Listing]  # the last argument is the basis


def as_cell(question: Question | Inquiry, table: Any, basis: str) -> Listing:
    """The answer as one cell of a table, such as `[1,1]: 1; [0,0]: 2`, or `0` if it is empty."""
    if (yields := question.operation.yields) is Yields.POLYNOMIAL:
        return Listing(written.polynomial_text(table))
    if yields is Yields.PIECES:
        return Listing(table._on_one_line())
    if yields is Yields.SERIES:
        return Listing(table.export("text"))
    if isinstance(question, Inquiry):
        table = in_basis(question, table, basis)
    if yields is Yields.LIST:
        return Listing(written.list_text(table))
    if yields in (Yields.SHAPES, Yields.TERMS):
        weights: Any = map(written.shape_text, table)
    else:
        weights = joined(shown_weights(question, table, basis), ",")
    pairs = zip(weights, map(digits, table.values()))
    return Listing("; ".join([f"[{weight}]: {count}" for weight, count in pairs]) or "0")


def as_members(question: Question | Inquiry, table: Any, basis: str) -> Listing:
    """What `--format json` prints after the question, on one line."""
    if (yields := question.operation.yields) is Yields.POLYNOMIAL:
        return Listing(written.polynomial_member(table))
    if yields in (Yields.PIECES, Yields.SERIES):
        return Listing(f'"{written.KEYS[yields]}": {table.export("json")}')
    if isinstance(question, Inquiry):
        table = in_basis(question, table, basis)
    if yields is Yields.LIST:
        return Listing(written.list_member(question.operation, table))
    if yields in (Yields.SHAPES, Yields.TERMS):
        return Listing(written.table_member(table, yields))
    sheet = sheet_of(question, table, basis, "json")
    return Listing(f'"dimension": "{sheet.dimension}", "rows": [{", ".join(json_rows(sheet))}]')
