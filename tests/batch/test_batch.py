"""`kostant batch`: files as people save them, bad rows, and what is carried through."""

import csv
import io
import json
import random
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kostant
from kostant._batch import job, solver, source
from kostant._batch.delimited import Delimited, as_text

from ..cli.test_commands import CASES, KOSTANT, imported_by, refusal, run, seeded
from ..support import LOOPBACK_CLUSTER, interpreted

CLEAN = """op,algebra,lambda,mu,nu,basis,note
tensor,B3,"1,0,1","1,0,0","0,0,1",,café
multiplicity,A3,"3,2,1,-6","2,2,-2,-2",,canonical,
multiplicity,B3,"2,1,2","-1,2,0",,,
partition,A3,"3,4,3",,,,
"""
VALUES = ["1", "4", "30", "26"]
LINE = '{"op": "multiplicity", "algebra": "A2", "args": [[1, 1], [0, 0]]}\n'


def table(text, delimiter=","):
    return [*csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter)]


def records(text):
    return [json.loads(line) for line in text.splitlines()]


def rewritten(change=list, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(map(change, csv.reader(io.StringIO(CLEAN))))
    return text.getvalue()


def random_questions(rows):
    """Rank-3 rows of every op and basis, some with long labels and some with mistakes."""
    rng, lines = random.Random(rows), ["op,algebra,lambda,mu,nu,basis,note\n"]
    for k in range(rows):
        count, basis = rng.randint(1, 3), rng.choice(["dynkin", "canonical", "root"])
        top = 10**20 if k % 97 == 5 else 9
        labels = [[rng.randint(-(k % 31 == 7), top) for _ in range(3)] for _ in range(count)]
        weights = [",".join(map(str, kostant.B3.convert(x, "dynkin", basis))) for x in labels]
        cells = ",".join(f'"{weight}"' for weight in [*weights, "", ""][:3])
        op = ("partition", "multiplicity", "tensor")[count - 1]
        lines.append(f"{op},B3,{cells},{basis},{k}\n")
    return "".join(lines)


SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-32")},
    **{name: CLEAN.encode(name) for name in ("utf-16-le", "utf-16-be")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN[:-1],
    "title": f'My "questions, 2\n\nsep=,\n{CLEAN}',
    "empty rows": "\n" + CLEAN.replace("\n", "\n\n,,,,,,\n \n") + "\x1a",
    "fenced": f"```csv\n{CLEAN}```\n",
    "all quoted": rewritten(quoting=csv.QUOTE_ALL),
    "padded": CLEAN.replace(',"', ', "').replace('",', '" ,'),
    "short and long rows": CLEAN.replace(",,,,\n", "\n").replace("é\n", "é,,\n"),
}


@pytest.mark.parametrize("name", SAVED)
def test_ways_of_saving_give_the_same_bytes(name, batch):
    assert batch(SAVED[name]) == batch(CLEAN)


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    "change",
    [list, lambda row: row[::-1], lambda row: [f"{x.upper()} " for x in row], lambda r: ["", *r]],
)
def test_headers_in_any_order_and_case(delimiter, change, batch):
    status, out, err = batch(rewritten(change, delimiter=delimiter))
    assert (status, err) == (0, "")
    assert [row["value"] for row in table(out, delimiter)] == VALUES


def test_the_suffix_of_the_output_chooses_its_delimiter(batch, tmp_path):
    assert batch(CLEAN, "-o", tmp_path / "a.tsv").status == 0
    assert table((tmp_path / "a.tsv").read_text("utf-8"), "\t") == table(batch(CLEAN).out)
    for data, name in ((CLEAN, "a.jsonl"), (LINE, "a.csv"), (CLEAN, "a.xls")):
        assert batch(data, "-o", tmp_path / name).status == 2
        assert not (tmp_path / name).exists()


def test_a_code_page_is_never_guessed(batch):
    _, out, err = batch(CLEAN.encode("cp1252"))
    assert out.encode(errors="surrogateescape").decode("cp1252") == batch(CLEAN).out
    assert "--encoding" in err
    assert batch(CLEAN.encode("mac-roman"), "--encoding", "mac-roman") == batch(CLEAN)
    assert "unknown encoding" in batch(CLEAN, "--encoding", "hex").err
    assert "not valid ascii" in batch(CLEAN, "--encoding", "ascii").err


def test_standard_input(batch):
    done = subprocess.run([*KOSTANT, "batch"], input=CLEAN.encode("utf-16"), capture_output=True)
    assert (done.returncode, done.stdout.decode()) == (0, batch(CLEAN).out)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"PK\x03\x04abc", "save it as CSV"),
        (b"partition,A1,2\n", "no header"),
        (b"op,algebra,weight\n", "no column lambda"),
        (b"op,algebra,lambda,Lambda\n", "more than one column lambda"),
        (b'[{"op": "partition"}]', "JSON Lines"),
        (CLEAN.encode("utf-16")[:-1], "cut short"),
    ],
)
def test_a_file_that_cannot_be_read(data, cause, tmp_path):
    (tmp_path / "in").write_bytes(data)
    (tmp_path / "out").write_text("precious")
    assert cause in refusal("batch", tmp_path / "in", "-o", tmp_path / "out", "--overwrite")
    assert (tmp_path / "out").read_text() == "precious"


def test_rows_before_an_overlong_line_are_answered(batch, monkeypatch):
    monkeypatch.setattr(source, "MAX_ROW", 100)
    status, out, err = batch(LINE * 150 + "x" * 101)
    assert (status, len(records(out))) == (2, 150) and "line 151" in err


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("multiplicity,A1,1.2E+11,0", "scientific"),
        ("multiplicity,A1,123456789012345000,0", "rounded"),
        ("partition,A3,01/02/2003", "date"),
        ("partition,A3,37623", "1 coordinate"),
        ("partition,A2,1", "lambda has 1 coordinate"),
        ("partition,A1,1,2", "mu should be empty"),
        ("tensor,A1,1,1", "nu is missing"),
        ("tensor,A3,1,0,0,1,0,0,0,1,0", "double quotes"),
        ('partition,A2,"1,1"2', "quote"),
        ('partition,A1,2,,,,"never closed', "quote"),
        ('multiplicity,A2,"-1,1","0,0"', "not dominant"),
        ("partition,A1,2,,,roots", "basis"),
        ("sum,A1,2", "unknown op"),
        ("partition,,2", "algebra is missing"),
        ("partition,H3,2", "unknown algebra"),
        (f"multiplicity,B12,{'9000 ' * 12},{'0 ' * 12}", "refused: "),
    ],
)
def test_a_bad_row_spoils_no_other(row, cause, batch):
    header, first, *rest = CLEAN.splitlines()
    status, out, err = batch("\n".join([header, first, row, *rest]))
    rows = table(out)
    assert status == 1 and "1 of 5 rows, such as row 2" in err
    bad = rows.pop(1)
    assert cause in bad["error"] and bad["value"] == "" and None not in bad
    assert [(x["value"], x["error"]) for x in rows] == [(value, "") for value in VALUES]


def test_cells_past_the_header_are_kept(batch):
    (row,) = table(batch("op,algebra,lambda\npartition,A3,3,4,3\n").out)
    assert row["lambda"] == "3,4,3" and row["error"]


def test_tsv_needs_no_quoting(batch):
    (row,) = table(batch('op\talgebra\tlambda\tnote\npartition\tA1\t2\t"best" case\n').out, "\t")
    assert (row["note"], row["value"]) == ('"best" case', "1")


@seeded
@given(st.lists(st.text(st.sampled_from("=+-@ \t\r\n\0\"',;1a.é")), min_size=2, max_size=2))
def test_carried_text_is_kept_and_is_never_a_formula(notes):
    text = io.StringIO(newline="")
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerows([["op", "algebra", "lambda", notes[0]], ["partition", "A1", "2", notes[1]]])
    text.seek(0)
    layout = Delimited(text, ",", ",")
    out = layout.header + "".join(row.head + layout.tail(1) for row in layout.rows())
    for row, note in zip(csv.reader(io.StringIO(out, newline="")), notes, strict=True):
        assert row[3] in (note, "'" + note) and as_text(row[3]) == row[3]
        assert not row[3].lstrip().startswith(("=", "+", "@", "-a", "--"))


@pytest.mark.parametrize("cell", ["=1+1", " =A1", "@x", "+1+1", "-1+2", "-1 -2", "-1/2", "\tx"])
def test_what_a_spreadsheet_would_run_gets_an_apostrophe(cell):
    assert as_text(cell) == "'" + cell


def test_our_own_output_can_be_asked_again(batch):
    first = batch(CLEAN + 'multiplicity,B2,"1/2,1/2","-1/2,1/2",,canonical,=1+1\n').out
    assert '"-1,2,0"' in first and '"\'-1/2,1/2"' in first
    rows = table(batch(batch(first).out).out)
    for name in ("input_value", "input_value_2", "value"):
        assert [row[name] for row in rows] == [*VALUES, "1"]
    assert rows[-1]["note"] == "'=1+1"


def test_reference_cases_keep_their_own_answers(batch):
    lines = (CASES / "paper.jsonl").read_text("utf-8")
    status, out, _ = batch(lines)
    assert status == 0
    for case, record in zip(records(lines), records(out), strict=True):
        key = "value" if "value" in case else "constituents"
        assert record == case | {f"input_{key}": case[key]}


def test_a_stretched_row_in_a_table(batch):
    (row,) = table(batch('op,algebra,lambda,mu\nstretched_multiplicity,A2,"1,1","0,0"\n').out)
    assert row["value"] == kostant.A2.stretched_multiplicity([1, 1], [0, 0]).export("text")


def test_json_is_repeated_as_it_was_typed(batch):
    kept = '"x": [1.10, 1e999, {"value": "}"}], "y": "\\"value\\": 1"'
    line = f'{{"OP": "multiplicity", "algebra": "A2", "lambda": "1 1", "mu": [0.0, "0"], {kept}'
    out = batch(f'# a comment\n{line}, "value": 7}}\r\n\n').out
    assert out == f'{line}, "input_value": 7, "value": "2"}}\n'


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("}", "", "not JSON"),
        (LINE, "[1]\n", "must be an object"),
        ("}", ', "op": "tensor"}', "repeated"),
        ("}", ', "mu": [0, 0]}', "not both"),
        ('"A2"', "2", "must be a string"),
        ("[1, 1]", "[1.2e11, 1]", "scientific"),
        ("[1, 1]", "[true, 1]", "list of numbers"),
        ("[1, 1]", "[NaN, 1]", "NaN"),
        ("[[1, 1], [0, 0]]", '{"a": 1}', "args must be a list"),
        pytest.param("[1, 1]", f"[{'9' * 10**6}, 1]", "2,000 digits", id="long"),
        pytest.param("[1, 1]", "[" * 10**5, "nested too deeply", id="deep"),
    ],
)
def test_a_bad_line_of_json_spoils_no_other(old, new, cause, batch):
    status, out, _ = batch(LINE + LINE.replace(old, new) + LINE)
    first, bad, last = (json.loads(line, parse_int=str) for line in out.splitlines())
    assert (status, first["value"], last["value"]) == (1, "2", "2")
    assert cause in bad["error"] and "value" not in bad


def test_arrays_and_single_rows_agree(batch, monkeypatch):
    questions = random_questions(400)
    with interpreted():
        singly = batch(questions)
    assert [row["note"] for row in table(singly.out)] == [*map(str, range(400))]
    monkeypatch.setattr(job, "_BLOCK_ROWS", 150)
    monkeypatch.setattr(solver, "_MANY", 2)
    assert batch(questions) == singly


def test_a_small_file_of_small_weights_needs_no_compiler(tmp_path):
    (tmp_path / "q").write_text(LINE * 5)
    assert "numba" not in imported_by("batch", tmp_path / "q")


@pytest.fixture(scope="module")
def scheduler():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **LOOPBACK_CLUSTER) as cluster:
        yield cluster.scheduler_address


def test_a_cluster_gives_the_same_answers(scheduler, batch):
    refused = f"multiplicity,B12,{'9000 ' * 12},{'0 ' * 12}\n"
    small = f"multiplicity,B12,1 {'0 ' * 11},{'0 ' * 12}\n"
    questions = random_questions(60) + small * 10 + refused + small * 10
    listings = "".join(f"decompose,B2,{k} 1,1 0,,canonical\ndimension,A1,{k}\n" for k in range(70))
    questions += f"{listings}character,B12,{'9000 ' * 12}\ncharacter,A2,1 1\n"
    assert batch(questions, "--scheduler", scheduler) == batch(questions)
    weights = ["46,42,38", "38,36,42", "41,36,44"]
    assert run("tensor", "B3", *weights, "--scheduler", scheduler) == (0, "354440672\n", "")


def test_a_damaged_module_stops_the_job(tmp_path, monkeypatch):
    (tmp_path / "b3.py").write_text("cut short")
    monkeypatch.setenv("KOSTANT_PATH", str(tmp_path))
    row = b'op,algebra,lambda,mu\nmultiplicity,B3,"900,900,900","0,0,0"\n'
    done = subprocess.run([*KOSTANT, "batch"], input=row, capture_output=True)
    assert (done.returncode, done.stdout) == (2, b"op,algebra,lambda,mu,value,error\n")
    assert b"kostant-generate B3" in done.stderr


def test_whatever_a_row_raises_the_others_are_answered(batch, monkeypatch, tmp_path):
    right = solver.answer

    def failing(question, options):
        if question.operation.name == "dimension":
            raise KeyError(3)
        return right(question, options)

    monkeypatch.setattr(solver, "answer", failing)
    text, out = "op,algebra,lambda\ndimension,A2,[1 1]\ncharacter,A1,1\n", tmp_path / "out.csv"
    for flags in (), ("--resume",):
        batch(text, "-o", out, *flags)
        first, second = table(out.read_text())
        assert "KeyError(3)" in first["error"] and second["value"] == "[1]: 1"
