"""Names, bases, kinds of numbers, and the errors for bad input."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import kostant
from kostant import A2, A3, B3, C3, D4

from ..support import python

NAMES = {"b3": "B3", "B_3": "B3", " B3 ": "B3", "so7": "B3", "so(7)": "B3", "SO(7)": "B3"}
NAMES |= {"sl(4)": "A3", "su(4)": "A3", "sp(6)": "C3", "so(8)": "D4", "A34": "A34", "A_{10}": "A10"}


@pytest.mark.parametrize(("text", "name"), NAMES.items())
def test_names(text, name):
    algebra = kostant.algebra(text)
    assert algebra is getattr(kostant, name) is pickle.loads(pickle.dumps(algebra))
    assert (algebra.name, algebra.rank) == (name, int(name[1:]))


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("D2", "A1 x A1"),
        ("so(4)", "A1 x A1"),
        ("B1", "use A1"),
        ("so(3)", "use A1"),
        ("C1", "use A1"),
        ("A0", "least rank is A1"),
        ("gl(3)", "use A2 with the canonical basis"),
        ("G2", "exceptional"),
        ("sp(3)", "C3 is sp"),
        ("A101", "limit of 100"),
        ("A" + "9" * 5000, "unknown algebra"),
        ("B\N{SUPERSCRIPT THREE}", "unknown algebra"),
        ("", "unknown algebra"),
    ],
)
def test_names_that_are_refused(text, advice):
    with pytest.raises(ValueError, match=advice):
        kostant.algebra(text)


def test_importing_a_name_that_is_refused_says_why():
    with pytest.raises(ImportError, match="A1 x A1"):
        from kostant import D2  # noqa: F401
    with pytest.raises(ValueError, match="exceptional"):
        _ = kostant.G2
    assert not hasattr(kostant, "D2") and not hasattr(kostant, "__wrapped__")


def test_import_is_light_and_the_public_names_are_few():
    code = "import sys, kostant; kostant.B3; print(*sys.modules)"
    loaded = {name.split(".")[0] for name in python(code).split()}
    assert not loaded & {"sympy", "numba", "numpy", "flint", "jinja2", "click"}
    assert not any(name.startswith("_kostant_") for name in loaded)
    public = python("import kostant; print(*(n for n in vars(kostant) if n[0] != '_'))").split()
    assert set(public) <= set(kostant.__all__)


def test_conversions_of_the_paper():
    half = Fraction(1, 2)
    assert B3.convert([0, 15, 5], "dynkin", "canonical") == (35 * half, 35 * half, 5 * half)
    assert B3.convert([24, 18, 3], "canonical", "dynkin") == (6, 15, 6)
    assert A3.convert([5, 4, 3, -4], "canonical", "canonical") == (3, 2, 1, -6)
    assert A2.convert([1, 0], "dynkin", "root") == (Fraction(2, 3), Fraction(1, 3))
    assert C3.convert([2, 0, 0], "canonical", "root") == (2, 2, 1)
    assert D4.convert([0, 0, 1, 0], "dynkin", "canonical") == (half, half, half, -half)


@given(st.sampled_from("ABCD"), st.lists(st.integers(-(10**30), 10**30), min_size=3, max_size=12))
def test_conversions_go_round(family, labels):
    algebra = kostant.algebra(f"{family}{len(labels)}")
    canonical = algebra.convert(labels, "dynkin", "canonical")
    root = algebra.convert(canonical, "canonical", "root")
    assert algebra.convert(root, "root", "dynkin") == tuple(labels)


class SageRational:
    def numerator(self):
        return 35

    def denominator(self):
        return 2


@pytest.mark.parametrize(
    "x",
    [
        *(17.5, "35/2", "17.5", Fraction(35, 2), Decimal("17.5"), np.float32(17.5)),
        *(sympy.Rational(35, 2), sympy.Float(17.5), SageRational()),
    ],
)
def test_kinds_of_numbers(x):
    assert B3.convert([x, x, 2.5], "canonical", "dynkin") == (0, 15, 5)


def test_kinds_of_sequences():
    kinds = (
        tuple,
        np.array,
        sympy.Matrix,
        lambda w: np.array(w, np.uint8),
        lambda w: [*map(str, w)],
    )
    assert [B3.multiplicity(kind([1, 2, 0]), kind([0, 0, 0])) for kind in kinds] == [15] * 5


@pytest.mark.parametrize(
    ("lam", "error", "message"),
    [
        ([1, 2], ValueError, "lam has 2 coordinates"),
        ([], ValueError, "lam has 0 coordinates"),
        ([1, -2, 0], ValueError, "lam .* is not dominant.*canonical"),
        ([0.5, 0.5, 0.5], ValueError, "lam .* is not a weight.*canonical"),
        ([0.1, 0, 0], ValueError, "rounded"),
        ([1e17, 0, 0], ValueError, "rounded"),
        ([np.float32(2**25), 0, 0], ValueError, "rounded"),
        ([float("nan"), 0, 0], ValueError, "lam"),
        ([float("inf"), 0, 0], ValueError, "lam"),
        (["1e999999999", 0, 0], ValueError, "in full"),
        (["1/0", 0, 0], ValueError, "lam"),
        ([Decimal("1e999999999"), 0, 0], kostant.TooLargeError, "2,000 digits"),
        ([10**2000, 0, 0], kostant.TooLargeError, "2,000 digits"),
        ([True, 0, 0], TypeError, "bool"),
        ([None, 0, 0], TypeError, "NoneType"),
        ([1j, 0, 0], TypeError, "complex"),
        ([sympy.Symbol("x"), 0, 0], TypeError, "Symbol"),
        ("120", TypeError, "lam must be a list"),
        ({0, 1, 2}, TypeError, "lam must be a list"),
        (7, TypeError, "lam must be a list"),
    ],
)
def test_bad_weights(lam, error, message):
    B3.multiplicity([1, 2, 0], [0, 0, 0])  # later calls try the module first
    with pytest.raises(error, match=message):
        B3.multiplicity(lam, [0, 0, 0])


def test_bad_options():
    with pytest.raises(ValueError, match="canonical basis"):
        A2.multiplicity([2, 1, 0], [1, 1, 1])
    with pytest.raises(ValueError, match="basis must be"):
        A2.partition([1, 1], basis="weight")
    with pytest.raises(ValueError, match="method must be"):
        A2.multiplicity([1, 1], [0, 0], method="fast")
    with pytest.raises(TypeError, match="executor must be"):
        A2.partition([1, 1], executor=2)
    with pytest.raises(TypeError, match="progress must be"):
        A2.partition([1, 1], progress=True)
    with pytest.raises(ValueError, match="kostant-generate B7"):
        kostant.B7.multiplicity([1] * 7, [1] * 7, method="chambers")


@pytest.mark.parametrize("method", ["auto", "chambers", "classical"])
def test_off_the_root_lattice_is_zero(method):
    assert A2.partition([1, 0], basis="dynkin", method=method) == 0
    assert A2.partition(["2/3", "1/3"], method=method) == 0
    assert A2.partition([1, 1], basis="dynkin", method=method) == 2
    assert B3.multiplicity([0, 0, 1], [0, 0, 0], method=method) == 0
    assert D4.tensor_coefficient([0, 0, 1, 0], [0, 0, 0, 1], [0] * 4, method=method) == 0
