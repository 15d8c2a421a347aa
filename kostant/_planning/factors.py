"""Questions about irreducibles of any algebra, as one question for each simple factor."""

from collections.abc import Callable, Sequence
from itertools import product
from math import prod
from typing import Any

from .._lie.linear import dot
from .._lie.products import Reductive, Table, Weight, as_reductive, plain
from .._questions import Operation, Question
from .._runtime.limits import most_entries
from . import counts
from .options import DEFAULTS, Options
from .shortcut import shortcut
from .sweeps import too_many


def simple_factors(
    operation: Operation, group: Reductive, weights: Sequence[Weight]
) -> list[Question] | None:
    """A count as one question for each simple factor; None if a charge is not conserved."""
    if any(dot(operation.signs, (weight[k] for weight in weights)) for k in group.charges):
        return None
    return [Question(operation, x, tuple(w[at] for w in weights)) for x, at in group.parts]


def count(
    operation: Operation, group: Reductive, weights: Sequence[Weight], options: Options = DEFAULTS
) -> int:
    questions = simple_factors(operation, group, weights)
    if questions is None or any(counts.plans(question) is None for question in questions):
        return 0
    value = 1
    for done, question in enumerate(sorted(questions, key=counts.seconds)):
        if (value := value * counts.answer(question, options.stage(done, len(questions)))) == 0:
            break
    options.finish()
    return value


def simple_listing(question: Question, options: Options) -> Table:
    operation, system, weights = question
    return shortcut(operation, system).answer(weights, "dynkin") or counts.answer(question, options)


def listing(
    operation: Operation, group: Reductive, weights: Sequence[Weight], options: Options = DEFAULTS
) -> Table:
    """A character or a decomposition. It starts with its highest weight."""
    if group.simple is not None:
        return simple_listing(Question(operation, group.simple, tuple(weights)), options)
    pieces: dict[int, Table] = {k: {(plain(sum(w[k] for w in weights)),): 1} for k in group.charges}
    for done, (system, place) in enumerate(group.parts):
        question = Question(operation, system, tuple(weight[place] for weight in weights))
        pieces[place.start] = simple_listing(question, options.stage(done, len(group.parts)))
    return outer_product(group, pieces, f"this {operation.noun} of {group}")


def outer_product(group: Reductive, pieces: dict[int, Table], what: str) -> Table:
    """Join a table for each simple factor and each charge, which are given by their places."""
    if (size := prod(map(len, pieces.values()))) > most_entries(group.rank):
        raise too_many(size, group.rank, what)
    first, *others = (pieces[k] for k in sorted(pieces))
    for table in others:
        first = {x + y: m * n for (x, m), (y, n) in product(first.items(), table.items())}
    return first


def factor_by_factor(
    group: Reductive,
    charges: Sequence[Any],
    of_factor: Callable[[Reductive, slice, Options], Table],
    what: str,
    options: Options,
) -> Table:
    """An answer that is the outer product of those of the simple factors, with these charges."""
    pieces: dict[int, Table] = {k: {(plain(charges[k]),): 1} for k in group.charges}
    size = 1
    for done, (system, place) in enumerate(group.parts):
        stage = options.stage(done, len(group.parts))
        pieces[place.start] = of_factor(as_reductive(system), place, stage)
        if (size := size * len(pieces[place.start])) > most_entries(group.rank):
            raise too_many(size if place == group.parts[-1].place else None, group.rank, what)
    return outer_product(group, pieces, what)
