"""Modules and kernels when Numba's private parts have changed, and on the oldest Numba."""

import os
import re
import shutil

import pytest

from kostant._runtime.catalogue import sealed

from ..support import ROOT, counting_cases, module_path, python, run
from ..textbook import textbook

PAPER_ROW = "[46, 42, 38], [38, 36, 42], [41, 36, 44]"
# The names are gone for those who ask from now on; Numba's own code has its references.
NO_HOOKS = """
import numba.core.caching, numba.core.ccallback, numba.core.codegen, numba.core.dispatcher
numba.njit(lambda: 0)()
del numba.core.codegen.JITCodeLibrary, numba.core.caching.FunctionCache
"""
WARNINGS = """
import warnings
from kostant import A3, B3, D4
from kostant._runtime import switch
switch.Kernel.allowance = lambda kernel: 0
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    print({})
print(*(x.message for x in caught), sep="\\n")
"""


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("B3", "partition([3, 4, 3])"),
        pytest.param("B4", "multiplicity([10**30, 5, 7, 8], [1, 0, 0, 2])", marks=pytest.mark.slow),
        pytest.param("F4", "tensor_coefficient(*[[9, 5, 7, 8]] * 3)", marks=pytest.mark.slow),
    ],
)
def test_a_module_compiles_without_the_private_hooks(name, call, tmp_path):
    shutil.copy(module_path(name), tmp_path / "alone.py")
    script = f"import alone; print(alone.{call}, len(alone._hook_failures) > 0)"
    expected = python(f"from kostant import {name}; print({name}.{call})")
    assert python(NO_HOOKS + script, cwd=tmp_path) == f"{expected} True"


def broken_copy(source, folder, old, new):
    body = source.read_bytes().rpartition(b"# sha256")[0]
    assert old in body
    (folder / source.name).write_bytes(sealed(body.replace(old, new)))


@pytest.mark.parametrize("format", ["1", "2", "today's"])
@pytest.mark.parametrize(
    ("old", "new"),
    [(b"\nimport numba\n", b"\nimport numba.gone\n"), (b"np.empty(", b"np.gone(")],
    ids=["import", "compile"],
)
def test_the_shipped_module_answers_for_one_that_fails(format, old, new, tmp_path):
    source = ROOT / "tests" / "formats" / format / "d4.py"
    broken_copy(source if source.exists() else module_path("D4"), tmp_path, old, new)
    cases = [x for x in counting_cases() if x["algebra"] == "D4" and x["op"] == "tensor"][-2:]
    calls = (
        f"D4.tensor_coefficient(*{x['args']}, basis='{x['basis']}', method='chambers')"
        for x in cases
    )
    values, warning = python(WARNINGS.format(", ".join(calls)), KOSTANT_PATH=tmp_path).splitlines()
    assert values.split() == [str(x["value"]) for x in cases]
    assert re.fullmatch(r".*d4.py cannot be compiled here .*the shipped module answers.*", warning)


def test_python_answers_if_no_module_and_no_kernel_compiles():
    calls = f"B3.tensor_coefficient({PAPER_ROW}), *B3.partition([[3, 4, 5]] * 2, method='chambers')"
    script = "import numba; del numba.njit" + WARNINGS.format(f"{calls}, A3.partition([3, 4, 3])")
    values, *warnings = python(script).splitlines()
    count = textbook("B3").partitions(6)[3, 4, 5]
    assert values == f"354440672 {count} {count} 26"
    assert sum("b3.py cannot be compiled here" in x for x in warnings) == 1
    assert all(x.endswith("Python answers instead, more slowly") for x in warnings)


@pytest.mark.slow
@pytest.mark.skipif("OLDEST_PYTHON" not in os.environ, reason="`make test-slow` provides this")
@pytest.mark.parametrize("name", ["A2", "G2", "B3", "D5"])
def test_a_sample_on_the_oldest_numba(name, tmp_path):
    least = re.search(r'"numba>=([0-9.]+)"', (ROOT / "pyproject.toml").read_text())[1]
    cases = [case for case in counting_cases() if case["algebra"] == name]
    script = f"""
import numba, kostant
from tests.support import answer
assert numba.__version__.startswith("{least}.")
kostant.{name}.compile()
print([answer(x, method=method) for x in {cases} for method in ("auto", "chambers")])
"""
    command = os.environ["OLDEST_PYTHON"], "-W", "error::RuntimeWarning", "-c", script
    printed = run(*command, NUMBA_CACHE_DIR=tmp_path).stdout.strip()
    assert printed == str([int(case["value"]) for case in cases for _ in range(2)])
