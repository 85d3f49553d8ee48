"""What goes wrong with programs, disks and files, done for real."""

import random
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing

import psutil
import pytest

if sys.platform != "linux":
    pytest.skip("needs Linux's limits and capabilities", allow_module_level=True)

from storage import database, schema
from storage.workspace import Workspace, WorkspaceError
from tests.app.programs import ROOT, capped, obeying_permissions, run, start, until

WRITER = """
from app.results import best_solution
from app.runner import Request, Runner
from app.workers.process import Worker
from storage.workspace import Workspace
from tests.app.unruly import DOCUMENT, SCRIPTED
import os, signal, sys

for line in sys.stdin:
    if child := os.fork():
        print("child", child, flush=True)
        os.waitpid(child, 0)
        print("gone", flush=True)
        continue
    workspace = Workspace()
    runner = Runner(workspace, Worker(()))
    for number in range(10**6):
        revision = workspace.add_instance(DOCUMENT | {"description": "x" * 5000 + str(number % 7)}, "file")
        os.write(1, b"finished %d\\n" % runner.submit(Request(revision, SCRIPTED)).wait().id)
"""


def execute(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


@pytest.fixture
def hard(tmp_path):
    run("generate", "sequencing", "--size", 70, "-o", tmp_path / "hard.json")
    return tmp_path / "hard.json"


def test_50_kills_at_random_moments_lose_no_finished_run(private_workspace):
    """Each victim is forked from one warm program. Most die amid their runs, and the others while they open."""
    dice, finished = random.Random(0), []
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", WRITER], cwd=ROOT, **pipes) as nursery:

        def read_until(word):
            while True:
                first, *rest = nursery.stdout.readline().split()
                finished.extend(map(int, rest * (first == "finished")))
                if first == word:
                    return rest

        for kill in range(50):
            print(file=nursery.stdin, flush=True)
            victim = psutil.Process(int(read_until("child")[0]))
            try:
                if kill % 5:
                    read_until("finished")
                time.sleep(dice.uniform(0, 0.1))
            finally:
                victim.kill()
            read_until("gone")
    assert execute(private_workspace, "PRAGMA integrity_check") == [("ok",)]
    assert execute(private_workspace, "PRAGMA foreign_key_check") == []
    with Workspace() as workspace:
        runs = {each.id: each for each in workspace.runs()}
        assert len(finished) >= 40 and all(runs[each].status == "optimal" for each in finished)
        assert {each.stopped_by for each in runs.values()} == {"finished", "interrupted"}
        assert all(
            (each.objective is None) == (workspace.solution(each.id) is None) for each in runs.values()
        )


@pytest.mark.parametrize("victim", ["program", "worker"])
def test_a_killed_run_keeps_its_plan_and_is_continued_from_it(hard, victim):
    with Workspace() as workspace, start("solve", hard, "--time-limit", 600) as program:
        try:
            seen = until(lambda: workspace.runs() and workspace.run(1).objective)
            assert "still under way" in run("continue", 1, status=2)
            for child in psutil.Process(program.pid).children() if victim == "worker" else [program]:
                child.kill()
            program.communicate()
        finally:
            program.kill()
    kept = run("show", 1, "--json")
    assert kept["stopped_by"] == {"program": "interrupted", "worker": "error"}[victim]
    assert kept["objective"] <= seen and len(kept["solution"]["order"]) == 70
    more = run("continue", 1, "--time-limit", 0.01, "--json")
    assert (more["run"], more["details"]["continues"]) == (2, 1) and more["objective"] <= kept["objective"]


@pytest.mark.parametrize("room", [0, 40_000, 150_000])
def test_files_that_cannot_grow_cost_nothing_that_was_stored(private_workspace, hard, room):
    first = run("solve", "kiln", "--json")
    said = run("solve", hard, "--time-limit", 5, status=2, before=capped("FSIZE", room))
    assert "disk" in said and "full" in said
    assert execute(private_workspace, "PRAGMA integrity_check") == [("ok",)]
    assert run("show", 1, "--json") == first


def test_a_full_disk(tmp_path):
    """On a small file system that only this test's processes see."""
    script = """
    mount -t tmpfs -o size=1m none "$0" || exit 77
    ballast() { "$PYTHON" "$MAIN" --workspace "$0/w.sqlite" "$@"; }
    ballast solve kiln > /dev/null 2>&1
    echo old > "$0/plan.csv"
    cat /dev/zero > "$0/filler" 2> /dev/null
    ballast solve bakery-night; echo "solve $?"
    ballast generate sequencing -o "$0/plan.csv"; echo "write $? $(cat "$0/plan.csv")"
    rm "$0/filler"
    ballast solve kiln > /dev/null 2>&1; ballast runs
    """
    variables = f"PYTHON={sys.executable}", f"MAIN={ROOT / 'main.py'}"
    private = ["unshare", "--map-root-user", "--mount"]
    if not shutil.which("unshare") or subprocess.run([*private, "true"], capture_output=True).returncode:
        pytest.skip("this system allows no private mounts")
    done = subprocess.run(
        [*private, "env", *variables, "sh", "-c", script, tmp_path], capture_output=True, text=True
    )
    if done.returncode == 77:
        pytest.skip("this system allows no private mounts")
    assert "solve 2" in done.stdout and "write 2 old" in done.stdout and done.stdout.count("optimal") == 2
    assert "full" in done.stderr and "no space left" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize("sealed", ["file", "folder"])
def test_a_read_only_workspace_is_read_and_left_as_it_is(tmp_path, sealed):
    path = tmp_path / "shelf" / "a #1?.sqlite"
    first = run("solve", "kiln", "--json", "--workspace", path)
    content = path.read_bytes()
    (path if sealed == "file" else path.parent).chmod(0o555)
    assert run("show", 1, "--json", "--workspace", path, before=obeying_permissions) == first
    assert "is read-only" in run(
        "solve", "bakery-night", "--workspace", path, status=2, before=obeying_permissions
    )
    assert "is read-only" in run(
        "study", "quick-look", "--workspace", path, status=2, before=obeying_permissions
    )
    assert list(path.parent.iterdir()) == [path] and path.read_bytes() == content


def test_a_command_waits_for_a_lock_to_be_released(private_workspace):
    run("solve", "kiln")
    with closing(sqlite3.connect(private_workspace, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        assert len(run("runs", "--json")) == 1
        with start("solve", "kiln") as program:
            until(
                lambda: any(
                    f.path == str(private_workspace) for f in psutil.Process(program.pid).open_files()
                )
            )
            time.sleep(0.5)
            other.execute("COMMIT")
            program.communicate()
    assert program.returncode == 0 and len(run("runs", "--json")) == 2


def test_damage_anywhere_is_explained_or_harmless(private_workspace, capsys):
    from app import cli

    run("solve", "bakery-night")
    whole, statuses = private_workspace.read_bytes(), set()
    for offset in range(0, len(whole), 4096):
        for damaged in (whole[:offset] + b"\xa5" * 4096 + whole[offset + 4096 :], whole[: offset + 100]):
            private_workspace.write_bytes(damaged)
            statuses.add(status := cli.run(["show", "1", "--log"], None))
            assert status == 0 or "is damaged" in capsys.readouterr().err
            assert private_workspace.read_bytes() == damaged
    assert statuses == {0, 2}


def test_a_workspace_from_a_newer_release_is_left_alone(private_workspace):
    run("solve", "kiln")
    execute(private_workspace, "UPDATE alembic_version SET version_num = '9999'")
    content = private_workspace.read_bytes()
    assert "newer release" in run("solve", "kiln", status=2)
    assert private_workspace.read_bytes() == content


@pytest.fixture
def older(private_workspace):
    """A workspace with one run, as the first migration left it."""
    run("solve", "kiln")
    for statement in (
        "DROP TABLE trial",
        "DROP TABLE study",
        "UPDATE alembic_version SET version_num = '0001'",
    ):
        execute(private_workspace, statement)
    return private_workspace


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        return list(connection.iterdump())


def test_a_workspace_is_backed_up_before_a_migration(older):
    before, earlier = dump(older), older.with_name("workspace.backup-0001.sqlite")
    earlier.write_text("an earlier backup")
    assert len(run("runs", "--json")) == 1
    assert execute(older, "SELECT version_num FROM alembic_version") == [(schema.VERSION,)]
    assert dump(older.with_name("workspace.backup-0001-2.sqlite")) == before
    assert earlier.read_text() == "an earlier backup"


def test_without_room_for_the_backup_there_is_no_migration(older):
    before = dump(older)
    assert "its backup failed" in run("runs", status=2, before=capped("FSIZE", 40_000))
    assert dump(older) == before and not list(older.parent.glob("*backup*"))


def test_a_migration_that_fails_changes_nothing(older):
    execute(older, "CREATE TABLE trial (in_the_way)")
    before = dump(older)
    with pytest.raises(WorkspaceError, match="already exists"):
        database.Database(older)
    assert dump(older) == before
