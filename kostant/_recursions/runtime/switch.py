"""When to compile. Every kernel can also be interpreted, so this is a choice to rent or to buy.

A kernel is compiled once the time that it would have saved reaches the price of compiling it. No
program then takes much more than twice as long as it would with foresight.
"""

import gc
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

# The prices, in seconds; `make bench ONLY=startup` measures them.
IMPORT_SECONDS = 0.4  # of Numba, with its first use
LOAD_SECONDS = 0.05  # of a kernel that is in the cache
COMPILE_SECONDS = 3.0

_lock = threading.RLock()


def _renew_lock() -> None:
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):  # the thread that holds the lock is not in the child
    os.register_at_fork(after_in_child=_renew_lock)


def jit_is_disabled() -> bool:
    """Numba's own setting, which is read here without importing Numba."""
    if config := getattr(sys.modules.get("numba"), "config", None):
        return bool(config.DISABLE_JIT)
    try:
        return bool(int(os.environ.get("NUMBA_DISABLE_JIT", "0")))
    except ValueError:  # Numba warns of it, and compiles
        return False


@contextmanager
def _collector_paused() -> Iterator[None]:
    """The compiler makes millions of objects, and searching them takes a fifth of its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class Kernel:
    """Code that is compiled as a unit, with the account of what going without it has cost.

    `build` compiles it or loads it. Numba files it under the folder of `source`, with a name that
    holds the result of `mark`.
    """

    def __init__(
        self,
        build: Callable[[], Any],
        source: Path,
        mark: Callable[[], str],
        seconds: float = COMPILE_SECONDS,
    ) -> None:
        self.code: Any = None
        self.spent = 0.0
        self._build, self._source, self._mark, self._seconds = build, source, mark, seconds

    @cached_property
    def _is_cached(self) -> bool:
        """Look where Numba would. A wrong guess changes only the moment of compiling."""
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

    def allowance(self) -> float:
        """How many more seconds may be spent before compiling pays."""
        if jit_is_disabled():
            return float("inf")
        price = LOAD_SECONDS if self._is_cached else self._seconds
        return price + IMPORT_SECONDS * ("numba" not in sys.modules) - self.spent

    def charge(self, seconds: float) -> None:
        """Note time that the compiled code would have saved."""
        self.spent += max(seconds, 0)

    def compile(self) -> Any:
        """The compiled code, or None if Numba is switched off."""
        if self.code is None and not jit_is_disabled():
            with _lock, _collector_paused():
                if self.code is None:
                    self.code = self._build()
        return self.code
