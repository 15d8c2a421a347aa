"""The chambers of the partition function, and a decision tree that finds a point's chamber."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np

from kostant._chambers.nested import nested_terms
from kostant._chambers.walls import chamber_inequalities, sides, walls
from kostant._lie.linear import Matrix, Vector, dot, negated
from kostant._lie.systems import RootSystem

from . import polyhedra


@dataclass(frozen=True)
class ListedChamber:
    inequalities: Matrix  # h.a >= 0, none redundant
    rays: Matrix
    nested_sets: Vector  # those whose cones hold the chamber, as places in `nested_terms`


class Fork(NamedTuple):
    """A decision tree over the sides of b, where a tie counts as positive."""

    wall: Annotated[int, ""]
    below: Annotated[int, "what follows on its negative side: a row, or ~k for CHAMBERS[k]"]
    above: Annotated[int, "and on its positive side"]


def chambers(system: RootSystem) -> tuple[ListedChamber, ...]:
    """Enumerate the chambers by stepping across facets, starting from rho."""
    normals = walls(system)
    place = {negated(h): 2 * k for k, h in enumerate(normals)}
    place |= {h: 2 * k + 1 for k, h in enumerate(normals)}
    nested = np.array([[place[h] for h in term.facets] for term in nested_terms(system)], np.int64)
    found: dict[Vector, ListedChamber] = {}
    steps: list[tuple[Vector, ...]] = [(system.two_rho,)]
    for step in steps:
        positive = sides(system, *step)
        holds = np.stack([~positive, positive], axis=1).ravel()[nested].all(axis=1)
        members = tuple(np.flatnonzero(holds).tolist())  # these identify a chamber
        if not members or members in found:
            continue
        region = polyhedra.cone(chamber_inequalities(system, positive), system.rank)
        rays = polyhedra.rays(region)
        found[members] = ListedChamber(polyhedra.facets(region), rays, members)
        for h in found[members].inequalities:
            inside_facet = tuple(map(sum, zip(*(ray for ray in rays if dot(h, ray) == 0))))
            steps.append((inside_facet, negated(h)))
    return tuple(found[members] for members in sorted(found))


def decision_tree(system: RootSystem, listed: Sequence[ListedChamber]) -> tuple[int, list[Fork]]:
    """Return the tree's root (a fork's number, or ~k for chamber k) and its forks."""
    normals = walls(system)
    matrix = np.array(normals, np.int64)
    rows: list[Fork] = []

    def split(pieces: list[tuple[int, Matrix, Matrix]]) -> int:
        # A piece is what is left of a chamber: its number, its inequalities and its rays.
        if len(pieces) == 1:
            return ~pieces[0][0]
        values = [matrix @ np.array(rays, np.int64).T for _, _, rays in pieces]
        below = np.array([(v < 0).any(axis=1) for v in values])
        above = np.array([(v > 0).any(axis=1) for v in values])
        useful = below.any(axis=0) & above.any(axis=0)
        cost = below.sum(axis=0) ** 2 + above.sum(axis=0) ** 2
        wall = int(np.flatnonzero(useful)[cost[useful].argmin()])
        at = len(rows)
        rows.append(Fork(wall, 0, 0))
        children = []
        for h, here in ((negated(normals[wall]), below), (normals[wall], above)):
            half = []
            for k in np.flatnonzero(here[:, wall]):
                number, inequalities, rays = pieces[k]
                if below[k, wall] and above[k, wall]:
                    inequalities = (*inequalities, h)
                    rays = polyhedra.rays(polyhedra.cone(inequalities, system.rank))
                half.append((number, inequalities, rays))
            children.append(split(half))
        rows[at] = Fork(wall, *children)
        return at

    root = split([(k, c.inequalities, c.rays) for k, c in enumerate(listed)])
    return root, rows
