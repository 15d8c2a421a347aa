import os
import tempfile
from contextlib import nullcontext
from math import inf

import pytest
from hypothesis import settings

from kostant._recursions.runtime.switch import Kernel, jit_is_disabled

from .support import interpreted

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# The tests must see the shipped modules, not any that this user has generated.
_data = tempfile.TemporaryDirectory()
os.environ["XDG_DATA_HOME"] = _data.name
os.environ.pop("KOSTANT_PATH", None)


def pytest_unconfigure():
    _data.cleanup()


@pytest.fixture(autouse=True)
def always_compile(monkeypatch):
    """Which code runs must not depend on the clock. Other processes decide as they do for users."""
    monkeypatch.setattr(Kernel, "allowance", lambda kernel: inf if jit_is_disabled() else 0)


@pytest.fixture(params=["compiled", "interpreted"])
def both_ways(request):
    """Run a test twice, and give it whether the kernels are compiled."""
    with nullcontext() if request.param == "compiled" else interpreted():
        yield request.param == "compiled"
