"""Choosing a formula's terms and region at a base point."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from .._errors import TooLargeError
from .._nested import nested_terms
from .._roots import RootSystem, Vector, dot
from .._tubes import orbits, perturbation, whole
from .._walk import Question
from .._walls import chamber_inequalities, sides
from . import terms
from .arrangement import cell_rows, chamber_rows, check_bases
from .cones import Array, distinct, exact_product
from .multiples import far_along, onto_lattice, times
from .regions import Region

MAX_WALLS = 20_000_000  # in the space of three weights, each counted from both sides
_LISTED_ORDER = 5040  # the pairs of elements of a Weyl group up to this order are listed

Choice = tuple[Region, Callable[[], list[terms.Block]]]


def around(system: RootSystem, form: Question) -> Choice:
    """The region and the terms, for weights in Dynkin labels whose target is dominant."""
    base = [x for weight in form for x in system.scaled_root_coordinates(weight)]
    rank, count = system.rank, len(form)
    depths = np.kron([1] if count == 1 else [1] * (count - 1) + [-1], np.eye(rank, dtype=int))
    dominance = np.kron(np.eye(count, dtype=int), system.cartan)[: (0, 1, 3)[count - 1] * rank]
    if (values := exact_product(depths, base)).min() < 0:
        return _below_the_cone(system, -depths[values.argmin()], dominance, base), list
    if count == 1:
        inside = towards_rho(system, base)
        find_terms = partial(terms.of_nested_sets, system, members(system, inside))
        return chamber_region(system, inside), find_terms
    question = onto_lattice(system, form)[1]
    far = far_along(system, question)
    point = _perturbed(system, far)
    if count == 2 or system.weyl_order <= _LISTED_ORDER:
        rows = chamber_rows(system, point)
    else:
        _check_walls(system)
        rows = cell_rows(system, point)
    rows, inside = distinct(np.vstack([rows, dominance])), [x for w in point for x in w]
    if count == 2:  # every weight below lam occurs
        region = Region(rows, inside)
    else:
        region = Region(rows, inside, exact_product(rows, base) > 0, (system, question))
    return region, partial(terms.of_walk, system, far)


def _below_the_cone(system: RootSystem, row: Array, dominance: Array, base: list[int]) -> Region:
    """The count is 0 wherever this one coordinate of the depth is negative."""
    rho = system.two_rho * (len(base) // system.rank)
    far = 1 + abs(dot(row.tolist(), rho))
    rows = distinct(np.vstack([row, dominance]))
    inside = [far * x + r for x, r in zip(base, rho)]
    return Region(rows, inside, (rows == row).all(axis=1), True)


def _perturbed(system: RootSystem, question: Question) -> list[Vector]:
    """The weights at which `leaves` takes its sides, in root coordinates times a constant."""
    scale, nudge = perturbation(system)
    shifted = [[x + 1 for x in weight] for weight in question]
    if len(question) == 2:
        shifted[1] = [*question[1]]
    *tops, target = times(scale, [tuple(system.scaled_root_coordinates(w)) for w in shifted])
    return [*tops, tuple(x + system.index * e for x, e in zip(target, nudge))]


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


def members(system: RootSystem, inside: Sequence[int]) -> Vector:
    """The indices in `nested_terms` of the cones that hold a point on no wall."""
    return tuple(
        k
        for k, term in enumerate(nested_terms(system))
        if all(dot(h, inside) > 0 for h in term.facets)
    )


def chamber_region(system: RootSystem, inside: Sequence[int]) -> Region:
    """The closed chamber of a point of the positive cone that is on no wall."""
    check_bases(system)
    return Region(np.array(chamber_inequalities(system, sides(system, inside)), np.int8), inside)
