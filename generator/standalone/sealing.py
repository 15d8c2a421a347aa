"""The seal: a checksum that shows whether this file was changed."""

import hashlib
from typing import Any

import numba

from kostant._runtime.cache import keep_code

from .tables import *


def _checked_seal() -> str:
    """The last line of this file, which is the SHA-256 of the others."""
    try:
        with open(__file__, "rb") as file:
            body, _, seal = file.read().replace(b"\r\n", b"\n").rpartition(b"# sha256: ")
    except (NameError, OSError):  # the module is not run from a plain file
        return ""
    if hashlib.sha256(body).hexdigest().encode() != seal.strip():
        advice = f"regenerate it with `kostant-generate {COMMAND}`"
        raise ImportError(f"{__file__} is truncated or was edited: {advice}")
    return seal.strip().decode()


def cached_under_seal(dispatcher: Any) -> Any:
    """Cache a kernel. Its code depends on this file, and on the name that it is imported by."""
    key = hashlib.sha256(f"{__name__} {_SEAL}".encode()).hexdigest()[:16]
    return keep_code(dispatcher, f"{dispatcher.__name__}_{key}") if _SEAL else dispatcher


_SEAL = _checked_seal()
if getattr(numba.config, "DISABLE_JIT", False):
    raise ImportError(f"{KEY} cannot run alone with NUMBA_DISABLE_JIT; the kostant library can")
