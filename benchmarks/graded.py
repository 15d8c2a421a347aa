"""Time Schur products, skew expansions and q-analogues against their peers.

The named questions are fixed. A random one counts only if its peer takes 1 ms or more, and an
expansion is set against the quicker of lrcalc and symfn. symfn remembers answers, so its caches are
cleared before each call. The best repeat counts. The q-multiplicities have no peer program: their
baseline is the same recursion in plain Python with FLINT.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice
from operator import sub
from random import Random
from time import perf_counter
from typing import Any

import kostant

from .timing import Line, agree, warm

DRAWS = 9  # of each kind, at each size
LEAST_SECONDS = 1e-3  # of the peer
REPEATED_SECONDS = 0.1  # a call is repeated until it has had this long
SLOW_FOR_LRCALC = 3 * 10**7  # tableaux, which it lists one by one

Shape = Sequence[int]

PRODUCTS = [
    ([6, 5, 4, 3, 2, 1], [6, 5, 4, 3, 2, 1]),
    ([10, 8, 6, 4, 2], [9, 7, 5, 3, 1]),
    ([20, 10, 5], [18, 9, 4]),
    ([100, 50], [80, 40]),
    ([10] * 7, [9] * 7),
    ([25, 2] + [1] * 20, [20, 2] + [1] * 15),
    ([20, 17, 14, 11, 8, 5, 2], [12]),
]
SKEW = [
    ([*range(11, 0, -1)], [6, 5, 4, 3, 2, 1]),
    ([30, 24, 18, 12, 6], [15, 10, 5]),
    ([12] * 4 + [8] * 3 + [4] * 3, [8, 6, 4, 3, 2, 1]),
]
FOULKES = [
    ([5, 4, 3, 2, 1], [1] * 15),
    ([8, 6, 4, 2], [2] * 10),
    ([20, 10, 6, 4], [8] * 5),
    ([8, 7, 5, 4, 3, 2, 1], [3] * 4 + [2] * 6 + [1] * 6),
]
ZERO_WEIGHTS = [("F4", [3] * 4), ("E6", [1] * 6), ("E8", [0, 0, 0, 1, 0, 0, 0, 0])]
# Boxes: of each factor; of the outer and the inner shape; of a shape and its content.
SIZES = {"product": [(18, 18), (26, 26), (45, 15)], "skew": [(60, 22), (85, 35)]}
FOULKES_SIZES = (18, 24, 30)


def _timed(
    call: Callable[[], Any], before: Callable[[], object] = tuple, least: int = 2
) -> tuple[float, Any]:
    times: list[float] = []
    while len(times) < least or sum(times) < REPEATED_SECONDS:
        value = None  # freeing the last answer is no part of the next call
        before()
        start = perf_counter()
        value = call()
        times.append(perf_counter() - start)
    return min(times), value


def _case(*shapes: Shape) -> str:
    return " ".join(f"({','.join(map(str, shape))})" for shape in shapes)


def _expansion(group: str, first: Shape, second: Shape) -> Line:
    import lrcalc
    import symfn

    function: Callable[[Shape, Shape], Any]
    if "product" in group:
        function, theirs = kostant.schur_product, lrcalc.mult
        times, found = _timed(
            lambda: symfn.schur_multiply([(first, 1)], [(second, 1)]), symfn.clear_caches
        )
    else:
        function, theirs = kostant.skew_schur, lrcalc.skew
        times, found = _timed(lambda: symfn.skew_schur(first, second), symfn.clear_caches)
    seconds, ours = _timed(lambda: function(first, second))
    agree(case := _case(first, second), ours, dict(found))
    peers = {"symfn": times}
    if sum(ours.values()) < SLOW_FOR_LRCALC:
        peers["lrcalc"], found = _timed(lambda: theirs(first, second))
        agree(case, ours, found)
    peer = min(peers, key=peers.__getitem__)
    return {"group": group, "case": case, "ours": seconds, "peer": peer, "theirs": peers[peer]}


def _foulkes(group: str, shape: Shape, content: Shape) -> Line:
    import symfn

    theirs, found = _timed(lambda: symfn.kostka_foulkes(shape, content), symfn.clear_caches)
    seconds, ours = _timed(lambda: kostant.kostka_foulkes(shape, content))
    agree(case := _case(shape, content), {k: x for (k,), x in ours.terms()}, dict(found))
    return {"group": group, "case": case, "ours": seconds, "peer": "symfn", "theirs": theirs}


def plain_recursion(algebra: kostant.Algebra, lam: Shape) -> list[int]:
    """The q-multiplicity of the zero weight, by the two identities of docs/partitions.md."""
    from flint import fmpz_poly

    roots = [*zip(algebra.positive_roots(), algebra.positive_roots(basis="dynkin"))]
    simple = {root.index(1): (root, labels) for root, labels in roots[: algebra.rank]}
    zero, known = fmpz_poly(), {(0,) * algebra.rank: fmpz_poly([1])}

    def above(depth: Any, mu: Any, root: Any, k: int) -> Any:
        depth = tuple([x - k * y for x, y in zip(depth, root[0])])
        if min(depth) < 0:
            return zero
        if depth not in known:
            known[depth] = at(depth, [x + k * y for x, y in zip(mu, root[1])])
        return known[depth]

    def at(depth: Any, mu: list[int]) -> Any:
        if (node := next((i for i, x in enumerate(mu) if x < 0), None)) is not None:
            n, root = -mu[node], simple[node]
            if n == 1:
                return above(depth, mu, root, 1).left_shift(1)
            both = above(depth, mu, root, 1) + above(depth, mu, root, n)
            return both.left_shift(1) - above(depth, mu, root, n - 1)
        total = zero
        for root in roots:
            for k in range(1, min(x // y for x, y in zip(depth, root[0]) if y) + 1):
                total += above(depth, mu, root, k).left_shift(k)
        return fmpz_poly([x // (k or 1) for k, x in enumerate(total.coeffs())])

    return [*map(int, at(algebra.convert(lam, "dynkin", "root"), [0] * algebra.rank).coeffs())]


def _zero_weight(name: str, lam: Shape) -> Line:
    algebra = warm(name)
    seconds, ours = _timed(lambda: algebra.q_multiplicity(lam, [0] * algebra.rank))
    theirs, found = _timed(lambda: plain_recursion(algebra, lam), least=1)
    agree(case := f"{name} {_case(lam)}", ours.all_coeffs()[::-1], found)
    group, peer = "q-multiplicity of the zero weight", "plain Python"
    return {"group": group, "case": case, "ours": seconds, "peer": peer, "theirs": theirs}


@cache
def _partitions(boxes: int, most: int) -> int:
    """How many have no part above `most`."""
    return sum(_partitions(boxes - x, x) for x in range(1, min(boxes, most) + 1)) if boxes else 1


def draw(random: Random, boxes: int) -> list[int]:
    """Each partition of so many boxes is as likely as any other."""
    parts = [boxes]
    while boxes:
        sizes = range(1, min(boxes, parts[-1]) + 1)
        parts += random.choices(sizes, [_partitions(boxes - x, x) for x in sizes])
        boxes -= parts[-1]
    return parts[1:]


def _random_lines(kind: str, *sizes: int) -> Iterator[Line]:
    random = Random(f"{kind} {sizes}")
    group = f"{kind}, random {' and '.join(map(str, sizes))} boxes"
    while True:
        first, second = draw(random, sizes[0]), draw(random, sizes[-1])
        if "Foulkes" in kind:
            line = kostant.kostka(first, second) and _foulkes(group, first, second)
        elif "product" in kind or (len(second) <= len(first) and min(map(sub, first, second)) >= 0):
            line = _expansion(group, first, second)
        else:
            continue
        if line and line["theirs"] >= LEAST_SECONDS:
            yield line


def expansions() -> list[Line]:
    warm("A2")
    lines = []
    for kind, named, sizes in (
        ("Schur product", PRODUCTS, SIZES["product"]),
        ("skew expansion", SKEW, SIZES["skew"]),
    ):
        lines += [_expansion(kind, *pair) for pair in named]
        lines += [line for pair in sizes for line in islice(_random_lines(kind, *pair), DRAWS)]
    return lines


def foulkes() -> list[Line]:
    warm("A2")
    kind = "Kostka-Foulkes polynomial"
    lines = [_foulkes(kind, *pair) for pair in FOULKES]
    return lines + [x for n in FOULKES_SIZES for x in islice(_random_lines(kind, n), DRAWS)]


def run() -> list[Line]:
    """One dict for each line of the grid: group, case, ours and theirs in seconds, and peer."""
    return [*expansions(), *foulkes(), *(_zero_weight(*pair) for pair in ZERO_WEIGHTS)]
