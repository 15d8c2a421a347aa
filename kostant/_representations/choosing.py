"""Which embedding a name means. A choice among natural meanings is never made in silence."""

from collections import Counter
from contextlib import suppress
from functools import lru_cache
from itertools import islice

from .._errors import TooLargeError, warn_of_ambiguity
from .._input.names import Named
from .._lie.embeddings import Restriction, unsplit
from .._lie.products import Reductive, as_reductive
from . import defining, labelled, lists
from .branching import branch, smallest_weights
from .effects import menu, where_text
from .labelled import Match
from .nilpotent import A1, embeddings_of_a1
from .subalgebras import candidates, isomorphism_type, maximal_subalgebras, regular_with_name

_SERIES = {"A": "sl", "B": "so", "C": "sp", "D": "so"}
_MOST_SHOWN, _MOST_COUNTED = 12, 120
_SEARCHED_RANK = 12  # above this, an error or a warning is not worth a search through chains


class _Unclear(ValueError):
    """A name has several meanings, or none."""


def _may_mean_a_corner(group: Reductive, target: Named) -> bool:
    """Whether a name may mean a corner block and not a maximal subalgebra, as SU(2) in SU(3)."""
    system, spelling = group.simple, target.spellings[0]
    one_word = len(target.spellings) == 1 + (spelling == "so4") and len({*target.spellings}) == 1
    if not (system and one_word and spelling[:2] == _SERIES.get(system.family)):
        return False
    # The corner so(n - 1) is the maximal one.
    return int(spelling[2:]) != {"B": 2 * system.rank, "D": 2 * system.rank - 1}.get(system.family)


def _is_regular(restriction: Restriction) -> bool:
    """Whether each root of the subalgebra is a root of the whole, for a maximal subalgebra."""
    return restriction.sub.rank == restriction.group.rank


def _by_default(group: Reductive, target: Named) -> Restriction:
    """The meaning of a name with no index and no label."""
    sub, every = target.group, _may_mean_a_corner(group, target)
    if sub is A1 and group.rank > _SEARCHED_RANK and group.simple:
        maximal = [x for x in candidates(group, sub, searching=False)[0] if not every]
        if len(maximal) != 1:
            example = where_text(next(embeddings_of_a1(group)))
            raise _Unclear(
                f'{group} has an embedding of A1 for each nilpotent orbit: ask for "principal", or '
                f"state one by what it does, as in {example}"
            )
    found = candidates(group, sub, every)[0]
    if len(found) == 1:
        return found[0]
    if len(group.parts) == 1 and group.charges and sub.parts and not sub.charges:
        ((system, place),) = group.parts  # a name means in gl(n) what it means in sl(n)
        with suppress(_Unclear):
            rows = _by_default(as_reductive(system), target).matrix
            before, after = ([sub.zero] * n for n in (place.start, group.rank - place.stop))
            return Restriction(group, sub, (*before, *rows, *after))
    more = [] if found else [*islice(lists.in_order(group, target), 2)]
    if len(more) == 1 or (more and sub.has_gl):  # blocks along the diagonal come first
        return more[0]
    raise _unclear(group, target, None, every)


def _unclear(group: Reductive, target: Named, index: int | None, every: bool = True) -> _Unclear:
    """The error that lists the embeddings with a name."""
    sub = target.group
    kinds = {isomorphism_type(x.sub) for x in maximal_subalgebras(group)}
    if maximal := isomorphism_type(sub) in kinds and not every and not sub.has_gl:
        found, proved = candidates(group, sub)[0], not sub.charges or sub.rank == group.rank
    else:
        found = [
            *islice(
                lists.in_order(group, target),
                most := _MOST_COUNTED if group.rank <= _SEARCHED_RANK else _MOST_SHOWN + 1,
            )
        ]
        proved = len(found) < most and lists.is_complete(group, sub)
    if not found:
        if candidates(group, sub, True)[1] or proved:
            return _Unclear(f"{group} has no subalgebra {sub}")
        return _Unclear(
            f"no embedding of {sub} in {group} was found by its name: name a chain of smaller "
            "steps, or state it by `where`"
        )
    count = len({x.with_compatible_roots() for x in found})
    noun = f"{'maximal ' * maximal}embedding{'s' * (count > 1)}"
    start = f"{group} has {'at least ' * (not proved)}{count} {noun} of {sub}"
    missing = f", and no index={index}" if index is not None else ""
    advice = ", or state any mixture of the charges by `where`" if sub.charges else ""
    lines = menu(dict(enumerate(found[:_MOST_SHOWN], 1)))
    lines += [f"... and more: only the first {_MOST_SHOWN} are shown"] * (len(found) > _MOST_SHOWN)
    return _Unclear(f"{start}{missing}: choose one by its index{advice}.\n" + "\n".join(lines))


def _by_index(group: Reductive, target: Named, index: int) -> Restriction:
    if index > lists.MAX_LISTED:
        raise TooLargeError(f"index is past the limit of {lists.MAX_LISTED:,}: use `where`")
    if index < 1 or not (
        found := next(islice(lists.in_order(group, target), index - 1, None), None)
    ):
        raise _unclear(group, target, index)
    return found


def _second_meaning(chosen: Restriction, target: Named) -> tuple[str, str, Restriction] | None:
    """What kind of subalgebra was chosen, what other kind the name may mean, and that one."""
    group, sub, _ = chosen
    left = Counter(group.factors) - Counter(sub.factors)
    if left and not Counter(sub.factors) - Counter(group.factors):
        places, kept = [*range(len(group.factors))], []
        for j, factor in enumerate(sub.factors):
            places.remove(i := next(k for k in places if group.factors[k] == factor))
            kept.append(Match(i, j, True))
        dropped = [
            k for i in places if group.factors[i].system for k in range(group.rank)[group.places[i]]
        ]
        if all(any(chosen.matrix[k]) for k in group.nodes) and dropped:
            return (
                "the diagonal",
                "a factor may also be dropped",
                labelled.with_kept(group, sub, kept, None),
            )
    if len(group.parts) != 1 or not sub.parts or _is_regular(chosen):
        return None
    system, other = group.parts[0].system, None
    if system.family == "A" and any(x[:2] in ("so", "sp") for x in target.spellings):
        return None  # such a name speaks of the form that the subalgebra keeps
    if system.family == "A" and (not sub.charges or group.has_gl):
        regular = all(x.family == "A" for x, _ in sub.parts)
        blocks = regular and defining.as_blocks(group, sub, target.spellings)
        other = defining.from_defining(group, sub, blocks) if blocks else None
    elif group.rank <= _SEARCHED_RANK and not sub.has_gl and _is_maximal(chosen):
        other = regular_with_name(group, sub)
    if other is None or _same_simple_factors(other, chosen):
        return None
    return "a special subalgebra", "there is also a regular one", other


def _is_maximal(chosen: Restriction) -> bool:
    system, place = chosen.group.parts[0]
    inner = Restriction(as_reductive(system), chosen.sub, chosen.matrix[place])
    return inner in candidates(inner.group, inner.sub, searching=False)[0]


def _same_simple_factors(first: Restriction, second: Restriction) -> bool:
    """Whether the defining or smallest module has summands of the same sizes under both."""
    sub, lam = unsplit(first.sub).sub, smallest_weights(first.group)[0]
    tables = (branch(x._replace(sub=sub), {lam: 1}) for x in (first, second))
    x, y = (Counter(size for w, n in t.items() for size in [sub.dimension(w)] * n) for t in tables)
    return x == y


@lru_cache(maxsize=256)
def _with_warning(source: Named, target: Named) -> tuple[Restriction, str]:
    """The meaning of a name with no index, and the warning that goes with it, if any."""
    group, sub, matched = source.group, target.group, labelled.matches(source, target)
    kept = [x for x in matched if x.kept]
    try:
        chosen = _by_default(group, target)
    except _Unclear:
        if not matched:
            raise
    else:
        if found := labelled.respecting(chosen, matched) if matched else chosen:
            named = {*target.labels} - {""} and {*source.labels} - {""}  # as in L x R to V
            if named or not (second := _second_meaning(found, target)):
                return found, ""
            return found, (
                f"{sub} in {group} is taken as {second[0]}, with {where_text(found)}; but "
                f"{second[1]}, by {where_text(second[2])}"
            )
    outer = labelled.without(source, [x.outer for x in kept])
    inner = labelled.without(target, [x.inner for x in kept])
    if not inner.labels:
        return labelled.with_kept(group, sub, kept, None), ""
    with suppress(_Unclear):
        if kept and outer.labels:
            rest, warning = _with_warning(outer, inner)
            return labelled.with_kept(group, sub, kept, rest), warning
    return _among_the_rest(source, target, kept), ""


def _among_the_rest(source: Named, target: Named, kept: list[Match]) -> Restriction:
    """The one embedding that the labels allow, or an error that asks which is meant."""
    group, sub = source.group, target.group
    outer = labelled.without(source, [x.outer for x in kept])
    inner = labelled.without(target, [x.inner for x in kept])
    every = islice(lists.in_order(outer.group, inner), _MOST_SHOWN) if outer.labels else ()
    allowed = (labelled.respecting(x, labelled.matches(outer, inner)) for x in every)
    found = [labelled.with_kept(group, sub, kept, x) for x in allowed if x]
    if len(found) == 1:
        return found[0]
    if not found:
        raise _Unclear(f"{group} has no subalgebra {sub} in which the factors keep their labels")
    what = "what the charge is" if inner.group.charges else "which is meant"
    raise _Unclear(
        f"the labels leave several embeddings of {sub} in {group}: say {what}, as in "
        f"{where_text(found[0])}"
    )


def embedding(source: Named, target: Named, index: int | None) -> Restriction:
    try:
        return _embedding(source, target, index)
    except _Unclear as error:
        raise ValueError(str(error)) from None


def _embedding(source: Named, target: Named, index: int | None) -> Restriction:
    if index is None:
        chosen, warning = _with_warning(source, target)
        if warning:
            warn_of_ambiguity(warning)
        return chosen
    found, matched = _by_index(source.group, target, index), labelled.matches(source, target)
    if not (respectful := labelled.respecting(found, matched) if matched else found):
        raise ValueError(
            f"index={index} contradicts the labels, since it has {where_text(found)}: leave out "
            "the index, or state the embedding by `where`"
        )
    return respectful
