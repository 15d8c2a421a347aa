"""The file of answers: opening it with no harm to anything, and finding where to resume."""

import os
import stat
import sys
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO, NamedTuple, NoReturn

from .rows import REFUSED, Layout, Row

_LOCKED_BYTE = 2**31 - 2  # a lock of Windows also stops readers, so it lies past what they read


class Resumed(NamedTuple):
    """What is left to do after the part of an output that is already there."""

    header: str
    rows: Iterator[Row]
    done: int = 0
    failed: int = 0


def encoded(text: str) -> bytes:
    """UTF-8, in which the bytes of an unknown code page come out as they went in."""
    return text.encode("utf-8", "surrogateescape")


def check_distinct(source: os.stat_result, target: os.stat_result) -> None:
    if stat.S_ISREG(source.st_mode) and os.path.samestat(source, target):
        raise ValueError("the output is the same file as the input: choose another")


def refuse_replacing(path: Path) -> NoReturn:
    raise ValueError(f"{path} exists: give --resume to finish it, or --overwrite to replace it")


def _lock(file: BinaryIO) -> None:
    """Hold a lock for as long as the file is open, or raise OSError at once."""
    if sys.platform == "win32":
        import msvcrt

        os.lseek(file.fileno(), _LOCKED_BYTE, os.SEEK_SET)
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        finally:
            os.lseek(file.fileno(), 0, os.SEEK_SET)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def open_output(path: Path, source: os.stat_result, overwrite: bool, resume: bool) -> BinaryIO:
    """Open the output for appending, and for reading if it is resumed. Lock out other runs."""
    if exists := path.exists():
        check_distinct(source, path.stat())
        if not path.is_file():  # a pipe or a device holds nothing to lose, or to resume
            if resume:
                raise ValueError(f"{path} is not a regular file, so it cannot be resumed")
            return path.open("wb")
    if exists and not (overwrite or resume):
        refuse_replacing(path)
    file = path.open("a+b" if overwrite or resume else "x+b")
    try:
        _lock(file)
    except OSError as error:  # some network file systems have no locks
        if isinstance(error, BlockingIOError | PermissionError):
            file.close()
            raise ValueError(f"another run is writing {path}: stop it, or wait for it") from None
    if overwrite:
        file.truncate(0)
    file.seek(0)
    return file


def resume_from(
    file: BinaryIO, name: Path, layout: Layout, report: Callable[[int], object]
) -> Resumed:
    """Read the input and the output side by side, and cut off a last row that is unfinished.

    The output repeats each question in full, so it needs no other record of what it answers.
    """
    rows, header = layout.rows(), encoded(layout.header)
    if (found := file.read(len(header))) != header:
        if not header.startswith(found):
            refuse_resuming(name, "its header differs")
        file.truncate(0)
        return Resumed(layout.header, rows)
    end, done, failed = len(header), 0, 0
    for row in rows:
        problem = "differs"
        for form in (row, row.earlier):
            if form is None or not form.head:
                continue
            if form is not row:
                file.seek(end)
            head = encoded(form.head)
            if not head.startswith(found := file.read(len(head))):
                continue
            if not (tail := file.readline()).endswith(b"\n"):
                file.truncate(end)
                return Resumed("", chain([row], rows), done, failed)
            error = layout.error_in(tail.decode(errors="replace"))
            if error is not None and _fits(layout, form, error):
                end, done, failed = end + len(found) + len(tail), done + 1, failed + bool(error)
                break
            problem = "has an answer that does not fit"
        else:
            if row.head:
                refuse_resuming(name, f"its row {done + 1:,} {problem}")
            file.seek(end)  # a comment, which is left out
        if done % 4096 == 0:
            report(done)
    if file.read(1):
        refuse_resuming(name, "it has more rows than the input")
    return Resumed("", rows, done, failed)


def _fits(layout: Layout, row: Row, error: str) -> bool:
    """Whether a row can have had this error, or with "" an answer, in this or an earlier release.

    Mending a row's quotes can leave its head as it was. Any other mistake shows in the head, so it
    stands even if the row has become readable since.
    """
    if not error or error.startswith(REFUSED):
        return not row.fault
    return bool(row.fault) or not error.startswith(layout.faults)


def refuse_resuming(name: Path, cause: str) -> NoReturn:
    raise ValueError(
        f"{name} cannot be resumed, and is left as it is: {cause}, so it was edited or "
        "belongs to another input or --encoding; give --overwrite to start again"
    )
