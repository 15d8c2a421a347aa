"""The command `count`, and reading a matrix that is typed or is in a file."""

import re
from pathlib import Path
from typing import Any, BinaryIO, cast

import click

from .. import _questions as operations
from .._errors import excerpt
from .._input.matrices import MAX_ENTRIES, read_rows
from .._lie.linear import Matrix
from . import options
from .asking import ask


def matrix_from(word: str) -> Matrix:
    """The matrix in a file, or in standard input for "-", or else in the word itself."""
    from .._batch.source import ZIP, Source

    is_typed = re.fullmatch(r"\s*[\[({].*|[-+0-9,;/\s]+", word, re.DOTALL) and word != "-"
    if is_typed and not (len(word) < 200 and Path(word).is_file()):
        return read_rows(word)
    if word != "-" and not Path(word).exists():
        raise click.UsageError(
            f"there is no file {excerpt(word)}; a matrix may also be typed as [[1,2],[3,4]]"
        )
    with click.open_file(word, "rb") as file:
        if (start := file.read(512)).startswith(ZIP):
            raise ValueError(f"{word} is a workbook or an archive: save the matrix as CSV")
        lines, text = Source(cast(BinaryIO, file), start, None).lines(), ""
        while len(text) <= 40 * MAX_ENTRIES and (line := next(lines, "")):
            text += line
    return read_rows(text)


@click.command(cls=options.WeightCommand)
@click.argument("matrix")
@click.argument("b", required=False)
@options.stretching("The count at t times B.")
@options.flag("--formula", "The formula of the chamber of B.")
@options.flag("--pieces", "Every chamber with its formula; leave out B.")
@options.plot("With --pieces at rank 2 or 3, also draw the chambers.")
@options.form(options.FORMULA_FORMATS)
@options.scheduler
def count(matrix: str, b: str | None, pieces: bool, plot: Path | None, **choices: Any) -> None:
    """Count the ways to write B as a sum of the columns of MATRIX, which is typed or is a file.

    \b
    Examples:
      kostant count [[200,100,50,20,10,5,2,1]] 200
      kostant count [[1,0,1],[0,1,1]] --pieces
      kostant count [[3,5,7]] 1 --series
    """
    if pieces == (b is not None):
        raise click.UsageError(
            "give --pieces or B, not both" if pieces else "Missing argument 'B'."
        )
    if plot is not None and not pieces:
        raise click.UsageError("--plot draws the pieces: add --pieces")
    settings = {"matrix": [*map(list, matrix_from(matrix.strip()))]}
    if b is None:
        ask(operations.VECTOR_PIECES, operations.NO_ALGEBRA, {}, "", settings, plot=plot, **choices)
    else:
        ask(operations.VECTOR_PARTITION, operations.NO_ALGEBRA, {"b": b}, "", settings, **choices)
