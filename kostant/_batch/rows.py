"""What a row asks, and what every layout of rows has to provide."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from .._algebra.typed import EMPTY_SHAPES, read_typed
from .._errors import TooLargeError, excerpt
from .._input.names import parse_algebra
from .._input.text import ascii_forms, plain_weight
from .._input.weights import check_basis
from .._lie.bases import is_integral, to_labels
from .._lie.products import Reductive
from .._questions import (
    DECOMPOSE,
    GRADED_INVARIANTS,
    NO_ALGEBRA,
    OPERATIONS,
    PLETHYSM,
    SCHUR_PLETHYSM,
    Inquiry,
    Operation,
    Question,
    Role,
)
from .._representations.reading import TIMES
from .listings import Listing, Writer
from .source import BLANK

if TYPE_CHECKING:
    from .._formulas.quasi import QuasiPolynomial
    from .._formulas.series import RationalSeries

WEIGHTS = ("lambda", "mu", "nu")
FIELDS = ("op", "algebra", "basis", *WEIGHTS)
SETTINGS = tuple(dict.fromkeys(name for op in OPERATIONS.values() for name in op.settings))
REFUSED = "refused: "  # starts the error of a valid question that is out of reach

# What each name in the column `op` stands for: an operation, and its prefix if it is stretched.
_OPS = {name: (op, "") for op in OPERATIONS.values() for name in (op.name, *op.aliases)}
_OPS |= {
    f"{x}_{name}": (op, x)
    for name, (op, _) in _OPS.items()
    for x in ("stretched", "series")
    if op.stretches
}
_HIGHEST = {op: [x.highest for x in op.arguments] for op in OPERATIONS.values()}
# What R, pandas, databases, spreadsheets and people write for nothing.
_NOTHING = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "none", "null", "nil", "missing"}
_NOTHING |= {"\\n", "-", "--", "---", ".", "[]", "()"}
_ERROR_VALUE = re.compile(r"#N/A|#[A-Z_/0]+[!?]", re.IGNORECASE)
_SYNONYMS = {"operation": "op", "lam": "lambda", "λ": "lambda", "μ": "mu", "\u03bd": "nu"}


# There is one of each record for every row, and slots are filled sooner than a named tuple.
@dataclass(slots=True)
class Request:
    """What a row asks for: the answer to a question, or its stretched quasi-polynomial."""

    question: Question | Inquiry
    stretched: str  # "stretched" for the quasi-polynomial, "series" for its series, or else ""
    basis: str  # of the weights in the answer


Result: TypeAlias = (
    "int | QuasiPolynomial | RationalSeries | Listing | str"  # a string says why it failed
)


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
    faults: tuple[str, ...]  # the starts of the faults whose repair may leave a head unchanged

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
    except TooLargeError as error:  # the input itself is past a limit
        return str(error)
    except Exception as error:
        return message_for(error)


def message_for(error: Exception) -> str:
    """What a row says in place of its answer. An error that is no fault of a row stops the job."""
    of_cluster = type(error).__module__.startswith(("click", "concurrent", "dask", "distributed"))
    if of_cluster or isinstance(error, ImportError | OSError):  # such as a damaged module
        raise error
    if isinstance(error, TooLargeError | MemoryError):
        return REFUSED + (str(error) if isinstance(error, TooLargeError) else "memory ran out")
    if isinstance(error, ValueError | TypeError) and str(error):
        return str(error)
    return f"Kostant failed on this row with {excerpt(error)}: please report it"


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


def refuse_error_value(cell: Any, name: str) -> None:
    """A spreadsheet's error stands for a value that is not known, so it is no empty cell."""
    if type(cell) is str and _ERROR_VALUE.fullmatch(text := cell.strip(BLANK).removeprefix("'")):
        raise ValueError(f"{name} holds the spreadsheet's error {text}: mend it, or empty the cell")


def pads_with_zeros(op: str, algebra: str, basis: str) -> bool:
    """Whether a row's weights are partitions, whose last zeros may be left out."""
    operation, _, group, _, _ = _read_names(op, algebra, basis)
    if group is NO_ALGEBRA:
        return operation.setting != "matrix"
    return group.has_gl and len(group.factors) == 1


def operation_in(op: str) -> Operation | None:
    return _OPS.get(field_name(op), (None,))[0]


@lru_cache(maxsize=1024)
def _read_names(op: str, algebra: str, basis: str) -> tuple[Operation, str, Reductive, str, int]:
    """The operation, whether it is stretched, the algebra and the basis.

    Last comes the length at which any integers are a weight, or -1 if there is none.
    """
    op, algebra, basis = (ascii_forms(text).strip(BLANK) for text in (op, algebra, basis))
    if op.lower() not in _OPS:
        if operation_in(op.lower().removeprefix("stretched_").removeprefix("series_")):
            counts = _listed([x.name for x in OPERATIONS.values() if x.stretches], "and")
            raise ValueError(f"unknown op {excerpt(op)}: only {counts} can be stretched")
        problem = f"unknown op {excerpt(op)}" if op else "op is missing"
        raise ValueError(f"{problem}: use {_listed([*OPERATIONS], 'or')}")
    operation, stretched = _OPS[op.lower()]
    if operation is PLETHYSM and is_nothing(algebra):  # as in the library, one name serves both
        operation = SCHUR_PLETHYSM
    if not operation.basis:
        if not is_nothing(algebra):
            takes = "a matrix" if operation.setting == "matrix" else "partitions"
            raise ValueError(f"algebra should be empty: a {operation.noun} takes {takes}")
        return operation, stretched, NO_ALGEBRA, "", -1
    if not algebra:
        raise ValueError("algebra is missing")
    basis = operation.basis if is_nothing(basis) else basis.lower()
    check_basis(basis)
    group = parse_algebra(algebra)
    plain = operation.by_simple_factors and group.simple and is_integral(group.simple, basis)
    return operation, stretched, group, basis, group.width(basis) if plain else -1


def read_request(
    op: str, algebra: str, basis: str, weights: Sequence[Any], setting: Callable[[str], Any]
) -> Request:
    """Check a row's fields. Its weights are text, or lists that `read_number` passes.

    There are three or more, and the unused ones are empty. `setting` gives another field, or None.
    """
    operation, stretched, group, basis, length = _read_names(op, algebra, basis)
    # Most rows are plainly right, and checking them in full would cost more than the answer.
    if (system := group.simple) and length > 0 and not any(weights[len(operation.arguments) :]):
        labels = []
        for value, highest in zip(weights, _HIGHEST[operation]):
            if type(value) is str:
                value = plain_weight(value)
            if len(value) != length or type(sum(value)) is not int:
                break
            weight = value if basis == "dynkin" else to_labels(system, value, basis)
            if highest and min(weight) < 0:
                break
            labels.append(tuple(weight))
        else:
            return Request(Question(operation, system, tuple(labels)), stretched, basis)
    settings = {key: setting(key) for key in operation.settings}
    settings |= {"algebra": ascii_forms(algebra).strip(BLANK)} if operation.basis else {}
    if (b := settings.get("b")) is not None:
        if weights[0] and not (type(weights[0]) is str and is_nothing(weights[0])):
            raise ValueError("give the point under b or under lambda, not both")
        weights = [b if isinstance(b, str | list) else [b], *weights[1:]]
    question, _ = read_typed(operation, group, _words(operation, weights), basis, settings)
    return Request(question, stretched, basis)


def _words(operation: Operation, weights: Sequence[Any]) -> list[tuple[str, Any]]:
    """The weights that are used, with their names. Factors may also share a cell."""
    names = [*WEIGHTS, *(f"factor {k + 1}" for k in range(len(WEIGHTS), len(weights)))]
    # A cell that the operation has no use for may hold anything that marks it as empty.
    roles = [x.role for x in operation.arguments]
    any_number = Role.REPRESENTATIONS in roles or Role.SHAPES in roles
    read = len(weights) if any_number else len(roles)
    for name, value in zip(names[:read], weights):
        refuse_error_value(value, name)
    given = [bool(x) and not (type(x) is str and is_nothing(x)) for x in weights]
    if operation.pieces_of is not None:  # an empty cell is a free weight
        weights = [x if used else "" for x, used in zip(weights, given)]
        given[: len(operation.arguments)] = [True] * len(operation.arguments)
    if not operation.basis:  # the empty partition counts as given, unlike an empty cell
        empty = [x == [] or x in EMPTY_SHAPES for x in weights[:read]]
        given[:read] = map(max, given, empty)
        if Role.INNER in roles and not given[read - 1]:
            weights, given[read - 1] = [*weights[: read - 1], []], True
    many = operation is DECOMPOSE or any_number
    shared = many and type(weights[0]) is str and TIMES.search(weights[0])
    needed = (
        1 if shared else len(roles) - (Role.COVARIANT in roles or operation is GRADED_INVARIANTS)
    )
    for k, name in enumerate(names):
        if k < needed and not given[k]:
            raise ValueError(f"{name} is missing: {_takes(operation)}")
        if k >= len(roles) and given[k] and not many:
            raise ValueError(f"{name} should be empty: {_takes(operation)}")
    return [
        (name, word)
        for name, value, used in zip(names, weights, given)
        if used
        for word in (_factors(value) if many and type(value) is str else [value])
    ]


def _factors(cell: str) -> list[str]:
    """Split a product into factors. A cell with a sign may be a direct sum, and stays whole."""
    return [cell] if re.search(r"[^,(\[] *[-+]|^ *-|\([^()]*x", cell) else TIMES.split(cell)


def _listed(names: Sequence[str], word: str) -> str:
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if names[1:] else f"{names[0]} alone"


def _takes(operation: Operation) -> str:
    names = [*WEIGHTS[: len(operation.arguments)], *filter(None, [operation.setting])]
    return f"a {operation.noun} takes {_listed(names, 'and')}"
