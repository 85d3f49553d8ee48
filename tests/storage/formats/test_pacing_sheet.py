import pytest

from app.importing import ImportSettings, import_file

SHEET = """\
Task,Energy (J),Reps,Reserve,Drain,Capacity (kJ),Recovery (W),Repeat time (s),Changeover (s),Max power (W)
Lunge,350,8,Legs,1,1.2,70,0.5,4,220
Dip,280,6,Arms,,0.5,50,0.7,3,
,,,Legs,10 %,,,,,
"""


def test_tasks_and_reserves_are_gathered_from_their_rows():
    imported = import_file(SHEET)
    document = imported.instance.document()
    assert document["tasks"] == [
        {"name": "Lunge", "energy": 350, "count": 8, "drain": {"Legs": 1}},
        {"name": "Dip", "energy": 280, "count": 6, "drain": {"Legs": 0.1, "Arms": 1}},
    ]
    assert document["reserves"] == [
        {"name": "Legs", "capacity": 1200, "recovery": 70},
        {"name": "Arms", "capacity": 500, "recovery": 50},
    ]
    assert document["transitions"] == [[0.5, 3], [4, 0.7]] and document["power"] == {"min": 11, "max": 220}
    assert imported.notes.assumed == ["The least power is not given, and is taken as 11 W."]


@pytest.mark.parametrize(
    ("old", "new", "path", "cause"),
    [
        ("10 %,", "10 %,2", (4, "capacity"), "differs from the value in row 2"),
        ("280", "", (3, "energy"), "is required but missing"),
        ("280", "much", (3, "energy"), 'must be a number, not "much"'),
        ("280,6", "280,6.5", (3, "count"), 'must be a whole number, not "6.5"'),
        ("280,6", "280,0", (3, "count"), "must be more than 0"),
        ("Arms", "", (3, "reserve"), "is required but missing"),
    ],
)
def test_a_mistake_names_its_cell(old, new, path, cause):
    assert [(m.path, m.cause) for m in import_file(SHEET.replace(old, new)).mistakes] == [(path, cause)]


@pytest.mark.parametrize("again", ["KÖRPER", "Ko\u0308rper", "Körper."])
def test_a_reserve_may_be_spelled_another_way_later(again):
    sheet = SHEET.replace("Legs", "Körper")
    assert import_file(sheet.replace(",,,Körper", f",,,{again}")).instance == import_file(sheet).instance


def test_a_start_dates_the_workout():
    imported = import_file(SHEET, ImportSettings(start="2026-03-02 18:00", horizon="1h"))
    assert imported.instance.timeline.start.hour == 18 and "horizon" in imported.notes.left_out[-1]
