"""The table of a class of characters that is not trivial, in compiled code.

The table is a power series in t with coefficients in F_p[x] / (x^k - 1), and has a row for each
power of x. Only what the primitive roots of unity see is kept, so no such root has to be in F_p.
"""

from typing import Any

import numpy as np

from .._runtime.compiling import step
from .._runtime.residues import multiply_add, reduced, save, times
from .._runtime.words import Pointer, after, row_of
from .characters import FORM, ORDER, POLES, common_divisor
from .power_series import (
    Residues,
    convolution,
    load,
    plus,
    product,
    slot_at,
    splat,
    todd,
    write_exponential,
)

SMALL_ORDER = 24  # up to this order, the logarithms of many factors are added up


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


def _divide_table(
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


_divide = step(_divide_table, inline=False)


@step
def _image(form: Pointer, vectors: np.ndarray, j: int, order: int) -> int:
    value = 0
    for k in range(vectors.shape[1]):
        value += form[k] * row_of(vectors, j)[k]
    return value % order


@step
def _share(cone: Any, order: int, a: int, primes: Any) -> Residues:
    """1 over the length of a cycle of the step a."""
    return product(splat(cone[2] // order * common_divisor(order, a)), cone[4], primes)


@step
def _write_logarithmic_derivative(
    out: Pointer, shape: Any, images: Pointer, cone: Any, primes: Any
) -> None:
    """That of the product of the 1 / (1 - x^a exp(c t)). Factors with one a differ by a scale."""
    (order, width, degree), costs, over_factorials = shape, cone[0], cone[5]
    single, sums = slot_at(out, order * width), slot_at(out, 2 * order * width)
    for i in range(order * width):
        save(out, i, splat(0.0))
    for a in range(1, order):
        copies = 0
        for i in range(width):
            save(sums, i, splat(0.0))
        for j in range(degree):
            power, copies = load(costs, j), copies + (images[j] == a)
            for i in range(width if images[j] == a else 0):
                save(sums, i, plus(load(sums, i), power))
                power = product(power, load(costs, j), primes)
        if copies == 0:
            continue
        for i in range(order * width):
            save(single, i, splat(0.0))
        _write_ramanujan_sums(single, order, width)
        _divide(single, (order, width, a), over_factorials, _share(cone, order, a, primes), primes)
        for g in range(order):  # the constant term is x^a / (1 - x^a), and so is one step on
            for i in range(width):
                term = load(single, (g if i else (g + order - a) % order) * width + i)
                factor = reduced(load(sums, i), primes)
                save(
                    out,
                    g * width + i,
                    reduced(multiply_add(term, factor, load(out, g * width + i)), primes),
                )


@step
def _extend(table: Pointer, shape: Any, derivative: Pointer, scales: Any, primes: Any) -> None:
    """From a table's constant term and its logarithmic derivative, find its other terms."""
    (order, width, _), (over_order, reciprocals) = shape, scales
    for n in range(1, width):
        scale = product(over_order, load(reciprocals, n), primes)
        for g in range(order):
            total = splat(0.0)
            for h in range(order):
                last = slot_at(table, (g - h + (order if g < h else 0)) * width + n - 1)
                total = plus(total, convolution(slot_at(derivative, h * width), last, n, primes))
            save(table, g * width + n, product(reduced(total, primes), scale, primes))


@step
def write_class_table(
    table: Pointer, row: Pointer, cone: Any, vectors: np.ndarray, context: Any
) -> None:
    """Write the table of one class of a cone."""
    primes, reciprocals, _, work = context
    costs, others, _, scale, _, over_factorials = cone
    degree, order, width = len(vectors) - vectors.shape[1], row[ORDER], row[POLES] + 1
    poles, series = slot_at(work, 4 * degree + 2), slot_at(work, 5 * degree + 2)
    exponential, images = slot_at(work, 6 * degree + 3), after(others, len(vectors))
    count, shift = 0, splat(0.0)
    for j in range(degree):
        images[j] = _image(after(row, FORM), vectors, others[j], order)
        if images[j]:
            scale = product(scale, times(load(costs, j), splat(-1.0)), primes)
            shift = plus(shift, load(costs, j))
        else:
            save(poles, count, load(costs, j))
            count += 1
    todd(poles, poles, count, scale, context)
    shift = product(reduced(shift, primes), load(over_factorials, 2), primes)
    write_exponential(exponential, shift, count, over_factorials, primes)
    for i in range(width):
        save(series, i, convolution(poles, slot_at(exponential, i), i + 1, primes))
    by_logarithms = count > 3 and order <= SMALL_ORDER and 2 * order < degree - count
    length = 1 if by_logarithms else width  # of the series that is divided by each factor
    _write_ramanujan_sums(table, order, length)
    for g in range(0 if by_logarithms else order):
        ramanujan = load(table, g * width)
        for i in range(width):
            save(table, g * width + i, product(ramanujan, load(series, i), primes))
    for j in range(degree):
        if images[j]:
            write_exponential(exponential, load(costs, j), length - 1, over_factorials, primes)
            _divide(
                table,
                (order, length, images[j]),
                exponential,
                _share(cone, order, images[j], primes),
                primes,
            )
    if by_logarithms:
        for g in range(order - 1, 0, -1):
            save(table, g * width, load(table, g))
        _write_logarithmic_derivative(exponential, (order, width, degree), images, cone, primes)
        _extend(
            table,
            (order, width, degree),
            exponential,
            (_share(cone, order, 1, primes), reciprocals),
            primes,
        )
        for g in range(order):
            for i in range(count, -1, -1):
                save(
                    table,
                    g * width + i,
                    convolution(series, slot_at(table, g * width + i), i + 1, primes),
                )
