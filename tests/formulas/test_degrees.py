"""The proofs behind stretching, one by one, against plain counts and brute force."""

from itertools import product
from math import lcm

import pytest
from flint import fmpz_mat
from hypothesis import given, settings
from hypothesis import strategies as st

import kostant
from kostant._formulas.polytopes import POLYTOPES, Polytope
from kostant._formulas.reciprocity import Interior, degree_bound, tensor_degree_bound
from kostant._formulas.stability import at_least_rank
from kostant._planning.reduction import levi_factors, onto_lattice
from kostant._polyhedra import array_points, lattice_points
from kostant._polyhedra.hull import affine_hull
from kostant._polyhedra.lattice_points import count_points
from kostant._questions import TENSOR, from_coordinates

from ..support import count_of

LOW = ["A3", "A4", "B2", "B3", "B4", "C2", "C3", "C4", "D3", "D4"]
PLENTY = 10**9


def count(question):
    function = getattr(kostant.algebra(question.system.name), question.operation.call)
    return function(*question.weights, basis="dynkin")


def by_differences(question):
    """The degree, and the values at t = -1 to -12, from counts at positive t alone."""
    period, degree, below = lcm(*question.system.marks), -1, {}
    for residue in range(1, period + 1):
        ts = range(residue, residue + period * (question.system.degree + 1), period)
        values, edge = [count(question.times(t)) for t in ts], []
        while any(values):
            edge.append(values[0])
            values = [y - x for x, y in zip(values, values[1:])]  # noqa: RUF007
        degree = max(degree, len(edge) - 1)
        for t in range(residue - period, -13, -period):
            for k in reversed(range(len(edge) - 1)):
                edge[k] -= edge[k + 1]
            below[t] = edge[0] if edge else 0
    return degree, [below[-t] for t in range(1, 13)]


def draw_factors(data, name, arguments):
    labels = st.tuples(*[st.sampled_from([0, 0, 1, 2, 3])] * kostant.algebra(name).rank)
    weights = [data.draw(labels) for _ in range(arguments)]
    return levi_factors(onto_lattice(count_of(name, weights))[1]) or []


@pytest.mark.parametrize("name", LOW)
@settings(max_examples=40)
@given(data=st.data(), arguments=st.integers(1, 2))
def test_the_roots_give_the_degree_and_the_values_at_negative_t(name, data, arguments):
    for factor in draw_factors(data, name, arguments):
        (degree, below), interior = by_differences(factor), Interior(factor)
        assert degree_bound(factor) == degree
        for t, value in enumerate(below, 1):
            inner = from_coordinates(factor.operation, factor.system, interior.row(t))
            assert value == ((-1) ** degree * count(inner) if t >= interior.first else 0)


@pytest.mark.parametrize("name", LOW)
@settings(max_examples=40)
@given(data=st.data())
def test_the_polytope_gives_the_degree_and_the_values(name, data):
    for factor in draw_factors(data, name, 3):
        degree, below = by_differences(factor)
        assert tensor_degree_bound(factor) >= degree
        hull = affine_hull(POLYTOPES[factor.system.family](factor), PLENTY, tuple)
        assert (hull.polytope.size if hull else -1) == degree
        for t in (1, 2) if hull and hull.exact else ():
            u, rest = divmod(t, hull.step)
            found = [0 if rest else count_points(hull.polytope, u, k) for k in (0, 1)]
            assert found == [count(factor.times(t)), (-1) ** degree * below[t - 1]]


@settings(max_examples=150)
@given(
    st.lists(st.tuples(*[st.integers(-2, 2)] * 4), max_size=3),
    st.lists(st.tuples(*[st.integers(-1, 1)] * 4), max_size=2),
)
def test_hulls_of_any_inequalities_against_brute_force(loose, tight):
    """Forms that add up to 0 are equations, which no pair of them need show."""
    box = [(k, *(s * (i == j) for j in range(3))) for i in range(3) for k, s in ((0, 1), (1, -1))]
    rows = [*box, *loose, *tight, [-sum(x) for x in zip(*tight)]]
    polytope = Polytope([{v: x for v, x in enumerate(row) if x} for row in rows], 3, 1)
    hull, t = affine_hull(polytope, PLENTY, tuple), 6

    def value(row, point):
        return sum(a * x for a, x in zip(row, point))

    cube = product([t], *[range(t + 1)] * 3)
    points = [point for point in cube if all(value(row, point) >= 0 for row in rows)]
    dimension = fmpz_mat(points).rank() - 1 if points else -1
    assert dimension <= (hull.polytope.size if hull else -1)
    if hull and hull.exact:
        u, rest = divmod(t, hull.step)
        assert len(points) == (0 if rest else count_points(hull.polytope, u, 0))


@pytest.mark.parametrize(
    ("name", "weights", "t"),
    [
        ("A5", [[1] * 5, [1] * 5, [1, 1, 2, 1, 1]], 6),
        ("B4", [[1, 1, 0, 2]] * 3, 5),
        ("C3", [[2, 1, 2]] * 3, 9),
        ("D5", [[1, 0, 1, 0, 0], [0, 1, 0, 1, 1], [1, 0, 1, 1, 1]], 4),
        ("B2", [[2, 2]] * 3, 20_001),
    ],
)
def test_points_are_counted_alike_in_arrays(name, weights, t, monkeypatch):
    monkeypatch.setattr(lattice_points, "_LISTED_WORK", 0)
    monkeypatch.setattr(array_points, "_CHUNK", 1 << 9)
    monkeypatch.setattr(array_points, "_MAX_KEY", 1 << 12)
    question = count_of(name, weights)
    hull = affine_hull(POLYTOPES[name[0]](question), PLENTY, tuple)
    assert count_points(hull.polytope, t, 0) == count(question.times(t)) > 400


def test_without_the_simplex_method_the_dimension_is_only_bounded():
    forms = [{1: 1}, {2: 1}, {1: -1, 2: -1}, {3: 1}, {0: 1, 3: -1}]
    rough, whole = (affine_hull(Polytope(forms, 3, 1), work, tuple) for work in (0, PLENTY))
    assert (rough.polytope.size, rough.exact) == (3, False)
    assert (whole.polytope.size, whole.exact) == (1, True)
    assert count_points(whole.polytope, 9, 1) == 8


@pytest.mark.parametrize("name", ["A11", "B9", "C9", "D9"])
@settings(max_examples=15)
@given(data=st.data())
def test_spare_nodes_change_no_multiple(name, data):
    algebra, short = kostant.algebra(name), st.tuples(*[st.integers(0, 1)] * 2)
    ends = short if name[0] == "A" else st.just((0, 0))
    lam, mu = (data.draw(short) + (0,) * (algebra.rank - 4) + data.draw(ends) for _ in range(2))
    nu = data.draw(st.sampled_from([*algebra.decompose(lam, mu)]))
    for factor in levi_factors(count_of(name, (lam, mu, nu))):
        smaller = at_least_rank(factor)
        assert smaller.operation is TENSOR and min(smaller.depth()) > 0
        assert [count(smaller.times(t)) for t in (1, 2)] == [count(factor.times(t)) for t in (1, 2)]


def test_which_nodes_are_spare():
    def rank(name, *weights):
        return at_least_rank(count_of(name, weights)).system.rank

    assert rank("D50", *[[1, 0, 1] + [0] * 47] * 3) == 8
    assert rank("A30", *[[2] + [0] * 28 + [2]] * 3) == 4
    assert rank("B20", *[[1] + [0] * 18 + [2]] * 3) == 20
    assert rank("A9", [5] + [0] * 8, [5] + [0] * 7 + [1], [0] * 8 + [1]) == 9
