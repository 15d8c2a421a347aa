"""A line of progress on a terminal, which tells the time left only when it can know."""

import threading
import time
from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from operator import itemgetter

_TICK = 0.5  # seconds
_WATCHED = 8.0  # seconds, before which any rate may be an accident of the start
_STEADY = 1.2  # the ratio within which rates count as equal
_REACH = 4  # a forecast goes no further ahead than this many times the past that it rests on
_BROKEN = 1.5  # a forecast whose end has moved by this factor was wrong


class Forecast:
    """Predicts the time left. Units of progress vary in cost, so it waits for a steady rate."""

    def __init__(self) -> None:
        self._history: list[tuple[float, float]] = []
        self._promised = float("inf")

    def left(self, elapsed: float, share: float) -> float | None:
        """The seconds left, if they can be told, given the share that is done by now."""
        history = self._history
        history.append((elapsed, share))
        if elapsed > _BROKEN * self._promised or elapsed < _WATCHED or not 0 < share < 1:
            return None
        # The first quarter is left out: it holds imports, compiling, and rows that are resumed.
        places = [bisect_right(history, elapsed * k / 4, key=itemgetter(0)) for k in range(1, 5)]
        if not 0 < places[0] < places[1] < places[2]:
            return None
        marks = [history[place - 1] for place in places]
        rates = [(b - a) / (t - s) for (s, a), (t, b) in pairwise(marks)]
        if min(rates) <= 0 or max(rates) > _STEADY * min(rates):
            return None
        # A stall is too short to show in the last quarter at first.
        if share <= history[bisect_right(history, elapsed * 0.9, key=itemgetter(0)) - 1][1]:
            return None
        if (left := (1 - share) / rates[-1]) > _REACH * elapsed:
            return None
        self._promised = min(self._promised, elapsed + left)
        return left


def layout(done: int, total: int, unit: str, left: str) -> str:
    """The format of the line, for tqdm. Until something is done, it is only a clock."""
    count = f"{done:,}{unit}, " if unit else ""
    clock = f"{count}{{elapsed}}" + f", about {left} left" * bool(left)
    return f"{{l_bar}}{{bar}}| {clock}" if 0 < done <= total else f"{{desc}}: {clock}"


@contextmanager
def drawn(description: str, unit: str) -> Iterator[Callable[[int, int], None]]:
    """A callback (done, total) that only takes note. A thread draws, even while nothing reports."""
    from tqdm import tqdm

    tqdm.set_lock(threading.RLock())  # its default is a semaphore, which an abrupt exit would leak
    finished, forecast, start = threading.Event(), Forecast(), time.monotonic()
    state = (0, 0)

    def note(done: int, total: int) -> None:
        nonlocal state
        state = done, total

    def draw() -> None:
        while not finished.wait(_TICK):
            done, total = state
            share = done / total if 0 < done <= total else 0.0
            left = forecast.left(time.monotonic() - start, share)
            shown = "" if left is None else tqdm.format_interval(left + 1)
            bar.bar_format = layout(done, total, unit, shown)
            bar.n = share
            bar.update(0)

    with tqdm(
        desc=description, total=1, bar_format="{desc}", delay=1, leave=False, miniters=0
    ) as bar:
        drawer = threading.Thread(target=draw, daemon=True)
        drawer.start()
        try:
            yield note
        finally:
            finished.set()
            drawer.join()
