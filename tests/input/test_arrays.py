"""The array form of the counting functions."""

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
