"""Printing a character or a list of summands, as text, LaTeX or JSON."""

import json
import sys
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from .._algebra.written import shape_text
from .._input.text import digits
from .._questions import WeightCounts
from .._representations.sheets import Sheet, joined, json_rows

_PAGE = 40  # rows that fit on a page of LaTeX
_ROWS_A_WRITE = 4096


def print_sheet(sheet: Sheet, form: str, record: dict[str, Any]) -> None:
    """Print a table of weights. In JSON, the `record` of the question comes first."""
    if form == "json":
        lines = _json(sheet, record)
    else:
        lines = _latex(sheet) if form == "latex" else _text(sheet)
    _write(lines)


def print_terms(table: WeightCounts, form: str, titles: tuple[str, str], symbol: str) -> None:
    """Print a linear combination, such as of Schur functions, as a table or in LaTeX."""
    shapes, counts = [*map(shape_text, table)], [*map(digits, table.values())]
    if form == "latex":
        terms = (f"{f'{n} ' * (n != '1')}{symbol}{{({x})}}" for x, n in zip(shapes, counts))
        print(" + ".join(terms).replace("+ -", "- ") or "0")
        return
    cells = [titles[0], *(x or "0" for x in shapes)], [titles[1], *counts]
    row = "%-{}s  %{}s\n".format(*map(_widest, cells))
    _write(map(row.__mod__, zip(*cells)))


def _write(lines: Iterator[str]) -> None:
    while text := "".join(islice(lines, _ROWS_A_WRITE)):
        sys.stdout.write(text)


def _widest(column: Sequence[Any]) -> int:
    if column and not isinstance(column[0], str):
        return len(str(max(column)))
    return max(map(len, column), default=0)


def _has_total_dimension(sheet: Sheet) -> bool:
    return sheet.titles[1] != "dimension"


def _text(sheet: Sheet) -> Iterator[str]:
    cells = [*joined(sheet.weights, ",")], *sheet.columns
    first, *others = (
        max(len(title), _widest(column)) for title, column in zip(sheet.titles, cells)
    )
    row = "  ".join([f"%-{first}s", *(f"%{width}s" for width in others)]) + "\n"
    yield row % sheet.titles
    yield from map(row.__mod__, zip(*cells))
    if _has_total_dimension(sheet):
        yield f"total dimension {sheet.dimension}\n"


def _latex(sheet: Sheet) -> Iterator[str]:
    environment, titles = "tabular" if len(sheet.weights) <= _PAGE else "longtable", sheet.titles
    if environment == "longtable":
        yield "% needs \\usepackage{longtable}\n"
    places = "l" + "r" * len(sheet.columns)
    yield f"\\begin{{{environment}}}{{{places}}}\n{' & '.join(titles)} \\\\\n\\hline\n"
    row = " & ".join(["$(%s)$", *("${%s}$" if x == "name" else "%s" for x in titles[1:])])
    yield from map(f"{row} \\\\\n".__mod__, zip(joined(sheet.weights, ", "), *sheet.columns))
    if _has_total_dimension(sheet):
        yield f"\\hline\ntotal dimension & & {sheet.dimension} \\\\\n"
    yield f"\\end{{{environment}}}\n"


def _json(sheet: Sheet, question: dict[str, Any]) -> Iterator[str]:
    yield json.dumps(question | {"dimension": sheet.dimension})[:-1] + ', "rows": [\n'
    rows = json_rows(sheet)
    yield next(rows, "")
    yield from map(",\n%s".__mod__, rows)
    yield "\n]}\n"
