"""The command `kostant-generate`."""

import shutil
from contextlib import ExitStack
from pathlib import Path

import click

from .. import __version__
from .._algebra.typed import read_vectors
from .._chambers.format import LAST_RANK
from .._input.names import parse_name
from .._lie.bases import SIGNED
from .._lie.diagrams import FAMILIES, MAX_RANK
from .._questions import Progress
from .._runtime.catalogue import user_folder
from . import shell
from .matrices import matrix_from
from .options import given

_FOLDER = click.Path(file_okay=False, path_type=Path)


def _last(family: str) -> int:
    """A family's last rank for `--rank`. So 8 skips E8, which can have no module."""
    return MAX_RANK if family in SIGNED else LAST_RANK[family]


@click.command(context_settings={"help_option_names": ["-h", "--help"]}, no_args_is_help=True)
@click.argument("algebras", nargs=-1)
@click.option("--rank", type=click.IntRange(1, MAX_RANK), help="Every algebra up to this rank.")
@click.option("--shipped", is_flag=True, help="Every algebra whose module ships with Kostant.")
@click.option("--matrix", metavar="FILE", help="Compile the partition function of this matrix.")
@click.option("--name", help="The name of a matrix's module; by default, that of its file.")
@click.option("-o", "--output", type=_FOLDER, help="Write here, not to the per-user folder.")
@click.option("--package", type=_FOLDER, help="Build a wheel of the modules in this folder.")
@click.option(
    "--chambers", is_flag=True, help="List the chambers of D5 and F4, and the pieces of B3 and C3."
)
@click.option(
    "--force",
    is_flag=True,
    help="Go ahead with what is out of reach, or with the models of A8, B7, C7 and D7.",
)
@click.option(
    "-j", "--jobs", type=click.IntRange(1, 1024), help="Processes; one a core by default."
)
@click.option("--scheduler", metavar="ADDRESS", help="Compute the residues on a Dask cluster.")
@click.version_option(__version__, message="%(prog)s %(version)s")
def _generate(
    algebras: tuple[str, ...],
    rank: int | None,
    shipped: bool,
    matrix: str | None,
    name: str | None,
    output: Path | None,
    package: Path | None,
    chambers: bool,
    force: bool,
    jobs: int | None,
    scheduler: str | None,
) -> None:
    """Compile the formulas of ALGEBRAS into standalone modules, and print their paths.

    An interrupted run resumes when it is started again. A matrix's module goes to the current
    folder, unless --output or --package names another.

    \b
    Examples:
      kostant-generate B6 C6
      kostant-generate B6 C6 --package wheels
      kostant-generate --matrix [[1,2,5,10]] --name coins
    """
    with shell.needs_extra("generate", "kostant-generate"):
        from kostant.generator import check, limits, matrices, pipeline, workers
        from kostant.generator.package import build_wheel

    if files := [x for x in algebras if "." in x and Path(x[:200]).is_file()]:
        raise click.UsageError(
            f"{files[0]} is a file: to compile its matrix, put --matrix before it"
        )
    systems = limits.systems_up_to({x: min(rank or 0, _last(x)) for x in FAMILIES})
    systems += limits.systems_up_to(limits.SHIPPED_RANK) if shipped else []
    systems = list(dict.fromkeys(systems + [parse_name(name) for name in algebras]))
    if matrix is not None:
        if systems or (flag := given(chambers=chambers, force=force, scheduler=scheduler)):
            raise click.UsageError(
                f"--matrix makes one module: leave out {'the algebras' if systems else flag}"
            )
        if name is None and not Path(matrix[:200]).is_file():
            raise click.UsageError("a matrix that is not in a file needs a --name for its module")
        matrices.check_name(name := Path(matrix).stem if name is None else name)
        vectors = read_vectors(matrix_from(matrix))
    elif name is not None:
        raise click.UsageError("--name is for the module of a matrix: add --matrix")
    elif not systems:
        raise click.UsageError(
            "name some algebras, such as B6 C6, or give --rank, --shipped or --matrix"
        )
    for system in reversed(systems):
        limits.check_cost(system, chambers, force)
    scratch = package / ".kostant-modules" if package and not output else None
    with ExitStack() as stack:
        remote = stack.enter_context(shell.cluster(scheduler))
        local = stack.enter_context(workers.local_pool(jobs))
        shown = stack.enter_context(ExitStack())
        bars: dict[str, Progress] = {}

        def report(stage: str, done: int, total: int) -> None:
            if stage not in bars:
                shown.close()
                bars[stage] = shown.enter_context(shell.progress_bar(stage))
            if (progress := bars[stage]) is not None:
                progress(done, total)

        try:
            if name is not None:
                paths = [matrices.generate(vectors, name, output or scratch or Path(), report)]
            else:
                folder = output or scratch or user_folder()
                paths = pipeline.generate(
                    systems, folder, local, remote or local, report, chambers, force
                )
        except check.CheckError as error:
            raise click.ClickException(f"{error}; it was not kept") from None
    if package:
        paths = [build_wheel(paths, package, matrix is None)]
    if scratch:
        shutil.rmtree(scratch)
    click.echo("\n".join(map(str, paths)))


def main() -> None:
    shell.run(_generate, "kostant-generate")
