"""Schedules a second of `nsga2` at 120 activities, beside pymoo's NSGA-II on the same decoder and operators."""

import time
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.problem import Problem
from pymoo.operators.mutation.nom import NoMutation
from pymoo.optimize import minimize

from benchmarks.measuring import effort, report, run_parts
from core.evolution.indicators import compare_fronts
from core.project.check import check
from core.project.fronts.encoding import ActivityLists
from core.project.fronts.evolutionary import new_encoding
from core.project.generator import generate
from core.project.methods import FRONT_METHODS, GeneratorOptions, Nsga2Options
from core.project.preparation import prepared
from core.solving import Limits

SECONDS = 5
TARGET = 15_000


class Decoding(Problem):
    def __init__(self, encoding: ActivityLists, genes: int) -> None:
        super().__init__(n_var=genes, n_obj=2, n_ieq_constr=1, vtype=int)
        self.encoding = encoding

    def _evaluate(self, genes: Any, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        out["F"], out["G"] = self.encoding.evaluate(np.ascontiguousarray(genes, np.int32))


class Breeding(Crossover):
    """Our crossover and mutation in one, with a daughter and a son for each pair."""

    def __init__(self, random: np.random.Generator) -> None:
        super().__init__(n_parents=2, n_offsprings=2, prob=1.0)
        self.random = random

    def _do(self, problem: Decoding, parents: Any, *args: Any, **kwargs: Any) -> Any:
        one, other = np.ascontiguousarray(parents, np.int32)
        return np.array([problem.encoding.vary(*pair, self.random) for pair in ((one, other), (other, one))])


def _rates(count: int, seconds: float, processor_seconds: float) -> str:
    """The two differ on a busy machine."""
    return f"{count / seconds:,.0f} schedules/s, {count / processor_seconds:,.0f} per processor second"


def rate() -> None:
    instance = generate(GeneratorOptions(size=120, modes=1, resources=4, consumables=0, extension="costs"))
    seconds, options, random = SECONDS * effort.scale, Nsga2Options(), np.random.default_rng(0)
    method = next(method for method in FRONT_METHODS if method.name == "nsga2")
    method.run(instance, generations=0)
    clock = time.thread_time()
    ours = method.run(instance, Limits(seconds))
    our_processor = time.thread_time() - clock
    for point in ours.front:
        check(instance, point.solution, None)

    began, clock = time.monotonic(), time.thread_time()
    encoding = new_encoding(prepared(instance), options, Limits(seconds))
    first = encoding.random(options.population, random)
    algorithm = NSGA2(
        len(first), first, crossover=Breeding(random), mutation=NoMutation(), eliminate_duplicates=False
    )
    theirs = minimize(Decoding(encoding, first.shape[1]), algorithm, ("time", seconds), seed=0)
    their_seconds, their_processor = time.monotonic() - began, time.thread_time() - clock

    our_count, their_count = ours.details["evaluations"], theirs.algorithm.evaluator.n_eval
    figure = _rates(our_count, ours.seconds, our_processor)
    report("nsga2, 120 activities", figure, f"{TARGET:,}/s", our_count / ours.seconds >= TARGET)
    print(f"      pymoo's NSGA-II: {_rates(their_count, their_seconds, their_processor)}")
    measured = compare_fronts([np.array([point.objectives for point in ours.front]), theirs.F])
    print("      hypervolume: {:.3f}, pymoo {:.3f}".format(*(each["hypervolume"] for each in measured)))


if __name__ == "__main__":
    run_parts(rate)
