from dataclasses import replace
from queue import SimpleQueue

import pytest

from app.events import Detailed
from app.kinds import project
from app.manual import keep_point
from app.results import best_solution, stored_front
from app.runner import Request, Runner
from core.solving import Bounded, Extended
from storage.workspace import Workspace
from tests.app.unruly_fronts import SCRIPTED, document

PATIENCE = 60


@pytest.fixture(scope="module")
def runner(tmp_path_factory):
    with Workspace(tmp_path_factory.mktemp("runs") / "w.sqlite") as workspace, Runner(workspace) as shared:
        yield shared


def submit(runner, then="finish", listener=None, instance=None, **settings):
    revision = runner.workspace.add_instance(instance or document())
    return runner.submit(Request(revision, SCRIPTED, {"then": then}, front=True, **settings), listener)


def points(runner, run):
    return [(*point.objectives, point.proved) for point in stored_front(runner.workspace, run)]


def test_a_front_is_streamed_and_stored_without_a_bound(runner):
    events = []
    run = submit(runner, "complete", events.append).wait(PATIENCE)
    assert points(runner, run) == [(1, 9, True), (2, 5, False), (4, 2, False)]
    assert (run.settings.front, run.points, run.status) == (True, 3, "optimal")
    assert run.objective is run.bound is best_solution(runner.workspace, run) is None
    assert {e.point.objectives for e in events if isinstance(e, Extended)} == {(1, 9), (2, 5), (4, 2)}
    assert not any(isinstance(event, Bounded) for event in events)


@pytest.mark.parametrize(
    ("then", "stopped_by", "kept"),
    [
        ("improve", "user", [(1, 9, True), (2, 5, True)]),
        ("hang", "user", [(1, 9, True), (3, 7, False)]),
        ("crash", "error", [(1, 9, True), (3, 7, False)]),
        ("lie", "error", [(1, 9, False), (3, 7, False)]),
        ("overrun", "error", [(1, 9, False), (3, 7, False)]),
    ],
)
def test_the_checked_front_is_saved_live_and_outlives_any_ending(runner, then, stopped_by, kept):
    arrivals, seen = SimpleQueue(), []
    handle = submit(runner, then, arrivals.put)
    while sum(isinstance(event, Extended | Detailed) for event in seen) < 3:
        seen.append(arrivals.get(timeout=PATIENCE))
    assert Detailed({"floor": [[1, 8.5], [4, 2]]}) in seen
    assert runner.workspace.run(handle.run_id).points == 2
    handle.stop()
    run = handle.wait(PATIENCE)
    assert (run.status, run.stopped_by, points(runner, run)) == ("feasible", stopped_by, kept)
    assert ("independent check" in (run.reason or "")) == (then in ("lie", "overrun"))
    assert run.details["floor"] == [[1, 8.5], [4, 2]]


def test_many_points_take_few_saves(runner, monkeypatch):
    saves, save = [], runner.workspace.save_run
    monkeypatch.setattr(runner.workspace, "save_run", lambda *a, **k: saves.append(k) or save(*a, **k))
    run = submit(runner, instance=document(range(1500, 0, -1))).wait(PATIENCE)
    assert run.points == sum(len(each["points"]) for each in saves) == 1500
    assert len(saves) < 150


def test_a_kept_point_is_a_run_with_the_instance_s_own_objective(runner):
    instance = document(objective={"makespan": 10, "cost": 1})
    run, workspace = (
        submit(runner, instance=instance, overrides={"gamma": 1}).wait(PATIENCE),
        runner.workspace,
    )
    point = stored_front(workspace, run)[1]
    kept = workspace.run(keep_point(workspace, run, point))
    assert (kept.objective, kept.settings.front, kept.settings.overrides) == (26, False, {"gamma": 1})
    assert best_solution(workspace, kept) == point.solution


def test_a_kind_with_only_front_methods_always_gives_fronts(runner, monkeypatch):
    fronts = replace(project.KIND.fronts, methods=(SCRIPTED,), single=None)
    monkeypatch.setattr(project, "KIND", replace(project.KIND, methods=(), fronts=fronts))
    workspace = runner.workspace
    run = runner.submit(Request(workspace.add_instance(document()))).wait(PATIENCE)
    kept = workspace.run(keep_point(workspace, run, stored_front(workspace, run)[2]))
    assert (run.points, points(runner, kept)) == (3, [(4, 2, False)])
