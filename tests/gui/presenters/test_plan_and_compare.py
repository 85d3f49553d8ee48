import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QApplication

from core.wording import number
from storage.records import RunSettings
from storage.workspace import Workspace
from tests.robust.sequencing import oracle

LEFT, ALT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.AltModifier
JOBS = [
    {"name": "A", "duration": 2, "load": 5},
    {"name": "=B", "duration": 1, "load": 1},
    {"name": "C", "duration": 2, "load": 3},
    {"name": "D", "duration": 1, "load": 2, "after": ["A"]},
]
DOCUMENT = {
    "name": "Four",
    "horizon": 8,
    "price": [1, 4, 2, 6, 3, 5, 9, 2],
    "price_deviation": [3, 1, 4, 0, 2, 5, 1, 6],
    "uncertainty": {"gamma": 2},
    "scenarios": [{"name": "Flat", "price": 2}],
    "jobs": JOBS,
}


def pixel(tab, name, along=0.5):
    chart = next(chart for chart in tab.stack.charts if chart.left.rows)
    bar = next(bar for layer in chart.layers for bar in getattr(layer, "bars", ()) if bar.key == name)
    point = QPointF(bar.start + along * (bar.end - bar.start), bar.row + 0.5)
    return tab.stack.mapFromScene(chart.vb.mapViewToScene(point))


def drag(ballast, name, other, direction, escape=False):
    """Straight to the row of another job, or straight to its time."""
    tab, qtbot = ballast.tab("Plan"), ballast.qtbot
    start, end = pixel(tab, name), pixel(tab, other)
    end.setX(start.x()) if direction == "across" else end.setY(start.y())
    qtbot.mousePress(tab.stack.viewport(), LEFT, pos=start)
    qtbot.mouseMove(tab.stack.viewport(), end)
    landing = tab.dragger.landing
    tab.stack.grab()
    if escape:
        qtbot.keyClick(tab.stack, Qt.Key.Key_Escape)
    qtbot.mouseRelease(tab.stack.viewport(), LEFT, pos=end)
    ballast.finish_analysing()
    return landing


def drawn_order(ballast):
    starts = ballast.drawn_starts()
    return sorted(starts, key=starts.get)


def compared(ballast):
    tab = ballast.tab("Compare")
    ballast.finish_analysing()
    return [[field.text for field in line] for line in tab.table.content.rows]


def test_a_plan_is_made_by_hand_before_any_run_kept_and_changed_again(ballast, tmp_path, qtbot):
    ballast.open_document(tmp_path / "four.json", DOCUMENT)
    tab, instance = ballast.tab("Plan"), ballast.state.instance

    def worst(*order):
        return oracle.worst_case(instance, order, False)

    assert drag(ballast, "A", "C", "across").text == "After C"
    assert drawn_order(ballast) == ["=B", "C", "A", "D"]
    kept = worst("=B", "C", "A", "D")
    assert ballast.headlines()["Worst case at Γ 2"] == number(kept)
    ballast.click(tab.keep)
    ballast.finish_analysing()
    record = ballast.state.run.record
    assert (record.settings.method, record.objective) == ("manual", pytest.approx(kept))
    assert not tab.keep.isVisible()

    drag(ballast, "D", "=B", "across")
    assert tab.hint.text() == 'Not moved\n"D" must come after "A".'
    drag(ballast, "A", "=B", "along", escape=True)
    assert drawn_order(ballast) == ["=B", "C", "A", "D"]

    assert drag(ballast, "A", "=B", "along").text == "Before =B"
    assert drawn_order(ballast) == ["A", "=B", "C", "D"]
    change = worst("A", "=B", "C", "D") - kept
    assert ballast.headlines()["Against run 1"] == f"{change:+.2f}".replace("-", "−")

    qtbot.keyClick(tab.stack, Qt.Key.Key_Down)
    for _ in range(2):
        qtbot.keyClick(tab.stack, Qt.Key.Key_Down, ALT)
    ballast.finish_analysing()
    assert drawn_order(ballast) == ["A", "C", "D", "=B"]
    ballast.click(tab.copy)
    header, *lines = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert header == ["Order", "Job", "Start", "End", "Cost"]
    assert [line[1] for line in lines] == ["A", "C", "D", "'=B"]
    assert sum(float(line[4]) for line in lines) == oracle.nominal(instance, ["A", "C", "D", "=B"])
    ballast.click(tab.back)
    assert drawn_order(ballast) == ["A", "=B", "C", "D"]
    ballast.click(tab.discard)
    assert drawn_order(ballast) == ["=B", "C", "A", "D"]


def test_a_listed_order_that_cannot_run_is_mended_step_by_step(ballast, tmp_path):
    jobs = [JOBS[3], JOBS[0], JOBS[1], JOBS[2] | {"deadline": 2}]
    ballast.open_document(tmp_path / "four.json", DOCUMENT | {"jobs": jobs})
    drag(ballast, "D", "A", "across")
    assert '"C" has no allowed start' in ballast.tab("Plan").hint.text()
    assert not ballast.tab("Plan").keep.isEnabled()
    drag(ballast, "C", "A", "across")
    assert drawn_order(ballast) == ["C", "A", "D", "=B"]


def test_a_finished_and_a_stopped_run_are_compared_again_after_a_restart(start, qtbot):
    first = start()
    first.open_example("furnace-week")
    assert "Nothing to compare" in first.tab("Compare").notice.text()
    best = first.solve()
    first.begin_solving("local-search")
    first.until(lambda: first.state.run.record.id == 2 and first.state.run.solution)
    first.click(first.panel.stop_button)
    stopped = first.finish_solving()
    table = compared(first)
    rows = first.tab("Compare").comparison.rows
    worst = [row.assessment.values["worst_continuous"].at_most for row in rows]
    assert worst == pytest.approx([best.record.objective, stopped.record.objective])
    assert table[0][2].startswith("★") and "Stopped" in table[1]
    assert first.tab("Compare").moved.toPlainText().startswith("From run 1 to run 2: ")
    first.window.close()

    second = start()
    second.choose(best.record.revision.instance_id)
    assert compared(second) == table


def test_ticks_gamma_and_changed_data_set_the_footing(ballast, tmp_path, qtbot):
    path = tmp_path / "four.json"
    ballast.open_document(path, DOCUMENT | {"jobs": JOBS[:3]})
    ballast.solve()
    ballast.open_document(path, DOCUMENT)
    orders = [ballast.solve(method).solution.order for method in ("auto", "nominal-high")]
    assert [line[0][:5] for line in compared(ballast)] == ["Run 2", "Run 3"]
    tab = ballast.tab("Compare")
    ballast.click(tab.choose)
    runs = tab.picker.list
    qtbot.mouseClick(runs.viewport(), LEFT, pos=runs.visualRect(runs.model().index(2)).center())
    tab.picker.close()
    tab.gamma.setValue(3.5)
    *fitting, outdated = compared(ballast)
    assert outdated[1] == 'Does not fit this data: "D" is missing.'
    instance = ballast.state.instance.changed(uncertainty={"gamma": 3.5})
    for line, order in zip(fitting, orders, strict=True):
        worst = [oracle.worst_case(instance, order, whole) for whole in (False, True)]
        expected = [oracle.nominal(instance, order), *worst, 38]
        assert [text.removeprefix("★ ") for text in line[1:5]] == [number(value) for value in expected]


def test_old_runs_are_listed_once_they_are_searched_for(ballast, tmp_path, private_workspace):
    ballast.open_document(tmp_path / "four.json", DOCUMENT)
    with Workspace(private_workspace) as workspace:
        for _ in range(205):
            workspace.add_run(ballast.state.record.revision.id, RunSettings("auto"), {})
    tab = ballast.tab("Compare")
    ballast.click(tab.choose)
    runs = tab.picker.list.model()
    assert runs.rowCount() == 200
    tab.picker.search.setText("run 3 ·")
    ballast.settle()
    assert [run.id for run, _ in runs.shown] == [3]
    tab.picker.close()
