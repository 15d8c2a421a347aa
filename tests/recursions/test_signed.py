"""The recursions against brute force, identities, published values and each other."""

import json
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import pairwise, product
from math import comb, factorial, inf, prod
from operator import add, sub

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kostant._errors import TooLargeError
from kostant._lie.diagrams import FAMILIES
from kostant._lie.systems import root_system
from kostant._lie.weyl import dimension
from kostant._planning.count_routes import look_ups
from kostant._questions import CHARACTER, DECOMPOSE, MULTIPLICITY, PARTITION, TENSOR
from kostant._recursions import solving
from kostant._recursions.signed.sizes import dominant_weight_estimate
from kostant._runtime import limits, threads
from kostant._runtime.jobs import arithmetic, run

from ..lie.test_systems import orbit, system
from ..support import ROOT, python
from . import calls as classical

seeded = settings(derandomize=True, deadline=None, max_examples=60)
both_ways = pytest.mark.parametrize("compiled", [True, False], ids=["compiled", "interpreted"])


def sparse(rank, **labels):
    """A weight from keywords such as n1=2, with nodes counted from 1."""
    return tuple(labels.get(f"n{node}", 0) for node in range(1, rank + 1))


@st.composite
def questions(draw, weights, most_rank=4, most_label=2):
    family = draw(st.sampled_from("ABCD"))
    rank = draw(st.integers(FAMILIES[family].ranks.start, most_rank))
    weight = st.tuples(*[st.integers(0, most_label)] * rank)
    return root_system(family, rank), *(draw(weight) for _ in range(weights))


def all_weights(roots, lam):
    character = classical.dominant_character(roots, lam)
    return Counter({x: count for mu, count in character.items() for x in orbit(roots, mu)})


def in_order(roots, table):
    def key(weight):
        return sum(roots.scaled_root_coordinates(weight)), weight

    return list(table) == sorted(table, key=key, reverse=True)


@seeded
@given(questions(1, most_rank=5, most_label=4))
def test_partition_matches_the_generating_function(question):
    roots, a = question
    ways = dict.fromkeys(product(*(range(x + 1) for x in a)), 0) | {(0,) * roots.rank: 1}
    for root, point in product(roots.positive_roots, list(ways)):
        ways[point] += ways.get(tuple(map(sub, point, root)), 0)
    assert classical.partition(roots, a) == ways[a]
    assert classical.partition(roots, a, compiled=False) == ways[a]
    assert classical.partition(roots, (-1, *a[1:])) == 0


@seeded
@given(questions(2))
def test_character_has_the_dimension_and_the_single_multiplicities(question):
    roots, lam, other = question
    weights = all_weights(roots, lam)
    assert weights.total() == dimension(roots, lam)
    for mu in [*list(weights)[:: len(weights) // 12 + 1], other, tuple(-x for x in other)]:
        assert classical.multiplicity(roots, lam, mu) == weights[mu]
        assert classical.multiplicity(roots, lam, mu, compiled=False) == weights[mu]


@seeded
@given(questions(2, most_rank=3))
def test_decomposition_multiplies_characters(question):
    roots, lam, mu = question
    first, second, summed = all_weights(roots, lam), all_weights(roots, mu), Counter()
    for nu, coefficient in classical.decompose(roots, lam, mu).items():
        for weight, count in classical.dominant_character(roots, nu).items():
            summed[weight] += coefficient * count
    for weight in classical.dominant_character(roots, tuple(map(add, lam, mu))):
        pairs = (count * second[tuple(map(sub, weight, x))] for x, count in first.items())
        assert summed[weight] == sum(pairs)


@seeded
@given(questions(3, most_rank=5))
def test_decomposition_has_the_dimension_and_the_single_coefficients(question):
    roots, lam, mu, other = question
    table = classical.decompose(roots, lam, mu)
    dimensions = (count * dimension(roots, nu) for nu, count in table.items())
    assert sum(dimensions) == dimension(roots, lam) * dimension(roots, mu)
    for nu in [*list(table)[:: len(table) // 6 + 1], other]:
        assert classical.tensor_coefficient(roots, lam, mu, nu) == table.get(nu, 0)
        turned = classical.tensor_coefficient(roots, roots.dual(nu), lam, roots.dual(mu))
        assert turned == table.get(nu, 0)


@seeded
@given(questions(3))
def test_interpreter_agrees_and_tables_are_in_order(question):
    roots, lam, mu, other = question
    for function, weights in (
        (classical.dominant_character, [lam]),
        (classical.decompose, [lam, mu]),
    ):
        table = function(roots, *weights)
        assert list(table.items()) == list(function(roots, *weights, compiled=False).items())
        assert in_order(roots, table)
        assert all(type(count) is int and count > 0 for count in table.values())
    for nu in (other, list(table)[len(table) // 2]):
        assert classical.tensor_coefficient(roots, lam, mu, nu, compiled=False) == table.get(nu, 0)


def labels_of(roots, basis, weight):
    x = [Fraction(value) for value in weight]
    if basis == "canonical":
        last = {"A": [], "B": [2 * x[-1]], "C": [x[-1]], "D": [x[-2] + x[-1]]}[roots.family]
        x = [a - b for a, b in pairwise(x)] + last
    return tuple(map(int, x))


def published_cases():
    lines = (ROOT / "tests" / "cases" / "published.jsonl").read_text().splitlines()
    return [case for case in map(json.loads, lines) if "value" in case]


@pytest.mark.parametrize("case", published_cases(), ids=lambda x: f"{x['op']}-{x['algebra']}")
def test_published_values(case):
    roots = system(case["algebra"])
    weights = [labels_of(roots, case["basis"], weight) for weight in case["args"]]
    if case["op"] == "partition" and case["basis"] != "root":
        weights = [roots.root_coordinates(weights[0])]
    function = (
        dimension
        if case["op"] == "dimension"
        else getattr(classical, case["op"].replace("tensor", "tensor_coefficient"))
    )
    assert function(roots, *weights) == int(case["value"])


@both_ways
@pytest.mark.parametrize(
    ("name", "lam", "expected"),
    [
        ("A34", sparse(34, n1=1, n34=1), 34),
        ("B10", sparse(10, n1=1, n4=1), 170),
        ("B3", (1, 0, 0), 1),
        ("B3", (0, 0, 1), 0),
        ("B2", (1, 0), 1),
        ("C2", (1, 0), 0),
        ("A100", sparse(100, n1=1, n100=1), 100),
        ("B100", sparse(100, n2=1), 100),
        ("C100", sparse(100, n1=2), 100),
        ("D100", sparse(100, n2=1), 100),
    ],
)
def test_zero_weight(name, lam, expected, compiled):
    zero = (0,) * len(lam)
    assert classical.multiplicity(system(name), lam, zero, compiled=compiled) == expected
    character = classical.dominant_character(system(name), lam, compiled=compiled)
    assert character.get(zero, 0) == expected


@pytest.mark.parametrize(("lam", "size"), [((1, 1, 3), 9), ((10, 10, 30), 2903)])
def test_number_of_dominant_weights(lam, size):
    assert len(classical.dominant_character(system("A3"), lam)) == size


@pytest.mark.parametrize("family", "ABCD")
def test_products_at_rank_100(family):
    roots, lam, mu = root_system(family, 100), sparse(100, n2=1), sparse(100, n1=1, n100=1)
    table = classical.decompose(roots, lam, mu)
    dimensions = (count * dimension(roots, nu) for nu, count in table.items())
    assert sum(dimensions) == dimension(roots, lam) * dimension(roots, mu)
    assert {nu: classical.tensor_coefficient(roots, lam, mu, nu) for nu in table} == table


@pytest.mark.parametrize("name", ["A1", "D3", "B7", "C40", "A100", "D100"])
@pytest.mark.parametrize("label", [0, 1, 10**30])
def test_dimension_of_a_multiple_of_rho(name, label):
    roots = system(name)
    assert dimension(roots, (label,) * roots.rank) == (label + 1) ** roots.positive_count


@both_ways
def test_partition_of_highest_roots(compiled):
    def of_d(rank):
        highest = (1, *[2] * (rank - 3), 1, 1)
        return classical.partition(root_system("D", rank), highest, compiled=compiled)

    assert of_d(7) == 725
    # The counts obey a linear recurrence, and pass 64 bits on the way to this rank.
    assert of_d(50) == 5 * of_d(49) - 5 * of_d(48) > 2**64
    for rank in (61, 62, 63, 64, 65, 100):
        count = classical.partition(root_system("A", rank), (1,) * rank, compiled=compiled)
        assert count == 2 ** (rank - 1)


@pytest.mark.parametrize("columns", [33, 35, 36, 37, 38, 50])
def test_catalan_numbers_across_64_bits(columns):
    roots, catalan = root_system("A", 2 * columns - 1), comb(2 * columns, columns) // (columns + 1)
    lam, zero = sparse(roots.rank, n2=columns), (0,) * roots.rank
    assert classical.multiplicity(roots, lam, zero) == catalan
    two_columns = sparse(roots.rank, **{f"n{columns}": 2})
    assert classical.dominant_character(roots, two_columns)[zero] == catalan
    spread = (2,) * roots.rank
    assert classical.tensor_coefficient(roots, two_columns, spread, spread) == catalan


@pytest.mark.parametrize("rank", [50, 60, 64, 66, 68, 70, 100])
def test_exterior_powers_across_64_bits(rank):
    roots, half = root_system("B", rank), rank // 2
    lam, zero = sparse(rank, **{f"n{rank}": 2}), (0,) * rank
    assert classical.multiplicity(roots, lam, zero) == comb(rank, half)
    character = classical.dominant_character(roots, lam)
    assert list(character.values()) == [comb(k, k // 2) for k in range(rank + 1)]


def test_standard_tableaux_of_a_staircase():
    roots, rows = system("A27"), 7
    hooks = prod((2 * k - 1) ** (rows + 1 - k) for k in range(1, rows + 1))
    staircase = (1,) * rows + (0,) * 20
    assert classical.multiplicity(roots, staircase, (0,) * 27) == factorial(28) // hooks


def check_modulo_small_primes(roots, lam, mu, points, monkeypatch):
    """Small primes divide denominators and counts often, which large ones do too rarely to test."""
    character, table = classical.dominant_character(roots, lam), classical.decompose(roots, lam, mu)
    primes = [n for n in range(3, 600) if all(n % d for d in range(2, n))]
    monkeypatch.setattr(run, "primes_below", lambda bits: iter(primes))

    def modular(operation, row):
        return classical.from_residues(operation, roots, row, 40)

    assert list(modular(CHARACTER, lam).items()) == list(character.items())
    assert list(modular(DECOMPOSE, lam + mu).items()) == list(table.items())
    nu, weight = max(table, key=table.get), max(character, key=character.get)
    assert modular(TENSOR, lam + mu + nu) == table[nu]
    assert modular(MULTIPLICITY, lam + weight) == character[weight]
    for a in points:
        assert modular(PARTITION, a) == classical.partition(roots, a)


@pytest.mark.parametrize("name", ["A4", "B3", "C4", "D4"])
def test_every_kernel_works_modulo_small_primes(name, monkeypatch):
    roots = system(name)
    lam, mu = (2, 1, 1, 2)[: roots.rank], (1, 2, 0, 2)[: roots.rank]
    check_modulo_small_primes(roots, lam, mu, [(5,) * roots.rank], monkeypatch)


@given(st.sampled_from([7, 2**31 - 1, 2**61 - 1]), st.integers(0, 2**62), st.integers(1, 2**62))
def test_arithmetic_modulo_a_prime(prime, x, y):
    assert arithmetic.divide(x, y, prime) == (x * pow(y, -1, prime) % prime if y % prime else -1)
    assert arithmetic.times(x % prime, y, prime) == x * y % prime
    assert arithmetic.divide(3, 14, 7) == -1


@both_ways
@pytest.mark.parametrize("big", [2**15, 2**24, 2**31, 2**63, 10**30, 10**2000], ids=int.bit_length)
def test_shallow_questions_with_huge_labels(big, compiled):
    assert classical.multiplicity(system("A2"), (big - 1, 1), (big - 2, 0), compiled=compiled) == 2
    for name in ("A4", "B4", "C4", "D4"):
        roots, mu = system(name), (1, 1, 0, 1)
        lam, modest = (big, 0, big, 1), (20, 0, 20, 1)
        shift = tuple(map(sub, lam, modest))
        table = classical.decompose(roots, modest, mu)
        moved = {tuple(map(add, nu, shift)): count for nu, count in table.items()}
        assert classical.decompose(roots, mu, lam, compiled=compiled) == moved
        nu = max(moved, key=moved.get)
        for weights in ((lam, mu, nu), (lam, roots.dual(nu), roots.dual(mu))):
            assert classical.tensor_coefficient(roots, *weights, compiled=compiled) == moved[nu]
        drop = roots.labels((2, 3, 3, 2))
        expected = classical.multiplicity(roots, modest, tuple(map(sub, modest, drop)))
        weight = roots.reflect(tuple(map(sub, lam, drop)), 0)
        assert classical.multiplicity(roots, lam, weight, compiled=compiled) == expected > 0


def test_deep_questions_with_few_tableaux():
    lam = sparse(9, n1=10**31 - 2, n2=1)
    assert classical.multiplicity(system("A9"), lam, (0,) * 9) == 9
    assert classical.seconds(MULTIPLICITY, system("A9"), lam, (0,) * 9) < 1
    assert classical.tensor_coefficient(system("A1"), (10**30,), (10**30,), (10**30,)) == 1


@pytest.mark.parametrize("name", ["A3", "B4", "D30"])
@pytest.mark.parametrize("label", [10**4, 10**9, 10**2000], ids=int.bit_length)
def test_huge_tables_are_refused_with_a_size(name, label):
    roots = system(name)
    lam = (label,) * roots.rank
    with pytest.raises(TooLargeError, match=r"about 10\^\d+"):
        classical.dominant_character(roots, lam)
    with pytest.raises(TooLargeError, match=r"about 10\^\d+"):
        classical.decompose(roots, lam, lam)


@pytest.mark.parametrize(
    ("name", "lam"),
    [("A3", (10, 10, 30)), ("B3", (20,) * 3), ("D6", (2,) * 6), ("C30", sparse(30, n9=6))],
)
def test_size_in_a_refusal_is_near_the_truth(name, lam):
    size = len(classical.dominant_character(system(name), lam))
    assert size / 2 < dominant_weight_estimate(system(name), lam) < size * 2


@both_ways
def test_memory_limit_stops_every_kernel(monkeypatch, compiled):
    monkeypatch.setattr(limits, "MEMORY", 1 << 20)
    monkeypatch.setattr(solving, "BRIEF_WORK", 0)
    for name in ("A5", "C5"):
        lam = (12, 0, 12, 0, 12) if name == "C5" else (12,) * 5
        for function, weights in (
            (classical.partition, [(99,) * 5]),
            (classical.multiplicity, [tuple(9 * x for x in lam), (0,) * 5]),
            (classical.tensor_coefficient, [tuple(9 * x for x in lam)] * 3),
            (classical.dominant_character, [lam]),
            (classical.decompose, [lam, lam]),
        ):
            with pytest.raises(TooLargeError):
                function(system(name), *weights, compiled=compiled)


@both_ways
def test_progress_is_reported_and_can_stop_the_work(monkeypatch, compiled):
    monkeypatch.setattr(threads, "_HEARTBEAT", 1e-4)
    monkeypatch.setattr(solving, "BRIEF_WORK", 0)
    roots, lam, calls = system("B4"), (4, 4, 4, 4) if compiled else (1, 1, 1, 1), []
    table = classical.decompose(
        roots, lam, lam, progress=lambda *x: calls.append(x), compiled=compiled
    )
    assert table[0, 0, 0, 0] == 1
    assert calls == sorted(calls)
    assert calls[-1][0] == calls[-1][1]

    def interrupt(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        classical.decompose(system("B6"), (3,) * 6, (3,) * 6, progress=interrupt, compiled=compiled)


def test_threads_do_not_disturb_each_other():
    roots, weights = system("C4"), list(product(range(3), repeat=4))

    def square(lam):
        return classical.decompose(roots, lam, lam)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(square, weights)) == list(map(square, weights))


@seeded
@given(questions(3, most_rank=12), st.sampled_from([1, 1000, 10**30, 10**2000]))
def test_estimates_are_positive_whatever_the_size(question, scale):
    roots, *weights = question
    lam, mu, nu = (tuple(scale * x for x in weight) for weight in weights)
    for seconds in (
        classical.seconds(PARTITION, roots, tuple(map(sub, lam, mu))),
        classical.seconds(PARTITION, roots, lam),
        classical.seconds(MULTIPLICITY, roots, lam, tuple(map(sub, mu, nu))),
        classical.seconds(TENSOR, roots, lam, mu, nu),
        classical.seconds(CHARACTER, roots, lam),
        classical.seconds(DECOMPOSE, roots, lam, mu),
    ):
        assert 0 < seconds <= inf


@pytest.mark.parametrize("family", "ABCD")
def test_estimates_tell_easy_from_hopeless_at_high_rank(family):
    roots, small, zero = root_system(family, 50), sparse(50, n1=1, n3=1), (0,) * 50
    assert classical.seconds(PARTITION, roots, (2,) * 50) < 1
    assert classical.seconds(MULTIPLICITY, roots, small, zero) < 1
    assert classical.seconds(TENSOR, roots, small, (10**30,) * 50, (10**30,) * 50) < 60
    assert classical.seconds(MULTIPLICITY, roots, (20,) * 50, zero) > 10**6
    # This estimate is damped, since the fit is poor; the growth of the run decides a refusal.
    assert classical.seconds(TENSOR, roots, *[(20,) * 50] * 3) > 300


@pytest.mark.parametrize("name", ["A5", "D5"])
def test_a_time_limit_gives_the_count_or_nothing(name):
    roots, lam = system(name), (4,) * 5
    for operation, weights in (
        (PARTITION, [(9,) * 5]),
        (MULTIPLICITY, [lam, (0,) * 5]),
        (TENSOR, [lam] * 3),
    ):
        value = getattr(classical, operation.call)(roots, *weights)
        entry, row = solving.entry_for(operation, roots), sum(weights, ())
        assert run.attempt(roots, entry, row, look_ups(1e-7)) is None
        assert run.attempt(roots, entry, row, look_ups(inf)) == value > 0
        assert run.attempt(roots, entry, (2**70,) * len(row), look_ups(1)) is None


def test_interpreter_needs_no_compiler():
    code = """
import sys
from kostant import B3
x = (0, 1, 0)
print(B3.decompose(x, x)[x], B3.tensor_coefficient(x, x, x), *{"numba", "numpy"} & {*sys.modules})
"""
    assert python(code) == "1 1"


def test_compiles_with_no_cache_folder(tmp_path):
    code = """
import kostant
from kostant._questions import PARTITION
from kostant._recursions.solving import ENTRIES
entry = ENTRIES["A"][PARTITION]
entry.compile()
entry.function = None  # so that the interpreter cannot answer
print(kostant.A3.partition([3, 4, 3], method="classical"))
"""
    # This locator serves only modules in zip files, so Numba finds nowhere to cache.
    locator = {"NUMBA_CACHE_LOCATOR_CLASSES": "ZipCacheLocator", "NUMBA_CACHE_DIR": tmp_path}
    assert python(code, **locator) == "26" and not any(tmp_path.iterdir())
