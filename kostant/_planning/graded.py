"""The q-analogues, each as its coefficients from the constant term up, with no trailing zeros."""

from collections.abc import Sequence
from functools import partial, reduce
from itertools import accumulate, zip_longest
from math import lgamma, log
from operator import ge, mul

from .._errors import TooLargeError, rounded
from .._lie.linear import Vector
from .._lie.products import Reductive, Weight
from .._questions import Q_PARTITION, Operation, Question, WeightCounts
from .._recursions import grading
from .._recursions.grading import Graded
from .._recursions.young import dominates
from .factors import simple_factors
from .hooks import as_tableaux
from .jobs import JobRoute, overfull
from .options import Options
from .planner import follow
from .routes import Plan, Route
from .tableaux import skew_schur

MAX_DEGREE = 10**6

_QUICK_SECONDS = 1e-3  # an alternating sum this short is not compared with the recursion
_MOST_HOOK_BITS = 1 << 26  # of a whole polynomial by the hook formula, which cannot be interrupted

Coefficients = list[int]


def _check_degree(degree: int, what: str) -> None:
    if degree > MAX_DEGREE:
        raise TooLargeError(
            f"{what} is too large: its degree is about {rounded(degree, MAX_DEGREE)}, and the "
            f"limit is {MAX_DEGREE:,}"
        )


def _dense(terms: WeightCounts, degree: int) -> Coefficients:
    """All the coefficients up to `degree`, from a kernel's terms with consecutive exponents."""
    low = next(iter(terms))[0]
    return ([0] * low + [*terms.values()] + [0] * (degree + 1 - low - len(terms)))[: degree + 1]


def kostka_foulkes(
    shape: Vector, content: Vector, options: Options, what: str = "this Kostka-Foulkes polynomial"
) -> Coefficients:
    """The Kostka-Foulkes polynomial of a shape and a content, from its constant term up."""
    if (size := sum(shape)) != sum(content) or not dominates(shape, content):
        return []
    degree = grading.charge_degree(shape, content)
    _check_degree(degree, what)
    if len(shape) <= 1 or degree == 0:
        return [0] * degree + [1]
    if content[0] == 1 and degree * lgamma(size + 1) / log(4) < _MOST_HOOK_BITS:
        route = Route("hook formula", 0, lambda _: grading.standard_charges(shape))
    else:
        job = grading.morris_job(shape, content)
        route = JobRoute(job, partial(overfull, what), partial(_dense, degree=degree))
    return follow([route], options)


def skew_kostka_foulkes(
    shape: Vector, content: Vector, inner: Vector, options: Options
) -> Coefficients:
    """Charge is constant on Knuth classes, so the polynomial is linear in the Schur function."""
    if not inner:
        return kostka_foulkes(shape, content, options)
    if sum(shape) != sum(content) + sum(inner):
        return []
    shapes, total = skew_schur(shape, inner, options.during(0, 0.1)), list[int]()
    for done, (straight, count) in enumerate(shapes.items()):
        term = kostka_foulkes(straight, content, options.during(0.1, 0.9).stage(done, len(shapes)))
        total = [x + count * y for x, y in zip_longest(total, term, fillvalue=0)]
    return total


def _levi_factors(question: Question) -> list[Graded] | None:
    """The Levi factors of a q-analogue, or None if it is 0. It is not Weyl-invariant in mu."""
    if (depth := question.depth()) is None:
        return None
    found = []
    for part in question.system.subdiagrams(i for i, x in enumerate(depth) if x):
        inner, lam = part.restrict(depth), None
        if question.operation is not Q_PARTITION:
            # A label matters only below the depth, and twice the depth keeps mu dominant.
            lam = tuple([min(x, 2 * d) for x, d in zip(part.restrict(question.weights[0]), inner)])
        found.append(Graded(part.system, lam, inner))
    return found


def _plan(factor: Graded, what: str) -> Plan:
    """Lusztig's recursion and Kostant's alternating sum, where their tables may fit."""
    degree, refusal, plan = sum(factor.depth), partial(overfull, what), list[Route]()
    may_sum = grading.least_alternating_cells(factor) <= grading.most_cells()
    seconds = grading.alternating_seconds(factor)

    def by_alternating_sum(options: Options) -> Coefficients:
        if not (terms := grading.weyl_terms(factor)):
            raise refusal()
        found = follow([JobRoute(grading.alternating_job(factor, terms), refusal)], options)
        return [*accumulate(_dense(found, degree))][::-1]

    if may_sum:
        plan.append(Route("alternating sum", seconds, by_alternating_sum, may_fail=True))
    slow = factor.lam is not None and (seconds > _QUICK_SECONDS or not may_sum)
    if slow and grading.least_lusztig_cells(factor) <= grading.most_cells():
        job = grading.lusztig_job(factor, grading.lusztig_seconds(factor))
        plan.append(JobRoute(job, refusal, lambda found: _dense(found, degree)[::-1]))
    if not plan:
        raise refusal()
    return plan


def _of_factor(factor: Graded, what: str, options: Options) -> Coefficients:
    """The q-analogue of one Levi factor, by a closed form if there is one."""
    system, lam, depth = factor
    degree = sum(depth)
    if system.rank == 1:
        found = [0] * degree + [1]
        if lam is not None and lam[0] < degree:
            found[degree - lam[0] - 1] = -1
        return found
    if lam is not None and all(map(ge, lam, depth)):
        factor = Graded(system, None, depth)
    elif lam is not None and system.family == "A" and min(mu := factor.mu) >= 0:
        pairs = as_tableaux(lam, mu), as_tableaux(lam[::-1], mu[::-1])
        shape, content = min(pairs, key=lambda x: (sum(x[0]), len(x[0])))
        return kostka_foulkes(shape, content, options, what)
    return follow(_plan(factor, what), options)


def polynomial(
    operation: Operation, group: Reductive, weights: Sequence[Weight], options: Options
) -> Coefficients:
    """A q-partition function or a q-multiplicity: the product of those of its Levi factors."""
    factors, what = [], f"this {operation.noun} of {group}"
    if (questions := simple_factors(operation, group, weights)) is None:
        return []
    for question in questions:
        if (found := _levi_factors(question)) is None:
            return []
        factors += found
    _check_degree(sum(sum(factor.depth) for factor in factors), what)
    answers = [_of_factor(x, what, options.stage(k, len(factors))) for k, x in enumerate(factors)]
    if len(answers) <= 1:
        return answers[0] if answers else [1]
    from flint import fmpz_poly

    return [*map(int, reduce(mul, map(fmpz_poly, answers)).coeffs())]
