"""Kostant's own errors, and how messages show things. Bad input raises ValueError or TypeError."""

from math import log10


class ModuleError(ValueError, ImportError):
    """A generated module is missing, damaged, of an unknown format, or not the one expected."""


class TooLargeError(ValueError):
    """The work or the output is past a stated limit. The message gives the estimate."""


def excerpt(value: object) -> str:
    """A user's value for a message: one line, and short."""
    try:
        text = " ".join(repr(value).split())
    except ValueError:  # an integer with more digits than Python will print
        return "a very long number"
    return text if len(text) <= 60 else text[:57] + "..."


def rounded(size: int) -> str:
    """For example "1,200" or "10^14"."""
    if size < 10**9:
        return f"{round(size, 2 - len(str(size))):,}"
    return f"10^{round(log10(size))}"


def duration(seconds: float) -> str:
    """For example "about 3 hours"."""
    if seconds > 3e16:
        return "more than a billion years"
    units = (("year", 31_557_600), ("day", 86_400), ("hour", 3600), ("minute", 60), ("second", 1))
    unit, length = next(((u, n) for u, n in units if seconds >= 2 * n), units[-1])
    number = max(int(float(f"{seconds / length:.2g}")), 1)
    return f"about {number:,} {unit}{'s' * (number > 1)}"
