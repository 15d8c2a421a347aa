"""Answering a question by the recursions: which kernel, in what form, and within what memory."""

from collections.abc import Sequence
from functools import partial
from math import prod
from operator import add, ge, sub
from typing import Any

from .._errors import TooLargeError, rounded
from .._lie.bases import SIGNED
from .._lie.linear import Vector, dot
from .._lie.systems import RootSystem
from .._lie.weyl import dimension, dominant, partition_bits
from .._questions import (
    CHARACTER,
    DECOMPOSE,
    MULTIPLICITY,
    PARTITION,
    TENSOR,
    Operation,
    Progress,
    Question,
    WeightCounts,
    best_form,
)
from .._runtime import limits
from .._runtime.jobs.run import BRIEF_WORK, Entry, Job, TableFullError, fits_64_bits, run_job
from .._runtime.limits import most_entries
from .general import entries as general
from .general import partitions, tables
from .general import sizes as general_sizes
from .signed import entries as signed
from .signed import flows
from .signed import sizes as signed_sizes

_CELL_BYTES = 8
_LEAST_ROW_BYTES = 64  # of a weight in Freudenthal's table, with its slots and its memo

_SIGNED = {
    PARTITION: Entry(flows.count_flows, "the partition function for small weights", 61),
    MULTIPLICITY: Entry(signed.multiplicity, "multiplicities for small weights", 31),
    TENSOR: Entry(signed.coefficient, "tensor coefficients for small weights", 31),
    CHARACTER: Entry(signed.character, "characters", 31),
    DECOMPOSE: Entry(signed.decomposition, "tensor products", 31),
}
_TABLEAUX = {
    MULTIPLICITY: Entry(signed.type_a_multiplicity, "Kostka numbers", 61),
    TENSOR: Entry(signed.type_a_coefficient, "Littlewood-Richardson coefficients", 61),
}
GENERAL = {
    operation: Entry(function, f"{what} in types E, F and G", 61, roots)
    for operation, function, what, roots in (
        (PARTITION, partitions.count_partitions, "partition functions", tables.for_partitions),
        (MULTIPLICITY, general.multiplicity, "multiplicities", tables.for_weights),
        (TENSOR, general.coefficient, "tensor coefficients", tables.for_weights),
        (CHARACTER, general.character, "characters", tables.for_weights),
        (DECOMPOSE, general.decomposition, "tensor products", tables.for_orbits),
    )
}
ENTRIES = {"A": _SIGNED | _TABLEAUX} | dict.fromkeys("BCD", _SIGNED) | dict.fromkeys("EFG", GENERAL)


def entry_for(operation: Operation, system: RootSystem) -> Entry:
    return ENTRIES[system.family][operation]


def least_equivalent(question: Question) -> Question | None:
    """An equal count with the least depth and no needlessly large label; None if it is plainly 0.

    Kostant's and Steinberg's sums have no term with reflection i once label i reaches depth[i].
    Twice that keeps the last weight dominant. A highest weight with no reflection left drops out.
    """
    system = question.system
    question = best_form(question, system.scaled_height)
    if (depth := question.depth()) is None:
        return None
    highest_first = sorted(question.highest_weights, key=system.scaled_height, reverse=True)
    while highest_first and all(map(ge, highest_first[0], depth)):
        del highest_first[0]
    capped = [tuple([min(x, 2 * d) for x, d in zip(lam, depth)]) for lam in highest_first[::-1]]
    a = system.labels(depth)
    if not capped:
        return Question(PARTITION, system, (a,))
    weight = tuple(map(sub, capped[0], a))
    if not capped[1:]:
        return best_form(Question(MULTIPLICITY, system, (capped[0], weight)))
    return question.about(*capped, tuple(map(add, capped[1], weight)))


def kernel_form(question: Question) -> Question | None:
    """The question that a kernel gets in place of this one; None for a count that is plainly 0."""
    if question.operation is CHARACTER:
        return question
    if question.operation is DECOMPOSE:
        system = question.system
        lam, mu = sorted(question.weights, key=system.scaled_height)
        # No weight of V(lam) has a label below -lowest, so larger ones of mu only shift the result.
        lowest = dot(system.highest_coroot, lam)
        return question.about(lam, tuple([min(label, lowest) for label in mu]))
    return least_equivalent(question)


def solve(question: Question, progress: Progress = None) -> Any:
    """The answer, from compiled code if the kernel has been compiled, else from the interpreter."""
    form = kernel_form(question)
    if form is None:
        return 0
    if question.operation is CHARACTER:
        return _character(form, progress)
    if question.operation is DECOMPOSE:
        return _decomposition(question, form, progress)
    return _count(form, progress)


def _run(question: Question, progress: Progress, limit: int = 0) -> Any:
    """Run the kernel for a question in `kernel_form`, compiled if it can be."""
    system, labels = question.system, question.coordinates()
    entry, bits = entry_for(question.operation, system), partial(_bits, question)
    job = Job(entry, system.rank, labels, 0, 0, bits, False, None, system, limit, BRIEF_WORK)
    return run_job(job, entry.code is not None and fits_64_bits(labels), progress)


def _bits(question: Question) -> int:
    """A bound on the number of bits of each count in the answer."""
    system = question.system
    bounds = [
        dimension(system, lam).bit_length() for lam in question.highest_weights if fits_64_bits(lam)
    ]
    if question.operation in (PARTITION, MULTIPLICITY, TENSOR):
        bounds.append(partition_bits(system, question.depth() or ()))
    return min(bounds)


def _too_many_weights(system: RootSystem, lam: Vector, depth: Vector | None, limit: int) -> bool:
    """Whether it is plain that V(lam) has more dominant weights than a limit, down to a depth."""
    capped_lam = lam if depth is None else [min(x, 2 * d) for x, d in zip(lam, depth)]
    # The dominant weights include a chain that goes down by one root at a time.
    chain = sum(depth or ()) // sum(system.marks)
    if max(chain, _least_dominant_weights(capped_lam)) > limit:
        return True
    return system.family not in SIGNED and general_sizes.overfills(system, lam, depth, limit)


def _cannot_fit(question: Question) -> bool:
    """Whether it is plain that a count in `kernel_form` needs too much memory."""
    system = question.system
    if question.operation is PARTITION:
        states = 0 if system.family in SIGNED else general_sizes.least_states(question)
        return states * _CELL_BYTES > limits.MEMORY
    if system.family == "A":  # tableaux need no table of weights
        return False
    if question.operation is TENSOR:  # its first term reaches deepest
        *factors, nu = best_form(question, system.scaled_height).weights
        lam, mu = sorted(factors, key=system.scaled_height)
        lowest = dominant(system, tuple(map(sub, nu, mu)))
        question = Question(MULTIPLICITY, system, (lam, lowest))
    depth, rows = question.depth(), limits.MEMORY // _LEAST_ROW_BYTES
    return depth is not None and _too_many_weights(system, question.weights[0], depth, rows)


def _count(question: Question, progress: Progress) -> int:
    try:
        if _cannot_fit(question):
            raise TableFullError
        return _run(question, progress)
    except TableFullError:
        raise TooLargeError(
            f"the classical method needs more than {limits.MEMORY >> 30} GB of working memory for "
            "this question"
        ) from None


def _too_many(question: Question, size: int, limit: int) -> TooLargeError:
    return TooLargeError(
        f"this {question.operation.noun} of {question.system} is too large: its size is about "
        f"{rounded(size, limit)}, and the limits are {limit:,} weights and {limits.MEMORY >> 30} "
        "GB of working memory; ask for single values instead"
    )


def dominant_weight_estimate(system: RootSystem, lam: Vector) -> int:
    """About how many dominant weights V(lam) has."""
    sizes = signed_sizes if system.family in SIGNED else general_sizes
    return sizes.dominant_weight_estimate(system, lam)


def _least_dominant_weights(lam: Sequence[int]) -> int:
    """A lower bound on the dominant weights: lam less up to lam[i] / 2 of each simple root i."""
    return prod(label // 2 + 1 for label in lam)


def _character(question: Question, progress: Progress) -> WeightCounts:
    system, (lam,) = question.system, question.weights
    limit, least = most_entries(system.rank), _least_dominant_weights(lam)
    try:
        if _too_many_weights(system, lam, None, limit):
            raise TableFullError
        return _run(question, progress)
    except TableFullError:
        size = max(least, dominant_weight_estimate(system, lam))
        raise _too_many(question, size, limit) from None


def _decomposition(question: Question, form: Question, progress: Progress) -> WeightCounts:
    """Decompose `form`, which is the `kernel_form` of the question, and shift its summands back."""
    system, (lam, mu) = form.system, form.weights
    shift = tuple(map(sub, map(add, *question.weights), map(add, lam, mu)))
    limit = most_entries(system.rank, sum(32 + x.bit_length() // 7 for x in shift if x))
    # Every depth up to the smaller of the two labels, at each node, gives a summand.
    least = prod(min(pair) + 1 for pair in zip(lam, mu))
    try:
        if least > limit or _too_many_weights(system, lam, None, limits.MEMORY // _LEAST_ROW_BYTES):
            raise TableFullError
        summands = _run(form, progress, limit)
    except TableFullError:
        orbits = dominant_weight_estimate(system, lam) * system.weyl_order
        below = dominant_weight_estimate(system, tuple(map(add, lam, mu)))
        raise _too_many(question, max(least, min(orbits, below)), limit) from None
    if any(shift):
        return {tuple(map(add, nu, shift)): count for nu, count in summands.items()}
    return summands
