"""The class that users call."""

from collections.abc import Sequence
from concurrent.futures import Executor
from functools import cache
from typing import TYPE_CHECKING, Any

from . import _classical, _planner
from ._modules import Progress
from ._names import parse_name
from ._roots import RootSystem
from ._shortcut import Shortcut
from ._weights import Number, check_basis, from_labels, is_array, read_weight, read_weights

if TYPE_CHECKING:
    from ._formulas import Chamber, Formula, NestedSet, QuasiPolynomial

Weight = Any  # a sequence of numbers; for the counting functions, also an array of them
Table = dict[tuple[Number, ...], int]


def algebra(name: str) -> "Algebra":
    """The algebra with a name such as "B3", "b_3", "so(7)", "sl(4)" or "sp(6)"."""
    return _algebra_of(parse_name(name))


@cache
def _algebra_of(system: RootSystem) -> "Algebra":
    return Algebra(system)


class Algebra:
    """A classical simple Lie algebra, with Bourbaki's numbering. Get one from `kostant.algebra`.

    `basis` is "dynkin", "canonical" or "root". The three counting functions also take arrays of
    shape (..., coordinates), an `executor` to divide the work among, and a callback
    `progress(done, total)`.
    """

    def __init__(self, system: RootSystem) -> None:
        self._system = system
        self._shortcuts = {count: Shortcut(system, count) for count in (1, 2, 3)}

    @property
    def name(self) -> str:
        """For example "B3"."""
        return self._system.name

    @property
    def rank(self) -> int:
        return self._system.rank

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
        executor: Executor | None = None,
        progress: Progress = None,
    ) -> Any:
        """Kostant's partition function: the ways to write a as a sum of positive roots."""
        return self._count((a,), basis, method, executor, progress)

    def multiplicity(
        self,
        lam: Weight,
        mu: Weight,
        *,
        basis: str = "dynkin",
        method: str = "auto",
        executor: Executor | None = None,
        progress: Progress = None,
    ) -> Any:
        """The multiplicity of any weight mu in V(lam)."""
        return self._count((lam, mu), basis, method, executor, progress)

    def tensor_coefficient(
        self,
        lam: Weight,
        mu: Weight,
        nu: Weight,
        *,
        basis: str = "dynkin",
        method: str = "auto",
        executor: Executor | None = None,
        progress: Progress = None,
    ) -> Any:
        """The multiplicity of V(nu) in V(lam) x V(mu)."""
        return self._count((lam, mu, nu), basis, method, executor, progress)

    def _count(
        self,
        values: Sequence[Weight],
        basis: str,
        method: str,
        executor: Executor | None,
        progress: Progress,
        once: bool = False,
    ) -> Any:
        """Answer (a), (lam, mu) or (lam, mu, nu). See `Options` for `once`."""
        count, system = len(values), self._system
        if executor is None and progress is None and not once:
            value = self._shortcuts[count].answer(values, basis, method)
            if value is not None:
                return value
        _planner.check_method(method)
        check_basis(basis)
        if executor is not None and not hasattr(executor, "submit"):
            raise TypeError(f"executor must be a concurrent.futures.Executor, not {executor!r:.60}")
        if progress is not None and not callable(progress):
            raise TypeError("progress must be a function of (done, total)")
        if executor is not None and hasattr(executor, "get_executor"):  # a Dask client itself
            executor = executor.get_executor()
        if any(map(is_array, values)):
            from . import _arrays

            return _arrays.count(system, values, basis, method, executor, progress)
        question = read_weights(system, values, basis)
        if count == 1:  # off the root lattice the count is 0, as it is outside the positive cone
            question = (system.root_coordinates(question[0]) or (-1,) * system.rank,)
        options = _planner.Options(method, executor, progress, once=once)
        return _planner.answer(system, question, options)

    def stretched_partition(self, a: Weight, *, basis: str = "root") -> "QuasiPolynomial":
        """The partition function at t * a, for t >= 1."""
        return _formulas().stretched(self._system, (a,), basis)

    def stretched_multiplicity(
        self, lam: Weight, mu: Weight, *, basis: str = "dynkin"
    ) -> "QuasiPolynomial":
        """The multiplicity of t * mu in V(t * lam), for t >= 1."""
        return _formulas().stretched(self._system, (lam, mu), basis)

    def stretched_tensor_coefficient(
        self, lam: Weight, mu: Weight, nu: Weight, *, basis: str = "dynkin"
    ) -> "QuasiPolynomial":
        """The multiplicity of V(t * nu) in V(t * lam) x V(t * mu), for t >= 1."""
        return _formulas().stretched(self._system, (lam, mu, nu), basis)

    def partition_formula(self, a: Weight, *, basis: str = "root") -> "Formula":
        """The partition function in all its coordinates, on a cone that holds a."""
        return _formulas().formula(self._system, (a,), basis)

    def multiplicity_formula(self, lam: Weight, mu: Weight, *, basis: str = "dynkin") -> "Formula":
        """The multiplicity in all its coordinates, on a cone that holds (lam, mu)."""
        return _formulas().formula(self._system, (lam, mu), basis)

    def tensor_formula(
        self, lam: Weight, mu: Weight, nu: Weight, *, basis: str = "dynkin"
    ) -> "Formula":
        """The tensor coefficient in all its coordinates, on a cone that holds (lam, mu, nu)."""
        return _formulas().formula(self._system, (lam, mu, nu), basis)

    def chambers(self, *, basis: str = "root") -> "Sequence[Chamber]":
        """The chambers of the partition function."""
        return _formulas().chambers(self._system, basis)

    def chamber(self, a: Weight, *, basis: str = "root") -> "Chamber":
        """A chamber whose closure holds a. Ties go towards rho."""
        return _formulas().chamber(self._system, a, basis)

    def nested_sets(self) -> "Sequence[NestedSet]":
        """The maximal proper nested sets."""
        return _formulas().nested_sets(self._system)

    def convert(self, weight: Weight, source: str, target: str) -> tuple[Number, ...]:
        """The weight in another basis. Canonical weights of type A come out with sum 0."""
        check_basis(source, "source")
        check_basis(target, "target")
        return from_labels(
            self._system, read_weight(self._system, weight, source, "weight"), target
        )

    def dimension(self, lam: Weight, *, basis: str = "dynkin") -> int:
        """The dimension of V(lam)."""
        check_basis(basis)
        return _classical.dimension(
            self._system, read_weight(self._system, lam, basis, "lam", True)
        )

    def dominant_character(
        self, lam: Weight, *, basis: str = "dynkin", progress: Progress = None
    ) -> Table:
        """The multiplicity of each dominant weight of V(lam)."""
        return self._table((lam,), basis, progress)

    def decompose(
        self, lam: Weight, mu: Weight, *, basis: str = "dynkin", progress: Progress = None
    ) -> Table:
        """The highest weights in V(lam) x V(mu), each with its coefficient."""
        return self._table((lam, mu), basis, progress)

    def _table(
        self, values: Sequence[Weight], basis: str, progress: Progress, once: bool = False
    ) -> Table:
        """The character of (lam), or the decomposition of (lam, mu)."""
        check_basis(basis)
        system = self._system
        tops = [read_weight(system, x, basis, name, True) for x, name in zip(values, ("lam", "mu"))]
        table: Any = _planner.table(system, tops, progress, once)
        if basis == "dynkin":
            return table
        return {from_labels(system, weight, basis): value for weight, value in table.items()}


def _formulas() -> Any:
    """Formulas need NumPy and FLINT, which `import kostant` should not wait for."""
    from . import _formulas as package

    return package
