"""Embeddings, whole branchings and single coefficients."""

import ast
import pickle
import re
from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import lcm
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kostant
from benchmarks import lie
from benchmarks.small_weights import draw
from kostant import A1, A2, A4, B3, D5, E6, E7, E8, G2, TooLargeError, algebra
from kostant._lie.linear import dot
from kostant._planning.options import DEFAULTS
from kostant._recursions import restricting
from kostant._representations import branching, branching_rules, coefficients, subalgebras

from ..support import interpreted
from .test_powers import check_summands, needs_lie, of_kind

TO_RANK_8 = [f"{x}{r}" for x, first in zip("ABCD", (2, 2, 3, 4)) for r in range(first, 9)]
EXCEPTIONAL = ["G2", "F4", "E6", "E7", "E8"]


def of_case(case):
    return algebra(case["algebra"]).embedding(case["subalgebra"], matrix=case["matrix"])


@pytest.mark.parametrize("case", of_kind("branch"))
def test_published_branchings(case):
    check_summands(of_case(case).branch(*case["args"]), case)


@pytest.mark.parametrize("case", of_kind("branching_coefficient"))
def test_reference_coefficients(case):
    assert of_case(case).coefficient(*case["args"]) == int(case["value"])


def kind(name):
    factors = re.findall(r"[A-G]\d+", name.replace("C2", "B2").replace("D3", "A3"))
    return tuple(sorted(factors))


@needs_lie
@pytest.mark.parametrize("name", TO_RANK_8 + EXCEPTIONAL)
def test_lie_agrees_on_every_maximal_subalgebra(name):
    g, random, seen = algebra(name), Random(name), Counter()
    ours = g.maximal_subalgebras()
    for e in ours:
        scale = lcm(*(x.denominator for row in e.matrix for x in row))
        charged = e.subalgebra.name.endswith("U1")
        matrix = [[*row[:-1], int(row[-1] * (scale if charged else 1))] for row in e.matrix]
        lam = draw(random, name, 20_000)
        found = g.embedding(e.subalgebra, matrix=matrix).branch(lam)
        assert found == lie.value(lie.branch(name, lam, e.subalgebra.name, matrix))
    signatures = {subalgebras.signature_of(e._restriction) for e in ours}
    assert len(signatures) == len(ours)
    for theirs in lie.run(f"max_sub({name})")[0].split(","):
        seen[theirs] += 1
        matrix = ast.literal_eval(lie.run(f"res_mat({theirs},{seen[theirs]},{name})")[0])
        e = g.embedding(theirs, matrix=matrix)
        # LiE leaves out the charges of type A, and lists so(3) x so(4), which is in sp(6) x sp(2).
        is_maximal = (name, theirs) != ("D6", "A1A1A1")
        assert (subalgebras.signature_of(e._restriction) in signatures) == is_maximal
    kinds = Counter(
        kind(e.subalgebra.name) for e in ours if name[0] == "A" or "U1" not in e.subalgebra.name
    )
    listed = Counter(map(kind, seen.elements()))
    assert [*(listed - kinds)] == [("A1",) * 3] * (name == "D6")
    # It lacks C3 on its second 14, and has only one of the two A1 x A1 in A3.
    assert [*(kinds - listed)] == {"C7": [("C3",)], "A3": [("A1", "A1")]}.get(name, [])


@pytest.mark.parametrize(
    ("name", "indices"),
    [
        ("G2", "A1:28"),
        ("F4", "A1:156 G2xA1:1,8"),
        ("E6", "A2:9 G2:3 C4:1 F4:1 G2xA2:1,2"),
        ("E7", "A1:399 A1:231 A2:21 A1xA1:24,15 G2xA1:2,7 F4xA1:1,3 C3xG2:1,1"),
        ("E8", "A1:760 A1:520 A1:1240 C2:12 A2xA1:6,16 F4xG2:1,1"),
    ],
)
def test_the_table_has_dynkins_indices(name, indices):
    g, found = algebra(name), []
    adjoint = g.positive_roots(basis="dynkin")[-1]
    for e in (x for x in g.maximal_subalgebras() if x.subalgebra.rank < g.rank):
        assert g.embedding(e.subalgebra, matrix=e.matrix) == e
        v, start, numbers = e.branch(adjoint), 0, []
        for part in map(algebra, e.subalgebra.name.split("x")):
            at, start = slice(start, start + part.rank), start + part.rank
            shares = (
                Fraction(n * e.subalgebra.dimension(w), part.dimension(w[at]))
                * part.dynkin_index(w[at])
                for w, n in v.items()
            )
            numbers.append(sum(shares) / g.dynkin_index(adjoint))
        assert v[e.subalgebra.positive_roots(basis="dynkin")[-1]] == 1 and not v.invariants()
        found.append(f"{e.subalgebra.name}:{','.join(map(str, numbers))}")
    assert sorted(found) == sorted(indices.split())


@pytest.mark.parametrize(
    ("name", "has", "lacks"),
    [
        ("A26", "E6", "F4"),
        ("D13", "F4", "E6"),
        ("C28", "E7", "E6"),
        ("A15", "D5", "B4"),
        ("D8", "B4", "D4"),
        ("B3", "G2", "A1"),
        ("B13", "B3", "G2"),
    ],
)
def test_irreducible_subalgebras_of_the_classical_ones(name, has, lacks):
    names = [e.subalgebra.name for e in algebra(name).maximal_subalgebras()]
    assert has in names and lacks not in names


@pytest.mark.parametrize(
    ("name", "sub", "lam", "expected"),
    [
        ("E6", "SO(10)xU(1)", "27", "1(-4/3) + 10(2/3) + 16(-1/3)"),
        ("E6", "SO(10)", "27", "1 + 10 + 16"),
        ("SO(10)", "U(1)xSU(5)", "16", "(3/4,5bar) + (-1/4,10) + (-5/4,1)"),
        ("SO(10)", "SU(4)xSU(2)xSU(2)", "10", "(6,1,1) + (1,2,2)"),
        ("E8", "SU(3)xE6", "248", None),
        ("E8", "E6", "248", "78 + 3*27 + 3*27bar + 8*1"),
        ("SO(8)", "SO(7)", "8v", "7 + 1"),
        ("SO(8)", "SO(6)xSO(2)", "8v", "6(0) + 1(1) + 1(-1)"),
        ("SU(4)", "SO(5)", "4", "4"),
        ("SU(4)", "SO(6)", "6", "6"),
        ("SO(5)", "SO(4)", "5", "(2,2) + (1,1)"),
        ("SU(2)", "U(1)", "3", "[1] + [0] + [-1]"),
        ("SO(4)", "SO(3)", "(2,2)", None),
        ("SU(3)xSU(2)", "SU(2)xSU(3)", "(3bar,2)", "(2,3bar)"),
        ("gl(4)", "gl(2)xgl(2)", "[1,1]", "[1,1,0,0] + [1,0,1,0] + [0,0,1,1]"),
        ("gl(6)", "gl(2)xgl(3)", "[1,1]", "[2,0,1,1,0] + [1,1,2,0,0]"),
        ("gl(3)", "gl(2)", "[2,1]", "[2,1] + [2,0] + [1,1] + [1,0]"),
        ("gl(4)", "sp(4)", "[1,1]", "5 + 1"),
        ("sp(4)", "gl(2)", "4", "[1,0] + [0,-1]"),
    ],
)
@pytest.mark.filterwarnings("ignore::kostant.AmbiguityWarning")
def test_embeddings_by_name(name, sub, lam, expected):
    v, e = algebra(name)(lam), algebra(name).embedding(sub)
    assert e.subalgebra is algebra(sub) and v.branch(sub) == v.branch(e) == e.branch(lam)
    assert e.branch(v).dimension() == v.dimension()
    assert expected is None or e.branch(v) == e.subalgebra(expected)
    assert pickle.loads(pickle.dumps(e)) == e == e.algebra.embedding(sub, matrix=e.matrix)


def test_chains():
    e = D5.embedding("SU(3)xSU(2)xU(1)xU(1)")
    found = Counter(str(e.subalgebra(w)).partition(")")[0] for w in e.branch("16"))
    assert found == {"(3,2": 1, "(3bar,1": 2, "(1,2": 1, "(1,1": 2}
    first = E6.levi([1, 3, 4, 5, 2])
    chain = first.embedding("A4xU1xU1")
    assert chain.algebra is E6 and chain.branch("78") == first.branch("78").branch("A4xU1xU1")
    assert E8.embedding("A2xA1xU1^5").branch("248").dimension() == 248
    assert A4.levi([]).branch("5").dimension() == 5 and A4.levi([4, 3, 2, 1]).branch("5") == A4(
        "5bar"
    )


def test_a_charge_of_levi_is_a_coefficient_of_a_simple_root():
    e = kostant.F4.levi([4, 3, 2])
    assert e.subalgebra.name == "C3xU1"
    assert [row[-1] for row in e.matrix] == [2, 3, 2, 1]


def test_a_name_with_several_embeddings_lists_them():
    with pytest.raises(
        ValueError, match=r"(?s)2 maximal embeddings.*index=1: 56 .*-> 6 \[5\].*index=2"
    ):
        E7.embedding("A1")
    assert E7.embedding("A1", index=2).branch("56") == A1("10 + 18 + 28")
    with pytest.raises(ValueError, match="has 2 embeddings of A1, and no index=3"):
        A2.embedding("A1", index=3)
    assert [A2("3").branch("A1", index=k) for k in (None, 1, 2)] == [A1("3"), A1("3"), A1("2 + 1")]
    for name, sub in (
        ("SU(3)", "SU(2)"),
        ("SO(6)", "SO(4)"),
        ("Sp(4)", "sp2"),
        ("SO(10)", "SO(5)"),
    ):
        with pytest.raises(ValueError, match="index=2"):
            algebra(name).embedding(sub)
    g = algebra("A2xA2")
    assert [g("(3,3)").branch("A2", index=k) for k in (1, 2)] == [A2("6 + 3bar"), A2("8 + 1")]
    for g, sub in ((E6, "A1"), (D5, "A2xA1xU1"), (E8, "E6xU1")):
        with pytest.raises(ValueError, match="index=2"):
            g.embedding(sub)
    with pytest.raises(ValueError, match="no subalgebra"):
        G2.embedding("B2")


@pytest.mark.parametrize(
    ("name", "sub", "matrix", "message"),
    [
        ("B3", "G2", [[1, 0, 1], [0, 1, 0]], "needs 3 rows of 2.*transpose"),
        ("B3", "G2", [[1, 0], [0, 1], [1]], "3 rows of 1 or 2"),
        ("B3", "G2", [[0, 1], [1, 0], [0, 1]], "reflection"),
        ("A1", "A1", [[2]], "negative multiplicity"),
        ("A2", "A1", [[1], [0]], None),
        ("A2", "A1", [["1/2"], ["1/2"]], "not integers"),
        ("A2", "A1", [[3], [1]], "reflection"),
        ("A1xU1", "A1", [[1], [1]], "reflection"),
        ("G2", "A1", [[2], [4]], None),
        ("G2", "A1", [[4], [8]], "negative"),
    ],
)
def test_matrices_are_checked(name, sub, matrix, message):
    g = algebra(name)
    if message is None:
        assert g.embedding(sub, matrix=matrix).branch([2, 1]).dimension() == g.dimension([2, 1])
    else:
        with pytest.raises(ValueError, match=message):
            g.embedding(sub, matrix=matrix)


@settings(max_examples=25)
@given(st.sampled_from(["A3", "B3", "C3", "G2", "D4", "A2xA1xU1", "A1xA1"]).map(algebra), st.data())
def test_branching_is_the_restriction_of_every_weight(g, data):
    e = data.draw(st.sampled_from(g.maximal_subalgebras()))
    weights = st.tuples(*[st.integers(0, 1)] * g.rank)
    v = g(data.draw(st.dictionaries(weights, st.sampled_from([1, -2, 10**30]), max_size=2)))
    images = Counter()
    for weight, count in v.weights().items():
        images[tuple(sum(x * y for x, y in zip(weight, c)) for c in zip(*e.matrix))] += count
    assert v.branch(e).weights() == {w: n for w, n in images.items() if n}
    with interpreted():
        assert e.branch(v).dimension() == v.dimension()


WAYS = [
    ("A3", "A1xA1xU1", "Levi"),
    ("B3", "B2xU1", "Levi"),
    ("G2", "A1xU1", "Levi"),
    ("D4", "A3xU1", "Levi"),
    ("G2", "A2", "EqualRank"),
    ("C3", "C2xA1", "EqualRank"),
    ("F4", "C3xA1", "EqualRank"),
    ("A2xA1", "A1xU1xU1", "EqualRank"),
    ("gl(4)", "gl(2)xgl(2)", "Levi"),
    ("B4", "D4", "Interlacing"),
    ("D5", "B4", "Interlacing"),
    ("D3", "B2", "Interlacing"),
    ("A3", "C2", "Kostant"),
    ("A5", "C3", "Kostant"),
    ("A5", "D3", "Kostant"),
    ("A3", "so(4)", "Kostant"),
    ("B3", "G2", "Kostant"),
    ("E6", "F4", "Kostant"),
    ("B2xB2", "B2", "Kostant"),
]


@pytest.mark.parametrize(("name", "sub", "way"), WAYS)
def test_each_way_gives_the_whole_table(name, sub, way):
    g, random = algebra(name), Random(name)
    e = g.embedding(sub, index=1)
    restriction, rank = e._restriction, g.rank
    found = branching_rules.branching_rules(restriction)
    assert f"_{way}" in [type(x).__name__ for x in found]
    lam = tuple(random.randint(0, 3 if rank < 4 else 1) for _ in range(rank))
    lam = tuple(sorted(lam, reverse=True)) if name[0] == "g" else lam
    table, others = (e.branch(v)._table for v in (lam, g(lam) * g([1] + [0] * (rank - 1))))
    for mu in random.choices([*table], k=8) + random.choices([*others], k=4):
        top = restriction.group.unshown(lam)
        assert [x.count(top, mu, DEFAULTS) for x in found] == [table.get(mu, 0)] * len(found)


@pytest.mark.parametrize(
    ("name", "sub", "lam", "mu"),
    [
        ("G2", "A1xA1", [1, 1], [1, 1]),
        ("G2", "A2", [2, 1], [1, 0]),
        ("B3", "G2", [1, 1, 1], [1, 1]),
        ("A5", "D3", [1, 0, 0, 0, 1], [0, 1, 1]),
        ("A3", "A1xA1xU1", [1, 1, 1], [1, 0, "1/2"]),
        ("B4", "D4", [1, 1, 0, 1], [1, 0, 0, 1]),
    ],
)
def test_stretched_coefficients(name, sub, lam, mu):
    e = algebra(name).embedding(sub)
    q = e.stretched_coefficient(lam, mu)
    multiples = {
        t: ([t * x for x in lam], [t * Fraction(x) for x in mu]) for t in (1, 2, 3, 4, 10**15)
    }
    assert all(q(t) == e.branch(x)[y] for t, (x, y) in multiples.items() if t < 5)
    assert q(10**15) == e.coefficient(*multiples[10**15]) > 0


def test_products_split_into_their_factors():
    lam, mu, n = [4911, 5243, 5506], [9284, 909], 10**20
    e = algebra("B3xU1xA1").embedding("U1xG2xA1")
    assert [e.coefficient([*lam, 3, n], [q, *mu, n]) for q in (3, 4)] == [910, 0]
    assert (
        algebra("B3xA2").embedding("G2").coefficient([*lam, n, 0], mu)
        == 910 * (n + 1) * (n + 2) // 2
    )
    e = algebra("gl(3)").embedding("sl(3)")
    assert e.coefficient([2 * n, n, 0], [n, n]) == 1 and e.branch([2 * n, n, 0]) == A2([n, n])
    assert str(e.stretched_coefficient([2, 1], [1, 1])) == "1"
    e = algebra("A2xA1xU1").embedding(
        "A2xU1", matrix=[[1, 0, 0], [0, 1, 0], [0, 0, "1/2"], [0, 0, 1]]
    )
    assert e.branch([n, 1, 1, "1/6"]) == {(n, 1, Fraction(2, 3)): 1, (n, 1, Fraction(-1, 3)): 1}
    q = algebra("A2xA1").embedding("A2").stretched_coefficient([1, 1, 3], [1, 1])
    assert str(q) == "1 + 3*t"


def test_the_orthogonal_chain_at_high_rank():
    e, lam = kostant.D20.embedding("B19"), [1000] * 20
    assert [e.coefficient(lam, [1000] * 18 + [x]) for x in (2000, 2001, 10**6)] == [1, 0, 0]


def test_what_no_route_reaches_is_refused():
    e = E6.embedding("G2")
    assert e.coefficient("351", "14") == e.branch("351")["14"] == 1
    with pytest.raises(TooLargeError):
        B3([5000] * 3).branch("G2")
    with pytest.raises(TooLargeError):
        E8.embedding("D8").coefficient([1000] * 8, [0] * 8)


SMALL = [f"{x}{r}" for x, first in zip("ABCD", (1, 2, 2, 3)) for r in range(first, 7)]
SMALL += ["G2", "F4", "E6"]


def assert_every_route_gives_the_table(e, lam, chance):
    restriction, table = e._restriction, e.branch(lam)._table
    with interpreted():
        for mu in {chance.choice([*table]), min(table, key=e._restriction.sub.dimension)}:
            assert e.coefficient(lam, mu) == table[mu]
            for piece in coefficients._pieces(restriction, tuple(lam), mu):
                rules = branching_rules.branching_rules(piece[0])
                expected = branching.branch(piece[0], {piece[1]: 1})[piece[2]]
                quick = [x for x in rules if x.seconds(*piece[1:]) < 0.02]
                assert {x.count(*piece[1:], DEFAULTS) for x in quick} <= {expected}


def test_the_rules_of_every_levi_subalgebra_can_be_listed():
    assert kostant.A5.levi([1, 2, 3]).coefficient([1, 1, 0, 1, 1], [0] * 5) == 2
    for g in map(algebra, ("A5", "B4", "C4", "D5", "F4", "G2")):
        for size in range(g.rank):
            for nodes in combinations(range(1, g.rank + 1), size):
                assert branching_rules.branching_rules(g.levi(nodes)._restriction)


@settings(max_examples=40)
@given(st.sampled_from(SMALL).map(algebra), st.integers(0, 10**6).map(Random))
def test_every_route_on_levi_subalgebras_maximal_ones_and_chains(g, chance):
    def step(outer):
        if outer._group.charges or chance.random() < 0.5:
            return chance.choice(outer.maximal_subalgebras())
        return outer.levi(chance.sample(range(1, outer.rank + 1), chance.randrange(outer.rank)))

    e = step(g)
    if chance.random() < 0.5 and e.subalgebra._group.parts:
        e = e.embedding(step(e.subalgebra))
    assert_every_route_gives_the_table(e, draw(chance, g.name, 3000), chance)


@pytest.mark.slow
@pytest.mark.parametrize("name", SMALL)
def test_every_route_on_all_the_subalgebras(name):
    g, chance = algebra(name), Random(name)
    nodes = (x for k in range(g.rank) for x in combinations(range(1, g.rank + 1), k))
    for e in (*map(g.levi, nodes), *g.maximal_subalgebras()):
        assert_every_route_gives_the_table(e, draw(chance, name, 3000), chance)


@pytest.mark.parametrize(
    ("name", "inner", "lam"),
    [
        *(("G2", "A1", [4, 3]), ("B3", "G2", [2, 0, 3]), ("A4", "A2xA1xU1", [1, 2, 0, 1])),
        *(("D4", "A2", [1, 0, 2, 1]), ("F4", "A1xG2", [1, 0, 0, 1]), ("A1", "U1", [9])),
        *(("C4", "A3xU1", [0, 1, 0, 2]), ("E7", "A7", [1, 0, 0, 0, 0, 0, 1])),
    ],
)
@pytest.mark.parametrize(("most_listed", "compiled"), [(1, True), (30, True), (10**6, False)])
def test_packed_words_give_the_image_of_every_weight(
    monkeypatch, name, inner, lam, most_listed, compiled
):
    """A small limit on the lists makes the kernel empty them many times."""
    monkeypatch.setattr(restricting, "_MOST_LISTED", most_listed)
    g, expected = algebra(name), Counter()
    e, every = g.embedding(inner), g(lam).weights()
    sub = e.subalgebra._group
    for weight, count in every.items():
        image = tuple(dot(weight, column) for column in zip(*e.matrix))
        if all(image[k] >= 0 for k in sub.nodes):
            expected[image] += count
    packing = restricting.Packing(g._system, {tuple(lam): 1}, sub, e.matrix)
    assert packing.fits(g.dimension(lam)) and restricting.RESTRICT.compile()
    assert packing.restrict(g.dominant_character(lam), len(every), compiled, None) == expected
