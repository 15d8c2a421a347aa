"""The modules of matrices: they run alone, under njit, and from a wheel."""

import json
import sys
from random import Random

import numpy as np
import pytest
from kostant.generator import matrices
from kostant.generator.check import CheckError

from kostant import VectorPartitions
from kostant._algebra.typed import read_vectors
from kostant._runtime.catalogue import sealed

from ..general_cases import margins
from ..support import GENERATE, python, run

MATRICES = {
    "coins": ([[200, 100, 50, 20, 10, 5, 2, 1]], "Chambers: 1,"),
    "sparse": ([[2, 4, 2, 6], [1, -1, 3, 0], [3, 3, 5, 6]], "Chambers: 3,"),
    "tables": (margins(3, 4), "Cones: 432;"),
    "knapsack": ([[12223, 12224, 36674, 61119]], "Cones: 4;"),
}
SCRIPT = """
import sys
sys.modules["kostant"] = None
import numba, numpy as np, {name} as m
points = {points}
compiled = numba.njit(lambda b: m.count(b))
small = [compiled(np.array(points[0])), compiled(tuple(points[0])), m.count(np.array(points[0]))]
for call in lambda: compiled(np.array(points[-2])), lambda: m.count([0.5] * 9):
    try:
        call()
    except (OverflowError, TypeError) as error:
        small.append(type(error).__name__)
print([[*map(m.count, points)], m.count(points).tolist(), small, m.MATRIX, m.FORMAT_VERSION])
"""


def quiet(*_):
    pass


@pytest.mark.parametrize(
    "name", [*[*MATRICES][:3], pytest.param("knapsack", marks=pytest.mark.slow)]
)
def test_a_module_runs_alone_and_under_njit(name, tmp_path):
    (matrix, summary), chance = MATRICES[name], Random(0)
    path = matrices.generate(read_vectors(matrix), name, tmp_path, quiet)
    assert summary in path.read_text()
    amounts = [[chance.randint(0, 10**k) for _ in matrix[0]] for k in (1, 0, 4, 13, 30)]
    points = [np.dot(np.array(matrix, object), x).tolist() for x in amounts]
    points[1:1] = [[-x for x in points[0]], [x + (k == 0) for k, x in enumerate(points[0])]]
    p = VectorPartitions(matrix)
    values = p(points).tolist()
    found = eval(python(SCRIPT.format(name=name, points=points), cwd=tmp_path))
    assert found == [values, values, [values[0]] * 3 + ["OverflowError", "TypeError"], p.matrix, 3]


def test_a_formula_package_and_a_broken_seal(tmp_path):
    (file := tmp_path / "pence.txt").write_text(json.dumps([[1, 2, 5]]))
    wheel = run(*GENERATE, "--matrix", file, "--package", tmp_path).stdout.strip()
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "-q",
        "--no-deps",
        "--no-index",
        "--target",
        site := tmp_path / "site",
        wheel,
    )
    code = "from kostant_formulas_pence.pence import count; print(count([10]))"
    assert python(code, PYTHONPATH=site) == "10"
    assert (
        "pence" not in run(sys.executable, "-m", "kostant", "list", PYTHONPATH=site).stdout.lower()
    )
    path = site / "kostant_formulas_pence" / "pence.py"
    path.write_text(path.read_text().replace("return 0", "return 11"))
    assert "was edited" in run(sys.executable, "-c", code, PYTHONPATH=site, status=1).stderr


def test_the_check_finds_a_wrong_formula(tmp_path):
    vectors = read_vectors([[1, 0, 1], [0, 1, 1]])
    text, points = matrices.module_text(vectors, "wrong", quiet)
    (path := tmp_path / "wrong.py").write_bytes(
        sealed(text.rpartition(b"# sha256: ")[0].replace(b"b2 + 1", b"b2 + 2"))
    )
    with pytest.raises(CheckError):
        matrices.verify(vectors, path, points, quiet)


@pytest.mark.parametrize(
    "name", ["my coins", "2p", "class", "../x", 'x"', "", "b3", "random", "mine"]
)
def test_a_bad_name_is_refused_and_no_file_is_lost(name, tmp_path):
    (tmp_path / "mine.py").write_text("work = 1")
    with pytest.raises(ValueError, match="name"):
        matrices.generate(read_vectors([[1]]), name, tmp_path, quiet)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["work = 1"]
