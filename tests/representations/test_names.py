"""Names of irreducibles in and out, and their numbers.

The expected names are model-labelled, after the convention of Slansky's tables.
"""

import json
from fractions import Fraction
from itertools import product

import pytest

import kostant
from kostant import A1, A2, D4, D5, E6, E8, algebra

SLANSKY = {
    "A2": "3:10 6:20 8:11 10:30 15:21 15':40 21:05 24:13 27:22 28:60 35:41 42:32 3bar:01 6bar:02",
    "A3": "4:100 6:010 10:200 15:101 20:011 20':020 20'':003 35:400 36:201 45:210",
    "A4": "5:1000 10:0100 15:2000 35:0003 40:0011 45:0101 50:0020 70:2001 70':0004 75:0110",
    "D4": "8v:1000 8s:0001 8c:0010 28:0100 35v:2000 35s:0002 56v:0011 56s:1010 56c:1001 160v:1100",
    "D5": "10:10000 16:00001 126:00002 126bar:00020 144:10010 210:00011 210':30000 560:01001",
    "D6": "32:000001 32':000010",
    "G2": "7:10 14:01 77:30 77':02",
    "E6": "27:100000 78:010000 351:000010 351':000002 650:100001 1728:110000",
    "E8": "248:00000001 3875:10000000 27000:00000002",
}


@pytest.mark.parametrize("name", SLANSKY)
def test_the_usual_names(name):
    g = algebra(name)
    for text, labels in (pair.split(":") for pair in SLANSKY[name].split()):
        v = g([*map(int, labels)])
        assert g(text) == g(f"({labels})") == v and str(v) == f"{text} [{','.join(labels)}]"


@pytest.mark.parametrize(
    ("name", "size"), [("A2", 400), ("B2", 900), ("A3", 600), ("D4", 3000), ("A1xG2", 200)]
)
def test_the_list_is_complete_and_every_name_is_read_back(name, size):
    g = algebra(name)
    found, box = (
        g.irreducibles(size),
        product(range({2: 30, 3: 14, 4: 8}[g.rank] if name != "A1xG2" else 7), repeat=g.rank),
    )
    assert {w for w in box if g.dimension(w) <= size} <= {*found} and len({*found}) == len(found)
    assert (sizes := [*map(g.dimension, found)]) == sorted(sizes) and sizes[-1] <= size
    assert [g(str(g(w)).split()[0]) for w in found] == [*map(g, found)]


@pytest.mark.parametrize(
    ("name", "text", "table"),
    [
        *(("D5", x, {(0, 0, 0, 1, 0): 1}) for x in ("16bar", "16-bar", "16b", "16*", "00010")),
        *(
            ("A2", x, {(0, 4): 1})
            for x in (r"\overline{\mathbf{15}}'", "1\u03055\u0305\u2032", "15'bar")
        ),
        *(
            ("A1", x, {(3,): 1})
            for x in ("j=3/2", "j = 1.5", "spin 3/2", "spin-3/2", "4", "[3]", "4bar")
        ),
        ("A2", "2X[1,0] + 1X[0,1] -3X[0,0]", {(1, 0): 2, (0, 1): 1, (0, 0): -3}),
        ("A2", "2*8 ⊕ 10 - 2*1", {(1, 1): 2, (3, 0): 1, (0, 0): -2}),
        ("A2", "0", {}),
        *(("A2", x, {(1, 1): 1, (0, 0): 1}) for x in ("3x3bar", "3 \u00d7 3bar", "3bar* x 3*")),
        ("A2", "1 + 3 x 3 - 2*3bar", {(0, 0): 1, (2, 0): 1, (0, 1): -1}),
        *((name, "-1", {(-1,): 1}) for name in ("U1", "gl(1)")),
        ("A1xU1", "2(0.2) + 1(-0.125)", {(1, Fraction(1, 5)): 1, (0, Fraction(-1, 8)): 1}),
        ("A2", "1,2", {(1, 2): 1}),
        ("A2", "(1, 2)", {(1, 2): 1}),
        *(
            ("A2xA1xU1", x, {(0, 1, 1, Fraction(-1, 6)): 1})
            for x in ("(3bar,2,-1/6)", "(3bar,2)_{-1/6}", "(3bar, 2)(-1/6)", "0,1,1,-1/6")
        ),
        ("D5xU1", "16(-1) + 1(4)", {(0, 0, 0, 0, 1, -1): 1, (0, 0, 0, 0, 0, 4): 1}),
        ("A1xA1", "(2,3)", {(1, 2): 1}),
        ("A1xA1", "(j=1/2,j=0)", {(1, 0): 1}),
    ],
)
def test_spellings(name, text, table):
    assert algebra(name)(text) == table


@pytest.mark.parametrize(
    ("g", "text", "message"),
    [
        (D4, "8", r"8v is \[1, 0, 0, 0\], 8s is \[0, 0, 0, 1\], 8c is"),
        (D5, "17", r"no irreducible of dimension 17: 16 is \[0, 0, 0, 0, 1\].*45 is"),
        (D5, "10000", r"write \(10000\)"),
        (A2, "15''", r"15 is \[2, 1\].*15'bar is"),
        (kostant.D6, "32''", "32' is"),
        (A2, "j=1", "no spins"),
        (A1, "j=1/3", "a spin is"),
        (A2, "2[1,0]", r"2\*\[1,0\]"),
        (A2, "8 +", "nothing after"),
        (A2, "octet", "neither a name"),
        (A2, "", "empty"),
        (A2, "3*3bar", "copies or a product"),
        (kostant.U1, "1 - 2", r"write \[1\]"),
        (algebra("gl(3)"), "3", r"write \[3\]"),
        (algebra("A2xU1"), "3(0.333333333)", "may have been rounded"),
        (A2, "1" + "0" * 40, "give its labels"),
        (algebra("A2xU1"), "3", "one name or charge for each"),
    ],
)
def test_a_name_that_fits_none_or_several(g, text, message):
    with pytest.raises(ValueError, match=message):
        g(text)


def test_printing():
    v = D5("16") ** 2
    assert str(v) == "10 [1,0,0,0,0] + 120 [0,0,1,0,0] + 126 [0,0,0,0,2]"
    assert repr(v) == f"<D5: {v}>" and v._repr_latex_() == f"${v.export('latex')}$"
    assert algebra("A2xU1")("-2*15'bar(-1/3)").export("latex") == (
        r"- 2\cdot {\overline{\mathbf{15}}'}_{-\frac{1}{3}}\,[0,4,-\frac{1}{3}]"
    )
    rows = json.loads(v.export("json"))["rows"]
    assert rows[0] == {
        "weight": [0, 0, 0, 0, 2],
        "coefficient": "1",
        "dimension": "126",
        "name": "126",
    }
    long = A2("8") ** 20
    assert (
        "more)" in repr(long) and A2(str(long)) == long and len(str(long).splitlines()) == len(long)
    )
    assert str(A2([10**9, 0])) == "[1000000000,0]"


@pytest.mark.parametrize(
    ("name", "coxeter"),
    [("A4", 5), ("B3", 5), ("C3", 4), ("D5", 8), ("G2", 4), ("F4", 9), ("E8", 30)],
)
def test_casimir_index_and_reality(name, coxeter):
    g = algebra(name)
    adjoint = g.positive_roots(basis="dynkin")[-1]
    assert g.casimir(adjoint) == g.dynkin_index(adjoint) == 2 * coxeter
    for lam in g.irreducibles(300)[:6]:
        v = g(lam)
        assert g.frobenius_schur(lam) == v.adams(2).invariants()
        total = sum(count * g.dynkin_index(nu) for nu, count in (v * v).items())
        assert total == 2 * g.dimension(lam) * g.dynkin_index(lam)
    assert E6.dynkin_index([1, 0, 0, 0, 0, 0]) == 6 and E8.casimir([0] * 8) == 0
