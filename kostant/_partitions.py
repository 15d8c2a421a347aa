"""The calls that take partitions, and need no algebra."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import _questions as operations
from ._algebra import inquiries
from ._algebra.polynomials import as_poly
from ._algebra.typed import read_shapes
from ._lie.linear import Vector
from ._planning.options import read_options
from ._questions import Inquiry, Progress

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from sympy import Poly

    from ._formulas.quasi import QuasiPolynomial

Parts = Sequence[Any]


def _answer(inquiry: Inquiry, progress: Progress = None, executor: "Executor | None" = None) -> Any:
    return inquiries.answer(inquiry, read_options(executor=executor, progress=progress))


def _stretched(
    inquiry: Inquiry, progress: Progress, executor: "Executor | None" = None
) -> "QuasiPolynomial":
    return inquiries.stretched(inquiry, read_options(executor=executor, progress=progress))


def kostka(shape: Parts, content: Parts, inner: Parts = ()) -> int:
    """The number of semistandard tableaux of a shape and any content; 0 if the sizes differ.

    Args:
        shape: a partition.
        content: how often each letter occurs, in any order.
        inner: a partition that is cut out of the shape.

    >>> kostka([12, 6, 3], [3, 9, 3, 6]), kostka([3, 2, 1], [2, 1], inner=[2, 1])
    (20, 3)
    """
    return _answer(read_shapes(operations.KOSTKA, (shape, content, inner)))


def littlewood_richardson(lam: Parts, mu: Parts, nu: Parts) -> int:
    """The coefficient of s_nu in s_lam * s_mu; 0 if the sizes differ.

    Args:
        lam, mu, nu: partitions.

    >>> littlewood_richardson([2, 1], [2, 1], [3, 2, 1])
    2
    """
    return _answer(read_shapes(operations.LITTLEWOOD_RICHARDSON, (lam, mu, nu)))


def schur_product(
    lam: Parts, mu: Parts, rows: int | None = None, *, progress: Progress = None
) -> dict[Vector, int]:
    """s_lam * s_mu in Schur functions, in decreasing lexicographic order.

    Args:
        lam, mu: partitions.
        rows: if given, only the partitions with at most so many parts are listed.
        progress: called as progress(done, total) during long work.

    >>> schur_product([2, 1], [1])
    {(3, 1): 1, (2, 2): 1, (2, 1, 1): 1}
    """
    return _answer(read_shapes(operations.SCHUR_PRODUCT, (lam, mu), rows), progress)


def skew_schur(outer: Parts, inner: Parts, *, progress: Progress = None) -> dict[Vector, int]:
    """s_(outer / inner) in Schur functions, in decreasing lexicographic order.

    Args:
        outer, inner: partitions. The answer is empty unless the first holds the second.
        progress: called as progress(done, total) during long work.

    >>> skew_schur([3, 2, 1], [2, 1])
    {(3,): 1, (2, 1): 2, (1, 1, 1): 1}
    """
    return _answer(read_shapes(operations.SKEW_SCHUR, (outer, inner)), progress)


def stretched_kostka(
    shape: Parts, content: Parts, *, progress: Progress = None
) -> "QuasiPolynomial":
    """The Kostka number of t * shape and t * content, for t >= 1.

    Args:
        shape: a partition.
        content: how often each letter occurs, in any order.
        progress: called as progress(done, total) during long work.

    >>> print(stretched_kostka([2, 1], [1, 1, 1]))
    1 + t
    """
    return _stretched(read_shapes(operations.KOSTKA, (shape, content, ())), progress)


def stretched_littlewood_richardson(
    lam: Parts, mu: Parts, nu: Parts, *, progress: Progress = None
) -> "QuasiPolynomial":
    """The coefficient of s_(t * nu) in s_(t * lam) * s_(t * mu), for t >= 1.

    Args:
        lam, mu, nu: partitions.
        progress: called as progress(done, total) during long work.

    >>> print(stretched_littlewood_richardson([3, 2, 1], [3, 2, 1], [4, 4, 3, 1]))
    1 + 3/2*t + 1/2*t**2
    """
    return _stretched(read_shapes(operations.LITTLEWOOD_RICHARDSON, (lam, mu, nu)), progress)


def kostka_foulkes(
    shape: Parts, content: Parts, inner: Parts = (), *, progress: Progress = None
) -> "Poly":
    """The sum of q^charge over the tableaux of a shape and a content; 0 if the sizes differ.

    Args:
        shape, content: partitions.
        inner: a partition that is cut out of the shape.
        progress: called as progress(done, total) during long work.

    >>> kostka_foulkes([4, 2], [2, 2, 1, 1]).as_expr()
    q**5 + q**4 + 2*q**3
    """
    return as_poly(
        _answer(read_shapes(operations.KOSTKA_FOULKES, (shape, content, inner)), progress)
    )


def kronecker(*shapes: Parts, executor: "Executor | None" = None, progress: Progress = None) -> int:
    """The invariants in the tensor product of some irreducibles of a symmetric group.

    For three shapes, this is how often the third occurs in the product of the other two.

    Args:
        shapes: any number of partitions. The answer is 0 if their sizes differ.
        executor: a `concurrent.futures.Executor` to divide the work among.
        progress: called as progress(done, total) during long work.

    >>> kronecker([3, 2, 1], [3, 2, 1], [3, 2, 1])
    5
    """
    return _answer(read_shapes(operations.KRONECKER, shapes), progress, executor)


def stretched_kronecker(
    *shapes: Parts, executor: "Executor | None" = None, progress: Progress = None
) -> "QuasiPolynomial":
    """The Kronecker coefficient of t times each shape, for t >= 1.

    Args:
        shapes: any number of partitions.
        executor: a `concurrent.futures.Executor` to divide the work among.
        progress: called as progress(done, total) during long work.

    >>> stretched_kronecker([1, 1], [1, 1], [1, 1])([1, 2, 3, 4]).tolist()
    [0, 1, 0, 1]
    """
    return _stretched(read_shapes(operations.KRONECKER, shapes), progress, executor)


def kronecker_product(lam: Parts, mu: Parts, *, progress: Progress = None) -> dict[Vector, int]:
    """The tensor product of two irreducibles of a symmetric group, ordered as `schur_product`.

    Args:
        lam, mu: partitions. The answer is empty if their sizes differ.
        progress: called as progress(done, total) during long work.

    >>> kronecker_product([2, 1], [2, 1])
    {(3,): 1, (2, 1): 1, (1, 1, 1): 1}
    """
    return _answer(read_shapes(operations.KRONECKER_PRODUCT, (lam, mu)), progress)


def plethysm(
    outer: Parts, inner: Parts, rows: int | None = None, *, progress: Progress = None
) -> dict[Vector, int]:
    """s_outer[s_inner] in Schur functions, in decreasing lexicographic order.

    Args:
        outer, inner: partitions.
        rows: if given, only the partitions with at most so many parts are listed.
        progress: called as progress(done, total) during long work.

    >>> plethysm([3], [2])
    {(6,): 1, (4, 2): 1, (2, 2, 2): 1}
    """
    return _answer(read_shapes(operations.SCHUR_PLETHYSM, (outer, inner), rows), progress)


def plethysm_coefficient(
    outer: Parts,
    inner: Parts,
    lam: Parts,
    *,
    executor: "Executor | None" = None,
    progress: Progress = None,
) -> int:
    """The coefficient of s_lam in s_outer[s_inner]; 0 if the sizes do not match.

    Args:
        outer, inner, lam: partitions.
        executor: a `concurrent.futures.Executor` to divide the work among.
        progress: called as progress(done, total) during long work.

    >>> plethysm_coefficient([3], [5590], [6485, 6110, 4175])
    63
    """
    return _answer(
        read_shapes(operations.PLETHYSM_COEFFICIENT, (outer, inner, lam)), progress, executor
    )


def stretched_plethysm_coefficient(
    outer: Parts,
    inner: Parts,
    lam: Parts,
    stretch: str = "inner",
    *,
    executor: "Executor | None" = None,
    progress: Progress = None,
) -> "QuasiPolynomial":
    """The plethysm coefficient with lam and one of the other shapes times t, for t >= 1.

    Args:
        outer, inner, lam: partitions.
        stretch: "inner" or "outer", the shape that is stretched.
        executor: a `concurrent.futures.Executor` to divide the work among.
        progress: called as progress(done, total) during long work.

    >>> stretched_plethysm_coefficient([1], [4], [2, 2], "outer")([1, 2, 3, 6]).tolist()
    [0, 1, 1, 2]
    """
    inquiry = read_shapes(operations.PLETHYSM_COEFFICIENT, (outer, inner, lam), stretch)
    return _stretched(inquiry, progress, executor)


def symmetric_character(shape: Parts, cycle_type: Parts, *, progress: Progress = None) -> int:
    """The value of an irreducible character of a symmetric group.

    Args:
        shape: a partition.
        cycle_type: the lengths of a permutation's cycles, in any order, with those of length 1.
        progress: called as progress(done, total) during long work.

    >>> symmetric_character([3, 1], [2, 2])
    -1
    """
    return _answer(read_shapes(operations.SYMMETRIC_CHARACTER, (shape, cycle_type)), progress)
