"""The embeddings of A1: one for each nilpotent orbit but 0, by Jacobson, Morozov and Kostant.

An embedding is the column of the values of the fundamental weights on its coroot h. The orbits are
listed as in Collingwood and McGovern, Nilpotent orbits in semisimple Lie algebras (1993).
"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, product

from .._lie.bases import SIGNED
from .._lie.embeddings import Restriction
from .._lie.linear import Vector, dot
from .._lie.products import Reductive, as_reductive
from .._lie.systems import RootSystem, root_system
from .defining import every_module, from_defining, with_other_chirality

A1 = as_reductive(root_system("A", 1))


def _embedding(group: Reductive, h: Vector) -> Restriction:
    """The embedding of an sl2-triple (e, h, f), from the values of the fundamental weights on h."""
    return Restriction(group, A1, tuple(zip(h)))


def principal(group: Reductive) -> Restriction:
    """The embedding in which every simple root restricts to the root of A1."""
    if not group.parts:
        raise ValueError(f"{group} has no roots, and so no principal subalgebra")
    return _embedding(group, group.heights)


@cache
def _distinguished(system: RootSystem) -> list[Vector]:
    """The columns of the even gradings whose parts of degrees 0 and 2 have one dimension."""
    found = []
    for labels in product((0, 1), repeat=system.rank):
        degrees = [dot(labels, root) for root in system.positive_roots]
        if system.rank + 2 * degrees.count(0) == degrees.count(1):
            columns = zip(*system.to_roots)
            found.append(tuple(2 * dot(labels, x) // system.determinant for x in columns))
    return found


@cache
def _by_bala_and_carter(system: RootSystem) -> list[Vector]:
    """Each orbit is distinguished in some Levi subalgebra. Those of least index come first."""
    group, found = as_reductive(system), set[Vector]()
    for size in range(1, system.rank + 1):
        for parts in map(system.subdiagrams, combinations(range(system.rank), size)):
            for choice in product(*(_distinguished(part.system) for part in parts)):
                values = {i: x for part, own in zip(parts, choice) for i, x in zip(part.nodes, own)}
                column = tuple(values.get(i, 0) for i in range(system.rank))
                found.add(sum(_embedding(group, column).conjugated().matrix, ()))
    roots = group.positive_roots
    return sorted(found, key=lambda h: (sum(dot(h, root) ** 2 for root in roots), h))


def _columns(system: RootSystem) -> Iterator[Vector]:
    """In types A to D an orbit is a Jordan form, and in type D perhaps a chirality."""
    if system.family not in SIGNED:
        yield from _by_bala_and_carter(system)
        return
    for table in every_module(group := as_reductive(system), A1):
        yield from (
            sum(x.matrix, ()) for x in with_other_chirality(from_defining(group, A1, table))
        )


def embeddings_of_a1(group: Reductive) -> Iterator[Restriction]:
    """All of them, each in its dominant form. In a product, each factor has an orbit, or 0."""

    def extended(column: Vector, done: int) -> Iterator[Vector]:
        if done == len(group.parts):
            yield column
            return
        system, at = group.parts[done]
        yield from extended(column, done + 1)
        for own in _columns(system):
            yield from extended((*column[: at.start], *own, *column[at.stop :]), done + 1)

    return (_embedding(group, column) for column in extended(group.zero, 0) if any(column))
