from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.importing import import_file
from core.instances import Calendar
from core.project import check, genetic
from core.project.methods import GeneticOptions
from core.project.model import Project
from core.solving import Limits, Progress
from storage.formats.projects import EXPORTS


def xml(tag, inner="", **values):
    return f"<{tag}>{''.join(f'<{key}>{value}</{key}>' for key, value in values.items())}{inner}</{tag}>"


def task(uid, hours, inner="", **values):
    return xml("Task", inner, UID=uid, Name=f"T{uid}", Duration=f"PT{hours}H0M0S", **values)


def msproject(*tasks, exceptions="", rest=""):
    calendars = xml("Calendars", xml("Calendar", xml("Exceptions", exceptions), UID=1))
    inner = calendars + xml("Tasks", "".join(tasks)) + rest
    return xml("Project", inner, StartDate="2026-03-02T08:00:00", CalendarUID=1)


XER = """ERMHDR|20.12
%T|PROJECT
%F|proj_id|proj_short_name|plan_start_date
%R|1|Hall|2026-03-02 00:00
%R|2|Yard|2026-03-09 00:00
%T|CALENDAR
%F|clndr_id|clndr_name|clndr_data
%R|5|Short|CALENDAR_DATA
%T|TASK
%F|task_id|proj_id|clndr_id|task_name|target_drtn_hr_cnt
%R|10|1|5|Фундамент|12
%R|11|1|5|Стены|6
%R|12|2|5|Изгиб|6
%T|TASKPRED
%F|task_id|pred_task_id|pred_type|lag_hr_cnt
%R|11|10|PR_SS|6
%E
""".replace("|", "\t").replace(
    "CALENDAR_DATA",
    "(0||CalendarData()((0||DaysOfWeek()((0||1()())(0||2()((0||0(f|14:00|s|08:00)())))"
    "(0||3()((0||0(s|08:00|f|14:00)())))))(0||Exceptions()((0||0(d|46084)())))))",
)

GAN = """<?xml version="1.0" encoding="UTF-8"?>
<project name="Shed" view-date="2026-03-02">
<calendars><date year="" month="3" date="3" type="HOLIDAY"/></calendars>
<tasks><task id="0" name="Böden" start="2026-03-02" duration="2"><depend id="1" type="2" difference="1"/></task>
<task id="1" name="Roof" start="2026-03-06" duration="2"/></tasks>
<resources><resource id="0" name="Crew"><rate name="standard" value="400"/></resource></resources>
<allocations><allocation task-id="1" resource-id="0" load="50.0"/></allocations>
</project>
"""


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (path := tmp_path / "plan").write_bytes(text.encode(encoding))
        return import_file(path)

    return load


def said(imported):
    return " ".join(sentence for sentences in vars(imported.notes).values() for sentence in sentences)


def solved(project):
    limits = Limits(time_limit=5, threads=1)
    plan = genetic.solve(project, GeneticOptions(children=20), limits, Progress(limits)).solution
    check.check(project, plan, None)
    return plan


@pytest.mark.parametrize(
    ("unit", "lag", "hours"), [(7, 4800, 8), (19, 50, 20), (8, 43200, 8), (39, -600, -1)]
)
def test_lags_in_working_percentage_and_elapsed_time(load, unit, lag, hours):
    first = task(1, 40, Start="2026-03-02T08:00:00", Finish="2026-03-06T17:00:00")
    link = xml("PredecessorLink", PredecessorUID=1, Type=1, LinkLag=lag, LagFormat=unit)
    project = load(msproject(first, task(2, 8, link))).instance
    assert project.activities[1].after[0].lag * project.hours == hours


@pytest.mark.parametrize(
    ("kind", "key", "slot"),
    [
        (2, "pinned", 5),
        (3, "pinned", 4),
        (4, "release", 5),
        (5, "deadline", 6),
        (6, "release", 4),
        (7, "deadline", 5),
    ],
)
def test_constraints(load, kind, key, slot):
    project = load(msproject(task(1, 8, ConstraintType=kind, ConstraintDate="2026-03-09T08:00:00"))).instance
    assert getattr(project.activities[0], key) == slot


def test_null_inactive_started_and_delayed_tasks(load):
    dates = {"Start": "2026-03-03T08:00:00", "Finish": "2026-03-04T17:00:00"}
    started, delayed = (
        task(3, 8, ActualStart=dates["Start"], **dates),
        task(4, 16, LevelingDelay=14400, **dates),
    )
    imported = load(msproject(task(1, 8, IsNull=1), task(2, 8, Active=0), started, delayed))
    found = [(a.name, a.pinned, a.modes[0].duration) for a in imported.instance.activities]
    assert found == [("T3", 1, 2), ("T4", None, 2)]
    for sentence in ('Inactive tasks: "T2"', "1 of 2 tasks match", 'delays them for levelling: "T4"'):
        assert sentence in said(imported)


def test_a_holiday_on_the_last_monday_of_each_may(load):
    period = xml("TimePeriod", FromDate="2026-01-01T00:00:00", ToDate="2027-12-31T23:59:00")
    rule = xml("Exception", period, Type=3, Month=4, MonthItem=4, MonthPosition=4, DayWorking=0)
    calendar = load(msproject(task(1, 8), exceptions=rule)).instance.timeline.calendar
    assert [each.first for each in calendar.exceptions] == [date(2026, 5, 25), date(2027, 5, 31)]


def test_work_material_and_cost_resources_are_priced(load):
    kinds = [
        {"Type": 1, "StandardRate": 50, "CostPerUse": 700},
        {"Type": 0, "StandardRate": 3},
        {"IsCostResource": 1},
    ]
    resources = "".join(xml("Resource", UID=i, Name=f"R{i}", **kind) for i, kind in enumerate(kinds, 1))
    uses = [{"Units": 1}, {"Units": 10}, {"Cost": 12000}]
    assigned = "".join(xml("Assignment", TaskUID=1, ResourceUID=i, **use) for i, use in enumerate(uses, 1))
    project = load(
        msproject(task(1, 8), rest=xml("Resources", resources) + xml("Assignments", assigned))
    ).instance
    assert solved(project).cost == 8 * 50 + 7 + 30 + 120


def test_a_placeholder_is_no_date(load):
    imported = load(msproject(task(1, 8, ActualStart="2000-01-01T00:00:00", Deadline="2000-01-01T00:00:00")))
    assert "stands for no date" in said(imported)
    assert "pinned" not in said(imported)


def test_only_the_deadlines_that_levelling_misses_give_way(load):
    tasks = task(1, 8), task(2, 8, Deadline="2026-03-02T17:00:00"), task(3, 8, Deadline="2026-03-02T17:00:00")
    assigned = "".join(xml("Assignment", TaskUID=uid, ResourceUID=1) for uid in (1, 2, 3))
    rest = xml("Resources", xml("Resource", UID=1, Name="Crew")) + xml("Assignments", assigned)
    imported = load(msproject(*tasks, rest=rest))
    assert [a.deadline for a in imported.instance.activities] == [None, 1, None]
    assert 'could not meet: "T3"' in said(imported)
    assert solved(imported.instance).makespan == 3


def test_primavera_with_a_code_page_a_holiday_and_two_projects(load):
    imported = load(XER, "cp1251")
    timeline, starts = imported.instance.timeline, solved(imported.instance).starts
    days = {name: timeline.time(start).day for name, start in starts.items()}
    assert days == {"Фундамент": 2, "Стены": 9, "Изгиб": 9}
    assert "read as cp1251" in said(imported)


def test_ganttproject(load):
    imported = load(GAN, "utf-16")
    plan = solved(imported.instance)
    assert "2 of 2 tasks match" in said(imported)
    assert (imported.instance.timeline.end(plan.makespan).date(), plan.cost) == (date(2026, 3, 9), 400)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (msproject(task(1, 8))[:-20], "not well-formed"),
        (msproject(task(1, "x")), "task 1: Duration must be"),
        (msproject(), "tasks, but has 0"),
        ('<!DOCTYPE Project [<!ENTITY a "b">]>' + msproject(task(1, 8)), "entities"),
        (XER[:-10], "cut short"),
        (GAN.replace('duration="2"', 'duration="two"'), "task 0: duration must be a number"),
    ],
)
def test_bad_files_are_refused_with_the_cause(load, text, cause):
    assert cause in str(load(text).error)


HOLIDAYS = Calendar.office().changed(
    exceptions=[
        {"first": "2026-03-30", "last": "2026-04-01"},
        {"first": "2026-03-31", "hours": ["09:00-11:00"]},
    ]
)
TIMELINES = [
    None,
    {"start": "2026-03-28T20:00", "timezone": "Europe/Berlin"},
    {"start": "2026-03-28T20:00-05:00", "slot_minutes": 15},
    {"start": "2026-03-27T08:00", "timezone": "Europe/Berlin", "slot_minutes": 240, "calendar": HOLIDAYS},
]
names = st.text("a<&>\"'=ü]Я ", min_size=1, max_size=5).filter(str.strip)
rows = st.tuples(
    st.integers(0, 9),
    st.integers(0, 4),
    st.sampled_from(["FS", "SS", "FF", "SF"]),
    st.sampled_from(["", "G", "H"]),
)


@settings(max_examples=60)
@given(st.dictionaries(names, rows, min_size=1, max_size=6), st.sampled_from(TIMELINES))
def test_export_followed_by_import_keeps_the_plan(tmp_path_factory, parts, timeline):
    activities, starts, clock = [], {}, 0
    for name, (duration, wait, link, group) in parts.items():
        after = [{"activity": before, "link": link, "lag": wait - 2} for before in list(starts)[-1:]]
        modes = [{"duration": duration, "use": {"Crew <1>": 1.5, "Steel": 2}}]
        activities.append({"name": name, "modes": modes, "after": after, "group": group})
        starts[name], clock = clock + wait, clock + wait + duration
    resources = [
        {"name": "Crew <1>", "capacity": 2, "price": 7},
        {"name": "Steel", "consumable": True, "price": 3},
    ]
    document = {"name": "Hall", "timeline": timeline, "horizon": clock + 1, "resources": resources}
    project = Project.parse(document | {"activities": activities})
    plan = check.priced(project, starts, dict.fromkeys(starts, 1))
    (path := tmp_path_factory.mktemp("export") / "plan.xml").write_bytes(EXPORTS[".xml"].write(project, plan))
    imported = import_file(path)
    again = imported.instance
    assert solved(again) == plan
    assert not imported.notes.left_out
    assert {(a.name, a.group, a.after) for a in again.activities} == {
        (a.name, a.group, a.after) for a in project.activities
    }
    for slot in range(clock + 1) if timeline else ():
        assert again.timeline.time(slot).timestamp() == project.timeline.time(slot).timestamp()


def test_every_sample_gets_a_plan_and_accounts_for_its_dates(data):
    paths = [path for path in (data / "plans").iterdir() if path.suffix in (".xml", ".xer", ".gan")]
    assert paths
    for path in paths:
        imported = import_file(path)
        solved(imported.instance)
        words = next(s for s in imported.notes.understood if s.startswith("Without levelling")).split()
        assert words[5] == words[7] or "Dates differ from the file's because" in said(imported)
