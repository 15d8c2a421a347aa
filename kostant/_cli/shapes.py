"""The commands about partitions, which take no algebra."""

from typing import Any

import click

from .. import _questions as operations
from .._questions import Operation
from . import options
from .asking import ask

_stretch = options.flag("--stretch", "The count at t times the partitions.")


def _ask(operation: Operation, *texts: str | None, rows: str | None = None, **choices: Any) -> None:
    words = {x.name: text for x, text in zip(operation.arguments, texts) if text is not None}
    ask(operation, operations.NO_ALGEBRA, words, "", {"rows": rows}, **choices)


@click.command(cls=options.WeightCommand)
@click.argument("shape")
@click.argument("content")
@click.option("--inner", metavar="PARTITION", help="Cut this out of the shape.")
@options.flag("--q", "The Kostka-Foulkes polynomial.")
@_stretch
@options.form(options.FORMULA_FORMATS)
def kostka(shape: str, content: str, inner: str | None, q: bool, stretch: bool, form: str) -> None:
    """Count the semistandard tableaux of a SHAPE and a CONTENT.

    \b
    Examples:
      kostant kostka 4,2,1 2,2,2,1
      kostant kostka 4,2,1 2,2,2,1 --q
      kostant kostka 4,2,1 2,2,1 --inner 2
    """
    if not q:
        _ask(operations.KOSTKA, shape, content, inner, form=form, stretch=stretch)
    elif stretch:
        raise click.UsageError("give --q or --stretch, not both")
    else:
        _ask(operations.KOSTKA_FOULKES, shape, content, inner, form=form)


@click.command(cls=options.WeightCommand)
@click.argument("lam")
@click.argument("mu")
@click.argument("nu", required=False)
@click.option("--rows", metavar="N", help="List only the partitions with at most so many parts.")
@options.flag("--skew", "Expand the skew shape LAM / MU.")
@_stretch
@options.form(options.FORMULA_FORMATS)
def lr(
    lam: str, mu: str, nu: str | None, rows: str | None, skew: bool, stretch: bool, form: str
) -> None:
    """Expand the product of the Schur functions of LAM and MU, or give the coefficient of NU.

    \b
    Examples:
      kostant lr 2,1 2,1
      kostant lr 2,1 2,1 3,2,1 --stretch
      kostant lr 3,2,1 2,1 --skew
    """
    if nu is not None and (skew or rows is not None):
        raise click.UsageError(f"{'--skew' if skew else '--rows'} is for a list: leave out NU")
    if nu is not None:
        _ask(operations.LITTLEWOOD_RICHARDSON, lam, mu, nu, form=form, stretch=stretch)
    elif stretch or form not in options.FORMATS:
        raise click.UsageError(f"{'--stretch' if stretch else form} is for one coefficient: add NU")
    elif skew and rows is not None:
        raise click.UsageError("give --skew or --rows, not both")
    else:
        operation = operations.SKEW_SCHUR if skew else operations.SCHUR_PRODUCT
        _ask(operation, lam, mu, rows=rows, form=form)


COMMAND_LIST = (kostka, lr)
