"""A chamber's inequalities and expanded quasi-polynomial as text that a person can read."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import sympy

from kostant._chambers.models import Congruence, Model, normal_factor
from kostant._chambers.nested import nested_terms
from kostant._lie.linear import Matrix
from kostant._lie.systems import RootSystem

from .enumeration import ListedChamber


def region_text(inequalities: Matrix) -> str:
    """For example "a2 >= a1, a1 >= 0"."""
    a = sympy.symbols(f"a1:{len(inequalities[0]) + 1}")

    def side(h: Sequence[int], sign: int) -> sympy.Expr:
        return sum(max(sign * x, 0) * symbol for x, symbol in zip(h, a))

    return ", ".join(f"{side(h, 1)} >= {side(h, -1)}" for h in inequalities)


def formula_lines(
    system: RootSystem, models: Sequence[Model], chamber: ListedChamber
) -> tuple[str, ...]:
    """ "K = ...", wrapped; joined together, the lines are a Python expression in a1, a2, ..."""
    ring, *a = sympy.ring(f"a1:{system.rank + 1}", sympy.QQ, sympy.grlex)
    doubled = [2 * x + r for x, r in zip(a, system.two_rho)]
    pieces: dict[Congruence, Any] = {}
    for nested in (nested_terms(system)[k] for k in chamber.nested_sets):
        model = models[nested.model]
        image = [sum(m * x for m, x in zip(row, doubled)) for row in nested.matrix]
        # The model's own a, (image - 2 rho) / 2, has integer affine forms in our a as coordinates.
        inner = [(x - r) / 2 for x, r in zip(image, system.two_rho)]
        for exponents, mask, numerator in model.terms:
            modulus, residue, weights = model.periodic_factor(mask)
            form: Any = sum((k * x for k, x in zip(weights, inner)), ring.zero)
            slopes, constant = [int(form.coeff(x)) for x in a], int(form.coeff(1))
            factor, sign = normal_factor(modulus, residue - constant, slopes)
            term = ring(sympy.QQ(sign * nested.sign * numerator, model.denominator))
            for x, exponent in zip(image, exponents):
                term *= x**exponent
            pieces[factor] = pieces.get(factor, ring.zero) + term
    lines: list[str] = []
    for factor in sorted(pieces, key=lambda x: (x.modulus, np.flatnonzero(x.form).tolist(), x)):
        piece, argument = pieces[factor], sum(k * x.as_expr() for k, x in zip(factor.form, a))
        text = sympy.sstr(piece.as_expr(), order="grlex")
        if factor.modulus > 2:
            text = f"+ (({argument}) % {factor.modulus} == {factor.residue}) * ({text})"
        elif argument:
            text = f"+ (-1)**({argument}) * ({text})"
        if piece:
            glued = text.replace("+ ", "+\0").replace("- ", "-\0")  # a sign stays with its term
            lines += textwrap.wrap(
                glued,
                86,
                initial_indent="    " if lines else "K = ",
                subsequent_indent="    ",
                break_long_words=False,
                break_on_hyphens=False,
            )
    return tuple(line.replace("\0", " ") for line in lines)
