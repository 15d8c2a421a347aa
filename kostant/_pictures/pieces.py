"""Pictures of a whole formula's cones: in the plane of two symbols, or a section for three."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .._formulas.notation import point
from .._formulas.piecewise import Piecewise
from .._polyhedra.arrays import Array
from .fans import FILLS, INK, TRIANGLE, fill, free_colour


def check_drawable(parameters: int) -> None:
    if parameters not in (2, 3):
        raise ValueError(
            f"pieces are drawn for 2 or 3 parameters, and this family has {parameters}"
        )


def draw_pieces(pieces: Piecewise, path: Path) -> None:
    """The pieces are numbered as they are printed. The rays of the support show their symbols."""
    check_drawable((chart := pieces._chart).dimension)
    cones = [formula.rays for formula in pieces]
    rays = sorted({ray for cone in cones for ray in cone})
    figure = Figure(figsize=(8, 7.4))
    axes = figure.add_subplot(aspect="equal")
    axes.set_axis_off()
    normals = np.array([row for row, _ in pieces.support], float)
    places = dict(zip(rays, _places(np.array(rays, float), normals) if rays else ()))
    in_plane, colours = len(pieces._chart.basis) < 3, list[int]()
    for k, cone in enumerate(cones):
        corners = np.array([places[ray] for ray in cone] + [[0, 0]] * in_plane)
        centre = corners.mean(axis=0)
        colours.append(free_colour(k, cones, colours, 1 if in_plane else 2))
        outline = corners[np.argsort(np.arctan2(*(corners - centre).T))]
        fill(axes, outline, colours[-1], k + 1, centre, 14 if len(cones) < len(FILLS) else 8)
    middle: Any = np.mean([*places.values(), *[[0, 0]] * in_plane], axis=0)
    for ray in rays:
        if in_plane or (normals @ ray == 0).sum() > 1:
            away = places[ray] - middle
            offset = 16 * away / (np.linalg.norm(away) or 1)
            axes.annotate(
                point(ray),
                places[ray],
                offset,
                textcoords="offset points",
                ha="center",
                va="center",
                color=INK,
                annotation_clip=False,
            )
    count = f"{len(cones)} piece{'s' * (len(cones) > 1)}"
    title = f"The {count} of the {chart.subject}"
    where = f"{pieces._chart.text('text')}; rays in ({', '.join(chart.setting.symbols)})"
    axes.set_title(
        f"{title}{', in cross-section' * (not in_plane)}\n{where}",
        color=INK,
        pad=26,
        parse_math=False,
    )
    figure.savefig(path, dpi=130, bbox_inches="tight", pad_inches=0.25, facecolor="white")


def _places(rays: Array, normals: Array) -> Array:
    """Where some rays are drawn: as directions in their plane, or on a section of their cone."""
    rank = np.linalg.matrix_rank(rays)
    if rank < 3:
        plane = rays if rays.shape[1] == 2 else rays @ np.linalg.svd(rays)[2][:2].T
        return plane / np.abs(plane).max(axis=1, keepdims=True)
    values = rays @ normals.T
    values = values[:, values.any(axis=0)]  # an equation is 0 on every ray
    values /= values.max(axis=0)
    section = values / values.sum(axis=1, keepdims=True)
    if section.shape[1] == 3:
        return section @ TRIANGLE
    return np.linalg.svd(section - section.mean(axis=0), full_matrices=False)[0][:, :2]
