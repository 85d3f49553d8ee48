import pytest

from app.importing import ImportSettings, import_file

SHED = """\
ID,Task Name,Outline Level,Duration,Start,Predecessors,Resource Names,Cost
1,Ground,1,,2026-03-02,,,
2,Dig,2,2 days,2026-03-02,,"Crew[200%],Digger",€300
3,Pour,2,1 wk?,,2FS+2 days,"Crew,Concrete[4.5 m3]",
4,Walls,1,3,,1;2SS-1d,Crew[50%],
5,Done,1,0 days,,Walls,,
"""


def read(text, **settings):
    imported = import_file(text, ImportSettings(**{"kind": "project"} | settings))
    assert imported.instance, imported.error
    return imported.instance, imported.notes


def links(project, name):
    activity = next(a for a in project.activities if a.name == name)
    return {(link.activity, link.link.value, link.lag * project.hours) for link in activity.after}


def test_an_exported_sheet():
    project, notes = read(SHED, kind=None)
    assert [(a.name, a.group, a.modes[0].duration, a.modes[0].use) for a in project.activities] == [
        ("Dig", "Ground", 2, {"Crew": 2, "Digger": 1, "Cost": 300}),
        ("Pour", "Ground", 5, {"Crew": 1, "Concrete": 4.5}),
        ("Walls", "", 3, {"Crew": 0.5}),
        ("Done", "", 0, {}),
    ]
    assert links(project, "Pour") == {("Dig", "FS", 16)}
    assert links(project, "Walls") == {("Pour", "FS", 0), ("Dig", "SS", -8)}
    assert (f"{project.timeline.time(0):%F %R}", project.timeline.currency) == ("2026-03-02 08:00", "EUR")
    assert {r.name: r.capacity for r in project.resources if not r.consumable} == {"Crew": 2, "Digger": 1}
    assert all(
        words in " ".join(notes.assumed) for words in ("working days", "one unit each", "raised from 1")
    )


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("1,2", {("A", "FS", 0), ("B, c", "FS", 0)}),
        ("1.2", {("A", "FS", 0), ("B, c", "FS", 0)}),
        ("A, B, c SS", {("A", "FS", 0), ("B, c", "SS", 0)}),
        ("1FS+1,5 days", {("A", "FS", 12)}),
        ("1FS+1,2SS", {("A", "FS", 8), ("B, c", "SS", 0)}),
        ("1ff - 4 hrs;2SF", {("A", "FF", -4), ("B, c", "SF", 0)}),
        ("1AA+50%", {("A", "SS", 8)}),
        ("1+7 edays", {("A", "FS", 40)}),
    ],
)
def test_ways_to_write_links(cell, expected):
    project, _ = read(f"ID\tTask\tDays\tPredecessors\n1\tA\t2\t\n2\tB, c\t1\t\n3\tZ\t1\t{cell}\n")
    assert links(project, "Z") == expected


def test_ids_and_codes_survive_number_formats():
    project, _ = read("ID,WBS,Task,Duration,Predecessors\n1.0,1.0,Top,,\n002,1.1,A,1,\n3.0,2.0,Z,1,1;2.0SS\n")
    assert links(project, "Z") == {("A", "FS", 0), ("A", "SS", 0)}


def test_wbs_codes_nest_and_successors_link():
    project, notes = read("WBS,Task,Duration,Successors\n1,Top,,2\n1.1,A,1,\n1.2,B,1,77\n2,Z,1,\n")
    assert links(project, "Z") == {("A", "FS", 0), ("B", "FS", 0)}
    assert "77 in row 4" in notes.left_out[0]


def test_only_marked_columns_are_resources():
    text = "Task,Duration,Crew (max 4),Crane,Resource: Van,Rain\nA,1,3,1,2,80\nB,1,2,,,10\nCapacity,,,2,,\n"
    project, notes = read(text)
    assert {r.name: r.capacity for r in project.resources} == {"Crew": 4, "Crane": 2, "Van": None}
    assert [a.modes[0].use for a in project.activities] == [{"Crew": 3, "Crane": 1, "Van": 2}, {"Crew": 2}]
    assert notes.left_out == ['Column "Rain" is not used.']


def test_constraints_and_deadlines_include_their_day():
    text = """Task,Duration,Constraint Type,Constraint Date,Deadline
A,1,Start No Earlier Than,2026-03-04,NA
B,2,Must Finish On,2026-03-10,
C,1,As Late As Possible,NA,2026-03-06
"""
    project, notes = read(text, start="2026-03-02")
    first, second, third = project.activities
    assert (first.release, second.pinned, third.deadline) == (2, 5, 5)
    assert "as late as possible" in notes.left_out[0]


def test_dates_hold_back_unlinked_tasks_and_show_weekend_work():
    project, _ = read(
        "Task,Duration,Start,Predecessors\nA,1,2026-03-06,\nB,1,2026-03-07,\nC,1,2026-03-20,1\n"
    )
    assert [a.release for a in project.activities] == [0, 1, 0]
    assert project.timeline.calendar.week.sat and not project.timeline.calendar.week.sun


def test_power_is_priced_over_working_hours(tmp_path):
    file = tmp_path / "prices.csv"
    rows = (f"2026-03-02T{hour:02}:00Z,{hour}" for hour in range(24))
    file.write_text("\n".join(["Time,Price (EUR/kWh)", *rows]))
    text = "Task,Duration (h),Power (max 0.5 MW)\nA,2,300 kW\nB,3,400\n"
    project, _ = read(text, prices=file, start="2026-03-02", timezone="UTC")
    (power,) = project.resources
    assert (power.capacity, power.price[:5]) == (500, (8, 9, 10, 11, 13))


def test_every_mistake_has_its_cell():
    text = "ID,Task,Duration,Predecessors,Resources\n1,A,soon,,\n2,A,,Bee,\n3,C,-1,A,Crew[x]\n3,D,1,1FS+2 moons,\n"
    paths = {mistake.path for mistake in import_file(text).mistakes}
    assert paths == {
        *((row, "duration") for row in (2, 3, 4)),
        *((row, "after") for row in (3, 4, 5)),
        (4, "resources"),
        (5, "id"),
    }


@pytest.mark.parametrize(
    ("header", "kind"),
    [
        ("Task,Duration,Predecessors", "project"),
        ("Name,Duration,Resources", "project"),
        ("Task,Duration,Power", "sequencing"),
        ("Job,Duration,Predecessors", "sequencing"),
        ("Task,Duration,Deadline", None),
    ],
)
def test_columns_tell_the_kind(header, kind):
    assert import_file(f"{header}\nA,1,\n").kind == kind


@pytest.mark.parametrize(("name", "least"), [("aspose-Project.csv", 100), ("radicu-construction.xlsx", 1200)])
def test_planners_sheets_import(data, name, least):
    assert len(import_file(data / "plans" / name).instance.activities) > least
