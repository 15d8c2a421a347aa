"""What a row asks, and what every layout of rows has to provide."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeAlias

from .._errors import excerpt
from .._input.names import parse_name
from .._input.text import ascii_forms, parse_weight
from .._input.weights import check_basis, read_weight
from .._lie.systems import RootSystem
from .._questions import COUNTS, Operation, Question
from .source import BLANK

if TYPE_CHECKING:
    from .._formulas.quasi import QuasiPolynomial

WEIGHTS = ("lambda", "mu", "nu")
FIELDS = ("op", "algebra", "basis", *WEIGHTS)
REFUSED = "refused: "  # starts the error of a valid question that is out of reach

_OPERATIONS = {name: op for op in COUNTS for name in (op.name, op.call)}
_SYNONYMS = {"operation": "op", "lam": "lambda", "λ": "lambda", "μ": "mu", "\u03bd": "nu"}


class Request(NamedTuple):
    """What a row asks for: the answer to a question, or its stretched quasi-polynomial."""

    question: Question
    stretched: bool


Result: TypeAlias = "int | QuasiPolynomial | str"  # a string is the reason for a failure


class Row(NamedTuple):
    head: str  # its output as far as the answer
    fields: Any  # for `Layout.request`
    fault: str = ""  # why it could not be split into fields


class Layout(Protocol):
    """A form of file. A row's output is its head and then a tail, which ends at its first newline.

    Resuming depends on both, so later releases must write the same heads and read these tails.
    """

    header: str

    def rows(self) -> Iterator[Row]: ...

    def request(self, fields: Any) -> Request: ...

    def tail(self, result: Result) -> str: ...

    def error_in(self, tail: str) -> str | None:
        """The error in a tail, "" if it holds an answer, or None if it is not a tail."""


def request_in(layout: Layout, row: Row) -> Request | str:
    """A row's request, or the reason why it has none."""
    try:
        return row.fault or layout.request(row.fields)
    except (ValueError, TypeError) as error:
        return str(error)


@lru_cache(maxsize=64)
def field_name(text: str) -> str:
    """The name of a column or a key, without regard to case and padding."""
    name = ascii_forms(text).strip(BLANK).casefold()
    return _SYNONYMS.get(name, name)


def free_name(name: str, taken: Sequence[str]) -> str:
    """A new name for a user's column that has the name of one of ours."""
    used = {*map(field_name, taken)}
    candidates = (f"input_{name}{f'_{k}' * (k > 1)}" for k in range(1, len(used) + 2))
    return next(candidate for candidate in candidates if candidate not in used)


@lru_cache(maxsize=1024)
def _read_names(op: str, algebra: str, basis: str) -> tuple[Operation, bool, RootSystem, str]:
    op, algebra, basis = (ascii_forms(text).strip(BLANK) for text in (op, algebra, basis))
    operation = _OPERATIONS.get(op.lower().removeprefix("stretched_"))
    if operation is None:
        problem = f"unknown op {excerpt(op)}" if op else "op is missing"
        raise ValueError(f"{problem}: use {_listed([x.name for x in COUNTS], 'or')}")
    if not algebra:
        raise ValueError("algebra is missing")
    basis = basis.lower() or operation.basis
    check_basis(basis)
    return operation, op.lower() not in _OPERATIONS, parse_name(algebra), basis


def read_request(op: str, algebra: str, basis: str, weights: Sequence[Any]) -> Request:
    """Check a row's fields. Its three weights are text, lists that `read_number` passes, or ""."""
    operation, stretched, system, basis = _read_names(op, algebra, basis)
    labels = []
    for value, name, argument in zip(weights, WEIGHTS, operation.arguments):
        if value == "":
            raise ValueError(f"{name} is missing: {_takes(operation)}")
        coordinates = parse_weight(value, name) if type(value) is str else value
        labels.append(read_weight(system, coordinates, basis, name, argument.highest))
    for value, name in zip(weights[len(labels) :], WEIGHTS[len(labels) :]):
        if value != "":
            raise ValueError(f"{name} should be empty: {_takes(operation)}")
    return Request(Question(operation, system, tuple(labels)), stretched)


def _listed(names: Sequence[str], word: str) -> str:
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if names[1:] else f"{names[0]} alone"


def _takes(operation: Operation) -> str:
    return f"a {operation.noun} takes {_listed(WEIGHTS[: len(operation.arguments)], 'and')}"
