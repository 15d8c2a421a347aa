"""The chamber sums at their reach and at wide labels; and a guard against their slowing down.

The guard compares them with the modules of the first release, which come from git. Both generations
are called through `Module`, in turn on each question, so that a change in load falls on both.
"""

import json
import subprocess
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any
from unittest import mock

import numpy as np

import kostant
from kostant._chambers import modules
from kostant._chambers.modules import Module, find, load
from kostant._input.names import parse_name
from kostant._planning.shortcut import shortcut
from kostant._questions import COUNTS, MULTIPLICITY
from kostant._runtime.catalogue import Location

from .calibrate import four_digit_questions
from .timing import SEEDS, Line, Weights, agree, best_time, in_turns, random_question, shown, spread

RELEASE = "4f03d97"
LONG = ("A6", "B5", "C5", "D6", "A7")
STRETCHED = (("tensor", "A6"), ("multiplicity", "B5"), ("multiplicity", "A7"))
WIDE = ("B3", "D4", "F4", *LONG)
# Those from B6 on count once they are generated.
REACH = ("F4", *LONG, "E6", "B6", "C6", "A8", "D7", "B7", "C7", "E7")

_ROOT = Path(__file__).parents[1]
_ONCE = 0.1  # seconds, past which a call is not repeated
_WIDE_DIGITS = 20
_TOO_LONG = ("D7", "B7", "C7", "E7")  # nine of their tensor coefficients take too long to wait for

Call = Callable[[], Any]


@cache
def questions(op: str, name: str, low: int = 1000, high: int = 9999) -> list[Weights]:
    return [random_question(op, name, low, high, seed) for seed in SEEDS]


def row_of(weights: Weights) -> list[int]:
    return [x for weight in weights for x in weight]


def timed(call: Call) -> tuple[Any, float]:
    """The answer and the time of a call whose code is compiled."""
    start = perf_counter()
    value, seconds = call(), perf_counter() - start
    return value, seconds if seconds > _ONCE else best_time(call, 0.02)


@cache
def _released(name: str) -> Module:
    """It is kept in the build folder, and so is its compiled code."""
    path = _ROOT / "build" / RELEASE / f"{name.lower()}.py"
    if not path.exists():
        command = ["git", "show", f"{RELEASE}:generated/{path.name}"]
        text = subprocess.run(command, cwd=_ROOT, capture_output=True, check=True).stdout
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text)
    return Module(parse_name(name), Location(name, RELEASE, path))


def _sum(module: Module, weights: Weights, wide: bool = False) -> Call:
    """The call, once it has had all the code and the primes that it needs."""
    entry = module.entry_point(COUNTS[len(weights) - 1])
    entry.share(row_of(weights), 0, 1 << 32, wide)
    return partial(entry.one, row_of(weights), None, 1, wide)


def _beside(group: str, case: str, pairs: Sequence[tuple[Any, Any]]) -> Line:
    """From our answer and time, and the release's, for each question."""
    for (ours, _), (theirs, _) in pairs:
        agree(case, ours, theirs)
    times = [seconds for _, (_, seconds) in pairs]
    line = {"group": group, "case": case, "theirs": median(times)}
    line["peer"] = f"the first release (worst {shown(max(times))})"
    return line | spread([seconds for (_, seconds), _ in pairs])


def _both(name: str, weights: Weights) -> tuple[Any, Any]:
    calls = [_sum(module, weights) for module in (load(parse_name(name)), _released(name))]
    ours, theirs = zip([call() for call in calls], in_turns(calls, least=2))
    return ours, theirs


@contextmanager
def _using(module: Module) -> Iterator[None]:
    for kernel in module.kernels.values():
        kernel.compile()
    shortcut.cache_clear()  # it holds on to kernels
    with mock.patch.dict(modules._found, {module.system: module}):
        yield
    shortcut.cache_clear()


def _stretched(op: str, name: str) -> Line:
    word = "tensor_coefficient" if op == "tensor" else op
    function, pairs = getattr(kostant.algebra(name), f"stretched_{word}"), []
    for weights in questions(op, name, 10, 99):
        found = []
        for module in load(parse_name(name)), _released(name):
            with _using(module):
                found.append(timed(partial(function, *weights)))
        pairs.append((found[0], found[1]))
    return _beside("stretched, two digits", f"{name} {op}", pairs)


def _paper() -> Line:
    ratios, times = [], []
    cases = map(json.loads, (_ROOT / "tests" / "cases" / "paper.jsonl").read_text().splitlines())
    for case in (x for x in cases if x["op"] == "tensor"):
        weights = case["args"]
        if case["basis"] == "canonical":
            weights = [[x - y for x, y in pairwise(weight)] for weight in weights]
        (value, ours), (_, theirs) = _both(case["algebra"], weights)
        agree(case["algebra"], value, int(case["value"]))
        ratios.append(theirs / ours)
        times.append(ours)
    figure = f"{median(ratios):.2f} times as fast as the first release, at least {min(ratios):.2f}"
    line = {"group": "short sums", "case": f"the paper's {len(times)} rows", "figure": figure}
    return line | spread(times)


def _partition_array(name: str) -> Line:
    system = parse_name(name)
    rows = np.random.default_rng(0).integers(1000, 10_000, (2000, system.rank))
    entries = (module.entry_point(COUNTS[0]) for module in (load(system), _released(name)))
    calls = [partial(entry.many, rows, None, 1) for entry in entries]
    ours, theirs = zip([call().tolist() for call in calls], in_turns(calls))
    return _beside("2,000 values of the partition function", name, [(ours, theirs)])


def guard() -> list[Line]:
    lines = [
        _beside(f"{op}, four digits", name, [_both(name, x) for x in questions(op, name)])
        for op in ("tensor", "multiplicity")
        for name in LONG
    ]
    lines += map(_partition_array, ("D5", *LONG))
    return [*lines, *(_stretched(*case) for case in STRETCHED), _paper()]


def wide() -> list[Line]:
    """Each four-digit question is stretched, so that it keeps its walls."""
    lines = []
    for name in WIDE:
        module, times, ratios = load(parse_name(name)), [], []
        for weights in questions("tensor", name):
            larger = [[x * 10 ** (_WIDE_DIGITS - 4) for x in weight] for weight in weights]
            long, short = in_turns([_sum(module, larger, wide=True), _sum(module, weights)])
            times.append(long)
            ratios.append(long / short)
        figure = f"{median(ratios):.1f} times as long as four digits, at worst {max(ratios):.1f}"
        line = {"group": f"{_WIDE_DIGITS} digits", "case": f"{name} tensor", "figure": figure}
        lines.append(line | spread(times))
    return lines


def _known_questions(op: str, name: str) -> list[Any]:
    """Drawing a question costs one more sum, unless its count is known not to be 0."""
    if op == "tensor":
        return questions(op, name)
    drawn = four_digit_questions(MULTIPLICITY, parse_name(name))
    return [x.weights for x in drawn[: 5 if name == "E7" else None]]


def reach() -> list[Line]:
    return [
        {"group": "four digits", "case": f"{name} {op}"}
        | spread([timed(_sum(module, weights))[1] for weights in _known_questions(op, name)])
        for name in REACH
        if (module := find(parse_name(name)))
        for op in ("multiplicity", "tensor")
        if op != "tensor" or name not in _TOO_LONG
    ]
