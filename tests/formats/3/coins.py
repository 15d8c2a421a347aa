"""coins: the vector partition function of a 1 x 4 matrix.

Written by `kostant-generate --matrix`; do not edit. It needs NumPy 2 and Numba only.

Format version: 3
Chambers: 1, each with its formula

`count` takes integers of any size. It also takes an array of shape (..., 1), and then returns an
array of Python ints and calls `progress(done, total)` if it is given. Inside `@numba.njit` it
gives an int64.
"""

import hashlib
import operator
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import numpy as np

__all__ = ["MATRIX", "count"]

FORMAT_VERSION = 3
KIND = "matrix"
KEY = "coins"
_COMMAND = "--matrix FILE --name coins"
MATRIX = (
    (1, 2, 5, 10),
)

# ---- The seal: a checksum that shows whether this file was changed -------------------------------

def _checked_seal() -> str:
    """The last line of this file, which is the SHA-256 of the others."""
    try:
        with open(__file__, "rb") as file:
            body, _, seal = file.read().replace(b"\r\n", b"\n").rpartition(b"# sha256: ")
    except (NameError, OSError):  # the module is not run from a plain file
        return ""
    if hashlib.sha256(body).hexdigest().encode() != seal.strip():
        advice = f"regenerate it with `kostant-generate {_COMMAND}`"
        raise ImportError(f"{__file__} is truncated or was edited: {advice}")
    return seal.strip().decode()

def _cached_under_seal(dispatcher: Any) -> Any:
    """Cache a kernel. Its code depends on this file, and on the name that it is imported by."""
    key = hashlib.sha256(f"{__name__} {_SEAL}".encode()).hexdigest()[:16]
    return _keep_code(dispatcher, f"{dispatcher.__name__}_{key}") if _SEAL else dispatcher

_SEAL = _checked_seal()
if getattr(numba.config, "DISABLE_JIT", False):
    raise ImportError(f"{KEY} cannot run alone with NUMBA_DISABLE_JIT; the kostant library can")


def count(b: Any, *, progress: Any = None) -> Any:
    """The number of vectors x of natural numbers with MATRIX * x = b."""
    return _answer(b, progress)


# A point b is in the lattice of the columns if these equations hold, and the scale divides the
# values of the other forms. The quotients are its coordinates in that lattice.
_EQUATIONS = (
    ()
)
_SCALE = (
    1
)
_TO_LATTICE = (
    ((1,),)
)


# ---- The chambers --------------------------------------------------------------------------------
#
# Each formula holds on its closed chamber. A periodic coefficient is a tuple, indexed by a residue.


def _count_in_lattice(b: Any, point: Any) -> int:
    (b1,) = b
    if b1 >= 0:  # chamber 1
        return (
            2*b1**3 + 54*b1**2 + 421*b1 + 873 + (15, -15)[b1 % 2]*b1 + (135, -135)[b1 % 2] + (24, 0,
            24, -24, -24)[b1 % 5]*b1 + (252, 0, 180, -204, -228)[b1 % 5] + (-60, 0, 60, 180, 180,
            60, 0, -60, -180, -180)[b1 % 10]
        ) // 1200
    return 0


# ---- The cache of machine code -------------------------------------------------------------------
#
# No fault in the cache fails a question, and no code is run unless its digest is right.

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

def _keep_code(dispatcher: Any, mark: str, on_miss: Callable[[], object] = tuple) -> Any:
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


# ---- Reading a point, and calls from a user's compiled code --------------------------------------

_ROWS, _INT = len(MATRIX), {int}

def _count_at(b: Any) -> int:
    """The count at a list of integers."""
    if any(sum(map(operator.mul, form, b)) for form in _EQUATIONS):
        return 0
    point = [sum(map(operator.mul, form, b)) for form in _TO_LATTICE]
    return 0 if any(x % _SCALE for x in point) else _count_in_lattice(b, [x // _SCALE for x in point])

def _answer(b: Any, progress: Any) -> Any:
    """The count at a point or at an array of points; or else an error that says what is wrong."""
    if type(b) in (list, tuple) and len(b) == _ROWS and {*map(type, b)} == _INT and not progress:
        return _count_at(b)
    array = np.atleast_1d(np.asarray(b, object))
    for kind in {*map(type, array.flat)}:
        if (
            kind in (bool, np.bool_, np.ndarray)
            or not hasattr(kind, "__index__")
            or np.ma.is_masked(b)
        ):
            raise TypeError(
                "b must hold integers, not "
                f"{'masked values' if np.ma.is_masked(b) else kind.__name__}"
            )
    if array.shape[-1] != _ROWS:
        raise ValueError(f"b has {array.shape[-1]} coordinates, but the matrix has {_ROWS} rows")
    found = np.empty(array.size // _ROWS, object)
    for k, row in enumerate(array.reshape(-1, _ROWS).tolist()):
        found[k] = _count_at([*map(operator.index, row)])
        if progress is not None:
            progress(k + 1, len(found))
    return found.reshape(array.shape[:-1])[()]

def _in_python(b: Any) -> int:
    if (value := _answer(b.tolist() if isinstance(b, np.ndarray) else b, None)) >> 63:
        raise OverflowError("the count is past int64: call this function from Python")
    return value

def _allow_in_compiled_code(function: Any) -> None:
    """Compiled code hands the point to Python, whose integers have no bound."""

    @numba.extending.overload(function)
    def typing(b):  # type: ignore[no-untyped-def]  # Numba compares annotations too
        entries = getattr(b, "types", None) or [getattr(b, "dtype", b)]
        if getattr(b, "ndim", 1) != 1 or not all(
            isinstance(x, numba.types.Integer) for x in entries
        ):
            raise numba.TypingError(f"b must be a tuple or a flat array of {_ROWS} integers")

        def call(b):  # type: ignore[no-untyped-def]
            with numba.objmode(value="int64"):
                value = _in_python(b)
            return value

        return call


_allow_in_compiled_code(count)
# sha256: 364879b94a67dcbe31c44e7d29ef7e1c5488a321e95cca34fb3e552b5d076a7f
