import csv
import json
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import openpyxl
import psutil
import pytest

if sys.platform == "win32":
    pytest.skip("needs signals", allow_module_level=True)

from app.studies import cluster
from app.studies.analysis import analyse
from app.studies.coordinator import Coordinator
from app.studies.planning import plan_file
from app.studies.reading import read_material
from benchmarks.cluster import local_cluster
from core.errors import BallastError, InputError
from core.solving import Result, Status, StopReason
from storage.workspace import Workspace
from tests.app.programs import PATIENCE, run, start, until

SHORT = """
seeds = "0:9"
time_limit = inf
instances = [{ generate = "sequencing", options = { size = [9, 14], seed = "0:4" } }]
methods = [{ name = "local-search", options.restarts = [1, 3] }]
"""
LONG = """
time_limit = 600
instances = [{ generate = "sequencing", options = { size = 80 } }]
"""


@pytest.fixture
def write(tmp_path):
    def write(text):
        (tmp_path / "s.toml").write_text(text, encoding="utf-8")
        return str(tmp_path / "s.toml")

    return write


@pytest.fixture
def workspace():
    with Workspace() as opened:
        yield opened


def outcomes(workspace):
    return [(t.run.objective, workspace.solution(t.run.id)["order"]) for t in workspace.studies.trials(1)]


def test_200_runs_agree_here_and_on_a_cluster_though_each_loses_a_worker(write, workspace, tmp_path):
    def lose_a_local_worker(run):
        if here.tally.finished == 100:
            for child in psutil.Process().children():
                with suppress(psutil.NoSuchProcess):
                    if "app.workers.child" in " ".join(child.cmdline()):
                        child.kill()

    here = Coordinator(workspace, plan_file(workspace, write(SHORT)), workers=2)
    assert here.run(lose_a_local_worker) == (200, 200, 0)
    with local_cluster(tmp_path) as dask, Workspace(tmp_path / "other.sqlite") as other:
        programs = [psutil.Process(each.pid) for each in (dask.scheduler, *dask.workers)]
        assert {line.laddr.ip for each in programs for line in each.net_connections()} == {"127.0.0.1"}
        there = Coordinator(other, plan_file(other, write(SHORT)), scheduler=dask.address)
        assert there.run(lambda run: run.id == 100 and dask.workers[0].kill()) == (200, 200, 0)
        assert dask.workers[0].poll() == -signal.SIGKILL
        assert outcomes(other) == outcomes(workspace) and len(other.runs()) == 200
        assert len({objective for objective, _ in outcomes(other)}) > 20
        assert all(other.trace(run.id) and run.started <= run.finished for run in other.runs(limit=5))


def test_a_cluster_brings_fronts_home_obeys_stop_and_may_be_lost(write, workspace, tmp_path):
    fronts = 'instances = "study-term"\nmethods = [{ name = "nsga2", options.generations = 5 }]'
    with local_cluster(tmp_path, size=1) as dask, ThreadPoolExecutor(1) as pool:
        [solved] = run("study", write(fronts), "--scheduler", dask.address, "--json")["runs"]
        assert solved["points"] == len(workspace.front(solved["run"])) > 1

        def solving():
            return sum(sum(c.cpu_times()[:2]) for c in psutil.Process(dask.workers[0].pid).children())

        idle, coordinator = (
            solving(),
            Coordinator(workspace, plan_file(workspace, write(LONG)), None, dask.address),
        )
        running = pool.submit(coordinator.run)
        until(lambda: solving() > idle + 2)
        coordinator.stop()
        assert running.result(PATIENCE) == (1, 0, 0)
        assert workspace.runs()[0].stopped_by == "user"

        idle, running = solving(), pool.submit(Coordinator(workspace, 1, None, dask.address).run)
        until(lambda: solving() > idle + 0.5)
        dask.scheduler.kill()
        with pytest.raises(BallastError, match=r"was lost.*resume"):
            running.result(PATIENCE)


def test_a_scheduler_that_is_not_there(write, workspace, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        for address in (f"127.0.0.1:{unused.getsockname()[1]}", "nonsense://127.0.0.1:1"):
            with pytest.raises(InputError, match="no Dask scheduler answers"):
                Coordinator(workspace, plan_file(workspace, write(LONG)), None, address).run()


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_a_study_resumes_without_repeating_a_finished_run(write, workspace, ending):
    file = write(SHORT)
    with start("study", file, "--workers", 1) as program:
        until(lambda: len(workspace.runs()) > 10)
        program.send_signal(signal.SIGSTOP)
        try:
            finished = {t.id: t.run for t in workspace.studies.trials(1) if t.finished}
        finally:
            program.send_signal(ending)
            program.send_signal(signal.SIGCONT)
        _, err = program.communicate()
    assert ending == signal.SIGKILL or "again to resume" in err
    assert 10 <= len(finished) < 200
    result = run("study", file, "--json")
    assert (result["total"], result["finished"], len(result["runs"])) == (200, 200, 200)
    assert all(t.run == finished[t.id] for t in workspace.studies.trials(1) if t.id in finished)
    assert sum(each.stopped_by == "finished" for each in workspace.runs()) == 200


def test_two_programs_do_not_run_one_study(write, workspace):
    with start("study", write(LONG)) as program:
        try:
            until(workspace.runs)
            assert "being run by another program" in run("study", 1, status=2)
        finally:
            program.kill()


def test_failed_runs_are_reported_and_repeated_only_on_request(write, workspace):
    file = write('instances = "kiln"\nmethods = ["auto", { name = "compact", overrides.discrete = true }]')
    assert "compact, 1 run: failed: " in run("study", file)
    assert run("study", file, "--json")["failed"] == 1 and len(workspace.runs()) == 2
    run("study", file, "--retry-failed")
    assert workspace.runs()[0].settings.method == "compact" and len(workspace.runs()) == 3
    assert run("studies", "--json")["stored"][0]["finished"] == 2


def test_results_rank_by_the_evaluated_plan_and_are_exported_as_text(write, tmp_path):
    file = write(
        'name = "<b>x</b>"\nrank_by = "worst_continuous"\n'
        'instances = [{ generate = "sequencing", options = { size = [4, 5], seed = "0:2" } }]\n'
        'methods = ["auto", { name = "nominal-high", label = "=SUM(A1)" }, "nominal-low"]'
    )
    runs = run("study", file, "--json")["runs"]
    for auto, *others in zip(runs[::3], runs[1::3], runs[2::3], strict=True):
        assert auto["measures"]["above_best"] == 0 and others[1]["objective"] < auto["objective"]
        for each in others:
            ratio = each["measures"]["plan:worst_continuous"] / auto["objective"]
            assert each["measures"]["above_best"] == pytest.approx(100 * (ratio - 1), abs=1e-3)
    for suffix in ("csv", "xlsx", "html", "json"):
        run("study", 1, "--no-run", "-o", tmp_path / f"out.{suffix}")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as table:
        assert [row["Method"] for row in csv.DictReader(table)] == ["auto", "'=SUM(A1)", "nominal-low"] * 6
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Means"]
    assert (sheet["B3"].value, sheet["B3"].data_type) == ("=SUM(A1)", "s")
    page = (tmp_path / "out.html").read_text("utf-8")
    assert "<b>x" not in page and all(
        part in page for part in ("Tukey", "ANOVA", "Time profile", "Mean by size")
    )
    assert len(json.loads((tmp_path / "out.json").read_text("utf-8"))["tables"][0]["rows"]) == 18


def test_fronts_are_ranked_by_hypervolume(write):
    text = 'instances = "study-term"\nseeds = "0:2"\nmethods = [{ name = "nsga2", options.generations = [0, 60] }]'
    said = run("study", write(text))
    ranking = said[said.index("Hypervolume: Tukey groups") :].splitlines()[2:4]
    assert [line.split()[1::2] for line in ranking] == [["generations=60", "a"], ["generations=0", "b"]]


def test_a_study_narrowed_for_a_while_keeps_its_runs_and_ignores_its_own_export(write, workspace, tmp_path):
    run("generate", "sequencing", "--size", 4, "-o", tmp_path / "four.json")
    text = 'instances = "*.json"\nseeds = "0:{}"'
    run("study", write(text.format(2)), "-o", tmp_path / "results.json")
    assert len(workspace.studies.trials(plan_file(workspace, write(text.format(0))))) == 1
    assert [t.finished for t in workspace.studies.trials(plan_file(workspace, write(text.format(3))))] == [
        1,
        1,
        1,
        0,
    ]


def test_a_running_study_cannot_be_changed_by_its_own_program(write, workspace):
    with (
        workspace.studies.claimed(plan_file(workspace, write(SHORT))),
        pytest.raises(InputError, match="is running"),
    ):
        plan_file(workspace, write(LONG))
    assert len(workspace.studies.trials(1)) == 200


def test_a_method_gains_nothing_in_the_means_from_having_no_plan(write, workspace):
    plan_file(workspace, write('instances = ["kiln", "bakery-night"]\nmethods = ["auto", "static"]'))
    for trial, objective in zip(workspace.studies.trials(1), (10.0, 12.0, 90.0, None), strict=True):
        result = Result(Status.FEASIBLE if objective else Status.UNKNOWN, StopReason.TIME_LIMIT, objective)
        workspace.save_run(
            workspace.add_run(trial.revision.id, trial.settings, {}, trial.id), result, final=True
        )
    means = analyse(read_material(workspace, 1)).summary
    assert [row[[c.title for c in means.columns].index("Objective")] for row in means.rows] == [10, 12]
