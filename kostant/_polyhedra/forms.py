"""A polytope as sparse inequalities."""

from collections.abc import Iterable
from typing import NamedTuple

# Coefficients by variable, none of them 0. Variable 0 is t, which multiplies the polytope.
Form = dict[int, int]


class Polytope(NamedTuple):
    """The points where every form is at least 0."""

    forms: list[Form]
    size: int  # the number of variables besides t
    top: int  # each variable lies between 0 and t times this bound


def combination(terms: Iterable[tuple[int, Form]]) -> Form:
    total: Form = {}
    for factor, form in terms:
        for variable, x in form.items():
            total[variable] = total.get(variable, 0) + factor * x
    return {variable: x for variable, x in total.items() if x}
