"""Weights as other programs print them, the time left, and a scheduler that goes away."""

import signal
import subprocess
import sys
from concurrent.futures import Future
from contextlib import ExitStack
from math import log
from unittest import mock

import click
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kostant._cli import scheduler
from kostant._cli.progress import Forecast, layout

from ..support import GENERATE
from .test_commands import KOSTANT, answer, posix, refusal, run


@pytest.mark.parametrize(
    "text",
    [
        "X[1,2,0]",
        "1X[1,2,0]",
        "<1,2,0>",
        "⟨1, 2, 0⟩",
        "array([1, 2, 0])",
        "np.array((1,2,0))",
        "numpy.array([1., 2., 0.], dtype=np.float64)",
        "array([[1, 2, 0]], dtype=int32)",
        "[np.int64(1), np.int64(2), np.int64(0)]",
        "vector([1,2,0])",
        "c(1, 2, 0)",
    ],
)
def test_weights_as_programs_print_them(text):
    assert answer("multiplicity", "B3", text, "0,0,0") == "15"


@pytest.mark.parametrize("text", ["2X[1,2]", "X[1,0]+X[0,1]", "[[1],[2]]", "array([1,2]", "f(1,2)"])
def test_what_is_not_one_weight(text):
    assert "lam" in refusal("dimension", "A2", text)


@pytest.mark.parametrize("dash", "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d")
def test_any_dash_is_a_minus(dash):
    assert answer("multiplicity", "B3", "2,1,2", f"{dash}1,2,0") == "30"


def forecasts(share, seconds):
    """Each estimate over the true time left, for a job that has done share(x) at x of its time."""
    forecast, times = Forecast(), [k / 2 for k in range(1, 2 * seconds)]
    found = [(forecast.left(t, share(t / seconds)), seconds - t) for t in times]
    return [left / true for left, true in found if left is not None]


def test_a_steady_job_is_forecast_even_after_a_slow_start():
    for share in (lambda x: x, lambda x: max(x - 0.1, 0) / 0.9):
        ratios = forecasts(share, 100)
        assert len(ratios) > 100 and ratios == pytest.approx([1] * len(ratios))


@given(st.floats(0.1, 6), st.integers(5, 300))
def test_a_job_that_changes_pace_is_never_forecast_wrong_by_a_multiple(power, seconds):
    assert all(abs(log(ratio)) < log(1.5) for ratio in forecasts(lambda x: x**power, seconds))


def test_no_forecast_from_heartbeats_or_a_quick_start():
    assert forecasts(lambda x: 0, 100) == []
    assert forecasts(lambda x: min(100 * x, 0.3 + x / 10), 1000) == []
    assert layout(0, 1, "", "") == "{desc}: {elapsed}"
    assert layout(1200, 0, " rows", "") == "{desc}: 1,200 rows, {elapsed}"
    assert layout(1, 2, "", "00:09") == "{l_bar}{bar}| {elapsed}, about 00:09 left"


def test_a_scheduler_that_falls_silent_fails_the_tasks(monkeypatch):
    monkeypatch.setattr(scheduler, "_SILENT_TICKS", 2)
    monkeypatch.setattr(scheduler.Watched, "_ping", lambda _: None)
    monkeypatch.setattr(scheduler.asyncio, "run_coroutine_threadsafe", lambda *_: Future())
    client = mock.Mock(status="running")
    client.get_executor().submit.return_value = Future()
    executor = scheduler.Watched(client, "there")
    for _ in range(2):
        with pytest.raises(click.ClickException, match="lost the Dask scheduler at there"):
            executor.submit(abs, 1).result(60)


# With no worker, tasks wait. It says so once it has some.
SCHEDULER = """
import asyncio, distributed
async def main():
    here = dict(host="127.0.0.1", port=0, dashboard_address="127.0.0.1:0", dashboard=False)
    async with distributed.Scheduler(**here) as s:
        print(s.address, flush=True)
        while not s.tasks:
            await asyncio.sleep(0.05)
        print("busy", flush=True)
        await asyncio.sleep(600)
asyncio.run(main())
"""


@posix
@pytest.mark.parametrize(
    ("command", "stop"),
    [
        ("batch", "SIGKILL"),
        ("tensor", "SIGINT"),
        ("generate", "SIGKILL"),
        pytest.param("batch", "SIGSTOP", marks=pytest.mark.slow),
    ],
)
def test_a_lost_scheduler_gives_one_line(command, stop, tmp_path):
    pytest.importorskip("distributed")
    questions, answers = tmp_path / "q.csv", tmp_path / "a.csv"
    questions.write_text("op,algebra,lambda\ndimension,A1,x\ncharacter,A1,2\n")
    arguments = {
        "batch": [*KOSTANT, "batch", questions, "-o", answers],
        "tensor": [*KOSTANT, "tensor", "B3", "46,42,38", "38,36,42", "41,36,44"],
        "generate": [*GENERATE, "B2", "-o", tmp_path],
    }[command]
    with ExitStack() as stack:

        def start(*words, **options):
            process = stack.enter_context(subprocess.Popen(words, text=True, **options))
            stack.callback(process.kill)
            return process

        server = start(
            *(sys.executable, "-c", SCHEDULER),
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        address = server.stdout.readline().strip()
        client = start(*arguments, "--scheduler", address, stderr=subprocess.PIPE)
        assert server.stdout.readline() == "busy\n"
        server.send_signal(getattr(signal, stop))
        said = client.communicate(timeout=300)[1]
    assert said.count("\n") == 2, said
    waiting, message = said.splitlines()
    assert client.returncode == 2 and "waiting for a worker" in waiting
    assert f"lost the Dask scheduler at {address}" in message
    if command == "batch":
        assert answers.read_text().count("\n") == 2
        assert run("batch", questions, "-o", answers, "--resume").status == 1
        assert answers.read_text() == run("batch", questions).out
