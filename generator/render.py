"""From the records of the other stages to the text of a module."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Annotated, NamedTuple

import jinja2

from kostant._chambers.format import FORMAT_VERSION, LABEL_DIGITS, sealed
from kostant._chambers.nested import nested_terms
from kostant._chambers.walls import walls
from kostant._lie.linear import Vector
from kostant._lie.systems import RootSystem
from kostant._questions import COUNTS, MULTIPLICITY, PARTITION, TENSOR, Operation
from kostant._recursions.runtime.primes import primes_below

from .enumeration import Fork, ListedChamber, decision_tree
from .horner import MAX_STEP_TERMS, Program
from .limits import lists_chambers
from .readable import formula_lines, region_text
from .stages import WalkTables
from .tables import NamedArray, of_records, require

_WIDTH = 100
_PRIME_BITS = 23.99
_READABLE_RANK = 3  # above this, a chamber's list of models is smaller than its expansion
_QUICK_TERMS = 1 << 21  # a sum over so many Weyl elements or pairs takes some milliseconds at most
_LEAST_PROBE, _MOST_PROBE = 64, 1 << 16
# So many Weyl elements or pairs, over several questions, take a few tenths of a second at the most.
_BLOCK_TERMS = {PARTITION: 1 << 24, MULTIPLICITY: 1 << 18, TENSOR: 1 << 27}
_MOST_BLOCK = 4096


class NestedRow(NamedTuple):
    """Each maximal proper nested set."""

    model: Annotated[int, ""]
    sign: Annotated[int, ""]
    matrix: Annotated[Vector, "by rows"]


def render(
    system: RootSystem, program: Program, walk: WalkTables, chambers: Sequence[ListedChamber]
) -> bytes:
    """The module's bytes, which depend on nothing but the arguments and the templates."""
    readable = system.rank <= _READABLE_RANK
    order = system.weyl_order
    text = (
        _environment()
        .get_template("module.py.jinja")
        .render(
            name=system.name,
            options=" --chambers" if chambers and not lists_chambers(system) else "",
            rank=system.rank,
            degree=system.degree,
            system=system,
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
            lookup=_lookup(system, chambers) if chambers else {},
            tables=_tables(system, program, walk),
            models=program.models,
            congruences=any(model.congruences for model in program.models),
            periodic=any(term.mask for model in program.models for term in model.terms),
            program=program,
            walk=walk,
            prime_bits=_PRIME_BITS,
            max_step_terms=MAX_STEP_TERMS,
            probes={f"_{x.name.upper()}": _probe(order**x.tops) for x in COUNTS},
            blocks={f"_{x.name.upper()}": size for x, size in _blocks(order).items()},
        )
    )
    return sealed(text.encode())


def _tables(system: RootSystem, program: Program, walk: WalkTables) -> dict[str, NamedArray]:
    to_roots = "Dynkin labels to simple-root coordinates, times _DETERMINANT."
    compound = "For each set of nodes, the roots that it supports and that are not simple."
    sources = "For each term, the slot that its coefficient multiplies."
    return {
        "cartan": NamedArray("_CARTAN", "int64", system.cartan),
        "to_roots": NamedArray("_TO_ROOTS", "int64", system.to_roots, to_roots),
        "primes": NamedArray("_PRIMES", "int64", (_primes(system.degree * walk.point_bits),)),
        "compound": NamedArray("_COMPOUND", "int64", (_compound_roots(system),), compound),
        "steps": of_records("_STEPS", "_STEP", "uint16", program.steps),
        "sources": NamedArray("_SOURCES", "uint16", (program.sources,), sources),
        "starts": of_records("_STARTS", "_START", "uint32", program.starts),
    }


def _lookup(system: RootSystem, chambers: Sequence[ListedChamber]) -> dict[str, object]:
    root, tree = decision_tree(system, chambers)
    nested = [NestedRow(x.model, x.sign, sum(x.matrix, ())) for x in nested_terms(system)]
    require(len(nested) < 1 << 16, f"it has {len(nested):,} nested sets")
    return {
        "walls": NamedArray("_WALLS", "int64", walls(system)),
        "root": root,
        "tree": of_records("_TREE", "_TREE", "int32", tree or [Fork(0, 0, 0)]),
        "nested": of_records("_NESTED", "_NESTED", "int16", nested),
    }


def _primes(bits: int) -> Vector:
    """The largest primes under 2^24, enough of them for a number of so many bits."""
    primes = tuple(islice(primes_below(24), int(bits / _PRIME_BITS) + 1))
    require(math.log2(primes[-1]) >= _PRIME_BITS + 1e-3, f"it needs {len(primes):,} primes")
    return primes


def _compound_roots(system: RootSystem) -> Vector:
    supports = [
        sum(1 << i for i, x in enumerate(root) if x)
        for root in system.positive_roots[system.rank :]
    ]
    return tuple(sum(s & nodes == s for s in supports) for nodes in range(1 << system.rank))


def _probe(weyl_terms: int) -> int:
    """One over the share of a sum that is surely quick."""
    if weyl_terms <= _QUICK_TERMS:
        return 1
    return min(max(_LEAST_PROBE, weyl_terms // _QUICK_TERMS), _MOST_PROBE)


def _blocks(order: int) -> dict[Operation, int]:
    """How many questions take a few tenths of a second at the most; 0 if even one may not."""
    sizes = {x: terms // order ** max(x.tops, 1) for x, terms in _BLOCK_TERMS.items()}
    sizes[PARTITION] = max(sizes[PARTITION], 1)  # it is never divided
    return {operation: min(size, _MOST_BLOCK) for operation, size in sizes.items()}


def _named(values: dict[str, int]) -> str:
    return f"{{{', '.join(f'{name}: {value}' for name, value in values.items())}}}"


def _numbers(rows: Iterable[Iterable[int]]) -> str:
    return "\n".join(textwrap.fill(" ".join(map(str, row)), _WIDTH) for row in rows)


def _literal(value: object, before: str = "") -> str:
    """Nested tuples, wrapped between the inner ones."""
    text = before + repr(value).replace(", ", ",\0").replace("),\0", "), ")
    # A tuple that is longer than a line has to be wrapped inside.
    text = " ".join(x.replace("\0", " ") if len(x) > _WIDTH - 7 else x for x in text.split(" "))
    lines = textwrap.fill(text, _WIDTH - 1, initial_indent=" " * 4, subsequent_indent=" " * 6)
    return lines.replace("\0", " ")


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parents[1] / "templates"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"numbers": _numbers, "literal": _literal, "named": _named}
    return environment
