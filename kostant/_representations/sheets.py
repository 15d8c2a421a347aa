"""The columns of a character or of a list of summands, which the commands and files lay out."""

import json
from collections.abc import Callable, Iterator, Sequence
from math import prod
from typing import Any, NamedTuple

from .._input.text import digits, json_weight
from .._lie import bulk
from .._lie.linear import Number
from .._lie.products import Table
from .._lie.weyl import dimension
from .._questions import CHARACTER, IRREDUCIBLES, Inquiry, Question
from .printing import name

_LONG_DIGITS = 1000  # longer numbers are written by FLINT


class Sheet(NamedTuple):
    """A table, column by column."""

    titles: tuple[str, ...]  # of the weights, and then of the other columns
    weights: Sequence[tuple[Any, ...]]  # each coordinate prints as it should appear
    columns: Sequence[Sequence[Any]]  # numbers or their digits; and last, perhaps, names
    dimension: str  # the sum of count times size


def _json_value(coordinate: Number) -> str:
    return json.dumps(*json_weight([coordinate]))


def shown_weights(
    question: Question | Inquiry, table: Table, basis: str, shown: Callable[[Number], str] = digits
) -> Sequence[tuple[Any, ...]]:
    if isinstance(question, Inquiry):
        return [tuple(map(shown, question.target.shown(weight, basis))) for weight in table]
    if basis == "dynkin" and bulk.is_narrow(labels := [*table]):
        return labels
    return bulk.coordinates(question.system, [*table], basis, shown)


def sheet_of(question: Question | Inquiry, table: Table, basis: str, form: str) -> Sheet:
    """The columns of an answer. Summands have names too, except in a plain `decompose`."""
    weights = shown_weights(question, table, basis, _json_value if form == "json" else digits)
    character, labels, counts = question.operation is CHARACTER, [*table], [*table.values()]
    others = ("multiplicity", "orbit") if character else ("coefficient", "dimension")
    titles: tuple[str, ...] = ("weight", *others)
    if isinstance(question, Question):
        system = question.system
        sizes_of = bulk.orbit_sizes if character else bulk.dimensions
        columns: list[Any] = [counts, sizes_of(system, labels)]
        total = digits(prod(dimension(system, lam) for lam in question.highest_weights))
        if len(total) > _LONG_DIGITS:  # no entry is longer than the total
            columns = [[*map(digits, column)] for column in columns]
        return Sheet(titles, weights, columns, total)
    group = question.target
    sizes = [*map(group.orbit_size if character else group.dimension, labels)]
    columns = [[*map(digits, counts)], [*map(digits, sizes)]]
    if not character:
        columns.append([name(group, lam, form == "latex") for lam in labels])
        titles += ("name",)
    if question.operation is IRREDUCIBLES:
        titles, columns = (titles[0], *titles[2:]), columns[1:]
    return Sheet(titles, weights, columns, digits(sum(x * y for x, y in zip(counts, sizes))))


def joined(weights: Sequence[tuple[Any, ...]], separator: str) -> Iterator[str]:
    return map(separator.join(["%s"] * len(weights[0]) if weights else ()).__mod__, weights)


def json_rows(sheet: Sheet) -> Iterator[str]:
    """Each row as a JSON object. No title or name has a character that needs escaping."""
    first, *others = sheet.titles
    row = f'{{"{first}": [%s], ' + ", ".join(f'"{title}": "%s"' for title in others) + "}"
    return map(row.__mod__, zip(joined(sheet.weights, ", "), *sheet.columns))
