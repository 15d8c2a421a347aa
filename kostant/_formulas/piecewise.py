"""A whole count as users hold it: a formula on each of finitely many cones."""

import json
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from .._input.families import has_symbols
from .._interrupts import cached_property
from .._lie.linear import Vector, dot
from .._polyhedra import cones
from .._polyhedra.arrays import exact_product, narrowest
from .charts import Chart
from .expansion import PeriodicPart
from .multivariate import Formula
from .notation import check_format
from .pieces import Piece, Pieces
from .writing import Inequality, Setting

_SHOWN_PIECES = 40  # more would stall a notebook


class PieceFormula(Formula):
    """The formula of one piece, in the symbols of a chart."""

    def __init__(self, chart: Chart, piece: Piece) -> None:
        self._chart, self._piece = chart, piece
        self._frame: Any = chart

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return PieceFormula, (self._chart, self._piece)

    @cached_property
    def _setting(self) -> Setting:
        return self._chart.setting

    @cached_property
    def _parts(self) -> list[PeriodicPart]:
        return self._chart.parts(self._piece.formula)

    def _monomial_count(self) -> int:
        return self._chart.monomial_count(self._piece.formula)

    def _inequalities(self) -> tuple[Inequality, ...]:
        return self._chart.inequalities(self._piece.inequalities, self._piece.is_open)

    def _symbols(self) -> Sequence[Sequence[Any]]:
        return self._chart.symbols

    def _family_key(self) -> Any:
        return self._chart.key

    def _rays(self) -> list[Vector]:
        chart = self._chart
        rays = cones.generators(self._piece.inequalities, len(chart.basis))[0]
        return [*map(chart.ray_in_symbols, rays)]

    def _symbolic_values(self, weights: Sequence[Any]) -> Sequence[Any]:
        if (values := self._chart.any_values_at(weights)) is None:
            raise self._chart.not_in_family()
        return values

    def _contains(self, weights: Sequence[Any]) -> bool:
        return (values := self._chart.any_values_at(weights)) is not None and self._holds(values)

    def _holds(self, values: Sequence[Any]) -> bool:
        sides = ((dot(row, values), strict) for row, strict in self.inequalities)
        return self._chart.allows(values) and all(
            x > 0 if strict else x >= 0 for x, strict in sides
        )

    def _value(self, weights: Sequence[Any]) -> int | None:
        if not self._holds(values := self._chart.values_at(weights)):
            return None
        return 0 if (u := self._chart.point(values)) is None else self._piece.formula(u)


class Piecewise(Sequence[Formula]):
    """A whole count: a sequence of formulas whose cones cover its support and do not overlap.

    Get one from an algebra's `multiplicity_pieces` or `tensor_pieces`, or from the `pieces` of an
    embedding or of a vector partition function.
    """

    def __init__(self, chart: Chart, found: Pieces) -> None:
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
        where = "" if self._chart.is_whole else f" at {self._chart.text('text')}"
        count = f"{len(self):,} piece{'s' * (len(self) > 1)}"
        return f"<Piecewise {self._chart.subject}{where}, with {count}>"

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
        text = "; ".join(f"{body} if {rows}" if rows else body for body, rows in cases)
        setting = self._chart.setting
        return (
            f"{text}; but 0 unless {setting.lattice_text('text')}" if setting.congruences else text
        )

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
        lines = [] if chart.is_whole else [chart.text(format)]
        lines.append(
            f"the count is 0 unless {setting.lattice_text(format)}, and outside every piece"
        )
        for k, (body, rows) in enumerate(pairs, 1):
            lines += ["", f"piece {k} of {len(pairs)}: {body}", *(f"  {row}" for row in rows)]
        return "\n".join(lines)
