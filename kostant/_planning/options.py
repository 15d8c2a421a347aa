"""How the caller wants a question answered."""

from typing import TYPE_CHECKING, Any, NamedTuple

from .._errors import excerpt
from .._questions import Progress

if TYPE_CHECKING:
    from concurrent.futures import Executor

METHODS = ("auto", "chambers", "classical")
STEPS = 10_000  # the total that a job of several stages reports against


class Options(NamedTuple):
    method: str = "auto"
    executor: "Executor | None" = None
    progress: Progress = None
    threads: int = 0  # 0 for all of them

    def during(self, before: float, share: float) -> "Options":
        """The options for a stage that is this `share` of a job, and starts at `before`."""
        if (report := self.progress) is None:
            return self
        return self._replace(
            progress=lambda done, total: report(
                min(int(STEPS * (before + share * done / total)), STEPS - 1), STEPS
            )
        )

    def stage(self, done: int, total: int) -> "Options":
        """Report that `done` of `total` equal stages are over; return the next one's options."""
        if self.progress is not None:
            self.progress(STEPS * done // total, STEPS)
        return self.during(done / total, 1 / total)

    def finish(self) -> None:
        if self.progress is not None:
            self.progress(STEPS, STEPS)


DEFAULTS = Options()


def read_options(method: str = "auto", executor: Any = None, progress: Progress = None) -> Options:
    """Check a user's options."""
    if not isinstance(method, str):
        raise TypeError(f"method must be a string, not {type(method).__name__}")
    if method not in METHODS:
        raise ValueError(f"method must be 'auto', 'chambers' or 'classical', not {excerpt(method)}")
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {excerpt(executor)}")
    if progress is not None and not callable(progress):
        raise TypeError("progress must be a function of (done, total)")
    if hasattr(executor, "get_executor"):  # a Dask client itself
        executor = executor.get_executor()
    return Options(method, executor, progress)
