"""Run the named benchmarks, or all of them, and write their figures into docs/performance.md."""

import sys

from . import (
    choice,
    kernel,
    large_weights,
    paper,
    parallel,
    report,
    small_weights,
    startup,
    stretched,
)
from .timing import threads

BENCHMARKS = {
    "paper": paper.run,
    "large": large_weights.run,
    "curves": large_weights.curves,
    "tenfold": large_weights.tenfold,
    "kernel": kernel.run,
    "parallel": parallel.run,
    "cluster": parallel.cluster,
    "startup": startup.run,
    "stretched": stretched.run,
    "small": small_weights.run,
    "auto": choice.run,
}


def main(names: list[str]) -> None:
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"unknown benchmark {min(unknown)!r}: choose from {', '.join(BENCHMARKS)}")
    report.publish("machine", report.machine())
    for name in names or BENCHMARKS:
        print(f"## {name}\n", flush=True)
        with threads(1):
            lines = BENCHMARKS[name]()
        text = {"curves": report.plot, "small": report.summary}.get(name, report.tables)(lines)
        report.publish(name, text)
        print(report.tables(lines) if name == "small" else "", text, "", sep="\n", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
