"""Time against cost, and a project's risk, in the window with real workers."""

import csv
import json

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from core.instances import Calendar, Timeline
from gui.plots.front import FinishAxis
from gui.plots.lines import Curve, Dot
from gui.presenters.project.front import floor_edges
from tests.gui.test_projects import SHED, bars, task

# Digging for one slot costs less the later it is done.
PRICES = [40, 30, 25, 10]
DITCH = {
    "kind": "project",
    "name": "Ditch",
    "horizon": 4,
    "resources": [{"name": "Crew", "capacity": 1, "price": PRICES}],
    "activities": [task("Dig", 1, Crew=1)],
}
FRONT = [(slot, price) for slot, price in enumerate(PRICES, 1)]


def begin_front(ballast, method="auto", seconds=2):
    ballast.panel.goal.setCurrentText("Time against cost")
    ballast.panel.time_limit.setValue(seconds)
    ballast.begin_solving(method)


def texts(table):
    return [[field.text for field in row] for row in table.content.rows]


def export(ballast, action, path):
    action.trigger()
    dialog = next(each for each in ballast.window.findChildren(QFileDialog) if each.isVisible())
    dialog.fileSelected.emit(str(path))
    dialog.close()
    ballast.settle()
    return path.read_text(encoding="utf-8-sig")


def test_a_point_is_chosen_exported_kept_compared_and_found_again(start, tmp_path, qtbot):
    ballast = start()
    ballast.open_document(tmp_path / "ditch.json", DITCH)
    begin_front(ballast)
    run, plan = ballast.finish_solving(), ballast.tab("Plan")
    assert [point.objectives for point in run.front] == FRONT
    plot, model = plan.front.plot, ballast.window.workspace.model
    assert model.find(1, run.record.id).text() == "Run 1 · 4 plans"
    qtbot.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=plot.pixel(Dot(4, 10)).toPoint())
    ballast.settle()
    assert bars(plan.stack, "Critical") == {"Dig": 3}
    assert texts(plan.front.sooner) == [["1 slot", "15.00"], ["2 slots", "20.00"], ["3 slots", "30.00"]]
    ballast.press("Left", plot)
    assert ballast.headlines().items() >= {"Duration": "3 slots", "Plan": "3 of 4"}.items()

    commands = ballast.window.commands
    assert json.loads(export(ballast, commands.export_plan, tmp_path / "p.json"))["objectives"] == [3, 25]
    rows = list(csv.reader(export(ballast, commands.export_front, tmp_path / "f.csv").splitlines()))
    assert [(float(row[1]), float(row[2])) for row in rows[1:]] == FRONT

    ballast.click(plan.keep)
    kept = ballast.state.run
    assert (kept.record.id, kept.front, kept.solution.starts) == (2, (), {"Dig": 2})
    assert plan.front.isHidden() and model.find(1, 2).text() == "Run 2 · 3 slots"
    compare = ballast.tab("Compare")
    ballast.finish_analysing()
    points = [column.title for column in compare.table.content.columns].index("Points")
    assert [row[points] for row in texts(compare.table)] == ["★ 4", "1"]
    curves = [layer for layer in compare.front_picture.widget.chart.layers if isinstance(layer, Curve)]
    assert [[dot[:2] for dot in curve.dots] for curve in curves] == [FRONT, [(3, 25)]]

    ballast.window.close()
    again = start()
    again.choose(1)
    again.choose(1, 1)
    assert [point.objectives for point in again.state.run.front] == FRONT
    assert again.tab("Plan").front.isVisible()
    assert again.window.workspace.model.find(1, 2).text() == "Run 2 · 3 slots"


def test_a_front_is_drawn_while_it_grows_and_outlives_stop(ballast):
    ballast.open_example("building-job")
    begin_front(ballast, "nsga2", seconds=0)
    plan = ballast.tab("Plan")
    ballast.until(plan.front.isVisible)
    assert not ballast.state.run.ended
    ballast.click(ballast.panel.stop_button)
    run = ballast.finish_solving()
    assert len(run.front) == run.record.points > 0 and ballast.window.instance_tabs.notice.isHidden()


def test_risk_says_what_is_missing_and_then_prices_the_worst_case(ballast, tmp_path):
    ballast.open_document(tmp_path / "shed.json", SHED)
    page = ballast.tab("Risk").pages.currentWidget()
    assert page.body.isHidden() and page.notice.isVisible()
    crew = SHED["resources"][0] | {"price_deviation": 4}
    ballast.open_document(tmp_path / "r.json", SHED | {"resources": [crew], "uncertainty": {"gamma": 2}})
    ballast.panel.time_limit.setValue(1)
    ballast.solve("genetic")
    ballast.finish_analysing()
    figures = {figure.caption: figure.value for figure in page.headlines.figures}
    assert figures.items() >= {"Worst case at Γ 2": "58.00", "With flexible starts": "58.00"}.items()
    assert [row[2] for row in texts(page.table)] == ["4.00", "4.00"]
    pages = ballast.tab("Risk").pages
    pages.setCurrentIndex(1)
    ballast.finish_analysing()
    assert pages.currentWidget().costs.headlines.figures[-1].value == "58.00"


@pytest.mark.parametrize(("deadlines", "edges"), [([5], [5, 20]), ([5, 8, 12], [5, 6, 9, 20])])
def test_a_bound_is_not_drawn_past_its_deadline(deadlines, edges):
    assert floor_edges(deadlines, 20) == edges


def test_a_week_of_work_finishes_on_friday(qapp):
    calendar, axis = Calendar.office(), FinishAxis()
    monday = {"start": "2026-03-02T00:00:00+00:00", "slot_minutes": calendar.day_minutes}
    axis.set_timeline(Timeline.parse(monday | {"calendar": calendar.document()}))
    [(_, slots)] = axis.tickValues(4.5, 6.5, 400)
    assert axis.tickStrings(slots, 1, 1) == ["6 Mar", "9 Mar"]
