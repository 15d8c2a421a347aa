import os
import tempfile

import pytest
from hypothesis import settings

from kostant._runtime.switch import Kernel

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# The tests must see the shipped modules, not any that this user has generated.
_data = tempfile.TemporaryDirectory()
os.environ["XDG_DATA_HOME"] = _data.name
os.environ.pop("KOSTANT_PATH", None)


# Compiling takes most of the tests' time. In these folders, a test that is repeated over algebras
# leaves those below to `make test-slow`; each has a close relative among the others.
_COMPILING = ("chambers", "formulas", "generator", "planning")
_REPEATS = {"A6", "B4", "C3", "C4", "C5", "D3", "D6"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        values = getattr(item, "callspec", None) and item.callspec.params.values()
        repeat = any(type(x) is str and x in _REPEATS for x in values or ())
        if repeat and item.path.parent.name in _COMPILING and "every_algebra" not in item.keywords:
            item.add_marker(pytest.mark.slow)


def pytest_unconfigure():
    _data.cleanup()


@pytest.fixture(autouse=True)
def always_compile(monkeypatch):
    """Which code runs must not depend on the clock. Other processes decide as they do for users."""
    monkeypatch.setattr(Kernel, "allowance", lambda kernel: 0)
