from robust.sequencing.model import Plan, RaisedRisk, Sequencing, WorstCase
from robust.sequencing.summary import scenario_lines, summarise

INSTANCE = Sequencing.parse(
    {
        "name": "Spring night",
        "horizon": 4,
        "timeline": {"start": "2026-03-29T01:00", "timezone": "Europe/Berlin", "currency": "EUR"},
        "uncertainty": {"gamma": 2},
        "price_deviation": [2, 4, 6, 8],
        "start_deviation": 7,
        "jobs": [
            {"name": "{A}", "duration": 1, "deviation": 5, "start_deviations": 3, "running_deviations": 9}
        ],
    }
)


def test_a_plan_has_money_real_times_and_what_moves():
    worst = WorstCase(cost=12, scenario=(), starts={"{A}": 1}, at_most=13)
    summary = summarise(INSTANCE, Plan(order=("{A}",), starts={"{A}": 0}, nominal_cost=-2, worst_case=worst))
    assert [figure[:2] for figure in summary.figures] == [
        ("Worst case", "€13.00"),
        ("Nominal cost", "−€2.00"),
    ]
    assert "€12.00" in summary.figures[0].meaning
    assert summary.rows == ((("{A}", "Sun 29 Mar 01:00", "Sun 29 Mar 03:00"), (0, 0.25)),)
    assert [note.lines for note in summary.notes] == [("{A} starts at Sun 29 Mar 03:00 instead.",)]


def test_every_kind_of_risk_has_words_and_neighbours_share_them():
    scenario = [RaisedRisk(risk="price_deviation", slot=slot, share=0.5) for slot in (0, 1, 3)]
    scenario += [
        RaisedRisk(risk="deviation", job="{A}", share=1),
        RaisedRisk(risk="start_deviation", slot=1, share=1),
        RaisedRisk(risk="start_deviations", job="{A}", slot=2, share=1),
        RaisedRisk(risk="running_deviations", job="{A}", slot=2, share=1),
    ]
    assert scenario_lines(INSTANCE, scenario) == [
        "{A} costs €5.00 more.",
        "The price is €1.00 to €2.00 higher, for 2 h from Sun 29 Mar 01:00.",
        "The price is €4.00 higher, for 1 h from Sun 29 Mar 05:00.",
        "Running {A} costs €9.00 more per slot, for 1 h from Sun 29 Mar 04:00.",
        "Starting any job costs €7.00 more, for 1 h from Sun 29 Mar 03:00.",
        "Starting {A} costs €3.00 more, for 1 h from Sun 29 Mar 04:00.",
    ]
