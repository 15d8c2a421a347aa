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
    """A skew shape to fill with `letters` letters, which are added to the content `start`."""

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
        """How many machine words the beads of a content take."""
        return (self.widest + self.letters - 1) // beads.BITS + 1

    def bits(self) -> int:
        """A bound on the bits of a count: a filling is a word, and also a matrix of counts."""
        entries = len(self.rows) * self.letters
        return min(self.boxes * self.letters.bit_length(), entries * self.widest.bit_length()) + 1


def _rows(outer: Vector, inner: Vector = ()) -> Rows:
    """The rows of the skew shape outer / inner, without its empty rows and columns."""
    rows, skipped, end = [], 0, 0
    for x, y in reversed([*zip_longest(outer, inner, fillvalue=0)]):
        if x > y:
            skipped, end = skipped + max(y - end, 0), x
            rows.append((x - skipped, y - skipped))
    return rows[::-1]


def _turned(rows: Rows) -> Rows:
    """The skew shape rotated by half a turn, which has the same Schur function."""
    return [(rows[0][0] - y, rows[0][0] - x) for x, y in reversed(rows)]


def _gaps(shape: Vector) -> list[int]:
    return [x - y for x, y in pairwise((*shape, 0))]


def _seconds(first: Vector, second: Vector, reach: int) -> float:
    """The time of an expansion, mostly within a factor of 10. Gaps are capped at `reach`."""
    ways = prod([min(gap, reach) + 1 for gap in _gaps(first) + _gaps(second)])
    return _SECONDS * min(ways, 10**60) ** 0.5


def by_boxes(form: Form, seconds: float) -> Job:
    """The job for `signed/beads.py`, which fills the shape a box at a time."""
    rows, start, letters, _ = form
    empty, words = letters - len(start), form.words
    places = sum([1 << x + k for k, x in enumerate(reversed(start), empty)], (1 << empty) - 1)
    first = [places >> k * beads.BITS & (1 << beads.BITS) - 1 for k in range(words)]
    data = [words, form.boxes, empty < len(rows), *first, *chain(*rows), 0]
    return Job(BEADS, letters, data, form.widest, seconds, form.bits)


def by_letters(form: Form, seconds: float, most: Vector = ()) -> Job:
    """The job for `signed/fillings.py`. `most` bounds each letter's count, to get one content."""
    rows, start, letters, conjugated = form
    largest = max((form.widest, *most))
    data = [largest, len(rows), conjugated, *start, *[0] * (letters - len(start))]
    data += chain(most or [largest] * letters, *zip(*rows))
    return Job(FILLINGS, letters, data, largest, seconds, form.bits)


def _suits_beads(form: Form, letters: int) -> bool:
    return form.words <= 1 + letters // _LETTERS_A_WORD


def least_summands(lam: Vector, mu: Vector, rows: int) -> int:
    """A lower bound on the summands: each depth up to the smaller label at each node gives one."""
    return prod([min(pair) + 1 for pair in zip(_gaps(lam)[: rows - 1], _gaps(mu))])


def rectangle_summands(lam: Vector, mu: Vector) -> int:
    """The number of summands in a product of two rectangles, capped far past any limit."""
    few, many = sorted((min(lam[0], mu[0]), min(len(lam), len(mu))))
    return comb(many + min(few, _ENOUGH), min(few, _ENOUGH))


def rectangle_product(lam: Vector, mu: Vector) -> WeightCounts:
    """The product of two rectangles: boxes that the top rows lack go under the taller factor."""
    mu, lam = sorted((lam, mu), key=len)
    moved, middle, most = min(lam[0], mu[0]), lam[len(mu) :], lam[0] + mu[0]

    def rings(height: int) -> Iterator[tuple[Vector, Vector]]:
        """Each choice of `height` top rows, with the bottom rows that complement it."""
        uppers = combinations_with_replacement(range(most, most - moved - 1, -1), height)
        lacks = combinations_with_replacement(range(moved + 1), height)
        return zip(uppers, (lack[lack.count(0) :][::-1] for lack in lacks))

    # Two rings of half the height are joined sooner than each summand is made from its rows.
    half, shapes = len(mu) // 2, []
    cores = [top + middle + bottom for top, bottom in rings(half)]
    for top, bottom in rings(len(mu) - half):
        shapes += [
            top + core + bottom for core in cores[-comb(top[-1] - most + moved + half, half) :]
        ]
    return dict.fromkeys(shapes, 1)  # each summand occurs once


def product_job(lam: Vector, mu: Vector, rows: int) -> Job:
    """The job for a product of two nonempty shapes, each within `rows` rows, together no fewer."""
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
    """The job that expands a skew shape. Neither it nor its inner shape may be empty."""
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
    """The job for one content, of the skew shape's size; None if a column is too long for it."""
    if any(x > y for x, y in zip_longest(outer[len(content) :], inner, fillvalue=0)):
        return None
    return by_letters(Form(_rows(outer, inner), (), len(content)), 0, content)
