"""The threads of a module, which claim the rows of one sum from a shared plan."""

import gc
import os
import threading
import time

import numpy as np
import pytest

from kostant._chambers.modules import load
from kostant._input.names import parse_name

from ..support import counting_cases, entry_of, one, python

CASE = next(
    c
    for c in counting_cases()
    if (c["algebra"], c["op"]) == ("B5", "tensor") and len(c["value"]) > 30
)
ROW, VALUE = np.ravel(CASE["args"]).tolist(), int(CASE["value"])


@pytest.fixture
def module():
    return load(parse_name("B5"))


@pytest.mark.parametrize("threads", [1, 2, 7])
@pytest.mark.parametrize("quota", [40, 3000])
def test_each_row_is_claimed_once_however_short_the_pieces(module, monkeypatch, threads, quota):
    monkeypatch.setattr(module.code, "_PIECE_QUOTA", quota)
    assert [one(module, ROW, None, threads) for _ in range(5)] == [VALUE] * 5


@pytest.mark.parametrize("threads", [1, 3])
def test_a_watched_sum(module, monkeypatch, threads):
    monkeypatch.setattr(module.code, "_WORTH_WATCHING", 0)
    assert one(module, ROW, None, threads) == VALUE


def test_an_interrupted_watch_abandons_the_row_in_hand(module, monkeypatch):
    """The worker is held until the caller has been interrupted. Then it finds no wall at all."""
    code, shares, started, run = module.code, [], threading.Event(), entry_of(module, ROW).digits

    def held(data, wide, plan):
        if plan[code._QUOTA]:
            started.set()
        deadline = time.monotonic() + 60
        while plan[code._QUOTA] and not plan[code._ABANDONED] and time.monotonic() < deadline:
            time.sleep(0.01)
        shares.append(run(data, wide, plan))
        return shares[-1]

    def progress(done, total):
        if started.is_set():
            raise KeyboardInterrupt

    monkeypatch.setattr(code, "_WORTH_WATCHING", 0)
    monkeypatch.setattr(entry_of(module, ROW), "digits", held)
    with pytest.raises(KeyboardInterrupt):
        one(module, ROW, progress, 1)
    deadline = time.monotonic() + 60
    while len(shares) < 2 and time.monotonic() < deadline:  # the caller does not wait for it
        time.sleep(0.01)
    assert len(shares) == 2 and not np.any(shares)


def test_callers_in_several_threads_share_the_helpers(module):
    values = []
    callers = [
        threading.Thread(target=lambda: values.extend(one(module, ROW, None, 3) for _ in range(5)))
        for _ in range(4)
    ]
    for step in threading.Thread.start, threading.Thread.join:
        for caller in callers:
            step(caller)
    assert values == [VALUE] * 20


@pytest.mark.parametrize("threads", [1, 2])
def test_divided_work_leaves_nothing_to_the_collector(module, threads):
    """A batch seldom collects, so its memory would grow with its rows."""
    rows = np.array([ROW[:10]] * 200)
    calls = [
        lambda: one(module, ROW, None, threads),
        lambda: entry_of(module, 2).many(rows, None, threads),
    ]
    for call in calls:
        call()
        gc.collect()
        gc.disable()
        try:
            call()
            assert gc.collect() == 0
        finally:
            gc.enable()


def test_an_error_in_a_helper_reaches_the_caller(module):
    caller, failed = threading.get_ident(), threading.Event()

    def work():
        if threading.get_ident() == caller:
            return not failed.wait(60)
        failed.set()
        raise MemoryError("in a helper")

    with pytest.raises(MemoryError, match="in a helper"):
        module.code._in_threads(work, tuple, 2)


def test_the_caller_does_it_all_if_the_system_refuses_a_thread(module, monkeypatch):
    refusals = []

    def refuse(*task):
        refusals.append(task)
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(module.code, "_idle", [])
    monkeypatch.setattr(module.code._thread, "start_new_thread", refuse)
    assert one(module, ROW, None, 4) == VALUE and refusals


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system has no fork")
def test_a_fork_does_not_wait_for_the_helpers_of_its_parent():
    script = f"""
import os, time
from kostant import B5
from kostant._chambers.modules import load
from tests.support import one
module = load(B5._system)
module.code._PATIENCE = 600
one(module, {ROW}, None, 2)
while not module.code._idle:
    time.sleep(0.01)
if os.fork() == 0:
    print(one(module, {ROW}, None, 2), one(module, {ROW}, None, 2), flush=True)
    os._exit(0)
os.wait()
"""
    assert python(script).split() == [str(VALUE)] * 2
