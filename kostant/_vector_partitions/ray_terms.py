"""The kernels that add up the cones' terms along rays, offset + n * direction, modulo primes.

Along a ray a class of characters gives a polynomial in n whose coefficients have a period. The
totals have a section for each period, with a row of coefficients for each residue of n.
"""

import numpy as np

from .._runtime.compiling import jit_kernel, step
from .._runtime.residues import multiply_add, reduced, save
from .._runtime.words import larger, pointer_to, row_of
from .characters import ORDER, POLES, common_divisor
from .terms import (
    Terms,
    class_of,
    convolution,
    form_at,
    list_held,
    load,
    plus,
    product,
    read_constants,
    slot_at,
    splat,
    write_exponential,
)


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
def _add_rays(terms: Terms, chosen: np.ndarray, arrays: tuple[np.ndarray, ...]) -> None:
    held, direction_limbs, numbers, widths, sections, constants, tables = arrays[:7]
    offset_limbs, directions, offsets, weights, totals, room = arrays[7:]
    (size, rank), members = terms.vectors.shape, pointer_to(numbers, 0)
    degree = size - rank
    primes, _, over_factorials, _, _ = read_constants(constants, degree)
    at_offset, along = row_of(room, 0), row_of(room, degree + 1)
    for index in range(len(chosen)):
        n = chosen[index]
        for k in range(list_held(held, n, members)):
            table, p = row_of(tables, terms.places[n]), members[k]
            y = form_at(table, row_of(offsets, p * rank), rank, load(table, rank), primes)
            write_exponential(at_offset, y, degree, over_factorials, primes)
            y = form_at(table, row_of(directions, p * rank), rank, splat(0.0), primes)
            write_exponential(along, y, degree, over_factorials, primes)
            for e in range(degree + 1):
                save(along, e, product(load(along, e), load(row_of(weights, p), 0), primes))
            table = slot_at(table, rank + 1)
            for c in range(terms.starts[n] - 1, terms.starts[n + 1]):
                order, poles, g, stride = 1, degree, 0, 0
                if c >= terms.starts[n]:
                    row = row_of(terms.classes, c)
                    order, poles = row[ORDER], row[POLES]
                    g, stride = (
                        class_of(row, offset_limbs, p, rank),
                        class_of(row, direction_limbs, p, rank),
                    )
                period = order // common_divisor(order, stride)
                for residue in range(period):
                    total = row_of(totals, sections[period] + residue * widths[period])
                    for e in range(poles + 1):
                        own = slot_at(table, g * (poles + 1))
                        value = convolution(
                            own, slot_at(at_offset, poles - e), poles - e + 1, primes
                        )
                        save(
                            total,
                            e,
                            reduced(multiply_add(value, load(along, e), load(total, e)), primes),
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
