"""Matrices, symmetric functions, series and words, in the commands and in batch files."""

import csv
import json
import shlex

import pytest

from .test_commands import run

LINES = {  # a command, and what it prints
    "count [[200,100,50,20,10,5,2,1]] 200": "73682",
    "count 3,5 1 --series": "1/((1 - t**3)*(1 - t**5))",
    "count 1,0,1;0,1,1 2,5 --stretch": "1 + 2*t",
    "count [[-1,-2]] -4": "3",
    "count [[1,0,1],[0,1,1]] --pieces": None,
    "kronecker 3,2,1 3,2,1 3,2,1": "5",
    "kronecker 2,1 1,1,1": "partition coefficient 2,1 1",
    "kronecker 1,1 1,1 1,1 --series": "1/(1 - t**2)",
    "plethysm 3 2 --rows 2": "partition coefficient 6 1 4,2 1",
    "plethysm 3 2 4,2": "1",
    "plethysm 1 4 2,2 --series --outer": "1/((1 - t**2)*(1 - t**3))",
    "symmetric-character 3,1 2,2": "-1",
    "series A2 3,0": "1/((1 - t**4)*(1 - t**6))",
    "series A1 2 2": "t/(1 - t**2)",
    "series E7 56 --degree 4": "[1,0,0,0,1]",
    "invariants A1 2 --fermion 1 --degree 2": "exponents invariants 0,0 1 2,0 1 0,2 1",
    "multiplicity A2 1,1 0,0 --series": "1/(1 - t)**2",
    "lr 2,1 2,1 3,2,1 --series": "1/(1 - t)**2",
    "branch G2 1,1 A2 1,1 --series": "1/(1 - t)**2",
    "branch G2 A2 --pieces": None,
    "branch A2 a,b principal 0 --pieces": None,
    "reflect A2 1,0 2,1": "[0,-1]",
    "reflect B2 1/2,1/2 2 --basis canonical": "[1/2,-1/2]",
    "reflect A2 1,0 []": "[1,0]",
    "reduced-word A2 0,-1": "[2,1]",
    "bott A2 -3,3": "[1,1] in degree 1",
    "bott A2 -1,3": "0 in every degree",
    "demazure A1 -2 1": "weight multiplicity 0 -1",
    "valid-elements A4 1,0,0,1 0,0,0,0": "[] [2] [3]",
    "tensor A2 1,1 1,1 1,1 --level 2": "1",
    "decompose A2 8 8 --level 2": None,
}


@pytest.mark.parametrize("line", LINES)
def test_a_command_and_the_same_question_in_a_batch(line, tmp_path):
    text = run(*shlex.split(line)).out
    assert " ".join(text.split()) == (LINES[line] or " ".join(text.split())) != ""
    if "--pieces" in line:
        return
    record = json.loads(run(*shlex.split(line), "--format", "json").out)
    answers = {
        "value",
        "series",
        "constituents",
        "summands",
        "terms",
        "answer",
        "rows",
        "dimension",
        "period",
        "degree",
    }
    answers -= {key for key in ("rows", "degree") if f"--{key}" in line}
    question = {key: x for key, x in record.items() if key not in answers}
    (path := tmp_path / "questions.jsonl").write_text(json.dumps(question) + "\n")
    for flags in (), ("--resume",):
        assert run("batch", path, "-o", out := tmp_path / "out.jsonl", *flags).status == 0
        assert len(found := json.loads(out.read_text())) > len(question)
        assert found.items() <= record.items()


def test_a_table_of_new_operations(tmp_path):
    (path := tmp_path / "questions.csv").write_text(
        "op,algebra,lambda,mu,nu,matrix,b,word,level,degree,fermions,subalgebra\n"
        "count,,,,,1 2 5,10\n"
        "series_count,,1,,,1 2\n"
        'count_pieces,,,,,"1,0,1;0,1,1"\n'
        "plethysm,,2,2\n"
        "kronecker,,2 1,2 1,2 1\n"
        "hilbert_series,A1,2\n"
        "bott,A2,-3 3\n"
        "demazure,A1,1,,,,,1\n"
        "fuse,A1,1,1,,,,,1\n"
        "graded_invariants,A1,,,,,,,,2,1\n"
        "branching_pieces,A1,,,,,,,,,,U1\n"
    )
    values = [
        row["value"] or row["error"] for row in csv.DictReader(run("batch", path).out.splitlines())
    ]
    assert "b1 + 1" in values.pop(2).replace("1 + b1", "b1 + 1") and ">= 0" in values.pop()
    assert values == [
        "10",
        "1/((1 - t)*(1 - t**2))",
        "[4]: 1; [2,2]: 1",
        "1",
        "1/(1 - t**2)",
        "[1,[1,1]]",
        "[1]: 1; [-1]: 1",
        "[0]: 1",
        "[0]: 1; [2]: 1",
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_matrix_in_a_file_and_a_file_with_no_algebra(encoding, tmp_path):
    (path := tmp_path / "coins.txt").write_text("1 3\r\n1 2 5\r\n", encoding)
    assert run("count", path, "10").out == "10\n"
    path.write_text("op,matrix,b\ncount,1 2 5,10\n", encoding)
    assert run("batch", path).out.splitlines()[1] == "count,1 2 5,10,10,"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("count missing.txt 3", "there is no file"),
        ("count [[1,-1]] 3", "not pointed"),
        ("count [[1,2]]", "Missing argument 'B'"),
        ("count [[1,2]] 3 --stretch --series", "not both"),
        ("kronecker 2,1 2,1 --stretch", "add a third shape"),
        ("tensor A2 1,1 1,1 1,1 --level 1", "has level 2"),
        ("tensor A2 1,1 1,1 1,1 --level 2 --stretch", "not both"),
        ("series A1 2 2 --degree 3", "leave out MU"),
    ],
)
def test_a_mistake_gets_its_cause(line, message):
    result = run(*line.split())
    assert result.status and message in result.err
