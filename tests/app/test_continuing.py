import pytest

from app.catalog import KINDS
from app.continuing import continuation
from app.manual import keep_point
from app.recorder import Recorder
from app.results import stored_front
from app.runner import Request, Runner
from app.sources import load
from core.errors import InputError
from core.solving import Extended, Front, Improved
from storage.workspace import Workspace

SIZES = {"sequencing": 7, "project": 8, "charging": 7, "pacing": 30, "sprints": 14}
CASES = [
    (kind.name, method.name, front, {})
    for kind in KINDS.values()
    for front in (False, True)
    for method in kind.methods_for(front)
    if not front or method.name in ("auto", "augmecon", "nsga2")
]


@pytest.fixture(scope="module")
def runner(tmp_path_factory):
    with Workspace(tmp_path_factory.mktemp("runs") / "w.sqlite") as workspace, Runner(workspace) as runner:
        yield runner


def interrupted(runner, instance, **settings):
    """A run as a kill would leave it just after its first plan: with nothing proved."""
    revision, found = runner.workspace.add_instance(instance.document()), []

    def listen(event):
        if isinstance(event, Improved | Extended) and not found:
            found.append(event)
            handle.stop()

    handle = runner.submit(Request(revision, time_limit=20, **settings), listen)
    run, [first] = handle.wait(), found
    with Workspace(runner.workspace.path) as dying:
        run_id = dying.add_run(revision.id, run.settings, {})
        recorder = Recorder(dying, run_id)
        recorder.note(first)
        recorder.save_if_due()
    return runner.workspace.run(run_id)


@pytest.mark.parametrize(
    ("kind", "method", "front", "options"),
    [*CASES, *(("project", "auto", front, {"flexible": True}) for front in (False, True))],
)
def test_every_method_goes_on_from_the_kept_plan(runner, kind, method, front, options):
    extra = {"extension": "costs"} if kind == "project" else {}
    instance = KINDS[kind].generate(KINDS[kind].generator_options(size=SIZES[kind], **extra))
    before, events = interrupted(runner, instance, method=method, front=front, options=options), []
    assert before.stopped_by == "interrupted"
    after = runner.submit(continuation(before, time_limit=0.5), events.append).wait()
    assert after.stopped_by != "error", after.reason
    assert (after.details["continues"], after.settings.seed) == (before.id, 1)
    if front:
        kept = Front()
        for point in runner.workspace.front(after.id):
            kept.add(point)
        assert not any(kept.wants(point.objectives) for point in runner.workspace.front(before.id))
    else:
        assert all(e.objective <= before.objective for e in events if isinstance(e, Improved))
        assert after.objective <= before.objective


def test_a_chosen_plan_goes_on_with_the_default_method(runner):
    front = interrupted(runner, load("building-job").instance, front=True)
    chosen = runner.workspace.run(
        keep_point(runner.workspace, front, stored_front(runner.workspace, front)[0])
    )
    after = runner.submit(continuation(chosen, time_limit=0.5)).wait()
    assert after.settings.method == "auto" and after.objective <= chosen.objective


def test_a_proved_run_has_nothing_to_continue(runner):
    revision = runner.workspace.add_instance(load("kiln").instance.document())
    with pytest.raises(InputError, match="is proved optimal"):
        continuation(runner.submit(Request(revision)).wait())
