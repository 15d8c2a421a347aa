"""The array form of the counting functions."""

from fractions import Fraction

import numpy as np
import pytest

import kostant
from kostant import A2, A3, B3, C3

RANDOM = np.random.default_rng(1)


def test_broadcasting_gives_python_ints():
    lam, mu = RANDOM.integers(0, 10**6, (4, 1, 3)) * 2, RANDOM.integers(-999, 999, (5, 3)) * 2
    values = B3.multiplicity(lam, mu)
    assert values.shape == (4, 5) and values.dtype == object
    assert {type(x) for x in values.flat} == {int} and values.max() > 2**64
    assert values.tolist() == [[B3.multiplicity(x[0], y) for y in mu] for x in lam]


@pytest.mark.parametrize("basis", ["dynkin", "canonical", "root"])
@pytest.mark.parametrize("name", ["A3", "B3", "C3", "D4"])
def test_every_basis_agrees_with_single_calls(name, basis):
    algebra = kostant.algebra(name)
    for factor in (1, 4):  # with 4, every coordinate is an integer
        labels = RANDOM.integers(0, 9, (3, 30, algebra.rank)) * factor
        arrays = [[algebra.convert(w, "dynkin", basis) for w in rows] for rows in labels]
        for count, function in enumerate(
            (algebra.partition, algebra.multiplicity, algebra.tensor_coefficient), 1
        ):
            expected = [function(*row, basis="dynkin") for row in zip(*labels[:count])]
            assert function(*arrays[:count], basis=basis).tolist() == expected
            assert any(expected) or factor == 1


def test_large_labels_among_small_ones():
    sizes = [3, 10**12, 10**12 + 1, 2**63 - 1, 2**63, 10**40]
    assert A2.multiplicity([[n, n] for n in sizes], [0, 0]).tolist() == [n + 1 for n in sizes]
    for dtype in (np.int8, np.uint8, np.int64, np.uint64):
        n = int(np.iinfo(dtype).max)
        assert A2.partition(np.array([[n, n]], dtype)).tolist() == [n + 1]
        assert A2.multiplicity(np.array([[n, n]], dtype), [0, 0]).tolist() == [n + 1]
    assert A2.multiplicity([1, 1], np.array([[-(2**63), 0]])).tolist() == [0]
    wide = np.array([[2**63 - 1, 0, 1 - 2**63]])
    assert A2.multiplicity(wide, [0, 0, 0], basis="canonical").tolist() == [2**63]


def test_without_a_module_and_by_either_method():
    adjoint = [1] + [0] * 9 + [1]
    assert kostant.A11.multiplicity(adjoint, [[0] * 11, adjoint]).tolist() == [11, 1]
    lam = RANDOM.integers(0, 4, (20, 3))
    by_method = [C3.tensor_coefficient(lam, lam, lam, method=m) for m in ("classical", "chambers")]
    assert by_method[0].tolist() == by_method[1].tolist()


def test_empty_arrays():
    assert A3.multiplicity(np.empty((0, 3), int), [0, 0, 0]).shape == (0,)
    assert A3.partition(np.empty((2, 0, 3))).shape == (2, 0)


@pytest.mark.parametrize("threads", ["1", "3"])
def test_threads_and_progress(monkeypatch, threads):
    monkeypatch.setenv("KOSTANT_THREADS", threads)
    points, calls = RANDOM.integers(0, 10**5, (300_000, 2)), []
    values = A2.partition(points, progress=lambda *call: calls.append(call))
    assert values.tolist() == (points.min(axis=1) + 1).tolist()
    assert len(calls) > 2 and calls == sorted(calls) and calls[-1] == (300_000, 300_000)


@pytest.mark.parametrize(
    ("lam", "error", "message"),
    [
        ([[1, 0, 0], [1, -1, 0]], ValueError, r"lam\[1\] .* not dominant"),
        ([[1, 0, 0], [1, 0]], ValueError, "lam is ragged"),
        ([[1, 0], [1, 0]], ValueError, "lam has 2 coordinates"),
        ([[1, 0, 0]] * 3, ValueError, "do not broadcast"),
        (np.array([[1, 0, 0], [0.5, 0, 0]]), ValueError, r"lam\[1\] .* not a weight"),
        (np.ones((2, 3), bool), TypeError, "bool"),
        (np.ma.masked_equal([[1, 0, 0], [2, 0, 0]], 2), ValueError, "masked"),
        (np.broadcast_to([1, 0, 0], (10**9, 1, 3)), kostant.TooLargeError, "questions"),
    ],
)
def test_bad_arrays(lam, error, message):
    with pytest.raises(error, match=message):
        B3.multiplicity(lam, [[0, 0, 0], [1, 0, 0]])


def test_dimensions_of_an_array():
    assert A2.dimension([[1, 1], [3, 0]]).tolist() == [8, 10]
    labels = RANDOM.integers(0, 10**9, (4, 5, 2))
    a, b = np.moveaxis(labels.astype(object) + 1, -1, 0)
    assert A2.dimension(labels).tolist() == (a * b * (a + b) // 2).tolist()
    assert B3.dimension([["1/2"] * 3, [1, 0, 0]], basis="canonical").tolist() == [8, 7]
    assert A2.dimension(np.empty((0, 2), int)).shape == (0,)
    assert A2.dimension(np.fromiter([(1, 1), [3, 0]], object)).tolist() == [8, 10]
    with pytest.raises(ValueError, match=r"lam\[1\] .* not dominant"):
        A2.dimension([[1, 1], [-1, 0]])


def test_converting_an_array():
    third = Fraction(1, 3)
    found = A2.convert([[[1, 1]], [[1, 0]]], "dynkin", "canonical")
    assert found.tolist() == [[[1, 0, -1]], [[2 * third, -third, -third]]]
    assert A2.convert(found, "canonical", "dynkin").tolist() == [[[1, 1]], [[1, 0]]]
    assert A2.convert(np.empty((0, 2), int), "root", "canonical").shape == (0, 3)


def test_a_quasi_polynomial_at_many_points():
    q = kostant.QuasiPolynomial([[0, 0, 1], ["1/2"]])
    for ts in (np.arange(3), range(3), [0, 1, 2], (0, "1", 2.0), np.arange(3.0)):
        assert q(ts).tolist() == [0, Fraction(1, 2), 4]
    assert q(np.array([[2**62], [-2]])).tolist() == [[2**124], [4]]
    assert (q([]).shape, q(np.array(2)), q("2")) == ((0,), 4, 4)
    for ts, error in (([0.5], ValueError), ({1: 2}, TypeError), ([[1], 2], ValueError)):
        with pytest.raises(error, match=r"\bt "):
            q(ts)


def test_a_list_that_holds_itself():
    endless = []
    endless.append(endless)
    with pytest.raises(ValueError, match="nested more than"):
        A2.dimension(endless)
