"""Partitions and q-analogues in the commands and in batch files."""

import csv
import json

import pytest
from click.testing import CliRunner

from kostant._cli.main import command

ROWS = [  # op, algebra, arguments, the answer in a table, and in JSON
    ("q_partition", "A2", [[1, 1]], "q + q**2", {"coefficients": ["0", "1", "1"]}),
    ("q_multiplicity", "A1", [[0], [-2]], "'-1 + q", {"coefficients": ["-1", "1"]}),
    ("q_multiplicity", "A1xU1", [[2, 1], [0, 0]], "0", {"coefficients": []}),
    ("kostka_foulkes", "", [[2], [1, 1]], "q", {"coefficients": ["0", "1"]}),
    ("kostka", "", [[2, 1], [1, 1, 1]], "2", {"value": "2"}),
    ("kostka", "", [[3, 2, 1], [1, 2], [2, 1]], "3", {"value": "3"}),
    ("lr", "", [[2, 1], [], [2, 1]], "1", {"value": "1"}),
    ("stretched_kostka", "", [[2, 1], [1, 1, 1]], "1 + t", {"constituents": [["1", "1"]]}),
    ("skew_schur", "", [[1], [1]], "[]: 1", {"summands": [[[], "1"]]}),
    (
        "schur_product",
        "",
        [[1], [1]],
        "[2]: 1; [1,1]: 1",
        {"summands": [[[2], "1"], [[1, 1], "1"]]},
    ),
]


def kostant(*words):
    done = CliRunner().invoke(command, [*map(str, words)], standalone_mode=False)
    if done.exception and not isinstance(done.exception, SystemExit):
        raise done.exception
    return done.stdout


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("partition A2 1,1 --q", "q + q**2"),
        ("multiplicity G2 0,1 0,0 --q --format latex", "q + q^{5}"),
        ("multiplicity A1 0 -2 --q --format mathematica", "-1 + q"),
        ("multiplicity gl(3) 3 1,1,1 --q --format sage", "q^3"),
        ("kostka 3,2,1 1,2 --inner 2,1", "3"),
        ("kostka 3,2,1 1,2 --inner 2,1 --stretch", "1 + 3/2*t + 1/2*t**2"),
        ("kostka 2 1 --q", "0"),
        ("lr 2,1 2,1 3,2,1", "2"),
        ("lr 1 1 --rows 1", "partition  coefficient\n2                    1"),
        ("lr 3,2,1 2,1 --skew --format latex", "s_{(3)} + 2 s_{(2,1)} + s_{(1,1,1)}"),
    ],
)
def test_commands(line, expected):
    assert kostant(*line.split()) == expected + "\n"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("partition A2 1,1 --q --stretch", "--q or --stretch"),
        ("multiplicity A2 1,1 0,0 --q --method chambers", "--q or --method"),
        ("kostka 2,1 2,1 --q --stretch", "--q or --stretch"),
        ("kostka 1,2 3", "shape is not a partition"),
        ("kostka 2 -1,3", "content must be whole numbers"),
        ("lr 1 1 --stretch", "add NU"),
        ("lr 1 1 2 --rows 1", "leave out NU"),
        ("lr 1 1 --rows x", "rows"),
    ],
)
def test_faults_are_named(line, message):
    with pytest.raises(Exception, match=message):
        kostant(*line.split())


@pytest.mark.parametrize(
    "line",
    ["partition B2 2,2 --q", "kostka 3,1 2,1,1 --q", "lr 2,1 2 --rows 2", "lr 1 1 2 --stretch"],
)
def test_a_command_prints_json_that_a_batch_reads(line, tmp_path):
    printed = json.loads(kostant(*line.split(), "--format", "json"))
    (path := tmp_path / "questions.jsonl").write_text(json.dumps(printed))
    kostant("batch", path, "-o", output := tmp_path / "answers.jsonl")
    found = json.loads(output.read_text())
    key = [*found][-1]
    assert found[key] == printed[key] == found[f"input_{key}"]


def answered(path):
    """The output's lines, which must come out the same when it is cut short and resumed."""
    kostant("batch", path, "-o", output := path.with_stem("answers"))
    whole = output.read_text()
    output.write_text(whole[:-20])
    kostant("batch", path, "-o", output, "--resume")
    assert output.read_text() == whole
    return whole.splitlines()


def test_json_lines(tmp_path):
    asked = [{"op": op, "args": args} | ({"algebra": x} if x else {}) for op, x, args, *_ in ROWS]
    (path := tmp_path / "questions.jsonl").write_text("\n".join(map(json.dumps, asked)))
    assert [*map(json.loads, answered(path))] == [x | row[-1] for x, row in zip(asked, ROWS)]


def test_tables(tmp_path):
    rows = [[op, name, *args] for op, name, args, *_ in ROWS]
    rows += [["schur_product", "NA", 1, 1, "", 1], ["kostka", "A2", 1, 1], ["lr", "", 1, 1]]
    with (path := tmp_path / "questions.csv").open("w", newline="") as file:
        csv.writer(file).writerows([["op", "algebra", "lambda", "mu", "nu", "rows"], *rows])
    *good, named, short = csv.DictReader(answered(path))
    assert [row["value"] for row in good] == [*(row[3] for row in ROWS), "[2]: 1"]
    assert "algebra should be empty" in named["error"] and "nu is missing" in short["error"]
