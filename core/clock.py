"""Between UTC and local clocks, for whole arrays. Times are seconds since 1970 on the clock in question."""

from datetime import datetime, tzinfo

import numpy as np

from core.arrays import Ints

HOUR = 3600
DAY = 24 * HOUR
WEEK = 7 * DAY


def local_times(utc: Ints, zone: tzinfo) -> Ints:
    """What the clocks of a zone show at these moments."""

    def offsets(moments: Ints) -> Ints:
        found = (datetime.fromtimestamp(moment, zone).utcoffset() for moment in moments.tolist())
        return np.array([offset.total_seconds() if offset else 0 for offset in found], np.int64)

    days, day = np.unique(utc // DAY, return_inverse=True)
    morning, night = offsets(days * DAY), offsets((days + 1) * DAY)
    shift, changing = morning[day], (morning != night)[day]
    shift[changing] = offsets(utc[changing])
    return utc + shift


def utc_times(local: Ints, zone: tzinfo) -> tuple[Ints, Ints]:
    """The first and the last moment at which the clocks show these times.

    The two differ in a repeated hour. In a skipped hour the first is after the last, and neither is real.
    """
    before, after = (local - (local_times(near, zone) - near) for near in (local - DAY, local + DAY))
    early, late = local_times(before, zone) == local, local_times(after, zone) == local
    return np.where(late & ~early, after, before), np.where(early & ~late, before, after)


def weekdays(local: Ints) -> Ints:
    """Monday is 0."""
    return (local // DAY + 3) % 7
