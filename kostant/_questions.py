"""The table of operations, and a question that knows its operation.

The public calls, the planner, the commands and batch files all read this table.
docs/architecture.md says how to add to it.
"""

from collections.abc import Callable, Sequence
from enum import Enum
from operator import add, sub
from typing import Any, NamedTuple

from ._lie.linear import Vector
from ._lie.products import Reductive, reductive
from ._lie.systems import RootSystem
from ._lie.weyl import dominant

Progress = Callable[[int, int], object] | None
WeightCounts = dict[Vector, int]


class Yields(Enum):
    """The kind of an operation's answer."""

    COUNT = "a count, which can be stretched and has formulas"
    INTEGER = "any other integer"
    WEIGHTS = "dominant weights with their counts, the highest first"
    POLYNOMIAL = "coefficients of powers of q, from the constant term up"
    SHAPES = "partitions with their counts, in decreasing lexicographic order"


class Role(Enum):
    """What a weight is to the question."""

    TOP = "a highest weight, whose Weyl orbit is summed over"
    WEIGHT = "any weight below the tops"
    SUMMAND = "a highest weight below the tops"
    DEPTH = "any point, taken as a sum of roots"
    SUM = "any sum of irreducibles"
    SUMS = "any number of those"
    RESTRICTED = "a highest weight of the subalgebra"
    SHAPE = "a partition"
    CONTENT = "natural numbers in any order"
    INNER = "a partition that may be left out"


class Argument(NamedTuple):
    name: str
    role: Role

    @property
    def highest(self) -> bool:
        """Whether it has to be dominant."""
        return self.role not in (Role.WEIGHT, Role.DEPTH)


class Operation:
    """Something that can be asked of an algebra. Compare operations with `is`."""

    def __init__(
        self,
        name: str,
        call: str,
        noun: str,
        yields: Yields,
        basis: str,
        setting: str = "",
        **roles: Role,
    ) -> None:
        self.name = name  # in commands and files
        self.call = call  # the method of `Algebra`, or of what stands before a dot
        self.noun = noun  # in messages
        self.yields = yields
        self.basis = basis  # unless the user names another
        self.setting = setting  # the one argument that is no weight, as a file's column names it
        self.arguments = tuple(Argument(*pair) for pair in roles.items())
        self.tops = [*roles.values()].count(Role.TOP)  # they come first
        # Of the weights in a count's `difference`.
        self.signs = tuple(1 if x in (Role.TOP, Role.DEPTH) else -1 for x in roles.values())

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return _operation, (self.name,)


_COUNT, _INTEGER, _WEIGHTS, _POLYNOMIAL, _SHAPES = Yields
_TOP, _WEIGHT, _SUMMAND, _DEPTH, _SUM, _SUMS, _RESTRICTED, _SHAPE, _CONTENT, _INNER = Role
# fmt: off
_TABLE = (
    PARTITION := Operation(
        "partition", "partition", "partition function", _COUNT, "root", a=_DEPTH),
    MULTIPLICITY := Operation(
        "multiplicity", "multiplicity", "multiplicity", _COUNT, "dynkin", lam=_TOP, mu=_WEIGHT),
    TENSOR := Operation(
        "tensor", "tensor_coefficient", "tensor coefficient", _COUNT, "dynkin",
        lam=_TOP, mu=_TOP, nu=_SUMMAND),
    DIMENSION := Operation(
        "dimension", "dimension", "dimension", _INTEGER, "dynkin", lam=_TOP),
    CHARACTER := Operation(
        "character", "dominant_character", "character", _WEIGHTS, "dynkin", lam=_TOP),
    DECOMPOSE := Operation(
        "decompose", "decompose", "tensor product", _WEIGHTS, "dynkin", lam=_TOP, mu=_TOP),
    PRODUCT := Operation(
        "product", "Representation.__mul__", "tensor product", _WEIGHTS, "dynkin", factors=_SUMS),
    INVARIANTS := Operation(
        "invariants", "invariants", "number of singlets", _INTEGER, "dynkin", "power",
        factors=_SUMS),
    TENSOR_POWER := Operation(
        "tensor_power", "Representation.__pow__", "tensor power", _WEIGHTS, "dynkin", "power",
        lam=_SUM),
    SYMMETRIC_POWER := Operation(
        "symmetric_power", "Representation.symmetric_power", "symmetric power", _WEIGHTS, "dynkin",
        "power", lam=_SUM),
    EXTERIOR_POWER := Operation(
        "exterior_power", "Representation.exterior_power", "exterior power", _WEIGHTS, "dynkin",
        "power", lam=_SUM),
    ADAMS := Operation(
        "adams", "Representation.adams", "Adams operation", _WEIGHTS, "dynkin", "power", lam=_SUM),
    PLETHYSM := Operation(
        "plethysm", "Representation.plethysm", "plethysm", _WEIGHTS, "dynkin", "shape", lam=_SUM),
    IRREDUCIBLES := Operation(
        "irreducibles", "irreducibles", "list of irreducibles", _WEIGHTS, "dynkin",
        "max_dimension"),
    BRANCH := Operation(
        "branch", "Embedding.branch", "branching", _WEIGHTS, "dynkin", "subalgebra", lam=_SUM),
    BRANCHING_COEFFICIENT := Operation(
        "branching_coefficient", "Embedding.coefficient", "branching coefficient", _INTEGER,
        "dynkin", "subalgebra", lam=_TOP, mu=_RESTRICTED),
    Q_PARTITION := Operation(
        "q_partition", "q_partition", "q-partition function", _POLYNOMIAL, "root", a=_DEPTH),
    Q_MULTIPLICITY := Operation(
        "q_multiplicity", "q_multiplicity", "q-multiplicity", _POLYNOMIAL, "dynkin",
        lam=_TOP, mu=_WEIGHT),
    # These take partitions, so they have no algebra and no basis.
    KOSTKA := Operation(
        "kostka", "kostant.kostka", "Kostka number", _INTEGER, "",
        shape=_SHAPE, content=_CONTENT, inner=_INNER),
    LITTLEWOOD_RICHARDSON := Operation(
        "littlewood_richardson", "kostant.littlewood_richardson",
        "Littlewood-Richardson coefficient", _INTEGER, "", lam=_SHAPE, mu=_SHAPE, nu=_SHAPE),
    SCHUR_PRODUCT := Operation(
        "schur_product", "kostant.schur_product", "Schur product", _SHAPES, "", "rows",
        lam=_SHAPE, mu=_SHAPE),
    SKEW_SCHUR := Operation(
        "skew_schur", "kostant.skew_schur", "skew Schur function", _SHAPES, "",
        outer=_SHAPE, inner=_SHAPE),
    KOSTKA_FOULKES := Operation(
        "kostka_foulkes", "kostant.kostka_foulkes", "Kostka-Foulkes polynomial", _POLYNOMIAL, "",
        shape=_SHAPE, content=_SHAPE),
)
# fmt: on
OPERATIONS = {operation.name: operation for operation in _TABLE}
COUNTS = tuple(operation for operation in _TABLE if operation.yields is _COUNT)
STRETCHED = (*COUNTS, BRANCHING_COEFFICIENT, KOSTKA, LITTLEWOOD_RICHARDSON)
GRADED = {PARTITION: Q_PARTITION, MULTIPLICITY: Q_MULTIPLICITY}
NO_ALGEBRA = reductive()
# Those that the planner answers as a `Question`, if the algebra is simple.
PLAIN = (*COUNTS, DIMENSION, CHARACTER, DECOMPOSE)


def _operation(name: str) -> Operation:
    return OPERATIONS[name]


class Question(NamedTuple):
    """A valid question. Every weight is in Dynkin labels, whatever the operation."""

    operation: Operation
    system: RootSystem
    weights: tuple[Vector, ...]

    @property
    def tops(self) -> tuple[Vector, ...]:
        return self.weights[: self.operation.tops]

    def about(self, *weights: Vector) -> "Question":
        """The same operation on other weights."""
        return Question(self.operation, self.system, weights)

    def times(self, t: int) -> "Question":
        return self.about(*[tuple([t * x for x in weight]) for weight in self.weights])

    def difference(self) -> Sequence[int]:
        """For a count: a, lam - mu or lam + mu - nu."""
        if not self.operation.tops:
            return self.weights[0]
        *tops, target = self.weights
        return [*map(sub, map(add, *tops) if self.operation is TENSOR else tops[0], target)]

    def depth(self) -> Vector | None:
        """The `difference` in simple-root coordinates; None if it is no sum of positive roots."""
        depth = self.system.root_coordinates(self.difference())
        return None if depth is None or min(depth) < 0 else depth

    def row(self) -> list[int]:
        """The weights as kernels take them: one after another, in the operation's own basis."""
        if self.operation is PARTITION:  # any point outside the cone stands for the others
            return [*(self.depth() or (-1,) * self.system.rank)]
        return [x for weight in self.weights for x in weight]


class Inquiry(NamedTuple):
    """A valid question about any algebra. Each argument is a weight, or a table for a sum."""

    operation: Operation
    group: Reductive
    arguments: tuple[Any, ...]
    setting: Any = None  # a number, a partition or a `Restriction`

    @property
    def target(self) -> Reductive:
        """The algebra that the weights in the answer belong to."""
        return self.setting.sub if self.operation is BRANCH else self.group


def from_row(operation: Operation, system: RootSystem, row: Sequence[int]) -> Question:
    """The question that has this `row`."""
    if operation is PARTITION:
        return Question(operation, system, (system.labels(row),))
    starts = range(0, len(row), system.rank)
    return Question(operation, system, tuple([tuple(row[k : k + system.rank]) for k in starts]))


def best_order(question: Question, size: Callable[[Vector], int] = sum) -> Vector:
    """For `reordered`: the symmetry of a tensor coefficient that puts its largest weight last.

    The coefficient is symmetric in lam, mu and the dual of nu. Other questions keep their order.
    """
    if question.operation is TENSOR:
        lam, mu, nu = map(size, question.weights)
        if max(lam, mu) > nu:
            return (5, 0, 4) if mu > lam else (5, 1, 3)
    return tuple(range(len(question.weights)))


def reordered(question: Question, order: Vector) -> Question:
    """Weight k is the one in place order[k]. Places 3 to 5 hold the duals of places 0 to 2."""
    weights, dual = question.weights, question.system.dual
    return question.about(*[weights[k] if k < 3 else dual(weights[k - 3]) for k in order])


def best_form(question: Question, size: Callable[[Vector], int] = sum) -> Question:
    """An equal count whose last weight is dominant and, by `size`, as large as it can be."""
    if question.operation is MULTIPLICITY:
        lam, mu = question.weights
        return question.about(lam, dominant(question.system, mu))
    return reordered(question, best_order(question, size))
