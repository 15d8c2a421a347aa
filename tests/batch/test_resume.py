"""`kostant batch` never harms a file, and finishes an interrupted one with the same bytes."""

import os
import signal
import subprocess
import sys
import time

import pytest

from kostant._batch.output import open_output

from ..cli.test_commands import KOSTANT, on_terminal, posix, refusal, run
from ..support import ROOT
from .test_batch import CLEAN, LINE, random_questions

TABLE = 'op,algebra,lambda,note\npartition,A1,x,"é\n""b"",\r"\npartition,A2,"10,12",=1\n'
LINES = '{"op": 1, "error": "é"}\n' + LINE.replace("multiplicity", "stretched_multiplicity") + LINE
SAVED = "op,algebra,lambda,mu1\n# a\ncharacter,A2,[1,1],NA\n#\ntensor,A2,[1,1],0\n# b\n"
LISTED = '{"op": "character", "algebra": "A1", "lambda1": 2, "rows": 0}\n{}\n'
FIRST = ROOT / "tests" / "formats" / "1"


@pytest.fixture
def files(tmp_path):
    return tmp_path / "questions", tmp_path / "answers"


@pytest.mark.parametrize("text", [TABLE, LINES, SAVED, LISTED], ids=range(4))
def test_resuming_from_every_byte(text, files):
    questions, answers = files
    questions.write_bytes(text.encode())
    assert run("batch", questions, "-o", answers, "--resume").status == 1
    whole = answers.read_bytes()
    for size in range(len(whole) + 1):
        answers.write_bytes(whole[:size])
        assert run("batch", questions, "-o", answers, "--resume").status == 1
        assert answers.read_bytes() == whole


def test_an_output_of_the_first_release_is_resumed_and_not_answered_again(files):
    questions, answers = files
    questions.write_text("op,algebra,lambda\npartition,A1,2\npartition,A1,x\npartition,A1,3\n")
    start = "op,algebra,lambda,value,error\npartition,A1,2,77,\npartition,A1,x,,other words\n"
    answers.write_bytes(start.encode())
    assert run("batch", questions, "-o", answers, "--resume").status == 1
    assert answers.read_text() == start + "partition,A1,3,1,\n"


@pytest.mark.parametrize("suffix", [".csv", ".jsonl"])
def test_every_part_of_a_frozen_output_is_resumed(suffix, tmp_path):
    """Rows stay as the first release wrote them, even those that it could not read."""
    questions, answers = FIRST / f"batch-questions{suffix}", tmp_path / f"answers{suffix}"
    old = (FIRST / f"batch-answers{suffix}").read_bytes().splitlines(keepends=True)
    new = run("batch", questions).out.encode().splitlines(keepends=True)
    for count in range(len(old) + 1):
        kept = b"".join(old[:count])
        rest = new[sum(not line.startswith((b"#", b'"#')) for line in old[:count]) :]
        following = b"".join(old[count : count + 1])
        for part in {b"", following[:1], following[:30].rstrip(), following[:-1]}:
            answers.write_bytes(kept + part)
            for _ in range(2):  # the second time, the file has rows of both releases
                assert run("batch", questions, "-o", answers, "--resume").status == 1
                assert answers.read_bytes() == kept + b"".join(rest)


@pytest.mark.parametrize(
    ("before", "after", "flags"),
    [
        (CLEAN, CLEAN.replace("2,1,2", "2,1,4"), []),
        (CLEAN, CLEAN.replace("café", "cafe"), []),
        (CLEAN, CLEAN.replace("note", "remark"), []),
        (CLEAN, CLEAN[: CLEAN.index("partition")], []),
        (CLEAN, CLEAN, ["--encoding", "cp1252"]),
        (CLEAN, LINE, []),
        (LINE, LINE.replace("A2", "B2"), []),
        ("op,algebra,lambda\npartition,A2,1,2", 'op,algebra,lambda\npartition,A2,"1,2"', []),
    ],
)
def test_an_output_of_another_input_is_left_alone(before, after, flags, files):
    questions, answers = files
    questions.write_bytes(before.encode())
    run("batch", questions, "-o", answers)
    whole = answers.read_bytes()
    questions.write_bytes(after.encode())
    assert "cannot be resumed" in refusal("batch", questions, "-o", answers, "--resume", *flags)
    assert answers.read_bytes() == whole


def test_an_existing_output_is_replaced_only_on_request(files):
    questions, answers = files
    questions.write_text(LINE)
    for flag in ("--overwrite", "--force"):
        answers.write_text("precious")
        assert "--overwrite" in refusal("batch", questions, "-o", answers)
        assert "cannot be resumed" in refusal("batch", questions, "-o", answers, "--resume")
        assert "not both" in refusal("batch", questions, "-o", answers, "--resume", flag)
        assert answers.read_text() == "precious"
        assert run("batch", questions, "-o", answers, flag).status == 0
        assert answers.read_text() == run("batch", questions).out
    assert "-o" in refusal("batch", questions, "--resume")


@posix
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_the_input_is_never_written(link, files):
    questions, answers = files
    questions.write_text(LINE)
    link(questions, answers)
    for path in files:
        for flag in ("--overwrite", "--resume"):
            assert "same file" in refusal("batch", questions, "-o", path, flag)
    with questions.open("rb") as reading, answers.open("ab") as appending:
        assert subprocess.run([*KOSTANT, "batch"], stdin=reading, stdout=appending).returncode == 2
    assert questions.read_text() == LINE


@posix
def test_two_runs_cannot_share_an_output(files):
    questions, answers = files
    questions.write_text(LINE)
    with open_output(answers, questions.stat(), overwrite=False, resume=False):
        assert "another run" in refusal("batch", questions, "-o", answers, "--resume")


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_resuming_after_a_signal(name, files, tmp_path):
    questions, answers = files
    text = CLEAN + "partition,A1,x\n" + "partition,A1,7,,,,filler\n" * 20_000
    questions.write_text(text, "utf-8")
    os.mkfifo(pipe := tmp_path / "pipe")
    # The pipe stays open, so the job cannot end before the signal does.
    with on_terminal("batch", pipe, "-o", answers) as (process, wait_for), pipe.open("wb") as feed:
        feed.write(text.encode())
        feed.flush()
        assert b" rows" in wait_for(b" rows")
        while process.poll() is None and answers.stat().st_size < 1000:
            time.sleep(0.01)
        process.send_signal(getattr(signal, name))
        assert process.wait(60) in (130, -signal.SIGKILL)
    assert run("batch", questions, "-o", answers, "--resume").status == 1
    assert answers.read_text("utf-8") == run("batch", questions).out


@posix
@pytest.mark.slow
def test_memory_does_not_grow_with_the_rows(files):
    questions, answers = files
    header, *rows = random_questions(1000).splitlines(keepends=True)
    block, peaks = "".join(row for row in rows if len(row) < 70), []
    # A child's peak starts at its parent's size, so a small process has to stand between.
    measure = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:]); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    for copies in (100, 100, 1000):  # the first run may have to compile
        questions.write_text(header + block * copies)
        batch = [*KOSTANT, "batch", questions, "-o", answers, "--overwrite"]
        peaks.append(int(subprocess.check_output([sys.executable, "-c", measure, *batch])))
    assert answers.stat().st_size > questions.stat().st_size
    assert peaks[2] < 1.1 * peaks[1]
