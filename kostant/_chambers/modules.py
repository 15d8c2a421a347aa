"""A generated module as the library uses it: its formulas as data, and its kernels."""

import ast
import hashlib
import os
import re
import sys
import threading
from collections.abc import Sequence
from functools import cached_property, partial
from types import ModuleType
from typing import Any

from .._errors import ModuleError
from .._lie.linear import Matrix, Vector
from .._lie.systems import RootSystem
from .._questions import COUNTS, PARTITION, Operation, Progress
from .._recursions.runtime.switch import Kernel
from .catalogue import Location, locations, read_checked
from .format import MAX_LABEL, MAX_WIDE_LABEL, WIDE_DIGITS, why_no_module
from .models import Congruence, Model, Term
from .tubes import tubings

_COMPILE_SECONDS = {"_look_up": 2.0, "_walk": 3.5, "_wide_walk": 4.0}
_CONTENTS = {"_look_up": "partition function", "_walk": "sums", "_wide_walk": "wide sums"}


class Module:
    """A checked module. Everything that the library takes from a module's file goes through here.

    Those names are part of the format: a module of an earlier version is adapted in this class.
    The formulas are read as text, so only `kernels` run the file and import Numba. The kernels
    tell the operation by the length of a row.
    """

    def __init__(self, system: RootSystem, location: Location) -> None:
        self.system, self.location = system, location
        self._text, self.seal = read_checked(location)
        self.has_models = "\nMODELS = (" in self._text
        self._lists_chambers = "\nCHAMBERS = (" in self._text
        # Cached code names its module, so this name is the same in every process.
        identity = hashlib.sha256(os.fsencode(location.path) + self.seal.encode()).hexdigest()
        self._name = f"_kostant_{location.path.stem}_{identity[:16]}"
        kernels = {
            name: Kernel(
                partial(self._compile, name), location.path, partial(self._mark, name), seconds
            )
            for name, seconds in _COMPILE_SECONDS.items()
        }
        self.kernels = {operation: kernels[self._kernel_name(operation)] for operation in COUNTS}
        # Format 1 has no kernel for wide integers.
        self._wide = kernels["_wide_walk"] if "\ndef _wide_walk(" in self._text else None

    def kernel_for(self, operation: Operation, largest_label: int) -> Kernel | None:
        """None if no compiled code takes such labels. Those past MAX_LABEL are `wide`."""
        if largest_label <= MAX_LABEL:
            return self.kernels[operation]
        return self._wide if largest_label <= MAX_WIDE_LABEL else None

    def _kernel_name(self, operation: Operation) -> str:
        return "_look_up" if operation is PARTITION and self._lists_chambers else "_walk"

    def _mark(self, kernel: str) -> str:
        return f"{self._name}{kernel}_"

    @cached_property
    def code(self) -> Any:
        """The file as it was when it was checked, run."""
        from .._recursions.runtime.jit import keep

        sys.modules[self._name] = code = ModuleType(self._name)
        code.__file__ = str(self.location.path)
        exec(compile(self._text, code.__file__, "exec"), vars(code))
        for name, what in _CONTENTS.items():
            if hasattr(code, name):
                keep(getattr(code, name), self._mark(name), f"the {what} of {self.system}")
        return code

    def _compile(self, kernel: str) -> Any:
        """A kernel is compiled by its first question."""
        wide = kernel == "_wide_walk"
        operation = next(x for x in COUNTS if wide or self._kernel_name(x) == kernel)
        self.one([0] * (len(operation.arguments) * self.system.rank), None, 1, wide)
        return self.code._one

    def one(
        self, row: Sequence[int], progress: Progress = None, threads: int = 0, wide: bool = False
    ) -> int | None:
        """The count for a `Question.row`; None if a label is too large or negative."""
        if wide:
            return self.code._one(row, progress, threads, wide)
        return self.code._one(row, progress, threads)

    def many(self, rows: Any, progress: Progress = None, threads: int = 0) -> Any:
        """The counts for an int64 array of valid rows."""
        return self.code._many(rows, progress, threads)

    def share(
        self, row: Sequence[int], part: int, parts: int, wide: bool = False
    ) -> tuple[int, int]:
        """Return (x, m). The x of all the parts add up to the count, modulo m."""
        if wide:
            return self.code._share(row, part, parts, wide)
        return self.code._share(row, part, parts)

    def _literal(self, name: str) -> Any:
        start = self._text.index(f"\n{name} = (") + len(f"\n{name} = ")
        return ast.literal_eval(self._text[start : self._text.index("\n)\n", start) + 2])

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
        """In the order of `tubings`, whichever order the file has."""
        self.need_models()
        rank, found = self.system.rank, {}
        # Format 1 has no congruences.
        for tubing, denominator, text, *congruences in self._literal("MODELS"):
            rows = (tuple(map(int, line.split())) for line in text.strip().splitlines())
            terms = tuple(Term(row[:rank], row[rank], row[rank + 1]) for row in rows)
            found[tubing] = Model(
                tubing, denominator, terms, tuple(map(Congruence._make, congruences))
            )
        if found.keys() != {*tubings(self.system)}:
            raise self.location.fault(f"holds other models than those of {self.system}")
        return tuple(found[tubing] for tubing in tubings(self.system))

    @cached_property
    def chambers(self) -> tuple[tuple[Matrix, Vector], ...] | None:
        """Each chamber's inequalities and its places in `nested_terms`; None if not listed."""
        if not self._lists_chambers:
            return None
        from .nested import nested_terms

        ours = {
            (tubings(self.system)[term.model], term.sign, *sum(term.matrix, ())): k
            for k, term in enumerate(nested_terms(self.system))
        }
        (text,) = re.findall(r'\n_NESTED = _table\([^"]*"""([^"]*)"""', self._text)
        rows = zip(*[map(int, text.split())] * (2 + self.system.rank**2))
        stored_tubings = [tubing for tubing, *_ in self._literal("MODELS")]
        stored = [(stored_tubings[model], *rest) for model, *rest in rows]
        if {*stored} != ours.keys():
            raise self.location.fault(f"holds other nested sets than those of {self.system}")
        return tuple(
            (inequalities, tuple(sorted(ours[stored[k]] for k in members)))
            for inequalities, members in self._literal("CHAMBERS")
        )


_found: dict[RootSystem, Module | None] = {}
_lock = threading.Lock()


def find(system: RootSystem, look_again: bool = False) -> Module | None:
    """The algebra's module, or None if it has none. A damaged one is an error."""
    if system not in _found or (look_again and _found[system] is None):
        with _lock:
            if _found.get(system) is None:
                location = next((x for x in locations() if x.algebra == system.name), None)
                _found[system] = location and Module(system, location)
    return _found[system]


def load(system: RootSystem) -> Module:
    """The algebra's module, which has to be there."""
    if module := find(system, look_again=True):
        return module
    raise ModuleError(why_no_module(system))
