"""The arguments and options that several commands take."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from .._errors import excerpt
from .._input.names import parse_algebra, parse_name
from .._lie.bases import BASES

_Function = TypeVar("_Function", bound=Callable[..., Any])

FORMATS = ("text", "json", "latex")
REPRESENTATION_FORMATS = (*FORMATS, "lie")
FORMULA_FORMATS = (*FORMATS, "sage", "mathematica")

_NEGATIVE = re.compile(r"-[0-9.]")
_PICTURES = (".png", ".pdf", ".svg")


class WeightCommand(click.Command):
    """A command that takes an algebra and then weights, which may start with a minus sign."""

    allow_extra_args = True

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        valued = {
            name
            for option in self.params
            if isinstance(option, click.Option) and not option.is_flag
            for name in option.opts
        }
        # A leading space hides a weight from the option parser, which still sees any other dash.
        hidden = [
            f" {word}" if _NEGATIVE.match(word) and before not in valued else word
            for before, word in zip(["", *args], args)
        ]
        if (extra := super().parse_args(ctx, hidden)) and not ctx.resilient_parsing:
            raise click.UsageError(
                f"too many arguments, from {excerpt(extra[0].strip())} on: write each weight "
                "without spaces, as in 1,0,2, or put it in quotes"
            )
        return extra


algebra = click.argument("group", metavar="ALGEBRA", callback=lambda *x: parse_algebra(x[2]))
simple_algebra = click.argument("system", metavar="ALGEBRA", callback=lambda *x: parse_name(x[2]))


def weights(*names: str) -> Callable[[_Function], _Function]:
    """The argument ALGEBRA, and then a weight for each name."""

    def decorate(function: _Function) -> _Function:
        for name in reversed(names):
            function = click.argument(name)(function)
        return algebra(function)

    return decorate


def _choice(*names: str, among: tuple[str, ...], default: str, text: str) -> Any:
    kind = click.Choice(among, case_sensitive=False)
    return click.option(*names, type=kind, default=default, show_default=True, help=text)


def flag(name: str, text: str) -> Any:
    return click.option(name, is_flag=True, help=text)


def stretching(text: str) -> Callable[[_Function], _Function]:
    """The flags --stretch and --series."""
    series = flag("--series", "The generating function of those counts.")
    return lambda function: flag("--stretch", text)(series(function))


def given(**flags: Any) -> str:
    """The first of some options that is set, as it is typed; or else ""."""
    return next((f"--{name}" for name, x in flags.items() if x not in (None, False, "auto")), "")


def basis(default: str = "dynkin") -> Callable[[_Function], _Function]:
    return _choice("--basis", among=BASES, default=default, text="The coordinates of weights.")


def form(among: tuple[str, ...] = FORMATS) -> Callable[[_Function], _Function]:
    return _choice("--format", "form", among=among, default="text", text="The form of the output.")


def method(among: tuple[str, ...]) -> Callable[[_Function], _Function]:
    return _choice("--method", among=among, default="auto", text="All give the same answer.")


def plot(text: str) -> Callable[[_Function], _Function]:
    """The option --plot, whose path is checked before any work is done."""

    def check(_: click.Context, __: click.Parameter, path: Path | None) -> Path | None:
        if path is not None and path.suffix.lower() not in _PICTURES:
            raise click.BadParameter("the file's name must end in .png, .pdf or .svg")
        if path is not None and not path.parent.is_dir():
            raise click.BadParameter(f"there is no folder {path.parent}")
        return path

    kind = click.Path(dir_okay=False, writable=True, path_type=Path)
    return click.option("--plot", type=kind, callback=check, help=text)


scheduler = click.option(
    "--scheduler", metavar="ADDRESS", help="Divide the work among the workers of a Dask cluster."
)
level = click.option("--level", metavar="K", help="Fuse at this level.")
