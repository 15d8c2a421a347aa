"""Numba's cache when it is damaged, full or stale, and Numba switched off."""

import shutil

import pytest

from kostant._runtime.catalogue import sealed

from ..support import ROOT, module_path, python

# Each compiles one small kernel, and prints 6.
ALONE = "import a2; print(*a2.partition([[5, 7]]))"
MODULE = """
import numpy
from kostant import A2
from kostant._chambers.modules import load
from kostant._questions import PARTITION
print(load(A2._system).kernels[PARTITION].compile()[PARTITION].many(numpy.array([[5, 7]]))[0])
"""
RECURSION = """
from kostant import A2
from kostant._questions import PARTITION
from kostant._recursions.solving import ENTRIES
ENTRIES["A"][PARTITION].compile()
ENTRIES["A"][PARTITION].function = None  # so that the interpreter cannot answer
print(A2.partition([5, 7], method="classical"))
"""
FULL_DISK = """
from numba.core.caching import IndexDataCacheFile
def fail(*_):
    raise OSError(28, "No space left on device")
IndexDataCacheFile._save_data = fail
"""


@pytest.mark.parametrize("script", [ALONE, MODULE, RECURSION], ids=["alone", "module", "recursion"])
def test_a_damaged_cache_is_filled_again(script, tmp_path):
    shutil.copy(module_path("A2"), tmp_path)
    cache = tmp_path / "cache"
    folders = {"cwd": tmp_path, "NUMBA_CACHE_DIR": cache, "PYTHONPATH": ROOT}
    assert python(script, **folders) == "6"
    (index,), (data,) = cache.rglob("*.nbi"), cache.rglob("*.nbc")
    index.write_bytes(b"")
    data.write_bytes(data.read_bytes()[:1000])
    assert python(script, **folders) == "6"
    assert index.stat().st_size > 0 and data.stat().st_size > 1000


@pytest.mark.parametrize("script", [ALONE, MODULE], ids=["alone", "module"])
def test_code_with_one_changed_byte_is_never_run(script, tmp_path):
    shutil.copy(module_path("A2"), tmp_path)
    folders = {"cwd": tmp_path, "NUMBA_CACHE_DIR": tmp_path / "cache", "PYTHONPATH": ROOT}
    assert python(script, **folders) == "6"
    (data,) = tmp_path.rglob("*.nbc")
    changed = bytearray(data.read_bytes())
    changed[changed.index(b"\x7fELF" if b"\x7fELF" in changed else b"\0") + 200] ^= 1
    data.write_bytes(changed)
    assert python(script, **folders) == "6" and data.read_bytes() != changed


@pytest.mark.parametrize("script", [ALONE, MODULE], ids=["alone", "module"])
def test_a_replaced_module_never_runs_the_old_code(script, tmp_path):
    """The old file has a wrong formula. The first write for the new one fails."""
    folders = {"cwd": tmp_path, "KOSTANT_PATH": tmp_path, "NUMBA_CACHE_DIR": tmp_path / "cache"}
    folders |= {"PYTHONPATH": ROOT, "PYTHONDONTWRITEBYTECODE": 1}
    text = module_path("A2").read_bytes()
    old = text.rpartition(b"# sha256")[0].replace(b'"a1 + 1"', b'"a1 + 2"')
    (tmp_path / "a2.py").write_bytes(sealed(old))
    assert python(script, **folders) == "7"
    (tmp_path / "a2.py").write_bytes(text)
    assert python(FULL_DISK + script, **folders) == "6"
    assert python(script, **folders) == "6"


def test_without_the_private_function_for_dicts(tmp_path):
    script = """
import ctypes, kostant
from kostant._questions import CHARACTER
from kostant._recursions.solving import ENTRIES
class Lacking(ctypes.PyDLL):
    def __getitem__(self, name):
        if name == "_PyDict_NewPresized":
            raise AttributeError(name)
        return super().__getitem__(name)
ctypes.pythonapi.__class__ = Lacking
ENTRIES["A"][CHARACTER].compile()
ENTRIES["A"][CHARACTER].function = None
print(kostant.A2.dominant_character([1, 1]))
"""
    assert python(script, NUMBA_CACHE_DIR=tmp_path) == "{(1, 1): 1, (0, 0): 2}"
    (data,) = tmp_path.rglob("*.nbc")
    assert b"PyDict_New" in data.read_bytes() and b"NewPresized" not in data.read_bytes()


def test_the_interpreter_answers_when_numba_is_switched_off():
    script = """
import numpy as np
from kostant import A2, B3
from kostant._runtime import switch
switch.IMPORT_SECONDS = switch.LOAD_SECONDS = 0
B3.compile()
row = [46, 42, 38], [38, 36, 42], [41, 36, 44]
print(B3.tensor_coefficient(*row), B3.tensor_coefficient(*row, method="chambers"))
print(A2.partition(np.full((3000, 2), 900)).sum(), len(B3.decompose([1, 0, 0], [0, 0, 1])))
print(A2.stretched_multiplicity([1, 1], [0, 0]), B3.tensor_formula(*row)(*row))
"""
    printed = python(script, NUMBA_DISABLE_JIT=1).splitlines()
    assert printed == ["354440672 354440672", "2703000 2", "1 + t 354440672"]
