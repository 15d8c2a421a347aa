"""The plans for questions about a simple algebra: its counts, characters and decompositions."""

from math import inf
from operator import sub
from typing import Any

from .._chambers.format import why_no_module
from .._chambers.modules import Module, find, load
from .._errors import TooLargeError
from .._lie.bases import SIGNED
from .._lie.linear import Vector
from .._lie.systems import RootSystem, root_system
from .._lie.weyl import dimension
from .._questions import COUNTS, DIMENSION, MULTIPLICITY, Operation, Question
from .._recursions.expanding import BEADS, FILLINGS
from .._recursions.grading import ALTERNATING, LUSZTIG, MORRIS
from .._recursions.restricting import RESTRICT
from .._recursions.solving import ENTRIES, kernel_form
from .._recursions.sweeping import SWEEP
from .count_routes import LONGEST_TRIED, ChamberSum, Recursion
from .estimates import LOW_RANK, sum_seconds
from .hooks import as_tableaux, hook_plan
from .options import DEFAULTS, Options
from .planner import GLANCE, follow
from .reduction import levi_factors
from .routes import Plan, Route, quickest

MAX_SECONDS = 2 * 86_400  # past this estimate, "auto" refuses

_DOUBT = 1000  # an estimate at high rank may be so many times too high; the run is watched instead


def answer(question: Question, options: Options = DEFAULTS) -> Any:
    if question.operation is DIMENSION:
        return dimension(question.system, *question.weights)
    if (found := plans(question, options)) is None:
        return 0
    if options.method != "auto" or question.operation not in COUNTS:
        return follow(found[0], options)
    for plan in found:  # before any work
        _check_cost(question, plan, options)
    value = 1
    for plan in found:
        value = value and value * _count_factor(question, plan, options)
    return value


def plans(question: Question, options: Options = DEFAULTS) -> list[Plan] | None:
    """A plan for each factor of the answer; None if it is plainly 0."""
    counting = question.operation in COUNTS
    if counting and options.method == "chambers":
        return [[_by_module(load(question.system), question)]]
    choosing = counting and options.method == "auto"
    if (factors := levi_factors(question) if choosing else [question]) is None:
        return None
    found: list[Plan] = []
    for factor in factors:
        if (form := kernel_form(factor)) is None:
            return None
        recursion = Recursion(factor, form)
        found.append(_count_plan(recursion) if choosing else [recursion])
    return found


def _count_plan(recursion: Recursion) -> Plan:
    """The routes to a Levi factor of a count."""
    operation, system, weights = question = recursion.question
    seconds = recursion.best_seconds
    # At high rank an estimate can be far too low, so a short sum of hook formulas always wins.
    if operation is MULTIPLICITY and system.family == "A" and system.rank > LOW_RANK:
        tableaux = as_tableaux(*weights), as_tableaux(*map(system.dual, weights))
        if plan := [x for t in tableaux for x in hook_plan(*t, max(seconds, GLANCE), _kostka)]:
            return plan
    # Looking for a module takes time, so it is put off while one could not help.
    if seconds < LONGEST_TRIED < sum_seconds(operation, system):
        return [recursion]
    module = find(system, look_again=seconds > LONGEST_TRIED)
    return [recursion, _by_module(module, question)] if module else [recursion]


def _by_module(module: Module, question: Question) -> Route:
    """Looking a count up in its pieces takes labels of any size, and needs no compiler."""
    if (lookup := module.short_lookup(question.operation)) is None:
        return ChamberSum(module, question)
    return Route("lookup", 0, lambda options: lookup.one(question.coordinates(), options.progress))


def in_type_a(operation: Operation, *shapes: Vector) -> Question:
    """The count for some partitions, in the least rank that has room for their parts."""
    size = max(2, *map(len, shapes))
    padded = [shape + (0,) * (size - len(shape)) for shape in shapes]
    weights = tuple([tuple(map(sub, parts, parts[1:])) for parts in padded])
    return Question(operation, root_system("A", size - 1), weights)


def _kostka(shape: Vector, content: Vector) -> int:
    return answer(in_type_a(MULTIPLICITY, shape, content))


def _count_factor(question: Question, plan: Plan, options: Options) -> int:
    """Count one Levi factor. If the recursion's tables fill, look for a module to answer."""
    try:
        return follow(plan, options)
    except TooLargeError as error:
        if not isinstance(first := plan[0], Recursion):
            raise
        if plan[1:] or not (module := find(first.question.system, look_again=True)):
            raise _out_of_reach(question, first, plan, str(error)) from None
    return follow([_by_module(module, first.question)], options)


def seconds(question: Question) -> float:
    """The estimated seconds for a question, once all that it needs is compiled."""
    return sum(quickest(plan).best_seconds for plan in plans(question) or ())


def compile_kernels(system: RootSystem) -> None:
    """Compile all that questions about an algebra can run, bar the modules of Levi subalgebras."""
    module = find(system, look_again=True)
    sums = module.kernels.values() if module else ()
    graded = (ALTERNATING, LUSZTIG, MORRIS) + (BEADS, FILLINGS) * (system.family == "A")
    for kernel in (*ENTRIES[system.family].values(), SWEEP, RESTRICT, *graded, *sums):
        kernel.compile()


def _check_cost(question: Question, plan: Plan, options: Options) -> None:
    """Refuse a plan whose routes all take too long. A cluster may take on any sum."""
    if isinstance(first := plan[0], Recursion):
        system = first.question.system
        doubt = _DOUBT if system.rank > LOW_RANK and system.family in SIGNED else 1
        shared = options.executor and any(route.best_seconds < inf for route in plan[1:])
        if not shared and quickest(plan).best_seconds > doubt * MAX_SECONDS:
            raise _out_of_reach(question, first, plan, first.why_slow())


def _out_of_reach(question: Question, first: Recursion, plan: Plan, cause: str) -> TooLargeError:
    """The error that says why neither the recursion nor the chamber method can answer."""
    if isinstance(plan[-1], ChamberSum):
        other = plan[-1].why_slow()
    else:
        system = first.question.system
        other = "its Levi factor " * (system is not question.system) + why_no_module(system)
    return TooLargeError(
        f"this {question.operation.noun} of {question.system} is out of reach: {cause}; {other}"
    )
