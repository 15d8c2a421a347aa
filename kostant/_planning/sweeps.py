"""A sweep over the weights of a character as a route, with its estimates."""

from .._errors import TooLargeError, duration, rounded
from .._lie.products import Reductive, Table
from .._recursions.restricting import RESTRICT, Packing
from .._recursions.sweeping import SWEEP, Layout, Sweep, count_bits, run_sweep
from .._runtime import limits
from .._runtime.jobs import run
from .estimates import SLOWDOWN
from .options import Options
from .planner import follow
from .routes import Plan, Route, Tick

MAX_SECONDS = 3600  # of the estimate for one product, power or branching

# In compiled code, for a weight or a term of a weight; `python -m benchmarks powers` shows them.
_STEP_SECONDS, _COORDINATE_SECONDS = 1.5e-8, 2.5e-9
_ENTRY_SECONDS = 1e-6  # of handing an irreducible to the kernel, and of taking one back
_PACKED_SECONDS = 4e-9  # for a weight, when it is packed into words
_WORTH_PACKING = 2000  # weights; fewer are restricted sooner than the cosets are listed
_PIECE_BITS = 28  # a long count goes through compiled code in pieces of about this


def sweep_seconds(weights: int, starts: int, rank: int) -> float:
    """The estimated seconds to add each of `weights` weights to `starts` highest weights."""
    work = min(weights * (1 + starts), 10**100)
    return work * (_STEP_SECONDS + rank * _COORDINATE_SECONDS)


def check_seconds(seconds: float, what: str) -> None:
    if seconds > MAX_SECONDS:
        raise TooLargeError(
            f"this is out of reach: {what} would take {duration(seconds)}, and the limit is an hour"
        )


def too_many(size: int | None, rank: int, what: str = "the answer") -> TooLargeError:
    about = f"about {rounded(size, limits.most_entries(rank))}" if size else "too many"
    return TooLargeError(
        f"{what} is too large to hold: it has {about} entries, and the limits are "
        f"{limits.most_entries(rank):,} entries and {limits.MEMORY >> 30} GB of working memory"
    )


class SweepRoute(Route):
    def __init__(self, sweep: Sweep) -> None:
        self._layout, starts = Layout(sweep), sum(len(term.irreducibles) for term in sweep.terms)
        once = sweep_seconds(sweep.weights, starts, sweep.target.rank)
        first, second = count_bits(sweep.character.values(), sweep.terms)
        pieces = max(first // _PIECE_BITS, 1) * max(second // _PIECE_BITS, 1)
        compiled = pieces * once + (pieces - 1) * starts * _ENTRY_SECONDS
        interpreted = SLOWDOWN * once
        kernel = SWEEP if self._layout.fits and compiled < interpreted else None
        super().__init__("sweep", compiled)
        self._use_kernel(kernel, interpreted)
        check_seconds(self.best_seconds, f"going through {rounded(sweep.weights)} weights")

    def run(self, options: Options, tick: Tick | None = None) -> Table:
        progress = (lambda *_: tick()) if tick else options.progress
        try:
            return run_sweep(self._layout, self.compiled, progress)
        except run.TableFullError:
            raise too_many(None, self._layout.sweep.target.rank) from None


class PackedRoute(Route):
    """A restriction of a character whose weights fit in words."""

    def __init__(self, sweep: Sweep, packing: Packing) -> None:
        self._sweep, self._packing = sweep, packing
        super().__init__("packed restriction", seconds := sweep.weights * _PACKED_SECONDS)
        self._use_kernel(RESTRICT, SLOWDOWN * seconds)
        check_seconds(self.best_seconds, f"going through {rounded(sweep.weights)} weights")

    def run(self, options: Options, tick: Tick | None = None) -> Table:
        sweep, progress = self._sweep, (lambda *_: tick()) if tick else options.progress
        try:
            return self._packing.restrict(sweep.character, sweep.weights, self.compiled, progress)
        except run.TableFullError:
            raise too_many(None, sweep.target.rank) from None


def restriction_plan(sweep: Sweep, group: Reductive, table: Table) -> Plan:
    """The route for a sweep that restricts the character of some irreducibles."""
    if group.simple is not None and sweep.matrix and sweep.weights >= _WORTH_PACKING:
        packing = Packing(group.simple, table, sweep.target, sweep.matrix)
        if packing.fits(sum(count * group.dimension(lam) for lam, count in table.items())):
            return [PackedRoute(sweep, packing)]
    check_seconds(
        sweep_seconds(sweep.weights, 0, sweep.target.rank) / 2, "going through every weight"
    )
    return [SweepRoute(sweep)]


def swept(sweep: Sweep, options: Options) -> Table:
    """The answer to a sweep, which has one route."""
    return follow([SweepRoute(sweep)], options) if sweep.character and sweep.terms else {}
