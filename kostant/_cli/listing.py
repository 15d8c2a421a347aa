"""The command `list`."""

import json

import click

from .._errors import ModuleError
from .._input.text import printable
from .._runtime.catalogue import locations, read_checked
from . import options


@click.command("list")
@options.form(("text", "json"))
def list_modules(form: str) -> None:
    """Show which algebras have generated modules, and from where.

    An algebra's first module is the one in use, and shadows the others. Small weights need none.

    \b
    Example:
      kostant list
    """
    records, seen = [], set()
    # The sort is stable, so each algebra's modules stay in the order of the search.
    for location in sorted(locations(), key=lambda s: (s.key[:1], len(s.key), s.key)):
        marks, problem = ["shadowed"] * (location.key in seen), None
        seen.add(location.key)
        try:
            read_checked(location)
        except ModuleError as error:
            marks, problem = [*marks, "damaged"], str(error)
        records.append(
            {
                "algebra": location.key,
                "status": ", ".join(marks) or "ok",
                "origin": location.origin,
                "path": str(location.path),
                "problem": problem,
            }
        )
    if form == "json":
        print(json.dumps(records, indent=2))
        return
    columns = ("algebra", "status", "origin", "path")
    rows = [columns, *(tuple(str(record[key]) for key in columns) for record in records)]
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        print(printable("  ".join(map(str.ljust, row, widths)).rstrip()))
    for record in records:
        if record["problem"]:
            click.echo(printable(record["problem"]), err=True)
