"""Numba's decorators. A kernel and what it calls share a file, which the cache watches."""

from collections.abc import Callable
from typing import Any

import numba

_NO_WRAPPERS: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}

helper: Any = numba.njit(error_model="numpy", **_NO_WRAPPERS)
inlined: Any = numba.njit(inline="always")


def kernel(function: Callable[..., Any]) -> Any:
    """Compile on first use, and cache the code if there is a folder that can be written."""
    try:
        return numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:
        return numba.njit(nogil=True, error_model="numpy")(function)
