"""Choosing a formula's terms and region at a base point."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from .._chambers.nested import nested_terms
from .._chambers.terms import Block
from .._chambers.tubes import orbits, perturbation, whole
from .._chambers.walk import shifted, stable_multiple
from .._chambers.walls import chamber_inequalities, sides
from .._errors import TooLargeError
from .._lie.linear import Vector, dot
from .._lie.systems import RootSystem
from .._planning.reduction import onto_lattice
from .._polyhedra.arrays import Array, exact_product, narrowest
from .._polyhedra.cones import distinct
from .._questions import MULTIPLICITY, PARTITION, Question
from . import terms
from .arrangement import cell_rows, chamber_rows, check_bases
from .regions import Region

MAX_WALLS = 20_000_000  # in the space of three weights, each counted from both sides
_LISTED_ORDER = 5040  # the pairs of elements of a Weyl group up to this order are listed

Choice = tuple[Region, Callable[[], list[Block]]]


def around(form: Question) -> Choice:
    """The region and the terms, for a question in its `best_form`."""
    operation, system, weights = form
    base = [x for weight in weights for x in system.scaled_root_coordinates(weight)]
    depths = np.kron(operation.signs, np.eye(system.rank, dtype=np.int64))
    highest = [argument.highest for argument in operation.arguments]
    dominance = np.kron(np.eye(len(weights), dtype=np.int64)[highest], system.cartan)
    if (values := exact_product(depths, base)).min() < 0:
        return _below_the_cone(system, -depths[values.argmin()], dominance, base), list
    if operation is PARTITION:
        inside = towards_rho(system, base)
        find_terms = partial(terms.of_nested_sets, system, nested_sets_at(system, inside))
        return chamber_region(system, inside), find_terms
    question = onto_lattice(form)[1]
    far = stable_multiple(question)
    point = _perturbed(far)
    if operation is MULTIPLICITY or system.weyl_order <= _LISTED_ORDER:
        rows = chamber_rows(system, point)
    else:
        _check_walls(system)
        rows = cell_rows(system, point)
    rows, inside = distinct(np.vstack([rows, dominance])), [x for w in point for x in w]
    if operation is MULTIPLICITY:  # every weight below lam occurs
        region = Region(rows, inside)
    else:
        region = Region(rows, inside, exact_product(rows, base) > 0, question)
    return region, partial(terms.of_question, far)


def _below_the_cone(system: RootSystem, row: Array, dominance: Array, base: list[int]) -> Region:
    """The region where one coordinate of the depth is negative, so that the count is 0."""
    rho = system.two_rho * (len(base) // system.rank)
    far = 1 + abs(dot(row.tolist(), rho))
    rows = distinct(np.vstack([row, dominance]))
    inside = [far * x + r for x, r in zip(base, rho)]
    return Region(rows, inside, (rows == row).all(axis=1), True)


def _perturbed(question: Question) -> list[Vector]:
    """The weights at which `leaves` takes its sides, in root coordinates times a constant."""
    system = question.system
    scale, nudge = perturbation(system)
    scaled = map(system.scaled_root_coordinates, shifted(question))
    *highest, target = (tuple([scale * x for x in weight]) for weight in scaled)
    return [*highest, tuple(x + system.determinant * e for x, e in zip(target, nudge))]


def _check_walls(system: RootSystem) -> None:
    size = sum(len(orbit.cosets) ** 3 for orbit in orbits(system, whole(system)))
    if size > MAX_WALLS:
        raise TooLargeError(
            f"a tensor formula of {system.name} is out of reach: its region lies among "
            f"{size // 2:,} walls, past the limit of {MAX_WALLS // 2:,}"
        )


def towards_rho(system: RootSystem, a: Sequence[int]) -> list[int]:
    """A point on no wall, on the `sides` of a perturbed by rho."""
    step, rank = 4 * sum(system.two_rho), system.rank
    return [
        (step * x + r) * step**rank + step ** (rank - 1 - i)
        for i, (x, r) in enumerate(zip(a, system.two_rho))
    ]


def nested_sets_at(system: RootSystem, inside: Sequence[int]) -> Vector:
    """The places in `nested_terms` of the cones that hold a point on no wall."""
    return tuple(
        k
        for k, term in enumerate(nested_terms(system))
        if all(dot(h, inside) > 0 for h in term.facets)
    )


def chamber_region(system: RootSystem, inside: Sequence[int]) -> Region:
    """The closed chamber of a point of the positive cone that is on no wall."""
    check_bases(system)
    return Region(narrowest(chamber_inequalities(system, sides(system, inside))), inside)
