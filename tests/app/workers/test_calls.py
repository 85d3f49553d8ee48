import os
import signal
import sys
import time

import psutil
import pytest

from app.catalog import kind_named
from app.workers.calls import Caller
from core.errors import InputError, SolverError
from core.lazy import Lazy

PATIENCE = 60


@pytest.fixture(scope="module")
def caller():
    with Caller() as shared:
        yield shared


def test_calls_are_answered_by_one_other_process(caller):
    first, second = caller.call(os.getpid), caller.call(Lazy("os:getpid"))
    assert first.result(PATIENCE) == second.result(PATIENCE) != os.getpid()
    assert caller.call(int, "11", base=2).result(PATIENCE) == 3


@pytest.mark.skipif(sys.platform == "win32", reason="signals end a process there")
def test_a_worker_ignores_ctrl_c(caller):
    assert caller.call(signal.raise_signal, signal.SIGINT).result(PATIENCE) is None


def test_failures_arrive_as_messages_for_the_user(caller):
    with pytest.raises(InputError, match=r"here\.json: kind"):
        caller.call(kind_named, "juggling", "here.json").result(PATIENCE)
    with pytest.raises(SolverError, match="ValueError"):
        caller.call(int, "x").result(PATIENCE)
    with pytest.raises(SolverError, match="status 3"):
        caller.call(os._exit, 3).result(PATIENCE)
    assert caller.call(abs, -1).result(PATIENCE) == 1


def test_cancelling_and_closing_end_a_call_under_way(tmp_path):
    def under_way(marker):
        future = own.call(exec, f"import time; open({str(marker)!r}, 'w').close(); time.sleep(600)")
        while not (marker.exists() or future.done()):
            time.sleep(0.01)
        return future

    with Caller() as own:
        assert under_way(tmp_path / "first").cancel()
        pid = own.call(os.getpid).result(PATIENCE)
        left = under_way(tmp_path / "second")
    assert left.cancelled()
    assert not psutil.pid_exists(pid)
