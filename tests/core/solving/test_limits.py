import pytest

from core.errors import InputError
from core.solving import Limits, Method, Options, StopReason


@pytest.fixture
def clock(monkeypatch):
    class Clock:
        now = 0.0

        def monotonic(self):
            return self.now

    monkeypatch.setattr("core.solving.limits.time", stand_in := Clock())
    return stand_in


def test_the_time_limit_is_reached(clock):
    limits = Limits(time_limit=5, started=0)
    clock.now = 4
    assert (limits.reached(), limits.remaining) == (None, 1)
    clock.now = 6
    assert (limits.reached(), limits.remaining) == (StopReason.TIME_LIMIT, 0)


def test_within_only_shortens(clock):
    clock.now = 2
    limits = Limits(time_limit=5, started=0)
    assert (limits.within(1).remaining, limits.within(10).remaining) == (1, 3)


def test_stop_comes_first_and_grace_outlasts_both(clock):
    clock.now = 9
    limits = Limits(time_limit=5, started=0, stop=lambda: True)
    grace = limits.grace(1)
    assert (limits.reached(), grace.reached()) == (StopReason.USER, None)
    clock.now = 10
    assert grace.reached() is StopReason.TIME_LIMIT


def test_a_method_runs_with_validated_options():
    class Scale(Options):
        factor: int = 1

    def solve(instance, options, limits, progress):
        progress.offer(instance * options.factor, "plan")
        return progress.result()

    method = Method("scale", "Scales.", solve, Scale)
    assert method.run(3, factor=2).objective == 6
    with pytest.raises(InputError, match='did you mean "factor"'):
        method.run(3, facter=2)
