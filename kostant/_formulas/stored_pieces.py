"""The pieces that a module holds, and the choice between reading them and finding them."""

import re
from functools import cache, partial

from flint import fmpz_mpoly_ctx

from .._chambers.models import Congruence
from .._chambers.modules import load
from .._lie.linear import Vector, identity
from .._planning.options import Options
from .._planning.planner import follow
from .._planning.routes import Route
from .._runtime.lookup import Lookup, fraction, terms_in
from .charts import FamilyChart
from .families import Family, span_of
from .pieces import Piece, Pieces
from .piecewise import Piecewise
from .term_sums import Polynomials
from .weyl_pieces import find_pieces

_READING_SECONDS, _FINDING_SECONDS = 0.01, 1  # only their order matters


def pieces_of(family: Family, options: Options) -> Piecewise:
    system, operation = family.system, family.operation
    span = span_of(operation, system, family.lattice)
    module = load(system)
    plan = [Route("walls and cells", _FINDING_SECONDS, partial(find_pieces, span, module.models))]
    lookup = module.lookup(operation)
    if lookup is not None and family.lattice == identity(family.standard_size):
        plan.append(Route("stored pieces", _READING_SECONDS, lambda _: read_pieces(lookup)))
    found = follow(plan, options)
    return Piecewise(FamilyChart(family, found.basis), found)


def read_pieces(lookup: Lookup) -> Pieces:
    """The pieces of a module, from their text. Its variables are the standard coordinates."""
    names = lookup.variables
    ring = fmpz_mpoly_ctx.get(("u", len(names)), "deglex")

    def linear(text: str) -> Vector:
        found = {factors: x for x, factors in terms_in(text)}
        return tuple(found.get((name,), 0) for name in names)

    def inequalities(text: str) -> tuple[Vector, ...]:
        sides = (map(linear, row.split(" >= ")) for row in text.split(", "))
        return tuple(tuple(map(int.__sub__, *pair)) for pair in sides)

    @cache
    def monomial(factors: tuple[str, ...]) -> tuple[Congruence, Vector]:
        periodic = Congruence(2, 0, (0,) * len(names))
        for factor in factors:
            if match := re.fullmatch(r"(?:\(-1\)\*\*|\()\(([^()]*)\)(?:%(\d)==(\d)\))?", factor):
                form = linear(match[1].replace("+", " + "))
                periodic = Congruence(int(match[2] or 2), int(match[3] or 0), form)
        return periodic, tuple(map(factors.count, names))

    def polynomials(text: str) -> Polynomials:
        numerator, denominator = fraction(text)
        parts: dict[Congruence, dict[Vector, int]] = {}
        for x, factors in terms_in(numerator):
            periodic, exponents = monomial(factors)
            parts.setdefault(periodic, {})[exponents] = x
        return Polynomials({key: ring.from_dict(x) for key, x in parts.items()}, denominator)

    pieces = tuple(Piece(inequalities(rows), polynomials(text)) for rows, text in lookup.pieces)
    return Pieces(identity(len(names)), inequalities(lookup.support), pieces)
