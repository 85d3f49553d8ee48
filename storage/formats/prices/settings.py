"""What the user says about a price file."""

from typing import Literal

from pydantic import field_validator

from core.errors import InputError
from core.instances import Record, Timeline
from core.instances.fields import Name
from core.instances.record import shown
from storage.formats.prices.units import unit_in


class PriceSettings(Record):
    """A `Question` about a price file has the name of the field that answers it as its key.

    `timezone` is where the days begin, and the zone of the times unless the file states theirs.
    """

    column: Name | None = None
    timezone: str | None = None
    unit: Name | None = None
    currency: Name | None = None
    decimal: Literal["point", "comma"] | None = None
    dates: Literal["dmy", "mdy"] | None = None
    sheet: Name | None = None
    encoding: Name | None = None

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str | None) -> str | None:
        try:
            return Timeline.parse({"timezone": name, "start": "2000-01-01T00:00Z"}).timezone
        except InputError as error:
            raise ValueError(error.mistakes[0].cause) from None

    @field_validator("unit")
    @classmethod
    def _known_unit(cls, text: str | None) -> str | None:
        if text is not None and not unit_in(text).energy:
            raise ValueError(f'must be like "EUR/MWh", "EUR/kWh" or "ct/kWh", not {shown(text)}')
        return text
