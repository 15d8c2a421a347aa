"""Names, bases, kinds of numbers, and the errors for bad input."""

import pickle
import sys
from array import array
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import kostant
from kostant import A2, A3, B3, C3, D4

from ..support import python, run

NAMES = {"b3": "B3", "B_3": "B3", " B3 ": "B3", "so7": "B3", "so(7)": "B3", "SO(7)": "B3"}
NAMES |= {"sl(4)": "A3", "su(4)": "A3", "sp(6)": "C3", "so(8)": "D4", "A34": "A34", "A_{10}": "A10"}
NAMES |= {"B\u2083": "B3", "A\u2081\u2080": "A10", "sl(3,C)": "A2", "SO(7, \u2102)": "B3"}
NAMES |= {"sp_6(C)": "C3", "\U0001d530\U0001d529\u2084(\u2102)": "A3", ("D", 4): "D4"}


@pytest.mark.parametrize(("text", "name"), NAMES.items())
def test_names(text, name):
    algebra = kostant.algebra(text)
    assert algebra is getattr(kostant, name) is pickle.loads(pickle.dumps(algebra))
    assert (algebra.name, algebra.rank) == (name, int(name[1:]))


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("A0", "least rank is A1"),
        ("G3", "exceptional"),
        ("sp(3)", "C3 is sp"),
        ("A101", "limit of 100"),
        ("A" + "9" * 5000, "unknown algebra"),
        ("B\N{SUPERSCRIPT THREE}", "unknown algebra"),
        ("", "unknown algebra"),
        ("sl(3,R)", "real form"),
        ("so(3,1)", "real form"),
        ("B(3,C)", "unknown algebra"),
        (["A", 2, 1], "affine"),
        (["B", -3], "unknown algebra"),
        (["B", 10**5000], "unknown algebra"),
    ],
)
def test_names_that_are_refused(text, advice):
    with pytest.raises(ValueError, match=advice):
        kostant.algebra(text)


def test_a_family_and_a_rank():
    assert kostant.algebra("B", 3) is kostant.algebra(["b", np.int8(3)]) is B3
    for arguments in (("B3", 3), ("B", 3.0), ("B", True), ("B", "3"), ([3, "B"],), ([],), (3,)):
        with pytest.raises(TypeError, match="an algebra's"):
            kostant.algebra(*arguments)


@pytest.mark.parametrize(
    ("name", "size", "hint"),
    [
        ("Sp(4)", 4, r"size of the matrices, and rank 4 is C4, or sp\(8\)"),
        ("C4", 2, r"C4 is sp\(8\), and sp\(4\) is C2"),
        ("su(3)", 3, r"rank 3 is A3, or su\(4\); .* canonical basis"),
        ("A3", 2, r"A3 is su\(4\), and su\(3\) is A2"),
        ("so(5)", 5, r"rank 5 is B5, or so\(11\)"),
        ("D10", 5, r"so\(10\) is D5"),
        ("D7", 3, r"so\(7\) is B3"),
        ("B3", 1, r"so\(3\) is A1"),
        ("B3", 2, "in the dynkin basis$"),
    ],
)
def test_a_wrong_length_names_the_other_convention(name, size, hint):
    for lam in ([1] * size, [[1] * size]):
        with pytest.raises(ValueError, match=hint):
            kostant.algebra(name).dimension(lam)


def test_spins_are_told_that_the_label_is_twice_as_large():
    su2 = kostant.algebra("SU(2)")
    for half in (0.5, Fraction(1, 2), ["1/2"], [[1.5]]):
        with pytest.raises(ValueError, match="2j"):
            su2.multiplicity(1, half)
    with pytest.raises(ValueError, match="2j"):
        su2.decompose(1, 0.5, basis="canonical")
    done = run(sys.executable, "-m", "kostant", "decompose", "SU(2)", "1", "1/2", status=2)
    assert "2j" in done.stderr


@pytest.mark.parametrize("kind", [int, float, np.int8, np.array, Fraction, sympy.Integer])
def test_a_bare_number_is_a_weight_at_rank_one(kind):
    a1, two, zero = kostant.A1, kind(2), kind(0)
    assert (a1.multiplicity(two, zero), a1.dimension(two), a1.partition(two)) == (1, 3, 1)
    assert a1.decompose(two, two) == {(4,): 1, (2,): 1, (0,): 1}
    assert a1.multiplicity([[1], [2]], zero).tolist() == [0, 1]
    assert a1.convert(two, "dynkin", "root") == (1,)
    assert a1.stretched_multiplicity(two, zero)(5) == 1
    f = a1.tensor_formula(two, two, two)
    assert (f(4, two, 4), f(4, two, 3), f.contains(two, two, 6)) == (1, 0, False)


SINGLE = np.array([123456789, 0], np.float32)


@pytest.mark.parametrize(
    "lam",
    [
        *(SINGLE, [*SINGLE], [SINGLE], [[SINGLE]], [[*SINGLE]], SINGLE[None], [[1, 1], SINGLE]),
        *(array("f", SINGLE), [array("f", SINGLE)], memoryview(SINGLE), memoryview(SINGLE[None])),
        *([np.float32(2**24 + 2), 0], [np.float16(2050), 0], [np.array([2049, 0], np.float16)]),
        [sympy.Float(123456789, 5), 0],
    ],
)
def test_a_narrow_float_never_becomes_a_rounded_label(lam):
    for call in (A2.dimension, lambda x: A2.multiplicity(x, [[0, 0]])):
        with pytest.raises(ValueError, match="rounded"):
            call(lam)


def test_a_float_must_have_room_for_the_fractions_of_its_basis():
    spin = np.full(3, 2**23 + 0.5, np.float32)
    assert B3.convert(spin, "dynkin", "dynkin") == (2**23,) * 3
    for weight in (spin, [spin], [2**52 + 0.5] * 3):
        with pytest.raises(ValueError, match="rounded"):
            B3.convert(weight, "canonical", "dynkin")


def test_importing_a_name_that_is_refused_says_why():
    with pytest.raises(ImportError, match="finite type"):
        from kostant import E9  # noqa: F401
    with pytest.raises(ValueError, match="exceptional"):
        _ = kostant.G3
    assert not hasattr(kostant, "E9") and not hasattr(kostant, "__wrapped__")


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
        ([1, -2, 0], ValueError, "lam .* is not dominant.*second label is negative$"),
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
        ("120", ValueError, "no irreducible of dimension 120"),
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


def test_the_other_meaning_of_sp_2():
    with pytest.raises(ValueError, match=r"C2, or sp\(4\), which some write Sp\(2\)"):
        kostant.algebra("Sp(2)").dimension([1, 0])
