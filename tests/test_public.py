"""The public surface: its docstrings, and the one table that it is read from."""

import doctest
import inspect
import json
import re
import sys

import pytest

import kostant
from kostant._algebra.inquiries import ANSWERS
from kostant._cli.main import command
from kostant._questions import OPERATIONS

from .support import ROOT, run


def documented():
    for name in kostant.__all__:
        found = getattr(kostant, name)
        if not inspect.isclass(found):
            yield name, found
        elif not issubclass(found, Exception):
            own = (x for x in found.__mro__ if x.__module__.startswith("kostant"))
            for key, member in (pair for x in own for pair in vars(x).items()):
                function = getattr(member, "fget", getattr(member, "func", member))
                if inspect.isfunction(function) and (key[0] != "_" or key == "__call__"):
                    yield f"{name}.{key}", function


@pytest.mark.parametrize(("name", "function"), [pytest.param(*x, id=x[0]) for x in documented()])
def test_a_docstring_gives_the_arguments_and_an_example_that_runs(name, function):
    text = inspect.getdoc(function)
    listed = re.findall(r"^    ([\w, ]+): ", text.partition("Args:")[2], re.MULTILINE)
    assert {*", ".join(listed).split(", ")} - {""} == {*inspect.signature(function).parameters} - {
        "self"
    }
    names = {key: getattr(kostant, key) for key in kostant.__all__}
    example = doctest.DocTestParser().get_doctest(text, names, name, None, None)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried > failed == 0


@pytest.mark.parametrize("operation", OPERATIONS.values(), ids=str)
def test_each_operation_is_a_method_a_command_and_a_row(operation):
    owner, _, call = operation.call.rpartition(".")
    holder = kostant if owner == "kostant" else getattr(kostant, owner or "Algebra")
    parameters = inspect.signature(getattr(holder, call)).parameters
    if operation.by_simple_factors or (operation.q_analogue_of and operation.basis):
        positional = [x.name for x in parameters.values() if x.kind is x.POSITIONAL_OR_KEYWORD]
        assert positional[1:] == [argument.name for argument in operation.arguments]
        assert parameters["basis"].default == operation.basis
    word = operation.command or operation.name
    assert word in command.commands and operation in ANSWERS
    start = f"`{word} ALGEBRA" if operation.basis else f"| `{word} "
    assert start in (ROOT / "docs" / "commands.md").read_text("utf-8")
    assert f"`{operation.name}`" in (ROOT / "docs" / "batch.md").read_text("utf-8")


def test_the_top_of_the_package_stays_small():
    assert sum(path.is_file() for path in (ROOT / "kostant").iterdir()) <= 8


def test_the_class_of_algebras_points_to_the_function():
    with pytest.raises(TypeError, match=r"kostant.algebra\("):
        kostant.Algebra("B3")


def test_a_row_and_an_answer_make_a_command_and_a_batch_op(tmp_path):
    """The new operation takes no algebra. Only its public call is left to write."""
    script = """
from kostant import _questions as table
roles = {"shape": table.Role.SHAPE}
row = table.Operation(
    "boxes", "kostant.boxes", "size", table.Yields.INTEGER, roles, "", help=("Count boxes.", "3,1")
)
from kostant._algebra.inquiries import ANSWERS
ANSWERS[row] = lambda inquiry, options: sum(*inquiry.arguments)
from kostant._cli.main import main
main()
"""
    (questions := tmp_path / "questions.jsonl").write_text('{"op": "boxes", "args": [[5, 2]]}\n')
    assert run(sys.executable, "-c", script, "boxes", "3,1").stdout == "4\n"
    assert json.loads(run(sys.executable, "-c", script, "batch", questions).stdout)["value"] == "7"
