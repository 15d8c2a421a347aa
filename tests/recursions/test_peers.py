"""The classical engine against LiE and lrcalc."""

import shutil
from random import Random

import pytest

from benchmarks import peers
from benchmarks.small_weights import draw, lie_answer
from kostant._lie.diagrams import FAMILIES
from kostant._lie.systems import root_system

from . import calls as classical

needs_lie = pytest.mark.skipif(not shutil.which("lie"), reason="LiE is not installed")
SYSTEMS = [root_system(x, rank) for x in "ABCD" for rank in range(FAMILIES[x].ranks.start, 10)]


@needs_lie
@pytest.mark.parametrize("roots", SYSTEMS, ids=str)
def test_lie_agrees(roots):
    random = Random(roots.name)
    lam, mu = (tuple(draw(random, roots.name, cap)) for cap in (10**6, 10**9))
    character, _ = lie_answer(roots.name, "dominant_character", [mu])
    assert classical.dominant_character(roots, mu) == character
    for weight in random.choices(list(character), k=20):
        assert classical.multiplicity(roots, mu, weight) == character[weight]
    table, _ = lie_answer(roots.name, "decompose", [lam, mu])
    assert classical.decompose(roots, lam, mu) == table
    for nu in [*random.choices(list(table), k=20), *list(character)[:20]]:
        assert classical.tensor_coefficient(roots, lam, mu, nu) == table.get(nu, 0)


@needs_lie
@pytest.mark.parametrize("name", ["A3", "B3", "C3", "D3"])
@pytest.mark.parametrize("weights", [[(7, 0, 10), (1, 9, 4)], [(6, 5, 8), (0, 30, 1)]])
def test_lie_agrees_on_the_dense_grid(name, weights):
    table, _ = lie_answer(name, "decompose", weights)
    assert classical.decompose(root_system(name[0], 3), *weights) == table


@needs_lie
def test_lie_agrees_past_64_bits():
    lam = (0,) * 15 + (5,)
    character, _ = lie_answer("C16", "dominant_character", [lam])
    assert classical.dominant_character(root_system("C", 16), lam) == character
    assert max(character.values()) > 2**64


@pytest.mark.parametrize("rank", range(2, 9))
def test_lrcalc_agrees(rank):
    pytest.importorskip("lrcalc", reason="lrcalc is not installed")
    roots, random = root_system("A", rank), Random(rank)
    for _ in range(5):
        lam, mu = (tuple(draw(random, roots.name, cap)) for cap in (10**7, 10**12))
        table = classical.decompose(roots, lam, mu)
        for nu in [*random.choices(list(table), k=10), lam, mu]:
            expected = peers.lrcalc_tensor(roots.name, [lam, mu, nu])
            assert classical.tensor_coefficient(roots, lam, mu, nu) == expected
            assert table.get(nu, 0) == expected
