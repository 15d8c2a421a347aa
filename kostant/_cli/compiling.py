"""The command `compile`."""

import click

from .._algebra import algebra
from .._runtime.catalogue import locations
from .._runtime.switch import jit_is_disabled
from . import shell


@click.command("compile")
@click.argument("algebras", nargs=-1)
@click.option("--all", "every", is_flag=True, help="Small weights in all types, and every module.")
def compile_kernels(algebras: tuple[str, ...], every: bool) -> None:
    """Compile the kernels of ALGEBRAS into the cache, so that no later run waits for them.

    Without this, each kernel is compiled when that pays.

    \b
    Example:
      kostant compile A2
    """
    names = [*algebras, *(location.key for location in locations() if every)]
    if not names:
        raise click.UsageError("name some algebras, such as B3 D5, or give --all")
    chosen = [*dict.fromkeys(map(algebra, names))]
    if jit_is_disabled():
        raise click.ClickException("NUMBA_DISABLE_JIT is set, so nothing can be compiled")
    with shell.progress_bar("compile", f" of {len(chosen)}") as progress:
        for done, each in enumerate(chosen, 1):
            each.compile()
            if progress is not None:
                progress(done, len(chosen))
