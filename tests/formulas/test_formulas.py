"""Formulas in all the coordinates against the counting functions, and their regions against PPL."""

import json
import pickle
from fractions import Fraction
from math import prod
from random import Random

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.parsing.mathematica import parse_mathematica

import kostant
from kostant import A2, A3, B2, B3, ModuleError, TooLargeError
from kostant._chambers import terms
from kostant._chambers.walk import follow, leaves, summands
from kostant._formulas import selection
from kostant._lie.linear import dot
from kostant._planning import evaluation
from kostant._polyhedra import cones
from kostant._questions import best_form

from ..support import HIGH, UP_TO_RANK_4, count_of

LOW = ["A1", "A2", "A3", "B2", "B3", "C2", "C3", "D3"]
PAPER = [0, 15, 5], [12, 15, 3], [6, 15, 6]


def make(algebra, weights, basis="dynkin"):
    name = ("partition", "multiplicity", "tensor")[len(weights) - 1]
    return getattr(algebra, f"{name}_formula")(*weights, basis=basis)


def count(algebra, weights):
    name = ("partition", "multiplicity", "tensor_coefficient")[len(weights) - 1]
    return getattr(algebra, name)(*weights, basis="dynkin")


def base_point(algebra, size, random, top):
    """With a small `top`, most of these lie on walls, off the lattice or outside the support."""
    weights = [[random.randint(0, top) for _ in range(algebra.rank)] for _ in range(size)]
    if size < 3:
        weights[-1] = [random.randint(-top // 2, top // size) for _ in range(algebra.rank)]
    return weights


def flat(weights):
    return [x for weight in weights for x in weight]


def split(algebra, point):
    return [point[k : k + algebra.rank] for k in range(0, len(point), algebra.rank)]


def allows(f, point):
    return all(dot(row, point) >= strict for row, strict in f.inequalities)


def points_around(f, base, random, steps):
    """Neighbours of a point, and of the ends of random chords of the region, with those ends."""
    point = base
    for _ in range(steps):
        yield [x + random.randint(-1, 1) for x in point]
        direction = [random.randint(-9, 9) for _ in point]
        slopes = ((dot(row, point), dot(row, direction)) for row, _ in f.inequalities)
        reach = min((Fraction(x, -slope) for x, slope in slopes if slope < 0), default=Fraction(1))
        end = [reach.denominator * x + reach.numerator * y for x, y in zip(point, direction)]
        yield end
        point = [x + y for x, y in zip(point, end)] if max(end) < 10**5 else base


def interior(f, size):
    """A point strictly inside a region, by the relaxation method."""
    rows, point = np.array([row for row, _ in f.inequalities]), np.zeros(size, int)
    while (values := rows @ point).min() <= 0:
        point += rows[values.argmin()]
    return point.tolist()


def assert_holds(algebra, weights, random, steps):
    f, base, index = make(algebra, weights), flat(weights), algebra._system.determinant
    assert f.contains(*weights)
    assert f(*weights) == count(algebra, weights)
    for start in (base, interior(f, len(base))):
        for point in [start, *points_around(f, start, random, steps)]:
            assert f.contains(*split(algebra, point)) == allows(f, point), (weights, point)
            for t in (1, index) if allows(f, point) else ():
                at = split(algebra, [t * x for x in point])
                assert f(*at) == count(algebra, at), (weights, at)


@pytest.mark.parametrize("size", [1, 2, 3])
@pytest.mark.parametrize("name", UP_TO_RANK_4)
def test_formulas_hold_on_their_regions(name, size):
    algebra, random = kostant.algebra(name), Random(name)
    for top in (0, 1, 1, 2, 2, 3, 3, 6, 40) if algebra.rank < 4 else (1, 2, 40):
        assert_holds(algebra, base_point(algebra, size, random, top), random, 4)


@pytest.mark.slow
@pytest.mark.parametrize("size", [1, 2, 3])
@pytest.mark.parametrize("name", HIGH)
def test_high_ranks(name, size):
    algebra, random = kostant.algebra(name), Random(name)
    weights = base_point(algebra, size, random, 3)
    if (name, size) == ("D6", 3):  # these weights lie on so many walls
        with pytest.raises(TooLargeError, match="too many to pick out"):
            len(make(algebra, weights).inequalities)
        weights = [[2] * 6] * 3
        assert make(algebra, weights)(*weights) == count(algebra, weights) > 0
    else:
        assert_holds(algebra, weights, random, 1)


def cone_of(f):
    ppl = pytest.importorskip("ppl")
    cone = ppl.C_Polyhedron(len(f.inequalities[0].coefficients), "universe")
    for row, _ in f.inequalities:
        cone.add_constraint(ppl.Linear_Expression(row, 0) >= 0)
    return cone


@pytest.mark.parametrize("name", LOW)
@settings(max_examples=25)
@given(size=st.integers(1, 3), top=st.sampled_from([1, 2, 5, 30]), seed=st.integers(0, 999))
def test_no_row_is_redundant_and_every_face_is_right(name, size, top, seed):
    algebra, random = kostant.algebra(name), Random(seed)
    f = make(algebra, base_point(algebra, size, random, top))
    cone = cone_of(f)
    facets = {tuple(map(int, x.coefficients())) for x in cone.minimized_constraints()}
    assert sorted(h for h in facets if any(h)) == sorted(row for row, _ in f.inequalities)
    rays = [[*map(int, g.coefficients())] for g in cone.minimized_generators() if g.is_ray()]
    for number in (1, 1, 1, 2, 2, 3, 5, 8) if rays else ():
        point = [sum(column) for column in zip(*random.choices(rays, k=number))]
        assert f.contains(*split(algebra, point)) == allows(f, point)
        for t in (1, 2, 3, 4) if allows(f, point) else ():
            at = split(algebra, [t * x for x in point])
            assert f(*at) == count(algebra, at)


@pytest.mark.parametrize("name", ["A3", "B2", "C3", "D4"])
def test_the_cell_of_the_arrangement_is_a_smaller_region(name, monkeypatch):
    algebra, random = kostant.algebra(name), Random(name)
    for top in (1, 2, 3, 40):
        weights = base_point(algebra, 3, random, top)
        large = make(algebra, weights)
        with monkeypatch.context() as patch:
            patch.setattr(selection, "_LISTED_ORDER", 0)
            assert_holds(algebra, weights, random, 3)
            small = make(algebra, weights)
        assert cone_of(large).contains(cone_of(small))


def test_facets_when_the_tableau_outgrows_int64():
    ppl = pytest.importorskip("ppl")
    rows = np.random.default_rng(1).integers(-60, 60, (40, 7))
    rows[:, 0] = 61
    rows = cones.distinct(rows)
    rows = cones.distinct(np.vstack([rows, rows[:-1] + rows[1:]]))
    cone = ppl.C_Polyhedron(7, "universe")
    for row in rows.tolist():
        cone.add_constraint(ppl.Linear_Expression(row, 0) >= 0)
    expected = sorted([*map(int, x.coefficients())] for x in cone.minimized_constraints())
    assert sorted(rows[cones.facets(rows, [10**30] + [0] * 6)].tolist()) == expected


@pytest.mark.parametrize("name", ["A1", "A3", "B3", "C3", "D4"])
@pytest.mark.parametrize("top", [3, 10**6, 10**40])
def test_calls_modulo_primes_and_with_huge_labels(name, top, monkeypatch):
    algebra, random = kostant.algebra(name), Random(top)
    monkeypatch.setattr(evaluation, "_FEW_MONOMIALS", 0)
    monkeypatch.setattr(evaluation, "_TERM_SECONDS", 0.1)
    calls = []
    modular = terms.modular_value
    monkeypatch.setattr(terms, "modular_value", lambda *x: calls.append(x) or modular(*x))
    for size in (1, 2, 3):
        weights = [[4 * x for x in weight] for weight in base_point(algebra, size, random, top)]
        calls.clear()
        assert make(algebra, weights)(*weights) == count(algebra, weights)
        assert calls or not count(algebra, weights)


@pytest.mark.parametrize("name", ["A1", "A2", "A4", "B3", "C3", "D4"])
@pytest.mark.parametrize("top", [5, 10**30])
def test_the_walk_on_arrays_finds_the_same_leaves(name, top):
    algebra, random = kostant.algebra(name), Random(name)
    for size in (2, 3):
        weights = base_point(algebra, size, random, top)
        while not count(algebra, weights):
            weights = base_point(algebra, size, random, top)
        question = best_form(count_of(name, weights))
        vectors = summands(question)
        expected = [
            (model, sign, [*map(sum, zip(*map(follow, paths, vectors)))])
            for sign, model, paths in leaves(question)
        ]
        found = [
            (model, sign, cones.exact_product(matrix, flat(vectors)).tolist())
            for model, signs, matrices in terms.of_walk(question)
            for sign, matrix in zip(signs, matrices)
        ]
        assert sorted(found) == sorted(expected)


def from_json(record, point):
    total = 0
    for piece in record["pieces"]:
        exponent = dot(map(Fraction, piece["sign"]), point)
        assert exponent.denominator == 1
        values = (Fraction(c) * prod(map(pow, point, powers)) for powers, c in piece["monomials"])
        total += (-1) ** (exponent.numerator % 2) * sum(values)
    return total


@pytest.mark.parametrize("basis", ["dynkin", "canonical", "root"])
@pytest.mark.parametrize(
    ("name", "size"),
    [(name, size) for name in LOW for size in (1, 2, 3)] + [("D4", 1), ("C4", 1), ("A4", 2)],
)
def test_expansions_equal_calls_in_every_basis(name, size, basis):
    algebra, random = kostant.algebra(name), Random(name + basis)

    def converted(weights):
        shift = Fraction(random.randint(0, 9), 2) * (name[0] == "A" and basis == "canonical")
        return [[x + shift for x in algebra.convert(w, "dynkin", basis)] for w in weights]

    while not count(algebra, weights := base_point(algebra, size, random, 30)):
        pass
    f = make(algebra, converted(weights), basis)
    record, symbols = json.loads(f.export("json")), flat(f.symbols)
    small = sum(len(piece["monomials"]) for piece in record["pieces"]) < 300
    expression = f.as_expr() if small else None
    assert record["symbols"] == [[*map(str, weight)] for weight in f.symbols]
    nearby = (
        split(algebra, [20 * x + random.randint(-2, 2) for x in flat(weights)]) for _ in range(200)
    )
    chosen = [at for at in nearby if f.contains(*converted(at)) and count(algebra, at)]
    for labels in [weights, *chosen[: 6 if small else 2]]:
        at, value = converted(labels), count(algebra, labels)
        assert f(*at) == from_json(record, flat(at)) == value
        assert all(dot(row["coefficients"], flat(at)) >= 0 for row in record["inequalities"])
        if small:
            assert expression.subs(zip(symbols, map(sympy.Rational, flat(at)))) == value


def test_the_papers_a3_example_is_right_at_its_base_point():
    lam, mu = [3, 2, 1, -6], [2, 2, -2, -2]
    f, t = A3.multiplicity_formula(lam, mu, basis="canonical"), sympy.Symbol("t")
    along = f.as_expr().subs({x: t * k for x, k in zip(flat(f.symbols), lam + mu)})
    assert f(lam, mu) == 4
    assert sympy.expand(along - (t + 1) * (t + 2) * (t + 3) / 6) == 0


def test_the_papers_b3_formula_in_nine_variables():
    f, q = B3.tensor_formula(*PAPER), B3.stretched_tensor_coefficient(*PAPER)
    expression = f.as_expr()
    for t in (1, 2):
        values = {x: sympy.Integer(t * k) for x, k in zip(flat(f.symbols), flat(PAPER))}
        assert expression.xreplace(values) == q(t)
    assert compile(f.export("sage"), "formula.sage", "exec")  # no sum is too long for the parser
    assert f._repr_latex_() is None


@pytest.mark.parametrize("basis", ["dynkin", "canonical", "root"])
def test_exports_read_back(basis):
    weights = [B2.convert(w, "dynkin", basis) for w in ([5, 4], [1, 2], [4, 4])]
    f = B2.tensor_formula(*weights, basis=basis)
    declaration, body, region, _ = f.export("sage").splitlines()
    assert declaration == 'x1, x2, y1, y2, z1, z2 = var("x1 x2 y1 y2 z1 z2")'
    conditional = parse_mathematica(f.export("mathematica"))
    forms = str(f).splitlines()[0], body.removeprefix("formula = "), conditional.args[0]
    assert all(sympy.expand(sympy.sympify(form) - f.as_expr()) == 0 for form in forms)
    rows = {dot(row, flat(f.symbols)) for row, _ in f.inequalities}
    inequalities = [x for x in conditional.args[1].args if not isinstance(x, sympy.Eq)]
    for conditions in (sympy.sympify(region.removeprefix("region = ")), inequalities):
        assert {x.gts - x.lts for x in conditions} == rows
    assert f.export("latex") in f._repr_latex_()


def test_outside_the_support_the_region_is_open_towards_it():
    f = A2.multiplicity_formula([1, 1], [3, 0])
    assert (f.as_expr(), f([1, 1], [3, 0]), f([0, 0], [3, 0])) == (0, 0, 0)
    assert not f.contains([1, 1], [1, 1])
    assert sum(strict for _, strict in f.inequalities) == 1
    # A count of 0 is not enough: this one is 1 at twice the weights.
    assert B2.tensor_formula([1, 0], [1, 0], [1, 0])([2, 0], [2, 0], [2, 0]) == 1


def test_a_formula_too_large_to_expand_still_evaluates():
    b4, weights = kostant.algebra("B4"), ([3, 1, 4, 2], [2, 7, 1, 2], [5, 2, 3, 2])
    f = b4.tensor_formula(*weights)
    with pytest.raises(TooLargeError, match="2,704,156 monomials"):
        f.as_expr()
    assert "2,704,156 monomials" in str(f) and " >= " in str(f)
    assert repr(f) == "<Formula for the tensor coefficient of B4 in the dynkin basis>"
    assert "_terms" not in vars(f)
    assert f(*weights) == pickle.loads(pickle.dumps(f))(*weights) == count(b4, weights) > 0


def test_bad_input():
    f = A2.multiplicity_formula([5, 3], [1, 2])
    assert f([5, 3], [1, 1]) == 0  # off the root lattice
    assert not f.contains([-1, 3], [1, 2])
    with pytest.raises(ValueError, match="outside this formula's region"):
        f([1, 1], [9, 9])
    with pytest.raises(ValueError, match="not dominant"):
        f([-1, 3], [1, 2])
    with pytest.raises(ValueError, match="mu has 3 coordinates"):
        f.contains([5, 3], [1, 2, 0])
    with pytest.raises(TypeError, match=r"\(lam, mu\)"):
        f([5, 3])
    with pytest.raises(ModuleError, match="B9 has no generated module"):
        kostant.algebra("B9").partition_formula([1] * 9)
