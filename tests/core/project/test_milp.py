from dataclasses import replace

import pytest

from core.errors import SolverError
from core.milp import Solver, memory
from core.project import milp
from core.project.first_plan import first_plan
from core.project.formulation import Formulation
from core.project.preparation import NO_PLAN_FITS, prepared
from core.solving import Backend, Limits, Method, Status, StopReason
from tests.core.project import oracle
from tests.core.project.sketches import activity, link, project
from tests.core.project.strategies import random_project

run = Method("milp", "", milp.solve).run
CREW = [{"name": "Crew", "capacity": 3}]
APART = [activity(name, 2, {"Crew": 2}) for name in "ABC"]


def highs(**keys):
    return Limits(threads=1, backend=Backend.HIGHS, **keys)


@pytest.mark.parametrize("seed", [seed for seed in range(100, 125) if oracle.front(random_project(seed))])
def test_lowering_the_deadline_of_one_model_traces_the_front(seed):
    instance = random_project(seed)
    formulation = Formulation(replace(prepared(instance), makespan_weight=0, cost_weight=1), highs())
    for makespan, cost in oracle.front(instance)[::-1]:
        formulation.finish_by(makespan)
        with Solver(formulation.model, highs()) as solver:
            values = solver.solve().values
        schedule = formulation.problem.schedule(*formulation.plan(values))
        assert (schedule.makespan, schedule.cost) == (makespan, pytest.approx(cost))
        assert values[formulation.cost] == pytest.approx(cost, abs=1e-6)


def test_it_proves_what_the_quick_tests_miss():
    result = run(project(*APART, horizon=5, resources=CREW), highs())
    assert (result.status, result.reason) == (Status.INFEASIBLE, NO_PLAN_FITS)


@pytest.mark.parametrize("backend", [Backend.HIGHS, Backend.GUROBI])
def test_a_plan_that_only_the_solvers_tolerance_allows_is_passed_over(backend):
    activities = [activity(name, 1, {"Crew": 0.5 + 1e-8}) for name in "AB"]
    crew = {"name": "Crew", "capacity": 1, "price": [1, 3, 5]}
    instance = project(*activities, horizon=3, resources=[crew], objective={"cost": 1})
    result = run(instance, Limits(threads=1, backend=backend))
    assert (result.status, result.objective) == (Status.OPTIMAL, pytest.approx(2))


def test_a_model_that_would_not_fit_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "installed_memory", lambda: 1000)
    with pytest.raises(SolverError, match="too large"):
        run(project(*APART, resources=CREW), highs())


def test_stop_ends_the_building():
    result = run(project(*APART, resources=CREW), highs(stop=lambda: True))
    assert (result.status, result.stopped_by) == (Status.UNKNOWN, StopReason.USER)


def test_the_first_plan_places_a_predecessor_first_even_if_it_may_start_later():
    lead = activity("B", 2, {"Crew": 2}, after=[link("A", "SS", -1)], deadline=6)
    starts, _ = first_plan(prepared(project(APART[0], lead, resources=CREW)), highs())
    assert starts.tolist() == [0, 2]
