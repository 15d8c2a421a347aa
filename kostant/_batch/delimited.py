"""Files of questions as tables: CSV with commas or semicolons, and TSV."""

import csv
import re
from collections import deque
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from typing import Any

from .._input.names import parse_algebra
from .._input.text import ascii_forms, digits
from .header import Columns
from .labels import ROUNDED
from .listings import Listing, as_cell
from .rows import Request, Result, Row, operation_in, pads_with_zeros, read_request
from .source import BLANK, FENCE, MAX_ROW

_MOST_LINES = 1000  # of one row; a quote that is open for longer was never meant to be one
_OPEN_QUOTE = "a quote in this row is not closed at the end of its cell"
_SURPLUS = "the row has "
_UNUSUAL = re.compile(r"[#/\[({<\u27e8]")  # without these, no comment and no cut weight
# A comment starts with // or #, unless the cell is a spreadsheet's error such as #N/A or #REF!.
_COMMENT = re.compile(rf"[{BLANK}]*(?://|#(?!(?:N/A|[A-Z/0]+[!?])\Z))")
# A bracket that is not closed in its own cell, among cells that are joined by NUL.
_UNCLOSED = re.compile(r"[\[({<\u27e8][^\])}>\u27e9\0]*+\0")
_OPENING, _CLOSING = re.compile(r"[\[({<]"), re.compile(r"[\])}>]")
_SIGNS = "=+@\\-\uff1d\uff0b\uff20\uff0d"
# The start of a cell that a spreadsheet would run. Numbers, with or without commas, cannot be run.
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_RISK = rf"(?!-{_NUMBER}(?:, ?-?{_NUMBER})*+(?:\0|\Z))(?:[\t\r]|\s*+[{_SIGNS}])"
_RISKY, _ANY_RISKY = re.compile(_RISK), re.compile(rf"\0{_RISK}")


def as_text(cell: str) -> str:
    """The cell behind an apostrophe, if a spreadsheet would take it for a formula."""
    return f"'{cell}" if _RISKY.match(cell) else cell


def _open_brackets(cell: str) -> int:
    cell = ascii_forms(cell)
    return len(_OPENING.findall(cell)) - len(_CLOSING.findall(cell))


class Amended(str):
    """A line of a workbook that earlier releases misread. Their outputs can still be resumed."""

    earlier: str

    @classmethod
    def of(cls, line: str, earlier: str) -> "Amended":
        made = cls(line)
        made.earlier = earlier
        return made


class _Echo:
    """Makes `writerow` return its line."""

    write = staticmethod(str)


def line_writer(delimiter: str, quoting: Any = csv.QUOTE_MINIMAL) -> Any:
    """A function from cells to their line, which ends with a carriage return and a newline."""
    # The writer quotes only those line ends that are in its own.
    return csv.writer(_Echo, delimiter=delimiter, lineterminator="\r\n", quoting=quoting).writerow


class Delimited:
    """The `Layout` of lines that start with a header.

    The output is `guarded` against formulas, unless it is on its way to cells that are typed.
    """

    faults: tuple[str, ...] = (_OPEN_QUOTE, _SURPLUS)
    listing = staticmethod(as_cell)

    def __init__(
        self, lines: Iterator[str], delimiter: str, output_delimiter: str, guarded: bool = True
    ) -> None:
        self._lines, self._delimiter, self._separator = lines, delimiter, output_delimiter
        self._write, self._guarded = line_writer(output_delimiter), guarded
        self._first_line, self._records = "", self._split()
        self._columns = Columns(next(self._records)[0])
        self.header = self._join(self._columns.titles) + "\n"

    def _join(self, cells: list[str]) -> str:
        if self._guarded and _ANY_RISKY.search("\0" + "\0".join(cells)):
            cells = [*map(as_text, cells)]
        return self._write(cells)[:-2]

    def _split(self) -> Iterator[tuple[list[str], str]]:
        """Each record's cells and its fault. A stray quote spoils its own line and no other."""
        again: deque[str] = deque()
        held: list[str] = []

        def feed() -> Iterator[str]:
            size = 0
            while line := again.popleft() if again else next(self._lines, ""):
                size = size + len(line) if held else len(line)
                held.append(line)
                if size > MAX_ROW or len(held) > _MOST_LINES:
                    raise csv.Error
                yield line

        while True:
            try:
                for cells in self._reader(feed()):
                    self._first_line = held[0]
                    held.clear()
                    yield cells, ""
                return
            except csv.Error:
                yield self._mend(held[0].rstrip("\r\n"))
                again.extendleft(reversed(held[1:]))
                held.clear()

    def _reader(self, lines: Iterator[str]) -> Iterator[list[str]]:
        return csv.reader(lines, delimiter=self._delimiter, skipinitialspace=True, strict=True)

    def _mend(self, line: str) -> tuple[list[str], str]:
        """The cells and the fault of a single line that the strict CSV reader has rejected."""
        unpadded = re.sub(f'" +(?=[{self._delimiter}]|$)', '"', line)
        try:
            return next(self._reader(iter([unpadded]))), ""
        except csv.Error:
            # Much TSV has no quoting at all.
            return line.split(self._delimiter), "" if self._delimiter == "\t" else _OPEN_QUOTE

    def rows(self) -> Iterator[Row]:
        for cells, fault in self._records:
            if not (text := "".join(cells).strip(BLANK)) or FENCE.fullmatch(text):
                continue
            row = self._row(cells, fault)
            if isinstance(self._first_line, Amended):
                row.earlier = self._row(next(self._reader(iter([self._first_line.earlier]))), fault)
            if not _UNUSUAL.search(text):
                yield row
            elif _COMMENT.match(cells[0]) and self._is_comment(cells, row):
                yield Row("", None, "", row)
            elif _UNCLOSED.search("\0".join(cells)):
                yield replace(self._rejoined(cells, fault), earlier=row)
            else:
                yield row

    def _row(self, cells: list[str], fault: str) -> Row:
        width = self._columns.width
        if len(cells) > width:
            if "".join(cells[width:]).strip(BLANK):
                fault = fault or (
                    f"{_SURPLUS}{len(cells)} cells and the header {width}: put brackets or double "
                    "quotes around a weight, and double quotes around text with the delimiter"
                )
                cells = [*cells[: width - 1], self._delimiter.join(cells[width - 1 :])]
            cells = cells[:width]
        cells = cells + [""] * (width + 1 - len(cells))
        return Row(self._join(cells), cells, fault)

    def _is_comment(self, cells: list[str], row: Row) -> bool:
        """Whether a row with a leading # or // is a comment: #1 may instead number a question."""
        if any("\n" in cell or "\r" in cell for cell in cells[1:]):  # a quote has taken in rows
            return False
        if self._columns.starts_with_field:
            return True
        op, algebra, *_ = self._columns.pick(row.fields)
        try:
            return not (operation_in(op) or parse_algebra(algebra))
        except ValueError:
            return True

    def _rejoined(self, cells: list[str], fault: str) -> Row:
        """The row, with those cells put together that the delimiter has cut within brackets."""
        columns = self._columns
        joined = self._joined_at(cells, columns.weights)
        if len(joined) > columns.width:
            joined = self._joined_at(cells, {*range(columns.width)} - columns.labels)
        if any(_open_brackets(cell) > 0 for k, cell in enumerate(joined) if k in columns.weights):
            fault = fault or "a weight in this row lacks its closing bracket"
        return self._row(joined, fault)

    def _joined_at(self, cells: list[str], places: Container[int]) -> list[str]:
        """The cells, with each one at `places` extended until its brackets are closed."""
        joined, held, depth = list[str](), list[str](), 0
        for cell in cells:
            held.append(cell)
            if len(joined) in places:
                depth += _open_brackets(cell)
            if depth <= 0:
                joined.append(self._delimiter.join(held))
                held, depth = [], 0
        return joined + held

    def request(self, fields: Sequence[str]) -> Request:
        columns = self._columns
        op, algebra, basis, *cells = columns.pick(fields)
        typed = weights = [cell and cell.strip(BLANK).removeprefix("'") for cell in cells]
        if columns.labels:
            columns.gather(fields, weights := [*typed], pads_with_zeros(op, algebra, basis))
        request = read_request(op, algebra, basis, weights, lambda x: columns.setting(fields, x))
        if request.question[1].rank <= 1 and any(map(ROUNDED.fullmatch, typed)):
            raise ValueError(
                "a weight has only zeros after its 15th digit, as if a spreadsheet had rounded "
                "it: if it is exact, put it in brackets"
            )
        return request

    def tail(self, result: Result) -> str:
        if isinstance(result, int):
            return f"{digits(result)}{self._separator}\n"
        if isinstance(result, str):
            return self._join(["", " ".join(result.split())]) + "\n"
        if isinstance(result, Listing):
            return self._join([result.text, ""]) + "\n"
        return self._join(["; ".join(result.export("text").splitlines()), ""]) + "\n"

    def error_in(self, tail: str) -> str | None:
        if tail.startswith(self._separator):
            return tail[1:].strip('"\n') or None
        return "" if tail.endswith(self._separator + "\n") else None
