"""The commands that ask one question: one for each entry in the table of operations."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click

from .._input.text import digits, json_weight
from .._input.weights import read_question
from .._lie.systems import RootSystem
from .._planning.options import METHODS, Options
from .._planning.planner import answer
from .._questions import (
    CHARACTER,
    DECOMPOSE,
    DIMENSION,
    MULTIPLICITY,
    PARTITION,
    TENSOR,
    Operation,
    Question,
    Yields,
)
from . import characters, options, shell

# What each command does, and its examples.
_HELP = {
    PARTITION: ("Count the ways to write A as a sum of positive roots.", "A3 6,8,6"),
    MULTIPLICITY: (
        "The multiplicity of the weight MU in V(LAM).",
        "A3 3,2,1,-6 2,2,-2,-2 --basis canonical",
        "A2 5,3 1,2 --formula",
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
    DECOMPOSE: (
        "List the summands of V(LAM) x V(MU).\n\n"
        "Each comes with its coefficient and its dimension, from the highest down.",
        "B3 1,0,0 0,0,1",
        "B2 4,3 3,4 --plot b2.png",
    ),
}

Record = dict[str, Any]  # the start of an answer in JSON, in the form that `kostant batch` reads


def _count(
    question: Question,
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

            text = multivariate.formula(question, record["basis"]).export(form)
        else:
            from .._formulas.stretching import stretched

            text = stretched(question, progress).export(form)
    if stretch and form == "json":
        text = json.dumps(record | {"op": f"stretched_{name}"} | json.loads(text))
    print(text)


def _weights(question: Question, record: Record, form: str, plot: Path | None) -> None:
    if plot is not None:
        if question.system.rank != 2:
            raise click.UsageError(f"--plot draws A2, B2, C2 and G2 only, not {question.system}")
        with shell.needs_extra("plot", "--plot"):
            from .._pictures.weight_diagrams import draw
    with shell.progress_bar(question.operation.name) as progress:
        table = answer(question, Options(progress=progress))
        if plot is not None:
            draw(question, table, plot)
        sheet = characters.sheet_of(question, table, record["basis"], form)
    characters.print_sheet(sheet, form, record)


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
    Yields.INTEGER: _Handling(_count, (options.form(),)),
    Yields.WEIGHTS: _Handling(
        _weights, (options.form(), options.plot("At rank 2, also draw the weights."))
    ),
}


def command_for(operation: Operation) -> click.Command:
    names, handling = [x.name for x in operation.arguments], _HANDLING[operation.yields]

    def ask(system: RootSystem, basis: str, **settings: Any) -> None:
        values = [settings.pop(name) for name in names]
        question = read_question(operation, system, values, basis)
        record = {"op": operation.name, "algebra": system.name, "basis": basis}
        handling.run(question, record | {"args": [*map(json_weight, values)]}, **settings)

    function: Any = ask
    for add in reversed(
        (options.weights(*names), options.basis(operation.basis), *handling.options)
    ):
        function = add(function)
    purpose, *examples = _HELP[operation]
    lines = [f"  kostant {operation.name} {example}" for example in examples]
    text = "\n".join([purpose, "", "\b", "Examples:" if lines[1:] else "Example:", *lines])
    return click.command(operation.name, cls=options.WeightCommand, help=text)(function)
