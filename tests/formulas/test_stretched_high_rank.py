"""Stretching where no module helps: answers, refusals, progress, and what gets compiled."""

import re
from math import comb

import pytest

import kostant
from kostant import QuasiPolynomial, TooLargeError
from kostant._formulas import first_values, stretching
from kostant._planning import multiples
from kostant._polyhedra import interpolation
from kostant._runtime import limits

from ..support import python

HOOK_COUNTS = [4, 18, 51, 141, 315, 676, 1288, 2370]


def padded(name, start, end=()):
    return [*start, *[0] * (int(name[1:]) - len(start) - len(end)), *end]


def ask(name, *weights, **options):
    call = ["partition", "multiplicity", "tensor_coefficient"][len(weights) - 1]
    function = getattr(kostant.algebra(name), f"stretched_{call}")
    return function(*[padded(name, weight) for weight in weights], **options)


@pytest.mark.parametrize("rank", [22, 100])
def test_the_zero_weight_of_the_adjoint(rank):
    q = ask(f"A{rank}", padded(f"A{rank}", [1], [1]), [])
    assert (q.degree, q.period) == (rank - 1, 1)
    assert all(q(t) == comb(t + rank - 1, t) for t in (1, 2, 50, 1000))


@pytest.mark.parametrize("name", ["A30", "A100"])
def test_twice_the_adjoint_three_times(name):
    assert ask(name, *[padded(name, [2], [2])] * 3) == QuasiPolynomial([[1, 2]])


@pytest.mark.parametrize("name", ["B6", "C6", "D6", "D7", "B100", "C100", "D100"])
def test_a_hook_three_times(name):
    q = ask(name, *[[1, 0, 1]] * 3)
    assert (q.degree, q.period, [*map(q, range(1, 9))]) == (6, 2, HOOK_COUNTS)


@pytest.mark.parametrize("name", ["B24", "C24", "D24"])
def test_a_small_factor_of_long_weights(name):
    small, long = padded(name, [0, 1]), padded(name, [0] * 11 + [1], [2, 2])
    q = ask(name, small, long, long)
    for t in (1, 2, 7):
        weights = ([t * x for x in weight] for weight in (small, long, long))
        assert q(t) == kostant.algebra(name).tensor_coefficient(*weights) > 1


def test_symmetric_powers_and_flows():
    assert ask("C12", [2], [])(100) == comb(111, 11)
    # Zeilberger: the leading coefficient is a product of Catalan numbers over a factorial.
    q = ask("A8", [1] * 8)
    assert q.degree == 28
    volume = q.constituents[0][-1]
    for k in range(1, 29):
        volume *= k
    assert volume == 1 * 2 * 5 * 14 * 42 * 132


@pytest.mark.slow
def test_a_square_of_sixteen_boxes():
    q = ask("A15", [0, 0, 0, 4], [])
    assert (q.degree, q(1), q(2), q(3)) == (33, 24024, 190720530, 253485976600)


def test_factors_with_different_periods():
    first, second = (interpolation.Constituents([[k] for k in range(1, n + 1)]) for n in (2, 3))
    assert interpolation.times(first, second).rows == [[1], [4], [3], [2], [2], [6]]


@pytest.mark.parametrize(
    ("name", "weights", "noun"),
    [
        ("A10", [[1] * 10, []], "multiplicity"),
        ("B100", [[1] * 100], "partition function"),
        ("D40", [[2] * 40] * 3, "tensor coefficient"),
        ("C30", [[9] * 30, [11, 7] + [9] * 28], "multiplicity"),
    ],
)
def test_a_refusal_speaks_of_the_question_and_advises_no_module(name, weights, noun):
    with pytest.raises(TooLargeError, match=f"^this stretched {noun} of {name} is out") as caught:
        ask(name, *weights)
    assert {*re.findall(r"\b[A-G]\d+", str(caught.value))} == {name}
    assert "kostant-generate" not in str(caught.value)


def test_a_full_table_is_reworded(monkeypatch):
    monkeypatch.setattr(limits, "MEMORY", 1 << 10)
    with pytest.raises(TooLargeError, match=r"^this stretched multiplicity of C9 .* memory"):
        ask("C9", [2, 2, 2], [])


def test_times_foresee_the_rest():
    counts = multiples._Counts(None, kostant.algebra("A9")._system, [[]] * 9, range(1, 10), [0] * 3)
    samples = [(t, (1 + t) ** 3 / 100) for t in (1, 2, 3)]
    counts._foresee(samples, 1)
    assert counts.costs == pytest.approx([(1 + t) ** 3 / 100 for t in range(4, 10)])
    with pytest.raises(multiples.OutOfReach, match="9 counts"):
        counts._foresee([(t, 1000 * seconds) for t, seconds in samples], 1)


@pytest.mark.parametrize(
    ("name", "weights"),
    [
        ("A2", [[1, 1]] * 3),
        ("B2", [[1], [1], [3]]),
        ("B3", [[10**20] * 3, []]),
        ("B4", [[5, 5, 5, 4]] * 3),
        ("C9", [[0, 1], []]),
        ("D9", [[1, 0, 1]] * 3),
    ],
)
def test_progress_never_goes_back_and_ends_complete(name, weights, monkeypatch):
    monkeypatch.setattr(multiples, "_PROBE_SECONDS", 1e-9)
    reports = []
    assert ask(name, *weights, progress=lambda *x: reports.append(x)) == ask(name, *weights)
    (total,) = {total for _, total in reports}
    done = [done for done, _ in reports]
    assert done == sorted(done) and done.index(total) == len(done) - 1


def test_progress_comes_from_inside_a_count(monkeypatch):
    def answer(question, options):
        options.progress(1, 2)
        return 7

    monkeypatch.setattr(multiples.counts, "answer", answer)
    question = kostant._questions.MULTIPLICITY, kostant.algebra("A1")._system
    counts, shares = multiples._Counts(*question, [[2, 0], [4, 0]], [1, 2], []), []
    counts.costs = [1, 3]
    assert counts.finish(shares.append) == [7, 7]
    assert shares == [3 / 8, 3 / 4, 7 / 8, 1]


def test_an_interrupt_stops_the_survey():
    def interrupt(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ask("B60", *[[1] * 59 + [2]] * 3, progress=interrupt)


SMALL = """
import sys, kostant
a = kostant.algebra
print(
    a("A22").stretched_multiplicity([1] + [0] * 20 + [1], [0] * 22)(2),
    a("A30").stretched_tensor_coefficient(*[[2] + [0] * 28 + [2]] * 3)(9),
    a("A6").stretched_tensor_coefficient(*[[1, 1, 0, 0, 1, 1]] * 3)(2),
    a("D7").stretched_tensor_coefficient(*[[1, 0, 1, 0, 0, 0, 0]] * 3)(8),
    a("A4").stretched_partition([1, 1, 1, 1])(1),
    *{"numba", "numpy", "sympy"} & {*sys.modules},
)
"""


@pytest.mark.parametrize("disabled", [0, 1])
def test_small_questions_load_no_compiler(disabled, tmp_path):
    assert (
        python(SMALL, NUMBA_CACHE_DIR=tmp_path, NUMBA_DISABLE_JIT=disabled) == "253 19 162 2370 8"
    )


def test_the_kernel_is_compiled_on_request_or_when_it_pays(monkeypatch):
    weights, kernel = [[1, 1, 0, 0, 1, 1]] * 3, first_values.HIVES
    monkeypatch.setattr(kernel, "code", None)
    monkeypatch.setattr(kernel, "spent", 0)
    monkeypatch.setattr(kernel, "allowance", lambda: 0 if kernel.spent else 1)
    interpreted = ask("A6", *weights)
    assert kernel.code is None and kernel.spent > 0
    assert ask("A6", *weights) == interpreted and kernel.code is not None
    kernel.code = None
    stretching.compile_kernels(kostant.algebra("B3")._system)
    assert kernel.code is None
    stretching.compile_kernels(kostant.algebra("D9")._system)
    assert kernel.code is not None
