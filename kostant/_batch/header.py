"""The header of a table: finding it, saying what is wrong with it, and where its fields are."""

import csv
import re
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import Any

from .._errors import excerpt
from .labels import label_in, label_places, read_labels
from .rows import FIELDS, SETTINGS, WEIGHTS, field_name, free_name, is_nothing, refuse_error_value
from .source import BLANK, MAX_ROW

SEARCHED = 100  # lines, among which the header has to be

_DELIMITERS = ",;\t|"
_ADDED = ("value", "error")
_NEEDED = ("op", "algebra")
MOST_COLUMNS = 16_384  # as in Excel
_EXAMPLE = "op,algebra,lambda,mu,nu"
_LONGEST_EXAMINED = 10_000  # characters of a line that is not a header, to find out why


def _readings(lines: Sequence[str]) -> Iterator[tuple[str, list[str]]]:
    """Each delimiter, with the names that it finds at the start of these lines."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_ROW))
    for delimiter in _DELIMITERS:
        try:
            cells = next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            continue
        yield delimiter, [*map(field_name, cells)]


def _missing(names: Sequence[str]) -> list[str]:
    """The needed columns that a header lacks. A file of matrices needs no algebra."""
    of_matrices = "matrix" in names and "subalgebra" not in names
    return [x for x in _NEEDED if x not in names and not (x == "algebra" and of_matrices)]


def header_delimiter(lines: Sequence[str]) -> str | None:
    """The delimiter, if these lines start with a header."""
    return next((x for x, names in _readings(lines) if not _missing(names)), None)


def why_no_header(lines: Sequence[str]) -> str:
    """The fault of the first line that comes close to being a header."""
    for whole in lines:
        line = whole[:_LONGEST_EXAMINED].strip(BLANK)
        if line.startswith("#"):
            if header_delimiter([line.lstrip("#")]):
                return f"the header {excerpt(line)} is a comment: take away its #"
            continue
        readings = [names for _, names in _readings([line or " "])]
        words = [*map(field_name, re.findall(r"\w+", line))]
        if {*_NEEDED} <= {*words} or 2 * _known(words) > len(words) > 1 >= max(map(len, readings)):
            spaced = _known([field_name(x.strip("\"'")) for x in line.split()]) > 1
            problem = "is separated by spaces" if spaced else "does not split into its columns"
            advice = "put commas, semicolons or tabs between the cells of every row"
            return f"the header {excerpt(line)} {problem}: {advice}, as in {_EXAMPLE}"
        if _known(names := max(readings, key=_known)) > 1:
            missing = " and no column ".join(name for name in _NEEDED if name not in names)
            advice = f"each row names its question and its algebra, under {_EXAMPLE}"
            return f"the header {excerpt(line)} has no column {missing}: {advice}"
    return (
        f"the input has no header in its first {SEARCHED} lines, which start with "
        f"{excerpt(lines[0].strip())}: it needs one such as {_EXAMPLE}"
    )


def _known(names: Sequence[str]) -> int:
    """How many of these names are those of fields, or of the coordinates of a weight."""
    return sum(name in FIELDS or label_in(name) is not None for name in names)


class Columns:
    """The columns of a table's fields. An absent field reads an extra, empty cell of each row."""

    def __init__(self, titles: Sequence[str]) -> None:
        if len(titles) > MOST_COLUMNS:
            raise ValueError(f"the header is past the limit of {MOST_COLUMNS:,} columns")
        names = [*map(field_name, titles)]
        for name in (*FIELDS, *_ADDED):
            if names.count(name) > 1:
                raise ValueError(f"the header has more than one column {name}: rename the others")
        self._labels: list[tuple[int, list[int], list[str]]] = []
        for k, name in enumerate(WEIGHTS):
            try:
                if places := label_places(titles, name):
                    self._labels.append((k, places, [names[place] for place in places]))
            except ValueError as error:
                if "lambda" not in names:  # or else they may be the user's own columns
                    raise ValueError(f"in the header, {error}") from None
        if not {"lambda", "max_dimension", "matrix"} & {*names} and not label_places(
            titles, "lambda"
        ):
            raise ValueError("the header has no column lambda, nor lambda1, lambda2 and so on")
        if missing := _missing(names):
            raise ValueError(f"the header has no column {missing[0]}")
        self.width = len(names)
        self.pick = itemgetter(*(names.index(name) if name in names else -1 for name in FIELDS))
        self.weights = {names.index(name) for name in WEIGHTS if name in names}
        self._settings = {x: [k for k, y in enumerate(names) if y == x] for x in SETTINGS}
        self.labels = {place for _, places, _ in self._labels for place in places}
        self.starts_with_field = names[0] in FIELDS or 0 in self.labels
        kept = [free_name(n, titles) if n in _ADDED else t for n, t in zip(names, titles)]
        self.titles = [*kept, *_ADDED]

    def gather(self, cells: Sequence[str], weights: list[Any], padded: bool) -> None:
        """Fill in the weights that are not given whole, from the columns of their coordinates."""
        for k, places, titles in self._labels:
            if not weights[k] or is_nothing(weights[k]):
                weights[k] = read_labels([cells[x] for x in places], titles, padded) or weights[k]

    def setting(self, cells: Sequence[str], name: str) -> str | None:
        if len(places := self._settings[name]) > 1:
            raise ValueError(f"the header has more than one column {name}: rename the others")
        cell = cells[places[0]] if places else ""
        refuse_error_value(cell, name)
        return None if is_nothing(cell) else cell.strip(BLANK).removeprefix("'")
