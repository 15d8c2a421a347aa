"""Counts for any matrix, against brute force, barvinok and the modules of root systems."""

import pickle
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from itertools import product
from math import comb
from random import Random
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kostant import RationalSeries, TooLargeError, VectorPartitions, algebra
from kostant._planning import vector_counts

from ..general_cases import check, for_each_case, margins
from ..support import interpreted, python


@st.composite
def matrices(draw):
    """Pointed cones with negative entries, repeated columns, dependent rows and sparse lattices."""
    size = draw(st.integers(1, 3))
    column = st.tuples(st.integers(1, 3), *[st.integers(-2, 3)] * (size - 1))
    rows = [*map(list, zip(*draw(st.lists(column, min_size=1, max_size=5))))]
    heights = rows[0]
    mixed = [x - 2 * y for x, y in zip(rows[0], rows[-1])]
    rows = draw(st.sampled_from([rows, [*rows, mixed], [mixed, *rows[1:]]]))
    return rows, heights


def by_enumeration(rows, heights, most):
    """The count at every point that has a partition of at most this height."""
    found = Counter()
    for x in product(*(range(most // h + 1) for h in heights)):
        if np.dot(x, heights) <= most:
            found[tuple(np.dot(rows, x).tolist())] += 1
    return found


def only_cones():
    return mock.patch.object(vector_counts, "plan", lambda *x: [vector_counts._Cones(*x)])


@pytest.mark.parametrize("way", [nullcontext, interpreted])
@settings(max_examples=60)
@given(matrices())
def test_counts_on_walls_inside_and_outside(way, drawn):
    p, expected = VectorPartitions(drawn[0]), by_enumeration(*drawn, 7)
    low = by_enumeration(*drawn, 2)
    points = sorted(expected)[:: 1 + len(expected) // 25]
    outside = [tuple(-x for x in b) for b in low if any(b)]
    with way(), only_cones():
        assert p(points + outside).tolist() == [expected[b] for b in points] + [0] * len(outside)
        assert [p(b) for b in points[:3]] == [expected[b] for b in points[:3]]
    assert [p(b) for b in points] == [expected[b] for b in points]


@settings(max_examples=40)
@given(matrices())
def test_each_chamber_has_the_counts_on_its_closure(drawn):
    p, expected = VectorPartitions(drawn[0]), by_enumeration(*drawn, 6)
    pieces = pickle.loads(pickle.dumps(p.pieces()))
    for b in sorted(expected)[:: 1 + len(expected) // 6]:
        holding = [f for f in pieces if f.contains(b)]
        assert pieces(b) == expected[b] and p.formula(b) in holding
        for f in holding:
            assert f(b) == f.as_expr().subs(dict(zip(f.symbols[0], b))) == expected[b]


@pytest.mark.parametrize("way", [nullcontext, interpreted])
@settings(max_examples=40)
@given(matrices(), st.data())
def test_series_and_stretched_counts(way, drawn, data):
    p, size = VectorPartitions(drawn[0]), len(drawn[0])
    b = data.draw(
        st.sampled_from(sorted(by_enumeration(*drawn, 4))) | st.tuples(*[st.integers(-1, 2)] * size)
    )
    with way():
        series, q = p.series(b), p.stretched(b)
    times = [*range(1, 9), 10**20 + 7]
    assert series[0] == 1
    assert (
        [series[t] for t in times]
        == [q(t) for t in times]
        == [p([t * x for x in b]) for t in times]
    )


@for_each_case("vector_partition", "tables", "chambers")
def test_reference_values(case):
    check(case)


@pytest.mark.parametrize("name", ["A4", "B3", "G2", "D4"])
def test_the_modules_of_root_systems_agree(name):
    g, chance = algebra(name), Random(name)
    p = VectorPartitions([*zip(*g.positive_roots())])
    for top in 9, 10**4, 10**40:
        points = [[chance.randint(0, top) for _ in range(g.rank)] for _ in range(3)]
        assert [*p(points)] == [*map(p, points)] == [g.partition(a) for a in points]


@pytest.mark.parametrize("seed", range(6))
def test_barvinok_agrees(seed):
    isl, chance = pytest.importorskip("islpy"), Random(seed)
    size, count = 2 + seed % 2, 5 + seed % 3
    rows = [[chance.randint(-4 * bool(i), 6) + (not i) for _ in range(count)] for i in range(size)]
    b = np.dot(rows, [chance.randint(0, 999) for _ in range(count)]).tolist()
    names = [f"x{j}" for j in range(count)]
    sums = [
        " + ".join(f"{a}*{x}" for a, x in zip(row, names)) + f" = {y}" for row, y in zip(rows, b)
    ]
    points = isl.Set(
        f"{{[{','.join(names)}]: {' and '.join(sums + [f'{x} >= 0' for x in names])}}}"
    )
    assert f"{{ {VectorPartitions(rows)(b)} }}" == str(points.card())


def test_kept_cones_threads_and_executors_give_the_same_counts():
    p, chance, reports = VectorPartitions(margins(3, 4)), Random(1), []
    tables = [[chance.randint(0, 10**k) for _ in range(12)] for k in (0, 1, 4, 9, 17)]
    points = [np.dot(np.array(p.matrix, object), x).tolist() for x in tables]
    expected = p(points, progress=lambda *x: reports.append(x)).tolist()
    assert reports[-1][0] == reports[-1][1] and min(expected) > 0
    with ThreadPoolExecutor(2) as pool, only_cones():
        assert p(points, executor=pool).tolist() == expected
        assert p.series(points[0], executor=pool) == p.series(points[0])
        p.compile()
        assert [*pool.map(p, points * 4)] == expected * 4


def test_the_size_of_a_point_is_no_limit():
    assert VectorPartitions([[1] * 30])([10**900]) == comb(10**900 + 29, 29)
    assert VectorPartitions([[10**30, 2 * 10**30]])([7 * 10**30]) == 4


def test_a_period_too_long_to_list_leaves_the_series():
    p = VectorPartitions([coins := [997, 1009, 1013, 1019]])
    assert p.series([1]) == RationalSeries([1], coins)
    assert p.series([1])[10**30] == p([10**30])
    with pytest.raises(TooLargeError, match="ask for its series"):
        p.stretched([1])


def test_a_small_question_waits_for_no_compiler():
    code = "import sys, kostant; p = kostant.VectorPartitions([[200, 100, 50, 20, 10, 5, 2, 1]])"
    code += "; print(p([200]), 'numba' in sys.modules)"
    assert python(code) == "73682 False"


@pytest.mark.parametrize(
    ("matrix", "b", "error", "message"),
    [
        ([[1, 2], [3]], [1, 1], ValueError, "ragged"),
        ([[1, 0.5]], [1], (ValueError, TypeError), "row 1"),
        ("1 1/2", [1], ValueError, "fraction"),
        ([[]], [1], ValueError, "empty"),
        ("1,2\n#N/A,1\n", [1], ValueError, "row 2 .*#N/A"),
        ("1 2 #DIV/0!", [1], ValueError, "row 1 .*#DIV/0!"),
        ("1 50% 2", [1], ValueError, "row 1 .*50%"),
        ([[1, 2]], [1, 2], ValueError, "2 coordinates, but the matrix has 1 row"),
        ([[1, 0], [2, 0]], [1, 2], ValueError, "column 2 is 0"),
        (
            [[1, 0, -2], [0, 1, -1]],
            [1, 1],
            ValueError,
            r"2 \* column 1 \+ column 2 \+ column 3 = 0",
        ),
        ([[10**9 + 7, 10**9 + 9, 10**9 + 21]], [10**30], TooLargeError, "determinant"),
        (margins(9, 9), [1000 + k for k in range(9)] * 2, TooLargeError, "cones"),
    ],
)
def test_bad_input_gets_its_cause(matrix, b, error, message):
    with pytest.raises(error, match=message):
        VectorPartitions(matrix)(b)


@pytest.mark.parametrize(
    "text",
    [
        "1 0 -1\n2 3 4\n",
        "1,0,-1\r\n2,3,4\r\n,,\r\n",
        "1;0;-1\n2;3;4",
        "1,0,-1;2,3,4",
        "\ufeff# roots\n1\t0\t\u22121\n\n2\t3\t4",
        "2 3\n1 0 -1\n2 3 4",
        "[[1, 0, -1],\n [2, 3, 4]]",
        '{"matrix": [[1, 0, -1], [2, 3, 4]]}',
        "{{1, 0, -1}, {2, 3, 4}}",
        "[1 0 -1; 2 3 4]",
        "[[ 1  0 -1]\n [ 2  3  4]]",
        '"1","0","-1"\n"2","3","4"',
        "1.0 0.0 -1.0\n2.000000000000000000e+00 3.0 4.0",
    ],
)
def test_a_matrix_as_people_save_it(text):
    assert VectorPartitions(text).matrix == ((1, 0, -1), (2, 3, 4))
