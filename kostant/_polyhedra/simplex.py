"""The simplex method on a dense table, which decides whether a vector is in a cone.

Each column of the table is a vector, written in a basis of the columns and multiplied by its
determinant. `cones.py` runs this on NumPy's arrays, and `small_polytopes.py` compiles it. `hull.py`
has the other linear program, which is sparse; `make bench ONLY=simplex` shows why it is needed.
"""

from .arrays import Array


def choose_pivot(
    table: Array, basis: Array, target: int, sign: int, first: int, end: int
) -> tuple[int, int]:
    """The next step in writing sign * target as a non-negative sum of the columns first..end - 1.

    Return the line that leaves and the column that enters, by Bland's rule, which cannot cycle. A
    line of -1 means that the sum is found. A column of -1 means that there is no such sum: the line
    is then a linear form that separates the target from the cone. Columns before `first` may be in
    the basis, but may not take part in the sum.
    """
    line = -1
    for k in range(len(basis)):
        wrong = table[k, target] != 0 if basis[k] < first else sign * table[k, target] < 0
        if wrong and (line < 0 or basis[k] < basis[line]):
            line = k
    if line >= 0:
        for j in range(first, end):
            if table[line, j] < 0 or (table[line, j] > 0 and basis[line] < first):
                return line, j
    return line, -1
