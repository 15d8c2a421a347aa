"""What every command shares: how it ends, its progress bar, and its connection to a cluster."""

import logging
import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager
from typing import NoReturn

import click


def run(command: click.Command, name: str) -> NoReturn:
    """Run a command and exit. A user's mistake gives one line and status 2, never a traceback."""
    sys.set_int_max_str_digits(0)  # answers can be long, and input has a limit of its own
    try:
        status = command.main(prog_name=name, standalone_mode=False)
        sys.stdout.flush()
    except BrokenPipeError:  # the reader has gone; Python would complain again at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except (click.Abort, KeyboardInterrupt):
        _fail(name, "interrupted", 130)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        sys.exit(2)
    except click.ClickException as error:
        _fail(name, error.format_message(), 2)
    except (ValueError, OSError) as error:
        _fail(name, str(error), 2)
    except MemoryError:
        _fail(name, "out of memory", 1)
    except BrokenExecutor:
        _fail(name, "a worker process died, perhaps for lack of memory", 1)
    sys.exit(status if isinstance(status, int) else 0)


def _fail(name: str, message: str, status: int) -> NoReturn:
    click.echo(f"{name}: {' '.join(message.split())}", err=True)
    sys.exit(status)


@contextmanager
def needs_extra(extra: str, purpose: str) -> Iterator[None]:
    """Turn the failed import of an optional dependency into advice."""
    try:
        yield
    except ModuleNotFoundError as error:
        advice = f'install Kostant with its `{extra}` extra, as in pip install ".[{extra}]"'
        raise click.ClickException(f"{purpose} needs {error.name}: {advice}") from None


@contextmanager
def progress_bar(description: str, unit: str = "") -> Iterator[Callable[[int, int], None] | None]:
    """A callback (done, total) that draws a bar once work has gone on for a second.

    It is None unless standard error is a terminal. With no `unit`, the bar shows no counts.
    """
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    layout = None if unit else "{l_bar}{bar}| {elapsed}<{remaining}"
    with tqdm(desc=description, unit=unit or "it", bar_format=layout, delay=1, leave=False) as bar:

        def update(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield update


@contextmanager
def cluster(address: str | None) -> Iterator[Executor | None]:
    """The executor of the Dask scheduler at an address, or None if there is no address."""
    if address is None:
        yield None
        return
    with needs_extra("cluster", "--scheduler"):
        from distributed import Client, KilledWorker
    logging.getLogger("distributed").setLevel(logging.ERROR)
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise click.ClickException(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        if not client.nthreads():
            click.echo(f"waiting for a worker to join {address}", err=True)
        try:
            yield client.get_executor(pure=False)
        except ModuleNotFoundError as error:
            advice = "install Kostant there, with the extras that this command needs"
            raise click.ClickException(f"a worker lacks {error.name}: {advice}") from None
        except KilledWorker as error:
            raise click.ClickException(f"one task killed several workers: {error}") from None
