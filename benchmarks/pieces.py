"""Whole formulas beside barvinok's, and the lookups of rank 2 in a user's compiled loop."""

import importlib
import subprocess
import sys
from functools import partial
from itertools import pairwise
from typing import Any

import numba
import numpy as np
import sympy

import kostant
from kostant._chambers.modules import load
from kostant._formulas.families import span_of
from kostant._formulas.weyl_pieces import find_pieces
from kostant._input.names import parse_name
from kostant._questions import OPERATIONS

from . import peers
from .timing import FUNCTIONS, Line, agree, in_turns, once, random_question

_LIMIT = 60  # seconds for barvinok
_WHOLE = [("A2", "multiplicity"), ("A2", "tensor"), ("B2", "multiplicity"), ("B2", "tensor")]
_WHOLE += [("A3", "multiplicity")]
_BARVINOK = """
import sys, time, islpy
start = time.perf_counter()
pieces = islpy.Set(sys.argv[1]).card().get_pieces()
print(len(pieces), time.perf_counter() - start)
"""
_QUESTIONS, _COPIES = 300, 100


def _parametric_polytope(name: str, op: str) -> str:
    """The polytope of a count in isl's syntax, with its weights as parameters."""
    family, rank = name[0], int(name[1])
    letters = "lmn"[: 2 + (op == "tensor")]
    weights: Any = [sympy.symbols(f"{x}:{rank + (family == 'A')}") for x in letters]
    if family == "A":
        names, rules = (peers.hive if op == "tensor" else peers.gelfand_tsetlin)(*weights)
        rules.append(f"{sum(map(sum, weights[:-1]))} = {sum(weights[-1])}")
        rules += [f"{x} >= {y}" for weight in weights for x, y in pairwise(weight)]
    else:  # the last weight is given by its depth
        cartan, (*tops, depth) = peers.cartan(family, rank), weights
        names, rules = peers.string_polytope(family, cartan, depth, tops)
        last = np.sum(tops, axis=0) - np.dot(cartan, depth)
        rules += [f"{x} >= 0" for weight in (*tops, last) for x in weight]
    parameters = ", ".join(str(x) for weight in weights for x in weight)
    return f"[{parameters}] -> {{ [{', '.join(names)}] : {' and '.join(rules)} }}"


def _whole(name: str, op: str) -> Line:
    """The pieces are found afresh here. The library would read them from the module."""
    module = load(parse_name(name))
    found, seconds = once(
        partial(find_pieces, span_of(OPERATIONS[op], module.system), module.models)
    )
    line: Line = {"group": "whole formulas", "peer": "barvinok", "ours": seconds}
    line["case"] = f"{name} {op}, {len(found.pieces)} pieces"
    command = [sys.executable, "-c", _BARVINOK, _parametric_polytope(name, op)]
    try:
        count, theirs = subprocess.check_output(command, text=True, timeout=_LIMIT).split()
    except subprocess.TimeoutExpired:
        return line | {"theirs": _LIMIT, "stopped": True}
    return line | {"theirs": float(theirs), "peer": f"barvinok, {count} pieces"}


def _compiled_loop(count: Any, arguments: int) -> Any:
    @numba.njit
    def of_two(x: Any, y: Any) -> int:
        return sum([count(x[k], y[k]) for k in range(len(x))])

    @numba.njit
    def of_three(x: Any, y: Any, z: Any) -> int:
        return sum([count(x[k], y[k], z[k]) for k in range(len(x))])

    return of_two if arguments == 2 else of_three


def _lookup(name: str, op: str) -> Line:
    count = getattr(importlib.import_module(f"kostant.generated.{name.lower()}"), FUNCTIONS[op])
    drawn = [random_question(op, name, 1000, 9999, seed) for seed in range(_QUESTIONS)]
    arrays = [np.array(column * _COPIES) for column in zip(*drawn)]
    loop = partial(_compiled_loop(count, len(arrays)), *arrays)
    agree(name, loop(), sum(count(*arrays)))
    single, *bulk = in_turns([lambda: [count(*x) for x in drawn], partial(count, *arrays), loop])
    array, compiled = (f"{x / _QUESTIONS / _COPIES * 1e9:.0f} ns" for x in bulk)
    figure = f"{array} in an array, {compiled} in a compiled loop"
    line = {"group": "one lookup in a module", "case": f"{name} {op}", "figure": figure}
    return line | {"ours": single / _QUESTIONS}


def run() -> list[Line]:
    _whole("A1", "tensor")  # which loads the code
    lines = [_whole(*case) for case in _WHOLE]
    for name in "B3", "A4":
        g = kostant.algebra(name)
        found, seconds = once(
            partial(g.multiplicity_pieces, sympy.symbols(f"a:{g.rank}"), [0] * g.rank)
        )
        case = f"the zero weight of {name}"
        lines.append(
            {"group": "families", "case": case, "ours": seconds, "figure": f"{len(found)} pieces"}
        )
    stored, seconds = once(kostant.B2.tensor_pieces)
    line = {"group": "families", "case": "B2 tensor, read from its module", "ours": seconds}
    lines.append(line | {"figure": f"{len(stored)} pieces"})
    return lines + [
        _lookup(name, op) for name in ("A2", "B2", "G2") for op in ("multiplicity", "tensor")
    ]
