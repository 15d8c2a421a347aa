"""The names of irreducibles by their dimensions, such as 16, 126bar, 15' and 8v.

They follow Slansky, Group theory for unified model building (1981). Those of one dimension take
primes by their Dynkin index. Of two duals, the bar goes to the higher congruency class.
"""

from functools import cache
from typing import NamedTuple

from .._lie.embeddings import automorphisms
from .._lie.irreducibles import casimir, cost, ladder
from .._lie.linear import Vector, dot, negated
from .._lie.systems import RootSystem
from .._lie.weyl import dimension

_SEARCH = 3 * 10**6  # for those of equal dimension, in units of `cost`: about a second
_E6_CLASSES = (1, 0, 2, 0, 1, 2)
_TRIALITY = {"v": 0, "s": 3, "c": 2}  # the nodes of D4


class Name(NamedTuple):
    dimension: int
    primes: int = 0
    barred: bool = False
    subscript: str = ""

    def __str__(self) -> str:
        primes = "'" * self.primes
        return f"{self.dimension}{primes}{self.subscript}{'bar' * self.barred}"

    def latex(self) -> str:
        text = rf"\mathbf{{{self.dimension}}}"
        text = (rf"\overline{{{text}}}" if self.barred else text) + "'" * self.primes
        return f"{text}_{{{self.subscript}}}" if self.subscript else text


def _precedence(system: RootSystem, lam: Vector) -> tuple[int, Vector]:
    """A sort key: of two dual irreducibles, the one with the lesser key has no bar."""
    rank, congruency = system.rank, 0
    if system.family == "A":
        congruency = dot(range(1, rank + 1), lam) % (rank + 1)
    elif system.name == "E6":
        congruency = dot(_E6_CLASSES, lam) % 3
    elif system.family == "D" and rank % 2:
        congruency = (2 * sum(lam[: rank - 2 : 2]) + 3 * lam[-2] + lam[-1]) % 4
    if system.name == "A2" and sorted(lam) == [0, 2]:  # by custom, the 6 is the square of the 3
        congruency = 0
    return congruency, negated(lam[::-1] if system.family == "D" else lam)


def _subscript(lam: Vector) -> str:
    """A D4 subscript: the outer node whose label differs from the other two, or the two largest."""
    letters = sorted(_TRIALITY, key=lambda x: -lam[_TRIALITY[x]])
    high, middle, low = (lam[_TRIALITY[x]] for x in letters)
    if high > middle > low:
        return "".join(letters[:2])
    return "" if high == low else letters[0] if high > middle else letters[2]


@cache
def names_of_dimension(system: RootSystem, size: int) -> dict[Vector, Name] | None:
    """The name of each irreducible of a dimension; None if too many smaller ones precede them."""
    if system.rank == 1:
        return {(size - 1,): Name(size)} if size else {}
    if not ladder(system).reach(size, _SEARCH // cost(system)):
        return None
    return _names(system, size, ladder(system).by_dimension.get(size, []))


def naming_order(system: RootSystem, weights: list[Vector]) -> list[Vector]:
    """Sort all the highest weights of one dimension by the primes and bars of their names."""
    return [*_names(system, 0, weights)]


def _names(system: RootSystem, size: int, weights: list[Vector]) -> dict[Vector, Name]:
    families: dict[Vector, list[Vector]] = {}
    orders = automorphisms(system) if system.name == "D4" else (system.opposite,)
    for lam in sorted(weights, key=lambda x: (casimir(system, x), _precedence(system, x))):
        first = min(lam, *(tuple(lam[i] for i in order) for order in orders))
        families.setdefault(first, []).append(lam)
    if system.name == "D4":
        return {
            lam: Name(size, primes, False, _subscript(lam))
            for primes, family in enumerate(families.values())
            for lam in sorted(family, key=lambda x: [*map("vsc".index, _subscript(x))])
        }
    return {
        lam: Name(size, primes, bool(k))
        for primes, family in enumerate(families.values())
        for k, lam in enumerate(family)
    }


def name_of(system: RootSystem, lam: Vector) -> Name | None:
    size = dimension(system, lam)
    if system.rank == 1:
        return Name(size)
    # Asking first keeps the cache from growing with every large dimension.
    reached = ladder(system).reach(size, _SEARCH // cost(system))
    return (names_of_dimension(system, size) or {})[lam] if reached else None
