import csv
import json
from datetime import datetime
from html.parser import HTMLParser

import openpyxl
import pytest

from app import cli
from core.solving import Result, Status, StopReason
from storage.records import RunSettings
from storage.workspace import Workspace

NAMES = ["=SUM(A1)", "+1", "@x", "<b>x</b>", "<r>&</r>", 'a;b,"c"\\ ' + "é€" * 30]
# The clocks go forward after the second slot.
TIMELINE = {"timezone": "Europe/Berlin", "start": "2026-03-29T00:00", "currency": "EUR"}
DOCUMENT = {
    "format": 1,
    "kind": "sequencing",
    "name": "<script>x</script>",
    "horizon": 6,
    "timeline": TIMELINE,
    "price": [-1.25, 2, 3, 4, 5, 6],
    "jobs": [{"name": name, "duration": 1, "load": 2} for name in NAMES],
}


@pytest.fixture
def store(private_workspace):
    def stored(order=NAMES, **changes):
        plan = {
            "order": order,
            "starts": {name: slot for slot, name in enumerate(order)},
            "nominal_cost": 37.5,
        }
        found = Result(Status.FEASIBLE, StopReason.FINISHED, 37.5, solution=plan)
        with Workspace(private_workspace) as workspace:
            run = workspace.add_run(
                workspace.add_instance(DOCUMENT | changes, "one").id, RunSettings("auto"), {}
            )
            workspace.save_run(run, found if order else Result(Status.UNKNOWN, StopReason.USER), final=True)
        return str(run)

    return stored


@pytest.fixture
def export(tmp_path):
    def written(name, *arguments, status=0, command="export"):
        assert cli.run([command, *arguments, "-o", str(tmp_path / name)], None) == status
        return tmp_path / name

    return written


def read_csv(path, delimiter=","):
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def test_csv_guards_names_but_not_negative_numbers(store, export):
    header, *rows = read_csv(export("plan.CSV", store()))
    assert (header[2], header[-1]) == ("Start (Europe/Berlin)", "Nominal cost (€)")
    assert [row[1] for row in rows] == [f"'{name}" for name in NAMES[:3]] + NAMES[3:]
    assert (rows[0][-1], rows[2][2]) == ("-2.5", "2026-03-29 03:00:00")
    assert read_csv(export("plan.csv", store(), "--decimal-comma"), ";")[1][-1] == "-2,5"


def test_a_workbook_has_real_dates_and_numbers_and_no_formulas(store, export):
    book = openpyxl.load_workbook(export("plan.xlsx", store()))
    sheet = book["Plan"]
    assert [(cell.value, cell.data_type) for cell in sheet["B"][1:]] == [(name, "s") for name in NAMES]
    assert sheet["C4"].value == datetime(2026, 3, 29, 3) and sheet.freeze_panes == "A2"
    assert sum(cell.value for cell in sheet["G"][1:]) == book["Summary"]["B3"].value == 37.5


def test_the_report_keeps_names_as_text_and_needs_nothing_else(store, export):
    tags, texts, parser = [], [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.extend([tag, *dict(attributes)])
    parser.handle_data = texts.append
    parser.feed(export("plan.html", store()).read_text("utf-8"))
    assert tags.count("svg") == 3 and not {"script", "b", "r", "src", "href"} & set(tags)
    assert {*NAMES, DOCUMENT["name"]} <= set(texts)


def test_json_has_times_with_offsets(store, export):
    document = json.loads(export("plan.json", store()).read_text("utf-8"))
    assert document["solution"]["order"] == NAMES
    assert document["tables"][0]["rows"][1][2:4] == ["2026-03-29T01:00:00+01:00", "2026-03-29T03:00:00+02:00"]


def test_calendar_lines_are_folded_and_events_keep_their_identity(store, export):
    def values(run, key):
        content = export("plan.ics", run).read_bytes()
        assert all(len(line) <= 75 and line.decode() for line in content.split(b"\r\n")[:-1])
        lines = content.decode().replace("\r\n ", "").split("\r\n")
        return [line.split(":", 1)[1] for line in lines if line.startswith(key)]

    run = store()
    assert values(run, "DTSTART")[1:3] == ["20260329T000000Z", "20260329T010000Z"]
    assert values(run, "SUMMARY")[-1] == 'a\\;b\\,"c"\\\\ ' + "é€" * 30
    assert values(run, "UID") == values(store(NAMES[::-1]), "UID")[::-1]
    assert len(set(values(run, "UID"))) == len(NAMES)


def test_refusals_name_the_cause_and_keep_the_old_file(store, export, tmp_path, capsys):
    (tmp_path / "old.ics").write_text("old")
    for name, run, status, cause in [
        ("old.ics", store(timeline=None), 2, "no timeline"),
        ("old.ics", store([]), 1, "no plan"),
        ("plan.doc", store(), 2, ".xlsx"),
        ("missing/plan.csv", store(), 2, "folder does not exist"),
    ]:
        export(name, run, status=status)
        assert cause in " ".join(capsys.readouterr().err.split())
    assert (tmp_path / "old.ics").read_text() == "old"


def test_a_comparison_lists_runs_with_and_without_plans(store, export):
    header, first, second = read_csv(export("both.csv", store(), store([]), command="compare"))
    assert "€" in header[1] and (first[1], second[1]) == ("37.5", "")
