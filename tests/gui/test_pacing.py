"""Pacing in the window, with real workers."""

from app.exporting import export_plan
from core.pacing.model import Pacing
from gui.presenters.pacing.data import TaskSheet, reserve_sheet
from gui.presenters.pacing.starter import starter
from storage.workspace import Workspace


def test_a_workout_is_solved_edited_compared_and_exported(ballast, tmp_path, private_workspace):
    ballast.open_document(tmp_path / "workout.json", starter())
    first = ballast.solve("milp")
    figures = ballast.headlines()
    assert figures["Proved"] == "Best possible" and figures["Total time"] == f"{first.record.objective:.2f} s"
    plan = ballast.tab("Plan")
    order, _, reserves = plan.stack.charts
    assert order.left.rows == ["Lunge", "Dip"] and len(plan.table.content.rows) == 14
    assert reserves.layers[0].tip(0, 0) == "Legs: 1,200 J of 1,200 J"

    data = ballast.tab("Data")
    data.tabs.setCurrentIndex(2)
    data.page.model.setData(data.page.model.index(0, 1), "0.5 min")
    ballast.settle()
    assert ballast.state.instance.transitions == ((0.5, 30), (3, 0.5))
    second = ballast.solve("milp")
    compare = ballast.tab("Compare")
    ballast.finish_analysing()
    assert ["total" in row.best for row in compare.comparison.rows] == [False, True]

    with Workspace(private_workspace) as workspace:
        for suffix in ("csv", "xlsx", "html"):
            export_plan(workspace, second.record.id, tmp_path / f"plan.{suffix}")
    assert "Power (W),Legs left (J)" in (tmp_path / "plan.csv").read_text(encoding="utf-8")
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert "Time (s)" in page and "slot" not in page


def test_transitions_follow_their_tasks_and_drains_their_reserves():
    document = starter() | {"transitions": [[1, 2], [3, 4]]}
    sheet = TaskSheet(document)
    assert Pacing.parse(sheet.moved([0], 1)).transitions == ((4, 3), (2, 1))
    assert Pacing.parse(sheet.removed([0])).transitions == ((4,),)
    assert Pacing.parse(sheet.added(1)).transitions == ((1, 0, 2), (0, 0, 0), (3, 0, 4))
    assert Pacing.parse(sheet.duplicated([1])).transitions == ((1, 2, 2), (3, 4, 4), (3, 4, 4))
    assert reserve_sheet(document).with_values({0: {0: "Thighs"}}, 2)["tasks"][0]["drain"] == {"Thighs": 1}
    assert reserve_sheet(document).removed([0])["tasks"][1]["drain"] == {"Arms": 1}
