"""Compiling with Numba, and a cache that cannot fail a question or serve stale code."""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba
from numba.core.caching import FunctionCache

from .switch import jit_is_disabled

_NO_WRAPPERS: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}

helper: Any = numba.njit(error_model="numpy", **_NO_WRAPPERS)
inlined: Any = numba.njit(inline="always")


def _announce(what: str) -> None:
    """One line on a terminal or in a notebook, and none in a pipe."""
    with suppress(AttributeError, OSError, ValueError):  # there may be no stream, or a closed one
        notebook = type(sys.stderr).__module__.startswith("ipykernel")
        if notebook or sys.stderr.isatty():
            start = "" if notebook else "\r\x1b[K"  # a progress bar may hold the line
            print(f"{start}kostant: compiling {what}, which takes some seconds", file=sys.stderr)


class _Cache:
    """Numba's cache for a function. Any fault in it counts as a miss, as does having no folder."""

    def __init__(self, function: Callable[..., Any], what: str) -> None:
        self._what, self._files, self.cache_path = what, None, None
        with suppress(RuntimeError, OSError):
            self._files = FunctionCache(function)
            self.cache_path = self._files.cache_path

    def load_overload(self, signature: Any, context: Any) -> Any:
        found = None
        if self._files is not None:
            try:
                found = self._files.load_overload(signature, context)
            except Exception:  # unpickling a damaged file can raise anything
                with suppress(OSError):
                    self._files.flush()
        if found is None:
            _announce(self._what)
        return found

    def save_overload(self, signature: Any, result: Any) -> None:
        if self._files is not None:
            with suppress(Exception):
                self._files.save_overload(signature, result)


def keep(dispatcher: Any, mark: str, what: str) -> Any:
    """Cache a jitted function's code in files whose names hold `mark`.

    Numba writes its index before the code, so after a failed write the index may point to older
    code. Whatever the code depends on must therefore be in the name: the sources in `mark`, and
    the compiler and the processor here.
    """
    function = dispatcher.py_func
    machine = numba.__version__, dispatcher.targetctx.codegen().magic_tuple()
    function.__qualname__ = f"{mark}{hashlib.sha256(repr(machine).encode()).hexdigest()[:8]}"
    dispatcher._cache = _Cache(function, what)
    return dispatcher


def cached(function: Callable[..., Any]) -> Any:
    """Compile on first use. The function and all that it calls must share a file."""
    dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    if jit_is_disabled():
        return dispatcher
    with open(function.__code__.co_filename, "rb") as source:
        checksum = hashlib.sha256(source.read()).hexdigest()[:12]
    return keep(dispatcher, f"{function.__name__}_{checksum}_", "a kernel for formulas")
