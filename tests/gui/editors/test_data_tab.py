import copy

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QApplication

from gui.editors.transfer import Block

TIMELINE = {
    "start": "2026-03-02T06:00:00+01:00",
    "slot_minutes": 30,
    "timezone": "Europe/Berlin",
    "currency": "EUR",
}
KILN = {
    "name": "Kiln",
    "horizon": 4,
    "timeline": TIMELINE,
    "price": [0.3, 0.1, -0.02, 0.2],
    "closed": [3],
    "scenarios": [{"name": "Cold", "price": [1, 2, 3, 4]}],
    "jobs": [
        {"name": "A", "duration": 2, "load": 40, "deadline": 4},
        {"name": "B", "duration": 1, "start_costs": [5, 3, None, 4], "after": ["A"]},
    ],
}
CONTROL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def kiln(ballast, tmp_path):
    ballast.open_document(tmp_path / "kiln.json", KILN)
    return ballast


def page(driver, title):
    tab = driver.tab("Data")
    tab.tabs.setCurrentIndex([tab.tabs.tabText(i) for i in range(tab.tabs.count())].index(title))
    driver.settle()
    return tab.page


def plain(shown, *columns):
    model = shown.model
    columns = columns or range(model.columnCount())
    return [[model.index(row, column).data() for column in columns] for row in range(model.rowCount())]


def paste(driver, shown, text, at=None):
    if at:
        shown.table.go_to(*at)
    QApplication.clipboard().setText(text)
    shown.table.paste_action.trigger()
    driver.settle()


def enter(driver, field, text):
    field.selectAll()
    driver.qtbot.keyClicks(field, text)
    driver.qtbot.keyClick(field, Qt.Key.Key_Return)
    driver.settle()


def type_in(driver, shown, at, text):
    shown.table.go_to(*at)
    shown.table.edit(shown.table.currentIndex())
    enter(driver, shown.table.indexWidget(shown.table.currentIndex()), text)


def undo(driver):
    driver.state.editing.history.undo()
    driver.settle()


def test_jobs_are_shown_in_hours_and_dates(kiln):
    assert plain(page(kiln, "Jobs")) == [
        ["A", "1", "40", "", "2026-03-02 08:00", "", ""],
        ["B", "0.5", "", "", "", "A", ""],
    ]


def test_a_pasted_header_chooses_columns_and_units_in_one_step(kiln):
    jobs, before = page(kiln, "Jobs"), kiln.state.document
    untouched = copy.deepcopy(before)
    text = "Load (MW)\tJob\tColour\tDuration (min)\r\n0,5\tB\tred\t30\r\n1,250\t'=C\tblue\t90\r\n\r\n"
    paste(kiln, jobs, text, (1, 3))
    assert plain(jobs, 0, 1, 2) == [["A", "1", "40"], ["B", "0.5", "500"], ["=C", "1.5", "1250"]]
    assert "Colour" in jobs.remark.text()
    assert kiln.state.document["price"] is before["price"]
    undo(kiln)
    assert kiln.state.document == untouched


@pytest.mark.parametrize("title", ["Jobs", "Prices", "Cost matrices"])
def test_what_is_cut_can_be_pasted_back(kiln, title):
    type_in(kiln, page(kiln, "Jobs"), (0, 0), '=A, "x"')
    shown, before = page(kiln, title), kiln.state.instance
    table = plain(shown)
    shown.table.selectAll()
    shown.table.cut()
    assert plain(shown) != table
    shown.table.paste()
    kiln.settle()
    assert (plain(shown), kiln.state.mistakes, kiln.state.instance) == (table, (), before)


def test_references_follow_renaming_and_removal(kiln):
    jobs = page(kiln, "Jobs")
    type_in(kiln, jobs, (0, 0), "Fire")
    assert plain(jobs, 0, 5) == [["Fire", ""], ["B", "Fire"]]
    assert jobs.table.currentIndex().row() == 1
    jobs.duplicate()
    jobs.shift(-1)
    jobs.add()
    assert plain(jobs, 0, 5) == [["Fire", ""], ["B 2", "Fire"], ["Job 4", ""], ["B", "Fire"]]
    jobs.table.go_to(0, 0)
    jobs.remove()
    assert plain(jobs, 0, 5) == [["B 2", ""], ["Job 4", ""], ["B", ""]]


def test_filling_and_clearing_by_keyboard(kiln):
    jobs = page(kiln, "Jobs")
    kiln.window.activateWindow()
    jobs.table.setFocus()
    kiln.until(jobs.table.hasFocus)
    jobs.table.select(Block(range(2), range(2, 3)))
    QApplication.clipboard().setText("7\r\n")
    for key, modifier, loads in [
        (Qt.Key.Key_D, CONTROL, "40"),
        (Qt.Key.Key_V, CONTROL, "7"),
        (Qt.Key.Key_Delete, Qt.KeyboardModifier.NoModifier, ""),
    ]:
        kiln.qtbot.keyClick(jobs.table, key, modifier)
        assert plain(jobs, 2) == [[loads], [loads]]
    assert kiln.state.record


def test_validation_does_not_wipe_what_is_being_typed(kiln):
    jobs = page(kiln, "Jobs")
    jobs.model.setData(jobs.model.index(0, 2), "1")
    jobs.table.edit(jobs.model.index(1, 2))
    editor = jobs.table.indexWidget(jobs.model.index(1, 2))
    kiln.qtbot.keyClicks(editor, "12")
    kiln.settle()
    assert editor.text() == "12"


@pytest.mark.parametrize(
    ("title", "at", "text", "cause"),
    [
        ("Jobs", (1, 1), "20 min", "whole number of slots of 30 min"),
        ("Jobs", (1, 2), "1,234", "could mean 1234 or 1.234"),
        ("Jobs", (0, 3), "2026-03-02 06:10", "nearest are 2026-03-02 06:00 and"),
        ("Jobs", (1, 5), "<b>Z</b>", "no job named"),
        ("Prices", (2, 1), "n/a", "be a number"),
        ("Prices", (1, 4), "maybe", "yes"),
        ("Cost matrices", (0, 2), "dear", "be a number"),
    ],
)
def test_a_mistake_is_kept_marked_and_listed(kiln, title, at, text, cause):
    shown = page(kiln, title)
    paste(kiln, shown, text, at)
    cell = shown.model.index(*at)
    assert cell.data() == text
    tip = cell.data(Qt.ItemDataRole.ToolTipRole)
    assert cause in tip and "<b>" not in tip
    assert cell.data(Qt.ItemDataRole.BackgroundRole) and cell.data(Qt.ItemDataRole.DecorationRole)
    shown.table.go_to(0, 0)
    page(kiln, "Settings")
    tab = kiln.tab("Data")
    first = tab.mistakes.model().index(0)
    assert cause in first.data()
    spot = tab.mistakes.visualRect(first).center()
    kiln.qtbot.mouseClick(tab.mistakes.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert (tab.page, shown.table.currentIndex()) == (shown, cell)


def test_a_series_is_one_number_until_a_cell_differs(kiln):
    prices = page(kiln, "Prices")
    prices.table.selectColumn(2)
    paste(kiln, prices, "0,05")
    assert kiln.state.document["price_deviation"] == 0.05
    type_in(kiln, prices, (1, 2), "0.2")
    assert kiln.state.document["price_deviation"] == [0.05, 0.2, 0.05, 0.05]
    prices.percent.setValue(50)
    kiln.click(prices.apply)
    assert kiln.state.instance.price_deviation == (0.15, 0.05, 0.01, 0.1)
    assert prices.plot.charts[0].layers[0].high.tolist() == pytest.approx([0.45, 0.15, -0.01, 0.3])


def test_every_series_follows_the_horizon(kiln):
    def series():
        instance = kiln.state.instance
        return instance.price, instance.jobs[1].start_costs, instance.scenarios[0].price, instance.closed

    before, horizon = series(), page(kiln, "Settings").inputs["Horizon"]
    enter(kiln, horizon, "90 min")
    assert series() == ((0.3, 0.1, -0.02), (5, 3, None), (1, 2, 3), ())
    undo(kiln)
    assert (series(), horizon.text()) == (before, "2")
    paste(kiln, page(kiln, "Prices"), "Price (EUR/MWh)\n" + "".join(f"{n}\n" for n in range(3000)), (0, 1))
    price, costs, scenario, closed = series()
    assert (price[2500], len(costs), len(scenario), closed) == (2.5, 3000, 3000, (3,))
    undo(kiln)
    assert series() == before


def test_settings(kiln):
    inputs = page(kiln, "Settings").inputs
    enter(kiln, inputs["Time zone"], "Lisbon")
    assert "not a time zone" in inputs["Time zone"].accessibleDescription()
    enter(kiln, inputs["Time zone"], "Europe/Lisbon")
    enter(kiln, inputs["Protection Γ"], "1,5")
    assert kiln.state.instance.timeline.start.isoformat() == "2026-03-02T06:00:00+00:00"
    assert kiln.state.instance.uncertainty.gamma == 1.5
    inputs["Real dates"].click()
    assert plain(page(kiln, "Jobs"), 1, 4) == [["2", "4"], ["1", ""]]
    inputs["Real dates"].click()
    kiln.settle()
    assert kiln.state.instance.timeline.slot_minutes == 60


def test_the_heat_map_and_its_table_select_each_other(kiln):
    costs = page(kiln, "Cost matrices")
    assert plain(costs) == [["0", "0", "0", "0"], ["5", "3", "forbidden", "4"]]
    spot = costs.map.mapFromScene(costs.map.charts[0].vb.mapViewToScene(QPointF(2.5, 1.5)))
    kiln.qtbot.mouseClick(costs.map.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert costs.table.currentIndex() == costs.model.index(1, 2)
    assert costs.map.tip_at(spot).endswith("forbidden")
    type_in(kiln, costs, (0, 1), "x")
    assert costs.map.outline.cell == (1, 1)
    assert kiln.state.instance.jobs[0].start_costs == (0, None, 0, 0)
    paste(kiln, costs, "1\n2\n3", (0, 0))
    assert "Nothing was changed" in costs.remark.text()


def test_from_new_to_a_plan_and_back_after_a_restart(start):
    ballast = start()
    ballast.window.commands.new.trigger()
    ballast.qtbot.keyClick(QApplication.activePopupWidget(), Qt.Key.Key_Return)
    ballast.settle()
    jobs = page(ballast, "Jobs")
    paste(
        ballast,
        jobs,
        "Name\tDuration\tLoad\r\nMix\t1\t10\r\nFire\t120 min\t100\r\nGlaze\t1\t1\r\nPack\t1\t1\r\n",
    )
    prices = page(ballast, "Prices")
    paste(ballast, prices, "Price\tMay rise by\n" + "0,5\t0\n" * 25 + "0,1\t0\n" * 5, (0, 1))
    assert (ballast.state.instance.horizon, ballast.state.mistakes) == (30, ())

    jobs = page(ballast, "Jobs")
    type_in(ballast, jobs, (1, 2), "lots")
    for action, text in [(None, "lots"), ("undo", "100"), ("redo", "lots"), ("undo", "100")]:
        if action:
            getattr(ballast.window.commands, action).trigger()
            ballast.settle()
        cell = jobs.model.index(1, 2)
        assert cell.data() == text
        assert bool(cell.data(Qt.ItemDataRole.ToolTipRole)) == (text == "lots")
        assert ballast.tab("Data").mistakes.isVisible() == (text == "lots")

    run = ballast.solve("nominal-low")
    assert run.record.objective == pytest.approx(212 * 0.1)
    tables = [plain(page(ballast, title)) for title in ("Jobs", "Prices")]
    instance_id = ballast.state.record.id
    ballast.window.close()

    again = start()
    again.choose(instance_id)
    assert [plain(page(again, title)) for title in ("Jobs", "Prices")] == tables
    assert again.state.run.solution == run.solution
