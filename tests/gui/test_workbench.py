"""Editing, housekeeping, the queue and workspaces, with real workers and a real database."""

import json
import os
import sqlite3
import time
from contextlib import closing

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QWidget

from app.runner import Request, Runner
from app.sources import load_example
from core.solving import StopReason
from gui.theme import Appearance, theme
from storage.workspace import Workspace
from tests.gui.test_journeys import TWO_JOBS, begin_long_solve


def edit(ballast, **changes):
    ballast.state.edit("Change R&D", ballast.state.document | changes)


def rows(ballast):
    model = ballast.window.workspace.tree.model()
    tops = [model.index(row, 0) for row in range(model.rowCount())]
    return {top.data(): model.rowCount(top) for top in tops}


def test_solve_takes_the_latest_edit_and_undo_returns_to_the_solved_revision(
    ballast, tmp_path, private_workspace
):
    state = ballast.state
    ballast.open_document(tmp_path / "two.json", TWO_JOBS)
    ballast.panel.controls.gamma.setValue(1.5)
    edit(ballast, price=[3, 1, 1])
    run = ballast.solve("nominal-low")
    assert run.record.objective == 6 and run.record.settings.overrides["gamma"] == 1.5
    edit(ballast, name="Other", description="Words")
    ballast.settle()
    assert not state.outdated and rows(ballast) == {"Other": 1}
    for price in (4, 5, 6):
        edit(ballast, price=[price, 1, 1])
        ballast.settle()
    assert "data has changed" in ballast.window.instance_tabs.notice.text()
    assert ballast.window.commands.undo.text() == "&Undo Change R&&D"
    with closing(sqlite3.connect(private_workspace)) as db:
        assert db.execute("SELECT count(*) FROM revision").fetchone() == (2,)
    for _ in range(4):
        ballast.press("Ctrl+Z", ballast.window.workspace.tree)
    assert state.record.revision == run.record.revision
    ballast.press("Ctrl+Y")
    assert state.instance.name == "Other"

    state.keep(run.solution, 5, run.record.settings.overrides)
    ballast.finish_analysing()
    assert "cannot be kept" in ballast.window.notice.text()
    state.keep(run.solution, 6, run.record.settings.overrides)
    ballast.finish_analysing()
    assert state.run.record.settings.method == "manual" and state.run.solution == run.solution
    assert rows(ballast) == {"Other": 2}


def test_a_draft_and_the_layout_survive_closing_at_once(start):
    first = start()
    first.open_example("kiln")
    theme().choose(Appearance.DARK)
    first.press("Ctrl+J")
    edit(first, horizon=-1)
    first.window.close()
    theme().choose(Appearance.LIGHT)

    second = start()
    assert theme().appearance is Appearance.DARK and not second.window.progress.brief.isHidden()
    assert second.state.document["horizon"] == -1
    assert [mistake.path for mistake in second.state.mistakes] == [("horizon",)]
    second.begin_solving()
    assert "Data tab" in second.window.notice.text() and not second.state.bridge.busy
    edited = second.state.record.id
    second.state.open_example("kiln")
    second.settle()
    assert second.state.record.id != edited and not second.state.mistakes
    second.choose(edited)
    assert second.state.document["horizon"] == -1


def test_new_rename_duplicate_search_delete_and_save(ballast, tmp_path):
    panel, state = ballast.window.workspace, ballast.state
    ballast.press("Ctrl+N")
    ballast.qtbot.keyClick(QApplication.activePopupWidget(), Qt.Key.Key_Return)
    ballast.settle()
    ballast.press("F2", panel.tree)
    ballast.qtbot.keyClicks(QApplication.focusWidget(), "Oven")
    ballast.qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    ballast.settle()
    ballast.press("Ctrl+D", panel.tree)
    assert rows(ballast) == {"Oven copy": 0, "Oven": 0}
    ballast.press("Ctrl+F")
    ballast.qtbot.keyClicks(QApplication.focusWidget(), "no such")
    ballast.settle()
    assert not rows(ballast) and state.instance.name == "Oven copy"
    panel.search.setText("COPY")
    assert rows(ballast) == {"Oven copy": 0}
    panel.search.clear()

    ballast.choose(state.record.id)
    ballast.press("Del", panel.tree)
    assert rows(ballast) == {"Oven": 0} and state.record is None
    ballast.click(ballast.window.notice.undo)
    assert len(rows(ballast)) == 2 and not ballast.window.notice.isVisible()
    edit(ballast, description="Just typed")
    ballast.window.files.save_as(str(tmp_path / "oven.json"))
    ballast.settle()
    saved = json.loads((tmp_path / "oven.json").read_text(encoding="utf-8"))
    assert (saved["name"], saved["description"]) == ("Oven copy", "Just typed")


def test_runs_queue_and_a_running_one_can_be_deleted_and_brought_back(ballast):
    state, queue = ballast.state, ballast.window.progress.queue
    first = begin_long_solve(ballast).record
    ballast.begin_solving()
    ballast.begin_solving()
    ballast.until(lambda: len(queue.rows) == 3)
    _, second, third = queue.rows
    assert state.run.record.id == first.id
    ballast.click(queue.rows[third].stop)
    ballast.click(ballast.panel.stop_button)
    ballast.until(lambda: list(queue.rows) == [second] and state.run.record.id == second)
    ballast.press("Del", ballast.window.workspace.tree)
    ballast.finish_solving()
    assert list(rows(ballast).values()) == [2] and "Deleted run" in ballast.window.notice.text()
    ballast.press("Ctrl+Z")
    assert list(rows(ballast).values()) == [3]
    assert (state.run.record.id, state.run.record.stopped_by) == (second, StopReason.USER)


def test_another_programs_runs_appear(ballast, private_workspace):
    ballast.open_example("kiln")
    with Workspace(private_workspace) as workspace, Runner(workspace) as runner:
        workspace.add_instance(load_example("bakery-night").instance.document())
        runner.submit(Request(ballast.state.record.revision, "nominal-low")).wait()
    ballast.until(lambda: rows(ballast) == {"Bakery night": 0, "Kiln": 1})


def test_workspaces_are_switched_and_a_bad_one_changes_nothing(ballast, tmp_path, private_workspace):
    ballast.open_example("kiln")
    ballast.window.files.switch(private_workspace, new=True)
    ballast.settle()
    assert "exists already" in ballast.window.notice.text()
    edit(ballast, name="Mine")
    ballast.window.files.switch(tmp_path / "other.sqlite", new=True)
    ballast.until(lambda: ballast.state.path.name == "other.sqlite")
    ballast.settle()
    assert not rows(ballast)
    recent = ballast.window.commands.recent
    recent.aboutToShow.emit()
    recent.actions()[1].trigger()
    ballast.until(lambda: ballast.state.instance)
    assert ballast.state.instance.name == "Mine"


def count_for_ever(report):
    while True:
        report(os.getpid())
        time.sleep(0.01)


def test_a_long_analysis_holds_up_no_quick_one_and_newer_calls_win(ballast):
    state, reports, answers = ballast.state, [], []
    state.analyse(count_for_ever, done=answers.append, progress=reports.append, key="long", long=True)
    for value in (-1, -2, -3):
        state.analyse(abs, value, done=answers.append, key="quick")
    ballast.until(lambda: reports and answers)
    state.analyse(os.getpid, done=answers.append, key="long", long=True)
    ballast.finish_analysing()
    assert answers == [3, reports[0]]


def test_the_shells_controls_have_accessible_names(ballast):
    ballast.open_example("kiln")
    window = ballast.window
    for part in (window.workspace, window.solve_panel, window.progress, window.notice):
        for widget in part.findChildren(QWidget):
            reachable = widget.window() is window and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
            if reachable and not widget.focusProxy():
                assert widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text()), (
                    widget
                )
