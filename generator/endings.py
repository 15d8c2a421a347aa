"""The last stage of a short sum, on two nodes, solved once and for all.

Short sums are taken term by term. Each term of a last stage is present exactly where a few linear
forms in the state are positive. The terms that never occur, and the tests that the others imply,
are found by exact polyhedral computation and left out.
"""

from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Annotated, NamedTuple

import numpy as np

from kostant._chambers.tubes import orbits, tubings, whole
from kostant._lie.linear import Vector, negated, primitive
from kostant._lie.systems import RootSystem
from kostant._questions import MULTIPLICITY, TENSOR, Operation

from .branches import Diagram
from .polyhedra import cone, facets
from .tables import NamedArray, of_records, require

_SHORT_RANK = 3
_WORD_BITS = 63
_NAMES = ("x1", "x2", "y1", "y2", "g1", "g2")  # the labels of X and Y, and the gap


class EndingTerm(NamedTuple):
    """Each term of a last stage."""

    cut: Annotated[int, "which of the two nodes is cut"]
    sign: Annotated[int, ""]
    x: Annotated[Vector, "that node's coordinate of b gains these multiples of the labels of X"]
    y: Annotated[Vector, "and of Y"]
    n: Annotated[Vector, "and of N"]


@dataclass(frozen=True)
class Ending:
    """The solved last stage of one type and operation. A test is "f3" for f3 > 0, or "~f3"."""

    forms: tuple[str, ...]
    support: tuple[str, ...]  # the tests without which the terms cancel
    tests: tuple[tuple[str, ...], ...]  # for each term
    terms: tuple[EndingTerm, ...]


class LastStage(NamedTuple):
    """Each way to be left with two nodes: for each branch of the whole diagram, or else at once."""

    kind: Annotated[int, "their type, as `_present_terms` numbers it"]
    nodes: Annotated[Vector, "the two nodes, then the one that was cut"]
    models: Annotated[Vector, "the model that cutting each of the two leads to"]


class EndingCase(NamedTuple):
    """One type of last stage, for one operation."""

    kind: int
    name: str
    operation: Operation
    first_term: int
    ending: Ending


@dataclass(frozen=True)
class ShortTables:
    last_stages: NamedArray
    cases: tuple[EndingCase, ...]
    terms: NamedArray


def short_tables(diagram: Diagram) -> ShortTables | None:
    """The last stages at ranks 2 and 3, or None. G2 has none: its terms overflow a word's bits."""
    system, stages, kinds = diagram.system, [], dict[RootSystem | None, int]()
    if system.rank != _SHORT_RANK:
        return None
    left = [((x.orbit.node,), x.parts) for x in diagram.jumps]
    for cut, parts in left:
        pair = tuple(j for part in parts for j in part.nodes)
        lone = {j: (j,) for j in pair} | dict.fromkeys(cut, whole(system))
        ends = (lone | {j: tuple(sorted(pair))} if len(parts) == 1 else lone for j in pair)
        found = [tuple(tubes[j] for j in whole(system)) for tubes in ends]
        # In A2 the walk cuts the first node only.
        models = tuple(
            tubings(system).index(x if x in tubings(system) else found[0]) for x in found
        )
        kind = kinds.setdefault(parts[0].system if len(parts) == 1 else None, len(kinds))
        stages.append(LastStage(kind, (*pair, *cut), models))
    cases, terms = [], list[EndingTerm]()
    for (part, kind), operation in product(kinds.items(), (TENSOR, MULTIPLICITY)):
        solved = ending(part, operation) if part else _lone_nodes(operation)
        require(len(solved.terms) <= _WORD_BITS, f"its {part} has {len(solved.terms)} terms")
        cases.append(EndingCase(kind, str(part or "A1 and A1"), operation, len(terms), solved))
        terms += solved.terms
    return ShortTables(
        of_records("_LAST", "_LAST", "uint16", stages),
        tuple(cases),
        of_records("_ENDINGS", "_ENDING", "int64", terms),
    )


def _lone_nodes(operation: Operation) -> Ending:
    """Clebsch and Gordan's rule, on each of two nodes that are not joined.

    V(x) x V(y) holds the weight that lies g roots below the top just when g <= x and g <= y. So
    the sum has one term, with no move, and it is present if those four forms are not negative.
    """
    forms = ("x1 - g1", "y1 - g1", "x2 - g2", "y2 - g2") if operation is TENSOR else ()
    tests = tuple(f"f{k}" for k in range(len(forms)))
    return Ending(forms, (), (tests,), (EndingTerm(0, 1, (0, 0), (0, 0), (0, 0)),))


@cache
def ending(system: RootSystem, operation: Operation) -> Ending:
    """Follow one stage of the walk in a system of rank 2, with linear forms in place of numbers."""
    unit, cartan = np.eye(6, dtype=np.int64), np.array(system.cartan, np.int64)
    x, y, gap = unit[:2], unit[2:4] * (operation is TENSOR), unit[4:]
    z = x + y - cartan @ gap
    both = orbits(system, (0, 1))
    known = [*x, *y, *gap, *z]
    support = [
        gap[o.node] + np.array(u.offset[o.node], np.int64) @ (z - highest_weight)
        for o in both
        for u in o.cosets
        for highest_weight in (x, y)
        if operation is TENSOR
    ]
    forms: dict[Vector, int] = {}

    def tests(given: list[np.ndarray], wanted: list[np.ndarray]) -> tuple[str, ...] | None:
        """The tests that cut the wanted cone out of the given one; None if it has no interior."""
        rows = [primitive(row.tolist()) for row in given if row.any()]
        region = cone(rows + [tuple(row.tolist()) for row in wanted], 6)
        if region.affine_dimension() < 6:
            return None
        needed = [(h, max(h, negated(h))) for h in facets(region) if h not in rows]
        return tuple(f"{'~' * (h != f)}f{forms.setdefault(f, len(forms))}" for h, f in needed)

    inside, found, terms = tests(known, support), [], []
    for orbit in both:
        i, cosets = orbit.node, orbit.cosets
        for_x, for_y = (cosets if operation.orbits > n else cosets[:1] for n in (0, 1))
        for w, u, v in product([cosets[k] for k in orbit.crossings], for_x, for_y):
            dx, dy, dz = (np.array(c.offset, np.int64) @ at for c, at in ((u, x), (v, y), (w, z)))
            level, slope, j = gap + dz - dx - dy, abs(w.theta[i]), 1 - i
            side = w.theta[i] // slope
            left = slope * level[j] - side * level[i] * w.theta[j]  # the lone node's gap * slope
            wanted = [side * level[i], left]
            if operation is TENSOR:
                wanted += [slope * (lam - cartan @ d)[j] - left for lam, d in ((x, dx), (y, dy))]
            if (needed := tests(known + support, wanted)) is not None:
                sign = side * u.sign * v.sign * (1 if operation is MULTIPLICITY else w.sign)
                found.append(needed)
                terms.append(
                    EndingTerm(i, sign, negated(u.offset[i]), negated(v.offset[i]), w.offset[i])
                )
    return Ending(tuple(map(_form_text, forms)), inside or (), tuple(found), tuple(terms))


def _form_text(form: Vector) -> str:
    parts = (
        f"{'-' if c < 0 else '+'} {f'{abs(c)} * ' * (abs(c) > 1)}{name}"
        for c, name in zip(form, _NAMES)
        if c
    )
    return " ".join(parts).removeprefix("+ ")
