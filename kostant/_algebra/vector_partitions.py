"""A vector partition function as users hold it."""

from typing import TYPE_CHECKING, Any

from .._errors import TooLargeError
from .._input.matrices import check_length, read_point
from .._input.sequences import is_array
from .._lie.linear import Matrix
from .._planning.options import read_options
from .._questions import NO_ALGEBRA, VECTOR_PARTITION, VECTOR_PIECES, Inquiry, Progress
from . import inquiries
from .typed import read_vectors

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .._formulas.multivariate import Formula
    from .._formulas.piecewise import Piecewise
    from .._formulas.quasi import QuasiPolynomial
    from .._formulas.series import RationalSeries


class VectorPartitions:
    """The number of ways to write a point as a sum of the columns of a matrix of integers.

    No sum of columns may be 0. The matrix may be lists, an array, or text as a file would hold it.
    """

    def __init__(self, matrix: Any) -> None:
        self._vectors = read_vectors(matrix)

    def __reduce__(self) -> tuple[object, tuple[Matrix]]:
        return VectorPartitions, (self.matrix,)

    def __eq__(self, other: object) -> bool:
        return (
            self.matrix == other.matrix if isinstance(other, VectorPartitions) else NotImplemented
        )

    def __hash__(self) -> int:
        return hash(self.matrix)

    def __repr__(self) -> str:
        return f"<VectorPartitions of a {self._vectors.size} x {len(self._vectors.given)} matrix>"

    @property
    def matrix(self) -> Matrix:
        """The matrix, by rows. The vectors are its columns.

        >>> VectorPartitions("1 0 1; 0 1 1").matrix
        ((1, 0, 1), (0, 1, 1))
        """
        return tuple(zip(*self._vectors.given))

    def _inquiry(self, b: Any) -> Inquiry:
        return Inquiry(
            VECTOR_PARTITION, NO_ALGEBRA, (read_point(b, self._vectors.size),), self._vectors
        )

    def __call__(
        self, b: Any, *, executor: "Executor | None" = None, progress: Progress = None
    ) -> Any:
        """The number of vectors x of natural numbers with matrix * x = b.

        Args:
            b: a point of any size, or an array of points, which gives an array of Python ints.
            executor: a `concurrent.futures.Executor` to divide the work among.
            progress: called as progress(done, total) during long work.

        >>> VectorPartitions([[200, 100, 50, 20, 10, 5, 2, 1]])([200])
        73682
        """
        options = read_options(executor=executor, progress=progress)
        if not is_array(b):
            return inquiries.answer(self._inquiry(b), options)
        import numpy as np

        from .._input.arrays import MAX_QUESTIONS
        from .._input.nesting import as_array
        from .._planning.vector_counts import counts
        from .._vector_partitions.sizes import integer_array

        array, size = as_array(b, "b"), self._vectors.size
        check_length(array.shape[-1], size)
        if array.size > MAX_QUESTIONS * size:
            raise TooLargeError(
                f"{array.size // size:,} points are past the limit of {MAX_QUESTIONS:,} a call"
            )
        rows = array.reshape(-1, size)
        if rows.dtype.kind not in "iu":
            rows = np.array([read_point(row, size) for row in rows], object).reshape(-1, size)
        inside, points = self._vectors.lattice_points(integer_array(rows))
        found = np.zeros(len(rows), object)
        found[inside] = counts(self._vectors, points, options)
        options.finish()
        return found.reshape(array.shape[:-1])

    def stretched(self, b: Any, *, progress: Progress = None) -> "QuasiPolynomial":
        """The count at t * b, for t >= 1.

        Args:
            b: a point.
            progress: called as progress(done, total) during long work.

        >>> print(VectorPartitions([[1, 2]]).stretched([1]))
        (3/4 + 1/4*(-1)**t) + 1/2*t
        """
        return inquiries.stretched(self._inquiry(b), read_options(progress=progress))

    def series(
        self, b: Any, *, executor: "Executor | None" = None, progress: Progress = None
    ) -> "RationalSeries":
        """The sum of the counts at n * b times t^n, whatever its period.

        Args:
            b: a point.
            executor: a `concurrent.futures.Executor` to divide the work among.
            progress: called as progress(done, total) during long work.

        >>> print(VectorPartitions([[1, 0, 1, 1], [0, 1, 1, 2]]).series([1, 1]))
        1/((1 - t)**2*(1 - t**2))
        """
        return inquiries.series(
            self._inquiry(b), read_options(executor=executor, progress=progress)
        )

    def formula(self, b: Any, *, progress: Progress = None) -> "Formula":
        """The count in all the coordinates, on a closed chamber that holds b.

        Args:
            b: a point in the cone of the columns.
            progress: called as progress(done, total) during long work.

        >>> VectorPartitions([[1, 0, 1], [0, 1, 1]]).formula([2, 5]).as_expr()
        b1 + 1
        """
        return inquiries.formula(self._inquiry(b), "", read_options(progress=progress))

    def pieces(self, *, progress: Progress = None) -> "Piecewise":
        """Every chamber with its formula.

        Args:
            progress: called as progress(done, total) during long work.

        >>> len(VectorPartitions([[1, 0, 1, 1], [0, 1, 1, 2]]).pieces())
        3
        """
        inquiry = Inquiry(VECTOR_PIECES, NO_ALGEBRA, (), self._vectors)
        return inquiries.answer(inquiry, read_options(progress=progress))

    def compile(self) -> None:
        """Compile the kernels now, and list the cones if they are not too many.

        Otherwise each is done when it pays. The code is cached for later processes.

        >>> VectorPartitions([[2, 3]]).compile()
        """
        from .._planning.vector_counts import atlas_for
        from .._vector_partitions.kernels import COUNTS, RAYS

        if COUNTS.compile() and RAYS.compile():
            atlas_for(self._vectors, tuple, now=True)
