"""When kernels are compiled. Each test starts a process, which decides as it would for a user."""

import os
import pty
import subprocess
import sys

import pytest

from ..support import ROOT, python, run

LOADED = "\nimport sys; print(*sorted({'numba', 'numpy', 'sympy'} & {*sys.modules}), end='.')"
COMPILED = """
from kostant._chambers.modules import _found
from kostant._recursions.solving import ENTRIES
print(*(op for op, x in ENTRIES["B"].items() if x.code), "|", end=" ")
print(*(op for m in _found.values() if m for op, x in m.kernels.items() if x.code))
"""


@pytest.mark.parametrize(
    ("call", "printed"),
    [
        ("B3.multiplicity([1, 2, 0], [0, 0, 0])", "15"),
        ("B10.multiplicity([1, 0, 0, 1] + [0] * 6, [0] * 10)", "170"),
        ("A2.decompose([1, 0], [1, 0])", "{(2, 0): 1, (0, 1): 1}"),
        ("kostka([12, 6, 3], [3, 9, 3, 6])", "20"),
        ("D4.partition([1, 2, 1, 1], method='classical')", "15"),
        ("E8.dominant_character([0] * 7 + [1])[(0,) * 8]", "8"),
        ("G2.tensor_coefficient([1, 0], [1, 0], [0, 1])", "1"),
    ],
)
def test_a_small_question_imports_nothing_heavy(call, printed, tmp_path):
    code = f"import kostant; print(kostant.{call}){LOADED}"
    assert python(code, NUMBA_CACHE_DIR=tmp_path) == f"{printed}\n."


def test_large_labels_arrays_and_formulas_need_no_compiler_either(tmp_path):
    code = """
import sys
from kostant import A2, B3
row = [46, 42, 38], [38, 36, 42], [41, 36, 44]
print(B3.tensor_coefficient(*row), B3.tensor_coefficient(*row, method="chambers"))
print(A2.multiplicity([[1, 1], [3, 3]], [0, 0]), A2.stretched_multiplicity([1, 1], [0, 0]))
print(A2.multiplicity_formula([5, 3], [1, 2])([50, 30], [10, 20]), "numba" in sys.modules)
"""
    assert python(code, NUMBA_CACHE_DIR=tmp_path) == "354440672 354440672\n[2 4] 1 + t\n21 False"


def test_a_loop_compiles_its_own_kernel_and_no_other():
    code = """
from kostant import B3
from kostant._questions import CHARACTER
from kostant._recursions.solving import ENTRIES
first, calls = B3.dominant_character([1, 0, 2]), 1
while ENTRIES["B"][CHARACTER].code is None:
    assert B3.dominant_character([1, 0, 2]) == first
    calls += 1
assert calls > 2 and B3.dominant_character([1, 0, 2]) == first
"""
    assert python(code + COMPILED) == "character |"


def test_compile_leaves_nothing_to_compile():
    recursions, sums = python(f"import kostant; kostant.B3.compile(){COMPILED}").split("|")
    assert {*recursions.split()} >= {
        "partition",
        "multiplicity",
        "tensor",
        "character",
        "decompose",
    }
    assert sums.split() == ["partition", "multiplicity", "tensor"]


def test_without_the_compiler_the_interpreter_answers():
    code = """
from kostant import B3
B3.compile()
print(B3.tensor_coefficient([46, 42, 38], [38, 36, 42], [41, 36, 44], method="chambers"))
print(B3.multiplicity([[1, 2, 0]] * 3000, [0, 0, 0]).sum())
"""
    assert python(code + COMPILED, NUMBA_DISABLE_JIT=1) == "354440672\n45000\n|"
    done = run(sys.executable, "-m", "kostant", "compile", "B3", status=2, NUMBA_DISABLE_JIT=1)
    assert "NUMBA_DISABLE_JIT" in done.stderr


def test_the_wait_is_announced_on_a_terminal_only(tmp_path):
    (tmp_path / "small.py").write_text(
        "from kostant._runtime.jit import cached\nassert cached(lambda x: x + 1)(1) == 2"
    )

    def said(cache, terminal):
        reader, writer = pty.openpty() if terminal else os.pipe()
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / cache)}
        command = [sys.executable, tmp_path / "small.py"]
        subprocess.run(command, cwd=ROOT, env=environment, stderr=writer, check=True)
        os.write(writer, b".")
        text = b""
        while not text.endswith(b"."):
            text += os.read(reader, 1000)
        os.close(reader)
        os.close(writer)
        return text

    assert said("one", True).count(b"kostant: compiling") == 1
    assert said("one", True) == said("two", False) == b"."
