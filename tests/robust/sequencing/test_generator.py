import numpy as np
import pytest

from robust.sequencing.generator import generate
from robust.sequencing.methods import GeneratorOptions


def make(**options):
    return generate(GeneratorOptions.parse(options))


def test_the_seed_decides_the_jobs():
    assert make(seed=3) == make(seed=3)
    assert make(seed=3).jobs != make(seed=4).jobs
    other_budget = make(seed=3, gamma=2.5, discrete=True)
    assert other_budget.jobs == make(seed=3).jobs
    assert (other_budget.uncertainty.gamma, other_budget.uncertainty.discrete) == (2.5, True)


@pytest.mark.parametrize("percent", [100, 115, 120, 140])
def test_the_horizon_is_rounded_down_exactly(percent):
    for seed in range(60):
        instance = make(size=7, seed=seed, horizon_factor=percent / 100)
        assert instance.horizon == sum(job.duration for job in instance.jobs) * percent // 100


def test_draws_follow_the_thesis():
    instance = make(size=100)
    assert {job.duration for job in instance.jobs} == {1, 2, 3, 4, 5}
    for job in instance.jobs:
        costs = np.array(job.start_costs[: instance.horizon - job.duration + 1])
        assert job.start_costs[len(costs) :] == (None,) * (job.duration - 1)
        assert costs.mean() == pytest.approx(5 * job.duration, rel=0.15)
        assert np.abs(np.diff(costs)).max() == 8  # Neighbouring starts differ by one slot at each end.
        assert set(job.start_deviations) == {1, 2, 3, 4, 5}


def test_one_job_without_slack():
    instance = make(size=1, horizon_factor=1)
    assert instance.horizon == instance.jobs[0].duration
