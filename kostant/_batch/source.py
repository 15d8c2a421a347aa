"""The lines of a file or a pipe, in whatever encoding it was saved."""

import codecs
import io
import os
import re
import stat
from collections.abc import Iterator
from typing import Any, BinaryIO

from .._errors import excerpt

MAX_ROW = 4_000_000  # characters; the longest valid question has about 1,200,000
BLANK = " \t\r\n\x00\x1a\xa0\u200b\u2060\ufeff"  # with what editors leave that cannot be seen
FENCE = re.compile(r"```\w*")  # as around a table that was copied from Markdown
UNDECODED = re.compile("[\udc80-\udcff]")
ZIP = b"PK\x03\x04"  # how a workbook starts

_MARKS = (  # UTF-32's little-endian mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an .xls workbook, or has a password: save it as CSV or plain .xlsx",
    b"\x1f\x8b": "compressed: pipe it through `gzip -dc` into `kostant batch -`",
}


class Source(io.RawIOBase):
    """A stream of questions, read once, of which the first bytes are read already.

    With no mark and no stated encoding, bytes that are not UTF-8 are kept as lone surrogates.
    Questions are ASCII, so such text can be carried to the output with no guess at its code page.
    """

    def __init__(self, stream: BinaryIO, start: bytes, encoding: str | None) -> None:
        self._status = os.fstat(stream.fileno())
        self._stream: Any = stream
        self._start = start
        self._consumed = self._count = 0
        for magic, kind in _NOT_TEXT.items():
            if self._start.startswith(magic):
                raise ValueError(f"the input is {kind}")
        marked = next((name for mark, name in _MARKS if self._start.startswith(mark)), None)
        self._encoding = marked or encoding or _wide_encoding(self._start) or "utf-8-sig"
        errors = "surrogateescape" if self._encoding == "utf-8-sig" else "strict"
        try:
            self._text = io.TextIOWrapper(io.BufferedReader(self), self._encoding, errors, "")
        except LookupError:
            advice = "use a name such as cp1252, mac-roman or shift-jis"
            raise ValueError(f"unknown encoding {excerpt(encoding)}: {advice}") from None

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data, self._start = self._start[: len(buffer)], self._start[len(buffer) :]
        data = data or self._stream.read1(len(buffer))
        buffer[: len(data)] = data
        self._consumed += len(data)
        return len(data)

    def lines(self) -> Iterator[str]:
        """Each line with its own ending."""
        try:
            while line := self._text.readline(MAX_ROW + 1):
                self._count += 1
                if len(line) > MAX_ROW:
                    limit = f"the limit of {MAX_ROW:,} characters"
                    raise ValueError(f"line {self._count:,} of the input is past {limit}")
                yield line
        except UnicodeError:
            raise ValueError(
                f"the input is not valid {self._encoding} somewhere after line {self._count:,}: "
                "it is cut short, or --encoding should name another"
            ) from None

    def expected(self, rows: int) -> int:
        """About how many rows there are in all, if so many have been read; 0 for a pipe."""
        if not stat.S_ISREG(self._status.st_mode):
            return 0
        return max(rows, rows * self._status.st_size // self._consumed)


def _wide_encoding(start: bytes) -> str | None:
    """Detect UTF-16 without a byte-order mark, by the zero byte of each ASCII character."""
    for name, zeros in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if 4 * zeros.count(0) > len(zeros) and 2 * zeros.count(0) > start.count(0) + 1:
            return name
    return None
