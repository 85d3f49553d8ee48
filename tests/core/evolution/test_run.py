import numpy as np
import pytest

from core.errors import InputError
from core.evolution.indicators import nondominated
from core.evolution.options import ALGORITHMS, GENERATIONS_WITHOUT_LIMITS
from core.solving import Limits, Status, StopReason
from tests.core.evolution.problems import Zdt1, points, run

each_algorithm = pytest.mark.parametrize("name", ALGORITHMS)


class Watched(Zdt1):
    def __init__(self):
        self.seen, self.generations, self.built = [], [], 0

    def evaluate(self, genes):
        genes[:] = genes.round(2)
        objectives, violation = super().evaluate(genes)
        self.seen += objectives.tolist()
        return objectives, violation

    def solution(self, genes):
        self.built += 1
        return super().solution(genes)

    def observe(self, generation, genes, objectives, violation):
        assert (genes == genes.round(2)).all()
        assert self.objectives(genes) == pytest.approx(objectives)
        self.generations.append(generation)


@each_algorithm
def test_the_front_is_the_best_of_all_that_was_evaluated(name):
    problem = Watched()
    result = run(name, problem, population=53, generations=5)
    assert result.details == {"evaluations": 318, "generations": 5}
    assert (result.status, result.stopped_by) == (Status.FEASIBLE, StopReason.FINISHED)
    assert points(result) == pytest.approx(np.unique(nondominated(np.array(problem.seen).round(12)), axis=0))
    assert problem.generations == [0, 1, 2, 3, 4, 5]
    assert problem.built < len(problem.seen) / 3


@each_algorithm
@pytest.mark.parametrize("evaluations", [1, 20, 75])
def test_evaluations_are_counted_exactly(name, evaluations):
    problem = Watched()
    result = run(name, problem, population=20, evaluations=evaluations)
    assert result.front
    assert len(problem.seen) == result.details["evaluations"] == evaluations


@each_algorithm
def test_a_seed_repeats_a_run(name):
    first, again, other = (run(name, Zdt1(), Limits(seed=s), population=20, generations=5) for s in (1, 1, 2))
    assert first.front == again.front != other.front


def test_stop_keeps_what_was_found():
    problem = Watched()
    result = run("nsga2", problem, Limits(stop=lambda: len(problem.seen) >= 300))
    assert (result.stopped_by, result.details["evaluations"]) == (StopReason.USER, 300)
    assert result.front


def test_no_time_still_gives_a_point():
    result = run("nsga2", Zdt1(), Limits(time_limit=0))
    assert (result.status, result.stopped_by) == (Status.FEASIBLE, StopReason.TIME_LIMIT)
    assert result.details["evaluations"] < 100


def test_a_run_without_limits_ends():
    assert run("nsga2", Zdt1(), population=4).details["generations"] == GENERATIONS_WITHOUT_LIMITS


@each_algorithm
def test_finding_nothing_feasible_proves_nothing(name):
    class Hopeless(Zdt1):
        def violation(self, genes):
            return np.where(genes[:, 0] < 0.5, 1 + genes[:, 1], np.inf)

    result = run(name, Hopeless(), population=10, generations=3)
    assert (result.status, result.front) == (Status.UNKNOWN, ())


@each_algorithm
def test_too_small_a_population_is_refused(name):
    with pytest.raises(InputError, match=r"(?i)population"):
        ALGORITHMS[name][1].parse({"population": 1}, "options")
