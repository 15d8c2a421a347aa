"""The third part of `Algebra`: words in the Weyl group, and fusion in the affine one."""

from collections.abc import Sequence
from typing import Any

from .. import _questions as operations
from .._input.settings import read_letters, read_natural
from .._lie.linear import Number, Vector
from .._planning.options import read_options
from .._questions import Inquiry, Operation, Progress
from . import inquiries
from .counting import Counting
from .root_data import Weight

Shown = tuple[Number, ...]


class WeylGroup(Counting):
    def reflect(self, mu: Weight, word: Sequence[int], *, basis: str = "dynkin") -> Shown:
        """The image of a weight under a product of simple reflections.

        Args:
            mu: any weight.
            word: nodes, numbered from 1. (i, j, k) means s_i s_j s_k, so k acts first.
            basis: that of the argument and of the result.

        >>> algebra("A2").reflect([1, 0], (2, 1))
        (0, -1)
        """
        return self._asked(operations.REFLECT, [mu], basis, read_letters(self._group, word))

    def reduced_word(self, mu: Weight, *, basis: str = "dynkin") -> Vector:
        """A shortest word that takes the dominant weight in the orbit of mu to mu.

        Args:
            mu: any weight.
            basis: that of the weight: "dynkin", "canonical" or "root".

        >>> algebra("A2").reduced_word([0, -1])
        (2, 1)
        """
        return self._asked(operations.REDUCED_WORD, [mu], basis)

    def bott(self, mu: Weight, *, basis: str = "dynkin") -> tuple[int, Shown] | None:
        """The degree and the highest weight of the cohomology of a line bundle on the flag variety.

        They are the length of the w that makes mu + rho dominant, and w(mu + rho) - rho. If
        mu + rho is on a wall there is no cohomology, and the answer is None.

        Args:
            mu: any weight.
            basis: that of the argument and of the result.

        >>> algebra("A2").bott([-3, 3]), algebra("A2").bott([-1, 3])
        ((1, (1, 1)), None)
        """
        return self._asked(operations.BOTT, [mu], basis)

    def demazure(
        self, lam: Weight, word: Sequence[int], *, basis: str = "dynkin", progress: Progress = None
    ) -> dict[Shown, int]:
        """The weights, with their multiplicities, that Demazure's operators make from lam.

        Args:
            lam: any weight. If it is dominant, the result is the character of a Demazure module.
            word: the nodes of the operators, of which the last acts first. It need not be reduced.
            basis: that of the argument and of the keys.
            progress: called as progress(done, total) during long work.

        >>> algebra("A2").demazure([2, 0], [1])
        {(2, 0): 1, (0, 1): 1, (-2, 2): 1}
        """
        return self._asked(
            operations.DEMAZURE, [lam], basis, read_letters(self._group, word), progress
        )

    def valid_elements(
        self, lam: Weight, mu: Weight, *, basis: str = "dynkin", progress: Progress = None
    ) -> list[Vector]:
        """The w for which w(lam + rho) - (mu + rho) is a sum of positive roots, as reduced words.

        They are the Weyl alternation set, and give the terms of Kostant's formula that are not 0.

        Args:
            lam: a highest weight.
            mu: any weight.
            basis: that of the weights: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> algebra("A4").valid_elements([1, 0, 0, 1], [0, 0, 0, 0])
        [(), (2,), (3,)]
        """
        return self._asked(operations.VALID_ELEMENTS, [lam, mu], basis, None, progress)

    def fusion_coefficient(
        self,
        lam: Weight,
        mu: Weight,
        nu: Weight,
        *,
        level: int,
        basis: str = "dynkin",
        progress: Progress = None,
    ) -> int:
        """The multiplicity of nu in the fusion product of lam and mu. For a simple algebra.

        Args:
            lam, mu, nu: highest weights in the alcove of the level.
            level: a natural number of any size.
            basis: that of the weights: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> [algebra("A2").fusion_coefficient([1, 1], [1, 1], [1, 1], level=k) for k in (2, 3)]
        [1, 2]
        """
        return self._asked(
            operations.FUSION, [lam, mu, nu], basis, read_natural(level, "level"), progress
        )

    def fuse(
        self,
        lam: Weight,
        mu: Weight,
        *,
        level: int,
        basis: str = "dynkin",
        progress: Progress = None,
    ) -> dict[Shown, int]:
        """The fusion product of lam and mu, from its highest weight down. For a simple algebra.

        Args:
            lam, mu: highest weights in the alcove of the level.
            level: a natural number.
            basis: that of the arguments and of the keys.
            progress: called as progress(done, total) during long work.

        >>> algebra("A2").fuse([1, 1], [1, 1], level=2)
        {(1, 1): 1, (0, 0): 1}
        """
        found = self._asked(
            operations.FUSE, [lam, mu], basis, read_natural(level, "level"), progress
        )
        return (
            found
            if basis == "dynkin"
            else {self._group.shown(x, basis): n for x, n in found.items()}
        )

    def _asked(
        self,
        operation: Operation,
        values: Sequence[Weight],
        basis: str,
        setting: Any = None,
        progress: Progress = None,
    ) -> Any:
        weights = inquiries.of_weights(operation, self._group, values, basis)[2]
        inquiry = Inquiry(operation, self._group, weights, setting)
        return inquiries.in_basis(
            inquiry, inquiries.answer(inquiry, read_options(progress=progress)), basis
        )
