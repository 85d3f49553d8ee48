"""Working hours by weekday and date. Everything here is on the local clock, so times are naive."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from datetime import date, datetime, timedelta
from functools import cache, cached_property
from itertools import accumulate
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, model_validator

from core.instances.fields import Text
from core.instances.record import Record, shown

DAY_MINUTES = 24 * 60
MOST_SPECIAL_DAYS = 100_000

Shift = tuple[int, int]
"""From and to, in minutes after midnight."""


@cache
def shifts_of(hours: tuple[str, ...]) -> tuple[Shift, ...]:
    """In order, and joined where they touch or overlap."""
    joined: list[Shift] = []
    for begin, end in sorted(map(_shift, hours)):
        if joined and begin <= joined[-1][1]:
            begin, end = joined[-1][0], max(end, joined.pop()[1])
        joined.append((begin, end))
    return tuple(joined)


def hours_of(shifts: Iterable[Shift]) -> tuple[str, ...]:
    return tuple("-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in shift) for shift in shifts)


def _shift(text: str) -> Shift:
    found = re.fullmatch(r" *([0-9]{1,2}):([0-5][0-9]) *[-–] *([0-9]{1,2}):([0-5][0-9]) *", text)
    if not found:
        raise ValueError(f'must be working hours like "08:00-12:00", not {shown(text)}')
    begin, end = (60 * int(found[group]) + int(found[group + 1]) for group in (1, 3))
    if not begin < (end or DAY_MINUTES) <= DAY_MINUTES:
        raise ValueError(f"{shown(text)} must end after it begins and by 24:00; split a night at midnight")
    return begin, end or DAY_MINUTES


def _minutes(shifts: Iterable[Shift]) -> int:
    return sum(end - begin for begin, end in shifts)


def _date(value: Any) -> date:
    try:
        return value if type(value) is date else date.fromisoformat(value)
    except (TypeError, ValueError):
        raise ValueError(f'must be a date like "2026-12-25", not {shown(value)}') from None


Hours = Annotated[tuple[Text, ...], AfterValidator(lambda hours: hours_of(shifts_of(hours)))]
Date = Annotated[date, BeforeValidator(_date)]


class Week(Record):
    mon: Hours = ()
    tue: Hours = ()
    wed: Hours = ()
    thu: Hours = ()
    fri: Hours = ()
    sat: Hours = ()
    sun: Hours = ()

    @model_validator(mode="after")
    def _has_work(self) -> Self:
        if not any(self.days):
            raise ValueError("must have working hours on at least one day")
        return self

    @classmethod
    def of(cls, days: Iterable[tuple[str, ...]]) -> Self:
        """From seven days' hours, Monday's first."""
        return cls.parse(dict(zip(cls.model_fields, days, strict=True)))

    @property
    def days(self) -> tuple[tuple[str, ...], ...]:
        return self.mon, self.tue, self.wed, self.thu, self.fri, self.sat, self.sun


class SpecialDays(Record):
    """The days from `first` to `last` have these `hours`. With none they are holidays."""

    first: Date
    last: Date | None = None
    hours: Hours = ()
    name: Text = ""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.ordinals:
            raise ValueError("its last day is before its first")
        return self

    @property
    def ordinals(self) -> range:
        return range(self.first.toordinal(), (self.last or self.first).toordinal() + 1)


class Calendar(Record):
    """Where `exceptions` overlap, the later one holds."""

    week: Week
    exceptions: tuple[SpecialDays, ...] = ()

    @model_validator(mode="after")
    def _modest(self) -> Self:
        if sum(len(special.ordinals) for special in self.exceptions) > MOST_SPECIAL_DAYS:
            raise ValueError(f"its exceptions cover more than {MOST_SPECIAL_DAYS:,} days")
        return self

    @classmethod
    def office(cls) -> Self:
        """Monday to Friday, 08:00 to 17:00, with an hour off at noon."""
        return cls(week=Week.of([("08:00-12:00", "13:00-17:00")] * 5 + [()] * 2))

    @cached_property
    def _count(self) -> "_Count":
        return _Count(self)

    @property
    def day_minutes(self) -> int:
        """The length of the commonest working day."""
        lengths = sorted((_minutes(shifts) for shifts in self._count.week if shifts), reverse=True)
        return max(lengths, key=lengths.count)

    @property
    def week_minutes(self) -> int:
        return self._count.into_week[-1]

    def shifts(self, day: date) -> tuple[Shift, ...]:
        return self._count.shifts(day.toordinal())

    def between(self, begin: datetime, end: datetime) -> float:
        """The working minutes from one time to another; negative if that goes backward."""
        return (self._count.worked(end) - self._count.worked(begin)) / timedelta(minutes=1)

    def after(self, begin: datetime, minutes: float, ending: bool = False) -> datetime:
        """When work goes on after so many working minutes or, if `ending`, when they are over."""
        return self._count.reached(self._count.worked(begin) + timedelta(minutes=minutes), ending)

    def spans(self, begin: datetime, end: datetime) -> Iterator[tuple[datetime, datetime]]:
        """The stretches of work between two times."""
        for day in range(begin.toordinal(), end.toordinal() + 1):
            for shift in self._count.shifts(day):
                first, last = (datetime.fromordinal(day) + timedelta(minutes=minute) for minute in shift)
                if max(first, begin) < min(last, end):
                    yield max(first, begin), min(last, end)


class _Count:
    """Working time since the Monday that is day 1: whole weeks, corrected by the exceptions so far."""

    _DAYS = range(1, date.max.toordinal() + 1)

    def __init__(self, calendar: Calendar) -> None:
        self.week = [shifts_of(hours) for hours in calendar.week.days]
        self.into_week = [0, *accumulate(map(_minutes, self.week))]
        self.special = {day: shifts_of(each.hours) for each in calendar.exceptions for day in each.ordinals}
        self.days = sorted(self.special)
        gains = (_minutes(self.special[day]) - _minutes(self.week[(day - 1) % 7]) for day in self.days)
        self.gained = [0, *accumulate(gains)]

    def shifts(self, day: int) -> tuple[Shift, ...]:
        return self.special.get(day, self.week[(day - 1) % 7])

    def through(self, day: int) -> int:
        weeks, rest = divmod(day, 7)
        return weeks * self.into_week[-1] + self.into_week[rest] + self.gained[bisect_right(self.days, day)]

    def worked(self, time: datetime) -> timedelta:
        day = time.toordinal()
        clock = (time - datetime.fromordinal(day)) / timedelta(minutes=1)
        today = sum(min(clock, end) - begin for begin, end in self.shifts(day) if begin < clock)
        return timedelta(minutes=self.through(day - 1)) + timedelta(minutes=today)

    def reached(self, worked: timedelta, ending: bool) -> datetime:
        search = bisect_left if ending else bisect_right
        day = 1 + search(self._DAYS, worked / timedelta(minutes=1), key=self.through)
        left = worked - timedelta(minutes=self.through(day - 1))
        if day not in self._DAYS or left < timedelta(0):
            raise OverflowError("date value out of range")
        clock = timedelta(0)
        for begin, end in self.shifts(day):
            clock, length = timedelta(minutes=begin) + left, timedelta(minutes=end - begin)
            if left < length or (ending and left == length):
                break
            left -= length
        return datetime.fromordinal(day) + clock
