"""The calendars of a Microsoft Project XML file."""

from calendar import monthrange
from collections.abc import Iterator
from datetime import date, timedelta
from xml.etree.ElementTree import Element

from core.errors import InputError
from core.instances import Calendar
from core.instances.calendar import MOST_SPECIAL_DAYS, SpecialDays, Week
from storage.formats.projects.planner_file import Entry


def entry(element: Element) -> Entry:
    values = {child.tag: child.text or "" for child in element}
    return Entry(values, f"{element.tag.lower()} {values.get('UID', '')}".strip())


def read_calendars(project: Element) -> dict[str, Calendar]:
    """By UID, each with what it inherits. One without any working day is left out."""
    elements = {entry(each)["UID"]: each for each in project.iterfind("Calendars/Calendar")}
    calendars = {}
    for uid, element in elements.items():
        chain = [element]
        while (base := elements.get(entry(chain[0])["BaseCalendarUID"])) is not None and base not in chain:
            chain.insert(0, base)
        week, exceptions = list(Calendar.office().week.days), list[SpecialDays]()
        try:
            for each in chain:
                for weekday, hours in _weekdays(each):
                    week[weekday] = hours
                exceptions += _exceptions(each)
            if any(week):
                calendars[uid] = Calendar.parse({"week": Week.of(week), "exceptions": exceptions})
        except InputError as error:
            raise InputError(f"calendar {uid}: {error}") from None
    return calendars


def _hours(day: Element) -> tuple[str, ...]:
    if not entry(day).flag("DayWorking"):
        return ()
    times = [entry(each) for each in day.iterfind("WorkingTimes/WorkingTime")]
    hours = tuple(f"{t['FromTime'][:5]}-{t['ToTime'][:5]}" for t in times if t["FromTime"] and t["ToTime"])
    return hours or Calendar.office().week.mon


def _weekdays(parent: Element) -> Iterator[tuple[int, tuple[str, ...]]]:
    """The file counts from Sunday, which is 1."""
    for day in parent.iterfind("WeekDays/WeekDay"):
        if number := int(entry(day).number("DayType")):
            yield (number - 2) % 7, _hours(day)


def _period(element: Element) -> list[date]:
    if (period := element.find("TimePeriod")) is None:
        return []
    first, last = entry(period).time("FromDate"), entry(period).time("ToDate")
    if not first or not last:
        return []
    if (count := last.toordinal() - first.toordinal() + 1) > MOST_SPECIAL_DAYS:
        raise InputError(f"an exception covers more than {MOST_SPECIAL_DAYS:,} days")
    return [first.date() + timedelta(days=day) for day in range(count)]


def _exceptions(calendar: Element) -> Iterator[SpecialDays]:
    for week in calendar.iterfind("WorkWeeks/WorkWeek"):
        hours = dict(_weekdays(week))
        for day in _period(week):
            if day.weekday() in hours:
                yield SpecialDays.parse({"first": day, "hours": hours[day.weekday()]})
    # Newer files repeat their exceptions in the older form.
    older = [day for day in calendar.iterfind("WeekDays/WeekDay") if entry(day)["DayType"] == "0"]
    for element in calendar.findall("Exceptions/Exception") or older:
        rule, period = entry(element), _period(element)
        days = [day for day in period if _recurs(rule, period[0], day)]
        for first, last in [(days[0], days[-1])] if days and days == period else zip(days, days, strict=True):
            fields = {"first": first, "last": None if last == first else last, "name": rule["Name"]}
            yield SpecialDays.parse(fields | {"hours": _hours(element)})


def _recurs(rule: Entry, first: date, day: date) -> bool:
    kind, every = rule["Type"], max(int(rule.number("Period", 1)), 1)
    if kind == "6":
        weeks = day.toordinal() // 7 - first.toordinal() // 7
        return weeks % every == 0 and bool(int(rule.number("DaysOfWeek")) >> day.isoweekday() % 7 & 1)
    if kind not in ("2", "3", "4", "5"):
        return (day - first).days % every == 0 if kind == "7" else True
    if kind in ("2", "3") and day.month != rule.number("Month") + 1:
        return False
    if kind in ("4", "5") and (12 * (day.year - first.year) + day.month - first.month) % every:
        return False
    opening, length = monthrange(day.year, day.month)
    if kind in ("2", "4"):
        return day.day == min(rule.number("MonthDay"), length)
    item, position = int(rule.number("MonthItem")), int(rule.number("MonthPosition"))
    weekdays = {0: range(7), 1: range(5), 2: range(5, 7)}.get(item, [(item - 4) % 7])
    fitting = [number + 1 for number in range(length) if (opening + number) % 7 in weekdays]
    return day.day == fitting[position if 0 <= position < 4 else -1]
