"""Files of questions as tables: CSV with commas or semicolons, and TSV."""

import csv
import re
from collections import deque
from collections.abc import Iterator, Sequence
from operator import itemgetter

from .._input.text import digits
from .rows import FIELDS, Request, Result, Row, field_name, free_name, read_request
from .source import BLANK, FENCE, MAX_ROW

_DELIMITERS = ",;\t|"
_ADDED = ("value", "error")
_MOST_LINES = 1000  # of one row; a quote that is open for longer was never meant to be one
_MOST_COLUMNS = 16_384  # as in Excel
_SIGNS = "=+@\\-\uff1d\uff0b\uff20\uff0d"
# The start of a cell that a spreadsheet would run. Numbers, with or without commas, cannot be run.
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_RISK = rf"(?!-{_NUMBER}(?:, ?-?{_NUMBER})*+(?:\0|\Z))(?:[\t\r]|\s*+[{_SIGNS}])"
_RISKY, _ANY_RISKY = re.compile(_RISK), re.compile(rf"\0{_RISK}")
# Spreadsheets keep 15 digits of a number, and fill it up with zeros.
_ROUNDED = re.compile(r"-?[1-9][0-9]{14}0+")


def as_text(cell: str) -> str:
    """The cell behind an apostrophe, if a spreadsheet would take it for a formula."""
    return f"'{cell}" if _RISKY.match(cell) else cell


def header_delimiter(lines: Sequence[str]) -> str | None:
    """The delimiter, if these lines start with a header."""
    csv.field_size_limit(MAX_ROW)
    for delimiter in _DELIMITERS:
        try:
            cells = next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            continue
        if {"op", "algebra"} <= {*map(field_name, cells)}:
            return delimiter
    return None


class _Echo:
    """Makes `writerow` return its line."""

    write = staticmethod(str)


class Delimited:
    """The `Layout` of lines that start with a header."""

    def __init__(self, lines: Iterator[str], delimiter: str, output_delimiter: str) -> None:
        self._lines, self._delimiter, self._separator = lines, delimiter, output_delimiter
        # The writer quotes only those line ends that are in its own.
        self._write = csv.writer(_Echo, delimiter=output_delimiter, lineterminator="\r\n").writerow
        self._records = self._split()
        titles, _ = next(self._records)
        if len(titles) > _MOST_COLUMNS:
            raise ValueError(f"the header is past the limit of {_MOST_COLUMNS:,} columns")
        names = [*map(field_name, titles)]
        for name in (*FIELDS, *_ADDED):
            if names.count(name) > 1:
                raise ValueError(f"the header has more than one column {name}: rename the others")
        for name in ("op", "algebra", "lambda"):
            if name not in names:
                raise ValueError(f"the header has no column {name}")
        self._width = len(names)
        # An absent column reads the empty cell that ends every head.
        self._pick = itemgetter(*(names.index(name) if name in names else -1 for name in FIELDS))
        kept = [free_name(n, titles) if n in _ADDED else t for n, t in zip(names, titles)]
        self.header = self._join([*kept, *_ADDED]) + "\n"

    def _join(self, cells: list[str]) -> str:
        if _ANY_RISKY.search("\0" + "\0".join(cells)):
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
        unpadded = re.sub(f'" +(?=[{self._delimiter}]|$)', '"', line)
        try:
            return next(self._reader(iter([unpadded]))), ""
        except csv.Error:
            # Much TSV has no quoting at all.
            fault = "a quote in this row is not closed at the end of its cell"
            return line.split(self._delimiter), "" if self._delimiter == "\t" else fault

    def rows(self) -> Iterator[Row]:
        width = self._width
        for cells, fault in self._records:
            if not (text := "".join(cells).strip(BLANK)) or FENCE.fullmatch(text):
                continue
            if len(cells) > width:
                if "".join(cells[width:]).strip(BLANK):
                    fault = fault or (
                        f"the row has {len(cells)} cells and the header {width}: put double "
                        "quotes around a cell that holds the delimiter, as a weight may"
                    )
                    cells[width - 1] = self._delimiter.join(cells[width - 1 :])
                del cells[width:]
            cells += [""] * (width + 1 - len(cells))
            yield Row(self._join(cells), self._pick(cells), fault)

    def request(self, fields: Sequence[str]) -> Request:
        op, algebra, basis, *cells = fields
        weights = [cell.strip(BLANK).removeprefix("'") for cell in cells]
        request = read_request(op, algebra, basis, weights)
        if request.question.system.rank == 1 and any(map(_ROUNDED.fullmatch, weights)):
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
        return self._join(["; ".join(result.export("text").splitlines()), ""]) + "\n"

    def error_in(self, tail: str) -> str | None:
        if tail.startswith(self._separator):
            return tail[1:].strip('"\n') or None
        return "" if tail.endswith(self._separator + "\n") else None
