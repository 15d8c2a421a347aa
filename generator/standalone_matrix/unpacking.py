"""From the packed lists to the atlas of the cones."""

import base64
import zlib
from functools import cache
from typing import Any

import numpy as np

from kostant._interrupts import sheltered
from kostant._vector_partitions.atlas import Atlas
from kostant._vector_partitions.characters import list_classes
from kostant._vector_partitions.tables import Cones
from kostant._vector_partitions.terms import evaluate, prepare, select

from ..standalone.sealing import cached_under_seal
from .data import BASES, DETERMINANTS, FORM_OF_HEIGHT, NORMALS, NUDGE, VECTORS, WALLS, WEIGHTS


def _unpacked(text: str, width: int) -> np.ndarray:
    return np.frombuffer(zlib.decompress(base64.b64decode(text)), "<i4").reshape(width, -1).T


@cache
def _atlas() -> Atlas:
    """A cone's inverse has the normals of its walls, each scaled to give its determinant."""
    columns = np.array(VECTORS, np.int64)
    normals, bases, walls = (_unpacked(x, len(NUDGE)) for x in (NORMALS, BASES, WALLS))
    determinants = _unpacked(DETERMINANTS, 1)[:, 0].astype(np.int64)
    scales = determinants[:, None] // (normals @ columns.T)[walls, bases]
    inverses = np.ascontiguousarray(normals[walls] * scales.astype(np.int32)[:, :, None], np.int32)
    lists = np.ascontiguousarray(bases, np.int16), inverses.reshape(len(bases), -1), determinants
    found = Atlas(
        columns, Cones(*lists, np.empty((0, 1), np.int64)), NUDGE, FORM_OF_HEIGHT, WEIGHTS
    )
    found.count(NUDGE)  # this compiles the kernels
    return found


def count_in_lattice(b: Any, point: list[int]) -> int:
    return (_atlas() if _atlas.cache_info().currsize else sheltered(_atlas)).count(point)


for _kernel in list_classes, prepare, evaluate, select:
    cached_under_seal(_kernel)
