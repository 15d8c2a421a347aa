"""How a command asks one question, and the commands that are built from `OPERATIONS`."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from .. import _questions as operations
from .._algebra import inquiries, written
from .._algebra.inquiries import answer
from .._algebra.typed import read_typed
from .._algebra.written import polynomial_member, polynomial_text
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
    series: bool = False,
    formula: bool = False,
    scheduler: str | None = None,
) -> None:
    name = question.operation.name
    if not (flag := options.given(stretch=stretch, series=series, formula=formula)):
        with shell.cluster(scheduler) as executor, shell.progress_bar(name) as progress:
            value = digits(answer(question, Options(method, executor, progress)))
        print(json.dumps(record | {"value": value}) if form == "json" else value)
        return
    if stretch + series + formula > 1:
        raise click.UsageError(
            f"give {flag} or {options.given(formula=formula, series=series)}, not both"
        )
    if method == "classical" and formula:
        raise click.UsageError("--formula needs the chamber method: leave out --method classical")
    if method == "classical":
        raise click.UsageError(f"{flag} chooses a method for each count: leave out --method")
    of_root_system = question.operation in operations.COUNTS
    if scheduler is not None and (formula or of_root_system):
        raise click.UsageError(f"{flag} runs on this machine only: leave out --scheduler")
    if formula and of_root_system and isinstance(question, Inquiry):
        raise click.UsageError(f"--formula needs a simple algebra, and not {question.group}")
    with shell.cluster(scheduler) as executor, shell.progress_bar(name) as progress:
        chosen = Options(executor=executor, progress=progress)
        if formula:
            text = inquiries.formula(question, record.get("basis", ""), chosen).export(form)
        else:
            text = (inquiries.series if series else inquiries.stretched)(question, chosen).export(
                form
            )
    if stretch and form == "json":
        text = json.dumps(record | {"op": f"stretched_{name}"} | json.loads(text))
    elif series and form == "json":
        text = json.dumps(record | {"op": f"series_{name}", "series": json.loads(text)})
    print(text)


def _refuse_others(flag: str, others: dict[str, Any]) -> None:
    if other := options.given(**others):
        raise click.UsageError(f"give {flag} or {other}, not both")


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
    _refuse_others("--q", others)
    with shell.progress_bar(question.operation.name) as progress:
        found = answer(question, Options(progress=progress))
    if form == "json":
        print(f"{json.dumps(record)[:-1]}, {polynomial_member(found)}}}")
    else:
        print(polynomial_text(found, form))


def _print_table(question: Inquiry, record: Record, form: str) -> None:
    operation = question.operation
    with shell.progress_bar(operation.name) as progress:
        table = answer(question, Options(progress=progress))
    table = inquiries.in_basis(question, table, record.get("basis", ""))
    if form == "json":
        print(f"{json.dumps(record)[:-1]}, {written.table_member(table, operation.yields)}}}")
    elif operation.yields is Yields.SHAPES:
        characters.print_terms(table, form, ("partition", "coefficient"), "s_")
    elif operation is operations.DEMAZURE:
        characters.print_terms(table, form, ("weight", "multiplicity"), "e^")
    else:
        characters.print_terms(table, form, ("exponents", "invariants"), "x^")


def _print_list(question: Inquiry, record: Record, form: str, scheduler: str | None = None) -> None:
    operation = question.operation
    with shell.cluster(scheduler) as executor, shell.progress_bar(operation.name) as progress:
        found = answer(question, Options(executor=executor, progress=progress))
    found = inquiries.in_basis(question, found, record["basis"])
    if form == "json":
        print(f"{json.dumps(record)[:-1]}, {written.list_member(operation, found)}}}")
    elif operation is operations.BOTT:
        print(
            f"{written.list_text(found[1])} in degree {found[0]}" if found else "0 in every degree"
        )
    else:
        lines = found if operation is operations.VALID_ELEMENTS else [found]
        print(*(written.list_text(x) + "\n" for x in lines), sep="", end="")


def _print_series(question: Inquiry, record: Record, form: str, scheduler: str | None) -> None:
    with shell.cluster(scheduler) as executor, shell.progress_bar("series") as progress:
        text = answer(question, Options(executor=executor, progress=progress)).export(form)
    print(json.dumps(record | {"series": json.loads(text)}) if form == "json" else text)


def _print_pieces(
    question: Inquiry, record: Record, form: str, plot: Path | None, **others: Any
) -> None:
    _refuse_others("--pieces", others)
    if plot is not None:
        with shell.needs_extra("plot", "--plot"):
            from .._pictures.pieces import check_drawable, draw_pieces
        if question.operation.pieces_of in operations.COUNTS:  # before the work
            check_drawable(len(question.setting.lattice))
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
    Yields.SHAPES: _print_table,
    Yields.TERMS: _print_table,
    Yields.LIST: _print_list,
    Yields.SERIES: _print_series,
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
    given = {
        key: x.strip() if isinstance(x, str) else x for key, x in settings.items() if x is not None
    }
    _PRINTERS[operation.yields](question, record | {"args": arguments} | given, **choices)


def command_for(operation: Operation) -> click.Command:
    """The command for an operation, built from its entry in `OPERATIONS`."""
    names, has_formulas = [x.name for x in operation.arguments], bool(operation.letters)
    graded = next((x for x in operations.OPERATIONS.values() if x.q_analogue_of is operation), None)
    fusion = next((x for x in operations.OPERATIONS.values() if x.at_level_of is operation), None)
    name = operation.command or operation.name
    whole = next((x for x in operations.OPERATIONS.values() if x.pieces_of is operation), None)

    def run(group: Reductive = operations.NO_ALGEBRA, basis: str = "", **choices: Any) -> None:
        words = {name: choices.pop(name) for name in names}
        if (level := choices.pop("level", None)) is not None:
            _refuse_others("--level", {x: y for x, y in choices.items() if x != "form"})
        if choices.pop("pieces", False) and whole:
            return ask(whole, group, {x: y or "" for x, y in words.items()}, basis, {}, **choices)
        if missing := [name for name, word in words.items() if word is None]:
            raise click.UsageError(f"Missing argument '{missing[0].upper()}'.")
        if whole and choices.pop("plot") is not None:
            raise click.UsageError("--plot draws the pieces: add --pieces")
        if level is not None and fusion:
            return ask(fusion, group, words, basis, {"level": level}, form=choices["form"])
        chosen = graded if choices.pop("q", False) and graded else operation
        ask(chosen, group, words, basis, {x: choices.pop(x) for x in operation.settings}, **choices)

    formats = ("text", "json") if operation.yields is Yields.LIST else options.FORMATS
    offered = (
        (operation.basis, options.algebra),
        *((True, click.argument(x, required=not whole)) for x in names),
        *(
            (True, click.argument(x) if x == "word" else click.option(f"--{x}"))
            for x in operation.settings
        ),
        (operation.basis, options.basis(operation.basis or "dynkin")),
        (operation in operations.COUNTS, options.method(METHODS)),
        (operation.stretches, options.stretching("The count at t times the weights.")),
        (has_formulas, options.flag("--formula", "A formula valid around these weights.")),
        (True, options.form(options.FORMULA_FORMATS if operation.stretches else formats)),
        (operation in operations.COUNTS, options.scheduler),
        (operation is operations.CHARACTER, options.plot("At rank 2, also draw the weights.")),
        (
            whole,
            options.flag("--pieces", "The whole formula. Weights may hold symbols, or be free."),
        ),
        (whole, options.plot("With --pieces and two or three symbols, also draw the pieces.")),
        (graded, options.flag("--q", "The q-analogue, a polynomial.")),
        (fusion, options.level),
    )
    function: Any = run
    for wanted, add in reversed(offered):
        function = add(function) if wanted else function
    purpose, *examples = operation.help
    lines = [f"  kostant {name} {example}" for example in examples]
    text = "\n".join([purpose, "", "\b", "Examples:" if lines[1:] else "Example:", *lines])
    return click.command(name, cls=options.WeightCommand, help=text)(function)


COMMAND_LIST = [
    command_for(operation) for operation in operations.OPERATIONS.values() if operation.help
]
