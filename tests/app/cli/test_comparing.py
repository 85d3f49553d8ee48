import json
from dataclasses import replace

import pytest

from app import cli
from app.catalog import KINDS, parse_instance
from app.comparison import compare, read_entry
from core.comparing import Assessment, Value
from core.solving import Result, Status, StopReason
from storage.records import RunSettings
from storage.workspace import Workspace
from tests.robust.sequencing import oracle

DOCUMENT = {
    "format": 1,
    "kind": "sequencing",
    "name": "Three",
    "horizon": 5,
    "price": [1, 4, 2, 6, 3],
    "price_deviation": [9, 1, 4, 0, 2],
    "uncertainty": {"gamma": 1},
    "scenarios": [{"name": "Cold", "price": [9, 1, 1, 1, 9]}],
    "jobs": [
        {"name": name, "duration": 1, "load": load} for name, load in zip("ABC", (5, 1, 3), strict=True)
    ],
}


@pytest.fixture
def store(private_workspace):
    def stored(order, source="one", overrides=None, **changes):
        with Workspace(private_workspace) as workspace:
            revision = workspace.add_instance(DOCUMENT | changes, source)
            run = workspace.add_run(revision.id, RunSettings("auto", overrides=overrides or {}), {})
            result = Result(Status.UNKNOWN, StopReason.USER)
            if order:
                plan = {
                    "order": list(order),
                    "starts": {n: i for i, n in enumerate(order)},
                    "nominal_cost": 0,
                }
                result = Result(Status.FEASIBLE, StopReason.FINISHED, 77.0, solution=plan)
            workspace.save_run(run, result, final=True)
        return run

    return stored


@pytest.fixture
def command(capsys):
    def call(*arguments, status=0):
        assert cli.run(["compare", *map(str, arguments)], None) == status
        out, err = capsys.readouterr()
        return err if status == 2 else json.loads(out) if "--json" in arguments else out

    return call


def test_all_runs_are_evaluated_on_the_data_and_gamma_of_the_first(store, command):
    runs = store("ABC", overrides={"gamma": 1.5}), store("BCA", "other", price=7), store("")
    answer = command(*runs, "--json")
    assert (answer["gamma"], answer["data_of_run"]) == (1.5, runs[0])
    instance = parse_instance(DOCUMENT | {"uncertainty": {"gamma": 1.5}})
    expected = [
        {
            "nominal": oracle.nominal(instance, order),
            "worst_continuous": oracle.worst_case(instance, order, False),
            "worst_discrete": oracle.worst_case(instance, order, True),
            "scenario:Cold": oracle.nominal(instance.changed(price=[9, 1, 1, 1, 9]), order),
        }
        for order in ("ABC", "BCA")
    ]
    first, second, empty = answer["runs"]
    for run, own, other in ((first, *expected), (second, *expected[::-1])):
        assert run["values"] == pytest.approx(own)
        assert run["best"] == [key for key in own if own[key] <= other[key] + 1e-9]
    assert (first["moved"], second["moved"], second["objective"]) == (None, ["A"], 77)
    assert (empty["problem"], empty["values"]["nominal"]) == ("This run has no plan.", None)


def test_a_plan_for_an_earlier_revision_that_no_longer_fits_says_so(store, command):
    old = store("AB", jobs=DOCUMENT["jobs"][:2])
    text = command(store("ABC"), old, store("BCA"), "--gamma", 2)
    assert "the data of run 2, at Γ 2 (from --gamma)" in text
    assert 'Run 1: Does not fit this data: "C" is missing.' in text
    assert 'From run 2 to run 3: "A" moved' in text


def test_runs_that_cannot_be_compared_are_refused(store, command):
    first, other = store("ABC"), store("AB", "other", jobs=DOCUMENT["jobs"][:2])
    assert 'only one of them has a job named "C"' in command(first, other, status=2)
    assert "there is no run 9" in command(first, 9, status=2)
    assert "at least two" in command(first, status=2)
    assert "gamma" in command(first, first, "--gamma", -1, status=2)


def test_a_worst_case_that_timed_out_is_a_range(store, private_workspace, monkeypatch):
    kind, runs = KINDS["sequencing"], (store("ABC"), store("BCA"))

    def assess(instance, plans, seconds):
        values = (Value(10, 30), Value(20, 20))
        return [Assessment({"worst_discrete": v}, plan) for v, plan in zip(values, plans, strict=True)]

    monkeypatch.setattr(
        "app.kinds.sequencing.KIND", replace(kind, comparer=replace(kind.comparer, assess=assess))
    )
    with Workspace(private_workspace) as workspace:
        found = compare(parse_instance(DOCUMENT), [read_entry(workspace, workspace.run(run)) for run in runs])
    column = found.header.index("Worst case, discrete")
    assert [found.cells(row)[column] for row in found.rows] == [
        ("10.00 to 30.00", None, False),
        ("20.00", 20, True),
    ]
    assert found.document()["runs"][0]["at_least"] == {"worst_discrete": 10}
