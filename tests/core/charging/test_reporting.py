import pytest

from core.charging.comparison import COMPARER
from core.charging.model import Charging, ChargingPlan
from core.charging.report import report
from core.charging.summary import profile, summarise, time_text
from storage.formats.export.charts import pictures

DEPOT = {
    "kind": "charging",
    "name": "Depot",
    "timeline": {"start": "2026-03-02T18:00+01:00"},
    "capacity": [{"from": 0, "capacity": 20}, {"from": 1, "capacity": 10}],
    "jobs": [
        {"name": "<b>Bus", "energy": 20, "max_rate": 20, "deadline": 5},
        {"name": "Van", "energy": 20, "max_rate": 20, "deadline": 5, "weight": 2},
    ],
}
INSTANCE = Charging.parse(DEPOT)


def in_turn(first, second):
    rates = {first: (20, 0, 0), second: (0, 10, 10)}
    return ChargingPlan(times=(0, 1, 1.5, 3), rates=rates, completions={first: 1, second: 3})


BEST, WORSE = in_turn("Van", "<b>Bus"), in_turn("<b>Bus", "Van")


def test_the_summary_has_units_and_lists_vehicles_as_they_finish():
    summary = summarise(INSTANCE, BEST)
    assert [figure.value for figure in summary.figures] == ["5.00 h", "Mon 2 Mar 21:00", "2 h", "20 kW"]
    assert [row.cells[0] for row in summary.rows] == ["Van", "<b>Bus"]
    assert summary.rows[1].cells[1:] == ("Mon 2 Mar 19:00", "Mon 2 Mar 21:00", "20 kWh")
    assert time_text(INSTANCE, 1 - 1e-9) == "Mon 2 Mar 19:00"


def test_the_profile_follows_both_the_plan_and_the_capacity():
    instance = INSTANCE.changed(capacity=[{"from": t, "capacity": c} for t, c in ((0, 20), (2, 15), (9, 1))])
    power = profile(instance, BEST)
    assert power.edges.tolist() == [0, 1, 1.5, 2, 3, 5]
    assert power.capacity.tolist() == [20, 20, 20, 15, 15]
    assert power.rates.tolist() == [[20, 0, 0, 0, 0], [0, 10, 10, 10, 0]]


def test_the_report_joins_equal_rates_and_draws_names_as_text():
    made = report(INSTANCE.changed(timeline=None), BEST)
    assert made.tables[1].rows == [("Van", 0, 1, 20), ("<b>Bus", 1, 3, 10)]
    assert sum((end - start) * power for start, end, power, _ in made.tables[2].rows) == pytest.approx(40)
    (svg,) = pictures(made.charts[0], None)
    assert svg.count("<polygon") == 2 and "<b>" not in svg


def test_plans_are_compared_on_the_data_as_it_is_now():
    best, worse = COMPARER.assess(INSTANCE, [BEST, WORSE], 1)
    assert (best.values["objective"].at_most, worse.values["objective"].at_most) == (5, 7)
    assert COMPARER.changes(BEST, WORSE).sentence == '"<b>Bus" charged earlier; "Van" charged later.'
    assert "above the capacity" in COMPARER.assess(INSTANCE.changed(capacity=15), [BEST], 1)[0].problem
    assert '"Van"' in COMPARER.mismatch(INSTANCE, INSTANCE.changed(jobs=INSTANCE.jobs[:1]))
