import itertools
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import gurobipy
import numpy as np
import pytest

from core.errors import SolverError
from core.milp import Listeners, Model, Solver, Terms, describe_backends, gurobi, highs, require_memory, solve
from core.milp.engine import Answer, Ending
from core.solving import Backend, Limits, Logged, Progress, Status
from tests.core.milp.backends import on_every_backend


def knapsack(seed, items=10, integer=True):
    random = np.random.default_rng(seed)
    worth, weight = random.integers(1, 30, items), random.integers(1, 30, (3, items))
    room = weight.sum(axis=1) // 2
    model = Model()
    take = model.add_variables(items, cost=-worth, upper=1, integer=integer)
    model.add_rows(3, Terms(np.arange(3)[:, None], take, weight), upper=room)
    return model, worth, weight, room


def market_split():
    """Easy to satisfy and far too hard to prove (Cornuéjols and Dawande)."""
    weight = np.random.default_rng(0).integers(0, 100, (6, 50))
    model, rows = Model(), np.arange(6)[:, None]
    take = model.add_variables(50, upper=1, integer=True)
    miss = model.add_variables((6, 2), cost=1)
    half = weight.sum(axis=1) // 2
    model.add_rows(6, Terms(rows, take, weight), Terms(rows, miss, [1, -1]), lower=half, upper=half)
    return model


@on_every_backend
@pytest.mark.parametrize("seed", range(5))
def test_a_milp_matches_enumeration_and_streams_its_way_there(backend, seed):
    model, worth, weight, room = knapsack(seed)
    choices = np.array(list(itertools.product([0, 1], repeat=10)))
    best = -(choices[(choices @ weight.T <= room).all(axis=1)] @ worth).max()
    found, bounds = [], []
    listeners = Listeners(lambda objective, _: found.append(objective), bounds.append)
    outcome = solve(model, Limits(backend=backend), listeners=listeners)
    assert outcome.status is Status.OPTIMAL
    assert [outcome.objective, -worth @ outcome.values, found[-1], bounds[-1]] == pytest.approx([best] * 4)
    assert found == sorted(found, reverse=True)
    assert bounds == sorted(bounds)


@on_every_backend
def test_duals_of_every_kind_of_row(backend):
    model = Model()
    x = model.add_variables(5, cost=[2, -3, 5, 7, -11], lower=-np.inf)
    model.add_rows(5, Terms(np.arange(5), x), lower=[1, -np.inf, 3, 4, 4], upper=[np.inf, 2, 3, 6, 6])
    model.add_rows(1, Terms(0, x))
    outcome = solve(model, Limits(backend=backend))
    assert outcome.values == pytest.approx([1, 2, 3, 4, 6])
    assert outcome.duals == pytest.approx([2, -3, 5, 7, -11, 0])


@on_every_backend
def test_a_model_grows_between_solves_and_repeated_terms_add_up(backend):
    model = Model()
    x = model.add_variables(cost=-1, upper=10)
    with Solver(model, Limits(backend=backend)) as solver:
        assert solver.solve().objective == -10
        y = model.add_variables(cost=0.25, upper=3)
        model.add_rows(1, Terms(0, x), Terms(0, x), Terms(0, y, -1), upper=4)
        assert solver.solve().values == pytest.approx([3.5, 3])
        whole = model.add_variables(integer=True)
        model.add_rows(1, Terms(0, x), Terms(0, whole, -1), lower=0, upper=0)
        assert solver.solve().values == pytest.approx([3, 2, 3])


@on_every_backend
@pytest.mark.parametrize("integer", [False, True])
def test_infeasible_unbounded_and_empty_models(backend, integer):
    limits, model = Limits(backend=backend), Model()
    assert solve(model, limits).objective == 0
    x = model.add_variables(2, cost=1, upper=1, integer=integer)
    model.add_rows(1, Terms(0, x), lower=3)
    assert solve(model, limits).status is Status.INFEASIBLE
    model = Model()
    model.add_rows(1, Terms(0, model.add_variables(2, cost=-1, integer=integer)), lower=3)
    with pytest.raises(SolverError, match="unbounded"):
        solve(model, limits)


@on_every_backend
def test_a_start_is_taken_up(backend):
    random, model = np.random.default_rng(1), Model()
    weight, hidden = random.integers(0, 100, (6, 50)), random.integers(0, 2, 50)
    take = model.add_variables(50, upper=1, integer=True)
    model.add_rows(
        6, Terms(np.arange(6)[:, None], take, weight), lower=weight @ hidden, upper=weight @ hidden
    )
    outcome = solve(model, Limits(10, backend=backend), start=hidden.astype(float))
    assert outcome.values == pytest.approx(hidden)


@on_every_backend
def test_stop_keeps_the_best_solution(backend):
    found = []
    limits = Limits(backend=backend, stop=lambda: bool(found))
    outcome = solve(market_split(), limits, listeners=Listeners(lambda objective, _: found.append(objective)))
    assert outcome.status is Status.FEASIBLE
    assert outcome.bound < outcome.objective == pytest.approx(found[-1])


@on_every_backend
def test_the_time_limit_ends_a_search(backend):
    assert solve(market_split(), Limits(0.2, backend=backend)).status in (Status.FEASIBLE, Status.UNKNOWN)
    assert solve(market_split(), Limits(0, backend=backend)).status is Status.UNKNOWN


@on_every_backend
def test_stop_ends_an_lp(backend):
    random, model, polls = np.random.default_rng(0), Model(), itertools.count()
    x = model.add_variables(300, cost=-random.random(300))
    model.add_rows(300, Terms(np.arange(300)[:, None], x, random.random((300, 300))), upper=1)
    assert solve(model, Limits(backend=backend, stop=lambda: next(polls) > 1)).status is Status.UNKNOWN


@on_every_backend
def test_a_failing_listener_ends_the_search(backend):
    with pytest.raises(ZeroDivisionError):
        solve(market_split(), Limits(backend=backend), listeners=Listeners(lambda *_: 1 / 0))


@on_every_backend
def test_solves_may_differ_in_threads_overlap_and_nest(backend):
    def relaxed(threads):
        return solve(knapsack(0, integer=False)[0], Limits(backend=backend, threads=threads)).objective

    answers = [relaxed(threads) for threads in (1, 3, 2)]
    with ThreadPoolExecutor(2) as pool:
        answers += pool.map(relaxed, [1, 2, 3] * 4)
    nested = Listeners(lambda *_: answers.append(relaxed(1)))
    solve(knapsack(1)[0], Limits(backend=backend, threads=2), listeners=nested)
    assert len(answers) > 15
    assert answers == pytest.approx([answers[0]] * len(answers))


@on_every_backend
def test_the_log_goes_to_its_listener_and_nothing_is_printed(backend):
    script = f"""
from core.milp import *
from core.solving import Backend, Limits
describe_backends()
model, lines = Model(), []
model.add_rows(1, Terms(0, model.add_variables(2, cost=1, integer=True)), lower=1.5)
solve(model, Limits(backend=Backend("{backend}")))
solve(model, Limits(backend=Backend("{backend}")), listeners=Listeners(on_log=lines.append))
assert len(lines) > 3
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=Path(__file__).parents[3])
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")


@pytest.mark.parametrize(("full", "taken"), [(True, "gurobi"), (False, "highs")])
def test_auto_takes_gurobi_only_with_a_full_licence_and_says_so(monkeypatch, full, taken):
    monkeypatch.setattr(gurobi, "licence", lambda: gurobi.Licence(full, "some licence"))
    limits, events = Limits(), []
    progress = Progress(limits, events.append)
    solve(knapsack(0)[0], limits, progress)
    solve(knapsack(1)[0], limits, progress)
    assert progress.details == {"backend": taken}
    assert [f"with {taken}" in event.text.lower() for event in events if isinstance(event, Logged)] == [True]


def test_a_size_limited_licence_is_explained():
    if gurobi.licence().full:
        pytest.skip("this licence has no size limit")
    assert "size-limited" in describe_backends()["gurobi"]
    with pytest.raises(SolverError, match=r"2,500 variables and 3 rows.*--backend highs"):
        solve(knapsack(0, items=2500)[0], Limits(backend=Backend.GUROBI))


def test_an_expired_licence_is_explained_and_auto_does_without(monkeypatch):
    def expired(**_):
        raise gurobipy.GurobiError(gurobipy.GRB.Error.NO_LICENSE, "License expired")

    monkeypatch.setattr(gurobipy, "Env", expired)
    monkeypatch.setattr(gurobi, "licence", gurobi.licence.__wrapped__)
    assert "License expired" in describe_backends()["gurobi"]
    assert solve(knapsack(0)[0], Limits()).status is Status.OPTIMAL
    with pytest.raises(SolverError, match=r"License expired.*--backend highs"):
        solve(knapsack(0)[0], Limits(backend=Backend.GUROBI))


def test_auto_does_without_a_gurobi_that_cannot_be_imported(monkeypatch):
    monkeypatch.setitem(sys.modules, "core.milp.gurobi", None)
    assert "could not be loaded" in describe_backends()["gurobi"]
    assert solve(knapsack(0)[0], Limits()).status is Status.OPTIMAL


@pytest.mark.parametrize(("value", "bound"), [(np.nan, 0.0), (0.0, np.nan)])
def test_a_non_finite_answer_is_a_failure(monkeypatch, value, bound):
    monkeypatch.setattr(highs.Engine, "run", lambda *_: Answer(Ending.OPTIMAL, np.full(10, value), bound))
    with pytest.raises(SolverError, match="not finite"):
        solve(knapsack(0)[0], Limits(backend=Backend.HIGHS))


def test_non_finite_and_oversized_models_are_refused():
    with pytest.raises(SolverError, match="not finite"):
        Model().add_variables(2, cost=[1, np.inf])
    require_memory(1000, "")
    with pytest.raises(SolverError, match=r"too large.*Try less\."):
        require_memory(1e12, "Try less.")
