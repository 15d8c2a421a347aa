"""The commands `character` and `decompose`, and the pictures."""

import json
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kostant
from kostant._lie import bulk
from kostant._lie.weyl import dominant
from kostant._pictures import weight_diagrams as diagrams

from .test_commands import answer, refusal, seeded


def typed(algebra, labels, basis):
    return ",".join(map(str, algebra.convert(labels, "dynkin", basis)))


@pytest.mark.parametrize("few", [0, bulk._FEW], ids=["arrays", "plain"])
@pytest.mark.parametrize("basis", ["dynkin", "canonical", "root"])
@pytest.mark.parametrize(
    ("name", "lam", "mu"),
    [
        ("A1", [3], [4]),
        ("A3", [1, 0, 2], [2, 1, 1]),
        ("B3", [1, 0, 1], [2**30, 0, 2**38]),
        ("C3", [0, 1, 1], [10**30, 1, 0]),
        ("D5", [0, 1, 0, 0, 1], [1, 0, 70_000, 1, 0]),
    ],
)
def test_tables_agree_with_the_library(name, lam, mu, basis, few, monkeypatch):
    monkeypatch.setattr(bulk, "_FEW", few)
    algebra = kostant.algebra(name)
    tops = [typed(algebra, labels, basis) for labels in (lam, mu)]
    for op, count, size, weights, table in (
        ("character", "multiplicity", "orbit", tops[:1], algebra.dominant_character(lam)),
        ("decompose", "coefficient", "dimension", tops, algebra.decompose(lam, mu)),
    ):
        record = json.loads(answer(op, name, *weights, "--basis", basis, "--format", "json"))
        rows = [(",".join(map(str, x["weight"])), x[count], x[size]) for x in record["rows"]]
        assert [row[:2] for row in rows] == [
            (typed(algebra, weight, basis), str(value)) for weight, value in table.items()
        ]
        assert sum(int(a) * int(b) for _, a, b in rows) == int(record["dimension"])
        numbers = [x for row in record["rows"] for x in row["weight"] if not isinstance(x, str)]
        assert all(abs(x) < 2**53 for x in numbers)
        _, *lines, total = answer(op, name, *weights, "--basis", basis).splitlines()
        assert [tuple(line.split()) for line in lines] == rows
        assert len({*map(len, lines)}) == 1 and total.endswith(f" {record['dimension']}")


def test_rows_go_from_the_highest_weight_down():
    rows = json.loads(answer("decompose", "B2", "2,3", "3,2", "--format=json"))["rows"]
    heights = [sum(map(Fraction, kostant.B2.convert(x["weight"], "dynkin", "root"))) for x in rows]
    assert heights == sorted(heights, reverse=True)


def test_a_long_table_in_latex_can_break_across_pages():
    assert answer("character", "A1", "2", "--format=latex").endswith(r"\end{tabular}")
    long = answer("character", "A1", "200", "--format=latex")
    assert long.endswith(r"\end{longtable}") and long.count("$(") == 101


def test_long_dimensions_print():
    label = 10**1999
    lines = answer("decompose", "A3", "1,0,0", ",".join([str(label - 1)] * 3)).splitlines()
    assert len(lines) == 6 and lines[-1] == "total dimension 4" + "0" * (6 * 1999)


def test_outputs_past_the_limits_are_refused(monkeypatch, tmp_path):
    assert "too large" in refusal("character", "B3", "100000,100000,100000")
    monkeypatch.setattr(bulk, "MAX_DIGITS", 10)
    assert "digits" in refusal("decompose", "A2", "3,3", "3,3")
    monkeypatch.setattr(diagrams, "MAX_WEIGHTS", 3)
    assert "--plot" in refusal("character", "A2", "3,3", "--plot", tmp_path / "a.png")


@seeded
@given(st.sampled_from(["A2", "B2", "C2"]), st.tuples(st.integers(0, 5), st.integers(0, 5)))
def test_a_diagram_holds_every_weight_once(name, lam):
    algebra = kostant.algebra(name)
    table = algebra.dominant_character(lam)
    system, labels, counts = algebra._system, np.array([*table]), np.array([*table.values()])
    weights, values = diagrams._whole_orbits(system, labels, counts)
    assert values.sum() == algebra.dimension(lam)
    assert values.tolist() == [table[dominant(system, weight)] for weight in weights.tolist()]


@pytest.mark.parametrize("name", ["A2", "B2", "C2"])
def test_diagrams_keep_lengths_and_angles(name):
    system = kostant.algebra(name)._system
    roots = np.array(system.cartan).T @ np.array(diagrams._FUNDAMENTAL[system.family])
    gram = roots @ roots.T
    assert 2 * gram / gram.diagonal()[:, None] == pytest.approx(np.array(system.cartan))
    assert gram.diagonal().min() == pytest.approx(1)


@pytest.mark.parametrize(
    ("line", "name", "mark"),
    [
        ("character A2 6,3", "a.png", b"PNG"),
        ("character C2 30,20", "a.PDF", b"PDF"),
        (f"decompose B2 1,1 {10**400},2", "a.svg", b"<svg"),
        ("chambers B2", "a.png", b"PNG"),
    ],
    ids=["numbers", "colours", "long labels", "chambers"],
)
def test_pictures_are_written(line, name, mark, tmp_path):
    answer(*line.split(), "--plot", tmp_path / name)
    assert mark in (tmp_path / name).read_bytes()[:400]


def test_a_picture_that_cannot_be_made(tmp_path, monkeypatch):
    assert "A2, B2, C2 and G2" in refusal("character", "A3", "1,0,0", "--plot", tmp_path / "a.png")
    assert ".png" in refusal("character", "A2", "1,0", "--plot", tmp_path / "a.txt")
    assert "no folder" in refusal("character", "A2", "1,0", "--plot", tmp_path / "x" / "a.png")
    monkeypatch.delitem(sys.modules, diagrams.__name__)
    for name in ("matplotlib", "matplotlib.axes"):
        monkeypatch.setitem(sys.modules, name, None)
    for line in ("character A2 1,0", "chambers A2"):
        assert "[plot]" in refusal(*line.split(), "--plot", tmp_path / "a.png")
    assert not [*tmp_path.iterdir()]
