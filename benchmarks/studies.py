"""What a study adds to each short run, here and on Dask."""

import time
from pathlib import Path

from app.studies.coordinator import Coordinator
from app.studies.definition import Study
from app.studies.planning import plan
from benchmarks.cluster import local_cluster
from benchmarks.measuring import report, run_parts, scratch
from storage.records import RunRecord
from storage.workspace import Workspace

WORKERS, WARM_AFTER = 2, 40
STUDY = {
    "name": "Short runs",
    "instances": {"generate": "sequencing", "options": {"size": [9, 14], "seed": "0:4"}},
    "methods": {"name": "local-search", "options": {"restarts": [1, 3]}},
    "seeds": "0:9",
}


def _measure(where: str, folder: Path, scheduler: str | None) -> list[float | None]:
    """The overhead is the time for which a worker is not solving, so it is not divided among the workers."""
    ends: list[tuple[float, float]] = []

    def note(run: RunRecord) -> None:
        ends.append((time.monotonic(), run.seconds))

    with Workspace(folder / f"{where}.sqlite") as workspace:
        study = plan(workspace, Study.parse(STUDY))
        Coordinator(workspace, study, None if scheduler else WORKERS, scheduler).run(note)
        (began, _), *warm = ends[WARM_AFTER:]
        idle = (WORKERS * (warm[-1][0] - began) - sum(seconds for _, seconds in warm)) / len(warm)
        report(
            f"overhead for each of {len(ends)} runs, {where}", f"{1000 * idle:.0f} ms", "50 ms", idle < 0.05
        )
        return [trial.run.objective if trial.run else None for trial in workspace.studies.trials(study)]


def overhead() -> None:
    with scratch() as folder:
        here = _measure("local", folder, None)
        with local_cluster(folder, WORKERS) as dask:
            there = _measure("Dask", folder, dask.address)
    same = sum(one is not None and one == other for one, other in zip(here, there, strict=True))
    report("the same objective in both places", f"{same} of {len(here)}", "all", same == len(here))


if __name__ == "__main__":
    run_parts(overhead)
