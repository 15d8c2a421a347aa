"""A question as it is typed in a command or a file: weights, names and settings, mostly as text."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from .. import _questions as operations
from .._errors import TooLargeError, excerpt
from .._input.matrices import read_point, read_rows
from .._input.names import Named, parse_named, unlabelled
from .._input.products import read_any_weight
from .._input.settings import read_integer, read_letters, read_natural, read_partition, read_parts
from .._input.text import parse_weight
from .._lie.embeddings import Restriction
from .._lie.products import Reductive, Table
from .._questions import Inquiry, Operation, Question, Role
from .._representations.reading import read_word
from .inquiries import of_family
from .restrictions import read_restriction
from .tables import read_tables

if TYPE_CHECKING:
    from .._vector_partitions.configuration import Configuration

Word = str | list[Any]  # text, or coordinates that are already numbers

EMPTY_SHAPES = ("[]", "()")
FREE = ("", "free")  # the words for a weight of a family that is left out

_MOST_FACTORS = 100_000


def _matrix(value: Any) -> Any:
    """Read a matrix from text such as "1,0;0,1" or "[[1,0],[0,1]]". Other values pass through."""
    if not isinstance(value, str):
        return value
    rows = re.findall(r"[\[({]([^\[\](){}]*)[\])}]", value)
    rows = rows if rows[1:] else re.split(r"[;\n]", value.strip("[](){} \n"))
    return [parse_weight(row, "a row of the matrix") for row in rows]


@lru_cache(maxsize=64)
def _restriction(source: Named, name: str, index: Any, matrix: Any, where: Any) -> Restriction:
    """Read an embedding once: a file's rows repeat it, and checking a matrix is slow."""
    return read_restriction(source, name, index, _matrix(matrix), where)[0]


def _where(value: Any) -> str | None:
    """`where` as text. A line of JSON may hold it as an object, which is read as its pairs."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, tuple):
        return "; ".join(f"{key} -> {image}" for key, image in value)
    raise ValueError('where must be text such as "3 -> 2 + 1", or an object')


def _setting(operation: Operation, group: Reductive, settings: Mapping[str, Any]) -> Any:
    if (value := settings.get(name := operation.setting)) is None:
        if name and operation is not operations.INVARIANTS:
            raise ValueError(f"{name} is missing: a {operation.noun} needs it")
        return None
    if name == "shape":
        shape = read_partition(parse_weight(value, name) if isinstance(value, str) else value, name)
        if (n := settings.get("power")) is not None and read_natural(n, "power") != sum(shape):
            raise ValueError(f"the partition has {sum(shape)} boxes, and the power is {n}")
        return shape
    if name == "word":
        return read_letters(group, _parts([value] if isinstance(value, int) else value, name))
    if name == "subalgebra":
        index, matrix = settings.get("index"), settings.get("matrix")
        if not isinstance(value, str):
            raise ValueError("subalgebra must be a name")
        if isinstance(matrix, list):
            matrix = tuple(tuple(row) if isinstance(row, list) else row for row in matrix)
        try:
            hash(matrix)
        except TypeError:
            raise ValueError("matrix must be a list of rows of numbers") from None
        index = None if index is None else read_integer(index, "index")
        source = parse_named(settings["algebra"]) if "algebra" in settings else unlabelled(group)
        return _restriction(source, value, index, matrix, _where(settings.get("where")))
    return read_integer(value, name) if operation is operations.ADAMS else read_natural(value, name)


def read_shapes(operation: Operation, values: Sequence[Any], setting: Any = None) -> Inquiry:
    """Read the inquiry of an operation that takes partitions."""
    if operation.arguments[0].role is Role.SHAPES:
        shapes = [read_partition(x, f"shape {k}") for k, x in enumerate(values, 1)]
    else:
        shapes = [
            tuple(read_parts(x, name)) if role is Role.CONTENT else read_partition(x, name)
            for x, (name, role) in zip((*values, ()), operation.arguments)
        ]
    if operation.setting == "stretch":
        if not isinstance(
            setting := "inner" if setting is None else setting, str
        ) or setting not in ("inner", "outer"):
            raise ValueError(f"stretch must be 'inner' or 'outer', not {excerpt(setting)}")
    elif setting is not None:
        setting = read_natural(setting, "rows")
    return Inquiry(operation, operations.NO_ALGEBRA, tuple(shapes), setting)


def read_vectors(matrix: Any) -> "Configuration":
    """The columns of a user's matrix."""
    from .._vector_partitions.configuration import configuration

    rows = read_rows(matrix)
    return configuration(tuple(zip(*rows)), len(rows))


_typed_vectors = lru_cache(maxsize=64)(read_vectors)  # a file's rows repeat their matrix


def _of_matrix(operation: Operation, points: list[list[Any]], matrix: Any) -> Inquiry:
    if matrix is None:
        raise ValueError(f"matrix is missing: a {operation.noun} needs it")
    vectors = _typed_vectors(matrix) if isinstance(matrix, str) else read_vectors(matrix)
    arguments = tuple(read_point(b, vectors.size) for b in points)
    return Inquiry(operation, operations.NO_ALGEBRA, arguments, vectors)


def _fermions(group: Reductive, value: Any, basis: str) -> tuple[Table, ...]:
    """The fermions as a list, or as text with a semicolon between each two."""
    listed = [*filter(str.strip, value.split(";"))] if isinstance(value, str) else value or []
    words = [read_word(group, x, basis, "a fermion") if isinstance(x, str) else x for x in listed]
    return tuple(
        x if isinstance(x, dict) else read_tables(group, [x], basis, "fermion")[0] for x in words
    )


def _parts(word: Word, name: str) -> list[Any]:
    if not isinstance(word, str):
        return word
    return [] if word.strip() in EMPTY_SHAPES else parse_weight(word, name)


def read_typed(
    operation: Operation,
    group: Reductive,
    words: Sequence[tuple[str, Word]],
    basis: str,
    settings: Mapping[str, Any],
) -> tuple[Question | Inquiry, list[Any]]:
    """Read a question from (name, word) pairs. Also return each word as numbers, or else as text.

    A product is a `decompose` only if it is of two weights. The settings may hold the algebra's
    name, for the labels on its factors.
    """
    if not operation.basis:
        parts = [_parts(word, name) for name, word in words]
        read = _of_matrix if operation.setting == "matrix" else read_shapes
        return read(operation, parts, settings.get(operation.setting)), parts
    if operation.pieces_of is not None:
        texts = [word.strip() if isinstance(word, str) else word for _, word in words]
        values = [None if x in FREE else x for x in texts] + [None] * len(operation.arguments)
        restriction = _setting(operation, group, settings)
        return of_family(
            operation, group, values[: len(operation.arguments)], basis, restriction
        ), texts
    setting, arguments, typed = _setting(operation, group, settings), [], []
    roles = [argument.role for argument in operation.arguments]
    for k, (name, word) in enumerate(words):
        role = roles[min(k, len(roles) - 1)]
        owner = setting.sub if role is Role.RESTRICTED else group
        highest = role not in (Role.WEIGHT, Role.DEPTH)
        value: Any = word
        if isinstance(word, str):
            value = read_word(owner, word, basis, name) if highest else parse_weight(word, name)
        typed.append(str(word).strip() if (named := isinstance(value, dict)) else value)
        arguments.append(
            value if named else {read_any_weight(owner, value, basis, name, highest): 1}
        )
    two_weights = len(typed) == 2 and not any(isinstance(x, str) for x in typed)
    if operation is operations.DECOMPOSE and not two_weights:
        operation, roles = operations.PRODUCT, [Role.REPRESENTATIONS]
    if operation is operations.INVARIANTS and setting is not None:
        if setting * len(arguments) > _MOST_FACTORS:
            raise TooLargeError(f"this product is past the limit of {_MOST_FACTORS:,} factors")
        arguments *= setting
    if operation is operations.GRADED_INVARIANTS:
        setting = len(arguments), setting
        arguments += _fermions(group, settings.get("fermions"), basis)
    if Role.COVARIANT in roles[len(arguments) :]:
        arguments.append({group.zero: 1})
    found: list[Any] = [*arguments]
    for k, (role, table) in enumerate(
        zip(roles, arguments) if Role.REPRESENTATIONS not in roles else ()
    ):
        if role is not Role.REPRESENTATION:
            if [*table.values()] != [1]:
                raise ValueError(f"{words[k][0]} must be one irreducible, and not a sum")
            [found[k]] = table
    if group.simple is not None and operation.by_simple_factors:
        return Question(operation, group.simple, tuple(found)), typed
    return Inquiry(operation, group, tuple(found), setting), typed
