"""Kostka numbers, Littlewood-Richardson coefficients and expansions in Schur functions."""

from itertools import pairwise
from math import comb

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kostant
from kostant import (
    kostka,
    littlewood_richardson,
    schur_product,
    skew_schur,
    stretched_kostka,
    stretched_littlewood_richardson,
)
from kostant._planning.hooks import hook_plan
from kostant._planning.options import DEFAULTS
from kostant._recursions import expanding
from kostant._recursions.young import conjugate, semistandard
from kostant._runtime import limits
from kostant._runtime.jobs.run import run_job

from .support import interpreted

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
    labels = [20, 80] + [0] * 87
    assert kostant.A89.multiplicity(labels, [0] * 89) == kostka([100, 80], [2] * 90) > 10**30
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
    for route in hook_plan(tuple(shape), content, 1e9, semistandard):
        assert route.run(DEFAULTS) == expected


@settings(max_examples=200)
@given(PARTITIONS, PARTITIONS, st.none() | st.integers(0, 8))
def test_products_against_lrcalc(lam, mu, rows):
    lrcalc = pytest.importorskip("lrcalc")
    whole = sorted(lrcalc.mult(lam, mu).items(), reverse=True)
    expected = [(nu, count) for nu, count in whole if rows is None or len(nu) <= rows]
    assert [*schur_product(lam, [*mu, 0], rows).items()] == expected
    if len(whole) < 100:
        with interpreted():
            assert [*schur_product(lam, mu, rows).items()] == expected


@settings(max_examples=200)
@given(PARTITIONS, PARTITIONS, PARTITIONS, st.randoms(use_true_random=False))
def test_skew_shapes_against_lrcalc(inner, wider, taller, chance):
    lrcalc = pytest.importorskip("lrcalc")
    outer = [x + y for x, y in zip([*inner, *[0] * 5], wider)] + inner[len(wider) :] + taller[:2]
    outer.sort(reverse=True)
    expected = sorted(lrcalc.skew(outer, inner).items(), reverse=True)
    assert [*skew_schur(outer, inner).items()] == expected
    with interpreted():
        assert [*skew_schur(outer, inner).items()] == expected
    if 0 < (size := sum(outer) - sum(inner)) <= 14:
        cuts = sorted(chance.choices(range(size + 1), k=chance.randrange(8)))
        content = chance.choice([[y - x for x, y in pairwise([0, *cuts, size])], [1] * size])
        total = sum(count * kostka(nu, content) for nu, count in expected)
        assert kostka(outer, content, inner) == total


@given(PARTITIONS.filter(bool), PARTITIONS.filter(bool), st.integers(45, 125), st.integers(0, 70))
def test_both_kernels_across_words_of_beads(lam, mu, longer, taller):
    lrcalc = pytest.importorskip("lrcalc")
    lam, mu = (lam[0] + longer, *lam[1:], *[1] * taller), tuple(mu[-3:])
    expected = sorted(lrcalc.mult(lam, mu).items(), reverse=True)
    assert [*schur_product(lam, mu).items()] == expected
    transposed = sorted(((conjugate(nu), count) for nu, count in expected), reverse=True)
    assert [*schur_product(conjugate(lam), conjugate(mu)).items()] == transposed
    form = expanding.Form([(x, 0) for x in mu], lam, len(lam) + len(mu))
    for job in (expanding.by_boxes(form, 0), expanding.by_letters(form, 0)):
        job.entry.compile()
        assert [*run_job(job, True).items()] == expected
        if len(expected) < 20:
            assert [*run_job(job, False).items()] == expected


@given(PARTITIONS, PARTITIONS, st.integers(1, 6))
def test_few_long_rows(lam, mu, rows):
    lrcalc = pytest.importorskip("lrcalc")
    lam, mu = [60 + 2 * x for x in lam[:3]], [2 * x for x in mu[:3]]
    expected = lrcalc.mult(lam, mu, rows)
    assert schur_product(lam, mu, rows) == expected
    outer = [*expected, lam][len(expected) // 2]
    expected = lrcalc.skew(outer, mu)
    assert skew_schur(outer, mu) == expected
    turned = {conjugate(nu): count for nu, count in expected.items()}
    assert skew_schur(conjugate(outer), conjugate(mu)) == turned


@given(*[st.integers(1, 6)] * 4)
def test_rectangles(a, b, p, q):
    expected = pytest.importorskip("lrcalc").mult([a] * p, [b] * q)
    assert [*schur_product([a] * p, [b] * q).items()] == sorted(expected.items(), reverse=True)


def test_expansions_at_the_edges():
    assert schur_product([], []) == schur_product([0], [], 0) == skew_schur([2], [2]) == {(): 1}
    assert schur_product([1], [], 0) == skew_schur([2], [1, 1]) == skew_schur([2], [3]) == {}
    assert kostka([2], [1], [1, 1]) == kostka([2, 2], [3], [1]) == 0
    assert kostka([2, 1], [0], [2, 1]) == 1
    for big in (10**6, 10**30):
        expected = {(big + 2,): 1, (big + 1, 1): 1, (big, 2): 1}
        assert schur_product([2], [big]) == skew_schur([big + 2, 2], [2]) == expected
    assert len(schur_product([1] * 300, [1] * 200)) == 201
    assert len(schur_product([200] + [1] * 199, [1])) == 3
    for rows, error in ((-1, ValueError), (1.5, ValueError), ([2], TypeError)):
        with pytest.raises(error, match="rows"):
            schur_product([1], [1], rows)


def test_long_partitions_and_long_counts():
    # Boxes that share no row or column are filled as a standard tableau is.
    steps = [*range(102, 0, -1)]
    catalan = comb(102, 51) // 52
    assert littlewood_richardson(steps[1:], [51, 51], steps) == catalan > 2**90
    assert littlewood_richardson([1] * 102, steps[1:], steps) == 1
    hook = [150] + [1] * 149
    assert littlewood_richardson(hook, [2, 1], [151, 2] + [1] * 149) == 2
    assert littlewood_richardson(hook, [3], [150] + [1] * 152) == 0
    assert kostka([200, 101], [2] * 150, [1]) == sum(
        kostka(nu, [2] * 150) for nu in ([199, 101], [200, 100])
    )
    found = skew_schur(steps[-37:], steps[-36:])
    assert len(found) == 21637 and max(found.values()) > 2**64
    assert all(found[nu] == kostka(nu, [1] * 37) for nu in [*found][::500])


def test_large_parts_go_through_the_modules():
    t = 10**9
    line = kostant.A3.stretched_tensor_coefficient([1, 1, 1], [1, 1, 1], [0, 1, 2])
    assert stretched_littlewood_richardson([3, 2, 1], [3, 2, 1], [4, 4, 3, 1]) == line
    shapes = [[t * x for x in shape] for shape in ([3, 2, 1], [3, 2, 1], [4, 4, 3, 1])]
    assert littlewood_richardson(*shapes) == line(t)
    # Three separate rows of t boxes: the matrices with these row sums and columns of 2t and t.
    assert kostka([3 * t, 2 * t, t], [2 * t, t], [2 * t, t]) == comb(t + 2, 2)


def test_stretching_needs_no_rank():
    found = stretched_kostka([4, 2, 1], [2, 1, 0, 2, 2])
    for t in (1, 2, 5):
        assert found(t) == semistandard((4 * t, 2 * t, t), [2 * t, t, 2 * t, 2 * t])
    assert not stretched_kostka([2], [1]) and not stretched_kostka([1, 1], [2])
    assert not stretched_littlewood_richardson([1], [1], [3])
    assert stretched_kostka([], [])(7) == stretched_littlewood_richardson([2], [], [2])(7) == 1
    tall = [2] * 150
    assert stretched_littlewood_richardson([*tall, 1], [2, 1], [3, *tall, 1])(9) == 10
    with pytest.raises(kostant.TooLargeError, match="101 parts"):
        stretched_kostka([100, 100], [1] * 200)


def test_expansions_that_are_too_large(monkeypatch):
    with pytest.raises(kostant.TooLargeError, match=r"at least 10\^18 terms"):
        schur_product([2 * 10**9, 10**9], [2 * 10**9, 10**9])
    with pytest.raises(kostant.TooLargeError, match=r"at least 10\^11 terms"):
        schur_product([20] * 20, [20] * 20)
    with pytest.raises(kostant.TooLargeError, match="skew Schur function is too large"):
        skew_schur([2 * 10**9, 10**9], [10**9])
    monkeypatch.setattr(limits, "MOST_ENTRIES", 100)
    with pytest.raises(kostant.TooLargeError, match="100 terms"):
        schur_product([4, 3, 2, 1], [4, 3, 2, 1])
