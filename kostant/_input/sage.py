"""Reading Sage's weights, without importing Sage.

They iterate as (index, coefficient) pairs, in any order and without the zeros. Only their parent
says what the indices mean.
"""

from typing import Any

from .._errors import excerpt
from .._lie.bases import SIGNED, width
from .._lie.linear import Number
from .._lie.systems import RootSystem
from .scalars import read_number

# The class of each parent, for lattices and spaces alike, with its basis and its first index.
_SPACES = {"WeightSpace": ("dynkin", 1), "RootSpace": ("root", 1), "AmbientSpace": ("canonical", 0)}


def _space(value: Any) -> tuple[str, int] | None:
    if not callable(getattr(type(value), "parent", None)):
        return None
    classes = type(value.parent()).__mro__
    return next((_SPACES[x.__name__] for x in classes if x.__name__ in _SPACES), None)


def is_weight(value: Any) -> bool:
    """Whether this lies in a weight lattice, a root lattice or an ambient space, of any type."""
    return _space(value) is not None


def is_combination(value: Any) -> bool:
    """Whether this is a formal sum, such as a weight, a character or a symmetric function."""
    return any(x.__name__ == "IndexedFreeModuleElement" for x in type(value).__mro__)


def coordinates(system: RootSystem, value: Any, name: str) -> tuple[list[Number], str]:
    """The coordinates of a Sage weight of this root system, and the basis that they are in."""
    space, parent = _space(value), value.parent()
    assert space is not None
    if parent.root_system.dual_side:
        raise ValueError(
            f"{name} is a coweight or a coroot in Sage, not a weight of {system}: "
            f"take it from the weight lattice of RootSystem('{system}')"
        )
    # Affine and relabelled types share their letter, and some their rank, with the plain one.
    if repr(kind := parent.cartan_type()) != repr([system.family, system.rank]):
        affine = "the affine " if getattr(kind, "is_affine", bool)() else ""
        raise ValueError(
            f"{name} is a Sage weight of {affine}type {excerpt(kind)}, not of {system}: "
            f"take it from RootSystem('{system}')"
        )
    basis, first = space
    if basis == "canonical" and system.family not in SIGNED:  # Sage's need not be Bourbaki's
        return [read_number(value.scalar(x), name) for x in parent.simple_coroots()], "dynkin"
    found: dict[Any, Number] = dict.fromkeys(range(first, first + width(system, basis)), 0)
    for index, coefficient in value:
        if index not in found:
            raise ValueError(f"{name} has the index {excerpt(index)}, which {system} lacks")
        found[index] = read_number(coefficient, name)
    return [*found.values()], basis
