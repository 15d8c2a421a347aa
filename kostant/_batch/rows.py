"""What a row asks, and what every layout of rows has to provide."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from .._errors import excerpt
from .._input.names import parse_name
from .._input.text import ascii_forms, parse_weight
from .._input.weights import check_basis, read_weight
from .._lie.bases import is_integral, to_labels, width
from .._lie.systems import RootSystem
from .._questions import COUNTS, OPERATIONS, Operation, Question
from .listings import Listing, Writer
from .source import BLANK

if TYPE_CHECKING:
    from .._formulas.quasi import QuasiPolynomial

WEIGHTS = ("lambda", "mu", "nu")
FIELDS = ("op", "algebra", "basis", *WEIGHTS)
REFUSED = "refused: "  # starts the error of a valid question that is out of reach

# Each op's operation, and whether it is stretched.
_OPS = {name: (op, False) for op in OPERATIONS.values() for name in (op.name, op.call)}
_OPS |= {f"stretched_{name}": (op, True) for op in COUNTS for name in (op.name, op.call)}
_HIGHEST = {op: [x.highest for x in op.arguments] for op in OPERATIONS.values()}
# What R, pandas, databases, spreadsheets and people write for nothing.
_NOTHING = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "none", "null", "nil", "missing"}
_NOTHING |= {"\\n", "-", "--", "---", ".", "[]", "()"}
_SYNONYMS = {"operation": "op", "lam": "lambda", "λ": "lambda", "μ": "mu", "\u03bd": "nu"}


# There is one of each record for every row, and slots are filled sooner than a named tuple.
@dataclass(slots=True)
class Request:
    """What a row asks for: the answer to a question, or its stretched quasi-polynomial."""

    question: Question
    stretched: bool
    basis: str  # of the weights in the answer


Result: TypeAlias = "int | QuasiPolynomial | Listing | str"  # a string says why it failed


@dataclass(slots=True)
class Row:
    head: str  # its output as far as the answer; "" for a comment, which has none
    fields: Any  # for `Layout.request`
    fault: str = ""  # why it could not be split into fields
    earlier: "Row | None" = None  # the row as the first release took it, if that differs


class Layout(Protocol):
    """A form of file. A row's output is its head and then a tail, which ends at its first newline.

    Resuming depends on both, so later releases must read these tails, and write the same heads or
    give them in `Row.earlier`.
    """

    header: str
    faults: tuple[str, ...]  # how those faults start that a mended row's head may not show

    def rows(self) -> Iterator[Row]: ...

    def request(self, fields: Any) -> Request: ...

    @property
    def listing(self) -> Writer: ...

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


def is_nothing(text: str) -> bool:
    """Whether a cell is empty, or holds a mark such as NA."""
    return ascii_forms(text).strip(BLANK).removeprefix("'").lower() in _NOTHING


def operation_in(op: str) -> Operation | None:
    return _OPS.get(field_name(op), (None,))[0]


@lru_cache(maxsize=1024)
def _read_names(op: str, algebra: str, basis: str) -> tuple[Operation, bool, RootSystem, str, int]:
    """The operation, whether it is stretched, the algebra and the basis.

    Last comes the length at which any integers are a weight, or -1 if there is none.
    """
    op, algebra, basis = (ascii_forms(text).strip(BLANK) for text in (op, algebra, basis))
    if op.lower() not in _OPS:
        if operation_in(op.lower().removeprefix("stretched_")):
            counts = _listed([x.name for x in COUNTS], "and")
            raise ValueError(f"unknown op {excerpt(op)}: only {counts} can be stretched")
        problem = f"unknown op {excerpt(op)}" if op else "op is missing"
        raise ValueError(f"{problem}: use {_listed([*OPERATIONS], 'or')}")
    if not algebra:
        raise ValueError("algebra is missing")
    operation, stretched = _OPS[op.lower()]
    basis = operation.basis if is_nothing(basis) else basis.lower()
    check_basis(basis)
    system = parse_name(algebra)
    return (
        operation,
        stretched,
        system,
        basis,
        width(system, basis) if is_integral(system, basis) else -1,
    )


def read_request(op: str, algebra: str, basis: str, weights: Sequence[Any]) -> Request:
    """Check a row's fields. Its three weights are text, or lists that `read_number` passes."""
    operation, stretched, system, basis, length = _read_names(op, algebra, basis)
    labels = []
    for value, name, highest in zip(weights, WEIGHTS, _HIGHEST[operation]):
        if type(value) is str:
            if not value[-1:].isdigit() and is_nothing(value):
                raise ValueError(f"{name} is missing: {_takes(operation)}")
            value = parse_weight(value, name)
        # The numbers are checked already, and checking them again would cost more than the answer.
        if len(value) == length and type(sum(value)) is int:
            weight = value if basis == "dynkin" else to_labels(system, value, basis)
            if not highest or min(weight) >= 0:
                labels.append(tuple(weight))
                continue
        labels.append(read_weight(system, value, basis, name, highest))
    if any(unused := weights[len(labels) :]):
        for value, name in zip(unused, WEIGHTS[len(labels) :]):
            if value and not (type(value) is str and is_nothing(value)):
                raise ValueError(f"{name} should be empty: {_takes(operation)}")
    return Request(Question(operation, system, tuple(labels)), stretched, basis)


def _listed(names: Sequence[str], word: str) -> str:
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if names[1:] else f"{names[0]} alone"


def _takes(operation: Operation) -> str:
    return f"a {operation.noun} takes {_listed(WEIGHTS[: len(operation.arguments)], 'and')}"
