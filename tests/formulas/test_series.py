"""Generating functions and Hilbert series, against symmetric powers degree by degree."""

import json
import pickle
from contextlib import nullcontext
from fractions import Fraction
from itertools import product

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from kostant import A1, A2, B2, E8, G2, QuasiPolynomial, RationalSeries, TooLargeError, algebra
from kostant._planning.options import DEFAULTS
from kostant._representations.invariant_rings import SymmetricPowers

from ..general_cases import check, for_each_case
from ..support import interpreted

MODULES = [
    ("A1", {(3,): 2, (1,): 1}, (2,)),
    ("A1", {(1,): 1}, (5,)),
    ("A1", {(2,): 3, (0,): 2}, (4,)),
    ("A1", {(1,): 9}, (1,)),
    ("A1", {(0,): 2}, (2,)),
    ("A1", {}, (1,)),
    ("A2", {(1, 0): 2}, (1, 1)),
    ("A2", {(1, 0): 4, (0, 1): 3}, (1, 1)),
    ("A2", {(1, 1): 2}, (3, 0)),
    ("B2", {(0, 1): 2, (1, 0): 1}, (0, 1)),
    ("G2", {(1, 0): 3}, (0, 1)),
    ("A1xA1", {(2, 0): 2}, (2, 2)),
    ("A1xA1", {(1, 2): 1, (1, 0): 1}, (1, 0)),
    ("U1", {(2,): 1, (-3,): 2}, (1,)),
    ("U1", {(2,): 1, (3,): 1}, (12,)),
    ("U1xU1", {(1, 0): 1, (-1, 0): 1, (0, 1): 1}, (1, 2)),
    ("A1xU1", {(1, Fraction(1, 2)): 2, (0, -1): 1}, (1, Fraction(1, 2))),
    ("A1xU1", {(2, 1): 1, (0, 0): 1}, (2, 3)),
    ("gl(3)", {(1, 0, 0): 2, (0, 0, -1): 2}, (1, 0, -1)),
]


@for_each_case("hilbert_series")
def test_reference_values(case):
    check(case)


@pytest.mark.parametrize(("name", "table", "mu"), MODULES)
def test_series_agree_with_symmetric_powers(name, table, mu):
    v = algebra(name)(table)
    powers = [v.symmetric_power(n) for n in range(11)]
    assert v.hilbert_series()[:11] == v.invariant_counts(10) == [x.invariants() for x in powers]
    assert v.hilbert_series(mu)[:11] == [x[mu] for x in powers]
    for route in SymmetricPowers(v._group, v._table, v._group.zero).plan(30) if table else ():
        assert route.best_seconds > 2 or route.run(DEFAULTS) == v.hilbert_series()[:31], route.name


@pytest.mark.parametrize("way", [nullcontext, interpreted])
@settings(max_examples=30)
@given(
    st.lists(st.tuples(st.integers(0, 3), st.integers(-2, 2)), min_size=1, max_size=3),
    st.integers(0, 3),
    st.integers(-3, 3),
)
def test_covariants_with_a_charge(way, summands, label, charge):
    v = sum(map(algebra("A1xU1"), summands))
    with way():
        series = v.hilbert_series([label, charge])
    assert series[:12] == [v.symmetric_power(n)[label, charge] for n in range(12)]


@pytest.mark.parametrize(
    "v", [A1([12]), A2([4, 0]), B2([2, 0]) + B2([1, 0]), G2([1, 0]) * 5], ids=str
)
def test_the_functional_equation_of_a_semisimple_algebra(v):
    series = v.hilbert_series()
    assert series.numerator == series.numerator[::-1]
    assert sum(series.denominator) - len(series.numerator) + 1 == v.dimension()


@given(st.lists(st.integers(-9, 9), max_size=6), st.lists(st.integers(1, 6), max_size=4))
def test_a_series_is_its_rational_function(numerator, denominator):
    series, terms = RationalSeries(numerator, denominator), numerator + [0] * 40
    for d, n in product(denominator, range(40)):
        terms[n] += terms[n - d] if n >= d else 0
    assert series[:40] == [series[n] for n in range(40)] == terms[:40]
    assert len(series.denominator) <= len(denominator)
    record = json.loads(series.export("json"))
    copy = RationalSeries(map(int, record["numerator"]), record["denominator"])
    assert {copy, pickle.loads(pickle.dumps(series))} == {series}
    at = {"t": sympy.Rational(1, 3)}
    assert sympy.sympify(str(series)).subs(at) == series.as_expr().subs(at)


@given(
    st.lists(st.lists(st.fractions(-3, 3, max_denominator=3), max_size=3), min_size=1, max_size=4)
)
def test_the_series_of_a_quasi_polynomial(constituents):
    q = QuasiPolynomial(constituents)
    assert [q.series()[n] for n in (*range(9), 10**25)] == [q(n) for n in (*range(9), 10**25)]


def test_the_numerator_of_a_polynomial_is_the_h_star_vector():
    series = QuasiPolynomial([[1, 4, 6, 4, 1]]).series()  # the cube, whose entries are Eulerian
    assert (series.numerator, series.denominator) == ((1, 11, 11, 1), (1,) * 5)
    assert series.export("latex") == r"\frac{1 + 11 t + 11 t^{2} + t^{3}}{\left(1 - t\right)^{5}}"


def test_many_copies():
    """The invariants of n vectors in the plane are the coordinate ring of a Grassmannian."""
    series = (A1([1]) * 30).hilbert_series()
    assert [series[2 * k] for k in (1, 7, 10**6)] == [
        algebra("A29").dimension([0, k] + [0] * 27) for k in (1, 7, 10**6)
    ]


def test_graded_invariants_agree_with_products_of_powers():
    g = algebra("SU(2)xU(1)")
    bosons, fermions = [g([1, 1]), g([1, -1]), g([2, 0])], [g([1, -1]) * 2, g([0, 2])]
    expected = {}
    for exponents in (x for x in product(range(6), repeat=5) if sum(x) < 6):
        powers = [*map(type(bosons[0]).symmetric_power, bosons, exponents)]
        powers += map(type(bosons[0]).exterior_power, fermions, exponents[3:])
        expected[exponents] = g.invariants(*powers)
    assert g.graded_invariants(bosons, fermions, degree=5) == {
        x: n for x, n in expected.items() if n
    }
    assert g.graded_invariants([], degree=3) == {(): 1}


def test_errors_name_their_cause():
    with pytest.raises(TooLargeError, match="invariant_counts"):
        E8("adjoint").hilbert_series()
    assert E8("adjoint").invariant_counts(4) == [1, 0, 1, 0, 1]
    virtual = A1([2]) - A1([1])
    for call in (
        virtual.hilbert_series,
        lambda: virtual.invariant_counts(2),
        lambda: A1.graded_invariants([virtual], degree=2),
    ):
        with pytest.raises(ValueError, match="virtual"):
            call()
    with pytest.raises(TypeError, match="a list of representations"):
        A2.graded_invariants("8", degree=2)
    with pytest.raises(ValueError, match="positive degree"):
        RationalSeries([1], [0])
