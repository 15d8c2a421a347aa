"""A whole count as users hold it: a formula on each of finitely many cones."""

import json
from collections.abc import Sequence
from itertools import accumulate
from math import lcm
from typing import Any

import numpy as np
from flint import fmpz_mpoly_ctx

from .._chambers.models import Congruence
from .._input.families import has_symbols
from .._input.products import read_any_weight
from .._interrupts import cached_property
from .._lie.linear import Matrix, Vector, dot, identity, negated
from .._planning.options import Options
from .._polyhedra import cones, lattices
from .._polyhedra.arrays import exact_product, narrowest
from .._polyhedra.lattices import Rows, times
from .expansion import PeriodicPart
from .families import Family
from .multivariate import Formula, check_count, read_point
from .notation import NOTATIONS, check_format
from .pieces import Piece, Pieces
from .stored_pieces import pieces_of
from .term_sums import Polynomials
from .writing import Inequality, Setting

_SHOWN_PIECES = 40  # more would stall a notebook


class _Chart:
    """The coordinates u that a family's pieces are found in, as forms in its symbols."""

    def __init__(self, family: Family, basis: Matrix) -> None:
        """The basis spans the support, and is given in that of the family's lattice."""
        self.family, size = family, family.standard_size
        self.basis = [times(row, family.lattice, size) for row in basis]
        self._factors: dict[Congruence, Any] = {}

    def __reduce__(self) -> tuple[object, tuple[Any, ...], dict[str, Any]]:
        return _Chart, (self.family, ()), {"basis": self.basis}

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
    def _equations(self) -> list[Vector]:
        """The forms in the symbols that cut out the span of the support, if that is smaller."""
        family, size = self.family, self.family.standard_size
        solver = lattices.solver(family.lattice, size)
        inner = [times(row, solver, len(family.lattice)) for row in self.basis]
        normals = lattices.orthogonal(inner, len(family.lattice))
        images = [times(row, solver, len(family.lattice)) for row in family.to_standard]
        return [self._inequality([dot(h, row) for row in images]) for h in normals]

    def _inequality(self, form: Sequence[Any]) -> Vector:
        return lattices.whole_direction(self.family.shortest_form(form))

    def inequalities(self, rows: Matrix) -> tuple[Inequality, ...]:
        """Inequalities in u as ones in the symbols, with each equation as two."""
        count = len(self.family.coordinates)
        found = [self._inequality(times(h, self.forms, count)) for h in rows]
        found += [*self._equations, *map(negated, self._equations)]
        return tuple(Inequality(row, False) for row in sorted(found, reverse=True))

    def parts(self, formula: Polynomials) -> list[PeriodicPart]:
        """A quasi-polynomial in u as one in the symbols."""
        count = len(self.family.coordinates)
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
            if self.family.is_whole and numerator.total_degree() == 1:
                linear = self.family.shortest_form([int(numerator[e]) for e in units])
                numerator = (
                    ring.from_dict(dict(zip(units, map(int, linear)))) + numerator[(0,) * count]
                )
            if factor not in self._factors:
                self._factors[factor] = self.family.shortest_factor(
                    factor.form, factor.modulus, self.forms
                )
            denominator = formula.denominator * scale**degree
            found.append(PeriodicPart(*factor[:2], self._factors[factor], numerator, denominator))
        return found

    def values_at(self, weights: Sequence[Any]) -> list[Any]:
        """The symbols' values at a user's dominant weights, which have to be in the family."""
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
        """The weights as forms in the symbols, as in "lam = (a, b), mu = (0, 0)"."""
        family = self.family
        columns = [*zip(*family.coordinates)] or [()] * len(family.symbols) * family.group.width(
            family.basis
        )
        forms = [NOTATIONS[format].linear(column, family.flat_names) for column in columns]
        pairs = zip(family.operation.arguments, family.weights_of(forms))
        return ", ".join(f"{argument.name} = ({', '.join(weight)})" for argument, weight in pairs)

    def point(self, values: Sequence[Any]) -> list[int] | None:
        """The u of some values of the symbols; None if the count is plainly 0 there."""
        family = self.family
        u, size = [dot(row, values) for row in self.forms], family.standard_size
        on_span = times(u, self.basis, size) == times(values, family.to_standard, size)
        whole = on_span and not dot(family.size_form, values) and all(x.denominator == 1 for x in u)
        return [*map(int, u)] if whole else None


class PieceFormula(Formula):
    """The formula of one piece, which is already expanded."""

    def __init__(self, chart: _Chart, piece: Piece) -> None:
        self._chart, self._piece = chart, piece
        self._frame: Any = chart.family

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return PieceFormula, (self._chart, self._piece)

    @cached_property
    def _setting(self) -> Setting:
        return self._chart.setting

    @cached_property
    def _parts(self) -> list[PeriodicPart]:
        return self._chart.parts(self._piece.formula)

    def _monomial_count(self) -> int:
        return sum(map(len, self._piece.formula.parts.values()))

    def _inequalities(self) -> tuple[Inequality, ...]:
        return self._chart.inequalities(self._piece.inequalities)

    def _symbols(self) -> Sequence[Sequence[Any]]:
        return self._chart.family.symbols

    def _family_key(self) -> Any:
        return None if self._chart.family.is_whole else self._chart.family.coordinates

    def _rays(self) -> list[Vector]:
        chart = self._chart
        rays = cones.generators(self._piece.inequalities, len(chart.basis))[0]
        standard = (times(ray, chart.basis, chart.family.standard_size) for ray in rays)
        return [chart.family.ray_in_symbols(tuple(ray)) for ray in standard]

    def _values_at(self, weights: Sequence[Any]) -> list[Any] | None:
        """The symbols' values at a point whose coordinates are rational or symbolic."""
        family = self._chart.family
        point = read_point(family.operation, family.group, family.basis, weights)
        return family.values_at(family.invariants_of(point), whole=False)

    def _symbolic_values(self, weights: Sequence[Any]) -> Sequence[Any]:
        if (values := self._values_at(weights)) is None:
            raise self._chart.not_in_family()
        return values

    def _contains(self, weights: Sequence[Any]) -> bool:
        return (values := self._values_at(weights)) is not None and self._holds(values)

    def _holds(self, values: Sequence[Any]) -> bool:
        same_sizes = not dot(self._chart.family.size_form, values)
        return same_sizes and all(dot(row, values) >= 0 for row, _ in self.inequalities)

    def _value(self, weights: Sequence[Any]) -> int | None:
        if not self._holds(values := self._chart.values_at(weights)):
            return None
        return 0 if (u := self._chart.point(values)) is None else self._piece.formula(u)


class Piecewise(Sequence[Formula]):
    """A whole count: a sequence of formulas whose cones cover its support and do not overlap.

    Get one from an algebra's `multiplicity_pieces` or `tensor_pieces`.
    """

    def __init__(self, chart: _Chart, found: Pieces) -> None:
        self._chart, self._found = chart, found
        self._formulas = tuple(PieceFormula(chart, piece) for piece in found.pieces)

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return Piecewise, (self._chart, self._found)

    def __len__(self) -> int:
        return len(self._formulas)

    def __getitem__(self, index: Any) -> Any:
        return self._formulas[index]

    def __eq__(self, other: object) -> bool:
        return {*self} == {*other} if isinstance(other, Piecewise) else NotImplemented

    def __hash__(self) -> int:
        return hash(frozenset(self))

    def __repr__(self) -> str:
        family = self._chart.family
        where = "" if family.is_whole else f" at {self._chart.text('text')}"
        count = f"{len(self):,} piece{'s' * (len(self) > 1)}"
        return f"<Piecewise {family.operation.noun} of {family.group}{where}, with {count}>"

    def __str__(self) -> str:
        return self.export("text")

    def _repr_latex_(self) -> str | None:
        short = len(self) <= _SHOWN_PIECES and all(x._repr_latex_() for x in self._formulas)
        return f"$\\displaystyle {self.export('latex')}$" if short else None

    @cached_property
    def support(self) -> tuple[Inequality, ...]:
        """The inequalities of the union of the pieces, as a formula's `inequalities` are given.

        >>> [row.coefficients for row in algebra("A1").tensor_pieces().support]
        [(1, 1, -1), (1, -1, 1), (-1, 1, 1)]
        """
        return self._chart.inequalities(self._found.support)

    @cached_property
    def _all_inequalities(self) -> tuple[Any, list[int]]:
        """Every piece's inequalities in u, and where each piece starts. Each has a row of 0."""
        zero = (0,) * len(self._chart.basis)
        blocks = [(zero, *piece.inequalities) for piece in self._found.pieces]
        rows = narrowest([row for block in blocks for row in block])
        return rows, [*accumulate(map(len, blocks[:-1]), initial=0)]

    def __call__(self, *weights: Any) -> int:
        """The exact count. Weights that are not dominant, or not in the family, are an error.

        Args:
            weights: as many as the count takes, whole and in the basis of the pieces.

        >>> count = algebra("A2").tensor_pieces()
        >>> count([50, 50], [50, 50], [50, 50]), count([1, 0], [1, 0], [5, 5])
        (51, 0)
        """
        if any(map(has_symbols, weights)):
            raise TypeError("symbols do not tell which piece they are in: call one of the pieces")
        if (u := self._chart.point(self._chart.values_at(weights))) is None:
            return 0
        rows, starts = self._all_inequalities
        holds = np.logical_and.reduceat(exact_product(rows, u) >= 0, starts)
        return self._found.pieces[holds.argmax()].formula(u) if holds.any() else 0

    def _on_one_line(self) -> str:
        """The pieces as one cell of a table, as in "a + 1 if b >= a, a >= 0; b + 1 if ..."."""
        cases = ((x._body_or_size(), ", ".join(x._conditions("text"))) for x in self._formulas)
        return "; ".join(f"{body} if {rows}" if rows else body for body, rows in cases)

    def export(self, format: str) -> str:
        """Write every piece with its cone, and the lattice on which they all hold.

        Args:
            format: "text", "latex", "json", "sage" or "mathematica".

        >>> algebra("A1").multiplicity_pieces().export("text").splitlines()[2:]
        ['piece 1 of 1: 1', '  x1 >= y1', '  y1 >= 0']
        """
        check_format(format)
        chart, setting = self._chart, self._chart.setting
        setting.check_names(format)
        if format == "json":
            record = setting.record() | {"weights": chart.text("text")}
            record["support"] = [row._asdict() for row in self.support]
            record["congruences"] = setting.congruence_records()
            return json.dumps(record | {"formulas": [x._record() for x in self._formulas]})
        pairs = [
            (setting.body(x._parts, format), setting.conditions(x.inequalities, format))
            for x in self._formulas
        ]
        if format == "sage":
            lines = [f"    ({body}, [{', '.join(rows)}])," for body, rows in pairs]
            support = ", ".join(setting.conditions(self.support, format))
            return setting.sage("pieces = [", *lines, "]", f"support = [{support}]")
        if format == "mathematica":
            lattice = setting.lattice(format)
            cases = (
                f"{{{body}, {' && '.join([*rows, *lattice]) or True}}}" for body, rows in pairs
            )
            return f"Piecewise[{{{', '.join(cases)}}}, 0]"
        if format == "latex":
            lines = [rf"{body} & \text{{if }} {{{', '.join(rows)}}}" for body, rows in pairs]
            cases_text = r" \\ ".join([*lines, r"0 & \text{otherwise}"])
            where = rf"\quad \text{{where }} {setting.lattice_text(format)}"
            return rf"\begin{{cases}} {cases_text} \end{{cases}} {where}"
        lines = [] if chart.family.is_whole else [chart.text(format)]
        lines.append(
            f"the count is 0 unless {setting.lattice_text(format)}, and outside every piece"
        )
        for k, (body, rows) in enumerate(pairs, 1):
            lines += ["", f"piece {k} of {len(pairs)}: {body}", *(f"  {row}" for row in rows)]
        return "\n".join(lines)


def piecewise(family: Family, options: Options) -> Piecewise:
    found = pieces_of(family, options)
    return Piecewise(_Chart(family, found.basis), found)
