"""Answering any operation on any algebra. The library, the commands and batch files ask here."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from .. import _questions as operations
from .._input.products import read_any_weight
from .._input.weights import read_question
from .._lie.products import Reductive, Table
from .._planning import counts, factors, graded, tableaux
from .._planning.options import DEFAULTS, Options
from .._questions import Inquiry, Operation, Progress, Question, Yields
from .._representations import plethysm
from .._representations.branching import branch
from .._representations.by_dimension import irreducibles_up_to
from .._representations.characters import adams_of_sum, in_order
from .._representations.singlets import invariants
from .._representations.tensor_products import multiply, tensor_power
from .tables import as_coordinates

if TYPE_CHECKING:
    from .._formulas.piecewise import Piecewise
    from .._formulas.quasi import QuasiPolynomial

Answer = Callable[[Inquiry, Options], Any]


def _of_one_sum(function: Callable[[Reductive, Table, Any, Options], Table]) -> Answer:
    return lambda x, options: function(x.group, x.arguments[0], x.setting, options)


def _by_factors(function: Callable[..., Any]) -> Answer:
    return lambda x, options: function(x.operation, x.group, x.arguments, options)


def _of_shapes(function: Callable[..., Any]) -> Answer:
    return lambda x, options: function(*x.arguments, options)


def _branching_coefficient(inquiry: Inquiry, options: Options) -> int:
    from .._representations.coefficients import coefficient

    lam, mu = inquiry.arguments
    return coefficient(inquiry.setting, lam, mu, options)


def _pieces(inquiry: Inquiry, options: Options) -> "Piecewise":
    from .._formulas.piecewise import piecewise

    return piecewise(inquiry.setting, options)


def of_family(operation: Operation, group: Reductive, values: Sequence[Any], basis: str) -> Inquiry:
    """For an operation that gives pieces. Its weights may hold symbols, or be None."""
    from .._formulas.families import read_family

    assert operation.pieces_of is not None
    return Inquiry(operation, group, (), read_family(operation.pieces_of, group, values, basis))


# The function that makes and follows each operation's plan. `_questions` cannot import these.
ANSWERS: dict[Operation, Answer] = {
    **dict.fromkeys(operations.COUNTS, _by_factors(factors.count)),
    operations.DIMENSION: lambda x, _: x.group.dimension(*x.arguments),
    operations.CHARACTER: _by_factors(factors.listing),
    operations.DECOMPOSE: _by_factors(factors.listing),
    operations.PRODUCT: lambda x, options: multiply(x.group, x.arguments, options),
    operations.INVARIANTS: lambda x, options: invariants(x.group, x.arguments, options),
    operations.TENSOR_POWER: _of_one_sum(tensor_power),
    operations.SYMMETRIC_POWER: _of_one_sum(plethysm.symmetric_power),
    operations.EXTERIOR_POWER: _of_one_sum(plethysm.exterior_power),
    operations.ADAMS: _of_one_sum(adams_of_sum),
    operations.PLETHYSM: _of_one_sum(plethysm.plethysm),
    operations.IRREDUCIBLES: lambda x, options: irreducibles_up_to(x.group, x.setting, options),
    operations.BRANCH: lambda x, options: branch(x.setting, x.arguments[0], options),
    operations.BRANCHING_COEFFICIENT: _branching_coefficient,
    operations.Q_PARTITION: _by_factors(graded.polynomial),
    operations.Q_MULTIPLICITY: _by_factors(graded.polynomial),
    operations.MULTIPLICITY_PIECES: _pieces,
    operations.TENSOR_PIECES: _pieces,
    operations.KOSTKA: _of_shapes(tableaux.kostka),
    operations.LITTLEWOOD_RICHARDSON: _of_shapes(tableaux.littlewood_richardson),
    operations.SCHUR_PRODUCT: lambda x, options: tableaux.schur_product(
        x.arguments[0], x.arguments[1], x.setting, options
    ),
    operations.SKEW_SCHUR: _of_shapes(tableaux.skew_schur),
    operations.KOSTKA_FOULKES: _of_shapes(graded.skew_kostka_foulkes),
}


def without_names(
    operation: Operation, group: Reductive, values: Sequence[Any], basis: str
) -> list[Any]:
    """The arguments, with coordinates in place of each highest weight that is given by name."""
    pairs = zip(values, operation.arguments, strict=True)
    return [as_coordinates(group, x, basis, arg.name) if arg.highest else x for x, arg in pairs]


def of_weights(
    operation: Operation, group: Reductive, values: Sequence[Any], basis: str
) -> Question | Inquiry:
    """Read the question of an operation whose only arguments are weights of the algebra."""
    values = without_names(operation, group, values, basis)
    if group.simple is not None and operation.by_simple_factors:
        return read_question(operation, group.simple, values, basis)
    pairs = zip(values, operation.arguments, strict=True)
    weights = (read_any_weight(group, x, basis, arg.name, arg.highest) for x, arg in pairs)
    return Inquiry(operation, group, tuple(weights))


def answer(inquiry: Question | Inquiry, options: Options = DEFAULTS, ordered: bool = True) -> Any:
    """The answer to any question. A table starts with its highest weight if `ordered`."""
    if isinstance(inquiry, Question):
        return counts.answer(inquiry, options)
    found = ANSWERS[inquiry.operation](inquiry, options)
    is_table = inquiry.operation.yields is Yields.WEIGHTS
    if ordered and is_table and inquiry.operation is not operations.IRREDUCIBLES:
        found = in_order(inquiry.target, found)
    options.finish()
    return found


def stretched(inquiry: Question | Inquiry, progress: Progress = None) -> "QuasiPolynomial":
    """The answer at t times the weights."""
    from .._formulas import stretching

    if isinstance(inquiry, Question):
        return stretching.stretched(inquiry, progress)
    operation, group, arguments, restriction = inquiry
    options = Options(progress=progress)
    if operation is operations.BRANCHING_COEFFICIENT:
        from .._representations.coefficients import multiples

        found = stretching.from_values(*multiples(restriction, arguments[0], arguments[1], options))
    elif not operation.basis:
        if isinstance(first := tableaux.to_stretch(operation, arguments, options), Question):
            return stretching.stretched(first, progress)
        found = stretching.from_first_count(first)
    elif (questions := factors.simple_factors(operation, group, arguments)) is None:
        found = stretching.from_values(0, 1, [0, 0])
    else:
        found = stretching.stretched_product(questions, options)
    options.finish()
    return found
