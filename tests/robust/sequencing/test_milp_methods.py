"""The published methods, on every back end."""

import csv
import itertools
import json
import threading

import numpy as np
import pytest
from hypothesis import given, settings

from core.errors import InputError, SolverError
from core.milp import gurobi, highs, memory
from core.milp.engine import Answer, Ending
from core.solving import Backend, Bounded, Improved, Limits, Logged, Progress, Status, StopReason
from robust.sequencing import compact, model_run
from robust.sequencing.check import check
from robust.sequencing.generator import generate
from robust.sequencing.infeasibility import NO_ORDER_FITS
from robust.sequencing.methods import METHODS, GeneratorOptions
from robust.sequencing.model import Sequencing
from tests.core.milp.backends import on_every_backend
from tests.robust.sequencing import oracle
from tests.robust.sequencing.strategies import instances

NAMES = ["nominal-low", "nominal-high", "compact", "ccg", "static"]
METHOD = {method.name: method for method in METHODS}


def run(name, instance, limits, events=None, **options):
    """Solve, and check every plan that was streamed."""
    method, events = METHOD[name], [] if events is None else events
    result = method.solve(instance, method.options.parse(options), limits, Progress(limits, events.append))
    improvements = [event for event in events if isinstance(event, Improved)]
    for event in improvements:
        check(instance, event.solution, event.objective)
    assert result.solution == (improvements[-1].solution if improvements else None)
    return result


def assert_finds_the_best(name, instance, backend, measure="worst_case", **options):
    best, events = oracle.best(instance, measure), []
    result = run(name, instance, Limits(backend=backend, threads=1), events, **options)
    if best is None:
        assert (result.status, bool(result.reason)) == (Status.INFEASIBLE, True)
        return
    assert (result.status, result.stopped_by) == (Status.OPTIMAL, StopReason.FINISHED)
    assert result.objective == pytest.approx(best, abs=1e-5)
    assert result.details["backend"] == backend
    assert max(event.bound for event in events if isinstance(event, Bounded)) <= best + 1e-5


@on_every_backend
@settings(max_examples=20)
@given(instances())
def test_nominal_methods_match_the_oracle(backend, instance):
    assert_finds_the_best("nominal-low", instance, backend, "nominal_low")
    assert_finds_the_best("nominal-high", instance, backend, "nominal_high")


@on_every_backend
@pytest.mark.parametrize("published", [False, True])
@settings(max_examples=20)
@given(instances(discrete=False))
def test_compact_matches_the_oracle(backend, published, instance):
    assert_finds_the_best("compact", instance, backend, published=published)


@on_every_backend
@settings(max_examples=20)
@given(instances())
def test_ccg_matches_the_oracle(backend, instance):
    assert_finds_the_best("ccg", instance, backend)


def best_fixed_schedule(instance):
    starts, values = oracle._Starts(instance), []
    for costs, effects in filter(None, map(starts.timings, itertools.permutations(starts.jobs))):
        shares = np.clip(instance.uncertainty.budget - np.arange(effects.shape[1]), 0, 1)
        values.append((costs - np.sort(-effects, axis=1) @ shares).min())
    return min(values)


@on_every_backend
@settings(max_examples=20)
@given(instances())
def test_static_finds_the_best_fixed_schedule_and_claims_no_more(backend, instance):
    result, best = run("static", instance, Limits(backend=backend)), oracle.best(instance)
    if best is None:
        assert result.status is Status.INFEASIBLE
        return
    assert result.stopped_by is StopReason.FINISHED
    assert result.details["static_cost"] == pytest.approx(best_fixed_schedule(instance), abs=1e-5)
    assert best - 1e-5 <= result.objective <= result.details["static_cost"] + 1e-5
    assert result.bound is None or result.bound <= best + 1e-5


@on_every_backend
@pytest.mark.parametrize("name", NAMES)
def test_infeasibility_that_only_the_solver_finds(backend, name, monkeypatch):
    monkeypatch.setattr(model_run, "obstacle", lambda problem: None)
    jobs = [{"name": name, "duration": 2, "deadline": 3} for name in "AB"]
    result = run(
        name, Sequencing.parse({"name": "Tight", "horizon": 5, "jobs": jobs}), Limits(backend=backend)
    )
    assert (result.status, result.reason) == (Status.INFEASIBLE, NO_ORDER_FITS)


def test_the_published_form_has_the_rows_of_the_thesis_and_no_others(monkeypatch):
    sizes, solve = [], compact.milp.solve
    monkeypatch.setattr(
        compact.milp, "solve", lambda model, *rest: sizes.append(model) or solve(model, *rest)
    )
    instance = generate(GeneratorOptions(size=3))
    for published in (True, False):
        run("compact", instance, Limits(), published=published)
    horizon = instance.horizon
    cells = sum(horizon - job.duration + 1 for job in instance.jobs)
    rows = 3 + 6 * horizon + cells + 3 + 6
    assert [(model.variable_count, model.row_count) for model in sizes] == [
        (2 * cells + 6 + 1, rows),
        (2 * cells + 6 + 1, rows + horizon),
    ]


def test_compact_refuses_a_discrete_budget():
    with pytest.raises(InputError, match=r"continuous budget.*ccg or auto"):
        run("compact", generate(GeneratorOptions(size=3, discrete=True)), Limits())


def test_ccg_reports_both_bounds_each_round():
    events = []
    result = run("ccg", generate(GeneratorOptions(size=4, seed=1)), Limits(), events)
    rounds = [event.text for event in events if isinstance(event, Logged) and event.text.startswith("Round")]
    assert len(rounds) == result.details["rounds"] > 1
    assert rounds[-1].endswith(f"worst case {result.objective:g}, bound {result.bound:g}.")


@on_every_backend
@pytest.mark.parametrize("name", NAMES)
def test_stop_keeps_the_best_plan(backend, name):
    events, instance = [], generate(GeneratorOptions(size=6 if name == "compact" else 14, seed=2))
    limits = Limits(backend=backend, stop=lambda: any(isinstance(event, Improved) for event in list(events)))
    result = run(name, instance, limits, events)
    assert result.solution is not None
    assert result.stopped_by is StopReason.USER or result.status is Status.OPTIMAL


@on_every_backend
@pytest.mark.parametrize("name", NAMES)
def test_no_time_means_no_claim(backend, name):
    result = run(name, generate(GeneratorOptions(size=5)), Limits(0, backend=backend))
    assert (result.status, result.stopped_by, result.bound) == (Status.UNKNOWN, StopReason.TIME_LIMIT, None)


@pytest.mark.parametrize("name", NAMES)
def test_a_solver_that_finds_nothing_still_leaves_a_plan(name, monkeypatch):
    def fruitless(engine, mailbox, *_):
        assert planned.wait(20)
        return Answer(Ending.STOPPED)

    monkeypatch.setattr(highs.Engine, "run", fruitless)
    jobs = [
        {"name": "A", "duration": 1, "after": ["B"], "deadline": 3},
        {"name": "C", "duration": 2, "deadline": 5},
        {"name": "B", "duration": 2},
    ]
    instance, planned = Sequencing.parse({"name": "Chain", "horizon": 6, "jobs": jobs}), threading.Event()
    limits = Limits(backend=Backend.HIGHS, stop=planned.is_set)
    progress = Progress(limits, lambda event: isinstance(event, Improved) and planned.set())
    result = METHOD[name].solve(instance, METHOD[name].options(), limits, progress)
    assert (result.stopped_by, result.solution.order) == (StopReason.USER, ("B", "A", "C"))


def test_the_time_limit_keeps_the_best_plan_and_bound():
    result = run("ccg", generate(GeneratorOptions(size=12, gamma=8)), Limits(2, backend=Backend.HIGHS))
    assert (result.status, result.stopped_by) == (Status.FEASIBLE, StopReason.TIME_LIMIT)
    assert result.bound < result.objective


@pytest.mark.parametrize("name", NAMES)
def test_gurobis_refusal_is_explained(name):
    if gurobi.licence().full:
        pytest.skip("this licence has no size limit")
    instance = generate(GeneratorOptions(size=15 if name == "compact" else 35))
    with pytest.raises(SolverError, match="size-limited licence"):
        run(name, instance, Limits(backend=Backend.GUROBI))


@pytest.mark.parametrize("name", NAMES)
def test_a_model_that_would_not_fit_in_memory_is_refused(name, monkeypatch):
    monkeypatch.setattr(memory, "installed_memory", lambda: 2**20)
    with pytest.raises(SolverError, match="too large"):
        run(name, generate(GeneratorOptions(size=30)), Limits())


@on_every_backend
@pytest.mark.parametrize("file", ["n05-00.json", "n10-07.json", "n15-03.json"])
def test_nominal_optima_of_the_benchmark(data, backend, file):
    with (data / "sequencing" / "optima.csv").open() as table:
        row = next(row for row in csv.DictReader(table) if row["file"] == file)
    instance = Sequencing.parse(json.loads((data / "sequencing" / file).read_text()))
    for name in NAMES[:2]:
        result = run(name, instance, Limits(backend=backend))
        assert (result.status, result.objective) == (Status.OPTIMAL, float(row[name.replace("-", "_")]))
