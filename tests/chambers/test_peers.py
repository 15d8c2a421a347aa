"""The chamber method against LiE, lrcalc and barvinok."""

import shutil

import pytest

from benchmarks import peers
from benchmarks.timing import function, random_question

from ..support import SIGNED


@pytest.mark.skipif(not shutil.which("lie"), reason="needs Debian's lie")
@pytest.mark.parametrize("op", ["multiplicity", "tensor"])
@pytest.mark.parametrize("name", SIGNED)
def test_lie(name, op):
    for seed in range(4):
        weights = random_question(
            op, name, 0, 5 if int(name[1]) < 5 else 2 - (op == "tensor"), seed
        )
        assert function(op, name)(*weights, method="chambers") == peers.lie(op, name, weights)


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
