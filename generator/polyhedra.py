"""Exact polyhedral cones, from the Parma Polyhedra Library."""

from collections.abc import Iterable

import ppl

from kostant._lie.linear import Matrix, Vector


def cone(inequalities: Iterable[Vector], dimension: int) -> ppl.C_Polyhedron:
    """The points a with h.a >= 0 for each h."""
    region = ppl.C_Polyhedron(dimension, "universe")
    for h in inequalities:
        region.add_constraint(ppl.Linear_Expression(h, 0) >= 0)
    return region


def facets(region: ppl.C_Polyhedron) -> Matrix:
    """The primitive inequalities of a cone with an interior, none redundant."""
    rows = (tuple(map(int, c.coefficients())) for c in region.minimized_constraints())
    return tuple(sorted((h for h in rows if any(h)), reverse=True))


def rays(region: ppl.C_Polyhedron) -> Matrix:
    generators = region.minimized_generators()
    return tuple(sorted(tuple(map(int, g.coefficients())) for g in generators if g.is_ray()))
