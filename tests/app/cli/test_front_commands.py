import csv
import json
from dataclasses import replace

import pytest

from app import cli
from app.kinds import project
from tests.app.unruly_fronts import SCRIPTED, document


@pytest.fixture
def ballast(capsys, monkeypatch):
    fronts = replace(project.KIND.fronts, methods=(SCRIPTED,))
    monkeypatch.setattr(project, "KIND", replace(project.KIND, fronts=fronts))

    def call(*arguments, status=0):
        assert cli.run(list(map(str, arguments)), None) == status
        out, err = capsys.readouterr()
        return err if status == 2 else json.loads(out) if "--json" in arguments else out

    return call


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "pour.json"
    timeline = {"start": "2026-03-02T06:00:00+01:00", "slot_minutes": 60, "currency": "EUR"}
    path.write_text(json.dumps(document(timeline=timeline)))
    return path


def test_a_front_is_solved_listed_shown_and_exported(ballast, file, tmp_path):
    assert "2 h sooner for €3.00 more" in ballast("solve", file, "--front")
    result = ballast("show", 1, "--json")
    assert [(p["objectives"], p["proved"]) for p in result["front"]] == [
        ([1, 9], True),
        ([2, 5], False),
        ([4, 2], False),
    ]
    assert result["objective"] is result["bound"] is None
    assert "3 points" in ballast("runs") and "front" not in ballast("runs", "--json")[0]
    assert ballast("show", 1, "--point", 3, "--json")["solution"]["starts"] == {"Slab": 3}
    assert "09:00" in ballast("show", 1, "--point", 3)
    assert "choose from 1 to 3" in ballast("show", 1, "--point", 0, status=2)

    def exported(name, *flags):
        ballast("export", 1, "-o", tmp_path / name, *flags)
        return (tmp_path / name).read_text("utf-8-sig", "replace")

    rows = list(csv.reader(exported("front.csv").splitlines()))
    assert [float(cell) for cell in rows[2][1:3] + rows[2][4:]] == [2, 5, 2, 3]
    assert exported("front.html").count("<circle") == 3
    assert exported("front.xlsx").startswith("PK")
    assert "This plan" in exported("plan.html", "--point", 2)
    assert "T09:00" in exported("plan.xml", "--point", 3)
    assert "20260302T080000Z" in exported("plan.ics", "--point", 3)
    assert "--point 1 to 3" in ballast("export", 1, "-o", tmp_path / "all.xml", status=2)


def test_no_front_exits_1(ballast, file):
    assert ballast("solve", file, "--front", "--option", "then=nothing", "--json", status=1)["front"] == []


def test_a_method_of_the_other_sort_is_explained(ballast, file):
    assert "add --front" in ballast("solve", file, "--method", "scripted", status=2)
    assert "leave out --front" in ballast("solve", file, "--front", "--method", "cp", status=2)
    listed = {(m["name"], m["front"]) for m in ballast("methods", "--json") if m["kind"] == "project"}
    assert listed >= {("scripted", True), ("cp", False)}


def test_fronts_are_compared_on_the_data_of_the_first(ballast, file, tmp_path):
    ballast("solve", file, "--front")
    ballast("solve", file, "--front", "--gamma", 1, "--option", "starts=2")
    found = ballast("compare", 1, 2, "--json")
    whole, part = found["runs"]
    assert found["reference_front"] == whole["objectives"] == [[1, 9], [2, 5], [4, 2]]
    assert part["objectives"] == [[1, 9], [2, 5]]
    assert whole["values"]["hypervolume"] > part["values"]["hypervolume"]
    assert "Hypervolume" in ballast("compare", 2, 1, "-o", tmp_path / "both.html")
    assert "Best of all runs" in (tmp_path / "both.html").read_text("utf-8")
