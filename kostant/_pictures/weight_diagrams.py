"""Pictures at rank 2: the weights of a representation, and the summands of a tensor product."""

import io
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from .._errors import TooLargeError
from .._lie.linear import Vector
from .._lie.systems import RootSystem
from .._questions import DECOMPOSE, Question, WeightCounts

MAX_WEIGHTS = 300_000  # in the table; by then there are more weights than pixels

# The fundamental weights in the plane, scaled so that the shortest roots have length 1.
_FUNDAMENTAL = {
    "A": ((0.5, 12**-0.5), (0.0, 3**-0.5)),
    "B": ((1.0, 0.0), (0.5, 0.5)),
    "C": ((0.5**0.5, 0.0), (0.5**0.5, 0.5**0.5)),
    "G": ((1.0, 0.0), (1.5, 0.75**0.5)),
}
_AXES_POINTS = 440  # the side of the square that the weights are drawn in
_SMALLEST_TYPE = 4.5  # points; below this, colours stand in for the numbers
_GREY = "0.45"

Points = NDArray[np.float64]


def draw(question: Question, table: WeightCounts, path: Path) -> None:
    """Draw the answer to a character or a decomposition."""
    system, summands = question.system, question.operation is DECOMPOSE
    if len(table) > MAX_WEIGHTS:
        raise TooLargeError(
            f"the table has {len(table):,} weights, and the limit for --plot is {MAX_WEIGHTS:,}"
        )
    highest, counts = next(iter(table)), np.array([*table.values()], np.int64)
    # Summands are placed relative to the highest, whose labels may be too long for a float.
    origin = highest if summands else (0, 0)
    labels = np.array([(a - origin[0], b - origin[1]) for a, b in table], np.int64)
    if not summands:
        labels, counts = _whole_orbits(system, labels, counts)
    frame = np.array(_FUNDAMENTAL[system.family])
    points = labels @ frame
    low, high = points.min(axis=0), points.max(axis=0)
    centre, side = (low + high) / 2, max(1.16 * (high - low).max() + 1.6, 4.0)

    figure = Figure(figsize=(7.6, 7.0))
    axes = figure.add_axes((0.02, 0.03, _AXES_POINTS / 72 / 7.6, _AXES_POINTS / 72 / 7.0))
    axes.set(xlim=centre[0] + np.array([-side, side]) / 2, aspect="equal")
    axes.set(ylim=centre[1] + np.array([-side, side]) / 2)
    axes.set_axis_off()
    product = r" $\otimes$ ".join(f"V{_short(lam)}" for lam in question.weights)
    axes.set_title(f"{system.name}: {product}", fontsize=13 if len(product) < 60 else 9)
    if max(origin) < 10**6:
        _draw_walls(axes, -np.array(origin, np.int64) @ frame, frame, centre, side)
    _draw_counts(axes, points, counts, side, "coefficient" if summands else "multiplicity")
    highest_point = (labels[0] if summands else np.array(highest, np.int64)) @ frame
    offset = min(0.3 * _AXES_POINTS / side, 12) + 4
    axes.annotate(_short(highest), highest_point, (offset, offset), textcoords="offset points")

    picture = io.BytesIO()  # so that a failure leaves no half-written file
    figure.savefig(picture, format=path.suffix[1:].lower(), dpi=150, bbox_inches="tight")
    path.write_bytes(picture.getvalue())


def _short(weight: Vector) -> str:
    texts = (x if len(x) <= 12 else f"{x[:4]}...{x[-4:]}" for x in map(str, weight))
    return f"({', '.join(texts)})"


def _whole_orbits(system: RootSystem, labels: Any, counts: Any) -> tuple[Any, Any]:
    """Every weight once. Reflecting at each node in turn passes through the whole Weyl group."""
    images, cartan = [labels], np.array(system.cartan, np.int64)
    for step in range(system.weyl_order - 1):
        node = step % 2
        images.append(images[-1] - np.outer(images[-1][:, node], cartan[:, node]))
    weights = np.concatenate(images)
    _, first = np.unique(weights[:, 0] * 2**32 + weights[:, 1], return_index=True)
    return weights[first], counts[first % len(labels)]


def _draw_walls(axes: Axes, zero: Points, frame: Points, centre: Points, side: float) -> None:
    """Draw the walls of the dominant chamber, as far as they are in view."""
    for k, unit in enumerate(frame / np.linalg.norm(frame, axis=1, keepdims=True), 1):
        length = min((centre + 0.48 * side - zero)[unit > 0] / unit[unit > 0])
        end = zero + length * unit
        if length > 0 and np.abs(end - centre).max() < side / 2:
            axes.plot(*zip(zero, end), color=_GREY, linewidth=0.7, zorder=0)
            name = rf"$\omega_{k}$"
            axes.annotate(name, end, (4, -11), textcoords="offset points", color=_GREY)


def _draw_counts(axes: Axes, points: Points, counts: Any, side: float, name: str) -> None:
    """Draw a disc at each point, with its count as a number if that is legible, or a colour."""
    spacing, largest = _AXES_POINTS / side, int(counts.max())
    size = min(12.0, 0.8 * spacing / (0.5 + 0.62 * len(str(largest))))
    numbered = size >= _SMALLEST_TYPE
    # Small discs overlap, or the gaps between them would make a moire.
    diameter = min(0.86, 34 / spacing) if spacing > 5 else max(1.45, 1 / spacing)
    discs = EllipseCollection(
        diameter,
        diameter,
        0,
        units="xy",
        offsets=points,
        offset_transform=axes.transData,
        array=counts,
        cmap="YlGnBu",
        norm=Normalize(-0.15 * largest, max(largest, 3)),
        edgecolors=_GREY if numbered else "none",
        linewidths=0.4,
        rasterized=not numbered,
    )
    axes.add_collection(discs)
    if not numbered:
        scale = axes.inset_axes((1.04, 0.15, 0.03, 0.7))
        axes.figure.colorbar(discs, cax=scale, label=name, ticks=MaxNLocator(integer=True))
        scale.set_ylim(0, largest)
        return
    for (x, y), count in zip(points, counts):
        colour = "white" if count > 0.55 * max(largest, 3) else "black"
        axes.text(x, y, str(count), size=size, color=colour, ha="center", va="center_baseline")
