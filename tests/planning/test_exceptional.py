"""The exceptional algebras through the public calls, and the choice between their methods."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import product
from math import prod
from operator import mul

import numpy as np
import pytest

import kostant
from kostant import E6, E7, E8, F4, G2, TooLargeError
from kostant._planning import count_routes

from ..support import ROOT
from ..textbook import textbook

CASES = [*map(json.loads, (ROOT / "tests/cases/exceptional.jsonl").read_text().splitlines())]


def of_kind(*ops):
    return [pytest.param(x, id=f"{x['algebra']}-{x['op']}") for x in CASES if x["op"] in ops]


@pytest.mark.parametrize("case", of_kind("dimension", "decompose"))
def test_published_dimensions_and_products(case):
    found = getattr(kostant.algebra(case["algebra"]), case["op"])(*case["args"])
    if "summands" in case:
        assert found == {tuple(weight): int(count) for weight, count in case["summands"]}
    elif "distinct" in case:
        assert len(found) == case["distinct"]
    else:
        assert found == int(case["value"])


def test_both_methods_give_the_whole_of_a_g2_character_and_product():
    book, grid = textbook("G2"), np.stack(np.meshgrid(range(-3, 22), range(-2, 14)), axis=-1)
    character, summands = book.character((5, 4)), book.decomposition((4, 3), (2, 3))
    for method in ("chambers", "classical", "auto"):
        found = G2.multiplicity([5, 4], grid, method=method)
        assert found.tolist() == [[character.get(tuple(x), 0) for x in row] for row in grid]
        found = G2.tensor_coefficient([4, 3], [2, 3], abs(grid), method=method)
        assert found.tolist() == [[summands[tuple(x)] for x in row] for row in abs(grid)]


@pytest.mark.parametrize(
    ("algebra", "lam"), [(F4, [1, 0, 2, 1]), (E6, [1, 1, 0, 0, 0, 1])], ids=str
)
def test_the_methods_agree_on_walls(algebra, lam):
    for mu, count in algebra.dominant_character(lam).items():
        assert algebra.multiplicity(lam, mu, method="chambers") == count


@pytest.mark.parametrize("algebra", [F4, pytest.param(E6, marks=pytest.mark.slow)], ids=str)
def test_the_methods_agree_on_a_product(algebra):
    lam, last = [1, 0, 1] + [0] * (algebra.rank - 3), [0] * (algebra.rank - 1) + [1]
    for nu, count in algebra.decompose(lam, last).items():
        assert algebra.tensor_coefficient(lam, last, nu, method="chambers") == count


@pytest.mark.parametrize(
    ("name", "levi", "nodes"),
    [
        ("E8", "E6", [0, 1, 2, 3, 4, 5]),
        ("E8", "D5", [5, 4, 3, 2, 1]),
        ("E7", "A5", [0, 2, 3, 4, 5]),
        ("F4", "C3", [3, 2, 1]),
        ("F4", "B3", [0, 1, 2]),
    ],
)
def test_a_shallow_weight_with_huge_labels_is_a_question_in_a_levi_factor(
    name, levi, nodes, monkeypatch
):
    whole, part = kostant.algebra(name), kostant.algebra(levi)
    lam = [900 + 37 * i for i in range(whole.rank)]
    depth = [0] * whole.rank
    for k, node in enumerate(nodes):
        depth[node] = 1000 + 31 * k
    mu = [x - y for x, y in zip(lam, whole.convert(depth, "root", "dynkin"))]
    expected = part.multiplicity(*([w[i] for i in nodes] for w in (lam, mu)), method="chambers")
    monkeypatch.setattr(count_routes, "solve", None)  # any classical count would fail
    assert whole.multiplicity(lam, mu) == expected > 10**6


@pytest.mark.parametrize("algebra", [E7, E8], ids=str)
@pytest.mark.parametrize("label", [30, 5000, 10**30])
def test_large_weights_with_no_module_are_refused(algebra, label):
    big, zero = [label] * algebra.rank, [0] * algebra.rank
    for call, weights in (
        (algebra.partition, [algebra.convert(big, "dynkin", "root")]),
        (algebra.multiplicity, [big, zero]),
        (algebra.tensor_coefficient, [big, big, big]),
        (algebra.stretched_multiplicity, [big, zero]),
        (algebra.dominant_character, [big]),
        (algebra.decompose, [big, big]),
    ):
        with pytest.raises(TooLargeError, match=algebra.name) as error:
            call(*weights)
        counts = call in (algebra.partition, algebra.multiplicity, algebra.tensor_coefficient)
        if counts or algebra is E8:
            assert ("`kostant-generate E7`" in str(error.value)) == (algebra is E7)
    with pytest.raises(kostant.ModuleError, match="has no generated module"):
        algebra.multiplicity_formula(big, zero)


def test_workers_and_labels_past_the_modules_bound():
    row = [[40, 31, 27, 18], [22, 35, 19, 41], [30, 28, 33, 25]]
    with ThreadPoolExecutor(2) as executor:
        assert F4.tensor_coefficient(*row, executor=executor) == F4.tensor_coefficient(*row) > 0
    q, t = G2.stretched_tensor_coefficient([2, 1], [1, 2], [2, 2]), 10**20 + 7
    assert G2.tensor_coefficient([2 * t, t], [t, 2 * t], [2 * t, 2 * t]) == q(t) > t


def test_formulas_with_their_regions():
    for algebra, make, count, weights in (
        (F4, F4.partition_formula, F4.partition, [[31, 59, 83, 47]]),
        (
            F4,
            F4.multiplicity_formula,
            F4.multiplicity,
            [[919, 431, 727, 541], [211, 307, 101, 613]],
        ),
        (G2, G2.tensor_formula, G2.tensor_coefficient, [[97, 41], [73, 59], [61, 67]]),
    ):
        f = pickle.loads(pickle.dumps(make(*weights)))
        near = [[1000 * x for x in weight] for weight in weights]
        inside = 0
        for step in np.random.default_rng(algebra.rank).integers(-9, 10, (30, *np.shape(near))):
            if f.contains(*(point := (near + step).tolist())):
                assert f(*point) == count(*point)
                inside += 1
        assert inside and f(*weights) == count(*weights) > 0


def test_the_expanded_partition_function_of_f4_has_periods_3_and_4():
    f = F4.partition_formula([31, 59, 83, 47])
    record = json.loads(f.export("json"))
    assert {x["only_where"]["modulus"] for x in record["pieces"] if "only_where" in x} == {3, 4}
    points = [
        a
        for a in product(range(30, 34), range(57, 62), range(81, 86), range(45, 50))
        if f.contains(a)
    ][:6]
    for a in points:
        total = 0
        for piece in record["pieces"]:
            only = piece.get("only_where", {"coefficients": [], "modulus": 1, "residue": 0})
            sign, value = (
                sum(map(mul, map(int, x), a)) for x in (piece["sign"], only["coefficients"])
            )
            if value % only["modulus"] == only["residue"]:
                terms = (Fraction(c) * prod(map(pow, a, e)) for e, c in piece["monomials"])
                total += (-1) ** (sign % 2) * sum(terms)
        assert total == F4.partition(a, method="classical")
    assert len(points) > 2
