"""Printing a character or a decomposition, as text, LaTeX or JSON."""

import json
import sys
from collections.abc import Iterator, Sequence
from itertools import islice
from math import prod
from typing import Any, NamedTuple

from .._input.text import digits, json_weight
from .._lie import bulk
from .._lie.linear import Number
from .._lie.weyl import dimension
from .._questions import CHARACTER, DECOMPOSE, Question, WeightCounts

# The titles of the counts and of the sizes, and how to find the sizes.
_COLUMNS = {
    CHARACTER: ("multiplicity", "orbit", bulk.orbit_sizes),
    DECOMPOSE: ("coefficient", "dimension", bulk.dimensions),
}
_LONG_DIGITS = 1000  # longer numbers are written by FLINT
_PAGE = 40  # rows that fit on a page of LaTeX
_ROWS_A_WRITE = 4096


class _Sheet(NamedTuple):
    """A table, column by column."""

    titles: tuple[str, str, str]
    weights: Sequence[tuple[Any, ...]]  # each coordinate prints as it should appear
    counts: Sequence[int | str]
    sizes: Sequence[int | str]
    dimension: str  # the sum of count times size


def sheet_of(question: Question, table: WeightCounts, basis: str, form: str) -> _Sheet:
    system, labels = question.system, [*table]
    count_title, size_title, find_sizes = _COLUMNS[question.operation]
    titles, counts = ("weight", count_title, size_title), [*table.values()]
    sizes = find_sizes(system, labels)
    total = digits(prod(dimension(system, top) for top in question.tops))
    weights: Sequence[tuple[Any, ...]] = labels
    if basis != "dynkin" or (form == "json" and not bulk.is_narrow(labels)):
        weights = bulk.coordinates(system, labels, basis, _json_value if form == "json" else str)
    if len(total) > _LONG_DIGITS:  # no entry is longer than the total
        return _Sheet(titles, weights, [*map(digits, counts)], [*map(digits, sizes)], total)
    return _Sheet(titles, weights, counts, sizes, total)


def _json_value(coordinate: Number) -> str:
    return json.dumps(json_weight([coordinate])[0])


def print_sheet(sheet: _Sheet, form: str, record: dict[str, Any]) -> None:
    """In JSON, the `record` of the question comes first."""
    if form == "json":
        lines = _json(sheet, record)
    else:
        lines = _latex(sheet) if form == "latex" else _text(sheet)
    while text := "".join(islice(lines, _ROWS_A_WRITE)):
        sys.stdout.write(text)


def _joined(sheet: _Sheet, separator: str) -> Iterator[str]:
    return map(separator.join(["%s"] * len(sheet.weights[0])).__mod__, sheet.weights)


def _widest(column: Sequence[Any]) -> int:
    return max(map(len, column)) if isinstance(column[0], str) else len(str(max(column)))


def _text(sheet: _Sheet) -> Iterator[str]:
    cells = [*_joined(sheet, ",")], sheet.counts, sheet.sizes
    widths = [max(len(title), _widest(column)) for title, column in zip(sheet.titles, cells)]
    row = "%-{}s  %{}s  %{}s\n".format(*widths)
    yield row % sheet.titles
    yield from map(row.__mod__, zip(*cells))
    yield f"total dimension {sheet.dimension}\n"


def _latex(sheet: _Sheet) -> Iterator[str]:
    environment = "tabular" if len(sheet.counts) <= _PAGE else "longtable"
    if environment == "longtable":
        yield "% needs \\usepackage{longtable}\n"
    yield f"\\begin{{{environment}}}{{lrr}}\n{' & '.join(sheet.titles)} \\\\\n\\hline\n"
    rows = zip(_joined(sheet, ", "), sheet.counts, sheet.sizes)
    yield from map("$(%s)$ & %s & %s \\\\\n".__mod__, rows)
    yield f"\\hline\ntotal dimension & & {sheet.dimension} \\\\\n\\end{{{environment}}}\n"


def _json(sheet: _Sheet, question: dict[str, Any]) -> Iterator[str]:
    yield json.dumps(question | {"dimension": sheet.dimension})[:-1] + ', "rows": [\n'
    row = '{{"{}": [%s], "{}": "%s", "{}": "%s"}}'.format(*sheet.titles)
    rows = zip(_joined(sheet, ", "), sheet.counts, sheet.sizes)
    yield row % next(rows)
    yield from map(f",\n{row}".__mod__, rows)
    yield "\n]}\n"
