"""Reading weights whose coordinates are linear forms in symbols, from SymPy or from text."""

import re
from fractions import Fraction
from typing import Any

from .._errors import excerpt
from .._lie.linear import Number
from .scalars import read_number
from .sequences import entries
from .text import ascii_forms

LinearForm = dict[Any, Number]  # the coefficient of each symbol; a symbol from text is its name

_NUMBER = r"[0-9]{1,100}"
_DIVISOR = rf"(?:/(?=0*[1-9])({_NUMBER}))?"
_TERM = re.compile(rf"([-+])(?:({_NUMBER}){_DIVISOR}\*?)?([^\W\d]\w*)?{_DIVISOR}(?=[-+]|$)")


def has_symbols(value: Any) -> bool:
    """Whether a weight is a list with a SymPy symbol in it."""
    listed = isinstance(value, list | tuple) or hasattr(value, "free_symbols")
    items = value if hasattr(value, "__len__") else [value]
    return listed and any(getattr(x, "free_symbols", None) for x in items)


def coordinates_of(value: Any, name: str) -> list[Any]:
    """The entries of a weight that may hold symbols. At rank 1 it need not be a list."""
    if isinstance(value, str):
        text = ascii_forms(value).strip()
        return (text[1:-1] if text[:1] + text[-1:] in ("[]", "()") else text).split(",")
    return [*entries(value, name)] if hasattr(value, "__len__") else [value]


def read_linear_form(value: Any, name: str) -> LinearForm:
    """One coordinate of a family."""
    terms: list[tuple[Any, Any]]
    if isinstance(value, str):
        terms = _from_text(value, name)
    elif getattr(value, "free_symbols", None):
        terms = [(x, c) for x, c in value.expand().as_coefficients_dict().items()]
        if not all((x.is_Symbol or x == 1) and c.is_Rational for x, c in terms):
            raise _not_linear(value, name)
        terms = [(x if x.is_Symbol else None, read_number(c, name)) for x, c in terms]
    else:
        terms = [(None, read_number(value, name))]
    form: LinearForm = {}
    for symbol, coefficient in terms:
        form[symbol] = form.get(symbol, 0) + coefficient
    if form.pop(None, 0):
        raise ValueError(
            f"{name} has {excerpt(value)}, which has a constant term: the pieces of a family are "
            "cones, so multiply the constant by a new symbol, and set that to 1 in the formulas"
        )
    if odd := [str(x) for x in form if not str(x).isidentifier()]:
        raise ValueError(f"{name} has the symbol {excerpt(odd[0])}: use letters and digits")
    return {x: form[x] for x in sorted(form, key=str) if form[x]}


def _from_text(value: str, name: str) -> list[tuple[Any, Number]]:
    """The symbol and the coefficient of each term of a form such as "2*a - b/2"."""
    text = re.sub(r"\s*([-+*/])\s*", r"\1", ascii_forms(value).strip())
    text = text if text.startswith(("-", "+")) else f"+{text}"
    matches = [*_TERM.finditer(text)]
    if "".join(x[0] for x in matches) != text or not all(x[2] or x[4] for x in matches):
        raise _not_linear(value, name)
    return [
        (symbol, Fraction(int(sign + (number or "1")), int(first or 1) * int(second or 1)))
        for sign, number, first, symbol, second in (x.groups() for x in matches)
    ]


def _not_linear(value: Any, name: str) -> ValueError:
    return ValueError(
        f"{name} has {excerpt(value)}, which is no linear form with rational coefficients, such as "
        "0, a or 2*a + b"
    )
