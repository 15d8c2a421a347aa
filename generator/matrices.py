"""The module of any matrix: its chambers with their formulas if they are few, or else its cones."""

import base64
import keyword
import re
import sys
import tempfile
import textwrap
import unicodedata
import zlib
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from math import comb, lcm
from pathlib import Path
from random import Random
from types import ModuleType
from typing import Any

import numpy as np

from kostant._errors import TooLargeError, excerpt
from kostant._formulas import matrix_formulas
from kostant._formulas.notation import NOTATIONS
from kostant._lie.linear import Vector, negated
from kostant._planning import vector_counts
from kostant._planning.options import DEFAULTS, Options
from kostant._polyhedra.lattices import times
from kostant._runtime.catalogue import FORMAT_VERSION, sealed
from kostant._vector_partitions import recursion
from kostant._vector_partitions.cones import every_cone_listed
from kostant._vector_partitions.configuration import Configuration
from kostant._vector_partitions.kernels import COUNTS

from . import copying
from .check import CheckError
from .files import write_atomically
from .pipeline import Report
from .render import environment

# Formulas are written out within these limits: of the bases, and of the chambers; of the terms of
# one formula, and of all the numbers in them all.
_MOST_BASES, _MOST_CHAMBERS, _MOST_TERMS, _MOST_NUMBERS = 500, 100, 500, 20_000
_SAMPLES = 12  # small points, and as many large ones, at which a new module is checked
_MOST_STEPS = 10**5  # of the recursion at a small point
_TEXT = NOTATIONS["text"]

Written = tuple[
    str, list[str], int
]  # a chamber's condition, its numerator in lines, its denominator


def check_name(name: str) -> None:
    if (
        not name.isidentifier()
        or keyword.iskeyword(name)
        or name != unicodedata.normalize("NFKC", name)
    ):
        raise ValueError(
            f"the name {excerpt(name)} is no identifier, so Python could not import it"
        )
    if re.fullmatch(r"[a-g][0-9]+", name, re.IGNORECASE):
        raise ValueError(f"the name {name} is kept for the module of an algebra")
    if name in {
        *sys.stdlib_module_names,
        "kostant",
        "llvmlite",
        "numba",
        "numpy",
        "__init__",
        "__main__",
    }:
        raise ValueError(f"a module named {name} would hide one that Python needs")


def _written(formula: Any, symbols: Sequence[str]) -> Written:
    """A formula with one term for each monomial and periodic factor."""
    tables = defaultdict[tuple[int, Any, Vector], dict[int, Fraction]](dict)
    for part in formula._parts:
        for exponents, x in part.monomials():
            table = tables[part.modulus, part.form, exponents]
            table |= {0: x, 1: -x} if part.modulus == 2 else {part.residue: x}
    common, terms = lcm(*(x.denominator for table in tables.values() for x in table.values())), []
    for (modulus, form, exponents), table in tables.items():
        values = tuple(int(table.get(k, 0) * common) for k in range(modulus))
        factors, scale = _TEXT.factors(exponents, symbols), lcm(*(x.denominator for x in form))
        linear = _TEXT.linear([int(scale * x) for x in form], symbols)
        linear = (linear if linear.isalnum() else f"({linear})") + f" // {scale}" * (scale > 1)
        periodic = [f"{values}[{linear} % {modulus}]", *factors]
        terms.append("*".join(periodic) if any(form) else _TEXT.product(values[0], factors))
    if len(terms) > _MOST_TERMS:
        raise TooLargeError("the formula is too long to read")
    rows = [row for row, _ in formula.inequalities]
    condition = " and ".join(
        _TEXT.inequality(x, False, symbols) for x in rows if negated(x) not in rows
    )
    glued = _TEXT.total(terms).replace("+ ", "+\0").replace("- ", "-\0").replace(" % ", "\0%\0")
    lines = textwrap.wrap(glued, 88, break_long_words=False, break_on_hyphens=False)
    return condition, [line.replace("\0", " ") for line in lines], common


def _chambers(vectors: Configuration, symbols: Sequence[str]) -> tuple[list[Written], list[Vector]]:
    """The chambers as text, and the rays of each with its centre; nothing if they are not few."""
    if comb(len(vectors.vectors), vectors.rank) > _MOST_BASES:
        return [], []

    def stop_if_many(done: int, total: int) -> None:
        if done > _MOST_CHAMBERS:
            raise TooLargeError("the chambers are too many to read")

    found, points, numbers = [], list[Vector](), 0
    try:
        for formula in matrix_formulas.pieces(vectors, Options(progress=stop_if_many)):
            if (numbers := numbers + formula._monomial_count()) > _MOST_NUMBERS:
                return [], []
            found.append(_written(formula, symbols))
            numbers += sum(line.count(",") for line in found[-1][1])
            points += *formula.rays, tuple(map(sum, zip(*formula.rays)))
    except TooLargeError:
        return [], []
    return (found, points) if numbers <= _MOST_NUMBERS else ([], [])


def _packed(table: np.ndarray) -> str:
    return base64.encodebytes(zlib.compress(table.T.astype("<i4").tobytes())).decode()


def _cones(vectors: Configuration, report: Report) -> dict[str, Any]:
    """The fields of the template for a module that holds its cones."""
    if not COUNTS.compile():
        raise ValueError("listing the cones needs compiled code: unset NUMBA_DISABLE_JIT")
    try:
        bases, inverses, determinants, _ = every_cone_listed(
            vectors, partial(report, "cones", 0, 1)
        )
    except TooLargeError as error:
        raise TooLargeError(
            f"no module can hold the cones of this matrix: {error}; `kostant count` needs only "
            "those that hold its point"
        ) from None
    rows = inverses.reshape(-1, vectors.rank)
    rows = rows // np.gcd.reduce(rows, axis=1, keepdims=True, initial=0)
    _, first, walls = np.unique(rows.view(f"V{4 * vectors.rank}").ravel(), True, True)
    within = bases.argsort(axis=1)  # sorted lists are compressed far better
    bases, walls = (np.take_along_axis(x.reshape(bases.shape), within, 1) for x in (bases, walls))
    order = np.lexsort(bases.T[::-1])
    tables = {
        "NORMALS": rows[first],
        "BASES": bases[order],
        "WALLS": walls[order],
        "DETERMINANTS": determinants[order],
    }
    return {
        "cone_count": len(bases),
        "vectors": {
            "VECTORS": vectors.vectors,
            "NUDGE": vectors.nudge,
            "FORM_OF_HEIGHT": vectors.form,
            "WEIGHTS": vectors.weights(),
        },
        "packed": {name: _packed(table) for name, table in tables.items()},
    }


def module_text(vectors: Configuration, name: str, report: Report) -> tuple[bytes, list[Vector]]:
    """A module's bytes, and a point on each ray and in each chamber that it lists."""
    symbols = [f"b{k + 1}" for k in range(vectors.size)]
    chambers, points = _chambers(vectors, symbols)
    sections = ["runtime/cache", "standalone_matrix/calls"]
    if not chambers:
        sections += [copying.INTERRUPTS, *(f"runtime/{x}" for x in copying.RUNTIME[3:])]
        sections += [*(f"engine/{x}" for x in copying.ENGINE), "standalone_matrix/unpacking"]
    scale, forms = vectors.scaled_forms
    text = (
        environment()
        .get_template("matrix.py.jinja")
        .render(
            name=name,
            matrix=[*zip(*vectors.given)],
            format_version=FORMAT_VERSION,
            lattice={"EQUATIONS": vectors.equations, "SCALE": scale, "TO_LATTICE": forms},
            symbols=symbols,
            chambers=chambers,
            sections=sections,
            copy=copying.copied,
            imports=copying.imports_for(["standalone/sealing", *sections]),
            **({} if chambers else _cones(vectors, report)),
        )
    )
    return sealed(text.encode()), points


def verify(vectors: Configuration, path: Path, special: Sequence[Vector], report: Report) -> None:
    """Compare a module with the recursion at small points, and with a fresh walk at large ones."""
    module = ModuleType(f"_kostant_new_{path.stem}")
    sys.modules[module.__name__] = module
    module.__file__ = str(path)
    exec(compile(path.read_bytes(), path, "exec"), vars(module))
    chance, size = Random(0), len(vectors.given)
    amounts = [[int(chance.random() * size < k % 4) for _ in range(size)] for k in range(_SAMPLES)]
    amounts += [[int(10 ** (5 * chance.random())) for _ in range(size)] for _ in range(_SAMPLES)]
    points = [times(x, vectors.given, vectors.size) for x in amounts]
    points += [[t * x for x in point] for point in special for t in (1, 10**6 + 3)]
    points += [[x + chance.randint(-1, 1) for x in point] for point in points[::2]]
    for done, b in enumerate(points):
        report("check", done, len(points))
        if (inner := vectors.coordinates(b)) is None:
            value = 0
        elif recursion.steps(vectors, inner) < _MOST_STEPS:
            value = recursion.count(vectors, inner, tuple)
        else:
            value = vector_counts.count(vectors, b, DEFAULTS)
        if (answer := module.count(b)) != value:
            raise CheckError(f"the new module gives {answer} at {b}, not {value}")


def generate(vectors: Configuration, name: str, folder: Path, report: Report) -> Path:
    """Write a checked module. It replaces a generated module, but no other file."""
    check_name(name)
    if (path := folder / f"{name}.py").exists() and not re.search(
        rb'^KIND = "matrix"', path.read_bytes(), re.MULTILINE
    ):
        raise ValueError(f"{path} exists and is no generated module: choose another --name")
    text, special = module_text(vectors, name, report)
    if not path.exists() or path.read_bytes() != text:
        with tempfile.TemporaryDirectory() as scratch:
            (candidate := Path(scratch, path.name)).write_bytes(text)
            verify(vectors, candidate, special, report)
        write_atomically(path, text)
    return path
