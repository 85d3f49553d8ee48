import math

import pytest

from core.solving import Bounded, Improved, Limits, Progress, Status, StopReason, relative_gap


def test_only_improvements_are_kept_and_passed_on():
    events = []
    progress = Progress(Limits(), events.append)
    offers = [progress.offer(*offer) for offer in [(5, "a"), (5, "b"), (math.nan, "c"), (4, "d")]]
    for bound in (-math.inf, 2, 1, math.nan, 3):
        progress.raise_bound(bound)
    assert offers == [True, False, False, True]
    assert [event.solution for event in events if isinstance(event, Improved)] == ["a", "d"]
    assert [event.bound for event in events if isinstance(event, Bounded)] == [2, 3]
    result = progress.result()
    assert (result.status, result.objective, result.bound, result.solution) == (Status.FEASIBLE, 4, 3, "d")


@pytest.mark.parametrize("bound", [-10 - 1e-6, -10, math.inf])
def test_a_closed_gap_is_optimal_even_at_the_time_limit(bound):
    progress = Progress(Limits(time_limit=0))
    progress.offer(-10, "a")
    progress.raise_bound(bound)
    result = progress.result()
    assert (result.status, result.stopped_by, result.bound) == (Status.OPTIMAL, StopReason.FINISHED, -10)


def test_nothing_found_is_unknown_not_zero():
    result = Progress(Limits(time_limit=0)).result()
    assert (result.status, result.stopped_by) == (Status.UNKNOWN, StopReason.TIME_LIMIT)
    assert result.objective is result.bound is result.solution is None


def test_infeasible_carries_its_reason():
    result = Progress(Limits()).infeasible("Too much work.")
    assert (result.status, result.reason, result.objective) == (Status.INFEASIBLE, "Too much work.", None)


@pytest.mark.parametrize(
    ("objective", "bound", "gap"), [(10, 9, 0.1), (-10, -11, 0.1), (0, -3, 1), (0, 0, 0), (1, None, None)]
)
def test_relative_gap(objective, bound, gap):
    assert relative_gap(objective, bound) == gap
