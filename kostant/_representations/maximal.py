"""The maximal reductive subalgebras of any algebra, after Dynkin."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations
from math import isqrt
from typing import Any

from .._input.names import parse_algebra
from .._lie.bases import SIGNED
from .._lie.diagrams import FAMILIES
from .._lie.embeddings import (
    Restriction,
    automorphisms,
    from_blocks,
    regular_maximal,
    usual,
    within,
)
from .._lie.irreducibles import Ladder, frobenius_schur, smallest
from .._lie.products import Factor, Reductive, Table, Weight, as_reductive, reductive
from .._lie.systems import RootSystem, root_system
from .._lie.weyl import dimension
from .branching import branch
from .defining import FORM, from_defining
from .special_table import SPECIAL

_Module = tuple[Reductive, Table]


def _defining(letters: str, size: int) -> _Module:
    """The algebra sl, so or sp of this size, with its defining module."""
    group = parse_algebra(f"{letters}({size})")
    lam = {3: (2,), 4: (1, 1)}.get(size) if letters == "so" else None
    return group, {lam or smallest(group.parts[0].system): 1}


def _joined(first: _Module, second: _Module, tensor: bool) -> _Module:
    """The tensor product or the direct sum of two modules, over the product of their algebras."""
    (g, (lam,)), (h, (mu,)) = first, second
    table = {lam + mu: 1} if tensor else {lam + h.zero: 1, g.zero + mu: 1}
    return reductive(*g.factors, *h.factors), table


def _in_families(family: str, size: int) -> Iterator[_Module]:
    """The modules of the subalgebras that preserve a form, a direct sum or a tensor product."""
    pairs = [(size // b, b) for b in range(2, isqrt(size) + 1) if size % b == 0]
    if family == "A":
        forms = ["so"] * (size > 2) + ["sp"] * (size > 2 and size % 2 == 0)
        yield from (_defining(letters, size) for letters in forms)
        kinds = [("sl", a, "sl", b) for a, b in pairs if a > 2]
    elif family == "C":  # so(4) is itself a tensor product, which leads to a larger subalgebra
        both = dict.fromkeys([*pairs, *((b, a) for a, b in pairs)])
        kinds = [("so", a, "sp", b) for a, b in both if b % 2 == 0 and a > 2 and (a != 4 or b == 2)]
    else:
        kinds = [("so", a, "so", b) for a, b in pairs if b > 2 and 4 not in (a, b)]
        kinds += [("sp", a, "sp", b) for a, b in pairs if a % 2 == b % 2 == 0]
    if family == "D":
        group, table = _defining("so", size - 1)
        yield group, table | {group.zero: 1}
        for b in range(3, size // 2 + 1, 2):
            yield _joined(_defining("so", size - b), _defining("so", b), tensor=False)
    for first, a, second, b in kinds:
        yield _joined(_defining(first, a), _defining(second, b), tensor=True)


def _irreducible(system: RootSystem, size: int) -> list[_Module]:
    """The smaller simple algebras with an irreducible module of this size and the right form.

    One is left out if the module of another restricts to it.
    """
    found: dict[tuple[RootSystem, Weight], None] = {}
    for family, (ranks, _) in FAMILIES.items():
        # Past its defining one, no module is smaller than the exterior square of sl(rank).
        for rank in (r for r in ranks if r * (r - 1) <= 2 * size):
            inner = root_system(family, rank)
            if usual(inner)[0] is inner and inner.positive_count < system.positive_count:
                (ladder := Ladder(inner)).reach(size, size**2)
                for lam in ladder.by_dimension.get(size, ()):
                    if frobenius_schur(as_reductive(inner), lam) == FORM[system.family]:
                        found[inner, _first(inner, lam)] = None
    for inner, lam in [*found]:
        for deeper in (x for x in special(inner) if x.sub.simple):
            (mu, count), *others = branch(deeper, {lam: 1}).items()
            twin, order = usual(deeper.sub.parts[0].system)
            if count == 1 and not others:
                found.pop((twin, _first(twin, tuple(mu[i] for i in order))), None)
    return [(as_reductive(inner), {lam: 1}) for inner, lam in found]


def _first(system: RootSystem, lam: Weight) -> Weight:
    """The greatest image of lam under the diagram automorphisms."""
    return max(tuple(lam[i] for i in order) for order in automorphisms(system))


@cache
def special(system: RootSystem) -> list[Restriction]:
    """The maximal subalgebras that hold no Cartan subalgebra of the whole."""
    if system.family not in SIGNED:
        return [
            Restriction(
                as_reductive(system),
                parse_algebra(name),
                tuple(zip(*(map(int, column.split()) for column in columns.split("/")))),
            )
            for name, columns in SPECIAL[system.name]
        ]
    size = dimension(system, smallest(system))
    modules = [*_in_families(system.family, size), *_irreducible(system, size)]
    return [from_defining(as_reductive(system), *module) for module in modules]


@cache
def of_simple(system: RootSystem) -> list[Restriction]:
    """The maximal subalgebras, regular ones and larger factors first; some may be equivalent."""
    found = [*regular_maximal(system), *special(system)]
    return [from_blocks(x.group, sorted(x.blocks(), key=lambda b: _order(b[0]))) for x in found]


def _order(factor: Factor) -> int:
    return -factor.system.positive_count if factor.system else 0


def diagonals(outer: Restriction) -> Iterator[Restriction]:
    """The diagonals in two isomorphic factors of the subalgebra, one for each diagram symmetry."""
    blocks = outer.blocks()
    for (i, (first, x)), (j, (second, y)) in combinations(enumerate(blocks), 2):
        if first.system and second.system and usual(first.system)[0] is usual(second.system)[0]:
            there, back = usual(second.system)[1], usual(first.system)[1]
            for twist in automorphisms(first.system):
                sums: Any = [[*map(sum, zip(a, y[there[back[k]]]))] for a, k in zip(x, twist)]
                yield from_blocks(
                    outer.group, [*blocks[:i], (first, sums), *blocks[i + 1 : j], *blocks[j + 1 :]]
                )


def without_one_charge(outer: Restriction) -> list[Restriction]:
    """The subalgebras that lack one charge. They stand for the endless ways to lose a u(1)."""
    places = (k for k, x in enumerate(outer.sub.factors) if not x.system and outer.sub.rank > 1)
    return [within(outer, place, []) for place in places]
