"""Exact computation with the representations of Lie algebras, at any size of weight.

>>> from kostant import B3
>>> B3.tensor_coefficient([46, 42, 38], [38, 36, 42], [41, 36, 44])
354440672
"""

import re as _re
import sys as _sys
import typing as _typing
from importlib import import_module as _import_module

from ._algebra import Algebra, Embedding, Representation, VectorPartitions, algebra
from ._errors import AmbiguityWarning, ModuleError, TooLargeError
from ._partitions import (
    kostka,
    kostka_foulkes,
    kronecker,
    kronecker_product,
    littlewood_richardson,
    plethysm,
    plethysm_coefficient,
    schur_product,
    skew_schur,
    stretched_kostka,
    stretched_kronecker,
    stretched_littlewood_richardson,
    stretched_plethysm_coefficient,
    symmetric_character,
)
from ._runtime.imports import protect_imports as _protect_imports

if _typing.TYPE_CHECKING:
    from ._formulas.fan import Chamber, NestedSet
    from ._formulas.multivariate import Formula
    from ._formulas.piecewise import Piecewise
    from ._formulas.quasi import QuasiPolynomial
    from ._formulas.series import RationalSeries

__version__ = "1.2.0"
__all__ = [
    "Algebra",
    "AmbiguityWarning",
    "Chamber",
    "Embedding",
    "Formula",
    "ModuleError",
    "NestedSet",
    "Piecewise",
    "QuasiPolynomial",
    "RationalSeries",
    "Representation",
    "TooLargeError",
    "VectorPartitions",
    "algebra",
    "kostka",
    "kostka_foulkes",
    "kronecker",
    "kronecker_product",
    "littlewood_richardson",
    "plethysm",
    "plethysm_coefficient",
    "schur_product",
    "skew_schur",
    "stretched_kostka",
    "stretched_kronecker",
    "stretched_littlewood_richardson",
    "stretched_plethysm_coefficient",
    "symmetric_character",
]
_LAZY = {
    "Chamber": "fan",
    "NestedSet": "fan",
    "Formula": "multivariate",
    "Piecewise": "piecewise",
    "QuasiPolynomial": "quasi",
    "RationalSeries": "series",
}

_protect_imports()


class _NoSuchAlgebra(AttributeError, ValueError):
    """An attribute that is named like an algebra, but is none that Kostant has."""


def __getattr__(name: str) -> _typing.Any:
    """`kostant.B3` and its like, and the classes of formulas, are made on first use."""
    if name in _LAZY:
        return getattr(_import_module(f"._formulas.{_LAZY[name]}", __name__), name)
    if not _re.fullmatch("[A-G][0-9]+|U1", name):
        raise AttributeError(f"module 'kostant' has no attribute {name!r}")
    try:
        globals()[name] = found = algebra(name)
    except ValueError as error:
        # `from kostant import E9` would replace an AttributeError with a message that has no cause.
        importing = _sys._getframe(1).f_code.co_name == "_handle_fromlist"
        raise (ModuleError if importing else _NoSuchAlgebra)(str(error)) from None
    return found
