from datetime import datetime

import pytest

from core.instances import Calendar
from core.project.check import priced
from core.project.comparison import assess, changes, mismatch
from core.project.model import Project
from core.project.report import report
from core.project.summary import objective_text, summarise

HALL = Project.parse(
    {
        "name": "Hall",
        "horizon": 6,
        "uncertainty": {"gamma": 1},
        "resources": [
            {"name": "Crew", "capacity": 3, "price": [1, 2, 3, 4, 5, 6], "price_deviation": 1},
            {"name": "Steel", "consumable": True, "capacity": 9, "price": 10},
            {"name": "Power", "window": {"slots": 2, "limit": 20}},
        ],
        "activities": [
            {"name": "Dig", "modes": [{"duration": 2, "use": {"Crew": 2, "Power": 7}}]},
            {
                "name": "Frame",
                "after": ["Dig"],
                "modes": [{"duration": 1, "use": {"Crew": 3, "Steel": 4}}, {"duration": 3, "name": "Slow"}],
            },
        ],
    }
)


def plan(project=HALL, dig=0, frame=2, mode=1):
    return priced(project, {"Dig": dig, "Frame": frame}, {"Dig": 1, "Frame": mode})


def test_figures_give_duration_and_both_costs():
    figures = {figure.caption: figure.number for figure in summarise(HALL, plan()).figures}
    assert figures == {"Duration": 3, "Worst case": 58, "Nominal cost": 55}


@pytest.mark.parametrize(("makespan", "cost"), [(1, 0), (2, 0), (0, 3), (2, 0.5)])
def test_the_first_figure_is_the_objective(makespan, cost):
    project = HALL.changed(objective={"makespan": makespan, "cost": cost})
    assert summarise(project, plan()).figures[0].value == objective_text(project, 3 * makespan + 58 * cost)


def test_work_that_ends_on_friday_is_not_shown_on_monday():
    timeline = {"start": "2026-03-05T08:00", "slot_minutes": 480, "calendar": Calendar.office()}
    project = HALL.changed(timeline=timeline, resources=[r.changed(window=None) for r in HALL.resources])
    dig, frame = summarise(project, plan(project)).rows
    assert (dig.cells[2], frame.cells[1]) == ("Fri 6 Mar 17:00", "Mon 9 Mar 08:00")
    finish = report(project, plan(project)).tables[0].rows[0][3]
    assert finish.replace(tzinfo=None) == datetime(2026, 3, 6, 17)


def test_the_report_shows_use_against_each_limit_and_its_costs_add_up():
    made = report(HALL, plan())
    activities, resources, slots = made.tables
    assert [row[-1] for row in activities.rows] == [6, 49]
    assert [row[-1] for row in resources.rows] == [15, 40, 0]
    assert slots.rows == [(0, 2, 0, 7), (1, 2, 0, 7), (2, 3, 4, 0)]
    limited = {c.title: (c.series[0].values, c.limit.values[0]) for c in made.charts[1:] if c.limit}
    assert limited == {
        "Crew": ([2, 2, 3], 3),
        "Steel, used so far": ([0, 0, 4], 9),
        "Power, per window": ([14, 14, 0], 20),
    }
    assert [(event.title, event.start, event.end) for event in made.events] == [
        ("Dig", 0, 2),
        ("Frame", 2, 3),
    ]


def test_plans_are_priced_on_the_common_data_or_told_why_they_do_not_fit():
    dig, frame = HALL.activities
    edited = HALL.changed(uncertainty={"gamma": 0}, activities=[dig, frame.changed(deadline=4)])
    fits, late = assess(edited, [plan(), plan(mode=2)], 1)
    assert fits.values["worst_case"] == (55, 55)
    assert late.solution is None
    assert '"Frame" finishes at slot 5, after its deadline' in late.problem


def test_changes_tell_modes_from_shifts():
    assert changes(plan(), plan()).sentence == "the same schedule."
    assert changes(plan(), plan(dig=1, frame=3, mode=2)) == (
        ("Frame",),
        ("Dig",),
        '"Frame" changed mode; "Dig" moved later.',
    )
    assert '"Frame"' in mismatch(HALL, HALL.changed(activities=HALL.activities[:1]))


def test_a_last_milestone_is_reached_when_the_project_finishes():
    timeline = {"start": "2026-03-05T08:00", "slot_minutes": 480, "calendar": Calendar.office()}
    dig, frame = HALL.activities
    project = HALL.changed(timeline=timeline, activities=[dig, frame.changed(modes=[{"duration": 0}])])
    assert summarise(project, plan(project)).rows[1].cells[1:] == ("Fri 6 Mar 17:00",) * 2
    assert report(project, plan(project)).tables[0].rows[1][2].day == 6
