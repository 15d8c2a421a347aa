"""Reading a representation from text: names, spins, labels, LiE's polynomials, and sums of them."""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from .._errors import TooLargeError, excerpt, warn_of_ambiguity
from .._input.products import read_any_weight
from .._input.scalars import read_charge
from .._input.text import ascii_forms, parse_coordinate, parse_weight
from .._lie.linear import Vector
from .._lie.products import Reductive, Table, Weight
from .._lie.systems import RootSystem
from .characters import add_to
from .names import Name, names_of_dimension
from .printing import name as printed_name
from .tensor_products import multiply

_MOST_DIGITS = 4000  # of a multiplicity or a dimension in text
_ADJOINT, _DEEPEST = ("adjoint", "adj"), 20
_NUMBER = rf"[0-9]{{1,{_MOST_DIGITS}}}"
_COPIES = re.compile(rf"({_NUMBER}) ?(?:(?=X\[)|[*\u00b7] ?(?=[0-9(\[\\jsa]))")
TIMES = re.compile(r" ?[x\u00d7\u2297] ?")  # the tensor product
_OVERLINE = re.compile(r"\\?(?:overline|bar) ?[{(]([^(){}]*)[})]")
_BOLD = re.compile(r"\\(?:mathbf|bf|boldsymbol) ?\{([^{}]*)\}")
_BAR = re.compile(r"[ _-]?bar|(?<=[0-9'])b|\^?\*")
_NAME = re.compile(rf"({_NUMBER})('*)(?:_?\{{?([vsc]{{1,2}})\}}?)?('*)")
_SPIN = re.compile(r"(?:[jsJS] ?= ?|spin[ =-]*)(\S+)")
_LABELLED = re.compile(r"([^\[\]]*[^\[\] X]) ?(\[[^\[\]]*\])")
_CHARGED = re.compile(r"(\([^()]*\)|[^()]+?) ?(?:\(([^()]*)\)|_\{?([-+0-9/,. ]+)\}?)")
_PRIMES = str.maketrans({"\u2032": "'", "\u2033": "''", "\u2019": "'", "\u2295": "+"})
# Signs of a name, a sum or run-together labels. A date has none.
_NOT_A_WEIGHT = re.compile(
    r"bar|adj|overline|spin|=|['\u2032\u2033\u2019\u0304\u0305\u2295]|[0-9]_?[vscb*]|\)_|[\])]-"
    r"|[0-9\])] ?[+Xx\u00d7\u2297(\[]|[0-9\])] - |^\(?0[0-9]+\)?$"
)
_BARE_NUMBER = re.compile(r"(?:^|[-+*x\u00d7\u2297]) *[0-9]+ *(?:$|[-+x\u00d7\u2297])(?![^\[]*\])")


def read_text(group: Reductive, text: str, basis: str, name: str) -> Table:
    """The sum of irreducibles that a text names. A bare number is a dimension, at rank 1 too."""
    total: Table = {}
    plain = " ".join(ascii_forms(text).translate(_PRIMES).split())
    if (group.has_gl or not group.parts) and re.fullmatch(r"[-+]? ?[0-9./]+", plain):
        # Only a charge can be meant, unless it is 0.
        if group.rank > 1 or not parse_coordinate(plain, name):
            raise ValueError(f"{name} = {excerpt(text)} is unclear in {group}: write [{plain}]")
        plain = f"[{plain}]"
    for sign, term in _terms(plain, name) if plain != "0" else ():
        factors = [_multiple(group, factor, basis, name) for factor in _factors(term)]
        add_to(total, multiply(group, factors) if factors[1:] else factors[0], sign)
    return total


def _factors(term: str) -> list[str]:
    """Split a tensor product at the signs that are outside all parentheses."""
    factors = [""]
    for piece in TIMES.split(term):
        factors[-1] += piece
        if factors[-1].count("(") > factors[-1].count(")"):
            factors[-1] += " x "
        else:
            factors.append("")
    return factors if factors[-1] else factors[:-1]


def _atom(group: Reductive, text: str, basis: str, name: str) -> Table:
    """Read an irreducible, the adjoint, or a sum or a product in parentheses."""
    if text.lower() in _ADJOINT:
        return add_to(dict.fromkeys(group.highest_roots, 1), {group.zero: len(group.charges)})
    depths = [*accumulate((x in "([{") - (x in ")]}") for x in text)]
    if text[:1] == "(" and min(depths[:-1], default=0) > 0 == depths[-1]:
        if max(depths) > _DEEPEST:
            raise ValueError(f"{name} has more than {_DEEPEST} levels of parentheses")
        outside = "".join(x for x, depth in zip(text[1:-1], depths[1:]) if depth == 1)
        if "," not in outside and re.search(
            r"[^ =_] ?[-+x*\u00d7\u2297](?!bar) ?[^ ]", outside + "." * (max(depths) > 1)
        ):
            return read_text(group, text[1:-1], basis, name)
    return {_irreducible(group, text, basis, name): 1}


def _multiple(group: Reductive, text: str, basis: str, name: str) -> Table:
    """Read a factor that may follow a number of copies, as in 2*[1,0]."""
    if not (copies := _COPIES.match(text)):
        return _atom(group, text, basis, name)
    count, rest, system = int(copies[1]), text[copies.end() :], group.simple
    before_a_name = count > 1 and re.fullmatch(r"[0-9][^\[]*", rest)
    if system and before_a_name and names_of_dimension(system, count):
        raise ValueError(
            f"{name} has {excerpt(text)}, which could be copies or a product: write x for the "
            f"product, and for copies give the labels, as in {count}*[1,0]"
        )
    return add_to({}, _atom(group, rest, basis, name), count)


def read_word(group: Reductive, text: str, basis: str, name: str) -> Table | list[Any]:
    """A command's argument or a cell: its coordinates if it is a weight, or else what it names."""
    try:
        values = parse_weight(text, name)
    except ValueError:
        if text.lstrip().startswith("=") or not _NOT_A_WEIGHT.search(text):
            raise
        if group.rank == 1 and group.simple and _BARE_NUMBER.search(text):
            raise ValueError(
                f"{name} = {excerpt(text)} could hold labels or dimensions of A1: write labels in "
                "square brackets, or spins as in j=1/2"
            ) from None
        return read_text(group, text, basis, name)
    bracketed, factors = text.strip().startswith("("), len(group.factors)
    one_per_factor = bracketed and len(values) == factors > 1
    if one_per_factor and factors == group.width(basis) > len(group.charges):
        raise ValueError(
            f"{name} = {excerpt(text)} could be labels or dimensions of {group}: write labels "
            "without parentheses, and names with spins or with the charges apart, as in "
            "(j=1/2,j=1) or 2(1/2)"
        )
    named = len(values) == (factors if bracketed and factors > 1 else 1) != group.width(basis)
    if named and not group.has_gl and re.fullmatch(r"\(.*\)|[0-9]+", text.strip()):
        return read_text(group, text, basis, name)
    return values


def _terms(text: str, name: str) -> Iterator[tuple[int, str]]:
    """Yield each term's sign and text. Signs in brackets or before a coordinate split nothing."""
    if not text:
        raise ValueError(f"{name} is empty: write a name such as 16bar, or labels such as [1,0]")
    if re.fullmatch(r"[-+0-9/. ]*(,[-+0-9/. ]*)+", text) and not re.search(r"[0-9] ?[-+]", text):
        yield 1, text
        return
    depth, start, sign = 0, 0, 1
    for token in re.finditer(r"[(\[{]|[)\]}]|(?<![,=_])(?<![,=_] )(?<!spin)[-+](?!bar)|$", text):
        depth += (token[0] in ("(", "[", "{")) - (token[0] in (")", "]", "}"))
        if not token[0] or (depth == 0 and token[0] in "+-"):
            if term := text[start : token.start()].strip():
                yield sign, term
            elif start:
                raise ValueError(f"{name} = {excerpt(text)} has a sign with nothing after it")
            start, sign = token.end(), -1 if token[0] == "-" else 1


def _irreducible(group: Reductive, text: str, basis: str, name: str) -> Weight:
    def of_labels(labels: str) -> Weight:
        return read_any_weight(group, parse_weight(labels, name), basis, name, highest=True)

    if both := _LABELLED.fullmatch(text):  # as they are printed
        if (ours := printed_name(group, lam := of_labels(both[2]))) != both[1].replace(" ", ""):
            raise ValueError(
                f"in {name}, {excerpt(both[2])} is {ours or 'unnamed'} and not {excerpt(both[1])}; "
                "write a multiplicity as in 2*[1,0]"
            )
        return lam
    if re.match(r"X?\[|<", text) or ("," in text and text[0] not in "(js" and "(" not in text):
        return of_labels(text)
    run = re.fullmatch(r"\(([0-9]+)\)|(0[0-9]+)", text)
    if run and len(labels := run[1] or run[2]) == group.rank > 1 and not group.charges:
        return read_any_weight(group, [*map(int, labels)], "dynkin", name, highest=True)
    if (group.has_gl or not group.parts) and re.fullmatch(r"[0-9./]+", text):
        raise ValueError(f"{name} has {excerpt(text)}, which is unclear in {group}: write [{text}]")
    if group.has_gl:
        return of_labels(text)
    charged = _CHARGED.fullmatch(text) if group.charges else None
    names = (charged[1] if charged else text).strip()
    words = (names[1:-1] if re.fullmatch(r"\(.*\)", names) else names).split(",")
    if charged:  # the charges are set apart, and go back to their places
        charges = (charged[2] or charged[3] or "").split(",")
        words = [] if not group.parts and words == ["1"] else words
        if (len(words), len(charges)) == (len(group.parts), len(group.charges)):
            words = [(words if x.system else charges).pop(0) for x in group.factors]
        else:
            words = []
    if len(words) == len(group.factors):
        return tuple(
            x
            for factor, word in zip(group.factors, map(str.strip, words))
            for x in (
                _named(factor.system, word, name)
                if factor.system
                else [read_charge(parse_coordinate(word, name), name)]
            )
        )
    if not charged and len(words) == group.width(basis):
        return of_labels(text)
    raise ValueError(
        f"{name} = {excerpt(text)} names no irreducible of {group}: give its {group.width(basis)} "
        f"labels in square brackets, or one name or charge for each of its {len(group.factors)} "
        "factors in parentheses" + ", as in 3(1) for a triplet of charge 1" * bool(group.charges)
    )


def _named(system: RootSystem, text: str, name: str) -> Vector:
    """The highest weight that has a name such as 126bar or j=3/2."""
    if text.lower() in _ADJOINT:
        return system.labels(system.marks)
    if spin := _SPIN.fullmatch(text):
        label = 2 * parse_coordinate(spin[1], name)
        if system.rank > 1 or label < 0 or label.denominator != 1:
            cause = f"{system} has no spins" if system.rank > 1 else "a spin is 0, 1/2, 1, 3/2, ..."
            raise ValueError(f"{name} has {excerpt(text)}, but {cause}")
        return (int(label),)
    plain, strokes = re.subn("[\u0304\u0305]", "", _BOLD.sub(r"\1", text))  # one on each digit
    bare, bars = _BAR.subn("", _OVERLINE.sub(r"\1bar", plain))
    if not (match := _NAME.fullmatch(bare.replace(" '", "'"))):
        raise ValueError(
            f"{name} has {excerpt(text)}, which is neither a name such as 16, 126bar, 15' or "
            "j=3/2, nor labels such as [1,0,2] or (102)"
        )
    wanted = Name(
        int(match[1]), len(match[2] + match[4]), (bars + bool(strokes)) % 2 == 1, match[3] or ""
    )
    if (known := names_of_dimension(system, wanted.dimension)) is None:
        raise TooLargeError(
            f"{system} has too many irreducibles below the dimension {excerpt(text)} to search "
            "them: give its labels"
        )
    # A bar changes nothing on a real one. In D4, D6 and so on, others use it for the other spinor.
    harmless = system.family != "D" or system.rank % 2
    for lam, ours in known.items():
        if wanted == ours:
            return lam
        if (
            (harmless or not known.keys() - {lam})
            and wanted._replace(barred=False) == ours
            and system.dual(lam) == lam
        ):
            if known.keys() - {lam}:
                warn_of_ambiguity(
                    f"{excerpt(text)} is taken as {ours} of {system}, which is its own dual; some "
                    f"books put the bar on another irreducible of that dimension: {_listed(known)}"
                )
            return lam
    # The two half-spinors of so(4k) are not duals, but books tell them apart by a bar too.
    for lam, ours in known.items() if system.family == "D" and system.rank > 4 else ():
        if (
            wanted._replace(barred=False) == ours
            and (other := (*lam[:-2], lam[-1], lam[-2])) != lam
        ):
            return other
    raise ValueError(_no_such_name(system, text, wanted.dimension, known))


def _listed(known: dict[Vector, Name]) -> str:
    return ", ".join(f"{ours} is {[*lam]}" for lam, ours in known.items())


def _no_such_name(system: RootSystem, text: str, size: int, known: dict[Vector, Name]) -> str:
    start = f"{excerpt(text)} is not the name of one irreducible of {system}"
    if not known:
        start = f"{system} has no irreducible of dimension {size}"
        for step in (-1, 1):  # the nearest on each side
            sizes = range(size + step, max(size + 1000 * step, 0), step)
            known = known | next(filter(None, (names_of_dimension(system, x) for x in sizes)), {})
    listed = _listed(known)
    advice = f"; as labels, write ({size})" if len(str(size)) == system.rank else ""
    if system.rank == 1:
        advice = "; a name is a dimension, 2j + 1"
    return f"{start}: {listed or f'its labels are {system.rank} numbers'}{advice}"
