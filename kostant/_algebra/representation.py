"""A sum of irreducibles as users hold it."""

from collections.abc import Iterator, Mapping
from numbers import Integral
from operator import index
from typing import TYPE_CHECKING, Any

from .. import _questions as operations
from .._input.products import read_any_weight
from .._input.settings import read_integer, read_natural, read_partition
from .._input.weights import check_basis
from .._interrupts import cached_property
from .._lie.linear import Number
from .._lie.products import Reductive, Table
from .._planning.options import read_options
from .._questions import Inquiry, Operation, Progress
from .._representations import characters, printing, traces
from . import inquiries
from .restrictions import read_restriction
from .tables import read_irreducible, read_table

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .._formulas.series import RationalSeries
    from .whole import Algebra

Listing = dict[tuple[Number, ...], int]

_SHOWN_SUMMANDS = 60  # in a notebook, or at Python's prompt


class Representation(Mapping[tuple[Number, ...], int]):
    """A sum of irreducibles: an immutable mapping from highest weights to their multiplicities.

    Get one by calling an algebra. Multiplicities may be negative, and a weight that does not occur
    has 0. `+`, `-`, `*` and `**` are the sum, the difference and tensor products; an integer stands
    for so many singlets.
    """

    __array_ufunc__ = None  # so that NumPy's integers leave a product to this class

    _algebra: "Algebra"
    _group: Reductive
    _table: Table  # in no order, and never changed

    def __init__(self, algebra: "Algebra", value: Any) -> None:
        self._algebra, self._group, self._table = algebra, algebra._group, algebra(value)._table

    @classmethod
    def _of(cls, algebra: "Algebra", table: Table) -> "Representation":
        found = cls.__new__(cls)
        found._algebra, found._group, found._table = algebra, algebra._group, table
        return found

    def __reduce__(self) -> tuple[object, tuple["Algebra", Listing]]:
        return Representation, (self.algebra, self._shown)

    @property
    def algebra(self) -> "Algebra":
        """The algebra that this is a representation of.

        >>> algebra("so(10)")("16").algebra
        D5
        """
        return self._algebra

    @cached_property
    def _ordered(self) -> Table:
        return characters.in_order(self._group, self._table)

    @cached_property
    def _shown(self) -> Listing:
        return self._listing(self._ordered, "dynkin")

    def _listing(self, table: Table, basis: str) -> Listing:
        if basis == "dynkin" and not self._group.charges:
            return table
        return {self._group.shown(weight, basis): count for weight, count in table.items()}

    def __getitem__(self, weight: Any) -> int:
        if not isinstance(weight, str):
            return self._table.get(read_any_weight(self._group, weight, "dynkin", "weight"), 0)
        named = read_table(self._group, weight, "dynkin", "weight")
        if [*named.values()] != [1]:
            raise ValueError("an index is one weight, or the name of one irreducible")
        return self._table.get(next(iter(named)), 0)

    def __contains__(self, weight: object) -> bool:
        return self[weight] != 0

    def get(self, key: Any, default: Any = None) -> Any:
        """The multiplicity of a summand, as in a dict.

        Args:
            key: a highest weight, or a name.
            default: the result if it does not occur.

        >>> algebra("A2")("8").get((0, 0), "none")
        'none'
        """
        return self[key] or default

    def items(self) -> Any:
        """The highest weights with their multiplicities, the highest first.

        >>> list((algebra("A1")([1]) ** 2).items())
        [((2,), 1), ((0,), 1)]
        """
        return self._shown.items()

    def values(self) -> Any:
        """The multiplicities of the summands, the highest first.

        >>> sum((algebra("A2")("8") ** 2).values())
        6
        """
        return self._shown.values()

    def __iter__(self) -> Iterator[tuple[Number, ...]]:
        return iter(self._shown)

    def __len__(self) -> int:
        return len(self._table)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Representation):
            return self._group is other._group and self._table == other._table
        return self._shown == dict(other) if isinstance(other, Mapping) else NotImplemented

    def __hash__(self) -> int:
        return hash((self._group.name, frozenset(self._table.items())))

    def __str__(self) -> str:
        return self.export("text")

    def __repr__(self) -> str:
        return f"<{self._group}: {printing.brief(self._group, self._ordered, _SHOWN_SUMMANDS)}>"

    def _repr_latex_(self) -> str:
        return f"${printing.brief(self._group, self._ordered, _SHOWN_SUMMANDS, latex=True)}$"

    def export(self, format: str) -> str:
        """Write this for a person or for another program.

        Args:
            format: "text", "latex", "json" or "lie".

        >>> (algebra("A2")("3") ** 2).export("lie")
        '1X[2,0] + 1X[0,1]'
        """
        return printing.export(self._group, self._ordered, format)

    def _operand(self, other: Any) -> Table | None:
        if isinstance(other, Representation):
            if other._group is not self._group:
                raise ValueError(
                    f"these are representations of two algebras, {self._group} and {other._group}"
                )
            return other._table
        if isinstance(other, Integral) and not isinstance(other, bool):
            return {self._group.zero: index(other)} if other else {}
        return None

    def _plus(self, sign: int, other: Any, other_sign: int) -> "Representation":
        """Return sign * self + other_sign * other."""
        if (table := self._operand(other)) is None:
            return NotImplemented
        total = characters.add_to(characters.add_to({}, self._table, sign), table, other_sign)
        return self._of(self._with_labels(other), total)

    def _with_labels(self, other: Any) -> "Algebra":
        """The algebra of a sum or a product: the first that has labels on its factors."""
        plain = not any(self._algebra._named.labels) and isinstance(other, Representation)
        return other._algebra if plain else self._algebra

    def __add__(self, other: Any) -> "Representation":
        return self._plus(1, other, 1)

    __radd__ = __add__

    def __sub__(self, other: Any) -> "Representation":
        return self._plus(1, other, -1)

    def __rsub__(self, other: Any) -> "Representation":
        return self._plus(-1, other, 1)

    def __neg__(self) -> "Representation":
        return self._plus(-1, 0, 1)

    def __mul__(self, other: Any) -> "Representation":
        if (table := self._operand(other)) is None:
            return NotImplemented
        if not isinstance(other, Representation):
            return self._plus(index(other), 0, 1)
        inquiry = Inquiry(operations.PRODUCT, self._group, (self._table, table))
        return self._asked(inquiry, None, self._with_labels(other))

    __rmul__ = __mul__

    def __pow__(self, n: int) -> "Representation":
        return self._applied(operations.TENSOR_POWER, read_natural(n, "the power"), None)

    def _asked(self, inquiry: Inquiry, progress: Progress, owner: Any = None) -> "Representation":
        options = read_options(progress=progress)
        table = inquiries.answer(inquiry, options, ordered=False)
        return self._of(owner or self._algebra, table)

    def _applied(self, operation: Operation, setting: Any, progress: Progress) -> "Representation":
        return self._asked(Inquiry(operation, self._group, (self._table,), setting), progress)

    def dual(self) -> "Representation":
        """The dual, or conjugate, representation.

        >>> print(algebra("E6")("27").dual())
        27bar [0,0,0,0,0,1]
        """
        return self._of(self._algebra, {self._group.dual(w): n for w, n in self._table.items()})

    def symmetric_power(self, n: int, *, progress: Progress = None) -> "Representation":
        """The totally symmetric part of the tensor power.

        Args:
            n: the number of factors.
            progress: called as progress(done, total) during long work.

        >>> algebra("E6")("27").symmetric_power(3).invariants()
        1
        """
        return self._applied(operations.SYMMETRIC_POWER, read_natural(n, "the power"), progress)

    def exterior_power(self, n: int, *, progress: Progress = None) -> "Representation":
        """The totally antisymmetric part of the tensor power.

        Args:
            n: the number of factors.
            progress: called as progress(done, total) during long work.

        >>> print(algebra("SO(10)")("16").exterior_power(2))
        120 [0,0,1,0,0]
        """
        return self._applied(operations.EXTERIOR_POWER, read_natural(n, "the power"), progress)

    def plethysm(self, partition: Any, *, progress: Progress = None) -> "Representation":
        """The part of a tensor power that has the symmetry of a Young diagram, taken once.

        Args:
            partition: the rows of the diagram.
            progress: called as progress(done, total) during long work.

        >>> print(algebra("SU(3)")("3").plethysm([2, 1]))
        8 [1,1]
        """
        return self._applied(operations.PLETHYSM, read_partition(partition, "partition"), progress)

    def adams(self, n: int, *, progress: Progress = None) -> "Representation":
        """The sum and difference of irreducibles whose weights are n times these.

        Args:
            n: any integer.
            progress: called as progress(done, total) during long work.

        >>> print(algebra("SU(2)")("j=1/2").adams(2))
        - 1 [0] + 3 [2]
        """
        return self._applied(operations.ADAMS, read_integer(n, "n"), progress)

    def branch(
        self,
        subalgebra: Any,
        *,
        index: int | None = None,
        where: Any = None,
        progress: Progress = None,
    ) -> "Representation":
        """The restriction to a subalgebra.

        Args:
            subalgebra: an `Embedding`, or what the algebra's `embedding` takes.
            index, where: which of several embeddings with that name, or what it does.
            progress: called as progress(done, total) during long work.

        >>> print(algebra("G2")("7").branch("SU(3)"))
        1 [0,0] + 3 [1,0] + 3bar [0,1]
        """
        restriction, named = read_restriction(self._algebra._named, subalgebra, index, None, where)
        inquiry = Inquiry(operations.BRANCH, self._group, (self._table,), restriction)
        return self._asked(inquiry, progress, self._algebra._of(named.group, named.labels))

    def dimension(self) -> int:
        """The sum of the summands' dimensions, each times its multiplicity.

        >>> algebra("A2")("2*8 + 1").dimension()
        17
        """
        return characters.dimension(self._group, self._table)

    def invariants(self) -> int:
        """The number of singlets.

        >>> (algebra("A2")("8") ** 3).invariants()
        2
        """
        return self._table.get(self._group.zero, 0)

    def hilbert_series(
        self,
        mu: Any = None,
        *,
        basis: str = "dynkin",
        executor: "Executor | None" = None,
        progress: Progress = None,
    ) -> "RationalSeries":
        """The generating function of how often V(mu) occurs in each symmetric power.

        Args:
            mu: a highest weight or its name. By default the series counts the invariants.
            basis: that of the weight: "dynkin", "canonical" or "root".
            executor: a `concurrent.futures.Executor` to divide the work among.
            progress: called as progress(done, total) during long work.

        >>> print(algebra("SU(2)")([4]).hilbert_series())
        1/((1 - t**2)*(1 - t**3))
        """
        group, options = self._group, read_options(executor=executor, progress=progress)
        check_basis(basis)
        weight = group.zero if mu is None else read_irreducible(group, mu, basis, "mu")
        return inquiries.answer(
            Inquiry(operations.HILBERT_SERIES, group, (self._table, weight)), options
        )

    def invariant_counts(
        self, degree: int, *, executor: "Executor | None" = None, progress: Progress = None
    ) -> list[int]:
        """The number of invariants in each symmetric power, from degree 0 up.

        Args:
            degree: the last degree.
            executor: a `concurrent.futures.Executor` to divide the work among.
            progress: called as progress(done, total) during long work.

        >>> algebra("E7")("56").invariant_counts(8)
        [1, 0, 0, 0, 1, 0, 0, 0, 1]
        """
        inquiry = Inquiry(
            operations.INVARIANT_COUNTS, self._group, (self._table,), read_natural(degree, "degree")
        )
        return inquiries.answer(inquiry, read_options(executor=executor, progress=progress))

    def dynkin_indices(self) -> tuple[Number, ...]:
        """The Dynkin index under each factor. For U(1) it is twice the sum of the squared charges.

        >>> algebra("SU(3)xSU(2)xU(1)")("(3,2)(1/6)").dynkin_indices()
        (2, 3, Fraction(1, 3))
        """
        return traces.dynkin_indices(self._group, self._table)

    def anomalies(self) -> dict[tuple[int, ...], Number]:
        """The anomaly coefficients that are not 0, by the positions of the factors, from 0.

        A single position is the anomaly of a U(1) with gravity. The defining module of SU(n) has 1.

        >>> algebra("SU(5)")("10").anomalies(), algebra("SU(5)")("10 + 5bar").anomalies()
        ({(0, 0, 0): 1}, {})
        """
        return traces.anomalies(self._group, self._table)

    def dominant_character(self, *, basis: str = "dynkin", progress: Progress = None) -> Listing:
        """The multiplicity of each dominant weight, the highest first.

        Args:
            basis: that of the keys: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> algebra("A2")("8 + 1").dominant_character()
        {(1, 1): 1, (0, 0): 3}
        """
        return self._listing(self._character(basis, progress), basis)

    def weights(self, *, basis: str = "dynkin", progress: Progress = None) -> Listing:
        """The multiplicity of every weight, an orbit at a time.

        Args:
            basis: that of the keys: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> algebra("A1")("j=1").weights()
        {(2,): 1, (-2,): 1, (0,): 1}
        """
        dominant = self._character(basis, progress)
        return self._listing(characters.all_weights(self._group, dominant), basis)

    def _character(self, basis: str, progress: Progress) -> Table:
        check_basis(basis)
        options = read_options(progress=progress)
        found = characters.character(self._group, self._table, options)
        options.finish()
        return characters.in_order(self._group, found)
