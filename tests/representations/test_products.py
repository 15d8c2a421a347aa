"""Products of algebras, u(1) and gl(n): names, weights, counts, arrays and tables."""

import pickle
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kostant
from kostant import A1, A2, B3, G2, algebra

from ..textbook import textbook

SM = algebra("SU(3)xSU(2)xU(1)")
THIRD = Fraction(1, 3)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        *((x, "A2xA1xU1") for x in ("A2A1T1", "SU(3) × SU(2) × U(1)", "su3*su2*u1", "A2 A1 U1")),  # noqa: RUF001
        ("SU(3)_c x SU(2)_L x U(1)_Y", "A2xA1xU1"),
        *((x, "A1xA1") for x in ("so(4)", "D2", "SU(2)^2", "sl(2)+sl(2)")),
        *((x, "A1") for x in ("so(3)", "B1", "C1", "sp(2)")),
        *((x, "U1") for x in ("so(2)", "D1", "u(1)", "T1")),
        ("U1xE6", "U1xE6"),
        ("A1T2", "A1xU1xU1"),
        ("u(4)", "gl(4)"),
        ("GL(2,C)xso(4)", "gl(2)xA1xA1"),
    ],
)
def test_names(text, name):
    found = algebra(text)
    assert (
        found.name == name and found == algebra(name) and found is pickle.loads(pickle.dumps(found))
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A2x", "unknown"),
        ("A2xH4", "unknown algebra 'h4'"),
        ("A60xA60", "limit"),
        ("gl(0)", "size"),
    ],
)
def test_names_that_are_refused(text, message):
    with pytest.raises(ValueError, match=message):
        algebra(text)


def test_tables_are_products_of_the_textbooks():
    g = algebra("G2xU1xA2")
    whole = product(
        textbook("G2").character((1, 1)).items(), textbook("A2").character((2, 0)).items()
    )
    weights = {(*x, THIRD, *y): m * n for (x, m), (y, n) in whole}
    lam = (1, 1, THIRD, 2, 0)
    assert g(lam).weights() == weights and g.dimension(lam) == sum(weights.values())
    assert g.dominant_character(lam) == {w: n for w, n in weights.items() if min(w) >= 0}
    assert all(g.multiplicity(lam, w) == n for w, n in [*weights.items()][::7])
    parts = (
        textbook("G2").decomposition((1, 1), (1, 0)),
        textbook("A2").decomposition((2, 0), (1, 1)),
    )
    summands = {(*x, 1, *y): m * n for (x, m), (y, n) in product(*(x.items() for x in parts))}
    found = g.decompose(lam, (1, 0, "2/3", 1, 1))
    assert found == summands and next(iter(found)) == (2, 1, 1, 3, 1)
    assert {type(w[2]) for w in found} == {int}
    assert sorted(g.orbit(lam)) == sorted(w for w in weights if g.dominant(w) == lam)
    assert g.dual(lam) == (1, 1, -THIRD, 0, 2)
    assert len(g.positive_roots()) == 9 and g.cartan_matrix[2] == (0, 0, 0, 2, -1)


def test_large_weights_stretching_and_arrays():
    g, row = algebra("B3xU1xA1"), ([46, 42, 38], [38, 36, 42], [41, 36, 44])
    weights = [[*w, q, 10**30] for w, q in zip(row, ("1/6", "1/3", "1/2"))]
    assert g.tensor_coefficient(*weights) == 354440672
    assert g.tensor_coefficient(*weights[:2], [*row[2], 0, 10**30]) == 0
    q = algebra("A2xB3xU1").stretched_multiplicity([1, 1, 1, 0, 0, 5], [0] * 5 + [5])
    assert [*q(range(1, 8))] == [(t + 1) * B3.multiplicity([t, 0, 0], [0] * 3) for t in range(1, 8)]
    assert not SM.stretched_multiplicity([1, 1, 0, 1], [0, 0, 0, 2])
    mu = np.array([[0, 0, 0, 1], [0, 0, 2, 1], [0, 0, 0, 2], [1, 1, 1, 1]])
    assert SM.multiplicity([[[1, 1, 2, 1]], [[3, 3, 0, 2]]], mu).tolist() == [
        [2, 2, 0, 0],
        [0, 0, 4, 0],
    ]
    assert SM.multiplicity([1, 1, 0, THIRD], [[0, 0, 0, "1/3"], [0, 0, 0, 0.5]]).tolist() == [2, 0]
    assert SM.dimension(mu).tolist() == [1, 3, 1, 16]
    assert SM.partition([3, 4, 9, 0]) == A2.partition([3, 4]) and SM.partition([3, 4, 9, 1]) == 0
    assert algebra("U1").multiplicity([[1], [2]], [2]).tolist() == [0, 1]


def test_bases_go_a_factor_at_a_time():
    g = algebra("G2xA1xU1")
    expected = (
        *G2.convert([1, 0], "dynkin", "canonical"),
        *A1.convert([1], "dynkin", "canonical"),
        7,
    )
    assert g.convert([1, 0, 1, 7], "dynkin", "canonical") == expected
    assert g.convert([expected], "canonical", "dynkin").tolist() == [[1, 0, 1, 7]]
    assert g.dimension(expected, basis="canonical") == 14


def test_what_needs_a_simple_algebra_says_so():
    for call in (SM.chambers, SM.nested_sets, lambda: SM.casimir([1, 0, 0, 0])):
        with pytest.raises(ValueError, match=r"needs a simple algebra.*\(A2, A1\)"):
            call()
    with pytest.raises(ValueError, match="2 for A2, 1 for A1, 1 for U1"):
        SM.dimension([1, 0, 1])
    with pytest.raises(ValueError, match=r"the A1 part of lam.*2j"):
        SM.dimension([1, 0, "1/2", 0])
    with pytest.raises(ValueError, match="endless"):
        SM.irreducibles(10)


PARTITIONS = st.lists(st.integers(0, 4), max_size=4).map(lambda x: sorted(x, reverse=True))


@settings(max_examples=40)
@given(PARTITIONS, PARTITIONS, st.integers(-3, 3))
def test_gl_is_the_littlewood_richardson_rule(lam, mu, twist):
    lrcalc, g = pytest.importorskip("lrcalc"), algebra("gl(4)")
    expected = {(*nu, 0, 0, 0, 0)[:4]: n for nu, n in lrcalc.mult(lam, mu, 4).items()}
    assert g.decompose(lam, mu) == expected == g(lam) * g(mu)
    twisted = [x + twist for x in (*lam, 0, 0, 0, 0)[:4]]
    assert g.decompose(twisted, mu) == {
        tuple(x + twist for x in nu): n for nu, n in expected.items()
    }
    assert g.tensor_coefficient(lam, mu, [*expected]).tolist() == [*expected.values()]


def test_gl_keeps_sizes():
    g = algebra("gl(3)")
    assert g.multiplicity([12, 6, 3], [9, 6, 3]) == 0 < g.multiplicity([12, 6, 3], [9, 6, 6])
    assert g.multiplicity([2, 1], [1, 1, 1]) == kostant.kostka([2, 1], [1, 1, 1]) == 2
    assert g.dual([2, 1]) == (0, -1, -2) and g.positive_roots()[-1] == (1, 0, -1)
    assert g([1]).exterior_power(3) == g([1, 1, 1]) != g([0])
    assert algebra("gl(2)xgl(3)")([1, 0, 1, 0, 0]).symmetric_power(2) == {
        (2, 0, 2, 0, 0): 1,
        (1, 1, 1, 1, 0): 1,
    }
    for weight, message in (
        ([1, 2], "not increase"),
        ([1] * 4, "has 3"),
        (["1/2"] * 3, "integers"),
    ):
        with pytest.raises(ValueError, match=message):
            g.dimension(weight)
