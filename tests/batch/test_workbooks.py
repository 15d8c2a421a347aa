"""Workbooks in and out: nothing is rounded, run, cut short or lost."""

import csv
import datetime
import io
import re
import subprocess
import sys
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ..cli.test_commands import KOSTANT
from .test_batch import CLEAN, LINE, VALUES, table

openpyxl = pytest.importorskip("openpyxl")
from kostant._batch import sheets, workbook  # noqa: E402

HEADER = ["op", "algebra", "lambda", "note"]


def book(**contents):
    made, data = openpyxl.Workbook(), io.BytesIO()
    made.remove(made.active)
    for title, rows in contents.items():
        sheet = made.create_sheet(title)
        for row in rows:
            sheet.append(row)
    made.save(data)
    return data.getvalue()


def patched(data, pattern, new):
    """A workbook with other XML, as other programs write it."""
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(changed, "w") as archive:
        for name in old.namelist():
            archive.writestr(name, re.sub(pattern, new, old.read(name)))
    return changed.getvalue()


def contents(path):
    return {sheet.title: [*sheet.values] for sheet in openpyxl.load_workbook(path)}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "answers.xlsx"


def test_a_workbook_is_read_as_its_csv_is(batch):
    data = book(about=[["Some words"]], asked=[["A title"], [], *csv.reader(io.StringIO(CLEAN))])
    assert batch(data) == batch(CLEAN)
    assert batch(patched(data, rb'<dimension ref="[^"]*"', b'<dimension ref="A1"')) == batch(CLEAN)
    done = subprocess.run([*KOSTANT, "batch"], input=data, capture_output=True)
    assert done.stdout.decode() == batch(CLEAN).out
    assert "cannot be read as an .xlsx" in batch(data[:-100]).err


def test_several_sheets_need_a_choice(batch):
    data = book(a=[HEADER, ["dimension", "A1", 1]], b=[HEADER, ["dimension", "A1", 2]])
    assert "'a', 'b' hold questions" in batch(data).err
    assert table(batch(data, "--sheet", "B").out)[0]["value"] == "3"
    assert "no sheet 'c'" in batch(data, "--sheet", "c").err
    assert "not one" in batch(CLEAN, "--sheet", "a").err
    assert "no column op" in batch(book(a=[HEADER[1:]])).err


@pytest.mark.parametrize(
    ("cell", "result"),
    [
        (4.0, "5"),
        (10**15 - 1, str(10**15)),
        (str(10**20 + 1), str(10**20 + 2)),
        (1234567890123456789, "rounded"),
        (10**15, "rounded"),
        (datetime.date(2003, 1, 2), "date"),
        (datetime.time(1, 2), "time"),
        (True, "TRUE"),
        ("=1+1", "formula '=1+1', with no value"),
    ],
)
@pytest.mark.parametrize("title", ["lambda", "lambda1"])
def test_kinds_of_cell(title, cell, result, batch):
    (row,) = table(batch(book(a=[["op", "algebra", title], ["dimension", "A1", cell]])).out)
    assert row["value"] == result if result.isdigit() else result in row["error"]


def test_formulas_give_their_saved_values(batch):
    data = book(a=[HEADER, ["dimension", "A1", 7], ["dimension", "A1", "=1+1", "a", "untitled"]])
    found = table(batch(patched(data, rb"<v ?/>|<v></v>", b"<v>2</v>")).out)
    assert [(row["value"], row[""]) for row in found] == [("8", ""), ("3", "untitled")]
    zero = patched(data, rb"<v ?/>|<v></v>", b"<v>0</v>")
    assert "with no value" in table(batch(zero).out)[1]["error"]
    assert table(batch(patched(zero, b'fullCalcOnLoad="1"', b"")).out)[1]["value"] == "1"


def test_every_value_is_written_as_text(batch, out):
    rows = f"dimension,A1,{10**30 + 1},,,,=1+1\ndimension,A1,1,,,,#N/A\n"
    assert batch(CLEAN + rows, "-o", out) == (0, "", "")
    (sheet,) = openpyxl.load_workbook(out)
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}
    assert [cell.value for cell in sheet["H"]] == ["value", *VALUES, str(10**30 + 2), "2"]
    assert [cell.value for cell in sheet["G"][-2:]] == ["=1+1", "#N/A"]
    assert [row["value"] for row in table(batch(out.read_bytes()).out)][:4] == VALUES
    assert {path.name for path in out.parent.iterdir()} == {"questions", out.name}


@given(st.lists(st.sampled_from(["_", "x000D", "x005F", "x0041", "\r", "\0", "\uffff", "a"])))
def test_spelled_text_reads_back(parts):
    assert sheets.text_of(workbook._spelled(text := "".join(parts))) == text


def test_what_is_past_excels_limits_is_kept(batch, out, monkeypatch):
    monkeypatch.setattr(workbook, "_MOST_ROWS", 3)
    note = "\r\n" + " \x01😀" * 9000
    text = (
        f'op,algebra,lambda,note\ndimension,B5,{("9" * 2000 + " ") * 5}\ndimension,A1,1,"{note}"\n'
    )
    text += "dimension,A1,2\n"
    assert "long cells" in batch(text, "-o", out).err
    found = contents(out)
    number, carried = ([*filter(None, row)] for row in found["long cells"])
    assert number[:2] == ["answers", "E2"] and "".join(number[2:]) == "1" + "0" * 50_000
    assert "".join(map(sheets.text_of, carried[2:])) == note
    assert "see row 1" in found["answers"][1][4] and found["answers 2"][1][4] == "3"
    assert batch(text + "dimension,A1,3\n", "-o", out, "--resume").status == 0
    found["answers 2"].append(("dimension", "A1", "3", None, "4", None))
    assert contents(out) == found


def test_a_workbook_is_replaced_only_on_request(batch, out):
    out.write_bytes(precious := book(mine=[[1]]))
    assert "--overwrite" in batch(CLEAN, "-o", out).err
    assert "cannot be resumed" in batch(CLEAN, "-o", out, "--resume").err
    assert "JSON Lines" in batch(LINE, "-o", out, "--overwrite").err
    assert out.read_bytes() == precious and len([*out.parent.iterdir()]) == 2
    assert "--encoding" in batch(CLEAN.encode("cp1252"), "-o", out, "--overwrite").err
    assert out.read_bytes() == precious
    assert batch(CLEAN, "-o", out, "--overwrite").status == 0
    whole, written = out.read_bytes(), out.stat().st_mtime_ns
    assert "row 1 differs" in batch(CLEAN.replace("é", "e"), "-o", out, "--resume").err
    assert batch(CLEAN, "-o", out, "--resume").status == 0
    assert (out.read_bytes(), out.stat().st_mtime_ns) == (whole, written)
    assert len([*out.parent.iterdir()]) == 2


def test_an_interrupted_workbook_is_resumed_from_its_journal(batch, out, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(openpyxl.Workbook, "save", interrupt)
        assert batch(CLEAN, "-o", out).status == 130
    journal = out.with_name("answers.xlsx.partial")
    assert {path.name for path in out.parent.iterdir()} == {"questions", journal.name}
    assert "--resume" in batch(CLEAN, "-o", out).err
    journal.write_bytes(journal.read_bytes().replace(b",30,", b",77,")[:-9])
    assert batch(CLEAN, "-o", out, "--resume").status == 0
    assert [row[-2] for row in contents(out)["answers"]] == ["value", "1", "4", "77", "26"]
    assert not journal.exists()


def test_without_the_extra(batch, out, monkeypatch):
    data = book(a=[HEADER])
    for name in (sheets.__name__, workbook.__name__):
        monkeypatch.delitem(sys.modules, name)
    for name in [x for x in sys.modules if x.startswith("openpyxl")]:
        monkeypatch.setitem(sys.modules, name, None)
    for status, _, err in (batch(data), batch(CLEAN, "-o", out)):
        assert status == 2 and "`excel` extra" in err
    assert batch(CLEAN).status == 0


def answers(batch, data):
    return [(row["value"], row["error"]) for row in table(batch(data).out)]


def test_an_array_formula_with_no_value_leaves_its_whole_range_unknown(batch, tmp_path):
    data = book(sheet=[["op", "algebra", "lambda1"], *[["dimension", "A1", 0]] * 4])
    formula = rb'<c r="C2"><f t="array" ref="C2:C4">E2:E4</f><v>%s</v></c>'
    unknown, known = (patched(data, rb'<c r="C2".*?</c>', formula % x) for x in (b"0", b"5"))
    found = answers(batch, unknown)
    assert all("with no value" in error for _, error in found[:3]) and found[3] == ("1", "")
    calculated = patched(known, rb'fullCalcOnLoad="1"', b"")
    assert [value for value, _ in answers(batch, calculated)] == ["6", "1", "1", "1"]
    # An earlier release read the rest of the range as 0, and its output can still be resumed.
    earlier = "op,algebra,lambda1,value,error\ndimension,A1,'=E2:E4,,no value\ndimension,A1,0,1,\n"
    (out := tmp_path / "out.csv").write_text(earlier)
    batch(unknown, "-o", out, "--resume")
    assert out.read_text().startswith(earlier) and len(table(out.read_text())) == 4


@pytest.mark.parametrize("error", ["#N/A", "#DIV/0!"])
def test_an_error_value_is_never_a_number(batch, error):
    header = ["op", "algebra", "lambda1", "lambda2", "lambda3", "mu", "nu", "power"]
    rows = [
        ["dimension", "gl(3)", 2, 1, error],
        ["kostka", "", 2, 1, error, "[2,1]"],
        ["kostka", "", 2, 1, None, "[2,1]", error],
        ["invariants", "A2", 1, 1, None, "8", None, error],
        ["invariants", "A2", 1, 1, None, "8", error],
    ]
    assert all(error in message for _, message in answers(batch, book(sheet=[header, *rows])))
    unused = [header, ["dimension", "A2", 1, 1, "#N/A", "#N/A", "#N/A", error]]
    assert answers(batch, book(sheet=unused)) == [("8", "")]


def test_strict_workbooks_escapes_and_rounded_floats(batch):
    data = book(sheet=[HEADER, ["dimension", "A1", 1, "a_x005F_x000D_b"], ["dimension", "A1", 77]])
    data = patched(data, rb"<v>77</v>", b"<v>3.0000000000000004</v>")
    first, second = table(batch(data).out)
    assert first["note"] == "a_x000D_b" and "rounding" in second["error"]
    old, new = (
        rb"schemas.openxmlformats.org/spreadsheetml/2006",
        b"purl.oclc.org/ooxml/spreadsheetml",
    )
    assert "Strict Open XML" in batch(patched(data, old, new)).err
