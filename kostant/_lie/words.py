"""Words in the simple reflections. Here a letter is a node's place in a weight, from 0."""

from collections.abc import Callable, Iterator, Sequence
from random import Random

from .linear import Vector
from .products import Reductive, Weight

_SAMPLE = 200  # valid elements of each length, whose children estimate the number of the next


def reflected(group: Reductive, weight: Weight, word: Sequence[int]) -> Weight:
    """The image of a weight under a product of reflections, of which the last acts first."""
    image, roots = (
        [*weight],
        {k: [*filter(lambda x: x[1], enumerate(root))] for k, root in group.simple_roots.items()},
    )
    for node in reversed(word):
        label = image[node]
        for k, x in roots[node]:
            image[k] -= label * x
    return tuple(image)


def reduced_word(group: Reductive, weight: Weight) -> Vector:
    """A shortest word that takes the dominant weight of an orbit to this one."""
    return tuple(
        [at.start + k for system, at in group.parts for k in system.make_dominant([*weight[at]])]
    )


def bott(group: Reductive, weight: Weight) -> tuple[int, Weight] | None:
    """The length of the w that makes weight + rho dominant, and w(weight + rho) - rho."""
    shifted = tuple([x + r for x, r in zip(weight, group.rho)])
    dominant = group.dominant(shifted)
    if not all(dominant[k] for k in group.nodes):
        return None
    return len(reduced_word(group, shifted)), tuple([x - r for x, r in zip(dominant, group.rho)])


class ValidElements:
    """The w for which w(lam + rho) - (mu + rho) is a sum of positive roots.

    They form a tree, in which an element's parent is its reflection at its first negative label.
    """

    def __init__(self, group: Reductive, lam: Weight, mu: Weight) -> None:
        self._group, difference = group, [x - y for x, y in zip(lam, mu)]
        depth = [*group.zero]
        self._root: tuple[Weight, Weight, Vector] | None = None
        for system, at in group.parts:
            depth[at] = system.root_coordinates(difference[at]) or [-1] * system.rank
        if min(depth) >= 0 and not any(difference[k] for k in group.charges):
            self._root = tuple([x + r for x, r in zip(lam, group.rho)]), tuple(depth), ()

    def _children(
        self, element: tuple[Weight, Weight, Vector]
    ) -> Iterator[tuple[Weight, Weight, Vector]]:
        (shifted, depth, word), nodes = element, self._group.nodes
        first = word[0] if word else len(shifted)
        for k, root in self._group.simple_roots.items():
            if 0 < (label := shifted[k]) <= depth[k] and (k < first or root[first]):
                image = tuple([x - label * y for x, y in zip(shifted, root)])
                if k < first or all(image[j] > 0 for j in nodes if j < k):
                    yield image, (*depth[:k], depth[k] - label, *depth[k + 1 :]), (k, *word)

    def estimate(self, enough: int) -> int:
        """About their number, from a random sample of each length; or some number past enough."""
        chance, level, width, total = Random(0), [self._root] if self._root else [], 1.0, 0.0
        while level and (total := total + width) <= enough:
            sample = chance.sample(level, min(len(level), _SAMPLE))
            level = [child for element in sample for child in self._children(element)]
            width *= len(level) / len(sample)
        return int(total)

    def words(self, note: Callable[[int], object]) -> list[Vector]:
        """A shortest word for each, by length and then as in a dictionary."""
        found, stack = [], [self._root] if self._root else []
        while stack:
            found.append((element := stack.pop())[2])
            stack += self._children(element)
            if not len(found) & 1023:
                note(len(found))
        return sorted(found, key=lambda word: (len(word), word))
