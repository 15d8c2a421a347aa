"""Writing numbers, polynomials and inequalities for people and for other programs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from .._errors import excerpt
from .._input.text import digits
from .._lie.linear import Number, Vector

FORMATS = ("text", "latex", "json", "sage", "mathematica")

Monomials = Iterable[tuple[Vector, Number]]  # exponents and a coefficient


def check_format(format: str) -> None:
    if not isinstance(format, str):
        raise TypeError(f"format must be a string, not {type(format).__name__}")
    if format not in FORMATS:
        raise ValueError(
            f"format must be one of {', '.join(map(repr, FORMATS))}, not {excerpt(format)}"
        )


def point(coordinates: Iterable[Number]) -> str:
    return f"({', '.join(map(digits, coordinates))})"


@dataclass(frozen=True)
class Notation:
    """The syntax of one format."""

    power: str
    times: str = "*"
    brackets: str = "({})"
    fraction: str = "{}/{}"
    symbol: str = "{}{}"
    at_least: str = ">="
    # Given a form, a modulus, a residue and the next residue: 1 on that class, and 0 off it.
    on_class: str = "KroneckerDelta(Mod({0}, {1}), {2})"
    word: str = "{}"
    underscore: str = "_"
    # Python's parser recurses on each + of a sum, so Sage gets long sums as lists.
    longest_sum: int | None = None

    def name(self, symbol: str) -> str:
        """A letter with a number takes a subscript in LaTeX, and a word is set as one."""
        if symbol[1:].isdecimal():
            return self.symbol.format(symbol[0], symbol[1:])
        return self.word.format(symbol.replace("_", self.underscore)) if symbol[1:] else symbol

    def product(self, coefficient: Number, factors: Sequence[str]) -> str:
        size = self.fraction.format(*parts) if (parts := _parts(coefficient))[1:] else parts[0]
        text = self.times.join(factors if factors and size == "1" else [size, *factors])
        return f"-{text}" if coefficient < 0 else text

    def total(self, terms: Sequence[str]) -> str:
        if self.longest_sum and len(terms) > self.longest_sum:
            return f"sum([{', '.join(terms)}])"
        rest = (f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in terms[1:])
        return terms[0] + "".join(rest) if terms else "0"

    def factors(self, exponents: Vector, names: Sequence[str]) -> list[str]:
        return [x if k == 1 else self.power.format(x, k) for x, k in zip(names, exponents) if k]

    def polynomial(self, monomials: Monomials, symbols: Sequence[str]) -> str:
        names = [*map(self.name, symbols)]
        return self.total([self.product(c, self.factors(e, names)) for e, c in monomials if c])

    def linear(self, form: Iterable[Number], symbols: Sequence[str]) -> str:
        return self.total([self.product(c, [self.name(x)]) for c, x in zip(form, symbols) if c])

    def sign(self, form: Sequence[Number], symbols: Sequence[str]) -> str:
        """-1 to the power of a linear form."""
        exponent = self.linear(form, symbols)
        bare = exponent.isalnum() or "{{" in self.power
        return self.power.format("(-1)", exponent if bare else f"({exponent})")

    def indicator(
        self, form: Sequence[Number], modulus: int, residue: int, symbols: Sequence[str]
    ) -> str:
        return self.on_class.format(self.linear(form, symbols), modulus, residue, residue + 1)

    def inequality(self, row: Vector, strict: bool, symbols: Sequence[str]) -> str:
        left, right = (self.linear((max(s * x, 0) for x in row), symbols) for s in (1, -1))
        return f"{left} {'>' if strict else self.at_least} {right}"


def _parts(number: Number) -> list[str]:
    return digits(number).lstrip("-").split("/")


NOTATIONS = {
    "text": Notation("{}**{}"),
    "latex": Notation(
        *("{}^{{{}}}", " ", r"\left({}\right)", r"\frac{{{}}}{{{}}}", "{}_{{{}}}", r"\geq"),
        on_class=r"\left[{0} \equiv {2} \pmod{{{1}}}\right]",
        word=r"\mathit{{{}}}",
        underscore=r"\_",
    ),
    # Sage's symbolic ring has no remainder.
    "sage": Notation(
        "{}^{}", on_class="(floor(({0} - {2})/{1}) - floor(({0} - {3})/{1}))", longest_sum=200
    ),
    "mathematica": Notation("{}^{}", on_class="Boole[Mod[{0}, {1}] == {2}]"),
}
