"""The reference values in cases/*-general.jsonl, and how each kind of them is checked."""

import json

import pytest

import kostant
from benchmarks.lattice_points import margins
from kostant import RationalSeries, VectorPartitions, algebra

from .support import ROOT


def general_cases(*ops):
    """The cases of some kinds. Those marked as hard are left to the benchmarks."""
    files = sorted((ROOT / "tests" / "cases").glob("*-general.jsonl"))
    cases = [json.loads(line) for path in files for line in path.read_text().splitlines()]
    return [case for case in cases if case["op"] in ops or not ops]


def for_each_case(*ops):
    cases = [case for case in general_cases(*ops) if not case.get("hard")]
    return pytest.mark.parametrize(
        "case", cases, ids=[f"{x['op']}-{k}" for k, x in enumerate(cases)]
    )


def number_in(case):
    op, args = case["op"], case.get("args")
    if op == "vector_partition":
        return VectorPartitions(case["matrix"])(case["b"])
    if op == "chambers":
        return len(VectorPartitions(case["matrix"]).pieces())
    if op == "tables":
        rows, columns = case["rows"], case["columns"]
        return VectorPartitions(margins(len(rows), len(columns)))(rows + columns)
    if op == "fusion":
        return algebra(case["algebra"]).fusion_coefficient(*args, level=case["level"])
    if op == "branching_coefficient":
        embedding = algebra(case["algebra"]).embedding(case["subalgebra"], matrix=case["matrix"])
        return embedding.coefficient(*args, basis=case["basis"])
    return getattr(kostant, op)(*args)


def check(case):
    if case["op"] != "hilbert_series":
        assert number_in(case) == int(case["value"])
        return
    v = algebra(case["algebra"])({tuple(lam): count for lam, count in case["summands"]})
    series = v.hilbert_series(case.get("mu"))
    if "numerator" in case:
        assert series == RationalSeries(case["numerator"], case["denominator"])
    else:
        assert series[: len(case["terms"])] == [*map(int, case["terms"])]
    for n, value in case.get("far", {}).items():
        assert series[int(n)] == int(value)
