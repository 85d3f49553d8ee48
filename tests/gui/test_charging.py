"""Charging in the window, with real workers."""

from PySide6.QtWidgets import QApplication

from app.catalog import parse_instance
from gui.presenters.charging.sheets import CapacitySheet, vehicle_sheet
from gui.presenters.charging.starter import starter
from tests.core.charging.test_reporting import DEPOT
from tests.gui.test_importing import drop, wait


def solve(ballast):
    ballast.panel.time_limit.setValue(2)
    return ballast.solve("milp")


def type_in(ballast, page, row, column, text):
    page.model.setData(page.model.index(row, column), text)
    ballast.settle()


def test_a_depot_is_solved_given_more_capacity_and_compared(ballast, tmp_path):
    ballast.open_document(tmp_path / "depot.json", DEPOT)
    assert ballast.headlines() == {"Vehicles": "2", "Energy": "40 kWh", "Least capacity": "10 kW"}
    solve(ballast)
    assert (
        ballast.headlines().items()
        >= {"Weighted completion": "5.00 h", "All charged": "Mon 2 Mar 21:00"}.items()
    )
    plan = ballast.tab("Plan")
    stacked = plan.stack.charts[1].layers[0]
    assert stacked.tip(2, 5) == "<b>Bus: 10 kW\nAll vehicles: 10 kW"
    assert stacked.tip(2, 15) == "All vehicles: 10 kW"
    ballast.click(plan.copy)
    assert "Van\t2026-03-02 18:00\t2026-03-02 18:00\t2026-03-02 19:00" in QApplication.clipboard().text()

    data = ballast.tab("Data")
    data.tabs.setCurrentIndex(1)
    type_in(ballast, data.page, 1, 1, "0.02 MW")
    assert ballast.state.instance.steps == [(0, 20), (1, 20)]
    solve(ballast)
    compare = ballast.tab("Compare")
    ballast.finish_analysing()
    layers = {layer.name: layer for layer in compare._pictures[0].widget.charts[0].layers}
    assert [round(bar.end, 4) for bar in layers["Charged earlier"].bars] == [2]


def test_the_wizard_asks_for_the_capacity(ballast, tmp_path):
    sheet = tmp_path / "vans.csv"
    sheet.write_text("Vehicle,Energy,Max power,Arrival,Departure\nA,30,11,18:00,06:00\n")
    wizard = drop(ballast, sheet)
    wait(ballast, wizard)
    assert not wizard.finish.isEnabled() and wizard.pages.tabText(1) == "Time and capacity"
    assert wizard.prices.horizon.isHidden() and not wizard.prices.capacity.isHidden()
    wizard.prices.capacity.setText("40 kW")
    wait(ballast, wizard)
    wizard.finish.click()
    ballast.until(lambda: ballast.state.instance)
    assert ballast.state.instance.capacity == 40


def test_one_capacity_becomes_steps_and_one_again():
    stepped = CapacitySheet(CapacitySheet(starter()).added(1))
    evening = stepped.columns[0].notation.value("18:30")
    stepped = CapacitySheet(stepped.with_values({0: {1: evening}, 1: {1: 12}}, 2))
    assert parse_instance(stepped.document).steps == [(0, 30), (2.5, 12)]
    assert stepped.removed([1]) == starter()


def test_times_between_hours_are_shown_as_they_were_typed():
    notation = vehicle_sheet(DEPOT).columns[4].notation
    for text in ("2026-03-02 18:07", "2026-03-03 05:59:59"):
        assert notation.show(notation.value(text)) == text
    assert "before the start" in notation.objection("2026-03-02 17:00")
