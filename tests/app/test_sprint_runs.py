from app import cli
from app.catalog import KINDS, parse_instance
from app.continuing import Start
from app.importing import ImportSettings, import_file
from core.solving import Limits, Point, Progress
from core.sprints.model import SprintPlan
from storage.formats.json_file import write_json

KIND = KINDS["sprints"]


def term(*durations, **rest):
    activities = [{"name": str(n), "duration": duration} for n, duration in enumerate(durations)]
    return parse_instance(
        {"kind": "sprints", "name": "T", "sprints": 3, "capacity": 8, "activities": activities} | rest
    )


def test_an_underfilled_front_says_so_wherever_it_is_shown(tmp_path, capsys):
    write_json(tmp_path / "t.json", term(7, 2, min_fill=5).document())
    solve = ["solve", str(tmp_path / "t.json")]
    for command in (solve, solve, ["show", "1"], ["compare", "1", "2"]):
        assert cli.run(command, None) == 0
        assert "underfilled" in capsys.readouterr().out
    assert cli.run(["export", "1", "-o", str(tmp_path / "front.csv")], None) == 0
    assert "underfilled" in (tmp_path / "front.csv").read_text("utf-8-sig")


def test_underfilled_plans_give_way_when_a_run_is_continued():
    instance, limits = term(4, 4, min_fill=5), Limits(5)
    poor = SprintPlan(sprint={"0": 0, "1": 1}, underfilled=(0, 1))
    start = Start(
        1, None, None, None, (Point(tuple(KIND.fronts.values(instance, poor)), poor.document()),), True
    )
    start.hand_to(progress := Progress(limits), KIND)
    front = KIND.method().solve(instance, KIND.method().options(), limits, progress).front
    assert front and not any(point.solution.underfilled for point in front)


def test_weeks_of_a_given_capacity_begin_at_midnight_after_the_clocks_change():
    settings = ImportSettings(
        "sprints", start="2027-10-18", slot="7d", timezone="Europe/Berlin", capacity="40 h"
    )
    instance = import_file("Task,Effort\nA,12\nB,3\n", settings).instance
    report = KIND.exporter.report(instance, SprintPlan(sprint={"A": 1, "B": 2}))
    assert instance.capacity == 40 and f"{report.tables[0].rows[1][2]:%d %H}" == "01 00"
    ends = [instance.timeline.time(slot) for event in report.events for slot in (event.start, event.end)]
    assert [f"{end:%d %H:%M}" for end in ends] == ["25 00:00", "01 00:00", "01 00:00", "08 00:00"]
