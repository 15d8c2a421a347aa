"""Identities of representation theory, on labels far too large for any other method."""

from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kostant
from kostant import A3, B2, C2, D3, D4

from ..support import SHIPPED, UP_TO_RANK_4
from ..textbook import textbook

LABELS = st.one_of(st.integers(0, 3), st.integers(0, 9999), st.integers(0, 10**11))


def weights(rank):
    return st.lists(LABELS, min_size=rank, max_size=rank)


@st.composite
def triples(draw, name):
    """lam, mu and a nu near the middle of their product, so that most coefficients are not 0."""
    book = textbook(name)
    lam, mu, nu = (draw(weights(book.rank)) for _ in range(3))
    nu = [max(a, b) - min(a, b, c) // 2 for a, b, c in zip(lam, mu, nu)]
    for k in [book.rank - 1] * (book.rank + 1) + [0, book.rank - 1] * 2:
        if book.coordinates([a + b - c for a, b, c in zip(lam, mu, nu)]) is None:
            nu[k] += 1
    return lam, mu, nu


def dual(name, weight):
    if name[0] == "A":
        return weight[::-1]
    return [*weight[:-2], weight[-1], weight[-2]] if name in ("D3", "D5") else weight


def both(algebra, lam, mu, nu):
    """A tensor coefficient, and a multiplicity that bounds it."""
    difference = [c - a for a, c in zip(lam, nu)]
    return (
        algebra.tensor_coefficient(lam, mu, nu, method="chambers"),
        algebra.multiplicity(mu, difference, method="chambers"),
    )


@pytest.mark.parametrize("name", [*UP_TO_RANK_4, "A5", "D5", "G2", "F4"])
@settings(max_examples=25)
@given(data=st.data())
def test_symmetries_of_the_tensor_coefficient(name, data):
    algebra = kostant.algebra(name)
    lam, mu, nu = data.draw(triples(name))
    value, bound = both(algebra, lam, mu, nu)
    assert 0 <= value <= bound
    for x, y, z in permutations([lam, mu, dual(name, nu)]):
        assert algebra.tensor_coefficient(x, y, dual(name, z), method="chambers") == value
        assert algebra.tensor_coefficient(dual(name, x), dual(name, y), z) == value


@pytest.mark.parametrize("name", SHIPPED)
@settings(max_examples=8)
@given(data=st.data())
def test_weyl_invariance(name, data):
    algebra, book = kostant.algebra(name), textbook(name)
    lam, mu, nu = data.draw(triples(name))
    weight = [c - a for a, c in zip(lam, nu)]
    value = algebra.multiplicity(mu, weight, method="chambers")
    for i in data.draw(st.lists(st.integers(0, algebra.rank - 1), min_size=1, max_size=12)):
        weight = [x - weight[i] * r for x, r in zip(weight, book.labels(book.simple[i]))]
    assert algebra.multiplicity(mu, weight, method="chambers") == value


@pytest.mark.parametrize("name", [*UP_TO_RANK_4, "A5", "A6", "C5", "G2", "F4"])
@settings(max_examples=10)
@given(data=st.data())
def test_a_deep_tensor_coefficient_is_a_multiplicity(name, data):
    lam, mu, nu = (np.array(x) % 10**9 for x in data.draw(triples(name)))
    value, bound = both(kostant.algebra(name), lam + 10**11, mu, nu + 10**11)
    assert value == bound


@given(triples("B2"))
def test_b2_is_c2(triple):
    assert both(B2, *triple) == both(C2, *(w[::-1] for w in triple))
    assert B2.partition(triple[0]) == C2.partition(triple[0][::-1])


@given(triples("A3"))
def test_a3_is_d3(triple):
    relabelled = [[b, a, c] for a, b, c in triple]
    assert both(A3, *triple) == both(D3, *relabelled)
    assert A3.partition(triple[0]) == D3.partition(relabelled[0])


@given(triples("D4"))
def test_d4_triality(triple):
    for i, j, k in permutations((0, 2, 3)):
        turned = [[w[i], w[1], w[j], w[k]] for w in triple]
        assert both(D4, *turned) == both(D4, *triple)
        assert D4.partition(turned[0]) == D4.partition(triple[0])


@pytest.mark.parametrize("name", ["A2", "B2", "C2", "A3", "B3", "C3"])
def test_dimensions_add_up(name):
    algebra = kostant.algebra(name)
    lam, mu = [3, 2, 4][: algebra.rank], [2, 5, 1][: algebra.rank]
    box = list(product(range(26), repeat=algebra.rank))
    values = algebra.tensor_coefficient(lam, mu, box, method="chambers")
    total = sum(c * algebra.dimension(nu) for c, nu in zip(values, box) if c)
    assert total == algebra.dimension(lam) * algebra.dimension(mu)
    signed = np.array(list(product(range(-22, 23), repeat=algebra.rank)))
    assert algebra.multiplicity(lam, signed, method="chambers").sum() == algebra.dimension(lam)
