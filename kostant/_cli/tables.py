"""The commands `character` and `decompose`."""

import json
import sys
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import click

from .._algebra import Algebra
from .._batch.notation import decimal
from .._roots import Vector
from .._weights import Number, read_weight
from . import columns, options, shell
from .counting import Weights, question_record

_PAGE = 40  # rows that fit on a page of LaTeX
_ROWS_A_WRITE = 4096


class _Sheet(NamedTuple):
    """A table, column by column."""

    titles: tuple[str, str, str]
    weights: Sequence[tuple[Any, ...]]  # each coordinate prints as it should appear
    counts: Sequence[int | str]
    sizes: Sequence[int | str]
    dimension: str  # the sum of count times size


@click.command(cls=options.WeightCommand)
@options.weights("lam")
@options.basis()
@options.form()
@options.plot("At rank 2, also draw the weight diagram.")
def character(lam: list[Number], **settings: Any) -> None:
    """List the dominant weights of V(LAM).

    Each comes with its multiplicity and the size of its Weyl orbit, from the highest down.

    \b
    Examples:
      kostant character B3 1,0,1
      kostant character A2 6,3 --plot a2.png
    """
    _tabulate("character", (lam,), **settings)


@click.command(cls=options.WeightCommand)
@options.weights("lam", "mu")
@options.basis()
@options.form()
@options.plot("At rank 2, also draw the coefficients.")
def decompose(lam: list[Number], mu: list[Number], **settings: Any) -> None:
    """List the summands of V(LAM) x V(MU).

    Each comes with its coefficient and its dimension, from the highest down.

    \b
    Examples:
      kostant decompose B3 1,0,0 0,0,1
      kostant decompose B2 4,3 3,4 --plot b2.png
    """
    _tabulate("decompose", (lam, mu), **settings)


def _tabulate(
    op: str, values: Weights, algebra: Algebra, basis: str, form: str, plot: Path | None
) -> None:
    system = algebra._system
    tops = [read_weight(system, x, basis, name, True) for x, name in zip(values, ("lam", "mu"))]
    if plot is not None:
        if algebra.rank != 2:
            raise click.UsageError(f"--plot draws A2, B2 and C2 only, not {algebra}")
        with shell.needs_extra("plot", "--plot"):
            from .diagrams import draw
    with shell.progress_bar(op) as progress:
        table: Any = algebra._table(tops, "dynkin", progress, once=True)
        if plot is not None:
            draw(system, tops, table, plot)
        sheet = _sheet(algebra, tops, table, basis, form)
    if form == "json":
        lines = _json(sheet, question_record(op, algebra, basis, values))
    else:
        lines = _latex(sheet) if form == "latex" else _text(sheet)
    while text := "".join(islice(lines, _ROWS_A_WRITE)):
        sys.stdout.write(text)


def _sheet(
    algebra: Algebra, tops: list[Vector], table: dict[Vector, int], basis: str, form: str
) -> _Sheet:
    system, labels = algebra._system, [*table]
    total = algebra.dimension(tops[0])
    if len(tops) == 1:
        titles, sizes = ("weight", "multiplicity", "orbit"), columns.orbit_sizes(system, labels)
    else:
        titles, sizes = ("weight", "coefficient", "dimension"), columns.dimensions(system, labels)
        total *= algebra.dimension(tops[1])
    counts, dimension = [*table.values()], decimal(total)
    weights = columns.coordinates(system, labels, basis, quoted=form == "json")
    if len(dimension) > 1000:  # no entry is longer than the total
        return _Sheet(titles, weights, [*map(decimal, counts)], [*map(decimal, sizes)], dimension)
    return _Sheet(titles, weights, counts, sizes, dimension)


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
