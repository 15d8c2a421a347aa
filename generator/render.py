"""From the records of the other stages to the text of a module."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import islice
from pathlib import Path

import jinja2

from kostant._chambers.format import FORMAT_VERSION, LABEL_DIGITS, sealed
from kostant._chambers.nested import nested_terms
from kostant._chambers.walls import walls
from kostant._lie.systems import RootSystem
from kostant._recursions.runtime.primes import primes_below

from .enumeration import ListedChamber, decision_tree
from .horner import MAX_STEP_TERMS, Program
from .limits import lists_chambers
from .readable import formula_lines, region_text
from .stages import WalkTables

_WIDTH = 100
_PRIME_BITS = 23.99
_READABLE_RANK = 3  # above this, a chamber's list of models is smaller than its expansion


def render(
    system: RootSystem, program: Program, walk: WalkTables, chambers: Sequence[ListedChamber]
) -> bytes:
    """The module's bytes, which depend on nothing but the arguments and the templates."""
    readable = system.rank <= _READABLE_RANK
    lookup = {}
    if chambers:
        root, tree = decision_tree(system, chambers)
        nested = [(t.model, t.sign, *sum(t.matrix, ())) for t in nested_terms(system)]
        lookup = {
            "walls": walls(system),
            "root": root,
            "tree": tree or [(0, 0, 0)],
            "nested": nested,
        }
    text = (
        _environment()
        .get_template("module.py.jinja")
        .render(
            name=system.name,
            options=" --chambers" if chambers and not lists_chambers(system) else "",
            rank=system.rank,
            degree=system.degree,
            two_rho=system.two_rho,
            format_version=FORMAT_VERSION,
            label_digits=LABEL_DIGITS,
            counts={
                "walls": len(walls(system)),
                "nested_sets": len(nested_terms(system)),
                "chambers": len(chambers),
                "models": len(program.models),
                "terms": len(program.sources),
            },
            chambers=[
                {
                    "inequalities": c.inequalities,
                    "nested_sets": c.nested_sets,
                    "region": region_text(c.inequalities) if readable else "",
                    "formula": formula_lines(system, program.models, c) if readable else (),
                }
                for c in chambers
            ],
            lookup=lookup,
            models=program.models,
            periodic=any(term.mask for model in program.models for term in model.terms),
            program=program,
            walk=walk,
            primes=_primes(system.degree * walk.point_bits),
            prime_bits=_PRIME_BITS,
            max_step_terms=MAX_STEP_TERMS,
            compound_roots=_compound_roots(system),
            probes={count: _probe(system.weyl_order ** (count - 1)) for count in (1, 2, 3)},
            blocks=_blocks(system.weyl_order),
        )
    )
    return sealed(text.encode())


def _primes(bits: int) -> list[int]:
    """The largest primes under 2^24, enough of them for a number of so many bits."""
    primes = [*islice(primes_below(24), int(bits / _PRIME_BITS) + 1)]
    if math.log2(primes[-1]) < _PRIME_BITS + 1e-3:
        raise OverflowError("the primes run below the size that the module relies on")
    return primes


def _compound_roots(system: RootSystem) -> list[int]:
    supports = [
        sum(1 << i for i, x in enumerate(root) if x)
        for root in system.positive_roots[system.rank :]
    ]
    return [sum(s & nodes == s for s in supports) for nodes in range(1 << system.rank)]


def _probe(weyl_terms: int) -> int:
    """A sum over up to 2^21 Weyl elements or pairs takes some milliseconds at the most."""
    return 1 if weyl_terms <= 1 << 21 else min(max(64, weyl_terms >> 21), 1 << 16)


def _blocks(order: int) -> dict[int, int]:
    """How many questions take a few tenths of a second at the most; 0 if even one may not."""
    counts = (max((1 << 24) // order, 1), (1 << 18) // order, (1 << 27) // order**2)
    return {weights: min(count, 4096) for weights, count in enumerate(counts, 1)}


def _numbers(rows: Iterable[Iterable[int]]) -> str:
    return "\n".join(textwrap.fill(" ".join(map(str, row)), _WIDTH) for row in rows)


def _literal(value: object, before: str = "") -> str:
    """Nested tuples, wrapped between the inner ones."""
    text = before + repr(value).replace(", ", ",\0").replace("),\0", "), ")
    lines = textwrap.fill(text, _WIDTH - 1, initial_indent=" " * 4, subsequent_indent=" " * 6)
    return lines.replace("\0", " ")


@cache
def _environment() -> jinja2.Environment:
    import kostant.templates

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(kostant.templates.__file__).parent),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"numbers": _numbers, "literal": _literal}
    return environment
