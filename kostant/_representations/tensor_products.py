"""Tensor products of sums of irreducibles."""

from collections.abc import Sequence
from functools import partial
from math import inf, log2, prod

from .._errors import TooLargeError
from .._interrupts import cached_property
from .._lie.products import Reductive, Table, plain
from .._planning import factors
from .._planning.forecasts import ProductForecast
from .._planning.options import DEFAULTS, Options
from .._planning.planner import follow
from .._planning.routes import Route
from .._planning.sweeps import check_seconds, sweep_seconds, swept, too_many
from .._questions import DECOMPOSE
from .._recursions.sweeping import Sweep, Term
from .._runtime.limits import most_entries
from . import polynomials
from .characters import add_to, character, irreducibles, weight_count, weights_below

MAX_COUNT_BITS = 10**7  # of a multiplicity in a power

PAIR_SECONDS = 2e-5  # of handing a product of two irreducibles to its own kernel, at the least
_FEW_PAIRS = 12
_FEW_WEIGHTS = 3000  # in an irreducible; with more, the kernels for a single product are quicker


class Multiplier:
    """A representation that others are multiplied by, with its character if that pays."""

    def __init__(self, group: Reductive, table: Table) -> None:
        self.group, self.table = group, table

    @cached_property
    def character(self) -> Table:
        return character(self.group, self.table)

    @cached_property
    def weights(self) -> int:
        return weight_count(self.group, self.character)

    @cached_property
    def is_small(self) -> bool:
        """Whether to go through its weights, and not through its summands."""
        group, most = self.group, _FEW_WEIGHTS * len(self.table)
        highest = max(self.table, key=lambda lam: sum(lam[k] for k in group.nodes))
        if max(sum(highest[k] for k in group.nodes), group.orbit_size(highest)) > most:
            return False
        few = group.dimension(highest) <= most or weights_below(group, highest) <= most
        return few and self.weights <= most

    def seconds(self, size: int) -> float:
        """The estimated seconds to multiply this by a sum of `size` irreducibles."""
        if self.is_small:
            return sweep_seconds(self.weights, size, self.group.rank) + size * PAIR_SECONDS / 10
        return size * len(self.table) * _FEW_WEIGHTS * PAIR_SECONDS / 100

    def swept(self, terms: Sequence[Term], options: Options) -> Table:
        group = self.group
        return swept(Sweep(group.parts, self.character, terms, self.weights, group), options)

    def times(self, other: Table, options: Options = DEFAULTS) -> Table:
        plan = [Route("pairs of summands", inf, partial(self._by_pairs, other))]
        if len(self.table) * len(other) > _FEW_PAIRS and self.is_small:
            plan.append(Route("Klimyk's rule", 0, partial(self.swept, [Term(1, 1, other)])))
        return follow(plan, options)

    def _by_pairs(self, other: Table, options: Options) -> Table:
        pairs, total = len(self.table) * len(other), dict[tuple[int, ...], int]()
        check_seconds(pairs * PAIR_SECONDS, f"{pairs:,} products of irreducibles")
        done = 0
        for lam, m in self.table.items():
            for mu, n in other.items():
                stage = options.stage(done, pairs)
                found = factors.listing(DECOMPOSE, self.group, (lam, mu), stage)
                total = add_to(total, found, m * n) if total or m * n != 1 else found
                done += 1
                if len(total) > most_entries(self.group.rank):
                    raise too_many(None, self.group.rank, "the product")
        return total


def highest_dimension(group: Reductive, table: Table) -> int:
    """The dimension of the highest summand, which stands for the cost of a factor."""
    return group.dimension(max(table, key=lambda lam: sum(lam[k] for k in group.nodes)))


def multiply(group: Reductive, tables: Sequence[Table], options: Options = DEFAULTS) -> Table:
    """The tensor product of sums of irreducibles, starting from the largest factor."""
    if not all(tables):
        return {}
    if len(group.parts) > 1 and tables[2:] and all(len(table) == 1 for table in tables):
        highest = [lam for table in tables for lam in table]

        def of_factor(simple: Reductive, place: slice, stage: Options) -> Table:
            return multiply(simple, [{lam[place]: 1} for lam in highest], stage)

        charges = [*map(sum, zip(*highest))]
        found = factors.factor_by_factor(group, charges, of_factor, "the product", options)
        return add_to({}, found, prod(count for table in tables for count in table.values()))
    first, *others = sorted(tables, key=lambda x: -highest_dimension(group, x)) or [{group.zero: 1}]
    return multiply_in_turn(group, first, others, options)


def multiply_in_turn(
    group: Reductive, found: Table, others: Sequence[Table], options: Options
) -> Table:
    """Multiply `found` by each of the others in turn, refusing once that looks hopeless."""
    forecast, last = ProductForecast(len(others), group.rank, "the product"), None
    for done, table in enumerate(others):
        last = last if last and last.table == table else Multiplier(group, table)
        before = forecast.share(done)
        stage = options.during(before, forecast.share(done + 1) - before)
        found = last.times(found, stage.stage(0, 1))
        if len(others) > 3:
            bits = max(map(int.bit_length, found.values()), default=0)
            forecast.note(len(found), bits, last.seconds(len(found)) * (1 + bits / 30))
    return found


def check_count_bits(bits: float) -> None:
    if bits > MAX_COUNT_BITS:
        raise TooLargeError(f"a multiplicity would be past the limit of {MAX_COUNT_BITS:,} bits")


def check_many_factors(group: Reductive, table: Table, n: int, what: str, share: int = 1) -> None:
    """Refuse one part in `share` of a tensor power, if the simple factors multiply its summands.

    In each simple factor, the n-th power of a faithful irreducible has more than n / 2 summands.
    """
    used = max(sum(any(lam[place]) for _, place in group.parts) for lam in table)
    if used > 1 and (least := (n // 2 + 1) ** used // share) > most_entries(group.rank):
        raise too_many(least, group.rank, what)


def tensor_power(group: Reductive, table: Table, n: int, options: Options = DEFAULTS) -> Table:
    if n == 0 or not table:
        return {} if n else {group.zero: 1}
    (lam, count), *others = table.items()
    if not others and not any(lam[k] for k in group.nodes):
        check_count_bits(min(n, MAX_COUNT_BITS + 1) * log2(abs(count)))
        return {tuple([plain(n * x) for x in lam]): count**n}
    if n > 2 * most_entries(group.rank):  # there are at least n / 2 summands
        raise too_many(n // 2, group.rank, "the power")
    if not others and len(group.parts) > 1:
        check_count_bits(n * log2(abs(count)))

        def of_factor(simple: Reductive, place: slice, stage: Options) -> Table:
            return tensor_power(simple, {lam[place]: 1}, n, stage)

        found = factors.factor_by_factor(
            group, [n * x for x in lam], of_factor, "the power", options
        )
        return add_to({}, found, count**n)
    check_many_factors(group, table, n, "the power")
    base = Multiplier(group, table)
    size = sum(abs(count) * group.dimension(lam) for lam, count in table.items())
    plan = [
        Route(
            "repeated products",
            inf,
            lambda at: multiply_in_turn(group, table, [table] * (n - 1), at),
        )
    ]
    if polynomials.suits(group, size, n) and base.is_small:
        power = partial(polynomials.power_of_character, group, base.character, n)

        def by_polynomial(options: Options) -> Table:
            return irreducibles(group, power(options.during(0, 0.5)), options.during(0.5, 0.5))

        plan.append(Route("power of a polynomial", 0, by_polynomial))
    return follow(plan, options)
