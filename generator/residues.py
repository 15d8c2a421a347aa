"""A tubing's quasi-polynomial, by iterated residues in exact rational arithmetic.

For each sign character g, the residue of exp(b.y) over the product of the roots with g = 1 is a
homogeneous polynomial in b. The rest of the integrand is a power series in y, so it acts on that
polynomial as a differential operator, one factor a root. See docs/method.md.
"""

from collections.abc import Sequence
from functools import cache
from itertools import product
from math import factorial, lcm, prod
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from kostant._chambers.models import Model, Term
from kostant._chambers.tubes import Tubing
from kostant._lie.linear import Vector
from kostant._lie.systems import RootSystem

Polynomial = Any  # flint.fmpq_mpoly in the coordinates of b


def model(system: RootSystem, tubing: Tubing) -> Model:
    """Sum the residues of one tubing over all the sign characters."""
    coefficients = {}
    for mask in range(1 << system.rank):
        odd = {
            root: sum(x for i, x in enumerate(root) if mask >> i & 1) % 2 == 1
            for root in system.positive_roots
        }
        piece = _volume(tubing, [root for root in odd if not odd[root]])
        for root in odd:
            piece = _correct(piece, root, odd[root])
        for exponents, value in piece.terms():
            powers = tuple(map(int, exponents))
            coefficients[powers, mask] = value / 2 ** sum(powers)
    denominator = lcm(*(int(value.q) for value in coefficients.values()))
    terms = (Term(*key, int((value * denominator).p)) for key, value in coefficients.items())
    return Model(tubing, denominator, tuple(terms))


def _volume(tubing: Tubing, poles: Sequence[Vector]) -> Polynomial:
    """The constant term of y_1 ... y_r exp(b.y) / product of the poles.

    y_i is the product of the z_S over the tubes S that hold i; z_S is indexed by the tube's node.
    """
    nodes = range(len(tubing))
    ring = fmpq_mpoly_ctx.get(("b", len(tubing)))
    orders = [
        sum(sum(root) == sum(root[j] for j in tube) for root in poles) - len(tube)
        for tube in tubing
    ]
    if min(orders) < 0:
        return ring.from_dict({})
    # The outermost z divides every y_i, so it occurs in no unit.
    top = max(nodes, key=lambda i: len(tubing[i]))
    box = list(product(*(range(1 if i == top else orders[i] + 1) for i in nodes)))
    series = dict.fromkeys(box, fmpq(0)) | {box[0]: fmpq(1)}
    for root in poles:
        _divide(series, tubing, root)
    children = [[j for j in nodes if _parent(tubing, j) == i] for i in nodes]
    terms = {}
    for powers, value in series.items():
        left = [order - power for order, power in zip(orders, powers)]
        exponents = tuple(left[i] - sum(left[j] for j in children[i]) for i in nodes)
        if min(exponents) >= 0:
            terms[exponents] = value / prod(map(factorial, exponents))
    return ring.from_dict(terms)


def _parent(tubing: Tubing, node: int) -> int | None:
    around = [i for i, tube in enumerate(tubing) if node in tube and i != node]
    return min(around, key=lambda i: len(tubing[i]), default=None)


def _divide(series: dict[Vector, Any], tubing: Tubing, root: Vector) -> None:
    """Divide in place by the unit that is left of root.y once its monomial in z is taken out."""
    support = [i for i, x in enumerate(root) if x]
    lead = max(support, key=lambda i: len(tubing[i]))
    shifts = [
        (root[i], [int(i in tube and lead not in tube) for tube in tubing])
        for i in support
        if i != lead
    ]
    for powers in series:  # in lexicographic order, so the lower terms are already divided
        value = series[powers]
        for factor, shift in shifts:
            if lower := series.get(tuple([p - s for p, s in zip(powers, shift)])):
                value -= factor * lower
        series[powers] = value / root[lead]


def _correct(piece: Polynomial, root: Vector, odd: bool) -> Polynomial:
    """Apply 1 / (2 cosh(x/2)) if `odd`, else x / (2 sinh(x/2)), for x the derivative along root."""
    total, order = 0 * piece, 0
    while piece != 0:
        if order % 2 == 0:
            total += _taylor(order, odd) * piece
        piece = sum(x * piece.derivative(i) for i, x in enumerate(root) if x)
        order += 1
    return total


@cache
def _taylor(order: int, odd: bool) -> Any:
    """The coefficient of an even power x^order in the series of `_correct`."""
    if order == 0:
        return fmpq(1, 2 if odd else 1)
    return -sum(
        _taylor(order - k, odd) / (2**k * factorial(k if odd else k + 1))
        for k in range(2, order + 1, 2)
    )
