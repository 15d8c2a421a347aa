"""The chamber method against LiE, lrcalc and barvinok."""

import shutil

import pytest

from benchmarks import lie, peers
from benchmarks.timing import function, random_question

from ..support import EXCEPTIONAL, HIGH, UP_TO_RANK_4


@pytest.mark.skipif(not shutil.which("lie"), reason="needs Debian's lie")
@pytest.mark.parametrize("op", ["multiplicity", "tensor"])
@pytest.mark.parametrize("name", UP_TO_RANK_4 + HIGH)
def test_lie(name, op):
    for seed in range(4):
        weights = random_question(
            op, name, 0, 5 if int(name[1]) < 5 else 2 - (op == "tensor"), seed
        )
        assert function(op, name)(*weights, method="chambers") == peers.lie(op, name, weights)


@pytest.mark.skipif(not shutil.which("lie"), reason="needs Debian's lie")
@pytest.mark.parametrize(("op", "word"), [("multiplicity", "dom_char"), ("tensor", "tensor")])
@pytest.mark.parametrize(("name", "top"), [*zip(EXCEPTIONAL, (9, 2, 1))])
def test_lie_in_the_exceptional_algebras(name, top, op, word):
    for seed in range(2):
        weights = random_question(op, name, 0, top, seed)
        theirs = lie.value(f"{word}({','.join(map(str, weights))},{name})")
        assert function(op, name)(*weights, method="chambers") == theirs


@pytest.mark.parametrize("rank", range(1, 8))
def test_lrcalc(rank):
    pytest.importorskip("lrcalc")
    for seed in range(6):
        weights = random_question("tensor", f"A{rank}", 0, 4, seed)
        ours = function("tensor", f"A{rank}")(*weights, method="chambers")
        assert ours == peers.lrcalc_tensor(f"A{rank}", weights)


@pytest.mark.parametrize("op", ["partition", "multiplicity", "tensor"])
@pytest.mark.parametrize("name", ["A3", "A4", "B3", "C3"])
def test_barvinok_on_labels_of_twelve_digits(name, op):
    pytest.importorskip("islpy")
    weights = random_question(op, name, 10**11, 10**12)
    assert function(op, name)(*weights) == peers.barvinok(op, name, weights)
