"""Time small weights, characters and decompositions against LiE and lrcalc.

Labels are drawn from 0 to 3. From rank 5 or so most such weights take LiE minutes or more, so
labels are set to 0 at random until the representation's dimension is under a cap, which keeps each
line to about a second of LiE. Neither program's start-up is timed, and the best repeat counts.
"""

import re
import subprocess
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate, pairwise, product
from random import Random
from time import perf_counter
from typing import Any

import kostant

from .timing import Line, best_time, warm

Weight = Sequence[int]

RANKS = range(3, 11)
LIE_CALLS = {
    "multiplicity": "dom_char",
    "dominant_character": "dom_char",
    "tensor_coefficient": "tensor",
    "decompose": "tensor",
}
TWO_DIGIT_PAIRS = [([12, 15, 11], [14, 10, 17]), ([25, 18, 21], [19, 30, 23])]


def our_call(algebra: str, op: str, weights: Sequence[Weight]) -> Callable[[], Any]:
    return partial(getattr(kostant.algebra(algebra), op), *map(list, weights))


def _lie(script: str, objects: int) -> tuple[str, float]:
    start = perf_counter()
    run = subprocess.run(
        ["lie"], input=f"maxobjects {objects}\n{script}\n", capture_output=True, text=True
    )
    return run.stdout + run.stderr, perf_counter() - start


def _lie_call(algebra: str, op: str, weights: Sequence[Weight]) -> str:
    return f"{LIE_CALLS[op]}({','.join(str(list(weight)) for weight in weights)},{algebra})"


def lie_answer(algebra: str, op: str, weights: Sequence[Weight]) -> tuple[Any, int]:
    """LiE's count or table, and the size of object table that it needed."""
    for objects in (100_000, 1_000_000, 8_000_000):
        output, _ = _lie(f"print({_lie_call(algebra, op, weights)})", objects)
        text = re.sub(r"\s", "", output)
        if text.isdigit():
            return int(text), objects
        if terms := re.findall(r"(\d+)X\[([\d,]+)\]", text):
            return {tuple(map(int, x.split(","))): int(count) for count, x in terms}, objects
    raise RuntimeError(f"LiE gave no answer: {output}")


def _lie_seconds(call: str, objects: int) -> float:
    def loop(calls: int) -> float:
        return _lie(f"for i=1 to {calls} do x={call} od", objects)[1]

    empty, calls = min(loop(0) for _ in range(3)), 1
    while (seconds := loop(calls)) < 2 * empty + 0.02:
        calls *= 4
    if seconds < 0.4:
        seconds = min(seconds, loop(calls), loop(calls))
    return (seconds - empty) / calls


def _line(group: str, case: str, ours: Callable[[], Any], answer: Any, peer: str) -> Line:
    if ours() != answer:
        raise RuntimeError(f"{peer} disagrees on {group}, {case}")
    return {"group": group, "case": case, "ours": best_time(ours, 0.02, 2), "peer": peer}


def _case(algebra: str, weights: Sequence[Weight]) -> str:
    return " ".join([algebra, *(",".join(map(str, weight)) for weight in weights)])


def against_lie(group: str, algebra: str, op: str, *weights: Weight) -> Line:
    answer, objects = lie_answer(algebra, op, weights)
    line = _line(group, _case(algebra, weights), our_call(algebra, op, weights), answer, "LiE")
    return line | {"theirs": _lie_seconds(_lie_call(algebra, op, weights), objects)}


def draw(random: Random, algebra: str, cap: int) -> list[int]:
    """A weight that is not 0, with labels 0 to 3 and a dimension of at most `cap`."""
    system = kostant.algebra(algebra)
    while True:
        labels = [random.randint(0, 3) for _ in range(system.rank)]
        while system.dimension(labels) > cap:
            labels[random.randrange(system.rank)] = 0
        if any(labels):
            return labels


def _lie_grid(random: Random) -> Iterator[Line]:
    for family, rank in product("ABCD", RANKS):
        algebra = f"{family}{rank}"
        lam = draw(random, algebra, 10 ** (2 * rank))
        weights = list(our_call(algebra, "dominant_character", [lam])())
        yield against_lie("character", algebra, "dominant_character", lam)
        yield against_lie("multiplicity", algebra, "multiplicity", lam, random.choice(weights))
        lam, mu = draw(random, algebra, 10**7), draw(random, algebra, 10**10)
        summands = list(our_call(algebra, "decompose", [lam, mu])())
        yield against_lie("decomposition", algebra, "decompose", lam, mu)
        nu = random.choice(summands)
        yield against_lie("tensor coefficient", algebra, "tensor_coefficient", lam, mu, nu)


def _shape(weight: Weight, boxes: int | None = None) -> list[int]:
    """The partition of a type A weight, with full columns added to give it so many boxes."""
    shape = [*accumulate(reversed(weight), initial=0)][::-1]
    columns = 0 if boxes is None else (boxes - sum(shape)) // len(shape)
    return [row + columns for row in shape]


def _summand(random: Random, lam: Weight, mu: Weight) -> list[int]:
    """A summand of a type A product: lam plus a random extreme weight of mu, made dominant."""
    shuffled = random.sample(_shape(mu), len(mu) + 1)
    nu = sorted(map(sum, zip(_shape(lam), shuffled)), reverse=True)
    return [a - b for a, b in pairwise(nu)]


def _lrcalc_grid(random: Random) -> Iterator[Line]:
    import lrcalc

    for rank, _ in product(RANKS, range(4)):
        algebra = f"A{rank}"
        lam, mu = draw(random, algebra, 10**18), draw(random, algebra, 10**18)
        weights = [lam, mu, _summand(random, lam, mu)]
        shapes = _shape(lam), _shape(mu)
        theirs = partial(lrcalc.lrcoef, _shape(weights[2], sum(map(sum, shapes))), *shapes)
        ours = our_call(algebra, "tensor_coefficient", weights)
        line = _line("LR coefficient", _case(algebra, weights), ours, theirs(), "lrcalc")
        yield line | {"theirs": best_time(theirs, 0.02, 2)}
    for rank, _ in product(RANKS, range(2)):
        weights = [draw(random, f"A{rank}", 10**7), draw(random, f"A{rank}", 10**10)]
        yield _product("LR product", f"A{rank}", weights)


def _product(group: str, algebra: str, weights: Sequence[Weight]) -> Line:
    import lrcalc

    size, answer = len(weights[0]) + 1, {}
    theirs = partial(lrcalc.mult, *map(_shape, weights), size)
    for shape, count in theirs().items():
        rows = [*shape, *[0] * (size - len(shape))]
        answer[tuple(x - y for x, y in pairwise(rows))] = count
    ours = our_call(algebra, "decompose", weights)
    line = _line(group, _case(algebra, weights), ours, answer, "lrcalc")
    return line | {"theirs": best_time(theirs, 0.02, 2)}


def sparse_products() -> list[Line]:
    """Whole products from A6 up that take lrcalc 50 microseconds or more."""
    random, lines = Random(4), []
    for rank in 6, 7, 8, 9, 10, 12, 16:
        name, found = warm(f"A{rank}").name, list[Line]()
        while len(found) < 18:
            weights = [draw(random, name, 10 ** random.randint(4, top)) for top in (7, rank + 4)]
            line = _product(f"products in {name}, random", name, weights)
            found += [line] * (line["theirs"] >= 5e-5)
        lines += found
    return lines


def _kostka_grid(random: Random) -> Iterator[Line]:
    """lrcalc gets a Kostka number as a coefficient of a skew shape whose rows share no column."""
    import lrcalc

    for rank, _ in product(RANKS, range(2)):
        algebra = f"A{rank}"
        lam = draw(random, algebra, 10**13)
        weights = [lam, random.choice(list(our_call(algebra, "dominant_character", [lam])()))]
        outer = [*accumulate(reversed(_shape(weights[1], sum(_shape(lam)))))][::-1]
        theirs = partial(lrcalc.lrcoef, outer, outer[1:], _shape(lam))
        ours = our_call(algebra, "multiplicity", weights)
        line = _line("Kostka number", _case(algebra, weights), ours, theirs(), "lrcalc")
        yield line | {"theirs": best_time(theirs, 0.02, 2)}


def _two_digit_grid() -> Iterator[Line]:
    for algebra, pairs in (("A3", 2), ("B3", 1), ("C3", 1), ("D3", 2)):
        for pair in TWO_DIGIT_PAIRS[:pairs]:
            yield against_lie("two-digit decomposition", algebra, "decompose", *pair)


def run() -> list[Line]:
    """One dict for each line of the grid: group, case, ours and theirs in seconds, and peer."""
    for family, rank in product("ABCD", RANKS):
        warm(f"{family}{rank}")
    lines = [*_lie_grid(Random(1)), *_lrcalc_grid(Random(2)), *_two_digit_grid()]
    lines += _kostka_grid(Random(3))
    return sorted(lines, key=lambda line: line["group"])
