import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from core.errors import CheckError, InputError
from core.project import milp
from core.project.check import check, faults, priced
from core.project.methods import FRONT_METHODS, METHODS
from core.project.model import Schedule
from core.project.problem import build_problem
from core.solving import Backend, Limits, Method, Options, Progress
from robust.project.analysis import risk
from robust.project.commitment import Commitment
from robust.project.methods import with_flexible
from robust.project.summary import summarise
from robust.sampling import Assumption
from tests.core.project import oracle
from tests.core.project.sketches import activity, project
from tests.core.project.strategies import random_project

HIGHS = Limits(threads=1, backend=Backend.HIGHS)
CREW = {"name": "Crew", "capacity": 1, "price": 1, "price_deviation": 6}
LOOSE = project(
    activity("A", 1, {"Crew": 1}),
    activity("B", 1, {"Crew": 1}),
    activity("Wait", 3, {}),
    horizon=3,
    resources=[CREW],
    uncertainty={"gamma": 1},
)
PLAN = priced(LOOSE, {"A": 0, "B": 1, "Wait": 0}, dict.fromkeys(("A", "B", "Wait"), 1))


def with_part(instance, schedule, limits=HIGHS):
    part = Commitment(build_problem(instance), schedule).worst_case(limits)
    return schedule.model_copy(update={"flexible": part})


def steady_case(seed, discrete):
    instance, rng = random_project(seed), np.random.default_rng(seed)
    resources = [
        r.changed(
            window=None,
            capacity=r.capacity and float(np.max(r.capacity)),
            price_deviation=rng.integers(0, 9, instance.horizon).tolist(),
        )
        for r in instance.resources
    ]
    uncertainty = {"gamma": float(rng.choice([0, 1, 1.5, 2])), "discrete": discrete}
    instance = instance.changed(resources=resources, budget=None, uncertainty=uncertainty)
    plans, names = oracle.plans(instance)[0], [a.name for a in instance.activities]
    if not (len(plans) and resources):
        return None
    modes, starts, _ = (dict(zip(names, row, strict=True)) for row in rng.choice(plans).T.tolist())
    return instance, priced(instance, starts, modes)


def enumerated(instance, schedule):
    """The two-stage worst case over every timing that the commitment allows, each of which must be feasible."""
    part, names = schedule.flexible, list(schedule.starts)
    activities = [
        a.changed(
            modes=[a.modes[schedule.modes[a.name] - 1]],
            after=[*a.after, *(before for before, after in part.links if after == a.name)],
        )
        for a in instance.activities
    ]
    free = instance.changed(
        activities=activities,
        resources=[r.changed(capacity=None) for r in instance.resources],
        uncertainty={},
    )
    plans, makespans, nominal = oracle.plans(free)
    plans, nominal = plans[makespans <= part.deadline], nominal[makespans <= part.deadline]
    risks = np.zeros((len(plans), len(instance.resources), instance.horizon))
    for plan, rows in zip(plans, risks, strict=True):
        assert not faults(instance, dict(zip(names, plan[:, 1], strict=True)), schedule.modes)
        for (_, start, finish), a in zip(plan, activities, strict=True):
            for row, r in zip(rows, instance.resources, strict=True):
                slots = min(start, instance.horizon - 1) if r.consumable else slice(start, finish)
                use = a.modes[0].use.get(r.name, 0) * (1 if r.consumable else instance.hours)
                row[slots] += use * np.array(r.price_deviation)[slots]
    risks, gamma = risks.reshape(len(plans), -1), instance.uncertainty.budget
    count = risks.shape[1]
    if instance.uncertainty.discrete:
        chosen = itertools.combinations(range(count), int(gamma))
        return max((nominal + risks[:, list(some)].sum(axis=1)).min() for some in chosen)
    rows = np.vstack([np.column_stack([np.ones(len(plans)), -risks]), [0] + [1] * count])
    return -linprog([-1] + [0] * count, rows, [*nominal, gamma], bounds=[(None, None)] + [(0, 1)] * count).fun


@pytest.mark.parametrize("backend", [Backend.HIGHS, Backend.GUROBI])
@pytest.mark.parametrize("discrete", [False, True])
def test_the_worst_case_matches_enumeration_and_never_exceeds_the_fixed_one(discrete, backend):
    savings = 0
    for instance, fixed in filter(None, (steady_case(seed, discrete) for seed in range(40))):
        schedule = with_part(instance, fixed, replace(HIGHS, backend=backend))
        check(instance, schedule, None)
        assert schedule.flexible.exact
        assert schedule.flexible.worst_case == pytest.approx(enumerated(instance, schedule), abs=1e-6)
        assert schedule.flexible.worst_case <= fixed.cost
        savings += schedule.flexible.worst_case < fixed.cost - 0.01
    assert savings > 7


def test_without_time_the_fixed_worst_case_stands_as_an_upper_limit():
    schedule = with_part(LOOSE, PLAN, Limits(0))
    check(LOOSE, schedule, None)
    assert (schedule.flexible.worst_case, schedule.flexible.exact) == (8, False)


def test_the_part_is_stored_only_if_there_is_one():
    schedule = with_part(LOOSE, PLAN)
    assert "flexible" not in PLAN.document()
    assert Schedule.parse(schedule.document()) == schedule


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"links": []}, 'use 2 of "Crew" at once'),
        ({"links": [("B", "A")]}, "may not start until"),
        ({"links": [("A", "Z")]}, "no activity"),
        ({"deadline": 2}, "after its deadline"),
        ({"worst_case": 5}, "its scenario costs 6"),
        ({"worst_case": 7}, "its scenario costs 6"),
        ({"worst_case": 9, "exact": False}, "above the fixed one"),
        ({"scenario": [{"resource": "Crew", "slot": 3, "share": 1}]}, "does not exist"),
        ({"scenario": [{"resource": "Crew", "slot": t, "share": 1} for t in (0, 1)]}, "more risks"),
        ({"scenario": [{"resource": "Crew", "slot": 0, "share": 1}], "starts": PLAN.starts}, "others cost 2"),
    ],
)
def test_the_check_refuses_a_false_part(change, fault):
    schedule = with_part(LOOSE, PLAN)
    with pytest.raises(CheckError, match=fault):
        check(LOOSE, schedule.changed(flexible=schedule.flexible.changed(**change)), None)


def test_the_option_adds_the_part_and_leaves_the_objective():
    (method,) = with_flexible([Method("milp", "", milp.solve)])
    plain, result = method.run(LOOSE, HIGHS), method.run(LOOSE, HIGHS, flexible=True)
    assert plain.solution.flexible is None
    assert (result.objective, result.solution.cost) == (plain.objective, 8)
    assert result.solution.flexible.worst_case == pytest.approx(6)
    shown = summarise(LOOSE, result.solution).figures[-1]
    assert (shown.caption, shown.number) == ("Flexible worst case", pytest.approx(6))


def test_every_point_of_a_front_gets_the_part():
    method, *_ = with_flexible([method for method in FRONT_METHODS if method.name == "augmecon"])
    instance = LOOSE.changed(horizon=5, resources=[{**CREW, "price": [5, 4, 3, 2, 1]}])
    progress = Progress(HIGHS)
    front = method.solve(instance, method.options(flexible=True), HIGHS, progress).front
    assert progress.front.points == front
    assert [point.solution.flexible.deadline for point in front] == [3, 4, 5]


def test_the_wrapped_methods_lose_no_option():
    assert METHODS[0].options is FRONT_METHODS[0].options is Options


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"capacity": [1, 1, 2]}, "a capacity that changes"),
        ({"window": {"slots": 2, "limit": 9}}, "a window"),
    ],
)
def test_changing_limits_are_refused_with_the_reason(change, cause):
    instance = LOOSE.changed(resources=[CREW | change])
    with pytest.raises(InputError, match=f'"Crew" has {cause}'):
        with_flexible(METHODS)[0].run(instance, flexible=True)
    found = risk(instance, PLAN)
    assert found.flexible is None
    assert cause in found.reason


def test_the_risk_of_a_plan():
    found = risk(LOOSE, PLAN, Assumption.ANY_RISKS)
    assert (found.nominal_cost, found.worst_case, found.scenario) == (2, 8, (("Crew", 0, 1, 6),))
    assert (found.flexible.links, found.flexible.worst_case) == ((("A", "B"),), pytest.approx(6))
    assert found.sampled.mean == pytest.approx(6, abs=0.3)
    assert np.array_equal(found.sampled.costs, risk(LOOSE, PLAN, Assumption.ANY_RISKS).sampled.costs)
    assert set(risk(LOOSE, PLAN).sampled.costs) == {8}


@pytest.mark.parametrize("assumption", Assumption)
def test_a_project_without_resources_risks_nothing(assumption):
    instance = project(activity("A", 1, {}))
    found = risk(instance, priced(instance, {"A": 0}, {"A": 1}), assumption)
    assert (found.scenario, found.flexible.worst_case, found.sampled.mean) == ((), 0, 0)
