from core.sprints.comparison import assess, changes, mismatch
from core.sprints.model import SprintPlan, Sprints
from core.sprints.report import report
from core.sprints.summary import begins, summarise

WEEK = Sprints.parse(
    {
        "name": "Week",
        "sprints": 6,
        "capacity": 8,
        "min_fill": 3,
        "preferences": {"work": 1, "rest": 2, "spare": 1},
        "activities": [
            {"name": "Read", "duration": 2},
            {"name": "Write", "duration": 4, "deadline": 2},
            {"name": "Post", "duration": 1},
        ],
    }
)
PLAN = SprintPlan(sprint={"Read": 0, "Write": 0, "Post": 3}, underfilled=(3,))


def test_the_summary_lists_used_sprints_and_marks_the_underfilled():
    summary = summarise(WEEK, PLAN)
    assert [row.cells for row in summary.rows] == [("0", "6 of 8", "Write, Read"), ("3", "1 of 8", "Post")]
    assert [figure.number for figure in summary.figures] == [3, 2, 0, 4, 1]
    assert summary.notes[0].lines == ("Sprint 3 holds 1, less than the least fill of 3.",)


def test_the_report_has_a_row_and_an_event_for_each_activity():
    made = report(WEEK, PLAN)
    assert made.tables[0].rows == [
        ("Write", 0, 4, 2, 2),
        ("Read", 0, 2, None, None),
        ("Post", 3, 1, None, None),
    ]
    assert made.tables[1].rows == [(0, 2, 6, 2, "no"), (3, 1, 1, 7, "yes")]
    assert [event[1:4] for event in made.events] == [("Write", 0, 1), ("Read", 0, 1), ("Post", 3, 4)]


def test_days_keep_their_dates_when_the_clocks_go_back():
    timeline = {"start": "2026-10-24T00:00", "slot_minutes": 1440, "timezone": "Europe/Berlin"}
    assert [begins(WEEK.changed(timeline=timeline), day) for day in (1, 2)] == ["Sun 25 Oct", "Mon 26 Oct"]


def test_a_plan_is_judged_anew_on_other_data():
    [relaxed] = assess(WEEK.changed(min_fill=0), [PLAN], 1)
    assert relaxed.solution.underfilled == () and relaxed.values["spare"].at_most == 1 + 36
    assert "more than the capacity" in assess(WEEK.changed(capacity=5), [PLAN], 1)[0].problem
    fewer = WEEK.changed(activities=WEEK.activities[:2])
    assert "Post" in mismatch(WEEK, fewer) and "Post" in assess(fewer, [PLAN], 1)[0].problem


def test_what_moved():
    moved = changes(PLAN, SprintPlan(sprint={"Read": 1, "Write": 0, "Post": 1}))
    assert moved.sentence == '"Post" moved earlier; "Read" moved later.'
