"""Sprints in the window, with real workers."""

import csv

import numpy as np
from PySide6.QtCore import QPoint, Qt

from app.catalog import parse_instance
from core.sprints.model import SprintPlan
from gui.plots.parallel import Dimension, ParallelPlot, Strands
from gui.presenters.sprints.board import Board
from gui.presenters.sprints.conflicts import verdict
from gui.presenters.sprints.starter import starter
from tests.gui.test_fronts import export

LEFT = Qt.MouseButton.LeftButton


def drag(qtbot, plot, start, end):
    qtbot.mousePress(plot.viewport(), LEFT, pos=start.toPoint())
    qtbot.mouseRelease(plot.viewport(), LEFT, pos=end.toPoint())


def test_lines_are_clicked_filtered_and_stepped_through(qtbot):
    plot, picked = ParallelPlot("Plans"), []
    qtbot.addWidget(plot)
    plot.picked.connect(picked.append)
    axes, values = [Dimension("A", str), Dimension("B", str)], np.array([[0, 9], [3, 1], [6, 8], [9, 0.0]])
    plot.draw("", axes, [Strands(values)], 0)
    plot.resize(400, 400)
    plot.show()
    plot.grab()
    qtbot.mouseClick(plot.viewport(), LEFT, pos=plot.pixel(0, 6).toPoint())
    assert picked == [2]
    drag(qtbot, plot, plot.pixel(1, 4), plot.pixel(1, 0) + QPoint(0, 8))
    assert (plot.kept, picked) == ([1, 3], [2, 1])
    plot.draw("", axes, [Strands(np.vstack([values, [10, -5]]))], 1)
    assert plot.kept == [1, 3, 4]
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Left, Qt.Key.Key_Left, Qt.Key.Key_Home, Qt.Key.Key_Left):
        qtbot.keyClick(plot, key)
    assert picked[2:] == [3, 1, 0]


def test_the_board_marks_an_underfilled_sprint(qtbot):
    board, instance = Board(), parse_instance(starter() | {"min_fill": 2})
    qtbot.addWidget(board)
    sprint = {"Read": 0, "Outline": 0, "Write": 1, "Make slides": 4, "Tidy up": 5}
    board.show_plan(instance, SprintPlan(sprint=sprint, underfilled=(5,)))
    board.grab()
    tips = [board.tip_at(place.topLeft() + QPoint(3, 3)) for place in board.places]
    assert ["Underfilled" in tip for tip in tips] == [False, False, False, True]


def test_the_verdict_names_the_sharpest_conflict_and_skips_what_is_unknown():
    matrix = np.full((5, 5), np.nan)
    assert verdict(matrix).startswith("No two")
    matrix[0, 1], matrix[1, 4] = -0.4, -0.9
    assert verdict(matrix) == "Sprints used and spare miss conflict (−0.90)."


def test_a_plan_is_chosen_exported_kept_and_compared_after_an_edit(ballast, tmp_path, qtbot):
    ballast.open_document(tmp_path / "week.json", starter() | {"sprints": 7})
    ballast.panel.time_limit.setValue(2)
    run, plan = ballast.solve(), ballast.tab("Plan")
    assert len(plan.plot.kept) == len(run.front) > 3
    ballast.press("Right", plan.plot)
    assert ballast.state.run.chosen == run.chosen + 1
    chosen = ballast.state.run.solution.sprint
    assert {each.name: box.number for box in plan.board.boxes for each in box.activities} == chosen
    text = export(ballast, ballast.window.commands.export_plan, tmp_path / "plan.csv")
    assert {row["Activity"]: int(row["Sprint"]) for row in csv.DictReader(text.splitlines())} == chosen
    assert ballast.tab("Conflicts").map.isVisible()

    ballast.click(ballast.tab("Plan").keep)
    assert ballast.state.run.solution.sprint == chosen and plan.plot.isHidden()
    data = ballast.tab("Data")
    data.tabs.setCurrentIndex(1)
    field = data.page.inputs["and then to rest for"]
    field.selectAll()
    qtbot.keyClicks(field, "0")
    ballast.press("Return", field)
    assert ballast.state.instance.preferences.rest == 0
    compare = ballast.tab("Compare")
    ballast.finish_analysing()
    kept = compare.front_picture.widget.groups[-1].values
    assert kept[0, 2] == max(chosen.values()) + 1 - len(set(chosen.values()))
