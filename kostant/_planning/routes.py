"""A route is one method for one job, with its estimate. A plan is a list of routes."""

from collections.abc import Callable
from math import inf
from operator import attrgetter
from typing import Any

from .._runtime.switch import Kernel
from .options import Options

Tick = Callable[[], object]  # is called often by interpreted work, and may raise to stop it


class Route:
    """One method for one job, with `best_seconds` as its estimate once all is compiled.

    A plan with no estimates uses 0 and inf. `answer` takes the options, unless a subclass has its
    own `run`. If a route that `may_fail` raises TooLargeError, the planner goes on to the next.
    """

    kernel: Kernel | None = None  # the compiled code that the route itself runs
    runs_uncompiled = False  # whether it may stand in for another route, to spare the compiler

    def __init__(
        self, name: str, seconds: float, answer: Any = None, may_fail: bool = False
    ) -> None:
        self.name, self.answer, self.may_fail = name, answer, may_fail
        self.best_seconds, self._interpreted_seconds = seconds, inf

    def _use_kernel(self, kernel: Kernel | None, interpreted_seconds: float) -> None:
        """Say which kernel does the work, or None if compiled code cannot take this job."""
        self.kernel = kernel if kernel and (kernel.code or kernel.can_compile) else None
        self.runs_uncompiled, self._interpreted_seconds = True, interpreted_seconds
        if self.kernel is None:
            self.best_seconds = interpreted_seconds

    @property
    def compiled(self) -> bool:
        return self.kernel is not None and self.kernel.code is not None

    @property
    def seconds(self) -> float:
        """The estimate as things stand, with nothing more compiled."""
        return self.best_seconds if self.compiled else self._interpreted_seconds

    def run(self, options: Options, tick: Tick | None = None) -> Any:
        """Answer here, as things stand. A `tick` takes the place of the reports of progress."""
        return self.answer(options._replace(progress=lambda *_: tick()) if tick else options)

    def on_workers(self, options: Options) -> Any:
        """Answer through the executor of the options, or return NotImplemented."""
        return NotImplemented

    def trial(self, rival: "Route") -> Any:
        """The answer, if a short try finds it sooner than a rival would; None if the try fails.

        A route that cannot be stopped after a set amount of work returns NotImplemented.
        """
        return NotImplemented


Plan = list[Route]


def quickest(plan: Plan) -> Route:
    return min(plan, key=attrgetter("best_seconds"))
