"""The commands that ask one question: how it is asked, and those that the table gives."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click

from .._algebra.inquiries import answer, stretched
from .._algebra.typed import read_typed
from .._algebra.written import polynomial_member, polynomial_text, shapes_member
from .._input.text import digits, json_weight
from .._lie.products import Reductive, alone
from .._planning.options import METHODS, Options
from .._questions import (
    CHARACTER,
    DIMENSION,
    GRADED,
    MULTIPLICITY,
    PARTITION,
    TENSOR,
    Inquiry,
    Operation,
    Question,
    Yields,
)
from .._representations.printing import as_lie
from .._representations.sheets import sheet_of
from . import characters, options, shell

# What each command does, and its examples.
_HELP = {
    PARTITION: ("Count the ways to write A as a sum of positive roots.", "A3 6,8,6"),
    MULTIPLICITY: (
        "The multiplicity of the weight MU in V(LAM).",
        "A3 3,2,1,-6 2,2,-2,-2 --basis canonical",
        "A2 5,3 1,2 --formula",
        "F4 1,0,0,0 0,0,0,0 --q",
    ),
    TENSOR: (
        "The multiplicity of V(NU) in V(LAM) x V(MU).",
        "B3 46,42,38 38,36,42 41,36,44",
        "B3 0,15,5 12,15,3 6,15,6 --stretch",
    ),
    DIMENSION: ("The dimension of V(LAM).", "B3 1,0,1"),
    CHARACTER: (
        "List the dominant weights of V(LAM).\n\n"
        "Each comes with its multiplicity and the size of its Weyl orbit, from the highest down.",
        "B3 1,0,1",
        "A2 6,3 --plot a2.png",
    ),
}

Record = dict[str, Any]  # the start of an answer in JSON, in the form that `kostant batch` reads


def _count(
    question: Question | Inquiry,
    record: Record,
    form: str,
    method: str = "auto",
    stretch: bool = False,
    formula: bool = False,
    scheduler: str | None = None,
) -> None:
    name = question.operation.name
    if not stretch and not formula:
        with shell.cluster(scheduler) as executor, shell.progress_bar(name) as progress:
            value = digits(answer(question, Options(method, executor, progress)))
        print(json.dumps(record | {"value": value}) if form == "json" else value)
        return
    if stretch and formula:
        raise click.UsageError("give --stretch or --formula, not both")
    if method == "classical" and formula:
        raise click.UsageError("--formula needs the chamber method: leave out --method classical")
    if method == "classical":
        raise click.UsageError("--stretch chooses a method for each count: leave out --method")
    if scheduler is not None:
        flag = "--stretch" if stretch else "--formula"
        raise click.UsageError(f"{flag} runs on this machine only: leave out --scheduler")
    with shell.progress_bar(name) as progress:
        if formula:
            from .._formulas import multivariate

            if isinstance(question, Inquiry):
                raise click.UsageError(
                    f"--formula needs a simple algebra, and not {question.group}"
                )
            text = multivariate.formula(question, record["basis"]).export(form)
        else:
            text = stretched(question, progress).export(form)
    if stretch and form == "json":
        text = json.dumps(record | {"op": f"stretched_{name}"} | json.loads(text))
    print(text)


def _weights(
    question: Question | Inquiry, record: Record, form: str, plot: Path | None = None
) -> None:
    if plot is not None:
        if isinstance(question, Inquiry):
            raise click.UsageError(
                "--plot takes a simple algebra, and one or two weights as numbers"
            )
        if question.system.rank != 2:
            raise click.UsageError(f"--plot draws A2, B2, C2 and G2 only, not {question.system}")
        with shell.needs_extra("plot", "--plot"):
            from .._pictures.weight_diagrams import draw
    with shell.progress_bar(question.operation.name) as progress:
        table = answer(question, Options(progress=progress))
        if plot is not None and isinstance(question, Question):
            draw(question, table, plot)
        sheet = None if form == "lie" else sheet_of(question, table, record["basis"], form)
    if sheet is not None:
        characters.print_sheet(sheet, form, record)
    else:
        print(
            as_lie(
                question.target if isinstance(question, Inquiry) else alone(question.system), table
            )
        )


def _polynomial(question: Inquiry, record: Record, form: str, **others: Any) -> None:
    for name, value in others.items():
        if value not in (None, False, "auto"):
            raise click.UsageError(f"give --q or --{name}, not both")
    with shell.progress_bar(question.operation.name) as progress:
        found = answer(question, Options(progress=progress))
    if form == "json":
        print(f"{json.dumps(record)[:-1]}, {polynomial_member(found)}}}")
    else:
        print(polynomial_text(found, form))


def _shapes(question: Inquiry, record: Record, form: str) -> None:
    with shell.progress_bar(question.operation.name) as progress:
        table = answer(question, Options(progress=progress))
    if form == "json":
        print(f"{json.dumps(record)[:-1]}, {shapes_member(table)}}}")
    else:
        characters.print_shapes(table, form)


class _Handling(NamedTuple):
    """How the command treats one kind of answer."""

    run: Callable[..., None]
    options: Sequence[Callable[[Any], Any]]


_HANDLING = {
    Yields.COUNT: _Handling(
        _count,
        (
            options.method(METHODS),
            click.option("--stretch", is_flag=True, help="The count at t times the weights."),
            click.option("--formula", is_flag=True, help="A formula valid around these weights."),
            options.form(options.FORMULA_FORMATS),
            options.scheduler,
        ),
    ),
    Yields.POLYNOMIAL: _Handling(_polynomial, ()),
    Yields.SHAPES: _Handling(_shapes, ()),
    Yields.INTEGER: _Handling(_count, (options.form(),)),
    Yields.WEIGHTS: _Handling(
        _weights, (options.form(), options.plot("At rank 2, also draw the weights."))
    ),
}


def ask(
    operation: Operation,
    group: Reductive,
    words: dict[str, str],
    basis: str,
    settings: dict[str, Any],
    **choices: Any,
) -> None:
    """Read a question, and print its answer. `choices` are the options of its kind of answer."""
    question, typed = read_typed(operation, group, [*words.items()], basis, settings)
    record = {"op": operation.name, "algebra": group.name, "basis": basis}
    record = record if operation.basis else {"op": operation.name}
    arguments = [x if isinstance(x, str) else json_weight(x) for x in typed]
    given = {key: text.strip() for key, text in settings.items() if text is not None}
    _HANDLING[operation.yields].run(question, record | {"args": arguments} | given, **choices)


def _command_for(operation: Operation) -> click.Command:
    names, handling = [x.name for x in operation.arguments], _HANDLING[operation.yields]

    def run(group: Reductive, basis: str, **choices: Any) -> None:
        chosen = GRADED[operation] if choices.pop("q", False) else operation
        ask(chosen, group, {name: choices.pop(name) for name in names}, basis, {}, **choices)

    function: Any = run
    if operation in GRADED:
        function = click.option("--q", is_flag=True, help="The q-analogue, a polynomial.")(function)
    for add in reversed(
        (options.weights(*names), options.basis(operation.basis), *handling.options)
    ):
        function = add(function)
    purpose, *examples = _HELP[operation]
    lines = [f"  kostant {operation.name} {example}" for example in examples]
    text = "\n".join([purpose, "", "\b", "Examples:" if lines[1:] else "Example:", *lines])
    return click.command(operation.name, cls=options.WeightCommand, help=text)(function)


COMMAND_LIST = tuple(map(_command_for, _HELP))
