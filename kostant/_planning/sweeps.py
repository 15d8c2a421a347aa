"""A sweep over the weights of a character as a route, with its estimates."""

from .._errors import TooLargeError, duration, rounded
from .._lie.products import Table
from .._recursions.sweeping import SWEEP, Layout, Sweep, count_bits, run_sweep
from .._runtime import limits
from .._runtime.jobs import run
from .estimates import SLOWDOWN
from .options import Options
from .planner import follow
from .routes import Route, Tick

MAX_SECONDS = 3600  # of the estimate for one product, power or branching

# In compiled code, for a weight or a term of a weight; `python -m benchmarks powers` shows them.
_STEP_SECONDS, _COORDINATE_SECONDS = 1.5e-8, 2.5e-9
_ENTRY_SECONDS = 1e-6  # of handing an irreducible to the kernel, and of taking one back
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


def swept(sweep: Sweep, options: Options) -> Table:
    """The answer to a sweep, which has one route."""
    return follow([SweepRoute(sweep)], options) if sweep.character and sweep.terms else {}
