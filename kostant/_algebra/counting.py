"""The second part of `Algebra`: the three counts, as numbers and as formulas."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from .._input.sequences import is_array
from .._input.weights import read_question
from .._lie.products import Reductive
from .._planning import many
from .._planning.options import read_options
from .._planning.shortcut import Shortcuts
from .._questions import (
    MULTIPLICITY,
    MULTIPLICITY_PIECES,
    PARTITION,
    Q_MULTIPLICITY,
    Q_PARTITION,
    TENSOR,
    TENSOR_PIECES,
    Operation,
    Progress,
)
from . import inquiries
from .polynomials import as_poly
from .root_data import RootData, Weight

if TYPE_CHECKING:  # formulas need NumPy and FLINT, which `import kostant` should not wait for
    from concurrent.futures import Executor

    from sympy import Poly

    from .._formulas.fan import Chamber, NestedSet
    from .._formulas.multivariate import Formula
    from .._formulas.piecewise import Piecewise
    from .._formulas.quasi import QuasiPolynomial


class Counting(RootData):
    def __init__(self, group: Reductive, labels: tuple[str, ...] = ()) -> None:
        super().__init__(group, labels)
        self._shortcuts = Shortcuts(group.simple)

    def partition(
        self,
        a: Weight,
        *,
        basis: str = "root",
        method: str = "auto",
        executor: "Executor | None" = None,
        progress: Progress = None,
    ) -> Any:
        """Kostant's partition function: the ways to write a as a sum of positive roots.

        Args:
            a: any weight, or an array of them.
            basis: that of the weights: "dynkin", "canonical" or "root".
            method: "auto", "chambers" or "classical". All give the same answer.
            executor: a `concurrent.futures.Executor` to divide the work among.
            progress: called as progress(done, total) during long work.

        >>> algebra("A3").partition([3, 4, 3])
        26
        """
        if executor is progress is None:
            value = self._shortcuts[PARTITION].answer((a,), basis, method)
            if value is not None:
                return value
        return self._count(PARTITION, (a,), basis, method, executor, progress)

    def multiplicity(
        self,
        lam: Weight,
        mu: Weight,
        *,
        basis: str = "dynkin",
        method: str = "auto",
        executor: "Executor | None" = None,
        progress: Progress = None,
    ) -> Any:
        """The multiplicity of the weight mu in V(lam).

        Args:
            lam: a highest weight, or an array of them.
            mu: any weight, or an array of them.
            basis: that of the weights: "dynkin", "canonical" or "root".
            method: "auto", "chambers" or "classical". All give the same answer.
            executor: a `concurrent.futures.Executor` to divide the work among.
            progress: called as progress(done, total) during long work.

        >>> algebra("B3").multiplicity([1, 2, 0], [0, 0, 0])
        15
        """
        if executor is progress is None:
            value = self._shortcuts[MULTIPLICITY].answer((lam, mu), basis, method)
            if value is not None:
                return value
        return self._count(MULTIPLICITY, (lam, mu), basis, method, executor, progress)

    def tensor_coefficient(
        self,
        lam: Weight,
        mu: Weight,
        nu: Weight,
        *,
        basis: str = "dynkin",
        method: str = "auto",
        executor: "Executor | None" = None,
        progress: Progress = None,
    ) -> Any:
        """The multiplicity of V(nu) in V(lam) x V(mu).

        Args:
            lam, mu, nu: highest weights, or arrays of them.
            basis: that of the weights: "dynkin", "canonical" or "root".
            method: "auto", "chambers" or "classical". All give the same answer.
            executor: a `concurrent.futures.Executor` to divide the work among.
            progress: called as progress(done, total) during long work.

        >>> algebra("B3").tensor_coefficient([46, 42, 38], [38, 36, 42], [41, 36, 44])
        354440672
        """
        if executor is progress is None:
            value = self._shortcuts[TENSOR].answer((lam, mu, nu), basis, method)
            if value is not None:
                return value
        return self._count(TENSOR, (lam, mu, nu), basis, method, executor, progress)

    def q_partition(self, a: Weight, *, basis: str = "root", progress: Progress = None) -> "Poly":
        """The sum of q^k over the ways to write a as a sum of k positive roots.

        Args:
            a: any weight.
            basis: that of the weights: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> algebra("A2").q_partition([2, 2]).as_expr()
        q**4 + q**3 + q**2
        """
        return self._graded(Q_PARTITION, (a,), basis, progress)

    def q_multiplicity(
        self, lam: Weight, mu: Weight, *, basis: str = "dynkin", progress: Progress = None
    ) -> "Poly":
        """Lusztig's q-analogue of the multiplicity of mu in V(lam). It is not Weyl-invariant.

        Args:
            lam: a highest weight.
            mu: any weight.
            basis: that of the weights: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> algebra("G2").q_multiplicity([0, 1], [0, 0]).as_expr()
        q**5 + q
        """
        return self._graded(Q_MULTIPLICITY, (lam, mu), basis, progress)

    def stretched_partition(
        self, a: Weight, *, basis: str = "root", progress: Progress = None
    ) -> "QuasiPolynomial":
        """The partition function at t * a, for t >= 1.

        Args:
            a: any weight.
            basis: that of the weights: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> print(algebra("A2").stretched_partition([2, 3]))
        1 + 2*t
        """
        return self._stretched(PARTITION, (a,), basis, progress)

    def stretched_multiplicity(
        self, lam: Weight, mu: Weight, *, basis: str = "dynkin", progress: Progress = None
    ) -> "QuasiPolynomial":
        """The multiplicity of t * mu in V(t * lam), for t >= 1.

        Args:
            lam: a highest weight.
            mu: any weight.
            basis: that of the weights: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> print(algebra("A2").stretched_multiplicity([1, 1], [0, 0]))
        1 + t
        """
        return self._stretched(MULTIPLICITY, (lam, mu), basis, progress)

    def stretched_tensor_coefficient(
        self,
        lam: Weight,
        mu: Weight,
        nu: Weight,
        *,
        basis: str = "dynkin",
        progress: Progress = None,
    ) -> "QuasiPolynomial":
        """The multiplicity of V(t * nu) in V(t * lam) x V(t * mu), for t >= 1.

        Args:
            lam, mu, nu: highest weights.
            basis: that of the weights: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> algebra("B2").stretched_tensor_coefficient([1, 0], [1, 0], [1, 0]).period
        2
        """
        return self._stretched(TENSOR, (lam, mu, nu), basis, progress)

    def partition_formula(self, a: Weight, *, basis: str = "root") -> "Formula":
        """The partition function in all its coordinates, on a cone that holds a.

        Args:
            a: any weight.
            basis: that of the weights and of the formula's symbols.

        >>> algebra("A2").partition_formula([2, 5]).as_expr()
        a1 + 1
        """
        return self._formula(PARTITION, (a,), basis)

    def multiplicity_formula(self, lam: Weight, mu: Weight, *, basis: str = "dynkin") -> "Formula":
        """The multiplicity in all its coordinates, on a cone that holds (lam, mu).

        Args:
            lam: a highest weight.
            mu: any weight.
            basis: that of the weights and of the formula's symbols.

        >>> algebra("A2").multiplicity_formula([5, 3], [1, 2])([50, 30], [10, 20])
        21
        """
        return self._formula(MULTIPLICITY, (lam, mu), basis)

    def tensor_formula(
        self, lam: Weight, mu: Weight, nu: Weight, *, basis: str = "dynkin"
    ) -> "Formula":
        """The tensor coefficient in all its coordinates, on a cone that holds (lam, mu, nu).

        Args:
            lam, mu, nu: highest weights.
            basis: that of the weights and of the formula's symbols.

        >>> algebra("A1").tensor_formula([4], [3], [5]).as_expr()
        1
        """
        return self._formula(TENSOR, (lam, mu, nu), basis)

    def multiplicity_pieces(
        self,
        lam: Weight = None,
        mu: Weight = None,
        *,
        basis: str = "dynkin",
        progress: Progress = None,
    ) -> "Piecewise":
        """The whole multiplicity function on dominant weights, as a formula on each of some cones.

        Args:
            lam, mu: weights whose entries are linear forms in SymPy symbols; None for a free one.
            basis: that of the weights: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> from sympy.abc import a, b
        >>> [f.as_expr() for f in algebra("A2").multiplicity_pieces([a, b], [0, 0])]
        [a + 1, b + 1]
        """
        return self._pieces(MULTIPLICITY_PIECES, (lam, mu), basis, progress)

    def tensor_pieces(
        self,
        lam: Weight = None,
        mu: Weight = None,
        nu: Weight = None,
        *,
        basis: str = "dynkin",
        progress: Progress = None,
    ) -> "Piecewise":
        """The whole tensor coefficient, as a formula on each of some cones.

        Args:
            lam, mu, nu: weights whose entries are linear forms in SymPy symbols; None if free.
            basis: that of the weights: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> len(algebra("A2").tensor_pieces())
        18
        """
        return self._pieces(TENSOR_PIECES, (lam, mu, nu), basis, progress)

    def chambers(self, *, basis: str = "root") -> "Sequence[Chamber]":
        """The chambers of the partition function.

        Args:
            basis: that of their inequalities, rays and formulas.

        >>> len(algebra("B3").chambers())
        23
        """
        from .._formulas import fan

        return fan.chambers(self._system, basis)

    def chamber(self, a: Weight, *, basis: str = "root") -> "Chamber":
        """A chamber whose closure holds a. Ties go towards rho.

        Args:
            a: a weight in the cone of the positive roots.
            basis: that of a, and of the chamber's inequalities, rays and formula.

        >>> algebra("A2").chamber([2, 5]).rays
        ((0, 1), (1, 1))
        """
        from .._formulas import fan

        return fan.chamber(self._system, a, basis)

    def nested_sets(self) -> "Sequence[NestedSet]":
        """The maximal proper nested sets, in simple-root coordinates.

        >>> len(algebra("A3").nested_sets())
        6
        """
        from .._formulas import fan

        return fan.nested_sets(self._system)

    def _count(
        self,
        operation: Operation,
        values: Sequence[Weight],
        basis: str,
        method: str,
        executor: "Executor | None",
        progress: Progress,
    ) -> Any:
        options = read_options(method, executor, progress)
        values = inquiries.without_names(operation, self._group, values, basis)
        if not any(map(is_array, values)):
            question = inquiries.of_weights(operation, self._group, values, basis)
            return inquiries.answer(question, options)
        from .._input.product_arrays import question_arrays

        arrays, value = question_arrays(operation, self._group, values, basis)
        if self._group.simple is not None:
            return many.answer_array(arrays[0], options)
        for done, questions in enumerate(arrays):
            value = value * many.answer_array(questions, options.stage(done, len(arrays)))
        options.finish()
        return value

    def _graded(
        self, operation: Operation, values: tuple[Weight, ...], basis: str, progress: Progress
    ) -> "Poly":
        inquiry = inquiries.of_weights(operation, self._group, values, basis)
        return as_poly(inquiries.answer(inquiry, read_options(progress=progress)))

    def _stretched(
        self, operation: Operation, values: tuple[Weight, ...], basis: str, progress: Progress
    ) -> "QuasiPolynomial":
        question = inquiries.of_weights(operation, self._group, values, basis)
        return inquiries.stretched(question, read_options(progress=progress))

    def _formula(self, operation: Operation, values: Sequence[Weight], basis: str) -> "Formula":
        from .._formulas.multivariate import formula

        values = inquiries.without_names(operation, self._group, values, basis)
        return formula(read_question(operation, self._system, values, basis), basis)

    def _pieces(
        self, operation: Operation, values: Sequence[Weight], basis: str, progress: Progress
    ) -> "Piecewise":
        options = read_options(progress=progress)
        return inquiries.answer(inquiries.of_family(operation, self._group, values, basis), options)
