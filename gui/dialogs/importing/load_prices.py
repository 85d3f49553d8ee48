"""New prices for an instance that exists."""

from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from core.errors import InputError
from core.wording import sentence
from gui.dialogs.importing.live import LiveDialog
from gui.dialogs.importing.price_page import PriceChoices
from gui.editors.document import Document, timeline_of, written
from gui.theme import MARGIN
from gui.widgets.basics import button, column, row
from storage.formats.cells import write_time
from storage.formats.imports import ImportSettings, Notes
from storage.formats.imports.frame import Frame
from storage.formats.imports.market import read_market
from storage.formats.questions import Question


@dataclass(frozen=True)
class _Priced:
    """`changes` are keys of the document."""

    changes: Document
    notes: list[str]


class LoadPricesDialog(LiveDialog):
    """`busy` is the number of slots of work, and `most` the longest horizon."""

    loaded = Signal(object, bool)  # The keys that change, and whether to take the suggested Γ.

    def __init__(self, parent: QWidget, document: Document, horizon: int, busy: int, most: int) -> None:
        super().__init__(parent, "Load prices")
        self._busy, self._most, self._horizon = busy, most, horizon
        self._changes: Document = {}
        prices = self.prices = PriceChoices(self.reader)
        prices.source.removeItem(prices.source.findData("none"))
        timeline = timeline_of(document)
        prices.horizon.setText(f"{horizon} slots")
        prices.slot.setText(f"{timeline.slot_minutes if timeline else 60} min")
        if timeline:
            start = timeline.time(0)
            prices.start.setText(write_time(start) if timeline.timezone else start.isoformat(" ", "minutes"))
            prices.slot.setEnabled(False)  # Jobs are measured in slots.
            for box, value in ((prices.zone, timeline.timezone), (prices.currency, timeline.currency)):
                if value and box.findData(value) < 0:
                    box.addItem(value, value)
                box.setCurrentIndex(max(0, box.findData(value)))
        self.gamma = QCheckBox("Take the suggested Γ too")
        self.gamma.setChecked(True)
        cancel, self.load = button("Cancel"), button("Load prices", primary=True)
        buttons = row(self.gamma, None, cancel, self.load)
        self.setLayout(column(prices, self.notice, buttons, margin=MARGIN, grow=prices))
        self.load.setDefault(True)
        self.load.setEnabled(False)
        prices.changed.connect(self.outdate)
        prices.changed.connect(lambda: self.load.setEnabled(False))
        cancel.clicked.connect(self.reject)
        self.load.clicked.connect(self._load)

    def take(self, files: list[str]) -> None:
        self.prices.take(files[0])

    def work_out(self) -> None:
        settings = ImportSettings(**self.prices.settings())
        if settings.prices is None:
            self._show(_Priced({}, []))
        else:
            work = partial(_priced, settings, self._horizon, self._busy, self._most)
            self.reader.run(work, self._show, self._refuse, key=self)

    def _show(self, outcome: _Priced | Question) -> None:
        question = outcome if isinstance(outcome, Question) else None
        priced = outcome if isinstance(outcome, _Priced) else _Priced({}, [])
        self._changes, self.stale = priced.changes, False
        self.notice.clear()
        self.prices.questions.ask(question)
        self.prices.draw(priced.changes)
        self.prices.said.setText(" ".join(priced.notes))
        self.load.setEnabled(bool(priced.changes))

    def _refuse(self, cause: str) -> None:
        self._show(_Priced({}, []))
        self.notice.say("These prices cannot be used", sentence(cause.partition("\n")[0]), problem=True)

    def _load(self) -> None:
        self.loaded.emit(self._changes, self.gamma.isChecked())
        self.accept()


def with_loaded_times(document: Document, changes: Document, with_gamma: bool) -> Document:
    """The document with the timeline of loaded prices, and perhaps their suggested Γ."""
    for key, value in changes["timeline"].items():
        document = written(document, ("timeline", key), value)
    gamma = changes["uncertainty"].get("gamma", 0)
    return written(document, ("uncertainty", "gamma"), gamma) if with_gamma else document


def _priced(settings: ImportSettings, wanted: int, busy: int, most: int) -> _Priced | Question:
    notes = Notes()
    try:
        market = read_market(settings, notes)
    except Question as question:
        return question
    frame = Frame(settings, market.prices, notes)
    if (timeline := frame.timeline([])) is None:
        raise InputError("there are no prices")
    horizon = frame.horizon(timeline, wanted, most)
    costs = market.costs(timeline, horizon, busy)
    changes = {key: costs[key].tolist() for key in ("price", "price_deviation")}
    changes |= {"timeline": timeline.document(), "uncertainty": costs["uncertainty"].document()}
    return _Priced(changes | {"horizon": horizon}, [*notes.rounded, *notes.assumed])
