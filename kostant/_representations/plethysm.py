"""Schur functors, with symmetric and exterior powers among them.

The rule of Murnaghan and Nakayama gives |shape| s_shape as the sum over k of p_k times the signed
shapes that are left without a border strip of k boxes. For a row or a column that is Newton's
identity. Multiplying by p_k is Klimyk's rule with every weight times k, so no character of a power
is ever made.
"""

from collections.abc import Iterator
from itertools import pairwise
from operator import add

from .._errors import TooLargeError
from .._lie.linear import Vector
from .._lie.products import Reductive, Table, plain
from .._lie.weyl import binomial, quotient
from .._planning.forecasts import ProductForecast
from .._planning.options import DEFAULTS, Options
from .._planning.sweeps import sweep_seconds
from .._recursions.sweeping import Term
from .._recursions.young import conjugate, hook_lengths, shapes_within
from .characters import adams, adams_of_sum, add_to, dimension
from .tensor_products import PAIR_SECONDS, Multiplier, check_count_bits, check_many_factors

MAX_BOXES = 10_000  # of a shape, unless the answer has a closed form
MAX_SHAPES = 20_000  # partitions that are contained in the shape

# With so many simple factors, a Schur functor has most of the summands of the tensor power.
_MANY_FACTORS, _MISSING_SHARE = 6, 4


def _border_strips(shape: Vector) -> Iterator[tuple[int, int, Vector]]:
    """Yield each border strip's size and sign, and the shape left. Each box's hook gives one."""
    for i, row in enumerate(shape):
        last = len(shape) - 1
        for column in range(row):
            while shape[last] <= column:
                last -= 1
            moved_up = (x - 1 for x in shape[i + 1 : last + 1])
            left = (*shape[:i], *moved_up, column, *shape[last + 1 :])
            yield row - column + last - i, (-1) ** (last - i), tuple(filter(None, left))


def symmetric_power(group: Reductive, table: Table, n: int, options: Options = DEFAULTS) -> Table:
    return plethysm(group, table, (n,) * (n > 0), options)


def exterior_power(group: Reductive, table: Table, n: int, options: Options = DEFAULTS) -> Table:
    if min(table.values(), default=1) > 0 and 2 * n > (size := dimension(group, table)):
        if n > size:
            return {}
        # The top power is one-dimensional, and pairs the powers on either side of the middle.
        determinant = [0] * group.rank
        for k in group.charges:
            determinant[k] = sum(c * group.dimension(lam) * lam[k] for lam, c in table.items())
        lower = exterior_power(group, table, size - n, options).items()
        return {tuple(map(plain, map(add, group.dual(w), determinant))): c for w, c in lower}
    if len(table) == 1 and not any(lam[k] for lam in table for k in group.nodes):
        # The exterior powers of a sum are, up to sign, the symmetric powers of its negative.
        return add_to({}, symmetric_power(group, add_to({}, table, -1), n), -1 if n % 2 else 1)
    _check_boxes(n)
    return plethysm(group, table, (1,) * n, options)


def _check_boxes(n: int) -> None:
    if n > MAX_BOXES:
        raise TooLargeError(f"this power is past the limit of {MAX_BOXES:,}")


def _at_ones(shape: Vector, count: int) -> int:
    """The Schur function of so many ones, which is a polynomial in their number."""
    boxes = sum(shape)
    if len(shape) == 1:
        top, sign = (boxes + count - 1, 1) if count > 0 else (-count, -1 if boxes % 2 else 1)
        check_count_bits(min(boxes, top - boxes) * top.bit_length())
        return sign * binomial(top, boxes)
    _check_boxes(boxes)
    check_count_bits(boxes * (abs(count) + boxes).bit_length())
    contents = [count + j - i for i, row in enumerate(shape) for j in range(row)]
    return quotient(contents, [*hook_lengths(shape).elements()])  # the hook-content formula


def _closed_form(group: Reductive, table: Table, shape: Vector) -> Table | None:
    """The plethysm of copies of a line, or of type A's defining module or its dual; else None."""
    if len(table) != 1:
        return None
    ((lam, count),), boxes = table.items(), sum(shape)
    image = [plain(boxes * x) for x in lam]
    used = [part for part in group.parts if any(lam[part.place])]
    if not used:
        return add_to({}, {tuple(image): _at_ones(shape, count)})
    if len(used) != 1 or count != 1 or used[0].system.family != "A":
        return None
    ((system, place),) = used
    if sum(lam[place]) != 1 or not (lam[place][0] or lam[place][-1]):
        return None
    if len(shape) > system.rank + 1:
        return {}
    labels = [x - y for x, y in pairwise(shape + (0,) * (system.rank + 1 - len(shape)))]
    image[place] = labels if lam[place][0] else labels[::-1]
    return {tuple(image): 1}


def plethysm(group: Reductive, table: Table, shape: Vector, options: Options = DEFAULTS) -> Table:
    """The Schur functor of a partition, on a sum whose counts may be negative."""
    if not shape or not table:
        return {} if shape else {group.zero: 1}
    if (found := _closed_form(group, table, shape)) is not None:
        return found
    if min(table.values()) > 0 and len(shape) > 1 and len(shape) > dimension(group, table):
        return {}
    _check_boxes(boxes := sum(shape))
    _check_shapes(shape)
    wide = {
        x: n for x, n in table.items() if sum(any(x[at]) for _, at in group.parts) >= _MANY_FACTORS
    }
    if wide and 2 * boxes <= dimension(group, wide):
        check_many_factors(group, wide, boxes, "the power", _MISSING_SHARE)
    singlets, rest = table.get(group.zero, 0), {x: n for x, n in table.items() if x != group.zero}
    if not (singlets and boxes in (shape[0], len(shape))):
        filed = shape if shape[0] >= len(shape) else conjugate(shape)
        return _schur_functors(group, table, shape, options)[filed]
    # In a symmetric or an exterior power, singlets only multiply the lower powers of the rest.
    sign, lines = (1, singlets) if len(shape) == 1 else (-1, -singlets)
    total: Table = {}
    for inner, power in _schur_functors(group, rest, shape, options).items():
        left = boxes - sum(inner)
        add_to(total, power, sign**left * _at_ones((left,), lines) if power and left else 1)
    return total


def powers_up_to(
    group: Reductive, table: Table, n: int, exterior: bool, options: Options
) -> list[Table]:
    """The symmetric or the exterior powers of a true representation, from degree 0 to n."""
    if not table or not n:
        return [{group.zero: 1}] + [{}] * n
    if _closed_form(group, table, (1,)) is not None:
        power = exterior_power if exterior else symmetric_power
        return [power(group, table, k) for k in range(n + 1)]
    found = _schur_functors(group, table, (1,) * n if exterior else (n,), options)
    return [found.get((k,) * (k > 0), {}) for k in range(n + 1)]


def _schur_functors(
    group: Reductive, table: Table, shape: Vector, options: Options
) -> dict[Vector, Table]:
    """The Schur functor of each shape within this one. A tall shape files them transposed."""
    boxes, tall = sum(shape), len(shape) > shape[0]
    shape = conjugate(shape) if tall else shape  # which changes the sign of each even power sum
    base, forecast = Multiplier(group, table), ProductForecast(boxes - 1, group.rank, "the power")
    powers: dict[Vector, Table] = {(): {group.zero: 1}, (1,): table}
    ends = tall and len(shape) == 1 and min(table.values()) > 0  # as the exterior powers do
    for size in range(2, 1 + (min(boxes, dimension(group, table)) if ends else boxes)):
        before, level, starts = forecast.share(size - 2), [*shapes_within(shape, size)], 0
        during = options.during(before, forecast.share(size - 1) - before)
        for done, inner in enumerate(level):
            terms = [
                Term(k, -sign if tall and k % 2 == 0 else sign, powers[left])
                for k, sign, left in _border_strips(inner)
                if powers[left]
            ]
            total = _sum_of_terms(base, terms, size, during.stage(done, len(level)))
            powers[inner] = {lam: count // size for lam, count in total.items()}
            starts += sum(len(term.irreducibles) for term in terms)
        seconds = sweep_seconds(base.weights, starts, group.rank) + starts * PAIR_SECONDS / 20
        forecast.note(max(len(powers[inner]) for inner in level), 0, seconds)
    return powers


def _check_shapes(shape: Vector) -> None:
    """Refuse a shape that contains more than `MAX_SHAPES` partitions."""
    rows = min(shape, conjugate(shape), key=len)
    ways = [1] * (rows[0] + 1)  # by the length of the last row so far
    for row in rows[1:]:
        ways = [sum(ways[k:]) for k in range(row + 1)]
    if sum(ways) > MAX_SHAPES:
        raise TooLargeError(
            f"this partition has {sum(ways):,} others within it, past the limit of {MAX_SHAPES:,}"
        )


def _sum_of_terms(base: Multiplier, terms: list[Term], size: int, options: Options) -> Table:
    if base.is_small:
        return base.swept(terms, options)
    # A plain product, and an Adams operation by itself, need not go through every weight.
    total: Table = {}
    for done, term in enumerate(terms):
        stage = options.stage(done, len(terms))
        if term.multiple == 1:
            add_to(total, base.times(term.irreducibles, stage), term.factor)
        elif term.multiple == size and len(base.group.parts) > 1:
            add_to(total, adams_of_sum(base.group, base.table, size, stage), term.factor)
        elif term.multiple == size:
            add_to(total, adams(base.group, base.character, size, stage), term.factor)
        else:
            add_to(total, base.swept([term], stage))
    return total
