"""Importing the large libraries whole, whenever Ctrl-C comes.

Kostant imports them where it first needs them, in the middle of a user's call. One that is left
half imported fails from then on, so the interrupt is held back until the import is over.
"""

import signal
import sys
import threading
import traceback
from collections.abc import Callable
from functools import partial
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from typing import Any

from .._interrupts import sheltered

_LIBRARIES = {"flint", "llvmlite", "numba", "numpy", "sympy"}


def _with_interrupt_held(execute: Callable[[Any], None], module: Any) -> None:
    """Run a module. It stays in this thread, which holds the lock on its name."""
    work, held = partial(sheltered, partial(execute, module), here=True), []
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        return work()
    signal.signal(signal.SIGINT, lambda *arguments: held.append(arguments))
    try:
        work()
    finally:
        signal.signal(signal.SIGINT, handler)
        if held:  # raised here, the interrupt would make Python forget the module
            threading.Timer(0.01, signal.raise_signal, [signal.SIGINT]).start()


class _Finder:
    """Finds those libraries as Python would, and only when it is Kostant that imports them."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in _LIBRARIES:
            return None
        callers = (frame.f_globals.get("__name__") for frame, _ in traceback.walk_stack(None))
        if not any(str(x).startswith("kostant.") and x != __name__ for x in callers):
            return None
        spec: Any = PathFinder.find_spec(name, path)
        if spec is not None and isinstance(spec.loader, SourceFileLoader):  # it is this file's own
            vars(spec.loader)["exec_module"] = partial(
                _with_interrupt_held, spec.loader.exec_module
            )
        return spec


def protect_imports() -> None:
    """Put the finder just before Python's own, so that every other one keeps its turn."""
    if PathFinder in sys.meta_path:
        sys.meta_path.insert(sys.meta_path.index(PathFinder), _Finder())
