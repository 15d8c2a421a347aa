"""The 23 table rows of Cochet's paper. Run as a program, it prints them with their times."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import kostant
from kostant._chambers.modules import load
from kostant._input.names import parse_name
from kostant._questions import TENSOR

from . import peers
from .timing import Line, agree, best_time, shown, threads, warm

_CASES = Path(__file__).parents[1] / "tests" / "cases" / "paper.jsonl"
_SMALL_ROWS = 8


def _rows(
    prepare: Callable[[str], object], **options: Any
) -> Iterator[tuple[int, dict[str, Any], int, float]]:
    """Each row's number and case, our answer, and the time of the public call."""
    cases = map(json.loads, _CASES.read_text().splitlines())
    for number, case in enumerate((c for c in cases if c["op"] == "tensor"), 1):
        prepare(case["algebra"])
        function = kostant.algebra(case["algebra"]).tensor_coefficient
        call = partial(function, *case["args"], basis=case["basis"], **options)
        agree(f"row {number}", value := call(), int(case["value"]))
        yield number, case, value, best_time(call)


def run() -> list[Line]:
    lines = []
    for number, case, value, seconds in _rows(warm):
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


def _compile_sum(name: str) -> None:
    """Only the kernel that is timed, so that a first run is short."""
    load(parse_name(name)).kernels[TENSOR].compile()


def main() -> None:
    print("Warm times on one core. The first run also compiles each algebra's module.\n")
    with threads(1):
        for number, case, value, seconds in _rows(_compile_sum, method="chambers"):
            weights = " ".join(",".join(map(str, weight)) for weight in case["args"])
            print(
                f"{number:2} {case['algebra']} {value:29} {shown(seconds):>8}  {weights}",
                flush=True,
            )


if __name__ == "__main__":
    main()
