"""Going on from where a run ended: a new run that begins with its best plan or front, and its bound."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Any, NamedTuple

from app.catalog import Kind, kind_named
from app.requests import DEFAULT_TIME_LIMIT, MOST_SEED, Request
from core.errors import InputError
from core.solving import Point, Progress, Status, StopReason
from core.solving.limits import available_cores
from storage.records import Document, RunRecord

if TYPE_CHECKING:
    from storage.workspace import Workspace


def obstacle(run: RunRecord) -> str:
    """Why a run cannot be continued, if it cannot."""
    if run.stopped_by is None:
        return "is still under way"
    if run.status in (Status.OPTIMAL, Status.INFEASIBLE):
        return f"is proved {run.status}, so nothing is left to do"
    return ""


def continuation(run: RunRecord, **changes: Any) -> Request:
    """The run's own settings, with the next seed so that the search does not retrace its steps.

    A plan that no method made goes on with the default method.
    """
    if cause := obstacle(run):
        raise InputError(f"run {run.id} {cause}")
    old = run.settings
    settings: dict[str, Any] = asdict(old) | {
        "seed": (old.seed + 1) % MOST_SEED,
        "threads": min(old.threads, available_cores()),
    }
    if all(method.name != old.method for method in kind_named(run.revision.kind).methods_for(old.front)):
        settings |= {"method": None, "threads": None, "time_limit": DEFAULT_TIME_LIMIT}
    return Request(run.revision, **settings | changes, continues=run.id)


class Start(NamedTuple):
    """Its solutions are documents. They pass the check again, like any that the method finds."""

    run_id: int
    objective: float | None
    bound: float | None
    solution: Document | None
    points: tuple[Point, ...]
    second_best: bool

    def hand_to(self, progress: Progress[Any], kind: Kind) -> None:
        progress.details["continues"] = self.run_id
        if self.solution is not None and self.objective is not None:
            progress.inherited = (kind.solution.parse(self.solution),)
            progress.offer(self.objective, progress.inherited[0])
        for objectives, document, proved in self.points:
            progress.inherited += (solution := kind.solution.parse(document),)
            if not self.second_best:  # On the front, they could keep better ones out.
                progress.offer_point(objectives, solution, proved)
        if self.bound is not None:
            progress.raise_bound(self.bound)


def read_start(workspace: Workspace, run_id: int) -> Start:
    run = workspace.run(run_id, even_deleted=True)
    bound = None if run.stopped_by is StopReason.ERROR else run.bound
    return Start(
        run_id, run.objective, bound, workspace.solution(run_id), workspace.front(run_id), bool(run.caveat)
    )
