"""Root data from the Cartan matrix, against Bourbaki's plates and against brute force."""

from itertools import combinations

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from kostant._lie.bases import from_labels, to_labels
from kostant._lie.diagrams import classify
from kostant._lie.linear import dot, identity
from kostant._lie.systems import root_system, subdiagram
from kostant._lie.weyl import dimension, dominant, orbit_size, partition_bits

from ..textbook import textbook

# N. Bourbaki, Lie Groups and Lie Algebras, chapters 4-6, plates I to IX: the determinant, the
# positive roots, the order of the Weyl group, the highest root, and -w0.
PLATES = {
    "A1": (2, 1, 2, (1,), (0,)),
    "A4": (5, 10, 120, (1, 1, 1, 1), (3, 2, 1, 0)),
    "B4": (2, 16, 384, (1, 2, 2, 2), (0, 1, 2, 3)),
    "C4": (2, 16, 384, (2, 2, 2, 1), (0, 1, 2, 3)),
    "D4": (4, 12, 192, (1, 2, 1, 1), (0, 1, 2, 3)),
    "D5": (4, 20, 1920, (1, 2, 2, 1, 1), (0, 1, 2, 4, 3)),
    "E6": (3, 36, 51_840, (1, 2, 2, 3, 2, 1), (5, 1, 4, 3, 2, 0)),
    "E7": (2, 63, 2_903_040, (2, 2, 3, 4, 3, 2, 1), tuple(range(7))),
    "E8": (1, 120, 696_729_600, (2, 3, 4, 6, 5, 4, 3, 2), tuple(range(8))),
    "F4": (1, 24, 1152, (2, 3, 4, 2), (0, 1, 2, 3)),
    "G2": (1, 6, 12, (3, 2), (0, 1)),
}


def system(name):
    return root_system(name[0], int(name[1:]))


def orbit(roots, weight):
    found, queue = {weight}, [weight]
    for point in queue:
        images = {roots.reflect(point, node) for node in range(roots.rank)} - found
        found |= images
        queue += images
    return found


@pytest.mark.parametrize("name", PLATES)
def test_the_plates(name):
    x = system(name)
    assert (x.determinant, x.positive_count, x.weyl_order, x.marks, x.opposite) == PLATES[name]
    assert (len(x.positive_roots), x.positive_roots[-1]) == (x.positive_count, x.marks)
    assert x.two_rho == tuple(map(sum, zip(*x.positive_roots)))
    assert sympy.Matrix(x.to_roots) == sympy.Matrix(x.cartan).adjugate()
    assert x.highest_coroot == max(map(x.coroot, x.positive_roots), key=sum)
    assert dimension(x, x.labels(x.marks)) == x.rank + 2 * x.positive_count


@pytest.mark.parametrize("name", ["A1", "A5", "B2", "B5", "C2", "C5", "D3", "D6"])
def test_the_coordinates_e_i_agree_with_the_textbook(name):
    roots, book = system(name), textbook(name)
    doubled = [from_labels(roots, roots.labels(x), "canonical") for x in roots.positive_roots]
    assert {tuple(2 * x for x in root) for root in doubled} == {*book.roots}
    assert all(
        tuple(to_labels(roots, x, "canonical")) == roots.labels(root)
        for x, root in zip(doubled, roots.positive_roots)
    )


@pytest.mark.parametrize("name", [*PLATES, "D7"])
def test_every_subdiagram_comes_with_its_node_order(name):
    whole = system(name)
    for size in range(1, whole.rank + 1):
        for nodes in combinations(range(whole.rank), size):
            for part in whole.subdiagrams(nodes):
                rows = [part.restrict(whole.cartan[i]) for i in part.nodes]
                assert tuple(rows) == part.system.cartan


@pytest.mark.parametrize(
    ("name", "nodes", "expected", "order"),
    [
        ("F4", (1, 2), "B2", (1, 2)),
        ("F4", (1, 2, 3), "C3", (3, 2, 1)),
        ("C5", (3, 4), "C2", (3, 4)),
        ("D5", (2, 3, 4), "D3", (2, 3, 4)),
        ("E6", (0, 1, 2, 3), "A4", (0, 2, 3, 1)),
        ("E8", (1, 2, 3, 4, 5, 6, 7), "D7", (7, 6, 5, 4, 3, 1, 2)),
    ],
)
def test_named_subdiagrams(name, nodes, expected, order):
    assert subdiagram(system(name), nodes) == (system(expected), order)


def test_a_diagram_in_any_numbering_or_none():
    bonds = {(5 - i, 5 - j): x for (i, j), x in system("E6").bonds.items()}
    family, order = classify(bonds, tuple(range(6)))
    assert (family, order[1], order[3]) == ("E", 4, 2)
    with pytest.raises(ValueError, match="not a connected Dynkin diagram"):
        subdiagram(system("A4"), (0, 1, 3))
    with pytest.raises(ValueError, match="no root system E9"):
        root_system("E", 9)


@given(st.sampled_from("ABCD"), st.lists(st.integers(-9, 9), min_size=8, max_size=14))
def test_sorting_and_reflecting_give_one_dominant_weight(family, weight):
    roots, labels = root_system(family, len(weight)), list(weight)
    word, image = roots.make_dominant(labels), weight
    for node in word:
        image = roots.reflect(image, node)
    assert dominant(roots, weight) == tuple(labels) == tuple(image) and min(labels) >= 0


@pytest.mark.parametrize("name", ["A3", "B3", "C3", "D4", "F4", "G2"])
def test_orbit_sizes_and_the_lowest_label(name):
    roots = system(name)
    for lam in (*identity(roots.rank), (1, 0, 2, 0)[: roots.rank]):
        points = orbit(roots, lam)
        assert orbit_size(roots, lam) == len(points)
        assert max(map(max, points)) == dot(roots.highest_coroot, lam)


@pytest.mark.parametrize("name", ["A1", "A3", "B3", "C3", "D4"])
def test_the_bound_on_the_partition_function(name):
    for a, count in textbook(name).partitions(7).items():
        assert count < 2 ** partition_bits(system(name), a)
