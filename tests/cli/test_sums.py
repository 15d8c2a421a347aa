"""The commands and batch operations for products, sums, powers and branching."""

import json

import pytest

from kostant import A2, D5, algebra

from ..representations.test_powers import CASES, check_summands
from .test_commands import answer, refusal, run

LINES = [
    "decompose SU(3) 3,0 1,1 1,1 1,1",
    "decompose SO(10) 16 16bar",
    "decompose A2xU1 1,0,-1/3 (3bar)(1/2)+(1)(2)",
    "decompose gl(3) 2,1 1",
    "power D5 0,0,0,0,1 4 --symmetric",
    "power A2 3 4 --exterior",
    "power A2 8 3 --schur 2,1",
    "power A1 1 2 --adams",
    "irreducibles SO(10) 200",
    "branch E7 56 A1 --index 2",
    "branch G2 0,1 A2 --matrix 0,1;1,1",
    "branch G2 77,46 A2 37,31 --matrix [[0,1],[1,1]]",
    "invariants G2 7 --power 10",
    "character A1xU1 2,1/2",
    "tensor A1xA1 1,2 1,2 2,0",
]


def table(*words):
    rows = json.loads(answer(*words, "--format", "json"))["rows"]
    return {tuple(row["weight"]): int(row["coefficient"]) for row in rows}


def test_the_commands_give_the_librarys_answers():
    assert table(*LINES[0].split()) == A2("10") * A2("8") ** 3
    assert table("power", "D5", "16", "4", "--symmetric") == D5("16").symmetric_power(4)
    assert table("power", "A2", "8", "--schur", "2,1") == A2("8").plethysm([2, 1])
    assert table("decompose", "A1", "2", "j=1/2", "1") == {(4,): 1, (2,): 2, (0,): 1}
    assert answer("invariants", "A2", "3x3bar") == "1"
    assert table("decompose", "A2", "(10)") == {(1, 0): 1}
    assert answer("dimension", "E6", "351'") == "351" and answer(*LINES[11].split()) == "23"
    assert answer("branch", "G2", "1,1", "A2", "1,1", "--stretch") == "1 + t"
    assert answer("multiplicity", "A2xU1", "1,1,3", "0,0,3", "--stretch") == "1 + t"
    assert algebra("gl(3)")(answer(*LINES[3].split(), "--format=text").split()[4]) == {(3, 1, 0): 1}
    listed = [line.split()[-1] for line in answer(*LINES[8].split()).splitlines()]
    assert listed == [
        "name",
        "1",
        "10",
        "16",
        "16bar",
        "45",
        "54",
        "120",
        "126",
        "126bar",
        "144",
        "144bar",
    ]


@pytest.mark.parametrize("line", LINES)
def test_every_format_and_the_same_line_in_a_batch(line, tmp_path):
    printed = json.loads(answer(*line.split(), "--format", "json"))
    latex, text = (answer(*line.split(), "--format", form) for form in ("latex", "text"))
    if "rows" in printed:
        assert latex.count("$(") == len(printed["rows"]) <= len(text.splitlines()) - 1
    else:
        assert latex == text == printed["value"]
    question = {k: x for k, x in printed.items() if k not in ("value", "dimension", "rows")}
    (tmp_path / "q.jsonl").write_text(json.dumps(question))
    assert json.loads(answer("batch", tmp_path / "q.jsonl")) == printed


def test_reference_cases_as_a_batch(tmp_path):
    cases = [
        x
        for x in CASES
        if max(max(map(abs, w[:2])) for w in x["args"]) < 20 and x.get("power", 0) < 21
    ]
    (tmp_path / "q.jsonl").write_text("\n".join(map(json.dumps, cases)))
    for case, line in zip(cases, answer("batch", tmp_path / "q.jsonl").splitlines(), strict=True):
        if "rows" not in (found := json.loads(line)):
            assert found["value"] == case["value"]
            continue
        g = algebra(case.get("subalgebra", case["algebra"]))
        check_summands(g({tuple(x["weight"]): x["coefficient"] for x in found["rows"]}), case)


def test_a_table_with_settings_can_be_resumed(tmp_path):
    (tmp_path / "q.csv").write_text(
        "op,algebra,lambda,mu,power,subalgebra,index\n"
        "decompose,SU(3),3 x 3 x 3,,my own note\n"
        "exterior_power,A2,3,,4\n"
        "invariants,A2,-1*1 + 8,,1\n"
        "branch,E7,56,,,A1,2\n"
        "branch,E7,56,,,A1\n"
        "stretched_branching_coefficient,G2,[1,1],[1,1],,A2\n"
        "symmetric_power,A2,3\n"
    )
    paths = tmp_path / "q.csv", "-o", tmp_path / "a.csv"
    assert run("batch", *paths).status == 1
    lines = (whole := (tmp_path / "a.csv").read_text()).splitlines()
    assert lines[1].endswith('"[3,0]: 1; [1,1]: 2; [0,0]: 1",') and lines[2].endswith(",0,")
    assert lines[3].endswith(",-1,") and lines[4].endswith("[27]: 1; [17]: 1; [9]: 1,")
    assert "index=2" in lines[5] and lines[6].endswith("1 + t,") and "power is missing" in lines[7]
    (tmp_path / "a.csv").write_text(whole[:-20])
    assert (
        run("batch", *paths, "--resume").status == 1 and (tmp_path / "a.csv").read_text() == whole
    )


def test_subalgebras():
    lines = answer("subalgebras", "E8").splitlines()
    assert len(lines) == 11 and sum("A1 --index" in line for line in lines) == 3
    for record in json.loads(answer("subalgebras", "E7", "--format", "json")):
        e = algebra("E7").embedding(record["subalgebra"], index=record["index"])
        assert e == e.algebra.embedding(e.subalgebra, matrix=record["matrix"])
    assert answer("subalgebras", "G2", "--format", "latex").count(r"\to") == 3


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("decompose D4 8 8v", "8v is"),
        ("decompose A1xA1 (2,2) 1,1", "labels or dimensions"),
        ("power A1 2+3 2", "labels or dimensions"),
        ("decompose A1 2x3", "labels or dimensions"),
        ("dimension A2xU1 1,0,0.166666666666667", "rounded"),
        ("power A2 3 -1", "negative"),
        ("power A2 3", "power is missing"),
        ("power A2 3 2 --schur 2,1", "3 boxes"),
        ("power A2 3 2 --symmetric --exterior", "only one"),
        ("dimension A2 3+8", "one irreducible"),
        ("branch E6 27 B9", "no subalgebra"),
        ("branch G2 7 A2 --matrix 1,0;0,1", "no embedding"),
        ("branch G2 7 A2 --stretch", "add MU"),
        ("multiplicity A1xA1 1,1 1,1 --formula", "simple algebra"),
        ("chambers A1xA1", "not simple"),
        ("decompose A2 3 3 3 --plot x.png", "--plot takes"),
    ],
)
def test_a_mistake_gives_one_line(line, message):
    assert message in refusal(*line.split())
