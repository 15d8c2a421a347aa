"""A job for a kernel that has no place in the table of recursions, as a route."""

from collections.abc import Callable

from .._errors import TooLargeError
from .._questions import WeightCounts
from .._recursions.runtime import run
from .._recursions.runtime.jobs import MOST_DATUM, Job, run_job
from .estimates import SLOWDOWN
from .options import Options
from .routes import Route


def overfull(what: str) -> TooLargeError:
    return TooLargeError(
        f"{what} is out of reach: its tables need more than {run.MEMORY >> 30} GB of working memory"
    )


class JobRoute(Route):
    """`refusal` makes the error for tables that do not fit."""

    def __init__(self, job: Job, refusal: Callable[[], TooLargeError]) -> None:
        kernel = job.entry if job.largest < MOST_DATUM else None
        super().__init__(kernel, job.seconds, SLOWDOWN * job.seconds)
        self._job, self._refusal = job, refusal

    def run(self, options: Options, tick: Callable[[], object] | None = None) -> WeightCounts:
        try:
            return run_job(
                self._job, self.compiled, (lambda *_: tick()) if tick else options.progress
            )
        except run.TableFullError:
            if self.kernel is None or self.compiled:
                raise self._refusal() from None
        self.kernel.compile()  # the interpreter's tables hold less
        return self.run(options)
