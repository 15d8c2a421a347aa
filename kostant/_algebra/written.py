"""Polynomials, lists and sums of terms, as the commands and batch files write them."""

import json
from collections.abc import Sequence
from typing import Any

from .._input.text import digits, json_weight
from .._questions import INVARIANT_COUNTS, Operation, WeightCounts, Yields

KEYS = {
    Yields.POLYNOMIAL: "coefficients",
    Yields.SHAPES: "summands",
    Yields.PIECES: "piecewise",
    Yields.SERIES: "series",
    Yields.TERMS: "terms",
    Yields.LIST: "answer",
}  # of an answer in JSON


def polynomial_text(coefficients: Sequence[int], form: str = "text") -> str:
    """A polynomial in q from its constant term up, in any format of a formula but JSON."""
    from .._formulas.notation import NOTATIONS

    return NOTATIONS[form].polynomial((((k,), x) for k, x in enumerate(coefficients)), ["q"])


def polynomial_member(coefficients: Sequence[int]) -> str:
    return f'"{KEYS[Yields.POLYNOMIAL]}": {json.dumps([*map(digits, coefficients)])}'


def table_member(table: WeightCounts, yields: Yields) -> str:
    pairs = [(json_weight(key), digits(count)) for key, count in table.items()]
    return f'"{KEYS[yields]}": {json.dumps(pairs)}'


def list_member(operation: Operation, found: Any) -> str:
    """Counts are strings, as everywhere in our JSON. Words and weights are numbers if they fit."""

    def nested(value: Any) -> Any:
        return [*map(nested, value)] if isinstance(value, list | tuple) else json_weight([value])[0]

    value = [*map(digits, found)] if operation is INVARIANT_COUNTS else found and nested(found)
    return f'"{KEYS[Yields.LIST]}": {json.dumps(value)}'


def list_text(found: Any) -> str:
    """A list on one line, such as [1,[0,2]]."""
    if isinstance(found, list | tuple):
        return f"[{','.join(map(list_text, found))}]"
    return "none" if found is None else digits(found)


def shape_text(shape: Sequence[int]) -> str:
    return ",".join(map(digits, shape))
