"""An embedding of a subalgebra as users hold it."""

from typing import TYPE_CHECKING, Any

from .._input.settings import read_matrix
from .._lie.embeddings import Restriction
from .._lie.linear import Number, identity
from .._lie.products import plain
from .._planning.options import read_options
from .._questions import BRANCHING_COEFFICIENT, BRANCHING_PIECES, Inquiry, Progress
from . import inquiries
from .representation import Representation
from .restrictions import read_restriction
from .tables import read_irreducible, read_table

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .._formulas.multivariate import Formula
    from .._formulas.piecewise import Piecewise
    from .._formulas.quasi import QuasiPolynomial
    from .whole import Algebra


def _unpickled(algebra: "Algebra", subalgebra: "Algebra", matrix: Any) -> "Embedding":
    """Rebuild a pickled embedding. Users' pickles name this function."""
    group, sub = algebra._group, subalgebra._group
    return Embedding(
        algebra, Restriction(group, sub, read_matrix(group, sub, matrix)), subalgebra._named.labels
    )


class Embedding:
    """A subalgebra, with the matrix that restricts weights to it.

    Get one from an algebra's `embedding`, `levi` or `maximal_subalgebras`.
    """

    def __init__(
        self, algebra: "Algebra", restriction: Restriction, labels: tuple[str, ...] = ()
    ) -> None:
        self._algebra, self._restriction, self._labels = algebra, restriction, labels

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return _unpickled, (self.algebra, self.subalgebra, self.matrix)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Embedding):
            return NotImplemented
        return self._restriction == other._restriction

    def __hash__(self) -> int:
        return hash(self._restriction)

    def __repr__(self) -> str:
        return f"<Embedding of {self._restriction.sub} in {self._restriction.group}>"

    @property
    def algebra(self) -> "Algebra":
        """The larger algebra.

        >>> algebra("E6").embedding("F4").algebra
        E6
        """
        return self._algebra

    @property
    def subalgebra(self) -> "Algebra":
        """The smaller algebra.

        >>> algebra("E6").embedding("U(1)xSO(10)").subalgebra
        U1xD5
        """
        return self._algebra._of(self._restriction.sub, self._labels)

    @property
    def matrix(self) -> tuple[tuple[Number, ...], ...]:
        """A weight restricts as weight * matrix.

        >>> algebra("G2").embedding("A1").matrix
        ((6,), (10,))
        """
        group, sub, _ = restriction = self._restriction
        images = (restriction.image(group.unshown(unit)) for unit in identity(group.rank))
        return tuple(tuple(map(plain, sub.shown(image))) for image in images)

    def embedding(
        self, subalgebra: Any, *, index: int | None = None, matrix: Any = None, where: Any = None
    ) -> "Embedding":
        """Go on to a subalgebra of the subalgebra. The result is the whole chain as one embedding.

        Args:
            subalgebra, index, matrix, where: as for the subalgebra's own `embedding`.

        >>> algebra("E6").levi([1, 3, 4, 5, 2]).embedding("A4xU1xU1")
        <Embedding of A4xU1xU1 in E6>
        """
        inner, named = read_restriction(self.subalgebra._named, subalgebra, index, matrix, where)
        return Embedding(self._algebra, self._restriction.then(inner), named.labels)

    def branch(
        self, lam: Any, *, basis: str = "dynkin", progress: Progress = None
    ) -> Representation:
        """The restriction of a representation.

        Args:
            lam: a highest weight, a name or a `Representation`.
            basis: that of the weight: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> print(algebra("SU(5)").embedding("SU(3)xSU(2)xU(1)").branch("5"))
        (1,2)(-3/5) [0,0,1,-3/5] + (3,1)(2/5) [1,0,0,2/5]
        """
        group = self._restriction.group
        whole = Representation._of(self._algebra, read_table(group, lam, basis, "lam"))
        return whole.branch(self, progress=progress)

    def _inquiry(self, lam: Any, mu: Any, basis: str) -> Inquiry:
        group, sub, _ = restriction = self._restriction
        weights = read_irreducible(group, lam, basis, "lam"), read_irreducible(sub, mu, basis, "mu")
        return Inquiry(BRANCHING_COEFFICIENT, group, weights, restriction)

    def coefficient(
        self,
        lam: Any,
        mu: Any,
        *,
        basis: str = "dynkin",
        executor: "Executor | None" = None,
        progress: Progress = None,
    ) -> int:
        """How often the subalgebra's V(mu) occurs in V(lam). The labels may have any size.

        Args:
            lam, mu: highest weights or names, of the algebra and of the subalgebra.
            basis: that of the weights: "dynkin", "canonical" or "root".
            executor: a `concurrent.futures.Executor` to divide the work among.
            progress: called as progress(done, total) during long work.

        >>> algebra("B3").embedding("G2").coefficient([4911, 5243, 5506], [9284, 909])
        910
        """
        return inquiries.answer(
            self._inquiry(lam, mu, basis), read_options(executor=executor, progress=progress)
        )

    def stretched_coefficient(
        self, lam: Any, mu: Any, *, basis: str = "dynkin", progress: Progress = None
    ) -> "QuasiPolynomial":
        """The coefficient at t * lam and t * mu, for t >= 1.

        Args:
            lam, mu: highest weights or names, of the algebra and of the subalgebra.
            basis: that of the weights: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> print(algebra("G2").embedding("A2").stretched_coefficient([1, 1], [1, 1]))
        1 + t
        """
        return inquiries.stretched(self._inquiry(lam, mu, basis), read_options(progress=progress))

    def formula(self, lam: Any, mu: Any, *, basis: str = "dynkin") -> "Formula":
        """The coefficient in all the coordinates, on a closed cone that holds these weights.

        Args:
            lam, mu: highest weights or names, of the algebra and of the subalgebra.
            basis: that of the weights and of the symbols: "dynkin", "canonical" or "root".

        >>> algebra("G2").embedding("A2").formula([1, 1], [1, 1])([50, 50], [50, 50])
        51
        """
        return inquiries.formula(self._inquiry(lam, mu, basis), basis)

    def pieces(
        self, lam: Any = None, mu: Any = None, *, basis: str = "dynkin", progress: Progress = None
    ) -> "Piecewise":
        """The whole branching rule: convex cones, each with its formula.

        Args:
            lam, mu: weights whose entries are linear forms in SymPy symbols. None is any weight.
            basis: that of the weights and of the symbols: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> algebra("SU(3)").embedding("principal").pieces()([4, 2], [4])
        2
        """
        options, restriction = read_options(progress=progress), self._restriction
        inquiry = inquiries.of_family(
            BRANCHING_PIECES, restriction.group, (lam, mu), basis, restriction
        )
        return inquiries.answer(inquiry, options)
