"""The prices of an import, and what may happen to them."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.instances import Timeline
from core.instances.uncertainty import Uncertainty
from core.prices import Prices
from core.tariff import Tariff
from robust.forecast import outlook
from storage.formats.imports.frame import setting
from storage.formats.imports.importer import Notes
from storage.formats.imports.settings import ABOUT_PRICES, ImportSettings
from storage.formats.prices import PriceSettings, read_prices
from storage.formats.questions import Question


@dataclass(frozen=True)
class Market:
    prices: Prices | Tariff | None
    low: Prices | None
    high: Prices | None
    settings: ImportSettings
    notes: Notes

    def costs(self, timeline: Timeline | None, horizon: int, busy: int) -> dict[str, Any]:
        """The instance's prices, deviations and uncertainty, when work goes on in `busy` slots."""
        costs, gamma = {}, 0.0
        if self.prices is None or timeline is None:
            self.notes.assumed.append("There are no prices, so energy costs nothing.")
        else:
            seen = outlook(self.prices, timeline, horizon, self.settings.outlook, self.low, self.high, busy)
            self.notes.assumed += seen.notes
            costs, gamma = {"price": seen.price, "price_deviation": seen.deviation}, seen.gamma
        if self.settings.gamma is not None:
            gamma = self.settings.gamma
            self.notes.understood.append(f"Γ is {gamma:g}, as given.")
        with setting("gamma"):
            return costs | {"uncertainty": Uncertainty.parse({"gamma": gamma})}


def read_market(settings: ImportSettings, notes: Notes) -> Market:
    def bound(name: str, given: str | Prices | None) -> Prices | None:
        if not isinstance(given, str):
            return given
        if isinstance(settings.prices, Path):
            return _read(settings.prices, given, settings, name)
        with setting(name):
            raise InputError("is a column of a price file, but there is no price file")

    prices = settings.prices
    if isinstance(prices, Path):
        prices = _read(prices, settings.price_column, settings, "column")
    if isinstance(prices, Prices):
        notes.understood += [
            note if note.startswith("Prices ") else f"Prices: {note}" for note in prices.notes
        ]
    return Market(prices, bound("low", settings.low), bound("high", settings.high), settings, notes)


def _read(path: Path, column: str | None, settings: ImportSettings, role: str) -> Prices:
    """`role` is the key under which a question about the column is asked."""
    answers = {
        key.removeprefix(ABOUT_PRICES): answer
        for key, answer in settings.answers.items()
        if key.startswith(ABOUT_PRICES)
    }
    given = {"unit": settings.price_unit} | answers | {"column": answers.get(role, column)}
    known = {key: value for key, value in given.items() if key in PriceSettings.model_fields}
    chosen = PriceSettings.parse(known, str(path))
    try:
        if settings.timezone and not chosen.timezone:
            # The plan's zone stands in only for a file that does not tell its own.
            with suppress(InputError):
                if (prices := read_prices(path, chosen)).timezone:
                    return prices
            with setting("timezone"):
                chosen = chosen.changed(timezone=settings.timezone)
        return read_prices(path, chosen)
    except Question as asked:
        key = ABOUT_PRICES + (role if asked.key == "column" else asked.key)
        raise Question(key, asked.wording, asked.choices, asked.source, asked.place) from None
