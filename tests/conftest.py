import os
import tempfile
from math import inf

import pytest
from hypothesis import settings

from kostant._recursions.runtime.switch import Kernel, jit_is_disabled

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
