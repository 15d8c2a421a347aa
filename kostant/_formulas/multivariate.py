"""Formulas in all the coordinates of one, two or three weights."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import lcm
from typing import Any

import numpy as np

from .._chambers.modules import load
from .._chambers.terms import Block
from .._errors import TooLargeError
from .._input.families import has_symbols
from .._input.products import padded_to
from .._input.scalars import read_number
from .._input.sequences import entries, has_length
from .._input.weights import read_weight
from .._interrupts import cached_property
from .._lie.bases import from_labels
from .._lie.linear import Matrix, Vector, negated, primitive
from .._lie.products import Reductive, as_reductive
from .._planning import evaluation
from .._polyhedra import cones
from .._polyhedra.lattices import whole_direction
from .._questions import Operation, Question
from . import selection
from .congruences import congruences
from .expansion import PeriodicPart, check_size, expand, monomial_count
from .frames import Frame, best_frame
from .notation import check_format
from .regions import Region
from .writing import Inequality, Setting, part_record

_MOST_RAYS = 2000
_NOTEBOOK_MONOMIALS = 500  # more than these would stall a browser


class Formula:
    """A quasi-polynomial in all the coordinates, and the region where it equals a count.

    Get one from an algebra's `partition_formula`, `multiplicity_formula` or `tensor_formula`.
    It stays a sum of terms until it is printed or exported. The pieces of a `Piecewise` are
    formulas too. Two are equal if they give one count in the same symbols, on the same region.
    """

    def __init__(self, frame: Frame, region: Region, find_terms: Callable[[], list[Block]]) -> None:
        self._frame, self._region, self._find_terms = frame, region, find_terms

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return Formula, (self._frame, self._region, self._find_terms)

    def __repr__(self) -> str:
        setting, noun = self._setting, self._frame.operation.noun
        basis = f" in the {setting.basis} basis" * bool(setting.basis)
        return f"<Formula for the {noun} of {setting.algebra}{basis}>"

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, Formula) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    @cached_property
    def _key(self) -> Any:
        """A count has only one quasi-polynomial on a region, so no expansion is needed."""
        try:
            region: Any = self.inequalities
        except TooLargeError:
            region = self._frame, self._region.rows.tobytes()
        setting = self._setting
        return setting.algebra, setting.basis, setting.names, self._family_key(), region

    def _family_key(self) -> Any:
        return None

    @cached_property
    def _setting(self) -> Setting:
        frame = self._frame
        conditions = congruences(frame)
        return Setting(frame.system.name, frame.basis, frame.names, conditions, frame.depth_text)

    @cached_property
    def _terms(self) -> list[Block]:
        return self._find_terms()

    @cached_property
    def _parts(self) -> list[PeriodicPart]:
        if self._region.vanishes:
            return []
        check_size(self._frame)  # before the terms, which may take long to find
        return expand(self._frame, self._terms)

    def _read(self, values: Sequence[Any], highest: bool) -> list[Vector]:
        frame, arguments = self._frame, self._frame.operation.arguments
        check_count(frame.operation, values)
        return [
            read_weight(frame.system, x, frame.basis, argument.name, highest and argument.highest)
            for x, argument in zip(values, arguments)
        ]

    def contains(self, *weights: Any) -> bool:
        """Whether the weights are in the region. The root-lattice condition plays no part.

        Args:
            weights: as many as the count takes, in the formula's basis; any rationals will do.

        >>> f = algebra("A2").partition_formula([2, 5])
        >>> f.contains([3, 3]), f.contains([4, 3])
        (True, False)
        """
        if any(map(has_symbols, weights)):
            raise TypeError(
                "`contains` takes numbers; for symbols, see the formula's `inequalities`"
            )
        return self._contains(weights)

    def _contains(self, weights: Sequence[Any]) -> bool:
        frame = self._frame
        try:
            labels = self._read(weights, False)
        except ValueError:  # the point is no weight, but the region is a cone
            point = read_point(frame.operation, as_reductive(frame.system), frame.basis, weights)
            scale, size = frame.unit * lcm(*(x.denominator for x in point)), len(frame.names[0])
            scaled = [[scale * x for x in point[k : k + size]] for k in range(0, len(point), size)]
            labels = self._read(scaled, False)
        return self._region.contains(frame.point(labels))

    def __call__(self, *weights: Any) -> Any:
        """The exact value. It is 0 off the root lattice, and a ValueError outside the region.

        With SymPy symbols in the weights, it is `as_expr()` there, and nothing is checked.

        Args:
            weights: as many as the count takes, in the formula's basis.

        >>> from sympy.abc import n
        >>> f = algebra("A2").partition_formula([2, 5])
        >>> f([70, 90]), f([2 * n, 3 * n])
        (71, 2*n + 1)
        """
        if any(map(has_symbols, weights)):
            import sympy

            symbols = (x for weight in self.symbols for x in weight)
            values = map(sympy.sympify, self._symbolic_values(weights))
            return self.as_expr().xreplace(dict(zip(symbols, values))).expand(power_exp=False)
        if (value := self._value(weights)) is None:
            raise ValueError(
                "the point is outside this formula's region: see its `inequalities`, "
                "or make the formula at this point"
            )
        return value

    def _symbolic_values(self, weights: Sequence[Any]) -> Sequence[Any]:
        frame = self._frame
        return read_point(frame.operation, as_reductive(frame.system), frame.basis, weights)

    def _value(self, weights: Sequence[Any]) -> int | None:
        """The count at a user's weights; None outside the region."""
        frame, system = self._frame, self._frame.system
        labels = self._read(weights, True)
        if not self._region.contains(frame.point(labels)):
            return None
        question, module = frame.form(labels), load(system)
        if system.root_coordinates(question.difference()) is None:
            return 0
        if self._region.outside is not True:
            evaluation.check_cost(module.models, question)
        return evaluation.value(module, self._terms, question)

    @cached_property
    def inequalities(self) -> tuple[Inequality, ...]:
        """The region, as (coefficients, strict) over the flattened `symbols`; none is redundant.

        >>> f = algebra("A2").partition_formula([2, 5])
        >>> [row.coefficients for row in f.inequalities]
        [(1, 0), (-1, 1)]
        """
        return self._inequalities()

    def _inequalities(self) -> tuple[Inequality, ...]:
        rows = (
            Inequality(primitive((np.array(row, np.int64) @ self._frame.matrix).tolist()), strict)
            for row, strict in self._region.facets
        )
        return tuple(sorted(rows, reverse=True))

    @cached_property
    def rays(self) -> Matrix:
        """The shortest integer vector along each extreme ray of the region, over the `symbols`.

        If the region holds a line, both its directions are among them.

        >>> algebra("A2").partition_formula([2, 5]).rays
        ((0, 1), (1, 1))
        """
        return tuple(sorted(self._rays()))

    def _rays(self) -> list[Vector]:
        frame, system, rank = self._frame, self._frame.system, self._frame.system.rank
        in_labels = replace(frame, basis="dynkin").matrix
        rows = [
            tuple((np.array(row, np.int64) @ in_labels).tolist()) for row, _ in self._region.facets
        ]
        try:
            rays, lines = cones.generators(rows, len(in_labels), _MOST_RAYS)
        except cones.TooManyRays:
            raise TooLargeError(
                f"this region has too many rays: the limit is {_MOST_RAYS:,}"
            ) from None
        return [
            whole_direction(
                [
                    x
                    for k in range(0, len(ray), rank)
                    for x in from_labels(system, ray[k : k + rank], frame.basis)
                ]
            )
            for ray in (*rays, *lines, *map(negated, lines))
        ]

    @property
    def symbols(self) -> tuple[tuple[Any, ...], ...]:
        """SymPy symbols, one tuple for each weight.

        >>> f = algebra("A2").partition_formula([2, 5])
        >>> f.symbols
        ((a1, a2),)
        """
        from sympy import Symbol

        return tuple(tuple(Symbol(x) if type(x) is str else x for x in w) for w in self._symbols())

    def _symbols(self) -> Sequence[Sequence[Any]]:
        return self._frame.names

    def as_expr(self) -> Any:
        """The expanded formula in SymPy. It holds in the region, on the root lattice.

        >>> f = algebra("A2").partition_formula([2, 5])
        >>> f.as_expr()
        a1 + 1
        """
        return self._expression(None)

    def volume(self) -> Any:
        """The part of top degree in SymPy: the volume of the polytope whose points are counted.

        >>> algebra("B2").chamber([3, 1]).formula.volume()
        a2**2/4
        """
        return self._expression(max((x.numerator.total_degree() for x in self._parts), default=0))

    def _expression(self, degree: int | None) -> Any:
        """The monomials of one degree, or all of them."""
        import sympy

        symbols, parts = [x for weight in self.symbols for x in weight], []
        for piece in self._parts:
            form = sympy.Add(*(sympy.Rational(c) * x for c, x in zip(piece.form, symbols)))
            monomials = (
                sympy.Mul(sympy.Rational(c), *(x**k for x, k in zip(symbols, exponents) if k))
                for exponents, c in piece.monomials()
                if degree in (None, sum(exponents))
            )
            if piece.modulus == 2:
                factor = (-1) ** form
            else:
                factor = sympy.KroneckerDelta(sympy.Mod(form, piece.modulus), piece.residue)
            parts.append(factor * sympy.Add(*monomials))
        return sympy.Add(*parts)

    def __str__(self) -> str:
        return self.export("text")

    def _repr_latex_(self) -> str | None:
        if self._monomial_count() > _NOTEBOOK_MONOMIALS:
            return None
        return f"$\\displaystyle {self.export('latex')}$"

    def _monomial_count(self) -> int:
        return monomial_count(self._frame)

    def export(self, format: str) -> str:
        """Write the formula, its region, and the lattice on which it holds.

        Text gives the size of what is too large to write; the others raise TooLargeError.

        Args:
            format: "text", "latex", "json", "sage" or "mathematica".

        >>> f = algebra("A2").partition_formula([2, 5])
        >>> f.export("text").splitlines()[0]
        'a1 + 1'
        """
        check_format(format)
        if format == "json":
            return json.dumps(self._record())
        if format == "text":
            return self._text()
        (setting := self._setting).check_names(format)
        body, rows = setting.body(self._parts, format), self._conditions(format)
        if format == "sage":
            return setting.sage(f"formula = {body}", f"region = [{', '.join(rows)}]")
        if format == "mathematica":
            condition = " && ".join(rows + setting.lattice(format)) or "True"
            return f"ConditionalExpression[{body}, {condition}]"
        lines = [body, r"\text{where } " + setting.lattice_text(format, " and"), *rows]
        return r"\begin{array}{l} " + r" \\ ".join(lines) + r" \end{array}"

    def _body_or_size(self) -> str:
        """The expanded formula as text, or else why it is too large to expand."""
        try:
            return self._setting.body(self._parts, "text")
        except TooLargeError as error:
            return f"({error})"

    def _text(self) -> str:
        try:
            rows = self._conditions("text")
        except TooLargeError as error:
            rows = [f"({error})"]
        where = "where " + self._setting.lattice_text("text", " and")
        return "\n".join([self._body_or_size(), where, *(f"  {row}" for row in rows)])

    def _conditions(self, format: str) -> list[str]:
        return self._setting.conditions(self.inequalities, format)

    def _record(self) -> dict[str, Any]:
        return self._setting.record() | {
            "inequalities": [row._asdict() for row in self.inequalities],
            "congruences": self._setting.congruence_records(),
            "pieces": [*map(part_record, self._parts)],
        }


def check_count(operation: Operation, weights: Sequence[Any]) -> None:
    if len(weights) != len(operation.arguments):
        names = ", ".join(argument.name for argument in operation.arguments)
        raise TypeError(f"this formula takes the weights ({names}), but got {len(weights)}")


def read_point(
    operation: Operation, group: Reductive, basis: str, weights: Sequence[Any]
) -> list[Any]:
    """The coordinates of some weights in one list. They may be any rationals, or hold symbols."""
    check_count(operation, weights)
    pairs = zip(weights, operation.arguments)
    return [x for weight, (name, _) in pairs for x in read_coordinates(group, basis, weight, name)]


def read_coordinates(group: Reductive, basis: str, weight: Any, name: str) -> list[Any]:
    given = entries(weight, name) if has_length(weight) else [weight]
    read = [x if has_symbols([x]) else read_number(x, name) for x in given]
    return padded_to(group, read, basis, name, 0)


def formula(question: Question, basis: str) -> Formula:
    """The formula around a count, with symbols in a basis."""
    load(question.system).need_models()  # reported now, and not at the first call
    frame = best_frame(question, basis)
    return Formula(frame, *selection.around(frame.form(question.weights)))
