"""Quasi-polynomials in one variable."""

import json
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import zip_longest
from math import gcd, lcm
from typing import TYPE_CHECKING, Any

from .._input.scalars import read_number
from .._input.sequences import has_length
from .._input.text import digits
from .._lie.linear import Matrix, Number, ratio
from .notation import NOTATIONS, Notation, check_format

if TYPE_CHECKING:
    from .series import RationalSeries


class QuasiPolynomial:
    """A function of an integer t that is a polynomial on each residue class modulo its period.

    `constituents[k]` holds the coefficients for t = k modulo the period, constant term first.
    """

    __slots__ = ("_constituents", "_denominator", "_numerators")

    def __init__(self, constituents: Iterable[Iterable[Any]]) -> None:
        rows = [
            [x if type(x) in (int, Fraction) else read_number(x, "a constituent") for x in row]
            for row in constituents
        ]
        if not rows:
            raise ValueError("a quasi-polynomial needs at least one constituent; 0 is [[]]")
        denominator = lcm(*(x.denominator for row in rows for x in row))
        self._set([[int(x * denominator) for x in row] for row in rows], denominator)

    @classmethod
    def _over(cls, numerators: Sequence[Sequence[int]], denominator: int) -> "QuasiPolynomial":
        made = cls.__new__(cls)
        made._set(numerators, denominator)
        return made

    def _set(self, numerators: Sequence[Sequence[int]], denominator: int) -> None:
        """Keep lowest terms and the least period, so that equal functions are stored alike."""
        common = gcd(denominator, *[gcd(*row) for row in numerators])
        rows = [[x // common for x in row] for row in numerators]
        for row in rows:
            while row and not row[-1]:
                row.pop()
        period = next(p for p in range(1, len(rows) + 1) if rows[p:] + rows[:p] == rows)
        self._numerators: Matrix = tuple(map(tuple, rows[:period]))
        self._denominator = denominator // common
        self._constituents: tuple[tuple[Fraction, ...], ...] | None = None

    @property
    def period(self) -> int:
        """The least period.

        >>> QuasiPolynomial([[1], [], [1], []]).period
        2
        """
        return len(self._numerators)

    @property
    def degree(self) -> int:
        """The largest degree of a constituent; -1 for the function 0.

        >>> QuasiPolynomial([[1, 2], [3]]).degree
        1
        """
        return max(map(len, self._numerators)) - 1

    @property
    def constituents(self) -> tuple[tuple[Fraction, ...], ...]:
        """The coefficients for each residue class, constant term first, without trailing zeros.

        >>> QuasiPolynomial([["1/2", 0], []]).constituents
        ((Fraction(1, 2),), ())
        """
        if self._constituents is None:
            self._constituents = tuple(
                tuple([Fraction(x, self._denominator) for x in row]) for row in self._numerators
            )
        return self._constituents

    def __call__(self, t: Any) -> Any:
        """The exact value at any integer.

        Args:
            t: an integer of any size and sign; or a list, range or array of them, for an array.

        >>> QuasiPolynomial([[1, 2], [3]])(10)
        21
        >>> QuasiPolynomial([[1, 2], [3]])(range(4))
        array([1, 3, 5, 3], dtype=object)
        """
        if type(t) is int or isinstance(t, str) or not has_length(t):
            return self._at(t)
        import numpy as np

        from .._input.nesting import as_array

        ts = as_array(t, "t")
        return np.fromiter(map(self._at, ts.flat), object, ts.size).reshape(ts.shape)

    def _at(self, t: Any) -> Number:
        at = t if type(t) is int else read_number(t, "t")
        if not isinstance(at, int):
            raise ValueError(f"t must be an integer, not {digits(at):.60}")
        value = 0
        for x in reversed(self._numerators[at % self.period]):
            value = value * at + x
        return ratio(value, self._denominator)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, QuasiPolynomial):
            return NotImplemented
        return (self._numerators, self._denominator) == (other._numerators, other._denominator)

    def __hash__(self) -> int:
        return hash((self._numerators, self._denominator))

    def __bool__(self) -> bool:
        return any(self._numerators)

    def __reduce__(self) -> tuple[object, tuple[Matrix, int]]:
        return self._over, (self._numerators, self._denominator)

    def __str__(self) -> str:
        return self.export("text")

    def __repr__(self) -> str:
        return f"<QuasiPolynomial {'; '.join(str(self).splitlines())}>"

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.export('latex')}$"

    def _halves(self) -> list[tuple[Fraction, Fraction]]:
        """For period 1 or 2, each coefficient as (a, b) for a + b (-1)^t."""
        pairs = zip_longest(self.constituents[0], self.constituents[-1], fillvalue=Fraction())
        return [((even + odd) / 2, (even - odd) / 2) for even, odd in pairs]

    def as_expr(self) -> Any:
        """A SymPy expression in `Symbol("t")`: a `Piecewise` if the period is above 2.

        >>> QuasiPolynomial([[1, 2, 1]]).as_expr().factor()
        (t + 1)**2
        """
        import sympy

        t = sympy.Symbol("t")
        if self.period <= 2:
            halves = [map(sympy.Rational, pair) for pair in self._halves()]
            return sympy.Add(*((a + b * (-1) ** t) * t**k for k, (a, b) in enumerate(halves)))
        cases = [
            (
                sympy.Add(*(sympy.Rational(x) * t**k for k, x in enumerate(row))),
                sympy.Eq(sympy.Mod(t, self.period), residue),
            )
            for residue, row in enumerate(self.constituents)
            if row
        ]
        return sympy.Piecewise(*cases, (0, True))

    def series(self) -> "RationalSeries":
        """The sum of q(n) t^n from n = 0 on. For a polynomial, its numerator is the h*-vector.

        >>> print(QuasiPolynomial([[1], []]).series())
        1/(1 - t**2)
        """
        from flint import fmpq_poly

        from .series import RationalSeries, divisors, from_terms

        size = self.period * (self.degree + 1)
        terms = [int(self._at(n) * self._denominator) for n in range(size)]
        top, poles = from_terms(terms, 0, dict.fromkeys(divisors(self.period), self.degree + 1), {})
        return RationalSeries._in_lowest_terms(fmpq_poly(top) / self._denominator, poles)

    def export(self, format: str) -> str:
        """Write this for a person or for another program.

        Args:
            format: "text", "latex", "json", "sage" or "mathematica".

        >>> QuasiPolynomial([[1, 0, 3]]).export("mathematica")
        '1 + 3*t^2'
        """
        check_format(format)
        if format == "json":
            rows = [[*map(digits, row)] for row in self.constituents]
            return json.dumps({"period": self.period, "degree": self.degree, "constituents": rows})
        body = self._with_signs(NOTATIONS[format]) if self.period <= 2 else self._by_cases(format)
        return f't = var("t")\nformula = {body}' if format == "sage" else body

    def _with_signs(self, notation: Notation) -> str:
        terms, sign = [], notation.sign([1], ["t"])
        for k, (a, b) in enumerate(self._halves()):
            power = notation.factors((k,), ["t"])
            if a and b:
                both = notation.total([notation.product(a, []), notation.product(b, [sign])])
                terms.append(notation.product(1, [notation.brackets.format(both), *power]))
            elif a or b:
                terms.append(notation.product(a or b, power if a else [sign, *power]))
        return notation.total(terms)

    def _by_cases(self, format: str) -> str:
        period = self.period
        cases = [
            (NOTATIONS[format].polynomial((((k,), x) for k, x in enumerate(row)), ["t"]), residue)
            for residue, row in enumerate(self.constituents)
            if row
        ]
        has_zero = len(cases) < period
        if format == "text":
            lines = [f"{body}  if t = {k} mod {period}" for body, k in cases]
            return "\n".join(lines + ["0  otherwise"] * has_zero)
        if format == "latex":
            lines = [rf"{body} & t \equiv {k} \pmod{{{period}}}" for body, k in cases]
            lines += [r"0 & \text{otherwise}"] * has_zero
            return r"\begin{cases} " + r" \\ ".join(lines) + r" \end{cases}"
        if format == "mathematica":
            pairs = ", ".join(f"{{{body}, Mod[t, {period}] == {k}}}" for body, k in cases)
            return f"Piecewise[{{{pairs}}}, 0]"
        on_class = NOTATIONS[format].indicator
        return " + ".join(f"{on_class([1], period, k, ['t'])}*({body})" for body, k in cases)
