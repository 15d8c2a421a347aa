"""When to compile. Every kernel can also be interpreted, so this is a choice to rent or to buy.

A kernel is compiled once the time that it would have saved reaches the price of compiling it. No
program then takes much more than twice as long as it would with foresight.
"""

import gc
import hashlib
import os
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from time import perf_counter
from typing import Any

from .._interrupts import cached_property, sheltered

# The prices, in seconds; `make bench ONLY=startup` measures them.
IMPORT_SECONDS = 0.4  # of Numba, with its first use
LOAD_SECONDS = 0.05  # of a kernel that is in the cache
COMPILE_SECONDS = 3.0

_lock = threading.RLock()
_warned: set[str] = set()


def _renew_lock() -> None:
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):  # the thread that holds the lock is not in the child
    os.register_at_fork(after_in_child=_renew_lock)


def jit_is_disabled() -> bool:
    """Whether Numba's compiler is switched off. The setting is read without importing Numba."""
    if config := getattr(sys.modules.get("numba"), "config", None):
        return bool(config.DISABLE_JIT)
    try:
        return bool(int(os.environ.get("NUMBA_DISABLE_JIT", "0")))
    except ValueError:  # Numba warns of it, and compiles
        return False


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Pause garbage collection, which would take a fifth of the compiler's time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@cache
def checksum_of(folder: Path) -> str:
    """A checksum of a folder's sources and the runtime's. Numba's cache watches only one file."""
    sources = sorted([*folder.rglob("*.py"), *Path(__file__).parent.rglob("*.py")])
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]


def warn_of_failure(what: str, error: Exception, remedy: str) -> None:
    """Say, once for each `what`, that it cannot be compiled and what answers in its place."""
    if what not in _warned:
        _warned.add(what)
        cause = f"{type(error).__name__}: {' '.join(str(error).split())[:200]}"
        warnings.warn(f"{what} cannot be compiled here ({cause}); {remedy}", RuntimeWarning, 2)


class Kernel:
    """Code that is compiled as a unit, with the account of what going without it has cost.

    `build` compiles it or loads it. Numba files it under the folder of `source`, with a name that
    holds the result of `mark`. A warning calls it `what`.
    """

    def __init__(
        self,
        build: Callable[[], Any],
        source: Path,
        mark: Callable[[], str],
        what: str,
        seconds: float = COMPILE_SECONDS,
    ) -> None:
        self.code: Any = None
        self.spent, self._what, self._has_failed = 0.0, what, False
        self._build, self._source, self._mark, self._seconds = build, source, mark, seconds

    @cached_property
    def _is_cached(self) -> bool:
        """Whether Numba's cache has the code. A wrong guess changes only when it is compiled."""
        folder, pattern = self._source.parent, f"*{self._mark()}*.nbc"
        beside = folder / "__pycache__"
        try:
            if chosen := os.environ.get("NUMBA_CACHE_DIR"):
                return any(Path(chosen).glob(f"{folder.name}_*/{pattern}"))
            if os.access(beside if beside.exists() else folder, os.W_OK):
                return any(beside.glob(pattern))
            from platformdirs import user_cache_path

            return any(user_cache_path("numba", False).glob(f"{folder.name}_*/{pattern}"))
        except OSError:
            return False

    @property
    def can_compile(self) -> bool:
        return not (self._has_failed or jit_is_disabled())

    def allowance(self) -> float:
        """How many more seconds may be spent before compiling pays."""
        price = LOAD_SECONDS if self._is_cached else self._seconds
        return price + IMPORT_SECONDS * ("numba" not in sys.modules) - self.spent

    def code_if_it_pays(self, saving: float = 0) -> Any:
        """The code, if it is compiled or if saving so many more seconds would pay for that."""
        return self.code or (self.compile() if self.allowance() <= saving else None)

    @contextmanager
    def going_without(self, compiled_seconds: float = 0) -> Iterator[None]:
        """Charge the time of some work, less what the compiled code would have taken."""
        start, before = perf_counter(), self.spent  # the work may make charges of its own
        try:
            yield
        finally:
            self.spent = max(before + perf_counter() - start - compiled_seconds, self.spent)

    def compile(self) -> Any:
        """The compiled code; None if Numba is switched off or fails on it."""
        if self.code is None and self.can_compile:
            sheltered(self._compile_once)
        return self.code

    def _compile_once(self) -> None:
        with _lock, _collector_paused():
            try:
                self.code = self.code or self._build()
            except Exception as error:
                self._has_failed = True
                warn_of_failure(self._what, error, "Python answers instead, more slowly")
