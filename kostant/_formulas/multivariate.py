"""Formulas in all the coordinates of one, two or three weights."""

import json
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from .._chambers.modules import load
from .._chambers.terms import Block
from .._errors import TooLargeError
from .._input.text import digits
from .._input.weights import read_weight
from .._lie.linear import Vector, primitive
from .._planning import evaluation
from .._questions import Question
from . import selection
from .congruences import congruences
from .expansion import Piece, check_size, expand, monomial_count
from .frames import Frame, best_frame
from .notation import NOTATIONS, check_format
from .regions import Region

_NOTEBOOK_MONOMIALS = 500  # more than these would stall a browser


class Inequality(NamedTuple):
    """coefficients . symbols >= 0, or > 0 if it is strict."""

    coefficients: Vector
    strict: bool


class Formula:
    """A quasi-polynomial in all the coordinates, and the region where it equals a count.

    Get one from an algebra's `partition_formula`, `multiplicity_formula` or `tensor_formula`.
    It stays a sum of terms until it is printed or exported.
    """

    def __init__(self, frame: Frame, region: Region, find_terms: Callable[[], list[Block]]) -> None:
        self._frame, self._region, self._find_terms = frame, region, find_terms

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return Formula, (self._frame, self._region, self._find_terms)

    def __repr__(self) -> str:
        frame = self._frame
        return (
            f"<Formula for the {frame.operation.noun} of {frame.system.name} "
            f"in the {frame.basis} basis>"
        )

    @cached_property
    def _terms(self) -> list[Block]:
        return self._find_terms()

    @cached_property
    def _pieces(self) -> list[Piece]:
        if self._region.vanishes:
            return []
        check_size(self._frame)  # before the terms, which may take long to find
        return expand(self._frame, self._terms)

    def _read(self, values: Sequence[Any], highest: bool) -> list[Vector]:
        frame, arguments = self._frame, self._frame.operation.arguments
        if len(values) != len(arguments):
            names = ", ".join(argument.name for argument in arguments)
            raise TypeError(f"this formula takes the weights ({names}), but got {len(values)}")
        return [
            read_weight(frame.system, x, frame.basis, argument.name, highest and argument.highest)
            for x, argument in zip(values, arguments)
        ]

    def contains(self, *weights: Any) -> bool:
        """Whether the weights are in the region. The root-lattice condition plays no part.

        Args:
            weights: as many as the count takes, in the formula's basis.

        >>> f = algebra("A2").partition_formula([2, 5])
        >>> f.contains([3, 3]), f.contains([4, 3])
        (True, False)
        """
        return self._region.contains(self._frame.point(self._read(weights, False)))

    def __call__(self, *weights: Any) -> int:
        """The exact value. It is 0 off the root lattice, and a ValueError outside the region.

        Args:
            weights: as many as the count takes, in the formula's basis.

        >>> f = algebra("A2").partition_formula([2, 5])
        >>> f([70, 90])
        71
        """
        frame, system = self._frame, self._frame.system
        labels = self._read(weights, True)
        if not self._region.contains(frame.point(labels)):
            raise ValueError(
                "the point is outside this formula's region: see its `inequalities`, "
                "or make the formula at this point"
            )
        question, module = frame.form(labels), load(system)
        if system.root_coordinates(question.difference()) is None:
            return 0
        if self._region.outside is not True:
            evaluation.check_cost(module, question)
        return evaluation.value(module, self._terms, question)

    @cached_property
    def inequalities(self) -> tuple[Inequality, ...]:
        """The region, as (coefficients, strict) over the flattened `symbols`; none is redundant.

        >>> f = algebra("A2").partition_formula([2, 5])
        >>> [row.coefficients for row in f.inequalities]
        [(1, 0), (-1, 1)]
        """
        rows = (
            Inequality(primitive((np.array(row, np.int64) @ self._frame.matrix).tolist()), strict)
            for row, strict in self._region.facets
        )
        return tuple(sorted(rows, reverse=True))

    @property
    def symbols(self) -> tuple[tuple[Any, ...], ...]:
        """SymPy symbols, one tuple for each weight.

        >>> f = algebra("A2").partition_formula([2, 5])
        >>> f.symbols
        ((a1, a2),)
        """
        from sympy import Symbol

        return tuple(tuple(map(Symbol, names)) for names in self._frame.names)

    def as_expr(self) -> Any:
        """The expanded formula in SymPy. It holds in the region, on the root lattice.

        >>> f = algebra("A2").partition_formula([2, 5])
        >>> f.as_expr()
        a1 + 1
        """
        import sympy

        symbols, parts = [x for weight in self.symbols for x in weight], []
        for piece in self._pieces:
            form = sympy.Add(*(sympy.Rational(c) * x for c, x in zip(piece.form, symbols)))
            monomials = (
                sympy.Mul(sympy.Rational(c), *(x**k for x, k in zip(symbols, exponents) if k))
                for exponents, c in piece.monomials()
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
        if monomial_count(self._frame) > _NOTEBOOK_MONOMIALS:
            return None
        return f"$\\displaystyle {self.export('latex')}$"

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
        body, rows, names = self._body(format), self._conditions(format), self._frame.flat_names
        forms = [(NOTATIONS[format].linear(row, names), m) for row, m in congruences(self._frame)]
        if format == "sage":
            whole = (form if m == 1 else f"({form})/{m}" for form, m in forms)
            return (
                f'{", ".join(names)} = var("{" ".join(names)}")\nformula = {body}\n'
                f"region = [{', '.join(rows)}]\n"
                f"lattice = [{', '.join(f'floor({x}) == {x}' for x in whole)}]"
                f"  # {self._frame.depth_text} is in the root lattice"
            )
        if format == "mathematica":
            rows += [f"Mod[{form}, {m}] == 0" for form, m in forms]
            return f"ConditionalExpression[{body}, {' && '.join(rows)}]"
        lines = [body, rf"\text{{where }} {self._frame.depth_text}"]
        lines[1] += r" \text{ is in the root lattice and}"
        return r"\begin{array}{l} " + r" \\ ".join([*lines, *rows]) + r" \end{array}"

    def _body_or_size(self) -> str:
        """The expanded formula as text, or else why it is too large to expand."""
        try:
            return self._body("text")
        except TooLargeError as error:
            return f"({error})"

    def _text(self) -> str:
        try:
            rows = self._conditions("text")
        except TooLargeError as error:
            rows = [f"({error})"]
        where = f"where {self._frame.depth_text} is in the root lattice and"
        return "\n".join([self._body_or_size(), where, *(f"  {row}" for row in rows)])

    def _body(self, format: str) -> str:
        notation, names, parts = NOTATIONS[format], self._frame.flat_names, []
        for piece in self._pieces:
            text = notation.polynomial(piece.monomials(), names)
            if piece.modulus == 2:
                factor = notation.sign(piece.form, names)
            else:
                factor = notation.indicator(piece.form, piece.modulus, piece.residue, names)
            if any(piece.form) and piece.numerator.is_constant():
                text = notation.product(next(piece.monomials())[1], [factor])
            elif any(piece.form):
                text = notation.product(1, [factor, notation.brackets.format(text)])
            parts.append(text)
        return notation.total(parts)

    def _conditions(self, format: str) -> list[str]:
        write = partial(NOTATIONS[format].inequality, symbols=self._frame.flat_names)
        return [write(*row) for row in self.inequalities]

    def _record(self) -> dict[str, Any]:
        frame = self._frame
        return {
            "algebra": frame.system.name,
            "basis": frame.basis,
            "symbols": frame.names,
            "inequalities": [row._asdict() for row in self.inequalities],
            "congruences": self._congruence_records(),
            "pieces": [*map(_piece_record, self._pieces)],
        }

    def _congruence_records(self) -> list[dict[str, Any]]:
        return [row._asdict() for row in congruences(self._frame)]


def _piece_record(piece: Piece) -> dict[str, Any]:
    form = [*map(digits, piece.form)]
    factor: dict[str, Any] = {"sign": form}
    if piece.modulus > 2:
        only = {"coefficients": form, "modulus": piece.modulus, "residue": piece.residue}
        factor = {"sign": ["0"] * len(form), "only_where": only}
    return factor | {"monomials": [[exponents, digits(x)] for exponents, x in piece.monomials()]}


def formula(question: Question, basis: str) -> Formula:
    """The formula around a count, with symbols in a basis."""
    load(question.system).need_models()  # reported now, and not at the first call
    frame = best_frame(question, basis)
    return Formula(frame, *selection.around(frame.form(question.weights)))
