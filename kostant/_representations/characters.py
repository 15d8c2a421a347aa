"""From a sum of irreducibles to its dominant character, and back. Counts may be negative."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import partial
from heapq import heapify, heappop, heappush
from math import prod

from .._lie.linear import dot, negated
from .._lie.products import Part, Reductive, Table, Weight, as_reductive, plain
from .._lie.systems import RootSystem
from .._planning.factors import factor_by_factor, listing, simple_listing
from .._planning.options import DEFAULTS, Options
from .._planning.planner import follow
from .._planning.routes import Plan, Route
from .._planning.sweeps import check_seconds, sweep_seconds, swept, too_many
from .._questions import CHARACTER, Question
from .._recursions.solving import dominant_weight_estimate
from .._recursions.sweeping import Sweep, Term
from .._runtime.limits import most_entries

# The seconds that `_peeled` spends on finding a character, and on each of its weights.
_CALL_SECONDS, _WEIGHT_SECONDS = 1e-5, 4e-7
_NOT_WORTH_COMPARING = 3e-4  # seconds


def add_to(total: Table, table: Table, factor: int = 1) -> Table:
    for weight, count in table.items():
        if value := total.get(weight, 0) + factor * count:
            total[weight] = value
        else:
            total.pop(weight, None)
    return total


def in_order(group: Reductive, table: Table) -> Table:
    """The table sorted by falling height, and then by falling labels."""
    heights = group.heights
    return {w: table[w] for w in sorted(table, key=lambda w: (dot(heights, w), w), reverse=True)}


def dimension(group: Reductive, table: Table) -> int:
    return sum(count * group.dimension(lam) for lam, count in table.items())


def weight_count(group: Reductive, weights: Iterable[Weight]) -> int:
    """The number of weights in the Weyl orbits of some dominant weights."""
    shapes = Counter([tuple(map(bool, weight)) for weight in weights])
    return sum(count * group.orbit_size(shape) for shape, count in shapes.items())


def weights_below(group: Reductive, lam: Weight) -> int:
    """About how many dominant weights an irreducible has."""
    return prod(dominant_weight_estimate(system, lam[place]) for system, place in group.parts)


def weights_estimate(group: Reductive, lam: Weight) -> int:
    """About how many different weights an irreducible has."""
    return min(group.dimension(lam), weights_below(group, lam) * group.weyl_order)


def character(group: Reductive, table: Table, options: Options = DEFAULTS) -> Table:
    total: Table = {}
    for done, (lam, count) in enumerate(table.items()):
        found = listing(CHARACTER, group, (lam,), options.stage(done, len(table)))
        total = add_to(total, found, count) if total or count != 1 else found
        if len(total) > most_entries(group.rank):
            raise too_many(None, group.rank, "the character")
    return total


def all_weights(group: Reductive, dominant: Table) -> Table:
    if (size := weight_count(group, dominant)) > most_entries(group.rank):
        raise too_many(size, group.rank, "the list of all weights")
    return {weight: count for lam, count in dominant.items() for weight in group.orbit(lam)}


def irreducibles(group: Reductive, dominant: Table, options: Options = DEFAULTS) -> Table:
    """The summands of a character. The simple factors are taken in turn."""
    for done, part in enumerate(group.parts):
        plan = _summands_plan(group, part, dominant)
        dominant = follow(plan, options.stage(done, len(group.parts)))
    return dominant


def _summands_plan(group: Reductive, part: Part, dominant: Table) -> Plan:
    """The routes to the summands of a character under one simple factor.

    Klimyk's rule visits every weight, and is the quicker at low rank. Peeling finds a character
    for each summand, and is the quicker where orbits are long.
    """
    weights = weight_count(as_reductive(part.system), (weight[part.place] for weight in dominant))
    sweep = Sweep((part,), dominant, [Term(1, 1, {group.zero: 1})], weights, group)
    plan = [Route("Klimyk's rule", sweep_seconds(weights, 1, group.rank), partial(swept, sweep))]
    if plan[0].best_seconds > max(_NOT_WORTH_COMPARING, len(dominant) * _CALL_SECONDS):
        seconds = _peeling_seconds(part.system, columns := _columns(dominant, part.place))
        plan.append(Route("peeling", seconds, partial(_peeled, part, columns, seconds)))
    return plan


def _columns(dominant: Table, place: slice) -> dict[tuple[Weight, Weight], Table]:
    """A character of one factor for each choice of the other coordinates."""
    columns: dict[tuple[Weight, Weight], Table] = defaultdict(dict)
    for weight, count in dominant.items():
        columns[weight[: place.start], weight[place.stop :]][weight[place]] = count
    return columns


def _peeling_seconds(system: RootSystem, columns: dict[tuple[Weight, Weight], Table]) -> float:
    """The estimated seconds of `_peeled`, which also fills the gaps of an Adams operation."""
    fullest = max(columns.values(), key=len)
    below = dominant_weight_estimate(system, max(fullest, key=system.scaled_height))
    gaps = min(max(below / len(fullest), 1), 1e50) if below < 10**100 else 1e50
    sizes = [gaps * len(column) for column in columns.values()]
    return sum(size * (_CALL_SECONDS + size * _WEIGHT_SECONDS / 3) for size in sizes)


def _peeled(
    part: Part, columns: dict[tuple[Weight, Weight], Table], seconds: float, options: Options
) -> Table:
    """Find the summands by subtracting, again and again, the highest weight's character."""
    check_seconds(seconds, "finding the summands")
    system, found = part.system, {}
    for done, ((before, after), left) in enumerate(columns.items()):
        stage, taken = options.stage(done, len(columns)), 0
        heap = [(-system.scaled_height(lam), negated(lam)) for lam in left]
        heapify(heap)
        while heap:
            lam = negated(heappop(heap)[1])
            if not (count := left[lam]):
                continue
            found[before + lam + after], taken = count, taken + 1
            inner = stage.stage(taken - 1, taken + len(heap))._replace(progress=None)
            for mu, times in simple_listing(Question(CHARACTER, system, (lam,)), inner).items():
                if mu not in left:
                    heappush(heap, (-system.scaled_height(mu), negated(mu)))
                left[mu] = left.get(mu, 0) - count * times
    return found


def adams(group: Reductive, dominant: Table, n: int, options: Options = DEFAULTS) -> Table:
    """The summands of a character with its weights multiplied by a positive n."""
    scaled = {tuple([plain(n * x) for x in weight]): count for weight, count in dominant.items()}
    return irreducibles(group, scaled, options)


def adams_of_sum(group: Reductive, table: Table, n: int, options: Options = DEFAULTS) -> Table:
    """The summands of the n-th Adams operation on a sum of irreducibles, for any integer n."""
    if n < 0:
        table, n = {group.dual(lam): count for lam, count in table.items()}, -n
    if n <= 1:
        return table if n else add_to({}, {group.zero: dimension(group, table)})
    if len(group.parts) < 2:
        dominant = character(group, table, options.during(0, 0.1))
        return adams(group, dominant, n, options.during(0.1, 0.9))

    def of_factor(lam: Weight, simple: Reductive, place: slice, stage: Options) -> Table:
        return adams_of_sum(simple, {lam[place]: 1}, n, stage)

    total: Table = {}
    what = "this Adams operation"
    for done, (lam, count) in enumerate(table.items()):
        stage, charges = options.stage(done, len(table)), [n * x for x in lam]
        add_to(total, factor_by_factor(group, charges, partial(of_factor, lam), what, stage), count)
        if len(total) > most_entries(group.rank):
            raise too_many(None, group.rank, what)
    return total
