"""Laying out Schur products and skew expansions for the two kernels that list fillings.

A product is a skew shape too, of which one part has only one filling and gives the first content.
"""

from itertools import chain, pairwise, zip_longest
from math import prod
from typing import NamedTuple

from .._lie.linear import Vector
from .runtime.jobs import Job
from .runtime.run import Entry
from .signed import beads, fillings
from .young import conjugate

BEADS = Entry(beads.bead_fillings, "Schur products", 61)
FILLINGS = Entry(fillings.fillings, "Schur products of large partitions", 61)

# `python -m benchmarks graded` shows the times.
_STATE_SECONDS = 2e-8  # in compiled code
_GROWTH = 0.8  # a layer has about this power of the product of the rows' lengths
_LETTERS_A_WORD = 8  # each further word of beads pays only if there are so many more letters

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


def _seconds(*shapes: Vector) -> float:
    """A rough estimate, from the shape with the fewest ways to cut its rows."""
    ways = min([prod([x + 1 for x in shape]) for shape in shapes])
    return _STATE_SECONDS * min(ways, 10**30) ** _GROWTH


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
    gaps = ([x - y for x, y in pairwise((*shape, 0)[:rows])] for shape in (lam, mu))
    return prod([min(pair) + 1 for pair in zip(*gaps)])


def product_job(lam: Vector, mu: Vector, rows: int) -> Job:
    """For two shapes that are not empty. Each has at most `rows` rows, and both have as many."""
    mu, lam = sorted((lam, mu), key=sum)
    form, seconds = Form(_rows(mu), lam, rows), _seconds(lam, mu)
    columns = lam[0] + mu[0] if rows == len(lam) + len(mu) else rows
    if _suits_beads(form, min(rows, columns)):
        return by_boxes(form, seconds)
    if conjugated := columns < rows:
        lam, mu, rows = conjugate(lam), conjugate(mu), columns
    # The smaller shape has the smaller gaps, which leave each letter less choice.
    form = Form(_rows(lam), mu, rows) if len(lam) <= 3 * len(mu) else Form(_rows(mu), lam, rows)
    return by_letters(form._replace(conjugated=conjugated), seconds)


def skew_job(outer: Vector, inner: Vector) -> Job:
    """For a skew shape that has a box."""
    rows = _rows(outer, inner)
    form = Form(_turned(rows), (), len(rows))
    seconds = _seconds(tuple([x - y for x, y in rows]), inner)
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
