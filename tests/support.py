"""Paths, cases and processes that several test files use."""

import json
import os
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path
from unittest import mock

import numba

import kostant
from kostant._chambers import modules
from kostant._input.names import parse_name
from kostant._questions import COUNTS, OPERATIONS, Question, from_coordinates
from kostant._recursions.expanding import BEADS, FILLINGS
from kostant._recursions.grading import ALTERNATING, LUSZTIG, MORRIS
from kostant._recursions.restricting import RESTRICT
from kostant._recursions.solving import ENTRIES
from kostant._recursions.sweeping import SWEEP
from kostant._recursions.symmetric import CLASS_SUMS
from kostant._vector_partitions import kernels as cones

ROOT = Path(__file__).parents[1]
UP_TO_RANK_4 = ["A1", "A2", "A3", "A4", "B2", "B3", "B4", "C2", "C3", "C4", "D3", "D4"]
HIGH = ["A5", "A6", "A7", "B5", "C5", "D5", "D6"]
EXCEPTIONAL = ["G2", "F4", "E6"]
SHIPPED = UP_TO_RANK_4 + HIGH + EXCEPTIONAL
# Even with no dashboard a scheduler serves HTTP, by default on port 8787 of every interface.
LOOPBACK_CLUSTER = {
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "scheduler_kwargs": {"dashboard": False},
}
FUNCTIONS = {operation.name: operation.call for operation in COUNTS}


def question(op, name, weights):
    """From weights in Dynkin labels."""
    return Question(OPERATIONS[op], parse_name(name), tuple(map(tuple, weights)))


def count_of(name, weights):
    """The count that takes so many weights, each in the basis that its kernels use."""
    operation = next(x for x in COUNTS if len(x.arguments) == len(weights))
    return from_coordinates(operation, parse_name(name), [x for weight in weights for x in weight])


@contextmanager
def interpreted():
    """Put all compiled code out of sight, and compile no more."""
    kernels = [entry for entries in ENTRIES.values() for entry in entries.values()] + [
        SWEEP,
        RESTRICT,
    ]
    kernels += [ALTERNATING, LUSZTIG, MORRIS, BEADS, FILLINGS, CLASS_SUMS, cones.COUNTS, cones.RAYS]
    kernels += [x for module in modules._found.values() if module for x in module.kernels.values()]
    with ExitStack() as stack:
        stack.enter_context(mock.patch.object(numba.config, "DISABLE_JIT", 1))
        for kernel in {*kernels}:
            stack.enter_context(mock.patch.object(kernel, "code", None))
        yield


def counting_cases():
    files = sorted((ROOT / "tests" / "cases").glob("*.jsonl"))
    cases = [json.loads(line) for path in files for line in path.read_text().splitlines()]
    return [case for case in cases if case["op"] in FUNCTIONS]


def answer(case, **options):
    function = getattr(kostant.algebra(case["algebra"]), FUNCTIONS[case["op"]])
    return function(*case["args"], basis=case["basis"], **options)


def module_path(name):
    return ROOT / "generated" / f"{name.lower()}.py"


def run(*command, cwd=ROOT, status=0, **environment):
    """Run a command, check its exit status, and return what it printed."""
    done = subprocess.run(
        [str(part) for part in command],
        cwd=cwd,
        env=os.environ | {key: str(value) for key, value in environment.items()},
        capture_output=True,
        text=True,
        timeout=1500,
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done


def python(code, **options):
    return run(sys.executable, "-c", code, **options).stdout.strip()


GENERATE = (sys.executable, "-c", "from kostant._cli.generate import main; main()")


def entry_of(module, row):
    """A module's entry point for a row of labels, or for so many weights."""
    return module.entry_point(
        COUNTS[(row if type(row) is int else len(row) // module.system.rank) - 1]
    )


def one(module, row, progress=None, threads=0, wide=False):
    return entry_of(module, row).one(row, progress, threads, wide)


def share(module, row, part, parts, wide=False):
    return entry_of(module, row).share(row, part, parts, wide)


def same_bytes(first, second):
    """Compare out of the sight of pytest, which takes hours to list how two long texts differ."""
    return first == second
