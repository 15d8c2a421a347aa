"""The cache of machine code.

No fault in the cache fails a question, and no code is run unless its digest is right.
"""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba


class _CheckedCache:
    """Numba's cache of one function, with a file beside it that holds the digest of its files."""

    def __init__(self, files: Any, name: str, on_miss: Callable[[], object]) -> None:
        self._files, self._name, self._on_miss = files, name, on_miss
        self.cache_path = files.cache_path
        self._record = Path(files.cache_path, f"{name}.sha256")

    def _paths(self) -> list[Path]:
        return sorted(self._record.parent.glob(f"*{self._name}*.nb[ic]"))

    def _digest(self) -> bytes:
        return hashlib.sha256(b"".join(path.read_bytes() for path in self._paths())).digest()

    def _is_sound(self) -> bool:
        return self._record.is_file() and self._record.read_bytes() == self._digest()

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):
            if self._is_sound() and (found := self._files.load_overload(signature, context)):
                return found
        self._on_miss()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(Exception):
            for path in () if self._is_sound() else self._paths():
                path.unlink()
            self._files.save_overload(signature, result)
            self._record.write_bytes(self._digest())


def keep_code(dispatcher: Any, mark: str, on_miss: Callable[[], object] = tuple) -> Any:
    """Cache a jitted function in files whose names hold `mark`, which must identify its sources.

    The function goes without a cache if no folder can be written, or if Numba lacks these hooks.
    """
    with suppress(Exception):
        from numba.core.caching import FunctionCache

        machine = sys.version, numba.__version__, dispatcher.targetctx.codegen().magic_tuple()
        name = f"{mark}{hashlib.sha256(repr(machine).encode()).hexdigest()[:8]}"
        dispatcher.py_func.__qualname__ = name
        dispatcher._cache = _CheckedCache(FunctionCache(dispatcher.py_func), name, on_miss)
    return dispatcher
