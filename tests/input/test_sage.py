"""Sage's weights, by stand-ins that behave as those of Sage 10.8 do, and their lookalikes."""

from collections import Counter, UserDict, UserList
from fractions import Fraction
from types import SimpleNamespace

import pytest
import sympy

import kostant
from kostant import A2, B3

HALF = Fraction(1, 2)


class IndexedFreeModuleElement:
    """Its length and its pairs leave out the zeros, and the pairs are in no order."""

    def __init__(self, parent, coefficients):
        self._parent, self._coefficients = parent, {k: x for k, x in coefficients.items() if x}

    def parent(self):
        return self._parent

    def __len__(self):
        return len(self._coefficients)

    def __iter__(self):
        return reversed(self._coefficients.items())

    def __getitem__(self, index):
        return self._coefficients.get(index, 0)


class CartanType:
    def __init__(self, parts, suffix):
        self._parts, self._suffix = parts, suffix

    def __repr__(self):
        return f"{self._parts}{self._suffix}"

    def is_affine(self):
        return len(self._parts) == 3


class CombinatorialFreeModule:
    first = 1

    def __init__(self, *parts, dual=False, suffix=""):
        self.root_system = SimpleNamespace(dual_side=dual)
        self._type = CartanType([*parts], suffix)

    def cartan_type(self):
        return self._type

    def __call__(self, *coefficients):
        return IndexedFreeModuleElement(self, dict(enumerate(coefficients, self.first)))


class WeightSpace(CombinatorialFreeModule):
    pass


class RootSpace(CombinatorialFreeModule):
    pass


class AmbientSpace(CombinatorialFreeModule):
    first = 0


P, Q, E = WeightSpace("A", 2), RootSpace("A", 2), AmbientSpace("A", 2)


@pytest.mark.parametrize("basis", ["dynkin", "canonical", "root"])
@pytest.mark.parametrize("zero", [P(), Q(), E(), E(1, 1, 1)])
def test_alone_in_lists_and_in_nested_lists(basis, zero):
    for three, six in ((P(3, 3), P(6, 6)), (Q(3, 3), E(12, 6, 0)), (E(3, 0, -3), Q(6, 6))):
        assert A2.multiplicity(three, zero, basis=basis) == 4
        assert A2.multiplicity([three, six], zero, basis=basis).tolist() == [4, 7]
        found = A2.multiplicity([[three], (six,)], [zero, three], basis=basis)
        assert found.tolist() == [[4, 1], [7, 4]]
        plain = A2.convert([1, 1], "dynkin", basis)
        assert A2.dimension([plain, zero, P(0, 1), three], basis=basis).tolist() == [8, 1, 3, 64]


def test_every_call_that_takes_a_weight():
    rho, zero = P(1, 1), P()
    assert A2.partition(rho) == A2.tensor_coefficient(rho, Q(1, 1), E(2, 1, 0)) == 2
    assert A2.partition([P(0, 1), Q(2, 5)]).tolist() == [0, 3]
    assert A2.dominant_character(Q(1, 1)) == {(1, 1): 1, (0, 0): 2}
    assert A2.decompose(P(0, 1), P(1), basis="root") == {(1, 1): 1, (0, 0): 1}
    assert A2.stretched_multiplicity(rho, zero)(9) == 10
    assert A2.multiplicity_formula(P(5, 3), P(1, 2))(P(50, 30), P(10, 20)) == 21
    assert A2.chamber(P(-1, 8)) == A2.chamber([2, 5])
    assert A2.convert(Q(0, 1), "canonical", "dynkin") == (-1, 2)
    assert B3.dimension(AmbientSpace("B", 3)(HALF, HALF, HALF)) == 8
    assert B3.dimension(WeightSpace("B", 3)(2, 1)) == 330


@pytest.mark.parametrize(
    ("lam", "message"),
    [
        (WeightSpace("B", 2)(1, 1), r"type \['B', 2\], not of A2"),
        (AmbientSpace("A", 3)(), r"type \['A', 3\], not of A2"),
        (WeightSpace("A", 2, 1)(1, 1), "affine"),
        (WeightSpace("A", 2, suffix=" relabelled by {1: 2, 2: 1}")(1), "relabelled"),
        (WeightSpace("A", 2, dual=True)(1, 1), "coweight"),
        (RootSpace("A", 2, dual=True)(1, 1), "coroot"),
        (P(HALF, 1), "must be integers$"),
        (Q(1), "is not dominant"),
        (P(1, 1, 1), "index 3"),
    ],
)
def test_other_sage_weights_are_refused(lam, message):
    for value in (lam, [lam], [[[1, 1], lam]]):
        with pytest.raises(ValueError, match=message):
            A2.multiplicity(value, [0, 0])


class Pairs:
    def __len__(self):
        return 2

    def __getitem__(self, index):
        return [(1, 3), (2, 3)][index]


class Keyed:
    def keys(self):
        return [1, 2]

    def __len__(self):
        return 2

    def __iter__(self):
        return iter(self.keys())


@pytest.mark.parametrize(
    "lam",
    [
        *({1: 3, 2: 3}, {1: 3, 2: 3}.items(), UserDict({0: 3, 1: 3}), Counter([1, 2])),
        *(Pairs(), Keyed(), CombinatorialFreeModule()(3, 3), CombinatorialFreeModule()()),
        sympy.Matrix([[1, 3], [2, 3]]),
    ],
    ids=lambda x: type(x).__name__,
)
def test_pairs_and_mappings_are_never_read_as_weights(lam):
    for value in (lam, [lam], [lam, lam], [[lam]], [[1, 1], lam]):
        with pytest.raises(TypeError, match="lam"):
            A2.multiplicity(value, [0, 0])
    with pytest.raises(TypeError, match="shape"):
        kostant.kostka(lam, [])


class Vector(UserList):
    """Like Sage's vectors and partitions, it has a parent and iterates over its entries."""

    def parent(self):
        return object()


def test_vectors_and_partitions_are_lists():
    assert A2.dimension(Vector([3, 0])) == 10
    assert A2.dimension([Vector([1, 1]), Vector([3, 0])]).tolist() == [8, 10]
    assert kostant.kostka(Vector([2, 1]), Vector([1, 1, 1])) == 2
