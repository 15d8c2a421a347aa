"""Polynomials in q and sums of Schur functions, as the commands and batch files write them."""

import json
from collections.abc import Sequence

from .._input.text import digits, json_weight
from .._questions import WeightCounts, Yields

KEYS = {
    Yields.POLYNOMIAL: "coefficients",
    Yields.SHAPES: "summands",
    Yields.PIECES: "piecewise",
}  # of an answer in JSON


def polynomial_text(coefficients: Sequence[int], form: str = "text") -> str:
    """A polynomial in q from its constant term up, in any format of a formula but JSON."""
    from .._formulas.notation import NOTATIONS

    return NOTATIONS[form].polynomial((((k,), x) for k, x in enumerate(coefficients)), ["q"])


def polynomial_member(coefficients: Sequence[int]) -> str:
    return f'"{KEYS[Yields.POLYNOMIAL]}": {json.dumps([*map(digits, coefficients)])}'


def shapes_member(table: WeightCounts) -> str:
    pairs = [(json_weight(shape), digits(count)) for shape, count in table.items()]
    return f'"{KEYS[Yields.SHAPES]}": {json.dumps(pairs)}'


def shape_text(shape: Sequence[int]) -> str:
    return ",".join(map(digits, shape))
