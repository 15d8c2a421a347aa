"""Surviving Ctrl-C and forks.

An import or a compilation that is cut short leaves NumPy or Numba unusable. So such work is
sheltered: it runs to its end in a thread of its own, and Ctrl-C stops only the caller's wait.
"""

import atexit
import functools
import os
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any, TypeVar

_Value = TypeVar("_Value")
_unfinished: dict[object, int] = {}  # the thread of each piece of sheltered work
_NAP = 0.05  # seconds; on Windows, Ctrl-C does not end a wait that has no timeout


def sheltered(work: Callable[[], Any], here: bool = False) -> Any:
    """Return work(), which a fork waits for. It stays in this thread if `here`."""
    outcome: list[tuple[Any, BaseException | None]] = []
    running = threading.Lock()

    def run() -> None:
        _unfinished[running] = threading.get_ident()
        try:
            outcome.append((work(), None))
        except BaseException as error:
            outcome.append((None, error))
        del _unfinished[running]
        running.release()

    running.acquire()
    # If Numba is the caller, it holds a lock that another thread would wait for in vain.
    callers = (frame.f_globals.get("__package__") for frame, _ in traceback.walk_stack(None))
    if here or threading.current_thread() is not threading.main_thread() or "numba.core" in callers:
        run()
    else:
        try:
            threading.Thread(target=run, daemon=True).start()
        except RuntimeError:  # no thread can start
            run()
    while not running.acquire(timeout=_NAP):
        pass
    ((value, error),) = outcome
    if error is not None:
        raise error
    return value


def _wait_for_sheltered_work() -> None:
    """A fork would copy the locks of that work, and an exit would take LLVM from under it."""
    while {*_unfinished.values()} - {threading.get_ident()}:
        time.sleep(_NAP)


@atexit.register
def _before_exit() -> None:
    if not isinstance(getattr(sys, "last_value", None), KeyboardInterrupt):  # that ends by a signal
        _wait_for_sheltered_work()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_wait_for_sheltered_work)


class cached_property(functools.cached_property[_Value]):
    """Python 3.11's own holds a lock while it computes, which a fork would copy."""

    def __get__(self, instance: Any, owner: Any = None) -> _Value:  # type: ignore[override]
        found: Any = self
        if instance is not None:
            found = vars(instance).setdefault(self.attrname, self.func(instance))
        return found
