"""A tubing's quasi-polynomial, by iterated residues in exact rational arithmetic.

For each character g of the root lattice, the residue of exp(b.y) over the product of the roots
with g = 1 is a homogeneous polynomial in b. The rest of the integrand is a power series in y, so it
acts on that polynomial as a differential operator, one factor a root. See docs/method.md.

A character of order m is given by a linear form: g(a) = z^(form . a), for a primitive m-th root of
unity z. Polynomials have z as their last variable, and are reduced modulo its minimal polynomial.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from math import factorial, gcd, lcm, prod
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from kostant._chambers.models import Congruence, Model, Term
from kostant._chambers.tubes import Tubing
from kostant._lie.linear import Vector, dot
from kostant._lie.systems import RootSystem

Polynomial = Any  # flint.fmpq_mpoly in the coordinates of b, and z


def model(system: RootSystem, tubing: Tubing) -> Model:
    """Sum the residues of one tubing over all the characters."""
    rank, coefficients, congruences = system.rank, {}, list[Congruence]()
    for order, form in _characters(system):
        powers = {root: dot(form, root) % order for root in system.positive_roots}
        piece = _volume(tubing, [root for root in powers if not powers[root]])
        for root in powers if piece else ():
            piece = _correct(piece, root, order, powers[root])
        if order <= 2:
            parts = {sum(x << i for i, x in enumerate(form)): piece}
        else:  # with its conjugates, it is a rational polynomial on each class of the form
            parts = {}
            for residue in range(order):
                if part := _trace(piece, order, residue):
                    parts[1 << rank + len(congruences)] = part
                    congruences.append(Congruence(order, residue, form))
        for mask, part in parts.items():
            for exponents, value in part.terms():
                degrees = tuple(map(int, exponents[:rank]))
                coefficients[degrees, mask] = value / 2 ** sum(degrees)
    denominator = lcm(*(int(value.q) for value in coefficients.values()))
    terms = (Term(*key, int((value * denominator).p)) for key, value in coefficients.items())
    return Model(tubing, denominator, tuple(terms), tuple(congruences))


def _characters(system: RootSystem) -> Iterator[tuple[int, Vector]]:
    """Each (order, form) that can fix roots of full rank, and one of each set of conjugates.

    The order of such a character is a mark (Borel and de Siebenthal), or 1.
    """
    for order in sorted({1, *system.marks}):
        units = [k for k in range(2, order) if gcd(k, order) == 1]
        for backwards in product(range(order), repeat=system.rank):
            form = backwards[::-1]
            least = all(form < tuple(k * x % order for x in form) for k in units)
            if gcd(order, *form) == 1 and least:
                yield order, form


def _trace(piece: Polynomial, order: int, residue: int) -> Polynomial:
    """The sum of the conjugates of z^residue * piece."""
    *b, z = piece.context().gens()
    shifted = piece * z**residue
    conjugates = (shifted.compose(*b, z**k) for k in range(order) if gcd(k, order) == 1)
    return sum(conjugates) % in_ring(minimal(order), z)


def minimal(order: int) -> Any:
    """The minimal polynomial of a primitive root of unity of this order."""
    return fmpq_poly(fmpz_poly.cyclotomic(order))


def in_ring(number: Any, z: Polynomial) -> Polynomial:
    """A cyclotomic number, given as a polynomial in one variable, as an element of z's ring."""
    return sum((x * z**k for k, x in enumerate(number.coeffs())), 0 * z)


def _volume(tubing: Tubing, poles: Sequence[Vector]) -> Polynomial:
    """The constant term of y_1 ... y_r exp(b.y) / product of the poles.

    y_i is the product of the z_S over the tubes S that hold i; z_S is indexed by the tube's node.
    """
    nodes = range(len(tubing))
    ring = fmpq_mpoly_ctx.get(("b", len(tubing) + 1))
    orders = [
        sum(sum(root) == sum(root[j] for j in tube) for root in poles) - len(tube)
        for tube in tubing
    ]
    if min(orders) < 0:
        return ring.from_dict({})
    # The outermost z divides every y_i, so it occurs in no unit.
    outermost = max(nodes, key=lambda i: len(tubing[i]))
    box = list(product(*(range(1 if i == outermost else orders[i] + 1) for i in nodes)))
    series = dict.fromkeys(box, fmpq(0)) | {box[0]: fmpq(1)}
    for root in poles:
        _divide(series, tubing, root)
    children = [[j for j in nodes if _parent(tubing, j) == i] for i in nodes]
    terms = {}
    for powers, value in series.items():
        left = [order - power for order, power in zip(orders, powers)]
        exponents = tuple(left[i] - sum(left[j] for j in children[i]) for i in nodes)
        if min(exponents) >= 0:
            terms[*exponents, 0] = value / prod(map(factorial, exponents))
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


def _correct(piece: Polynomial, root: Vector, order: int, power: int) -> Polynomial:
    """Apply the series of `taylor`, with x the derivative along a root."""
    z = piece.context().gens()[-1]
    total, degree = 0 * piece, 0
    while piece != 0:
        if coefficient := taylor(degree, order, power):
            total += in_ring(coefficient, z) * piece
        piece = sum(x * piece.derivative(i) for i, x in enumerate(root) if x)
        degree += 1
    return total % in_ring(minimal(order), z) if order > 2 else total


@cache
def taylor(degree: int, order: int, power: int) -> Any:
    """The coefficient of x^degree in 1 / D, or in x / D if D has no constant term.

    D = exp(x/2) - exp(-x/2) / c, where c = z^power is the character's value on the root.
    """
    relation, inverse = minimal(order), fmpq_poly([0, 1]) ** (order - power)

    def of_denominator(k: int) -> Any:
        k += power == 0
        return (1 - (-1) ** k * inverse) / (2**k * factorial(k))

    if degree == 0:
        return (of_denominator(0) % relation).xgcd(relation)[1]
    rest = sum(taylor(degree - k, order, power) * of_denominator(k) for k in range(1, degree + 1))
    return -rest * taylor(0, order, power) % relation
