"""Generating functions: a polynomial over factors 1 - t^d."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, reduce
from math import gcd, lcm
from operator import mul
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from .._errors import TooLargeError
from .._input.scalars import read_number
from .._input.sequences import entries
from .._input.settings import read_integer
from .._input.text import digits
from .._interrupts import cached_property
from .._lie.linear import Number, Vector, ratio
from .notation import NOTATIONS, check_format

MAX_DEGREE = 10**7  # of a denominator

_SHOWN_TERMS = 300  # more would stall a notebook
_SPARE_DEGREE = 120  # that the fewest factors may add to a numerator, beside doubling it

Poles = Mapping[int, int]  # the multiplicity of each cyclotomic polynomial, by its order


@cache
def divisors(n: int) -> Vector:
    low = [k for k in range(1, int(n**0.5) + 1) if n % k == 0]
    return tuple(sorted({*low, *(n // k for k in low)}))


def _cyclotomic(order: int) -> Any:
    """The cyclotomic polynomial, with the sign that makes it 1 at 0."""
    return fmpz_poly.cyclotomic(order) * (-1 if order == 1 else 1)


def denominator_of(poles: Poles) -> Any:
    factors = [_cyclotomic(order) ** count for order, count in poles.items() if count] or [
        fmpz_poly(1)
    ]
    while factors[1:]:
        factors = [reduce(mul, factors[k : k + 2]) for k in range(0, len(factors), 2)]
    return factors[0]


def _cancelled(top: Any, poles: Poles) -> tuple[Any, dict[int, int]]:
    """A numerator and its poles in lowest terms."""
    left = dict(poles)
    for order in left:
        while left[order] and not (divided := divmod(top, _cyclotomic(order)))[1]:
            top, left[order] = divided[0], left[order] - 1
    return top, {order: count for order, count in left.items() if count}


def _rational(x: Number) -> Any:
    return fmpq(x.numerator, x.denominator)


def _covering(poles: Poles, most: int) -> list[int]:
    """At most so many degrees d, such that the product of the 1 - t^d has these poles."""
    degrees: list[int] = []
    for order in sorted(poles, reverse=True):
        for _ in range(poles[order] - sum(d % order == 0 for d in degrees)):
            if len(degrees) < most:
                degrees.append(order)
            else:
                k = min(
                    (k for k, d in enumerate(degrees) if d % order),
                    key=lambda k: lcm(degrees[k], order) - degrees[k],
                )
                degrees[k] = lcm(degrees[k], order)
    return sorted(degrees)


class RationalSeries:
    """A power series in t that is a polynomial over a product of factors 1 - t^d.

    It is made from the numerator's coefficients, from t^0 up, and the degrees d. It keeps as few
    factors as will serve, so equal series have the same `numerator` and `denominator`.
    """

    __iter__ = None  # it has no end

    def __init__(self, numerator: Iterable[Any], denominator: Iterable[Any] = ()) -> None:
        coefficients = [read_number(x, "the numerator") for x in entries([*numerator], "numerator")]
        degrees = [read_integer(x, "a degree of the denominator") for x in denominator]
        if min(degrees, default=1) < 1:
            raise ValueError("each factor 1 - t^d of the denominator needs a positive degree d")
        if sum(degrees) > MAX_DEGREE:
            raise TooLargeError(f"the denominator's degree is past the limit of {MAX_DEGREE:,}")
        poles = Counter(k for d in degrees for k in divisors(d))
        self._top, self._poles = _cancelled(fmpq_poly([*map(_rational, coefficients)]), poles)

    @classmethod
    def _in_lowest_terms(cls, top: Any, poles: Poles) -> "RationalSeries":
        made = cls.__new__(cls)
        made._top, made._poles = fmpq_poly(top), {order: x for order, x in poles.items() if x}
        return made

    def __reduce__(self) -> tuple[object, tuple[Sequence[Number], dict[int, int]]]:
        return _unpickled, (_numbers(self._top), self._poles)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalSeries):
            return NotImplemented
        return self._poles == other._poles and self._top == other._top

    def __hash__(self) -> int:
        return hash((frozenset(self._poles.items()), self._top.degree(), _numbers(self._top)[:9]))

    def __bool__(self) -> bool:
        return bool(self._top)

    @cached_property
    def denominator(self) -> Vector:
        """The degrees d of the factors 1 - t^d, from the least up.

        >>> RationalSeries([1, 1], [2, 3]).denominator
        (1, 3)
        """
        plain = _covering(self._poles, MAX_DEGREE)
        # Two factors can give way to one of a common multiple, unless the numerator gets too long.
        for most in range(max(self._poles.values(), default=0), len(plain)):
            if sum(fewer := _covering(self._poles, most)) <= 2 * sum(plain) + _SPARE_DEGREE:
                return tuple(fewer)
        return tuple(plain)

    @cached_property
    def _over_factors(self) -> Any:
        extra = Counter(k for d in self.denominator for k in divisors(d)) - Counter(self._poles)
        return self._top * denominator_of(extra)

    @cached_property
    def numerator(self) -> tuple[Number, ...]:
        """The coefficients of the numerator, from t^0 up. For a polytope they are its h*-vector.

        >>> QuasiPolynomial([[1, 2, 1]]).series().numerator
        (1, 1)
        """
        return _numbers(self._over_factors)

    def __getitem__(self, n: Any) -> Any:
        """The coefficient of t^n, by Bostan and Mori's halving; or for a slice, a list of them."""
        if isinstance(n, slice):
            if n.stop is None or min(n.start or 0, n.stop) < 0:
                raise ValueError("a series has no last term, so a slice needs natural bounds")
            return (
                self._first(n.stop)[n]
                if n.stop <= MAX_DEGREE
                else [*map(self.__getitem__, range(n.stop)[n])]
            )
        n, degrees = read_integer(n, "the exponent"), self.denominator
        top, scale = self._over_factors.numer(), int(self._over_factors.denom())
        while n > 0:
            for d in degrees:
                top += top.left_shift(d) if d % 2 and d <= n else 0
            kept = (d for d in degrees if d <= n)
            top, degrees = (
                fmpz_poly(top.coeffs()[n % 2 : n + 1 : 2]),
                tuple(d if d % 2 else d // 2 for d in kept),
            )
            n //= 2
        return ratio(int(top[0]), scale) if n == 0 else 0

    def _first(self, count: int) -> list[Number]:
        terms = [*self.numerator[:count], *[0] * (count - len(self.numerator))]
        for d in self.denominator:
            for k in range(d, count):
                terms[k] += terms[k - d]
        return [ratio(x.numerator, x.denominator) for x in terms]

    def as_expr(self) -> Any:
        """A SymPy expression in `Symbol("t")`.

        >>> RationalSeries([1], [2, 2]).as_expr()
        (1 - t**2)**(-2)
        """
        import sympy

        t = sympy.Symbol("t")
        top = sympy.Add(*(sympy.Rational(x) * t**k for k, x in enumerate(self.numerator) if x))
        return sympy.Mul(top, *((1 - t**d) ** -k for d, k in Counter(self.denominator).items()))

    def __str__(self) -> str:
        return self.export("text")

    def __repr__(self) -> str:
        if self._top.degree() < _SHOWN_TERMS:
            return f"<RationalSeries {self}>"
        return f"<RationalSeries with {len(self.denominator)} factors and a long numerator>"

    def _repr_latex_(self) -> str | None:
        return (
            f"$\\displaystyle {self.export('latex')}$"
            if self._top.degree() < _SHOWN_TERMS
            else None
        )

    def export(self, format: str) -> str:
        """Write this for a person or for another program.

        Args:
            format: "text", "latex", "json", "sage" or "mathematica".

        >>> RationalSeries([1, 0, 0, 1], [2, 2, 5]).export("mathematica")
        '(1 - t + t^2)/((1 - t)*(1 - t^2)*(1 - t^5))'
        """
        check_format(format)
        if format == "json":
            return json.dumps(
                {"numerator": [*map(digits, self.numerator)], "denominator": self.denominator}
            )
        notation = NOTATIONS[format]
        body = notation.polynomial((((k,), x) for k, x in enumerate(self.numerator)), ["t"])
        factors = [
            notation.factors(
                (k,),
                [notation.brackets.format(notation.polynomial([((0,), 1), ((d,), -1)], ["t"]))],
            )[0]
            for d, k in Counter(self.denominator).items()
        ]
        if factors and format == "latex":
            body = notation.fraction.format(body, " ".join(factors))
        elif factors:
            below = f"({'*'.join(factors)})" if factors[1:] else factors[0]
            body = f"{body if ' ' not in body and '/' not in body else f'({body})'}/{below}"
        return f't = var("t")\nformula = {body}' if format == "sage" else body


def _numbers(polynomial: Any) -> tuple[Number, ...]:
    scale = int(polynomial.denom())
    return tuple(ratio(int(x), scale) for x in polynomial.numer().coeffs())


def _unpickled(coefficients: Sequence[Number], poles: Poles) -> RationalSeries:
    """Users' pickles name this function."""
    return RationalSeries._in_lowest_terms([*map(_rational, coefficients)], poles)


def terms_needed(poles: Poles) -> int:
    """The order of the recurrence that these poles give."""
    return sum(count * int(fmpz(order).euler_phi()) for order, count in poles.items())


def from_terms(terms: Sequence[int], start: int, proved: Poles, seen: Poles) -> tuple[Any, Poles]:
    """The numerator and the poles of a series whose terms are a quasi-polynomial from `start` on.

    It has at most the `proved` poles, and there are `terms_needed` for those past the start. If the
    poles that were `seen` leave a remainder of 0 on so many terms, they leave it on all.
    """
    for poles in [seen] * bool(seen) + [proved]:
        coefficients = (fmpz_poly([*terms]) * denominator_of(poles)).coeffs()[: len(terms)]
        if not any(coefficients[start + terms_needed(poles) :]):
            top = fmpz_poly(coefficients)
            return (top, poles) if poles is seen else _cancelled(top, poles)
    raise ArithmeticError("the terms do not fit their denominator; please report this")


def in_powers(top: Any, poles: Poles, step: int, shift: int = 0, ones: int = 0) -> RationalSeries:
    """t^shift f(t^step) / (1 - t)^ones, for f in lowest terms with natural coefficients."""
    if step * max(top.degree(), terms_needed(poles)) > MAX_DEGREE:
        raise TooLargeError(f"the series has a degree past the limit of {MAX_DEGREE:,}")
    found = Counter(
        {
            d: count
            for k, count in poles.items()
            for d in divisors(k * step)
            if d // gcd(d, step) == k
        }
    )
    found[1] += ones if top else 0
    return RationalSeries._in_lowest_terms(top.inflate(step).left_shift(shift), found)
