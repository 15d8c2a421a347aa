"""The number of singlets in a tensor product."""

from collections.abc import Sequence
from functools import partial
from math import inf, log2, prod

from .._lie.embeddings import Restriction
from .._lie.linear import dot, identity
from .._lie.products import Reductive, Table, as_reductive, reductive
from .._planning import factors, many
from .._planning.estimates import sum_seconds
from .._planning.options import DEFAULTS, Options
from .._planning.planner import follow
from .._planning.routes import Plan, Route
from .._planning.sweeps import sweep_seconds
from .._questions import TENSOR
from .branching_rules import branching_rules
from .characters import weights_below, weights_estimate
from .tensor_products import highest_dimension, multiply, multiply_in_turn

_LARGE = 500  # dominant weights in a factor, past which tensor coefficients may be the quicker
_SUMMAND_SECONDS, _CALL_SECONDS = 1e-6, 1e-5  # of holding a summand, and of asking a coefficient


def invariants(group: Reductive, tables: Sequence[Table], options: Options = DEFAULTS) -> int:
    """The number of singlets in a product."""
    if not all(tables):
        return 0
    if tables and all(len(table) == 1 for table in tables):
        scale = prod(count for table in tables for count in table.values())
        highest = [lam for table in tables for lam in table]
        total = [*map(sum, zip(*highest))]
        if any(total[k] for k in group.charges):
            return 0
        if any(system.root_coordinates(total[at]) is None for system, at in group.parts):
            return 0
        if group.simple is None:
            for done, (system, at) in enumerate(group.parts):
                stage = options.stage(done, len(group.parts))
                scale *= invariants(as_reductive(system), [{lam[at]: 1} for lam in highest], stage)
            return scale
    ordered = sorted(tables, key=lambda x: -highest_dimension(group, x))
    return follow(plan(group, ordered), options)


def plan(group: Reductive, ordered: Sequence[Table]) -> Plan:
    """The routes to the singlets of some factors, of which the largest come first."""
    by_halves = partial(_by_halves, group, ordered)
    by_coefficients = partial(_by_coefficients, group, ordered)
    if len(ordered) < 3 or len(ordered[0]) + len(ordered[1]) > 2:
        return [Route("two halves", inf, by_halves)]
    if len(ordered) == 3 and len(ordered[2]) == 1:
        return [Route("coefficients", 0, by_coefficients)]
    if weights_below(group, max(ordered[2], key=group.dimension)) <= _LARGE:
        return [Route("two halves", 0, by_halves)]
    seconds, summands = _product_cost(group, ordered[2:])
    seconds += summands * sum(_CALL_SECONDS + sum_seconds(TENSOR, x) for x, _ in group.parts)
    halves_seconds = sum(_product_cost(group, half)[0] for half in _halves(group, ordered))
    return [
        Route("two halves", halves_seconds, by_halves, may_fail=True),
        Route("coefficients", seconds, by_coefficients, may_fail=True),
        *_as_branching(group, ordered),
    ]


def _as_branching(group: Reductive, ordered: Sequence[Table]) -> Plan:
    """The singlets, as a coefficient of the largest factor's dual in a diagonal branching."""
    if (
        group.simple is None
        or max(map(len, ordered)) > 1
        or group.weyl_order ** len(ordered) > 10**12
    ):
        return []
    (first, *others), scale = (
        (next(iter(x)) for x in ordered),
        prod(n for x in ordered for n in x.values()),
    )
    diagonal = Restriction(
        reductive(*group.factors * len(others)), group, identity(group.rank) * len(others)
    )
    routes = [rule.route(sum(others, ()), group.dual(first)) for rule in branching_rules(diagonal)]
    return [Route(x.name, x.best_seconds, lambda at, x=x: scale * x.run(at), True) for x in routes]


def _product_cost(group: Reductive, ordered: Sequence[Table]) -> tuple[float, float]:
    """About the seconds that a product takes, and the number of its summands."""
    seconds, summands = 0.0, len(ordered[0])
    highest = max(ordered[0], key=group.dimension)
    for table in ordered[1:]:
        weights = weights_estimate(group, lam := max(table, key=group.dimension))
        highest = tuple([x + y for x, y in zip(highest, lam)])
        seconds += sweep_seconds(weights, summands, group.rank)
        summands = min(summands * weights, weights_below(group, highest), 10**100)
        seconds += summands * _SUMMAND_SECONDS
    return seconds, summands


def _halves(group: Reductive, ordered: Sequence[Table]) -> list[list[Table]]:
    """Deal the factors into two lists whose products have about the same dimension."""
    halves, sizes = [list[Table](), list[Table]()], [0.0, 0.0]
    for table in ordered:
        side = sizes.index(min(sizes))
        halves[side].append(table)
        sizes[side] += log2(1 + highest_dimension(group, table))
    return halves


def _by_halves(group: Reductive, ordered: Sequence[Table], options: Options) -> int:
    """Count singlets by pairing the summands of half the factors with duals in the other half."""
    halves = _halves(group, ordered)
    longer, shorter = halves if len(halves[0]) >= len(halves[1]) else halves[::-1]
    if shorter and longer[: len(shorter)] == shorter:
        first = multiply(group, shorter, options.during(0, 0.7))
        second = multiply_in_turn(group, first, longer[len(shorter) :], options.during(0.7, 0.3))
    else:
        first, second = (multiply(group, x, options.stage(k, 2)) for k, x in enumerate(halves))
    return sum(count * second.get(group.dual(lam), 0) for lam, count in first.items())


def _by_coefficients(group: Reductive, ordered: Sequence[Table], options: Options) -> int:
    """Count singlets by tensor coefficients of the two largest factors, which may be huge."""
    ((lam, m),), ((mu, n),) = ordered[0].items(), ordered[1].items()
    rest, total = multiply(group, ordered[2:], options.during(0, 0.1)), 0
    if group.simple is not None and len(rest) > 1:
        rows = [[*lam, *mu, *group.dual(nu)] for nu in rest]
        counts = many.answer_rows(TENSOR, group.simple, rows, options.during(0.1, 0.9))
        return m * n * dot(counts, rest.values())
    for done, (nu, count) in enumerate(rest.items()):
        stage = options.during(0.1, 0.9).stage(done, len(rest))
        total += count * factors.count(TENSOR, group, (lam, mu, group.dual(nu)), stage)
    return m * n * total
