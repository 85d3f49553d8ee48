import csv
import json

import numpy as np
import pytest
from hypothesis import given, settings

from core.solving import Improved, Limits, Progress, Status, StopReason
from core.solving.threads import run_sliced
from robust.sequencing import branch_bound, searches
from robust.sequencing.check import check
from robust.sequencing.generator import generate
from robust.sequencing.incumbent import Incumbent
from robust.sequencing.infeasibility import obstacle
from robust.sequencing.methods import METHODS, GeneratorOptions
from robust.sequencing.model import Sequencing
from robust.sequencing.problem import build_problem
from tests.robust.sequencing import oracle
from tests.robust.sequencing.strategies import instances, random_instance

METHOD = {method.name: method for method in METHODS}


def assert_solved(instance, result, best):
    if best is None:
        assert result.status is Status.INFEASIBLE
        assert result.reason
    else:
        assert result.status is Status.OPTIMAL
        assert result.objective == pytest.approx(best, abs=1e-6)
        check(instance, result.solution, result.objective)


def search_alone(instance, kind, threads=1):
    """No heuristic start, so that a bound which is too high loses the optimum."""
    limits = Limits(threads=threads)
    progress = Progress(limits)
    search = branch_bound.BranchAndBound(Incumbent(build_problem(instance), limits, progress), kind)
    run_sliced(search.work, limits, lambda: search.finished)
    return search.result()


def with_start_risks_only(instance, seed):
    random = np.random.default_rng(seed)
    jobs = [
        job.changed(
            deviation=0, running_deviations=0, start_deviations=random.integers(0, 6, instance.horizon)
        )
        for job in instance.jobs
    ]
    uncertainty = {"gamma": float(random.choice([0.4, 1, 2.5, 9]))}
    return instance.changed(jobs=jobs, price_deviation=0, start_deviation=0, uncertainty=uncertainty)


@settings(max_examples=100)
@given(instances())
def test_methods_match_brute_force(instance):
    best = oracle.best(instance)
    for name in ("auto", "branch-and-bound"):
        assert_solved(instance, METHOD[name].run(instance), best)
    found = METHOD["local-search"].run(instance, restarts=8)
    assert found.objective == (None if best is None else pytest.approx(best, abs=1e-6))


@pytest.mark.parametrize("seed", range(40))
def test_each_exact_search_matches_brute_force_on_its_own(seed):
    whole, continuous = random_instance(seed, 5, True), random_instance(seed, 5, False)
    for instance, kinds in (
        (whole, [searches.SubsetSearch, searches.RelaxedSearch]),
        (continuous, [searches.RelaxedSearch]),
        (with_start_risks_only(continuous, seed), [searches.PlacementSearch, searches.RelaxedSearch]),
    ):
        best = oracle.best(instance)
        if obstacle(build_problem(instance)):
            assert best is None
            continue
        for kind in kinds:
            assert_solved(instance, search_alone(instance, kind), best)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("discrete", [False, True])
def test_the_searches_agree_where_threads_share_the_tree(seed, discrete, monkeypatch):
    monkeypatch.setattr(branch_bound, "_MOST_BYTES", 10 ** (2 + seed))
    monkeypatch.setattr(branch_bound, "_PROBE_AFTER", 0)
    monkeypatch.setattr(branch_bound, "_PROBE_EVERY", 1 + seed % 2)
    instance = generate(GeneratorOptions(size=13, gamma=1 + seed, discrete=discrete, seed=seed))
    special = searches.SubsetSearch if discrete else searches.PlacementSearch
    best = search_alone(instance, special, threads=3).objective
    assert_solved(instance, search_alone(instance, searches.RelaxedSearch, threads=3), best)


@pytest.mark.parametrize("discrete", [False, True])
def test_only_the_search_can_prove_that_no_order_fits(discrete):
    starts = [0 if slot in (0, 1, 3, 4) else None for slot in range(7)]
    jobs = [{"name": name, "duration": 2, "start_costs": starts, "start_deviations": 1} for name in "ABC"]
    instance = Sequencing(name="Odd", horizon=7, jobs=jobs, uncertainty={"gamma": 1, "discrete": discrete})
    assert obstacle(build_problem(instance)) is None
    assert_solved(instance, METHOD["auto"].run(instance), None)


def test_identical_jobs_are_tried_in_one_order_only():
    jobs = [{"name": f"J{n}", "duration": 2, "load": 3} for n in range(12)]
    random = np.random.default_rng(0)
    instance = Sequencing(
        name="Twins",
        horizon=32,
        jobs=jobs,
        price=random.random(32),
        price_deviation=0.5,
        uncertainty={"gamma": 5},
    )
    result = METHOD["branch-and-bound"].run(instance)
    assert result.status is Status.OPTIMAL
    assert result.details["nodes"] <= 12


def test_local_search_finds_a_hidden_feasible_order():
    random = np.random.default_rng(4)
    durations = random.integers(1, 7, 60)
    ends = np.cumsum(durations)
    jobs = [
        {
            "name": f"J{n}",
            "duration": int(durations[n]),
            "release": int(max(0, ends[n] - durations[n] - random.integers(0, 25))),
            "deadline": int(ends[n] + random.integers(0, 25)),
            "after": [f"J{n - 3}"] if n % 5 == 4 else [],
        }
        for n in random.permutation(60)
    ]
    closed = [int(ends[-1])]
    instance = Sequencing(name="Tight", horizon=int(ends[-1]) + 1, closed=closed, jobs=jobs)
    result = METHOD["local-search"].run(instance, restarts=5)
    check(instance, result.solution, result.objective)


def test_a_seed_repeats_local_search():
    instance = generate(GeneratorOptions(size=25))
    first, again = (METHOD["local-search"].run(instance, Limits(seed=3), restarts=2) for _ in range(2))
    assert first.objective == pytest.approx(again.objective)


@pytest.mark.parametrize("name", ["auto", "branch-and-bound", "local-search"])
def test_stop_keeps_the_best_plan_and_the_stream_is_consistent(name):
    instance, events = generate(GeneratorOptions(size=45)), []
    limits = Limits(stop=lambda: any(isinstance(event, Improved) for event in events))
    result = METHOD[name].solve(instance, METHOD[name].options(), limits, Progress(limits, events.append))
    assert (result.status, result.stopped_by) == (Status.FEASIBLE, StopReason.USER)
    assert result.objective == min(event.objective for event in events if isinstance(event, Improved))
    assert result.bound is None or result.bound < result.objective
    check(instance, result.solution, result.objective)


@pytest.mark.parametrize("budget", ["continuous", "discrete"])
def test_reference_optima_up_to_fifteen_jobs(data, budget):
    with (data / "sequencing" / "optima.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if int(row["jobs"]) <= 15]
    assert len(rows) >= 60
    for row in rows:
        document = json.loads((data / "sequencing" / row["file"]).read_text())
        document["uncertainty"]["discrete"] = budget == "discrete"
        result = METHOD["auto"].run(Sequencing.parse(document))
        assert result.status is Status.OPTIMAL
        assert result.objective == pytest.approx(float(row[budget]), abs=1e-4), row["file"]
