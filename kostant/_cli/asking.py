"""How a command asks one question, and the commands that are built from `OPERATIONS`."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from .. import _questions as operations
from .._algebra.inquiries import answer, stretched
from .._algebra.typed import read_typed
from .._algebra.written import polynomial_member, polynomial_text, shapes_member
from .._input.text import digits, json_weight
from .._lie.products import Reductive, as_reductive
from .._planning.options import METHODS, Options
from .._questions import Inquiry, Operation, Question, Yields
from .._representations.printing import as_lie
from .._representations.sheets import sheet_of
from . import characters, options, shell

Record = dict[str, Any]  # the start of an answer in JSON, in the form that `kostant batch` reads


def _print_count(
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
                problem = f"--formula needs a simple algebra, and not {question.group}"
                raise click.UsageError(problem)
            text = multivariate.formula(question, record["basis"]).export(form)
        else:
            text = stretched(question, progress).export(form)
    if stretch and form == "json":
        text = json.dumps(record | {"op": f"stretched_{name}"} | json.loads(text))
    print(text)


def _print_weights(
    question: Question | Inquiry, record: Record, form: str, plot: Path | None = None
) -> None:
    if plot is not None:
        if isinstance(question, Inquiry):
            problem = "--plot takes a simple algebra, and one or two weights as numbers"
            raise click.UsageError(problem)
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
        group = question.target if isinstance(question, Inquiry) else as_reductive(question.system)
        print(as_lie(group, table))


def _print_polynomial(question: Inquiry, record: Record, form: str, **others: Any) -> None:
    for name, value in others.items():
        if value not in (None, False, "auto"):
            raise click.UsageError(f"give --q or --{name}, not both")
    with shell.progress_bar(question.operation.name) as progress:
        found = answer(question, Options(progress=progress))
    if form == "json":
        print(f"{json.dumps(record)[:-1]}, {polynomial_member(found)}}}")
    else:
        print(polynomial_text(found, form))


def _print_shapes(question: Inquiry, record: Record, form: str) -> None:
    with shell.progress_bar(question.operation.name) as progress:
        table = answer(question, Options(progress=progress))
    if form == "json":
        print(f"{json.dumps(record)[:-1]}, {shapes_member(table)}}}")
    else:
        characters.print_shapes(table, form)


def _print_pieces(
    question: Inquiry, record: Record, form: str, plot: Path | None, **others: Any
) -> None:
    for name, value in others.items():
        if value not in (None, False, "auto"):
            raise click.UsageError(f"give --pieces or --{name}, not both")
    if plot is not None:
        with shell.needs_extra("plot", "--plot"):
            from .._pictures.pieces import check_drawable, draw_pieces
        check_drawable(question.setting)
    with shell.progress_bar("pieces") as progress:
        found = answer(question, Options(progress=progress))
        text = found.export(form)
        if plot is not None:
            draw_pieces(found, plot)
    print(text)


_PRINTERS: dict[Yields, Callable[..., None]] = {
    Yields.INTEGER: _print_count,
    Yields.POLYNOMIAL: _print_polynomial,
    Yields.PIECES: _print_pieces,
    Yields.SHAPES: _print_shapes,
    Yields.WEIGHTS: _print_weights,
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
    _PRINTERS[operation.yields](question, record | {"args": arguments} | given, **choices)


def command_for(operation: Operation) -> click.Command:
    """The command for an operation, built from its entry in `OPERATIONS`."""
    names, has_formulas = [x.name for x in operation.arguments], bool(operation.letters)
    graded = next((x for x in operations.OPERATIONS.values() if x.q_analogue_of is operation), None)

    whole = next((x for x in operations.OPERATIONS.values() if x.pieces_of is operation), None)

    def run(group: Reductive = operations.NO_ALGEBRA, basis: str = "", **choices: Any) -> None:
        words = {name: choices.pop(name) for name in names}
        if choices.pop("pieces", False) and whole:
            return ask(whole, group, {x: y or "" for x, y in words.items()}, basis, {}, **choices)
        if missing := [name for name, word in words.items() if word is None]:
            raise click.UsageError(f"Missing argument '{missing[0].upper()}'.")
        if whole and choices.pop("plot") is not None:
            raise click.UsageError("--plot draws the pieces: add --pieces")
        chosen = graded if choices.pop("q", False) and graded else operation
        ask(chosen, group, words, basis, {x: choices.pop(x) for x in operation.settings}, **choices)

    offered = (
        (operation.basis, options.algebra),
        *((True, click.argument(name, required=not whole)) for name in names),
        *((True, click.option(f"--{name}")) for name in operation.settings),
        (operation.basis, options.basis(operation.basis or "dynkin")),
        (operation in operations.COUNTS, options.method(METHODS)),
        (operation.stretches, options.flag("--stretch", "The count at t times the weights.")),
        (has_formulas, options.flag("--formula", "A formula valid around these weights.")),
        (True, options.form(options.FORMULA_FORMATS if operation.stretches else options.FORMATS)),
        (operation in operations.COUNTS, options.scheduler),
        (operation is operations.CHARACTER, options.plot("At rank 2, also draw the weights.")),
        (
            whole,
            options.flag("--pieces", "The whole formula. Weights may hold symbols, or be free."),
        ),
        (whole, options.plot("With --pieces and two or three symbols, also draw the pieces.")),
        (graded, options.flag("--q", "The q-analogue, a polynomial.")),
    )
    function: Any = run
    for wanted, add in reversed(offered):
        function = add(function) if wanted else function
    purpose, *examples = operation.help
    lines = [f"  kostant {operation.name} {example}" for example in examples]
    text = "\n".join([purpose, "", "\b", "Examples:" if lines[1:] else "Example:", *lines])
    return click.command(operation.name, cls=options.WeightCommand, help=text)(function)


COMMAND_LIST = [
    command_for(operation) for operation in operations.OPERATIONS.values() if operation.help
]
