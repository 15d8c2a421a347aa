"""Pictures of the chambers: the cones themselves at rank 2, and a cross-section at rank 3."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._formulas.fan import chambers
from .._formulas.notation import NOTATIONS
from .._lie.linear import Vector
from .._lie.systems import RootSystem
from .._polyhedra.arrays import Array

INK, _POINTER = "#22303c", "#a3261c"
FILLS = ("#cfe3f5", "#fbe3bd", "#d5ecd0", "#f3d3dc", "#e1d9f2", "#f5f0bd")
_NAME_SIZE = (0.3, 0.07)  # the room that a root's name takes, in sides of the triangle
TRIANGLE = np.array([[0, 0], [0.5, 0.75**0.5], [1, 0]])


def draw_chambers(system: RootSystem, path: str | os.PathLike[str]) -> None:
    """Write a picture in the format of the file's suffix, numbered as `chambers` is, from 1."""
    if system.rank not in (2, 3):
        raise ValueError(f"chambers are drawn at rank 2 and 3, and {system} has rank {system.rank}")
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ImportError("pictures need Matplotlib, which is Kostant's `plot` extra") from None
    figure = Figure(figsize=(8, 7.4) if system.rank == 3 else (6.4, 4.8))
    suffix, known = Path(path).suffix[1:].lower(), figure.canvas.get_supported_filetypes()
    if suffix not in known:
        raise ValueError(f"the picture's name must end in one of .{', .'.join(sorted(known))}")
    axes = figure.add_subplot(aspect="equal")
    axes.set_axis_off()
    cones = [chamber.rays for chamber in chambers(system, "root")]
    (_draw_plane if system.rank == 2 else _draw_section)(axes, system, cones)
    section = ", in cross-section" * (system.rank == 3)
    axes.set_title(f"The {len(cones)} chambers of {system.name}{section}", color=INK, pad=26)
    figure.savefig(path, dpi=130, bbox_inches="tight", pad_inches=0.25, facecolor="white")


def _draw_plane(axes: Any, system: RootSystem, cones: Sequence[Sequence[Vector]]) -> None:
    """Draw the chambers at rank 2, with the roots at their true lengths and angles."""
    (_, p), (q, _) = system.cartan
    angle = np.arccos(-np.sqrt(p * q) / 2)
    simple = np.array([[1, 0], np.sqrt(p / q) * np.array([np.cos(angle), np.sin(angle)])])
    tips = np.array(system.positive_roots, float) @ simple
    radius = 1.4 * np.linalg.norm(tips, axis=1).max()
    for k, rays in enumerate(cones):
        x, y = (np.array(rays, float) @ simple).T
        first, last = np.arctan2(y, x)
        turn = np.linspace(first, last, 41)
        arc = radius * np.column_stack([np.cos(turn), np.sin(turn)])
        fill(axes, np.vstack([[0, 0], arc]), k, k + 1, 0.6 * arc[20], 14)
    for root, tip in zip(system.positive_roots, tips):
        arrow = {"arrowstyle": "-|>", "color": INK, "lw": 2, "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", tip, (0, 0), arrowprops=arrow)
        _label(axes, root, tip * radius / np.linalg.norm(tip), tip)


def _draw_section(axes: Any, system: RootSystem, cones: Sequence[Sequence[Vector]]) -> None:
    """Draw a section of the chambers at rank 3, tilted to move the highest root inwards."""
    tilt = np.array(system.positive_roots[-1], float) ** -0.5
    corners = TRIANGLE[[1, 0, 2]] if system.family == "D" else TRIANGLE

    def place(ray: Sequence[int]) -> Array:
        return (tilt * ray) @ corners / (tilt @ ray)

    colours: list[int] = []
    marks = [place(root) for root in system.positive_roots]  # what a pointer should miss
    for k, rays in enumerate(cones):
        colours.append(free_colour(k, cones, colours, 2))
        points = np.array([place(ray) for ray in rays])
        marks.append(centre := points.mean(axis=0))
        order = np.argsort(np.arctan2(*(points - centre).T))
        fill(axes, points[order], colours[-1], k + 1, centre, 9)
    # A root inside the triangle is named outside it, where the name hides no chamber.
    sides = [(corners[i - 1], corners[i - 2], corners.mean(axis=0) - corners[i]) for i in range(3)]
    exits = [((1 - s) * p + s * q, out) for p, q, out in sides for s in np.linspace(0.2, 0.8, 61)]
    named = [place(root) for root in system.positive_roots if not all(root)]
    for root in system.positive_roots:
        at = place(root)
        axes.plot(*at, "o", color=INK, markersize=6)
        if all(root):
            free = [x for x in exits if (abs(named - x[0]) > _NAME_SIZE).any(axis=1).all()]
            edge, out = max(free, key=lambda x: _clearance(at, x[0], np.array(marks)))
            end = edge + 0.03 * (edge - at) / np.linalg.norm(edge - at)
            axes.plot(*np.column_stack([at, end]), color=_POINTER, linestyle=":", linewidth=1.3)
            _label(axes, root, end, out, _POINTER)
            named.append(edge)
        else:  # the name points away from the corners of the simple roots that the root lacks
            unused = corners[np.array(root, np.int64) == 0]
            _label(axes, root, at, corners.mean(axis=0) - unused.mean(axis=0))


def free_colour(k: int, cones: Sequence[Sequence[Vector]], colours: list[int], shared: int) -> int:
    """A colour for cone k that no earlier cone has, if that one shares so many of its rays."""
    taken = {x for x, other in zip(colours, cones) if len({*cones[k]} & {*other}) >= shared}
    return min({*range(len(FILLS))} - taken or {0}, key=lambda x: (x - k) % len(FILLS))


def _clearance(start: Array, end: Array, marks: Array) -> float:
    """How well a segment stays clear of the other marks; among clear ones, how short it is."""
    others, along = marks[(marks != start).any(axis=1)] - start, end - start
    feet = np.clip(others @ along / (along @ along), 0, 1)[:, None] * along
    return min(np.linalg.norm(others - feet, axis=1).min(), 0.03) - 0.02 * np.linalg.norm(along)


def fill(axes: Any, outline: Array, colour: int, number: int, at: Array, size: int) -> None:
    axes.fill(*outline.T, facecolor=FILLS[colour], edgecolor=INK, linewidth=0.8)
    axes.text(*at, str(number), ha="center", va="center", color=INK, fontsize=size)


def _label(axes: Any, root: Vector, at: Array, direction: Array, colour: str = INK) -> None:
    text = NOTATIONS["latex"].linear(root, [f"a{i + 1}" for i in range(len(root))])
    x, y = direction / np.linalg.norm(direction)
    axes.annotate(
        "$" + text.replace("a", r"\alpha") + "$",
        at,
        (7 * x, 7 * y),
        textcoords="offset points",
        ha="center" if abs(x) < 0.3 else "left" if x > 0 else "right",
        va="center" if abs(y) < 0.3 else "bottom" if y > 0 else "top",
        color=colour,
        fontsize=12,
        annotation_clip=False,
    )
