"""What the user says about an import."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from core.prices import Prices
from core.tariff import Tariff
from robust.forecast import OutlookSettings

ABOUT_PRICES = "prices:"
"""What the keys of questions about the price file begin with."""


@dataclass(frozen=True)
class ImportSettings:
    """Whatever is None gets a default, which the import then states.

    `columns` has a heading, or "" for none, for each field whose column is not left to be recognised.
    `answers` has the answers to questions by their keys, and overrules `sheet` and `columns`.
    `start` is a time, `horizon` a length such as "48h" or a number of slots, and `slot` a length or minutes.
    `prices` is a file, or prices already read, or a tariff. `low` and `high` are columns of that file, or
    prices already read. `capacity` is what all rows share, such as "150 kW".
    """

    kind: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)
    name: str | None = None
    start: str | None = None
    horizon: str | None = None
    slot: str | None = None
    timezone: str | None = None
    prices: Path | Prices | Tariff | None = None
    price_column: str | None = None
    price_unit: str | None = None
    low: str | Prices | None = None
    high: str | Prices | None = None
    outlook: OutlookSettings = field(default_factory=OutlookSettings)
    gamma: float | None = None
    capacity: str | None = None

    def table_answers(self) -> dict[str, str]:
        given = {f"column:{key}": heading for key, heading in self.columns.items()}
        return given | ({"sheet": self.sheet} if self.sheet else {}) | dict(self.answers)
