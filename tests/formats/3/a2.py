"""A2: Kostant's partition function, weight multiplicities and tensor product coefficients.

Written by `kostant-generate A2`; do not edit. It needs NumPy 2 and Numba only.

Format version: 3
Counts: 3 walls, 2 maximal proper nested sets, 2 chambers
Formulas: 1 models with 1 terms in all, of degree at most 1
Pieces: 2 for `partition`, 4 for `multiplicity`, 18 for `tensor`; these take integers of any size

Nodes follow Bourbaki. Each function also takes arrays of shape (..., 2), broadcasts them, and then
returns an array of Python ints. Inside `@numba.njit` it gives an int64. Long work calls
`progress(done, total)` if it is given.
"""

import atexit
import functools
import hashlib
import operator
import os
import re
import sys
import threading
import time
import traceback
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from math import lcm
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np

__all__ = ["multiplicity", "partition", "tensor_coefficient"]

FORMAT_VERSION = 3
KIND = "root system"
KEY = "A2"
ALGEBRA = "A2"
_COMMAND = "A2"
RANK = 2
MAX_LABEL = 10**12  # for 64-bit integers
MAX_WIDE_LABEL = 10**60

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


def partition(a: Any, *, progress: Any = None) -> Any:
    """The number of ways to write a, in simple-root coordinates, as a sum of positive roots."""
    return _look_up_or_answer(_ENTRY_POINTS["partition"], (a,), progress)


def multiplicity(lam: Any, mu: Any, *, progress: Any = None) -> Any:
    """The multiplicity of the weight mu in V(lam). Weights are Dynkin labels."""
    return _look_up_or_answer(_ENTRY_POINTS["multiplicity"], (lam, mu), progress)


def tensor_coefficient(lam: Any, mu: Any, nu: Any, *, progress: Any = None) -> Any:
    """The multiplicity of V(nu) in V(lam) x V(mu). Weights are Dynkin labels."""
    return _look_up_or_answer(_ENTRY_POINTS["tensor_coefficient"], (lam, mu, nu), progress)


# ---- The pieces ----------------------------------------------------------------------------------
#
# Each count is one quasi-polynomial on each of some closed cones, and 0 outside them. The variables
# are the Dynkin labels x of lam and y of mu, and the simple-root coordinates a of the depth, which
# is a, lam - mu or lam + mu - nu. Before its pieces, a count has its arguments, the test for a bad
# highest weight, how its variables are found, their names, and its support. After them it has some
# walls and a decision tree: (wall, if it fails, if it holds), or the number of a piece, or 0.

_PARTITION_PIECES = (
    "a1, a2", "False", """
    """, "a1, a2",
    "a1 >= 0, a2 >= 0", (
    ("a1 >= a2, a2 >= 0",  # 1
        "a2 + 1"),
    ("a1 >= 0, a2 >= a1",  # 2
        "a1 + 1"),
    ), ("a1 >= a2", "a1 >= 0", "a2 >= 0"),
    (0, (1, 0, 2), (2, 0, 1)),
)

_MULTIPLICITY_PIECES = (
    "x1, x2; y1, y2", "x1 | x2 < 0", """
    while y1 | y2 < 0: (y1, y2,) = (-y1, y1 + y2,) if y1 < 0 else (y1 + y2, -y2,)
    a1 = 2*x1 + x2 - 2*y1 - y2
    a2 = x1 + 2*x2 - y1 - 2*y2
    if a1 % 3 or a2 % 3: return 0
    a1, a2 = a1 // 3, a2 // 3
    """, "x1, x2, a1, a2",
    "x1 >= 0, x1 + a2 >= 2*a1, x2 + a1 >= 2*a2, x2 >= 0, a1 >= 0, a2 >= 0", (
    ("x1 + a2 >= 2*a1, x2 >= a2, a1 >= a2, a2 >= 0",  # 1
        "a2 + 1"),
    ("x1 + a2 >= 2*a1, x2 + a1 >= 2*a2, x2 >= 0, a2 >= x2",  # 2
        "x2 + 1"),
    ("x1 >= a1, x2 + a1 >= 2*a2, a1 >= 0, a2 >= a1",  # 3
        "a1 + 1"),
    ("x1 >= 0, x1 + a2 >= 2*a1, x2 + a1 >= 2*a2, a1 >= x1",  # 4
        "x1 + 1"),
    ), ("a1 >= a2", "x1 >= a1", "a1 >= 0", "x2 >= a2", "a2 >= 0"),
    (0, (1, 4, (2, 0, 3)), (3, 2, (4, 0, 1))),
)

_TENSOR_PIECES = (
    "x1, x2; y1, y2; z1, z2", "x1 | x2 | y1 | y2 | z1 | z2 < 0", """
    a1 = 2*x1 + x2 + 2*y1 + y2 - 2*z1 - z2
    a2 = x1 + 2*x2 + y1 + 2*y2 - z1 - 2*z2
    if a1 % 3 or a2 % 3: return 0
    a1, a2 = a1 // 3, a2 // 3
    """, "x1, x2, y1, y2, a1, a2",
    "x1 + x2 >= a2, x1 + x2 >= a1, x1 + y1 >= a1, x1 + y1 + a2 >= 2*a1, x1 >= 0, x1 + a2 >= a1, "
        "x2 + y2 + a1 >= 2*a2, x2 + y2 >= a2, x2 + a1 >= a2, x2 >= 0, y1 + y2 >= a2, y1 + y2 >= a1, "
        "y1 >= 0, y1 + a2 >= a1, y2 + a1 >= a2, y2 >= 0, a1 >= 0, a2 >= 0", (
    ("x1 + a2 >= y2 + a1, x2 >= a2, y1 >= a1, y2 >= 0, a1 >= a2, a2 >= y2",  # 1
        "y2 + 1"),
    ("x1 >= a1, x2 + a1 >= y1 + a2, y1 >= 0, y2 >= a2, a2 >= a1, a1 >= y1",  # 2
        "y1 + 1"),
    ("x1 >= a1, x2 >= a2, y1 >= a1, y2 >= a2, a1 >= a2, a2 >= 0",  # 3
        "a2 + 1"),
    ("x1 >= a1, x2 >= a2, y1 >= a1, y2 >= a2, a1 >= 0, a2 >= a1",  # 4
        "a1 + 1"),
    ("x1 >= a1, x2 >= 0, y2 >= a2, a1 >= a2, y1 + a2 >= x2 + a1, a2 >= x2",  # 5
        "x2 + 1"),
    ("x1 >= 0, x2 >= a2, y1 >= a1, a2 >= a1, y2 + a1 >= x1 + a2, a1 >= x1",  # 6
        "x1 + 1"),
    ("x1 + a2 >= y2 + a1, x2 + a1 >= y1 + a2, y1 + y2 >= a1, a1 >= a2, a2 >= y2, a1 >= y1",  # 7
        "y1 + y2 - a1 + 1"),
    ("x1 + a2 >= y2 + a1, x2 + a1 >= y1 + a2, y1 + y2 >= a2, a2 >= a1, a2 >= y2, a1 >= y1",  # 8
        "y1 + y2 - a2 + 1"),
    ("x1 + a2 >= y2 + a1, x2 >= a2, y1 >= a1, y2 + a1 >= a2, a2 >= a1, a2 >= y2",  # 9
        "y2 + a1 - a2 + 1"),
    ("x1 + a2 >= y2 + a1, x2 + y2 >= a2, a1 >= a2, a2 >= y2, y1 + a2 >= x2 + a1, a2 >= x2",  # 10
        "x2 + y2 - a2 + 1"),
    ("x1 >= a1, x2 + a1 >= y1 + a2, y1 + a2 >= a1, y2 >= a2, a1 >= a2, a1 >= y1",  # 11
        "y1 - a1 + a2 + 1"),
    ("x1 >= a1, x2 + a1 >= a2, y2 >= a2, a2 >= a1, y1 + a2 >= x2 + a1, a2 >= x2",  # 12
        "x2 + a1 - a2 + 1"),
    ("x1 + a2 >= a1, x2 >= a2, y1 >= a1, a1 >= a2, y2 + a1 >= x1 + a2, a1 >= x1",  # 13
        "x1 - a1 + a2 + 1"),
    ("x1 + y1 >= a1, x2 + a1 >= y1 + a2, a2 >= a1, a1 >= y1, y2 + a1 >= x1 + a2, a1 >= x1",  # 14
        "x1 + y1 - a1 + 1"),
    ("x1 + x2 >= a1, a1 >= a2, y1 + a2 >= x2 + a1, a2 >= x2, y2 + a1 >= x1 + a2, a1 >= x1",  # 15
        "x1 + x2 - a1 + 1"),
    ("x1 + x2 >= a2, a2 >= a1, y1 + a2 >= x2 + a1, a2 >= x2, y2 + a1 >= x1 + a2, a1 >= x1",  # 16
        "x1 + x2 - a2 + 1"),
    ("x1 + a2 >= y2 + a1, x2 + y2 + a1 >= 2*a2, a2 >= a1, a2 >= y2, y1 + a2 >= x2 + a1, a2 >= x2",  # 17
        "x2 + y2 + a1 - 2*a2 + 1"),
    ("x1 + y1 + a2 >= 2*a1, x2 + a1 >= y1 + a2, a1 >= a2, a1 >= y1, y2 + a1 >= x1 + a2, a1 >= x1",  # 18
        "x1 + y1 - 2*a1 + a2 + 1"),
    ), ("a1 >= a2", "x1 >= a1", "x1 + a2 >= y2 + a1", "x2 >= a2", "x2 + a1 >= y1 + a2",
      "x1 + x2 >= a2", "x1 + y1 >= a1", "y1 >= a1", "y1 + y2 >= a2", "y2 + a1 >= a2", "y2 >= a2",
      "x2 + a1 >= a2", "a1 >= 0", "x1 + x2 >= a1", "x1 + a2 >= a1", "x2 + y2 >= a2",
      "y1 + y2 >= a1", "y1 + a2 >= a1", "a2 >= 0"),
    (0, (1, (2, (3, (4, (5, 0, 16), (6, 0, 14)), (7, (6, 0, 14), 6)), (3, (4, 17, (8, 0, 8)),
      (7, (8, 0, 8), (9, 0, 9)))), (10, (3, (4, 17, (8, 0, 8)), (7, (8, 0, 8), (9, 0, 9))),
      (3, (4, (11, 0, 12), 2), (7, 2, (12, 0, 4))))), (1, (2, (3, (4, (13, 0, 15), 18),
      (7, 18, (14, 0, 13))), (3, (4, (15, 0, 10), (16, 0, 7)), (7, (16, 0, 7), 1))),
      (10, (3, (4, (15, 0, 10), (16, 0, 7)), (7, (16, 0, 7), 1)), (3, (4, 5, (17, 0, 11)),
      (7, (17, 0, 11), (18, 0, 3)))))),
)


# ---- The formulas ----------------------------------------------------------------------------
#
# With b = a + rho, the partition function is a sum of one term, sign * model(matrix b), for each
# maximal proper nested set whose cone holds b.

# Each chamber: its inequalities h.a >= 0, and the nested sets (rows of _NESTED) that hold it.
# Above it stands the partition function K on its closure, in simple-root coordinates a1, a2, ...
CHAMBERS = (
    # Chamber 1: a1 >= 0, a2 >= a1
    #     K = a1 + 1
    (((1, 0), (-1, 1)), (0,)),
    # Chamber 2: a1 >= a2, a2 >= 0
    #     K = a2 + 1
    (((1, -1), (0, 1)), (1,)),
)

# Each model: its tubing (for each node, the least tube that holds it), a denominator, and terms.
# The line "e1 .. e2 m n" is the term n * (2 b1)^e1 * ... * (-1)^(sum of a_i over the bits of m).
MODELS = (
    (((0, 1), (1,)),
     2, """
1 0 0 1
"""),
)



# ---- The tables ----------------------------------------------------------------------------------


def _table(dtype: type, columns: int, text: str) -> np.ndarray:
    table = np.array(text.split(), dtype)
    return table.reshape(-1, columns) if columns else table


# Each maximal proper nested set.
_NESTED_MODEL = 0
_NESTED_SIGN = 1
_NESTED_MATRIX = 2  # by rows
_NESTED = _table(np.int16, 6, """
0 1 1 0 0 1
0 -1 0 -1 1 -1
""")


# ---- Surviving Ctrl-C and forks ------------------------------------------------------------------
#
# An import or a compilation that is cut short leaves NumPy or Numba unusable. So such work is
# sheltered: it runs to its end in a thread of its own, and Ctrl-C stops only the caller's wait.

_Value = TypeVar("_Value")
_unfinished: dict[object, int] = {}  # the thread of each piece of sheltered work
_NAP = 0.05  # seconds; on Windows, Ctrl-C does not end a wait that has no timeout

def _sheltered(work: Callable[[], Any], here: bool = False) -> Any:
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

class _cached_property(functools.cached_property[_Value]):
    """Python 3.11's own holds a lock while it computes, which a fork would copy."""

    def __get__(self, instance: Any, owner: Any = None) -> _Value:  # type: ignore[override]
        found: Any = self
        if instance is not None:
            found = vars(instance).setdefault(self.attrname, self.func(instance))
        return found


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


# ---- Looking up a count in its pieces ------------------------------------------------------------
#
# The functions that do so are written from the text of the pieces when they are first needed: one for
# Python's integers, and one for the compiler.

_Terms = list[tuple[Any, tuple[str, ...]]]  # each coefficient, with the factors that it multiplies
_LOW_BITS = 48  # compiled code gives a count as high * 2^48 + low
_BLOCK = 1 << 16  # questions between reports of progress

def _terms_in(text: str) -> _Terms:
    """The terms of a polynomial such as "2*x1**2*a1 - (-1)**(a1+a2)". A factor has no spaces."""
    words = f"{'- ' + text[1:] if text[0] == '-' else '+ ' + text}".split()
    split = (re.fullmatch(r"(\d*)\*?(.*)", word) for word in words[1::2])
    return [(int(sign + (x[1] or "1")), _factors(x[2])) for sign, x in zip(words[::2], split) if x]

@cache
def _factors(monomial: str) -> tuple[str, ...]:
    powers = re.findall(r"(\(-1\)\*\*\(.*?\)|\(\(.*?==\d\)|[a-z]\d)(?:\*\*(\d+))?", monomial)
    return tuple(factor for factor, power in powers for _ in range(int(power or 1)))

def _horner(terms: _Terms) -> str:
    """A polynomial by Horner's rule, with the commonest factor taken out first."""
    if not (counts := Counter(x for _, factors in terms for x in dict.fromkeys(factors))):
        return " + ".join(str(coefficient) for coefficient, _ in terms) or "0"
    x = max(counts, key=counts.__getitem__)
    inner = _horner([(c, y[: y.index(x)] + y[y.index(x) + 1 :]) for c, y in terms if x in y])
    rest = _horner([(c, factors) for c, factors in terms if x not in factors])
    return f"{x}*({inner}) + {rest}".replace("*(1)", "").removesuffix(" + 0")

def _in_integers(text: str) -> str:
    """Python would make a float of a negative power of -1."""
    return re.sub(r"\(-1\)\*\*(\(.*?\))", r"(1-2*(\1&1))", text)

def _fraction(formula: str) -> tuple[str, int]:
    """The numerator and the denominator of a formula."""
    match = re.fullmatch(r"\((.*)\) / (\d+)", formula)
    return (match[1], int(match[2])) if match else (formula, 1)

def _each(pattern: str, names: Any, separator: str = ", ") -> str:
    return separator.join(pattern.format(x, k=k) for k, x in enumerate(names))

class _Lookup:
    """The entry point of a count that has pieces.

    `keep` caches a kernel. `other` is an entry point that beats Python at many long counts.
    """

    def __init__(self, data: Sequence[Any], keep: Callable[[Any], Any], other: Any = None) -> None:
        weights, self._invalid, self._start, variables, self.support, self.pieces = data[:6]
        (self._walls, self._tree), self._keep, self._other = data[6:], keep, other
        self._weights, self._labels = weights.split("; "), re.findall(r"\w+", weights)
        self.variables, self._can_compile = variables.split(", "), len(self._walls) < 64

    @_cached_property
    def python(self) -> dict[str, Any]:
        """Functions for any size. `count` takes labels, and gives None for a bad highest weight.

        `plain` takes a call's own weights, and gives None unless they are lists of natural numbers.
        """
        names, labels, weights = _each("{}", self.variables), self._labels, self._weights

        def first_call(k: int, *values: int) -> int:
            numerator, denominator = _fraction(self.pieces[k - 1][1])
            body = _in_integers(_horner(_terms_in(numerator)))
            formulas[k] = eval(f"lambda {names}: ({body}) // {denominator}")
            return formulas[k](*values)

        def branch(node: Any, indent: str) -> str:
            if isinstance(node, int):
                return f"{indent}return {node and f'formulas[{node}]({names})'}"
            above, below = branch(node[2], indent + " "), branch(node[1], indent)
            return f"{indent}if {self._walls[node[0]]}:{above}{below}"

        formulas = {k: partial(first_call, k) for k in range(1, len(self.pieces) + 1)}
        tree, rank = branch(self._tree, "\n    "), len(labels) // len(weights)
        source = f"""def count({_each("{}", labels)}):
    if {self._invalid}: return None{self._start}{tree}
def plain(weights):
    ({_each("w{k}", weights)},) = weights
    if {_each(f"type(w{{k}}) in LISTS and len(w{{k}}) == {rank}", weights, " and ")}:
        ({_each("[{}]", weights)},) = weights
        if {_each("type({})", labels, " is ")} is int and not ({" | ".join(labels)}) >> 4000:
            return count({_each("{}", labels)})"""
        exec(source, space := {"formulas": formulas, "LISTS": {list, tuple}})
        return space

    def one(self, labels: Sequence[int], progress: Any = None, *_: Any) -> int | None:
        if progress is not None:
            progress(1, 1)
        return self.python["count"](*labels)

    def many(self, rows: Any, progress: Any = None, threads: int = 0) -> Any:
        """The counts for an array of valid questions, one in each row."""
        import numpy as np

        values = np.empty(len(rows), object)
        for start in range(0, len(rows), _BLOCK):
            block, found = rows[start : start + _BLOCK], values[start : start + _BLOCK]
            high, low = np.full((2, len(block)), -1, np.int64)
            if block.dtype != object and self._can_compile:
                self._array_kernel(np.require(block, np.int64, ["C", "A", "W"]), high, low)
            found[:], (left,) = low, np.nonzero(high)
            long, left = left[high[left] > 0], left[high[left] < 0]
            found[long] += high[long].astype(object) << _LOW_BITS
            if self._other and len(left) > 1000 and block.dtype != object:
                found[left] = self._other.many(block[left], None, threads)
            else:
                found[left] = [self.python["count"](*map(int, row)) for row in block[left].tolist()]
            if progress is not None:
                progress(start + len(block), len(rows))
        return values

    @_cached_property
    def _array_kernel(self) -> Any:
        _kernel = _sheltered(lambda: self.compiled["array"])
        _sheltered(lambda: _kernel.compile("int64[:, ::1], int64[::1], int64[::1]"))
        return _kernel

    def scalar(self) -> Any:
        """A compiled function of a tuple of labels. It gives -1 for what Python has to answer."""
        return self.compiled["scalar"] if self._can_compile else self._other.scalar()

    @_cached_property
    def compiled(self) -> dict[str, Any]:
        """The kernels, with a table of each piece's coefficients. One word has every wall's side.

        The low bits of a count come from integers that wrap around, where the denominator is
        2^shift times an odd number. Floats give the high bits, with an error below 2^46.
        """
        import numba
        import numpy as np

        fractions = [_fraction(formula) for _, formula in self.pieces]
        common, tree = lcm(*(d for _, d in fractions)), [0]
        rows = [{x: c * common // d for c, x in _terms_in(text)} for text, d in fractions]
        columns = sorted({x for row in rows for x in row})
        names = {x: f"f{k}" for k, x in enumerate(sorted({x for y in columns for x in y}) or ["1"])}
        degree = max(1, *(sum(x in self.variables for x in column) for column in columns))
        total = max(sum(map(abs, row.values())) for row in rows)
        small, large = (min(int((x / total) ** (1 / degree)), 2**60) for x in (2**62, common << 90))
        shift, radix, labels = (common & -common).bit_length() - 1, 1 << _LOW_BITS, self._labels

        def packed(node: Any) -> int:
            """A fork holds the place of its branches and its wall. A leaf is minus its piece."""
            if isinstance(node, int):
                return -node
            tree.extend([packed(node[1]), packed(node[2])])
            return len(tree) - 2 << 6 | node[0]

        terms = [(f"table[k, {j}]", tuple(names[x] for x in y)) for j, y in enumerate(columns)]
        factors, start = _each("f{k}", names), self._start.replace("return 0", "return 0, 0")
        source = f"""def numerator(table, k, {factors}): return {_horner(terms)}
def words(labels):
    ({_each("{}", labels)},) = labels
    if {self._invalid} or ({_each("abs({})", labels, " | ")}) >> 50: return -1, 0{start}
    sides, node = {_each("np.int64({}) << {k}", self._walls, " | ")}, {packed(self._tree)}
    while node > 0: node = TREE[np.uint64((node >> 6) + (sides >> (node & 63) & 1))]
    size = {" | ".join(self.variables)}
    if node == 0 or size > {large}: return -np.int64(node != 0), 0
    k, ({factors},) = np.uint64(~node), ({_in_integers(", ".join(names))},)
    low = numerator(WHOLE, k, {_each("np.uint64(f{k})", names)})
    low = low * np.uint64({pow(common >> shift, -1, 1 << 64)}) >> np.uint64({shift})
    if size <= {small}: return 0, np.int64(low)
    low, rough = np.int64(low) & {radix - 1}, numerator(ROUGH, k, {_each("1.0 * f{k}", names)})
    return np.int64(np.rint((rough / {common} - low) / {radix})), low
def scalar(labels):
    high, low = words(labels)
    return high * {radix} + low if 0 <= high < {(1 << 63) // radix} else -1
def array(rows, high, low):
    for k in range(len(rows)): high[k], low[k] = words(({_each("rows[k, {k}]", labels)},))"""
        table = np.array([[row.get(x, 0) for x in columns] for row in rows], np.int64)
        space = {"__name__": __name__, "np": np, "TREE": np.array(tree, np.int32)}
        space |= {"WHOLE": table.astype(np.uint64), "ROUGH": table.astype(np.float64)}
        exec(compile(source, globals().get("__file__", "<pieces>"), "exec"), space)
        # Numba links cached functions by their names, so those of two counts must differ.
        tag = hashlib.sha256(repr((source, rows, tree)).encode()).hexdigest()[:12]
        for name in "numerator", "words", "scalar", "array":
            function: Any = space[name]
            function.__name__ = function.__qualname__ = f"{name}_{tag}"
            space[name] = numba.njit(nogil=True, error_model="numpy", forceinline=True)(function)
        if max(table.nbytes, 4 * len(tree)) < 10**6:  # Numba cannot cache larger constants
            self._keep(space["array"])
        return space


# ---- Reading the arguments of a call -------------------------------------------------------------

_SEQUENCES, _INT = {list, tuple}, {int}
# The names of the arguments of each count, by their number, and how many are highest weights.
_ARGUMENTS = {1: (["a"], 0), 2: (["lam", "mu"], 1), 3: (["lam", "mu", "nu"], 3)}

def _answer(entry: Any, weights: Sequence[Any], progress: Any) -> Any:
    """Answer a user's question, or an array of them, by an entry point; or say what is wrong."""
    labels: list[Any] = []
    for weight in weights:
        labels += weight if type(weight) in _SEQUENCES and len(weight) == RANK else [None]
    if {*map(type, labels)} == _INT and (value := entry.one(labels, progress)) is not None:
        return value
    if (rows := _checked_labels(weights)).ndim == 1:
        return entry.one([*map(int, rows)], progress, 0, rows.dtype == object)
    return entry.many(rows.reshape(-1, rows.shape[-1]), progress).reshape(rows.shape[:-1])

def _checked_labels(weights: Sequence[Any]) -> np.ndarray:
    """The broadcast weights side by side: in int64, or as objects if a label is past MAX_LABEL."""
    names, highest = _ARGUMENTS[len(weights)]
    arrays = [_integers(names[k], weight, k < highest) for k, weight in enumerate(weights)]
    try:
        return np.concatenate(np.broadcast_arrays(*arrays), axis=-1)
    except ValueError:
        shapes = " and ".join(f"{name} {a.shape}" for name, a in zip(names, arrays))
        raise ValueError(f"the shapes of {shapes} do not broadcast") from None

def _integers(name: str, weight: Any, highest: bool) -> np.ndarray:
    """One argument as an array of integers, or else an error that says what is wrong with it."""
    array = np.asarray(weight, None if isinstance(weight, np.ndarray) else object)
    if array.ndim == 0 or np.ma.is_masked(weight):
        raise TypeError(f"{name} must be a list of {RANK} integers, or an array of such lists")
    if array.shape[-1] != RANK:
        raise ValueError(f"{name} has {array.shape[-1]} coordinates, but {ALGEBRA} needs {RANK}")
    if array.dtype.kind not in "iu" and (kinds := {*map(type, array.flat)} - _INT):
        for kind in kinds:
            if kind in (bool, np.bool_, np.ndarray) or not hasattr(kind, "__index__"):
                raise TypeError(f"{name} must hold integers, not {kind.__name__}")
        array = np.frompyfunc(operator.index, 1, 1)(array)
    low, high = (int(array.min()), int(array.max())) if array.size else (0, 0)
    if highest and low < 0:
        raise ValueError(f"{name} is not dominant: it has a negative Dynkin label")
    return array.astype(np.int64 if max(high, -low) <= MAX_LABEL else object, copy=False)

def _look_up_or_answer(lookup: Any, weights: Sequence[Any], progress: Any) -> Any:
    """Answer as `answer` does. A count with pieces has a quicker way for lists of ints."""
    value = lookup.python["plain"](weights) if progress is None else None
    return _answer(lookup, weights, progress) if value is None else value


# ---- Calls from a user's compiled code -----------------------------------------------------------

def _in_python(labels: tuple[int, ...]) -> int:
    """Answer what compiled code has left: a bad weight, or a count that may be past int64."""
    weights = [labels[k : k + RANK] for k in range(0, len(labels), RANK)]
    if (value := _answer([*_ENTRY_POINTS.values()][len(weights) - 1], weights, None)) >> 63:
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

def _allow_in_compiled_code(function: Any) -> None:
    entry, count = _ENTRY_POINTS[function.__name__], function.__code__.co_argcount

    @numba.extending.overload(function, strict=False, jit_options={"forceinline": True})
    def typing(*kinds: Any, **named: Any) -> Any:
        return _compiled_call(entry, _ARGUMENTS[count][0], [*kinds, *named.values()])


_ENTRY_POINTS = {
    "partition": _Lookup(_PARTITION_PIECES, _cached_under_seal),
    "multiplicity": _Lookup(_MULTIPLICITY_PIECES, _cached_under_seal),
    "tensor_coefficient": _Lookup(_TENSOR_PIECES, _cached_under_seal),
}
for _function in partition, multiplicity, tensor_coefficient:
    _allow_in_compiled_code(_function)

# sha256: 4f21e689e334b0944c6a6815eb5514d5d6d886198cd2d9a33f3a5091c2a2f837
