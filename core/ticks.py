"""Where a time axis has its ticks: on round local times, whatever the clocks do."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta

from core.instances import Calendar, Timeline

_DAY = 24 * 60
_MONTH = 30 * _DAY
_STEPS = (
    *(1, 5, 15, 30, 60, 120, 180, 360, 720),
    *(days * _DAY for days in (1, 2, 7, 14)),
    *(months * _MONTH for months in (1, 3, 6, 12, 24, 60, 120, 600, 1200, 12_000, 120_000)),
)


def time_ticks(timeline: Timeline | None, left: float, right: float, most: float) -> list[tuple[float, str]]:
    """About `most` labelled slots between two slots."""
    least_step = max(1.0, (right - left) / max(most, 1))
    if timeline is None:
        power = 10 ** math.floor(math.log10(least_step))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least_step)
        return [(slot, f"{slot:,}") for slot in range(math.ceil(left / step) * step, int(right) + 1, step)]
    if timeline.calendar:
        return _working_ticks(timeline, timeline.calendar, left, right, least_step)
    minutes = next((step for step in _STEPS if step >= least_step * timeline.slot_minutes), _STEPS[-1])
    ticks: dict[float, str] = {}
    first, last = (timeline.time(slot).replace(tzinfo=None) for slot in (left, right))
    for wall in _round_times(first, last, minutes):
        for fold in (0, 1) if minutes <= 60 else (0,):
            slot = timeline.slot(wall.replace(tzinfo=timeline.zone, fold=fold))
            if left <= slot <= right:
                ticks[slot] = _label(timeline.time(slot), minutes)
    return sorted(ticks.items())


def _working_ticks(
    timeline: Timeline, calendar: Calendar, left: float, right: float, least_step: float
) -> list[tuple[float, str]]:
    """A round time in a pause falls on the slot where work goes on, so ticks can crowd and are thinned."""

    def working(step: int) -> float:
        if step < _DAY:
            return min(step, calendar.day_minutes / 2)
        return min(step / _DAY * calendar.day_minutes, max(step / (7 * _DAY), 1) * calendar.week_minutes)

    minutes = next((s for s in _STEPS if working(s) >= least_step * timeline.slot_minutes), _STEPS[-1])
    first, last = (timeline.time(slot).replace(tzinfo=None) for slot in (left, right))
    walls = {*_round_times(first, last, minutes), *_round_times(first, last, max(minutes, _DAY))}
    ticks: list[tuple[float, str]] = []
    for wall in sorted(walls):
        slot = timeline.slot(wall.replace(tzinfo=timeline.zone))
        if not left <= slot <= right:
            continue
        dated = (wall.hour, wall.minute) == (0, 0)
        if ticks and slot - ticks[-1][0] < 0.75 * least_step:
            if not dated or minutes >= _DAY:
                continue
            ticks.pop()
        ticks.append((slot, _label(timeline.time(slot), max(minutes, _DAY) if dated else minutes)))
    return ticks


def _round_times(first: datetime, last: datetime, minutes: int) -> Iterator[datetime]:
    if minutes >= _MONTH:
        months = minutes // _MONTH
        for month in range(first.year * 12 // months * months, (last.year + 1) * 12, months):
            if month >= 12:
                yield datetime(month // 12, month % 12 + 1, 1)
        return
    # Counting from a Monday's midnight puts weeks on Mondays. An hour's slack covers a repeated hour.
    origin, step, slack = datetime(1, 1, 1), timedelta(minutes=minutes), timedelta(hours=1)
    for count in range(max(0, (first - origin - slack) // step), (last - origin + slack) // step + 1):
        yield origin + count * step


def _label(time: datetime, minutes: int) -> str:
    if minutes >= _MONTH:
        return f"{time:%b %Y}"
    if minutes >= _DAY or (time.hour, time.minute) == (0, 0):
        return f"{time:%a} {time.day} {time:%b}"
    return f"{time:%H:%M}"


def power_ticks(low: float, high: float) -> list[tuple[float, str]]:
    """For an axis whose positions are powers of ten."""
    factors = (1, 2, 5) if high - low <= 3 else (1,)
    values = [
        factor * 10.0**power for power in range(math.floor(low), math.ceil(high) + 1) for factor in factors
    ]
    return [(math.log10(value), f"{value:,.10g}") for value in values if low <= math.log10(value) <= high]
