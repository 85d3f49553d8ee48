import csv

import psutil
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from app.studies.coordinator import Tally
from storage.workspace import Workspace
from tests.app import programs


def studies(ballast):
    ballast.press("Ctrl+T")
    assert ballast.window.studies.isVisible()
    return ballast.window.studies


def tab(ballast, page, title):
    page.tabs.setCurrentIndex([page.tabs.tabText(i) for i in range(page.tabs.count())].index(title))
    ballast.finish_analysing()
    return page.tabs.currentWidget()


def texts(table):
    return [[field.text for field in row] for row in table.content.rows]


def test_a_study_is_made_run_read_exported_and_found_again(start, tmp_path):
    ballast = start()
    ballast.open_example("kiln")
    page = studies(ballast)
    assert "No study yet" in page.notice.text()
    ballast.click(page.new)
    dialog = page.dialog
    dialog.name.setText("<b>Mine</b>")
    dialog.stored.item(0).setCheckState(Qt.CheckState.Checked)
    dialog.generate.setChecked(True)
    dialog.generator.setText("size=6,8 seed=0:1")
    box, options = dialog.methods["local-search"]
    ballast.qtbot.keyClicks(options, "restarts=0")
    ballast.click(dialog.confirm)
    assert box.isChecked() and "restarts: must be greater" in dialog.notice.text()
    options.setText("restarts = 1, 2")
    assert dialog.total.text() == "45 runs on 5 instances"
    ballast.click(dialog.confirm)
    assert [row[3] for row in texts(page.queue)] == ["Waiting"] * 45
    assert "No results yet" in tab(ballast, page, "Means").notice.text()

    ballast.click(page.run)
    ballast.until(lambda: page.tally.finished == 45 and not page.runner.study_id)
    assert len(texts(tab(ballast, page, "Means").table)) == 9 and not page.run.isEnabled()
    assert len(tab(ballast, page, "Box plots").boxes.chart.left.rows) == 3
    assert [len(plot.chart.layers) for plot in tab(ballast, page, "Profiles").plots] == [3, 3]
    assert texts(tab(ballast, page, "Tests").tables[0][1])[0][:2] == ["auto", "0.00"]

    ballast.click(page.export)
    [asking] = ballast.window.findChildren(QFileDialog)
    asking.fileSelected.emit(str(tmp_path / "out.csv"))
    asking.close()
    ballast.settle()
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as table:
        assert len(list(csv.DictReader(table))) == 45

    page.queue.activated.emit(page.queue.model().index(0, 0))
    ballast.settle()
    assert ballast.state.run.instance.name == "Kiln" and not page.isVisible()
    ballast.window.close()
    ballast = start()
    page = studies(ballast)
    assert (page.chooser.currentText(), page.tally) == ("1. <b>Mine</b>", (45, 45, 0))
    ballast.click(page.delete)
    assert page.study_id is None
    ballast.press("Ctrl+Z")
    assert page.study_id == 1


def test_stop_and_closing_keep_the_plan_and_leave_the_run_to_do(ballast, tmp_path):
    file = tmp_path / "long.toml"
    file.write_text('time_limit = 600\ninstances = [{ generate = "sequencing", options.size = 80 }]')
    ballast.window.files.open([str(file)])
    ballast.settle()
    page = ballast.window.studies
    for end in (page.stop.click, ballast.window.close):
        ballast.until(page.run.isEnabled)
        ballast.click(page.run)
        ballast.until(lambda: texts(page.queue)[0][3] == "Solving" and texts(page.queue)[0][4])
        end()
    assert not psutil.Process().children()
    with Workspace() as workspace:
        assert [(run.stopped_by, run.status) for run in workspace.runs()] == [("user", "feasible")] * 2
        assert Tally.of(workspace.studies.trials(1)) == (1, 0, 0)


def test_the_window_follows_a_command_and_continues_the_run_that_it_leaves(ballast, tmp_path):
    programs.run("generate", "sequencing", "--size", 70, "-o", tmp_path / "hard.json")
    ballast.open_example("kiln")
    with programs.start("solve", tmp_path / "hard.json", "--time-limit", 600) as command:
        try:
            ballast.choose(2)
            ballast.until(lambda: ballast.window.workspace.model.find(2, 1))
            ballast.choose(1)
            assert ballast.solve().record.status == "optimal"
            ballast.choose(2, 1)
            ballast.until(lambda: ballast.state.run.solution)
            assert not ballast.window.commands.continue_.isEnabled()
        finally:
            command.kill()
    offer = ballast.window.instance_tabs.continue_
    ballast.until(offer.isVisible)
    kept = ballast.state.run.record.objective
    ballast.click(offer)
    ballast.until(lambda: ballast.state.run.record.id == 3 and ballast.state.run.solution)
    ballast.click(ballast.panel.stop_button)
    assert ballast.finish_solving().record.objective <= kept
    assert len(programs.run("runs", "--json")) == 3
