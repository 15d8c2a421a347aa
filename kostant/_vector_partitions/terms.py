"""The kernels that make the terms of cones modulo primes, and evaluate them at points.

The term of a cone is a sum over its classes of characters. For a class of order k with m poles, it
is a polynomial of degree m in y = L(b) - shift, whose coefficients depend on the class of b in Z/k.
A cone's table holds L, the shift, and then those coefficients for each class, the trivial one
first.
"""

from typing import Any, NamedTuple

import numpy as np

from .._runtime.compiling import jit_kernel, step
from .._runtime.residues import multiply_add, reduced, save, times
from .._runtime.words import Pointer, after, pointer_to, row_of, smaller, trailing_zeros
from .characters import FORM, ORDER, POLES
from .periodic import write_class_table
from .power_series import (
    EXPONENT_BITS,
    Residues,
    load,
    plus,
    product,
    read_constants,
    slot_at,
    splat,
    todd,
)
from .sizes import LIMB_BITS

BATCH = 32  # cones that share one modular inversion


class Terms(NamedTuple):
    """Some cones with their classes, and the place of each one's table."""

    vectors: np.ndarray
    bases: np.ndarray
    inverses: np.ndarray
    determinants: np.ndarray
    starts: np.ndarray  # of each cone's classes
    classes: np.ndarray
    places: np.ndarray


@step
def _write_form(
    table: Pointer, costs: Pointer, others: Pointer, n: int, terms: Terms, context: Any
) -> Residues:
    """Write L and the reduced costs, times the determinant. Return the product of minus those."""
    (primes, given, half), rank, count = context, terms.vectors.shape[1], 0
    basis, inverse, outside = (
        row_of(terms.bases, n),
        row_of(terms.inverses, n),
        after(others, len(terms.vectors)),
    )
    for j in range(len(terms.vectors)):
        outside[j] = 1
    for k in range(rank):
        total, outside[basis[k]] = splat(0.0), 0
        for i in range(rank):
            total = multiply_add(load(given, basis[i]), splat(inverse[i * rank + k]), total)
        save(table, k, reduced(total, primes))
    shift, even, odd = splat(0.0), splat(1.0), splat(1.0)
    for j in range(len(terms.vectors)):
        if outside[j]:
            total = times(load(given, j), splat(-terms.determinants[n]))
            for k in range(rank):
                total = multiply_add(load(table, k), splat(row_of(terms.vectors, j)[k]), total)
            total, others[count] = reduced(total, primes), j
            save(costs, count, times(total, splat(-1.0)))
            shift, even, odd, count = (
                plus(shift, total),
                odd,
                product(even, total, primes),
                count + 1,
            )
    save(table, rank, product(reduced(shift, primes), half, primes))
    return product(even, odd, primes)


@step
def _inverse(x: Residues, constants: np.ndarray, primes: Any) -> Residues:
    """Fermat's inverse, which is 0 in a lane that is 0."""
    power = splat(1.0)
    for bit in range(EXPONENT_BITS):
        factor = multiply_add(load(row_of(constants, 2), bit), plus(x, splat(-1.0)), splat(1.0))
        power, x = product(power, factor, primes), product(x, x, primes)
    return power


@step
def _over_factorials(
    table: Pointer, order: int, poles: int, over_factorials: Pointer, primes: Any
) -> None:
    for g in range(order):
        for i in range(poles - 1):
            at = g * (poles + 1) + i
            save(table, at, product(load(table, at), load(over_factorials, poles - i), primes))


@step
def _write_tables(
    terms: Terms, chosen: np.ndarray, arrays: tuple[np.ndarray, ...], scaled: bool
) -> None:
    constants, tables, room, numbers, sound = arrays
    size, rank = terms.vectors.shape
    degree = size - rank
    primes, reciprocals, over_factorials, logarithm, given = read_constants(constants, degree)
    products, before, costs = row_of(room, 0), row_of(room, BATCH), row_of(room, 2 * BATCH)
    context = primes, reciprocals, logarithm, slot_at(costs, BATCH * degree)
    for low in range(0, len(chosen), BATCH):
        count, total = smaller(BATCH, len(chosen) - low), splat(1.0)
        for k in range(count):
            n, forms = chosen[low + k], (primes, given, load(reciprocals, 2))
            table, own = row_of(tables, terms.places[n]), slot_at(costs, k * degree)
            save(products, k, _write_form(table, own, row_of(numbers, k), n, terms, forms))
            save(before, k, total)
            total = product(
                total, product(load(products, k), splat(terms.determinants[n]), primes), primes
            )
        save(row_of(sound, 0), 0, product(load(row_of(sound, 0), 0), total, primes))
        total = _inverse(total, constants, primes)
        for k in range(count - 1, -1, -1):  # Montgomery's trick gives each cone its own inverse
            n, own, scale = (
                chosen[low + k],
                slot_at(costs, k * degree),
                product(total, load(before, k), primes),
            )
            total = product(
                total, product(load(products, k), splat(terms.determinants[n]), primes), primes
            )
            table = row_of(tables, terms.places[n] + rank + 1)
            todd(table, own, degree, scale, context)
            _over_factorials(table, np.int64(scaled), degree, over_factorials, primes)
            table, over_determinant = (
                slot_at(table, degree + 1),
                product(scale, load(products, k), primes),
            )
            for c in range(terms.starts[n], terms.starts[n + 1]):
                row = row_of(terms.classes, c)
                cone = (
                    own,
                    row_of(numbers, k),
                    terms.determinants[n],
                    scale,
                    over_determinant,
                    over_factorials,
                )
                write_class_table(table, row, cone, terms.vectors, context)
                _over_factorials(table, row[ORDER] * scaled, row[POLES], over_factorials, primes)
                table = slot_at(table, row[ORDER] * (row[POLES] + 1))


@jit_kernel
def prepare(
    terms: tuple[np.ndarray, ...], chosen: np.ndarray, arrays: tuple[np.ndarray, ...], scaled: bool
) -> None:
    """Write the tables of the chosen cones. Entry i of a row goes with y^(m - i) / (m - i)!.

    If `scaled`, the factorial is in the table. A lane of `sound` becomes 0 if its prime fails.
    """
    _write_tables(Terms(*terms), chosen, arrays, scaled)


@step
def class_of(row: Pointer, limbs: np.ndarray, point: int, rank: int) -> int:
    """The image of a point in Z/k."""
    value = 0
    for at in range(0, limbs.shape[1], rank):
        value <<= LIMB_BITS
        for k in range(rank):
            value += row[FORM + k] * row_of(limbs, point)[at + k]
        value %= row[ORDER]
    return value


@step
def form_at(table: Pointer, point: Pointer, rank: int, start: Residues, primes: Any) -> Residues:
    for k in range(rank):
        start = multiply_add(load(table, k), load(point, k), start)
    return reduced(start, primes)


@step
def list_held(held: np.ndarray, n: int, out: Pointer) -> int:
    """List the points that a cone holds. If there is no list of bits, it holds the only point."""
    count, out[0] = int(len(held) == 0), 0
    for word in range(held.shape[1] if len(held) else 0):
        bits = row_of(held, n)[word]
        while bits:
            out[count], count, bits = 64 * word + trailing_zeros(bits), count + 1, bits & bits - 1
    return count


@step
def _add_terms(terms: Terms, chosen: np.ndarray, arrays: tuple[np.ndarray, ...]) -> None:
    constants, tables, held, limbs, points, totals, room, numbers = arrays
    size, rank = terms.vectors.shape
    degree, primes, members = size - rank, read_constants(constants, 0)[0], pointer_to(numbers, 0)
    ys, squares, values = row_of(room, 0), row_of(room, len(totals)), row_of(room, 2 * len(totals))
    for index in range(len(chosen)):
        n = chosen[index]
        table, count = row_of(tables, terms.places[n]), list_held(held, n, members)
        for k in range(count):
            y = form_at(table, row_of(points, members[k] * rank), rank, load(table, rank), primes)
            save(ys, k, y)
            save(squares, k, product(y, y, primes))
            save(values, k, load(table, rank + 1))
        table = slot_at(table, rank + 1)
        for i in range(2, degree + 1, 2):  # the trivial class has only every other power
            coefficient = load(table, i)
            for k in range(count):
                save(
                    values,
                    k,
                    reduced(multiply_add(load(values, k), load(squares, k), coefficient), primes),
                )
        for k in range(count if degree & 1 else 0):
            save(values, k, product(load(values, k), load(ys, k), primes))
        table = slot_at(table, degree + 1)
        for c in range(terms.starts[n], terms.starts[n + 1]):
            row = row_of(terms.classes, c)
            for k in range(count):
                own = slot_at(table, class_of(row, limbs, members[k], rank) * (row[POLES] + 1))
                value = load(own, 0)
                for i in range(1, row[POLES] + 1):
                    value = reduced(multiply_add(value, load(ys, k), load(own, i)), primes)
                save(values, k, plus(load(values, k), value))
            table = slot_at(table, row[ORDER] * (row[POLES] + 1))
        for k in range(count):  # a total is exact for 2^30 classes, more than any call is given
            total = row_of(totals, members[k])
            save(total, 0, plus(load(total, 0), load(values, k)))


@jit_kernel
def evaluate(
    terms: tuple[np.ndarray, ...], chosen: np.ndarray, arrays: tuple[np.ndarray, ...]
) -> None:
    """Add the terms of the chosen cones to the total of each point that they hold."""
    _add_terms(Terms(*terms), chosen, arrays)


@step
def _search(walls: np.ndarray, skips: np.ndarray, above: np.ndarray, chosen: np.ndarray) -> int:
    n, count, sides = 0, 0, pointer_to(above, np.uint8(0))
    while n < len(walls):
        level, own = 0, row_of(walls, n)
        while level < walls.shape[1] and sides[own[level]]:
            level += 1
        chosen[count], count = n, count + (level == walls.shape[1])
        n = row_of(skips, n)[level]
    return count


@jit_kernel
def select(walls: np.ndarray, skips: np.ndarray, above: np.ndarray, chosen: np.ndarray) -> int:
    """List the cones whose walls all have a point above them. Return how many they are."""
    return _search(walls, skips, above, chosen)
