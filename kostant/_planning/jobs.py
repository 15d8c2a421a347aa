"""A job for a kernel that has no place in the table of recursions, as a route."""

from collections.abc import Callable
from typing import Any

from .._errors import TooLargeError
from .._runtime import limits
from .._runtime.jobs.run import MOST_DATUM, Job, TableFullError, run_job
from .estimates import SLOWDOWN
from .options import Options
from .routes import Route, Tick


def overfull(what: str) -> TooLargeError:
    return TooLargeError(
        f"{what} is out of reach: its tables need more than {limits.MEMORY >> 30} GB of working "
        "memory"
    )


class JobRoute(Route):
    """A route that runs a job. `refusal` makes the error for full tables; `finish`, the answer."""

    def __init__(
        self,
        job: Job,
        refusal: Callable[[], TooLargeError],
        finish: Callable[[Any], Any] | None = None,
    ) -> None:
        super().__init__(job.entry.function.__name__, job.seconds, may_fail=True)
        self._use_kernel(job.entry if job.largest < MOST_DATUM else None, SLOWDOWN * job.seconds)
        self._job, self._refusal, self._finish = job, refusal, finish

    def run(self, options: Options, tick: Tick | None = None) -> Any:
        try:
            found = run_job(
                self._job, self.compiled, (lambda *_: tick()) if tick else options.progress
            )
        except TableFullError:
            # The interpreter's tables hold less than the compiled ones.
            if self.kernel is None or self.compiled or not self.kernel.compile():
                raise self._refusal() from None
            return self.run(options)
        return self._finish(found) if self._finish else found
