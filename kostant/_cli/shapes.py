"""The commands about partitions, which take no algebra."""

from typing import Any

import click

from .. import _questions as operations
from .._questions import Operation
from . import options
from .asking import ask

_stretch = options.stretching("The count at t times the partitions.")
_rows = click.option(
    "--rows", metavar="N", help="List only the partitions with at most so many parts."
)


def _check_list(missing: str, form: str, **flags: Any) -> None:
    """Refuse the options that a list of partitions has no use for."""
    if (flag := options.given(**flags)) or form not in options.FORMATS:
        raise click.UsageError(f"{flag or form} is for one coefficient: add {missing}")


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
def kostka(shape: str, content: str, inner: str | None, q: bool, form: str, **flags: Any) -> None:
    """Count the semistandard tableaux of a SHAPE and a CONTENT.

    \b
    Examples:
      kostant kostka 4,2,1 2,2,2,1
      kostant kostka 4,2,1 2,2,2,1 --q
      kostant kostka 4,2,1 2,2,1 --inner 2
    """
    if not q:
        _ask(operations.KOSTKA, shape, content, inner, form=form, **flags)
    elif flag := options.given(**flags):
        raise click.UsageError(f"give --q or {flag}, not both")
    else:
        _ask(operations.KOSTKA_FOULKES, shape, content, inner, form=form)


@click.command(cls=options.WeightCommand)
@click.argument("lam")
@click.argument("mu")
@click.argument("nu", required=False)
@_rows
@options.flag("--skew", "Expand the skew shape LAM / MU.")
@_stretch
@options.form(options.FORMULA_FORMATS)
def lr(
    lam: str, mu: str, nu: str | None, rows: str | None, skew: bool, form: str, **flags: Any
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
        return _ask(operations.LITTLEWOOD_RICHARDSON, lam, mu, nu, form=form, **flags)
    _check_list("NU", form, **flags)
    if skew and rows is not None:
        raise click.UsageError("give --skew or --rows, not both")
    _ask(operations.SKEW_SCHUR if skew else operations.SCHUR_PRODUCT, lam, mu, rows=rows, form=form)


@click.command(cls=options.WeightCommand)
@click.argument("shapes", nargs=-1, required=True)
@_stretch
@options.form(options.FORMULA_FORMATS)
@options.scheduler
def kronecker(shapes: tuple[str, ...], form: str, **flags: Any) -> None:
    """Expand the Kronecker product of two SHAPES, or give the coefficient of three or more.

    \b
    Examples:
      kostant kronecker 3,2,1 3,2,1
      kostant kronecker 3,2,1 3,2,1 3,2,1
      kostant kronecker 1,1 1,1 1,1 1,1 --series
    """
    if len(shapes) < 2:
        raise click.UsageError("give two shapes for their product, or more for a coefficient")
    if len(shapes) == 2:
        _check_list("a third shape", form, **flags)
        return _ask(operations.KRONECKER_PRODUCT, *shapes, form=form)
    words = {f"shape {k}": shape for k, shape in enumerate(shapes, 1)}
    ask(operations.KRONECKER, operations.NO_ALGEBRA, words, "", {}, form=form, **flags)


@click.command(cls=options.WeightCommand)
@click.argument("outer")
@click.argument("inner")
@click.argument("lam", required=False)
@_rows
@options.stretching("The coefficient at t times LAM and INNER.")
@click.option("--outer", "of_outer", is_flag=True, help="Stretch OUTER in place of INNER.")
@options.form(options.FORMULA_FORMATS)
@options.scheduler
def plethysm(
    outer: str,
    inner: str,
    lam: str | None,
    rows: str | None,
    of_outer: bool,
    form: str,
    **flags: Any,
) -> None:
    """Expand the plethysm s_OUTER[s_INNER], or give the coefficient of LAM.

    \b
    Examples:
      kostant plethysm 3 2
      kostant plethysm 3 5590 6485,6110,4175
      kostant plethysm 1 4 2,2 --series --outer
    """
    if of_outer and not (flags["stretch"] or flags["series"]):
        raise click.UsageError("--outer says which shape is stretched: add --stretch or --series")
    if lam is None:
        _check_list("LAM", form, **flags)
        return _ask(operations.SCHUR_PLETHYSM, outer, inner, rows=rows, form=form)
    if rows is not None:
        raise click.UsageError("--rows is for a list: leave out LAM")
    words, settings = (
        {"outer": outer, "inner": inner, "lam": lam},
        {"stretch": "outer" if of_outer else None},
    )
    ask(
        operations.PLETHYSM_COEFFICIENT,
        operations.NO_ALGEBRA,
        words,
        "",
        settings,
        form=form,
        **flags,
    )


COMMAND_LIST = (kostka, lr, kronecker, plethysm)
