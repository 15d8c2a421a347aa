"""The recursions alone, with no planner, either surely compiled or surely interpreted."""

from contextlib import nullcontext
from functools import partial

from kostant._planning.estimates import recursion_seconds
from kostant._questions import CHARACTER, DECOMPOSE, MULTIPLICITY, PARTITION, TENSOR, from_row
from kostant._recursions.solving import ENTRIES, kernel_form, solve

from ..support import interpreted


def _solve(operation, system, *weights, progress=None, compiled=True):
    question = from_row(operation, system, sum(weights, ()))
    if compiled:
        assert all(entry.compile() for entry in ENTRIES[system.family].values())
    with nullcontext() if compiled else interpreted():
        return solve(question, progress)


def seconds(operation, system, *weights):
    form = kernel_form(from_row(operation, system, sum(weights, ())))
    return recursion_seconds(form) if form else 1e-6


partition, multiplicity, tensor_coefficient, dominant_character, decompose = (
    partial(_solve, operation)
    for operation in (PARTITION, MULTIPLICITY, TENSOR, CHARACTER, DECOMPOSE)
)
