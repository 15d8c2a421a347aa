"""Measure seeded questions, and write the planner's numbers to kostant/_planning/estimates.json.

    python -m benchmarks.calibrate [recursions] [sums] [ALGEBRA ...]

Naming a part or some algebras renews their numbers and keeps the rest. An algebra stands for its
module's sums, and for the fits that it shares with others. All times are CPU times.
"""

import json
import random
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from math import ceil, log
from statistics import median
from time import process_time
from typing import NamedTuple

import numpy as np
from scipy.optimize import lsq_linear

from kostant._chambers.models import exact_share
from kostant._chambers.modules import Module, load
from kostant._errors import TooLargeError
from kostant._input.names import parse_name
from kostant._lie.linear import Vector
from kostant._lie.systems import RootSystem
from kostant._lie.weyl import dominant
from kostant._planning.estimates import CALL_SECONDS, DATA, fit_name, sizes, sum_seconds
from kostant._questions import (
    COUNTS,
    MULTIPLICITY,
    PARTITION,
    TENSOR,
    Operation,
    Question,
    best_form,
    from_coordinates,
)
from kostant._recursions.solving import ENTRIES, entry_for, kernel_form, solve
from kostant._runtime.catalogue import locations
from kostant._runtime.jobs.run import BRIEF_WORK, attempt, fits_64_bits

# The recursions are timed in these algebras, and `fit_name` says which of them share a fit.
FITTED = [
    *("A2", "A3", "A4", "A5", "A6", "A7", "A8", "A10", "A13", "A18", "A30", "A50", "A100"),
    *("B2", "C3", "B4", "D4", "C5", "D6", "B7", "C8", "B9", "D10", "C13", "B18", "D30", "B50"),
    *("C100", "G2", "F4", "E6", "E7", "E8"),
]

_FIT_SECONDS = 1.5  # of measuring, for each algebra of a fit
_LAST_RUNG_SECONDS = 0.03  # a ladder of growing questions ends at one that takes so long
_GIVE_UP_SECONDS = 0.25
_RUNG = 1.45  # the ratio of the scales of two questions on a ladder
_LARGEST_SCALE = 10**4
_LEAST_TIMED = 3e-4  # seconds; quicker calls are repeated

_QUESTIONS = 9  # for the median of a sum
_WHOLE_SECONDS = 0.25  # a longer sum is sampled, for about this long
_FIRST_PARTS = 64
_EXACT_SLOWDOWN = 1500  # of Python integers; it sets the size of a sample
_LONG_SECONDS = (
    0.002  # past this, even the start of a share is slow in Python, so that factor stands
)
_DIGIT_QUESTIONS, _DIGITS = 12, 8


class Timing(NamedTuple):
    form: Question
    seconds: float
    finished: bool  # if not, the time is a lower bound


def cpu_seconds(call: Callable[[], object]) -> float:
    """The mean time of a call."""
    repeats = 1
    while True:
        start = process_time()
        for _ in range(repeats):
            call()
        if (spent := process_time() - start) >= _LEAST_TIMED:
            return spent / repeats
        repeats *= 4


def _shape(system: RootSystem, chance: random.Random, filled: float) -> list[float]:
    """Labels of at most 1, of which about `filled` are not 0."""
    shape = [chance.random() * (chance.random() * system.rank < filled) for _ in system.marks]
    shape[chance.randrange(system.rank)] = 1
    return shape


def _below(system: RootSystem, top: Sequence[int], share: float) -> Vector:
    """A dominant weight about this share of the way from `top` to 0."""
    depth = [int(share * x / system.determinant) for x in system.scaled_root_coordinates(top)]
    return dominant(system, [x - y for x, y in zip(top, system.labels(depth))])


def ladder(operation: Operation, system: RootSystem, chance: random.Random) -> Iterator[Question]:
    """Ever larger questions of one random shape: dense or sparse, and deep or shallow."""
    filled = chance.choice((1, 3, system.rank, system.rank))
    shapes = [_shape(system, chance, filled) for _ in range(max(operation.orbits, 1))]
    share, shallow = chance.uniform(0.2, 1), chance.random() < 0.25
    steps = [chance.uniform(0.5, 1) for _ in range(system.rank)]
    scale = 1.0
    while scale < _LARGEST_SCALE:
        tops = [tuple(int(scale * x) for x in shape) for shape in shapes]
        total, depth = [*map(sum, zip(*tops))], [ceil(scale * x) for x in steps]
        if operation is PARTITION:
            yield from_coordinates(operation, system, depth)
        elif operation not in COUNTS:
            yield Question(operation, system, tuple(tops))
        else:
            near = dominant(system, [x - y for x, y in zip(total, system.labels(depth))])
            last = near if shallow else _below(system, total, share * (1 - 0.3 * (len(tops) - 1)))
            yield Question(operation, system, (*tops, last))
        scale *= _RUNG


def time_recursion(form: Question) -> Timing | None:
    """None for a count of 0, which often ends early however large the question is."""
    entry = entry_for(form.operation, form.system)
    quick, start = (
        partial(attempt, form.system, entry, form.coordinates(), BRIEF_WORK),
        process_time(),
    )
    if (value := quick()) is not None:
        spent = process_time() - start
        if not value:
            return None
        return Timing(form, spent if spent > 10 * _LEAST_TIMED else cpu_seconds(quick), True)
    start = process_time()

    def watch(done: int, total: int) -> None:
        if done < total and process_time() - start > _GIVE_UP_SECONDS:
            raise TimeoutError

    with suppress(TimeoutError, TooLargeError):
        solve(form, watch)
        return Timing(form, process_time() - start, True)
    return Timing(form, max(process_time() - start, _GIVE_UP_SECONDS), False)


def time_recursions(operation: Operation, systems: Sequence[RootSystem]) -> list[Timing]:
    """Climb a ladder in each algebra in turn, until the time for a fit is spent."""
    for system in systems:
        entry_for(operation, system).compile()
    timings: dict[Question, Timing] = {}
    start = process_time()
    for seed in count():
        for system in systems:
            for question in ladder(operation, system, random.Random(f"{operation}{system}{seed}")):
                form = kernel_form(question)
                if form is None or form.operation is not operation or form in timings:
                    continue
                if operation in COUNTS and not all(form.depth() or ()):  # it has Levi factors
                    continue
                if not fits_64_bits(form.coordinates()):
                    break
                if (timing := time_recursion(form)) is None:
                    continue
                timings[form] = timing
                if timing.seconds > _LAST_RUNG_SECONDS:
                    break
        if process_time() - start > _FIT_SECONDS * len(systems):
            break
    return [*timings.values()]


def fit(timings: Sequence[Timing]) -> tuple[list[float], float]:
    """The numbers of a power law, and the factor within which it has nine timings in ten.

    The unknowns are each slope's values at the least and the greatest rank. Neither is negative,
    so no slope between them is. An unfinished question counts only while the law is below it.
    """
    ranks = np.array([timing.form.system.rank for timing in timings], float)
    first, last = 1 / ranks.min(), 1 / ranks.max()
    span = first - last or 1.0
    towards_last = (first - 1 / ranks) / span
    columns = [np.ones_like(ranks), np.log(ranks / ranks.min())]
    for size in np.array([sizes(timing.form) for timing in timings]).T:
        columns += [size * (1 - towards_last), size * towards_last]
    matrix, lowest = np.array(columns).T, [-np.inf] + [0] * (len(columns) - 1)
    times = np.log([max(timing.seconds - CALL_SECONDS, CALL_SECONDS / 4) for timing in timings])
    counted = finished = np.array([timing.finished for timing in timings])
    for _ in range(4):
        found = lsq_linear(matrix[counted], times[counted], (lowest, np.inf), "bvls").x
        counted = finished | (matrix @ found < times)
    law = [round(found[0] - found[1] * log(ranks.min()), 2), round(found[1], 2)]
    for at_first, at_last in zip(found[2::2], found[3::2]):
        d = round((at_first - at_last) / span, 3) if first > last else 0.0
        law += [ceil(1000 * max(at_first - d * first, -d * last)) / 1000, d]
    errors = abs(matrix @ found - times)[counted]
    return [float(x) + 0.0 for x in law], float(np.exp(np.quantile(errors, 0.9)))


def recursions(chosen: Sequence[RootSystem]) -> Iterator[tuple[str, list[float]]]:
    groups: dict[tuple[Operation, str], list[RootSystem]] = defaultdict(list)
    for system in dict.fromkeys([*map(parse_name, FITTED), *chosen]):
        for operation in ENTRIES[system.family]:
            groups[operation, fit_name(operation, system)].append(system)
    for (operation, name), systems in groups.items():
        if not chosen or {*chosen} & {*systems}:
            timings = time_recursions(operation, systems)
            law, error = fit(timings)
            print(f"{name}: {len(timings)} questions, 90% within a factor of {error:.1f}")
            yield name, law


def _draw(
    operation: Operation, system: RootSystem, labels: range, chance: random.Random
) -> Question:
    """A question of positive depth. Unless it is a tensor coefficient, its count is not 0."""
    while True:
        row = chance.choices(labels, k=system.rank * len(operation.arguments))
        if operation is MULTIPLICITY:  # so that the weight is well inside
            row[system.rank :] = [x // 4 for x in row[system.rank :]]
        if all((question := from_coordinates(operation, system, row)).depth() or (0,)):
            return question


def four_digit_questions(operation: Operation, system: RootSystem) -> list[Question]:
    """Seeded questions whose counts are known not to be 0, though none has been found.

    Triples with a tensor coefficient that is not 0 are closed under addition, and 2 rho three
    times is one. So small ones serve as the ternary digits of a large one.
    """
    chance = random.Random(f"{operation} {system}")
    if operation is not TENSOR:
        return [_draw(operation, system, range(1000, 10_000), chance) for _ in range(_QUESTIONS)]
    entry_for(operation, system).compile()
    small: list[list[int]] = []
    while len(small) < _DIGIT_QUESTIONS:
        if solve(question := _draw(operation, system, range(3), chance)):
            small.append(question.coordinates())
    rows = (
        [1000 + sum(x * 3**k for k, x in enumerate(digits)) for digits in zip(*chosen)]
        for chosen in (chance.sample(small, _DIGITS) for _ in range(_QUESTIONS))
    )
    return [from_coordinates(operation, system, row) for row in rows]


def _from_shares(share: Callable[[int, int], object], parts: int, nothing: float) -> float:
    """The time of a sum, from shares spread over it. Each spends `nothing` on finding its terms."""
    times: list[float] = []
    for part in random.Random(parts).sample(range(parts), min(parts, _FIRST_PARTS)):
        times.append(cpu_seconds(partial(share, part, parts)))
        if sum(times) > _WHOLE_SECONDS:
            break
    return nothing + parts * max(sum(times) / len(times) - nothing, 0)


def time_sum(module: Module, question: Question) -> tuple[float, float]:
    """The seconds of one sum: compiled, and in Python integers."""
    row, divided = question.coordinates(), question.operation is not PARTITION
    entry = module.entry_point(question.operation)
    share = partial(entry.share, row)
    # A sum that is thought to take hours starts with shares that are far smaller.
    parts = _FIRST_PARTS ** (3 if sum_seconds(question.operation, module.system) > 3600 else 1)
    compiled = parts * cpu_seconds(partial(share, parts // 2, parts))
    if compiled > _WHOLE_SECONDS and divided:
        parts = max(min(_FIRST_PARTS * ceil(compiled), _FIRST_PARTS**2), parts)
        compiled = _from_shares(share, parts, cpu_seconds(partial(share, 0, sys.maxsize)))
    else:
        compiled = cpu_seconds(partial(entry.one, row, None, 1))
    if compiled > _LONG_SECONDS or not module.has_models:
        return compiled, _EXACT_SLOWDOWN * compiled
    exact = partial(exact_share, module.models, best_form(question))
    parts = ceil(_EXACT_SLOWDOWN * compiled / _WHOLE_SECONDS)
    if parts == 1:
        return compiled, cpu_seconds(exact)
    return compiled, _from_shares(exact, parts, cpu_seconds(partial(exact, parts, parts)))


def sums(chosen: Sequence[RootSystem]) -> Iterator[tuple[str, list[float]]]:
    shipped = [parse_name(x.key) for x in locations() if x.origin == "shipped"]
    found = {x.key for x in locations()}
    for system in [x for x in chosen if x.name in found] if chosen else shipped:
        module = load(system)
        # The models are made at their first use, which is not to be timed.
        for model in module.models if module.has_models else ():
            model.numerator_at(system.two_rho, system.two_rho)
        for operation in COUNTS:
            module.kernels[operation].compile()
            times = [time_sum(module, x) for x in four_digit_questions(operation, system)]
            typical = [float(f"{median(column):.2g}") for column in zip(*times)]
            print(f"{operation} {system}: {typical[0]} s compiled, {typical[1]} s in Python")
            yield f"{operation} {system}", typical


PARTS = {"recursions": recursions, "sums": sums}


def _text(data: dict[str, dict[str, list[float]]]) -> str:
    """JSON with a line for each list."""
    blocks = (
        f'  "{part}": {{\n'
        + ",\n".join(f'    "{name}": {json.dumps(numbers)}' for name, numbers in table.items())
        + "\n  }"
        for part, table in data.items()
    )
    return "{\n" + ",\n".join(blocks) + "\n}\n"


def main(words: list[str]) -> None:
    try:
        chosen = [parse_name(word) for word in words if word not in PARTS]
    except ValueError as error:
        sys.exit(f"{error}; the parts are {' and '.join(PARTS)}")
    data = json.loads(DATA.read_text(encoding="utf-8"))
    for part in [part for part in PARTS if part in words] or PARTS:
        for name, numbers in PARTS[part](chosen):
            data[part][name] = numbers
            DATA.write_text(_text(data), encoding="utf-8")  # an interrupted run keeps its results


if __name__ == "__main__":
    main(sys.argv[1:])
