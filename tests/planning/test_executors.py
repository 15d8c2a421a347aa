"""Long work: threads, progress, Ctrl-C, and workers on a local cluster."""

import os
import pickle
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster

import kostant
from kostant import A2, B3, B5
from kostant._runtime.catalogue import sealed

from ..support import (
    GENERATE,
    LOOPBACK_CLUSTER,
    ROOT,
    answer,
    counting_cases,
    module_path,
    run,
    same_bytes,
)

HEAVY = next(
    c
    for c in counting_cases()
    if (c["algebra"], c["op"]) == ("B5", "tensor") and len(c["value"]) > 30
)


def start_cluster(workers, **environment):
    options = LOOPBACK_CLUSTER | {"silence_logs": 50}
    return LocalCluster(n_workers=workers, threads_per_worker=1, env=environment, **options)


@pytest.fixture(scope="module")
def client():
    answer(HEAVY)  # so that the workers find the compiled code in the cache
    with start_cluster(2) as cluster, Client(cluster, set_as_default=False) as client:
        yield client


@pytest.mark.parametrize("threads", ["1", "4"])
def test_a_long_sum_reports_progress(monkeypatch, threads):
    monkeypatch.setenv("KOSTANT_THREADS", threads)
    calls = []
    assert answer(HEAVY, progress=lambda *call: calls.append(call)) == int(HEAVY["value"])
    assert len(calls) > 1 and calls == sorted(calls) and calls[-1][0] == calls[-1][1]


@pytest.mark.parametrize("label", [10**11, 10**20], ids=["working", "watching"])
def test_ctrl_c_stops_a_long_sum(monkeypatch, label):
    monkeypatch.setenv("KOSTANT_THREADS", "2")
    script = f"""
from kostant import E6
seen = []
def progress(done, total):
    seen.append(done / total)
    print(flush=True)
try:
    E6.tensor_coefficient(*[[{label}] * 6] * 3, progress=progress)
except KeyboardInterrupt:
    print("stopped at", seen[-1])
"""
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, stdout=subprocess.PIPE) as job:
        for _ in range(5):
            job.stdout.readline()
        job.send_signal(signal.SIGINT)
        assert float(job.communicate()[0].split(b"stopped at")[1]) < 0.9


def test_tasks_are_many_and_small():
    sizes = []

    class Recording(ThreadPoolExecutor):
        def submit(self, *task):
            sizes.append(len(pickle.dumps(task)))
            return super().submit(*task)

    with Recording(2) as executor:
        assert answer(HEAVY, executor=executor) == int(HEAVY["value"])
        assert len(sizes) >= 8 and max(sizes) < 400
        n = 10**30
        assert A2.tensor_coefficient([n, n], [n, n], [n, n], executor=executor) == n + 1
        weights = [[n * x for x in w] for w in ([0, 15, 5], [12, 15, 3], [6, 15, 6])]
        assert B3.tensor_coefficient(*weights, executor=executor) == B3.tensor_coefficient(*weights)
        assert B3.partition([3, 4, 5], executor=executor, method="chambers") == B3.partition(
            [3, 4, 5]
        )
        assert kostant.A34.multiplicity([1, *[0] * 32, 1], [0] * 34, executor=executor) == 34


def test_a_cluster_gives_the_local_answers(client):
    executor, calls = client.get_executor(), []
    value = answer(HEAVY, executor=executor, progress=lambda *call: calls.append(call))
    assert value == int(HEAVY["value"]) and calls[-1] == (len(calls), len(calls))
    lam = np.random.default_rng(2).integers(0, 10**4, (7, 300, 3))
    remote = B3.multiplicity(lam, [0, 0, 0], executor=executor)
    assert remote.dtype == object and remote.tolist() == B3.multiplicity(lam, [0, 0, 0]).tolist()


def test_an_interrupted_call_can_be_repeated_at_once(client):
    def interrupt(done, total):
        raise KeyboardInterrupt

    for _ in range(3):
        with pytest.raises(KeyboardInterrupt):
            answer(HEAVY, executor=client.get_executor(), progress=interrupt)
        assert answer(HEAVY, executor=client.get_executor()) == int(HEAVY["value"])


def test_a_worker_killed_in_mid_job(client):
    weights = [[10**11 + 2 * k + j for j in (0, 7, 3, 5, 0)] for k in range(3)]
    before = set(client.run(os.getpid).values())
    killed = []

    def kill_one(done, total):
        if not killed:
            killed.append((done, total))
            os.kill(min(before), signal.SIGKILL)

    value = B5.tensor_coefficient(*weights, executor=client.get_executor(), progress=kill_one)
    assert value == B5.tensor_coefficient(*weights) > 0 and killed[0][0] < killed[0][1]
    while len(client.nthreads()) < 2:  # its nanny starts another
        time.sleep(0.1)


def test_the_generator_on_a_cluster(client, tmp_path):
    client.restart()  # so that the scheduler has seen no task
    client.wait_for_workers(2)
    run(*GENERATE, "A2", "--output", tmp_path, "--scheduler", client.scheduler.address)
    assert same_bytes((tmp_path / "a2.py").read_bytes(), module_path("A2").read_bytes())
    assert "kostant_task" in client.run_on_scheduler(
        lambda dask_scheduler: list(dask_scheduler.task_prefixes)
    )


def test_a_worker_with_another_module_or_none(tmp_path):
    body = module_path("B3").read_bytes().rpartition(b"# sha256")[0]
    (tmp_path / "b3.py").write_bytes(sealed(body + b"# another release\n"))

    def forget_the_folders():
        from kostant._runtime import catalogue

        catalogue._folders = lambda: iter(())

    with start_cluster(1, KOSTANT_PATH=str(tmp_path)) as cluster, Client(cluster) as client:
        executor = client.get_executor()
        with pytest.raises(kostant.ModuleError, match="worker has a different module for B3"):
            B3.multiplicity([900, 900, 900], [0, 0, 0], executor=executor)
        with pytest.raises(kostant.ModuleError, match="worker has a different module for B3"):
            B3.multiplicity([[900, 900, 900]], [0, 0, 0], executor=executor)
        client.run(forget_the_folders)
        with pytest.raises(kostant.ModuleError, match=r"no module for B5.*kostant-generate B5"):
            answer(HEAVY, executor=executor)
