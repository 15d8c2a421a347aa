"""Run the named benchmarks, or all of them, and write their figures into docs/performance.md."""

import sys

from . import (
    choice,
    exceptional,
    graded,
    headlines,
    kernel,
    large_weights,
    lattice_points,
    long_sums,
    moves,
    paper,
    parallel,
    pieces,
    report,
    representations,
    series,
    simplex,
    small_weights,
    startup,
    stating,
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
    "wide": long_sums.wide,
    "reach": long_sums.reach,
    "kernel": kernel.run,
    "moves": moves.run,
    "parallel": parallel.run,
    "cluster": parallel.cluster,
    "startup": startup.run,
    "stretched": stretched.run,
    "pieces": pieces.run,
    "simplex": simplex.run,
    "small": small_weights.run,
    "sparse": small_weights.sparse_products,
    "exceptional": exceptional.run,
    "coefficients": exceptional.coefficients,
    "powers": representations.powers,
    "branchings": representations.branchings,
    "branching_coefficients": representations.coefficients,
    "where": stating.run,
    "graded": graded.run,
    "matrices": lattice_points.run,
    "matrix_chambers": lattice_points.chambers,
    "symfn": symmetric.beside_symfn,
    "large_parts": symmetric.large_parts,
    "series": series.run,
    "ternary": series.ternary_forms,
    "weyl": weyl_group.run,
    "auto": choice.run,
    "guard": long_sums.guard,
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
        if name != "guard":  # which compares with an earlier release, and is only printed
            report.publish(name, text)
            headlines.publish(name, lines)
        print(text, "", sep="\n", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
