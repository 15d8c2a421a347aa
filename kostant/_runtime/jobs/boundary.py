"""How compiled code is called: a job is read from Python's objects, and its answer made of them.

The argument is a job's address, or the tuple (address of a header, weights). In the second case the
job is built on the stack from the user's own lists, which saves most of the time of a small call.
The result is None unless the job's status is OK. This runs while the GIL is held.
"""

import ctypes
from functools import partial
from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import NativeValue, box, unbox

from ..compiling import compile_by_hooks, intrinsic, step
from .machine import *
from .native import INTS, WORD, IntsType, at, c_function, free

STACK_CELLS = 4096 + 512  # with room for a job of three weights at rank 100

_TYPE_WORD = object.__basicsize__ // 8 - 1  # every object's header ends in its type

_tuple_item = c_function("PyTuple_GetItem", 2)
_tuple_size = c_function("PyTuple_Size", 1)
_list_item = c_function("PyList_GetItem", 2)
_list_size = c_function("PyList_Size", 1)
_as_integer = c_function("PyLong_AsLongLong", 1)  # -1 with an error set, if it fails
_from_integer = c_function("PyLong_FromLongLong", 1)
_set_contains = c_function("PySet_Contains", 2, types.int32)
_error_occurred = c_function("PyErr_Occurred", 0)
_clear_error = c_function("PyErr_Clear", 0, types.void)
_new_tuple = c_function("PyTuple_New", 1)
_untrack = c_function("PyObject_GC_UnTrack", 1, types.void)
_set_tuple_item = c_function("PyTuple_SetItem", 3, types.int32)
_set_dict_item = c_function("PyDict_SetItem", 3, types.int32)
_let_go = c_function("Py_DecRef", 1, types.void)


# A dict of the right size is filled sooner, but this function is private to CPython.
_PRESIZES = hasattr(ctypes.pythonapi, "_PyDict_NewPresized")
_presized_dict = c_function("_PyDict_NewPresized", 1)
_empty_dict = c_function("PyDict_New", 0)
_new_dict = _presized_dict if _PRESIZES else step(lambda size: _empty_dict())


def _type_named(name: str) -> Any:
    @intrinsic
    def address(typing_context: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.ptrtoint(context.get_python_api(builder).get_c_object(name), WORD)

        return types.int64(), emit

    return address


_int_type, _list_type, _tuple_type = map(
    _type_named, ("PyLong_Type", "PyList_Type", "PyTuple_Type")
)


@partial(step, inline=False)
def _read_weight(job: Ints, weight: int, first: int) -> bool:
    """Write a list or a tuple of small integers to the job, from a place on."""
    kind, size = at(weight)[_TYPE_WORD], job[RANK] + job[DIFFERENCES]
    listed = kind == _list_type()
    if not listed and kind != _tuple_type():
        return False
    for i in range(size):
        # Another type's __index__ could change the list, so its length is asked each time.
        if (_list_size(weight) if listed else _tuple_size(weight)) != size:
            return False
        item = _list_item(weight, i) if listed else _tuple_item(weight, i)
        kind = at(item)[_TYPE_WORD]
        if kind != _int_type() and _set_contains(job[INTEGER_TYPES], kind) != 1:
            return False
        value = _as_integer(item)
        if value == -1 and _error_occurred():
            _clear_error()
            return False
        if value > QUICK_LABEL or value < -QUICK_LABEL:
            return False
        job[first + i] = value
        if i and job[DIFFERENCES]:
            job[first + i - 1] -= value
    return True


@partial(step, inline=False)
def _read_weights(job: Ints, weights: int) -> bool:
    """Read in the weights. Return whether they are plain and valid, and a highest one small."""
    least = job[SMALL] + 1
    for k in range(job[WEIGHTS]):
        first, total = LABELS + k * job[RANK], 0
        if not _read_weight(job, _tuple_item(weights, k), first):
            return False
        if k < job[HIGHEST]:
            for i in range(first, first + job[RANK]):
                total += job[i]
                if job[i] < 0:
                    return False
            least = min(least, total)
    return least <= job[SMALL]


def _open(argument: int, stack: int) -> Ints:
    """The job for a call's argument: at the address given, or built on the stack from weights."""
    job, taken = at(stack), 0
    if at(argument)[_TYPE_WORD] == _tuple_type():
        header = at(_as_integer(_tuple_item(argument, 0)))
        for i in range(LABELS):
            job[i] = header[i]
        taken = LABELS + job[WEIGHTS] * job[RANK] + 1
        if not _read_weights(job, _tuple_item(argument, 1)):
            job[STATUS] = UNREAD
    else:
        job = at(_as_integer(argument))
    job[STACK], job[STACK_LEFT] = stack + 8 * taken, STACK_CELLS - taken
    return job


def _free_heap(job: Ints) -> None:
    while job[HEAP]:
        block = job[HEAP]
        job[HEAP] = at(block)[0]
        free(block)


@partial(step, inline=False)
def _dict_of(cells: Ints) -> int:
    """The compiled `as_dict`. If Python runs out of memory, this returns 0 with the error set."""
    rank = cells[0]
    found = _new_dict(cells[1])
    failed, first, left = found == 0, 2, cells[1]
    while left and not failed:
        if cells[0] == RAGGED:
            rank, first = cells[first], first + 1
        key, count = _new_tuple(rank), _from_integer(cells[first + rank])
        failed = key == 0 or count == 0
        for i in range(0 if failed else rank):
            label = _from_integer(cells[first + i])
            failed |= label == 0
            _set_tuple_item(key, i, label)
        if not failed:
            _untrack(key)  # a tuple of integers is in no cycle, so the collector need not visit it
            failed = _set_dict_item(found, key, count) != 0
        _let_go(key)
        _let_go(count)
        first, left = first + rank + 1, left - 1
    if failed:
        _let_go(found)
    return 0 if failed else found


def _count(job: Ints) -> int:
    return _from_integer(job[RESULT]) if job[STATUS] == OK else _none()


def _listing(job: Ints) -> int:
    found = _dict_of(at(job[RESULT])) if job[STATUS] == OK else _none()
    free(job[RESULT])
    return found


@intrinsic
def _none(typing_context: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ptrtoint(context.get_python_api(builder).make_none(), WORD)

    return types.int64(), emit


# A finished job, on its way back to Python.
_COUNT, _LISTING = IntsType("kostant_count"), IntsType("kostant_listing")


@intrinsic
def as_count(typing_context: Any, job: Any) -> Any:
    return _COUNT(INTS), lambda _, __, ___, arguments: arguments[0]


@intrinsic
def as_listing(typing_context: Any, job: Any) -> Any:
    return _LISTING(INTS), lambda _, __, ___, arguments: arguments[0]


def _call(c: Any, function: Any, kinds: tuple[Any, ...], *arguments: Any) -> Any:
    """Call one of the functions above, none of which can raise."""
    result = compile_by_hooks(function, kinds)
    c.context.add_linking_libs([result.library])
    call = c.context.call_internal_no_propagate
    return call(c.builder, result.fndesc, result.signature, arguments)[1]


@unbox(IntsType)
def _take_job(kind: Any, argument: Any, c: Any) -> Any:
    stack = cgutils.alloca_once(c.builder, WORD, size=STACK_CELLS)
    addresses = (c.builder.ptrtoint(x, WORD) for x in (argument, stack))
    job = _call(c, _open, (types.int64, types.int64), *addresses)
    return NativeValue(job, cleanup=lambda: _call(c, _free_heap, (INTS,), job))


@box(IntsType)
def _give_answer(kind: Any, job: Any, c: Any) -> Any:
    address = _call(c, {_COUNT: _count, _LISTING: _listing}[kind], (INTS,), job)
    return c.builder.inttoptr(address, c.pyapi.pyobj)
