"""The kernels in Dynkin labels against brute force, LiE, identities and the signed kernels."""

import shutil
from collections import Counter
from itertools import product
from operator import add, sub
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.small_weights import lie_answer
from kostant._errors import TooLargeError
from kostant._lie.systems import root_system
from kostant._lie.weyl import dimension, orbit_size
from kostant._planning.count_routes import look_ups
from kostant._questions import CHARACTER, DECOMPOSE, MULTIPLICITY, PARTITION, TENSOR
from kostant._recursions import solving
from kostant._runtime import limits, threads
from kostant._runtime.jobs import run

from ..lie.test_systems import orbit
from ..support import python
from . import calls as classical
from .test_signed import both_ways, check_modulo_small_primes, in_order, questions, seeded, sparse

G2, F4, E6, E7, E8 = EXCEPTIONAL = [root_system(*x) for x in zip("GFEEE", (2, 4, 6, 7, 8))]
each_system = pytest.mark.parametrize("roots", EXCEPTIONAL, ids=str)
needs_lie = pytest.mark.skipif(not shutil.which("lie"), reason="LiE is not installed")


def draw(random, roots, cap, most=6):
    """A weight whose labels are lowered at random until its dimension is at most `cap`."""
    labels = [random.randint(0, most) for _ in range(roots.rank)]
    while dimension(roots, labels) > cap:
        labels[random.randrange(roots.rank)] //= 2
    return tuple(labels)


@st.composite
def weights(draw_from, *caps):
    roots, random = draw_from(st.sampled_from(EXCEPTIONAL)), Random(draw_from(st.integers()))
    return roots, *(draw(random, roots, cap) for cap in caps)


def kernel(operation, roots, *arguments):
    """A general kernel on any root system, with the question as it stands."""
    assert solving.GENERAL[operation].compile()
    return run.run_job(classical.job_for(operation, roots, sum(arguments, ()), 120), True)


def partitions_up_to(roots, a):
    ways = dict.fromkeys(product(*(range(x + 1) for x in a)), 0) | {(0,) * roots.rank: 1}
    for root in roots.positive_roots:
        for point in product(*map(range, root, [x + 1 for x in a])):
            ways[point] += ways[tuple(map(sub, point, root))]
    return ways


@pytest.mark.parametrize(
    ("roots", "a"),
    [
        (G2, (40, 25)),
        (F4, (5, 8, 9, 6)),
        (E6, (2, 4, 4, 6, 4, 2)),
        (E7, (2, 2, 3, 4, 3, 2, 2)),
        (E8, (1, 2, 3, 4, 3, 3, 2, 1)),
    ],
    ids=str,
)
def test_partition_matches_the_generating_function(roots, a):
    ways = partitions_up_to(roots, a)
    for k, point in enumerate([a, *Random(1).sample(list(ways), 150)]):
        assert classical.partition(roots, point) == ways[point]
        if k < 12:
            assert classical.partition(roots, point, compiled=False) == ways[point]
    assert classical.partition(roots, (-1, *a[1:])) == 0


@pytest.mark.parametrize(
    ("roots", "times"), [(G2, 30), (F4, 6), (E6, 4), (E7, 2), (E8, 1)], ids=str
)
def test_partition_is_a_multiplicity_far_from_the_walls(roots, times):
    a = tuple(times * x for x in roots.marks)
    lam = tuple(2 * x for x in a)
    mu = tuple(map(sub, lam, roots.labels(a)))
    assert classical.partition(roots, a) == kernel(MULTIPLICITY, roots, lam, mu)


@seeded
@given(questions(3, most_rank=6))
def test_the_signed_kernels_agree(question):
    roots, lam, mu, other = question
    a = tuple(map(add, lam, (2 * x for x in mu)))
    assert kernel(PARTITION, roots, a) == classical.partition(roots, a)
    character = classical.dominant_character(roots, mu)
    assert list(kernel(CHARACTER, roots, mu).items()) == list(character.items())
    for weight in (list(character)[-1], tuple(map(sub, other, lam))):
        assert kernel(MULTIPLICITY, roots, mu, weight) == classical.multiplicity(roots, mu, weight)
    lam = tuple(x // 2 for x in lam) if roots.rank > 4 else lam
    table = classical.decompose(roots, lam, mu)
    assert list(kernel(DECOMPOSE, roots, mu, lam).items()) == list(table.items())
    for nu in [*list(table)[:: len(table) // 6 + 1], other]:
        assert kernel(TENSOR, roots, lam, mu, nu) == table.get(nu, 0)
        assert kernel(TENSOR, roots, roots.dual(nu), lam, roots.dual(mu)) == table.get(nu, 0)


@pytest.mark.parametrize("family", "ABCD")
def test_the_signed_kernels_agree_where_keys_take_several_words(family):
    roots, lam = root_system(family, 14), sparse(14, n1=1, n3=1)
    mu = sparse(14, n2=300, n7=1, n14=2)
    table = classical.decompose(roots, lam, mu)
    assert kernel(DECOMPOSE, roots, lam, mu) == table
    assert all(kernel(TENSOR, roots, lam, mu, nu) == table[nu] for nu in list(table)[::7])
    top = sparse(14, n1=9, n3=3, n5=1)
    assert kernel(CHARACTER, roots, top) == classical.dominant_character(roots, top)
    assert kernel(PARTITION, roots, roots.marks) == classical.partition(roots, roots.marks)


@needs_lie
@each_system
@pytest.mark.parametrize("seed", range(4))
def test_lie_agrees(roots, seed):
    random = Random(f"{roots} {seed}")
    lam, mu = draw(random, roots, 10**8), draw(random, roots, 10**15)
    character, _ = lie_answer(roots.name, "dominant_character", [mu])
    assert classical.dominant_character(roots, mu) == character
    for weight in random.choices(list(character), k=10):
        moved = weight
        for node in random.choices(range(roots.rank), k=40):
            moved = roots.reflect(moved, node)
        assert classical.multiplicity(roots, mu, moved) == character[weight]
        assert kernel(MULTIPLICITY, roots, mu, moved) == character[weight]
    table, _ = lie_answer(roots.name, "decompose", [lam, mu])
    assert classical.decompose(roots, lam, mu) == table
    for nu in [*random.choices(list(table), k=20), *list(character)[:20]]:
        assert classical.tensor_coefficient(roots, lam, mu, nu) == table.get(nu, 0)
        assert kernel(TENSOR, roots, mu, roots.dual(nu), roots.dual(lam)) == table.get(nu, 0)


@needs_lie
def test_lie_agrees_past_64_bits():
    lam, zero = sparse(8, n4=4), (0,) * 8
    character, _ = lie_answer("E8", "dominant_character", [lam])
    assert classical.dominant_character(E8, lam) == character
    assert classical.multiplicity(E8, lam, zero) == character[zero] > 2**64


@seeded
@given(weights(10**18))
def test_character_has_the_dimension(question):
    roots, lam = question
    character = classical.dominant_character(roots, lam)
    sizes = (count * orbit_size(roots, mu) for mu, count in character.items())
    assert sum(sizes) == dimension(roots, lam)
    assert in_order(roots, character)


@settings(seeded, max_examples=25)
@given(weights(10**9, 10**12, 10**12))
def test_decomposition_has_the_dimension_and_the_single_coefficients(question):
    roots, lam, mu, other = question
    table = classical.decompose(roots, lam, mu)
    dimensions = (count * dimension(roots, nu) for nu, count in table.items())
    assert sum(dimensions) == dimension(roots, lam) * dimension(roots, mu)
    assert in_order(roots, table)
    for nu in [*list(table)[:: len(table) // 6 + 1], other]:
        assert classical.tensor_coefficient(roots, lam, mu, nu) == table.get(nu, 0)


@settings(seeded, max_examples=12)
@given(weights(4000, 4000))
def test_decomposition_multiplies_characters(question):
    roots, lam, mu = question

    def all_weights(top):
        character = classical.dominant_character(roots, top)
        return Counter({x: n for weight, n in character.items() for x in orbit(roots, weight)})

    first, second, summed = all_weights(lam), all_weights(mu), Counter()
    for nu, coefficient in classical.decompose(roots, lam, mu).items():
        for weight, count in classical.dominant_character(roots, nu).items():
            summed[weight] += coefficient * count
    for weight in classical.dominant_character(roots, tuple(map(add, lam, mu))):
        pairs = (count * second[tuple(map(sub, weight, x))] for x, count in first.items())
        assert summed[weight] == sum(pairs)


@settings(seeded, max_examples=25)
@given(weights(10**6, 10**10))
def test_interpreter_agrees(question):
    roots, lam, mu = question
    character, table = classical.dominant_character(roots, mu), classical.decompose(roots, lam, mu)
    assert [*classical.dominant_character(roots, mu, compiled=False).items()] == [
        *character.items()
    ]
    assert [*classical.decompose(roots, lam, mu, compiled=False).items()] == [*table.items()]
    weight, nu = list(character)[len(character) // 2], max(table, key=table.get)
    assert classical.multiplicity(roots, mu, weight, compiled=False) == character[weight]
    assert classical.tensor_coefficient(roots, lam, mu, nu, compiled=False) == table[nu]


@each_system
def test_every_kernel_works_modulo_small_primes(roots, monkeypatch):
    lam, mu = sparse(roots.rank, n1=1, n2=1), sparse(roots.rank, n1=2, n2=1)
    check_modulo_small_primes(roots, lam, mu, [roots.marks, (3,) * roots.rank], monkeypatch)


def test_counts_past_64_bits():
    rho = (1,) * 8
    character = classical.dominant_character(E8, rho)
    assert sum(count * orbit_size(E8, mu) for mu, count in character.items()) == 2**120
    # Far from the walls a coefficient is a multiplicity.
    far, zero = (200,) * 8, (0,) * 8
    assert classical.tensor_coefficient(E8, rho, far, far) == character[zero] > 2**64
    assert kernel(TENSOR, E8, rho, far, far) == character[zero]
    for rank in (62, 63, 64, 65):
        assert kernel(PARTITION, root_system("A", rank), (1,) * rank) == 2 ** (rank - 1)


def test_a_decomposition_modulo_large_primes():
    lam, mu = (60, 60), (70, 70)
    table = classical.decompose(G2, lam, mu)
    assert classical.from_residues(DECOMPOSE, G2, lam + mu, 100) == table


@both_ways
@pytest.mark.parametrize("big", [2**15, 2**24, 2**63, 10**2000], ids=int.bit_length)
@each_system
def test_shallow_questions_with_huge_labels(roots, big, compiled):
    def weight(label):
        return tuple(1 if i % 3 else label for i in range(roots.rank))

    lam, modest, mu = weight(big), weight(20), roots.labels(roots.marks)
    shift = tuple(map(sub, lam, modest))
    table = kernel(DECOMPOSE, roots, modest, mu)
    moved = {tuple(map(add, nu, shift)): count for nu, count in table.items()}
    assert classical.decompose(roots, mu, lam, compiled=compiled) == moved
    assert classical.tensor_coefficient(roots, lam, mu, lam, compiled=compiled) == roots.rank
    drop = roots.labels((2,) * roots.rank)
    expected = kernel(MULTIPLICITY, roots, modest, tuple(map(sub, modest, drop)))
    point = roots.reflect(tuple(map(sub, lam, drop)), 0)
    assert classical.multiplicity(roots, lam, point, compiled=compiled) == expected > 0
    expected = classical.partition(roots, weight(20))
    assert classical.partition(roots, weight(big), compiled=compiled) == expected > 0


@pytest.mark.parametrize(
    ("roots", "label"),
    [(F4, 2000), (E7, 100), (E8, 60), *product(EXCEPTIONAL, [10**9, 10**2000])],
    ids=lambda x: x.bit_length() if isinstance(x, int) else str(x),
)
def test_huge_questions_are_refused(roots, label):
    lam, zero = (label,) * roots.rank, (0,) * roots.rank
    for function, arguments, message in (
        (classical.dominant_character, [lam], r"about 10\^\d+"),
        (classical.decompose, [lam, lam], r"about 10\^\d+"),
        (classical.multiplicity, [lam, zero], "working memory"),
        (classical.tensor_coefficient, [lam, lam, lam], "working memory"),
        (classical.partition, [lam], "working memory"),
    ):
        with pytest.raises(TooLargeError, match=message):
            function(roots, *arguments, compiled=False)


@pytest.mark.parametrize(
    ("roots", "lam"),
    [(G2, (0, 90)), (F4, (5,) * 4), (E6, (9, 0, 0, 0, 0, 3)), (E7, (1,) * 7), (E8, (1,) * 8)],
    ids=str,
)
def test_size_in_a_refusal_is_near_the_truth(roots, lam):
    size = len(classical.dominant_character(roots, lam))
    assert size / 1.3 < solving.dominant_weight_estimate(roots, lam) < size * 1.3


@both_ways
@pytest.mark.parametrize(("roots", "label"), [(F4, 9), (E7, 3)], ids=str)
def test_memory_limit_stops_every_kernel(monkeypatch, roots, label, compiled):
    monkeypatch.setattr(limits, "MEMORY", 1 << 20)
    monkeypatch.setattr(solving, "BRIEF_WORK", 0)
    lam = (label,) * roots.rank
    for function, arguments in (
        (classical.partition, [tuple(9 * x for x in roots.marks)]),
        (classical.multiplicity, [tuple(x + x % 2 for x in lam), (0,) * roots.rank]),
        (classical.tensor_coefficient, [tuple(x + x % 2 for x in lam)] * 3),
        (classical.dominant_character, [lam]),
        (classical.decompose, [lam, lam]),
    ):
        with pytest.raises(TooLargeError):
            function(roots, *arguments, compiled=compiled)


@both_ways
def test_progress_is_reported_and_can_stop_the_work(monkeypatch, compiled):
    monkeypatch.setattr(threads, "_HEARTBEAT", 1e-4)
    monkeypatch.setattr(solving, "BRIEF_WORK", 0)
    lam, calls = (3, 3, 3, 3) if compiled else (1, 1, 0, 1), []
    table = classical.decompose(
        F4, lam, lam, progress=lambda *x: calls.append(x), compiled=compiled
    )
    assert table[0, 0, 0, 0] == 1
    assert calls == sorted(calls)
    assert calls[-1][0] == calls[-1][1]

    def interrupt(done, total):
        raise KeyboardInterrupt

    rho = (1,) * 8
    for function, arguments in (
        (classical.partition, [tuple(3 * x for x in E8.marks)]),
        (classical.multiplicity, [(2,) * 8, rho]),
        (classical.tensor_coefficient, [rho] * 3),
        (classical.dominant_character, [(2,) * 8]),
        (classical.decompose, [rho] * 2),
    ):
        with pytest.raises(KeyboardInterrupt):
            function(E8, *arguments, progress=interrupt, compiled=compiled)


def test_a_time_limit_gives_the_answer_or_nothing():
    lam = (1, 1, 0, 1, 0, 1)
    for operation, arguments in (
        (PARTITION, [(4,) * 6]),
        (MULTIPLICITY, [lam, (0,) * 6]),
        (TENSOR, [lam] * 3),
        (CHARACTER, [lam]),
        (DECOMPOSE, [lam] * 2),
    ):
        value = getattr(classical, operation.call)(E6, *arguments)
        entry, row = solving.entry_for(operation, E6), sum(arguments, ())
        found = [run.attempt(E6, entry, row, 1 << bits) for bits in range(22)]
        assert found[0] is None and found[-1] == value
        assert all(x is None or x == value for x in found)
        assert run.attempt(E6, entry, row, look_ups(1)) == value


def test_interpreter_needs_no_compiler():
    code = """
import sys
from kostant._lie.systems import root_system
from kostant._questions import from_coordinates
from kostant._recursions.solving import GENERAL, solve
for operation in GENERAL:
    row = [0, 0, 0, 0, 0, 0, 0, 1] * len(operation.arguments)
    found = solve(from_coordinates(operation, root_system("E", 8), row))
    print(found if isinstance(found, int) else len(found), end=" ")
print(*{"numba", "numpy"} & {*sys.modules})
"""
    assert python(code) == "1 1 1 2 5"
