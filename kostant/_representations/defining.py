"""Embeddings in a classical algebra or gl(n), by what its defining module becomes.

Every module of the right dimension gives one, if it has the algebra's invariant form.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, permutations, product
from typing import Any

from .._lie.bases import SIGNED
from .._lie.embeddings import Restriction, automorphisms, usual
from .._lie.irreducibles import frobenius_schur, smallest
from .._lie.linear import dot, ratio
from .._lie.products import Factor, Reductive, Table, Weight, plain, reductive
from .._planning.options import DEFAULTS
from .by_dimension import irreducibles_up_to
from .characters import add_to, all_weights, character, dimension

FORM = {"A": 0, "B": 1, "C": -1, "D": 1}  # the Frobenius-Schur indicator of the defining module


def defining_weight(group: Reductive) -> Weight | None:
    """The highest weight of the defining module; None unless the algebra is classical or gl(n)."""
    if len(group.factors) > 1 or not group.parts or group.parts[0].system.family not in SIGNED:
        return None
    return smallest(group.parts[0].system) + (1,) * group.has_gl


def form_of(group: Reductive) -> int:
    return FORM[group.parts[0].system.family]


def from_defining(group: Reductive, sub: Reductive, table: Table) -> Restriction:
    """The embedding by a module, whose weights, highest first, are the images of the e_i."""
    system, size = group.parts[0].system, dimension(sub, table)
    weights = [w for w, n in all_weights(sub, character(sub, table)).items() for _ in range(n)]
    weights.sort(key=lambda w: (dot(sub.heights, w), w), reverse=True)
    sums = [*zip(*map(accumulate, zip(*weights)))]
    rows: list[Any] = sums[: system.rank]
    if group.has_gl:  # a fundamental weight has no charge
        mean = [ratio(x, size) for x in sums[-1]]
        rows = [[x - k * y for x, y in zip(row, mean)] for k, row in enumerate(rows, 1)] + [mean]
    if system.family == "D":
        rows[-2] = [x - ratio(y, 2) for x, y in zip(rows[-2], rows[-1])]
    if system.family in "BD":
        rows[-1] = [ratio(y, 2) for y in rows[-1]]
    return Restriction(group, sub, tuple(tuple(map(plain, row)) for row in rows))


def with_other_chirality(restriction: Restriction) -> list[Restriction]:
    """The embedding, and in type D the one with the half-spinors exchanged if that is another."""
    rows, system = restriction.matrix, restriction.group.parts[0].system
    other = restriction._replace(matrix=(*rows[:-2], *rows[:-3:-1]))
    return [restriction, other] if system.family == "D" and other != restriction else [restriction]


def smallest_with_form(sub: Reductive, lam: Weight, form: int) -> Table:
    """The least module that holds an irreducible, and is orthogonal (1), symplectic (-1) or any."""
    if form in (0, frobenius_schur(sub, lam)):
        return {lam: 1}
    return add_to({lam: 1}, {sub.dual(lam): 1})


def every_module(group: Reductive, sub: Reductive) -> Iterator[Table]:
    """What the defining module can become under a semisimple algebra that acts faithfully."""
    size, form = group.dimension(defining_weight(group) or ()), form_of(group)
    weights = [x for x in irreducibles_up_to(sub, size, DEFAULTS) if any(x)]
    units = [smallest_with_form(sub, x, form) for x in weights if not form or x >= sub.dual(x)]
    sized = [(dimension(sub, unit), unit) for unit in units]

    def extended(table: Table, left: int, end: int) -> Iterator[Table]:
        if all(any(any(lam[place]) for lam in table) for _, place in sub.parts):
            yield add_to(dict(table), {sub.zero: left})
        for k, (used, unit) in enumerate(sized[:end]):
            if used <= left:
                yield from extended(add_to(dict(table), unit), left - used, k + 1)

    return extended({}, size, len(sized))


def symmetries(sub: Reductive) -> Iterator[list[int]]:
    """The orders of the nodes that come from automorphisms of a semisimple algebra."""
    twins = [usual(system) for system, _ in sub.parts]
    for order in permutations(range(len(twins))):
        if all(twins[k][0] is twin for k, (twin, _) in zip(order, twins)):
            for twists in product(*(automorphisms(twin) for twin, _ in twins)):
                yield [
                    sub.parts[k].place.start + twins[k][1][twist[i]]
                    for k, twist, (_, own) in zip(order, twists, twins)
                    for i in own
                ]


def _block(sub: Reductive, places: Sequence[int], label: int = 1) -> Weight:
    """The defining module of one factor, or the product of those of two."""
    weight = [*sub.zero]
    for factor, at in ((sub.factors[k], sub.places[k]) for k in places):
        labels = [label * x for x in smallest(factor.system)] if factor.system else []
        weight[at] = labels + [1] * (factor.rank - len(labels))
    return tuple(weight)


def as_blocks(group: Reductive, sub: Reductive, spellings: Sequence[str]) -> Table | None:
    """The defining module, if each factor is a block along the diagonal; None if they do not fit.

    The spellings tell so(3) and so(4) from the same algebras by other names.
    """
    form, table, places = form_of(group), Counter[Weight](), [*range(len(sub.factors))]
    while places:
        used = places[: 2 if spellings[places[0]] == "so4" else 1]
        lam = _block(sub, used, 2 if spellings[places[0]] == "so3" else 1)
        table.update(smallest_with_form(sub, lam, form))
        del places[: len(used)]
    left = group.dimension(defining_weight(group) or ()) - dimension(sub, table)
    return add_to(dict(table), {sub.zero: left}) if left >= 0 else None


def polynomial_irreducibles(sub: Reductive, size: int) -> list[Table]:
    """The faithful irreducibles of a dimension, for gl factors, with the fewest boxes first."""
    if not all(x.system and x.matrices for x in sub.factors):
        return []
    special = reductive(*(Factor(x.system) for x in sub.factors))
    found = []
    for lam in irreducibles_up_to(special, size, DEFAULTS):
        labels = [lam[place] for _, place in special.parts]
        if special.dimension(lam) == size and all(map(any, labels)):
            found.append(tuple(y for x in labels for y in (*x, dot(x, range(1, len(x) + 1)))))
    return [{lam: 1} for lam in sorted(found, key=lambda x: sum(x[k] for k in sub.charges))]
