"""Writing a sum of irreducibles: with names and labels, in LaTeX, in JSON, or as LiE does."""

import json
from collections.abc import Iterator
from itertools import islice

from .._errors import excerpt
from .._input.text import digits, json_weight
from .._lie.linear import Number
from .._lie.products import Reductive, Table, Weight
from .._lie.weyl import dimension
from .names import Name, name_of

FORMATS = ("text", "latex", "json", "lie")

_LINE = 100  # characters; a longer sum has a line for each summand
_LONGEST_NAME = 10**100


def _latex_number(x: Number) -> str:
    if x.denominator == 1:
        return digits(x)
    return rf"{'-' * (x < 0)}\frac{{{digits(abs(x.numerator))}}}{{{digits(x.denominator)}}}"


def name(group: Reductive, lam: Weight, latex: bool = False) -> str:
    """An irreducible's name, such as 16bar or (3,2)(1/6); empty if it is too large to have one."""
    names, charges = [], []
    for factor, place in zip(group.factors, group.places):
        if factor.matrices:
            size = dimension(factor.system, lam[place][:-1]) if factor.system else 1
            names.append(Name(size))
        elif factor.system is None:
            charges.append(lam[place.start])
        elif (found := name_of(factor.system, lam[place])) is None:
            return ""
        else:
            names.append(found)
    if any(x.dimension >= _LONGEST_NAME for x in names):
        return ""
    text = ",".join(map(Name.latex if latex else str, names or [Name(1)]))
    text = f"({text})" if names[1:] else text
    if charges and latex:
        return rf"{{{text}}}_{{{','.join(map(_latex_number, charges))}}}"
    return f"{text}({','.join(map(digits, charges))})" if charges else text


def _by_dimension(group: Reductive, table: Table) -> list[tuple[Weight, int]]:
    """The summands by rising dimension, as physicists list them. Equal ones keep their order."""
    return sorted(table.items(), key=lambda item: group.dimension(item[0]))


def _terms(group: Reductive, table: Table, latex: bool) -> Iterator[str]:
    """Yield the text of each summand with its sign, as in "+ 2*8 [1,1]"."""
    for lam, count in _by_dimension(group, table):
        times = "" if abs(count) == 1 else digits(abs(count)) + (r"\cdot " if latex else "*")
        labels = ",".join(map(_latex_number if latex else digits, group.shown(lam)))
        parts = filter(None, (name(group, lam, latex), f"[{labels}]"))
        yield f"{'-' if count < 0 else '+'} {times}" + (r"\," if latex else " ").join(parts)


def brief(group: Reductive, table: Table, most: int, latex: bool = False) -> str:
    """A sum of irreducibles on one line, with at most `most` of its highest summands."""
    terms = [*_terms(group, dict(islice(table.items(), most)), latex)]
    if more := len(table) - len(terms):
        terms.append(rf"+ \cdots \text{{ ({more:,} more)}}" if latex else f"+ ... ({more:,} more)")
    return " ".join(terms).removeprefix("+ ") or "0"


def as_lie(group: Reductive, table: Table) -> str:
    """A sum of irreducibles as a polynomial of LiE, which puts the torus last."""
    if any(lam[k].denominator != 1 for lam in table for k in group.charges):
        raise ValueError("LiE has no fractional charges: scale them, or use another format")
    order = group.nodes + group.charges
    labels = (",".join(digits(lam[k]) for k in order) for lam in table)
    terms = (f"{'-+'[n > 0]} {digits(abs(n))}X[{x}]" for x, n in zip(labels, table.values()))
    return " ".join(terms).removeprefix("+ ") or f"0X[{','.join('0' * group.rank)}]"


def export(group: Reductive, table: Table, format: str) -> str:
    if not isinstance(format, str):
        raise TypeError(f"format must be a string, not {type(format).__name__}")
    if format not in FORMATS:
        known = ", ".join(map(repr, FORMATS))
        raise ValueError(f"format must be one of {known}, not {excerpt(format)}")
    if format == "lie":
        return as_lie(group, table)
    if format == "json":
        sizes = [*map(group.dimension, table)]
        rows = [
            {"weight": json_weight(group.shown(lam)), "coefficient": digits(count)}
            | {"dimension": digits(size), "name": name(group, lam) or None}
            for (lam, count), size in zip(table.items(), sizes)
        ]
        total = sum(size * count for size, count in zip(sizes, table.values()))
        return json.dumps({"algebra": group.name, "dimension": digits(total), "rows": rows})
    terms = [*_terms(group, table, format == "latex")]
    long = format == "text" and sum(map(len, terms)) + len(terms) > _LINE
    # Where a bare number would be a charge or a part, nothing is written with its labels.
    nothing = "0" if group.parts and not group.has_gl else f"0*[{','.join('0' * group.rank)}]"
    return ("\n" if long else " ").join(terms).removeprefix("+ ") or nothing
