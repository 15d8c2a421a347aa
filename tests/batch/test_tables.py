"""Tables as people type them, and the operations whose answers are not counts."""

import io
import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kostant._batch.layouts import read_layout
from kostant._batch.rows import request_in
from kostant._questions import CHARACTER, COUNTS, DECOMPOSE, DIMENSION

from ..cli.test_commands import answer
from .test_batch import records, table

HEADER = "op,algebra,lambda,mu,nu,basis\n"


def results(outcome):
    return [row["value"] or row["error"] for row in table(outcome.out)]


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize(
    "title", ["lambda{}", "Lambda_{}", "lam{}", "lambda[{}]", "λ{}", "lambda {}", "lambda_{{{}}}"]
)
def test_a_column_for_each_label(title, first, batch):
    a, b, c = (title.format(first + k) for k in range(3))
    text = f"mu3,{c},op,{a},algebra,mu[1],{b},mu_2\n0,0,multiplicity,1,B3,0,2,0\n"
    text += ",NA,multiplicity,1.0,A2,0,1,0\n,,dimension,4,A1\n"
    assert results(batch(text)) == ["15", "2", "5"]


def test_labels_go_by_number_and_not_by_spelling(batch):
    titles = sorted(f"lambda{k}" for k in range(1, 12))
    cells = ["1" if title == "lambda2" else "0" for title in titles]
    text = f"op,algebra,{','.join(titles)}\ndimension,A11,{','.join(cells)}\n"
    assert results(batch(text)) == ["66"]


@pytest.mark.parametrize(
    ("cells", "result"),
    [
        ("A2,1,,1", "lambda2 is empty"),
        ("A2,1,1,1", "3 coordinates"),
        ('A3,"1,5",1', "one number"),
        ("A2,,,", "lambda is missing"),
        ("A2,1,(1)", "negative"),
        ("A2,1,01", "leading zero"),
        ("A2,1,123456789012345000", "rounded"),
        ("A2,1,9007199254740992.0", "rounded"),
        ("A1,[123456789012345000]", "123456789012345001"),
    ],
)
def test_a_doubtful_label(cells, result, batch):
    (found,) = results(batch(f"op,algebra,lambda1,lambda2,lambda3\ndimension,{cells}\n"))
    assert result in found


def test_numbered_columns_beside_a_whole_weight_are_carried(batch):
    assert results(batch("op,algebra,lambda,lambda1,mu2\ndimension,A1,2,x,y\n")) == ["3"]


def test_a_key_for_each_label(batch):
    line = '{"op": "dimension", "algebra": "A2", "lam2": 1.0, "lam1": 1, "lam3": NaN, "mu1": null}'
    assert records(batch(line).out)[0]["value"] == "8"


@given(
    st.lists(st.lists(st.integers(0, 10**20), min_size=3, max_size=3), min_size=2, max_size=2),
    st.sampled_from(["[{}]", "({})", "{{{}}}", "[ {} ]", "<{}>", "X[{}]", "np.array([{}])"]),
    st.sampled_from([",", ", ", " ", ";"]),
    st.sampled_from(",;\t"),
    st.permutations(range(5)),
)
def test_brackets_need_no_quotes(weights, brackets, separator, delimiter, order):
    typed = [brackets.format(separator.join(map(str, weight))) for weight in weights]
    rows = ["op", "algebra", "lambda", "mu", "note"], ["multiplicity", "B3", *typed, "1) a"]
    text = "".join(delimiter.join(row[k] for k in order) + "\n" for row in rows)
    layout = read_layout(io.StringIO(text), "")
    (row,) = layout.rows()
    assert request_in(layout, row).question.weights == tuple(map(tuple, weights))
    assert row.fields[order.index(4)] == "1) a"


def test_rejoined_weights_are_written_in_quotes(batch):
    out = batch("op,algebra,lambda,mu\nmultiplicity,B3,[1,2,0],[0,0,0]\n").out
    assert out.endswith('\nmultiplicity,B3,"[1,2,0]","[0,0,0]",15,\n')
    (row,) = table(batch("op,algebra,lambda,a,b\ndimension,A2,[1,1],(x,y)\n").out)
    assert (row["a"], row["b"], row["value"]) == ("(x", "y)", "8")
    (row,) = table(batch("was,op,algebra,lambda\n[0,1],dimension,A2,[1,1]\n").out)
    assert (row["was"], row["value"]) == ("[0,1]", "8")
    assert "closing bracket" in results(batch(HEADER + "multiplicity,A2,[1,1,[0,0]\n"))[0]


@pytest.mark.parametrize("mark", ["NA", "nan", "NaN", "-", "—", "None", "NULL", "#N/A", "<NA>"])
def test_marks_for_nothing(mark, batch):
    out = batch(f"{HEADER}partition,A2,1 1,{mark},{mark}, {mark}\ndimension,A1,{mark}\n").out
    for found in (table(out), table(batch(out).out)):
        assert found[0]["value"] == "2" and re.match(
            "lambda (is missing|holds .* #N/A)", found[1]["error"]
        )


def test_comments_are_left_out_and_numbered_questions_are_not(batch):
    plain = HEADER + "dimension,A1,2\n"
    comments = '# a, b\n  #dimension,A1,5\n// c\n# "d,"e\n#,,,,,,,,,,f\n'
    assert batch(plain.replace("\n", "\n" + comments)) == batch(plain)
    found = results(batch("id,op,algebra,lambda\n#1,dimension,A1,2\n# a, b, c\n#2,dim,A1,2\n"))
    assert len(found) == 2 and found[0] == "3" and "unknown op" in found[1]
    assert "unknown op" in results(batch(HEADER + "#REF!,A1,2\n"))[0]
    assert "dimension,A1,2" in batch(HEADER + '# a,"b\ndimension,A1,2\n# c"\n').out


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("algebra,lambda,mu", "no column op"),
        ("Some title\nalgebra;lambda1;lambda2", "no column op"),
        ("op\ttype\tlambda", "no column algebra"),
        ("lambda,mu", "no column op and no column algebra"),
        ("op algebra lambda mu", "separated by spaces"),
        ('"op"   "algebra"  "lambda"', "separated by spaces"),
        ("algebra lambda mu", "separated by spaces"),
        ("op:algebra:lambda", "does not split"),
        ("# op,algebra,lambda", "is a comment"),
        ("op,algebra,lambda1,lambda3", "no lambda2"),
        ("op,algebra,lambda1,lam_1", "more than one lambda1"),
    ],
)
def test_a_header_is_told_its_fault(header, cause, batch):
    status, out, err = batch(f"{header}\nB3,1,2\n")
    assert (status, out) == (2, "") and cause in err


def test_dimensions_and_listings_in_a_table(batch):
    rows = "dimension,B3,[1,0,1]\ncharacter,B3,[1,0,1]\ndominant_character,A2,[1,1],,,root\n"
    rows += "decompose,B3,[1,0,0],[1/2,1/2,1/2],,canonical\nstretched_dimension,A1,1\n"
    *found, stretched, refused = results(batch(f"{HEADER}{rows}character,B12,{'9000 ' * 12}\n"))
    assert found == [
        "48",
        "[1,0,1]: 1; [0,0,1]: 3",
        "[1,1]: 1; [0,0]: 2",
        "[3/2,1/2,1/2]: 1; [1/2,1/2,1/2]: 1",
    ]
    assert "can be stretched" in stretched and refused.startswith("refused: ")


@pytest.mark.parametrize("operation", [*COUNTS, DIMENSION, CHARACTER, DECOMPOSE], ids=str)
@pytest.mark.parametrize(("basis", "weight"), [("dynkin", "2,2"), ("canonical", "3/2,1/2")])
def test_a_line_is_answered_as_the_command_answers(operation, basis, weight, batch):
    weights = [weight] * len(operation.arguments)
    printed = json.loads(answer(operation.name, "B2", *weights, "--basis", basis, "--format=json"))
    question = {key: printed[key] for key in ("op", "algebra", "basis", "args")}
    assert records(batch(json.dumps(question)).out) == [printed]
    (again,) = records(batch(json.dumps(printed | {"op": operation.call})).out)
    for key in printed.keys() - question.keys():
        assert again[key] == again[f"input_{key}"] == printed[key]
