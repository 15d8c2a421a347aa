"""Why there are two linear programs: the sparse one beside the dense one, in both its forms."""

from functools import partial

import numpy as np

from kostant._formulas.polytopes import POLYTOPES
from kostant._input.names import parse_name
from kostant._polyhedra import hull, small_polytopes
from kostant._polyhedra.cones import _Tableau
from kostant._polyhedra.forms import Form
from kostant._questions import TENSOR, Question

from .timing import SEEDS, Line, best_time, random_question, spread


def _dense_equations(rows: np.ndarray) -> None:
    """Find the rows that are 0 on a whole cone, by the dense table in NumPy."""
    tableau, open_rows = _Tableau(rows.shape[1]), np.ones(len(rows), bool)
    for row in rows:
        tableau.add_facet(row)
    while open_rows.any():
        tableau.table = tableau.table[:, : tableau.known]
        tableau.load(-rows[open_rows].sum(axis=0)[None])
        if (point := tableau.escape()) is None:
            break
        open_rows &= rows @ np.array(point, object) <= 0


def _matrix(forms: list[Form]) -> np.ndarray:
    variables = sorted({0, *(v for form in forms for v in form)})
    return np.array([[form.get(v, 0) for v in variables] for form in [*forms, {0: 1}]], np.int64)


def run() -> list[Line]:
    lines = []
    for name in "A5", "A7", "A10":
        times: dict[str, list[float]] = {"sparse": [], "dense, NumPy": [], "dense, compiled": []}
        for seed in SEEDS:
            weights = tuple(map(tuple, random_question("tensor", name, 0, 2, seed)))
            hives = POLYTOPES["A"](Question(TENSOR, parse_name(name), weights))
            forms = hull._Elimination(hives, tuple).forms
            rows = _matrix([*forms.values()])
            times["sparse"].append(best_time(partial(hull._hidden_equations, forms, 10**7, tuple)))
            times["dense, NumPy"].append(best_time(partial(_dense_equations, rows), 0, 1))
            compiled = partial(
                lambda x: small_polytopes.ehrhart_values_near_zero(x.copy(), 0), rows
            )
            times["dense, compiled"].append(best_time(compiled))
        group = "the hidden equations of hives"
        lines += [{"group": group, "case": f"{name}, {k}"} | spread(x) for k, x in times.items()]
    return lines
