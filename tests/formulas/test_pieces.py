"""Whole formulas against the recursions, published counts of pieces, and PPL."""

import json
import pickle
import re
import sys
from fractions import Fraction
from itertools import chain, combinations, product
from random import Random

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.abc import a, b, c, d, n
from sympy.parsing.mathematica import parse_mathematica

import kostant
from kostant import A1, A2, A3, A4, B2, B3, C3, D4, F4, G2, TooLargeError, algebra
from kostant._chambers.modules import load
from kostant._formulas.families import span_of
from kostant._formulas.stored_pieces import read_pieces
from kostant._formulas.weyl_pieces import find_pieces
from kostant._lie.linear import dot
from kostant._polyhedra.cells import Fork, Subdivision, cell_of, cut
from kostant._questions import OPERATIONS

from ..support import run

KOSTANT = sys.executable, "-m", "kostant"


def pieces_of(g, weights, **options):
    return (g.multiplicity_pieces if len(weights) == 2 else g.tensor_pieces)(*weights, **options)


def count_of(g, weights, **options):
    function = g.multiplicity if len(weights) == 2 else g.tensor_coefficient
    return function(*weights, method="classical", **options)


def at(f, weights, values):
    """The whole weights of a family when its symbols have some values."""
    known = dict(zip(sum(f.symbols, ()), values))
    return [
        [Fraction(str(sympy.sympify(x).xreplace(known))) for x in (free if w is None else w)]
        for w, free in zip(weights, f.symbols)
    ]


def assert_whole(g, weights, side, basis="dynkin", samples=150):
    """Compare with the recursions at random points, and on each piece's rays and between them."""
    count, random = pieces_of(g, weights, basis=basis), Random(0)
    size, symbols, nonzero = len(count[0].rays[0]), sum(count[0].symbols, ()), 0
    points = [[random.randint(0, side) for _ in range(size)] for _ in range(samples)]
    for f in random.sample([*count], min(len(count), 25)):
        for _ in range(3):
            factors = [random.choice((0, 0, 1, 1, 2)) for _ in f.rays[:: 1 + len(f.rays) // 8]]
            points.append([dot(factors, column) for column in zip(*f.rays)])
            assert f.contains(*at(f, weights, points[-1]))
    for values in points:
        whole = at(count[0], weights, values)
        try:
            [g.dimension(weight, basis=basis) for weight in whole]
        except ValueError:
            with pytest.raises(ValueError, match="is not"):
                count(*whole)
            continue
        expected = count_of(g, whole, basis=basis)
        assert count(*whole) == expected, whole
        holding = [f for f in count if all(dot(row, values) >= 0 for row, _ in f.inequalities)]
        assert bool(holding) == all(dot(row, values) >= 0 for row, _ in count.support)
        for f in holding[:2] if expected else ():
            assert f(*whole) == f.as_expr().xreplace(dict(zip(symbols, map(sympy.S, values))))
            assert f(*whole) == expected
        nonzero += expected > 0
    assert nonzero > 2
    return count


@pytest.mark.parametrize(
    ("g", "weights", "pieces"),
    # The 18 are Rassart's, and the 64 are Billey, Guillemin and Rassart's.
    [(A1, 3, 1), (A2, 2, 4), (A2, 3, 18), (B2, 2, 8), (B2, 3, 261), (G2, 2, 32), (A3, 2, 64)],
    ids=str,
)
def test_all_the_pieces(g, weights, pieces):
    assert len(assert_whole(g, [None] * weights, 9)) == pieces


@pytest.mark.parametrize(
    ("g", "weights"),
    [
        (B3, [[a, b, c], [0, 0, 0]]),
        (C3, [[a, b, c], [0, 0, 0]]),
        (A4, [[a, b, c, d], [0] * 4]),
        (F4, [[a, 0, 0, b], [0] * 4]),
        (D4, [[a, b, 0, 0], [0, 0, c, c]]),
        (G2, [[a, b], [a, b], None]),
        (G2, [[3 * a, 2 * b], [0, 0]]),
        (B2, [[a - b, b], [a / 2, 0]]),
        (B3, [[a, 0, b]] * 3),
        (A2, [[a, 0], [b, 0], None]),  # this support and the next ones have no interior
        (A3, [[0, a, 0], [0, b, 0], None]),
        (A3, [[a, 0, 0], None, None]),
        (B2, [[0, a], [0, b], None]),
        (C3, [[0, 0, a], [0, 0, b], None]),
    ],
    ids=str,
)
def test_families(g, weights):
    assert_whole(g, weights, 4, samples=60)


@pytest.mark.parametrize(
    ("g", "weights", "basis"),
    [
        (A2, [None, None, None], "canonical"),
        (B2, [None, None], "root"),
        (B3, [[a, b, c], [0, 0, 0]], "canonical"),
        (G2, [[-a, -b, a + b], [0, 0, 0]], "canonical"),
    ],
    ids=str,
)
def test_other_bases(g, weights, basis):
    assert_whole(g, weights, 6, basis)


@pytest.mark.parametrize(("name", "op"), [("A2", "tensor"), ("G2", "multiplicity")])
def test_stored_pieces_are_those_that_are_found_and_none_can_merge(name, op):
    polyhedra = pytest.importorskip("kostant.generator.polyhedra")
    module = load(algebra(name)._system)
    found = find_pieces(span_of(OPERATIONS[op], module.system), module.models)
    stored = read_pieces(module.lookup(OPERATIONS[op]))
    assert [(x, vars(f)) for x, f, _ in stored.pieces] == [(x, vars(f)) for x, f, _ in found.pieces]
    size = len(found.basis)
    for (first, f, _), (second, h, _) in combinations(found.pieces, 2):
        assert f.parts != h.parts
        assert polyhedra.cone(first + second, size).affine_dimension() < size


def test_cells_that_are_not_convex_together_are_merged_as_far_as_they_can_be():
    """Three of the four quadrants of a square: two join, and the third stays apart."""
    normals = ((1, 1, 0), (1, -1, 0), (1, 0, 1), (1, 0, -1), (0, 1, 0), (0, 0, 1))
    whole = cell_of([(1, *x) for x in product((-1, 1), repeat=2)], range(4), normals)
    cells = [y for x in cut(whole, normals, 4) for y in cut(x, normals, 5)]
    square = Subdivision(whole, normals, Fork(4, Fork(5, 0, 1), Fork(5, 2, 3)), cells)
    sizes = {k: [len({*x.rays} & {*whole.rays}) for x in square.convex_parts(k, tuple)] for k in
             [(0, 1, 2), (0, 3), (0, 1, 2, 3)]}  # fmt: skip
    assert [sorted(x) for x in sizes.values()] == [[1, 2], [1, 1], [4]]


def test_gl_3_in_partitions():
    lrcalc, count = pytest.importorskip("lrcalc"), algebra("gl(3)").tensor_pieces()
    assert len(count) == 18
    assert all(x.is_Integer for f in count for x in f.as_expr().as_coefficients_dict().values())
    shapes = [x for x in product(range(5), repeat=3) if x == tuple(sorted(x, reverse=True))]
    for lam, mu in Random(0).sample([*product(shapes, shapes)], 40):
        for nu, value in lrcalc.mult(lam, mu, rows=3).items():
            nu = (*nu, 0, 0, 0)[:3]
            f = next(f for f in count if f.contains(lam, mu, nu))
            assert f.as_expr().subs(zip(sum(f.symbols, ()), lam + mu + nu)) == value
            assert count(lam, mu, nu) == value and count(lam, mu, (nu[0] + 3, *nu[1:])) == 0
    assert all(min(ray) >= 0 for f in count for ray in f.rays)
    assert algebra("gl(3)").multiplicity_pieces([a, b], [c, c, c])([6, 3], [3, 3, 3]) == 4


def test_a_long_pieri_rule_and_the_origin():
    (f,) = algebra("A4").tensor_pieces([a, 0, 0, 0], [b, c, 0, 0])
    assert f.as_expr() == 1
    count = A2.multiplicity_pieces([0, 0])
    assert (len(count), count([0, 0], [0, 0]), count([0, 0], [1, 1])) == (1, 1, 0)


@pytest.mark.parametrize(
    ("weights", "error", "message"),
    [
        (([a + 1, b], None), ValueError, "constant term.*new symbol"),
        (([a * b, b], None), ValueError, "no linear form"),
        (([0.5 * a, b], None), ValueError, "no linear form"),
        ((["a b", "b"], None), ValueError, "no linear form"),
        (([a, b, c], None), ValueError, "3 coordinates"),
        (([a + b, a + b], None), ValueError, "do not determine"),
        (([sympy.Symbol("y1"), b], None), ValueError, "named y1"),
        (([a, sympy.Symbol("a", integer=True)], None), ValueError, "named a"),
        (({a, b}, None), TypeError, "lam must be a list"),
    ],
)
def test_a_bad_family_gets_its_cause(weights, error, message):
    with pytest.raises(error, match=message):
        A2.multiplicity_pieces(*weights)


def test_weights_outside_the_family_are_errors():
    count = A2.multiplicity_pieces([2 * a, b], [0, 0])
    assert (count([4, 1], [0, 0]), count([4, 2], [0, 0])) == (2, 0)
    for weights, message in (
        (([1, 1], [0, 0]), "not in the family"),
        (([2, 2], [1, 1]), "not in the family"),
        (([-2, 1], [0, 0]), "not dominant"),
    ):
        with pytest.raises(ValueError, match=message):
            count(*weights)
    with pytest.raises(ValueError, match=r"mu .* not dominant"):
        A2.multiplicity_pieces()([1, 1], [-1, 2])
    with pytest.raises(ValueError, match=r"simple algebra or gl\(n\)"):
        algebra("A1xA1").tensor_pieces()


@pytest.mark.parametrize("call", [A3.tensor_pieces, G2.tensor_pieces, kostant.D6.tensor_pieces])
def test_a_long_list_is_refused_with_its_size(call):
    with pytest.raises(TooLargeError, match=r"([0-9,^]{5}|[0-9]{3} rays).*name a family"):
        call()


def test_progress_rises_and_can_stop_the_work():
    calls = []
    B2.tensor_pieces([a, b], [a, b], progress=lambda done, total: calls.append(done / total))
    assert calls == sorted(calls) and len({*calls}) > 10 and calls[-1] == 1

    def stop(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        B3.multiplicity_pieces(progress=stop)


def test_exports_give_the_count():
    count = B2.multiplicity_pieces(["2a", "b"], "c, 0")
    sage = count.export("sage").replace("^", "**")
    record = json.loads(count.export("json"))
    cases = count.export("mathematica").removeprefix("Piecewise[{{").removesuffix("}}, 0]")
    assert len(record["formulas"]) == len(count) == count.export("latex").count(r"\text{if }")
    for values in product(range(4), repeat=3):
        space = {"var": lambda _, x=values: map(sympy.S, x), "floor": sympy.floor}
        exec(re.sub(r"\b(\d+)/", r"S(\1)/", sage), found := space | {"S": sympy.S})
        ours = {f for f, rows in found["pieces"] if all(rows) and all(found["lattice"])} or {0}
        assert ours == {B2.multiplicity([2 * values[0], values[1]], [values[2], 0])}
    bodies = [parse_mathematica(case.split(", ")[0]) for case in cases.split("}, {")]
    assert [(x - f.as_expr()).expand() for x, f in zip(bodies, count)] == [0] * len(count)
    with pytest.raises(ValueError, match="E cannot name a symbol in Mathematica"):
        A1.multiplicity_pieces(["E"]).export("mathematica")
    assert r"\mathit{n\_top}" in A1.multiplicity_pieces(["n_top"]).export("latex")


def test_formulas_compare_by_value_and_pickle():
    f, whole = A2.multiplicity_formula([5, 3], [1, 2]), A2.multiplicity_pieces()
    assert (
        f == A2.multiplicity_formula([50, 30], [10, 20]) != A2.multiplicity_formula([3, 5], [2, 1])
    )
    assert len({f, pickle.loads(pickle.dumps(f)), A2.partition_formula([2, 5])}) == 2
    family = G2.multiplicity_pieces([a, b], [c, 0])
    for count in whole, family:
        again = pickle.loads(pickle.dumps(count))
        assert again == count and hash(again) == hash(count) and str(again) == str(count)
        assert count.index(again[1]) == 1
    assert whole != family and isinstance(whole, kostant.Piecewise)


@settings(max_examples=30)
@given(
    st.sampled_from([A2, B2, A3]), st.sampled_from(["dynkin", "canonical", "root"]), st.randoms()
)
def test_rays_rational_points_and_symbols(g, basis, random):
    labels = [[random.randint(0, 9) for _ in range(g.rank)] for _ in range(2)]
    base = [g.convert([g._system.determinant * x for x in w], "dynkin", basis) for w in labels]
    f, size = g.multiplicity_formula(*base, basis=basis), len(base[0])
    for ray in f.rays:
        assert all(dot(row, ray) >= 0 for row, _ in f.inequalities)
    inside = [Fraction(sum(column), 7) for column in zip(*f.rays)]
    assert f.contains(inside[:size], inside[size:])
    assert not f.contains([-x for x in inside[:size]], [-x for x in inside[size:]])
    assert sympy.S(f(*([n * x for x in w] for w in base)) if any(sum(base, ())) else 1).subs(
        n, 3
    ) == f(*([3 * x for x in w] for w in base))


def test_volumes_are_the_leading_terms_of_stretched_counts():
    for g, weights in (B2, ([6, 4], [2, 2])), (A3, ([3, 4, 5], [2, 4, 4], [5, 4, 5])):
        tensor = len(weights) == 3
        f = (g.tensor_formula if tensor else g.multiplicity_formula)(*weights)
        q = (g.stretched_tensor_coefficient if tensor else g.stretched_multiplicity)(*weights)
        assert f.volume().subs(zip(chain(*f.symbols), chain(*weights))) == q.constituents[0][-1]


def test_commands_pictures_and_batch_files(tmp_path):
    assert run(*KOSTANT, "tensor", "A2", "--pieces").stdout == f"{A2.tensor_pieces()}\n"
    for words, name in (
        (("C3", "a,b,c", "0,0,0"), "section.png"),
        (("A2", "a,b", "0,0"), "plane.svg"),
    ):
        run(*KOSTANT, "multiplicity", *words, "--pieces", "--plot", tmp_path / name)
        assert (tmp_path / name).stat().st_size > 5000
    done = run(*KOSTANT, "tensor", "A2", "--pieces", "--plot", tmp_path / "no.png", status=2)
    assert "2 or 3 parameters" in done.stderr
    assert "Missing argument 'NU'" in run(*KOSTANT, "tensor", "A2", "1,1", "1,1", status=2).stderr
    (table := tmp_path / "in.csv").write_text(
        'op,algebra,lambda,mu\nmultiplicity_pieces,A2,"a,b","0,0"\n'
    )
    assert "a + 1 if a >= 0, b >= a; b + 1 if" in run(*KOSTANT, "batch", table).stdout
    (lines := tmp_path / "in.jsonl").write_text(
        '{"op": "tensor_pieces", "algebra": "A2", "args": [["a", 0], null, "free"]}\n' * 2
    )
    first, _ = (text := run(*KOSTANT, "batch", lines).stdout).splitlines(keepends=True)
    assert json.loads(first)["piecewise"] == json.loads(A2.tensor_pieces([a, 0]).export("json"))
    (output := tmp_path / "out.jsonl").write_text(first)
    run(*KOSTANT, "batch", lines, "-o", output, "--resume")
    assert output.read_text() == text


@pytest.mark.slow
def test_every_piece_of_b3():
    assert len(assert_whole(B3, [None, None], 9, samples=300)) == 3283


def test_a_cell_of_pieces_names_its_lattice():
    a, b = sympy.symbols("a b")
    cell = A2.multiplicity_pieces([a, b], [0, 0])._on_one_line()
    assert cell.endswith("is in the root lattice") and "; but 0 unless" in cell
