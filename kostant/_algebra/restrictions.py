"""Reading a subalgebra: its name with an index or a matrix, or an embedding that the user holds."""

import re
from typing import Any

from .._input.names import parse_algebra
from .._input.settings import read_integer, read_matrix
from .._lie.embeddings import Restriction
from .._lie.products import Reductive
from .._representations import branching
from .root_data import RootData

_SERIES = {"A": "s[lu]", "B": "so|spin", "C": "u?sp", "D": "so|spin"}


def _may_mean_a_corner(group: Reductive, name: Any) -> bool:
    """Whether a name may mean a corner block and not a maximal subalgebra, as SU(2) in SU(3)."""
    system = group.simple
    if not (system and system.family in _SERIES and isinstance(name, str)):
        return False
    match = re.fullmatch(rf"(?:{_SERIES[system.family]})\W*([0-9]+)\W*", name.strip().lower())
    # The corner so(n - 1) is the maximal one.
    maximal = {"B": 2 * system.rank, "D": 2 * system.rank - 1}.get(system.family)
    return bool(match and int(match[1]) != maximal)


def read_restriction(
    group: Reductive, subalgebra: Any, index: Any = None, matrix: Any = None
) -> Restriction:
    if isinstance(found := getattr(subalgebra, "_restriction", None), Restriction):
        if found.group is not group:
            raise ValueError(f"this is an embedding in {found.group}, and not in {group}")
        if index is not None or matrix is not None:
            raise ValueError("an embedding needs no index and no matrix")
        return found
    sub = subalgebra._group if isinstance(subalgebra, RootData) else parse_algebra(subalgebra)
    if matrix is None:
        from .._representations.subalgebras import embedding

        chosen = None if index is None else read_integer(index, "index")
        return embedding(group, sub, chosen, _may_mean_a_corner(group, subalgebra))
    if index is not None:
        raise ValueError("give an index or a matrix, not both")
    branching.check(found := Restriction(group, sub, read_matrix(group, sub, matrix)))
    return found
