"""Finding, checking and loading generated modules."""

import hashlib
import importlib.util
import os
import re
import sys
import threading
from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from ._errors import ModuleError
from ._format import FORMAT_VERSION, seal_of
from ._models import Model, Term
from ._roots import Matrix, RootSystem, Vector
from ._tubes import tubings

Progress = Callable[[int, int], object] | None

ENTRY_POINTS = "kostant.modules"  # a formula package names its modules here, as B6 = package.b6

_FILE = re.compile(r"([a-d][1-9][0-9]?)\.py")


class Source(NamedTuple):
    """Where a module lies."""

    algebra: str
    origin: str  # "KOSTANT_PATH", "user folder", "shipped" or "package NAME"
    path: Path


class Module:
    """A checked module. Everything that the library takes from a module's file goes through here.

    Those names are part of the format: a module of an earlier version is adapted in this class.
    """

    def __init__(self, system: RootSystem, source: Source) -> None:
        self.system, self.source, self.seal = system, source, check(source)
        self._code = code = run_file(source.path)
        # Answer lists of ints, giving None for anything else; one question; an array; a share.
        self.plain: Callable[[Any, Progress], int | None] = code._plain
        self.one: Callable[[list[int], Progress, int], int | None] = code._one
        self.many: Callable[[Any, Progress, int], Any] = code._many
        self.share: Callable[[list[int], int, int], tuple[int, int]] = code._share

    @cached_property
    def models(self) -> tuple[Model, ...]:
        """In the order of `tubings`, whichever order the file has."""
        rank, found = self.system.rank, {}
        for tubing, denominator, text in self._code.MODELS:
            rows = (tuple(map(int, line.split())) for line in text.strip().splitlines())
            terms = tuple(Term(row[:rank], row[rank], row[rank + 1]) for row in rows)
            found[tubing] = Model(tubing, denominator, terms)
        if found.keys() != {*tubings(self.system)}:
            raise self._mismatch("models")
        return tuple(found[tubing] for tubing in tubings(self.system))

    @cached_property
    def chambers(self) -> tuple[tuple[Matrix, Vector], ...] | None:
        """Each chamber's inequalities and its indices in `nested_terms`; None if not listed."""
        from ._nested import nested_terms

        if not hasattr(self._code, "CHAMBERS"):
            return None
        ours = {
            (tubings(self.system)[term.model], term.sign, *sum(term.matrix, ())): k
            for k, term in enumerate(nested_terms(self.system))
        }
        stored = [(self._code.MODELS[k][0], *rest) for k, *rest in self._code._NESTED.tolist()]
        if {*stored} != ours.keys():
            raise self._mismatch("nested sets")
        return tuple(
            (rows, tuple(sorted(ours[stored[k]] for k in members)))
            for rows, members in self._code.CHAMBERS
        )

    def _mismatch(self, what: str) -> ModuleError:
        problem = f"holds other {what} than those of {self.system}"
        return ModuleError(f"{self.source.path} {problem}: {_advice(self.source)}")


def _advice(source: Source) -> str:
    return f"regenerate it with `kostant-generate {source.algebra} --output {source.path.parent}`"


def user_folder() -> Path:
    from platformdirs import user_data_path

    return user_data_path("kostant", appauthor=False) / "modules"


def _folders() -> Iterator[tuple[str, Path]]:
    for entry in os.environ.get("KOSTANT_PATH", "").split(os.pathsep):
        if entry:
            yield "KOSTANT_PATH", Path(entry).expanduser().absolute()
    yield "user folder", user_folder()
    installed = Path(__file__).parent / "generated"
    yield "shipped", installed if installed.is_dir() else Path(__file__).parents[1] / "generated"


def sources() -> Iterator[Source]:
    """Every module that can be found. For each algebra, the first one is used."""
    for origin, folder in _folders():
        for path in sorted(folder.glob("*.py")):
            if match := _FILE.fullmatch(path.name):
                yield Source(match[1].upper(), origin, path)
    from importlib.metadata import entry_points

    for entry in entry_points(group=ENTRY_POINTS):
        if entry.dist is not None:
            path = Path(str(entry.dist.locate_file(entry.module.replace(".", "/") + ".py")))
            yield Source(entry.name.upper(), f"package {entry.dist.name}", path)


def check(source: Source) -> str:
    """Return the seal of a whole module of a known format, without running it."""
    advice = _advice(source)
    try:
        text = source.path.read_bytes()
    except OSError as error:
        raise ModuleError(f"{source.path} cannot be read ({error.strerror}): {advice}") from None
    version = re.search(rb"^FORMAT_VERSION = ([0-9]{1,9})\r?\n", text, re.MULTILINE)
    if version and int(version[1]) != FORMAT_VERSION:
        raise ModuleError(
            f"{source.path} has format version {int(version[1])}, and this release of Kostant "
            f"knows version {FORMAT_VERSION}: upgrade Kostant, or {advice}"
        )
    if not version or (seal := seal_of(text)) is None:
        raise ModuleError(f"{source.path} is truncated, was edited, or is not a module: {advice}")
    if f'\nALGEBRA = "{source.algebra}"'.encode() not in text:
        raise ModuleError(f"{source.path} is the module of another algebra: {advice}")
    return seal


def run_file(path: Path) -> ModuleType:
    """Import a module by its path, under a name that is the same in every process."""
    name = f"_kostant_{path.stem}_{hashlib.sha256(os.fsencode(path)).hexdigest()[:12]}"
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec is not None and spec.loader is not None
    sys.modules[name] = code = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(code)
    return code


_found: dict[RootSystem, Module | None] = {}
_lock = threading.Lock()


def find(system: RootSystem, look_again: bool = False) -> Module | None:
    """The algebra's module, or None if it has none. A damaged one is an error."""
    if system not in _found or (look_again and _found[system] is None):
        with _lock:
            if _found.get(system) is None:
                source = next((s for s in sources() if s.algebra == system.name), None)
                _found[system] = source and Module(system, source)
    return _found[system]


def load(system: RootSystem) -> Module:
    """The algebra's module, which has to be there."""
    if module := find(system, look_again=True):
        return module
    raise ModuleError(
        f"{system.name} has no generated module: make one with `kostant-generate {system.name}` "
        f"(in a checkout, `make generate ALGEBRAS={system.name}`)"
    )
