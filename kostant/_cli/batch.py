"""The command `batch`."""

import atexit
import gc
import os
import shutil
import sys
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import click

from .._input.text import printable
from . import options, shell

if TYPE_CHECKING:
    from .._batch.sheets import Sheet
    from .._batch.source import Source

_START = 512  # bytes that are read first, to tell what kind of file the input is


@click.command()
@click.argument("questions", type=click.File("rb"), default="-")
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    default="-",
    help="Write to this file, not to standard output.",
)
@click.option("--resume", is_flag=True, help="Finish the output of an interrupted run.")
@click.option("--overwrite", "--force", is_flag=True, help="Replace an output that exists.")
@click.option("--encoding", metavar="NAME", help="The input's code page, such as cp1252.")
@click.option("--sheet", metavar="NAME", help="The sheet to read, if several hold questions.")
@options.scheduler
def batch(
    questions: BinaryIO,
    output: Path,
    resume: bool,
    overwrite: bool,
    encoding: str | None,
    sheet: str | None,
    scheduler: str | None,
) -> int:
    """Answer a file of questions, or standard input.

    QUESTIONS is CSV, TSV or .xlsx with the columns op (partition, multiplicity, tensor, dimension,
    character or decompose), algebra, lambda, mu, nu and optionally basis, or JSON Lines with the
    keys op, algebra, args and optionally basis. A weight may also take the columns lambda1,
    lambda2 and so on. Each row is repeated with its value or its error. The exit status is 1 if
    any row has an error.

    \b
    Examples:
      kostant batch questions.csv -o answers.csv
      kostant batch questions.csv -o answers.csv --resume
      kostant batch questions.xlsx -o answers.xlsx
    """
    from .._batch.job import answer_rows
    from .._batch.layouts import WORKBOOK, read_layout
    from .._batch.output import Resumed, check_distinct, encoded, open_output, resume_from

    if resume and overwrite:
        raise click.UsageError("give --resume or --overwrite, not both")
    if resume and str(output) == "-":
        raise click.UsageError("--resume needs the file to finish: name it with -o")
    if questions.isatty():
        raise click.UsageError("name a file of questions, or pipe them in")
    status, suffix, journal, moved = os.fstat(questions.fileno()), output.suffix.lower(), None, 0
    with ExitStack() as stack:
        source = _open_source(questions, encoding, sheet, stack)
        layout = read_layout(source.lines(), suffix)
        # A block's rows hold no cycles, so the collector need not search them again and again.
        stack.callback(gc.set_threshold, *gc.get_threshold())
        gc.set_threshold(1_000_000)
        atexit.register(gc.freeze)  # nor need it search all of Numba as the process ends
        # Whatever else can fail at the start has done so before the output is touched.
        executor = stack.enter_context(shell.cluster(scheduler))
        file: BinaryIO
        if str(output) == "-":  # under `python -u`, sys.stdout.buffer may write only a part
            file = stack.enter_context(open(sys.stdout.fileno(), "wb", closefd=False))
            check_distinct(status, os.fstat(file.fileno()))
        elif suffix == WORKBOOK:
            with shell.needs_extra("excel", "writing a workbook"):
                from .._batch.workbook import LONG, Journal
            journal = stack.enter_context(closing(Journal(output, status, overwrite, resume)))
            file = journal.file
        else:
            file = stack.enter_context(open_output(output, status, overwrite, resume))
        bar = stack.enter_context(ExitStack())
        progress = bar.enter_context(shell.progress_bar("batch", " rows"))

        def report(done: int, read: int = 0) -> None:
            if progress is not None:
                progress(done, source.expected(read or done))

        def write(text: str) -> None:
            if journal is not None:
                journal.check(text)
            if file.isatty():
                shell.clear_bar()
                text = printable(text)
            file.write(encoded(text))
            file.flush()

        if not resume:
            start = Resumed(layout.header, layout.rows())
        elif journal is not None:
            start = journal.resume(layout, report)
        else:
            start = resume_from(file, output, layout, report)
        summary = answer_rows(layout, start, write, executor, report)
        if journal is not None:
            bar.close()
            with shell.unwinding_on_interrupt(), shell.progress_bar("saving"):
                moved = journal.save()
    if moved:
        where = f"in pieces on the sheet '{LONG}'"
        click.echo(f"kostant: cells that are too long for Excel ({moved:,}) are {where}", err=True)
    if summary.undecoded:
        advice = "to convert it, name its code page, as in --encoding cp1252"
        click.echo(f"kostant: text that is not UTF-8 was copied byte for byte; {advice}", err=True)
    if summary.failed:
        count = f"errors in {summary.failed:,} of {summary.rows:,} rows"
        example = f", such as {printable(summary.example)}" if summary.example else ""
        click.echo(f"kostant: {count}{example}", err=True)
    return int(summary.failed > 0)


def _open_source(
    stream: BinaryIO, encoding: str | None, sheet: str | None, stack: ExitStack
) -> "Source | Sheet":
    from .._batch.source import ZIP, Source

    if not (start := stream.read(_START)).startswith(ZIP):
        if sheet is not None:
            raise click.UsageError("--sheet is for a workbook, and the input is not one")
        return Source(stream, start, encoding)
    with shell.needs_extra("excel", "reading a workbook"):
        from .._batch.sheets import Sheet
    if stream.seekable():
        return Sheet(stream, sheet)
    # An archive is read from its end, so a pipe will not do.
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    copy.write(start)
    shutil.copyfileobj(stream, copy)
    return Sheet(copy, sheet)
