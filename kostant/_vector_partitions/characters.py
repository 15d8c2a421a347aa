"""The characters of a cone's group, which is the lattice modulo the cone's own.

A class of conjugate characters is a map onto Z/k, by a form u. Its vectors with u . vector = 0 give
the poles of its term.
"""

import numpy as np

from .._runtime.compiling import jit_kernel, step
from .._runtime.words import Pointer, after, pointer_to, row_of

# The columns of a class. The entries of its form follow.
ORDER, POLES, FORM = 0, 1, 2


@step
def common_divisor(x: int, y: int) -> int:
    while y:
        x, y = y, x % y
    return x


@step
def _euclid(first: Pointer, second: Pointer, lead: int, line: tuple[int, int, int]) -> None:
    """Combine two lines of a matrix, modulo a number, until the second is 0 at a place."""
    length, stride, modulus = line
    while second[lead]:
        quotient = first[lead] // second[lead]
        for k in range(0, length * stride, stride):
            first[k], second[k] = second[k], (first[k] - quotient * second[k]) % modulus


@step
def _diagonalise(matrix: Pointer, rank: int, modulus: int) -> None:
    """Each row has two copies of a character. Only the first takes the operations on columns."""
    for i in range(rank):
        row, is_clear = after(matrix, 2 * rank * i), False
        while not is_clear:
            for k in range(i + 1, rank):
                if row[k]:
                    _euclid(
                        after(matrix, i), after(matrix, k), 2 * rank * i, (rank, 2 * rank, modulus)
                    )
            is_clear = True
            for k in range(i + 1, rank):
                other = after(matrix, 2 * rank * k)
                if row[i] and other[i] % row[i] == 0:
                    quotient = other[i] // row[i]
                    for c in range(2 * rank if quotient else 0):
                        other[c] = (other[c] - quotient * row[c]) % modulus
                elif other[i]:
                    _euclid(row, other, i, (2 * rank, 1, modulus))
                    is_clear = False


@step
def _write_class(row: Pointer, order: int, vectors: np.ndarray) -> None:
    rank = vectors.shape[1]
    row[ORDER], row[POLES] = order, -rank  # the basis itself gives no pole
    for j in range(len(vectors)):
        value = 0
        for k in range(rank):
            value += row[FORM + k] * row_of(vectors, j)[k]
        row[POLES] += value % order == 0


@step
def _of_cone(
    inverse: Pointer, size: int, vectors: np.ndarray, out: Pointer, room: np.ndarray
) -> int:
    """Write the classes but the trivial one, by rising order. Return how many they are."""
    rank, matrix, found, cyclic = vectors.shape[1], pointer_to(room, 0), 0, 0
    orders, places = after(matrix, 2 * rank * rank), after(matrix, 2 * rank * rank + rank)
    element, multiple, taken = after(places, rank), after(places, 2 * rank), after(places, 3 * rank)
    for i in range(rank):  # the rows of the inverse generate the characters
        for k in range(rank):
            matrix[2 * rank * i + k] = matrix[2 * rank * i + rank + k] = (
                inverse[i * rank + k] % size
            )
    _diagonalise(matrix, rank, size)
    for i in range(rank):
        orders[cyclic], places[cyclic] = size // common_divisor(size, matrix[2 * rank * i + i]), i
        cyclic += orders[cyclic] > 1
    for index in range(size if cyclic > 1 else 0):
        taken[index] = index == 0
    for order in range(2, size + 1):
        if size % order:
            continue
        # Go through the elements that this number kills. Those of a lower order are taken already.
        count = 1
        for i in range(cyclic):
            count *= common_divisor(order, orders[i])
        for number in range(1, count if cyclic > 1 else 2):
            index, rest = 0, number
            for i in range(cyclic):
                choices = common_divisor(order, orders[i])
                element[i], multiple[i] = rest % choices * (orders[i] // choices), 0
                index, rest = index * orders[i] + element[i], rest // choices
            if cyclic > 1 and taken[index]:
                continue
            for _ in range(order if cyclic > 1 else 0):
                index = 0
                for i in range(cyclic):
                    multiple[i] += element[i] - (
                        orders[i] if multiple[i] + element[i] >= orders[i] else 0
                    )
                    index = index * orders[i] + multiple[i]
                taken[index] = 1
            row, found = after(out, found * (FORM + rank)), found + 1
            for k in range(rank):
                value = 0
                for i in range(cyclic):
                    value += element[i] * matrix[2 * rank * places[i] + rank + k]
                row[FORM + k] = value % size // (size // order)
            _write_class(row, order, vectors)
    return found


@step
def _of_cones(arrays: tuple[np.ndarray, ...], first: int, end: int) -> int:
    inverses, determinants, vectors, starts, classes, room = arrays
    for n in range(first, end):
        if starts[n] + determinants[n] > len(classes):
            return n
        starts[n + 1] = starts[n]
        if determinants[n] > 1:
            out = row_of(classes, starts[n])
            starts[n + 1] += _of_cone(row_of(inverses, n), determinants[n], vectors, out, room)
    return end


@jit_kernel
def list_classes(arrays: tuple[np.ndarray, ...], first: int, end: int) -> int:
    """List the classes of some cones for as long as they surely fit. Return the next cone."""
    return _of_cones(arrays, first, end)
