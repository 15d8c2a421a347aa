"""Hilbert series, and their first terms beside LiE's symmetric powers."""

from functools import partial

import kostant
from kostant import algebra

from . import lie
from .timing import Line, agree, best_time, once

_LEAST, _LIMIT = 0.05, 20  # seconds that a job has to take LiE, and at which LiE is stopped
SERIES = {
    "binary forms of degree 20": ("A1", {(20,): 1}),
    "binary forms of degree 29": ("A1", {(29,): 1}),
    "binary forms of degree 30": ("A1", {(30,): 1}),
    "ternary quartics": ("A2", {(4, 0): 1}),
    "ternary quintics": ("A2", {(5, 0): 1}),
    "ternary sextics": ("A2", {(6, 0): 1}),
    "cubic surfaces": ("A3", {(3, 0, 0): 1}),
    "three qutrits": ("A2xA2xA2", {(1, 0) * 3: 1}),
    "pairs of 4x4 matrices": ("A3", {(1, 0, 1): 2, (0, 0, 0): 2}),
    "five qubits": ("A1xA1xA1xA1xA1", {(1,) * 5: 1}),
    "ten 3x3 matrices": ("A2", {(1, 1): 10, (0, 0): 10}),
    "ten quarks and ten antiquarks": ("A2", {(1, 0): 10, (0, 1): 10}),
}
COUNTS = [
    ("A1", [12], 24),
    ("A2", [4, 0], 18),
    ("A2", [2, 2], 14),
    ("A3", [3, 0, 0], 16),
    ("G2", [0, 1], 20),
    ("B3", [1, 0, 1], 8),
    ("A1xA1xA1xA1", [1] * 4, 16),
    ("D5", [0, 0, 0, 0, 1], 16),
    ("F4", [0, 0, 0, 1], 14),
    ("E6", [1, 0, 0, 0, 0, 0], 15),
    ("E7", [0] * 6 + [1], 12),
    ("E8", [0] * 7 + [1], 8),
]


def _size(series: kostant.RationalSeries) -> str:
    return f"{len(series.denominator)} factors, a numerator of degree {len(series.numerator) - 1:,}"


def run() -> list[Line]:
    kostant.VectorPartitions([[1, 2]]).compile()
    lines = []
    for case, (name, table) in SERIES.items():
        series, seconds = once(algebra(name)(table).hilbert_series)
        figure = _size(series)
        lines.append({"group": "Hilbert series", "case": case, "ours": seconds, "figure": figure})
    for name, lam, degree in COUNTS:
        algebra(name).compile()
        call, group = partial(algebra(name)(lam).invariant_counts, degree), lie.group(name)
        # LiE is asked for the last degree alone.
        line = lie.beside(
            f"sym_tensor({degree},{lam},{group})|{[0] * len(lam)}", call()[-1], _LIMIT
        )
        if line["theirs"] >= _LEAST:
            case = f"{name} {lam} to degree {degree}"
            lines.append(
                line | {"group": "invariant_counts", "case": case, "ours": best_time(call, 0, 2)}
            )
    return lines


def ternary_forms() -> list[Line]:
    """Each series is checked by its functional equation, and by single plethysm coefficients."""
    kostant.VectorPartitions([[1, 2]]).compile()
    lines = []
    for degree in 7, 8, 9, 10:
        series, seconds = once((v := kostant.A2([degree, 0])).hilbert_series)
        agree("the numerator reversed", series.numerator, series.numerator[::-1])
        agree("the degree", sum(series.denominator) - len(series.numerator) + 1, v.dimension())
        for n in 12, 30, 3 * 10**6:
            agree(
                f"degree {n}",
                series[n],
                kostant.plethysm_coefficient([n], [degree], [n * degree // 3] * 3),
            )
        figure = _size(series)
        lines.append(
            {
                "group": "ternary forms",
                "case": f"degree {degree}",
                "ours": seconds,
                "figure": figure,
            }
        )
    return lines
