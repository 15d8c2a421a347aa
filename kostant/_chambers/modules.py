"""A generated module as the library uses it: its formulas as data, and its kernels."""

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Protocol

from .._errors import ModuleError
from .._interrupts import cached_property
from .._lie.linear import Matrix, Vector
from .._lie.systems import RootSystem
from .._questions import COUNTS, PARTITION, Operation, Progress
from .._runtime import stored
from .._runtime.catalogue import ROOT_SYSTEM, Location, locations
from .._runtime.lookup import Lookup
from .._runtime.stored import StoredModule
from .._runtime.switch import Kernel, checksum_of, warn_of_failure
from .format import FORCED_MODEL_RANK, MAX_WIDE_LABEL, WIDE_DIGITS, max_label, why_no_module
from .models import Congruence, Model, Term
from .tubes import tubings

# What each kernel computes, and the seconds that compiling it takes.
_KERNELS = {
    "_look_up": ("the partition function", 2.0),
    "_short_walk": ("the sums", 3.5),
    "_walk": ("the sums", 3.5),
    "_wide_walk": ("the wide sums", 4.0),
}
_LOOKUP_SECONDS, _SHORT_DEGREE = 1.5, 4  # of compiling a lookup; the degree of the longest shipped
_RUNTIME = Path(stored.__file__).parent


def _pieces_name(operation: Operation) -> str:
    return f"_{operation.name.upper()}_PIECES"


class EntryPoint(Protocol):
    """One count of a module. It takes `Question.coordinates`, which are `wide` past `max_label`."""

    def one(
        self, row: Sequence[int], progress: Progress = None, threads: int = 0, wide: bool = False
    ) -> int | None:
        """The count; None if a label is too large, or negative in a highest weight."""

    def many(self, rows: Any, progress: Progress = None, threads: int = 0) -> Any:
        """The counts for an int64 array of valid rows."""

    def share(self, row: Any, part: int, parts: int, wide: bool = False) -> tuple[int, int]:
        """Return (x, m). The x of all the parts add up to the count, modulo m."""


class Module(StoredModule):
    """A root system's module. All that the library takes from its file goes through here.

    The names read here are part of the format, and a module of an earlier version is adapted. The
    code of each of the `kernels` is a dict from its operations to their entry points.
    """

    def __init__(self, system: RootSystem, location: Location) -> None:
        super().__init__(location)
        self.system, self.has_models = system, self.holds("MODELS")
        self.max_label = max_label(system)
        if self.version >= 3:
            names = dict(self.literal("_KERNELS")) if self.holds("_KERNELS") else {}
        else:
            names = dict.fromkeys((x.call for x in COUNTS), "_walk")
            names[PARTITION.call] = "_look_up" if self.holds("CHAMBERS") else "_walk"
        self._sums: dict[Operation, Kernel] = {}
        for name in dict.fromkeys(names.values()):
            served = [x for x in COUNTS if names[x.call] == name]
            self._sums |= dict.fromkeys(served, self._kernel(name, served))
        has_wide = "\ndef _wide_walk(" in self.text  # format 1 has no kernel for wide integers
        self._wide = self._kernel("_wide_walk", COUNTS) if has_wide else None
        self._lookups: dict[Operation, Lookup] = {}
        # The quickest kernel for many questions. Pieces that come only on request are too long.
        self._with_pieces = [x for x in COUNTS if self.holds(_pieces_name(x))]
        short = self._with_pieces if system.degree <= _SHORT_DEGREE else []
        self.kernels = self._sums | {x: self._lookup_kernel(x) for x in short}

    def lookup(self, operation: Operation) -> Lookup | None:
        """The library's own entry point to the pieces of a count, if the module has them."""
        if operation not in self._lookups and operation in self._with_pieces:
            keep = partial(
                self.keep, f"{operation}{checksum_of(_RUNTIME)}", f"the {operation.noun}"
            )
            other = (
                SimpleNamespace(many=partial(self._many_sums, operation)) if self._sums else None
            )
            self._lookups[operation] = Lookup(self.literal(_pieces_name(operation)), keep, other)
        return self._lookups.get(operation)

    def short_lookup(self, operation: Operation) -> Lookup | None:
        """The same, if looking up is quicker than the count's sum."""
        return self.lookup(operation) if self.system.degree <= _SHORT_DEGREE else None

    def _many_sums(self, operation: Operation, rows: Any, *options: Any) -> Any:
        if code := self._sums[operation].compile():
            return code[operation].many(rows, *options)
        return [self._lookups[operation].one(row) for row in rows.tolist()]

    def _lookup_kernel(self, operation: Operation) -> Kernel:
        def build() -> dict[Operation, Any]:
            import numpy as np

            found: Any = self.lookup(operation)
            found.many(np.zeros((1, len(operation.arguments) * self.system.rank), np.int64))
            return {operation: found}

        mark, path = partial(self.mark, operation.name), str(self.location.path)
        return Kernel(build, _RUNTIME / "lookup.py", mark, path, _LOOKUP_SECONDS)

    def _kernel(self, name: str, operations: Sequence[Operation]) -> Kernel:
        build = partial(self._compile, operations, name == "_wide_walk")
        return self.kernel(name, *_KERNELS[name], build)

    def kernel_for(self, operation: Operation, largest_label: int) -> Kernel | None:
        """The kernel for an operation at labels of this size; None if no kernel takes them."""
        if largest_label <= self.max_label:
            return self._sums.get(operation)
        return self._wide if largest_label <= MAX_WIDE_LABEL else None

    def entry_point(self, operation: Operation) -> EntryPoint:
        """The module's entry point for an operation. Its first question compiles its kernel."""
        if self.version >= 3:
            return getattr(self.code, "_CHAMBER_SUMS", self.code._ENTRY_POINTS)[operation.call]
        # Before format 3, one set of functions told the operation by the length of a row.
        code, takes_wide = self.code, self.version > 1

        def one(row: Any, progress: Progress = None, threads: int = 0, wide: bool = False) -> Any:
            return code._one(row, progress, threads, *[wide] * takes_wide)

        def share(row: Any, part: int, parts: int, wide: bool = False) -> Any:
            return code._share(row, part, parts, *[wide] * takes_wide)

        found: Any = SimpleNamespace(one=one, many=code._many, share=share)
        return found

    def _compile(self, operations: Sequence[Operation], wide: bool) -> dict[Operation, EntryPoint]:
        """Compile the kernel of some operations. If that fails, the shipped module takes over."""
        try:
            found = {operation: self.entry_point(operation) for operation in operations}
            first = operations[0]
            found[first].one([0] * (len(first.arguments) * self.system.rank), None, 1, wide)
            return found
        except Exception as error:
            if (place := _location(self.system, "shipped")) in (None, self.location):
                raise
            assert place is not None
            warn_of_failure(str(self.location.path), error, "the shipped module answers instead")
        _found[self.system] = shipped = Module(self.system, place)
        return {x: shipped._compile([x], wide)[x] for x in operations}

    @property
    def why_no_models(self) -> str:
        system, advice = self.system, "cannot be made at its rank"
        if system.rank <= FORCED_MODEL_RANK[system.family]:
            advice = f"`kostant-generate {system} --force` adds"
        return (
            f"the module of {system} holds compiled sums alone; formulas, labels past "
            f"10^{WIDE_DIGITS} and NUMBA_DISABLE_JIT need its models too, which {advice}"
        )

    def need_models(self) -> None:
        if not self.has_models:
            raise ModuleError(self.why_no_models)

    @cached_property
    def models(self) -> tuple[Model, ...]:
        """The module's models in the order of `tubings`, whichever order the file has."""
        self.need_models()
        rank, found = self.system.rank, {}
        # Format 1 has no congruences.
        for tubing, denominator, text, *congruences in self.literal("MODELS"):
            rows = (tuple(map(int, line.split())) for line in text.strip().splitlines())
            terms = tuple(Term(row[:rank], row[rank], row[rank + 1]) for row in rows)
            periodic = tuple(map(Congruence._make, congruences))
            found[tubing] = Model(tubing, denominator, terms, periodic)
        if found.keys() != {*tubings(self.system)}:
            raise self.location.fault(f"holds other models than those of {self.system}")
        return tuple(found[tubing] for tubing in tubings(self.system))

    @cached_property
    def chambers(self) -> tuple[tuple[Matrix, Vector], ...] | None:
        """Each chamber's inequalities and its places in `nested_terms`; None if not listed."""
        if not self.holds("CHAMBERS"):
            return None
        from .nested import nested_terms

        ours = {
            (tubings(self.system)[term.model], term.sign, *sum(term.matrix, ())): k
            for k, term in enumerate(nested_terms(self.system))
        }
        (text,) = re.findall(r'\n_NESTED = _table\([^"]*"""([^"]*)"""', self.text)
        rows = zip(*[map(int, text.split())] * (2 + self.system.rank**2))
        stored_tubings = [tubing for tubing, *_ in self.literal("MODELS")]
        stored = [(stored_tubings[model], *rest) for model, *rest in rows]
        if {*stored} != ours.keys():
            raise self.location.fault(f"holds other nested sets than those of {self.system}")
        return tuple(
            (inequalities, tuple(sorted(ours[stored[k]] for k in members)))
            for inequalities, members in self.literal("CHAMBERS")
        )


_found: dict[RootSystem, Module | None] = {}


def _location(system: RootSystem, origin: str = "") -> Location | None:
    """Where an algebra's module is first found, among all origins or with the given one."""
    places = (x for x in locations() if (x.kind, x.key) == (ROOT_SYSTEM, system.name))
    return next((x for x in places if origin in ("", x.origin)), None)


def find(system: RootSystem, look_again: bool = False) -> Module | None:
    """The algebra's module, or None if it has none. A damaged one is an error."""
    if system not in _found or (look_again and _found[system] is None):
        module = Module(system, place) if (place := _location(system)) else None
        _found[system] = _found.get(system) or module  # another thread may have been quicker
    return _found[system]


def load(system: RootSystem) -> Module:
    """The algebra's module, which has to be there."""
    if module := find(system, look_again=True):
        return module
    raise ModuleError(why_no_module(system))
