"""Pacing: the workout in Immonen's "Time-Optimal Scheduling of Tasks with Shared and Dynamically Constrained
Energy Systems", and generated ones of 400 repetitions."""

import time

from benchmarks.measuring import effort, report, run_parts, solve
from core.pacing.generator import generate
from core.pacing.methods import GeneratorOptions
from core.pacing.model import Pacing
from core.solving import Status, relative_gap

OPTIMUM = 78.5


def workout() -> Pacing:
    """The figures of section 5.1. The paper does not state the least power."""
    return Pacing.parse(
        {
            "name": "Squats and push-ups",
            "power": {"min": 10, "max": 200},
            "reserves": [
                {"name": "Lower body", "capacity": 1100, "recovery": 60},
                {"name": "Upper body", "capacity": 400, "recovery": 60},
            ],
            "tasks": [
                {"name": "Squat", "energy": 408, "count": 10, "drain": {"Lower body": 1, "Upper body": 0.2}},
                {
                    "name": "Push-up",
                    "energy": 250,
                    "count": 10,
                    "drain": {"Lower body": 0.2, "Upper body": 1},
                },
            ],
            "transitions": [[0.5, 2.5], [5, 0.5]],
        }
    )


def proof() -> None:
    for method in ("auto", "milp"):
        result = solve(workout(), method, 120 * effort.scale)
        met = result.status is Status.OPTIMAL and round(result.objective, 1) == OPTIMUM and result.seconds < 5
        figure = f"{result.objective:.3f} s, {result.status} in {result.seconds:.2f} s"
        report(f"the paper's workout, {method}", figure, f"{OPTIMUM} s proved in under 5 s", met)


def genetic() -> None:
    began = time.process_time()
    result = solve(workout(), "genetic", 120 * effort.scale)
    excess = 100 * (result.objective / OPTIMUM - 1)
    figure = (
        f"{result.objective:.2f} s, {excess:+.2f} %, in {time.process_time() - began:.1f} processor seconds"
    )
    report("the paper's workout, genetic", figure, "within 1 %", excess <= 1)


def large() -> None:
    for seed in range(0, 5, effort.every):
        result = solve(generate(GeneratorOptions(size=400, seed=seed)), "auto", 10 * effort.scale)
        gap = relative_gap(result.objective, result.bound)
        figure = "no plan or no bound" if gap is None else f"{result.objective:.1f} s, gap {100 * gap:.2f} %"
        what = f"400 repetitions of four tasks, seed {seed}, in {result.seconds:.1f} s"
        report(what, figure, "a plan and a bound in 10 s", gap is not None and result.seconds < 10.5)


if __name__ == "__main__":
    run_parts(proof, genetic, large)
