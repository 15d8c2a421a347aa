import pytest

from ..cli.test_commands import run


@pytest.fixture
def batch(tmp_path):
    def answer(data, *flags):
        path = tmp_path / "questions"
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return run("batch", path, *flags)

    return answer
