"""The recursions alone, with no planner, either surely compiled or surely interpreted."""

from contextlib import nullcontext
from functools import partial
from unittest import mock

from kostant._planning.estimates import recursion_seconds
from kostant._questions import (
    CHARACTER,
    DECOMPOSE,
    MULTIPLICITY,
    PARTITION,
    TENSOR,
    from_coordinates,
)
from kostant._recursions.solving import ENTRIES, kernel_form, solve
from kostant._runtime.jobs import run

from ..support import interpreted


def _solve(operation, system, *weights, progress=None, compiled=True):
    question = from_coordinates(operation, system, sum(weights, ()))
    if compiled:
        assert all(entry.compile() for entry in ENTRIES[system.family].values())
    with nullcontext() if compiled else interpreted():
        return solve(question, progress)


def seconds(operation, system, *weights):
    form = kernel_form(from_coordinates(operation, system, sum(weights, ())))
    return recursion_seconds(form) if form else 1e-6


partition, multiplicity, tensor_coefficient, dominant_character, decompose = (
    partial(_solve, operation)
    for operation in (PARTITION, MULTIPLICITY, TENSOR, CHARACTER, DECOMPOSE)
)


def job_for(operation, system, labels, bits):
    entry = ENTRIES[system.family][operation]
    return run.Job(entry, system.rank, labels, bits=lambda: bits, system=system)


def from_residues(operation, system, labels, bits):
    """A kernel's answer by way of primes, as if its exact pass had overflowed."""
    run_once = run.run_once

    def overflowing(job, compiled, report, modulus=0):
        return run_once(job, compiled, report, modulus) if modulus else (run.OVERFLOW, None)

    with mock.patch.object(run, "run_once", overflowing):
        return run.run_job(job_for(operation, system, labels, bits), True)
