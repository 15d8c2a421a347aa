"""The class that users call. It reads the input, and hands a question to the planner."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

from ._input.names import parse_name
from ._input.sequences import is_array
from ._input.weights import check_basis, read_question, read_weight
from ._lie import weyl
from ._lie.bases import from_labels
from ._lie.linear import Matrix, Number, negated
from ._lie.systems import RootSystem
from ._planning import many, planner
from ._planning.options import read_options
from ._planning.shortcut import Shortcuts
from ._questions import (
    CHARACTER,
    DECOMPOSE,
    DIMENSION,
    MULTIPLICITY,
    PARTITION,
    TENSOR,
    Operation,
    Progress,
)

if TYPE_CHECKING:  # formulas need NumPy and FLINT, which `import kostant` should not wait for
    from concurrent.futures import Executor

    from ._formulas.fan import Chamber, NestedSet
    from ._formulas.multivariate import Formula
    from ._formulas.quasi import QuasiPolynomial

Weight = Any  # a sequence of numbers; for the counting functions, also an array of them
Listing = dict[tuple[Number, ...], int]


def algebra(name: str | Sequence[Any], rank: int | None = None) -> "Algebra":
    """The algebra with a name. It is always the same object.

    Args:
        name: such as "B3", "b_3", "so(7)", "sl(4)", "sl(4,C)", "sp(6)" or ["B", 3].
        rank: the rank, if the name is only a family's letter.

    >>> algebra("so(7)"), algebra("B", 3)
    (B3, B3)
    """
    return _algebra_of(parse_name(name if rank is None else (name, rank)))


@cache
def _algebra_of(system: RootSystem) -> "Algebra":
    return Algebra(system)


class Algebra:
    """A simple Lie algebra, with Bourbaki's numbering. Get one from `kostant.algebra`.

    The three counting functions also take arrays of shape (..., coordinates), broadcast them, and
    return an array of Python ints.
    """

    def __init__(self, system: RootSystem) -> None:
        self._system, self._shortcuts = system, Shortcuts(system)

    @property
    def name(self) -> str:
        """The family's letter and the rank.

        >>> algebra("sp(6)").name
        'C3'
        """
        return self._system.name

    @property
    def rank(self) -> int:
        """The number of simple roots.

        >>> algebra("sl(4)").rank
        3
        """
        return self._system.rank

    @property
    def cartan_matrix(self) -> Matrix:
        """Row i holds the Dynkin labels of simple root i.

        >>> algebra("G2").cartan_matrix
        ((2, -1), (-3, 2))
        """
        return tuple(zip(*self._system.cartan))

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return algebra, (self.name,)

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

    def chambers(self, *, basis: str = "root") -> "Sequence[Chamber]":
        """The chambers of the partition function.

        Args:
            basis: that of their inequalities, rays and formulas.

        >>> len(algebra("B3").chambers())
        23
        """
        from ._formulas import fan

        return fan.chambers(self._system, basis)

    def chamber(self, a: Weight, *, basis: str = "root") -> "Chamber":
        """A chamber whose closure holds a. Ties go towards rho.

        Args:
            a: a weight in the cone of the positive roots.
            basis: that of a, and of the chamber's inequalities, rays and formula.

        >>> algebra("A2").chamber([2, 5]).rays
        ((0, 1), (1, 1))
        """
        from ._formulas import fan

        return fan.chamber(self._system, a, basis)

    def nested_sets(self) -> "Sequence[NestedSet]":
        """The maximal proper nested sets, in simple-root coordinates.

        >>> len(algebra("A3").nested_sets())
        6
        """
        from ._formulas import fan

        return fan.nested_sets(self._system)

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
            from ._input.arrays import converted

            return converted(self._system, weight, source, target)
        labels = read_weight(self._system, weight, source, "weight")
        return from_labels(self._system, labels, target)

    def positive_roots(self, *, basis: str = "root") -> tuple[tuple[Number, ...], ...]:
        """The positive roots by height, from the simple ones in their order to the highest.

        Args:
            basis: that of the roots: "dynkin", "canonical" or "root".

        >>> algebra("B2").positive_roots()
        ((1, 0), (0, 1), (1, 1), (1, 2))
        """
        check_basis(basis)
        system = self._system
        roots = sorted(system.positive_roots, key=lambda root: (sum(root), negated(root)))
        return tuple(from_labels(system, system.labels(root), basis) for root in roots)

    def dual(self, lam: Weight, *, basis: str = "dynkin") -> tuple[Number, ...]:
        """The highest weight of the dual of V(lam).

        Args:
            lam: a highest weight.
            basis: that of the argument and of the result.

        >>> algebra("E6").dual([1, 0, 0, 0, 0, 0])
        (0, 0, 0, 0, 0, 1)
        """
        check_basis(basis)
        labels = read_weight(self._system, lam, basis, "lam", highest=True)
        return from_labels(self._system, self._system.dual(labels), basis)

    def dominant(self, mu: Weight, *, basis: str = "dynkin") -> tuple[Number, ...]:
        """The dominant weight in the Weyl orbit of mu.

        Args:
            mu: any weight.
            basis: that of the argument and of the result.

        >>> algebra("A2").dominant([-1, 1])
        (1, 0)
        """
        check_basis(basis)
        labels = weyl.dominant(self._system, read_weight(self._system, mu, basis, "mu"))
        return from_labels(self._system, labels, basis)

    def orbit(self, mu: Weight, *, basis: str = "dynkin") -> Iterator[tuple[Number, ...]]:
        """An iterator over the Weyl orbit of mu, from its dominant weight. It stores no list.

        Args:
            mu: any weight.
            basis: that of the argument and of the results.

        >>> list(algebra("A2").orbit([0, -1]))
        [(1, 0), (-1, 1), (0, -1)]
        """
        check_basis(basis)
        system = self._system
        labels = weyl.dominant(system, read_weight(system, mu, basis, "mu"))
        return (from_labels(system, weight, basis) for weight in weyl.orbit(system, labels))

    def dimension(self, lam: Weight, *, basis: str = "dynkin") -> Any:
        """The dimension of V(lam).

        Args:
            lam: a highest weight, or an array of them.
            basis: that of the weights: "dynkin", "canonical" or "root".

        >>> algebra("B3").dimension([1, 0, 1])
        48
        """
        if is_array(lam):
            from ._input.arrays import QuestionArray

            return QuestionArray(DIMENSION, self._system, (lam,), basis).one_by_one(planner.answer)
        return planner.answer(read_question(DIMENSION, self._system, (lam,), basis))

    def dominant_character(
        self, lam: Weight, *, basis: str = "dynkin", progress: Progress = None
    ) -> Listing:
        """The multiplicity of each dominant weight of V(lam), the highest first.

        Args:
            lam: a highest weight.
            basis: that of the arguments and of the keys.
            progress: called as progress(done, total) during long work.

        >>> algebra("A2").dominant_character([1, 1])
        {(1, 1): 1, (0, 0): 2}
        """
        return self._listing(CHARACTER, (lam,), basis, progress)

    def decompose(
        self, lam: Weight, mu: Weight, *, basis: str = "dynkin", progress: Progress = None
    ) -> Listing:
        """The highest weights in V(lam) x V(mu) with their coefficients, the highest first.

        Args:
            lam, mu: highest weights.
            basis: that of the arguments and of the keys.
            progress: called as progress(done, total) during long work.

        >>> algebra("A2").decompose([1, 0], [1, 0])
        {(2, 0): 1, (0, 1): 1}
        """
        return self._listing(DECOMPOSE, (lam, mu), basis, progress)

    def compile(self) -> None:
        """Compile this algebra's kernels now, so that every later call runs at full speed.

        Otherwise each is compiled when that pays. The code is cached for later processes.

        >>> algebra("A2").compile()
        """
        from ._formulas import stretching

        planner.compile_kernels(self._system)
        stretching.compile_kernels(self._system)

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
        if any(map(is_array, values)):
            from ._input.arrays import QuestionArray

            return many.answer_array(QuestionArray(operation, self._system, values, basis), options)
        return planner.answer(read_question(operation, self._system, values, basis), options)

    def _listing(
        self, operation: Operation, values: tuple[Weight, ...], basis: str, progress: Progress
    ) -> Listing:
        if progress is None and (found := self._shortcuts[operation].answer(values, basis)):
            return found
        question = read_question(operation, self._system, values, basis)
        found = planner.answer(question, read_options(progress=progress))
        if basis == "dynkin":
            return found
        return {from_labels(self._system, weight, basis): count for weight, count in found.items()}

    def _stretched(
        self, operation: Operation, values: tuple[Weight, ...], basis: str, progress: Progress
    ) -> "QuasiPolynomial":
        from ._formulas.stretching import stretched

        question = read_question(operation, self._system, values, basis)
        return stretched(question, read_options(progress=progress).progress)

    def _formula(self, operation: Operation, values: Sequence[Weight], basis: str) -> "Formula":
        from ._formulas.multivariate import formula

        return formula(read_question(operation, self._system, values, basis), basis)
