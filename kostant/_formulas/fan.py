"""The chambers of the partition function, and the nested sets whose cones make them."""

import json
from collections import Counter
from dataclasses import dataclass
from functools import cache, partial
from math import lcm, prod
from typing import Any

from .._chambers.format import LISTED_ON_REQUEST, LISTED_RANK, MODELLED_RANK
from .._chambers.modules import find, load
from .._chambers.nested import flats, nested_terms
from .._errors import ModuleError, TooLargeError, rounded
from .._input.weights import check_basis, read_question
from .._interrupts import cached_property
from .._lie.bases import from_labels
from .._lie.linear import Matrix, Vector, primitive
from .._lie.systems import RootSystem
from .._polyhedra import cones
from .._polyhedra.arrays import narrowest
from .._questions import PARTITION
from . import selection, terms
from .frames import Frame
from .multivariate import Formula
from .notation import check_format, point
from .regions import Region

MAX_NESTED_SETS = 150_000  # that are listed


@dataclass(frozen=True)
class NestedSet:
    """A maximal proper nested set.

    Each of its `flats` is a tuple of positive roots, and ray k of its cone is the highest root of
    flat k. The flats come largest first.
    """

    flats: tuple[Matrix, ...]
    rays: Matrix

    def __repr__(self) -> str:
        return f"<NestedSet with rays {', '.join(map(point, self.rays))}>"


class Chamber:
    """A closed cone on which the partition function is one quasi-polynomial.

    Get one from an algebra's `chamber` or `chambers`. Everything is in the basis of that call.
    """

    def __init__(self, frame: Frame, region: Region, members: Vector) -> None:
        self._frame, self._region, self._members = frame, region, members

    @cached_property
    def formula(self) -> Formula:
        """The partition function on the whole closed chamber.

        >>> algebra("A2").chamber([2, 5]).formula([7, 7])
        8
        """
        find_terms = partial(terms.of_nested_sets, self._frame.system, self._members)
        return Formula(self._frame, self._region, find_terms)

    @property
    def inequalities(self) -> Matrix:
        """Rows h that mean h.a >= 0. None is redundant.

        >>> algebra("A2").chamber([2, 5]).inequalities
        ((1, 0), (-1, 1))
        """
        return tuple(row.coefficients for row in self.formula.inequalities)

    @cached_property
    def rays(self) -> Matrix:
        """The shortest integer vector along each extreme ray.

        >>> algebra("A2").chamber([2, 5]).rays
        ((0, 1), (1, 1))
        """
        system, found = self._frame.system, []
        for ray in cones.generators([row for row, _ in self._region.facets], system.rank)[0]:
            image = from_labels(system, system.labels(ray), self._frame.basis)
            scale = lcm(*(x.denominator for x in image))
            found.append(primitive([int(scale * x) for x in image]))
        return tuple(found)

    @property
    def nested_sets(self) -> tuple[NestedSet, ...]:
        """The nested sets whose cones hold the chamber. Each gives one term of the formula.

        >>> algebra("A2").chamber([2, 5]).nested_sets
        (<NestedSet with rays (1, 1), (0, 1)>,)
        """
        return tuple(_nested_set(self._frame.system, k, self._frame.basis) for k in self._members)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Chamber):
            return NotImplemented
        return (self._frame, self._members) == (other._frame, other._members)

    def __hash__(self) -> int:
        return hash((self._frame, self._members))

    def __repr__(self) -> str:
        count = len(self._members)
        return (
            f"<Chamber of {self._frame.system.name} in the {self._frame.basis} basis, "
            f"with {count} nested set{'s' * (count > 1)}>"
        )

    def __str__(self) -> str:
        return self.export("text")

    def _repr_latex_(self) -> str | None:
        return self.formula._repr_latex_()

    def export(self, format: str) -> str:
        """Write the chamber for a person or for another program.

        Text and JSON have the rays and the nested sets too, and give the size of a formula that is
        too large to expand. The other formats write the formula only.

        Args:
            format: "text", "latex", "json", "sage" or "mathematica".

        >>> algebra("A2").chamber([2, 5]).export("text").splitlines()[0]
        'inequalities: a1 >= 0, a2 >= a1'
        """
        check_format(format)
        if format == "json":
            nested = [{"flats": x.flats, "rays": x.rays} for x in self.nested_sets]
            record = {"inequalities": self.inequalities, "rays": self.rays, "nested_sets": nested}
            record["congruences"] = self.formula._setting.congruence_records()
            try:
                return json.dumps(record | {"formula": self.formula._record()})
            except TooLargeError as error:
                return json.dumps(record | {"formula": None, "reason": str(error)})
        if format != "text":
            return self.formula.export(format)
        lines = [
            f"inequalities: {', '.join(self.formula._conditions('text'))}",
            f"rays: {', '.join(map(point, self.rays))}",
            "nested sets, by their highest roots:",
            *(f"  {', '.join(map(point, nested.rays))}" for nested in self.nested_sets),
            f"formula: {self.formula._body_or_size()}",
        ]
        if self._frame.basis != "root":  # there, integer coordinates are enough
            lines.append("where a is in the root lattice")
        return "\n".join(lines)


@cache
def _roots_in(system: RootSystem, basis: str) -> dict[Vector, Any]:
    return {x: from_labels(system, system.labels(x), basis) for x in system.positive_roots}


@cache
def _nested_set(system: RootSystem, number: int, basis: str) -> NestedSet:
    term, image = nested_terms(system)[number], _roots_in(system, basis)
    pairs = sorted(zip(flats(system, term), term.rays), key=lambda pair: (-len(pair[0]), pair[1]))
    return NestedSet(
        tuple(tuple(image[root] for root in flat) for flat, _ in pairs),
        tuple(image[ray] for _, ray in pairs),
    )


def nested_sets(system: RootSystem) -> tuple[NestedSet, ...]:
    """All the maximal proper nested sets, in simple-root coordinates."""
    # There are as many as the product of the exponents, the partition conjugate to these numbers.
    of_each_height = Counter(map(sum, system.positive_roots)).values()
    count = prod(sum(n > k for n in of_each_height) for k in range(system.rank))
    if count > MAX_NESTED_SETS:
        raise TooLargeError(
            f"{system} has about {rounded(count, MAX_NESTED_SETS)} maximal proper nested sets, and "
            f"at most {MAX_NESTED_SETS:,} are listed"
        )
    return tuple(_nested_set(system, k, "root") for k in range(len(nested_terms(system))))


def _why_no_list(system: RootSystem, has_models: bool) -> str:
    """The message for an algebra whose chambers are not listed, with advice that works for it."""
    one = "`chamber(a)` finds the one at a point"
    if system.name in LISTED_ON_REQUEST:
        return (
            f"the module of {system} lists no chambers, because there are so many: {one}, and "
            f"`kostant-generate {system} --chambers` makes a module that lists them"
        )
    cause = f"{system} has too many chambers to list"
    if has_models:
        return f"{cause}: {one}"
    if system.rank <= MODELLED_RANK[system.family]:
        return f"{cause}: {one}, once `kostant-generate {system}` has made a module"
    return f"{cause}, and no models to find one with; the partition function needs none at small a"


def chambers(system: RootSystem, basis: str) -> tuple[Chamber, ...]:
    """All the chambers, in the order of the module."""
    check_basis(basis)
    always = system.rank <= LISTED_RANK[system.family]
    module = load(system) if always else find(system, look_again=True)
    if module is None:
        raise ModuleError(_why_no_list(system, False))
    if (listed := module.chambers) is None:
        raise ValueError(_why_no_list(system, module.has_models))
    frame = Frame(system, basis)
    return tuple(Chamber(frame, Region(narrowest(rows), None), members) for rows, members in listed)


def chamber(system: RootSystem, a: Any, basis: str) -> Chamber:
    """The chamber of a, moved a little towards rho."""
    (labels,) = read_question(PARTITION, system, (a,), basis).weights
    scaled = system.scaled_root_coordinates(labels)
    if min(scaled) < 0:
        raise ValueError(
            f"a is outside the cone of the positive roots of {system}, so it is in no chamber: "
            f"its coefficient of simple root {scaled.index(min(scaled)) + 1} is negative"
        )
    load(system).need_models()
    inside = selection.towards_rho(system, scaled)
    region = selection.chamber_region(system, inside)
    return Chamber(Frame(system, basis), region, selection.nested_sets_at(system, inside))
