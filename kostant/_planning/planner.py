"""The one choice of method: which route answers a question, and whether to compile it first."""

from math import inf
from operator import attrgetter, sub
from time import perf_counter
from typing import Any, NamedTuple

from .._chambers.format import why_no_module
from .._chambers.modules import find, load
from .._errors import TooLargeError, duration
from .._lie.bases import SIGNED
from .._lie.diagrams import MAX_RANK
from .._lie.linear import Vector
from .._lie.products import Table
from .._lie.systems import RootSystem, root_system
from .._lie.weyl import dimension
from .._questions import COUNTS, DIMENSION, MULTIPLICITY, Question, Yields
from .._recursions.expanding import BEADS, FILLINGS
from .._recursions.grading import ALTERNATING, LUSZTIG, MORRIS
from .._recursions.solving import ENTRIES, kernel_form
from .._recursions.sweeping import SWEEP, Sweep
from .._recursions.young import dominates, semistandard
from . import tasks
from .estimates import LOW_RANK, sum_seconds, what_is_tabled
from .hooks import hook_route, hooks
from .options import DEFAULTS, Options
from .reduction import levi_factors
from .routes import Recursion, Route, Sum
from .sweeps import SweepRoute

MAX_SECONDS = 2 * 86_400  # past this estimate, "auto" refuses
INSTANT = 7e-6  # a compiled sum this quick is done before another method could be tried
TRIAL = 0.7  # the share of the sum's usual time that the recursion is given first

_DOUBT = 1000  # an estimate at high rank may be so many times too high; the run is watched instead
_CLOSE = 2  # the recursion gets a trial if its estimate is within this factor of the sum's
_LONGEST_TRIED = 1.0  # seconds; between longer routes the estimates decide
_LONGEST_HOOKS = 600  # seconds of a sum of hook formulas, where there is no other way
_LONG_TRIAL = 2e-3  # seconds, past which a trial is fitted to the question's own sum
_FIRST_TRIAL = 1 / 12  # the share of a long trial that comes before the sum is sampled
_SAMPLED_TRIAL = 0.4  # the share of the sampled time that the recursion then gets
_GLANCE = 0.05  # seconds that the interpreter gets in any case, since estimates can be far too high
_HEARTBEAT = 0.2  # seconds between reports from an attempt that may be abandoned


class Plan(NamedTuple):
    """The routes that are open to one question; at least one is."""

    recursion: Route | None
    sum: Sum | None

    @property
    def routes(self) -> list[Route]:
        return [route for route in self if route is not None]

    @property
    def best(self) -> Route:
        return min(self.routes, key=attrgetter("best_seconds"))


class _Overrun(Exception):
    """An interpreted attempt has cost as much as compiling."""


def answer(question: Question, options: Options = DEFAULTS) -> Any:
    """Answer a question of any operation."""
    if question.operation is DIMENSION:
        return dimension(question.system, *question.weights)
    if (found := plans(question, options)) is None:
        return 0
    if question.operation.yields is not Yields.COUNT:
        return _follow(found[0], options)
    if options.method == "auto":
        for plan in found:  # before any work
            _check_cost(question, plan, options)
    value = 1
    for plan in found:
        try:
            value *= _follow(plan, options)
        except TooLargeError as error:  # the estimate was too low, and the tables are full
            if options.method != "auto":
                raise
            raise _out_of_reach(question, plan, str(error)) from None
        if value == 0:
            break
    return value


def plans(question: Question, options: Options = DEFAULTS) -> list[Plan] | None:
    """One for each factor of the answer; None if it is plainly 0."""
    counting = question.operation.yields is Yields.COUNT
    if counting and options.method == "chambers":
        return [Plan(None, Sum(load(question.system), question))]
    choosing = counting and options.method == "auto"
    if (factors := levi_factors(question) if choosing else [question]) is None:
        return None
    found = []
    for factor in factors:
        if (form := kernel_form(factor)) is None:
            return None
        recursion, module = Recursion(factor, form), None
        if choosing and (by_hooks := _by_hooks(recursion)):
            found.append(Plan(by_hooks, None))
            continue
        # Looking for a module takes time, so it is put off while one could not help.
        hopeless = sum_seconds(factor.operation, factor.system) > _LONGEST_TRIED if choosing else 0
        if choosing and not (hopeless and recursion.best_seconds < _LONGEST_TRIED):
            module = find(factor.system, look_again=recursion.best_seconds > _LONGEST_TRIED)
        found.append(Plan(recursion, Sum(module, factor) if module else None))
    return found


def _by_hooks(recursion: Recursion) -> Route | None:
    """At high rank an estimate can be far too low, so a short sum of hook formulas always wins."""
    operation, system, _ = question = recursion.question
    if operation is MULTIPLICITY and system.family == "A" and system.rank > LOW_RANK:
        return hook_route(question, max(recursion.best_seconds, _GLANCE), kostka_number)
    return None


def kostka_number(shape: Vector, content: Vector) -> int:
    """For partitions of one size, with any number of parts."""
    if not dominates(shape, content):
        return 0
    if len(content) <= 1 or shape == content:
        return 1
    if len(content) <= MAX_RANK + 1:
        padded = shape + (0,) * (len(content) - len(shape))
        weights = tuple(tuple(map(sub, parts, parts[1:])) for parts in (padded, content))
        return answer(Question(MULTIPLICITY, root_system("A", len(content) - 1), weights))
    if found := hooks(shape, content, _LONGEST_TRIED):
        return found.total(kostka_number)
    try:
        return semistandard(shape, content)
    except TooLargeError:
        if not (found := hooks(shape, content, _LONGEST_HOOKS)):
            raise
    return found.total(kostka_number)


def swept(sweep: Sweep, options: Options) -> Table:
    """The answer to a sweep, which has one route."""
    if not (sweep.character and sweep.terms):
        return {}
    return alone(SweepRoute(sweep), options)


def alone(route: Route, options: Options) -> Any:
    """The answer by a route that has no rival, and runs on this machine."""
    return _follow(Plan(route, None), Options("classical", progress=options.progress))


def seconds(question: Question) -> float:
    """The estimate for a question, once all that it needs is compiled."""
    return sum(plan.best.best_seconds for plan in plans(question) or ())


def compile_kernels(system: RootSystem) -> None:
    """Compile all that questions about an algebra can run, bar the modules of Levi subalgebras."""
    module = find(system, look_again=True)
    sums = module.kernels.values() if module else ()
    graded = (ALTERNATING, LUSZTIG, MORRIS) + (BEADS, FILLINGS) * (system.family == "A")
    for kernel in (*ENTRIES[system.family].values(), SWEEP, *graded, *sums):
        kernel.compile()


def _check_cost(question: Question, plan: Plan, options: Options) -> None:
    system = plan.best.question.system
    doubt = _DOUBT if system.rank > LOW_RANK and system.family in SIGNED else 1
    shared = plan.sum and plan.sum.best_seconds < inf and options.executor
    if shared or plan.best.best_seconds <= doubt * MAX_SECONDS:
        return
    assert plan.recursion is not None
    states = what_is_tabled(plan.recursion.question)
    cause = (
        f"the classical method goes through {states}, in {duration(plan.recursion.best_seconds)}"
    )
    raise _out_of_reach(question, plan, cause)


def _out_of_reach(question: Question, plan: Plan, cause: str) -> TooLargeError:
    if plan.sum is None:
        system = plan.best.question.system
        other = why_no_module(system)
        other = other if system is question.system else f"its Levi factor {other}"
    elif plan.sum.best_seconds == inf:
        other = plan.sum.module.why_no_models
    else:
        time = duration(plan.sum.best_seconds)
        other = f"the chamber method would take {time}, which a cluster can share"
    return TooLargeError(
        f"this {question.operation.noun} of {question.system} is out of reach: {cause}; {other}"
    )


def _follow(plan: Plan, options: Options) -> Any:
    """Answer one factor, and charge the delay to the best kernel that is not compiled yet."""
    if options.executor is not None:
        return _on_workers(plan.best, options)
    waiting = [route for route in plan.routes if route.kernel and not route.compiled]
    wanted = min(waiting, key=attrgetter("best_seconds"), default=None)
    if wanted is None:
        return _run(plan, options)
    assert wanted.kernel is not None
    start = perf_counter()
    try:
        if wanted is not plan.best:
            return _run(plan, options)
        if (value := _without_compiling(plan, wanted, options)) is not None:
            return value
    finally:
        wanted.kernel.charge(perf_counter() - start - wanted.best_seconds)
    wanted.kernel.compile()
    return _run(plan, options)


def _without_compiling(plan: Plan, wanted: Route, options: Options) -> Any:
    """The answer, or None once compiling the wanted route is the better buy."""
    assert wanted.kernel is not None
    if (allowance := wanted.kernel.allowance()) <= 0:
        return None
    ready = min(plan.routes, key=attrgetter("seconds"))
    if ready.seconds - wanted.best_seconds > allowance:
        ready, allowance = wanted, min(allowance, _GLANCE)
    if isinstance(ready, Sum) and not (ready.compiled or ready.module.has_models):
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
        if ready.kernel is None or ready.compiled or perf_counter() - reported < _GLANCE:
            raise
        return None
    if progress is not None and not ready.compiled:
        progress(1, 1)
    return value


def _run(plan: Plan, options: Options) -> Any:
    """Run the best route, which needs no more compiling. A close call is settled by trying."""
    recursion, total = plan
    tried = total and total.best_seconds <= _LONGEST_TRIED
    if total and tried and isinstance(recursion, Recursion) and recursion.compiled:
        close = recursion.best_seconds < _CLOSE * total.best_seconds
        if close and total.seconds > INSTANT and (value := _trial(recursion, total)) is not None:
            return value
        return _follow(Plan(None, total), options)
    best = plan.best
    try:
        return best.run(options)
    except TooLargeError:  # the estimate was too low, and the recursion's tables are full
        if options.method != "auto" or (question := best.question).operation not in COUNTS:
            raise
        if not (module := find(question.system, look_again=True)):
            raise
    return _follow(Plan(None, Sum(module, question)), options)


def _trial(recursion: Recursion, total: Sum) -> int | None:
    if not total.compiled:
        allowance = total.kernel.allowance() if total.kernel else inf
        return recursion.trial(TRIAL * min(total.seconds, max(allowance, total.best_seconds)))
    seconds = TRIAL * total.seconds
    if seconds > _LONG_TRIAL:
        if (value := recursion.trial(_FIRST_TRIAL * seconds)) is not None:
            return value
        seconds = min(_SAMPLED_TRIAL * total.sampled_seconds(), _CLOSE * seconds)
    return recursion.trial(seconds)


def _on_workers(route: Route, options: Options) -> Any:
    assert options.executor is not None
    if not isinstance(route, Sum):
        task = (route.question, Options("classical" if isinstance(route, Recursion) else "auto"))
        ((_, value),) = tasks.run(options.executor, answer, [task])
        return value
    kernel = route.kernel
    compiled = kernel is not None and (route.compiled or route.seconds > kernel.allowance())
    if kernel is not None and not compiled:
        kernel.charge(route.seconds)
    return route.distribute(options.executor, options.progress, compiled)
