"""Rows with written times as a series that is evenly spaced in UTC."""

from datetime import UTC, datetime, tzinfo

import numpy as np

from core.arrays import Floats, Ints
from core.clock import DAY, HOUR, local_times, utc_times
from core.errors import InputError, Mistake
from core.instances.timeline import LONGEST_SLOT_MINUTES
from core.prices import Prices
from storage.formats.prices.timing import Written

MOST_SLOTS = 5_000_000
_RUN = 4
"""This many equal steps in a row are a resolution, not gaps."""


def evenly_spaced(written: Written, zone: tzinfo, source: str) -> Prices:
    """The values stay in the file's unit."""
    if np.sign(np.diff(written.stamps.local)).sum() < 0:
        written = written.only(np.arange(len(written.values))[::-1])
    start, length, real = _moments(written, zone)
    if len(wrong := np.flatnonzero(~real & np.isfinite(written.values))):
        cause = f"the clocks skip this time in {zone}, yet it has a price; give the file's time zone"
        raise _at(written.lines[wrong], cause, source)
    order = np.lexsort((np.isnan(written.values), start))
    order = order[real[order]]
    start, length, values, lines = start[order], length[order], written.values[order], written.lines[order]
    _, first, same = np.unique(start, return_index=True, return_inverse=True)
    if len(clash := np.flatnonzero(np.isfinite(values) & (values != values[first][same]))):
        causes = (
            Mistake(
                f"has the price {values[n]:g}, but row {lines[m]} has {values[m]:g} for the same time",
                place=f"row {lines[n]}",
            )
            for n, m in zip(clash[:100], first[same][clash], strict=False)
        )
        raise InputError(causes, source)
    start, values, lines = start[first], values[first], lines[first]
    lengths = _lengths(start, length[first], zone, lines, source)
    slot = int(np.gcd.reduce(np.concatenate([lengths, start - start[0]])))
    if slot % 60 or (slot < lengths.min() and slot % (15 * 60)):
        odd = np.flatnonzero((start - start[0]) % lengths.min())
        raise _at(lines[odd[:1] if len(odd) else [0]], "this time is out of step with the others", source)
    if (start[-1] + lengths[-1] - start[0]) // slot > MOST_SLOTS:
        raise _at(
            lines[[np.diff(start, prepend=start[0]).argmax()]], "this time is far from the others", source
        )
    if slot > 60 * LONGEST_SLOT_MINUTES:
        raise _at(lines[:1], "this price would hold for more than a year; check its date", source)
    counts = lengths // slot
    series = np.full((start[-1] - start[0]) // slot + counts[-1], np.nan)
    within = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    series[np.repeat((start - start[0]) // slot, counts) + within] = np.repeat(values, counts)
    notes = []
    if repeats := len(order) - len(first):
        notes.append(f"Rows that repeat another's time and price were counted once: {repeats:,}.")
    if (counts[np.isfinite(values)] > 1).any():
        notes.append(f"Prices for longer periods were repeated in slots of {slot // 60} minutes.")
    return Prices(
        datetime.fromtimestamp(int(start[0]), UTC), slot // 60, series, notes=tuple(notes)
    ).trimmed()


def _at(lines: Ints, cause: str, source: str) -> InputError:
    return InputError([Mistake(cause, place=f"row {line}") for line in lines[:100].tolist()], source)


def _moments(written: Written, zone: tzinfo) -> tuple[Ints, Floats, np.ndarray]:
    """Each row's start in UTC, its stated length, and whether its time exists."""
    local, (_, offset, length) = written.stamps.local.astype(np.int64), written.stamps
    if written.period is not None:
        days, day = np.unique(local, return_inverse=True)
        period, last = written.period.astype(np.int64), np.zeros(len(days), np.int64)
        np.maximum.at(last, day, period)
        last = np.maximum.accumulate(last)  # The last day may be incomplete.
        step = np.select([last <= 25, last <= 50, last <= 100], [HOUR, HOUR // 2, HOUR // 4], 300)[day]
        since, length = (period - min(period.min(), 1)) * step, step.astype(float)
        midnight, next_midnight = utc_times(local, zone)[0], utc_times(local + DAY, zone)[0]
        distinct = len(np.unique(local * 1000 + period)) == len(local)
        counted = period.min() > 0 and (distinct or (since >= DAY).any())
        if counted and not ((midnight + since >= next_midnight) & np.isfinite(written.values)).any():
            return midnight + since, length, midnight + since < next_midnight
        local = local + since  # The numbers are hours on the clock, not a count.
    early, late = utc_times(local, zone)
    start, stated = early.copy(), np.isfinite(offset)
    twice: dict[int, list[int]] = {}
    for row in np.flatnonzero((early < late) & ~stated).tolist():
        twice.setdefault(int(local[row]), []).append(row)
    for first, *others in twice.values():
        second = [row for row in others if written.values[row] != written.values[first]] or others
        start[second] = late[second]
    start[stated] = local[stated] - offset[stated].astype(np.int64)
    return start, length, stated | (early <= late)


def _lengths(start: Ints, stated: Floats, zone: tzinfo, lines: Ints, source: str) -> Ints:
    """How long each price holds. Files often misstate the end next to a change of the clocks."""
    steps = np.diff(start)
    room = np.append(steps, np.iinfo(np.int64).max // 2)
    if np.isfinite(stated).any():
        known = np.isfinite(stated)
        length = stated[known][np.maximum(np.cumsum(known) - 1, 0)].astype(np.int64)
        length = np.where(length > 0, length, length % DAY)
        length += np.isin(length % 300, (240, 299)) * (-length % 300)  # Ends such as 00:59 and 00:59:59.
        changing = local_times(start + HOUR, zone) - local_times(start, zone) != HOUR
        misstated = (length == 0) | (changing & (np.median(length) <= HOUR))
        length = np.where(misstated, (length - 1) % HOUR + 1, length)
    elif len(steps):
        sizes, counts = np.unique(steps, return_counts=True)
        usual = sizes[counts.argmax()]
        run = np.cumsum(np.diff(steps, prepend=0) != 0)
        regular = (steps == usual) | ((np.bincount(run)[run] >= _RUN) & (steps <= HOUR))
        regular |= np.isin(steps, (900, 1800)) & (steps < usual) & (np.bincount(run)[run] > 1)
        length = steps[regular][np.maximum(np.cumsum(np.append(regular, False)) - 1, 0)]
        if len(odd := np.flatnonzero((steps < length[:-1]) & (steps % 900 > 0))):
            raise _at(lines[odd[:1] + 1], "this time is out of step with the others", source)
    else:
        raise _at(lines, "one time alone does not say how long its price holds; add its end", source)
    long_day = (length >= DAY) & (room == length + HOUR)
    return np.where(long_day, room, np.minimum(length, room))
