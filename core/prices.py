"""A series of prices in real time."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from core.arrays import Floats


@dataclass(frozen=True, eq=False)
class Prices:
    """Evenly spaced in UTC from `start`, per kWh, in the currency's main unit. A gap is NaN.

    `timezone` is where the market's days begin, if that is known. `notes` say what was understood or assumed.
    """

    start: datetime
    slot_minutes: int
    values: Floats
    currency: str | None = None
    timezone: str | None = None
    notes: tuple[str, ...] = ()

    @property
    def end(self) -> datetime:
        return self.start + timedelta(minutes=self.slot_minutes * len(self.values))
