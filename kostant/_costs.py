"""Estimates of the chamber method's time. They choose a method and refuse hopeless work."""

from ._roots import RootSystem

PATIENCE = 1.5  # seconds of plain Python that are better than waiting for the compiler

# Microseconds on one core for the three counts, as means over random four-digit labels. Single
# questions vary tenfold either way, and hardly depend on the size of the labels.
_MICROSECONDS = {
    "B3": (3, 4, 8),
    "C3": (3, 4, 8),
    "A4": (3, 5, 8),
    "D4": (3, 8, 22),
    "B4": (4, 25, 140),
    "C4": (4, 25, 120),
    "A5": (3, 23, 85),
    "D5": (10, 130, 2000),
    "A6": (9, 230, 5000),
    "B5": (25, 1600, 40_000),
    "C5": (25, 1600, 30_000),
    "A7": (150, 12_000, 500_000),
    "D6": (100, 11_000, 700_000),
}
_SMALLER = (3, 4, 6)  # the other algebras up to rank 3
_GROWTH = (1.4, 1.7, 2.1)  # for each degree past that of D6


def chambers_seconds(system: RootSystem, count: int) -> float:
    """A compiled sum for a typical question of `count` weights."""
    if system.rank <= 3 or system.name in _MICROSECONDS:
        return _MICROSECONDS.get(system.name, _SMALLER)[count - 1] * 1e-6
    excess = min(system.degree - 24 + 3 * (system.family == "A"), 500)
    return _MICROSECONDS["D6"][count - 1] * 1e-6 * _GROWTH[count - 1] ** excess


def exact_seconds(system: RootSystem, count: int, digits: int) -> float:
    """The same sum in Python integers, for labels of so many digits."""
    long_numbers = (system.degree * digits / 600) ** 1.5 * min(system.degree / 20, 1) ** 2
    return 1500 * chambers_seconds(system, count) * (1 + long_numbers)


def duration(seconds: float) -> str:
    """For example "3 hours"."""
    if seconds > 3e16:
        return "more than a billion years"
    units = (("year", 31_557_600), ("day", 86_400), ("hour", 3600), ("minute", 60), ("second", 1))
    unit, length = next(((u, n) for u, n in units if seconds >= 2 * n), units[-1])
    number = max(int(float(f"{seconds / length:.2g}")), 1)
    return f"about {number:,} {unit}{'s' * (number > 1)}"
