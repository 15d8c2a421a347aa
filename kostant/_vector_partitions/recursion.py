"""Counting the partitions of a small point by taking one vector at a time, in plain Python."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache
from math import prod
from operator import sub

from .._errors import TooLargeError
from .._lie.linear import Matrix, Vector, dot
from .._polyhedra.lattices import scaled_inverse, solver, times, whole_direction
from .configuration import Configuration
from .sizes import count_bits

MAX_STATES = 4_000_000  # points that are left to be partitioned, which take about 1 GB


@lru_cache(maxsize=64)
def _bounds(vectors: Configuration) -> Matrix:
    """Forms that are not negative on any vector: `form`, and such coordinates of the given ones."""
    rows = [row for row in zip(*vectors.given) if min(row) >= 0 < max(row)]
    to_form = solver([*zip(*vectors.vectors)], len(vectors.given))
    return vectors.form, *{whole_direction(times(row, to_form, vectors.rank)) for row in rows}


def steps(vectors: Configuration, point: Sequence[int]) -> float:
    """About how many subtractions the recursion makes."""
    height, bounds = dot(vectors.form, point), _bounds(vectors)
    states = 2.0 ** min(count_bits(vectors.weights(), height) - 1, 500)
    if len(bounds) > vectors.rank or vectors.rank == 1:
        sides = sorted(max(dot(h, point), 0) + 1 for h in bounds[len(bounds) > 1 :])
        states = min(states, min(prod(sides[-vectors.rank :]), 10**100) * (1 + 2 * vectors.degree))
    return states


def count(vectors: Configuration, point: Sequence[int], tick: Callable[[], object]) -> int:
    """A state is what is left, followed by the values of the bounds on it."""
    bounds, rank = _bounds(vectors), vectors.rank

    def extended(x: Sequence[int]) -> Vector:
        return (*x, *(dot(h, x) for h in bounds))

    states = {extended(point): 1}
    for vector in (extended(vectors.vectors[j]) for j in reversed(vectors.others)):
        layer = defaultdict[Vector, int](int)
        for start in sorted(
            states, key=lambda x: -x[rank]
        ):  # each line is walked once, from its top
            state, total = start, 0
            while start not in layer or state is not start:
                if min(state[rank:]) < 0:
                    break
                layer[state] = total = total + states.get(state, 0)
                state = tuple(map(sub, state, vector))
                if not len(layer) & 1023:
                    tick()
                    if len(layer) > MAX_STATES:
                        raise TooLargeError(f"the recursion has more than {MAX_STATES:,} states")
        states = layer
    inverse, size = scaled_inverse([*zip(*(vectors.vectors[j] for j in vectors.basis))])
    amounts = (([dot(h, state) for h in inverse], ways) for state, ways in states.items())
    return sum(ways for row, ways in amounts if all(x >= 0 == x % size for x in row))
