"""`ballast prices`, and the price flags of other commands."""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from app.cli.arguments import parse_options
from app.cli.output import say, say_json, say_table
from app.cli.session import Session
from core.errors import InputError, Mistake
from core.instances import Timeline
from core.prices import Prices
from core.wording import length, money
from storage.formats.prices import PriceSettings, read_prices
from storage.formats.questions import Question

_FLAGS = ("column", "timezone", "unit")


def _flag(key: object) -> str:
    return f"--{key} " if key in _FLAGS else f"--answer {key}="


def load_prices(file: Path, answers: Iterable[str], flags: Mapping[str, Any]) -> Prices:
    try:
        settings = PriceSettings.parse(
            {key: str(text) for key, text in parse_options(answers).items()} | {**flags}
        )
    except InputError as error:
        raise InputError(
            [Mistake(m.cause, place=_flag(m.path[0])[:-1] if m.path else "--answer") for m in error.mistakes]
        ) from None
    try:
        return read_prices(file, settings)
    except Question as asked:
        ways = [
            f'  {_flag(asked.key)}"{answer}"' + (f"  ({label})" if label != answer else "")
            for answer, label in asked.choices.items()
        ]
        cause = "\n".join([f"{asked.wording}. Add one of:", *ways])
        raise InputError([Mistake(cause, place=asked.place)], asked.source) from None


def show_prices(session: Session, prices: Prices, slot: int | None) -> None:
    notes = list(prices.notes)
    if slot and slot != prices.slot_minutes:
        how = "averaged; a slot with a gap in it has no price" if slot > prices.slot_minutes else "repeated"
        notes.append(f"The file's prices for {prices.slot_minutes} minutes were {how}.")
        prices = prices.resampled(slot)
        if not len(prices.values):
            raise InputError(f"the prices do not fill one slot of {slot} minutes", "--slot")
    values = prices.values
    if session.as_json:
        about = {
            "start": prices.start.isoformat(),
            "slot_minutes": prices.slot_minutes,
            "currency": prices.currency,
        }
        series = [None if math.isnan(value) else round(value, 12) for value in values.tolist()]
        say_json(about | {"values": series, "timezone": prices.timezone, "notes": notes})
        return
    timeline = Timeline(
        timezone=prices.timezone,
        start=prices.start,
        slot_minutes=prices.slot_minutes,
        currency=prices.currency,
    )

    def when(slot: float) -> str:
        return f"{timeline.time(slot):%a %Y-%m-%d %H:%M %Z}"

    def price(slot: int) -> str:
        return f"{money(values[slot], timeline)} per kWh, on {when(slot)}"

    missing = int(np.isnan(values).sum())
    rows = [
        ["From", when(0)],
        ["To", when(len(values))],
        ["Slot", length(1, timeline)],
        ["Prices", f"{len(values) - missing:,}, of which {int((values < 0).sum()):,} negative"],
        ["Missing", f"{missing:,}"],
        ["Mean", f"{money(float(np.nanmean(values)), timeline)} per kWh"],
        ["Lowest", price(int(np.nanargmin(values)))],
        ["Highest", price(int(np.nanargmax(values)))],
    ]
    say_table(rows, ["dim"])
    say()
    for note in notes:
        say(note)
