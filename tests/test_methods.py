"""Choosing a method, Levi reduction, partitions, and inputs that trip other programs."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kostant
from benchmarks.timing import function, random_question
from kostant import _classical, _planner, kostka, littlewood_richardson

from .support import SHIPPED, python


@pytest.mark.parametrize("op", ["partition", "multiplicity", "tensor"])
@pytest.mark.parametrize("name", SHIPPED)
def test_the_methods_agree(name, op):
    top = 9 if int(name[1]) < 5 else 2 if op == "tensor" else 4
    for seed in range(4):
        weights = random_question(op, name, 0, top, seed)
        values = {function(op, name)(*weights, method=m) for m in ("auto", "chambers", "classical")}
        assert len(values) == 1


@pytest.mark.parametrize("name", ["A5", "B5", "C5", "D5", "D6"])
def test_levi_reduction_keeps_the_answer(name):
    algebra, chance, positive = kostant.algebra(name), random.Random(name), 0
    for _ in range(60):
        lam, mu = ([chance.randint(0, 30) for _ in range(algebra.rank)] for _ in range(2))
        depth = [chance.choice([0, 7, 9, 12]) for _ in range(algebra.rank)]
        below = algebra.convert(depth, "root", "dynkin")
        weight = [x - d for x, d in zip(lam, below)]
        nu = [abs(x + y) for x, y in zip(weight, mu)]
        for count, arguments in (
            (algebra.partition, [depth]),
            (algebra.multiplicity, [lam, weight]),
            (algebra.tensor_coefficient, [lam, mu, nu]),
        ):
            value = count(*arguments)
            assert value == count(*arguments, method="chambers")
            positive += value > 1
    assert positive > 60


def test_a_shallow_weight_of_b12_uses_the_b4_formulas(monkeypatch):
    lam, mu = [9704, 4617, 1619, 3546], [100, 200, 300, 400]
    depth = kostant.B4.convert([x - y for x, y in zip(lam, mu)], "dynkin", "root")
    top = [5] * 8 + lam
    below = kostant.B12.convert([0] * 8 + list(depth), "root", "dynkin")
    monkeypatch.setattr(_classical, "_count", None)  # any classical count would fail
    value = kostant.B12.multiplicity(top, [x - d for x, d in zip(top, below)])
    assert value == kostant.B4.multiplicity(lam, mu, method="chambers") > 10**30


def test_a_question_far_beyond_both_methods_is_refused():
    big = [10**4] * 12
    for call in (
        lambda: kostant.B12.multiplicity(big, [0] * 12),
        lambda: kostant.B12.tensor_coefficient(big, big, big),
        lambda: kostant.B12.partition(big),
        lambda: kostant.B12.partition([1000] * 12),
    ):
        with pytest.raises(
            kostant.TooLargeError, match=r"years.*kostant-generate B12.*naming a method"
        ):
            call()


def test_pitfalls():
    assert kostant.A34.multiplicity([1, *[0] * 32, 1], [0] * 34) == 34
    assert kostant.B10.multiplicity([1, 0, 0, 1, 0, 0, 0, 0, 0, 0], [0] * 10) == 170
    assert [kostant.B3.multiplicity(lam, [0, 0, 0]) for lam in ([1, 0, 0], [0, 0, 1])] == [1, 0]
    assert [g.multiplicity([1, 0], [0, 0]) for g in (kostant.B2, kostant.C2)] == [1, 0]
    assert kostka((12, 6, 3), (9, 6, 3)) == 0
    assert kostant.A2.multiplicity((12, 6, 3), (9, 6, 3), basis="canonical") == 2
    assert kostka((12, 6, 3), (3, 9, 3, 6)) == 20
    assert kostant.A3.partition([3, 4, 3]) == 26
    assert kostant.A3.multiplicity([2, 2, 2], [0, 0, 0]) == 15
    assert kostant.D7.partition([1, 2, 2, 2, 2, 1, 1]) == 725
    assert kostant.D4.tensor_coefficient([0, 0, 1, 0], [0, 0, 1, 0], [0, 0, 0, 0]) == 1
    assert kostka((2147483648, 1), (2147483647, 1, 1)) == 2


def test_tables_use_the_basis_of_the_call():
    character = kostant.A2.dominant_character([2, 1, 0], basis="canonical")
    assert character == {(1, 0, -1): 1, (0, 0, 0): 2}
    spin = ["1/2"] * 2
    assert kostant.B2.decompose(spin, spin, basis="canonical") == {(1, 1): 1, (1, 0): 1, (0, 0): 1}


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


def test_auto_turns_to_the_module_when_the_classical_tables_fill(monkeypatch):
    def full(*_, **__):
        raise kostant.TooLargeError("full")

    monkeypatch.setitem(_planner._CLASSICAL, 2, (full, lambda *_: 0.0))
    assert kostant.B3._count(([1, 2, 0], [0, 0, 0]), "dynkin", "auto", None, None, once=True) == 15
    with pytest.raises(kostant.TooLargeError, match="full"):
        kostant.B9._count(([2] * 9, [0] * 9), "dynkin", "auto", None, None, once=True)


def test_a_first_small_question_does_not_wait_for_numba():
    script = """
import sys, kostant
print(kostant.B10.multiplicity([1, 0, 0, 1] + [0] * 6, [0] * 10), "numba" in sys.modules)
"""
    assert python(script) == "170 False"
