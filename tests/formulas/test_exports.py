"""Exported conditions, read back and evaluated, against the textbook's counts."""

import json
from fractions import Fraction
from functools import cache
from operator import mul
from random import Random

import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

import kostant
from kostant import A2, B2, G2

from ..textbook import Textbook


def from_json(text):
    record = json.loads(text)
    symbols = sympy.symbols([name for names in record["symbols"] for name in names])

    def linear(row):
        return sum(sympy.Rational(c) * x for c, x in zip(row, symbols))

    def periodic(piece):
        if (only := piece.get("only_where")) is None:
            return (-1) ** linear(piece["sign"])
        remainder = sympy.Mod(linear(only["coefficients"]), only["modulus"])
        return sympy.KroneckerDelta(remainder, only["residue"])

    body = sum(
        periodic(piece) * sympy.Rational(c) * sympy.prod(map(pow, symbols, exponents))
        for piece in record["pieces"]
        for exponents, c in piece["monomials"]
    )
    region = [
        (sympy.Gt if row["strict"] else sympy.Ge)(linear(row["coefficients"]), 0)
        for row in record["inequalities"]
    ]
    lattice = [
        sympy.Eq(sympy.Mod(linear(row["coefficients"]), row["modulus"]), 0)
        for row in record["congruences"]
    ]
    return sympy.sympify(body), region, lattice


def from_mathematica(text):
    body, condition = parse_mathematica(text).args
    body = body.replace(sympy.Function("Boole"), lambda x: sympy.Piecewise((1, x), (0, True)))
    lattice = [x for x in condition.args if isinstance(x, sympy.Eq)]
    return body, [x for x in condition.args if x not in lattice], lattice


def from_sage(text):
    values = dict(line.partition("  #")[0].split(" = ") for line in text.splitlines())
    sides = (row.split(" == ") for row in values["lattice"][1:-1].split(", "))
    lattice = [sympy.Eq(*map(sympy.sympify, pair)) for pair in sides]
    return sympy.sympify(values["formula"]), sympy.sympify(values["region"]), lattice


READERS = {"json": from_json, "mathematica": from_mathematica, "sage": from_sage}


def substitution(f, weights):
    return {x: sympy.Rational(c) for xs, w in zip(f.symbols, weights) for x, c in zip(xs, w)}


def hold(conditions, values):
    return all(x.xreplace(values) for x in conditions)


@pytest.mark.parametrize("format", READERS)
def test_a_point_of_the_region_that_is_off_the_root_lattice(format):
    f = B2.multiplicity_formula([9, 8], [2, 2])
    body, region, lattice = READERS[format](f.export(format))
    off, on = substitution(f, ([9, 7], [1, 4])), substitution(f, ([9, 8], [2, 2]))
    assert hold(region, off) and not hold(lattice, off)
    assert hold(region + lattice, on)
    assert body.xreplace(on) == Textbook("B2").character((9, 8))[2, 2]


@cache
def root_lattice_test(name):
    """Whether Dynkin labels are an integer combination of the textbook's simple roots."""
    book = Textbook(name)
    inverse = sympy.Matrix([book.labels(root) for root in book.simple]).T.inv()
    return lambda labels: all(x.is_integer for x in inverse * sympy.Matrix(labels))


def textbook_labels(name, basis, point):
    book = Textbook(name)
    if basis == "dynkin":
        return point
    doubled = [2 * x for x in point]
    if basis == "root":
        doubled = [sum(map(mul, point, column)) for column in zip(*book.simple)]
    return [Fraction(2 * sum(map(mul, doubled, x)), sum(map(mul, x, x))) for x in book.simple]


@pytest.mark.parametrize("basis", ["dynkin", "canonical", "root"])
@pytest.mark.parametrize(
    ("name", "kind"),
    [
        *((name, "partition") for name in ("A1", "A3", "B3", "C3", "D4", "G2")),
        *((name, kind) for name in ("A2", "B2", "G2") for kind in ("multiplicity", "tensor")),
    ],
)
def test_the_conditions_are_those_of_the_lattice(name, kind, basis):
    algebra, chance = kostant.algebra(name), Random(name + kind)
    signs = {"partition": [1], "multiplicity": [1, -1], "tensor": [1, 1, -1]}[kind]
    # A negative label and a large first weight make the formula reflect and reorder its weights.
    base = [[6] * algebra.rank, [-1 if kind == "multiplicity" else 2, 2], [4, 4]][: len(signs)]
    base = [algebra.convert(w, "dynkin", basis) for w in base]
    f = getattr(algebra, f"{kind}_formula")(*base, basis=basis)
    lattices = [read(f.export(format))[2] for format, read in READERS.items()]
    seen = set()
    for _ in range(16):
        labels = [[chance.randint(-9, 9) for _ in range(algebra.rank)] for _ in signs]
        weights = [[*algebra.convert(w, "dynkin", basis)] for w in labels]
        if name[0] == "A" and basis == "canonical":
            weights[0] = [x + Fraction(3, 7) for x in weights[0]]
        if chance.random() < 0.3:
            chance.choice(weights)[chance.randrange(algebra.rank)] += Fraction(1, 2)
        labels = [textbook_labels(name, basis, w) for w in weights]
        difference = [sum(s * x for s, x in zip(signs, column)) for column in zip(*labels)]
        expected = all(x % 1 == 0 for w in labels for x in w) and root_lattice_test(name)(
            difference
        )
        assert [hold(x, substitution(f, weights)) for x in lattices] == [expected] * 3
        seen.add(expected)
    assert seen == {True, False}


@pytest.mark.parametrize("format", READERS)
@pytest.mark.parametrize("basis", ["dynkin", "canonical", "root"])
@pytest.mark.parametrize("algebra", [A2, B2], ids=str)
def test_an_export_is_the_count_wherever_its_conditions_hold(algebra, basis, format):
    f = algebra.multiplicity_formula(
        *(algebra.convert(w, "dynkin", basis) for w in ([5, 4], [1, 2])), basis=basis
    )
    body, region, lattice = READERS[format](f.export(format))
    character, seen = Textbook(algebra.name).character((5, 4)), set()
    for mu in ((a, b) for a in range(5) for b in range(5)):
        values = substitution(f, [algebra.convert(w, "dynkin", basis) for w in ((5, 4), mu)])
        if hold(region, values):
            seen.add(on := hold(lattice, values))
            assert (body.xreplace(values) if on else 0) == character.get(mu, 0)
    assert seen == {True, False}


def test_a_chamber_exports_its_lattice():
    chamber = B2.chamber([1, 2], basis="dynkin")
    record = json.loads(chamber.export("json"))
    assert record["congruences"] == record["formula"]["congruences"]
    assert {"coefficients": [0, 1], "modulus": 2} in record["congruences"]
    assert "Mod[a2, 2] == 0" in chamber.export("mathematica")
    assert "floor((a2)/2) == (a2)/2" in chamber.export("sage")
    assert "root lattice" in chamber.export("text")


def bodies(f):
    """The formula in each form that a program can read."""
    text = sympy.sympify(f.export("text").splitlines()[0])
    return [f.as_expr(), text, *(read(f.export(name))[0] for name, read in READERS.items())]


@pytest.mark.parametrize("basis", ["dynkin", "canonical", "root"])
def test_the_chambers_of_g2_hold_modulo_3(basis):
    counts, covered = Textbook("G2").partitions(8), set()
    for chamber in G2.chambers(basis=basis):
        f, written = chamber.formula, bodies(chamber.formula)
        for a in counts:
            if f.contains(weight := G2.convert(a, "root", basis)):
                values = substitution(f, [weight])
                assert [x.xreplace(values) for x in written] == [counts[a]] * len(written)
                covered.add(a)
    assert covered == {*counts}
    assert any(r"\pmod{3}" in chamber.export("latex") for chamber in G2.chambers(basis=basis))


@pytest.mark.parametrize("basis", ["dynkin", "canonical"])
def test_formulas_of_g2_in_several_weights(basis):
    character, summands = (
        Textbook("G2").character((7, 5)),
        Textbook("G2").decomposition((5, 4), (3, 3)),
    )
    for make, tops, counts, lasts in (
        (G2.multiplicity_formula, [(7, 5)], character, [(1, 1), (-5, 3), (6, 2), (9, 1)]),
        (G2.tensor_formula, [(5, 4), (3, 3)], summands, [(2, 3), (7, 3)]),
    ):
        for last in lasts:
            weights = [G2.convert(w, "dynkin", basis) for w in (*tops, last)]
            f = make(*weights, basis=basis)
            assert {x.xreplace(substitution(f, weights)) for x in bodies(f)} == {counts[last]}
