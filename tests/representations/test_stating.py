"""Embeddings by `where`, by labels and by nilpotent orbits; and the numbers of model builders."""

import json
import pickle
import re
import warnings
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import stating
from kostant import A1, A2, A4, D4, D5, E6, E8, G2, AmbiguityWarning, TooLargeError, algebra

from ..cli.test_commands import run

SM = "SU(3)xSU(2)xU(1)"
FAMILY = "(3,2)(1/6) + (3bar,1)(-2/3) + (3bar,1)(1/3) + (1,2)(-1/2) + (1,1)(1)"
HIGGS = "(3,1)(-1/3) + (1,2)(1/2) + (3bar,1)(1/3) + (1,2)(-1/2)"
LEFT_RIGHT = "SU(3)_C x SU(2)_L x SU(2)_R x U(1)_{B-L}"
pytestmark = pytest.mark.filterwarnings("error::kostant.AmbiguityWarning")


@pytest.mark.parametrize(
    ("name", "sub", "where", "lam", "expected"),
    [
        ("SU(5)", SM, {"5": "(3,1)(-1/3) + (1,2)(1/2)"}, "5bar + 10", FAMILY),
        ("SU(5)", SM, {"5bar + 10": FAMILY}, "5", "(3,1)(-1/3) + (1,2)(1/2)"),
        ("SO(10)", SM, {"16": f"{FAMILY} + (1,1)(0)"}, "10", HIGGS),
        ("SO(10)", "SU(5)xU(1)", "16 -> 10(-1) + 5bar(3) + 1(-5)", "10", "5(2) + 5bar(-2)"),
        ("E6", SM, {"27": f"{FAMILY} + {HIGGS} + 2*(1,1)(0)"}, "1", "(1,1)(0)"),
        ("E6", "SU(6)xSU(2)", {"27": "(15,1) + (6bar,2)"}, "78", "(35,1) + (1,3) + (20,2)"),
        ("SO(8)", "Spin(7)", {"8v": "8", "8s": "8"}, "8c", "7 + 1"),
        ("U(6)", "U(3)", {(1,): [2]}, [2, 1, 1, 1, 1], "[6,4,2] + [5,4,3]"),
        ("SU(101)", "SU(2)", {"101": "100 + 1"}, "101bar", "100 + 1"),
        ("G2", "SU(2)", {"7": "3 + 2 + 2"}, "14", "3*1 [0] + 3 + 2*4 [3]"),
    ],
)
def test_an_embedding_by_what_it_does(name, sub, where, lam, expected):
    assert algebra(name)(lam).branch(sub, where=where) == algebra(sub)(expected)


@settings(max_examples=30)
@given(st.sampled_from(["A3", "B3", "C3", "D4", "D5", "G2", "F4", "E6", "A2xA1xU1"]), st.integers())
def test_any_chain_is_found_again_from_its_branchings(name, seed):
    g, chance = algebra(name), Random(seed)
    e = chance.choice(g.maximal_subalgebras())
    e = e.embedding(chance.choice(e.subalgebra.maximal_subalgebras() or [e.subalgebra]))
    units = [tuple(int(i == k) for i in range(g.rank)) for k in range(g.rank)]
    where = {lam: e.branch(lam) for lam in units if g.dimension(lam) < 60}
    if g.name != "A2xA1xU1":  # the search then has no defining module to start from
        where.pop(units[0] if g.name[0] in "ABD" else None, None)
    found = g.embedding(e.subalgebra, where=where)
    assert found.branch("adjoint") == e.branch("adjoint")


@pytest.mark.parametrize(
    ("name", "sub", "where", "message"),
    [
        ("SU(5)", "SU(2)", {"5": "2 + 2"}, "5 has dimension 5, and 2.* has 4"),
        ("SO(7)", "SU(2)", {"7": "4 + 3"}, "7 is orthogonal and 4 is symplectic"),
        ("Sp(6)", "SU(2)", {"6": "5 + 1"}, "6 is symplectic and . is orthogonal"),
        ("SO(7)", "SU(3)", {"7": "6 + 1"}, "as often as its dual"),
        ("SU(3)", "SU(2)xU(1)", {"3": "2(1) + 1(1)"}, "add up to 0, and they give 3"),
        ("G2", "SU(2)", {"7": "5 + 1 + 1"}, "no embedding restricts"),
        ("E6", "SU(6)xSU(2)", {"27": "(15,1) + (6,2)"}, "no embedding restricts"),
        ("SU(4)", "SU(2)xSU(2)", {"4": "2*(2,1)"}, "A1 would act on nothing"),
        ("SU(3)xU(1)", "SU(3)", {"3(0)": "3"}, r"say also what 1\(1\) becomes"),
        ("SU(3)", "SU(2)", {"3": "4 - 1"}, "negative"),
        ("SU(3)", "SU(2)", "3 = 2 + 1", "where must say"),
        ("A1xA1", "U1", {"(2,2)": "[3] + [1] + [-1] + [-3]"}, r'several .* add "\(2,1\)": .* or "'),
    ],
)
def test_why_there_is_no_such_embedding(name, sub, where, message):
    with pytest.raises(ValueError, match=message):
        algebra(name).embedding(sub, where=where)


def test_a_chirality_that_is_left_open_is_announced():
    with pytest.warns(AmbiguityWarning, match='"8c": "8" is taken.*"8c": "1 \\+ 7"'):
        assert D4.embedding("Spin(7)", where={"8v": "8"}).branch("8v").dimension() == 8


def test_labels_mean_what_they_say():
    g = algebra("SU(2)_L x SU(2)_R")
    v = g("(2,1)")
    assert (v.branch("SU(2)_R"), v.branch("SU(2)_L"), v.branch("SU(2)_V")) == (
        A1("1 + 1"),
        *[A1("2")] * 2,
    )
    assert v.branch("SU(2)_R x SU(2)_L") == g("(1,2)")
    assert g == algebra("A1xA1") and g.name == "A1xA1" and {g, algebra("so(4)")} == {g}
    for mixed in algebra("A1xA1")("(1,1)") * v, pickle.loads(pickle.dumps(v)):
        assert mixed.branch("SU(2)_R") == A1("1 + 1")
    chain = algebra("SO(5)").embedding("SU(2)_L x SU(2)_R")
    assert pickle.loads(pickle.dumps(chain)).embedding("SU(2)_R").branch("4") == A1("2 + 1 + 1")
    with pytest.raises(ValueError, match="index=1 contradicts the labels"):
        g.embedding("SU(2)_R", index=1)
    with pytest.raises(ValueError, match="level=3"):
        algebra("SU(2)_3")


def test_a_left_right_model_asks_for_the_hypercharge():
    g, sub = algebra(LEFT_RIGHT), "SU(3)_C x SU(2)_L x U(1)_Y"
    with pytest.raises(ValueError, match=r'what the charge is.*"\(1,2,1\)\(0\)": "\(1,2\)\(0\)"'):
        g.embedding(sub)
    e = g.embedding(sub, where={"(1,1,2)(1)": "(1,1)(0) + (1,1)(1)"})
    family = "(3,2,1)(1/3) + (3bar,1,2)(-1/3) + (1,2,1)(-1) + (1,1,2)(1)"
    assert e.branch(family) == algebra(SM)(f"{FAMILY} + (1,1)(0)")


@pytest.mark.parametrize(
    ("name", "sub", "second"),
    [
        ("E8", "SU(3)xSU(2)", "regular"),
        ("E6", "SU(3)", "regular"),
        ("A2", "A1", "regular"),
        ("SU(6)", "SU(3)xSU(2)", "regular"),
        ("gl(6)", "gl(2)xgl(3)", "regular"),
        ("SU(3)xSU(2)xSU(2)", "SU(3)xSU(2)", "dropped"),
    ],
)
def test_a_second_meaning_is_announced_with_the_way_to_state_it(name, sub, second):
    with pytest.warns(AmbiguityWarning, match=second) as seen:
        chosen = algebra(name).embedding(sub)
    taken, other = map(json.loads, re.findall(r"where=(\{.*?\})", str(seen[0].message)))
    stated = [algebra(name).embedding(sub, where=x) for x in (taken, other)]
    assert stated[0].branch("adjoint") == chosen.branch("adjoint") != stated[1].branch("adjoint")
    assert algebra(name).embedding(sub, index=1) == chosen


@pytest.mark.parametrize(
    ("name", "sub"), [("SU(3)", "SO(3)"), ("E6", "F4"), ("E8", "E6"), ("G2", "A2"), ("B3", "G2")]
)
def test_a_name_with_one_natural_meaning_gives_no_warning(name, sub):
    assert algebra(name).embedding(sub).subalgebra == algebra(sub)


@pytest.mark.parametrize(
    ("name", "sub"), [("D5", SM), ("E6", SM), ("D4", "A1"), ("A1xA1xU1", "U1")]
)
def test_no_two_lines_of_a_menu_are_the_same(name, sub):
    with pytest.raises(ValueError) as error:
        algebra(name).embedding(sub)
    first, *lines = str(error.value).splitlines()
    assert len({x.partition(": ")[2] for x in lines}) == len(lines) > 1
    assert ("at least" in first) == ("U" in sub)


# These counts are in Collingwood and McGovern's tables. In D4 and D8 the very even ones are pairs.
@pytest.mark.parametrize(
    ("name", "orbits"),
    [
        ("G2", 5),
        ("F4", 16),
        ("E6", 21),
        ("E7", 45),
        ("E8", 70),
        ("A7", 22),
        ("B3", 7),
        ("C3", 8),
        ("D4", 12),
        ("A1xA2", 6),
    ],
)
def test_one_embedding_of_a1_for_each_nilpotent_orbit(name, orbits):
    g = algebra(name)
    found = g.embeddings("A1")
    assert len({x._restriction.conjugated() for x in found}) == len(found) == orbits - 1
    assert found[-1] == g.embedding("A1", index=orbits - 1)
    assert all(e.branch("adjoint")[[2]] > 0 for e in found[-6:])
    assert g.embedding("principal")._restriction in {x._restriction.conjugated() for x in found}


def test_principal_subalgebras_and_other_complete_lists():
    exponents = [1, 7, 11, 13, 17, 19, 23, 29]
    assert E8("248").branch("principal") == A1({(2 * k,): 1 for k in exponents})
    assert [len(algebra("SU(8)").embeddings("SU(3)")), len(E6.embeddings("G2"))] == [5, 2]
    with pytest.raises(ValueError, match="may not be complete"):
        D5.embeddings(SM)
    with pytest.raises(TooLargeError):
        algebra("A100").embeddings("A1")
    with pytest.raises(ValueError, match="nilpotent orbit"):
        algebra("A100").embedding("A1")


def test_general_linear_factors():
    assert algebra("U(6)")([1]).branch("U(3)", index=2) == algebra("U(3)")([2])
    assert algebra("gl(4)")([1]).branch("gl(2)xgl(2)", index=2) == {(1, 0, 1, 0): 1}
    assert len(D5("45").branch("SO(4)xU(3)")) == 8
    for n in range(3, 7):
        sizes = map(algebra(f"so({n})").dimension, algebra(f"gl({n})")([2]).branch(f"so({n})"))
        assert sorted(sizes) == [1, n * (n + 1) // 2 - 1]


def test_names_stand_wherever_a_highest_weight_does():
    assert (A4.dimension("10"), A4.dual("10"), A4.dimension("5 + 10")) == (10, (0, 0, 1, 0), 15)
    assert A4.decompose("5", A4("5bar"), basis="root") == {(1, 1, 1, 1): 1, (0, 0, 0, 0): 1}
    assert A4.tensor_coefficient("5", "5bar", "adjoint") == 1
    assert G2.multiplicity("14", [[0, 0], [1, 0]]).tolist() == [2, 1]
    assert (
        A2.stretched_multiplicity("8", [0, 0])(5)
        == A2.multiplicity_formula("8", [0, 0])([5, 5], [0, 0])
        == 6
    )
    assert A4("3*(10+5bar)") == 3 * A4("10 + 5bar") and A4("(1 + 5) x 5") == A4("5 + 10 + 15")
    assert algebra(SM)("adjoint") == algebra(SM)("(adjoint,1)(0) + (1,3)(0) + (1,1)(0)")


def test_dynkin_indices_and_anomalies():
    family = algebra(SM)(FAMILY)
    assert family.anomalies() == {} and family.dynkin_indices() == (4, 4, Fraction(20, 3))
    quarks = algebra("U(1)xSU(3)xSU(2)")("(1/6,3,2)")
    sixth = Fraction(1, 6)
    assert quarks.anomalies() == {
        (0,): 1,
        (0, 0, 0): sixth**2,
        (0, 1, 1): 2 * sixth,
        (0, 2, 2): 3 * sixth,
        (1, 1, 1): 2,
    }
    for n in range(3, 9):  # Banks and Georgi's formulas
        v = algebra(f"SU({n})")(str(n))
        assert v.symmetric_power(2).anomalies() == {(0, 0, 0): n + 4}
        assert v.exterior_power(2).anomalies().get((0, 0, 0), 0) == n - 4
    assert D5("16").anomalies() == {} != algebra("SO(6)")("4").anomalies()


def test_where_and_labels_in_commands_and_files(tmp_path):
    rule = "5 -> (3,1)(-1/3) + (1,2)(1/2)"
    assert "(3,2)(1/6)" in run("branch", "SU(5)", "10", SM, "--where", rule).out
    record = run("branch", "SU(2)_LxSU(2)_R", "1,0", "SU(2)_R", "--format", "json").out
    rows = [
        {"op": "branch", "algebra": "A4", "args": ["10"], "subalgebra": SM, "where": rule},
        {"op": "branch", "algebra": "A2", "args": ["8"], "subalgebra": "A1", "where": {"3": "3"}},
        {key: x for key, x in json.loads(record).items() if key not in ("rows", "dimension")},
    ]
    (path := tmp_path / "rows.jsonl").write_text("".join(json.dumps(x) + "\n" for x in rows))
    found = [
        [row["name"] for row in json.loads(x)["rows"]] for x in run("batch", path).out.splitlines()
    ]
    assert "(3,2)(1/6)" in found[0] and found[1:] == [["5", "3"], ["1"]]
    with warnings.catch_warnings():
        warnings.simplefilter("always")
        assert run("branch", "E6", "27", "A2").err.startswith("kostant: warning: A2 in E6 is taken")


@pytest.mark.parametrize(
    "name",
    [x if x in ("B2", "A3") else pytest.param(x, marks=pytest.mark.slow) for x in stating.NAMES],
)
def test_every_listed_embedding_makes_the_round_trip(name):
    assert len([*stating.round_trips(name)]) > 1  # each is compared on its way
