"""Speed and strength of the sequencing methods. Times are solving times, without start-up."""

import csv
import json
from statistics import median

from benchmarks.measuring import data_folder, report, run_parts, solve
from benchmarks.tariffs import tariff_instance
from core.solving import Status, relative_gap
from robust.sequencing.model import Sequencing


def files(*sizes: int, discrete: bool = False) -> list[tuple[Sequencing, dict[str, str]]]:
    folder, found = data_folder() / "sequencing", []
    with (folder / "optima.csv").open() as table:
        for row in csv.DictReader(table):
            if int(row["jobs"]) in sizes:
                document = json.loads((folder / row["file"]).read_text())
                document["uncertainty"]["discrete"] = discrete
                found.append((Sequencing.parse(document), row))
    return found


def proof_times(size: int, discrete: bool) -> list[float]:
    """Infinite where there was no proof. Stops if a reference value is not reproduced."""
    times = []
    for instance, row in files(size, discrete=discrete):
        result, known = solve(instance), float(row["discrete" if discrete else "continuous"])
        assert result.objective is not None
        if result.status is Status.OPTIMAL and abs(result.objective - known) > 1e-4:
            assert result.objective < known and row["continuous_proved"] == "no", row["file"]
            print(f"      {row['file']}: proved {result.objective:.4f}, best known {known}")
        times.append(result.seconds if result.status is Status.OPTIMAL else float("inf"))
    return times


def spread(times: list[float]) -> str:
    return f"median {median(times):.2f} s, slowest {max(times):.2f} s of {len(times)}"


def against_compact() -> None:
    """The first five files of 10 jobs."""
    ours, theirs = [], []
    for instance, _ in files(10)[:5]:
        auto, compact = solve(instance), solve(instance, "compact", 600, published=True)
        assert auto.status is compact.status is Status.OPTIMAL
        ours.append(auto.seconds)
        theirs.append(compact.seconds)
        print(f"      {instance.name}: {auto.seconds:.3f} s against {compact.seconds:.1f} s")
    ratio, each = sum(theirs) / sum(ours), [slow / fast for slow, fast in zip(theirs, ours, strict=True)]
    figure = f"{ratio:.0f} times faster in all, {min(each):.0f} to {max(each):.0f} by file"
    report("10 jobs, against published compact on HiGHS", figure, "500", ratio >= 500)


def continuous() -> None:
    times = proof_times(20, discrete=False)
    report("20 jobs, continuous", spread(times), "median 0.5 s", median(times) < 0.5 and max(times) < 120)
    for size, target in ((25, 20), (30, 60)):
        times = proof_times(size, discrete=False)
        report(f"{size} jobs, continuous", spread(times), f"{target} s each", max(times) <= target)


def discrete() -> None:
    times = proof_times(20, discrete=True)
    report("20 jobs, discrete", spread(times), "20 s each", max(times) <= 20)


def discrete_25() -> None:
    print(f"      25 jobs, discrete: {spread(proof_times(25, discrete=True))}")


def tariff() -> None:
    for seed, gamma in enumerate((4, 12, 24, 48)):
        result = solve(tariff_instance(30, 168, gamma, seed), seconds=30)
        gap = relative_gap(result.objective, result.bound) or 0.0
        report(f"30 jobs, 168 hours, Γ = {gamma}, 30 s", f"gap {gap:.2%}", "2 %", gap <= 0.02)


if __name__ == "__main__":
    run_parts(against_compact, continuous, discrete, discrete_25, tariff)
