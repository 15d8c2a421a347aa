"""How close method="auto" comes to the better method, on a grid of rank against label size."""

from functools import partial

from kostant import _classical
from kostant._input.names import parse_name

from .timing import Line, agree, best_time, function, random_question

_ALGEBRAS = ("A2", "A3", "B3", "A4", "B4", "D4", "A5", "C5", "D5", "A6", "D6", "A7")
_LARGEST_LABELS = (1, 2, 4, 8, 16, 100, 10_000)
_QUESTIONS = 4  # in each cell


def _cell(op: str, name: str, top: int, racing: bool) -> dict[str, float]:
    """Total seconds by method. The classical one drops out once it cannot be the better."""
    totals = dict.fromkeys(("auto", "chambers", "classical"), 0.0)
    for seed in range(_QUESTIONS):
        weights = random_question(op, name, 0, top, seed)
        call = partial(function(op, name), *weights)
        agree(f"{name} {weights}", call(), call(method="chambers"))
        labels = tuple(x for weight in weights for x in weight)
        racing = racing and _classical.within(1, parse_name(name), labels) is not None
        for method in totals:
            if racing or method != "classical":
                totals[method] += best_time(partial(call, method=method), 0.01, 1)
    return totals if racing else totals | {"classical": float("inf")}


def run() -> list[Line]:
    """One line for each algebra and count: its worst cell."""
    lines = []
    for name in _ALGEBRAS:
        for op in ("multiplicity", "tensor"):
            cells, racing = [], True
            for top in _LARGEST_LABELS:
                totals = _cell(op, name, top, racing)
                racing = totals["classical"] < 3 * totals["chambers"]
                better = min(("chambers", "classical"), key=totals.__getitem__)
                line: Line = {"group": "auto, worst cell", "case": f"{name} {op}, labels to {top}"}
                line |= {"ours": totals["auto"] / _QUESTIONS, "peer": better}
                cells.append(line | {"theirs": totals[better] / _QUESTIONS})
            lines.append(min(cells, key=lambda cell: cell["theirs"] / cell["ours"]))
    return lines
