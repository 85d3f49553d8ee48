import pytest

from app.catalog import KINDS
from app.importing import ImportSettings, import_file

SHEET = "Task,Effort (h),Last sprint,Capacity\nEssay,6,3,7.5\nRead,90 min,,\nLab,2:30,Sprint 12,\n"
DATED = "Task,Effort,Due\nA,1,2027-03-01\nB,2,2027-03-13\nC,3,2027-04-04\n"


def read(tmp_path, name, text, encoding="utf-8", **settings):
    (tmp_path / name).write_bytes(text.encode(encoding))
    return import_file(tmp_path / name, ImportSettings(**settings))


def activities(instance):
    return [(each.name, each.duration, each.deadline) for each in instance.activities]


@pytest.mark.parametrize(
    ("text", "encoding"), [("3\n10\n7\n5\n2\n", "ascii"), (" 3\r\n10\r\n\r\n7 5\t2\r\n\x1a", "utf-16")]
)
def test_a_bin_packing_file(tmp_path, text, encoding):
    imported = read(tmp_path, "N3.BPP", text, encoding)
    instance = imported.instance
    assert (instance.kind, instance.name, instance.capacity, instance.sprints) == ("sprints", "N3", 10, 6)
    assert activities(instance) == [("1", 7, None), ("2", 5, None), ("3", 2, None)]
    assert any("preferences" in note for note in imported.notes.assumed)


def test_a_bin_packing_file_can_be_given_deadlines(tmp_path):
    kind, plain = KINDS["sprints"], read(tmp_path, "a.bpp", "6\n10\n" + "4\n" * 6).instance
    extended = kind.extend(plain, kind.generator_options(deadline_share=0.5))
    assert sum(each.deadline is not None for each in extended.activities) == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3\n10\n7\n5\n", "line 4: the file ends after 2 of its 3 items"),
        ("1\n10\n7\n5\n", "line 4: the file goes on"),
        ("2\n10\nx\n5\n", "line 3: the size of item 1 must be a number"),
        ("1\n0\n5\n", "line 2: the capacity must be more than 0"),
        ("0\n", "at least one item"),
    ],
)
def test_mistakes_in_a_bin_packing_file_are_placed(tmp_path, text, message):
    assert message in str(read(tmp_path, "bad.bpp", text).error)


def test_a_sheet_of_tasks_is_recognised(tmp_path):
    instance = read(tmp_path, "term.csv", SHEET).instance
    assert (instance.kind, instance.capacity, instance.sprints, instance.timeline) == (
        "sprints",
        7.5,
        13,
        None,
    )
    assert activities(instance) == [("Essay", 6, 3), ("Read", 1.5, None), ("Lab", 2.5, 12)]


def test_points_and_a_given_number_of_sprints(tmp_path):
    imported = read(tmp_path, "s.csv", "Story;Story points\nLogin;13\nLogout;0,5\n", horizon="9")
    assert activities(imported.instance) == [("Login", 13, None), ("Logout", 0.5, None)]
    assert (imported.instance.sprints, imported.instance.capacity) == (9, 13)
    assert not any("hours" in note for note in imported.notes.assumed)


def test_dates_allow_only_sprints_that_end_in_time(tmp_path):
    settings = {"start": "2027-03-01", "timezone": "Europe/Berlin"}
    daily = read(tmp_path, "d.csv", DATED, **settings).instance
    assert [each.deadline for each in daily.activities] == [0, 12, 34]
    assert "row 2" in str(read(tmp_path, "d.csv", DATED, slot="7d", **settings).error)
    weekly = read(tmp_path, "d.csv", DATED.replace("03-01", "03-07"), slot="7d", **settings).instance
    assert [each.deadline for each in weekly.activities] == [0, 0, 4]


def test_every_mistake_in_a_sheet_is_found(tmp_path):
    text = "Task,Effort,Deadline,Capacity\nA,0,,8\nA,2 d,,6\nC,1,1.5,\nD,,,\n"
    assert {mistake.path for mistake in read(tmp_path, "bad.csv", text).mistakes} == {
        (2, "duration"),
        (3, "name"),
        (3, "duration"),
        (3, "capacity"),
        (4, "deadline"),
        (5, "duration"),
    }
