"""Branching coefficients of any embedding, and their formulas, against whole branchings."""

import pickle
from itertools import product
from random import Random

import pytest
import sympy

from kostant import A2, F4, G2, algebra

from ..general_cases import check, for_each_case

EMBEDDINGS = {
    "SO(3) in SU(3)": lambda: A2.embedding("principal"),
    "SU(2) in SU(3)": lambda: A2.embedding("A1", matrix=[[1], [1]]),
    "a Levi subalgebra": lambda: A2.levi([1]),
    "SU(3) in G2": lambda: G2.embedding("A2"),
    "the squashed sphere": lambda: algebra("C2xA1").embedding(
        "A1xA1", matrix=[[1, 0], [1, 1], [0, 1]]
    ),
    "a diagonal": lambda: algebra("A1xA1").embedding("A1", matrix=[[1], [1]]),
    "a dropped factor": lambda: algebra("A1xA1").embedding("A1", matrix=[[1], [0]]),
    "gl(2) in gl(3)": lambda: algebra("gl(3)").embedding("gl(2)", where={(1,): {(1,): 1, (): 1}}),
    "G2 in SO(8)": lambda: algebra("D4").embedding("G2"),
}
SHORT = [name for name in EMBEDDINGS if name != "G2 in SO(8)"]


def weights_of(e, count, most):
    chance, is_gl = Random(0), "gl" in e.algebra.name
    drawn = [[chance.randint(0, most) for _ in range(e.algebra.rank)] for _ in range(count)]
    return [sorted(lam, reverse=True) if is_gl else lam for lam in drawn]


@for_each_case("branching_coefficient")
def test_reference_values(case):
    check(case)


@pytest.mark.parametrize("name", EMBEDDINGS)
def test_stretched_coefficients_and_formulas(name):
    e, chance = EMBEDDINGS[name](), Random(name)
    for lam in weights_of(e, 3, 1 if "SO(8)" in name else 3):
        mu = chance.choice([*e.branch(lam)])
        q, f = e.stretched_coefficient(lam, mu), pickle.loads(pickle.dumps(e.formula(lam, mu)))
        for t in 1, 2, 3, 10**6 + 1:
            x, y = [t * k for k in lam], [t * k for k in mu]
            assert q(t) == f(x, y) == (e.branch(x)[y] if t < 4 else e.coefficient(x, y))
        if name in SHORT:
            values = dict(zip((*f.symbols[0], *f.symbols[1]), (*lam, *mu)))
            assert f.as_expr().subs(values) == q(1)


@pytest.mark.parametrize("name", SHORT)
def test_pieces_give_whole_branchings(name):
    e = EMBEDDINGS[name]()
    pieces = pickle.loads(pickle.dumps(e.pieces()))
    for lam in weights_of(e, 8, 5):
        table = e.branch(lam)
        others = [mu for x in weights_of(e, 3, 4) for mu in e.branch(x)]
        assert [pieces(lam, mu) for mu in (*table, *others)] == [
            table[mu] for mu in (*table, *others)
        ]
    assert all(pieces.export(form) for form in ("text", "latex", "json", "sage", "mathematica"))


def test_a_family_of_branching_coefficients():
    (a, b), e = sympy.symbols("a b"), A2.embedding("principal")
    pieces = e.pieces([a, b], [0])
    for lam in product(range(6), repeat=2):  # a vector is fixed just if both labels are even
        assert pieces(lam, [0]) == (lam[0] % 2 == lam[1] % 2 == 0)


def test_cheap_answers_at_large_weights():
    assert str(F4.embedding("SO(9)").stretched_coefficient([0, 0, 0, 1], [0] * 4)) == "1"
    assert A2.invariants(*[[200, 200]] * 4) == 544107201
    assert A2.invariants(*[[9, 7]] * 5, [7, 9]) == (A2([9, 7]) ** 5)[9, 7]
