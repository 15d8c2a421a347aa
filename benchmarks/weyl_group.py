"""Demazure characters beside LiE, and fusion beside lrcalc and Sage."""

import ast
import os
import subprocess
from functools import partial
from random import Random

import lrcalc
import numpy as np

from . import lie
from .timing import SEEDS, Line, agree, best_time, once, random_question, spread, warm

_LEAST = 0.01  # seconds that a job has to take the peer
_SAGE = """
from time import perf_counter
from passagemath_modules import *
from passagemath_combinat import *
from sage.combinat.root_system.weyl_characters import WeylCharacterRing
ring = WeylCharacterRing("{name}", style="coroots", k={level})
x, y = ring(*{lam}), ring(*{mu})
start = perf_counter()
found = x * y
print((perf_counter() - start, sorted(map(int, found.coefficients()))))
"""


def _demazure() -> list[Line]:
    lines = []
    for name, top in ("A2", 150), ("G2", 30), ("B3", 8), ("A5", 3), ("F4", 1), ("E6", 1):
        for seed in SEEDS[:5]:
            g, chance = warm(name), Random(f"{name} {seed}")
            lam = [chance.randint(top // 2, top) for _ in range(g.rank)]
            word = [*g.reduced_word([chance.randint(-9, 3) for _ in lam])]
            call = partial(g.demazure, lam, word)
            # LiE counts the terms, so that its time is not that of printing them.
            line = (
                lie.beside(f"length(Demazure({lam},{word[::-1] or [1]},{name}))", len(call()), 20)
                if word
                else {"theirs": 0}
            )
            if line["theirs"] >= _LEAST:
                lines.append(
                    line
                    | {
                        "group": f"Demazure characters, {name}, random",
                        "case": "",
                        "ours": best_time(call, 0, 2),
                    }
                )
    return lines


def _beside_lrcalc() -> list[Line]:
    lines = []
    for rows, level in (3, 300), (4, 50), (5, 20), (6, 12), (8, 7):
        for seed in SEEDS:
            g, chance = warm(f"A{rows - 1}"), Random(f"{rows} {seed}")
            shapes = [
                sorted((chance.randint(1, level) for _ in range(rows - 1)), reverse=True)
                for _ in range(2)
            ]
            found, seconds = once(partial(lrcalc.mult_fusion, *shapes, rows, level))
            call = partial(g.fuse, *((-np.diff([*x, 0])).tolist() for x in shapes), level=level)
            agree("fusion", sorted(call().values()), sorted(filter(None, found.values())))
            if seconds >= _LEAST:
                line = {
                    "group": f"fusion in {g} at level {level} beside lrcalc, random",
                    "case": "",
                    "peer": "lrcalc",
                }
                lines.append(line | {"theirs": seconds, "ours": best_time(call, 0, 2)})
    return lines


def _beside_sage() -> list[Line]:
    lines, python = [], os.environ.get("PEER_PYTHON", ".venv/peers/bin/python")
    for name, level, lam, mu in (
        ("A3", 12, [3, 4, 3], [4, 2, 4]),
        ("B3", 10, [2, 2, 3], [3, 1, 4]),
        ("G2", 20, [6, 5], [4, 7]),
        ("F4", 6, [0, 0, 1, 2], [1, 0, 1, 1]),
        ("E6", 4, [1, 1, 0, 0, 0, 1], [1, 0, 0, 0, 1, 1]),
    ):
        script = _SAGE.format(name=name, level=level, lam=lam, mu=mu)
        seconds, found = ast.literal_eval(
            subprocess.check_output([python, "-c", script], text=True)
        )
        call = partial(warm(name).fuse, lam, mu, level=level)
        agree("fusion", sorted(call().values()), found)
        line = {"group": "fusion products", "case": f"{name} at level {level}", "peer": "Sage"}
        lines.append(line | {"theirs": seconds, "ours": best_time(call)})
    return lines


def run() -> list[Line]:
    lines = _demazure() + _beside_lrcalc() + _beside_sage()
    for name in "A2", "G2", "A3", "B3", "C3":
        questions = [random_question("tensor", name, 3000, 9000, seed) for seed in SEEDS]
        comarks, times = (system := warm(name)._system).coroot(system.marks), []
        for weights in questions:
            level = int(max(np.dot(weights, comarks))) * 11 // 10
            times.append(
                best_time(partial(warm(name).fusion_coefficient, *weights, level=level), 0)
            )
        lines.append(
            {"group": "a fusion coefficient at a five-digit level", "case": name} | spread(times)
        )
    return lines
