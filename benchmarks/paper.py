"""The 23 table rows of Cochet's paper. Run as a program, it prints them with their times."""

import json
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import kostant

from . import peers
from .timing import Line, agree, best_time, shown, threads

_CASES = Path(__file__).parents[1] / "tests" / "cases" / "paper.jsonl"
_SMALL_ROWS = 8


def _rows(**options: Any) -> Iterator[tuple[int, dict[str, Any], int, float]]:
    """Each row's number and case, our answer, and the time of the public call."""
    cases = map(json.loads, _CASES.read_text().splitlines())
    for number, case in enumerate((c for c in cases if c["op"] == "tensor"), 1):
        function = kostant.algebra(case["algebra"]).tensor_coefficient
        call = partial(function, *case["args"], basis=case["basis"], **options)
        agree(f"row {number}", value := call(), int(case["value"]))
        yield number, case, value, best_time(call)


def run() -> list[Line]:
    lines = []
    for number, case, value, seconds in _rows():
        labels = case["args"]
        if case["basis"] == "canonical":
            labels = [[x - y for x, y in pairwise(weight)] for weight in labels]
        fastest = peers.fastest("tensor", case["algebra"], labels, 60)
        if fastest is None:
            raise RuntimeError("no peer answers: install lie, lrcalc and islpy-barvinok")
        agree(f"row {number}", value, fastest[1])
        line = {"group": f"paper, {'small' if number <= _SMALL_ROWS else 'large'} rows"}
        line |= {"case": f"row {number}, {case['algebra']}", "peer": fastest[0]}
        lines.append(line | {"ours": seconds, "theirs": fastest[2]})
    return lines


def main() -> None:
    print("Warm times on one core. The first run also compiles each algebra's module.\n")
    with threads(1):
        for number, case, value, seconds in _rows(method="chambers"):
            weights = " ".join(",".join(map(str, weight)) for weight in case["args"])
            print(
                f"{number:2} {case['algebra']} {value:29} {shown(seconds):>8}  {weights}",
                flush=True,
            )


if __name__ == "__main__":
    main()
