from functools import partial

import numpy as np
import pytest

from core.evolution.run import evolve
from core.solving import Limits, Progress
from core.sprints.archive import scored
from core.sprints.check import check
from core.sprints.evolutionary import Assignments
from core.sprints.generator import generate
from core.sprints.methods import FRONT_METHODS, GeneratorOptions, Nsga2Options
from core.sprints.problem import OVERFULL, UNDERFILLED, build_problem
from tests.core.sprints.oracle import sketch

INSTANCE = generate(GeneratorOptions(size=20))
PROBLEM = build_problem(INSTANCE)
OFF = {"crossover": 0, "activity_shift": 0, "sprint_swap": 0}


def encoding(options, spent=lambda made: 0, kind=Assignments):
    return kind(PROBLEM, options, spent, partial(scored, PROBLEM))


def bred(**rates):
    random, coding = np.random.default_rng(0), encoding(Nsga2Options(**OFF | rates))
    mothers, fathers = coding.random(50, random), coding.random(50, random)
    children = coding.vary(mothers.copy(), fathers.copy(), random)
    assert (children <= PROBLEM.last).all()
    assert (children != mothers).any() == bool(rates)
    return mothers, fathers, children


@pytest.mark.parametrize("method", FRONT_METHODS[1:], ids=lambda method: method.name)
def test_every_algorithm_gives_checked_plans_and_repeats(method):
    one, other = (method.run(INSTANCE, population=20, generations=12).front for _ in range(2))
    assert one == other
    assert len(one) > 3
    for point in one:
        check(INSTANCE, point.solution, point.objectives)
        assert not point.solution.underfilled


def test_each_operator_does_its_own_part():
    bred()
    mothers, fathers, children = bred(crossover=1)
    assert ((children == mothers) | (children == fathers)).all()
    mothers, _, children = bred(activity_shift=0.2)
    assert 0.1 < (children != mothers).mean() < 0.3
    mothers, _, children = bred(sprint_swap=1)
    for mother, child in zip(mothers, children, strict=True):
        assert ((mother[:, None] == mother) == (child[:, None] == child)).all()


def test_overfull_children_are_repaired():
    genes = np.full((1, 20), 3)
    encoding(Nsga2Options()).evaluate(genes)
    assert not scored(PROBLEM, genes)[0, OVERFULL]
    assert (genes <= PROBLEM.last).all()


@pytest.mark.parametrize("shrinking", [True, False])
@pytest.mark.parametrize("method", FRONT_METHODS[1:4], ids=lambda method: method.name)
def test_the_living_space_shrinks_for_survivors_too(method, shrinking):
    hidden = []

    class Watched(Assignments):
        def observe(self, generation, genes, objectives, violation):
            hidden.append(((scored(PROBLEM, genes)[:, UNDERFILLED] > 0) & (violation == 0)).any())

    options, limits = (
        method.options(population=20, generations=10, merge=False, shrinking=shrinking),
        Limits(),
    )
    evolve(
        method.name, encoding(options, lambda made: made / 220, Watched), options, limits, Progress(limits)
    )
    assert (hidden[0], hidden[-1]) == (shrinking, False)


def test_a_tight_instance_gets_a_plan():
    instance = sketch([51, 27, 26, 23, 23, 23, 27, 51, 26, 23] * 2, 6, capacity=100)
    (point,) = FRONT_METHODS[1].run(instance, population=4, generations=1).front
    check(instance, point.solution, point.objectives)
