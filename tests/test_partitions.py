"""Kostka numbers and Littlewood-Richardson coefficients."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kostant
from kostant import kostka, littlewood_richardson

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
    with pytest.raises(kostant.TooLargeError, match="non-zero parts"):
        kostka([100, 100], [1] * 200)
