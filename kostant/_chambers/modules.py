"""A generated module as the library uses it: its formulas as data, and its kernels."""

import re
from collections.abc import Sequence
from functools import cached_property, partial
from types import SimpleNamespace
from typing import Any, Protocol

from .._errors import ModuleError
from .._lie.linear import Matrix, Vector
from .._lie.systems import RootSystem
from .._questions import COUNTS, PARTITION, Operation, Progress
from .._runtime.catalogue import ROOT_SYSTEM, Location, locations
from .._runtime.stored import StoredModule
from .._runtime.switch import Kernel, warn_of_failure
from .format import MAX_LABEL, MAX_WIDE_LABEL, WIDE_DIGITS, why_no_module
from .models import Congruence, Model, Term
from .tubes import tubings

# What each kernel computes, and the seconds that compiling it takes.
_KERNELS = {
    "_look_up": ("the partition function", 2.0),
    "_short_walk": ("the sums", 3.5),
    "_walk": ("the sums", 3.5),
    "_wide_walk": ("the wide sums", 4.0),
}


class EntryPoint(Protocol):
    """One count of a module. It takes `Question.coordinates`, which are `wide` past MAX_LABEL."""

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
        if self.holds("_KERNELS"):
            names = dict(self.literal("_KERNELS"))
        else:  # before format 3
            names = dict.fromkeys((x.call for x in COUNTS), "_walk")
            names[PARTITION.call] = "_look_up" if self.holds("CHAMBERS") else "_walk"
        self.kernels: dict[Operation, Kernel] = {}
        for name in dict.fromkeys(names.values()):
            served = [x for x in COUNTS if names[x.call] == name]
            self.kernels |= dict.fromkeys(served, self._kernel(name, served))
        has_wide = "\ndef _wide_walk(" in self.text  # format 1 has no kernel for wide integers
        self._wide = self._kernel("_wide_walk", COUNTS) if has_wide else None

    def _kernel(self, name: str, operations: Sequence[Operation]) -> Kernel:
        build = partial(self._compile, operations, name == "_wide_walk")
        return self.kernel(name, *_KERNELS[name], build)

    def kernel_for(self, operation: Operation, largest_label: int) -> Kernel | None:
        """The kernel for an operation at labels of this size; None if no kernel takes them."""
        if largest_label <= MAX_LABEL:
            return self.kernels[operation]
        return self._wide if largest_label <= MAX_WIDE_LABEL else None

    def entry_point(self, operation: Operation) -> EntryPoint:
        """The module's entry point for an operation. Its first question compiles its kernel."""
        if self.holds("_KERNELS"):
            return self.code._ENTRY_POINTS[operation.call]
        # Before format 3, one set of functions told the operation by the length of a row.
        code, wide_argument = self.code, slice(self._wide is not None)  # format 1 does not take it

        def one(row: Any, progress: Progress = None, threads: int = 0, wide: bool = False) -> Any:
            return code._one(row, progress, threads, *(wide,)[wide_argument])

        def share(row: Any, part: int, parts: int, wide: bool = False) -> Any:
            return code._share(row, part, parts, *(wide,)[wide_argument])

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
        return (
            f"the module of {self.system} holds compiled sums alone; formulas, labels past "
            f"10^{WIDE_DIGITS} and NUMBA_DISABLE_JIT need its models too, which "
            f"`kostant-generate {self.system} --force` adds"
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
