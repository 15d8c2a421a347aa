"""The commands `partition`, `multiplicity`, `tensor` and `dimension`."""

import json
from collections.abc import Callable, Sequence
from typing import Any

import click

from .._algebra import Algebra
from .._batch.notation import decimal, json_weight
from .._planner import METHODS
from .._weights import Number, read_weights
from . import options, shell

Weights = Sequence[Sequence[Number]]


def question_record(op: str, algebra: Algebra, basis: str, values: Weights) -> dict[str, Any]:
    """The start of an answer in JSON, in the form that `kostant batch` reads."""
    arguments = [json_weight(weight) for weight in values]
    return {"op": op, "algebra": algebra.name, "basis": basis, "args": arguments}


def _counting_command(*names: str, basis: str = "dynkin") -> Callable[[Any], click.Command]:
    decorators = (
        click.command(cls=options.WeightCommand),
        options.weights(*names),
        options.basis(basis),
        options.method(METHODS),
        click.option("--stretch", is_flag=True, help="The count at t times the weights."),
        click.option("--formula", is_flag=True, help="A formula valid around these weights."),
        options.form(options.FORMULA_FORMATS),
        options.scheduler,
    )

    def decorate(function: Any) -> click.Command:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


@_counting_command("a", basis="root")
def partition(a: list[Number], **settings: Any) -> None:
    """Count the ways to write A as a sum of positive roots.

    \b
    Example:
      kostant partition A3 6,8,6
    """
    _answer("partition", (a,), **settings)


@_counting_command("lam", "mu")
def multiplicity(lam: list[Number], mu: list[Number], **settings: Any) -> None:
    """The multiplicity of the weight MU in V(LAM).

    \b
    Examples:
      kostant multiplicity A3 3,2,1,-6 2,2,-2,-2 --basis canonical
      kostant multiplicity A2 5,3 1,2 --formula
    """
    _answer("multiplicity", (lam, mu), **settings)


@_counting_command("lam", "mu", "nu")
def tensor(lam: list[Number], mu: list[Number], nu: list[Number], **settings: Any) -> None:
    """The multiplicity of V(NU) in V(LAM) x V(MU).

    \b
    Examples:
      kostant tensor B3 46,42,38 38,36,42 41,36,44
      kostant tensor B3 0,15,5 12,15,3 6,15,6 --stretch
    """
    _answer("tensor", (lam, mu, nu), **settings)


@click.command(cls=options.WeightCommand)
@options.weights("lam")
@options.basis()
@options.form()
def dimension(algebra: Algebra, lam: list[Number], basis: str, form: str) -> None:
    """The dimension of V(LAM).

    \b
    Example:
      kostant dimension B3 1,0,1
    """
    with shell.progress_bar("dimension"):
        digits = decimal(algebra.dimension(lam, basis=basis))
    _print_count(digits, form, question_record("dimension", algebra, basis, (lam,)))


def _print_count(digits: str, form: str, record: dict[str, Any]) -> None:
    print(json.dumps(record | {"value": digits}) if form == "json" else digits)


def _answer(
    op: str,
    values: Weights,
    algebra: Algebra,
    basis: str,
    method: str,
    stretch: bool,
    formula: bool,
    form: str,
    scheduler: str | None,
) -> None:
    read_weights(algebra._system, values, basis)  # a mistake should not wait for a cluster
    if not stretch and not formula:
        with shell.cluster(scheduler) as executor, shell.progress_bar(op) as progress:
            digits = decimal(algebra._count(values, basis, method, executor, progress, once=True))
        _print_count(digits, form, question_record(op, algebra, basis, values))
        return
    flag = "--stretch" if stretch else "--formula"
    if stretch and formula:
        raise click.UsageError("give --stretch or --formula, not both")
    if method == "classical":
        raise click.UsageError(f"{flag} needs the chamber method: leave out --method classical")
    if scheduler is not None:
        raise click.UsageError(f"{flag} runs on this machine only: leave out --scheduler")
    with shell.progress_bar(op):
        from .. import _formulas

        if formula:
            text = _formulas.formula(algebra._system, values, basis).export(form)
        else:
            text = _formulas.stretched(algebra._system, values, basis, once=True).export(form)
    if stretch and form == "json":
        record = question_record(f"stretched_{op}", algebra, basis, values)
        text = json.dumps(record | json.loads(text))
    print(text)
