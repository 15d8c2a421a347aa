"""The public root data, and the three bases of the exceptional algebras."""

from fractions import Fraction
from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kostant
from kostant import E6, E7, E8, G2

from ..textbook import textbook

EXCEPTIONAL = ["G2", "F4", "E6", "E7", "E8"]
NAMES = ["A1", "A4", "B3", "C4", "D4", "D5", *EXCEPTIONAL]


@pytest.mark.parametrize("name", NAMES)
def test_roots_are_those_of_the_plates(name):
    algebra, book = kostant.algebra(name), textbook(name)
    assert algebra.cartan_matrix == tuple(map(book.labels, book.simple))
    doubled = [tuple(2 * x for x in root) for root in algebra.positive_roots(basis="canonical")]
    assert sorted(doubled) == sorted(book.roots)
    assert doubled[: algebra.rank] == book.simple
    assert sorted(algebra.positive_roots()) == sorted(book.root_coordinates)
    assert algebra.positive_roots(basis="dynkin") == tuple(map(book.labels, doubled))


@given(st.sampled_from(NAMES), st.data())
def test_an_orbit_is_the_closure_under_reflections(name, data):
    algebra = kostant.algebra(name)
    mu = [0] * algebra.rank
    for _ in range(1 if algebra.rank > 5 else 3):
        mu[
            data.draw(st.sampled_from([0, -1]) if algebra.rank > 6 else st.integers(0, len(mu) - 1))
        ] -= 1
    closure = {tuple(mu)}
    for weight in (queue := [*closure]):
        for label, root in zip(weight, algebra.cartan_matrix):
            if (image := tuple(x - label * y for x, y in zip(weight, root))) not in closure:
                closure.add(image)
                queue.append(image)
    found = [*algebra.orbit(mu)]
    assert sorted(found) == sorted(closure)
    assert [x for x in closure if min(x) >= 0] == [found[0]] == [algebra.dominant(mu)]
    assert tuple(-x for x in algebra.dual(found[0])) in closure


def test_an_orbit_is_lazy_and_its_errors_are_not():
    assert len({*islice(E8.orbit([1] * 8), 1000)}) == 1000
    assert sum(1 for _ in kostant.A100.orbit([0, 1] + [0] * 98)) == 101 * 50
    with pytest.raises(ValueError, match="has 7 coordinates"):
        E8.orbit([1] * 7)
    with pytest.raises(ValueError, match="not dominant"):
        E6.dual([-1, 0, 0, 0, 0, 0])


@given(st.sampled_from(EXCEPTIONAL), st.data())
def test_bases_go_there_and_back(name, data):
    algebra = kostant.algebra(name)
    labels = data.draw(st.tuples(*[st.integers(-9, 9)] * algebra.rank))
    for basis in ("canonical", "root"):
        weight = algebra.convert(labels, "dynkin", basis)
        assert algebra.convert(weight, basis, "dynkin") == labels
        assert algebra.convert([weight], basis, "dynkin").tolist() == [[*labels]]
    doubled = [2 * x for x in algebra.convert(labels, "dynkin", "canonical")]
    assert textbook(name).labels(doubled) == labels


def test_canonical_coordinates_that_are_no_weight():
    third = Fraction(2, 3)
    assert E6.dimension([0, 0, 0, 0, 0, -third, -third, third], basis="canonical") == 27
    assert G2.dimension(np.array([[0, -1, 1], [-1, -1, 2]]), basis="canonical").tolist() == [7, 14]
    for algebra, weight, message in (
        (G2, [1, 0, 2], r"x1 \+ x2 \+ x3 = 0"),
        (G2, [0, 0, 1], "must be integers"),
        (E6, [0, 0, 0, 0, 0, 0, 0, 2], "x6 = x7 = -x8"),
        (E7, [0, 0, 0, 0, 0, 0, 1, 1], "x7 = -x8"),
        (E8, [0, 0, 0, 0, 0, 0, 0, 1], "must be integers"),
        (E6, [1, 0, 0, 0, 0, 0], "has 8 in the canonical basis"),
    ):
        for value in (weight, np.array([weight])):
            with pytest.raises(ValueError, match=message):
                algebra.dimension(value, basis="canonical")


@pytest.mark.parametrize(
    ("name", "message"), [("E5", "another name for D5"), ("E9", "finite type"), ("F3", "F4")]
)
def test_names_beside_the_exceptional_ones(name, message):
    with pytest.raises(ValueError, match=message):
        kostant.algebra(name)
    assert kostant.algebra("e_6") is kostant.algebra("E", 6) is kostant.algebra("E₆") is E6
