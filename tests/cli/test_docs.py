"""Every `$ kostant ...` in a console block of the manual gives the output that is shown.

`...` stands for any text. `$ cat FILE` makes the file, or checks it if a command has written it.
"""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from .test_commands import KOSTANT, posix

ROOT = Path(__file__).parents[2]


def examples(text):
    for block in re.findall(r"^```console\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            line, shown = re.split(r"(?<!\\)\n", example, maxsplit=1)
            if line.split()[0] in ("kostant", "cat"):
                yield line, shown


def matches(shown, output):
    pattern = ".*".join(map(re.escape, shown.strip("\n").split("...")))
    return re.fullmatch(pattern, output.strip("\n"), re.DOTALL) is not None


PAGES = [
    page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if any(examples(page.read_text(encoding="utf-8")))
]


def test_examples_are_found_and_compared():
    page = "```console\n$ kostant a \\\n b\n1\n$ ls\n```\n```sh\n$ kostant c\n```\n"
    assert [*examples(page)] == [("kostant a \\\n b", "1\n")]
    assert matches("a\n...\nd\n", "a\nb\nc\nd\n") and not matches("a\n", "a\nb\n")
    assert ROOT / "docs" / "commands.md" in PAGES


@posix
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, tmp_path):
    for line, shown in examples(page.read_text(encoding="utf-8")):
        program, *words = shlex.split(line, comments=True)
        if program == "cat" and len(words) == 1 and not (tmp_path / words[0]).exists():
            (tmp_path / words[0]).write_text(shown, encoding="utf-8")
            continue
        done = subprocess.run(
            f'kostant() {{ {shlex.join(KOSTANT)} "$@"; }}; {line}',
            shell=True,
            cwd=tmp_path,
            env=os.environ | {"PYTHONUNBUFFERED": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        assert matches(shown, done.stdout), f"$ {line}\n{done.stdout}"
