"""Answering any operation on any algebra. The library, the commands and batch files ask here."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .. import _questions as operations
from .._input.products import read_any_weight
from .._input.weights import read_question
from .._lie import words
from .._lie.embeddings import Restriction
from .._lie.products import Reductive, Table
from .._planning import counts, factors, graded, tableaux
from .._planning.options import DEFAULTS, Options
from .._questions import Inquiry, Operation, Question, Yields
from .._representations import plethysm
from .._representations.branching import branch
from .._representations.by_dimension import irreducibles_up_to
from .._representations.characters import adams_of_sum, in_order
from .._representations.singlets import invariants
from .._representations.tensor_products import multiply, tensor_power
from .tables import as_coordinates

if TYPE_CHECKING:
    from .._formulas.multivariate import Formula
    from .._formulas.quasi import QuasiPolynomial
    from .._formulas.series import RationalSeries

Answer = Callable[[Inquiry, Options], Any]


def _of_one_sum(function: Callable[[Reductive, Table, Any, Options], Table]) -> Answer:
    return lambda x, options: function(x.group, x.arguments[0], x.setting, options)


def _by_factors(function: Callable[..., Any]) -> Answer:
    return lambda x, options: function(x.operation, x.group, x.arguments, options)


def _of_shapes(function: Callable[..., Any]) -> Answer:
    return lambda x, options: function(*x.arguments, options)


def _later(place: str, arguments: Callable[[Inquiry], Sequence[Any]]) -> Answer:
    """The function at a place in the package, which is imported when it is first called."""
    module, _, name = place.rpartition(".")
    return lambda x, options: getattr(import_module(f"kostant.{module}"), name)(
        *arguments(x), options
    )


def _setting_first(x: Inquiry) -> Sequence[Any]:
    return x.setting, *x.arguments


def _setting_last(x: Inquiry) -> Sequence[Any]:
    return x.group, *x.arguments, x.setting


def _with_group(x: Inquiry) -> Sequence[Any]:
    return x.group, *x.arguments


def _at_level(x: Inquiry) -> Sequence[Any]:
    return x.group, x.arguments, x.setting


def of_family(
    operation: Operation,
    group: Reductive,
    values: Sequence[Any],
    basis: str,
    restriction: Restriction | None = None,
) -> Inquiry:
    """The inquiry of an operation that gives pieces. Its weights may hold symbols, or be None."""
    from .._formulas.families import read_family

    if restriction is not None:
        from .._formulas.branching_formulas import read_chart

        return Inquiry(operation, group, (), read_chart(restriction, values, basis))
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
    operations.BRANCHING_COEFFICIENT: _later(
        "_representations.coefficients.coefficient", _setting_first
    ),
    operations.Q_PARTITION: _by_factors(graded.polynomial),
    operations.Q_MULTIPLICITY: _by_factors(graded.polynomial),
    operations.MULTIPLICITY_PIECES: _later("_formulas.stored_pieces.pieces_of", _setting_first),
    operations.TENSOR_PIECES: _later("_formulas.stored_pieces.pieces_of", _setting_first),
    operations.KOSTKA: _of_shapes(tableaux.kostka),
    operations.LITTLEWOOD_RICHARDSON: _of_shapes(tableaux.littlewood_richardson),
    operations.SCHUR_PRODUCT: lambda x, options: tableaux.schur_product(
        x.arguments[0], x.arguments[1], x.setting, options
    ),
    operations.SKEW_SCHUR: _of_shapes(tableaux.skew_schur),
    operations.KOSTKA_FOULKES: _of_shapes(graded.skew_kostka_foulkes),
    operations.BRANCHING_PIECES: _later("_formulas.branching_formulas.pieces", _setting_first),
    operations.VECTOR_PARTITION: _later("_planning.vector_counts.count", _setting_first),
    operations.VECTOR_PIECES: _later("_formulas.matrix_formulas.pieces", _setting_first),
    operations.KRONECKER: _later("_representations.kronecker.coefficient", lambda x: [x.arguments]),
    operations.KRONECKER_PRODUCT: _later(
        "_representations.kronecker.whole_product", lambda x: x.arguments
    ),
    operations.SCHUR_PLETHYSM: _later(
        "_representations.schur_plethysm.whole", lambda x: (*x.arguments, x.setting)
    ),
    operations.PLETHYSM_COEFFICIENT: _later(
        "_representations.schur_plethysm.coefficient", lambda x: x.arguments
    ),
    operations.SYMMETRIC_CHARACTER: _later("_planning.class_sums.character", lambda x: x.arguments),
    operations.HILBERT_SERIES: _later("_formulas.hilbert.hilbert_series", _with_group),
    operations.INVARIANT_COUNTS: _later("_formulas.hilbert.invariant_counts", _setting_last),
    operations.GRADED_INVARIANTS: _later(
        "_representations.invariant_rings.graded", lambda x: (x.group, x.arguments, *x.setting)
    ),
    operations.REFLECT: lambda x, _: words.reflected(*_setting_last(x)),
    operations.REDUCED_WORD: lambda x, _: words.reduced_word(*_with_group(x)),
    operations.BOTT: lambda x, _: words.bott(*_with_group(x)),
    operations.DEMAZURE: _later("_representations.demazure.demazure", _setting_last),
    operations.VALID_ELEMENTS: _later("_representations.demazure.valid_elements", _with_group),
    operations.FUSION: _later("_representations.fusion.coefficient", _at_level),
    operations.FUSE: _later("_representations.fusion.fuse", _at_level),
}
# The stretched counts that come from sums over cones, as `Constituents`.
_ALONG_RAYS: dict[Operation, Answer] = {
    operations.BRANCHING_COEFFICIENT: _later(
        "_representations.coefficients.stretched", _setting_first
    ),
    operations.VECTOR_PARTITION: _later("_formulas.matrix_formulas.stretched", _setting_first),
    operations.KRONECKER: _later("_representations.kronecker.stretched", lambda x: [x.arguments]),
    operations.PLETHYSM_COEFFICIENT: _later(
        "_representations.schur_plethysm.stretched", lambda x: (*x.arguments, x.setting)
    ),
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


def stretched(inquiry: Question | Inquiry, options: Options = DEFAULTS) -> "QuasiPolynomial":
    """The answer at t times the weights."""
    from .._formulas import stretching
    from .._formulas.quasi import QuasiPolynomial

    if isinstance(inquiry, Question):
        return stretching.stretched(inquiry, options.progress)
    operation, group, arguments, _ = inquiry
    if operation in _ALONG_RAYS:
        found = QuasiPolynomial._over(*_ALONG_RAYS[operation](inquiry, options))
    elif not operation.basis:
        if isinstance(first := tableaux.to_stretch(operation, arguments, options), Question):
            return stretching.stretched(first, options.progress)
        found = stretching.from_first_count(first)
    elif (questions := factors.simple_factors(operation, group, arguments)) is None:
        found = stretching.from_values(0, 1, [0, 0])
    else:
        found = stretching.stretched_product(questions, options)
    options.finish()
    return found


def series(inquiry: Question | Inquiry, options: Options = DEFAULTS) -> "RationalSeries":
    """The generating function of the answers at n times the weights."""
    if isinstance(inquiry, Question) or inquiry.operation is not operations.VECTOR_PARTITION:
        return stretched(inquiry, options).series()
    from .._formulas.matrix_formulas import ehrhart_series

    found = ehrhart_series(inquiry.setting, inquiry.arguments[0], options)
    options.finish()
    return found


def formula(inquiry: Question | Inquiry, basis: str, options: Options = DEFAULTS) -> "Formula":
    """The answer in all the coordinates, on a cone that holds the weights."""
    from .._formulas import multivariate

    if isinstance(inquiry, Question):
        return multivariate.formula(inquiry, basis)
    if inquiry.operation is operations.VECTOR_PARTITION:
        from .._formulas import matrix_formulas

        found = matrix_formulas.formula(inquiry.setting, inquiry.arguments[0], options)
    elif inquiry.operation is operations.BRANCHING_COEFFICIENT:
        from .._formulas import branching_formulas

        lam, mu = inquiry.arguments
        found = branching_formulas.formula(inquiry.setting, lam, mu, basis)
    else:
        raise ValueError(f"a formula needs a simple algebra, and not {inquiry.group}")
    options.finish()
    return found


def in_basis(inquiry: Inquiry, found: Any, basis: str) -> Any:
    """A list or some terms as a user sees them: weights in a basis, and nodes from 1."""
    operation, group = inquiry.operation, inquiry.group
    if operation is operations.REFLECT:
        return group.shown(found, basis)
    if operation is operations.BOTT:
        return found and (found[0], group.shown(found[1], basis))
    if operation is operations.REDUCED_WORD:
        return tuple([k + 1 for k in found])
    if operation is operations.VALID_ELEMENTS:
        return [tuple([k + 1 for k in word]) for word in found]
    if operation is operations.DEMAZURE and (basis != "dynkin" or group.has_gl):
        return {group.shown(weight, basis): count for weight, count in found.items()}
    return found
