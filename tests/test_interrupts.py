"""Ctrl-C and forks, in new processes, and the differences of other systems, by simulation."""

import errno
import os
import sys
from types import SimpleNamespace

import pytest

from kostant._batch import output
from kostant._runtime import threads

from .support import python, run

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")

# The interrupt comes at the first event of a kind, so no clock decides where it lands.
INTERRUPTED = """
import os, signal, sys, kostant
from kostant._runtime import switch
switch.Kernel.allowance = lambda kernel: 0
def hook(event, arguments, waiting=[1]):
    if waiting and event == "import" and arguments[0].startswith({module!r}):
        waiting.pop()
        os.kill(os.getpid(), signal.SIGINT)
sys.addaudithook(hook)
call = lambda: {call}
try:
    call()
    __import__("time").sleep(5)
except KeyboardInterrupt:
    print("stopped")
print(call())
"""
ROWS = "sum(kostant.A2.partition([[k, 9] for k in range(9)]))"


@posix
@pytest.mark.parametrize(
    ("module", "call", "value"),
    [
        ("numpy._core.numeric", ROWS, "45"),
        ("numba.core.cpu", ROWS, "45"),
        ("numba.np.arraymath", ROWS, "45"),  # Numba imports this one as it compiles
        ("sympy.polys", "kostant.A2.q_partition([1, 1]).as_expr()", "q**2 + q"),
        ("flint.types.fmpq", "kostant.A2.stretched_partition([1, 1])", "1 + t"),
    ],
)
def test_the_call_after_an_interrupt_answers(module, call, value):
    assert python(INTERRUPTED.format(module=module, call=call)).splitlines() == ["stopped", value]


@posix
def test_a_child_inherits_no_lock():
    script = """
import os, signal, threading, time, kostant
from kostant._interrupts import cached_property, sheltered
from kostant._lie.irreducibles import ladder
class Slow:
    @cached_property
    def value(self):
        return time.sleep(self.seconds) or 7
slow, quick, finished = Slow(), Slow(), []
slow.seconds, quick.seconds = 60, 0
ladder(kostant.A2._system)._lock.acquire()
for work in (lambda: slow.value, lambda: sheltered(lambda: finished.append(time.sleep(0.5)))):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.2)
if os.fork() == 0:
    signal.alarm(20)
    print(kostant.A2([1, 1]), quick.value, len(finished), flush=True)
    os._exit(0)
os.wait()
"""
    assert python(script) == "8 [1,1] 7 1"


def test_work_is_cut_into_short_pieces_on_a_clock_with_long_ticks(monkeypatch):
    """A row takes a millisecond here, and the processor's clock has not ticked at first."""
    now, widths = [0.0], []
    clock = SimpleNamespace(
        perf_counter=lambda: now[0], thread_time=lambda: now[0] // 0.016 * 0.016
    )
    monkeypatch.setattr(threads, "time", clock)

    def work(low, high):
        widths.append(high - low)
        now[0] += (high - low) / 1000

    threads.divide_range(work, 10_000, 8, 10_000, None, 1)
    assert sum(widths) == 10_000 and max(widths) < 40 and len(widths) < 500


def test_a_closed_pipe_that_is_reported_as_an_invalid_argument():
    script = f"""
import builtins
def fail(*_):
    raise OSError({errno.EINVAL}, "Invalid argument")
builtins.print = fail
from kostant._cli.main import main
main()
"""
    assert run(sys.executable, "-c", script, "dimension", "A2", "1,1", status=141).stderr == ""


def test_the_lock_on_an_output_under_windows(monkeypatch, tmp_path):
    held = set()

    def locking(descriptor, mode, length):
        if (place := (os.fstat(descriptor).st_ino, os.lseek(descriptor, 0, os.SEEK_CUR))) in held:
            raise PermissionError(errno.EACCES, "Permission denied")
        held.add(place)

    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    monkeypatch.setattr(output, "sys", SimpleNamespace(platform="win32"))
    (path := tmp_path / "answers.csv").write_text("kept")
    with output.open_output(path, tmp_path.stat(), False, True) as first:
        with pytest.raises(ValueError, match="another run is writing"):
            output.open_output(path, tmp_path.stat(), True, False)
        assert first.read() == b"kept"
