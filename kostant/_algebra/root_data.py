"""The first part of `Algebra`: its roots and its weights."""

from collections.abc import Iterator
from typing import Any

from .._input.names import unlabelled
from .._input.products import read_any_weight
from .._input.sequences import is_array
from .._input.weights import check_basis
from .._lie.linear import Matrix, Number
from .._lie.products import Reductive
from .._lie.systems import RootSystem
from .tables import read_irreducible

Weight = Any  # a sequence of numbers; for the counting functions, also an array of them


class RootData:
    def __init__(self, group: Reductive, labels: tuple[str, ...] = ()) -> None:
        if not isinstance(group, Reductive):
            raise TypeError('get an Algebra by its name, as in kostant.algebra("B3")')
        self._group, self._named = group, unlabelled(group)
        if labels:
            self._named = self._named._replace(labels=labels)

    def __eq__(self, other: object) -> bool:
        """Labels on the factors make no other algebra."""
        return self._group is other._group if isinstance(other, RootData) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._group)

    @property
    def _system(self) -> RootSystem:
        """The root system. Raises ValueError unless the algebra is simple."""
        if (system := self._group.simple) is None:
            parts = ", ".join(dict.fromkeys(str(part.system) for part in self._group.parts))
            advice = (
                f"ask its simple factors ({parts}) one at a time" if parts else "it has no roots"
            )
            raise ValueError(f"this needs a simple algebra, and {self._group} is not one: {advice}")
        return system

    @property
    def name(self) -> str:
        """The family's letter and the rank, of each factor.

        >>> algebra("sp(6)").name
        'C3'
        """
        return self._group.name

    @property
    def rank(self) -> int:
        """The number of simple roots and charges.

        >>> algebra("sl(4)").rank
        3
        """
        return self._group.rank

    @property
    def cartan_matrix(self) -> Matrix:
        """Row i holds the Dynkin labels of simple root i.

        >>> algebra("G2").cartan_matrix
        ((2, -1), (-3, 2))
        """
        return tuple(map(self._group.shown, self._group.simple_roots.values()))

    def __repr__(self) -> str:
        return self.name

    def convert(self, weight: Weight, source: str, target: str) -> Any:
        """The weight in another basis. Canonical weights of type A come out with sum 0.

        Args:
            weight: any weight, which gives a tuple; or an array of them, which gives an array.
            source, target: its basis and the one wanted: "dynkin", "canonical" or "root".

        >>> algebra("B3").convert([0, 0, 2], "dynkin", "root")
        (1, 2, 3)
        """
        check_basis(source, "source")
        check_basis(target, "target")
        if is_array(weight):
            from .._input.product_arrays import converted

            return converted(self._group, weight, source, target)
        return self._group.shown(read_any_weight(self._group, weight, source, "weight"), target)

    def positive_roots(self, *, basis: str = "root") -> tuple[tuple[Number, ...], ...]:
        """The positive roots by height, from the simple ones in their order to the highest.

        Args:
            basis: that of the roots: "dynkin", "canonical" or "root".

        >>> algebra("B2").positive_roots()
        ((1, 0), (0, 1), (1, 1), (1, 2))
        """
        check_basis(basis)
        return tuple(self._group.shown(root, basis) for root in self._group.positive_roots)

    def dual(self, lam: Weight, *, basis: str = "dynkin") -> tuple[Number, ...]:
        """The highest weight of the dual of V(lam).

        Args:
            lam: a highest weight, or its name.
            basis: that of the argument and of the result.

        >>> algebra("E6").dual([1, 0, 0, 0, 0, 0])
        (0, 0, 0, 0, 0, 1)
        """
        group = self._group
        return group.shown(group.dual(read_irreducible(group, lam, basis, "lam")), basis)

    def dominant(self, mu: Weight, *, basis: str = "dynkin") -> tuple[Number, ...]:
        """The dominant weight in the Weyl orbit of mu.

        Args:
            mu: any weight.
            basis: that of the argument and of the result.

        >>> algebra("A2").dominant([-1, 1])
        (1, 0)
        """
        group = self._group
        return group.shown(group.dominant(read_any_weight(group, mu, basis, "mu")), basis)

    def orbit(self, mu: Weight, *, basis: str = "dynkin") -> Iterator[tuple[Number, ...]]:
        """An iterator over the Weyl orbit of mu, from its dominant weight. It stores no list.

        Args:
            mu: any weight.
            basis: that of the argument and of the results.

        >>> list(algebra("A2").orbit([0, -1]))
        [(1, 0), (-1, 1), (0, -1)]
        """
        group = self._group
        dominant = group.dominant(read_any_weight(group, mu, basis, "mu"))
        return (group.shown(weight, basis) for weight in group.orbit(dominant))
