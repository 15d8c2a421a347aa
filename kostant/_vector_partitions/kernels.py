"""The engine's compiled code, in the units that are compiled when they pay."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from .._runtime.switch import Kernel, checksum_of

_FOLDER = Path(__file__).parent
_kept: set[str] = set()


def _mark(name: str) -> str:
    return f"vectors_{name}_{checksum_of(_FOLDER)}_"


def _keep(*kernels: Any) -> None:
    from .._runtime.jit import keep

    for kernel in kernels:
        if (name := kernel.__name__) not in _kept:
            _kept.add(name)
            keep(kernel, _mark(name), "the sums over cones")


def _example() -> tuple[Any, Any]:
    """Two coins and a point, whose count runs every kernel once."""
    from .configuration import configuration
    from .sizes import integer_array

    return configuration(((1,), (2,)), 1), integer_array([[5]])


def _for_counts() -> bool:
    import numpy as np

    from . import characters, cones, sums, tables, terms, walk

    _keep(walk.go_on, characters.list_classes, terms.prepare, terms.evaluate, terms.select)
    vectors, points = _example()
    found = tables.Tables(
        np.array(vectors.vectors, np.int64), cones.cones_holding(vectors, points, tuple)[0]
    )
    sums.residues_at(found, points, next(tables.prime_groups()), None, 1)
    cones.atlas_of(vectors, tuple).count([5])
    return True


def _for_rays() -> bool:
    from . import ray_terms, rays, tables

    _for_counts()
    _keep(ray_terms.find_widths, ray_terms.add_rays, ray_terms.write_values)
    found, primes = (
        rays.RayCones(_example()[0], [((1,), (0,), 1)], tuple),
        next(tables.prime_groups()),
    )
    found.values(found.adder(found.tables, primes, None, 1)[0], primes, range(1), tuple)
    return True


def _kernel(build: Callable[[], bool], last: str, seconds: float) -> Kernel:
    return Kernel(build, Path(__file__), partial(_mark, last), "the kernel for cones", seconds)


COUNTS, RAYS = _kernel(_for_counts, "evaluate", 8.0), _kernel(_for_rays, "write_values", 10.0)
