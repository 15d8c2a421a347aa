"""Files of questions as JSON Lines. A line is repeated as it was typed, with one more key."""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, repeat
from typing import Any

from .._errors import excerpt
from .._input.text import digits, parse_coordinate
from .._questions import Yields
from .labels import label_places, read_labels
from .listings import KEYS, Listing, as_members
from .rows import (
    FIELDS,
    WEIGHTS,
    Request,
    Result,
    Row,
    field_name,
    free_name,
    operation_in,
    pads_with_zeros,
    read_request,
)
from .source import BLANK, FENCE

_ADDED = ("value", "constituents", "error")
_LISTED = {key for keys in KEYS.values() for key in keys}
_READ = (*FIELDS, "args")
_TOKEN = re.compile(r'("(?:[^"\\]++|\\.)*+")(\s*:)?|[{}]')
_TAIL = re.compile(
    r'(?:"value": "-?[0-9]+"|(?:"constituents"|"coefficients"|"summands"|"terms"|"answer"'
    r'|"dimension": "-?[0-9]+", "rows"): \[.*\]|"answer": null'
    r'|"(?:piecewise|series)": \{.*\}|"error": "(.+)")\}\n'
)
_ORDINARY = 2000  # no integer in a line this short is past the limit, or slow to read
_INT = {int}
# Objects become tuples of pairs, so that a repeated key shows. Floats stay as they were written.
_decode = json.JSONDecoder(object_pairs_hook=tuple, parse_float=str, parse_constant=str).decode
_decode_long = json.JSONDecoder(
    object_pairs_hook=tuple, parse_float=str, parse_constant=str, parse_int=str
).decode


class JsonLines:
    """The `Layout` of one object a line."""

    header = ""
    faults: tuple[str, ...] = ()
    listing = staticmethod(as_members)

    def __init__(self, lines: Iterator[str]) -> None:
        self._lines = lines

    def rows(self) -> Iterator[Row]:
        for padded in self._lines:
            line = padded.strip(BLANK)
            if not line or line.startswith(("#", "//")) or FENCE.fullmatch(line):
                continue
            try:
                pairs = (_decode if len(line) < _ORDINARY else _decode_long)(line)
            except json.JSONDecodeError as error:
                yield _unreadable_row(line, f"not JSON: {error.msg}, at character {error.pos + 1}")
            except RecursionError:
                yield _unreadable_row(line, "the line is nested too deeply")
            else:
                yield _row(line, pairs)

    def request(self, fields: dict[str, Any]) -> Request:
        op, algebra = fields.get("op", ""), fields.get("algebra", "")
        basis = fields.get("basis", "")
        if not type(op) is type(algebra) is type(basis) is str:
            op, algebra, basis = (_name(fields.get(key), key) for key in FIELDS[:3])
        weights = [*map(fields.get, WEIGHTS)]
        if (arguments := fields.get("args")) is not None:
            if weights != [None] * 3:
                raise ValueError("give the weights under args or under lambda, mu and nu, not both")
            if type(arguments) is not list:
                raise ValueError("args must be a list of weights, as in [[1,1],[0,0]]")
            weights[: len(arguments)] = arguments
        elif None in weights:
            for k, keys in _label_keys(tuple(fields)):
                if weights[k] is None:
                    cells = ["" if fields[key] is None else str(fields[key]) for key in keys]
                    weights[k] = [
                        *map(digits, read_labels(cells, keys, pads_with_zeros(op, algebra, basis)))
                    ] or None
        if (
            (operation := operation_in(op)) and operation.pieces_of and operation.basis
        ):  # these may hold symbols
            weights = [",".join(map(str, x)) if type(x) is list else x for x in weights]
        names = chain(WEIGHTS, repeat("a factor"))
        return read_request(op, algebra, basis, [*map(_weight, weights, names)], fields.get)

    def tail(self, result: Result) -> str:
        if isinstance(result, int):
            return f'"value": "{digits(result)}"}}\n'
        if isinstance(result, str):
            return f'"error": {json.dumps(result)}}}\n'
        if isinstance(result, Listing):
            return f"{result.text}}}\n"
        if "constituents" not in (record := json.loads(result.export("json"))):
            return f'"series": {json.dumps(record)}}}\n'
        return f'"constituents": {json.dumps(record["constituents"])}}}\n'

    def error_in(self, tail: str) -> str | None:
        match = _TAIL.fullmatch(tail)
        return (match[1] or "") if match else None


@lru_cache(maxsize=64)
def _label_keys(keys: tuple[str, ...]) -> list[tuple[int, list[str]]]:
    """The weights that have a key for each coordinate, with those keys."""
    if "lambda" in keys:  # any numbered keys are the user's own
        return []
    found = [(k, label_places(keys, name)) for k, name in enumerate(WEIGHTS)]
    return [(k, [keys[place] for place in places]) for k, places in found if places]


def _unreadable_row(line: str, fault: str) -> Row:
    return Row(f'{{"input": {json.dumps(line, ensure_ascii=False)}, ', None, fault)


def _row(line: str, pairs: Any) -> Row:
    if type(pairs) is not tuple or not pairs:
        return _unreadable_row(line, "a line must be an object with the keys op, algebra and args")
    fields, fault = {field_name(key): value for key, value in pairs}, ""
    if len(fields) < len(pairs):
        keys = [field_name(key) for key, _ in pairs]
        fault = next((f"the key {key} is repeated" for key in _READ if keys.count(key) > 1), "")
    if not fields.keys().isdisjoint(_ADDED):
        line = _renamed(line, [*fields], _ADDED)
    row = Row(f"{line[:-1]}, ", fields, fault)
    if not fields.keys().isdisjoint(_LISTED):
        operation = operation_in(op := str(fields.get("op")))
        is_series = field_name(op).startswith("series_")
        if operation and (added := KEYS.get(Yields.SERIES if is_series else operation.yields)):
            return Row(f"{_renamed(line, [*fields], added)[:-1]}, ", fields, fault, row)
    return row


def _renamed(line: str, keys: list[str], added: tuple[str, ...]) -> str:
    """The line, with new names for those of its keys that clash with the `added` ones."""
    names = {key: free_name(key, keys) for key in added if key in keys}
    depth = 0

    def replace(token: re.Match[str]) -> str:
        nonlocal depth
        depth += (token[0] == "{") - (token[0] == "}")
        if depth == 1 and token[2] and (name := names.get(field_name(json.loads(token[1])))):
            return f'"{name}"{token[2]}'
        return token[0]

    return _TOKEN.sub(replace, line)


def _name(value: Any, key: str) -> str:
    if value is not None and type(value) is not str:
        raise ValueError(f"{key} must be a string, not {excerpt(value)}")
    return value or ""


def _weight(value: Any, name: str) -> Any:
    if value is None or type(value) is str:
        return (value or "").strip(BLANK)
    if type(value) is int:
        return [value]
    if type(value) is list and (kinds := {*map(type, value)}) <= {int, str}:
        return value if kinds == _INT else [parse_coordinate(str(x), name) for x in value]
    raise ValueError(f'{name} must be a list of numbers, such as [1, 0, 2] or ["35/2", "5/2"]')
