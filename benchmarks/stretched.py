"""Time stretched quasi-polynomials against parametric barvinok and Normaliz, and time formulas.

Both peers get the polytope of the peer driver with t as a parameter, and run on one core. Neither
their start-up nor building the polytope is timed.
"""

import multiprocessing
import re
import subprocess
import warnings
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations_with_replacement, pairwise, product
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

import sympy

import kostant

from . import peers
from .timing import FUNCTIONS, Line, Weights, agree, best_time, shown, spread, warm

PAPER = [[0, 15, 5], [12, 15, 3], [6, 15, 6]]
CASES = [
    ("tensor", "B3", PAPER),
    ("tensor", "A4", [[9, 7, 12, 8], [11, 6, 9, 10], [14, 9, 8, 10]]),
    ("tensor", "C3", [[7, 11, 5], [9, 6, 12], [9, 10, 8]]),
    ("tensor", "D4", [[3, 3, 2, 2], [0, 2, 5, 5], [2, 4, 4, 6]]),
    ("multiplicity", "A4", [[5, 5, 5, 2], [0, 0, 1, 0]]),
    ("multiplicity", "C3", [[2, 6, 4], [2, 0, 0]]),
    ("multiplicity", "D4", [[5, 2, 1, 3], [0, 1, 0, 0]]),
]
TIMEOUT = 12  # seconds that a peer may take
CHECKED = range(1, 21)  # enough values to determine period 2 and degree 9

Answer = tuple[list[Any], float]  # the values at CHECKED, and the seconds taken


def _polytope(op: str, name: str, weights: Weights) -> peers.Polytope:
    t, cartan = sympy.Symbol("t"), peers.cartan(name[0], int(name[1:]))

    def stretch(vectors: Sequence[Any]) -> list[Any]:
        return [[t * x for x in vector] for vector in vectors]

    if name[0] == "A":
        build: Any = peers.hive if op == "tensor" else peers.gelfand_tsetlin
        return build(*stretch(peers._gl_weights(weights)))
    depth, *tops = stretch([peers._depth(cartan, weights), *weights[:-1]])
    return peers.string_polytope(name[0], cartan, depth, tops)


def _count_with_barvinok(text: str) -> Answer:
    import islpy

    times: list[float] = []
    while len(times) < 20 and sum(times) < 1:
        start = perf_counter()
        card = islpy.Set(text).card()
        times.append(perf_counter() - start)
    return [card.eval_with_dict({"t": t}) for t in CHECKED], min(times)


def _barvinok(names: list[str], rules: list[str], timeout: float) -> Answer:
    text = f"[t] -> {{ [{', '.join(names)}] : t >= 1 and {' and '.join(rules)} }}"
    with multiprocessing.get_context("spawn").Pool(1) as pool:  # so that it can be stopped
        pool.apply(_count_with_barvinok, ["[t] -> { [x] : 0 <= x <= t }"])
        return pool.apply_async(_count_with_barvinok, [text]).get(timeout + 1)


def _normaliz_input(names: list[str], rules: list[str]) -> str:
    """The cone over the polytope, graded by t."""
    symbols = {name: sympy.Symbol(name) for name in [*names, "t"]}
    rows: dict[str, list[str]] = {"inequalities": [], "equations": []}
    for rule in [*rules, "t >= 0"]:
        for pair in pairwise(re.split("[<>]?=", rule)):
            left, right = (sympy.sympify(side, symbols) for side in pair)
            form = sympy.expand(right - left if "<" in rule else left - right)
            kind = "equations" if " = " in rule else "inequalities"
            rows[kind].append(" ".join(str(form.coeff(x)) for x in symbols.values()))
    blocks = ["\n".join([f"{kind} {len(lines)}", *lines]) for kind, lines in rows.items() if lines]
    ending = f"grading unit_vector {len(symbols)}\nNoGradingDenom\nHilbertSeries\n"
    return "\n".join([f"amb_space {len(symbols)}", *blocks, ending])


def _normaliz(names: list[str], rules: list[str], timeout: float) -> Answer:
    def solve(text: str) -> tuple[str, float]:
        with TemporaryDirectory() as folder:
            Path(folder, "cone.in").write_text(text)
            command, times = ["normaliz", "-x=1", "cone"], list[float]()
            while len(times) < 20 and sum(times) < 1:
                start = perf_counter()
                subprocess.run(
                    command, cwd=folder, capture_output=True, check=True, timeout=timeout
                )
                times.append(perf_counter() - start)
            return Path(folder, "cone.out").read_text(), min(times)

    output, seconds = solve(_normaliz_input(names, rules))
    found = re.search(r"Hilbert (?:quasi-)?polynomial.*?:\n(.*?)\nwith .*?= (\d+)", output, re.S)
    assert found is not None, output
    rows = [line.rpartition(":")[2].split() for line in found[1].splitlines()]
    q = kostant.QuasiPolynomial([Fraction(int(x), int(found[2])) for x in row] for row in rows)
    return [*map(q, CHECKED)], seconds - solve(_normaliz_input([], []))[1]


def _against_peers(op: str, name: str, weights: Weights) -> Line:
    call = partial(getattr(warm(name), f"stretched_{FUNCTIONS[op]}"), *weights)
    case = f"{name} {op} {' '.join(map(str, weights))}"
    line: Line = {"group": "stretched", "case": case, "ours": best_time(call)}
    line |= {"peer": None, "theirs": None}
    for peer, solve in (("Normaliz", _normaliz), ("barvinok", _barvinok)):
        try:
            values, seconds = solve(*_polytope(op, name, weights), 1 + (line["theirs"] or TIMEOUT))
        except (FileNotFoundError, ModuleNotFoundError):
            warnings.warn(f"peer {peer} is not installed", stacklevel=2)
            continue
        except (subprocess.TimeoutExpired, multiprocessing.TimeoutError):
            continue
        agree(f"{case} by {peer}", [*map(call(), CHECKED)], values)
        if line["theirs"] is None or seconds < line["theirs"]:
            line |= {"peer": peer, "theirs": seconds}
    return line


def _small_triples(algebra: kostant.Algebra, top: int, count: int) -> list[Any]:
    """Random pairs with labels up to `top`, each with a random summand of its product."""
    chance, weights = Random(top), [*product(range(top + 1), repeat=algebra.rank)]
    pairs = chance.sample([*combinations_with_replacement(weights, 2)], count)
    return [(*pair, chance.choice([*algebra.decompose(*pair)])) for pair in pairs]


def _alone(group: str, case: str, seconds: float, figure: str | None = None) -> Line:
    line = {"group": group, "case": case, "ours": seconds, "peer": None, "theirs": None}
    return line | {"figure": figure} if figure else line


def _loop(name: str, top: int, count: int) -> Line:
    algebra = warm(name)
    triples = _small_triples(algebra, top, count)

    calls = [partial(algebra.stretched_tensor_coefficient, *triple) for triple in triples]
    agree(f"positivity in {name}", all(min(call().constituents[0]) > 0 for call in calls), True)
    times = [best_time(call, 0, 1) for call in calls]
    case = f"{name}, {count:,} non-zero triples with labels of lam and mu up to {top}"
    figure = f"{float(f'{count / sum(times):.2g}'):,.0f} a second"
    return _alone("positivity loop", case, 0, figure) | spread(times)


def _expansion(case: str, use: Callable[[kostant.Formula], object]) -> Line:
    def work() -> object:
        sympy.core.cache.clear_cache()
        return use(kostant.algebra("B3").tensor_formula(*PAPER))

    return _alone("formula", f"the paper's B3 tensor formula, {case}", best_time(work, least=2))


def run() -> list[Line]:
    """One line for each case; `ours` and `theirs` are seconds."""
    return [
        *(_against_peers(*case) for case in CASES),
        *(_loop(*x) for x in (("A5", 1, 500), ("A5", 2, 500), ("A6", 1, 1000), ("A6", 2, 200))),
        _expansion("expanded as text with its region", str),
        _expansion("expanded in SymPy", kostant.Formula.as_expr),
    ]


if __name__ == "__main__":
    for row in run():
        note = row.get("figure", "")
        if row["peer"]:
            note = f"{row['peer']} {shown(row['theirs'])}: {row['theirs'] / row['ours']:,.0f} times"
        print(f"{row['case']:75} {shown(row['ours']):>9}  {note}")
