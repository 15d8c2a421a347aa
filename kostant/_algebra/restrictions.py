"""Reading a subalgebra: by its name, with an index, a matrix or `where`; or as an `Embedding`."""

import re
from collections.abc import Mapping
from typing import Any

from .._errors import excerpt
from .._input.names import Named, parse_named, unlabelled
from .._input.settings import read_integer, read_matrix
from .._lie.embeddings import Restriction
from .._lie.products import Reductive, Table
from .._representations import branching
from .root_data import RootData
from .tables import read_table

_ARROW = re.compile("->|\u2192|=>|\\\\to")


def read_named(subalgebra: Any) -> Named:
    return subalgebra._named if isinstance(subalgebra, RootData) else parse_named(subalgebra)


def _read_rules(group: Reductive, sub: Reductive, where: Any) -> list[tuple[Table, Table]]:
    """Read a mapping, or text such as "5 -> 3 + 2; 10 -> ..."."""
    pairs: Any = where.items() if isinstance(where, Mapping) else None
    if isinstance(where, str):
        pairs = [_ARROW.split(x) for x in re.split("[;\n]", where) if x.strip()]
    if not pairs or any(len(pair) != 2 for pair in pairs):
        raise (TypeError if pairs is None else ValueError)(
            'where must say what some representations become, as in {"3": "2 + 1"} or '
            f'"3 -> 2 + 1", and not {excerpt(where)}'
        )
    return [
        (
            read_table(group, x, "dynkin", "a key of where"),
            read_table(sub, y, "dynkin", "a value of where"),
        )
        for x, y in pairs
    ]


def _stated(source: Named, target: Named, where: Any) -> Restriction:
    from .._representations.labelled import kept_rules
    from .._representations.stating import Undetermined, stated

    rules = _read_rules(source.group, target.group, where)
    try:
        return stated(source.group, target.group, rules)
    except Undetermined:
        pass
    try:
        return stated(source.group, target.group, rules + kept_rules(source, target))
    except Undetermined as error:
        raise ValueError(str(error)) from None


def read_restriction(
    source: Named, subalgebra: Any, index: Any = None, matrix: Any = None, where: Any = None
) -> tuple[Restriction, Named]:
    """The embedding, and the subalgebra with its labels."""
    group, ways = source.group, {"an index": index, "a matrix": matrix, "`where`": where}
    given = [name for name, value in ways.items() if value is not None]
    if isinstance(found := getattr(subalgebra, "_restriction", None), Restriction):
        if found.group is not group:
            raise ValueError(f"this is an embedding in {found.group}, and not in {group}")
        if given:
            raise ValueError("an embedding needs no index and no matrix, and no `where`")
        return found, subalgebra.subalgebra._named
    if isinstance(subalgebra, str) and subalgebra.strip().lower() == "principal":
        from .._representations.nilpotent import principal

        if given:
            raise ValueError(f"there is one principal embedding: leave out {given[0]}")
        return (found := principal(group)), unlabelled(found.sub)
    if given[1:]:
        raise ValueError(f"give {given[0]} or {given[1]}, not both")
    target = read_named(subalgebra)
    if where is not None:
        return _stated(source, target, where), target
    if matrix is not None:
        found = Restriction(group, target.group, read_matrix(group, target.group, matrix))
        branching.check(found)
        return found, target
    from .._representations.choosing import embedding

    return embedding(
        source, target, None if index is None else read_integer(index, "index")
    ), target
