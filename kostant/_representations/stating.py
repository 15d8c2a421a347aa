"""Finding an embedding from the branchings that it is to give. docs/branching.md has the method."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._errors import TooLargeError, warn_of_ambiguity
from .._input.text import digits
from .._lie.embeddings import Restriction, automorphisms
from .._lie.irreducibles import frobenius_schur
from .._lie.linear import dot, identity, ratio
from .._lie.products import Reductive, Table, Weight, plain
from .branching import branch, check, smallest_weights
from .characters import add_to, all_weights, character, dimension, in_order
from .defining import defining_weight, from_defining, smallest_with_form, with_other_chirality
from .effects import rule_text, telling_apart, word

MAX_DIMENSION = 20_000  # of a representation whose weights are searched

_MOST_STEPS = 300_000  # weights that a search may update, which takes some seconds
_MOST_FOUND = 6  # embeddings that are enough to show that more has to be said

Rule = tuple[Table, Table]  # a representation, and what it is to become


class _Unknown(NamedTuple):
    """A weight whose image is `image` plus that of `rest`, which is not known yet."""

    rule: int  # -1 for a simple root, and for a unit vector, whose image is a row of the matrix
    weight: Weight
    copies: int
    rest: Weight
    image: Weight


class _Search:
    """Matches weights with their images, from the highest image down.

    Up to the Weyl group, no simple root has a negative image. So the highest image that is left
    belongs to a weight above which all are matched, and there are few such weights.
    """

    def __init__(self, group: Reductive, sub: Reductive, rules: Sequence[Rule]) -> None:
        self._group, self._sub, self._steps = group, sub, 0
        self._seen: set[frozenset[tuple[Weight, Weight]]] = set()
        self._images = [Counter(all_weights(sub, character(sub, x))) for _, x in rules]
        self._weights = [_Unknown(-1, x, 1, x, sub.zero) for x in identity(group.rank)]
        self._above: list[dict[Weight, list[Weight]]] = []  # for each rule, from the highest down
        for k, (table, _) in enumerate(rules):
            weights = in_order(group, all_weights(group, character(group, table)))
            self._weights += [_Unknown(k, w, n, w, sub.zero) for w, n in weights.items()]
            raised = ([_plus(w, 1, root) for root in group.simple_roots.values()] for w in weights)
            self._above.append({w: [x for x in y if x in weights] for w, y in zip(weights, raised)})
        self._weights += [_Unknown(-1, x, 1, x, sub.zero) for x in group.simple_roots.values()]

    def _order(self, image: Weight) -> Weight:
        return dot(self._sub.heights, image), *image

    def matrices(self) -> Iterator[dict[Weight, Weight]]:
        """Yield the rows of each matrix that fits, by their unit vectors. Some may be missing."""
        return self._extended(self._weights, self._images, {})

    def _extended(
        self, weights: list[_Unknown], images: list[Counter[Weight]], known: dict[Weight, Weight]
    ) -> Iterator[dict[Weight, Weight]]:
        self._steps += len(weights)
        if self._steps > _MOST_STEPS:
            raise TooLargeError(
                "the search for `where` is too long: state a smaller representation"
            )
        images, known = [x.copy() for x in images], dict(known)
        for x in (x for x in weights if not any(x.rest)):
            known[x.weight] = x.image
            if x.rule >= 0:
                images[x.rule][x.image] -= x.copies
                if images[x.rule][x.image] < 0:
                    return
        roots = (known[x] for x in self._group.simple_roots.values() if x in known)
        if any(self._order(x) < self._order(self._sub.zero) for x in roots):
            return
        if (state := frozenset(known.items())) in self._seen:
            return
        self._seen.add(state)
        weights = [x for x in weights if any(x.rest)]
        if (rule := next((x.rule for x in weights if x.rule >= 0), None)) is None:
            yield known
            return
        top = max(+images[rule], key=self._order)
        for chosen in self._highest([x for x in weights if x.rule == rule]):
            if chosen.copies <= images[rule][top]:
                yield from self._extended(_matched(weights, chosen, top), images, known)

    def _highest(self, weights: list[_Unknown]) -> Iterator[_Unknown]:
        """Those of one rule's unmatched weights that have no other above them."""
        left, covered = {x.weight: x for x in weights}, set[Weight]()
        for weight, above in self._above[weights[0].rule].items():
            if any(x in left or x in covered for x in above):
                covered.add(weight)
            elif weight in left:
                yield left[weight]


def _matched(weights: list[_Unknown], chosen: _Unknown, image: Weight) -> list[_Unknown]:
    """The weights after one step of Gaussian elimination, by the equation chosen -> image."""
    pivot, change = next(k for k, x in enumerate(chosen.rest) if x), _plus(image, -1, chosen.image)
    shares = (ratio(x.rest[pivot], chosen.rest[pivot]) for x in weights)
    return [
        x._replace(rest=_plus(x.rest, -s, chosen.rest), image=_plus(x.image, s, change)) if s else x
        for x, s in zip(weights, shares)
    ]


def _plus(vector: Weight, factor: object, other: Weight) -> Weight:
    return tuple([plain(x + factor * y) if y else x for x, y in zip(vector, other)])


def _obstacle(group: Reductive, sub: Reductive, table: Table, image: Table) -> str:
    """Why a representation cannot become this one, if its dimension, trace or form shows that."""
    name = word(group, table)
    if (size := dimension(group, table)) != dimension(sub, image):
        return f"{name} has dimension {size}, and {word(sub, image)} has {dimension(sub, image)}"
    if not any(sum(n * group.dimension(x) * x[k] for x, n in table.items()) for k in group.charges):
        for k in sub.charges:
            if total := sum(n * sub.dimension(x) * x[k] for x, n in image.items()):
                return f"the charges of {name} have to add up to 0, and they give {digits(total)}"
    form = frobenius_schur(group, next(iter(table))) if [*table.values()] == [1] else 0
    for lam, count in image.items() if form else ():
        kind, part = "orthogonal" if form > 0 else "symplectic", word(sub, {lam: 1})
        if image.get(sub.dual(lam)) != count:
            return f"{name} is {kind}, so {part} has to occur as often as its dual"
        if count % smallest_with_form(sub, lam, form)[lam]:
            other = "symplectic" if form > 0 else "orthogonal"
            return f"{name} is {kind} and {part} is {other}, so it has to occur in pairs"
    return ""


def _is_embedding(restriction: Restriction) -> bool:
    """Whether a matrix that fits some characters passes the tests that a subalgebra has to."""
    group, sub, _ = restriction
    try:
        check(restriction)
        for lam in smallest_weights(group):
            if _obstacle(group, sub, {lam: 1}, branch(restriction, {lam: 1})):
                return False
        adjoint = branch(restriction, dict.fromkeys(group.highest_roots, 1))
    except ValueError:
        return False
    return all(root in adjoint for root in sub.highest_roots)


def _searched(group: Reductive, sub: Reductive, rules: Sequence[Rule]) -> list[Restriction]:
    if max(dimension(group, table) for table, _ in rules) > MAX_DIMENSION:
        raise TooLargeError(f"`where` takes representations up to the dimension {MAX_DIMENSION:,}")
    found, units = dict[Restriction, None](), identity(group.rank)
    for known in _Search(group, sub, rules).matrices():
        if missing := [k for k, unit in enumerate(units) if unit not in known]:
            lam = next((x for x in smallest_weights(group) if any(x[k] for k in missing)), None)
            raise Undetermined(
                f"`where` does not settle the embedding of {sub} in {group}: say also what "
                f"{word(group, {lam or units[missing[0]]: 1})} becomes"
            )
        restriction = Restriction(
            group, sub, tuple(known[x] for x in units)
        ).with_compatible_roots()
        if restriction not in found and _is_embedding(restriction):
            found[restriction] = None
            if len(found) == _MOST_FOUND:
                break
    return sorted(found, key=lambda x: x.matrix, reverse=True)


class Undetermined(ValueError):
    """The rules say nothing about some factor or charge of the algebra."""


def _differ_by_a_symmetry(first: Restriction, second: Restriction) -> bool:
    """Whether automorphisms of the factors' diagrams take one to the other."""
    group, x, y = first.group, first.matrix, second.matrix
    return all(x[k] == y[k] for k in group.charges) and all(
        any(tuple(x[at][i] for i in order) == y[at] for order in automorphisms(system))
        for system, at in group.parts
    )


def stated(group: Reductive, sub: Reductive, rules: Sequence[Rule]) -> Restriction:
    """The one embedding that follows the rules, or an error that says why there is not one."""
    start = f"{group} has no such subalgebra {sub}"
    for table, image in rules:
        if min((*table.values(), *image.values()), default=0) <= 0:
            raise ValueError("`where` takes true representations, with no negative multiplicity")
        if cause := _obstacle(group, sub, table, image):
            raise ValueError(f"{start}: {cause}")
    defining = defining_weight(group)
    images = [image for table, image in rules if table == {defining: 1}]
    if images:
        choices = with_other_chirality(from_defining(group, sub, images[0]))
        found = [
            x
            for x in choices
            if all(branch(x, y) == add_to({}, z) for y, z in rules if z is not images[0])
        ]
    else:
        found = _searched(group, sub, sorted(rules, key=lambda x: dimension(group, x[0])))
    if not found:
        names = " and ".join(word(group, table) for table, _ in rules)
        raise ValueError(f"{start}: no embedding restricts the weights of {names} to those stated")
    for system, at in sub.parts:
        if not any(any(row[at]) for row in found[0].matrix):
            raise ValueError(f"{start}: its factor {system} would act on nothing")
    if found[1:]:
        lam = telling_apart(found[0], found[1])
        first, second = (rule_text(x, lam) for x in found[:2])
        if not all(_differ_by_a_symmetry(found[0], x) for x in found[1:]):
            raise ValueError(
                f"several embeddings of {sub} in {group} remain: add {first} or {second} to `where`"
            )
        warn_of_ambiguity(
            f"`where` leaves a symmetry of {group} open, and {first} is taken; for the other "
            f"choice, add {second}"
        )
    return found[0]
