"""What a publisher's files leave unsaid, and the time zones that files name."""

import re
from datetime import timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

CENTRAL, BRITISH, EASTERN = "Europe/Berlin", "Europe/London", "Europe/Helsinki"
OFFSETS = {"UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "MEZ": 1}
OFFSETS |= {"CEST": 2, "MESZ": 2, "EET": 2, "EEST": 3}
_ZONES = {"cet": CENTRAL, "cest": CENTRAL, "mez": CENTRAL, "eet": EASTERN, "wet": "Europe/Lisbon"}
_ZONES |= {"bst": BRITISH, "uk": BRITISH, "dk": "Europe/Copenhagen", "utc": "UTC", "gmt": "UTC"}


class Market(NamedTuple):
    """`sign` is found in the titles and headings of its files."""

    name: str
    sign: str
    timezone: str | None
    unit: str = ""
    dates: str | None = "dmy"


_MARKETS = (
    Market("ENTSO-E", r"\bmtu\b", None),
    Market(
        "SMARD",
        r"aufl.{1,2}sungen|(original|calculated) resolutions|(deutschland|germany)/luxemb",
        CENTRAL,
        dates=None,
    ),
    Market("Octopus", r"\bagile\b|value_(inc|exc)_vat", BRITISH, "p/kWh"),
    Market("aWATTar", r"\bmarketprice\b", CENTRAL),
    Market("OMIE", r"\bomie\b|marginalpdbc", "Europe/Madrid", "EUR/MWh"),
    Market(
        "Nord Pool",
        r"elspot|nord ?pool|delivery start|\bhours\b.*\b(sys|se[1-4]|no[1-5]|dk[12])\b",
        "Europe/Oslo",
        "MWh",
    ),
)


def market_of(text: str) -> Market | None:
    return next((market for market in _MARKETS if re.search(market.sign, text, re.I)), None)


def zone_in(heading: str) -> tzinfo | None:
    """The zone that a heading such as "MTU (CET/CEST)" or "HourUTC" states."""
    if (name := re.search(r"[A-Z][a-z]+/[A-Z][A-Za-z_]+", heading)) and name[0] in available_timezones():
        return ZoneInfo(name[0])
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z]{2})", " ", heading).casefold())
    zone = next((zone for word, zone in _ZONES.items() if word in words), None)
    if zone == "UTC" and (
        fixed := re.search(r"(?:utc|gmt) ?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?\b", heading, re.I)
    ):
        return timezone(int(fixed[1] + "1") * timedelta(hours=int(fixed[2]), minutes=int(fixed[3] or 0)))
    return ZoneInfo(zone) if zone else None


def likely_zones(currency: str | None) -> list[str]:
    """The zones to try for times that name none, the likeliest first."""
    central = currency in ("EUR", "CHF", "NOK", "SEK", "DKK", "PLN", "CZK", "HUF")
    first = CENTRAL if central else BRITISH if currency == "GBP" else "UTC"
    return list(dict.fromkeys([first, "UTC", CENTRAL, BRITISH, EASTERN]))
