"""The file of answers: opening it with no harm to anything, and finding where to resume."""

import os
import stat
import sys
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO, NamedTuple, NoReturn

from .rows import REFUSED, Layout, Row, request_in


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


def open_output(path: Path, source: os.stat_result, overwrite: bool, resume: bool) -> BinaryIO:
    """Open a file to append to, and if resuming to read, which no other run can have meanwhile."""
    if exists := path.exists():
        check_distinct(source, path.stat())
        if not path.is_file():  # a pipe or a device holds nothing to lose, or to resume
            if resume:
                raise ValueError(f"{path} is not a regular file, so it cannot be resumed")
            return path.open("wb")
    if exists and not (overwrite or resume):
        raise ValueError(f"{path} exists: give --resume to finish it, or --overwrite to replace it")
    file = path.open("a+b" if overwrite or resume else "x+b")
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            file.close()
            raise ValueError(f"another run is writing {path}: stop it, or wait for it") from None
        except OSError:  # some network file systems have no locks
            pass
    if overwrite:
        file.truncate(0)
    file.seek(0)
    return file


def resume_from(file: BinaryIO, layout: Layout, report: Callable[[int], object]) -> Resumed:
    """Read the input and the output side by side, and cut off a last row that is unfinished.

    The output repeats each question in full, so it needs no other record of what it answers.
    """

    def refuse(where: str) -> NoReturn:
        raise ValueError(
            f"{file.name} cannot be resumed, and is left as it is: {where}, so it was edited or "
            "belongs to another input or --encoding; give --overwrite to start again"
        )

    rows, header = layout.rows(), encoded(layout.header)
    if (found := file.read(len(header))) != header:
        if not header.startswith(found):
            refuse("its header differs")
        file.truncate(0)
        return Resumed(layout.header, rows)
    end, done, failed = len(header), 0, 0
    for row in rows:
        head = encoded(row.head)
        if not head.startswith(found := file.read(len(head))):
            refuse(f"its row {done + 1:,} differs")
        if not (tail := file.readline()).endswith(b"\n"):
            file.truncate(end)
            return Resumed("", chain([row], rows), done, failed)
        error = layout.error_in(tail.decode(errors="replace"))
        # Mending a row's quotes can leave its head as it was, so its error has to stand too.
        mistaken = bool(error) and not str(error).startswith(REFUSED)
        if error is None or mistaken != bool(
            isinstance(request_in(layout, row), str) if error else row.fault
        ):
            refuse(f"its row {done + 1:,} has an answer that does not fit")
        end, done, failed = end + len(found) + len(tail), done + 1, failed + bool(error)
        if done % 4096 == 0:
            report(done)
    if file.read(1):
        refuse("it has more rows than the input")
    return Resumed("", rows, done, failed)
