"""The chamber method on one question: compiled or in Python integers, here or on workers."""

from concurrent.futures import Executor
from fractions import Fraction
from math import log10

from . import _tasks
from ._costs import chambers_seconds, exact_seconds
from ._format import MAX_LABEL
from ._models import exact_share
from ._modules import Module, Progress, load
from ._walk import Question, best_form


def largest_label(question: Question) -> int:
    return max(max(max(weight), -min(weight)) for weight in question)


def interpreted_seconds(module: Module, question: Question) -> float:
    digits = int(log10(1 + largest_label(question))) + 1
    return exact_seconds(module.system, len(question), digits)


def compiled(module: Module, question: Question, progress: Progress, threads: int = 0) -> int:
    """The labels must be within the module's bound."""
    value = module.one([x for weight in question for x in weight], progress, threads)
    assert value is not None
    return value


def interpreted(module: Module, question: Question, progress: Progress) -> int:
    """Labels of any size, and no wait for the compiler."""
    parts = 1 if progress is None else int(min(interpreted_seconds(module, question), 999)) + 1
    total = Fraction()
    for part in range(parts):
        total += _interpreted_share(module, question, part, parts)
        if progress is not None:
            progress(part + 1, parts)
    return _whole(total)


def distributed(module: Module, question: Question, executor: Executor, progress: Progress) -> int:
    """Each task is the question and a number: the worker finds that share of the terms itself."""
    if len(question) == 1:
        parts = 1
    elif largest_label(question) <= MAX_LABEL:
        parts = _tasks.parts_for(chambers_seconds(module.system, len(question)))
    else:
        parts = _tasks.parts_for(interpreted_seconds(module, question))
    tasks = ((module.system.name, module.seal, question, part, parts) for part in range(parts))
    total, modulus = Fraction(), 0
    for done, (_, (share, modulus)) in enumerate(_tasks.run(executor, _share, tasks), 1):  # noqa: B007
        total += share
        if progress is not None:
            progress(done, parts)
    return _whole(total) % modulus if modulus else _whole(total)


def _share(
    name: str, seal: str, question: Question, part: int, parts: int
) -> tuple[Fraction | int, int]:
    """Return a share, and the modulus that it is known to (0 if it is known outright)."""
    module = load(_tasks.on_worker(name, seal))
    if largest_label(question) <= MAX_LABEL:
        return module.share([x for weight in question for x in weight], part, parts)
    return _interpreted_share(module, question, part, parts), 0


def _interpreted_share(module: Module, question: Question, part: int, parts: int) -> Fraction:
    return exact_share(
        module.system, module.models, best_form(module.system, question), part, parts
    )


def _whole(total: Fraction) -> int:
    if total.denominator != 1:
        raise ArithmeticError("the terms did not add up to an integer; please report this")
    return total.numerator
