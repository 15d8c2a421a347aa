"""The table that opens docs/performance.md. A benchmark renews its own rows of it."""

from statistics import geometric_mean
from typing import NamedTuple

from . import report
from .timing import Line


class Headline(NamedTuple):
    job: str
    peer: str
    benchmark: str
    group: str = ""  # the words that pick out its lines


HEADLINES = [
    Headline("the paper's large tensor coefficients", "barvinok", "paper", "large"),
    Headline("counts with four-digit labels, at ranks 3 to 5", "barvinok", "large"),
    Headline("whole formulas", "barvinok", "pieces", "whole"),
    Headline("the first count for a new matrix", "LattE or barvinok", "matrices", "random"),
    Headline("further counts from its module", "LattE or barvinok", "matrices", "further"),
    Headline("exceptional characters and decompositions", "LiE", "exceptional"),
    Headline("symmetric and exterior powers", "LiE", "powers"),
    Headline("whole branchings", "LiE", "branchings"),
    Headline("whole products from A6 up", "lrcalc", "sparse"),
    Headline("Kronecker coefficients and products", "symfn", "symfn", "Kronecker"),
    Headline("whole plethysms", "symfn", "symfn", "plethysms"),
    Headline("invariants, degree by degree", "LiE", "series", "invariant_counts"),
    Headline("Demazure characters", "LiE", "weyl", "Demazure"),
    Headline("fusion products in type A", "lrcalc", "weyl", "lrcalc"),
    Headline("fusion products in any type", "Sage", "weyl", "fusion products"),
]


def publish(benchmark: str, lines: list[Line]) -> None:
    cells = (row.strip("| ").split(" | ") for row in report.published("headlines").splitlines())
    rows = {row[0]: row for row in cells}
    for job, peer, _, group in (x for x in HEADLINES if x.benchmark == benchmark):
        ratios = [report.ratio_of(line) for line in lines if group in line["group"]]
        figures = map(report.three_digits, (geometric_mean(ratios), min(ratios)))
        rows[job] = [job, peer, str(len(ratios)), *figures]
    header = ["job", "against", "questions", "times as fast", "at the least"]
    report.publish(
        "headlines", report.table(header, [rows[x.job] for x in HEADLINES if x.job in rows])
    )
