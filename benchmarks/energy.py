"""Generated energy projects: `auto` in 30 s against the published methods in 120 s.

Deviations are from the lower bounds of Macháček's tables 7.4 to 7.7: the critical path under a budget, and the
weighted bound otherwise.
"""

from itertools import product
from statistics import mean

from benchmarks.measuring import effort, report, run_parts, solve
from core.project.generator import critical_path_bound, generate, weighted_bound
from core.project.methods import GeneratorOptions

RUNS = {"auto": (30, {}), "cp": (120, {}), "hybrid": (120, {}), "gans": (120, {"schedules": None})}


def _compare(*scenarios: str) -> None:
    deviations: dict[str, list[float]] = {method: [] for method in RUNS}
    cases = list(enumerate(product(scenarios, (50, 100), (1, 15))))[:: effort.every]
    for seed, (scenario, size, slots) in cases:
        settings = {
            "size": size,
            "extension": "energy",
            "scenario": scenario,
            "quarter_slots": slots,
            "seed": seed,
        }
        project = generate(GeneratorOptions.parse(settings))
        bound = critical_path_bound(project) if scenario == "budget" else weighted_bound(project)
        for method, (seconds, options) in RUNS.items():
            objective = solve(project, method, seconds * effort.scale, **options).objective
            deviations[method].append(100 * ((objective or float("inf")) / bound - 1))
        line = ", ".join(f"{method} {found[-1]:.1f} %" for method, found in deviations.items())
        print(f"      {scenario}, {size} activities, {slots} slots per quarter-hour: {line}", flush=True)
    means = {method: mean(found) for method, found in deviations.items()}
    figure = ", ".join(f"{method} {value:.1f} %" for method, value in means.items())
    met = means["auto"] < float("inf") and means["auto"] <= min(means.values()) + 1e-9
    report(f"{', '.join(scenarios)}, times × {effort.scale:g}", figure, "auto the least", met)


def budget() -> None:
    _compare("budget")


def weighted() -> None:
    _compare("makespan", "equal", "energy")


if __name__ == "__main__":
    run_parts(budget, weighted)
