"""The q-analogues, against published values, their definitions and the charge statistic."""

import json
from collections import Counter
from functools import cache
from itertools import product
from math import comb
from operator import sub

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Poly, Symbol

import kostant
from kostant import TooLargeError, kostka, kostka_foulkes
from kostant._input.names import parse_name
from kostant._planning import graded
from kostant._planning.options import DEFAULTS
from kostant._recursions import grading
from kostant._runtime import limits
from kostant._runtime.jobs import run
from kostant._runtime.jobs.run import run_job

from .support import ROOT, interpreted, python

q = Symbol("q")
CASES = [*map(json.loads, (ROOT / "tests" / "cases" / "graded.jsonl").read_text().splitlines())]
EXPONENTS = {
    "A1": [1],
    "A7": range(1, 8),
    "A40": range(1, 41),
    "B12": range(1, 24, 2),
    "C5": range(1, 10, 2),
    "D10": [*range(1, 18, 2), 9],
    "G2": [1, 5],
    "F4": [1, 5, 7, 11],
    "E6": [1, 4, 5, 7, 8, 11],
    "E7": [1, 5, 7, 9, 11, 13, 17],
    "E8": [1, 7, 11, 13, 17, 19, 23, 29],
}


def terms(polynomial):
    assert polynomial.gens == (q,) and polynomial.domain.is_ZZ
    return {k: int(x) for (k,), x in polynomial.terms() if x}


@cache
def ways(roots, a):
    """The number of ways to write a with each number of these roots."""
    if min(a) < 0 or not roots:
        return Counter({0: 1} if not any(a) else {})
    with_it = ways(roots, tuple(map(sub, a, roots[-1])))
    return ways(roots[:-1], a) + Counter({k + 1: x for k, x in with_it.items()})


def by_definition(algebra, lam, depth):
    found, layer, sign = Counter(), {(tuple(x + 1 for x in lam), depth)}, 1
    while layer:
        for _, a in layer:
            found.update({k: sign * x for k, x in ways(algebra.positive_roots(), a).items()})
        layer = {
            (
                tuple(x - top[i] * y for x, y in zip(top, root)),
                tuple(x - top[i] * (j == i) for j, x in enumerate(a)),
            )
            for top, a in layer
            for i, root in enumerate(algebra.cartan_matrix)
            if top[i] > 0
        }
        sign = -sign
    return {k: x for k, x in found.items() if x}


def tableaux(shape, content):
    """Each as the rows of its letters."""
    if not content:
        yield from [[[] for _ in shape]] * (not any(shape))
        return
    for inner in product(*(range(y, x + 1) for x, y in zip(shape, (*shape[1:], 0)))):
        if sum(shape) - sum(inner) == content[-1]:
            for rows in tableaux(inner, content[:-1]):
                yield [row + [len(content)] * (x - len(row)) for row, x in zip(rows, shape)]


def charge(rows):
    word, total = [x for row in reversed(rows) for x in row], 0
    while any(word):
        place, index = len(word), 0
        for letter in range(1, max(word) + 1):
            places = [k for k, x in enumerate(word) if x == letter]
            index += places[0] > place
            place = max([k for k in places if k < place] or places)
            word[place], total = 0, total + index
    return total


@st.composite
def partitions(draw, size, most):
    parts = []
    while sum(parts) < size:
        parts.append(draw(st.integers(1, min(most, size - sum(parts)))))
    return tuple(sorted(parts, reverse=True))


@st.composite
def questions(draw):
    name = draw(st.sampled_from(["A1", "A2", "A3", "B2", "B3", "C3", "G2", "A4", "D4", "F4"]))
    rank = int(name[1])
    lam = draw(st.tuples(*[st.integers(0, 3)] * rank))
    return name, lam, draw(st.tuples(*[st.integers(0, 7 if rank < 4 else 3)] * rank))


@pytest.mark.parametrize("case", CASES, ids=lambda x: f"{x['op']} {x['algebra']} {x['args']}")
def test_reference_cases(case):
    function = getattr(kostant.algebra(case["algebra"]), case["op"])
    expected = Poly([*map(int, reversed(case["coefficients"]))], q)
    assert function(*case["args"], basis=case["basis"]) == expected


@settings(max_examples=150)
@given(questions())
def test_the_definitions_at_any_weight(question):
    name, lam, depth = question
    algebra = kostant.algebra(name)
    mu = [*map(sub, lam, algebra.convert(depth, "root", "dynkin"))]
    assert terms(algebra.q_partition(depth)) == ways(algebra.positive_roots(), depth)
    found = algebra.q_multiplicity(lam, mu)
    assert terms(found) == by_definition(algebra, lam, depth)


@given(questions().filter(lambda x: x[0] != "A1"))
def test_each_kernel_compiled_and_interpreted(question):
    name, lam, depth = question
    factor = grading.Graded(parse_name(name), lam, depth := tuple(x or 1 for x in depth))
    counted = by_definition(kostant.algebra(name), lam, depth)
    expected = Counter({(sum(depth) - k,): x for k, x in counted.items()})
    differences = expected.copy()
    differences.subtract({(k + 1,): x for (k,), x in expected.items()})
    summed = grading.alternating_job(factor, grading.weyl_terms(factor))
    for job, wanted in ((grading.lusztig_job(factor, 0), expected), (summed, differences)):
        job.entry.compile()
        assert Counter(run_job(job, True)) == Counter(run_job(job, False)) == wanted


@pytest.mark.parametrize("name", EXPONENTS)
def test_the_zero_weight_of_the_adjoint_gives_the_exponents(name):
    algebra = kostant.algebra(name)
    found = algebra.q_multiplicity(algebra.positive_roots()[-1], [0] * algebra.rank, basis="root")
    assert terms(found) == Counter(EXPONENTS[name])


@settings(max_examples=150)
@given(st.integers(0, 11).flatmap(lambda n: st.tuples(partitions(n, 7), partitions(n, 3))))
def test_kostka_foulkes_counts_tableaux_by_charge(pair):
    expected = Counter(map(charge, tableaux(*pair)))
    assert terms(kostka_foulkes(*pair)) == expected
    with interpreted():
        assert terms(kostka_foulkes(*pair)) == expected


def test_coefficients_past_64_bits():
    shape, ones = (30, 20, 14), (1,) * 64
    job = grading.morris_job(shape, ones)
    job.entry.compile()
    found = {k: x for (k,), x in run_job(job, True).items() if x}
    assert found == terms(kostka_foulkes(shape, ones)) and max(found.values()) > 2**70
    content = [2] * 90
    assert kostka_foulkes([100, 80], content).eval(1) == kostka([100, 80], content) > 2**100
    # A sum of roots of A(n) with every coordinate 1 is a way to cut a path into pieces.
    assert terms(kostant.A80.q_partition([1] * 80)) == {k + 1: comb(79, k) for k in range(80)}


def test_negative_coefficients_past_64_bits():
    # Only the first reflection has a term, which is that of a path one node shorter.
    factor = grading.Graded(parse_name("A80"), (0,) + (2,) * 79, (1,) * 80)
    expected = Poly(q * (q + 1) ** 79 - q * (q + 1) ** 78, q)
    mu = [*map(sub, factor.lam, factor.system.labels(factor.depth))]
    assert kostant.A80.q_multiplicity(factor.lam, mu) == expected
    factor = grading.Graded(parse_name("B2"), (1, 0), (9, 11))
    job = grading.lusztig_job(factor, 0)
    job.entry.compile()
    exact, prime = run_job(job, True), 2**61 - 1
    _, residues = run.run_once(job, True, int, prime)
    assert min(exact.values()) < 0 and residues == {k: x % prime for k, x in exact.items()}


def test_products_charges_and_bases():
    both = kostant.algebra("G2xA2xU1")
    expected = Poly((q + q**5) * (q + q**2), q)
    assert both.q_multiplicity([0, 1, 1, 1, "1/2"], [0, 0, 0, 0, "1/2"]) == expected
    assert both.q_multiplicity([0, 1, 1, 1, 1], [0] * 5) == Poly(0, q, domain="ZZ")
    assert both.q_partition([1, 0, 1, 1, 0]) == Poly(q**3 + q**2, q)
    assert not both.q_partition([1, 0, 1, 1, 1]) and not kostant.A2.q_partition([-1, 2])
    assert not kostant.A2.q_multiplicity([1, 0], [0, 0])
    assert kostant.algebra("gl(4)").q_multiplicity([4, 2], [2, 2, 1, 1]) == kostka_foulkes(
        [4, 2], [2, 2, 1, 1]
    )
    assert terms(kostant.B2.q_multiplicity([1, 0], [0, 0], basis="canonical")) == {2: 1}
    big = 10**30
    assert kostant.G2.q_multiplicity([big, big], [big - 1, big]) == kostant.G2.q_partition([2, 1])
    assert terms(kostka_foulkes([big + 2, big], [big, big, 2])) == {2: 1, 3: 1, 4: 1}
    with pytest.raises(ValueError, match="content is not a partition"):
        kostka_foulkes([2, 1], [1, 2])


def test_refusals_name_the_cause(monkeypatch):
    with pytest.raises(TooLargeError, match=r"degree is about 10\^12"):
        kostant.B3.q_partition([10**12, 1, 1])
    with pytest.raises(TooLargeError, match="degree"):
        kostka_foulkes([10**7, 10**7], [10**7, 5 * 10**6, 5 * 10**6])
    with pytest.raises(TooLargeError, match=r"q-multiplicity of E8.*memory"):
        kostant.E8.q_multiplicity([20] * 8, [0] * 8)
    monkeypatch.setattr(limits, "MEMORY", 1 << 20)
    for call in (
        lambda: kostant.F4.q_multiplicity([2] * 4, [0] * 4),
        lambda: kostant.F4.q_partition([12, 16, 20, 12]),
        lambda: kostka_foulkes([20, 15, 10, 8, 4, 3], [3] * 20),
    ):
        with pytest.raises(TooLargeError, match="memory"):
            call()


def test_progress_ends_complete_and_can_stop_the_work():
    reports = []
    kostant.F4.q_multiplicity([1] * 4, [0] * 4, progress=lambda *x: reports.append(x))
    assert reports == sorted(reports) and reports[-1][0] == reports[-1][1]

    def stop(done, total):
        if done:
            raise KeyboardInterrupt

    with interpreted(), pytest.raises(KeyboardInterrupt):
        graded.kostka_foulkes((20, 15, 10, 8, 4, 3), (3,) * 20, DEFAULTS._replace(progress=stop))


def test_small_questions_never_load_numba():
    code = """import sys, kostant as k
k.kostka_foulkes([4, 3, 1], [2, 2, 2, 1, 1]), k.B3.q_partition([3, 4, 5])
k.E6.q_multiplicity([0, 1, 0, 0, 0, 0], [0] * 6), k.B3.q_multiplicity([2, 1, 2], [0, 0, 0])
k.schur_product([3, 2, 1], [3, 2, 1]), k.skew_schur([5, 4, 3, 2], [2, 1])
print("numba" in sys.modules)"""
    assert python(code) == "False"
