"""A module's tables of integers: the names of their columns, and whether the numbers fit."""

from collections.abc import Sequence
from dataclasses import dataclass
from inspect import cleandoc
from typing import Any, NamedTuple, get_type_hints

import numpy as np

from kostant._errors import TooLargeError
from kostant._lie.linear import Matrix


class Column(NamedTuple):
    name: str  # of the constant that holds its place
    place: int
    meaning: str


@dataclass(frozen=True)
class NamedArray:
    """An array in a module. It is refused if a number is outside its type."""

    name: str
    dtype: str
    rows: Matrix
    about: str = ""
    columns: tuple[Column, ...] = ()
    is_vector: bool = False  # whether its one row is the whole array

    def __post_init__(self) -> None:
        limits = np.iinfo(self.dtype)
        for extreme in (min(map(min, self.rows)), max(map(max, self.rows))):
            require(limits.min <= extreme <= limits.max, f"{self.name} holds {extreme}")


def require(fits: bool, problem: str) -> None:
    if not fits:
        raise TooLargeError(f"this algebra does not fit the tables of a module: {problem}")


def of_numbers(name: str, dtype: str, numbers: Sequence[int], about: str = "") -> NamedArray:
    return NamedArray(name, dtype, (tuple(numbers),), about, is_vector=True)


def of_records(name: str, prefix: str, dtype: str, records: Sequence[Any]) -> NamedArray:
    """An array with a row for each named tuple, whose fields are `Annotated` with meanings.

    A field that holds a vector takes a run of columns, and its name stands for the first.
    """
    kind, columns, place = type(records[0]), [], 0
    for (field, hint), value in zip(get_type_hints(kind, include_extras=True).items(), records[0]):
        columns.append(Column(f"{prefix}_{field.upper()}", place, hint.__metadata__[0]))
        place += np.size(value)
    rows = tuple(tuple(int(x) for value in record for x in np.ravel(value)) for record in records)
    require(all(len(row) == place for row in rows), f"the rows of {name} differ in length")
    return NamedArray(name, dtype, rows, cleandoc(kind.__doc__ or ""), tuple(columns))
