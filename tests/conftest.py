import os
import tempfile

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# The tests must see the shipped modules, not any that this user has generated.
_data = tempfile.TemporaryDirectory()
os.environ["XDG_DATA_HOME"] = _data.name
os.environ.pop("KOSTANT_PATH", None)


def pytest_unconfigure():
    _data.cleanup()
