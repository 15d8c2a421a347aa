"""Run the named benchmarks, or all of them, and write their figures into docs/performance.md."""

import sys

from . import (
    choice,
    exceptional,
    graded,
    kernel,
    large_weights,
    lattice_points,
    long_sums,
    moves,
    paper,
    parallel,
    report,
    representations,
    series,
    simplex,
    small_weights,
    startup,
    stretched,
    symmetric,
    weyl_group,
)
from .timing import threads

BENCHMARKS = {
    "paper": paper.run,
    "large": large_weights.run,
    "curves": large_weights.curves,
    "tenfold": large_weights.tenfold,
    "long": long_sums.run,
    "wide": long_sums.wide,
    "reach": long_sums.reach,
    "kernel": kernel.run,
    "moves": moves.run,
    "parallel": parallel.run,
    "cluster": parallel.cluster,
    "startup": startup.run,
    "stretched": stretched.run,
    "simplex": simplex.run,
    "small": small_weights.run,
    "exceptional": exceptional.run,
    "coefficients": exceptional.coefficients,
    "powers": representations.powers,
    "branchings": representations.branchings,
    "branching_coefficients": representations.coefficients,
    "graded": graded.run,
    "matrices": lattice_points.run,
    "matrix_chambers": lattice_points.chambers,
    "symfn": symmetric.beside_symfn,
    "large_parts": symmetric.large_parts,
    "series": series.run,
    "ternary": series.ternary_forms,
    "weyl": weyl_group.run,
    "auto": choice.run,
}
_REPORTS = {"curves": report.plot, "moves": report.moves, "small": report.summary}


def main(names: list[str]) -> None:
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"unknown benchmark {min(unknown)!r}: choose from {', '.join(BENCHMARKS)}")
    report.publish("machine", report.machine())
    for name in names or BENCHMARKS:
        print(f"## {name}\n", flush=True)
        with threads(1):
            lines = BENCHMARKS[name]()
        text = _REPORTS.get(name, report.named_and_random)(lines)
        report.publish(name, text)
        print(text, "", sep="\n", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
