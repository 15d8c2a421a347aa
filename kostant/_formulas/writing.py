"""Writing formulas with their regions and their lattice, in every format."""

import keyword
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from .._input.text import digits
from .._lie.linear import Vector
from .congruences import LatticeCondition
from .expansion import PeriodicPart
from .notation import NOTATIONS

# The names that mean something else in an export.
_TAKEN = {
    "sage": re.compile("floor|formula|lattice|pieces|region|sum|support|var"),
    "mathematica": re.compile("[CDEIKNO]|[A-Z][a-z].*|.*_.*"),
}


class Inequality(NamedTuple):
    """coefficients . symbols >= 0, or > 0 if it is strict."""

    coefficients: Vector
    strict: bool


class Setting(NamedTuple):
    """What all the formulas of one count, in one choice of symbols, have in common."""

    algebra: str
    basis: str
    names: tuple[tuple[str, ...], ...]
    congruences: list[LatticeCondition]
    depth: str  # what has to be in the lattice
    lattice_name: str = "the root lattice"

    @property
    def symbols(self) -> list[str]:
        return [name for names in self.names for name in names]

    def check_names(self, format: str) -> None:
        for name in self.symbols if format in _TAKEN else ():
            if _TAKEN[format].fullmatch(name) or (format == "sage" and keyword.iskeyword(name)):
                raise ValueError(f"{name} cannot name a symbol in {format.title()}: rename it")

    def body(self, parts: Sequence[PeriodicPart], format: str) -> str:
        """An expanded quasi-polynomial."""
        notation, names, terms = NOTATIONS[format], self.symbols, []
        for part in parts:
            text = notation.polynomial(part.monomials(), names)
            if part.modulus == 2:
                factor = notation.sign(part.form, names)
            else:
                factor = notation.indicator(part.form, part.modulus, part.residue, names)
            if any(part.form) and part.numerator.is_constant():
                text = notation.product(next(part.monomials())[1], [factor])
            elif any(part.form):
                text = notation.product(1, [factor, notation.brackets.format(text)])
            terms.append(text)
        return notation.total(terms)

    def conditions(self, inequalities: Sequence[Inequality], format: str) -> list[str]:
        return [NOTATIONS[format].inequality(*row, self.symbols) for row in inequalities]

    def lattice(self, format: str) -> list[str]:
        """The congruences, for Sage or for Mathematica."""
        found = []
        for row, modulus in self.congruences:
            form = NOTATIONS[format].linear(row, self.symbols)
            whole = form if modulus == 1 else f"({form})/{modulus}"
            test = (
                f"floor({whole}) == {whole}" if format == "sage" else f"Mod[{form}, {modulus}] == 0"
            )
            found.append(test if modulus else f"{form} == 0")
        return found

    def sage(self, *statements: str) -> str:
        """Sage's statements between those that define the symbols and the lattice."""
        names = self.symbols
        start = [f'{", ".join(names)} = var("{" ".join(names)}")'] * bool(names)
        end = f"lattice = [{', '.join(self.lattice('sage'))}]  # {self.lattice_text('text')}"
        return "\n".join([*start, *statements, end])

    def lattice_text(self, format: str, suffix: str = "") -> str:
        words = f" is in {self.lattice_name}{suffix}"
        if format == "text":
            return self.depth + words
        return re.sub("(la|[mn]u)m?", _greek, self.depth) + rf" \text{{{words}}}"

    def record(self) -> dict[str, Any]:
        """The start of an export in JSON."""
        return {"algebra": self.algebra, "basis": self.basis, "symbols": self.names}

    def congruence_records(self) -> list[dict[str, Any]]:
        return [row._asdict() for row in self.congruences]


def _greek(match: re.Match[str]) -> str:
    return r"\lambda" if match[1] == "la" else f"\\{match[1]}"


def part_record(part: PeriodicPart) -> dict[str, Any]:
    form = [*map(digits, part.form)]
    factor: dict[str, Any] = {"sign": form}
    if part.modulus > 2:
        only = {"coefficients": form, "modulus": part.modulus, "residue": part.residue}
        factor = {"sign": ["0"] * len(form), "only_where": only}
    return factor | {"monomials": [[exponents, digits(x)] for exponents, x in part.monomials()]}
