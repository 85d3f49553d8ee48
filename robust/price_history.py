"""A seasonal forecast of prices and the record of its own past errors, on plain arrays."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.clock import DAY, HOUR, WEEK, weekdays

QUANTILE = 0.9


class History(NamedTuple):
    """Evenly spaced prices, with NaN for gaps. `local` is each slot's clock time and `slot` is in seconds."""

    values: Floats
    local: Ints
    slot: int


class PastErrors(NamedTuple):
    """A row for each past period: the forecast, the real price less the forecast, and the hour of the day."""

    expected: Floats
    errors: Floats
    hours: Ints


def forecast(history: History, wanted: Ints, weeks: int) -> Floats:
    """The price at the local times `wanted`: a profile by day type and time of day, plus the latest level.

    It rests on the last `weeks` of the history, which must hold a price.
    """
    age = np.arange(len(history.values))[::-1] * history.slot // WEEK
    used = (age < weeks) & np.isfinite(history.values)
    values, week, per_day = history.values[used], age[used], -(-DAY // history.slot)

    def cell(local: Ints) -> Ints:
        return np.maximum(weekdays(local) - 4, 0) * per_day + local % DAY // history.slot

    cells, level = cell(history.local[used]), np.zeros(weeks)
    for _ in range(4):  # Profile and weekly levels are fitted in turn, as gaps make each bias the other.
        shape = values - level[week]
        any_day = _means(cells % per_day, shape, np.full(per_day, shape.mean()))
        profile = _means(cells, shape, np.tile(any_day, 3))
        level = _means(week, values - profile[cells], level)
    return profile[cell(wanted)] + level[week[-1]]


def _means(groups: Ints, values: Floats, otherwise: Floats) -> Floats:
    counts = np.bincount(groups, minlength=len(otherwise))
    return np.where(counts, np.bincount(groups, values, len(otherwise)) / np.maximum(counts, 1), otherwise)


def past_errors(history: History, lead: int, length: int, weeks: int) -> PastErrors:
    """Forecasts of `length` slots, made `lead` slots ahead, on each day of the last weeks.

    Each uses only the prices before it was made. Periods that are mostly gaps are left out.
    """
    values, local, slot = history
    day, rows = max(DAY // slot, 1), []
    for back in range(7 * weeks):
        first = len(values) - length - back * day
        made = slice(max(first - lead - weeks * WEEK // slot, 0), max(first - lead, 0))
        if np.isfinite(values[made]).sum() * slot < WEEK:
            continue
        period = slice(first, first + length)
        if np.isfinite(values[period]).mean() >= 0.75:
            expected = forecast(History(values[made], local[made], slot), local[period], weeks)
            rows.append((expected, values[period] - expected, local[period] % DAY // HOUR))
    table = np.array(rows).reshape(len(rows), 3, length)
    return PastErrors(table[:, 0], table[:, 1], table[:, 2].astype(np.int64))


def deviation_by_hour(past: PastErrors) -> Floats:
    """The upper quantile of the errors in each hour of the day, or of all errors for an hour with none."""
    known = np.isfinite(past.errors)
    samples = [past.errors[known & (past.hours == hour)] for hour in range(24)]
    quantiles = [np.quantile(sample if len(sample) else past.errors[known], QUANTILE) for sample in samples]
    return np.maximum(quantiles, 0).round(10)


def budget_used(past: PastErrors, by_hour: Floats, busy: float) -> float:
    """The upper quantile, over the periods, of the mean share of the deviations that came true.

    Only the share `busy` of the slots counts: those that were expected to be cheapest, where jobs would run.
    """
    deviation = by_hour[past.hours]
    shares = np.clip(past.errors / np.where(deviation > 0, deviation, np.inf), 0, 1)
    count = max(1, round(busy * shares.shape[1]))
    cheapest = np.argsort(np.where(np.isnan(shares), np.inf, past.expected), axis=1, kind="stable")[:, :count]
    return float(np.quantile(np.nanmean(np.take_along_axis(shares, cheapest, axis=1), axis=1), QUANTILE))
