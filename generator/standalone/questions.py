"""Preparing questions."""

from functools import partial
from typing import Any

import numpy as np

from kostant._runtime.compiling import jit_kernel, step
from kostant._runtime.wide import as_float
from kostant._runtime.words import Pointer, after, larger, pointer_to, row_of

from .primes import *
from .sealing import *
from .tables import *

PARTITION, MULTIPLICITY, TENSOR = 1, 2, 3  # the number of weights in a question
DEPTH, LAM, MU, TARGET, PREPARED = (k * RANK for k in range(5))  # the parts of a question


def kernel(function: Any) -> Any:
    """Compile a function on its first use, and cache the code."""
    return cached_under_seal(jit_kernel(function))


@step
def _make_dominant(labels: Pointer) -> None:
    """Replace a weight by its dominant conjugate under the Weyl group."""
    i = 0
    while i < RANK:
        label, i = labels[i], i + 1
        if label < 0:
            for j in range(RANK):
                labels[j] -= label * row_of(CARTAN, j)[i - 1]
            i = 0


@step
def _prepare(labels: Pointer, operation: int, zero: int, start: Pointer) -> None:
    """Write a question in its cheapest form. Its depth starts with -1 if it plainly gives 0."""
    lam = mu = nu = zero
    for j in range(RANK):
        start[LAM + j] = labels[j] if operation > PARTITION else zero
        start[MU + j] = labels[RANK + j] if operation == TENSOR else zero
        start[TARGET + j] = labels[(operation - 1) * RANK + j]
        lam, mu, nu = lam + start[LAM + j], mu + start[MU + j], nu + start[TARGET + j]
    # The coefficient is symmetric in lam, mu and the dual of nu; the largest gives the least depth.
    if operation == TENSOR and larger(lam, mu) > nu:
        largest = LAM if lam >= mu else MU
        for j in range(RANK):
            source, target = largest + j, TARGET + DUAL[j]
            start[source], start[target] = start[target], start[source]
    if operation == MULTIPLICITY:
        _make_dominant(after(start, TARGET))
    empty = False
    for i in range(RANK):
        depth = zero
        for j in range(RANK):
            depth += row_of(TO_ROOTS, i)[j] * (start[LAM + j] + start[MU + j] - start[TARGET + j])
        if operation == PARTITION:
            depth = DETERMINANT * start[TARGET + i]
        empty |= depth < 0 or depth % DETERMINANT != 0
        start[DEPTH + i] = depth // DETERMINANT
    if empty:
        start[DEPTH] = zero - 1


@partial(step, makes_arrays=True)
def prepare_all(
    data: bytes, operation: int, zero: int, words: int, available: int
) -> tuple[np.ndarray, np.ndarray]:
    """Return the prepared questions, and a sum of 0 for each of them and each prime.

    Labels have the type of `zero`, and take so many words. Sums with no rows have more columns than
    there are primes `available`, or none at all if a question is not valid.
    """
    size, valid = len(data) // (8 * words * operation * RANK), True
    prepared = np.empty(size * PREPARED * words + RANK, np.int64)
    deepest = after(pointer_to(prepared, 0.0), size * PREPARED * words)
    for j in range(RANK):
        deepest[j] = 0.0
    for row in range(size):
        labels = after(pointer_to(data, zero), row * operation * RANK)
        for k in range(operation * RANK):
            highest = operation == TENSOR or k < (operation - 1) * RANK
            valid &= labels[k] >= 0 or not highest
            valid &= words > 1 or -MAX_LABEL <= labels[k] <= MAX_LABEL
        if valid:
            start = after(pointer_to(prepared, zero), row * PREPARED)
            _prepare(labels, operation, zero, start)
            for j in range(RANK if start[DEPTH] >= 0 else 0):
                deepest[j] = larger(deepest[j], as_float(start[DEPTH + j]))
    primes = primes_needed(deepest) if valid else 0
    return prepared, np.zeros((size if 0 < primes <= available else 0, primes), np.int64)
