"""Kostant's own errors, and how messages show things. Bad input raises ValueError or TypeError."""

import traceback
import warnings
from inspect import currentframe
from math import ceil, log10


class ModuleError(ValueError, ImportError):
    """A generated module is missing, damaged, of an unknown format, or not the one expected."""


class TooLargeError(ValueError):
    """The work or the output is past a stated limit. The message gives the estimate."""


class AmbiguityWarning(UserWarning):
    """A name has a second natural meaning. The message says which one was taken."""


def warn_of_ambiguity(message: str) -> None:
    """Give the warning at the line of the user's program that made the call."""
    files = [
        frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_stack(currentframe())
    ]
    ours = [k for k, name in enumerate(files) if str(name).partition(".")[0] == "kostant"]
    warnings.warn(message, AmbiguityWarning, stacklevel=ours[-1] + 2)


def ordinal(number: int) -> str:
    """For example "first" or "12th"."""
    if number <= 3:
        return ("first", "second", "third")[number - 1]
    last = 0 if number % 100 // 10 == 1 else number % 10
    return str(number) + {1: "st", 2: "nd", 3: "rd"}.get(last, "th")


def excerpt(value: object) -> str:
    """A user's value for a message: one line, and short."""
    try:
        text = " ".join(repr(value).split())
    except ValueError:  # an integer with more digits than Python will print
        return "a very long number"
    return text if len(text) <= 60 else text[:57] + "..."


def rounded(size: int, limit: int = 0) -> str:
    """For example "1,200" or "10^14". A size just past a limit is given in full."""
    if limit < size < 4 * limit < 10**15 and (size < 1.06 * limit or size >= 10**9):
        return f"{size:,}"
    if size < 10**9:
        return f"{round(size, 2 - len(str(size))):,}"
    return f"10^{round(log10(size))}"


def duration(seconds: float) -> str:
    """For example "about 3 hours"."""
    if seconds > 3e16:
        return "more than a billion years"
    units = (("year", 31_557_600), ("day", 86_400), ("hour", 3600), ("minute", 60), ("second", 1))
    unit, length = next(((u, n) for u, n in units if seconds >= 2 * n), units[-1])
    step = 10 ** max(len(str(int(seconds / length))) - 2, 0)
    number = max(ceil(seconds / length / step) * step, 1)  # upwards, so that an excess shows
    return f"about {number:,} {unit}{'s' * (number > 1)}"
