"""A count's pieces as a module holds them: as text, with a decision tree that finds a point's."""

import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from kostant._formulas.families import span_of
from kostant._formulas.notation import NOTATIONS
from kostant._formulas.pieces import Pieces
from kostant._formulas.term_sums import Polynomials
from kostant._formulas.walls import dominance
from kostant._formulas.weyl_pieces import find_pieces
from kostant._lie.linear import Matrix, Vector, negated, primitive
from kostant._lie.systems import RootSystem
from kostant._polyhedra.cells import Cell, cell_of, cut
from kostant._polyhedra.cones import generators
from kostant._questions import MULTIPLICITY, PARTITION, Operation

_WIDTH = 90
_TEXT = NOTATIONS["text"]


class WrittenPieces(NamedTuple):
    """The data of a `Lookup`, in its order."""

    labels: str  # the coordinates of each weight
    invalid: str  # the test for a highest weight that is not dominant
    start: str  # statements that find the variables from the labels
    variables: str
    support: str
    pieces: tuple[tuple[str, str], ...]  # the inequalities and the formula of each
    walls: tuple[str, ...]
    tree: Any  # (wall, below, above), or the number of a piece from 1, or 0 outside them all


def written_pieces(
    operation: Operation, system: RootSystem, models: Sequence[Any]
) -> WrittenPieces:
    span, numbers = span_of(operation, system), range(1, system.rank + 1)
    found = find_pieces(span, models)
    weights = [[f"{letter}{i}" for i in numbers] for letter in operation.letters]
    depth = [f"a{i}" for i in numbers]
    variables = [x for weight in (*weights[:-1], depth) for x in weight]
    highest = [x for w, arg in zip(weights, operation.arguments) if arg.highest for x in w]

    def inequalities(rows: Matrix) -> tuple[str, ...]:
        return tuple(_TEXT.inequality(row, False, variables) for row in rows)

    walls, tree = _decision_tree(found, {*map(primitive, dominance(span).tolist())})
    return WrittenPieces(
        "; ".join(map(", ".join, weights)),
        f"{' | '.join(highest)} < 0" if highest else "False",
        "\n".join(_start(operation, system, weights, depth)),
        ", ".join(variables),
        ", ".join(inequalities(found.support)),
        tuple(
            (", ".join(inequalities(rows)), _formula(x, variables)) for rows, x, _ in found.pieces
        ),
        inequalities(walls),
        tree,
    )


def _start(
    operation: Operation, system: RootSystem, weights: list[list[str]], depth: list[str]
) -> list[str]:
    """Make mu dominant, find the depth, and give 0 if that is not in the root lattice."""
    if operation is PARTITION:
        return []
    lines, last, labels = [], weights[-1], [x for weight in weights for x in weight]
    if operation is MULTIPLICITY:
        units = np.eye(system.rank, dtype=int).tolist()
        images = (zip(*(system.reflect(unit, i) for unit in units)) for i in range(system.rank))
        reflected = [f"({', '.join(_TEXT.linear(row, last) for row in rows)},)" for rows in images]
        cases = "".join(f"{new} if {y} < 0 else " for new, y in zip(reflected[:-1], last))
        lines.append(f"while {' | '.join(last)} < 0: ({', '.join(last)},) = {cases}{reflected[-1]}")
    for a, row in zip(depth, system.to_roots):
        form = [sign * x for sign in operation.signs for x in row]
        lines.append(f"{a} = {_TEXT.linear(form, labels)}")
    if (n := system.determinant) > 1:
        lines.append(f"if {' or '.join(f'{a} % {n}' for a in depth)}: return 0")
        lines.append(f"{', '.join(depth)} = {', '.join(f'{a} // {n}' for a in depth)}")
    return lines


def _formula(formula: Polynomials, variables: list[str]) -> str:
    """A quasi-polynomial over its denominator. Each periodic factor is written with no spaces."""
    terms = []
    for (modulus, residue, form), polynomial in formula.parts.items():
        linear = _TEXT.linear(form, variables).replace(" ", "")
        factor = f"(-1)**({linear})" if modulus == 2 else f"(({linear})%{modulus}=={residue})"
        for exponents, x in polynomial.terms():
            factors = _TEXT.factors(exponents, variables) + [factor] * any(form)
            terms.append(_TEXT.product(int(x), factors))
    total = _TEXT.total(terms)
    return total if formula.denominator == 1 else f"({total}) / {formula.denominator}"


def _decision_tree(found: Pieces, assumed: set[Vector]) -> tuple[Matrix, Any]:
    """The walls that are tested, and the tree. It tests nothing that is `assumed` of a question.

    Each fork takes the wall that leaves the fewest pieces on its two sides. At a leaf, more forks
    test those facets of the support that bound it. A point on a wall counts as above it.
    """
    size = len(found.basis)
    inner = {
        max(h, negated(h)) for x in found.pieces for h in x.inequalities if h not in found.support
    }
    normals = [*found.support, *sorted(inner, reverse=True)]
    side_of = {negated(h): ~k for k, h in enumerate(normals)} | {
        h: k for k, h in enumerate(normals)
    }
    matrix, used = np.array(normals, np.int64), dict[int, int]()

    def cell(rows: Matrix) -> Cell:
        return cell_of(generators(rows, size)[0], map(side_of.__getitem__, rows), normals)

    def with_sides(number: int, part: Cell) -> tuple[int, Cell, Any, Any]:
        values = matrix @ np.array(part.rays, np.int64).T
        return number, part, (values < 0).any(axis=1), (values > 0).any(axis=1)

    def tree(region: Cell, parts: list[tuple[int, Cell, Any, Any]]) -> Any:
        if len(parts) == 1:
            node: Any = parts[0][0]
            for k in region.facets():
                if 0 <= k < len(found.support) and normals[k] not in assumed:
                    node = used.setdefault(k, len(used)), 0, node
            return node
        below, above = (np.sum([part[k] for part in parts], axis=0) for k in (2, 3))
        k = int(np.where((below > 0) & (above > 0), below**2 + above**2, 1 << 62).argmin())
        wall, halves = used.setdefault(k, len(used)), [list[Any](), list[Any]()]
        for part in parts:
            for side, half in enumerate(cut(part[1], normals, k)):
                if half is not None:
                    halves[side].append(part if half is part[1] else with_sides(part[0], half))
        return wall, *(tree(x, y) for x, y in zip(cut(region, normals, k), halves) if x)

    parts = [with_sides(k, cell(x.inequalities)) for k, x in enumerate(found.pieces, 1)]
    root = tree(cell(found.support), parts)
    return tuple(normals[k] for k in used), root


def as_source(text: str) -> str:
    """A string in a module, on as many lines as it needs. A sign stays with its term."""
    glued = text.replace("+ ", "+\0").replace("- ", "-\0").replace(" >= ", "\0>=\0")
    if ">=" in text:  # an inequality stays whole
        glued = text.replace(" ", "\0").replace(",\0", ", ")
    lines = textwrap.wrap(glued, _WIDTH, break_long_words=False, break_on_hyphens=False)
    return '"' + ' "\n        "'.join(lines).replace("\0", " ") + '"'
