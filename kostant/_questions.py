"""The table of operations, and a question that knows its operation.

The public calls, the planner, the commands and batch files all read this table.
docs/architecture.md says how to add to it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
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

    INTEGER = "an integer"
    WEIGHTS = "dominant weights with their counts, the highest first"
    POLYNOMIAL = "coefficients of powers of q, from the constant term up"
    PIECES = "a formula on each of some cones"
    SHAPES = "partitions with their counts, in decreasing lexicographic order"
    SERIES = "a generating function, which is rational"
    TERMS = "any weights, or exponents, with their counts"
    LIST = "a list of numbers, or of such lists"


class Role(Enum):
    """What a weight is to the question."""

    HIGHEST = "a highest weight, whose Weyl orbit is summed over"
    WEIGHT = "any weight below the highest weights"
    SUMMAND = "a highest weight below the highest weights"
    DEPTH = "any point, taken as a sum of roots"
    REPRESENTATION = "any sum of irreducibles"
    REPRESENTATIONS = "any number of those"
    RESTRICTED = "a highest weight of the subalgebra"
    SHAPE = "a partition"
    CONTENT = "natural numbers in any order"
    INNER = "a partition that may be left out"
    SHAPES = "any number of partitions"
    COVARIANT = "a highest weight that may be left out"
    POINT = "integers, one for each row of a matrix"


class Argument(NamedTuple):
    name: str
    role: Role

    @property
    def highest(self) -> bool:
        """Whether it has to be dominant."""
        return self.role not in (Role.WEIGHT, Role.DEPTH)


@dataclass(eq=False, repr=False)
class Operation:
    """Something that can be asked. Compare operations with `is`."""

    name: str  # in files, and its command unless it names another
    call: str  # the method of `Algebra`, or of what stands before a dot
    noun: str  # in messages
    yields: Yields
    roles: dict[str, Role]  # of its arguments, by their names
    basis: str = "dynkin"  # unless the user names another; "" if the operation takes no algebra
    settings: tuple[str, ...] = ()  # its other arguments as columns of a file, the main one first
    command: str = ""  # a command that serves several operations
    help: tuple[str, ...] = ()  # a purpose and examples, if its command is built from this row
    aliases: tuple[str, ...] = ()  # its other names in files
    stretches: bool = False  # whether it can be asked at t times its arguments
    by_simple_factors: bool = False  # whether it is a `Question` about each simple factor
    letters: str = ""  # for the symbols of each weight, if it has formulas
    pieces_of: "Operation | None" = None  # the count whose whole formula this is
    q_analogue_of: "Operation | None" = None
    at_level_of: "Operation | None" = None  # the operation that this truncates, in fusion

    def __post_init__(self) -> None:
        self.arguments = tuple(Argument(*pair) for pair in self.roles.items())
        self.setting = self.settings[0] if self.settings else ""
        # A count sums over the Weyl orbits of so many of its first weights.
        self.orbits = [*self.roles.values()].count(Role.HIGHEST)
        # Each weight has this sign in a count's `difference`.
        self.signs = tuple(
            1 if x in (Role.HIGHEST, Role.DEPTH) else -1 for x in self.roles.values()
        )
        OPERATIONS[self.name] = self

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return _operation, (self.name,)


OPERATIONS: dict[str, Operation] = {}

_INTEGER, _WEIGHTS, _POLYNOMIAL, _PIECES, _SHAPES, _SERIES, _TERMS, _LIST = Yields
# fmt: off
(_HIGHEST, _WEIGHT, _SUMMAND, _DEPTH, _REPRESENTATION, _REPRESENTATIONS, _RESTRICTED,
 _SHAPE, _CONTENT, _INNER, _ANY_SHAPES, _COVARIANT, _POINT) = Role
_POWER: dict[str, Any] = {
    "roles": {"lam": _REPRESENTATION}, "settings": ("power",), "command": "power"}
_EMBEDDING = ("subalgebra", "matrix", "index", "where")

PARTITION = Operation(
    "partition", "partition", "partition function", _INTEGER, {"a": _DEPTH}, "root",
    stretches=True, by_simple_factors=True, letters="a",
    help=("Count the ways to write A as a sum of positive roots.", "A3 6,8,6"))
MULTIPLICITY = Operation(
    "multiplicity", "multiplicity", "multiplicity", _INTEGER, {"lam": _HIGHEST, "mu": _WEIGHT},
    stretches=True, by_simple_factors=True, letters="xy",
    help=("The multiplicity of the weight MU in V(LAM).", "A3 3,2,1,-6 2,2,-2,-2 --basis canonical",
          "A2 5,3 1,2 --formula", "F4 1,0,0,0 0,0,0,0 --q", "C3 a,b,c 0,0,0 --pieces"))
TENSOR = Operation(
    "tensor", "tensor_coefficient", "tensor coefficient", _INTEGER,
    {"lam": _HIGHEST, "mu": _HIGHEST, "nu": _SUMMAND},
    aliases=("tensor_coefficient",), stretches=True, by_simple_factors=True, letters="xyz",
    help=("The multiplicity of V(NU) in V(LAM) x V(MU).", "B3 46,42,38 38,36,42 41,36,44",
          "B3 0,15,5 12,15,3 6,15,6 --stretch", "A2 --pieces"))
DIMENSION = Operation(
    "dimension", "dimension", "dimension", _INTEGER, {"lam": _HIGHEST}, by_simple_factors=True,
    help=("The dimension of V(LAM).", "B3 1,0,1"))
CHARACTER = Operation(
    "character", "dominant_character", "character", _WEIGHTS, {"lam": _HIGHEST},
    aliases=("dominant_character",), by_simple_factors=True,
    help=("List the dominant weights of V(LAM).\n\nEach comes with its multiplicity and the size "
          "of its Weyl orbit, from the highest down.", "B3 1,0,1", "A2 6,3 --plot a2.png"))
DECOMPOSE = Operation(
    "decompose", "decompose", "tensor product", _WEIGHTS, {"lam": _HIGHEST, "mu": _HIGHEST},
    by_simple_factors=True)
PRODUCT = Operation(
    "product", "Representation.__mul__", "tensor product", _WEIGHTS, {"factors": _REPRESENTATIONS},
    command="decompose")
INVARIANTS = Operation(
    "invariants", "invariants", "number of singlets", _INTEGER, {"factors": _REPRESENTATIONS},
    settings=("power",))
TENSOR_POWER = Operation(
    "tensor_power", "Representation.__pow__", "tensor power", _WEIGHTS, **_POWER)
SYMMETRIC_POWER = Operation(
    "symmetric_power", "Representation.symmetric_power", "symmetric power", _WEIGHTS, **_POWER)
EXTERIOR_POWER = Operation(
    "exterior_power", "Representation.exterior_power", "exterior power", _WEIGHTS, **_POWER)
ADAMS = Operation("adams", "Representation.adams", "Adams operation", _WEIGHTS, **_POWER)
PLETHYSM = Operation(
    "plethysm", "Representation.plethysm", "plethysm", _WEIGHTS, {"lam": _REPRESENTATION},
    settings=("shape",), command="power")
IRREDUCIBLES = Operation(
    "irreducibles", "irreducibles", "list of irreducibles", _WEIGHTS, {},
    settings=("max_dimension",))
BRANCH = Operation(
    "branch", "Embedding.branch", "branching", _WEIGHTS, {"lam": _REPRESENTATION},
    settings=_EMBEDDING)
BRANCHING_COEFFICIENT = Operation(
    "branching_coefficient", "Embedding.coefficient", "branching coefficient", _INTEGER,
    {"lam": _HIGHEST, "mu": _RESTRICTED}, settings=_EMBEDDING, command="branch", stretches=True,
    letters="xy")
Q_PARTITION = Operation(
    "q_partition", "q_partition", "q-partition function", _POLYNOMIAL, PARTITION.roles, "root",
    command="partition", q_analogue_of=PARTITION)
Q_MULTIPLICITY = Operation(
    "q_multiplicity", "q_multiplicity", "q-multiplicity", _POLYNOMIAL, MULTIPLICITY.roles,
    command="multiplicity", q_analogue_of=MULTIPLICITY)
MULTIPLICITY_PIECES = Operation(
    "multiplicity_pieces", "multiplicity_pieces", "piecewise multiplicity", _PIECES,
    MULTIPLICITY.roles, command="multiplicity", pieces_of=MULTIPLICITY)
TENSOR_PIECES = Operation(
    "tensor_pieces", "tensor_pieces", "piecewise tensor coefficient", _PIECES, TENSOR.roles,
    command="tensor", pieces_of=TENSOR)
KOSTKA = Operation(
    "kostka", "kostant.kostka", "Kostka number", _INTEGER,
    {"shape": _SHAPE, "content": _CONTENT, "inner": _INNER}, "", stretches=True)
LITTLEWOOD_RICHARDSON = Operation(
    "littlewood_richardson", "kostant.littlewood_richardson", "Littlewood-Richardson coefficient",
    _INTEGER, {"lam": _SHAPE, "mu": _SHAPE, "nu": _SHAPE}, "",
    command="lr", aliases=("lr",), stretches=True)
SCHUR_PRODUCT = Operation(
    "schur_product", "kostant.schur_product", "Schur product", _SHAPES,
    {"lam": _SHAPE, "mu": _SHAPE}, "", settings=("rows",), command="lr")
SKEW_SCHUR = Operation(
    "skew_schur", "kostant.skew_schur", "skew Schur function", _SHAPES,
    {"outer": _SHAPE, "inner": _SHAPE}, "", command="lr")
KOSTKA_FOULKES = Operation(
    "kostka_foulkes", "kostant.kostka_foulkes", "Kostka-Foulkes polynomial", _POLYNOMIAL,
    {"shape": _SHAPE, "content": _SHAPE, "inner": _INNER}, "",
    command="kostka", q_analogue_of=KOSTKA)
BRANCHING_PIECES = Operation(
    "branching_pieces", "Embedding.pieces", "piecewise branching coefficient", _PIECES,
    BRANCHING_COEFFICIENT.roles, settings=_EMBEDDING, command="branch",
    pieces_of=BRANCHING_COEFFICIENT)
VECTOR_PARTITION = Operation(
    "count", "VectorPartitions.__call__", "vector partition function", _INTEGER, {"b": _POINT}, "",
    settings=("matrix", "b"), aliases=("vector_partition",), stretches=True, letters="b")
VECTOR_PIECES = Operation(
    "count_pieces", "VectorPartitions.pieces", "piecewise vector partition function", _PIECES, {},
    "", settings=("matrix",), command="count", pieces_of=VECTOR_PARTITION)
KRONECKER = Operation(
    "kronecker", "kostant.kronecker", "Kronecker coefficient", _INTEGER, {"shapes": _ANY_SHAPES},
    "", stretches=True)
KRONECKER_PRODUCT = Operation(
    "kronecker_product", "kostant.kronecker_product", "Kronecker product", _SHAPES,
    SCHUR_PRODUCT.roles, "", command="kronecker")
SCHUR_PLETHYSM = Operation(
    "schur_plethysm", "kostant.plethysm", "plethysm of Schur functions", _SHAPES,
    SKEW_SCHUR.roles, "", settings=("rows",), command="plethysm")
PLETHYSM_COEFFICIENT = Operation(
    "plethysm_coefficient", "kostant.plethysm_coefficient", "plethysm coefficient", _INTEGER,
    {**SKEW_SCHUR.roles, "lam": _SHAPE}, "", settings=("stretch",), command="plethysm",
    stretches=True)
SYMMETRIC_CHARACTER = Operation(
    "symmetric_character", "kostant.symmetric_character", "character value", _INTEGER,
    {"shape": _SHAPE, "cycle_type": _CONTENT}, "", command="symmetric-character",
    help=("The character of the symmetric group with a SHAPE, at a CYCLE_TYPE.", "3,1 2,2"))
HILBERT_SERIES = Operation(
    "hilbert_series", "Representation.hilbert_series", "Hilbert series", _SERIES,
    {"lam": _REPRESENTATION, "mu": _COVARIANT}, command="series")
INVARIANT_COUNTS = Operation(
    "invariant_counts", "Representation.invariant_counts", "count of invariants", _LIST,
    {"lam": _REPRESENTATION}, settings=("degree",), command="series")
GRADED_INVARIANTS = Operation(
    "graded_invariants", "graded_invariants", "list of invariants", _TERMS,
    {"bosons": _REPRESENTATIONS}, settings=("degree", "fermions"), command="invariants")
REFLECT = Operation(
    "reflect", "reflect", "reflection", _LIST, {"mu": _WEIGHT}, settings=("word",),
    help=("The image of MU under a WORD of simple reflections, of which the last acts first.",
          "A2 1,0 2,1"))
REDUCED_WORD = Operation(
    "reduced_word", "reduced_word", "reduced word", _LIST, {"mu": _WEIGHT}, command="reduced-word",
    help=("A shortest word that takes the dominant weight of its orbit to MU.", "A2 0,-1"))
BOTT = Operation(
    "bott", "bott", "cohomology", _LIST, {"mu": _WEIGHT},
    help=("The cohomology of the line bundle of MU, by Bott's theorem.", "A2 -3,3"))
DEMAZURE = Operation(
    "demazure", "demazure", "Demazure character", _TERMS, {"lam": _WEIGHT}, settings=("word",),
    help=("List the weights of the Demazure character of LAM for a WORD.", "A2 1,1 1,2"))
VALID_ELEMENTS = Operation(
    "valid_elements", "valid_elements", "list of valid elements", _LIST, MULTIPLICITY.roles,
    command="valid-elements",
    help=("List the words whose terms in Kostant's formula for MU in V(LAM) are not 0.",
          "A4 1,0,0,1 0,0,0,0"))
FUSION = Operation(
    "fusion", "fusion_coefficient", "fusion coefficient", _INTEGER, TENSOR.roles,
    settings=("level",), command="tensor", aliases=("fusion_coefficient",), at_level_of=TENSOR)
FUSE = Operation(
    "fuse", "fuse", "fusion product", _WEIGHTS, DECOMPOSE.roles, settings=("level",),
    command="decompose", at_level_of=DECOMPOSE)
# fmt: on
COUNTS = PARTITION, MULTIPLICITY, TENSOR  # what a root system's module computes
NO_ALGEBRA = reductive()


def _operation(name: str) -> Operation:
    """The operation with a name. Users' pickles name this function."""
    return OPERATIONS[name]


class Question(NamedTuple):
    """A valid question. Every weight is in Dynkin labels, whatever the operation."""

    operation: Operation
    system: RootSystem
    weights: tuple[Vector, ...]

    @property
    def highest_weights(self) -> tuple[Vector, ...]:
        return self.weights[: self.operation.orbits]

    def about(self, *weights: Vector) -> "Question":
        """The same operation on other weights."""
        return Question(self.operation, self.system, weights)

    def times(self, t: int) -> "Question":
        return self.about(*[tuple([t * x for x in weight]) for weight in self.weights])

    def difference(self) -> Sequence[int]:
        """The weight a, lam - mu or lam + mu - nu of a count, in Dynkin labels."""
        if not self.operation.orbits:
            return self.weights[0]
        *highest, target = self.weights
        return [*map(sub, map(add, *highest) if self.operation is TENSOR else highest[0], target)]

    def depth(self) -> Vector | None:
        """The `difference` in simple-root coordinates; None if it is no sum of positive roots."""
        depth = self.system.root_coordinates(self.difference())
        return None if depth is None or min(depth) < 0 else depth

    def coordinates(self) -> list[int]:
        """The weights as kernels take them: one after another, in the operation's own basis."""
        if self.operation is PARTITION:  # any point outside the cone stands for the others
            return [*(self.depth() or (-1,) * self.system.rank)]
        return [x for weight in self.weights for x in weight]


class Inquiry(NamedTuple):
    """A valid question about any algebra. Each argument is a weight, or a table for a sum."""

    operation: Operation
    group: Reductive
    arguments: tuple[Any, ...]
    setting: Any = None  # such as a number, a partition, a word or a `Restriction`

    @property
    def target(self) -> Reductive:
        """The algebra that the weights in the answer belong to."""
        return self.setting.sub if self.operation is BRANCH else self.group


def from_coordinates(operation: Operation, system: RootSystem, row: Sequence[int]) -> Question:
    """The question that has these `coordinates`."""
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
