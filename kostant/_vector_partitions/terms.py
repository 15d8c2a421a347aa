"""The kernels that make the terms of cones modulo primes, and evaluate them at points.

The term of a cone is a sum over its classes of characters. For a class of order k with m poles, it
is a polynomial of degree m in y = L(b) - shift, whose coefficients depend on the class of b in Z/k.
A cone's table holds L, the shift, and then those coefficients for each class, the trivial one
first.
"""

from typing import Any, NamedTuple

import numpy as np

from .._runtime.compiling import jit_kernel, step
from .._runtime.residues import float_vectors, multiply_add, reduced, save, times
from .._runtime.words import Pointer, after, pointer_to, row_of, smaller, trailing_zeros
from .characters import FORM, ORDER, POLES, common_divisor
from .sizes import LANES, LIMB_BITS

load, splat = float_vectors(LANES)
Residues = Any  # a vector of one number modulo each prime

EXPONENT_BITS = 24
BATCH = 32  # cones that share one modular inversion
# The first slots of the constants are 1 / p, -p and the bits of p - 2. Four sections follow.
SECTIONS = 2 + EXPONENT_BITS
_MOST_ADDED = 64  # products of residues that are added before a reduction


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
def slot_at(slots: Pointer, number: int) -> Pointer:
    return after(slots, LANES * number)


@step
def plus(x: Residues, y: Residues) -> Residues:
    return multiply_add(x, splat(1.0), y)


@step
def product(x: Residues, y: Residues, primes: Any) -> Residues:
    return reduced(times(x, y), primes)


@step
def read_constants(
    constants: np.ndarray, degree: int
) -> tuple[Any, Pointer, Pointer, Pointer, Pointer]:
    """The primes; 1 / n; 1 / n!; n times the coefficients of the logarithm of Todd; the costs."""
    start, size = row_of(constants, SECTIONS), degree + 3
    primes = load(row_of(constants, 0), 0), load(row_of(constants, 0), 1)
    return primes, start, slot_at(start, size), slot_at(start, 2 * size), slot_at(start, 3 * size)


@step
def convolution(first: Pointer, last: Pointer, count: int, primes: Any) -> Residues:
    """The sum of first[k] * last[-k] for k below the count."""
    total = splat(0.0)
    for k in range(count):
        total = multiply_add(load(first, k), load(last, -k), total)
        if k % _MOST_ADDED == _MOST_ADDED - 1:
            total = reduced(total, primes)
    return reduced(total, primes)


@step
def write_exponential(
    out: Pointer, x: Residues, degree: int, over_factorials: Pointer, primes: Any
) -> None:
    """The coefficients of exp(x t)."""
    power = splat(1.0)
    for k in range(degree + 1):
        save(out, k, product(power, load(over_factorials, k), primes))
        power = product(power, x, primes)


def _todd_series(out: Pointer, costs: Pointer, count: int, scale: Residues, context: Any) -> None:
    """Write the series of scale * product of (c t / 2) / sinh(c t / 2), by its logarithm."""
    primes, reciprocals, logarithm, work = context
    powers, sums, even = (
        slot_at(work, count),
        slot_at(work, 2 * count),
        slot_at(work, 3 * count + 1),
    )
    for j in range(count):
        save(work, j, product(load(costs, j), load(costs, j), primes))
        save(powers, j, load(work, j))
    save(even, 0, scale)
    for n in range(1, count // 2 + 1):
        total = splat(0.0)
        for j in range(count):
            total = plus(total, load(powers, j))
            save(powers, j, product(load(powers, j), load(work, j), primes))
        save(sums, n, product(reduced(total, primes), load(logarithm, n), primes))
        total = convolution(slot_at(sums, 1), slot_at(even, n - 1), n, primes)
        save(even, n, product(total, load(reciprocals, n), primes))
    for n in range(count + 1):
        save(out, n, splat(0.0) if n & 1 else load(even, n >> 1))


_todd = step(_todd_series, inline=False)


@step
def _write_ramanujan_sums(table: Pointer, order: int, width: int) -> None:
    """Start each row with the sum of its powers of the primitive roots of unity of an order."""
    for g in range(order):
        save(table, g * width, splat(0.0))
    divisor = 1
    while divisor <= order:  # the sum over squarefree divisors, by Moebius inversion
        rest, factor, sign = divisor if order % divisor == 0 else 0, 2, 1
        while rest > 1:
            factor = factor if factor * factor <= rest else rest
            if rest % factor == 0:
                rest, sign = rest // factor if rest // factor % factor else 0, -sign
            factor += 1
        for g in range(0, order if rest else 0, order // divisor):
            save(table, g * width, plus(load(table, g * width), splat(sign * order // divisor)))
        divisor += 1


@step
def _divide(
    table: Pointer, shape: tuple[int, int, int], exponential: Pointer, share: Residues, primes: Any
) -> None:
    """Divide a table by 1 - x^a exp(c t). `share` is 1 over the length of a cycle of the step a.

    The sum along each cycle is 0, and is kept so, since only primitive roots of unity count.
    """
    order, width, a = shape
    cycles = common_divisor(order, a)
    for i in range(width):
        for first in range(cycles):
            running, total, g = splat(0.0), splat(0.0), first
            for _ in range(order // cycles):
                before = slot_at(table, g * width + i - 1)
                g += a - (order if g + a >= order else 0)
                term = load(table, g * width + i)
                if i:
                    term = plus(term, convolution(slot_at(exponential, 1), before, i, primes))
                running = plus(running, term)
                term = reduced(running, primes)
                total = plus(total, term)
                save(table, g * width + i, term)
            mean = product(reduced(total, primes), share, primes)
            for g in range(first, order, cycles):
                term = multiply_add(mean, splat(-1.0), load(table, g * width + i))
                save(table, g * width + i, reduced(term, primes))


@step
def _image(form: Pointer, vectors: np.ndarray, j: int, order: int) -> int:
    value = 0
    for k in range(vectors.shape[1]):
        value += form[k] * row_of(vectors, j)[k]
    return value % order


@step
def _write_class_table(table: Pointer, row: Pointer, cone: Any, terms: Terms, context: Any) -> None:
    """Write the table of a class that is not trivial."""
    (primes, _, _, work), (costs, others, determinant, scale, over_determinant, over_factorials) = (
        context,
        cone,
    )
    degree, order, width = len(terms.vectors) - terms.vectors.shape[1], row[ORDER], row[POLES] + 1
    poles, series, exponential = (
        slot_at(work, 4 * degree + 2),
        slot_at(work, 5 * degree + 2),
        slot_at(work, 6 * degree + 3),
    )
    count, shift = 0, splat(0.0)
    for j in range(degree):
        if _image(after(row, FORM), terms.vectors, others[j], order):
            scale, shift = (
                product(scale, times(load(costs, j), splat(-1.0)), primes),
                plus(shift, load(costs, j)),
            )
        else:
            save(poles, count, load(costs, j))
            count += 1
    _todd(poles, poles, count, scale, context)
    shift = product(reduced(shift, primes), load(over_factorials, 2), primes)
    write_exponential(exponential, shift, count, over_factorials, primes)
    for i in range(width):
        save(series, i, convolution(poles, slot_at(exponential, i), i + 1, primes))
    _write_ramanujan_sums(table, order, width)
    for g in range(order):
        ramanujan = load(table, g * width)
        for i in range(width):
            save(table, g * width + i, product(ramanujan, load(series, i), primes))
    for j in range(degree):
        a = _image(after(row, FORM), terms.vectors, others[j], order)
        if a:
            write_exponential(exponential, load(costs, j), count, over_factorials, primes)
            share = splat(determinant // order * common_divisor(order, a))
            _divide(
                table,
                (order, width, a),
                exponential,
                product(share, over_determinant, primes),
                primes,
            )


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
            _todd(table, own, degree, scale, context)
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
                _write_class_table(table, row, cone, terms, context)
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
