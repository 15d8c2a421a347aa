"""Stretched quasi-polynomials against the reference cases and the counting functions."""

import json
import pickle
from fractions import Fraction
from random import Random

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy.parsing.mathematica import parse_mathematica

import kostant
from kostant import A2, A3, B2, B3, QuasiPolynomial, TooLargeError
from kostant._formulas import hives

from ..support import FUNCTIONS, ROOT, count_of, python

CASES = [
    case
    for path in sorted((ROOT / "tests" / "cases").glob("*.jsonl"))
    for case in map(json.loads, path.read_text().splitlines())
    if case["op"].startswith("stretched_")
]
NAMES = list(FUNCTIONS.values())
PAPER = [0, 15, 5], [12, 15, 3], [6, 15, 6]


def assert_agrees(algebra, weights, ts, **options):
    name = NAMES[len(weights) - 1]
    q = getattr(algebra, f"stretched_{name}")(*weights, basis="dynkin")
    for t in ts:
        multiples = ([t * x for x in weight] for weight in weights)
        assert q(t) == getattr(algebra, name)(*multiples, basis="dynkin", **options), (weights, t)
    return q


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['algebra']}-{case['op']}")
def test_reference_cases(case):
    name = "stretched_" + FUNCTIONS[case["op"].removeprefix("stretched_")]
    q = getattr(kostant.algebra(case["algebra"]), name)(*case["args"], basis=case["basis"])
    assert q.constituents == tuple(tuple(map(Fraction, row)) for row in case["constituents"])
    assert json.loads(q.export("json"))["constituents"] == case["constituents"]


@pytest.mark.parametrize("name", ["A1", "A2", "A3", "A4", "B2", "B3", "C2", "C3", "D3", "D4"])
@given(data=st.data(), count=st.integers(1, 3))
def test_values_are_counts_and_the_period_is_least(name, data, count):
    algebra = kostant.algebra(name)
    lows = [[-1], [0, -3], [0, 0, 0]][count - 1]
    weights = [data.draw(st.tuples(*[st.integers(low, 4)] * algebra.rank)) for low in lows]
    q = assert_agrees(algebra, weights, [*range(1, 9), 119, 120, 1001, 1002])
    rows = q.constituents
    assert all(rows[k:] + rows[:k] != rows for k in range(1, q.period))
    assert q(0) == (q.degree >= 0)


@pytest.mark.parametrize(("name", "top", "pairs"), [("A5", 3, 12), ("A6", 1, 12), ("A6", 2, 3)])
def test_small_triples_of_type_a(name, top, pairs):
    algebra, random, degrees = kostant.algebra(name), Random(top), set()
    for _ in range(pairs):
        lam, mu = ([random.randint(0, top) for _ in range(algebra.rank)] for _ in range(2))
        for nu in random.choices([*algebra.decompose(lam, mu)], k=8):
            degrees.add(assert_agrees(algebra, (lam, mu, nu), (1, 23), method="chambers").degree)
        for weight in random.choices([*algebra.dominant_character(lam)], k=2):
            assert_agrees(algebra, (lam, weight), (1, 23), method="chambers")
    assert len(degrees) > 4


@pytest.mark.parametrize("name", ["A2", "A3", "A4"])
@given(data=st.data())
def test_hives_give_the_degree_and_the_values_at_negative_t(name, data):
    algebra = kostant.algebra(name)
    question = [data.draw(st.tuples(*[st.integers(0, 2)] * algebra.rank)) for _ in range(2)]
    question.append(data.draw(st.sampled_from([*algebra.decompose(*question)])))
    q = algebra.stretched_tensor_coefficient(*question)
    degree, start, values = hives.ehrhart_values_near_zero(count_of(name, question), 0.1)
    assert degree == q.degree
    assert values == [q(t) for t in range(start, start + degree + 2)]


def test_the_papers_examples_print_as_it_does():
    assert str(B3.stretched_tensor_coefficient(*PAPER)) == (
        "(203/256 + 53/256*(-1)**t) + (1515/128 + 197/128*(-1)**t)*t"
        " + (35353/384 + 881/128*(-1)**t)*t**2 + 13405/32*t**3 + 407513/384*t**4 + 68339/64*t**5"
    )
    q = A3.stretched_multiplicity([3, 2, 1, -6], [2, 2, -2, -2], basis="canonical")
    assert str(sympy.factor(q.as_expr())) == "(t + 1)*(t + 2)*(t + 3)/6"


def test_zero_and_a_count_of_zero_that_does_not_stay():
    zero = B2.stretched_tensor_coefficient([1, 0], [1, 0], [3, 0])
    assert (zero.period, zero.degree, zero.constituents, str(zero)) == (1, -1, ((),), "0")
    assert not zero
    assert B2.stretched_tensor_coefficient([1, 0], [1, 0], [1, 0]) == QuasiPolynomial([[1], []])


def test_labels_past_the_modules_bound():
    big = 10**30
    q = assert_agrees(B2, ([3 * big, big + 1], [2 * big, 2 * big], [big, 3 * big + 1]), (1, 2, 77))
    assert q.degree == 2
    assert assert_agrees(B3, ([big, big, big], [1, 0, 2]), (1, 30)).degree == 6
    assert assert_agrees(B3, ([big, big, big], [big, big - 2, big]), (1, 30)).degree > 0
    assert assert_agrees(B3, ([big, 1, big],), (1, 30)).degree == 6
    with pytest.raises(TooLargeError, match="terms"):
        kostant.algebra("D6").stretched_tensor_coefficient(*[[10**1000] * 6] * 3)


def test_algebras_with_no_module():
    a9 = kostant.algebra("A9")
    adjoint = [1, 0, 0, 0, 0, 0, 0, 0, 1]
    assert assert_agrees(a9, (adjoint, [0] * 9), (1, 2, 3, 12)).degree == 8
    assert assert_agrees(kostant.algebra("C7"), ([2] + [0] * 6, [0] * 7), (1, 2, 25)).degree == 6
    a20, hook = kostant.algebra("A20"), [1, 0, 1] + [0] * 3 + [1] + [0] * 13
    nu, value = max(a20.decompose(hook, hook).items(), key=lambda item: item[1])
    assert assert_agrees(a20, (hook, hook, nu), (1, 2, 7))(1) == value > 2
    with pytest.raises(TooLargeError, match=r"out of reach.*B9 has no generated module"):
        kostant.algebra("B9").stretched_multiplicity([50] * 9, [0] * 9)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["B4", "C4", "D5", "A6", "B5", "C5", "A7"])
def test_high_ranks(name):
    algebra = kostant.algebra(name)
    weight = [2, 2] + [0] * (algebra.rank - 4) + [2, 2]
    assert assert_agrees(algebra, [weight] * 3, (1, 420, 421)).degree > 0
    assert assert_agrees(algebra, (weight, [0] * algebra.rank), (1, 2, 420, 421)).degree > 0


def test_one_answer_needs_no_kernel_and_nothing_loads_sympy():
    code = f"""
import sys, kostant
print(kostant.B3.stretched_tensor_coefficient(*{PAPER})), str(kostant.B2.chambers()[0])
print(*{{"numba", "sympy", "matplotlib"}} & {{*sys.modules}})
"""
    assert python(code) == str(B3.stretched_tensor_coefficient(*PAPER))


fractions = st.fractions(-9, 9, max_denominator=6)


@given(st.lists(st.lists(fractions, max_size=3), min_size=1, max_size=4))
def test_every_form_has_the_same_values(rows):
    q, t = QuasiPolynomial(rows), sympy.Symbol("t")
    forms = [q.as_expr(), sympy.sympify(q.export("sage").partition("formula = ")[2])]
    if q.period <= 2:
        forms += [sympy.sympify(str(q)), parse_mathematica(q.export("mathematica"))]
    for at in range(-1, 4):
        value = sum(x * at**k for k, x in enumerate(rows[at % len(rows)]))
        assert q(at) == value
        assert all(form.subs(t, at) == value for form in forms)
    copies = pickle.loads(pickle.dumps(q)), QuasiPolynomial(rows * 2)
    assert {q, *copies, QuasiPolynomial(json.loads(q.export("json"))["constituents"])} == {q}


def test_periods_above_two_print_by_cases():
    q = A2.stretched_multiplicity([3, 1], [0, 0])
    assert str(q) == "1 + t  if t = 0 mod 3\n0  otherwise"
    assert repr(q) == "<QuasiPolynomial 1 + t  if t = 0 mod 3; 0  otherwise>"
    assert q.export("mathematica") == "Piecewise[{{1 + t, Mod[t, 3] == 0}}, 0]"
    assert r"\begin{cases} 1 + t & t \equiv 0 \pmod{3} \\ 0 &" in q._repr_latex_()


def test_numbers_past_pythons_limit_on_digits():
    q = QuasiPolynomial([[1, Fraction(10**5000, 3)]])
    assert str(q) == "1 + 1" + "0" * 5000 + "/3*t"
    assert all("0" * 5000 in q.export(x) for x in ("latex", "json", "sage", "mathematica"))


def test_bad_input():
    q = QuasiPolynomial([[1, 1]])
    with pytest.raises(ValueError, match="t must be an integer"):
        q(1.5)
    with pytest.raises(ValueError, match="format must be one of"):
        q.export("maple")
    with pytest.raises(ValueError, match="not dominant"):
        A2.stretched_multiplicity([-1, 0], [0, 0])
    with pytest.raises(ValueError, match="at least one constituent"):
        QuasiPolynomial([])
