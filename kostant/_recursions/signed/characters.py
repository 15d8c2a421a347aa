"""Sums over the conjugacy classes of a symmetric group, by the rule of Murnaghan and Nakayama.

A shape is the word of its beads, with a 0 as its lowest bit. Taking off a border strip moves a bead
down. The classes of size m are in the order of their largest parts, then of their next largest, and
so on. So those with no part above k come first, and a character's values are sums of slices.

The kernel takes a symmetric function in power sums: a product of characters over the centralisers'
orders, or one that is given. It adds up its coefficients, or expands it in some Schur functions. It
works modulo two primes, and gives each result modulo their product.
"""

from ..._runtime.jobs.machine import *

# The job's rank is the number of boxes. From START come the CHARACTERS, each as its word and 1 if
# its values fit in 64 bits; the words of the TARGETS; the coefficients of the GIVEN classes modulo
# each prime; and for each such class, a byte for each length that counts its cycles. SHAPES bounds
# the number of shapes within any one character's, or within the targets. If ONE_PRIME is set, the
# results are below the first prime.
PRIMES = LABELS
CHARACTERS, TARGETS, GIVEN, SHAPES, ONE_PRIME, START = range(LABELS + 2, LABELS + 8)

_LAZY_STEPS = 5  # a residue can be multiplied by so many power sums within 64 bits
_PLACE_BITS = 30


@leaf
def _number(slots: Ints, words: Ints, word: int, new: int) -> int:
    """The number of a shape, which gets the `new` one if it has none."""
    at = mix(0, word) & len(slots) - 1
    while slots[at] and words[slots[at] - 1] != word:
        at = at + 1 & len(slots) - 1
    if slots[at] == 0:
        slots[at], words[new] = new + 1, word
    return slots[at] - 1


@kernel
def _strips(job: Ints, first: int, count: int, every: bool) -> tuple[Ints, Ints, Ints]:
    """The shapes within some, and their border strips: all, or those that a character needs.

    Those of size m are numbered from levels[m + 1] up to levels[m]. The strips of k boxes on them
    are from starts[m * (n + 1) + k] on, each with the place of both shapes in their levels, and its
    sign.
    """
    n, size, total = job[RANK], 2, 0
    while size < 2 * job[SHAPES]:
        size *= 2
    words, slots, levels = blank(job, job[SHAPES] + 1), zeros(job, size), zeros(job, n + 2)
    for k in range(count):
        _number(slots, words, job[first + k], k)
    levels[n] = count
    for m in range(n, 0, -1):
        total += m * (levels[m] - levels[m + 1])
        for shape in range(levels[m + 1], levels[m]):
            free = words[shape] >> 1 & ~words[shape]
            while free:
                word, free = words[shape] ^ 3 << lowest_place(free), free & free - 1
                count += _number(slots, words, word >> lowest_place(~word), count) == count
        levels[m - 1] = count
    starts, strips, count = zeros(job, (n + 1) * (n + 1) + 2), blank(job, total + 1), 0
    for m in range(1, n + 1):
        for k in range(n + 1):
            starts[m * (n + 1) + k] = count
            needed = 0 < k <= m and (every or m == n or k <= n - m)
            for shape in range(levels[m + 1], levels[m] if needed else 0):
                free, parities, shift = words[shape] >> k & ~words[shape], words[shape], 1
                while free and shift < 64:
                    parities, shift = parities ^ parities >> shift, 2 * shift
                while free:
                    low, free = lowest_place(free), free & free - 1
                    word = words[shape] ^ 1 << low ^ 1 << low + k
                    left = _number(slots, words, word >> lowest_place(~word), 0) - levels[m - k + 1]
                    odd = (parities >> low + 1 ^ parities >> low + k) & 1
                    strips[count] = ((shape - levels[m + 1]) << _PLACE_BITS | left) << 1 | odd
                    count += 1
    starts[(n + 1) * (n + 1)] = count
    release(job, words)
    release(job, slots)
    return levels, starts, strips


@kernel
def _character(job: Ints, graph: tuple[Ints, Ints, Ints], classes: Ints, modulus: int) -> Ints:
    """The values of the largest shape's character come first in the result."""
    (levels, starts, strips), n = graph, job[RANK]
    bases, widths, total = blank(job, n + 1), blank(job, n + 1), 0
    for m in range(n, -1, -1):  # the parts that are taken off a shape are its largest
        bases[m], widths[m] = total, classes[m * (n + 1) + (n - m if m < n else n)]
        total += widths[m] * (levels[m] - levels[m + 1])
    values = zeros(job, total)
    values[bases[0]] = 1
    for m in range(1, n + 1):
        for k in range(1, m + 1):
            length, start = classes[(m - k) * (n + 1) + k], bases[m] + classes[m * (n + 1) + k - 1]
            for at in range(starts[m * (n + 1) + k], starts[m * (n + 1) + k + 1]):
                target = start + (strips[at] >> _PLACE_BITS + 1) * widths[m]
                source = bases[m - k] + (strips[at] >> 1 & (1 << _PLACE_BITS) - 1) * widths[m - k]
                flip = -(strips[at] & 1)
                for j in range(length):
                    values[target + j] += (values[source + j] ^ flip) - flip
                job[WORK] += 1 + length // 8
            if job[WORK] > job[PAUSE] and not checkpoint(job, job[DONE]):
                return values
        for j in range(bases[m], bases[m - 1] if modulus and m % _LAZY_STEPS == 0 else 0):
            values[j] %= modulus
    return values


@kernel
def _over_centralisers(job: Ints, classes: Ints, prime: int, out: Ints, start: int) -> None:
    """Write 1 / z for each class. A class is its largest part before a smaller class."""
    n, total = job[RANK], 0
    inverses, bases = blank(job, n + 2), blank(job, n + 1)
    inverses[1] = 1
    for k in range(2, n + 1):
        inverses[k] = (prime - prime // k) * inverses[prime % k] % prime
    for m in range(n + 1):
        bases[m], total = total, total + classes[m * (n + 1) + (n - m if m < n else n)]
    values, copies = blank(job, total), zeros(job, total)
    values[0] = 1
    for m in range(1, n + 1):
        for k in range(1, min(m, n - m if m < n else n) + 1):
            at, source, row = (
                bases[m] + classes[m * (n + 1) + k - 1],
                bases[m - k],
                (m - k) * (n + 1),
            )
            for j in range(classes[row + k]):
                copies[at + j] = 1 + (copies[source + j] if j >= classes[row + k - 1] else 0)
                values[at + j] = values[source + j] * inverses[k * copies[at + j]] % prime
    for j in range(total - bases[n]):
        out[start + j] = values[bases[n] + j]
    release(job, values)
    release(job, copies)


@kernel
def _in_schur_functions(
    job: Ints, graph: tuple[Ints, Ints, Ints], classes: Ints, given: tuple[Ints, int, int]
) -> Ints:
    """Horner's rule over the tree of classes. The result starts with the targets' coefficients."""
    (levels, starts, strips), (coefficients, offset, prime), n = graph, given, job[RANK]
    values, count = zeros(job, levels[0]), classes[n * (n + 1) + n]
    before = zeros(job, count + 1)  # how many coefficients before each are not 0
    for j in range(count):
        before[j + 1] = before[j] + (coefficients[offset + j] != 0)
    # At each depth: the boxes that are left, their first class, and the part that was taken last.
    sizes, firsts, parts, depth = blank(job, n + 2), zeros(job, n + 2), zeros(job, n + 2), 0
    sizes[0] = n
    while depth >= 0 and job[STATUS] == OK:
        m, k = sizes[depth], parts[depth] + 1
        if k <= min(m, parts[depth - 1] if depth else n):
            first, parts[depth] = firsts[depth] + classes[m * (n + 1) + k - 1], k
            if before[first + classes[(m - k) * (n + 1) + k]] > before[first]:
                depth += 1
                sizes[depth], firsts[depth], parts[depth] = m - k, first, 0
                for j in range(levels[m - k + 1], levels[m - k]):
                    values[j] = coefficients[offset + first] if m == k else 0
            continue
        for j in range(levels[m + 1], levels[m] if depth % _LAZY_STEPS == 0 else 0):
            values[j] %= prime
        depth -= 1
        if depth >= 0:
            row = sizes[depth] * (n + 1) + parts[depth]
            above, below = levels[sizes[depth] + 1], levels[m + 1]
            for at in range(starts[row], starts[row + 1]):
                strip = strips[at]
                value, flip = values[below + (strip >> 1 & (1 << _PLACE_BITS) - 1)], -(strip & 1)
                values[above + (strip >> _PLACE_BITS + 1)] += (value ^ flip) - flip
            job[WORK] += 1 + starts[row + 1] - starts[row]
            if job[WORK] > job[PAUSE]:
                checkpoint(job, WHOLE * firsts[depth + 1] // count)
    release(job, before)
    return values


@kernel
def _listing(job: Ints, first: Ints, second: Ints, targets: int) -> Ints:
    """For `as_dict`: each target whose result is not 0. A plain sum has the empty shape."""
    p, q, count, inverse, at = job[PRIMES], job[PRIMES + 1], max(job[TARGETS], 1), 1, 2
    power, exponent = p % q, q - 2
    while exponent:
        inverse, power = inverse * (power if exponent & 1 else 1) % q, power * power % q
        exponent >>= 1
    for k in range(count):
        first[k] %= p
        first[k] += (second[k] - first[k]) % q * inverse % q * p
        word = job[targets + k] if job[TARGETS] else 0
        at += 2 if first[k] else 0
        while word and first[k]:
            at, word = at + 1, word & word - 1
    result = new_result(at)
    result[0], result[1], at = RAGGED, 0, 2
    for k in range(count):
        if first[k]:
            rows, word = 0, job[targets + k] if job[TARGETS] else 0
            while word:
                rows, word = rows + 1, word & word - 1
            result[1], result[at], result[at + rows + 1] = result[1] + 1, rows, first[k]
            word = job[targets + k] if rows else 0
            for j in range(rows):
                result[at + rows - j], word = lowest_place(word) - j, word & word - 1
            at += rows + 2
    return result


def class_sums(job: Ints) -> dict[tuple[int, ...], int]:
    n, targets = job[RANK], START + 2 * job[CHARACTERS]
    classes = zeros(job, (n + 1) * (n + 1))  # of each size, with no part above each k
    for m in range(n + 1):
        classes[m * (n + 1)] = 1 if m == 0 else 0
        for k in range(1, n + 1):
            more = classes[(m - k) * (n + 1) + k] if k <= m else 0
            classes[m * (n + 1) + k] = classes[m * (n + 1) + k - 1] + more
    count = classes[n * (n + 1) + n]
    coefficients = zeros(job, 2 * count)
    for i in range(2):
        if job[CHARACTERS]:
            _over_centralisers(job, classes, job[PRIMES + i], coefficients, i * count)
    given, width = targets + job[TARGETS], (n + 7) // 8
    for k in range(job[GIVEN]):
        place, left, counts = 0, n, given + 2 * job[GIVEN] + k * width
        for size in range(n, 0, -1):
            for _ in range(job[counts + (size - 1) // 8] >> 8 * ((size - 1) % 8) & 255):
                place, left = place + classes[left * (n + 1) + size - 1], left - size
        coefficients[place], coefficients[count + place] = (
            job[given + k],
            job[given + job[GIVEN] + k],
        )
    for k in range(job[CHARACTERS]):
        graph, is_exact = _strips(job, START + 2 * k, 1, False), job[START + 2 * k + 1]
        job[DONE] = WHOLE * k // job[CHARACTERS]
        values = _character(job, graph, classes, 0 if is_exact else job[PRIMES])
        for i in range(2):
            if i and not is_exact:
                release(job, values)
                values = _character(job, graph, classes, job[PRIMES + 1])
            for j in range(count):
                factor = values[j] % job[PRIMES + i]
                coefficients[i * count + j] = coefficients[i * count + j] * factor % job[PRIMES + i]
        release(job, values)
        release(job, graph[2])
    first, second = zeros(job, 1), zeros(job, 1)
    if job[TARGETS]:
        graph = _strips(job, targets, job[TARGETS], True)
        first = _in_schur_functions(job, graph, classes, (coefficients, 0, job[PRIMES]))
        second = first
        if not job[ONE_PRIME]:
            second = _in_schur_functions(
                job, graph, classes, (coefficients, count, job[PRIMES + 1])
            )
    for j in range(0 if job[TARGETS] else count):
        first[0], second[0] = first[0] + coefficients[j], second[0] + coefficients[count + j]
    return as_dict(_listing(job, first, second, targets))
