"""Choosing a method, Levi reduction, and inputs that trip other programs."""

import random
from contextlib import nullcontext

import pytest

import kostant
from benchmarks.timing import function, random_question
from kostant import kostka
from kostant._planning import count_routes, counts, forecasts

from ..support import SHIPPED, question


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
    monkeypatch.setattr(count_routes, "solve", None)  # any classical count would fail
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
        with pytest.raises(kostant.TooLargeError, match=r"years.*B12 has no generated module"):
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


def test_auto_turns_to_the_module_when_the_classical_tables_fill(monkeypatch):
    def full(*_, **__):
        raise kostant.TooLargeError("full")

    monkeypatch.setattr(count_routes, "solve", full)
    monkeypatch.setattr(count_routes, "recursion_seconds", lambda form: 0.0)
    monkeypatch.setattr(count_routes, "LONGEST_TRIED", 0)
    assert counts.answer(question("multiplicity", "B3", [[1, 2, 0], [0, 0, 0]])) == 15
    with pytest.raises(kostant.TooLargeError, match="full"):
        counts.answer(question("multiplicity", "B9", [[2] * 9, [0] * 9]))


@pytest.mark.parametrize(
    ("op", "name", "weights", "shares", "refused"),
    [
        ("tensor", "A30", [[1] * 30] * 3, [19, 19, 20, 21, 22, 22], True),
        ("tensor", "A10", [[2] * 10] * 3, [145, 145, 154, 163, 172, 200], False),
        ("partition", "D20", [[2] * 20], [150, 150, 157, 157, 157, 164], True),
        ("partition", "A30", [[900, 0, 0, -450] + [0] * 26], [19, 19, 20, 21, 22, 22], None),
    ],
)
def test_steep_growth_is_refused_in_its_first_seconds(op, name, weights, shares, refused):
    """The shares are thousandths of a run, at 0.2 seconds and at each doubling of that."""
    times = iter([0] + [0.2 * 2**k for k in range(len(shares))])
    note = forecasts.watching(question(op, name, weights), None, times.__next__)
    assert (note is None) == (refused is None)
    with pytest.raises(kostant.TooLargeError) if refused else nullcontext():
        for share in shares if note else ():
            note(share, 1000)


def test_a_refusal_gives_the_true_cause():
    with pytest.raises(kostant.TooLargeError, match="every dominant weight between") as error:
        kostant.B50.multiplicity([1] * 50, [1, 0] + [1] * 48)
    assert "smaller" not in str(error.value)
