"""Calls from a user's compiled code."""

from typing import Any

import numba
import numpy as np

from .arguments import *


def _in_python(labels: tuple[int, ...]) -> int:
    """Answer what compiled code has left: a bad weight, or a count that may be past int64."""
    weights = [labels[k : k + RANK] for k in range(0, len(labels), RANK)]
    if (value := answer([*ENTRY_POINTS.values()][len(weights) - 1], weights, None)) >> 63:
        raise OverflowError("the count is past int64: call this function from Python")
    return value


@numba.njit
def _through_python(labels: tuple[int, ...]) -> int:
    with numba.objmode(value="int64"):
        value = _in_python(labels)
    return value


_CALL = """def call({names}):
    if {misfit}: raise ValueError("a weight of {algebra} has {rank} coordinates")
    labels = ({labels},)
    if {wrapped}: raise OverflowError("a label is past int64: call this function from Python")
    value = scalar(labels)
    return value if value >= 0 else through_python(labels)"""


def _compiled_call(entry: Any, names: list[str], kinds: list[Any]) -> Any:
    """The function that Numba compiles in place of a public one, for these types of weights."""
    for name, kind in zip(names, kinds):
        entries = getattr(kind, "types", None) or [getattr(kind, "dtype", 0)]
        if getattr(kind, "ndim", 1) != 1 or not all(
            isinstance(x, numba.types.Integer) for x in entries
        ):
            raise numba.TypingError(f"{name} must be a tuple or a flat array of {RANK} integers")
    given = [f"{name}[{k}]" for name in names for k in range(RANK)]
    source = _CALL.format(
        **{"names": ", ".join(names), "algebra": ALGEBRA, "rank": RANK},
        misfit=" or ".join(f"len({name}) != {RANK}" for name in names),
        labels=", ".join(f"np.int64({x})" for x in given),
        wrapped=" or ".join(f"labels[{k}] < 0 < {x}" for k, x in enumerate(given)),
    )
    space = {
        "__name__": __name__,
        "np": np,
        "scalar": entry.scalar(),
        "through_python": _through_python,
    }
    exec(source, space)
    return space["call"]


def allow_in_compiled_code(function: Any) -> None:
    entry, count = ENTRY_POINTS[function.__name__], function.__code__.co_argcount

    @numba.extending.overload(function, strict=False, jit_options={"forceinline": True})
    def typing(*kinds: Any, **named: Any) -> Any:
        return _compiled_call(entry, ARGUMENTS[count][0], [*kinds, *named.values()])
