"""Whole journeys, with real workers and a real database."""

import subprocess
import sys
from pathlib import Path

import psutil
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QLabel

from app.catalog import KINDS
from app.sources import load_example
from core.solving import Status, StopReason
from core.wording import money
from gui.presenters.registry import presenter_for
from storage.records import RunSettings
from storage.workspace import Workspace

TWO_JOBS = {
    "name": "Two",
    "horizon": 3,
    "price": [3, 1, 2],
    "jobs": [{"name": "A", "duration": 1, "load": 1}, {"name": "B", "duration": 1, "load": 5}],
}


def begin_long_solve(ballast):
    """Far too large to be proved before the test stops it."""
    kind = KINDS["sequencing"]
    ballast.state.add(lambda: kind.generate(kind.generator_options(size=70, gamma=12)), "")
    ballast.settle()
    ballast.panel.time_limit.setValue(0)
    ballast.begin_solving()
    ballast.until(lambda: ballast.state.run and (ballast.state.run.solution or ballast.state.run.ended))
    assert not ballast.state.run.ended, ballast.state.run.record.reason
    return ballast.state.run


def test_an_example_is_solved_and_found_again_after_a_restart(start):
    first = start()
    first.open_example("bakery-night")
    assert "press Solve" in first.tab("Plan").hint.text()
    assert not first.drawn_starts()

    run = first.solve()
    assert run.record.status is Status.OPTIMAL
    assert first.drawn_starts() == run.solution.starts
    figures = first.headlines()
    assert figures == {
        "Worst case at Γ 6": money(run.record.objective, run.instance.timeline),
        "At expected prices": money(run.solution.nominal_cost, run.instance.timeline),
        "Proved": "Best possible",
    }
    first.panel.controls.slider.setValue(0)
    assert first.solve().record.objective < run.record.objective
    first.window.close()

    second = start()
    second.choose(run.record.revision.instance_id)
    assert "Worst case at Γ 0" in second.headlines()
    second.choose(run.record.revision.instance_id, run.record.id)
    assert second.headlines() == figures
    assert second.drawn_starts() == run.solution.starts
    strip = second.window.progress
    assert strip.isVisible() and strip.phase.text() == "Proved best"
    best = next(layer for layer in strip.plot.chart.layers if layer.name == "Best plan")
    assert best.high[-1] == run.record.objective


def test_stop_keeps_the_best_plan(ballast):
    seen = begin_long_solve(ballast)
    ballast.click(ballast.panel.stop_button)
    run = ballast.finish_solving()
    assert run.record.stopped_by is StopReason.USER
    assert run.record.objective <= seen.record.objective
    assert ballast.drawn_starts() == run.solution.starts
    assert ballast.panel.solve_button.isEnabled() and not ballast.panel.stop_button.isEnabled()


def test_closing_during_a_solve_keeps_the_plan_and_leaves_no_process(start, private_workspace):
    before = set(psutil.Process().children())
    ballast = start()
    seen = begin_long_solve(ballast)
    ballast.window.close()
    assert set(psutil.Process().children()) <= before
    with Workspace(private_workspace) as workspace:
        stored = workspace.run(seen.record.id)
        assert stored.stopped_by is StopReason.USER and stored.objective <= seen.record.objective
        assert len(workspace.solution(stored.id)["order"]) == 70


def test_a_crashed_worker_is_explained_and_the_window_lives_on(start, tmp_path):
    before = set(psutil.Process().children())
    ballast = start()
    begin_long_solve(ballast)
    for worker in set(psutil.Process().children()) - before:
        worker.kill()
    assert ballast.finish_solving().record.stopped_by is StopReason.ERROR
    assert "its best plan was kept" in ballast.window.instance_tabs.notice.text()
    ballast.open_document(tmp_path / "two.json", TWO_JOBS)
    assert ballast.solve("nominal-low").record.objective == 7


def test_generate_explains_a_mistake_and_then_makes_an_instance(ballast):
    ballast.window.commands.generate.trigger()
    dialog = QApplication.activeModalWidget()
    dialog.form.editors["size"].setValue(7)
    dialog.form.editors["horizon_factor"].setText("0.5")
    dialog.accept()
    assert dialog.isVisible() and "Horizon factor: must be greater" in dialog.notice.text()
    dialog.form.editors["horizon_factor"].setText("2")
    dialog.form.editors["gamma"].setText("2.5")
    dialog.accept()
    ballast.settle()
    assert ballast.headlines()["Jobs"] == "7"
    assert ballast.panel.controls.overrides() == {"gamma": 2.5, "discrete": False}
    assert ballast.window.workspace.tree.currentIndex().data() == ballast.state.instance.name


def test_a_dropped_bad_file_is_explained_and_changes_nothing(ballast, tmp_path):
    ballast.open_example("kiln")
    bad = tmp_path / "bad.json"
    bad.write_text(
        '{"kind": "sequencing", "name": "x", "horizon": 2, "jobs": [{"name": "A", "duration": 0}]}'
    )
    files = QMimeData()
    files.setUrls([QUrl.fromLocalFile(bad)])
    how = (Qt.DropAction.CopyAction, files, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    ballast.window.dropEvent(QDropEvent(QPointF(), *how))
    ballast.settle()
    assert ballast.window.notice.isVisible()
    assert "bad.json: jobs[0].duration" in ballast.window.notice.text()
    assert ballast.state.instance.name == "Kiln" and ballast.window.workspace.model.rowCount() == 1


def test_a_damaged_workspace_is_explained(start, tmp_path):
    damaged = tmp_path / "damaged.sqlite"
    damaged.write_text("not a database, but long enough to be taken for a header" * 9)
    assert "damaged" in start(damaged).window.notice.text().replace(str(damaged), "")


def test_impossible_and_changed_data_are_explained(ballast, tmp_path):
    file, notice = tmp_path / "two.json", ballast.window.instance_tabs.notice
    ballast.open_document(file, TWO_JOBS)
    old = ballast.solve("nominal-low")
    ballast.open_document(file, TWO_JOBS | {"closed": [0, 1]})
    assert ballast.state.run is None
    run = ballast.solve("nominal-low")
    assert run.record.status is Status.INFEASIBLE
    assert run.record.reason[1:] in notice.text()
    ballast.choose(old.record.revision.instance_id, old.record.id)
    assert "data has changed" in notice.text()
    assert ballast.drawn_starts() == {"B": 1, "A": 2}


def test_users_text_stays_text(ballast, tmp_path):
    name = "<b>R&D</b> [*]"
    ballast.open_document(tmp_path / "marked.json", TWO_JOBS | {"name": name})
    labels = [label for label in ballast.window.findChildren(QLabel) if name in label.text()]
    assert labels and all(label.textFormat() == Qt.TextFormat.PlainText for label in labels)
    assert "&lt;b&gt;R&amp;D" in ballast.window.workspace.model.item(0).toolTip()
    assert ballast.window.windowHandle().title().startswith(name)


def test_many_runs_are_all_listed_newest_first(start, private_workspace):
    with Workspace(private_workspace) as workspace:
        revision = workspace.add_instance(load_example("kiln").instance.document())
        ids = [workspace.add_run(revision.id, RunSettings("auto"), {}) for _ in range(320)]
    ballast = start()
    ballast.window.workspace.tree.expandAll()
    ballast.choose(revision.instance_id, ids[0])
    item = ballast.window.workspace.model.item(0)
    assert [item.child(row).text() for row in range(item.rowCount())] == [f"Run {n}" for n in reversed(ids)]
    assert ballast.window.progress.phase.text() == "Interrupted, no plan"


def test_every_kind_has_a_presenter():
    assert all(presenter_for(kind).tabs for kind in KINDS)


LAUNCH = """
import sys
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication
from gui import launch
from gui.plots import TimeStack

def close_once_drawn():
    for widget in application.allWidgets():
        if isinstance(widget, TimeStack) and widget.charts:
            widget.window().close()

QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])
application = QApplication([])
timer = QTimer(interval=50)
timer.timeout.connect(close_once_drawn)
timer.start()
status = launch.run("furnace-week", None)
print(*sorted({"numba", "highspy", "gurobipy", "ortools", "scipy"} & set(sys.modules)), end="")
sys.exit(status)
"""


def test_the_program_ends_cleanly_and_never_loads_a_solver(tmp_path):
    root = Path(__file__).parents[2]
    done = subprocess.run(
        [sys.executable, "-c", LAUNCH, tmp_path], cwd=root, capture_output=True, text=True, timeout=120
    )
    assert (done.returncode, done.stdout) == (0, ""), done.stderr
    assert "Traceback" not in done.stderr
