"""Estimates of the chamber method's time. They choose a method and refuse hopeless work."""

from ._roots import RootSystem


def chambers_seconds(system: RootSystem, count: int) -> float:
    """A compiled sum for a typical question of `count` weights with four-digit labels."""
    size = float(min(system.weyl_order, 10**30))
    return 3e-6 + 2e-10 * size ** (0.6 + 0.8 * (count - 1)) * (1 + system.degree)


def exact_seconds(system: RootSystem, count: int, digits: int) -> float:
    """The same sum in Python integers."""
    return chambers_seconds(system, count) * 1000 * (1 + (digits / 100) ** 1.6)


def duration(seconds: float) -> str:
    """For example "3 hours"."""
    if seconds > 3e16:
        return "more than a billion years"
    units = (("year", 31_557_600), ("day", 86_400), ("hour", 3600), ("minute", 60), ("second", 1))
    unit, length = next(((u, n) for u, n in units if seconds >= 2 * n), units[-1])
    number = max(int(float(f"{seconds / length:.2g}")), 1)
    return f"about {number:,} {unit}{'s' * (number > 1)}"
