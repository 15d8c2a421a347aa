"""Laying out Schur products and skew expansions for the two kernels that list fillings.

A product is a skew shape too, of which one part has only one filling and gives the first content.
"""

from collections.abc import Iterator
from itertools import chain, combinations_with_replacement, pairwise, zip_longest
from math import comb, prod
from typing import NamedTuple

from .._lie.linear import Vector
from .._questions import WeightCounts
from .._runtime.jobs.run import Entry, Job
from .signed import beads, fillings
from .young import conjugate

BEADS = Entry(beads.bead_fillings, "Schur products", 61)
FILLINGS = Entry(fillings.fillings, "Schur products of large partitions", 61)

# `python -m benchmarks graded` shows the times.
_SECONDS = 8e-6  # in compiled code, for the square root of the ways to take strips off two shapes
_LETTERS_A_WORD = 8  # each further word of beads pays only if there are so many more letters
_ENOUGH = 30  # a square of this side holds over 10^17 partitions

Rows = list[tuple[int, int]]  # the outer and the inner end of each row


class Form(NamedTuple):
    """The fillings of some rows, whose letters are added to a content."""

    rows: Rows
    start: Vector
    letters: int
    conjugated: bool = False

    @property
    def widest(self) -> int:
        """A bound on the parts of a content: each column has a letter once at most."""
        return self.rows[0][0] + sum(self.start[:1])

    @property
    def boxes(self) -> int:
        return sum([x - y for x, y in self.rows])

    @property
    def words(self) -> int:
        return (self.widest + self.letters - 1) // beads.BITS + 1

    def bits(self) -> int:
        """A bound on a count: a filling is a word, and also a matrix of counts."""
        entries = len(self.rows) * self.letters
        return min(self.boxes * self.letters.bit_length(), entries * self.widest.bit_length()) + 1


def _rows(outer: Vector, inner: Vector = ()) -> Rows:
    """Without the empty rows and columns."""
    rows, skipped, end = [], 0, 0
    for x, y in reversed([*zip_longest(outer, inner, fillvalue=0)]):
        if x > y:
            skipped, end = skipped + max(y - end, 0), x
            rows.append((x - skipped, y - skipped))
    return rows[::-1]


def _turned(rows: Rows) -> Rows:
    return [(rows[0][0] - y, rows[0][0] - x) for x, y in reversed(rows)]


def _gaps(shape: Vector) -> list[int]:
    return [x - y for x, y in pairwise((*shape, 0))]


def _seconds(first: Vector, second: Vector, reach: int) -> float:
    """An estimate that is mostly within a factor of 10. No gap counts for more than `reach`."""
    ways = prod([min(gap, reach) + 1 for gap in _gaps(first) + _gaps(second)])
    return _SECONDS * min(ways, 10**60) ** 0.5


def by_boxes(form: Form, seconds: float) -> Job:
    rows, start, letters, _ = form
    empty, words = letters - len(start), form.words
    places = sum([1 << x + k for k, x in enumerate(reversed(start), empty)], (1 << empty) - 1)
    first = [places >> k * beads.BITS & (1 << beads.BITS) - 1 for k in range(words)]
    data = [words, form.boxes, empty < len(rows), *first, *chain(*rows), 0]
    return Job(BEADS, letters, data, form.widest, seconds, form.bits)


def by_letters(form: Form, seconds: float, most: Vector = ()) -> Job:
    """`most` bounds each letter's count, if only one content is wanted."""
    rows, start, letters, conjugated = form
    largest = max((form.widest, *most))
    data = [largest, len(rows), conjugated, *start, *[0] * (letters - len(start))]
    data += chain(most or [largest] * letters, *zip(*rows))
    return Job(FILLINGS, letters, data, largest, seconds, form.bits)


def _suits_beads(form: Form, letters: int) -> bool:
    return form.words <= 1 + letters // _LETTERS_A_WORD


def least_summands(lam: Vector, mu: Vector, rows: int) -> int:
    """Up to the smaller of the two labels, any number of each simple root gives a summand."""
    return prod([min(pair) + 1 for pair in zip(_gaps(lam)[: rows - 1], _gaps(mu))])


def rectangle_summands(lam: Vector, mu: Vector) -> int:
    """How many the product of two rectangles has, or a number past any limit if that is less."""
    few, many = sorted((min(lam[0], mu[0]), min(len(lam), len(mu))))
    return comb(many + min(few, _ENOUGH), min(few, _ENOUGH))


def rectangle_product(lam: Vector, mu: Vector) -> WeightCounts:
    """Each summand occurs once: what the top rows lack of their most is under the taller factor."""
    mu, lam = sorted((lam, mu), key=len)
    moved, middle, most = min(lam[0], mu[0]), lam[len(mu) :], lam[0] + mu[0]

    def rings(height: int) -> Iterator[tuple[Vector, Vector]]:
        tops = combinations_with_replacement(range(most, most - moved - 1, -1), height)
        lacks = combinations_with_replacement(range(moved + 1), height)
        return zip(tops, (lack[lack.count(0) :][::-1] for lack in lacks))

    # Two rings of half the height are joined sooner than each summand is made from its rows.
    half, shapes = len(mu) // 2, []
    cores = [top + middle + bottom for top, bottom in rings(half)]
    for top, bottom in rings(len(mu) - half):
        shapes += [
            top + core + bottom for core in cores[-comb(top[-1] - most + moved + half, half) :]
        ]
    return dict.fromkeys(shapes, 1)


def product_job(lam: Vector, mu: Vector, rows: int) -> Job:
    """For two shapes that are not empty. Each has at most `rows` rows, and both have as many."""
    mu, lam = sorted((lam, mu), key=sum)
    form, seconds = Form(_rows(mu), lam, rows), _seconds(lam, mu, min(lam[0], mu[0]))
    columns = lam[0] + mu[0] if rows == len(lam) + len(mu) else rows
    if _suits_beads(form, min(rows, columns)):
        return by_boxes(form, seconds)
    if conjugated := columns < rows:
        lam, mu, rows = conjugate(lam), conjugate(mu), columns
    # The smaller shape has the smaller gaps, which leave each letter less choice.
    form = Form(_rows(lam), mu, rows) if len(lam) <= 3 * len(mu) else Form(_rows(mu), lam, rows)
    return by_letters(form._replace(conjugated=conjugated), seconds)


def skew_job(outer: Vector, inner: Vector) -> Job:
    """For a skew shape that has a box, and an inner shape that is not empty."""
    rows = _rows(outer, inner)
    form = Form(_turned(rows), (), len(rows))
    seconds = _seconds(outer, inner, min(inner[0], form.boxes)) / 4
    if _suits_beads(form, min(form.letters, form.widest)):
        return by_boxes(form, seconds)
    if form.widest < form.letters:
        rows = _rows(*map(conjugate, zip(*rows)))
        form = Form(_turned(rows), (), len(rows), True)
    return by_letters(form, seconds)


def coefficient_job(outer: Vector, inner: Vector, content: Vector) -> Job | None:
    """For the fillings with one content, of the right size; None if a column is too long for it."""
    if any(x > y for x, y in zip_longest(outer[len(content) :], inner, fillvalue=0)):
        return None
    return by_letters(Form(_rows(outer, inner), (), len(content)), 0, content)
