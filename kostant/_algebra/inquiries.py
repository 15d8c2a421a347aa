"""Any operation of the table on any algebra: the library, the commands and files all ask here."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from .._input.products import read_any_weight
from .._input.weights import read_question
from .._lie.products import Reductive, Table
from .._planning import graded, planner, products, tableaux
from .._planning.options import DEFAULTS, Options
from .._questions import (
    ADAMS,
    BRANCH,
    BRANCHING_COEFFICIENT,
    CHARACTER,
    COUNTS,
    DECOMPOSE,
    DIMENSION,
    EXTERIOR_POWER,
    GRADED,
    INVARIANTS,
    IRREDUCIBLES,
    KOSTKA,
    KOSTKA_FOULKES,
    LITTLEWOOD_RICHARDSON,
    PLAIN,
    PLETHYSM,
    PRODUCT,
    SCHUR_PRODUCT,
    SKEW_SCHUR,
    SYMMETRIC_POWER,
    TENSOR_POWER,
    Inquiry,
    Operation,
    Progress,
    Question,
    Yields,
)
from .._representations import plethysm
from .._representations.branching import branch
from .._representations.census import irreducibles_up_to
from .._representations.characters import adams_of_sum, in_order
from .._representations.products import invariants, multiply, tensor_power

if TYPE_CHECKING:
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


ANSWERS: dict[Operation, Answer] = {
    **dict.fromkeys(COUNTS, _by_factors(products.count)),
    DIMENSION: lambda x, _: x.group.dimension(*x.arguments),
    CHARACTER: _by_factors(products.listing),
    DECOMPOSE: _by_factors(products.listing),
    PRODUCT: lambda x, options: multiply(x.group, x.arguments, options),
    INVARIANTS: lambda x, options: invariants(x.group, x.arguments, options),
    TENSOR_POWER: _of_one_sum(tensor_power),
    SYMMETRIC_POWER: _of_one_sum(plethysm.symmetric_power),
    EXTERIOR_POWER: _of_one_sum(plethysm.exterior_power),
    ADAMS: _of_one_sum(adams_of_sum),
    PLETHYSM: _of_one_sum(plethysm.plethysm),
    IRREDUCIBLES: lambda x, options: irreducibles_up_to(x.group, x.setting, options),
    BRANCH: lambda x, options: branch(x.setting, x.arguments[0], options),
    BRANCHING_COEFFICIENT: _branching_coefficient,
    **dict.fromkeys(GRADED.values(), _by_factors(graded.polynomial)),
    KOSTKA: _of_shapes(tableaux.kostka),
    LITTLEWOOD_RICHARDSON: _of_shapes(tableaux.littlewood_richardson),
    SCHUR_PRODUCT: lambda x, options: tableaux.schur_product(
        x.arguments[0], x.arguments[1], x.setting, options
    ),
    SKEW_SCHUR: _of_shapes(tableaux.skew_schur),
    KOSTKA_FOULKES: _of_shapes(graded.kostka_foulkes),
}


def of_weights(
    operation: Operation, group: Reductive, values: Sequence[Any], basis: str
) -> Question | Inquiry:
    """For an operation that takes only weights of the algebra."""
    if group.simple is not None and operation in PLAIN:
        return read_question(operation, group.simple, values, basis)
    pairs = zip(values, operation.arguments, strict=True)
    weights = (read_any_weight(group, x, basis, arg.name, arg.highest) for x, arg in pairs)
    return Inquiry(operation, group, tuple(weights))


def answer(inquiry: Question | Inquiry, options: Options = DEFAULTS, ordered: bool = True) -> Any:
    """A table comes with its highest weight first, unless it need not be `ordered`."""
    if isinstance(inquiry, Question):
        return planner.answer(inquiry, options)
    found = ANSWERS[inquiry.operation](inquiry, options)
    if (
        ordered
        and inquiry.operation.yields is Yields.WEIGHTS
        and inquiry.operation is not IRREDUCIBLES
    ):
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
    if operation is BRANCHING_COEFFICIENT:
        from .._representations.coefficients import multiples

        found = stretching.from_values(*multiples(restriction, arguments[0], arguments[1], options))
    elif not operation.basis:
        if isinstance(first := tableaux.to_stretch(operation, arguments, options), Question):
            return stretching.stretched(first, progress)
        found = stretching.after(first)
    elif (questions := products.factors(operation, group, arguments)) is None:
        found = stretching.from_values(0, 1, [0, 0])
    else:
        found = stretching.stretched_product(questions, options)
    options.finish()
    return found
