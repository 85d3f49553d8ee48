import pytest
from PySide6.QtWidgets import QApplication

from core.errors import InputError
from core.wording import money
from gui.presenters.sequencing.risk.real_prices import bare_prices
from gui.widgets.headlines import Headlines
from tests.robust.sequencing import oracle


def turn_to(ballast, name):
    tab = ballast.tab("Risk")
    tab.pages.setCurrentIndex(["worst", "robustness", "likely", "what_if"].index(name))
    page = tab.pages.currentWidget()
    ballast.finish_analysing()
    return page


def figures(page):
    return {figure.caption: figure.value for figure in page.findChild(Headlines).figures}


def test_the_worst_and_likely_costs_of_an_optimists_plan(ballast):
    ballast.open_example("kiln")
    for name in ("worst", "likely"):
        assert "Press Solve" in turn_to(ballast, name).notice.text()
    run = ballast.solve("nominal-low")
    worst = money(oracle.worst_case(run.instance, run.solution.order, False), None)
    page = turn_to(ballast, "worst")
    assert figures(page)["Worst case at Γ 1"] == worst
    assert {row[0].text for row in page.table.content.rows} == {"Price"}

    page = turn_to(ballast, "likely")
    before = figures(page)
    assert before["Worst case at Γ 1"] == worst
    assert run.solution.nominal_cost < float(before["Mean"]) <= float(before["P90"]) <= float(worst)
    page.sampling.assumption.setCurrentIndex(2)
    ballast.finish_analysing()
    assert figures(page)["Mean"] != before["Mean"]
    assert "independently" in page.sampling.stated.text()


def test_a_sweep_is_drawn_kept_cancelled_and_dropped(ballast):
    ballast.open_example("kiln")
    page, kiln = turn_to(ballast, "robustness"), ballast.state.instance
    page.first.setValue(9)
    ballast.click(page.start)
    assert "must not end before" in page.notice.text()
    page.first.setValue(0)
    ballast.click(page.start)
    ballast.finish_analysing()
    best = [oracle.best(kiln.changed(uncertainty={"gamma": gamma})) for gamma in range(5)]
    robust = next(layer for layer in page.plot.chart.layers if layer.name == "Robust")
    assert [dot.y for dot in robust.dots] == pytest.approx(best)

    page.table.selectRow(2)
    ballast.click(page.keep)
    ballast.finish_analysing()
    run = ballast.state.run
    assert (run.instance.uncertainty.gamma, run.record.objective) == (2, pytest.approx(best[2]))
    assert len(page.sweep.points) == 5

    ballast.state.open_example("furnace-week")
    ballast.settle()
    assert page.sweep is None
    page.seconds.setValue(0.2)
    ballast.click(page.start)
    ballast.until(lambda: page.sweep and page.sweep.points)
    ballast.click(page.start)
    ballast.finish_analysing()
    assert (page.status.text(), page.start.text()) == ("Cancelled", "Start")
    assert 0 < len(page.table.content.rows) < 13


def test_real_prices_and_scenarios_outlive_a_restart(start, tmp_path):
    ballast = start()
    ballast.open_example("kiln")
    run = ballast.solve()
    tab = ballast.tab("Risk")
    ballast.click(tab.real_prices)
    page, prices = tab.pages.currentWidget(), [9, 1, 1, 1, 1, 0.5]
    page.dialog.prices.setPlainText("1\n2")
    ballast.click(page.dialog.save)
    assert "Found 2 prices" in page.dialog.notice.text()
    (file := tmp_path / "real.csv").write_text("Price\n" + "".join(f"{p}\n" for p in prices), "utf-16")
    page.dialog.load(file)
    ballast.until(lambda: "Price" in page.dialog.prices.toPlainText())
    ballast.click(page.dialog.save)
    ballast.finish_analysing()
    cost = oracle.nominal(run.instance.changed(price=prices), run.solution.order)
    assert figures(page)["With the best timing"] == money(cost, None)
    assert not ballast.state.outdated
    ballast.click(page.copy)
    assert QApplication.clipboard().text().splitlines()[1].split("\t")[:2] == [run.solution.order[0], "1"]

    ballast.click(page.edit)
    page.dialog.name.setText("<b>Monday</b>")
    page.dialog.percent.setValue(100)
    page.dialog.end.setValue(2)
    ballast.click(page.dialog.apply)
    ballast.click(page.dialog.save)
    page.from_worst.trigger()
    ballast.finish_analysing()
    assert figures(page)["With the best timing"] == money(run.record.objective, None)
    ballast.click(page.delete)
    ballast.window.close()

    ballast = start()
    ballast.choose(run.record.revision.instance_id, run.record.id)
    assert turn_to(ballast, "what_if").choice.currentText() == "<b>Monday</b>"
    assert [scenario.price for scenario in ballast.state.instance.scenarios] == [(18, 2, 1, 1, 1, 0.5)]


@pytest.mark.parametrize(
    "text",
    [
        "0.5\n-1.25\n2\n",
        "0,5\r\n-1,25\r\n2\r\n\r\n",
        "0.5\t-1.25\t2",
        "0.5, -1.25, 2",
        "EUR/MWh\n500\n-1250\n2000",
    ],
)
def test_prices_as_people_save_them(text):
    assert bare_prices(text, 3) == (0.5, -1.25, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "found 0"), ("1\n\n3", "line 2"), ("1\n2\nn/a", "line 3")],
)
def test_bad_prices_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        bare_prices(text, 3)
