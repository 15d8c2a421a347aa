"""A character or a decomposition as the answer to one row."""

import json
from collections.abc import Callable
from math import prod
from typing import NamedTuple

from .._input.text import digits, json_weight
from .._lie import bulk
from .._lie.linear import Number
from .._lie.weyl import dimension
from .._questions import CHARACTER, DECOMPOSE, Question, WeightCounts

_SIZES = {CHARACTER: bulk.orbit_sizes, DECOMPOSE: bulk.dimensions}
_ENTRIES = {
    CHARACTER: '{"weight": [%s], "multiplicity": "%s", "orbit": "%s"}',
    DECOMPOSE: '{"weight": [%s], "coefficient": "%s", "dimension": "%s"}',
}
KEYS = ("dimension", "rows")  # that a listing adds to a line of JSON


class Listing(NamedTuple):
    """The answer as it is written: a cell of a table, or the last members of an object."""

    text: str


Writer = Callable[[Question, WeightCounts, str], Listing]  # the last argument is the basis


def as_cell(question: Question, table: WeightCounts, basis: str) -> Listing:
    """For example `[1,1]: 1; [0,0]: 2`."""
    weights = bulk.coordinates(question.system, [*table], basis, digits)
    pairs = zip(map(",".join, weights), map(digits, table.values()))
    return Listing("; ".join([f"[{weight}]: {count}" for weight, count in pairs]))


def as_members(question: Question, table: WeightCounts, basis: str) -> Listing:
    """What `--format json` prints after the question, on one line."""
    operation, system, labels = question.operation, question.system, [*table]
    sizes = map(digits, _SIZES[operation](system, labels))
    weights = map(", ".join, bulk.coordinates(system, labels, basis, _in_json))
    entries = map(_ENTRIES[operation].__mod__, zip(weights, map(digits, table.values()), sizes))
    total = digits(prod(dimension(system, top) for top in question.tops))
    return Listing(f'"dimension": "{total}", "rows": [{", ".join(entries)}]')


def _in_json(coordinate: Number) -> str:
    return json.dumps(*json_weight([coordinate]))
