"""A chamber's inequalities and expanded quasi-polynomial as text that a person can read."""

import textwrap
from collections.abc import Sequence
from typing import Any

import sympy

from kostant._chambers.models import Model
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
    pieces: dict[tuple[int, ...], sympy.polys.rings.PolyElement] = {}
    for nested in (nested_terms(system)[k] for k in chamber.nested_sets):
        model = models[nested.model]
        image = [sum(m * x for m, x in zip(row, doubled)) for row in nested.matrix]
        for exponents, mask, numerator in model.terms:
            # The character's argument, (image - 2 rho) / 2, is an integer affine form in a.
            form: Any = sum(
                (
                    (x - r) / 2
                    for i, (x, r) in enumerate(zip(image, system.two_rho))
                    if mask >> i & 1
                ),
                ring.zero,
            )
            odd = tuple(i for i, x in enumerate(a) if int(form.coeff(x)) % 2)
            sign = nested.sign * (-1) ** (int(form.coeff(1)) % 2)
            term = ring(sympy.QQ(sign * numerator, model.denominator))
            for x, exponent in zip(image, exponents):
                term *= x**exponent
            pieces[odd] = pieces.get(odd, ring.zero) + term
    lines: list[str] = []
    for odd, piece in sorted(pieces.items()):
        text = sympy.sstr(piece.as_expr(), order="grlex")
        if odd:
            text = f"+ (-1)**({' + '.join(str(a[i]) for i in odd)}) * ({text})"
        if piece:
            glued = text.replace("+ ", "+\0").replace("- ", "-\0")  # a sign stays with its term
            lines += textwrap.wrap(
                glued, 86, initial_indent="    " if lines else "K = ", subsequent_indent="    "
            )
    return tuple(line.replace("\0", " ") for line in lines)
