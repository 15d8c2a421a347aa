"""Looking up a count in its pieces.

The functions that do so are written from the text of the pieces when they are first needed: one for
Python's integers, and one for the compiler.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, partial
from math import lcm
from typing import Any

from .._interrupts import cached_property, sheltered

_Terms = list[tuple[Any, tuple[str, ...]]]  # each coefficient, with the factors that it multiplies
_LOW_BITS = 48  # compiled code gives a count as high * 2^48 + low
_BLOCK = 1 << 16  # questions between reports of progress


def terms_in(text: str) -> _Terms:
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


def fraction(formula: str) -> tuple[str, int]:
    """The numerator and the denominator of a formula."""
    match = re.fullmatch(r"\((.*)\) / (\d+)", formula)
    return (match[1], int(match[2])) if match else (formula, 1)


def _each(pattern: str, names: Any, separator: str = ", ") -> str:
    return separator.join(pattern.format(x, k=k) for k, x in enumerate(names))


class Lookup:
    """The entry point of a count that has pieces.

    `keep` caches a kernel. `other` is an entry point that beats Python at many long counts.
    """

    def __init__(self, data: Sequence[Any], keep: Callable[[Any], Any], other: Any = None) -> None:
        weights, self._invalid, self._start, variables, self.support, self.pieces = data[:6]
        (self._walls, self._tree), self._keep, self._other = data[6:], keep, other
        self._weights, self._labels = weights.split("; "), re.findall(r"\w+", weights)
        self.variables, self._can_compile = variables.split(", "), len(self._walls) < 64

    @cached_property
    def python(self) -> dict[str, Any]:
        """Functions for any size. `count` takes labels, and gives None for a bad highest weight.

        `plain` takes a call's own weights, and gives None unless they are lists of natural numbers.
        """
        names, labels, weights = _each("{}", self.variables), self._labels, self._weights

        def first_call(k: int, *values: int) -> int:
            numerator, denominator = fraction(self.pieces[k - 1][1])
            body = _in_integers(_horner(terms_in(numerator)))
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

    @cached_property
    def _array_kernel(self) -> Any:
        kernel = sheltered(lambda: self.compiled["array"])
        sheltered(lambda: kernel.compile("int64[:, ::1], int64[::1], int64[::1]"))
        return kernel

    def scalar(self) -> Any:
        """A compiled function of a tuple of labels. It gives -1 for what Python has to answer."""
        return self.compiled["scalar"] if self._can_compile else self._other.scalar()

    @cached_property
    def compiled(self) -> dict[str, Any]:
        """The kernels, with a table of each piece's coefficients. One word has every wall's side.

        The low bits of a count come from integers that wrap around, where the denominator is
        2^shift times an odd number. Floats give the high bits, with an error below 2^46.
        """
        import numba
        import numpy as np

        fractions = [fraction(formula) for _, formula in self.pieces]
        common, tree = lcm(*(d for _, d in fractions)), [0]
        rows = [{x: c * common // d for c, x in terms_in(text)} for text, d in fractions]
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
