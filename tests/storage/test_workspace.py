import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import Engine, event

from core.errors import InputError, WorkspaceError
from core.solving import Result, Status, StopReason
from storage import database, schema
from storage.location import default_path
from storage.records import LogLine, RunSettings, TracePoint
from storage.workspace import Workspace

ROOT = Path(__file__).parents[2]
DOCUMENT = {"kind": "any", "name": "Öfen'); DROP TABLE run; --", "values": [1, 2.5]}
SETTINGS = RunSettings("auto", {"restarts": 3}, {"gamma": 2.0}, 7, 2, 1.5, "highs")
PLANNED = Result(Status.FEASIBLE, StopReason.USER, 5.0, 4.0, 0.5, {"order": ["A"]})


@pytest.fixture
def workspace():
    with Workspace() as opened:
        yield opened


def add_run(workspace):
    return workspace.add_run(workspace.add_instance(DOCUMENT, "a.json").id, SETTINGS, {"numpy": "2"})


def execute(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


def test_the_migrations_build_the_declared_schema(workspace):
    with closing(database.Database(workspace.path)) as opened, opened.reading() as connection:
        context = MigrationContext.configure(connection)
        assert compare_metadata(context, schema.metadata) == []
        assert context.get_current_revision() == schema.VERSION
    assert execute(workspace.path, "PRAGMA journal_mode") == [("wal",)]


def test_a_current_workspace_opens_without_alembic(workspace):
    code = "import sys, storage.workspace as w; w.Workspace().runs(); sys.exit('alembic' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


def test_the_default_path_follows_the_environment(private_workspace, monkeypatch):
    assert default_path() == private_workspace
    monkeypatch.delenv("BALLAST_WORKSPACE")
    assert default_path().parts[-2:] == ("ballast", "workspace.sqlite")


def test_revisions_follow_content_and_instances_follow_sources(workspace):
    first = workspace.add_instance(DOCUMENT, "a.json")
    assert workspace.add_instance(dict(reversed(DOCUMENT.items())), "a.json") == first
    second = workspace.add_instance(DOCUMENT | {"name": "New"}, "a.json")
    assert (second.instance_id, second.number) == (first.instance_id, 2)
    assert [(i.name, i.revision) for i in workspace.instances()] == [("New", second)]
    assert workspace.document(first.id) == DOCUMENT
    assert workspace.add_instance(DOCUMENT, "a.json") == first == workspace.instances()[0].revision
    assert workspace.add_instance(DOCUMENT, "b\udcff.json").instance_id != first.instance_id


def test_instances_without_a_source_are_told_apart_by_content(workspace):
    first = workspace.add_instance(DOCUMENT)
    assert workspace.add_instance(DOCUMENT) == first
    assert workspace.add_instance(DOCUMENT | {"values": []}).instance_id != first.instance_id


def test_a_run_is_found_again_whole(workspace):
    run_id = add_run(workspace)
    workspace.start_run(run_id)
    workspace.save_run(run_id, PLANNED, [TracePoint(0.1, 5.0, None)], [LogLine(0.0, "Searching")])
    assert workspace.run(run_id).stopped_by is None
    proved = Result(Status.OPTIMAL, StopReason.FINISHED, 5.0, 5.0, 0.9, details={"nodes": 3})
    workspace.save_run(run_id, proved, [TracePoint(0.9, 5.0, 5.0)], final=True)
    workspace.close()
    with Workspace() as again:
        [run] = again.runs()
        assert (run.settings, run.versions, run.details) == (SETTINGS, {"numpy": "2"}, {"nodes": 3})
        assert (run.status, run.stopped_by, run.gap, run.seconds) == ("optimal", "finished", 0, 0.9)
        assert run.created <= run.started <= run.finished
        assert again.solution(run_id) == {"order": ["A"]}
        assert again.trace(run_id) == [(0.1, 5.0, None), (0.9, 5.0, 5.0)]
        assert again.log(run_id) == [(0.0, "Searching")]
        assert again.instance(run.revision.instance_id).runs == 1
        assert again.runs(run.revision.instance_id + 1) == []


@pytest.mark.parametrize("run_id", [0, 5, 10**30])
def test_an_unknown_run_is_bad_input(workspace, run_id):
    with pytest.raises(InputError, match=f"there is no run {run_id}"):
        workspace.run(run_id)


def test_listings_load_no_documents(workspace):
    workspace.save_run(add_run(workspace), PLANNED)
    statements = []

    def note(connection, cursor, statement, *_):
        statements.append(statement)

    event.listen(Engine, "before_cursor_execute", note)
    try:
        assert len(workspace.instances()) == len(workspace.runs()) == 1
    finally:
        event.remove(Engine, "before_cursor_execute", note)
    assert statements and not any("document" in statement for statement in statements)


def test_a_run_is_interrupted_only_once_its_owner_is_gone(workspace):
    with Workspace() as owner:
        run_id = add_run(owner)
        owner.save_run(run_id, PLANNED)
        add_run(workspace)
        assert workspace.run(run_id).stopped_by is None
    assert [run.stopped_by for run in workspace.runs()] == [None, "interrupted"]
    assert workspace.solution(run_id) == PLANNED.solution


def test_many_may_create_and_write_one_workspace_at_once():
    def use(_):
        with Workspace() as own:
            for _ in range(5):
                own.save_run(add_run(own), PLANNED, final=True)

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(use, range(6)))
    with Workspace() as workspace:
        assert [instance.runs for instance in workspace.instances()] == [30]


def newer(path):
    Workspace(path).close()
    execute(path, "UPDATE alembic_version SET version_num = '9999'")


def cut_short(path):
    Workspace(path).close()
    path.write_bytes(path.read_bytes()[:5000])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (newer, "newer release"),
        (cut_short, "is damaged"),
        (lambda path: path.write_text("my notes " * 50), "not a Ballast workspace"),
        (lambda path: execute(path, "CREATE TABLE photos (id)"), "another program's database"),
    ],
)
def test_an_unusable_file_is_explained_and_left_alone(private_workspace, spoil, cause):
    spoil(private_workspace)
    before = private_workspace.read_bytes()
    with pytest.raises(WorkspaceError, match=cause):
        Workspace()
    assert private_workspace.read_bytes() == before


def test_an_impossible_path_is_explained(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(WorkspaceError, match="is a folder"):
        Workspace(tmp_path)
    with pytest.raises(WorkspaceError, match="cannot be created"):
        Workspace(tmp_path / "file" / "inside" / "workspace.sqlite")


@pytest.mark.parametrize(
    ("pragma", "cause"), [("query_only = ON", "is read-only"), ("max_page_count = 1", "disk is full")]
)
def test_a_refused_write_is_explained_and_loses_nothing(workspace, pragma, cause):
    add_run(workspace)
    with workspace._database.reading() as connection:
        connection.exec_driver_sql(f"PRAGMA {pragma}")
    with pytest.raises(WorkspaceError, match=cause):
        workspace.add_instance(DOCUMENT | {"values": [0] * 10_000}, "b.json")
    assert [instance.runs for instance in workspace.instances()] == [1]


def test_a_locked_workspace_can_still_be_read(workspace, monkeypatch):
    add_run(workspace)
    monkeypatch.setattr(database, "BUSY_SECONDS", 0.01)
    with closing(sqlite3.connect(workspace.path)) as other:
        other.execute("BEGIN IMMEDIATE")
        with Workspace() as waiting:
            assert len(waiting.runs()) == 1
            with pytest.raises(WorkspaceError, match="locked by another program"):
                add_run(waiting)


def test_a_closed_workspace_is_one_file_that_can_be_moved(tmp_path):
    folder = tmp_path / "100% [odd] ?#ü"
    with Workspace(folder / "w [1].sqlite") as workspace:
        assert workspace.run(add_run(workspace)).stopped_by is None
    [file] = folder.iterdir()
    with Workspace(shutil.move(file, tmp_path / "moved")) as moved:
        assert len(moved.runs()) == 1
