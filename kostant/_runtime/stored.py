"""A generated module of any kind, as the library reads it and runs it."""

import ast
import hashlib
import os
import sys
from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import Any

from .._interrupts import cached_property
from .catalogue import Location, read_checked
from .switch import Kernel


class StoredModule:
    """A checked file. Its data are read as text, so only its kernels run it and import Numba."""

    def __init__(self, location: Location) -> None:
        self.location = location
        self.text, self.seal = read_checked(location)
        self.version = int(self.text[:10_000].partition("\nFORMAT_VERSION = ")[2].split()[0])
        # Cached code names its module, so this name is the same in every process.
        identity = hashlib.sha256(os.fsencode(location.path) + self.seal.encode()).hexdigest()
        self._name = f"_kostant_{location.path.stem}_{identity[:16]}"
        self._descriptions: dict[str, str] = {}

    def holds(self, name: str) -> bool:
        """Whether the file has a tuple of this name."""
        return f"\n{name} = (" in self.text

    def literal(self, name: str) -> Any:
        """The value of the tuple that the file assigns to a name, read without running it."""
        start = self.text.index(f"\n{name} = (") + len(f"\n{name} = ")
        return ast.literal_eval(self.text[start : self.text.index("\n)\n", start) + 2])

    def kernel(self, name: str, what: str, seconds: float, build: Callable[[], Any]) -> Kernel:
        """The `Kernel` for one of the file's compiled functions, which `build` makes ready."""
        self._descriptions[name], path = what, self.location.path
        return Kernel(build, path, partial(self.mark, name), str(path), seconds)

    def mark(self, kernel: str) -> str:
        """How the names of a kernel's files in the cache start."""
        return f"{self._name}{kernel}"

    def keep(self, kernel: str, what: str, dispatcher: Any) -> Any:
        """Cache a kernel that comes from this module."""
        from .jit import keep

        return keep(dispatcher, f"{self.mark(kernel)}_", f"{what} of {self.location.key}")

    @cached_property
    def code(self) -> Any:
        """The module that running the checked text gives. The library takes over its caches."""
        sys.modules[self._name] = code = ModuleType(self._name)
        code.__file__ = str(self.location.path)
        exec(compile(self.text, code.__file__, "exec"), vars(code))
        for name, what in self._descriptions.items():
            self.keep(name, what, getattr(code, name))
        return code
