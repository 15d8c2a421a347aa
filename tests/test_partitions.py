"""Kostka numbers and Littlewood-Richardson coefficients."""

from itertools import pairwise
from math import comb

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kostant
from kostant import kostka, littlewood_richardson
from kostant._planning.hooks import hooks
from kostant._recursions.young import conjugate, semistandard

PARTITIONS = st.lists(st.integers(1, 5), max_size=5).map(lambda parts: sorted(parts, reverse=True))


@given(PARTITIONS, PARTITIONS, st.randoms(use_true_random=False))
def test_partitions_against_lrcalc(lam, mu, chance):
    lrcalc = pytest.importorskip("lrcalc")
    product = lrcalc.mult(lam, mu)
    others = lrcalc.mult([1] * sum(mu), lam)
    for nu in chance.choices([*product, *others], k=4):
        assert littlewood_richardson(lam, [*mu, 0], nu) == product.get(nu, 0)
        assert littlewood_richardson(lam, mu, [*nu, 1]) == 0
    rows = {(): 1}  # the product of the complete symmetric functions of mu, by Pieri's rule
    for part in mu:
        rows, before = {}, rows
        for shape, count in before.items():
            for grown in lrcalc.mult(list(shape), [part]):
                rows[grown] = rows.get(grown, 0) + count
    shape = chance.choice(list(rows))
    assert kostka(shape, chance.sample([*mu, 0], len(mu) + 1)) == rows[shape]


def test_partitions_at_the_edges():
    assert kostka([], []) == kostka([4], [0, 4]) == littlewood_richardson([], [], []) == 1
    assert kostka([1, 1], [2]) == 0
    assert kostka([20, 20], [1] * 40) == 6564120420  # a Catalan number
    assert littlewood_richardson([1] * 200, [1] * 100, [2] * 50 + [1] * 200) == 1
    for shape, content, message in (([1, 2], [3], "increase"), ([3], [4, -1], "negative")):
        with pytest.raises(ValueError, match=message):
            kostka(shape, content)
    with pytest.raises(kostant.TooLargeError, match=r"150 letters.*steps"):
        kostka([30] * 10, [2] * 150)


def test_standard_tableaux_by_the_hook_formula():
    shape = (14, 12, 10, 9, 8, 7, 6, 5, 4, 3, 2, 2, 1, 1, 1)
    count = 161866387856671801830938160974282163319008607501789408788480000
    assert kostka(shape, [1] * 85) == count
    labels = [x - y for x, y in pairwise(shape + (0,) * 70)]
    assert kostant.A84.multiplicity(labels, [0] * 84) == count
    assert kostant.A84.multiplicity(labels[::-1], [0] * 84) == count
    assert kostka((51, 51), [1] * 102) == comb(102, 51) // 52
    assert kostka([1001] + [1] * 999, [1] * 2000) == comb(1999, 999)
    # Letters 1 and 2 of a standard tableau share a row or a column.
    assert kostka(shape, [2] + [1] * 83) + kostka(conjugate(shape), [1] * 83 + [2]) == count


def test_long_contents():
    # Two rows: a coefficient of the product of the 1 + q + ... + q^part, less the one before it.
    for content in ([2] * 150, [3, 1] * 70, [40, 7, 7] + [1] * 300):
        series = [1]
        for part in content:
            series = [sum(series[max(k - part, 0) : k + 1]) for k in range(len(series) + part)]
        k = sum(content) // 2 - 3
        assert kostka([sum(content) - k, k], content) == series[k] - series[k - 1]
    assert kostka([10**9, 200], [10**9] + [1] * 200) == 1
    assert kostka([10**9 + 100, 100], [10**9] + [1] * 200) == comb(200, 100)
    assert kostka([2] * 150, [3] + [2] * 148 + [1]) == 0


@given(PARTITIONS.filter(bool), st.lists(st.integers(2, 4), max_size=3))
def test_the_plain_counts_against_the_kernel(shape, parts):
    letters = [x for k, x in enumerate(parts, 1) if sum(parts[:k]) <= sum(shape)]
    content = tuple(sorted(letters, reverse=True) + [1] * (sum(shape) - sum(letters)))
    size = max(len(shape), len(content), 2)
    weights = [[*x] + [0] * (size - len(x)) for x in (shape, content)]
    algebra = kostant.algebra("A", size - 1)
    expected = algebra.multiplicity(*weights, basis="canonical", method="classical")
    assert semistandard(tuple(shape), content) == expected
    if found := hooks(tuple(shape), content):
        assert found.total(semistandard) == expected
