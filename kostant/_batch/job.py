"""The stages of a batch: read a block, check it, answer it, write it."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from typing import NamedTuple

from .output import Resumed
from .rows import Layout, Row, request_in
from .solver import Solver
from .source import UNDECODED

_BLOCK_ROWS, _BLOCK_CHARACTERS = 16_384, 1 << 22


class Summary(NamedTuple):
    rows: int
    failed: int
    example: str  # the first error that this run met, if any
    undecoded: bool  # whether some text was copied in an unknown code page


def answer_rows(
    layout: Layout,
    start: Resumed,
    write: Callable[[str], object],
    executor: Executor | None,
    report: Callable[[int, int], object],
) -> Summary:
    """Answer the remaining rows. `report` gets the numbers of rows written and of rows read."""
    solver, done, failed = Solver(executor, layout.listing), start.done, start.failed
    undecoded = bool(UNDECODED.search(start.header))
    example = ""
    write(start.header)
    for block in _blocks(start.rows):
        read, rows = done + len(block), iter(block)
        report(done, read)
        for results in solver.results([request_in(layout, row) for row in block]):
            text = "".join([row.head + layout.tail(result) for result, row in zip(results, rows)])
            write(text)
            undecoded = undecoded or (not text.isascii() and bool(UNDECODED.search(text)))
            errors = [(k, x) for k, x in enumerate(results, done + 1) if type(x) is str]
            if errors and not example:
                example = "row {:,}: {}".format(*errors[0])
            done, failed = done + len(results), failed + len(errors)
            report(done, read)
    return Summary(done, failed, example, undecoded)


def _blocks(rows: Iterator[Row]) -> Iterator[list[Row]]:
    block, size = [], 0
    try:
        for row in rows:
            if row.head:
                block.append(row)
            size += len(row.head)
            if len(block) == _BLOCK_ROWS or size > _BLOCK_CHARACTERS:
                yield block
                block, size = [], 0
    except ValueError:  # the rest cannot be read, but these rows could
        yield block
        raise
    yield block
