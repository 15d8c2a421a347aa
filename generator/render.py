"""From the records of the other stages to the text of a module."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import jinja2

from kostant._chambers import format as form
from kostant._chambers.models import Model
from kostant._chambers.nested import nested_count, nested_terms
from kostant._chambers.tubes import perturbation
from kostant._chambers.walls import walls
from kostant._lie.linear import Vector
from kostant._lie.systems import RootSystem
from kostant._questions import COUNTS, MULTIPLICITY, PARTITION, TENSOR, Operation
from kostant._runtime.catalogue import FORMAT_VERSION, sealed
from kostant._runtime.primes import primes_below

from . import branches, copying, horner
from .endings import short_tables
from .enumeration import Fork, ListedChamber, decision_tree
from .limits import counts_with_pieces, gets_models, lists_chambers
from .lookups import as_source, written_pieces
from .magnitudes import checked_bits
from .readable import formula_lines, region_text
from .stages import lacing, walk_tables
from .tables import NamedArray, of_numbers, of_records, require
from .totals import MOST_PRODUCTS, total_tables

_WIDTH = 100
_filled = partial(textwrap.fill, break_long_words=False, break_on_hyphens=False)  # cuts no number
_PRIME_BITS = 23.99
_READABLE_RANK = 3  # above this, a chamber's list of models is smaller than its expansion
# Primes are taken in groups: up to each degree, the least that four-digit labels usually fit in.
_GROUPS = {6: 4, 15: 8, math.inf: 16}
# Sums that are walked together. Up to the first degree they are too few to fill more lanes.
_LANES = {10: 4, math.inf: 8}
# The longest sum takes about factor * (nested sets)^power seconds; see benchmarks/long_sums.py.
_LONGEST = {PARTITION: (2e-8, 1.0), MULTIPLICITY: (2e-7, 1.3), TENSOR: (4e-8, 2.0)}


class NestedRow(NamedTuple):
    """Each maximal proper nested set."""

    model: Annotated[int, ""]
    sign: Annotated[int, ""]
    matrix: Annotated[Vector, "by rows"]


def render(
    system: RootSystem,
    models: Sequence[Model],
    chambers: Sequence[ListedChamber],
    with_pieces: Sequence[Operation] = (),
) -> bytes:
    """The module's bytes, which depend on nothing but the arguments and Kostant's own files."""
    nested, readable = nested_count(system), system.rank <= _READABLE_RANK
    pieces = {x.name: written_pieces(x, system, models) for x in with_pieces}
    program = horner.program(models) if chambers else None
    models = program.models if program else models
    sections = [copying.INTERRUPTS, "runtime/cache", *["runtime/lookup"] * bool(pieces)]
    sections += ["standalone/arguments", "standalone/jitting"]
    traits: dict[str, int] = {}
    fields: dict[str, Any] = {"arrays": [_nested_table(system)] if chambers else [], "sums": None}
    if len(pieces) < len(COUNTS):
        more, traits, fields = _sums(system, models, program, chambers)
        sections += more
    listed_on_request = (chambers and not lists_chambers(system)) or (
        len(pieces) > len(counts_with_pieces(system, False))
    )
    template = environment().get_template("module.py.jinja")
    text = template.render(
        name=system.name,
        options=" --chambers" * bool(listed_on_request)
        + " --force" * (bool(models) and not gets_models(system)),
        system=system,
        format_version=FORMAT_VERSION,
        label_digits=form.label_digits(system),
        wide_digits=form.WIDE_DIGITS,
        counts={"walls": len(walls(system)), "nested_sets": nested, "chambers": len(chambers)},
        terms=sum(len(model.terms) for model in models),
        chambers=[
            {
                "inequalities": c.inequalities,
                "nested_sets": c.nested_sets,
                "region": region_text(c.inequalities) if readable else "",
                "formula": formula_lines(system, models, c) if readable else (),
            }
            for c in chambers
        ],
        models=models,
        congruences=any(model.congruences for model in models),
        operations=COUNTS,
        pieces=pieces,
        sections=sections,
        copy=lambda name: copying.copied(name, **traits),
        imports=copying.imports_for(["standalone/sealing", *sections], **traits),
        **fields,
    )
    return sealed(text.encode())


def _sums(
    system: RootSystem,
    models: Sequence[Model],
    program: horner.Program | None,
    chambers: Sequence[ListedChamber],
) -> tuple[list[str], dict[str, int], dict[str, Any]]:
    """What a module with sums needs: its sections, its traits, and the templates' fields."""
    bits, diagrams = checked_bits(system), branches.diagrams(system)
    walk, totals, short = walk_tables(diagrams), total_tables(diagrams), short_tables(diagrams[0])
    lookup = _lookup(system, program, chambers) if program else {}
    parts = [*_root_tables(system, bits.wide), *vars(walk).values(), *vars(totals).values()]
    parts += [*lookup.values(), *((short.last_stages, short.terms) if short else ())]
    names = ["primes", "questions", "frames", "parts", "search", "moments", "walk"]
    names += ["models", "chambers"] * bool(chambers) + ["short"] * bool(short) + ["running"]
    sections = [f"runtime/{x}" for x in copying.RUNTIME[2:]] + [f"standalone/{x}" for x in names]
    traits = {
        "RANK": system.rank,
        "LARGEST_MARK": max(system.marks),
        "LACING": lacing(system),
        "HAS_CONGRUENCES": any(model.congruences for model in models),
        "HAS_SHORT_SUMS": bool(short),
        "HAS_SIGNS": any(term.mask for model in models for term in model.terms),
        "HAS_TWIN_PARTS": totals.twins,
    }
    scale, nudge = perturbation(system)
    fields = {
        "sums": {x.name: _chamber_sum(x, system, bool(chambers), bool(short)) for x in COUNTS},
        "arrays": [part for part in parts if isinstance(part, NamedArray)],
        **{"lookup": lookup, "fractions": totals.fractions, "short": short, "bits": bits},
        **{"lanes": _by_degree(_LANES, system), "group": _by_degree(_GROUPS, system)},
        **{
            "scale": scale,
            "nudge": nudge,
            "prime_bits": _PRIME_BITS,
            "most_products": MOST_PRODUCTS,
        },
    }
    return sections, traits, fields


def _chamber_sum(
    operation: Operation, system: RootSystem, listed: bool, short: bool
) -> tuple[str, str]:
    """A count's kernel and entry point, given whether chambers are `listed` and sums `short`."""
    kernel, table = "_walk", "_FRACTIONS_MODULO"
    if listed if operation is PARTITION else short:
        kernel = "_look_up" if operation is PARTITION else "_short_walk"
        table = "_COEFFICIENTS_MODULO"
    factor, power = _LONGEST[operation]
    seconds = factor * nested_count(system) ** power
    return kernel, f"_ChamberSum(_{operation.name.upper()}, {kernel}, {table}, {seconds:.1g})"


def _nested_table(system: RootSystem) -> NamedArray:
    nested = [NestedRow(x.model, x.sign, sum(x.matrix, ())) for x in nested_terms(system)]
    require(len(nested) < 1 << 16, f"it has {len(nested):,} nested sets")
    return of_records("_NESTED", "_NESTED", "int16", nested)


def _by_degree(sizes: dict[float, int], system: RootSystem) -> int:
    return next(size for degree, size in sizes.items() if system.degree <= degree)


def _root_tables(system: RootSystem, point_bits: int) -> list[NamedArray | None]:
    to_roots = "Dynkin labels to simple-root coordinates, times _DETERMINANT."
    compound = "For each set of nodes, the roots that it supports and that are not simple."
    roots, about = system.positive_roots[system.rank :], "The positive roots that are not simple."
    primes = _primes(system.degree * point_bits, _by_degree(_GROUPS, system))
    return [
        NamedArray("_CARTAN", "int64", system.cartan),
        NamedArray("_TO_ROOTS", "int64", system.to_roots, to_roots),
        of_numbers("_PRIMES", "int64", primes),
        of_numbers("_COMPOUND", "int64", _compound_roots(system), compound),
        NamedArray("_ROOTS", "int64", roots, about) if system.rank > 3 else None,
    ]


def _lookup(
    system: RootSystem, program: horner.Program, chambers: Sequence[ListedChamber]
) -> dict[str, object]:
    """The tables with which a module finds a point's chamber and evaluates its models."""
    root, tree = decision_tree(system, chambers)
    sources = "For each term, the slot that its coefficient multiplies."
    return {
        "walls": NamedArray("_WALLS", "int64", walls(system)),
        "root": root,
        "tree": of_records("_TREE", "_TREE", "int32", tree or [Fork(0, 0, 0)]),
        "nested": _nested_table(system),
        "slots": program.slots,
        "steps": of_records("_STEPS", "_STEP", "uint16", program.steps),
        "sources": of_numbers("_SOURCES", "uint16", program.sources, sources),
        "starts": of_records("_STARTS", "_START", "uint32", program.starts),
    }


def _primes(bits: int, group: int) -> Vector:
    """The largest primes under 2^24, in enough whole groups for a number of so many bits."""
    primes = tuple(islice(primes_below(24), (int(bits / _PRIME_BITS) // group + 1) * group))
    require(math.log2(primes[-1]) >= _PRIME_BITS + 1e-3, f"it needs {len(primes):,} primes")
    return primes


def _compound_roots(system: RootSystem) -> Vector:
    supports = [
        sum(1 << i for i, x in enumerate(root) if x)
        for root in system.positive_roots[system.rank :]
    ]
    return tuple(sum(s & nodes == s for s in supports) for nodes in range(1 << system.rank))


def _numbers(rows: Iterable[Iterable[int]]) -> str:
    return "\n".join(_filled(" ".join(map(str, row)), _WIDTH) for row in rows)


def _literal(value: object, before: str = "") -> str:
    """The source text of nested tuples, with lines broken between the inner ones."""
    text = repr(value).replace(" ", "\0").replace("),\0", "), ").replace("',\0", "', ")
    text = before + text.replace("'", '"')
    # A tuple that is longer than a line has to be wrapped inside.
    text = " ".join(x.replace("\0", " ") if len(x) > _WIDTH - 7 else x for x in text.split(" "))
    lines = _filled(text, _WIDTH - 1, initial_indent=" " * 4, subsequent_indent=" " * 6)
    return lines.replace("\0", " ")


@cache
def environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parents[1] / "templates"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"numbers": _numbers, "literal": _literal, "source": as_source}
    return environment
