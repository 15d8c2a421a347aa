"""A workbook of answers, in which every cell is text.

A workbook cannot be appended to. So rows go to a CSV journal beside it, which is resumed like any
other output, and which becomes the workbook once it is complete.
"""

import csv
import io
import os
import re
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any, BinaryIO

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils import get_column_letter

from .delimited import line_writer
from .output import (
    Resumed,
    check_distinct,
    encoded,
    open_output,
    refuse_replacing,
    refuse_resuming,
    resume_from,
)
from .rows import Layout
from .sheets import cells_of, open_workbook, reading, text_of
from .source import UNDECODED

LONG = "long cells"  # the sheet that holds, in pieces, what does not fit in a cell

_MOST_CHARACTERS, _MOST_ROWS, _MOST_COLUMNS = 32_767, 1_048_576, 16_384  # Excel's
_PIECE = 32_000
_ANSWERS = re.compile("answers( [0-9]+)?")
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


class Journal:
    """The rows of a workbook that is not finished. The workbook itself changes only in `save`."""

    def __init__(self, path: Path, source: os.stat_result, overwrite: bool, resume: bool) -> None:
        self._path, self._name = path, path.with_name(f"{path.name}.partial")
        if path.exists():
            check_distinct(source, path.stat())
            if not path.is_file():
                raise ValueError(f"{path} is not a regular file, so it cannot hold a workbook")
            if not (overwrite or resume):
                refuse_replacing(path)
            path.open("r+b").close()  # if it cannot be written, say so before the work
        self.file = open_output(self._name, source, overwrite, resume)
        self._saved = 0  # the bytes of the journal that the workbook holds already

    def close(self) -> None:
        with self.file:
            spent = self.file.seek(0, os.SEEK_END) == self._saved
        if spent:
            self._name.unlink(missing_ok=True)

    def resume(self, layout: Layout, report: Callable[[int], object]) -> Resumed:
        """Go on from the journal, or without one, from the workbook."""
        if self._name.stat().st_size or not self._path.exists():
            return resume_from(self.file, self._name, layout, report)
        with TemporaryFile() as rows:  # a journal is a licence to replace the workbook: check first
            _restore(self._path, rows)
            rows.seek(0)
            start = resume_from(rows, self._path, layout, report)
            rows.seek(0)
            shutil.copyfileobj(rows, self.file)
        self._saved = self.file.tell()
        return start

    def check(self, text: str) -> None:
        if not text.isascii() and UNDECODED.search(text):
            raise ValueError(
                "the input has text that is not UTF-8, which a workbook cannot hold: name its code "
                "page, as in --encoding cp1252, and give --overwrite"
            )

    def save(self) -> int:
        """Replace the workbook in one step. Return how many cells were too long for their place."""
        if (size := self.file.seek(0, os.SEEK_END)) == self._saved:
            return 0
        target = self._path.resolve()
        draft = target.with_name(f".{target.name}.saving")
        csv.field_size_limit(2**31 - 1)
        self.file.seek(0)
        text = io.TextIOWrapper(self.file, "utf-8", newline="")
        try:
            with draft.open("wb") as file:
                moved = _write(csv.reader(text), file)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        except ValueError as error:
            raise ValueError(f"{error}; the answers are in {self._name}, as CSV") from None
        finally:
            text.detach()
            draft.unlink(missing_ok=True)
        self._saved = size
        return moved


def _spelled(text: str) -> str:
    """The text, with the characters that XML cannot hold escaped in the form _x000D_."""
    return _UNSAFE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def _fits(text: str) -> bool:
    """Whether text fits a cell. Excel counts in UTF-16, and openpyxl truncates silently."""
    return len(text) < 4000 or len(_spelled(text).encode("utf-16-le")) <= 2 * _MOST_CHARACTERS


def _pieces(text: str, size: int = _PIECE) -> Iterator[str]:
    for low in range(0, len(text), size):
        piece = text[low : low + size]
        yield from [piece] if _fits(piece) else _pieces(piece, size // 2)


def _append(sheet: Any, texts: list[str]) -> None:
    if len(texts) > _MOST_COLUMNS:
        raise ValueError(f"a row needs more than the {_MOST_COLUMNS:,} columns of a workbook")
    cells = [WriteOnlyCell(sheet, _spelled(text)) if text else None for text in texts]
    for cell in filter(None, cells):
        cell.data_type, cell.number_format = "s", "@"  # even =1+1 and #N/A, and after an edit
    sheet.append(cells)


def _write(rows: Iterator[list[str]], file: BinaryIO) -> int:
    """Write the rows as a workbook. Return how many cells were moved to the sheet LONG."""
    book, moved = Workbook(write_only=True), 0
    try:
        for sheet, number, texts in _placed(book, rows):
            for k, text in enumerate(texts):
                if not _fits(text):
                    long = book[LONG] if moved else book.create_sheet(LONG)
                    place = f"{get_column_letter(k + 1)}{number}"
                    _append(long, [sheet.title, place, *_pieces(text)])
                    moved += 1
                    texts[k] = f"too long for a cell: see row {moved} of the sheet '{LONG}'"
            _append(sheet, texts)
        book.save(file)
    finally:
        for sheet in book.worksheets:  # or they complain when they are collected
            with suppress(Exception):
                sheet.close()
    return moved


def _placed(book: Any, rows: Iterator[list[str]]) -> Iterable[tuple[Any, int, list[str]]]:
    """Each row with its sheet and its number there. Every sheet starts with the header."""
    header, sheet, number, sheets = next(rows), book.create_sheet("answers"), 1, 1
    yield sheet, 1, [*header]
    for row in rows:
        if number == _MOST_ROWS:
            sheets += 1
            sheet, number = book.create_sheet(f"answers {sheets}"), 1
            yield sheet, 1, [*header]
        number += 1
        yield sheet, number, row


def _restore(path: Path, journal: BinaryIO) -> None:
    """Write the journal that a workbook was made from."""
    line = line_writer(",")
    with path.open("rb") as file:
        with reading(str(path)):
            book = open_workbook(file)
        for title in book.sheetnames:
            if title != LONG and not _ANSWERS.fullmatch(title):
                refuse_resuming(path, f"it has a sheet {title!r}")
        with reading(str(path)):
            rows = _texts(book[LONG]) if LONG in book else ()
            long = {(row[0], row[1]): "".join(row[2:]) for row in rows}
            width = 0
            for sheet in (x for x in book.worksheets if x.title != LONG):
                for number, texts in enumerate(_texts(sheet), 1):
                    if not texts or (number == 1 and width):
                        continue
                    width = width or len(texts)
                    texts += [""] * (width - len(texts))
                    for k in range(width if long else 0):
                        place = f"{get_column_letter(k + 1)}{number}"
                        texts[k] = long.get((sheet.title, place), texts[k])
                    journal.write(encoded(line(texts)[:-2] + "\n"))


def _texts(sheet: Any) -> Iterator[list[str]]:
    for cells in cells_of(sheet):
        texts = [text_of(cell.value) for cell in cells]
        while texts and not texts[-1]:
            texts.pop()
        yield texts
