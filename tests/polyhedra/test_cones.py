"""Cones of any integers, in any position, against PPL."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from kostant._lie.linear import dot, primitive
from kostant._polyhedra import cones
from kostant._polyhedra.arrays import exact_product, narrowest

ppl = pytest.importorskip("ppl")
polyhedra = pytest.importorskip("kostant.generator.polyhedra")


@st.composite
def matrices(draw):
    size, bound = draw(st.integers(1, 5)), draw(st.sampled_from([1, 3, 200, 10**6, 10**30]))
    row = st.tuples(*[st.integers(-bound, bound)] * size)
    return draw(st.lists(row.filter(any), min_size=1, max_size=9))


@given(matrices())
def test_rays_and_lines(rows):
    size = len(rows[0])
    rays, lines = cones.generators(rows, size)
    ours = ppl.C_Polyhedron(ppl.point(ppl.Linear_Expression([0] * size, 0)))
    for kind, vectors in (ppl.ray, rays), (ppl.line, lines):
        for x in vectors:
            ours.add_generator(kind(ppl.Linear_Expression(x, 0)))
    theirs = polyhedra.cone(rows, size)
    assert ours == theirs and len(rays) + len(lines) + 1 == len(theirs.minimized_generators())


@given(matrices(), st.randoms())
def test_facets(rows, random):
    inside = [random.randint(-9, 9) for _ in rows[0]]
    rows = [tuple(x if dot(h, inside) > 0 else -x for x in h) for h in rows if dot(h, inside)]
    assume(rows)
    array = cones.distinct(narrowest(rows))
    assert {*map(tuple, array.tolist())} == {*map(primitive, rows)}
    found = sorted((tuple(array[k].tolist()) for k in cones.facets(array, inside)), reverse=True)
    assert tuple(found) == polyhedra.facets(polyhedra.cone(rows, len(inside)))


@pytest.mark.parametrize("entry", [127, 128, -128, 2**15, 2**40, -(2**63), 2**63])
@pytest.mark.parametrize("factor", [1, 2**23, 2**56, 2**70])
def test_products_do_not_overflow(entry, factor):
    matrix = narrowest([[entry, entry], [1, -1]])
    assert exact_product(-matrix, [factor, factor]).tolist() == [-2 * entry * factor, 0]
    assert (matrix.dtype == np.int8) == (abs(entry) < 128)
