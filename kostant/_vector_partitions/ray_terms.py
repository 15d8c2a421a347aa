"""The kernels that add up the cones' terms along rays, offset + n * direction, modulo primes.

Along a ray a class of characters gives a polynomial in n whose coefficients have a period. The
totals have a section for each period, with a row of coefficients for each residue of n.
"""

from typing import Any

import numpy as np

from .._runtime.compiling import jit_kernel, step
from .._runtime.residues import multiply_add, reduced, save
from .._runtime.words import Pointer, after, larger, pointer_to, row_of, smaller
from .characters import ORDER, POLES, common_divisor
from .power_series import (
    convolution,
    load,
    plus,
    product,
    read_constants,
    slot_at,
    splat,
    write_exponential,
)
from .terms import Terms, class_of, form_at, list_held


@step
def _find_widths(terms: Terms, chosen: np.ndarray, arrays: tuple[np.ndarray, ...]) -> None:
    held, directions, numbers, widths = arrays
    (size, rank), members = terms.vectors.shape, pointer_to(numbers, 0)
    for index in range(len(chosen)):
        n = chosen[index]
        widths[1], count = size - rank + 1, list_held(held, n, members)
        for c in range(terms.starts[n], terms.starts[n + 1]):
            row = row_of(terms.classes, c)
            for k in range(count):
                period = row[ORDER] // common_divisor(
                    row[ORDER], class_of(row, directions, members[k], rank)
                )
                widths[period] = larger(widths[period], row[POLES] + 1)


@step
def _write_exponentials(
    table: Pointer, members: Pointer, count: int, arrays: Any, shape: Any
) -> None:
    """Write exp(t L) at the direction that some rays share, and then, weighted, at each offset."""
    (constants, directions, offsets, weights, room), (rank, degree) = arrays, shape
    primes, _, over_factorials, _, _ = read_constants(constants, degree)
    y = form_at(table, row_of(directions, members[0] * rank), rank, splat(0.0), primes)
    write_exponential(row_of(room, 0), y, degree, over_factorials, primes)
    for k in range(count):
        out, weight = row_of(room, (k + 2) * (degree + 1)), load(row_of(weights, members[k]), 0)
        y = form_at(table, row_of(offsets, members[k] * rank), rank, load(table, rank), primes)
        for e in range(degree + 1):
            save(out, e, product(weight, load(over_factorials, e), primes))
            weight = product(weight, y, primes)


@step
def _merge(
    images: Pointer, first: int, count: int, room: np.ndarray, sizes: Any, primes: Any
) -> None:
    """Add up the exponentials of the rays that start in one class, and mark them as taken."""
    (degree, poles), g = sizes, images[first]
    out = row_of(room, degree + 1)
    for e in range(poles + 1):
        save(out, e, splat(0.0))
    for k in range(first, count):
        if images[k] == g:
            images[k], own = -1, row_of(room, (k + 2) * (degree + 1))
            for e in range(poles + 1):
                save(out, e, plus(load(out, e), load(own, e)))
    for e in range(poles + 1):
        save(out, e, reduced(load(out, e), primes))


@step
def _add_rays(terms: Terms, chosen: np.ndarray, arrays: tuple[np.ndarray, ...]) -> None:
    held, direction_limbs, numbers, widths, sections, constants, tables = arrays[:7]
    offset_limbs, directions, offsets, weights, totals, room = arrays[7:]
    size, rank = terms.vectors.shape
    degree, primes = size - rank, read_constants(constants, 0)[0]
    together = len(room) // (degree + 1) - 2  # rays that are taken at once share their direction
    along, at_offsets, images = row_of(room, 0), row_of(room, degree + 1), row_of(numbers, 1)
    for index in range(len(chosen)):
        n = chosen[index]
        end = list_held(held, n, row_of(numbers, 0))
        for low in range(0, end, together):
            members, count = after(row_of(numbers, 0), low), smaller(together, end - low)
            table, points = (
                row_of(tables, terms.places[n]),
                (constants, directions, offsets, weights, room),
            )
            _write_exponentials(table, members, count, points, (rank, degree))
            table = slot_at(table, rank + 1)
            for c in range(terms.starts[n] - 1, terms.starts[n + 1]):
                order, poles, stride = 1, degree, 0
                for k in range(count):
                    images[k] = 0
                if c >= terms.starts[n]:
                    row = row_of(terms.classes, c)
                    order, poles, stride = (
                        row[ORDER],
                        row[POLES],
                        class_of(row, direction_limbs, members[0], rank),
                    )
                    for k in range(count):
                        images[k] = class_of(row, offset_limbs, members[k], rank)
                period = order // common_divisor(order, stride)
                for k in range(count):
                    g = images[k]
                    if g < 0:
                        continue
                    _merge(images, k, count, room, (degree, poles), primes)
                    for residue in range(period):
                        total = row_of(totals, sections[period] + residue * widths[period])
                        own = slot_at(table, g * (poles + 1))
                        for e in range(poles + 1):
                            value = convolution(
                                own, slot_at(at_offsets, poles - e), poles - e + 1, primes
                            )
                            save(
                                total,
                                e,
                                reduced(
                                    multiply_add(value, load(along, e), load(total, e)), primes
                                ),
                            )
                        g += stride - (order if g + stride >= order else 0)
                table = slot_at(table, order * (poles + 1))


@step
def _values(arrays: tuple[np.ndarray, ...], first: int) -> None:
    constants, totals, periods, widths, sections, out = arrays
    primes = read_constants(constants, 0)[0]
    for k in range(len(out)):
        n, total = reduced(splat(first + k), primes), splat(0.0)
        for i in range(len(periods)):
            period, value = periods[i], splat(0.0)
            row = row_of(totals, sections[period] + (first + k) % period * widths[period])
            for e in range(widths[period] - 1, -1, -1):
                value = reduced(multiply_add(value, n, load(row, e)), primes)
            total = plus(total, value)
        save(row_of(out, k), 0, total)


@jit_kernel
def find_widths(
    terms: tuple[np.ndarray, ...], chosen: np.ndarray, arrays: tuple[np.ndarray, ...]
) -> None:
    """For each period, find the most coefficients that a polynomial with it can have."""
    _find_widths(Terms(*terms), chosen, arrays)


@jit_kernel
def add_rays(
    terms: tuple[np.ndarray, ...], chosen: np.ndarray, arrays: tuple[np.ndarray, ...]
) -> None:
    """Add the terms of the chosen cones along the rays that end in them."""
    _add_rays(Terms(*terms), chosen, arrays)


@jit_kernel
def write_values(arrays: tuple[np.ndarray, ...], first: int) -> None:
    """Evaluate the totals at consecutive n."""
    _values(arrays, first)
