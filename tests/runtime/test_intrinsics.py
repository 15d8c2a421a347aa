"""Each intrinsic of the runtime against Python's integers."""

import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kostant._runtime.compiling import jit_kernel, step
from kostant._runtime.residues import (
    float_vectors,
    multiply_add,
    reduced,
    residues_of,
    save,
    times,
    to_mixed_radix,
)
from kostant._runtime.vectors import (
    append_lanes,
    as_numbers,
    exact_quotient,
    gather,
    integer_vectors,
    lane_count,
    lanes_up_to,
    maximum,
    minimum,
    overwrite_lanes,
    where,
)
from kostant._runtime.wide import WIDE_WORDS, as_float, define_wide_operators, is_wide, wide_zero
from kostant._runtime.words import (
    add_atomically,
    after,
    aligned,
    bit_count,
    keep_loops_short,
    larger,
    pointer_to,
    row_of,
    smaller,
    trailing_zeros,
)

PRIMES = [16777213, 16777199, 16777183, 16777153]
numbered, (load, splat) = integer_vectors(8), float_vectors(4)


def signed(bits):
    return st.integers(-(1 << bits), (1 << bits) - 1)


def lists(elements, size):
    return st.lists(elements, min_size=size, max_size=size)


VECTORS = lists(signed(40) | signed(9), 8)


def lined_up(numbers, dtype=np.int64):
    """An array that starts a line of the processor's cache, as vectors need."""
    space = np.zeros(len(numbers) + 8, dtype)
    array = space[-space.ctypes.data % 64 // 8 :][: len(numbers)]
    array[:] = numbers
    return array


@jit_kernel
def on_words(table, x, y):
    keep_loops_short()
    first, row = pointer_to(table, 0), row_of(table, 2)
    before = add_atomically(first, y)
    found = row[1], after(first, 5)[0], aligned(after(first, 1))[0], before, first[0]
    return found, bit_count(x), trailing_zeros(x | 1 << 62), smaller(x, y), larger(x, y)


@given(signed(61), signed(61))
def test_pointers_and_words(x, y):
    table = lined_up(range(100, 112)).reshape(4, 3)
    bits, zeros = (x % 2**64).bit_count(), next(k for k in range(63) if (x | 1 << 62) >> k & 1)
    assert on_words(table, x, y) == ((107, 105, 108, 100, 100 + y), bits, zeros, *sorted((x, y)))


@step
def vector_step(memory, n, bits):
    x, y, out = memory[0], memory[1], after(memory, 2)
    out[0], out[1], out[2], out[3], out[4], out[5] = x + y, x - n, x * n, x & y, x | y, x ^ y
    out[6], out[7], out[8], out[9] = x << n, x >> n, minimum(x, y), maximum(x, y)
    out[10], out[11], out[12] = where(bits, x, y), gather(memory, y & 15), exact_quotient(x * n, n)
    out[13], out[14] = numbered(0), y
    overwrite_lanes(after(out, 14), x, bits & 7)
    append_lanes(after(out, 15), 3, x, bits)
    return x < y, x >= n, lanes_up_to(x, y & 1023), lane_count(x), as_numbers(memory)[9]


@jit_kernel
def on_vectors(array, n, bits):
    return vector_step(pointer_to(array, numbered(0)), n, bits)


@given(VECTORS, VECTORS, st.integers(1, 16), st.integers(0, 255))
def test_integer_vectors(x, y, n, bits):
    array = lined_up(x + y + [0] * 8 * 17)
    returned, found = on_vectors(array, n, bits), array[16:].reshape(-1, 8).tolist()
    by_lane = [
        (
            *(a + b, a - n, a * n, a & b, a | b, a ^ b, a << n, a >> n, min(a, b), max(a, b)),
            *(a if bits >> k & 1 else b, (x + y)[b & 15], a, k, a if k >= bits & 7 else b),
        )
        for k, (a, b) in enumerate(zip(x, y))
    ]
    assert found[:15] == [*map(list, zip(*by_lane))]
    chosen = [a for k, a in enumerate(x) if bits >> k & 1]
    assert (found[15] + found[16])[: 3 + len(chosen)] == [0, 0, 0, *chosen]
    tests = zip(*((a < b, a >= n, 0 <= a <= b & 1023) for a, b in zip(x, y)))
    assert returned == (*(sum(t << k for k, t in enumerate(test)) for test in tests), 8, y[1])


@step
def wide_step(memory, n, floats):
    x, y = memory[0], memory[1]
    memory[2], memory[3], memory[4], memory[5] = x + y, n - x, x * n, x >> n
    memory[6], primes = x // n, (load(floats, 0), load(floats, 1))
    save(floats, 2, residues_of(x, primes))
    return (x % n, x & 255, x < y, x <= n, n > x, x >= y), as_float(y), is_wide(x), is_wide(n)


@step
def wide_quotient(vectors, n):
    vectors[8] = exact_quotient(vectors[4], n)


@jit_kernel
def on_wide(array, n, floats):
    found = wide_step(pointer_to(array, wide_zero()), n, pointer_to(floats, 0.0))
    wide_quotient(pointer_to(array, numbered(wide_zero())), n)
    return found


def prime_slots(*others):
    return np.array([[1 / p for p in PRIMES], [-p for p in PRIMES], *others], np.float64)


def assert_residues(found, numbers):
    for residue, number, p in zip(found.tolist(), numbers, PRIMES, strict=True):
        assert (int(residue) - number) % p == 0 and abs(residue) <= p // 2 + 5


@given(signed(240) | signed(60), st.integers(0, 2**240), st.integers(1, 16))
def test_wide_integers(x, y, n):
    define_wide_operators()
    size = 8 * WIDE_WORDS
    data = b"".join(z.to_bytes(size, sys.byteorder, signed=True) for z in (x, y, *[0] * 7))
    array, floats = lined_up(np.frombuffer(data, np.int64)), prime_slots([0] * 4)
    plain, rounded, *kinds = on_wide(array, n, floats)
    found = [int.from_bytes(z, sys.byteorder, signed=True) for z in array.reshape(9, -1)]
    assert found[2:7] + found[8:] == [x + y, n - x, x * n, x >> n, x // n, x]
    assert plain == (x % n, x & 255, x < y, x <= n, n > x, x >= y) and kinds == [True, False]
    assert rounded == pytest.approx(y, rel=1e-15)
    assert_residues(floats[2], [x] * 4)


@jit_kernel
def on_floats(floats, n):
    slots = pointer_to(floats, 0.0)
    primes, x, y = (load(slots, 0), load(slots, 1)), load(slots, 2), load(slots, 3)
    save(slots, 2, reduced(multiply_add(x, y, times(x, splat(3.0))), primes))
    save(slots, 3, residues_of(n, primes))


@given(lists(signed(25), 4), lists(signed(26), 4), signed(52) | signed(24))
def test_residues(x, y, n):
    on_floats(floats := prime_slots(x, y), n)
    assert_residues(floats[2], [a * b + 3 * a for a, b in zip(x, y)])
    assert_residues(floats[3], [n] * 4)


@jit_kernel
def on_digits(sums, primes, inverses):
    to_mixed_radix(sums, primes, inverses)


@given(st.integers(0, 2**95), lists(signed(30), 4))
def test_mixed_radix(number, multiples):
    places = [int(np.prod(PRIMES[:k], dtype=object)) for k in range(4)]
    sums = np.array([[number % p + k * p for p, k in zip(PRIMES, multiples)]])
    on_digits(sums, np.array(PRIMES), np.array([pow(x, -1, p) for x, p in zip(places, PRIMES)]))
    assert sums[0].tolist() == [number // place % p for place, p in zip(places, PRIMES)]
