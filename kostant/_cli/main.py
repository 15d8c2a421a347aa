"""The command `kostant`. Its modules import whatever is slow to load only when they need it."""

import click

from .. import __version__
from . import asking, batch, chambers, compiling, listing, matrices, representations, shapes, shell


@click.group(
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    commands=[
        *asking.COMMAND_LIST,
        *representations.COMMAND_LIST,
        *shapes.COMMAND_LIST,
        matrices.count,
        chambers.chambers,
        batch.batch,
        listing.list_modules,
        compiling.compile_kernels,
    ],
)
@click.version_option(__version__, message="%(prog)s %(version)s")
def command() -> None:
    """Exact computation with the representations of Lie algebras.

    An algebra is named like B3, so7, E6 or 'SU(3)xSU(2)xU(1)'. A weight is written 1,0,2, [1,0,2],
    "1 0 2", 35/2,5/2 or -1,2,0. Unless --basis says otherwise, it holds Dynkin labels in Bourbaki's
    order, or simple-root coordinates for `partition` and `chambers`. From rank 2 up, a highest
    weight may be a name such as 16bar.

    \b
    Examples:
      kostant partition A3 6,8,6
      kostant multiplicity B3 2,1,2 -1,2,0
      kostant tensor B3 46,42,38 38,36,42 41,36,44
      kostant chambers B3 --plot b3.png
      kostant dimension B3 1,0,1
      kostant character B3 1,0,1
      kostant decompose B3 1,0,0 0,0,1
      kostant decompose G2 1,0 1,0 --level 1
      kostant invariants G2 7 --power 10
      kostant power D5 16 4 --symmetric
      kostant irreducibles E6 1000
      kostant branch E6 27 D5xU1
      kostant subalgebras E6
      kostant kostka 4,2,1 2,2,2,1 --q
      kostant lr 2,1 2,1
      kostant kronecker 3,2,1 3,2,1 3,2,1
      kostant plethysm 3 2
      kostant symmetric-character 3,1 2,2
      kostant count [[200,100,50,20,10,5,2,1]] 200
      kostant series A2 4,0
      kostant reflect A2 1,0 2,1
      kostant reduced-word A2 0,-1
      kostant bott A2 -3,3
      kostant demazure A2 1,1 1,2
      kostant valid-elements A4 1,0,0,1 0,0,0,0
      kostant batch questions.csv -o answers.csv
      kostant list
      kostant compile A2
    """


def main() -> None:
    shell.stop_on_interrupt("kostant")
    shell.run(command, "kostant")
