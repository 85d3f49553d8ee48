"""Projects in the window, with real workers."""

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QApplication

from gui.plots import Bars
from tests.gui.test_importing import drop, wait


def task(name, duration, *after, **use):
    return {"name": name, "modes": [{"duration": duration, "use": use}], "after": list(after)}


SHED = {
    "kind": "project",
    "name": "Shed",
    "horizon": 20,
    "resources": [{"name": "Crew", "capacity": 1, "price": 10}],
    "activities": [
        task("Dig", 3, Crew=1),
        task("Saw", 2, Crew=1),
        task("Order", 1),
        task("Done", 0, "Dig", "Saw"),
    ],
}


def bars(stack, name):
    chart = stack.charts[0]
    layers = [layer for layer in chart.layers if isinstance(layer, Bars) and layer.name == name]
    return {chart.left.rows[bar.row]: bar.start for layer in layers for bar in layer.bars}


def pixel(stack, slot, row):
    return stack.mapFromScene(stack.charts[0].vb.mapViewToScene(QPointF(slot, row + 0.5)))


def solve(ballast):
    ballast.panel.time_limit.setValue(1)
    return ballast.solve("genetic")


def test_a_dragged_bar_is_pinned_solved_around_compared_and_unpinned(ballast, tmp_path, qtbot):
    ballast.open_document(tmp_path / "shed.json", SHED)
    assert ballast.panel.controls.isHidden()
    first = solve(ballast)
    assert not first.record.settings.overrides
    assert ballast.headlines().items() >= {"Duration": "5 slots", "Cost": "50.00"}.items()
    plan = ballast.tab("Plan")
    assert bars(plan.stack, "Critical").keys() == {"Dig", "Saw"} and bars(plan.stack, "Milestone") == {
        "Done": 5
    }
    view, left = plan.stack.viewport(), Qt.MouseButton.LeftButton
    qtbot.mousePress(view, left, pos=pixel(plan.stack, first.solution.starts["Dig"] + 0.5, 0))
    qtbot.mouseRelease(view, left, pos=pixel(plan.stack, 4.5, 2))
    ballast.settle()
    assert bars(plan.stack, "Pinned") == {"Dig": 4}
    ballast.click(plan.again)
    assert ballast.finish_solving().solution.makespan == 7 and plan.again.isHidden()
    ballast.click(plan.copy)
    assert "Dig\t4\t7\t3 slots\tyes\t30\tCrew × 1" in QApplication.clipboard().text()
    ballast.click(plan.unpin)
    assert ballast.state.instance.activities[0].pinned is None
    compare = ballast.tab("Compare")
    ballast.finish_analysing()
    assert bars(compare._pictures[0].widget, "Later") == {"Dig": 4, "Done": 7} and compare.gamma.isHidden()
    ballast.press("Ctrl+Z", ballast.window.workspace.tree)
    assert ballast.state.instance.activities[0].pinned == 4


def test_a_new_project_is_edited_in_the_planners_words(ballast):
    ballast.window.housekeeping.new("project")
    ballast.settle()
    data = ballast.tab("Data")

    def enter(section, row, title, text):
        data.tabs.setCurrentIndex([data.tabs.tabText(at) for at in range(data.tabs.count())].index(section))
        model = data.page.model
        model.setData(model.index(row, [column.title for column in model.sheet.columns].index(title)), text)
        ballast.settle()
        assert not ballast.state.mistakes
        return ballast.state.instance

    enter("Activities", 1, "Predecessors", "Design SS+2d")
    enter("Activities", 0, "Name", "Sketch, roughly")
    assert data.page.model.sheet.text(1, 2) == '"Sketch, roughly" SS+2d'
    assert enter("Links", 0, "Lag", "1 week").activities[1].after[0].lag == 5
    assert enter("Resources", 0, "Name", "Crew").activities[1].modes[0].use == {"Crew": 2}
    assert enter("Over time", 2, "Capacity", "0").resources[0].capacity[:4] == (3, 3, 0, 3)
    assert len(enter("Settings", 0, "Horizon", "30").resources[0].capacity) == 30
    assert len(enter("Resources", 0, "Capacity", "varies").resources[0].capacity) == 30
    assert enter("Settings", 0, "Weight of cost", "2").objective.makespan == 1
    calendar = enter("Settings", 0, "Working week", "Mon-Thu 7:00-15:00").timeline.calendar
    assert calendar.week_minutes == 4 * 480
    assert enter("Settings", 0, "Holidays and exceptions", "24.12.2027 Eve").timeline.calendar.exceptions
    enter("Modes", 1, "Mode", "Slow")
    data.page.table.go_to(1, 0)
    data.page.duplicate()
    assert [mode.duration for mode in enter("Modes", 2, "Duration", "4").activities[1].modes] == [5, 4]
    data.tabs.setCurrentIndex(0)
    data.page.table.go_to(0, 0)
    data.page.remove()
    ballast.settle()
    assert not ballast.state.mistakes and ballast.state.instance.activities[0].after == ()


def test_a_long_project_keeps_readable_rows_and_scrolls(ballast, tmp_path):
    chain = [task(f"T{n}", 1, *[f"T{n - 1}"] * bool(n)) for n in range(1500)]
    ballast.open_document(tmp_path / "long.json", SHED | {"horizon": 1500, "activities": chain})
    stack = ballast.tab("Plan").stack
    box, scroller = stack.charts[0].vb, stack.scroller
    assert scroller.isVisible() and box.height() / box.viewRect().height() >= 12
    assert box.viewRange()[1][0] == 0
    scroller.setValue(scroller.maximum())
    assert box.viewRange()[1][1] == pytest.approx(1500, abs=0.1)
    ballast.tab("Plan").dragger.select("T750")
    assert scroller.value() / scroller.maximum() == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("small.rcp", "4 1\n1\n0 0 2 2 3\n3 1 1 4\n2 1 1 4\n0 0 0\n"),
        ("tasks.csv", "ID,Task Name,Duration,Predecessors\n1,Dig,3 days,\n2,Pour,2 days,1SS+1 day\n"),
    ],
)
def test_the_wizard_imports_projects(ballast, tmp_path, name, text):
    (tmp_path / name).write_text(text, encoding="utf-8")
    wizard = drop(ballast, tmp_path / name)
    wizard.pages.setCurrentIndex(2)
    assert wait(ballast, wizard).finish.isEnabled(), wizard.notice.text()
    ballast.click(wizard.finish)
    assert ballast.state.instance.kind == "project"
    assert len(ballast.tab("Plan").stack.charts[0].left.rows) == len(ballast.state.instance.activities)
