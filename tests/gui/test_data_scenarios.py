from gui.presenters.sequencing.data.horizon import with_horizon
from gui.presenters.sequencing.data.jobs import job_sheet
from robust.sequencing.model import Sequencing

DOCUMENT = {
    "name": "Two",
    "horizon": 4,
    "price_deviation": 1,
    "jobs": [{"name": name, "duration": 1, "deviation": 2} for name in "AB"],
    "scenarios": [
        {
            "name": "Bad",
            "raised": [
                {"risk": "deviation", "job": "A", "share": 1},
                {"risk": "price_deviation", "slot": 3, "share": 1},
            ],
        }
    ],
}


def raised(document):
    return [(risk.job, risk.slot) for risk in Sequencing.parse(document).scenarios[0].raised]


def test_scenarios_follow_the_jobs_and_the_horizon():
    assert raised(job_sheet(DOCUMENT).with_values({0: {0: "C"}}, 2)) == [("C", None), (None, 3)]
    assert raised(job_sheet(DOCUMENT).removed([0])) == [(None, 3)]
    assert raised(with_horizon(DOCUMENT, 3)) == [("A", None)]
