"""The names that the template defines in a matrix's module, where each is explained."""

from typing import Any

_other: Any

MATRIX = count_in_lattice = EQUATIONS = TO_LATTICE = SCALE = _other
VECTORS = NUDGE = FORM_OF_HEIGHT = WEIGHTS = NORMALS = BASES = WALLS = DETERMINANTS = _other
