from datetime import datetime, timedelta

import openpyxl
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QTabWidget

from app.importing import ImportSettings, import_file
from gui.presenters.sequencing.data.prices import PricePage

JOBS = "Job;Duration;Power (kW);Note\n=SUM(A1);90 min;40;a\n<b>x</b>;2 h;10;b\n"


def price_text(hours, heading="Price (EUR/MWh)"):
    """The price is the number of the hour, from the first of June."""
    times = (datetime(2026, 6, 1) + timedelta(hours=hour) for hour in range(hours))
    return f"Time,{heading}\n" + "".join(f"{t:%Y-%m-%dT%H:%M}Z,{n}\n" for n, t in enumerate(times))


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def drop(ballast, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    keys = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    ballast.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *keys))
    ballast.settle()
    return wait(ballast, ballast.window.files.wizard)


def wait(ballast, dialog):
    ballast.until(lambda: dialog.idle)
    return dialog


def pick(box, text):
    assert box.findText(text) >= 0
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def finish(ballast, wizard, button):
    wait(ballast, wizard)
    while wizard.next.isVisible():
        ballast.click(wizard.next)
    ballast.click(button)


def test_two_dropped_files_give_the_commands_instance_and_a_plan(ballast, file):
    jobs, prices = file("jobs.csv", JOBS), file("prices.csv", price_text(24))
    wizard = drop(ballast, prices, jobs)
    assert [box.currentText() for box in wizard.sheet.preview.choices] == [
        "Job",
        "Duration",
        "Load",
        "Not used",
    ]
    assert wizard.sheet.preview.content.index(0, 0).data() == "=SUM(A1)"
    assert "&lt;b&gt;x" in wizard.sheet.preview.content.index(1, 0).data(Qt.ItemDataRole.ToolTipRole)
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in wizard.findChildren(QLabel))
    assert '"=SUM(A1)": the duration 90 min is rounded up' in wizard.account.toPlainText()
    finish(ballast, wizard, wizard.solve)
    run = ballast.finish_solving()
    assert ballast.state.instance == import_file(jobs, ImportSettings(prices=prices)).instance
    assert sorted(run.solution.order) == ["<b>x</b>", "=SUM(A1)"]


def test_questions_mistakes_and_columns_are_settled_in_the_wizard(ballast, file):
    ballast.window.commands.import_.trigger()
    wizard, sheet = ballast.window.files.wizard, ballast.window.files.wizard.sheet
    QApplication.clipboard().setText("Job\tFoo\tBar\tPower (kW)\nA\t2 h\tsoon\t5\nB\t1 h\t3 h\t6\n")
    ballast.click(sheet.paste)
    pick(wait(ballast, wizard).sheet.questions.boxes["column:duration"], "Bar")
    assert list(wait(ballast, wizard).sheet.preview.content.marks) == [(0, 2)]
    assert "soon" in wizard.notice.text()
    assert not wizard.finish.isEnabled()
    pick(sheet.preview.choices[1], "Duration")
    assert not wait(ballast, wizard).sheet.preview.content.marks
    wizard.prices.take(file("prices.csv", price_text(24, "Price")))
    assert "Prices and time" in wait(ballast, wizard).notice.text()
    pick(wizard.prices.questions.boxes["prices:unit"], "per MWh")
    finish(ballast, wizard, wizard.finish)
    assert [job.duration for job in ballast.state.instance.jobs] == [2, 1]
    assert ballast.state.instance.price[5] == pytest.approx(0.005)
    assert ballast.state.run is None


def test_a_tariff_is_loaded_as_one_edit(ballast, file):
    wizard = drop(ballast, file("jobs.csv", JOBS), file("prices.csv", price_text(24)))
    finish(ballast, wizard, wizard.finish)
    before, tab = ballast.state.document, ballast.tab("Data")
    tab.findChild(QTabWidget).setCurrentIndex(1)
    ballast.settle()
    page = tab.findChild(PricePage)
    ballast.click(page.load)
    prices = page.dialog.prices
    pick(prices.source, "A weekly tariff")
    ballast.click(prices.edit_tariff)
    prices.editor.table.item(0, 1).setText("25:00")
    assert "Row 1, From" in prices.editor.notice.text()
    assert not prices.editor.save.isEnabled()
    prices.editor.table.item(0, 1).setText("6:00")
    prices.editor.table.item(0, 3).setText("0,45")
    ballast.click(prices.editor.save)
    ballast.click(wait(ballast, page.dialog).load)
    assert ballast.state.instance.price == (0.2,) * 6 + (0.45,) * 14 + (0.2,) * 4
    ballast.window.commands.undo.trigger()
    assert ballast.state.document == before


def test_real_prices_are_matched_by_time(ballast, file):
    timeline = {"start": "2026-06-01T05:00+02:00", "slot_minutes": 30}
    document = {"name": "Kiln", "horizon": 4, "price": 0.1, "timeline": timeline}
    ballast.open_document(
        file("kiln.json", ""), document | {"jobs": [{"name": "A", "duration": 1, "load": 1}]}
    )
    tab = ballast.tab("Risk")
    ballast.click(tab.real_prices)
    dialog = tab.pages.currentWidget().dialog
    dialog.load(file("short.csv", price_text(4)))
    ballast.until(lambda: "There are no prices from 2026-06-01 06:00" in dialog.notice.text())
    dialog.prices.setPlainText(price_text(24))
    ballast.until(lambda: "How the prices were read" in dialog.notice.text())
    ballast.click(dialog.save)
    assert ballast.state.instance.scenarios[0].price == (0.003, 0.003, 0.004, 0.004)


def test_the_back_test_shows_what_each_order_would_have_cost(ballast, file):
    jobs = [{"name": "Light", "duration": 1, "load": 1000}, {"name": "Heavy", "duration": 1, "load": 2000}]
    timeline = {"start": "2026-07-06T00:00Z", "currency": "EUR"}
    ballast.open_document(
        file("kiln.json", ""), {"name": "Kiln", "horizon": 2, "timeline": timeline, "jobs": jobs}
    )
    pages = ballast.tab("Risk").pages
    pages.setCurrentIndex(pages.count() - 1)
    page = pages.currentWidget()
    page.file.take(file("prices.csv", price_text(5 * 168, "Price")))
    page.weeks.setValue(2)
    ballast.click(page.start)
    pick(page.questions.boxes["prices:unit"], "per MWh")
    ballast.finish_analysing()
    for hour, (day, robust, _, listed, _) in zip((3 * 168, 4 * 168), page.table.content.rows, strict=False):
        assert day.text == f"{datetime(2026, 6, 1) + timedelta(hours=hour):%Y-%m-%d}"
        assert (robust.copied, listed.copied) == pytest.approx((3 * hour + 1, 3 * hour + 2))
    assert "€1.00 less than the as-listed order" in page.verdict.text()


@pytest.mark.parametrize(
    ("kind", "sheet"),
    [
        ("sequencing", JOBS),
        (
            "project",
            "Task,Duration,Predecessors,Resources,Power (kW)\n=SUM(A1),2 h,,Crew,40\nB,1 h,1,Crew,10\n",
        ),
        (
            "charging",
            "Vehicle,Energy (kWh),Max power (kW),Departure,Grid capacity\n=SUM(A1),20,11,06:00,15\n",
        ),
        ("pacing", "Task,Energy (J),Reps,Reserve,Capacity (J),Recovery (W)\n=SUM(A1),350,3,Legs,900,70\n"),
        ("sprints", "Story,Story points,Last sprint\n=SUM(A1),3,2\nB,5,\n"),
    ],
    ids=lambda text: text[:10],
)
def test_every_kind_goes_from_a_dropped_sheet_to_a_workbook(ballast, file, tmp_path, kind, sheet):
    priced = kind in ("sequencing", "project")
    wizard = drop(ballast, file("mine.csv", sheet), *[file("prices.csv", price_text(24 * 14))] * priced)
    assert wizard.prices.plot.isHidden() != priced
    finish(ballast, wizard, wizard.solve)
    assert ballast.finish_solving().instance.kind == kind
    ballast.window.commands.export_plan.trigger()
    [asking] = ballast.window.findChildren(QFileDialog)
    asking.fileSelected.emit(str(tmp_path / "plan.xlsx"))
    asking.close()
    ballast.settle()
    cells = [
        cell for page in openpyxl.load_workbook(tmp_path / "plan.xlsx") for row in page.rows for cell in row
    ]
    assert {cell.data_type for cell in cells if cell.value == "=SUM(A1)"} == {"s"}
