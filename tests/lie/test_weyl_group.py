"""Words, Bott's theorem, Demazure characters and fusion, against LiE, lrcalc and Verlinde."""

import ast
import shutil
from itertools import product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import lie
from kostant import A1, A2, B3, E8, TooLargeError, algebra

from ..general_cases import check, for_each_case

NAMES = ["A1", "A3", "B3", "C3", "D4", "G2", "F4", "A1xB2"]
needs_lie = pytest.mark.skipif(not shutil.which("lie"), reason="LiE is not installed")


@needs_lie
@pytest.mark.parametrize("name", [*NAMES, "E6"])
def test_lie_agrees(name):
    g, chance, group = algebra(name), Random(name), lie.group(name)
    for _ in range(4):
        mu = [chance.randint(-6, 6) for _ in range(g.rank)]
        word = [chance.randint(1, g.rank) for _ in range(7)]
        theirs = [
            ast.literal_eval(lie.run(x)[0])
            for x in (f"W_word({mu},{group})", f"W_action({mu},{word},{group})")
        ]
        assert len(g.reduced_word(mu)) == len(theirs[0])
        assert [*g.reflect(mu, word[::-1])] == theirs[1]  # LiE's words act from the right
        found = g.bott(mu)
        assert lie.value(f"alt_dom(X{mu},{group})") == (
            {found[1]: (-1) ** found[0]} if found else {}
        )
        for lam in [abs(x) // 3 for x in mu], [x // 3 for x in mu]:
            assert g.demazure(lam, word[::-1]) == lie.value(f"Demazure({lam},{word},{group})")


@given(st.sampled_from([*NAMES, "E8", "A20", "B2xU1"]), st.data())
def test_a_reduced_word_leads_from_the_dominant_weight(name, data):
    g = algebra(name)
    mu = data.draw(st.tuples(*[st.integers(-3, 3) | st.integers(-(10**30), 10**30)] * g.rank))
    assert g.reflect(g.dominant(mu), g.reduced_word(mu)) == mu


def test_other_bases_and_gl():
    g = algebra("gl(3)")
    assert g.reflect([5, 0, 2], [1]) == (0, 5, 2) and g.bott([0, 3, 0]) == (1, (2, 1, 0))
    assert g.demazure([1, 0, 0], [2, 1]) == {(1, 0, 0): 1, (0, 1, 0): 1, (0, 0, 1): 1}
    assert B3.reflect([3, 2, 1], [3], basis="canonical") == (3, 2, -1)
    assert A1.demazure([10**30], []) == {(10**30,): 1}
    assert A2.demazure([1, 10**30], [1]) == {(1, 10**30): 1, (-1, 10**30 + 1): 1}


@pytest.mark.parametrize("name", NAMES)
def test_the_longest_word_gives_the_whole_character(name):
    g = algebra(name)
    lam = [1] + [0] * (g.rank - 2) + [1] * (g.rank > 1)
    assert g.demazure(lam, g.reduced_word([-1] * g.rank)) == g(lam).weights()


@pytest.mark.parametrize("name", NAMES[:6])
def test_valid_elements_are_the_terms_of_kostants_formula(name):
    g, rho = algebra(name), np.ones(algebra(name).rank, int)
    words = [*map(g.reduced_word, g.orbit(rho))]
    for mu in [*g(lam := 2 * rho).weights()][:: 1 + g.dimension(lam) // 200][:8]:
        terms = {w: g.partition(g.reflect(lam + rho, w) - rho - mu, basis="dynkin") for w in words}
        found = g.valid_elements(lam, mu)
        assert sorted(g.reflect(rho, w) for w in found) == sorted(
            g.reflect(rho, w) for w in words if terms[w]
        )
        assert all(len(w) == len(g.reduced_word(g.reflect(rho, w))) for w in found)


def test_the_adjoints_zero_weight_has_fibonacci_numbers():
    sizes = [
        len(algebra("A", r).valid_elements([1, *[0] * (r - 2), 1], [0] * r))
        for r in (2, 3, 4, 5, 6, 20)
    ]
    assert sizes == [1, 2, 3, 5, 8, 6765]


@for_each_case("fusion")
def test_reference_values(case):
    check(case)


@pytest.mark.parametrize(
    ("name", "level", "comarks", "lengths"),
    [
        ("A2", 4, [1, 1], [1, 1]),
        ("B2", 3, [1, 1], [1, 1 / 2]),
        ("G2", 4, [1, 2], [1 / 3, 1]),
        ("C3", 2, [1, 1, 1], [1 / 2, 1 / 2, 1]),
    ],
)
def test_verlindes_formula(name, level, comarks, lengths):
    g = algebra(name)
    alcove = [x for x in product(range(level + 1), repeat=g.rank) if np.dot(x, comarks) <= level]
    rho = np.ones(g.rank, int)
    form = (
        np.array([g.convert(x, "dynkin", "root") for x in np.eye(g.rank, dtype=int)], float)
        * lengths
    )
    words, turn = [*map(g.reduced_word, g.orbit(rho))], -2j * np.pi / (level + sum(comarks) + 1)
    phases = [
        [
            (-1) ** len(w) * np.exp(turn * (g.reflect(x + rho, w) @ form @ (alcove + rho).T))
            for w in words
        ]
        for x in alcove
    ]
    s = np.sum(phases, axis=1)
    s /= np.linalg.norm(s[0])
    expected = np.rint(np.einsum("ax,bx,cx->abc", s, s / s[0], s.conj()).real).astype(int)
    for (a, lam), (b, mu) in product(enumerate(alcove), repeat=2):
        assert g.fuse(lam, mu, level=level) == {nu: n for nu, n in zip(alcove, expected[a, b]) if n}
        assert g.fusion_coefficient(lam, mu, alcove[-a], level=level) == expected[a, b, -a]


@settings(max_examples=30)
@given(st.integers(2, 5), st.integers(0, 9), st.data())
def test_lrcalc_agrees(rows, level, data):
    lrcalc, g = pytest.importorskip("lrcalc"), algebra("A", rows - 1)
    parts = st.lists(st.integers(0, level), min_size=rows - 1, max_size=rows - 1)
    lam, mu = (sorted(data.draw(parts), reverse=True) for _ in range(2))

    def labels(shape):
        return tuple((-np.diff([*shape, *[0] * rows][:rows])).tolist())

    expected = {labels(nu): n for nu, n in lrcalc.mult_fusion(lam, mu, rows, level).items() if n}
    assert g.fuse(labels(lam), labels(mu), level=level) == expected


def test_errors_name_their_cause():
    with pytest.raises(
        ValueError, match=r"mu = .* has level 4, so it is outside the alcove of level 3"
    ):
        B3.fuse([1, 0, 0], [0, 2, 0], level=3)
    with pytest.raises(ValueError, match="simple algebra"):
        algebra("A1xA1").fuse([1, 0], [0, 1], level=1)
    with pytest.raises(ValueError, match="no node 0: its nodes are 1 to 2"):
        A2.reflect([1, 0], [0, 1])
    with pytest.raises(TooLargeError):
        E8.demazure([1] * 8, E8.reduced_word([-1] * 8))


@pytest.mark.parametrize(
    ("name", "lam", "mu"),
    [("A2", [20, 9], [7, 21]), ("G2", [6, 5], [4, 7]), ("B3", [2, 2, 3], [3, 1, 4])],
)
def test_a_long_fusion_product_is_made_of_its_coefficients(name, lam, mu):
    g = algebra(name)
    level = max(np.dot(x, g._system.coroot(g._system.marks)) for x in (lam, mu)) + 2
    inside = [
        nu for nu in g.decompose(lam, mu) if np.dot(nu, g._system.coroot(g._system.marks)) <= level
    ]
    counts = {nu: g.fusion_coefficient(lam, mu, nu, level=level) for nu in inside}
    assert len(g.decompose(lam, mu)) > 100
    assert g.fuse(lam, mu, level=level) == {nu: n for nu, n in counts.items() if n}
