"""Kronecker and plethysm coefficients, against symfn, and each route against the others."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.utilities.iterables import ordered_partitions

import kostant
from kostant import TooLargeError, kronecker, kronecker_product, plethysm, plethysm_coefficient
from kostant._planning.options import DEFAULTS
from kostant._planning.planner import follow
from kostant._representations import kronecker as kronecker_routes
from kostant._representations import schur_plethysm

from .general_cases import check, for_each_case
from .support import interpreted

symfn = pytest.importorskip("symfn")


def partitions(boxes, rows=99):
    return [tuple(x[::-1]) for x in ordered_partitions(boxes) if len(x) <= rows]


def shapes(count, most, rows=99):
    return st.integers(0, most).flatmap(
        lambda n: st.tuples(*[st.sampled_from(partitions(n, rows))] * count)
    )


def times(t, shape):
    return [t * x for x in shape]


@for_each_case("kronecker", "plethysm_coefficient")
def test_reference_values(case):
    check(case)


@given(shapes(2, 16))
def test_characters(pair):
    assert kostant.symmetric_character(pair[0], pair[1][::-1]) == symfn.character_value(*pair)


@pytest.mark.parametrize("way", [nullcontext, interpreted])
@settings(max_examples=50)
@given(shapes(4, 10))
def test_kronecker_products_and_coefficients(way, drawn):
    lam, mu, nu, last = drawn
    first, second = (
        dict(symfn.internal_product([(x, 1)], [(y, 1)])) for x, y in ((lam, mu), (nu, last))
    )
    with way():
        assert [*kronecker_product(lam, mu).items()] == sorted(first.items(), reverse=True)
        assert kronecker(lam, mu, nu) == first.get(nu, 0)
        assert kronecker(*drawn) == sum(n * second.get(x, 0) for x, n in first.items())


def test_kronecker_coefficients_of_more_than_a_word():
    staircase = [8, 7, 6, 5, 4, 3, 2, 1]
    assert kronecker(*[staircase] * 3) == symfn.kronecker_coefficient(*[staircase] * 3) > 2**32
    square = kronecker_product([6, 5, 4, 3, 2, 1], [6, 5, 4, 3, 2, 1])
    cube = kronecker(*[[6, 5, 4, 3, 2, 1]] * 4)
    assert cube == sum(n * n for n in square.values())
    assert kronecker(*[[3, 1]] * 60) == (3**60 + 6 + 3 + 6) // 24  # by the character table


@pytest.mark.parametrize(
    "rows", [(2, 2, 2), (4, 2, 2), (3, 3, 2), (6, 3, 2), (3, 3, 3), (2, 2, 2, 2)]
)
def test_the_routes_to_a_kronecker_coefficient_agree(rows, monkeypatch):
    monkeypatch.setattr(kronecker_routes, "_QUICK_SECONDS", 0)
    chance, found = Random(str(rows)), set()
    while len(found) < 2:
        drawn = [
            chance.choice([x for x in partitions(24, n) if len(x) == n and x[0] < 16]) for n in rows
        ]
        routes = [x for x in kronecker_routes.plan(drawn) if x.best_seconds < 3]
        [value] = {follow([route], DEFAULTS) for route in routes}
        found.add(value)
        assert routes[1:]


@settings(max_examples=25)
@given(
    shapes(3, 6, 2)
    | st.just(((2, 1, 1), (2, 2), (2, 1, 1)))
    | st.just(((1, 1, 1, 1), (2, 2), (2, 2)))
)
def test_stretched_kronecker_coefficients(drawn):
    q = kostant.stretched_kronecker(*drawn)
    for t in 1, 2, 3, 4:
        assert q(t) == symfn.kronecker_coefficient(*(times(t, x) for x in drawn))
    assert q(10**9 + 1) == kronecker(*(times(10**9 + 1, x) for x in drawn))


def test_tall_shapes_are_transposed_and_an_executor_helps():
    lam, mu, nu = [700, 300], [600, 400], [500, 300, 200]
    value = kronecker(lam, mu, nu)
    assert kronecker([2] * 300 + [1] * 400, [2] * 400 + [1] * 200, nu) == value > 0
    with ThreadPoolExecutor(2) as pool:
        assert kronecker(lam, mu, nu, executor=pool) == value
    assert kronecker(lam, mu, [5]) == 0 and kronecker_product(lam, [5]) == {}


@settings(max_examples=60)
@given(shapes(1, 4), shapes(1, 4), st.integers(0, 4), st.randoms(use_true_random=False))
def test_plethysms(outer, inner, rows, chance):
    (outer,), (inner,) = outer, inner
    expected = dict(symfn.plethysm([(outer, 1)], [(inner, 1)]))
    assert [*plethysm(outer, inner).items()] == sorted(expected.items(), reverse=True)
    assert plethysm(outer, inner, rows) == {x: n for x, n in expected.items() if len(x) <= rows}
    every = partitions(sum(outer) * sum(inner))
    for lam in chance.choice(every), chance.choice([*expected] or every):
        assert plethysm_coefficient(outer, inner, lam) == expected.get(lam, 0)


@pytest.mark.parametrize(
    ("outer", "inner"),
    [((3,), (5,)), ((2, 2), (4,)), ((2, 1), (3, 1)), ((5, 1), (2,)), ((1, 1), (3, 2, 1))],
)
def test_the_routes_to_a_plethysm_coefficient_agree(outer, inner, monkeypatch):
    monkeypatch.setattr(schur_plethysm, "_QUICK_SECONDS", 0)
    expected, used = dict(symfn.plethysm([(outer, 1)], [(inner, 1)])), set()
    for lam in Random(0).sample([x for x in expected if len(x) < 4 or len(inner) > 2], 3):
        for route in (x for x in schur_plethysm.plan(outer, inner, lam) if x.best_seconds < 3):
            assert follow([route], DEFAULTS) == expected[lam], route.name
            used.add(route.name)
    assert len(used) > 2


@pytest.mark.parametrize(
    ("outer", "inner", "lam", "stretch"),
    [
        ([3], [3], [5, 3, 1], "inner"),
        ([2, 1], [2], [3, 2, 1], "inner"),
        ([1, 1], [2, 1], [3, 2, 1], "inner"),
        ([4], [2], [4, 2, 2], "inner"),
        ([1], [3], [2, 1], "inner"),
        ([2], [3], [3, 3], "outer"),
        ([1], [3], [1, 1, 1], "outer"),
        ([2, 1], [2], [3, 2, 1], "outer"),
    ],
)
def test_stretched_plethysm_coefficients(outer, inner, lam, stretch):
    q = kostant.stretched_plethysm_coefficient(outer, inner, lam, stretch)
    for t in 1, 2, 3, 4, 6, 1001:
        pair = (times(t, outer), inner) if stretch == "outer" else (outer, times(t, inner))
        assert q(t) == plethysm_coefficient(*pair, times(t, lam))
        if t < 4:
            assert q(t) == dict(symfn.plethysm(*([(x, 1)] for x in pair))).get(
                tuple(times(t, lam)), 0
            )


def test_a_refusal_says_what_would_do():
    with pytest.raises(TooLargeError, match=r"boxes would do.*3 rows"):
        kronecker(*[[900, 800, 700, 600, 500]] * 3)
    with pytest.raises(TooLargeError, match="boxes in all would do"):
        plethysm_coefficient([30, 20], [20, 10], [*range(195, 100, -10)])
    with pytest.raises(ValueError, match="4 boxes, and the cycle type permutes 3"):
        kostant.symmetric_character([3, 1], [2, 1])
    with pytest.raises(ValueError, match="'inner' or 'outer'"):
        kostant.stretched_plethysm_coefficient([1], [1], [1], "both")
