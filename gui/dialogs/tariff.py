"""The editor of a weekly time-of-use tariff: its periods, and a picture of the week that they make."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QDialog, QHeaderView, QLineEdit, QTableWidget, QTableWidgetItem, QWidget

from core.errors import InputError, Mistake
from core.tariff import WEEKDAYS, Period, Tariff
from core.wording import number
from gui.plots import Frame
from gui.plots.heatmap import Heat, HeatMap
from gui.theme import MARGIN, Ink, theme
from gui.widgets.basics import Label, button, column, row
from gui.widgets.notice import Notice
from storage.formats.cells import parse_number

_DAYS = [day.title() for day in WEEKDAYS]
_TEXTS = {"name": "Period", "start": "From", "end": "Until", "price": "Price per kWh"}
_TITLES = _TEXTS | {"days": "Days", "base_price": "Price at all other times"}
_PEAK = Period(name="Peak", days=WEEKDAYS[:5], start="08:00", end="20:00", price=0.3)
STARTER = Tariff(base_price=0.2, periods=(_PEAK,))


class TariffDialog(QDialog):
    composed = Signal(object)  # Tariff

    def __init__(self, parent: QWidget, tariff: Tariff) -> None:
        super().__init__(parent)
        self.setWindowTitle("Weekly tariff")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.base = QLineEdit(f"{tariff.base_price:.10g}")
        self.base.setAccessibleName(_TITLES["base_price"])
        self.base.setFixedWidth(90)
        self.table = QTableWidget(0, len(_TEXTS) + len(_DAYS))
        self.table.setAccessibleName("Periods")
        self.table.setHorizontalHeaderLabels([*_TEXTS.values(), *_DAYS])
        self.table.setFixedHeight(160)
        outline = f"border: 1px solid {theme().colors[Ink.MUTED]}; border-radius: 2px;"
        self.table.setStyleSheet(f"QTableView::indicator:unchecked {{ {outline} }}")
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for index, width in enumerate([70, 70, 120, *[46] * len(_DAYS)], 1):
            header.resizeSection(index, width)
        self.picture, self.notice = HeatMap("The tariff's week"), Notice()
        self.add, self.remove = button("Add a period", "plus"), button("Remove", "delete-outline")
        cancel, self.save = button("Cancel"), button("Use this tariff", primary=True)
        rules = "Where periods overlap, the lower row holds. A period may run past midnight."
        self.setLayout(
            column(
                row(self.add, self.remove, None, Label(_TITLES["base_price"]), self.base, Label("per kWh")),
                self.table,
                Label(rules, "muted", wrap=True),
                self.picture,
                self.notice,
                row(None, cancel, self.save),
                margin=MARGIN,
                grow=self.picture,
            )
        )
        self.save.setDefault(True)
        self.resize(860, 600)
        for period in tariff.periods:
            self._append(period)
        self.add.clicked.connect(self._add)
        self.remove.clicked.connect(self._remove)
        self.table.itemChanged.connect(self._review)
        self.base.textChanged.connect(self._review)
        self.save.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        self._review()

    def accept(self) -> None:
        self.save.setFocus()  # What is being typed counts.
        if tariff := self._review():
            self.composed.emit(tariff)
            super().accept()

    def _append(self, period: Period) -> None:
        at = self.table.rowCount()
        items = [*map(QTableWidgetItem, (period.name, period.start, period.end, f"{period.price:.10g}"))]
        for day in WEEKDAYS:
            items.append(tick := QTableWidgetItem())
            tick.setFlags(tick.flags() & ~Qt.ItemFlag.ItemIsEditable)
            tick.setData(Qt.ItemDataRole.AccessibleTextRole, day.title())
            tick.setCheckState(Qt.CheckState.Checked if day in period.days else Qt.CheckState.Unchecked)
        with QSignalBlocker(self.table):
            self.table.insertRow(at)
            for index, item in enumerate(items):
                self.table.setItem(at, index, item)

    def _add(self) -> None:
        self._append(_PEAK.changed(name=f"Period {self.table.rowCount() + 1}"))
        self.table.setCurrentCell(self.table.rowCount() - 1, 0)
        self.table.setFocus()
        self._review()

    def _remove(self) -> None:
        chosen = self.table.currentRow()
        self.table.removeRow(chosen if chosen >= 0 else self.table.rowCount() - 1)
        self._review()

    def _period(self, at: int) -> dict[str, Any]:
        items = [item for index in range(self.table.columnCount()) if (item := self.table.item(at, index))]
        texts = {key: item.text() for key, item in zip(_TEXTS, items, strict=False)}
        ticks = zip(WEEKDAYS, items[len(_TEXTS) :], strict=True)
        days = [day for day, tick in ticks if tick.checkState() == Qt.CheckState.Checked]
        return texts | {"days": days, "price": _typed_price(texts["price"])}

    def _review(self) -> Tariff | None:
        periods = [self._period(at) for at in range(self.table.rowCount())]
        self.remove.setEnabled(bool(periods))
        try:
            tariff = Tariff.parse({"base_price": _typed_price(self.base.text()), "periods": periods})
        except InputError as error:
            self.notice.say(_worded(error.mistakes[0]), problem=True)
            self.save.setEnabled(False)
            return None
        self.notice.clear()
        self.save.setEnabled(True)
        self.picture.show_heat(_Week(tariff), None, 24, _DAYS, "The week", "Price per kWh")
        self.picture.charts[0].bottom.set_title("Hour of the day")
        return tariff


class _Week(Heat):
    """Prices by the minute, on an axis of hours."""

    def __init__(self, tariff: Tariff) -> None:
        days = tariff.week().reshape(len(_DAYS), -1)
        super().__init__(list(days), tip=lambda day, minute: f"{number(days[day, minute])} per kWh")

    def tip(self, x: float, y: float) -> str:
        return super().tip(60 * x, y)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        super().paint(painter, replace(frame, left=60 * frame.left, right=60 * frame.right))


def _typed_price(text: str) -> float | str:
    """Prices per kWh have no thousands, so either mark is decimal. Other text is left for `Tariff` to explain."""
    try:
        return parse_number(text.replace(",", "."), ".")
    except InputError:
        return text


def _worded(mistake: Mistake) -> str:
    _, at, key, *_ = mistake.path if mistake.path[0] == "periods" else ("", None, mistake.path[0])
    place = _TITLES[str(key)] if at is None else f"Row {int(at) + 1}, {_TITLES[str(key)]}"
    return f"{place}: {'tick at least one' if key == 'days' else mistake.cause}"
