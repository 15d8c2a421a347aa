"""Time characters and decompositions in the exceptional algebras against LiE.

The named questions are fixed. In the random ones, labels are drawn from 0 to a bound and halved at
random until the dimension is under a cap, and a question counts only if it takes LiE 10 ms or more.
Neither program's start-up is timed, and the best repeat counts.
"""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from random import Random

import kostant

from . import lie
from .small_weights import Weight, against_lie
from .timing import SEEDS, Line, best_time, function, random_question, warm

DRAWS = 9  # of each kind, in each algebra
LEAST_SECONDS = 0.01  # of LiE
_PATIENCE = 3.0  # seconds for one of its coefficients

_FOURTH = [0, 0, 0, 1, 0, 0, 0, 0]
NAMED: list[tuple[str, str, list[Weight]]] = [
    ("G2", "dominant_character", [[100, 100]]),
    ("F4", "dominant_character", [[5] * 4]),
    ("E6", "dominant_character", [[3] * 6]),
    ("E8", "dominant_character", [[1] * 8]),
    ("E8", "decompose", [_FOURTH, _FOURTH]),
    ("E7", "decompose", [[1] * 7, [1] * 7]),
]
# The largest label; then the digits of the caps for a character, and for the two factors.
LIMITS = {
    "G2": (80, 11, 9, 11),
    "F4": (6, 18, 12, 17),
    "E6": (4, 17, 11, 15),
    "E7": (3, 23, 12, 19),
    "E8": (3, 30, 12, 22),
}
_GROUPS = {"dominant_character": "exceptional character", "decompose": "exceptional decomposition"}


def draw(random: Random, algebra: str, most: int, cap: int) -> list[int]:
    """A weight with labels up to `most` and a dimension of at most `cap`."""
    system = kostant.algebra(algebra)
    labels = [random.randint(0, most) for _ in range(system.rank)]
    while system.dimension(labels) > cap:
        labels[random.randrange(system.rank)] //= 2
    return labels


def _random_lines(algebra: str, op: str, most: int, *digits: int) -> Iterator[Line]:
    random = Random(f"{algebra} {op}")
    while True:
        weights = [draw(random, algebra, most, 10**k) for k in digits]
        line = against_lie(f"{_GROUPS[op]}, random {algebra}", algebra, op, *weights)
        if line["theirs"] >= LEAST_SECONDS:
            yield line


def run() -> list[Line]:
    """One dict for each line of the grid: group, case, ours and theirs in seconds, and peer."""
    warm("E8")  # the five algebras share their kernels
    lines = [against_lie(_GROUPS[op], algebra, op, *weights) for algebra, op, weights in NAMED]
    for algebra, (most, alone, *factors) in LIMITS.items():
        lines += islice(_random_lines(algebra, "dominant_character", most, alone), DRAWS)
        lines += islice(_random_lines(algebra, "decompose", most, *factors), DRAWS)
    return sorted(lines, key=lambda line: line["group"])


def coefficients() -> list[Line]:
    """Single counts with two-digit labels. In F4, LiE finishes only the least of them."""
    lines = []
    for name, op, high in (
        ("G2", "multiplicity", 99),
        ("G2", "tensor", 99),
        ("F4", "multiplicity", 12),
        ("F4", "tensor", 12),
    ):
        word = "tensor" if op == "tensor" else "dom_char"
        for seed in SEEDS:
            call = partial(
                function(op, warm(name).name), *random_question(op, name, 10, high, seed)
            )
            theirs = f"{word}({','.join(map(str, call.args))},{name})"
            line: Line = {"group": f"{op}, random {name} to {high}", "ours": best_time(call, 0.02)}
            lines.append(line | lie.beside(theirs, call(), _PATIENCE))
    return lines
