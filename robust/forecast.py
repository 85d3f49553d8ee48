"""Expected prices, their deviations and a suggested Γ, from a price history or from a stated assumption."""

import math
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from core.arrays import Floats
from core.clock import DAY, HOUR, WEEK, local_times
from core.errors import InputError
from core.instances import Record, Timeline
from core.instances.fields import Amount, Count
from core.prices import Prices, gaps, gaps_text
from core.tariff import Tariff
from core.wording import counted, moment
from robust.price_history import QUANTILE, History, budget_used, deviation_by_hour, forecast, past_errors

LEAST_DAYS = 21
"""Of history, to learn from the forecast's own errors."""
_LEAST_PERIODS = 7
_STALE_DAYS = 14
_SHORT_GAP = 3 * HOUR


class OutlookSettings(Record):
    """`percent` is how far prices may rise when history does not say. `weeks` is how far history is used."""

    basis: Literal["auto", "history", "percent", "range"] = "auto"
    percent: Annotated[Amount, Field(le=1000)] = 20.0
    weeks: Annotated[Count, Field(ge=3, le=104)] = 8


_DEFAULTS = OutlookSettings()


@dataclass(frozen=True, eq=False)
class Outlook:
    """A price and its possible rise for each slot. The rises are `measured` if they come from history."""

    price: Floats
    deviation: Floats
    gamma: float
    notes: tuple[str, ...]
    measured: bool = False


class TooLittleHistoryError(InputError):
    """The prices before the start are too few or too old to learn from."""


def outlook(
    prices: Prices | Tariff,
    timeline: Timeline,
    horizon: int,
    settings: OutlookSettings = _DEFAULTS,
    low: Prices | None = None,
    high: Prices | None = None,
    busy: int | None = None,
) -> Outlook:
    """`busy` is the number of slots in which jobs run, if known: only those use up Γ."""
    busy = max(1, min(horizon, busy or horizon))
    if settings.basis == "range" or (settings.basis == "auto" and (low or high)):
        found = _from_range(low, high, timeline, horizon, busy)
    elif isinstance(prices, Tariff):
        if settings.basis == "history":
            raise InputError("a tariff has no history; choose a percentage instead")
        notes = ["Expected prices are the tariff's."]
        found = _with_percent(prices.on(timeline, horizon), settings, busy, notes)
    elif settings.basis == "percent":
        found = _from_file(prices, timeline, horizon, settings, busy, [])
    else:
        try:
            found = _from_history(prices, timeline, horizon, settings, busy)
        except TooLittleHistoryError as error:
            if settings.basis == "history":
                raise
            found = _from_file(prices, timeline, horizon, settings, busy, [f"There is {error}."])
    said = found.notes
    if prices.currency and timeline.currency and prices.currency != timeline.currency:
        said += (f"The prices are in {prices.currency} and were not converted to {timeline.currency}.",)
    return replace(found, price=found.price.round(10) + 0.0, deviation=found.deviation.round(10), notes=said)


def _history(prices: Prices, timeline: Timeline) -> History:
    zone = timeline.changed(timezone=prices.timezone or timeline.timezone).zone
    return History(prices.values, local_times(prices.times, zone), 60 * prices.slot_minutes)


def _ahead(prices: Prices, timeline: Timeline, horizon: int) -> Prices:
    """Empty slots of the prices' own length that cover the horizon."""
    slot, origin = timedelta(minutes=prices.slot_minutes), prices.start.astimezone(UTC)
    start = origin + (timeline.start - origin) // slot * slot
    return replace(prices, start=start, values=np.zeros(math.ceil((timeline.time(horizon) - start) / slot)))


def _expected(known: Prices, timeline: Timeline, horizon: int, weeks: int) -> Floats:
    ahead = _ahead(known, timeline, horizon)
    values = forecast(_history(known, timeline), _history(ahead, timeline).local, weeks)
    return replace(ahead, values=values).on(timeline, horizon)


def _day(time: datetime, timeline: Timeline) -> str:
    return f"{time.astimezone(timeline.zone):%Y-%m-%d %H:%M}"


def _from_history(
    prices: Prices, timeline: Timeline, horizon: int, settings: OutlookSettings, busy: int
) -> Outlook:
    known = prices.before(timeline.start).trimmed()
    slot, lead = 60 * known.slot_minutes, (timeline.start - known.end).total_seconds()
    recent = known.values[-(settings.weeks * WEEK // slot) :]
    days = np.isfinite(recent).sum() * slot / DAY
    if round(days) < LEAST_DAYS:
        raise TooLittleHistoryError(
            f"too little history to measure uncertainty: {counted(round(days, 1), 'day')} of prices "
            f"before {_day(timeline.start, timeline)}, and {LEAST_DAYS} are needed"
        )
    if lead > _STALE_DAYS * DAY:
        raise TooLittleHistoryError(
            f"no recent history: the last prices before the start are from {_day(known.end, timeline)}"
        )
    ahead = _ahead(known, timeline, horizon)
    length = min(len(ahead.values), max(WEEK // slot, 1))
    past = past_errors(_history(known, timeline), int(lead // slot), length, settings.weeks)
    if len(past.errors) < _LEAST_PERIODS:
        raise TooLittleHistoryError("too little unbroken history to try the forecast on past periods")
    by_hour = deviation_by_hour(past)
    deviation = replace(ahead, values=by_hour[_history(ahead, timeline).local % DAY // HOUR])
    gamma = math.ceil(round(busy * budget_used(past, by_hour, busy / horizon), 6))
    often = f"{QUANTILE * 10:g} times in 10"
    notes = [
        f"Expected prices follow the {counted(round(days), 'day')} of prices up to "
        f"{_day(known.end, timeline)}: the usual price for the time of day on working days, Saturdays and "
        "Sundays, at the level of the last week. Public holidays are not known.",
        f"The same forecast was tried on {len(past.errors)} past periods. Each deviation is the rise above it "
        f"that was not exceeded {often} at that hour of the day.",
        f"Γ = {gamma} covers, {often}, as much of those deviations as came true in the "
        f"{counted(busy, 'slot')} in which jobs would have run.",
    ]
    if missing := int(np.isnan(recent).sum()):
        notes.append(f"The history lacks {counted(missing, 'price')}; the forecast does without.")
    if np.isfinite(prices.on(timeline, horizon)).any():
        notes.append(
            "The file also has actual prices for the period. They were not used, as they would not have been "
            "known; choose a percentage to plan on them."
        )
    price = _expected(known, timeline, horizon, settings.weeks)
    return Outlook(price, deviation.on(timeline, horizon), float(gamma), tuple(notes), measured=True)


def _from_file(
    prices: Prices, timeline: Timeline, horizon: int, settings: OutlookSettings, busy: int, notes: list[str]
) -> Outlook:
    if np.isfinite(prices.on(timeline, horizon)).any():
        notes.append("Expected prices are the file's own prices for the period.")
        return _with_percent(_filled(prices, timeline, horizon, "price", notes), settings, busy, notes)
    known = prices.before(timeline.start).trimmed()
    if not len(known.values):
        raise InputError(f"there are no prices for the period or before it; {_span(prices, timeline)}")
    notes.append(
        "The file has no prices for the period. Expected prices are the usual ones for the time of day in "
        f"its last prices, which end on {_day(known.end, timeline)}."
    )
    return _with_percent(_expected(known, timeline, horizon, settings.weeks), settings, busy, notes)


def _span(prices: Prices, timeline: Timeline) -> str:
    return (
        f"the plan starts on {_day(timeline.start, timeline)}, and the prices run from "
        f"{_day(prices.start, timeline)} to {_day(prices.end, timeline)}"
    )


def _filled(prices: Prices, timeline: Timeline, horizon: int, what: str, notes: list[str]) -> Floats:
    values = prices.on(timeline, horizon)
    if np.isnan(values).all():
        raise InputError(f"there is no {what} for the period; {_span(prices, timeline)}")
    if not (spans := gaps(values)):
        return values
    notes.append(
        f"There is no {what} from {gaps_text(values, timeline)}. Short gaps were bridged by a straight "
        "line, and the rest filled with the usual price for the time of day."
    )
    known = prices.before(timeline.time(horizon) + timedelta(minutes=prices.slot_minutes)).trimmed()
    usual = _expected(known, timeline, horizon, _DEFAULTS.weeks)
    for first, end in spans:
        short = first > 0 and end < horizon and (end - first) * 60 * timeline.slot_minutes <= _SHORT_GAP
        values[first:end] = (
            np.linspace(values[first - 1], values[end], end - first + 2)[1:-1] if short else usual[first:end]
        )
    return values


def _with_percent(price: Floats, settings: OutlookSettings, busy: int, notes: list[str]) -> Outlook:
    notes.append(f"Each price is assumed to rise by at most {settings.percent:g} % of its size.")
    return _with_assumed_gamma(price, np.abs(price) * settings.percent / 100, busy, notes)


def _from_range(
    low: Prices | None, high: Prices | None, timeline: Timeline, horizon: int, busy: int
) -> Outlook:
    if low is None or high is None:
        raise InputError("a range needs both a column of low prices and a column of high prices")
    notes = ["Each price starts from the low column and may rise as far as the high column."]
    price = _filled(low, timeline, horizon, "low price", notes)
    top = _filled(high, timeline, horizon, "high price", notes)
    if len(wrong := np.flatnonzero(high.on(timeline, horizon) < low.on(timeline, horizon))):
        raise InputError(f"the high price is below the low price at {moment(int(wrong[0]), timeline)}")
    return _with_assumed_gamma(price, np.maximum(top - price, 0), busy, notes)


def _with_assumed_gamma(price: Floats, deviation: Floats, busy: int, notes: list[str]) -> Outlook:
    """Γ is from the normal approximation in Bertsimas and Sim, "The Price of Robustness", at a risk of 10 %."""
    gamma = min(busy, math.ceil(1 + 1.28 * math.sqrt(busy)))
    notes.append(
        f"Γ = {gamma} is a rule of thumb for {counted(busy, 'slot')} of work whose prices move "
        "independently. It was not measured; raise it if prices tend to rise together."
    )
    return Outlook(price, deviation, float(gamma), tuple(notes))
