"""Chambers, nested sets and their pictures."""

import json
import pickle
from itertools import combinations, product
from random import Random

import numpy as np
import pytest
import sympy

import kostant
from kostant import A2, A3, B2, B3
from kostant._lie.linear import dot
from kostant._pictures.fans import draw_chambers

from ..support import HIGH, UP_TO_RANK_4
from ..textbook import textbook

CHAMBERS = {"A1": 1, "A2": 2, "B2": 3, "C2": 3, "A3": 7, "D3": 7, "B3": 23, "C3": 23}
CHAMBERS |= {"A4": 48, "D4": 133, "B4": 695, "C4": 695, "A5": 820}
NESTED_SETS = {"A1": 1, "A2": 2, "B2": 3, "A3": 6, "C3": 15, "A4": 24, "D4": 45, "B4": 105}


def slow_if(names, slow):
    return [pytest.param(x, marks=[pytest.mark.slow] if x in slow else []) for x in names]


@pytest.mark.parametrize("name", slow_if(CHAMBERS, ["B4", "C4", "A5"]))
def test_each_formula_is_right_on_its_closed_chamber(name):
    algebra = kostant.algebra(name)
    counts = textbook(name).partitions({4: 5, 5: 4}.get(algebra.rank, 9))
    points, chambers, covered = np.array([*counts]), algebra.chambers(), set()
    assert len(set(chambers)) == CHAMBERS[name]
    for chamber in chambers:
        inside = (points @ np.array(chamber.inequalities).T >= 0).all(axis=1)
        for a in map(tuple, points[inside].tolist()):
            assert chamber.formula(a) == counts[a]
            covered.add(a)
        for a in (*chamber.rays, [*map(sum, zip(*chamber.rays))]):
            assert chamber.formula(a) == algebra.partition(a, method="classical")
    assert covered == {*counts}


@pytest.mark.parametrize("name", ["A2", "B2", "C2", "A3", "B3", "C3"])
def test_expanded_formulas_against_brute_force(name):
    counts = textbook(name).partitions(9)
    for chamber in kostant.algebra(name).chambers():
        f = chamber.formula
        expression = f.as_expr()
        points = [a for a in counts if f.contains(a)]
        for a in Random(0).sample(points, 3):
            assert expression.xreplace(dict(zip(f.symbols[0], map(sympy.S, a)))) == counts[a]


@pytest.mark.parametrize("name", slow_if(CHAMBERS, ["C4", "A5"]))
def test_the_chamber_of_a_point_is_the_listed_one(name):
    algebra = kostant.algebra(name)
    for listed in algebra.chambers()[:: 1 + CHAMBERS[name] // 140]:
        found = algebra.chamber([*map(sum, zip(*listed.rays))])
        assert (found, found.inequalities, found.rays) == (listed, listed.inequalities, listed.rays)


@pytest.mark.parametrize("name", slow_if(UP_TO_RANK_4 + HIGH, ["A7", "C5", "D6"]))
def test_a_chamber_at_every_rank_and_on_walls(name):
    algebra, random = kostant.algebra(name), Random(name)
    rank, rho = algebra.rank, algebra._system.two_rho
    for top in (0, 1, 3, 9):
        a = [random.randint(0, top) for _ in range(rank)]
        chamber = algebra.chamber(a)
        assert all((dot(h, a), dot(h, rho)) >= (0, 0) for h in chamber.inequalities)
        values = np.array(chamber.inequalities) @ np.array(chamber.rays).T
        assert values.min() >= 0
        for vectors, table in ((chamber.rays, values), (chamber.inequalities, values.T)):
            ranks = {np.linalg.matrix_rank(np.array(vectors) * (x == 0)[:, None]) for x in table}
            assert ranks == {rank - 1}
        for at in (a, chamber.rays[0], chamber.rays[-1]):
            assert chamber.formula(at) == algebra.partition(at)


@pytest.mark.parametrize("name", NESTED_SETS)
def test_nested_sets(name):
    algebra = kostant.algebra(name)
    found = algebra.nested_sets()
    assert len(set(found)) == NESTED_SETS[name]
    for nested in found:
        assert {*nested.flats[0]} == {*textbook(name).root_coordinates}
        assert nested.rays == tuple(max(flat, key=sum) for flat in nested.flats)
        assert np.linalg.matrix_rank(nested.rays) == algebra.rank
        for large, small in combinations(map(set, nested.flats), 2):
            assert small < large or not small & large


def test_a_chambers_nested_sets_are_those_that_hold_it():
    for chamber in B3.chambers():
        centre = np.sum(chamber.rays, axis=0)
        cones = ((x, np.linalg.solve(np.array(x.rays).T, centre)) for x in B3.nested_sets())
        assert chamber.nested_sets == tuple(x for x, weights in cones if weights.min() > 1e-9)


@pytest.mark.parametrize(("algebra", "basis"), [*product([A3, B3], ["dynkin", "canonical"])])
def test_other_bases(algebra, basis):
    for chamber, in_roots in zip(algebra.chambers(basis=basis), algebra.chambers()):
        for ray, root_ray in zip(chamber.rays, in_roots.rays, strict=True):
            a = algebra.convert(root_ray, "root", basis)
            assert np.linalg.matrix_rank([ray, a]) == 1 and dot(ray, a) > 0
            assert min(dot(h, a) for h in chamber.inequalities) == 0
            assert chamber.formula(a) == algebra.partition(root_ray)
        for nested, other in zip(chamber.nested_sets, in_roots.nested_sets, strict=True):
            assert {algebra.convert(x, basis, "root") for x in nested.rays} == {*other.rays}


def test_text_json_and_pickles():
    chamber = B2.chamber([3, 1])
    assert str(chamber).splitlines() == [
        "inequalities: a1 >= a2, a2 >= 0",
        "rays: (1, 0), (1, 1)",
        "nested sets, by their highest roots:",
        "  (1, 2), (1, 0)",
        "formula: 1/4*a2**2 + a2 + 7/8 + 1/8*(-1)**a2",
    ]
    record = json.loads(chamber.export("json"))
    assert (record["inequalities"], record["rays"]) == ([[1, -1], [0, 1]], [[1, 0], [1, 1]])
    assert record["formula"] == json.loads(chamber.formula.export("json"))
    assert r"\frac{1}{8} (-1)^{a_{2}}" in chamber._repr_latex_()
    assert str(pickle.loads(pickle.dumps(chamber))) == str(chamber)


@pytest.mark.slow
def test_a_chamber_whose_formula_is_too_large_to_expand():
    chamber = kostant.algebra("A7").chamber([3, 5, 6, 7, 6, 4, 2])
    record = json.loads(chamber.export("json"))
    assert record["formula"] is None and record["rays"]
    assert "1,184,040 monomials" in record["reason"] and record["reason"] in str(chamber)


@pytest.mark.slow
def test_nested_sets_need_no_module():
    assert len(set(kostant.B6.nested_sets())) == 11 * 9 * 7 * 5 * 3


@pytest.mark.parametrize("name", ["A9", "B8", "B50", "D100"])
def test_too_many_nested_sets_are_refused_without_advice(name):
    with pytest.raises(kostant.TooLargeError, match=f"{name} has about .* nested sets") as error:
        kostant.algebra(name).nested_sets()
    assert "generate" not in str(error.value)


@pytest.mark.parametrize(
    ("name", "commands"),
    [
        *((name, ["chamber(a)"]) for name in ("A6", "B5", "C5", "D6")),
        ("C6", ["chamber(a)", "kostant-generate C6"]),
        *((name, []) for name in ("B7", "B50")),
    ],
)
def test_too_many_chambers_get_only_advice_that_works(name, commands):
    with pytest.raises(ValueError, match="too many chambers") as error:
        kostant.algebra(name).chambers()
    assert str(error.value).split("`")[1::2] == commands


def test_errors_name_the_cause():
    with pytest.raises(ValueError, match="simple root 2 is negative"):
        A2.chamber([3, -1])
    with pytest.raises(ValueError, match=r"`chamber\(a\)`.*`kostant-generate D5 --chambers`"):
        kostant.algebra("D5").chambers()
    with pytest.raises(ValueError, match="basis must be"):
        A2.chambers(basis="weights")


@pytest.mark.parametrize("name", ["A2", "B2", "C2", "A3", "B3", "C3", "D3"])
def test_pictures_number_each_chamber_and_name_each_root(name, tmp_path):
    matplotlib = pytest.importorskip("matplotlib")
    system = kostant.algebra(name)._system
    with matplotlib.rc_context({"svg.fonttype": "path"}):
        draw_chambers(system, tmp_path / "chambers.svg")
    text = (tmp_path / "chambers.svg").read_text()
    assert all(f"<!-- {k + 1} -->" in text for k in range(CHAMBERS[name]))
    assert text.count("<!-- $") == system.positive_count


def test_pictures_that_cannot_be_drawn(tmp_path):
    with pytest.raises(ValueError, match="rank 2 and 3"):
        draw_chambers(kostant.algebra("A4")._system, tmp_path / "a4.png")
    pytest.importorskip("matplotlib")
    with pytest.raises(ValueError, match=r"must end in.*\.png"):
        draw_chambers(A2._system, tmp_path / "a2.doc")
    assert not [*tmp_path.iterdir()]
