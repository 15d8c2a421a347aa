"""Sharing work among threads.

Kernels release the GIL, so Python's own threads can share their work. Ctrl-C has to wait for a
kernel to return, so long work is cut into pieces, or else the calling thread only watches it.
"""

import _thread
import os
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any

Progress = Callable[[int, int], object] | None

# Times in seconds.
WORTH_THREADS = 1e-3  # work that is shorter would be done before a thread had helped
_SHORTEST_PIECE, _LONGEST_PIECE = 2e-4, 0.03
_HEARTBEAT = 0.1  # between the reports of a thread that only watches
_PATIENCE = 0.5  # a helper waits so long for more work, since waking is quicker than starting

_idle: list[SimpleQueue[Callable[[], object]]] = []  # the inbox of each helper that is waiting
if hasattr(os, "register_at_fork"):  # the helpers are not in the child
    os.register_at_fork(after_in_child=_idle.clear)


def thread_count() -> int:
    """KOSTANT_THREADS, or else the number of cores that this process may use."""
    if chosen := os.environ.get("KOSTANT_THREADS"):
        if not chosen.isdecimal() or not 0 < int(chosen) <= 4096:
            raise ValueError(f"KOSTANT_THREADS must be a number from 1 to 4096, not {chosen!r}")
        return int(chosen)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def divide_range(
    work: Callable[[int, int], object],
    total: int,
    width: int,
    widest: int,
    progress: Progress,
    threads: int,
) -> None:
    """Call work(low, high) on pieces of range(total).

    The first pieces, from `width` up, show how long the work is. If it is long, threads share it.
    """
    calls, done, threads = 0, 0, threads or thread_count()
    while done < total:
        width, start, cpu = (
            min(width, widest, total - done),
            time.perf_counter(),
            time.thread_time(),
        )
        work(done, done + width)
        # Other programs lengthen the wall's time. On Windows the processor's has ticks of 16 ms.
        cpu, wall = time.thread_time() - cpu, time.perf_counter() - start
        seconds = min(cpu, wall) or wall
        calls, done = calls + 1, done + width
        if progress is not None:
            progress(done, total)
        left = seconds * (total - done) / width
        if seconds < _SHORTEST_PIECE / 4:
            width *= 8
        elif left < (WORTH_THREADS if threads > 1 else _LONGEST_PIECE):
            width = total
        elif seconds < _LONGEST_PIECE or calls > 1:  # the first may include compiling
            pieces = _pieces(done, total, width / seconds, widest, threads)
            return _share_pieces(work, pieces, progress, threads)


def _pieces(low: int, total: int, rate: float, widest: int, threads: int) -> list[tuple[int, int]]:
    """Cut a range into pieces that shrink towards the end, so that the threads finish together."""
    pieces, least = [], min(int(rate * _SHORTEST_PIECE) + 1, widest)
    most = min(int(rate * _LONGEST_PIECE) + 1, widest)
    while low < total:
        high = low + max(least, min(most, (total - low) // (2 * threads - 1)))
        pieces.append((low, min(high, total)))
        low = high
    return pieces


def _share_pieces(
    work: Callable[[int, int], object], pieces: list[Any], progress: Progress, threads: int
) -> None:
    waiting, widths, total = deque(pieces), [pieces[0][0]], pieces[-1][1]

    def take() -> bool:
        try:
            low, high = waiting.popleft()
        except IndexError:
            return False
        work(low, high)
        widths.append(high - low)
        return True

    def report() -> None:
        if progress is not None and (done := sum(widths)) < total:
            progress(done, total)

    in_threads(take, report, min(threads, len(pieces)))
    if progress is not None:
        progress(total, total)


def in_threads(work: Callable[[], bool], report: Callable[[], object], threads: int) -> None:
    """Call work() in some threads, until it returns False. An error stops them all.

    The calling thread works too, and it alone reports. Each thread calls on the next and does not
    wait for it, so short work is done before many have started. One that is too late does nothing.
    """
    errors: list[BaseException] = []
    _join(work, errors, threads, report)
    if errors:
        raise errors[0]


# As closures, `_join` and `_join_unless_late` would be a cycle that keeps the work's arrays alive.
def _join(
    work: Callable[[], bool], errors: list[BaseException], left: int, report: Callable[[], object]
) -> None:
    """Work in this thread, call on `left` - 1 more, and wait for those that have started."""
    running = _thread.allocate_lock()
    try:
        if left > 1:
            _hand_over(partial(_join_unless_late, work, errors, left - 1, running))
        while not errors and work():
            report()
    except BaseException as error:
        errors.append(error)
    running.acquire()


def _join_unless_late(work: Callable[[], bool], errors: list[Any], left: int, lock: Any) -> None:
    if lock.acquire(blocking=False):
        _join(work, errors, left, tuple)
        lock.release()


def watched(work: Callable[[], Any], report: Callable[[], object], stop: Callable[[], Any]) -> Any:
    """Return work(), which a helper does, so that this thread can report and be interrupted.

    `stop` must make the work end soon. It is called however this function ends.
    """
    outcome: SimpleQueue[tuple[Any, BaseException | None]] = SimpleQueue()

    def task() -> None:
        try:
            outcome.put((work(), None))
        except BaseException as error:
            outcome.put((None, error))

    try:
        if not _hand_over(task):
            task()
        while True:
            with suppress(Empty):
                value, error = outcome.get(timeout=_HEARTBEAT)
                break
            report()
    finally:
        stop()
    if error is not None:
        raise error
    return value


def _hand_over(task: Callable[[], object]) -> bool:
    """Give a task to an idle helper or to a new one. Return False if no thread can start."""
    try:
        _idle.pop().put(task)
    except IndexError:
        try:
            _thread.start_new_thread(_help, ([task],))  # `threading` would wait for it to start
        except RuntimeError:
            return False
    return True


def _help(tasks: list[Callable[[], object]]) -> None:
    """The life of a helper: it does a task, and then waits a little for the next."""
    inbox: SimpleQueue[Callable[[], object]] = SimpleQueue()
    while True:
        tasks.pop()()
        _idle.append(inbox)
        try:
            tasks.append(inbox.get(timeout=_PATIENCE))
        except Empty:
            with suppress(ValueError):  # unless a task is on its way
                return _idle.remove(inbox)
            tasks.append(inbox.get())
