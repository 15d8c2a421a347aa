"""The names of algebras."""

import operator
import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from .._errors import excerpt
from .._lie.bases import SIGNED
from .._lie.diagrams import FAMILIES, MAX_RANK
from .._lie.systems import RootSystem, root_system

_NAME = re.compile(r"([a-z]{1,4}) ?(?:_? ?([0-9]+)|_?\{([0-9]+)\}|\( ?([0-9]+) ?\))", re.ASCII)
# What follows the size in sl(3,C) and sl_3(C), or in a real form such as su(2,1).
_FIELD = re.compile(r"(?<=[0-9]) ?[,;] ?([crh]|[0-9]+) ?(?=\)$)|(?<=[0-9}]) ?\( ?([crh]) ?\)$")
_SUBSCRIPTS = {0x2080 + k: str(k) for k in range(10)}
_EXAMPLES = "use a name such as A2, B3, C4, D5, E6, sl(4), so(7) or sp(6)"
_OLD_NAMES = {"E4": "A4", "E5": "D5"}
_TOO_SMALL = {
    "A0": "is the zero algebra: the least rank is A1, which is sl(2)",
    "B0": "is the zero algebra: type B starts at B2, which is so(5)",
    "C0": "is the zero algebra: type C starts at C2, which is sp(4)",
    "D0": "is the zero algebra: type D starts at D3, which is so(6)",
    "B1": "is the same algebra as sl(2): use A1, whose label is twice the spin",
    "C1": "is the same algebra as sl(2): use A1",
    "D1": "is abelian, not simple: type D starts at D3, which is so(6)",
    "D2": "is A1 x A1, which is not simple: use A1 for each factor and multiply the answers",
}


def parse_name(name: str | Sequence[Any]) -> RootSystem:
    """The root system that a name such as "B3", "b_3", "so(7)" or ["B", 3] stands for."""
    if isinstance(name, list | tuple):
        name = _joined(name)
    if not isinstance(name, str):
        raise TypeError(f"an algebra's name must be a string, not {type(name).__name__}")
    plain = _plain(name) if len(name) < 100 else ""
    field = _FIELD.search(plain)
    match = _NAME.fullmatch(_FIELD.sub("", plain))
    if not match or (field and len(match[1]) == 1 and match[1] != "u"):
        raise ValueError(f"unknown algebra {excerpt(name)}: {_EXAMPLES}")
    name, letters, size = name.strip(), match[1], int(match[match.lastindex or 0])
    if field and (field[1] or field[2]) != "c":
        raise ValueError(
            f"{name} is a real form: name its complexification, such as sl(3) for sl(3,R) or "
            "su(2,1), which has the same finite-dimensional complex representations"
        )
    if letters.upper() in FAMILIES:
        family, rank = letters.upper(), size
    elif letters in ("sl", "su"):
        family, rank = "A", max(size - 1, 0)
    elif letters in ("so", "spin"):
        family, rank = "B" if size % 2 else "D", size // 2
    elif letters in ("sp", "usp"):
        if size % 2:
            advice = f"the number is the size of the matrices, so C{size} is sp({2 * size})"
            raise ValueError(f"{name} does not exist: {advice}")
        if size == 2:
            raise ValueError(
                f"{name} {_TOO_SMALL['C1']}; the number is the size of the matrices, and rank 2 "
                "is C2, or sp(4), which some write Sp(2)"
            )
        family, rank = "C", size // 2
    elif letters in ("gl", "u"):
        raise ValueError(
            f"{name} is not simple: use A{max(size - 1, 1)} with the canonical basis, which reads "
            "gl weights modulo (1, ..., 1), or kostka and littlewood_richardson for partitions"
        )
    else:
        raise ValueError(f"unknown algebra {excerpt(name)}: {_EXAMPLES}")
    if family not in SIGNED and rank not in FAMILIES[family].ranks:
        same = _OLD_NAMES.get(f"{family}{rank}")
        cause = f"is another name for {same}" if same else "is not a simple algebra of finite type"
        raise ValueError(f"{name} {cause}: the exceptional algebras are G2, F4, E6, E7 and E8")
    if rank < FAMILIES[family].ranks.start:
        raise ValueError(f"{name} {_TOO_SMALL[f'{family}{rank}']}")
    if rank > MAX_RANK:
        raise ValueError(f"{name} has rank {rank}, past the limit of {MAX_RANK}")
    return root_system(family, rank)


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
