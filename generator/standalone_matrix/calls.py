"""Reading a point, and calls from a user's compiled code."""

import operator
from typing import Any

import numba
import numpy as np

from .data import EQUATIONS, MATRIX, SCALE, TO_LATTICE, count_in_lattice

_ROWS, _INT = len(MATRIX), {int}


def _count_at(b: Any) -> int:
    """The count at a list of integers."""
    if any(sum(map(operator.mul, form, b)) for form in EQUATIONS):
        return 0
    point = [sum(map(operator.mul, form, b)) for form in TO_LATTICE]
    return 0 if any(x % SCALE for x in point) else count_in_lattice(b, [x // SCALE for x in point])


def answer(b: Any, progress: Any) -> Any:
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
    if (value := answer(b.tolist() if isinstance(b, np.ndarray) else b, None)) >> 63:
        raise OverflowError("the count is past int64: call this function from Python")
    return value


def allow_in_compiled_code(function: Any) -> None:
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
