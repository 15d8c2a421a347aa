"""The names of algebras."""

import operator
import re
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

from .._errors import excerpt
from .._lie.bases import SIGNED
from .._lie.diagrams import FAMILIES, MAX_RANK
from .._lie.products import U1, Factor, Reductive, gl, reductive
from .._lie.systems import RootSystem, root_system

_NAME = re.compile(r"([a-z]{1,4}) ?(?:_? ?([0-9]+)|_?\{([0-9]+)\}|\( ?([0-9]+) ?\))", re.ASCII)
# What follows the size in sl(3,C) and sl_3(C), or in a real form such as su(2,1).
_FIELD = re.compile(r"(?<=[0-9]) ?[,;] ?([crh]|[0-9]+) ?(?=\)$)|(?<=[0-9}]) ?\( ?([crh]) ?\)$")
_SUBSCRIPTS = {0x2080 + k: str(k) for k in range(10)}
_EXAMPLES = "use a name such as A2, B3, C4, D5, E6, sl(4), so(7), sp(6) or SU(3)xU(1)"
_OLD_NAMES = {"E4": "A4", "E5": "D5"}
_ZERO = {
    "A": "the least rank is A1, which is sl(2)",
    "B": "the least rank is B1, which is so(3)",
    "C": "the least rank is C1, which is sp(2)",
    "D": "the least rank is D1, which is so(2)",
}
_LOW_RANKS = {"B1": ("A1",), "C1": ("A1",), "D1": ("U1",), "D2": ("A1", "A1")}
_TIMES = re.compile(r" ?(?:[x*+\u00d7\u2297\u2295]|\\times|\\o?plus|\\otimes) ?")
_RUN_TOGETHER = re.compile(r"(?:[a-gtu][0-9]+ ?){2,}|t[0-9]+")  # as LiE writes A2A1T1
_POWER = re.compile(r"(.+?) ?\^ ?\{?([1-9][0-9]{0,2})\}?")
_SUBSCRIPT = re.compile(r"(?<=\))_(?:\{[\w+ -]{1,9}\}|[a-z]{1,2}\b|[a-wyz](?=x))")  # as in SU(2)_L
_LEVEL = re.compile(r"\)_([0-9]{1,20})(?![0-9])")
_SERIES = {"sl": "sl", "su": "sl", "so": "so", "spin": "so", "sp": "sp", "usp": "sp"}
_MATRICES = re.compile(rf"({'|'.join(_SERIES)})\W*([0-9]+)\W*")
_LONGEST_NAME = 1000


def parse_name(name: str | Sequence[Any]) -> RootSystem:
    """The root system that a name such as "B3", "b_3", "so(7)" or ["B", 3] stands for."""
    if (group := parse_algebra(name)).simple is None:
        raise ValueError(f"{group} is not simple: name one simple algebra at a time, such as B3")
    return group.simple


class Named(NamedTuple):
    """An algebra as it was named. Each factor has an entry in both tuples, which may be empty."""

    group: Reductive
    labels: tuple[str, ...]  # such as "l" for SU(2)_L
    spellings: tuple[str, ...]  # such as "so3", "sl2" or "sp2", which are all A1


def unlabelled(group: Reductive) -> Named:
    return Named(group, *[("",) * len(group.factors)] * 2)


def parse_algebra(name: str | Sequence[Any]) -> Reductive:
    """The same, or a product such as "SU(3)xSU(2)xU(1)"."""
    return parse_named(name).group


def parse_named(name: str | Sequence[Any]) -> Named:
    if isinstance(name, list | tuple):
        name = _joined(name)
    if not isinstance(name, str):
        raise TypeError(f"an algebra's name must be a string, not {type(name).__name__}")
    plain = _plain(name) if len(name) < _LONGEST_NAME else ""
    if level := _LEVEL.search(plain):
        raise ValueError(
            f"{excerpt(name)} has a number for a label: name the algebra alone, and for fusion "
            f"give level={level[1]}"
        )
    given = [x.strip("_{} ") for x in _SUBSCRIPT.findall(plain)]
    factors, labels, spellings = list[Factor](), list[str](), list[str]()
    for word in (words := _TIMES.split(_SUBSCRIPT.sub("\0", plain.replace("\0", "?")))):
        label, word = given.pop(0) if "\0" in word else "", word.replace("\0", "")
        power = _POWER.fullmatch(word)
        word, times = (power[1], int(power[2])) if power else (word, 1)
        pieces = re.findall(r"[a-z][0-9]+", word) if _RUN_TOGETHER.fullmatch(word) else [word]
        for piece in pieces:
            found = _factors(piece, piece if words[1:] or pieces[1:] else name.strip()) * times
            matrices = _MATRICES.fullmatch(piece)
            spelling = _SERIES[matrices[1]] + str(int(matrices[2])) if matrices else ""
            factors, labels = factors + found, labels + [label] * len(found)
            spellings += [spelling] * len(found)
        if (rank := sum(factor.rank for factor in factors)) > MAX_RANK + 1:  # as in gl(101)
            raise ValueError(
                f"{excerpt(name)} has rank {rank} or more, past the limit of {MAX_RANK + 1}"
            )
    return Named(reductive(*factors), tuple(labels), tuple(spellings))


def _factors(plain: str, name: str) -> list[Factor]:
    """Those of one word. Messages call it by its `name`."""
    field = _FIELD.search(plain)
    match = _NAME.fullmatch(_FIELD.sub("", plain)) if len(plain) < 100 else None
    if not match or (field and len(match[1]) == 1 and match[1] != "u"):
        raise ValueError(f"unknown algebra {excerpt(name)}: {_EXAMPLES}")
    letters, size = match[1], int(match[match.lastindex or 0])
    if field and (field[1] or field[2]) != "c":
        raise ValueError(
            f"{name} is a real form: name its complexification, such as sl(3) for sl(3,R) or "
            "su(2,1), which has the same finite-dimensional complex representations"
        )
    if letters in ("gl", "u", "t"):
        if not 0 < size <= MAX_RANK + 1:
            raise ValueError(f"{name} needs a size from 1 to {MAX_RANK + 1}")
        return [U1] * size if letters == "t" or (letters, size) == ("u", 1) else [gl(size)]
    family, rank = _family_and_rank(letters, size, name)
    if same := _LOW_RANKS.get(f"{family}{rank}"):
        return [U1 if x == "U1" else Factor(root_system("A", 1)) for x in same]
    if family not in SIGNED and rank not in FAMILIES[family].ranks:
        old = _OLD_NAMES.get(f"{family}{rank}")
        cause = f"is another name for {old}" if old else "is not a simple algebra of finite type"
        raise ValueError(f"{name} {cause}: the exceptional algebras are G2, F4, E6, E7 and E8")
    if rank == 0:
        raise ValueError(f"{name} is the zero algebra: {_ZERO[family]}")
    if rank > MAX_RANK:
        raise ValueError(f"{name} has rank {rank}, past the limit of {MAX_RANK}")
    return [Factor(root_system(family, rank))]


def _family_and_rank(letters: str, size: int, name: str) -> tuple[str, int]:
    if letters.upper() in FAMILIES:
        return letters.upper(), size
    if letters in ("sl", "su"):
        return "A", max(size - 1, 0)
    if letters in ("so", "spin"):
        return "B" if size % 2 else "D", size // 2
    if letters not in ("sp", "usp"):
        raise ValueError(f"unknown algebra {excerpt(name)}: {_EXAMPLES}")
    if size % 2:
        advice = f"the number is the size of the matrices, so C{size} is sp({2 * size})"
        raise ValueError(f"{name} does not exist: {advice}")
    return "C", size // 2


def _joined(pair: Sequence[Any]) -> str:
    """The name for a family and a rank."""
    if len(pair) == 3 and isinstance(pair[0], str):
        raise ValueError(f"{excerpt(pair)} names an affine algebra: only finite types are covered")
    if len(pair) != 2 or not isinstance(pair[0], str) or not pair[0].strip().isalpha():
        raise TypeError(
            "an algebra's name must be a string, or a family's letter and a rank such as "
            f"['B', 3], not {excerpt(pair)}"
        )
    letters, rank = pair
    if isinstance(rank, bool) or not hasattr(rank, "__index__"):
        raise TypeError(f"an algebra's rank must be an integer, not {type(rank).__name__}")
    return f"{letters.strip()}{excerpt(operator.index(rank))}"


def _plain(name: str) -> str:
    """In small ASCII letters and digits. A superscript stays, since it would be a power."""
    typeset = name.strip().translate(_SUBSCRIPTS)
    letters = (unicodedata.normalize("NFKC", x) if x.isalpha() else x for x in typeset)
    return "".join(letters).lower()
