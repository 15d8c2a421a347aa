"""Choosing how to answer one question, after cutting it down to the nodes that matter."""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from typing import Any, NamedTuple

from . import _classical, _sums, _tasks
from ._costs import PATIENCE, chambers_seconds, duration
from ._errors import TooLargeError
from ._format import MAX_LABEL
from ._modules import Module, Progress, find, load
from ._names import excerpt
from ._roots import RootSystem, Vector
from ._walk import Question, best_form, depth

METHODS = ("auto", "chambers", "classical")
MAX_SECONDS = 2 * 86_400  # past this estimate, "auto" refuses
INSTANT = 7e-6  # a compiled sum this quick is done before another method could be tried
TRIAL = 0.7  # the share of the chamber method's time that the classical one is given first
_LONG_TRIAL, _SAMPLE = 2e-3, 32  # past so many seconds, one of so many shares of the sum is timed

_Method = tuple[Callable[..., Any], Callable[..., float]]  # a function and its estimate
_CLASSICAL: dict[int, _Method] = {
    1: (_classical.partition, _classical.partition_seconds),
    2: (_classical.multiplicity, _classical.multiplicity_seconds),
    3: (_classical.tensor_coefficient, _classical.tensor_seconds),
}
_TABLES: dict[int, _Method] = {
    1: (_classical.dominant_character, _classical.character_seconds),
    2: (_classical.decompose, _classical.decompose_seconds),
}
_SLOWDOWN = 200  # of the classical methods when they are not compiled


class Options(NamedTuple):
    method: str = "auto"
    executor: Executor | None = None
    progress: Progress = None
    threads: int = 0  # 0 for all of them
    once: bool = False  # the process ends with this answer, so compiling rarely pays


def check_method(method: str) -> None:
    if not isinstance(method, str):
        raise TypeError(f"method must be a string, not {type(method).__name__}")
    if method not in METHODS:
        raise ValueError(f"method must be 'auto', 'chambers' or 'classical', not {excerpt(method)}")


def answer(system: RootSystem, question: Question, options: Options) -> int:
    """Answer a valid question."""
    if options.method == "chambers":
        return _by_chambers(load(system), question, options)
    if options.method == "classical":
        return _classically(system, question, options)
    factors = reduced(system, question)
    if factors is None:
        return 0
    plans = [_choose(part, inner, options) for part, inner in factors]  # refuse before any work
    value = 1
    for (part, inner), (module, trial) in zip(factors, plans):
        value *= _follow(part, inner, module, trial, options)
        if value == 0:
            break
    return value


def reduced(system: RootSystem, question: Question) -> list[tuple[RootSystem, Question]] | None:
    """Questions in Levi subalgebras whose answers multiply to this one's; None if it is plainly 0.

    No root outside the support of the depth takes part in any term of the sums.
    """
    question = best_form(system, question)
    start = depth(system, question)
    if start is None or min(start) < 0:
        return None
    if min(start) > 0:
        return [(system, question)]
    factors = []
    for nodes in system.components(i for i, x in enumerate(start) if x):
        inner = reduced(system.subsystem(nodes), tuple(_only(nodes, w) for w in question))
        if inner is None:
            return None
        factors += inner
    return factors


def _only(nodes: Vector, weight: Vector) -> Vector:
    return tuple([weight[i] for i in nodes])


def classical_seconds(system: RootSystem, question: Question) -> float:
    return _CLASSICAL[len(question)][1](system, *question)


def _choose(
    system: RootSystem, question: Question, options: Options
) -> tuple[Module | None, float]:
    """The module to answer with, or None for the classical method; and how long to try that first.

    The classical estimate may be a few times off, so a close call is settled by trying.
    """
    count = len(question)
    chambers = chambers_seconds(system, count)
    classical = classical_seconds(system, question)
    tries = not (options.once or options.executor)
    if classical < min(chambers, 1) and not tries:  # no need to load the module
        return None, 0
    module = find(system, look_again=classical > 1)
    if module is None:
        chambers = math.inf
    elif _sums.largest_label(question) > MAX_LABEL:
        chambers = _sums.interpreted_seconds(module, question)
    if min(classical, chambers) > MAX_SECONDS and not (module and options.executor):
        raise TooLargeError(_refusal(system, classical, chambers))
    if not tries or chambers > 1:
        return module if chambers < classical else None, 0
    return module, TRIAL * chambers if chambers > INSTANT and classical < 2 * chambers else 0


def _follow(
    system: RootSystem, question: Question, module: Module | None, trial: float, options: Options
) -> int:
    """Carry out what `_choose` decided."""
    if trial and module and (value := _try_classically(module, question, trial)) is not None:
        return value
    if module is None:
        try:
            return _classically(system, question, options)
        except TooLargeError:  # the estimate was too low, and its tables are full
            if (module := find(system, look_again=True)) is None:
                raise
    return _by_chambers(module, question, options)


def _try_classically(module: Module, question: Question, seconds: float) -> int | None:
    """A long trial is fitted to this question's own sum, which may be far from the usual one."""
    labels = sum(question, ())
    if seconds > _LONG_TRIAL and _sums.largest_label(question) <= MAX_LABEL:
        if (value := _classical.within(seconds / 12, module.system, labels)) is not None:
            return value
        start = time.perf_counter()
        module.share([*labels], 0, _SAMPLE)
        seconds = min(0.4 * _SAMPLE * (time.perf_counter() - start), 2 * seconds)
    return _classical.within(seconds, module.system, labels)


def _refusal(system: RootSystem, classical: float, chambers: float) -> str:
    if math.isinf(chambers):
        advice = f"there is no module (`kostant-generate {system.name}` says what one would cost)"
    else:
        advice = f"the chamber method would take {duration(chambers)}, which a cluster can share"
    return (
        f"this question in {system.name} is out of reach: the classical method would take "
        f"{duration(classical)}, and {advice}. Smaller weights would help; naming a method runs it "
        "anyway"
    )


def _by_chambers(module: Module, question: Question, options: Options) -> int:
    if options.executor is not None:
        return _sums.distributed(module, question, options.executor, options.progress)
    if _sums.largest_label(question) > MAX_LABEL or (
        options.once and _sums.interpreted_seconds(module, question) < PATIENCE
    ):
        return _sums.interpreted(module, question, options.progress)
    return _sums.compiled(module, question, options.progress, options.threads)


def _classically(system: RootSystem, question: Question, options: Options) -> int:
    if options.executor is not None:
        task = (system, question, Options("classical"))
        ((_, value),) = _tasks.run(options.executor, _classically, [task])
        return value
    return _run(_CLASSICAL[len(question)], system, question, options.progress, options.once)


def table(
    system: RootSystem, tops: Sequence[Vector], progress: Progress, once: bool
) -> dict[Vector, int]:
    """The dominant character of one highest weight, or the decomposition for two."""
    return _run(_TABLES[len(tops)], system, tops, progress, once)


def _run(
    method: _Method, system: RootSystem, weights: Sequence[Vector], progress: Progress, once: bool
) -> Any:
    """Run a classical method; in the interpreter, if that beats waiting for the compiler."""
    function, estimate = method
    interpret = once and estimate(system, *weights) * _SLOWDOWN < PATIENCE
    return function(system, *weights, progress=progress, compiled=not interpret)
