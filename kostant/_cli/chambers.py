"""The command `chambers`."""

from importlib import import_module
from pathlib import Path

import click

from .._algebra import algebra
from .._input.text import parse_weight
from .._lie.systems import RootSystem
from . import options, shell

# What comes before each chamber: a comment, where the format is a language.
_HEADINGS = {
    "text": "chamber {} of {}\n",
    "latex": "% chamber {} of {}\n",
    "sage": "# chamber {} of {}\n",
    "mathematica": "(* chamber {} of {} *)\n",
}


@click.command(cls=options.WeightCommand)
@options.simple_algebra
@click.option("--at", metavar="WEIGHT", help="Only a chamber whose closure holds this point.")
@options.basis("root")
@options.form(options.FORMULA_FORMATS)
@options.plot("At rank 2 or 3, draw the chambers instead.")
def chambers(system: RootSystem, at: str | None, basis: str, form: str, plot: Path | None) -> None:
    """List the chambers of the partition function.

    Each comes with its inequalities, rays, nested sets and formula.

    \b
    Examples:
      kostant chambers A2
      kostant chambers B3 --at 3,4,5
      kostant chambers B3 --plot b3.png
    """
    if plot is not None and at is not None:
        raise click.UsageError("--plot draws all the chambers: leave out --at")
    with shell.progress_bar("chambers") as progress:
        if plot is not None:
            with shell.needs_extra("plot", "--plot"):
                import_module("matplotlib")
            from .._pictures.fans import draw_chambers

            draw_chambers(system, plot)
        elif at is not None:
            _print(algebra(system.name).chamber(parse_weight(at, "--at"), basis=basis).export(form))
        else:
            try:
                found = algebra(system.name).chambers(basis=basis)
            except ValueError as error:  # its advice is for users of the library
                raise ValueError(str(error).replace("`chamber(a)`", "--at WEIGHT")) from None
            for k, chamber in enumerate(found, 1):
                text, last = chamber.export(form), k == len(found)
                if form == "json":
                    _print("[\n" * (k == 1) + text + ("\n]" if last else ","))
                else:
                    _print(_HEADINGS[form].format(k, len(found)) + text + "\n" * (not last))
                if progress is not None:
                    progress(k, len(found))


def _print(text: str) -> None:
    shell.clear_bar()
    print(text)
