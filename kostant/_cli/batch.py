"""The command `batch`."""

import gc
import os
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import BinaryIO

import click

from .._input.text import printable
from . import options, shell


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
@options.scheduler
def batch(
    questions: BinaryIO,
    output: Path,
    resume: bool,
    overwrite: bool,
    encoding: str | None,
    scheduler: str | None,
) -> int:
    """Answer a file of questions, or standard input.

    QUESTIONS is CSV or TSV with the columns op (partition, multiplicity or tensor), algebra,
    lambda, mu, nu and optionally basis, or JSON Lines with the keys op, algebra, args and
    optionally basis. Each row is repeated with its value or its error. The exit status is 1 if
    any row has an error.

    \b
    Examples:
      kostant batch questions.csv -o answers.csv
      kostant batch questions.csv -o answers.csv --resume
    """
    from .._batch.job import answer_rows
    from .._batch.layouts import read_layout
    from .._batch.output import Resumed, check_distinct, encoded, open_output, resume_from
    from .._batch.source import Source

    if resume and overwrite:
        raise click.UsageError("give --resume or --overwrite, not both")
    if resume and str(output) == "-":
        raise click.UsageError("--resume needs the file to finish: name it with -o")
    if questions.isatty():
        raise click.UsageError("name a file of questions, or pipe them in")
    source = Source(questions, encoding)
    layout = read_layout(source.lines(), output.suffix.lower())
    with ExitStack() as stack:
        # A block's rows hold no cycles, so the collector need not search them again and again.
        stack.callback(gc.set_threshold, *gc.get_threshold())
        gc.set_threshold(200_000)
        # Whatever else can fail at the start has done so before the output is touched.
        executor = stack.enter_context(shell.cluster(scheduler))
        file: BinaryIO
        if str(output) == "-":  # under `python -u`, sys.stdout.buffer may write only a part
            file = stack.enter_context(open(sys.stdout.fileno(), "wb", closefd=False))
            check_distinct(source.status, os.fstat(file.fileno()))
        else:
            file = stack.enter_context(open_output(output, source.status, overwrite, resume))
        progress = stack.enter_context(shell.progress_bar("batch", " rows"))

        def report(done: int, read: int = 0) -> None:
            if progress is not None:
                progress(done, source.expected(read or done))

        def write(text: str) -> None:
            if file.isatty():
                shell.clear_bar()
                text = printable(text)
            file.write(encoded(text))
            file.flush()

        start = (
            resume_from(file, layout, report) if resume else Resumed(layout.header, layout.rows())
        )
        summary = answer_rows(layout, start, write, executor, report)
    if summary.undecoded:
        advice = "to convert it, name its code page, as in --encoding cp1252"
        click.echo(f"kostant: text that is not UTF-8 was copied byte for byte; {advice}", err=True)
    if summary.failed:
        count = f"errors in {summary.failed:,} of {summary.rows:,} rows"
        example = f", such as {printable(summary.example)}" if summary.example else ""
        click.echo(f"kostant: {count}{example}", err=True)
    return int(summary.failed > 0)
