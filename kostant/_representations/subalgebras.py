"""Searching for the embeddings with a name: among the maximal subalgebras, and through chains.

Users' programs choose among them by `index`, so the order of what is found must never change.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from fractions import Fraction
from functools import cache, lru_cache, partial
from heapq import heappop, heappush
from itertools import combinations, islice
from typing import Any

from .._lie.bases import SIGNED, from_labels
from .._lie.embeddings import Restriction, automorphisms, from_blocks, levi, unsplit, usual, within
from .._lie.irreducibles import casimir, smallest
from .._lie.linear import identity
from .._lie.products import U1, Reductive, Weight, as_reductive
from .._lie.systems import RootSystem
from .._lie.weyl import dimension
from .branching import smallest_weights
from .characters import character
from .effects import effect
from .maximal import diagonals, of_simple, without_one_charge

# Subalgebras that a search tries, times the rank: once it has found two, and in any case.
_ENOUGH, _MOST = 2000, 6000
_MOST_CHOICES = 12  # of the charges that a subalgebra keeps

_Maker = Callable[[], Restriction]


def _types(group: Reductive) -> Counter[RootSystem]:
    return Counter(usual(system)[0] for system, _ in group.parts)


def isomorphism_type(group: Reductive) -> Hashable:
    """A key that is equal for isomorphic algebras."""
    return frozenset(_types(group).items()), group.rank


@lru_cache(maxsize=16)
def _probes(group: Reductive) -> list[list[tuple[Weight, int]]]:
    """All the weights of the smallest representations. Triality makes three of them in D4."""
    highest_weights = smallest_weights(group)
    if group.name == "D4":
        highest_weights += identity(4)[2:]
    tables = (character(group, {lam: 1}) for lam in highest_weights)
    return [[(w, n) for mu, n in table.items() for w in group.orbit(mu)] for table in tables]


def signature_of(restriction: Restriction) -> tuple[Any, Hashable]:
    """What the smallest representations become, up to the symmetries of both algebras.

    By Dynkin, that tells embeddings apart. Each factor is compared alone, and their joint weights
    by their lengths. The number is the sum of those lengths, which grows with the Dynkin indices.
    """
    group, sub, _ = restriction
    images = [Counter[Weight]() for _ in _probes(group)]
    for found, weights in zip(images, _probes(group)):
        for weight, count in weights:
            image = restriction.image(weight)
            if all(image[k] >= 0 for k in sub.nodes):
                found[image] += count
    arrange: Any = sorted if group.simple else list
    factors, lengths, total = [], [], Fraction()
    for system, place in sub.parts:
        twin, order = usual(system)
        forms = []
        for twist in automorphisms(twin):
            nodes = [place.start + order[i] for i in twist]
            seen = [Counter[Weight]() for _ in images]
            for counts, found in zip(seen, images):
                for image, count in found.items():
                    counts[tuple(image[k] for k in nodes)] += count
            forms.append(tuple(arrange(tuple(sorted(counts.items())) for counts in seen)))
        factors.append((twin.name, min(forms)))
    for found in images:
        joint = Counter[Hashable]()
        for image, count in found.items():
            sizes = [(usual(x)[0].name, casimir(x, image[at])) for x, at in sub.parts]
            joint[tuple(sorted(sizes))] += count
            total += count * sub.orbit_size(image) * sum(size for _, size in sizes)
        lengths.append(tuple(sorted(joint.items())))
    return total, (tuple(sorted(factors)), tuple(arrange(lengths)))


def distinct(found: Iterable[Restriction]) -> list[Restriction]:
    """The first embedding of each equivalence class, in the given order."""
    by_name: dict[Hashable, list[Restriction]] = {}
    for x in (found := [*found]):
        by_name.setdefault(isomorphism_type(x.sub), []).append(x)
    kept = set()
    for same in by_name.values():
        # In a product, the place of each charge matters too.
        kinds = [signature_of(x) if x.group.simple and same[1:] else k for k, x in enumerate(same)]
        kept |= {same[kinds.index(kind)] for kind in kinds}
    return [x for x in dict.fromkeys(found) if x in kept]


@lru_cache(maxsize=64)
def maximal_subalgebras(group: Reductive) -> list[Restriction]:
    if group.simple is not None:
        return distinct(of_simple(group.simple))
    whole, found = unsplit(group), []
    for place, factor in enumerate(whole.sub.factors):
        inner = maximal_subalgebras(as_reductive(factor.system)) if factor.system else ()
        found += [within(whole, place, x.blocks()) for x in inner]
    return [*found, *diagonals(whole), *without_one_charge(whole)]


def _named(restriction: Restriction, target: Reductive, charges: Iterable[int]) -> Restriction:
    """The embedding with the target's order of factors and nodes, and only the given charges."""
    left, blocks = restriction.blocks(), []
    kept = [[block for block in left if block[0] == U1][k] for k in charges]
    for factor in target.factors:
        if factor.system is None:
            blocks.append(kept.pop(0))
            continue
        twin, order = usual(factor.system)
        k = next(k for k, (x, _) in enumerate(left) if x.system and usual(x.system)[0] is twin)
        found, columns = left.pop(k)
        if found.system is not factor.system:
            assert found.system is not None
            there = usual(found.system)[1]
            columns = [columns[there[i]] for i in order]
        blocks.append((factor, columns))
    return from_blocks(restriction.group, blocks)


@cache
def _sizes(system: RootSystem) -> tuple[int, int, int]:
    """The rank, the number of positive roots, and the least dimension of a faithful module."""
    twin = usual(system)[0]
    least = 4 if twin.name == "B2" else dimension(twin, smallest(twin))
    return system.rank, system.positive_count, least


def _may_hold(systems: list[RootSystem], rank: int, target: Reductive) -> bool:
    """Whether an algebra with these simple factors is large enough to contain the target."""
    have, need = [*map(_sizes, systems)], [_sizes(system) for system, _ in target.parts]
    totals = all(sum(x[k] for x in have) >= sum(x[k] for x in need) for k in (0, 1))
    each = all(any(all(map(int.__ge__, x, y)) for x in have) for y in need)
    return rank >= target.rank and totals and each


def _steps(
    outer: Restriction, regular: bool = False
) -> Iterator[tuple[list[RootSystem], int, _Maker]]:
    """The simple factors and the rank of each next subalgebra of a chain, and what makes it.

    They are the maximal ones that keep the charges, and then those with a torus for one factor.
    """
    factors = outer.sub.factors
    simple = [(k, x.system) for k, x in enumerate(factors) if x.system]

    def step(place: int, inner: Restriction) -> tuple[list[RootSystem], int, _Maker]:
        systems = [x for k, x in simple if k != place] + [x for x, _ in inner.sub.parts]
        rank = outer.sub.rank - inner.group.rank + inner.sub.rank
        return systems, rank, lambda: within(outer, place, inner.blocks())

    for k, system in simple:
        yield from (
            step(k, x) for x in of_simple(system) if x.sub.rank == system.rank or not regular
        )
    for inner in () if regular else diagonals(outer):
        yield [x for x, _ in inner.sub.parts], inner.sub.rank, inner._replace
    yield from (step(k, _torus(system)) for k, system in simple)


@cache
def _torus(system: RootSystem) -> Restriction:
    return levi(as_reductive(system), ())


def regular_with_name(group: Reductive, target: Reductive) -> Restriction | None:
    """A regular subalgebra with the target's factors, if a short search finds one."""
    wanted, seen, stack = _types(target), set[Hashable](), [unsplit(group)]
    while stack and len(seen) * group.rank < _ENOUGH:
        if _types((outer := stack.pop()).sub) == wanted:
            return next(_choices(outer, target), None)
        steps: list[tuple[int, int, _Maker]] = []
        for systems, rank, make in _steps(outer, regular=True):
            have = Counter(usual(system)[0] for system in systems)
            if _may_hold(systems, rank, target) and (key := frozenset(have.items())) not in seen:
                seen.add(key)
                steps.append(
                    ((have - wanted).total() + 2 * (wanted - have).total(), len(steps), make)
                )
        stack += [make() for *_, make in sorted(steps, reverse=True)]
    return None


def _chains(group: Reductive, target: Reductive) -> tuple[list[Restriction], bool]:
    """Search chains of subalgebras for the target's simple factors, with all commuting charges.

    Also return whether the search was complete. It goes first where the fewest factors are amiss.
    """
    wanted, seen, found = _types(target), set[Hashable](), dict[Any, Restriction]()
    queue: list[tuple[int, int, int, _Maker]] = [(0, 0, 0, partial(unsplit, group))]
    tried = 0
    while queue and tried * group.rank < (_ENOUGH if len(found) > 1 else _MOST):
        _, _, depth, make = heappop(queue)
        tried, outer = tried + 1, make()
        if (state := (signature := signature_of(outer), outer.sub.rank)) in seen:
            continue
        seen.add(state)
        if _types(outer.sub) == wanted:
            if signature not in found or found[signature].sub.rank < outer.sub.rank:
                found[signature] = outer
            continue
        for k, (systems, rank, make) in enumerate(_steps(outer)):
            if _may_hold(systems, rank, target):
                have = Counter(usual(system)[0] for system in systems)
                amiss = (have - wanted).total() + 2 * (wanted - have).total()
                heappush(queue, (2 * amiss + depth, tried * _MOST + k, depth + 1, make))
    return [found[key] for key in sorted(found, key=lambda x: x[0])], not queue


def _general_linear(group: Reductive, target: Reductive) -> list[Restriction]:
    """Embed gl factors as diagonal blocks on the first coordinates e_i, or as a tensor product."""
    sizes, simple = [x.matrices or (not x.system) for x in target.factors], group.simple
    rows: list[Any] = []
    if all(sizes) and len(group.factors) == 1 and group.has_gl:
        rows = [group.shown(unit) for unit in identity(group.rank)]
    elif all(sizes) and simple and simple.family in SIGNED:
        rows = [from_labels(simple, unit, "canonical") for unit in identity(group.rank)]
        rows = [[x - row[-1] for x in row[:-1]] for row in rows] if simple.family == "A" else rows
    a, b = sizes[0], sizes[-1]
    if group.has_gl and rows and len(sizes) == 2 and a * b == group.rank > a + b:
        starts = range(0, group.rank, b)
        images = [
            [sum(r[k : k + b]) for k in starts] + [sum(r[k::b]) for k in range(b)] for r in rows
        ]
    elif rows and sum(sizes) <= group.rank:
        images = [row[: sum(sizes)] for row in rows]
    else:
        return []
    return [Restriction(group, target, tuple(map(target.unshown, images)))]


@lru_cache(maxsize=256)
def candidates(
    group: Reductive, target: Reductive, every: bool = False, searching: bool = True
) -> tuple[list[Restriction], bool]:
    """The embeddings with a name, from the least Dynkin index up, and whether they are all.

    Maximal ones come first, and then stand alone unless `every` one is wanted.
    """
    if target is group:
        return [Restriction(group, group, identity(group.rank))], True
    if target.has_gl:
        return _general_linear(group, target), False
    pool = of_simple(group.simple) if group.simple else maximal_subalgebras(group)
    same = [x for x in pool if isomorphism_type(x.sub) == isomorphism_type(target)]
    if same:  # so(6) and su(4) name different ones in so(8), though triality joins them
        spelled = Counter(target.factors)
        same = distinct(sorted(same, key=lambda x: (Counter(x.sub.factors) - spelled).total()))
        same = sorted(same, key=lambda x: signature_of(x)[0]) if same[1:] and group.simple else same
    first = [_named(x, target, range(len(target.charges))) for x in same]
    if (first and not every) or not searching:
        return first, True
    found, complete = _chains(group, target) if target.parts else ([levi(group, ())], True)
    known = {*map(signature_of, same)}
    others = (outer for outer in found if signature_of(outer) not in known)
    return first + [x for outer in others for x in _choices(outer, target)], complete


def _choices(outer: Restriction, target: Reductive) -> Iterator[Restriction]:
    choices = combinations(range(len(outer.sub.charges)), len(target.charges))
    return (_named(outer, target, charges) for charges in islice(choices, _MOST_CHOICES))


def described(group: Reductive, latex: bool) -> list[tuple[str, int | None, str]]:
    """For each maximal subalgebra: its name, its index if the name needs one, and its `effect`."""
    rows = []
    for x in (found := maximal_subalgebras(group)):
        twins = sum(isomorphism_type(x.sub) == isomorphism_type(y.sub) for y in found)
        same = candidates(group, x.sub)[0] if twins > 1 else []
        rows.append((x.sub.name, same.index(x) + 1 if x in same else None, effect(x, latex)))
    return rows
