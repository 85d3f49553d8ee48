from core.project import genetic
from core.project.generator import generate
from core.project.methods import GeneratorOptions
from core.project.preparation import prepared
from core.solving import Limits, Progress


def test_an_epoch_that_begins_as_time_runs_out_ends_quietly():
    problem, limits = prepared(generate(GeneratorOptions(size=6))), Limits(time_limit=0, threads=1)
    search = genetic.Genetic(genetic.Ground(problem), limits, progress := Progress(limits), 0)
    for _ in range(2):
        list(search.epoch())
    assert progress.solution
