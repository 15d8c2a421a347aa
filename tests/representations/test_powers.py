"""Sums, products, powers and singlets: published values, LiE, brute force and identities."""

import json
import pickle
import shutil
from collections import Counter
from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from math import comb
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kostant
from benchmarks import lie
from benchmarks.small_weights import draw
from kostant import A1, A2, D5, E6, E8, G2, TooLargeError, algebra
from kostant._representations import characters

from ..support import ROOT, interpreted

needs_lie = pytest.mark.skipif(not shutil.which("lie"), reason="LiE is not installed")
CASES = [*map(json.loads, (ROOT / "tests/cases/representations.jsonl").read_text().splitlines())]


def of_kind(*ops):
    return [pytest.param(x, id=f"{x['algebra']}-{x['op']}") for x in CASES if x["op"] in ops]


def check_summands(found, case):
    if "summands" in case:
        assert found == {tuple(map(Fraction, w)): int(count) for w, count in case["summands"]}
    elif "distinct" in case:
        assert len(found) == case["distinct"]
    else:
        assert found[case["component"]] == int(case["value"])


@pytest.mark.parametrize("case", of_kind("symmetric_power", "exterior_power", "tensor_power"))
def test_published_powers(case):
    v, n = algebra(case["algebra"])(*case["args"]), case["power"]
    check_summands(v**n if case["op"] == "tensor_power" else getattr(v, case["op"])(n), case)


@pytest.mark.parametrize("case", of_kind("invariants"))
def test_published_singlets(case):
    factors = case["args"] * case.get("power", 1)
    assert algebra(case["algebra"]).invariants(*factors) == int(case["value"])


@needs_lie
@pytest.mark.parametrize("name", ["A1", "A4", "B3", "C4", "D5", "G2", "F4", "E6", "E7", "A2xB2xU1"])
def test_lie_agrees(name):
    g, random, theirs = algebra(name), Random(name), lie.group(name)
    small, large = (
        {tuple(draw(random, name, cap)): random.randint(1, 2) for _ in "ab"} for cap in (150, 30000)
    )
    v, w, p, lam = g(small), g(large), lie.polynomial(small), next(iter(large))
    assert v * w == lie.value(f"tensor({p},{lie.polynomial(large)},{theirs})")
    assert v.symmetric_power(3) == lie.value(f"sym_tensor(3,{p},{theirs})")
    assert v.exterior_power(4) == lie.value(f"alt_tensor(4,{p},{theirs})")
    assert v.plethysm([2, 2]) == lie.value(f"plethysm([2,2],{p},{theirs})")
    assert v.adams(3) == lie.value(f"Adams(3,{p},{theirs})")
    assert g(lam).symmetric_power(2) == lie.value(f"sym_tensor(2,{[*lam]},{theirs})")
    assert g(v.export("lie")) == v and lie.value(v.adams(2).export("lie")) == v.adams(2)


ALGEBRAS = ["A1", "A2", "B2", "G2", "A1xA1", "U1xA2", "A1xU1xA1", "U1", "gl(2)"]


@st.composite
def sums(draw, g, signed=False):
    charge = st.fractions(-2, 2, max_denominator=3)
    entries = [
        st.integers(0, 1) if x[0] != "U" else charge
        for x in g.name.split("x")
        for _ in range(algebra(x).rank)
    ]
    weights = st.tuples(*entries).filter(lambda w: g.dominant(w) == w and g.dimension(w) < 15)
    return g(draw(st.dictionaries(weights, st.integers(-2 * signed, 2), max_size=2)))


@settings(max_examples=60)
@given(st.sampled_from(ALGEBRAS).map(algebra), st.integers(0, 3), st.data())
def test_powers_count_sets_of_weights(g, n, data):
    v = data.draw(sums(g))
    weights = [*Counter(v.weights()).elements()]
    for power, choose in (
        (v.symmetric_power, combinations_with_replacement),
        (v.exterior_power, combinations),
    ):
        totals = (tuple(map(sum, zip([0] * g.rank, *chosen))) for chosen in choose(weights, n))
        assert power(n).weights() == Counter(totals)


@settings(max_examples=60)
@given(st.sampled_from(ALGEBRAS).map(algebra), st.data())
def test_identities_of_a_lambda_ring(g, data):
    v, w = data.draw(sums(g, True)), data.draw(sums(g, True))
    assert v.symmetric_power(2) + v.exterior_power(2) == v * v == v**2
    assert v.symmetric_power(2) - v.exterior_power(2) == v.adams(2)
    assert v**3 == v.symmetric_power(3) + 2 * v.plethysm([2, 1]) + v.exterior_power(3)
    halves = (v.exterior_power(k) * w.exterior_power(3 - k) for k in range(4))
    assert (v + w).exterior_power(3) == sum(halves)
    assert (-v).symmetric_power(3) == -v.exterior_power(3) and v.adams(-1) == v.dual()
    assert (v * w).dimension() == v.dimension() * w.dimension()
    assert g.invariants(v, w, v.dual(), w) == (v * w * v.dual() * w).invariants()
    assert pickle.loads(pickle.dumps(v)) == v and g(str(v)) == v and hash(v + w) == hash(w + v)


def test_the_interpreter_and_both_ways_to_summands_agree(monkeypatch):
    v = algebra("G2xU1xA1")("(7,2)(1/3) + (14,1)(-2)")
    expected = v.plethysm([2, 1]), v.adams(4), G2([2, 1]).adams(3)
    with interpreted():
        assert (v.plethysm([2, 1]), v.adams(4)) == expected[:2]
    monkeypatch.setattr(characters, "_NOT_WORTH_COMPARING", 0)
    monkeypatch.setattr(characters, "_CALL_SECONDS", 0)
    monkeypatch.setattr(characters, "_peeling_seconds", lambda *_: 0)
    monkeypatch.setattr(characters, "swept", lambda *_: pytest.fail("a sweep"))
    assert (v.adams(4), G2([2, 1]).adams(3)) == expected[1:]


def test_multiplicities_and_labels_of_any_size():
    assert (A1([1]) ** 200)[0] == comb(200, 100) // 101
    assert (A2("8") ** 40).dimension() == 8**40
    assert (A1([1]) ** 3000)[0] == comb(3000, 1500) // 1501
    for v in (G2("7 - 1"), algebra("so(4)")("(2,2) + (3,1)")):  # a polynomial, against sweeps
        assert v**44 == v**39 * v**5
    assert (algebra("A1xU1")([1, 1]) ** 200)[0, 200] == comb(200, 100) // 101
    big = 3**70
    v = big * A2("3") - (big + 1) * A2("8")
    assert v.symmetric_power(4).dimension() == comb(-v.dimension(), 4)
    n = 10**40
    assert (A2([n, n]) * A2("3") ** 6 * A2("8")).dimension() == (n + 1) ** 3 * 3**6 * 8
    assert (algebra("A1xU1")([2, n]) ** 9)[0, 9 * n] == 232
    assert A2.invariants([n, n], [n, n], [n, n]) == n + 1
    assert (A2([6, 6]) ** 3)[1, 1] == 8 * 6
    assert A2.invariants([n, n], [n, n], [n, n], [1, 1]) == 8 * n
    assert A2("3").symmetric_power(n) == A2([n, 0]) and not A2("8").exterior_power(n)
    assert algebra("U1")(["1/3"]) ** (3 * n) == {(n,): 1}


def test_it_is_an_immutable_mapping():
    v = E6([1, 0, 0, 0, 0, 0])
    assert v * v.dual() == E6("1") + E6("78") + E6("650") == E6({"78": 1, "650": 1}) + 1
    assert (v**3)[0, 0, 0, 0, 0, 0] == (v**3)["1"] == 1 and v[0, 1, 0, 0, 0, 0] == 0
    assert "27" in v and "27bar" not in v and dict(v) == {(1, 0, 0, 0, 0, 0): 1}
    assert np.int64(2) * v == v + v and not v - v and v**0 == E6("1") and E6.invariants() == 1
    with pytest.raises(TypeError):
        v[0, 0, 0, 0, 0, 0] = 1
    character = v.dominant_character()
    character.clear()
    assert v.dominant_character() and v.algebra is E6


def test_bad_input_names_its_cause():
    v = D5("16")
    for call, error, message in (
        (lambda: v * E6("27"), ValueError, "two algebras, D5 and E6"),
        (lambda: E6.invariants("27", v), ValueError, "factor 2 is a representation of D5"),
        (lambda: v**-1, ValueError, "negative"),
        (lambda: v.symmetric_power(1.5), ValueError, "integer"),
        (lambda: v.exterior_power(True), TypeError, "bool"),
        (lambda: v.plethysm([1, 2]), ValueError, "not a partition"),
        (lambda: v * 0.5, TypeError, "unsupported"),
        (lambda: D5({(0, 0, 0, 0, 1): "1/2"}), ValueError, "multiplicity"),
        (lambda: v[1, 0], ValueError, "2 coordinates"),
        (lambda: v.export("sage"), ValueError, "'lie'"),
        (lambda: kostant.U1(["1/2"]).export("lie"), ValueError, "fractional"),
    ):
        with pytest.raises(error, match=message):
            call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: E8("248") ** 10**9,
        lambda: E8("248") ** 1000,
        lambda: E8("248").symmetric_power(1000),
        lambda: E8([1] * 8).symmetric_power(3),
        lambda: E8([1] * 8).weights(),
        lambda: E8.invariants(*["248"] * 1000),
        lambda: A2("8").symmetric_power(10**6),
        lambda: A2("8").plethysm([50] * 7),
        lambda: A2([10**6] * 2) ** 2,
        lambda: A1([1]) ** 10**6,
        lambda: (2 * A2("1")) ** 10**12,
        lambda: A2.irreducibles(10**30),
    ],
)
def test_what_is_too_large_is_refused(call):
    with pytest.raises(TooLargeError):
        call()


def test_progress_rises_to_its_total_and_can_stop_the_work():
    seen = []
    E6("78").exterior_power(9, progress=lambda *x: seen.append(x))
    assert len(seen) > 5 and seen == sorted(seen) and seen[-1][0] == seen[-1][1] > seen[-2][0]

    def stop(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        E8.invariants(*["248"] * 30, progress=stop)
