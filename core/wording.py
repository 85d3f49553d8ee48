"""Numbers, money and times as people read them."""

import math
from collections.abc import Sequence
from datetime import datetime

from core.instances import Timeline
from core.instances.record import shown

_MOST_NAMED = 8
MISSING = "–"
_SYMBOLS = {"EUR": "€", "GBP": "£", "USD": "$", "JPY": "¥"}


def number(value: float) -> str:
    """Two decimals, none for thousands, and more for prices too small to show with two."""
    if 0 < abs(value) < 1:
        return f"{value:.4g}"
    return f"{value + 0.0:,.0f}" if abs(value) >= 1000 else f"{value + 0.0:,.2f}"


def currency(timeline: Timeline | None) -> str:
    """The currency's sign or code, or nothing if there is none."""
    code = (timeline and timeline.currency) or ""
    return _SYMBOLS.get(code, code)


def money(value: float | None, timeline: Timeline | None) -> str:
    if value is None or not math.isfinite(value):
        return MISSING
    unit, amount = currency(timeline), ("−" if value < 0 else "") + "{}" + number(abs(value))
    return amount.format(unit) if unit in _SYMBOLS.values() else f"{amount.format('')} {unit}".strip()


def percent(share: float | None) -> str:
    if share is None:
        return MISSING
    return "< 0.01 %" if 0 < share < 1e-4 else f"{share * 100:,.{2 if 0 < share < 0.01 else 1}f} %"


def elapsed(seconds: float) -> str:
    if seconds < 60:
        return f"{seconds:.{2 if seconds < 1 else 1}f} s"
    return f"{int(seconds // 60)} min {int(seconds % 60)} s"


def moment(slot: float, timeline: Timeline | None) -> str:
    """When a slot begins."""
    if timeline is None:
        return f"slot {slot:,.10g}"
    return _written(timeline.time(slot))


def ending(slot: float, timeline: Timeline | None) -> str:
    """When the slots before this one are over: for finishes and deadlines."""
    return _written(timeline.end(slot)) if timeline else moment(slot, None)


def _written(time: datetime) -> str:
    return f"{time:%a} {time.day} {time:%b %H:%M}"


def length(slots: float, timeline: Timeline | None) -> str:
    if timeline is None:
        return counted(slots, "slot")
    days, minutes = 0, round(slots * timeline.slot_minutes)
    if minutes < 0:
        return "−" + length(-slots, timeline)
    if timeline.calendar:
        days, minutes = divmod(minutes, timeline.calendar.day_minutes)
    parts = zip((days, *divmod(minutes, 60)), ("working day" + "s" * (days != 1), "h", "min"), strict=True)
    return " ".join(f"{n:,} {unit}" for n, unit in parts if n) or "0 min"


def counted(count: float, noun: str) -> str:
    return f"{count:,.10g} {noun}{'' if count == 1 else 's'}"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def listed(names: Sequence[str]) -> str:
    words = [shown(name) for name in names[:_MOST_NAMED]]
    if len(names) > _MOST_NAMED:
        words.append(f"{len(names) - _MOST_NAMED:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
