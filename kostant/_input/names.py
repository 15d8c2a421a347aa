"""The names of algebras."""

import re

from .._errors import excerpt
from .._lie.diagrams import FAMILIES, MAX_RANK
from .._lie.systems import RootSystem, root_system

_NAME = re.compile(r"([a-z]{1,4}) ?(?:_? ?([0-9]+)|_?\{([0-9]+)\}|\( ?([0-9]+) ?\))", re.ASCII)
_EXAMPLES = "use a name such as A2, B3, C4, D5, sl(4), so(7) or sp(6)"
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


def parse_name(name: str) -> RootSystem:
    """The root system that a name such as "B3", "b_3" or "so(7)" stands for."""
    if not isinstance(name, str):
        raise TypeError(f"an algebra's name must be a string, not {type(name).__name__}")
    match = _NAME.fullmatch(name.strip().lower()) if len(name) < 100 else None
    if not match:
        raise ValueError(f"unknown algebra {excerpt(name)}: {_EXAMPLES}")
    name, letters, size = name.strip(), match[1], int(match[match.lastindex or 0])
    if letters in ("a", "b", "c", "d"):
        family, rank = letters.upper(), size
    elif letters in ("sl", "su"):
        family, rank = "A", max(size - 1, 0)
    elif letters in ("so", "spin"):
        family, rank = "B" if size % 2 else "D", size // 2
    elif letters in ("sp", "usp"):
        if size % 2:
            advice = f"the number is the size of the matrices, so C{size} is sp({2 * size})"
            raise ValueError(f"{name} does not exist: {advice}")
        family, rank = "C", size // 2
    elif letters in ("gl", "u"):
        raise ValueError(
            f"{name} is not simple: use A{max(size - 1, 1)} with the canonical basis, which reads "
            "gl weights modulo (1, ..., 1), or kostka and littlewood_richardson for partitions"
        )
    elif f"{letters}{size}" in ("e6", "e7", "e8", "f4", "g2"):
        advice = "use LiE or Sage for it; only the classical types A, B, C and D are covered"
        raise ValueError(f"{name} is an exceptional algebra: {advice}")
    else:
        raise ValueError(f"unknown algebra {excerpt(name)}: {_EXAMPLES}")
    if rank < FAMILIES[family].ranks.start:
        raise ValueError(f"{name} {_TOO_SMALL[f'{family}{rank}']}")
    if rank > MAX_RANK:
        raise ValueError(f"{name} has rank {rank}, past the limit of {MAX_RANK}")
    return root_system(family, rank)
