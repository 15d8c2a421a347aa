"""The round trip of `where`, for every embedding that a simple algebra up to rank 8 lists.

The charges are rescaled and mixed. The branching of a faithful representation then has to lead
back to an embedding with the same branchings.
"""

import warnings
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations
from random import Random

import numpy as np

import kostant
from kostant._lie.diagrams import FAMILIES

from .timing import Line, agree, once, spread

NAMES = [f"{x}{rank}" for x, family in FAMILIES.items() for rank in family.ranks if rank <= 8]


def listed(g: kostant.Algebra) -> Iterator[kostant.Embedding]:
    """The maximal subalgebras, a Levi subalgebra of each type, and every embedding of A1."""
    yield from g.maximal_subalgebras()
    nodes = range(1, g.rank + 1)
    levis = (g.levi(kept) for size in range(g.rank) for kept in combinations(nodes, size))
    yield from {e.subalgebra.name: e for e in levis}.values()
    yield from g.embeddings("A1")


def with_mixed_charges(e: kostant.Embedding, chance: Random) -> kostant.Embedding:
    matrix, charges = np.array(e.matrix, object), e.subalgebra._group.charges
    for done, k in enumerate(charges):
        matrix[:, k] *= Fraction(chance.choice((-3, -1, 2, 5)), chance.randint(1, 6))
        for j in charges[done + 1 :]:
            matrix[:, k] += chance.randint(-2, 2) * matrix[:, j]
    return e.algebra.embedding(e.subalgebra, matrix=matrix.tolist())


def _faithful(g: kostant.Algebra) -> list[tuple[int, ...]]:
    """The smallest representation; and in type D a spinor, which tells the chirality."""
    fundamental = [tuple(row) for row in np.eye(g.rank, dtype=int).tolist()]
    return [min(fundamental, key=g.dimension), *fundamental[-1:] * g.name.startswith("D")]


def round_trips(name: str) -> Iterator[float]:
    """The seconds that each `where` of an algebra takes."""
    g, chance = kostant.algebra(name), Random(name)
    for e in (with_mixed_charges(e, chance) for e in listed(g)):
        where = {lam: e.branch(lam) for lam in _faithful(g)}
        with warnings.catch_warnings(action="ignore", category=kostant.AmbiguityWarning):
            found, seconds = once(partial(g.embedding, e.subalgebra, where=where))
        for lam in *where, g.positive_roots(basis="dynkin")[-1]:
            agree(f"{lam} under {e}", found.branch(lam), e.branch(lam))
        yield seconds


def run() -> list[Line]:
    kostant.A2.compile()
    lines = []
    for family in FAMILIES:
        times = [x for name in NAMES if name[0] == family for x in round_trips(name)]
        line = {"group": "where", "case": f"type {family}", "figure": f"{len(times)} embeddings"}
        lines.append(line | spread(times))
    return lines
