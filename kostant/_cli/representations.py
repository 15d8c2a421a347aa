"""The commands about direct sums of irreducibles and subalgebras, most of which call `ask`."""

import json
from pathlib import Path
from typing import Any

import click

from .. import _questions as operations
from .._algebra import algebra
from .._input.names import parse_named
from .._input.text import digits, json_weight
from .._lie.products import Reductive
from . import options
from .asking import ask


def _factors(texts: tuple[str, ...]) -> dict[str, str]:
    names = ("lam", "mu") if len(texts) == 2 else (f"factor {k + 1}" for k in range(len(texts)))
    return dict(zip(names, texts))


@click.command(cls=options.WeightCommand)
@options.algebra
@click.argument("factors", nargs=-1, required=True)
@options.basis()
@options.form(options.REPRESENTATION_FORMATS)
@options.plot("For two weights at rank 2, also draw the summands.")
@options.level
def decompose(
    group: Reductive,
    factors: tuple[str, ...],
    basis: str,
    form: str,
    plot: Path | None,
    level: str | None,
) -> None:
    """List the summands of a tensor product of any number of FACTORS.

    Each comes with its coefficient and its dimension, from the highest down.

    \b
    Examples:
      kostant decompose B3 1,0,0 0,0,1
      kostant decompose 'SO(10)' 16 16bar
      kostant decompose B2 4,3 3,4 --plot b2.png
      kostant decompose A2 1,1 1,1 --level 2
    """
    if level is not None and (plot is not None or len(factors) != 2):
        raise click.UsageError(
            "give --level or --plot, not both" if plot else "--level fuses two irreducibles"
        )
    operation = operations.DECOMPOSE if level is None else operations.FUSE
    ask(operation, group, _factors(factors), basis, {"level": level}, form=form, plot=plot)


@click.command(cls=options.WeightCommand)
@options.algebra
@click.argument("factors", nargs=-1)
@click.option("--power", metavar="N", help="Take all the factors so many times.")
@click.option(
    "--degree", metavar="N", help="Take the factors as bosons, and list their invariants."
)
@click.option("--fermion", multiple=True, metavar="FIELD", help="With --degree: add a fermion.")
@options.basis()
@options.form()
def invariants(
    group: Reductive,
    factors: tuple[str, ...],
    power: str | None,
    degree: str | None,
    fermion: tuple[str, ...],
    basis: str,
    form: str,
) -> None:
    """Count the singlets in a tensor product of any number of FACTORS.

    With --degree, count the invariant polynomials by their degree in each field, up to that total.

    \b
    Examples:
      kostant invariants G2 7 --power 10
      kostant invariants 'SO(10)' 10 --fermion 16 --fermion 16 --degree 4
    """
    if not factors and not fermion:
        raise click.UsageError("Missing argument 'FACTORS...'.")
    if degree is None and fermion:
        raise click.UsageError("--fermion is for a list of invariants: add --degree")
    if degree is not None and power is not None:
        raise click.UsageError("give --degree or --power, not both")
    operation = operations.INVARIANTS if degree is None else operations.GRADED_INVARIANTS
    settings = {"power": power, "degree": degree, "fermions": "; ".join(fermion) or None}
    ask(operation, group, _factors(factors), basis, settings, form=form)


@click.command(cls=options.WeightCommand)
@options.weights("lam")
@click.argument("mu", required=False)
@click.option("--degree", metavar="N", help="Only count the invariants, up to this degree.")
@options.basis()
@options.form(options.FORMULA_FORMATS)
@options.scheduler
def series(
    group: Reductive, lam: str, mu: str | None, degree: str | None, basis: str, **choices: Any
) -> None:
    """The Hilbert series of the invariants of LAM, or of its covariants of type MU.

    \b
    Examples:
      kostant series A2 4,0
      kostant series A1 4 2
      kostant series E7 56 --degree 8
    """
    if degree is not None and mu is not None:
        raise click.UsageError("--degree counts the invariants: leave out MU")
    if degree is not None and choices["form"] not in ("text", "json"):
        raise click.UsageError(f"{choices['form']} is for a series: leave out --degree")
    operation = operations.HILBERT_SERIES if degree is None else operations.INVARIANT_COUNTS
    words = {"lam": lam} if mu is None else {"lam": lam, "mu": mu}
    ask(operation, group, words, basis, {"degree": degree}, **choices)


@click.command(cls=options.WeightCommand)
@options.weights("lam")
@click.argument("n", required=False)
@options.flag("--symmetric", "The symmetric power.")
@options.flag("--exterior", "The exterior power.")
@click.option(
    "--schur", metavar="PARTITION", help="The part with this symmetry; N may be left out."
)
@options.flag("--adams", "The Adams operation.")
@options.basis()
@options.form(options.REPRESENTATION_FORMATS)
def power(
    group: Reductive,
    lam: str,
    n: str | None,
    schur: str | None,
    basis: str,
    form: str,
    **flags: bool,
) -> None:
    """List the summands of the N-th power of LAM: by default, its tensor power.

    \b
    Examples:
      kostant power D5 0,0,0,0,1 4 --symmetric
      kostant power 'SU(3)' 8 3 --schur 2,1
    """
    kinds = {
        "symmetric": operations.SYMMETRIC_POWER,
        "exterior": operations.EXTERIOR_POWER,
        "adams": operations.ADAMS,
    }
    chosen = [kinds[flag] for flag in flags if flags[flag]]
    chosen += [operations.PLETHYSM] * (schur is not None)
    if chosen[1:]:
        raise click.UsageError("give only one of --symmetric, --exterior, --schur and --adams")
    settings = {"power": n} if schur is None else {"shape": schur, "power": n}
    operation = chosen[0] if chosen else operations.TENSOR_POWER
    ask(operation, group, {"lam": lam}, basis, settings, form=form)


@click.command(cls=options.WeightCommand)
@options.algebra
@click.argument("max_dimension")
@options.basis()
@options.form(options.REPRESENTATION_FORMATS)
def irreducibles(group: Reductive, max_dimension: str, basis: str, form: str) -> None:
    """List the irreducibles up to a dimension, with their names.

    \b
    Example:
      kostant irreducibles 'SO(10)' 1000
    """
    ask(operations.IRREDUCIBLES, group, {}, basis, {"max_dimension": max_dimension}, form=form)


@click.command(cls=options.WeightCommand)
@click.argument("algebra")
@click.argument("lam")
@click.argument("subalgebra", required=False)
@click.argument("mu", required=False)
@click.option("--matrix", help="A weight restricts as weight * matrix; rows as in '0,1;1,1'.")
@click.option("--index", metavar="N", help="Which of several embeddings with this name.")
@click.option("--where", multiple=True, metavar="RULE", help="A branching, as in '3 -> 2 + 1'.")
@options.stretching("With MU: the coefficient at t times the weights.")
@options.flag("--formula", "With MU: a formula valid around these weights.")
@options.flag("--pieces", "The whole branching rule. Weights may hold symbols, or be free.")
@options.plot("With --pieces and two or three symbols, also draw the pieces.")
@options.basis()
@options.form((*options.FORMULA_FORMATS, "lie"))
@options.scheduler
def branch(
    where: tuple[str, ...],
    lam: str,
    subalgebra: str | None,
    mu: str | None,
    pieces: bool,
    plot: Path | None,
    basis: str,
    form: str,
    **settings: Any,
) -> None:
    """Restrict LAM to SUBALGEBRA. With MU, give only its coefficient, at any size of the labels.

    \b
    Examples:
      kostant branch E6 27 D5xU1
      kostant branch G2 77,46 A2 37,31 --matrix '0,1;1,1'
      kostant branch A2 8 A1xU1 --where '3 -> 2(1) + 1(-2)'
      kostant branch G2 A2 --pieces
    """
    flags = {x: settings.pop(x) for x in ("stretch", "series", "formula", "scheduler")}
    if subalgebra is None and not pieces:
        raise click.UsageError("Missing argument 'SUBALGEBRA'.")
    lam, subalgebra = ("free", lam) if subalgebra is None else (lam, subalgebra)
    settings = {"subalgebra": subalgebra} | settings
    group, labels, _ = parse_named(settings["algebra"])
    settings["where"] = "; ".join(where) or None
    if not any(labels):
        del settings["algebra"]
    if pieces and form != "lie":
        words = {"lam": lam, "mu": mu or ""}
        ask(
            operations.BRANCHING_PIECES,
            group,
            words,
            basis,
            settings,
            form=form,
            plot=plot,
            **flags,
        )
    elif plot is not None and not pieces:
        raise click.UsageError("--plot draws the pieces: add --pieces")
    elif mu is not None and form != "lie":
        operation, words = operations.BRANCHING_COEFFICIENT, {"lam": lam, "mu": mu}
        ask(operation, group, words, basis, settings, form=form, **flags)
    elif mu is not None or pieces:
        raise click.UsageError(
            f"--format lie is for a whole table: leave out {'--pieces' if pieces else 'MU'}"
        )
    elif (flag := options.given(**flags)) or form not in options.REPRESENTATION_FORMATS:
        raise click.UsageError(f"{flag or form} is for one coefficient: add MU")
    else:
        ask(operations.BRANCH, group, {"lam": lam}, basis, settings, form=form)


@click.command()
@options.algebra
@options.form()
def subalgebras(group: Reductive, form: str) -> None:
    """List the maximal subalgebras, each with what the smallest representation becomes.

    \b
    Example:
      kostant subalgebras E6
    """
    from .._representations.subalgebras import described

    found = described(group, latex=form == "latex")
    if form == "json":
        whole = algebra(group.name).maximal_subalgebras()
        records = [
            {"subalgebra": name, "index": index, "branching": effect}
            | {"matrix": [*map(json_weight, embedding.matrix)]}
            for (name, index, effect), embedding in zip(found, whole)
        ]
        print("[\n" + ",\n".join(map(json.dumps, records)) + "\n]")
        return
    names = [name + (f" --index {digits(index)}" if index else "") for name, index, _ in found]
    if form == "latex":
        rows = (rf"{x}{f' ({k})' if k else ''} & ${effect}$ \\" for x, k, effect in found)
        print("\\begin{tabular}{ll}", *rows, "\\end{tabular}", sep="\n")
        return
    for name, (*_, effect) in zip(names, found):
        print(f"{name:{max(map(len, names))}}  {effect}")


COMMAND_LIST = (decompose, invariants, series, power, irreducibles, branch, subalgebras)
