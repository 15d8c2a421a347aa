"""`Algebra` itself, with the calls about whole representations and subalgebras."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from .. import _questions as operations
from .._input.names import parse_named
from .._input.products import read_any_weight
from .._input.sequences import is_array
from .._input.settings import read_natural, read_nodes
from .._input.weights import check_basis
from .._lie import embeddings, irreducibles
from .._lie.linear import Number
from .._lie.products import Reductive
from .._planning import counts
from .._planning.options import read_options
from .._questions import Inquiry, Operation, Progress
from . import inquiries
from .embedding import Embedding
from .representation import Representation
from .restrictions import read_named, read_restriction
from .root_data import Weight
from .tables import is_named, read_irreducible, read_table, read_tables
from .weyl_group import WeylGroup

Listing = dict[tuple[Number, ...], int]


def algebra(name: str | Sequence[Any], rank: int | None = None) -> "Algebra":
    """The algebra with a name. It is always the same object, unless its factors have labels.

    Args:
        name: such as "B3", "so(7)", "sl(4,C)", ["B", 3], "gl(4)" or "SU(3)xSU(2)xU(1)".
        rank: the rank, if the name is only a family's letter.

    >>> algebra("so(7)"), algebra("B", 3), algebra("SU(3)xU(1)")
    (B3, B3, A2xU1)
    """
    named = parse_named(name if rank is None else (name, rank))
    return Algebra._of(named.group, named.labels)


def _labelled(name: str, labels: tuple[str, ...]) -> "Algebra":
    """An algebra with labels on its factors. Users' pickles name this function."""
    return Algebra._of(parse_named(name).group, labels)


@cache
def _one_object(group: Reductive, labels: tuple[str, ...]) -> "Algebra":
    return Algebra(group, labels)


algebra.__module__ = __package__  # where users' pickles look for it


class Algebra(WeylGroup):
    """A simple Lie algebra with Bourbaki's numbering, gl(n), u(1), or a product of those.

    Get one from `kostant.algebra`, and call it for a `Representation`. The three counting functions
    also take arrays of shape (..., coordinates), broadcast them, and return arrays of Python ints.
    """

    @staticmethod
    def _of(group: Reductive, labels: tuple[str, ...] = ()) -> "Algebra":
        return _one_object(group, labels if any(labels) else ())

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        labels = self._named.labels
        return (_labelled, (self.name, labels)) if any(labels) else (algebra, (self.name,))

    def __call__(self, value: Any, *, basis: str = "dynkin") -> Representation:
        """A representation of this algebra.

        Args:
            value: a highest weight; a name such as "27bar", "j=3/2", "(00001)" or "2X[1,0]"; a sum
                of names; or a mapping from weights or names to multiplicities.
            basis: that of the weights: "dynkin", "canonical" or "root".

        >>> print(algebra("SU(5)")("5bar + 10"))
        5bar [0,0,0,1] + 10 [0,1,0,0]
        """
        return Representation._of(self, read_table(self._group, value, basis, "value"))

    def dimension(self, lam: Weight, *, basis: str = "dynkin") -> Any:
        """The dimension of V(lam).

        Args:
            lam: a highest weight, its name, or an array of weights.
            basis: that of the weights: "dynkin", "canonical" or "root".

        >>> algebra("B3").dimension([1, 0, 1])
        48
        """
        if is_named(lam):
            return self(lam, basis=basis).dimension()
        if is_array(lam):
            from .._input.product_arrays import dimensions

            return dimensions(self._group, lam, basis)
        return self._group.dimension(read_any_weight(self._group, lam, basis, "lam", True))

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
        return self._listing(operations.CHARACTER, (lam,), basis, progress)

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
        return self._listing(operations.DECOMPOSE, (lam, mu), basis, progress)

    def invariants(self, *factors: Any, basis: str = "dynkin", progress: Progress = None) -> int:
        """The number of singlets in a tensor product, which is never built whole.

        Args:
            factors: any number of highest weights, names or representations.
            basis: that of the weights: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> algebra("G2").invariants(*["7"] * 10)
        7413
        """
        group, options = self._group, read_options(progress=progress)
        tables = (read_table(group, x, basis, f"factor {k}") for k, x in enumerate(factors, 1))
        return inquiries.answer(Inquiry(operations.INVARIANTS, group, tuple(tables)), options)

    def graded_invariants(
        self,
        bosons: Sequence[Any],
        fermions: Sequence[Any] = (),
        *,
        degree: int,
        basis: str = "dynkin",
        progress: Progress = None,
    ) -> dict[tuple[int, ...], int]:
        """The number of invariants of each degree in each of some fields, as in a potential.

        A key has the exponent of each boson and then of each fermion. Counts of 0 are left out.

        Args:
            bosons, fermions: lists of highest weights, names or representations.
            degree: the largest total degree.
            basis: that of the weights: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> algebra("SU(3)").graded_invariants(["3", "3bar"], degree=4)
        {(0, 0): 1, (1, 1): 1, (2, 2): 1}
        """
        group, options = self._group, read_options(progress=progress)
        even, odd = (
            read_tables(group, bosons, basis, "boson"),
            read_tables(group, fermions, basis, "fermion"),
        )
        setting = len(even), read_natural(degree, "degree")
        return inquiries.answer(
            Inquiry(operations.GRADED_INVARIANTS, group, even + odd, setting), options
        )

    def irreducibles(
        self, max_dimension: int, *, basis: str = "dynkin", progress: Progress = None
    ) -> list[tuple[Number, ...]]:
        """The highest weights of the irreducibles up to a dimension, the smallest first.

        Args:
            max_dimension: the largest dimension that is listed.
            basis: that of the weights: "dynkin", "canonical" or "root".
            progress: called as progress(done, total) during long work.

        >>> algebra("SU(3)").irreducibles(8)
        [(0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (1, 1)]
        """
        check_basis(basis)
        limit = read_natural(max_dimension, "max_dimension")
        inquiry = Inquiry(operations.IRREDUCIBLES, self._group, (), limit)
        found = inquiries.answer(inquiry, read_options(progress=progress))
        return [self._group.shown(lam, basis) for lam in found]

    def casimir(self, lam: Weight, *, basis: str = "dynkin") -> Number:
        """(lam, lam + 2 rho), where long roots have squared length 2. For a simple algebra.

        Args:
            lam: a highest weight, or its name.
            basis: that of the weight: "dynkin", "canonical" or "root".

        >>> algebra("SU(3)").casimir([1, 0])
        Fraction(8, 3)
        """
        return irreducibles.casimir(self._system, read_irreducible(self._group, lam, basis, "lam"))

    def dynkin_index(self, lam: Weight, *, basis: str = "dynkin") -> Number:
        """The Casimir value times the dimension, over the algebra's. For a simple algebra.

        Args:
            lam: a highest weight, or its name.
            basis: that of the weight: "dynkin", "canonical" or "root".

        >>> algebra("SU(3)").dynkin_index([1, 1])
        6
        """
        labels = read_irreducible(self._group, lam, basis, "lam")
        return irreducibles.dynkin_index(self._system, labels)

    def frobenius_schur(self, lam: Weight, *, basis: str = "dynkin") -> int:
        """1 if V(lam) is real, -1 if it is pseudoreal, and 0 if it is complex.

        Args:
            lam: a highest weight, or its name.
            basis: that of the weight: "dynkin", "canonical" or "root".

        >>> algebra("SU(2)").frobenius_schur([1])
        -1
        """
        labels = read_irreducible(self._group, lam, basis, "lam")
        return irreducibles.frobenius_schur(self._group, labels)

    def embedding(
        self, subalgebra: Any, *, index: int | None = None, matrix: Any = None, where: Any = None
    ) -> Embedding:
        """A subalgebra: a maximal one if any has this name, or else one at the end of a chain.

        Args:
            subalgebra: its name, with the factors in any order; an `Algebra`; or "principal".
            index: which of several with this name, from 1. The error lists them.
            matrix: in place of a search. A weight restricts as weight * matrix.
            where: in place of a search, a mapping from representations to what they become.

        >>> print(algebra("E6").embedding("F4").branch("27"))
        1 [0,0,0,0] + 26 [0,0,0,1]
        """
        restriction, named = read_restriction(self._named, subalgebra, index, matrix, where)
        return Embedding(self, restriction, named.labels)

    def embeddings(self, subalgebra: Any) -> list[Embedding]:
        """Every embedding with a name, in the order of `index`; an error if some may be missing.

        Args:
            subalgebra: its name, or an `Algebra`.

        >>> len(algebra("E6").embeddings("A1"))
        20
        """
        from .._representations.lists import all_embeddings

        named = read_named(subalgebra)
        return [Embedding(self, x, named.labels) for x in all_embeddings(self._group, named)]

    def levi(self, nodes: Sequence[int]) -> Embedding:
        """The Levi subalgebra on some nodes. Each other simple root's coefficient is a charge.

        Args:
            nodes: numbered from 1. They keep their order where a factor's diagram allows it.

        >>> algebra("E6").levi([1, 3, 4, 5, 2]).subalgebra
        D5xU1
        """
        return Embedding(self, embeddings.levi(self._group, read_nodes(self._group, nodes)))

    def maximal_subalgebras(self) -> list[Embedding]:
        """One of each kind, up to the symmetries of each simple factor; the regular ones first.

        >>> [e.subalgebra for e in algebra("G2").maximal_subalgebras()]
        [A1xA1, A2, A1]
        """
        from .._representations.subalgebras import maximal_subalgebras

        return [Embedding(self, x) for x in maximal_subalgebras(self._group)]

    def compile(self) -> None:
        """Compile this algebra's kernels now, so that every later call runs at full speed.

        Otherwise each is compiled when that pays. The code is cached for later processes.

        >>> algebra("A2").compile()
        """
        from .._formulas import stretching

        for system, _ in self._group.parts:
            counts.compile_kernels(system)
            stretching.compile_kernels(system)

    def _listing(
        self, operation: Operation, values: tuple[Weight, ...], basis: str, progress: Progress
    ) -> Listing:
        if progress is None and (found := self._shortcuts[operation].answer(values, basis)):
            return found
        question = inquiries.of_weights(operation, self._group, values, basis)
        found = inquiries.answer(question, read_options(progress=progress))
        if basis == "dynkin" and not self._group.has_gl:
            return found
        return {self._group.shown(weight, basis): count for weight, count in found.items()}
