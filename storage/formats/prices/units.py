"""The unit of a price, wherever a file mentions it."""

import re
from typing import NamedTuple

_CODES = "eur gbp usd chf nok sek dkk pln czk huf ron bgn aud nzd cad jpy inr brl zar"
_CURRENCIES = {code: code.upper() for code in _CODES.split()} | {
    **dict.fromkeys(("€", "euro", "euros", "eurocent", "eurocents", "snt"), "EUR"),
    **dict.fromkeys(("£", "p", "pence"), "GBP"),
    **dict.fromkeys(("rp", "rappen"), "CHF"),
    **{"$": "USD", "öre": "SEK", "zł": "PLN", "kč": "CZK", "¥": "JPY"},
}
_HUNDREDTHS = re.compile(r"c|cts?|(euro)?cents?|c[eé]ntimos|centimes|¢|snt|p|pence|[öøo]re|rp|rappen|gr")
_WORD = re.compile(r"[^\W\d_]+|[€£$¢¥]")
_SHORT = re.compile(r"(?<![^\W\d_])([cp])(?= ?(?:[/_€)]|per|kwh))|^([cp])$")


class Unit(NamedTuple):
    """`energy` is "kWh" or "MWh"."""

    energy: str | None = None
    hundredths: bool = False
    currency: str | None = None

    @property
    def money(self) -> bool:
        return self.hundredths or self.currency is not None

    @property
    def divisor(self) -> int:
        """What turns it into the currency's main unit per kWh."""
        return (1000 if self.energy == "MWh" else 1) * (100 if self.hundredths else 1)

    def __str__(self) -> str:
        money = f"hundredths of {self.currency or 'the currency'}" if self.hundredths else self.currency
        return f"{money or 'money'} per {self.energy}"


def unit_in(text: str) -> Unit:
    text = re.sub(
        r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[A-Z])", " ", re.sub(r"(?i)([km])wh", r" \1wh ", text)
    )
    text = text.casefold().strip()
    letters = {match[1] or match[2] for match in _SHORT.finditer(text)}
    words = [word for word in _WORD.findall(text) if word not in ("c", "p") or word in letters]
    return Unit(
        next(({"kwh": "kWh", "mwh": "MWh"}[word] for word in words if word in ("kwh", "mwh")), None),
        any(map(_HUNDREDTHS.fullmatch, words)),
        next((_CURRENCIES[w] for w in sorted(words, key=lambda w: len(w) != 3) if w in _CURRENCIES), None),
    )
