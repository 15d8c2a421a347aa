"""Finding an embedding by its name: among the maximal subalgebras, or else through chains."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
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
from .branching import branch, smallest_weights
from .characters import character
from .maximal import diagonals, of_simple, one_step, without_one_charge
from .printing import brief

# Subalgebras that a search tries, times the rank: once it has found two, and in any case.
_ENOUGH, _MOST = 2000, 6000
_MOST_LISTED = 12


def _types(group: Reductive) -> Counter[RootSystem]:
    return Counter(usual(system)[0] for system, _ in group.parts)


def _kind(group: Reductive) -> Hashable:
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


def _signature(restriction: Restriction) -> tuple[Any, Hashable]:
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
        by_name.setdefault(_kind(x.sub), []).append(x)
    kept = set()
    for same in by_name.values():
        # In a product, the place of each charge matters too.
        kinds = [_signature(x) if x.group.simple and same[1:] else k for k, x in enumerate(same)]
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


def _sizes(system: RootSystem) -> tuple[int, int, int]:
    """The rank, the number of positive roots, and the least dimension of a faithful module."""
    twin = usual(system)[0]
    least = 4 if twin.name == "B2" else dimension(twin, smallest(twin))
    return system.rank, system.positive_count, least


def _may_hold(sub: Reductive, target: Reductive) -> bool:
    """Whether `sub` is large enough, by its `_sizes`, to contain the target."""
    have, need = ([_sizes(system) for system, _ in x.parts] for x in (sub, target))
    totals = all(sum(x[k] for x in have) >= sum(x[k] for x in need) for k in (0, 1))
    each = all(any(all(map(int.__ge__, x, y)) for x in have) for y in need)
    return sub.rank >= target.rank and totals and each


def _chains(group: Reductive, target: Reductive) -> tuple[list[Restriction], bool]:
    """Search chains of subalgebras for the target's simple factors, with all commuting charges.

    Also return whether the search was complete. It goes first where the fewest factors are amiss.
    """
    wanted, seen, found = _types(target), set[Hashable](), dict[Any, Restriction]()
    queue, tried = [(0, 0, 0, unsplit(group))], 0
    while queue and tried * group.rank < (_ENOUGH if len(found) > 1 else _MOST):
        _, _, depth, outer = heappop(queue)
        tried += 1
        if (state := (signature := _signature(outer), outer.sub.rank)) in seen:
            continue
        seen.add(state)
        if _types(outer.sub) == wanted:
            if signature not in found or found[signature].sub.rank < outer.sub.rank:
                found[signature] = outer
            continue
        tori = (
            within(outer, k, levi(as_reductive(x.system), ()).blocks())
            for k, x in enumerate(outer.sub.factors)
            if x.system
        )
        for k, inner in enumerate((*one_step(outer), *tori)):
            if _may_hold(inner.sub, target):
                have = _types(inner.sub)
                amiss = (have - wanted).total() + 2 * (wanted - have).total()
                heappush(queue, (2 * amiss + depth, tried * _MOST + k, depth + 1, inner))
    return [found[key] for key in sorted(found, key=lambda x: x[0])], not queue


def _general_linear(group: Reductive, target: Reductive) -> Restriction:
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
        raise ValueError(
            f"no embedding of {target} in {group} is known by name: name special linear algebras "
            "and U1 in place of gl, or give a matrix"
        )
    return Restriction(group, target, tuple(map(target.unshown, images)))


@lru_cache(maxsize=256)
def candidates(
    group: Reductive, target: Reductive, every: bool = False
) -> tuple[list[Restriction], bool]:
    """The embeddings with a name, from the least Dynkin index up, and whether they are all.

    Maximal ones come first, and then stand alone unless `every` one is wanted.
    """
    if target is group:
        return [Restriction(group, group, identity(group.rank))], True
    if target.has_gl:
        return [_general_linear(group, target)], True
    pool = of_simple(group.simple) if group.simple else maximal_subalgebras(group)
    same = [x for x in pool if _kind(x.sub) == _kind(target)]
    if same:  # so(6) and su(4) name different ones in so(8), though triality joins them
        spelled = Counter(target.factors)
        same = distinct(sorted(same, key=lambda x: (Counter(x.sub.factors) - spelled).total()))
        same = sorted(same, key=lambda x: _signature(x)[0]) if same[1:] and group.simple else same
    first = [_named(x, target, range(len(target.charges))) for x in same]
    if first and not every:
        return first, True
    found, complete = _chains(group, target) if target.parts else ([levi(group, ())], True)
    known = {*map(_signature, same)}
    others = (outer for outer in found if _signature(outer) not in known)
    return first + [x for outer in others for x in _choices(outer, target)], complete


def _choices(outer: Restriction, target: Reductive) -> Iterator[Restriction]:
    choices = combinations(range(len(outer.sub.charges)), len(target.charges))
    return (_named(outer, target, charges) for charges in islice(choices, _MOST_LISTED))


def embedding(group: Reductive, target: Reductive, index: int | None, every: bool) -> Restriction:
    found, complete = candidates(group, target, every)
    if index is not None and index > len(found):
        found, complete = candidates(group, target, every := True)
    if not found:
        verdict = "has no subalgebra" if complete else "is too large to search for its subalgebra"
        advice = "" if complete else ": name a chain of smaller steps, or give a matrix"
        raise ValueError(f"{group} {verdict} {target}{advice}")
    if index is None and len(found) == 1:
        return found[0]
    if index is not None and 1 <= index <= len(found):
        return found[index - 1]
    lines = [f"index={k}: {effect(x)}" for k, x in enumerate(found[:_MOST_LISTED], 1)]
    kinds = {_kind(x.sub) for x in maximal_subalgebras(group)}
    kind = "maximal embedding" if _kind(target) in kinds and not every else "embedding"
    count = f"{'' if complete else 'at least '}{len(found)} {kind}{'s' * (len(found) > 1)}"
    missing = f", and no index={index}" if index is not None else ""
    start = f"{group} has {count} of {target}{missing}"
    advice = "; any other mixture of the charges needs a matrix" * any(
        len(x.sub.charges) and x.sub.rank < group.rank for x in found
    )
    raise ValueError(f"{start}: choose one by its index{advice}.\n" + "\n".join(lines))


def effect(restriction: Restriction, latex: bool = False) -> str:
    """The branchings of the smallest representations, as text that identifies an embedding."""
    group, sub, _ = restriction
    plain, arrow = restriction._replace(sub=unsplit(sub).sub), r"\to" if latex else "->"
    sides = [
        (brief(group, {lam: 1}, 1, latex), brief(plain.sub, branch(plain, {lam: 1}), 20, latex))
        for lam in smallest_weights(group) or identity(group.rank)
    ]
    return "; ".join(f"{whole} {arrow} {parts}" for whole, parts in sides)


def described(group: Reductive, latex: bool) -> list[tuple[str, int | None, str]]:
    """For each maximal subalgebra: its name, its index if the name needs one, and its `effect`."""
    rows = []
    for x in (found := maximal_subalgebras(group)):
        twins = sum(_kind(x.sub) == _kind(y.sub) for y in found)
        same = candidates(group, x.sub)[0] if twins > 1 else []
        rows.append((x.sub.name, same.index(x) + 1 if x in same else None, effect(x, latex)))
    return rows
