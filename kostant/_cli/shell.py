"""What every command shares: how it ends, its progress bar, and its connection to a cluster."""

import errno
import os
import signal
import stat
import sys
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager, suppress
from functools import partial
from typing import NoReturn

import click

from .._input.text import printable

_CLEAR_LINE = "\r\x1b[K"
_LONGEST_MESSAGE = 1000  # Click repeats a bad argument in full


def run(command: click.Command, name: str) -> NoReturn:
    """Run a command and exit. A user's mistake gives one line and status 2, never a traceback."""
    sys.set_int_max_str_digits(0)  # answers can be long, and input has a limit of its own
    warnings.showwarning = partial(_show_warning, name)
    try:
        status = _invoke(command, name)
        sys.stdout.flush()
    except (click.Abort, KeyboardInterrupt):
        _fail(name, "interrupted", 130)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        sys.exit(2)
    except click.ClickException as error:
        _fail(name, error.format_message(), 2)
    except OSError as error:
        if _reader_has_gone(error):
            _drop_output()
            sys.exit(141)
        _fail(name, f"{error.filename}: {error.strerror}" if error.filename else str(error), 2)
    except ValueError as error:
        _fail(name, str(error), 2)
    except MemoryError:
        _fail(name, "out of memory", 1)
    except BrokenExecutor:
        _fail(name, "a worker process died, perhaps for lack of memory", 1)
    sys.exit(status if isinstance(status, int) else 0)


def _reader_has_gone(error: OSError) -> bool:
    """Windows reports a write to a closed pipe as an invalid argument."""
    if error.errno == errno.EINVAL and not error.filename:
        with suppress(OSError, ValueError):
            return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return isinstance(error, BrokenPipeError)


def _show_warning(name: str, message: Warning | str, *_: object, **__: object) -> None:
    clear_bar()
    click.echo(f"{name}: warning: {printable(' '.join(str(message).split()))}", err=True)


def _invoke(command: click.Command, name: str) -> object:
    """Run a command without Click's `main`, which gives a closed pipe a failed row's status, 1."""
    try:
        with command.make_context(name, sys.argv[1:]) as context:
            return command.invoke(context)
    except click.exceptions.Exit as stop:
        return stop.exit_code


def _fail(name: str, message: str, status: int) -> NoReturn:
    line = printable(" ".join(message.split()))
    if len(line) > _LONGEST_MESSAGE:
        line = f"{line[: _LONGEST_MESSAGE // 2]} ... {line[-_LONGEST_MESSAGE // 2 :]}"
    click.echo(f"{name}: {line}", err=True)
    try:
        sys.stdout.flush()
    except OSError:
        _drop_output()
    sys.exit(status)


def _drop_output() -> None:
    """Discard unwritten output, which Python would otherwise retry at exit, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def stop_on_interrupt(name: str) -> None:
    """Make Ctrl-C end the process at once, for a command that has nothing to tidy up.

    KeyboardInterrupt would wait for threads, and is lost if it lands in a callback of the compiler.
    """

    def stop(*_: object) -> None:
        try:
            os.write(2, f"{_CLEAR_LINE * os.isatty(2)}{name}: interrupted\n".encode())
        finally:
            os._exit(130)

    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:  # as it is in a background job
        signal.signal(signal.SIGINT, stop)


@contextmanager
def unwinding_on_interrupt() -> Iterator[None]:
    """Make Ctrl-C an exception again, for a step that has temporary files to remove."""
    if callable(before := signal.getsignal(signal.SIGINT)):
        signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        if callable(before):
            signal.signal(signal.SIGINT, before)


def clear_bar() -> None:
    """Make room for output on the line of a progress bar, which will draw itself again."""
    if sys.stdout.isatty() and sys.stderr.isatty():
        click.echo(_CLEAR_LINE, err=True, nl=False)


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
    from .progress import drawn

    with drawn(description, unit) as note:
        yield note


@contextmanager
def cluster(address: str | None) -> Iterator[Executor | None]:
    """The executor of the Dask scheduler at an address, or None if there is no address."""
    if address is None:
        yield None
        return
    import logging

    with needs_extra("cluster", "--scheduler"):
        from distributed import Client, KilledWorker
    from .scheduler import Watched

    # These libraries log tracebacks of a broken connection, which the command reports in one line.
    for name in ("distributed", "distributed.client", "tornado", "asyncio", "concurrent.futures"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise click.ClickException(f"no Dask scheduler answers at {address}: {error}") from None
    executor = Watched(client, address)
    try:
        if not client.nthreads(callback_timeout=30):
            click.echo(f"waiting for a worker to join {address}", err=True)
        yield executor
    except ModuleNotFoundError as error:
        advice = "install Kostant there, with the extras that this command needs"
        raise click.ClickException(f"a worker lacks {error.name}: {advice}") from None
    except KilledWorker as error:
        raise click.ClickException(f"one task killed several workers: {error}") from None
    finally:
        executor.shutdown()
        with suppress(OSError):  # a scheduler that is gone does not say goodbye
            client.close(timeout=2)
