"""The list of the embeddings with a name, in the order of `index`.

The results of the search come first. Where a classification is known, the rest of it follows.
"""

from collections.abc import Hashable, Iterator
from itertools import islice

from .._errors import TooLargeError
from .._input.names import Named
from .._lie.embeddings import Restriction
from .._lie.products import Reductive, Table
from . import defining
from .branching import branch
from .nilpotent import A1, embeddings_of_a1
from .subalgebras import candidates, signature_of

MAX_LISTED = 20_000

_MOST_FACTORS = 6  # of a subalgebra whose symmetries are listed


def _classified(group: Reductive, sub: Reductive) -> bool:
    """Whether all the embeddings are known, by nilpotent orbits or by the defining module."""
    few = len(sub.factors) <= _MOST_FACTORS and not sub.charges
    return sub is A1 or (few and defining.defining_weight(group) is not None)


def _by_modules(
    group: Reductive, sub: Reductive, known: list[Restriction]
) -> Iterator[Restriction]:
    """One embedding for each module that is not yet known, up to both algebras' symmetries."""
    orders = [*defining.symmetries(sub)]

    def key(table: Table) -> Hashable:
        if group.name == "D4":  # triality moves the defining module itself
            return signature_of(defining.from_defining(group, sub, table))
        moved = (
            sorted((tuple(x[k] for k in order), n) for x, n in table.items()) for order in orders
        )
        return tuple(min(moved))

    seen = {key(branch(x, {defining.defining_weight(group) or (): 1})) for x in known}
    for table in defining.every_module(group, sub):
        if (own := key(table)) not in seen:
            seen.add(own)
            yield defining.from_defining(group, sub, table)


def _with_gl_factors(group: Reductive, target: Named) -> Iterator[Restriction]:
    """The blocks along the diagonal, and then in gl(n) the irreducible modules."""
    sub, lam = target.group, defining.defining_weight(group)
    if lam is None or (group.simple and group.simple.family == "A"):  # the trace would not be 0
        return
    tables = [defining.as_blocks(group, sub, target.spellings)]
    tables += defining.polynomial_irreducibles(sub, group.dimension(lam)) if group.has_gl else []
    yield from (defining.from_defining(group, sub, table) for table in tables if table)


def in_order(group: Reductive, target: Named) -> Iterator[Restriction]:
    """The embeddings with a name. Nothing is searched for before it is needed."""
    sub = target.group
    yield from (maximal := candidates(group, sub)[0])
    known = candidates(group, sub, True)[0]
    yield from known[len(maximal) :]
    if sub is A1 or sub.has_gl:
        seen = {x.with_compatible_roots() for x in known}
        for x in embeddings_of_a1(group) if sub is A1 else _with_gl_factors(group, target):
            if x.with_compatible_roots() not in seen:
                seen.add(x.with_compatible_roots())
                yield x
    elif _classified(group, sub):
        yield from _by_modules(group, sub, known)


def is_complete(group: Reductive, sub: Reductive) -> bool:
    """Whether `in_order` is proved to give every embedding, and each of them once."""
    if sub is not group and (sub.charges or (group.simple is None and sub is not A1)):
        return (
            sub.rank == group.rank
            and not sub.has_gl
            and bool(group.simple)
            and candidates(group, sub, True)[1]
        )
    return _classified(group, sub) or candidates(group, sub, True)[1]


def all_embeddings(group: Reductive, target: Named) -> list[Restriction]:
    sub = target.group
    if _classified(group, sub):
        every = embeddings_of_a1(group) if sub is A1 else defining.every_module(group, sub)
        if next(islice(every, MAX_LISTED * 8 // max(group.rank, 8), None), None):
            raise TooLargeError(
                f"{group} has too many embeddings of {sub} to list: state one by `where`"
            )
    if not is_complete(group, sub):
        cause = (
            "its charges can be mixed in endless ways"
            if sub.charges
            else "the search cannot prove it"
        )
        raise ValueError(
            f"the list of the embeddings of {sub} in {group} may not be complete, since {cause}: "
            "choose one by `index`, or state it by `where`"
        )
    return [*in_order(group, target)]
