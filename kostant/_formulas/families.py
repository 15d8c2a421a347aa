"""A family of weights: the maps between its symbols, the weights, and its lattice.

The standard coordinates of a count are the Dynkin labels of the weights whose orbits are summed,
and then the depth in simple roots. They are integers just when the count can be other than 0.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise, product
from math import lcm
from typing import Any

from .._input.families import LinearForm, coordinates_of, read_linear_form
from .._input.products import padded_to
from .._input.weights import check_basis
from .._interrupts import cached_property
from .._lie.bases import EQUATIONS, from_labels, is_in_span, to_labels
from .._lie.linear import Matrix, Number, Vector, dot, identity, ratio
from .._lie.products import Reductive, plain
from .._lie.systems import RootSystem
from .._polyhedra import lattices
from .._polyhedra.lattices import Rows, times
from .._questions import Operation
from .congruences import LatticeCondition
from .walls import Span

_MOST_TRIED_FORMS = 10  # coordinates, whose combinations are tried to shorten a periodic factor


@dataclass(frozen=True)
class Family:
    """Weights of a simple algebra or of gl(n) that depend linearly on some symbols."""

    group: Reductive
    operation: Operation
    basis: str
    symbols: tuple[tuple[Any, ...], ...]  # those that each weight is the first to use, or names
    coordinates: tuple[tuple[Number, ...], ...]  # of all the weights, when one symbol is 1

    @property
    def system(self) -> RootSystem:
        return self.group.parts[0].system

    @cached_property
    def names(self) -> tuple[tuple[str, ...], ...]:
        return tuple(tuple(map(str, symbols)) for symbols in self.symbols)

    @cached_property
    def flat_names(self) -> list[str]:
        return [name for names in self.names for name in names]

    @property
    def is_whole(self) -> bool:
        """Whether the symbols are the coordinates of the weights."""
        return self.coordinates == identity(self._width * len(self.symbols))

    @property
    def _width(self) -> int:
        return self.group.width(self.basis)

    @property
    def _has_whole_symbols(self) -> bool:
        """In the other bases, the symbols take any values that give weights."""
        return self.basis == "dynkin"

    def weights_of(self, coordinates: Sequence[Any]) -> list[Sequence[Any]]:
        return [coordinates[k : k + self._width] for k in range(0, len(coordinates), self._width)]

    def invariants_of(self, coordinates: Sequence[Any]) -> list[Any]:
        """What identifies some weights: their Dynkin labels, or in gl(n) their parts."""
        if self.group.has_gl:
            return [*coordinates]
        weights = self.weights_of(coordinates)
        return [x for weight in weights for x in to_labels(self.system, weight, self.basis)]

    @cached_property
    def _invariants(self) -> Rows:
        return [*map(self.invariants_of, self.coordinates)]

    @cached_property
    def _from_invariants(self) -> Rows:
        return lattices.solver(self._invariants, len(self.symbols) * self.group.rank)

    def values_at(self, invariants: Sequence[Any], whole: bool) -> list[Any] | None:
        """The symbols' values at some weights; None if those are not in the family.

        Unless the values have to be `whole`, any point in the span of the family will do.
        """
        values = times(invariants, self._from_invariants, len(self.coordinates))
        errors = (
            x - y for x, y in zip(times(values, self._invariants, len(invariants)), invariants)
        )
        if any(x.expand() if hasattr(x, "expand") else x for x in errors):
            return None
        fractional = whole and self._has_whole_symbols and any(x.denominator > 1 for x in values)
        return None if fractional else values

    @cached_property
    def size_form(self) -> list[Number]:
        """In gl(n) a count is 0 unless this form in the symbols is 0, which compares the sizes."""
        sizes = ([*map(sum, self.weights_of(row))] for row in self.coordinates)
        return [dot(self.operation.signs, x) * self.group.has_gl for x in sizes]

    @cached_property
    def to_standard(self) -> Rows:
        """The standard coordinates of each symbol."""
        return [self._standard(self.weights_of(row)) for row in self.coordinates]

    def _standard(self, weights: list[Sequence[Any]]) -> list[Number]:
        system, signs = self.system, self.operation.signs
        difference = [dot(signs, column) for column in zip(*weights)]
        if self.group.has_gl:  # each partial sum is taken from the nearer end
            labels = [[x - y for x, y in pairwise(weight)] for weight in weights]
            ends = range(1, size := len(difference))
            depth: list[Any] = [
                sum(difference[:k]) if 2 * k <= size else -sum(difference[k:]) for k in ends
            ]
        else:
            labels = [to_labels(system, weight, self.basis) for weight in weights]
            scaled = system.scaled_root_coordinates(to_labels(system, difference, self.basis))
            depth = [ratio(x, system.determinant) for x in scaled]
        return [x for weight in (*labels[:-1], depth) for x in weight]

    @property
    def standard_size(self) -> int:
        return len(self.symbols) * self.system.rank

    @cached_property
    def lattice(self) -> Matrix:
        """A basis, in standard coordinates, of the points where the count can be other than 0."""
        size, rows = self.standard_size, self.to_standard
        if not self._has_whole_symbols:
            return lattices.orthogonal(lattices.orthogonal(rows, size), size)
        conditions = [[*row, x] for row, x in zip(rows, self.size_form)]
        points = lattices.integer_solutions(conditions, [1] * size + [0])
        return lattices.hermite_basis([[*map(int, times(x, rows, size))] for x in points])

    def ray_in_symbols(self, standard: Vector) -> Vector:
        """The shortest integer values of the symbols along a ray of the lattice."""
        rank, labels = self.system.rank, labels_of(self.operation, self.system, standard)
        count, size = len(self.coordinates), self.standard_size
        weights: list[Any] = [labels[k : k + rank] for k in range(0, size, rank)]
        if self.group.has_gl:  # the first partitions end in 0, and the last has their size
            weights = [[*accumulate(weight[::-1], initial=0)][::-1] for weight in weights]
            shift = dot(self.operation.signs, map(sum, weights)) // (rank + 1)
            weights[-1] = [x + shift for x in weights[-1]]
        else:  # in type A, the canonical coordinates add up to 0
            weights = [from_labels(self.system, weight, self.basis) for weight in weights]
        wanted = [x for weight in weights for x in weight]
        values = times(wanted, lattices.solver(self.coordinates, len(wanted)), count)
        if times(values, self.coordinates, len(wanted)) == wanted:
            return lattices.whole_direction(values)
        rows = [[*row, x] for row, x in zip(self.to_standard, self.size_form)]
        return lattices.whole_direction(
            times([*standard, 0], lattices.solver(rows, size + 1), count)
        )

    def shortest_form(self, form: Sequence[Number]) -> Sequence[Number]:
        """A linear form in the symbols. In gl(n) the equal sizes let it be written in many ways."""
        choices = [form] + [
            [x - ratio(at * y, size) for x, y in zip(form, self.size_form)]
            for at, size in zip(form, self.size_form)
            if size
        ]
        return min(choices, key=lambda row: sum(map(bool, row)))

    def shortest_factor(self, form: Sequence[int], modulus: int, forms: Rows) -> tuple[Number, ...]:
        """A form in a lattice's coordinates, modulo an integer, as a short one in the symbols.

        Row k of `forms` is coordinate k in the symbols.
        """
        if not self._has_whole_symbols:
            return tuple(map(plain, times(form, forms, len(self.coordinates))))
        steps = product((0, modulus), repeat=min(len(form), _MOST_TRIED_FORMS))
        shifted = ([x + y for x, y in zip(form, (*step, *[0] * len(form)))] for step in steps)
        half, written = modulus // 2, (times(x, forms, len(self.coordinates)) for x in shifted)
        reduced = (tuple(plain(half - (half - x) % modulus) for x in row) for row in written)
        return min(reduced, key=lambda row: (sum(x.denominator for x in row), sum(map(bool, row))))

    def congruences(self) -> list[LatticeCondition]:
        """The conditions on the symbols for a formula to hold. A modulus of 0 gives an equation."""
        found = []
        if any(self.size_form):
            found.append(LatticeCondition(lattices.whole_direction(self.size_form), 0))
        if self._has_whole_symbols:
            found += [LatticeCondition(unit, 1) for unit in identity(len(self.coordinates))]
        for form in zip(*self.to_standard):
            scale = lcm(*(x.denominator for x in form))
            row = tuple(int(scale * (x % 1 if self._has_whole_symbols else x)) for x in form)
            found += [LatticeCondition(row, scale)] * any(row)
        return [*dict.fromkeys(found)]


def labels_of(operation: Operation, system: RootSystem, standard: Sequence[int]) -> Vector:
    """The Dynkin labels of all the weights of a count, from its standard coordinates."""
    rank = system.rank
    highest, below = standard[:-rank], system.labels(standard[-rank:])
    last = [sum(highest[i::rank]) - x for i, x in enumerate(below)] if highest else below
    return (*highest, *last)


def span_of(operation: Operation, system: RootSystem, lattice: Matrix | None = None) -> Span:
    """A count on a lattice in standard coordinates; by default, on all of them."""
    rows = identity(len(operation.arguments) * system.rank) if lattice is None else lattice
    return Span(operation, system, tuple(labels_of(operation, system, row) for row in rows))


def read_family(
    operation: Operation, group: Reductive, values: Sequence[Any], basis: str
) -> Family:
    """A user's weights. One that is None is free, and has the symbols that a `Formula` gives it."""
    check_basis(basis)
    if len(group.factors) > 1 or not group.parts:
        raise ValueError(f"pieces need a simple algebra or gl(n), and {group} is neither")
    basis = "dynkin" if group.has_gl else basis  # its parts are the same in every basis
    names = [*operation.roles]
    symbols, rows = read_symbols([group] * len(names), names, operation.letters, values, basis)
    return Family(group, operation, basis, symbols, rows)


def read_symbols(
    groups: Sequence[Reductive],
    names: Sequence[str],
    letters: str,
    values: Sequence[Any],
    basis: str,
) -> tuple[tuple[tuple[Any, ...], ...], tuple[tuple[Number, ...], ...]]:
    """The `symbols` and the `coordinates` of a family."""
    weights, free = list[list[LinearForm]](), set[str]()
    for group, name, letter, value in zip(groups, names, letters, values, strict=True):
        if value is None:
            weights.append([{f"{letter}{k + 1}": 1} for k in range(group.width(basis))])
            free.update(*weights[-1])
        else:
            weights.append(_read_weight(group, value, basis, name))
    known: dict[str, Any] = {}
    symbols = []
    for weight, value in zip(weights, values):
        used = [symbol for form in weight for symbol in form]
        new = {str(x): x for x in used if str(x) not in known}
        known |= new
        symbols.append(tuple(new.values()))
        for x in used:
            if known[str(x)] != x or (value is not None and str(x) in free):
                raise ValueError(f"two different symbols are named {x}: rename one")
    forms = [form for weight in weights for form in weight]
    rows = tuple(tuple(plain(form.get(x, 0)) for form in forms) for x in known.values())
    if len(lattices.orthogonal(rows, len(forms))) > len(forms) - len(rows):
        raise ValueError(
            f"the weights do not determine the symbols {', '.join(known)}: use fewer symbols"
        )
    return tuple(symbols), rows


def _read_weight(group: Reductive, value: Any, basis: str, name: str) -> list[LinearForm]:
    forms = [read_linear_form(x, name) for x in coordinates_of(value, name)]
    forms = padded_to(group, forms, basis, name, {})
    if (system := group.simple) is None:
        return forms
    for symbol in {x for form in forms for x in form} if basis == "canonical" else ():
        row = [form.get(symbol, 0) for form in forms]
        if not is_in_span(system, row, to_labels(system, row, basis)):
            raise ValueError(f"{name} is no weight of {system}: it needs {EQUATIONS[system.name]}")
    return forms
