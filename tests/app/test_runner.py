import subprocess
import sys
import time
from pathlib import Path
from queue import SimpleQueue

import psutil
import pytest

from app.events import Failed, Finished, Queued, Solving, Started
from app.results import best_solution, result_document, solved_instance
from app.runner import Request, Runner
from app.workers.compiling import COMPILING
from core.errors import InputError, WorkspaceError
from core.solving import Improved, Phase
from storage.workspace import Workspace
from tests.app.unruly import BEST, DOCUMENT, POOR, SCRIPTED

PATIENCE = 60


@pytest.fixture(scope="module")
def runner(tmp_path_factory):
    with Workspace(tmp_path_factory.mktemp("runs") / "w.sqlite") as workspace, Runner(workspace) as shared:
        yield shared


class Run:
    def __init__(self, runner, then="prove", **settings):
        self.events, self._arrivals = [], SimpleQueue()
        revision = runner.workspace.add_instance(DOCUMENT)
        self.handle = runner.submit(Request(revision, SCRIPTED, {"then": then}, **settings), self._note)

    def _note(self, event):
        self.events.append(event)
        self._arrivals.put(event)

    def until(self, kind):
        while not isinstance(self._arrivals.get(timeout=PATIENCE), kind):
            pass
        return self

    def stop(self):
        self.handle.stop()
        return self.wait()

    def wait(self):
        return self.handle.wait(PATIENCE)

    def of(self, kind):
        return [event for event in self.events if isinstance(event, kind)]


def test_a_run_is_streamed_and_stored(runner, capfd):
    run = Run(runner, seed=5)
    stored, workspace = run.wait(), runner.workspace
    assert run.events[:3] == [Queued(stored.id), Started(stored.id), Solving()]
    assert run.events[-1] == Finished(stored)
    assert run.of(Improved)[-1].solution == best_solution(workspace, stored) == BEST
    assert workspace.trace(stored.id)[-1][1:] == (3, 3)
    assert [line.text for line in workspace.log(stored.id)] == ["Searching"]
    expected = {"status": "optimal", "stopped_by": "finished", "objective": 3, "bound": 3, "seed": 5}
    assert result_document(workspace, stored).items() >= (expected | {"time_limit": 60}).items()
    assert stored.versions["numba"] and stored.details["gap"] is None
    assert capfd.readouterr().out == ""


def test_overrides_belong_to_the_run_and_the_worker_stays_warm(runner):
    plain, changed = Run(runner).wait(), Run(runner, overrides={"gamma": 0.5, "discrete": True}).wait()
    assert changed.revision == plain.revision
    assert changed.details == plain.details | {"gamma": 0.5}
    assert solved_instance(runner.workspace, changed).uncertainty.document() == changed.settings.overrides


def test_compilation_is_reported_before_the_clock_starts(runner):
    run = Run(runner, "compile")
    assert run.wait().status == "optimal"
    assert run.events[2:4] == [Phase(0.0, COMPILING), Solving()]


@pytest.mark.parametrize(
    "settings",
    [
        {"method": "magic"},
        {"options": {"colour": 1}},
        {"overrides": {"gamma": -1}},
        {"overrides": {"horizon": 3}},
        {"time_limit": float("nan")},
        {"time_limit": 0},
        {"seed": 2**70},
        {"threads": 0},
        {"backend": "abacus"},
    ],
)
def test_a_mistaken_request_is_refused_at_once(runner, settings):
    with pytest.raises(InputError):
        runner.submit(Request(runner.workspace.add_instance(DOCUMENT), **settings))


def test_a_run_can_be_stopped_in_the_queue(runner):
    first, second, third = Run(runner, "poll").until(Improved), Run(runner), Run(runner)
    assert runner.workspace.solution(first.handle.run_id) == POOR.document()
    dropped = second.stop()
    assert (dropped.stopped_by, dropped.started, first.handle.done) == ("user", None, False)
    assert [type(event) for event in second.events] == [Queued, Finished]
    assert first.stop().details["pid"] == third.wait().details["pid"]
    assert third.wait().stopped_by == "finished"


@pytest.mark.parametrize("then", ["poll", "hang"])
@pytest.mark.parametrize("stopped_by", ["user", "time_limit"])
def test_limits_end_any_method_and_keep_its_best(runner, then, stopped_by):
    if stopped_by == "user":
        stored = Run(runner, then, time_limit=None).until(Phase).stop()
    else:
        stored = Run(runner, then, time_limit=0.2).wait()
    assert (stored.status, stored.stopped_by, stored.objective, stored.bound) == (
        "feasible",
        stopped_by,
        9,
        1,
    )
    assert best_solution(runner.workspace, stored) == POOR


def test_stop_ends_preparation(runner):
    stored = Run(runner, "never start").until(Started).stop()
    assert (stored.status, stored.stopped_by, stored.seconds) == ("unknown", "user", 0)


@pytest.mark.parametrize(
    ("then", "reason"),
    [
        ("crash", "ended unexpectedly with status 7"),
        ("refuse", "The model is too large."),
        ("exhaust", "not enough memory"),
        ("slip", "KeyError: 'oops'"),
        ("boast", "its bound does not prove"),
    ],
)
def test_a_failure_is_stored_with_its_reason_and_best_plan(runner, then, reason):
    run = Run(runner, then)
    stored = run.until(Phase).stop() if then == "crash" else run.wait()
    assert (stored.status, stored.stopped_by, stored.objective) == ("feasible", "error", 9)
    assert reason in stored.reason
    assert best_solution(runner.workspace, stored) == POOR
    assert not psutil.pid_exists(stored.details["pid"])


@pytest.mark.parametrize(("then", "reason"), [("lie", "independent check"), ("overshoot", "bound, 8.0")])
def test_a_false_claim_is_never_shown(runner, then, reason):
    run = Run(runner, then)
    stored = run.wait()
    assert (stored.stopped_by, stored.bound) == ("error", None)
    assert reason in stored.reason
    assert all(event.solution == POOR for event in run.of(Improved))
    assert best_solution(runner.workspace, stored) in (None, POOR)


def test_a_faulty_listener_does_not_cost_the_run(runner):
    request = Request(runner.workspace.add_instance(DOCUMENT), SCRIPTED)
    assert runner.submit(request, lambda event: 1 / 0).wait(PATIENCE).status == "optimal"


@pytest.mark.parametrize("step", ["add_run", "save_run"])
def test_a_failing_workspace_is_reported_and_the_runner_lives_on(runner, monkeypatch, step):
    def refuse(*args, **kwargs):
        raise WorkspaceError("The disk is full.")

    with monkeypatch.context() as patch:
        patch.setattr(runner.workspace, step, refuse)
        run = Run(runner)
        with pytest.raises(WorkspaceError):
            run.wait()
    assert isinstance(run.events[-1], Failed)
    assert Run(runner).wait().status == "optimal"


def test_closing_keeps_the_best_plan_and_leaves_no_process():
    before = set(psutil.Process().children(recursive=True))
    with Workspace() as workspace:
        with Runner(workspace) as own:
            Run(own, "hang").until(Improved)
            Run(own)
        assert [(run.stopped_by, run.objective) for run in workspace.runs()] == [("user", None), ("user", 9)]
    assert set(psutil.Process().children(recursive=True)) <= before


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_killed_program_leaves_an_interrupted_run_and_no_worker(tmp_path):
    code = """
from app.runner import Request, Runner
from storage.workspace import Workspace
from tests.app.unruly import DOCUMENT, SCRIPTED
workspace = Workspace()
request = Request(workspace.add_instance(DOCUMENT), SCRIPTED, {"then": "hang"})
Runner(workspace).submit(request, lambda event: print(type(event).__name__, flush=True)).wait()
"""
    root = Path(__file__).parents[2]
    with (
        Workspace() as workspace,
        subprocess.Popen(
            [sys.executable, "-c", code], cwd=root, stdout=subprocess.PIPE, text=True
        ) as program,
    ):
        try:
            assert "Improved\n" in program.stdout
            assert workspace.run(1).stopped_by is None
        finally:
            program.kill()
            program.wait()
        run = workspace.run(1)
        assert (run.status, run.stopped_by, best_solution(workspace, run)) == (
            "feasible",
            "interrupted",
            POOR,
        )
        workspace.add_run(run.revision.id, run.settings, {})
    assert not list(tmp_path.glob("*-owner-*"))
    deadline = time.monotonic() + PATIENCE
    while not has_ended(run.details["pid"]):
        assert time.monotonic() < deadline
        time.sleep(0.05)
