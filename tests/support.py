"""Paths, cases and processes that several test files use."""

import json
import os
import subprocess
import sys
from pathlib import Path

import kostant

ROOT = Path(__file__).parents[1]
UP_TO_RANK_4 = ["A1", "A2", "A3", "A4", "B2", "B3", "B4", "C2", "C3", "C4", "D3", "D4"]
HIGH = ["A5", "A6", "A7", "B5", "C5", "D5", "D6"]
SHIPPED = UP_TO_RANK_4 + HIGH
FUNCTIONS = {
    "partition": "partition",
    "multiplicity": "multiplicity",
    "tensor": "tensor_coefficient",
}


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
