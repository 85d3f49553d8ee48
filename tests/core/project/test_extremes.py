import pytest

from core.project import genetic
from core.project.generator import generate
from core.project.methods import GeneratorOptions
from core.project.model import Project
from core.project.preparation import prepared
from core.project.problem import build_problem
from core.solving import Limits, Progress


def test_an_epoch_that_begins_as_time_runs_out_ends_quietly():
    problem, limits = prepared(generate(GeneratorOptions(size=6))), Limits(time_limit=0, threads=1)
    search = genetic.Genetic(genetic.Ground(problem), limits, progress := Progress(limits), 0)
    for _ in range(2):
        list(search.epoch())
    assert progress.solution


def test_one_prohibitive_price_leaves_the_other_costs_exact():
    power = {"name": "Power", "price": [1e12, 0.123456, 0.2]}
    activities = [{"name": "A", "modes": [{"duration": 1, "use": {"Power": 100}}]}]
    project = Project.parse({"name": "P", "horizon": 3, "resources": [power], "activities": activities})
    assert build_problem(project).start_cost[0, 1:3].tolist() == pytest.approx([12.3456, 20], rel=1e-12)
