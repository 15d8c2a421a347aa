"""Powers, singlets and branchings beside LiE, and branching coefficients at large weights.

A random question counts only if it takes LiE 50 ms or more. LiE runs once, in its own process.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from random import Random
from statistics import median
from typing import Any

import kostant

from . import lie
from .exceptional import draw
from .timing import SEEDS, Line, agree, best_time, spread, warm

LEAST_SECONDS = 0.05  # of LiE
_PATIENCE, _RANDOM_PATIENCE = 20.0, 1.5  # seconds, after which LiE is stopped

_ADJOINT = [0] * 7 + [1]
_POWERS = [
    ("E7", [0] * 6 + [1], "symmetric", 12),
    ("D5", [0, 0, 0, 0, 2], "symmetric", 8),
    ("A1", [8], "symmetric", 30),
    ("E8", _ADJOINT, "symmetric", 10),
    ("E6", [0, 1, 0, 0, 0, 0], "exterior", 20),
]
_DRAWN = ("A2", "A5", "A8", "B3", "B5", "C4", "D4", "D7", "G2", "F4", "E6", "E7", "E8")
_BRANCHINGS = [("F4", [3] * 4, "B4"), ("E8", [0, 0, 0, 1, 0, 0, 0, 0], "D8")]
_COEFFICIENTS = [
    *(("B3", "G2"), ("A5", "C3"), ("E6", "F4"), ("D5", "B4"), ("G2", "A2"), ("C3", "C2xA1")),
    *(("F4", "B4"), ("A4", "A2xA1xU1"), ("D5", "A4xU1")),
]
# With these labels LiE takes some tens of seconds.
_LARGEST = [("B3", "G2", 30), ("A5", "C3", 7), ("G2", "A2", 70), ("E6", "F4", 2), ("F4", "B4", 4)]


def _line(group: str, case: str, ours: Callable[[], Any], theirs: str, limit: float) -> Line:
    line: Line = {"group": group, "case": case} | lie.beside(theirs, ours(), limit)
    return line | {"ours": best_time(ours, 0.02, 1) if line["theirs"] >= LEAST_SECONDS else 0}


def _power(group: str, limit: float, name: str, lam: list[int], kind: str, n: int) -> Line:
    ours = partial(getattr(warm(name)(lam), f"{kind}_power"), n)
    theirs = f"{'sym' if kind == 'symmetric' else 'alt'}_tensor({n},{lam},{name})"
    return _line(group, f"{kind} power {n} of {name} {lam}", ours, theirs, limit)


def _long_enough(lines: Iterator[Line], number: int) -> Iterator[Line]:
    return islice((line for line in lines if line["theirs"] >= LEAST_SECONDS), number)


def _random_powers(size: str, low: int, high: int, digits: int) -> Iterator[Line]:
    random = Random(size)
    while True:
        name, kind = random.choice(_DRAWN), random.choice(("symmetric", "exterior"))
        if any(lam := draw(random, name, 9, 10**digits)):
            n = random.randint(low, high)
            yield _power(f"{size}, random", _RANDOM_PATIENCE, name, lam, kind, n)


def powers() -> list[Line]:
    lines = [_power("powers", _PATIENCE, *case) for case in _POWERS]
    ours = partial(warm("E8").invariants, *[_ADJOINT] * 23)
    # The same two halves as ours, so that LiE need not build the whole product either.
    halves = f"a=p_tensor(11,{_ADJOINT},E8);b=tensor(a,X{_ADJOINT},E8);s=0"
    pairing = f"{halves};for i=1 to length(a) do s+=coef(a,i)*(b|expon(a,i)) od\ns"
    lines.append(_line("powers", "singlets in 23 copies of E8's adjoint", ours, pairing, _PATIENCE))
    lines += _long_enough(_random_powers("powers 4 to 8 of dimensions to 100", 4, 8, 2), len(SEEDS))
    lines += _long_enough(
        _random_powers("squares and cubes of dimensions to 10^5", 2, 3, 5), len(SEEDS)
    )
    return lines


def _branching(group: str, limit: float, e: kostant.Embedding, lam: list[int]) -> Line:
    name, inner = warm(e.algebra.name).name, warm(e.subalgebra.name).name
    theirs = lie.branch(name, lam, inner, e.matrix)
    return _line(group, f"{name} {lam} to {inner}", partial(e.branch, lam), theirs, limit)


def _random_branchings(kind: str, names: tuple[str, ...]) -> Iterator[Line]:
    random = Random(kind)
    while True:
        g = kostant.algebra(random.choice(names))
        e = random.choice([x for x in g.maximal_subalgebras() if "U1" not in x.subalgebra.name])
        lam = draw(random, g.name, 40 // g.rank, 10 ** min(g.rank + 4, 10))
        yield _branching(f"{kind}, random", _RANDOM_PATIENCE, e, lam)


def branchings() -> list[Line]:
    lines = [
        _branching("branchings", _PATIENCE, kostant.algebra(name).embedding(inner), lam)
        for name, lam, inner in _BRANCHINGS
    ]
    for kind, names in (("classical", _DRAWN[:8]), ("exceptional", _DRAWN[8:])):
        lines += _long_enough(_random_branchings(kind, names), 2 * len(SEEDS))
    return lines


def _pair(e: kostant.Embedding, small: Any, random: Random, size: int) -> list[list[Any]]:
    """Pairs that occur are closed under addition, so a sum of small ones has a coefficient."""
    chosen: Any = [(random.randint(size // 4, size // 2), *random.choice(small)) for _ in range(4)]
    return [[sum(x) for x in zip(*([t * y for y in w[k]] for t, *w in chosen))] for k in (0, 1)]


def _beside_whole_tables() -> Iterator[Line]:
    """LiE can only make the whole table. Its middle summand stands for a coefficient."""
    for name, inner, label in _LARGEST:
        e = warm(name).embedding(inner)
        table = e.branch(lam := [label] * e.algebra.rank)
        mu = [*table][len(table) // 2]
        agree(f"{name} to {inner}", e.coefficient(lam, mu), table[mu])
        line: Line = {"group": "one coefficient", "case": f"{name} {lam} to {inner} {[*mu]}"}
        line |= lie.beside(lie.branch(name, lam, inner, e.matrix), table, 3 * _PATIENCE)
        yield line | {"ours": best_time(partial(e.coefficient, lam, mu), 0.02)}


def coefficients() -> list[Line]:
    lines = []
    for name, inner in _COEFFICIENTS:
        e, random = warm(name).embedding(inner), Random(name + inner)
        for system in ("A2", "A3", "D3", "D4"):  # whose partition functions Kostant's formula takes
            warm(system)
        tops = [[random.randint(1, 2) for _ in range(e.algebra.rank)] for _ in range(2)]
        small = [(lam, mu) for lam in tops for mu in e.branch(lam)]
        times, ratios = [], []
        for _ in SEEDS:
            pair = _pair(e, small, random, 3000)
            larger = [[10 * x for x in weight] for weight in pair]
            times.append(best_time(partial(e.coefficient, *pair), 0, 1))
            ratios.append(best_time(partial(e.coefficient, *larger), 0, 1) / times[-1])
        figure = f"{median(ratios):.2f} times as long tenfold, at worst {max(ratios):.2f}"
        line: Line = {"group": "four-digit labels", "case": f"{name} to {inner}", "figure": figure}
        lines.append(line | spread(times))
    return [*lines, *_beside_whole_tables()]
