import gc
import os
import re
import tempfile
from math import inf

import pytest
from hypothesis import settings

from kostant._runtime.switch import Kernel

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

gc.set_threshold(100_000, 20, 100)  # the compiler leaves millions of objects to search

# The tests must see the shipped modules, not any that this user has generated.
_data = tempfile.TemporaryDirectory()
os.environ["XDG_DATA_HOME"] = _data.name
os.environ.pop("KOSTANT_PATH", None)


# Compiling takes most of the tests' time. In these folders, a test that is repeated over algebras
# leaves those below to `make test-slow`; each has a close relative among the others.
_COMPILING = ("chambers", "formulas", "generator", "planning")
_REPEATS = {"A5", "A6", "B4", "C3", "C4", "C5", "D3", "D6"}
# These repeat a quicker test at a larger size, or for one more algebra or basis.
_LONG_REPEATS = re.compile(
    r"test_lrcalc\[[567]|what_the_generator_writes\[(E6|A7|D6|F4)|g2_in_several_weights\[canonical"
    r"|of_the_lattice\[G2-tensor|test_a_damaged_cache_is_filled_again\[(module|recursion)"
    r"|for_one_that_fails\[(import-[12]|compile-(1|today))|never_run\[module|old_code\[alone"
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        case = getattr(item, "callspec", None)
        repeat = case and case.id.split("-")[0] in _REPEATS and "every_algebra" not in item.keywords
        if (repeat and item.path.parent.name in _COMPILING) or _LONG_REPEATS.search(item.name):
            item.add_marker(pytest.mark.slow)


def pytest_unconfigure():
    _data.cleanup()


@pytest.fixture(autouse=True)
def always_compile(monkeypatch, request):
    """Which code runs must not depend on the clock. Other processes decide as they do for users.

    In the quick run, Python's walk stands in for the modules of those repeats, and for wide
    kernels, unless a test compiles them itself.
    """
    quick = "slow" not in request.keywords

    def allowance(kernel):
        spared = kernel._source.stem.upper() in _REPEATS or "_wide_walk" in kernel._mark()
        return inf if quick and spared and kernel._source.parent.name == "generated" else 0

    monkeypatch.setattr(Kernel, "allowance", allowance)
