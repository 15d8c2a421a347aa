"""The command `kostant`: weights as they are typed, counts, formulas, errors and the process."""

import contextlib
import json
import os
import select
import shutil
import signal
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kostant
from kostant._cli import shell
from kostant._cli.main import command
from kostant._input.text import digits, parse_weight
from kostant._runtime.catalogue import locations

KOSTANT = [sys.executable, "-m", "kostant"]
CASES = Path(__file__).parents[1] / "cases"
# Hours of work, by a method that needs no module.
ENDLESS = ["multiplicity", "B4", "150,150,150,150", "0,0,0,0", "--method", "classical"]
seeded = settings(derandomize=True, deadline=None)
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def run(*arguments):
    """Run the command in this process, with files for its output."""
    limit = sys.get_int_max_str_digits()
    with contextlib.ExitStack() as stack:
        stack.callback(sys.set_int_max_str_digits, limit)
        text = {"encoding": "utf-8", "errors": "surrogateescape", "newline": ""}
        out = stack.enter_context(tempfile.TemporaryFile("w+", **text))
        err = stack.enter_context(tempfile.TemporaryFile("w+", **text))
        argv = ["kostant", *map(str, arguments)]
        with (
            mock.patch.multiple(sys, argv=argv, stdout=out, stderr=err),
            pytest.raises(SystemExit) as stop,
        ):
            shell.run(command, "kostant")
        out.seek(0)
        err.seek(0)
        return Outcome(stop.value.code, out.read(), err.read())


def answer(*arguments):
    status, out, err = run(*arguments)
    assert (status, err) == (0, "")
    return out.removesuffix("\n")


def refusal(*arguments):
    status, out, err = run(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    return err


def imported_by(*arguments):
    """The top-level packages that a successful run of the command loads."""
    python = [sys.executable, "-X", "importtime", "-m", "kostant"]
    done = subprocess.run([*python, *arguments], capture_output=True, text=True, check=True)
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}


@contextlib.contextmanager
def on_terminal(*arguments):
    """A running command whose standard error is a terminal, and a way to wait for text there."""
    import termios

    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    seen = bytearray()

    def wait_for(text):
        while text not in seen and select.select([ours], [], [], 60)[0]:
            seen.extend(os.read(ours, 4096))
        return bytes(seen)

    with subprocess.Popen(
        [*KOSTANT, *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=theirs,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process, wait_for
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


@seeded
@given(
    st.lists(st.fractions(max_denominator=4) | st.integers(), min_size=1, max_size=6),
    st.sampled_from(["{}", "[{}]", "({})", "{{{}}}", " [ {} ] "]),
    st.sampled_from([",", ", ", " ", " , ", ";", "\N{NO-BREAK SPACE}"]),
)
def test_every_notation_gives_the_same_weight(weight, brackets, separator):
    assert parse_weight(brackets.format(separator.join(map(str, weight))), "mu") == weight


@pytest.mark.parametrize(
    ("text", "weight"),
    [
        ("17.5,+2.0", [Fraction(35, 2), 2]),
        ("(3,)", [3]),
        ("\N{MINUS SIGN}1,\N{EN DASH}2", [-1, -2]),
        ("\uff11\uff0c\uff12", [1, 2]),
    ],
)
def test_other_spellings(text, weight):
    assert parse_weight(text, "mu") == weight


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,,2", "empty coordinate"),
        ("1,0,2,", "empty coordinate"),
        ("1,000,2", "leading zero"),
        ("1,0 2", "mixes separators"),
        ("1,5;2,5", "mixes separators"),
        ("1.000,2,3", "thousands separator"),
        ("1.2E+11", "scientific notation"),
        ("1/2/2003", "date"),
        ("2003-01-02 00:00:00", "date"),
        ("2-Jan", "date"),
        ("[1,0,2)", "bracket"),
        ("[]", "empty"),
        ("1_0,0,0", "'1_0'"),
        ("10\N{SUPERSCRIPT TWO},0,0", "write an integer"),
        ("1/0,0,0", "'1/0'"),
        ("1,0", "has 2 coordinates"),
        ("-1,0,0", "not dominant"),
        pytest.param("9" * 2001 + ",0,0", "2,000 digits", id="long"),
        pytest.param("0, " * 5000, "1,000 coordinates", id="wide"),
    ],
)
def test_a_doubtful_weight_is_an_error(text, cause):
    assert cause in refusal("dimension", "B3", text)


@pytest.mark.parametrize(
    "line",
    [
        "B3 2,1,2 -1,2,0",
        "--basis dynkin B3 2,1,2 -1,2,0",
        "so7 2,1,2 --method=chambers -1,2,0 --format latex",
        "B3 --method classical -- 2,1,2 -1,2,0",
        "B3 4,2,1 -1,-2,0 --basis canonical",
    ],
)
def test_a_negative_weight_goes_anywhere_among_the_options(line):
    expected = kostant.B3.multiplicity([2, 1, 2], [-1, 2, 0])
    assert answer("multiplicity", *line.split()) == str(expected)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("multiplicity B3 2,1,2 -1,2,0 --bsis root", "--basis"),
        ("multiplicity B3 2,1,2 -x", "-x"),
        ("multiplicity B3 2,1,2", "MU"),
        ("dimension B3 1 0 1", "quotes"),
        ("dimension G3 1,0", "exceptional"),
        ("dimension B3 1,0,1 --format sage", "json"),
        ("tensr B3", "tensr"),
        ("partition A2 1,1 --stretch --formula", "not both"),
        ("partition A2 1,1 --stretch --method classical", "a method for each count"),
        ("partition A2 1,1 --formula --method classical", "chamber method"),
        ("partition A2 1,1 --formula --scheduler x", "this machine"),
        ("partition E8 1,1,1,1,1,1,1,1 --method chambers", "none can be made at its rank"),
        ("chambers A2 --at -1,2", "outside the cone"),
        ("chambers D5", "--at"),
        ("chambers B4 --plot b4.png", "rank"),
    ],
)
def test_a_mistake_gives_one_line(line, cause):
    assert cause in refusal(*line.split())


def test_messages_carry_no_escapes_and_stay_short():
    message = refusal("batch", "\x1b[31m" + "x" * 5000)
    assert "\x1b" not in message and len(message) < 1100


def test_the_paper_in_json():
    for line in (CASES / "paper.jsonl").read_text().splitlines():
        case = json.loads(line)
        del case["source"]
        op = case["op"].removeprefix("stretched_")
        weights = [",".join(map(str, weight)) for weight in case["args"]]
        flags = ["--basis", case["basis"], "--format", "json", *["--stretch"] * (op != case["op"])]
        assert json.loads(answer(op, case["algebra"], *weights, *flags)).items() >= case.items()


def test_json_keeps_long_integers_and_fractions_in_strings():
    weight = f"{2**60 + 1}/2,1/2"
    record = json.loads(answer("dimension", "B2", weight, "--basis=canonical", "--format=json"))
    assert record["args"] == [[f"{2**60 + 1}/2", "1/2"]]
    record = json.loads(answer("dimension", "A1", 2**53, "--format=json"))
    assert (record["args"], record["value"]) == ([[str(2**53)]], str(2**53 + 1))


def test_an_answer_of_many_digits():
    # V((n - 1) rho) has dimension n to the number of positive roots.
    assert answer("dimension", "B5", ",".join(["9" * 2000] * 5)) == "1" + "0" * 50_000
    assert digits(-(10**20_000)) == "-1" + "0" * 20_000


@pytest.mark.parametrize("form", ["text", "json", "latex", "sage", "mathematica"])
def test_formulas_are_those_of_the_library(form):
    formula, chamber = kostant.A2.multiplicity_formula([5, 3], [1, 2]), kostant.B2.chamber([3, 4])
    found = answer("multiplicity", "A2", "5,3", "1,2", "--formula", "--format", form)
    assert found == formula.export(form)
    assert answer("chambers", "B2", "--at", "3,4", "--format", form) == chamber.export(form)
    assert chamber.export(form) in answer("chambers", "B2", "--format", form)


def test_chambers_in_json_are_one_list():
    assert len(json.loads(answer("chambers", "A3", "--format", "json"))) == 7
    assert len(json.loads(answer("chambers", "A1", "--format", "json"))) == 1


def test_list_marks_shadowed_and_damaged_modules(tmp_path, monkeypatch):
    shipped = next(s for s in locations() if (s.key, s.origin) == ("A2", "shipped"))
    shutil.copy(shipped.path, tmp_path)
    (tmp_path / "b3.py").write_text("cut short")
    monkeypatch.setenv("KOSTANT_PATH", str(tmp_path))
    records = json.loads(answer("list", "--format", "json"))
    found = {(record["algebra"], record["origin"]): record["status"] for record in records}
    assert (found["A2", "KOSTANT_PATH"], found["A2", "shipped"]) == ("ok", "shadowed")
    assert (found["B3", "KOSTANT_PATH"], found["B3", "shipped"]) == ("damaged", "shadowed")
    _, out, err = run("list")
    assert "damaged" in out and "kostant-generate B3" in err


def test_help_has_an_example_for_each_command():
    overview = answer("--help")
    for name in command.commands:
        assert f"  kostant {name}" in overview
        assert f"  kostant {name}" in answer(name, "-h")
    assert answer("--version") == f"kostant {kostant.__version__}"


@pytest.mark.parametrize("line", ["--help", "list", "dimension B3 1,0,1", "character B3 1,0,1"])
def test_light_commands_import_nothing_heavy(line):
    loaded = imported_by(*line.split())
    assert "click" in loaded and not loaded & {"numba", "sympy", "numpy", "matplotlib", "tqdm"}


@posix
@pytest.mark.parametrize("line", ["dimension B3 1,0,1", "character A2 20,20", "--help", "batch"])
def test_quiet_on_a_closed_pipe(line):
    reading, writing = os.pipe()
    os.close(reading)
    questions = b"op,algebra,lambda\npartition,A1,2\n"
    done = subprocess.run(
        [*KOSTANT, *line.split()], input=questions, stdout=writing, stderr=subprocess.PIPE
    )
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@posix
def test_a_long_job_shows_a_bar_and_stops_on_interrupt():
    with on_terminal(*ENDLESS) as (process, wait_for):
        assert b"multiplicity:" in wait_for(b"multiplicity:")
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
        shown = wait_for(b"interrupted")
        assert b"kostant: interrupted" in shown and b"Traceback" not in shown
