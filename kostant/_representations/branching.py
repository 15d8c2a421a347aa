"""Whole branchings: restrict the character, and find its summands."""

from functools import lru_cache, partial
from itertools import product
from math import prod

from .._lie.embeddings import Restriction
from .._lie.irreducibles import smallest
from .._lie.linear import Number
from .._lie.products import Reductive, Table, Weight, as_reductive, plain
from .._lie.splitting import picked, split
from .._planning.options import DEFAULTS, Options
from .._planning.planner import follow
from .._planning.sweeps import restriction_plan, sweep_seconds, too_many
from .._recursions.sweeping import Sweep, Term
from .._runtime.limits import most_entries
from .characters import add_to, character, irreducibles, weight_count, weights_below
from .tensor_products import multiply

_WORTH_CHECKING = 10**6  # the dimension from which the cost is estimated first
_CHECKED_AT_ONCE = 1000  # the dimension up to which a new matrix is tried

_compatible = lru_cache(maxsize=256)(Restriction.with_compatible_roots)


def table_bounds(restriction: Restriction, lam: Weight) -> tuple[float, float]:
    """Quick bounds on `table_seconds`. Up to half of each label can go, and leave a weight."""
    group, sub, _ = restriction
    least = prod(lam[k] // 2 or 1 for k in group.nodes) * group.orbit_size(lam)
    low, high = (sweep_seconds(n, 0, group.rank + sub.rank) for n in (least, group.dimension(lam)))
    return low, high


def table_seconds(restriction: Restriction, lam: Weight) -> float:
    """About what the branching of an irreducible takes."""
    group, sub, _ = restriction
    if (weights := group.dimension(lam)) > _WORTH_CHECKING:
        weights = min(weights, weights_below(group, lam) * group.orbit_size(lam) * 4)
    return sweep_seconds(weights, 0, group.rank + sub.rank)


def _check_cost(restriction: Restriction, lam: Weight) -> None:
    group = restriction.group
    size = weights_below(group, lam) if group.dimension(lam) > _WORTH_CHECKING else 0
    if size > 2 * most_entries(group.rank):
        raise too_many(size, group.rank, "the character that a whole branching starts from")


def _restricted(restriction: Restriction, table: Table, options: Options) -> Table:
    """Branch a sum of irreducibles by restricting every weight of its character."""
    group, sub, matrix = _compatible(restriction)
    dominant = character(group, table, options.during(0, 0.1))
    weights = weight_count(group, dominant)
    sweep = Sweep(group.parts, dominant, [Term(1, 1, {sub.zero: 1})], weights, sub, matrix)
    image = follow(restriction_plan(sweep, group, table), options.during(0.1, 0.5))
    found = irreducibles(sub, image, options.during(0.6, 0.4))
    if min(found.values(), default=0) < 0:
        raise ValueError(
            f"the matrix is no embedding of {sub} in {group}: a restricted character is not that "
            "of a representation, since a summand would have a negative multiplicity"
        )
    return found


def _gl_parts(group: Reductive, lam: Weight) -> list[Number]:
    pairs = zip(group.factors, group.places)
    return [x for factor, at in pairs if factor.matrices for x in factor.shown(lam[at], "dynkin")]


def _of_piece(restriction: Restriction, lam: Weight, options: Options) -> Table:
    """Branch an irreducible of simple factors that the restriction is faithful on."""
    group, sub, _ = restriction
    if group.rank == sub.rank and len(group.positive_roots) == len(sub.positive_roots):
        return {_compatible(restriction).image(lam): 1}  # an isomorphism
    if len(group.parts) > 1:  # an outer product restricts to a tensor product
        ones = [
            (Restriction(as_reductive(x), sub, restriction.matrix[at]), lam[at])
            for x, at in group.parts
        ]
        stage = options.during(0, 0.5).stage
        tables = [branch(x, {y: 1}, stage(k, len(ones))) for k, (x, y) in enumerate(ones)]
        return multiply(sub, tables, options.during(0.5, 0.5))
    _check_cost(restriction, lam)
    return _restricted(restriction, {lam: 1}, options)


def _by_pieces(restriction: Restriction, lam: Weight, options: Options) -> Table:
    """Branch an irreducible on each piece of the `split` restriction, and combine the results."""
    splitting = split(restriction)
    found = {splitting.shift(lam): splitting.copies(lam)}
    for done, (inner, rows, columns) in enumerate(splitting.pieces):
        table = _of_piece(inner, picked(lam, rows), options.stage(done, len(splitting.pieces)))
        if (size := len(found) * len(table)) > most_entries(restriction.sub.rank):
            raise too_many(size, restriction.sub.rank)
        before, found = found, {}
        for (weight, m), (part, n) in product(before.items(), table.items()):
            total = [*weight]
            for k, x in zip(columns, part):
                total[k] = plain(total[k] + x)
            found[tuple(total)] = m * n
    return found


def branch(restriction: Restriction, table: Table, options: Options = DEFAULTS) -> Table:
    """Branch a sum of irreducibles: large ones singly, the rest by sign, so each is checked."""
    group, sub, _ = restriction
    large = {lam for lam in table if group.dimension(lam) > _WORTH_CHECKING}
    whole = group.simple is not None and sub.weyl_order < group.weyl_order
    for lam in large if whole else ():
        _check_cost(restriction, lam)
    apart = set() if whole else large
    sides = [
        ({w: s * c for w, c in table.items() if s * c > 0 and w not in apart}, s) for s in (1, -1)
    ]
    jobs = [(partial(_restricted, restriction, side), sign) for side, sign in sides if side]
    jobs += [(partial(_by_pieces, restriction, lam), table[lam]) for lam in apart]
    total: Table = {}
    for done, (job, factor) in enumerate(jobs):
        add_to(total, job(options.stage(done, len(jobs))), factor)
    if sub.has_gl and any(x.denominator != 1 for lam in total for x in _gl_parts(sub, lam)):
        raise ValueError(
            f"this representation restricts to weights of {sub} that are not integers: name a "
            "special linear algebra and U1 in place of gl"
        )
    return total


def smallest_weights(group: Reductive) -> list[Weight]:
    """The smallest representation of each simple factor. In gl(n) it has the size 1."""
    found = []
    for factor, place in zip(group.factors, group.places):
        if factor.system:
            weight = [*group.zero]
            weight[place] = smallest(factor.system) + (1,) * bool(factor.matrices)
            found.append(tuple(weight))
    return found


def check(restriction: Restriction) -> None:
    """Raise ValueError unless the Weyl group of the subalgebra leaves every restriction as it is.

    It does just when each of its reflections takes the matrix to a conjugate.
    """
    group, sub, matrix = restriction
    start = f"the matrix is no embedding of {sub} in {group}"
    if any(row[k].denominator != 1 for row in matrix for k in sub.nodes):
        raise ValueError(f"{start}: it gives Dynkin labels that are not integers")
    same = restriction.conjugated()
    for node, root in sub.simple_roots.items():
        rows = tuple(tuple(x - row[node] * y for x, y in zip(row, root)) for row in same.matrix)
        if same._replace(matrix=rows).conjugated() != same:
            raise ValueError(
                f"{start}: a restricted character is not that of a representation, since the "
                f"reflection in column {node + 1} changes it; a weight restricts as weight * matrix"
            )
    for lam in (*smallest_weights(group), *group.highest_roots):
        if group.dimension(lam) < _CHECKED_AT_ONCE:  # larger ones are checked when branched
            _restricted(restriction, {lam: 1}, DEFAULTS)
