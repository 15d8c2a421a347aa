"""What a row asks, and what every layout of rows has to provide."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeAlias

from .._names import excerpt, parse_name
from .._roots import RootSystem, Vector
from .._weights import ARGUMENTS, check_basis, read_weight, to_labels, width
from .notation import ascii_forms, parse_weight
from .source import BLANK

if TYPE_CHECKING:
    from .._formulas import QuasiPolynomial

WEIGHTS = ("lambda", "mu", "nu")
FIELDS = ("op", "algebra", "basis", *WEIGHTS)
REFUSED = "refused: "  # starts the error of a valid question that is out of reach

_COUNTS = {"partition": 1, "multiplicity": 2, "tensor": 3, "tensor_coefficient": 3}
_SYNONYMS = {"operation": "op", "lam": "lambda", "λ": "lambda", "μ": "mu", "\u03bd": "nu"}
_INT = {int}


class Kind(NamedTuple):
    """Questions of one kind can be answered together."""

    system: RootSystem
    weights: int
    stretched: bool


Question = tuple[Kind, list[Vector]]  # the weights are Dynkin labels
Result: TypeAlias = "int | QuasiPolynomial | str"  # a string is the reason for a failure


class Row(NamedTuple):
    head: str  # its output as far as the answer
    fields: Any  # for `Layout.question`
    fault: str = ""  # why it could not be split into fields


class Layout(Protocol):
    """A form of file. A row's output is its head and then a tail, which ends at its first newline.

    Resuming depends on both, so later releases must write the same heads and read these tails.
    """

    header: str

    def rows(self) -> Iterator[Row]: ...

    def question(self, fields: Any) -> Question: ...

    def tail(self, result: Result) -> str: ...

    def error_in(self, tail: str) -> str | None:
        """The error in a tail, "" if it holds an answer, or None if it is not a tail."""


def question_in(layout: Layout, row: Row) -> Question | str:
    """A row's question, or the reason why it has none."""
    try:
        return row.fault or layout.question(row.fields)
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
def _read_kind(op: str, algebra: str, basis: str) -> tuple[Kind, str]:
    op, algebra, basis = (ascii_forms(text).strip(BLANK) for text in (op, algebra, basis))
    count = _COUNTS.get(op.lower().removeprefix("stretched_"))
    if count is None:
        problem = f"unknown op {excerpt(op)}" if op else "op is missing"
        raise ValueError(f"{problem}: use partition, multiplicity or tensor")
    if not algebra:
        raise ValueError("algebra is missing")
    basis = basis.lower() or ("root" if count == 1 else "dynkin")
    check_basis(basis)
    return Kind(parse_name(algebra), count, op.lower() not in _COUNTS), basis


def read_question(op: str, algebra: str, basis: str, weights: Sequence[Any]) -> Question:
    """Check a question. Its three weights are text, lists that `read_number` passes, or ""."""
    kind, basis = _read_kind(op, algebra, basis)
    system, size, labels = kind.system, width(kind.system, basis), []
    for value, name, (_, highest) in zip(weights, WEIGHTS, ARGUMENTS[kind.weights]):
        if value == "":
            raise ValueError(f"{name} is missing: {_takes(kind)}")
        x: Any = parse_weight(value, name) if type(value) is str else value
        # Most rows are plainly right, and checking them in full would take longer than answering.
        if len(x) == size and {*map(type, x)} == _INT:
            weight = tuple(x if basis == "dynkin" else to_labels(system, x, basis))
            if not highest or min(weight) >= 0:
                labels.append(weight)
                continue
        labels.append(read_weight(system, x, basis, name, highest))
    for k in range(kind.weights, 3):
        if weights[k] != "":
            raise ValueError(f"{WEIGHTS[k]} should be empty: {_takes(kind)}")
    return kind, labels


def _takes(kind: Kind) -> str:
    return (
        "the partition function takes lambda alone",
        "a multiplicity takes lambda and mu",
        "a tensor coefficient takes lambda, mu and nu",
    )[kind.weights - 1]
