"""The one choice of method: which route of a plan answers, and whether to compile it first."""

from operator import attrgetter
from time import perf_counter
from typing import Any

from .._errors import TooLargeError
from .options import Options
from .routes import Plan, Route

GLANCE = 0.05  # seconds that the interpreter gets in any case, since estimates can be far too high

_HEARTBEAT = 0.2  # seconds between reports from an attempt that may be abandoned


class _Overrun(Exception):
    """An interpreted attempt has cost as much as compiling."""


def follow(plan: Plan, options: Options) -> Any:
    """Answer by the quickest route of a plan. Of equal routes, the earlier one is taken."""
    best, *others = routes = sorted(plan, key=attrgetter("best_seconds"))
    try:
        value = NotImplemented if options.executor is None else best.on_workers(options)
        return _compile_if_it_pays_and_run(routes, options) if value is NotImplemented else value
    except TooLargeError:
        if not (best.may_fail and others):
            raise
    return follow(others, options)


def _compile_if_it_pays_and_run(routes: Plan, options: Options) -> Any:
    """Answer, charging any delay to the quickest route whose kernel is not compiled yet."""
    wanted = next((route for route in routes if route.kernel and not route.compiled), None)
    if wanted is not None and wanted.kernel is not None:
        with wanted.kernel.going_without(wanted.best_seconds):
            if wanted is not routes[0]:
                return _run(routes, options)
            allowance = wanted.kernel.allowance()
            if allowance > 0 and (value := _uncompiled(routes, allowance, options)) is not None:
                return value
        wanted.kernel.compile()
    return _run(routes, options)


def _uncompiled(routes: Plan, allowance: float, options: Options) -> Any:
    """The answer with nothing more compiled; None once that has taken the allowance of seconds."""
    ready = min(routes, key=attrgetter("seconds"))
    if ready.seconds - routes[0].best_seconds > allowance:
        ready, allowance = routes[0], min(allowance, GLANCE)
    if not (ready.compiled or ready.runs_uncompiled):
        return None
    progress, reported = options.progress, perf_counter()
    deadline = reported + allowance

    def tick() -> None:
        nonlocal reported
        if (now := perf_counter()) > deadline:
            raise _Overrun
        if progress is not None and now > reported + _HEARTBEAT:
            reported = now
            progress(0, 1)

    try:
        value = ready.run(options, None if ready.compiled else tick)
    except _Overrun:
        return None
    except TooLargeError:  # the interpreter's tables hold less than the compiled ones
        if ready.kernel is None or ready.compiled or perf_counter() - reported < GLANCE:
            raise
        return None
    if progress is not None and not ready.compiled:
        progress(1, 1)
    return value


def _run(routes: Plan, options: Options) -> Any:
    """Run the first route, which needs no more compiling. A close call is settled by trying."""
    pairs: list[tuple[Route, Route]] = [*zip(routes[:2], routes[1::-1])] if routes[1:] else []
    for route, rival in pairs:
        if (value := route.trial(rival)) is not NotImplemented:
            return follow([rival], options) if value is None else value
    return routes[0].run(options)
