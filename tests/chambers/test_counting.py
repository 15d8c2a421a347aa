"""The chamber method against brute force, textbook formulas and the reference cases."""

import random
from itertools import product

import numpy as np
import pytest

import kostant
from kostant._chambers.models import exact_share
from kostant._chambers.modules import load
from kostant._input.names import parse_name
from kostant._questions import best_form

from ..support import (
    HIGH,
    SHIPPED,
    UP_TO_RANK_4,
    answer,
    count_of,
    counting_cases,
    share,
)
from ..textbook import textbook

CASES = counting_cases()


@pytest.mark.parametrize("name", SHIPPED)
def test_partition_on_a_box_with_walls_and_negative_points(name):
    algebra = kostant.algebra(name)
    side = {1: 30, 2: 30, 3: 14, 4: 8, 5: 5, 6: 4, 7: 3}[algebra.rank]
    counts = textbook(name).partitions(side)
    points = list(product(range(-2 if algebra.rank < 5 else -1, side), repeat=algebra.rank))
    values = algebra.partition(points, method="chambers")
    assert values.tolist() == [counts.get(point, 0) for point in points]


def small_weights(name, count):
    chance, rank = random.Random(name), int(name[1:])
    top = {1: 9, 2: 5, 3: 2, 4: 1}[rank]
    return [(0,) * rank] + [
        tuple(chance.randint(0, top) for _ in range(rank)) for _ in range(count)
    ]


@pytest.mark.parametrize("name", [*UP_TO_RANK_4, "G2"])
def test_multiplicities_match_freudenthal(name):
    algebra = kostant.algebra(name)
    for lam in small_weights(name, 3):
        character = textbook(name).character(lam)
        weights = [*character, *product(range(-2, 4), repeat=algebra.rank)]
        values = algebra.multiplicity(lam, weights, method="chambers")
        assert values.tolist() == [character.get(mu, 0) for mu in weights]


@pytest.mark.parametrize("name", [*UP_TO_RANK_4, "G2"])
def test_tensor_coefficients_match_klimyk(name):
    algebra = kostant.algebra(name)
    for mu in small_weights(name, 2):
        lam = tuple(2 * x + 1 if x else 0 for x in reversed(mu))
        expected = textbook(name).decomposition(lam, mu)
        weights = [*expected, *product(range(5), repeat=algebra.rank)]
        values = algebra.tensor_coefficient(lam, mu, weights, method="chambers")
        assert values.tolist() == [expected[nu] for nu in weights]


@pytest.mark.parametrize("name", SHIPPED)
def test_reference_cases(name):
    cases = [case for case in CASES if case["algebra"] == name]
    assert cases
    for case in cases:
        for method in ("chambers", "auto"):
            value = answer(case, method=method)
            assert type(value) is int and value == int(case["value"]), case


def test_published_cases_above_the_shipped_ranks():
    cases = [case for case in CASES if case["algebra"] not in SHIPPED and "source" in case]
    assert len(cases) == 10
    assert [answer(case) for case in cases] == [int(case["value"]) for case in cases]


@pytest.mark.parametrize("name", [*UP_TO_RANK_4, "A5", "G2"])
def test_python_integers_give_the_reference_cases(name):
    system = parse_name(name)
    for case in CASES:
        if case["algebra"] == name and "source" not in case:
            question = best_form(count_of(name, case["args"]))
            shares = [exact_share(load(system).models, question, k, 3) for k in range(3)]
            assert sum(shares) == int(case["value"]), case


@pytest.mark.parametrize("digits", [13, 20, 58, 61, 1000, 1998])
def test_labels_past_the_modules_bound(digits):
    n = 10**digits + 2
    assert kostant.A2.multiplicity([n, n], [0, 0]) == n + 1
    assert kostant.A2.tensor_coefficient([n, n], [n, n], [n, n], method="chambers") == n + 1
    assert kostant.B2.partition([n, n]) == (n + 2) ** 2 // 4
    # The paper's two stretched examples, at t = n, which is even.
    lam, mu = [n * x for x in (3, 2, 1, -6)], [n * x for x in (2, 2, -2, -2)]
    assert 6 * kostant.A3.multiplicity(lam, mu, basis="canonical") == (n + 1) * (n + 2) * (n + 3)
    weights = [[n * x for x in w] for w in ([0, 15, 5], [12, 15, 3], [6, 15, 6])]
    numerators = (384, 107 * 48, 9499 * 4, 13405 * 12, 407513, 68339 * 6)
    expected = sum(c * n**k for k, c in enumerate(numerators))
    assert 384 * kostant.B3.tensor_coefficient(*weights) == expected


@pytest.mark.parametrize("name", [*HIGH, "F4"])
def test_shares_of_a_sum_add_up_however_it_is_divided(name):
    module = load(parse_name(name))
    case = [c for c in CASES if (c["algebra"], c["op"]) == (name, "tensor") and "source" not in c][
        -1
    ]
    for parts in (2, 7, 64):
        shares = [share(module, np.ravel(case["args"]).tolist(), k, parts) for k in range(parts)]
        assert sum(x for x, _ in shares) % shares[0][1] == int(case["value"])
        assert sum(x != 0 for x, _ in shares) > 1
