"""The coordinates that pieces are found in, as forms in the symbols that users see."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import lcm
from typing import Any

from flint import fmpz_mpoly_ctx

from .._chambers.models import Congruence
from .._input.products import read_any_weight
from .._interrupts import cached_property
from .._lie.linear import Matrix, Number, Vector, dot, identity, negated
from .._polyhedra import lattices
from .._polyhedra.lattices import Rows, times
from .._questions import Operation
from .expansion import PeriodicPart
from .families import Family
from .multivariate import check_count, read_point
from .notation import NOTATIONS
from .writing import Inequality, Setting


class Chart(ABC):
    """A lattice with coordinates u, on which a count may be other than 0."""

    basis: Sequence[Sequence[int]]  # of the lattice, in the count's standard coordinates
    operation: Operation
    subject: str  # the count in words, such as "multiplicity of A2"
    symbols: Sequence[Sequence[Any]]
    is_whole: bool  # whether the symbols are the coordinates of the arguments
    key: Any  # tells apart the charts that have one setting
    dimension: int  # of the space that the symbols span

    @property
    @abstractmethod
    def forms(self) -> Rows:
        """Each coordinate u as a form in the symbols."""

    @property
    @abstractmethod
    def setting(self) -> Setting: ...

    @property
    @abstractmethod
    def equations(self) -> list[Vector]:
        """The forms in the symbols that cut out the span of the support, if that is smaller."""

    @abstractmethod
    def values_at(self, weights: Sequence[Any]) -> list[Any]:
        """The symbols' values at a user's arguments, which have to be valid and in the family."""

    @abstractmethod
    def any_values_at(self, weights: Sequence[Any]) -> list[Any] | None:
        """The same at a point whose coordinates are rational or symbolic; None off the family."""

    @abstractmethod
    def point(self, values: Sequence[Any]) -> list[int] | None:
        """The u of some values of the symbols; None if the count is plainly 0 there."""

    @abstractmethod
    def ray_in_symbols(self, ray: Vector) -> Vector: ...

    @abstractmethod
    def text(self, format: str) -> str:
        """The arguments as forms in the symbols, as in "lam = (a, b), mu = (0, 0)"."""

    def allows(self, values: Sequence[Any]) -> bool:
        """Whether some values meet the equations that are left out of the inequalities."""
        return True

    def shortest_form(self, form: Sequence[Number]) -> Sequence[Number]:
        return form

    def shortest_factor(self, factor: Congruence) -> tuple[Number, ...]:
        """The form of a periodic factor, in the symbols."""
        return tuple(times(factor.form, self.forms, len(self.setting.symbols)))

    def monomial_count(self, formula: Any) -> int:
        return sum(map(len, formula.parts.values()))

    def not_in_family(self) -> ValueError:
        return ValueError(f"these weights are not in the family {self.text('text')}")

    def inequalities(self, rows: Matrix, strict: bool = False) -> tuple[Inequality, ...]:
        """Inequalities in u as ones in the symbols, with each equation as two."""
        forms = (times(h, self.forms, len(self.setting.symbols)) for h in rows)
        found = [Inequality(lattices.whole_direction(self.shortest_form(x)), strict) for x in forms]
        found += [Inequality(x, False) for h in self.equations for x in (h, negated(h))]
        return tuple(sorted(found, reverse=True))

    def parts(self, formula: Any) -> list[PeriodicPart]:
        """A quasi-polynomial in u as one in the symbols."""
        count = len(self.setting.symbols)
        ring = fmpz_mpoly_ctx.get(("symbol", max(count, 1)), "deglex")
        scale = lcm(*(x.denominator for row in self.forms for x in row))
        units = identity(ring.nvars())
        forms = [
            ring.from_dict({e: int(scale * x) for e, x in zip(units, row)}) for row in self.forms
        ]
        found = []
        for factor, polynomial in formula.parts.items():
            # The forms are scaled, so each lower degree takes up the missing powers of the scale.
            degree = int(polynomial.total_degree())
            terms = {e: x * scale ** (degree - int(sum(e))) for e, x in polynomial.terms()}
            numerator = (
                polynomial.context().from_dict(terms).compose(*forms or [ring.gen(0)], ctx=ring)
            )
            if self.is_whole and numerator.total_degree() == 1:
                linear = self.shortest_form([int(numerator[e]) for e in units])
                numerator = (
                    ring.from_dict(dict(zip(units, map(int, linear)))) + numerator[(0,) * count]
                )
            denominator = formula.denominator * scale**degree
            found.append(
                PeriodicPart(
                    factor[0], factor[1], self.shortest_factor(factor), numerator, denominator
                )
            )
        return found


class FamilyChart(Chart):
    """The chart of a family of weights, in a multiplicity or a tensor coefficient."""

    def __init__(self, family: Family, basis: Matrix) -> None:
        """The basis spans the support, and is given in that of the family's lattice."""
        self.family, self.operation, self.symbols = family, family.operation, family.symbols
        self.basis = [times(row, family.lattice, family.standard_size) for row in basis]
        self.subject, self.is_whole = f"{family.operation.noun} of {family.group}", family.is_whole
        self.key, self.dimension = (
            None if family.is_whole else family.coordinates,
            len(family.lattice),
        )
        self._factors: dict[Congruence, tuple[Number, ...]] = {}

    def __reduce__(self) -> tuple[object, tuple[Any, ...], dict[str, Any]]:
        return FamilyChart, (self.family, ()), {"basis": self.basis}

    @cached_property
    def forms(self) -> Rows:
        solver = lattices.solver(self.basis, self.family.standard_size)
        return [*zip(*(times(row, solver, len(self.basis)) for row in self.family.to_standard))]

    @cached_property
    def setting(self) -> Setting:
        family, operation = self.family, self.family.operation
        letters = operation.letters if family.is_whole else [x.name for x in operation.arguments]
        depth = " + ".join(letters[:-1]) + f" - {letters[-1]}"
        return Setting(family.group.name, family.basis, family.names, family.congruences(), depth)

    @cached_property
    def equations(self) -> list[Vector]:
        family, size = self.family, self.family.standard_size
        solver = lattices.solver(family.lattice, size)
        inner = [times(row, solver, len(family.lattice)) for row in self.basis]
        normals = lattices.orthogonal(inner, len(family.lattice))
        images = [times(row, solver, len(family.lattice)) for row in family.to_standard]
        forms = ([dot(h, row) for row in images] for h in normals)
        return [lattices.whole_direction(self.shortest_form(x)) for x in forms]

    def shortest_form(self, form: Sequence[Number]) -> Sequence[Number]:
        return self.family.shortest_form(form)

    def shortest_factor(self, factor: Congruence) -> tuple[Number, ...]:
        if factor not in self._factors:
            self._factors[factor] = self.family.shortest_factor(
                factor.form, factor.modulus, self.forms
            )
        return self._factors[factor]

    def allows(self, values: Sequence[Any]) -> bool:
        return not dot(self.family.size_form, values)

    def ray_in_symbols(self, ray: Vector) -> Vector:
        return self.family.ray_in_symbols(tuple(times(ray, self.basis, self.family.standard_size)))

    def any_values_at(self, weights: Sequence[Any]) -> list[Any] | None:
        family = self.family
        point = read_point(family.operation, family.group, family.basis, weights)
        return family.values_at(family.invariants_of(point), whole=False)

    def values_at(self, weights: Sequence[Any]) -> list[Any]:
        family, group = self.family, self.family.group
        check_count(family.operation, weights)
        names = (argument.name for argument in family.operation.arguments)
        read = (
            read_any_weight(group, x, family.basis, name, True) for x, name in zip(weights, names)
        )
        invariants = [x for weight in read for x in group.shown(weight)]
        if (values := family.values_at(invariants, whole=True)) is None:
            raise self.not_in_family()
        return values

    def not_in_family(self) -> ValueError:
        family = self.family
        return ValueError(
            f"these weights are not in the family {self.text('text')}"
            + (", for integer values of its symbols" * (family.basis == "dynkin"))
        )

    def text(self, format: str) -> str:
        family = self.family
        columns = [*zip(*family.coordinates)] or [()] * len(family.symbols) * family.group.width(
            family.basis
        )
        forms = [NOTATIONS[format].linear(column, family.flat_names) for column in columns]
        pairs = zip(family.operation.arguments, family.weights_of(forms))
        return ", ".join(f"{argument.name} = ({', '.join(weight)})" for argument, weight in pairs)

    def point(self, values: Sequence[Any]) -> list[int] | None:
        family = self.family
        u, size = [dot(row, values) for row in self.forms], family.standard_size
        on_span = times(u, self.basis, size) == times(values, family.to_standard, size)
        whole = on_span and not dot(family.size_form, values) and all(x.denominator == 1 for x in u)
        return [*map(int, u)] if whole else None
