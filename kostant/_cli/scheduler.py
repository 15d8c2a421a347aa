"""An executor on a Dask cluster whose tasks fail, and do not hang, once the scheduler is gone."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import suppress
from typing import Any

import click

_TICK = 0.25  # seconds
# Counted in ticks, since work that holds the GIL stops the client's thread as well as the count.
_SILENT_TICKS = 120
_PING_TICKS = 8


class Watched(Executor):
    """Wraps Dask's executor, which would leave a future waiting forever if its result is lost."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._executor = client.get_executor(pure=False)
        self._waiting: set[Future[Any]] = set()
        self._lock, self._stopped = threading.Lock(), threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        outer: Future[Any] = Future()
        with self._lock:
            if self._stopped.is_set():
                raise self._loss()
            self._waiting.add(outer)
        try:
            inner = self._executor.submit(fn, *args, **kwargs)
        except Exception:
            if self._client.status == "running":
                raise
            raise self._loss() from None

        def pass_on(_: object) -> None:
            if outer.done():
                return
            if inner.cancelled():  # by the client, as it loses its connection
                return self._give_up()
            with suppress(InvalidStateError):
                if (error := inner.exception()) is None:
                    outer.set_result(inner.result())
                else:
                    outer.set_exception(error)

        def forget(_: object) -> None:
            with self._lock:
                self._waiting.discard(outer)
            if outer.cancelled() and not self._stopped.is_set():
                inner.cancel()

        outer.add_done_callback(forget)
        inner.add_done_callback(pass_on)
        return outer

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._stopped.set()

    def _loss(self) -> click.ClickException:
        return click.ClickException(
            f"lost the Dask scheduler at {self._address}: run the command again once it is back, "
            "with --resume if it is a batch with an output file"
        )

    def _give_up(self) -> None:
        """Stop, and fail every waiting future with the error of a lost scheduler."""
        with self._lock:
            self._stopped.set()
            waiting = [*self._waiting]
        for future in waiting:
            with suppress(InvalidStateError):
                future.set_exception(self._loss())

    def _watch(self) -> None:
        """Ping the scheduler until it goes silent: a host that is off closes no connection."""
        client, ticks = self._client, 0
        ping: Future[Any] | None = None
        while not self._stopped.wait(_TICK):
            ticks += 1
            if client.status != "running" or ticks > _SILENT_TICKS:
                return self._give_up()
            if ping is not None and ping.done() and (ping.cancelled() or ping.exception()):
                return self._give_up()
            if ping is None or (ping.done() and ticks >= _PING_TICKS):
                ping = asyncio.run_coroutine_threadsafe(self._ping(), client.loop.asyncio_loop)
                ticks = 0

    async def _ping(self) -> None:
        await self._client.scheduler.ncores(workers=[])
