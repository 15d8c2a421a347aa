"""Traces of products of two and of three generators: Dynkin indices and anomaly coefficients."""

from collections import defaultdict
from itertools import combinations_with_replacement
from math import prod

from .._lie.bases import scaled_canonical
from .._lie.embeddings import usual
from .._lie.irreducibles import dynkin_index, smallest
from .._lie.linear import Number, Vector, ratio
from .._lie.products import Reductive, Table, Weight, plain
from .._lie.systems import RootSystem
from .._lie.weyl import dimension


def _check_factors(group: Reductive) -> None:
    if group.has_gl:
        raise ValueError(
            f"{group} has a factor gl(n), which is two gauge groups: branch to SU(n)xU(1) first"
        )


def _index(system: RootSystem, lam: Vector) -> Number:
    """The Dynkin index for each dimension of the irreducible."""
    return ratio(dynkin_index(system, lam), dimension(system, lam))


def _cubic_casimir(system: RootSystem, lam: Vector) -> int:
    """Up to a factor: the sum of the cubes of the coordinates of lam + rho, which add up to 0."""
    return sum(x**3 for x in scaled_canonical(system, [label + 1 for label in lam]))


def _anomaly(system: RootSystem, lam: Vector) -> Number:
    """The cubic anomaly for each dimension of the irreducible. Only su(n), from n = 3, has one."""
    twin, order = usual(system)
    if twin.family != "A" or twin.rank == 1:
        return 0
    unit = (twin.rank + 1) * _cubic_casimir(twin, smallest(twin))
    return ratio(_cubic_casimir(twin, tuple(lam[i] for i in order)), unit)


def dynkin_indices(group: Reductive, table: Table) -> tuple[Number, ...]:
    _check_factors(group)

    def share(system: RootSystem | None, weight: Weight) -> Number:
        return _index(system, weight) if system else 2 * weight[0] ** 2

    sizes = {lam: count * group.dimension(lam) for lam, count in table.items()}
    return tuple(
        plain(sum(size * share(factor.system, lam[at]) for lam, size in sizes.items()))
        for factor, at in zip(group.factors, group.places)
    )


def anomalies(group: Reductive, table: Table) -> dict[tuple[int, ...], Number]:
    _check_factors(group)
    found = defaultdict[tuple[int, ...], Number](int)
    for lam, count in table.items():
        size, factors = count * group.dimension(lam), [*enumerate(zip(group.factors, group.places))]
        charges = {k: lam[at.start] for k, (x, at) in factors if not x.system and lam[at.start]}
        for places in (*zip(charges), *combinations_with_replacement(charges, 3)):
            found[places] += size * prod(charges[k] for k in places)
        for k, (factor, at) in factors:
            if factor.system:
                found[k, k, k] += size * _anomaly(factor.system, lam[at])
                for j, charge in charges.items():
                    found[tuple(sorted((k, k, j)))] += (
                        size * charge * _index(factor.system, lam[at])
                    )
    return {places: plain(found[places]) for places in sorted(found) if found[places]}
