"""A workbook of questions, read as the lines of a table."""

import csv
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from decimal import Decimal
from itertools import islice
from typing import IO, Any, NamedTuple
from zipfile import ZipFile

from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import range_boundaries
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from .._errors import excerpt
from .delimited import Amended, line_writer
from .header import MOST_COLUMNS, SEARCHED, header_delimiter, why_no_header

_EXACT = 10**15  # from here on, a number in a cell may have lost digits
_MOST_BYTES = 500_000_000  # unpacked, of the parts that are held in memory: all but the sheets
_MOST_PADDING = 256  # a sheet that claims more columns than this has formats in empty ones
# Characters that XML cannot hold are spelled _x000D_, and so is the _ of text that looks so.
_SPELLED = re.compile(r"_x(00[01][0-9A-F]|005F|FFF[EF])_")
_STALE = re.compile(rb'fullCalcOnLoad="(1|true)"')
_STRICT = b"purl.oclc.org/ooxml/spreadsheetml"
_line = line_writer(",", csv.QUOTE_ALL)


@contextmanager
def reading(what: str) -> Iterator[None]:
    """Silence openpyxl's warnings, and turn its various errors on a bad file into ValueError."""
    warnings.filterwarnings("ignore", module="openpyxl")
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        raise ValueError(
            f"{what} cannot be read as an .xlsx workbook ({error}): save it as CSV or .xlsx"
        ) from None


class _Reader(ExcelReader):
    def read_strings(self) -> None:
        """Leave the shared text as it is spelled. openpyxl would undo half of its escapes."""
        if (part := self.package.find(SHARED_STRINGS)) is not None:
            with self.archive.open(part.PartName[1:]) as source:
                for _, node in iterparse(source):
                    if node.tag == f"{{{SHEET_MAIN_NS}}}si":
                        self.shared_strings.append(_Shared(Text.from_tree(node).content))
                        node.clear()


class _Shared(str):
    """Text from a workbook's table of shared strings."""

    __slots__ = ()


def open_workbook(file: IO[bytes], values: bool = False) -> Any:
    """A workbook to read, with its formulas or with their saved `values`."""
    (reader := _Reader(file, read_only=True, data_only=values, keep_links=False)).read()
    return reader.wb


def cells_of(sheet: Any) -> Iterator[Any]:
    """Every row of a sheet, whatever size it claims to have."""
    sheet.reset_dimensions()
    return sheet.iter_rows()


def text_of(value: Any) -> str:
    """A cell's value. Dates and long numbers take forms that are not mistaken for a weight."""
    if value is None:
        return ""
    if isinstance(value, str):
        return _SPELLED.sub(lambda match: chr(int(match[1], 16)), value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if abs(value) < _EXACT:
            return repr(value).removesuffix(".0")
        return re.sub(r"\.?0*E", "E", f"{Decimal(repr(value)):E}")
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, timedelta):
        return str(value)
    return value.isoformat()


class _Range(NamedTuple):
    """The cells that an array formula fills. Only the first of them holds the formula."""

    columns: range
    last_row: int
    formula: str
    has_value: bool


class Sheet:
    """The sheet of a workbook that holds the questions. It serves as a `Source` does."""

    def __init__(self, file: IO[bytes], name: str | None) -> None:
        self._file = file
        with reading("the input"), ZipFile(file) as archive:
            held = [
                x for x in archive.infolist() if not re.search("/(worksheets|media)/", x.filename)
            ]
            if sum(part.file_size for part in held) > _MOST_BYTES:
                raise ValueError(f"its text and styles are past the limit of {_MOST_BYTES:,} bytes")
            # Programs that cannot calculate save 0 for each formula, and ask Excel to do it.
            parts = [x for x in held if x.filename.endswith("workbook.xml")]
            self._stale = any(_STALE.search(archive.read(part)) for part in parts)
            if any(_STRICT in archive.read(part) for part in parts):
                raise ValueError(
                    "it is in the Strict Open XML format, and not a plain Excel workbook"
                )
            sheets = open_workbook(file).worksheets
        self._sizes = {x.title: (x.max_row or 0, x.max_column or 0) for x in sheets}
        self._valued: Any = None
        self._sheet = self._choose(sheets, name)

    def _choose(self, sheets: list[Any], name: str | None) -> Any:
        """The sheet with this name, or with no name the only sheet that has a header."""
        if name is not None:
            for sheet in sheets:
                if sheet.title.casefold() == name.casefold():
                    return sheet
            raise ValueError(f"the workbook has no sheet {excerpt(name)}, only {_titles(sheets)}")
        starts = [[*islice(filter(_has_text, self._lines(x)), SEARCHED)] for x in sheets]
        tables = [
            x for x, start in zip(sheets, starts) if any(header_delimiter([y]) for y in start)
        ]
        if len(tables) > 1:
            raise ValueError(f"the sheets {_titles(tables)} hold questions: name one with --sheet")
        if not tables:
            lines = [line for start in starts for line in start]
            raise ValueError(why_no_header(lines) if lines else "the input is empty")
        return tables[0]

    def lines(self) -> Iterator[str]:
        return filter(_has_text, self._lines(self._sheet))

    def _lines(self, sheet: Any) -> Iterator[str]:
        # As in a CSV that a spreadsheet saves, a column of notes needs no title.
        width = claimed if (claimed := self._sizes[sheet.title][1]) <= _MOST_PADDING else 0
        values = None  # a second pass, which starts at the first formula
        ranges: list[_Range] = []
        with reading("the input"):
            for number, cells in enumerate(cells_of(sheet), 1):
                texts = ["" if cell.data_type == "f" else text_of(cell.value) for cell in cells]
                if formulas := [k for k, cell in enumerate(cells) if cell.data_type == "f"]:
                    values = values or enumerate(cells_of(self._values()[sheet.title]), 1)
                    saved = next(row for k, row in values if k == number)
                    for k in formulas:
                        texts[k] = self._result(cells[k].value, saved[k])
                        if cells_filled := getattr(cells[k].value, "ref", None):
                            *_, last_column, last_row = range_boundaries(cells_filled)
                            formula = _formula_text(cells[k].value)
                            columns = range(k, min(last_column, MOST_COLUMNS))
                            ranges.append(_Range(columns, last_row, formula, texts[k] != formula))
                earlier = [
                    text_of(cell.value.replace("x005F_", ""))
                    if type(cell.value) is _Shared
                    else text
                    for cell, text in zip(cells, texts)
                ]
                ranges = [x for x in ranges if x.last_row >= number]
                for columns, _, formula, has_value in ranges:
                    texts += [""] * (columns.stop - len(texts))
                    for k in columns:
                        if not has_value or (self._stale and texts[k] in ("", "0")):
                            texts[k] = formula
                line = _padded_line(texts, width)
                yield line if texts == earlier else Amended.of(line, _padded_line(earlier, width))

    def _values(self) -> Any:
        """A second view of the workbook, which holds the saved values of its formulas."""
        if self._valued is None:
            self._valued = open_workbook(self._file, values=True)
        return self._valued

    def _result(self, formula: Any, saved: Any) -> str:
        """The saved value of a formula, or else the formula itself."""
        if (saved.value is None and saved.data_type != "str") or (self._stale and saved.value == 0):
            return _formula_text(formula)
        return text_of(saved.value)

    def expected(self, rows: int) -> int:
        """About how many rows there are in all; 0 if the sheet does not say."""
        claimed = self._sizes[self._sheet.title][0] - 1
        return claimed if claimed >= rows else 0


def _formula_text(formula: Any) -> str:
    return formula if isinstance(formula, str) else getattr(formula, "text", "=TABLE()")


def _padded_line(texts: list[str], width: int) -> str:
    length = max((k + 1 for k, text in enumerate(texts) if text), default=0)
    return _line(texts[:length] + [""] * (width - length))


def _has_text(line: str) -> bool:
    return bool(line.strip('",\r\n'))


def _titles(sheets: list[Any]) -> str:
    return ", ".join(repr(sheet.title) for sheet in sheets)
