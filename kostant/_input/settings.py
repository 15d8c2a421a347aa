"""Reading what is no weight: powers, partitions, nodes and matrices."""

from operator import lt
from typing import Any

from .._errors import TooLargeError, excerpt
from .._lie.linear import Vector, identity
from .._lie.products import Reductive, Weight, plain
from .scalars import read_charge, read_number
from .sequences import entries, is_number, read_sequence
from .text import parse_coordinate


def read_integer(value: Any, name: str) -> int:
    if isinstance(value, bool) or not (isinstance(value, str) or is_number(value)):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    try:
        number = (
            parse_coordinate(value, name) if isinstance(value, str) else read_number(value, name)
        )
    except TooLargeError:
        raise
    except ValueError:
        number = None
    if not isinstance(number, int):
        raise ValueError(f"{name} must be an integer, written in full, and not {excerpt(value)}")
    return number


def read_natural(value: Any, name: str) -> int:
    if (number := read_integer(value, name)) < 0:
        advice = "; for the dual, use `dual`" if "power" in name else ""
        raise ValueError(f"{name} is {excerpt(number)}, and must not be negative{advice}")
    return number


def read_parts(value: Any, name: str) -> list[int]:
    if type(value) in (list, tuple) and {*map(type, value)} <= {int} and min(value or [0]) >= 0:
        return [*value]
    parts = read_sequence(value, name)
    if any(type(x) is not int or x < 0 for x in parts):
        raise ValueError(f"the parts of {name} must be whole numbers, and not negative")
    return list(map(int, parts))


def read_partition(value: Any, name: str) -> Vector:
    """Without its zeros."""
    parts = read_parts(value, name)
    if any(map(lt, parts, parts[1:])):
        raise ValueError(f"{name} is not a partition: its parts must not increase")
    return tuple(filter(None, parts))


def read_letters(group: Reductive, value: Any, name: str = "word") -> list[int]:
    """The places in a weight, from 0, of some nodes that are numbered from 1."""
    if isinstance(value, str):
        raise TypeError(f"{name} must be a list of nodes, such as [1, 2, 1], not {excerpt(value)}")
    nodes = [
        x - 1 if type(x) is int else read_integer(x, "a node") - 1 for x in entries(value, name)
    ]
    for node in dict.fromkeys(nodes):
        if node not in group.nodes:
            known = (
                f"1 to {group.rank}" if not group.charges else excerpt([k + 1 for k in group.nodes])
            )
            raise ValueError(f"{group} has no node {excerpt(node + 1)}: its nodes are {known}")
    return nodes


def read_nodes(group: Reductive, value: Any) -> list[int]:
    """The places of some nodes that are all different."""
    nodes = read_letters(group, value, "nodes")
    if len({*nodes}) < len(nodes):
        raise ValueError(f"the nodes {excerpt([k + 1 for k in nodes])} repeat one")
    return nodes


def read_matrix(group: Reductive, sub: Reductive, value: Any) -> tuple[Weight, ...]:
    """A user's matrix, as one between labels and charges."""
    given = value.tolist() if hasattr(value, "tolist") else value
    given = given.rows() if callable(getattr(given, "rows", None)) else given  # Sage's
    rows = [[x] if is_number(x) else read_sequence(x, "matrix") for x in entries(given, "matrix")]
    if len(rows) != group.rank or {*map(len, rows)} != {sub.rank}:
        widths = " or ".join(map(str, sorted({*map(len, rows)} or {0})[:3]))
        turned = len(rows) == sub.rank and {*map(len, rows)} == {group.rank}
        raise ValueError(
            f"the matrix has {len(rows)} rows of {widths}, but from {group} to {sub} it needs "
            f"{group.rank} rows of {sub.rank}: a weight restricts as weight * matrix"
            + "; transpose it"
            * turned
        )
    columns = [*zip(*([read_charge(x, "matrix") for x in row] for row in rows))]
    units = map(group.shown, identity(group.rank))
    return tuple(
        sub.unshown([plain(sum(x * y for x, y in zip(unit, column) if x)) for column in columns])
        for unit in units
    )
