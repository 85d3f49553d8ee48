"""Runs what is left of a study. This process alone writes the workspace."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from app.studies.local import solve_locally
from app.studies.session import Session
from core.errors import InputError
from core.solving import StopReason
from core.solving.limits import available_cores
from storage.records import RunRecord, TrialRecord

if TYPE_CHECKING:
    from storage.workspace import Workspace


class Tally(NamedTuple):
    """`finished` includes `failed`."""

    total: int
    finished: int
    failed: int

    @classmethod
    def of(cls, trials: Iterable[TrialRecord]) -> Tally:
        ends = [trial.run.stopped_by if trial.run and trial.finished else None for trial in trials]
        return cls(len(ends), len(ends) - ends.count(None), ends.count(StopReason.ERROR))

    def __str__(self) -> str:
        return f"{self.finished:,} of {self.total:,} runs finished" + f", {self.failed:,} failed" * bool(
            self.failed
        )


class Coordinator:
    """Without a `scheduler`, runs are solved by `workers` local processes, by default as many as the cores hold.

    `tally` and `note` may be read from any thread while `run` is under way.
    """

    def __init__(
        self,
        workspace: Workspace,
        study_id: int,
        workers: int | None = None,
        scheduler: str | None = None,
        retry_failed: bool = False,
    ) -> None:
        if workers and scheduler:
            raise InputError("counts local processes; with a scheduler, start more Dask workers", "--workers")
        self._workspace, self._study_id = workspace, study_id
        self._workers, self._scheduler, self._retry_failed = workers, scheduler, retry_failed
        self._stopped, self._lock = threading.Event(), threading.Lock()
        self.tally, self.note = Tally(0, 0, 0), ""

    def stop(self) -> None:
        """End the runs under way, keeping their best plans. They are solved afresh on resuming."""
        self._stopped.set()

    def run(self, on_run: Callable[[RunRecord], object] = lambda run: None) -> Tally:
        """Return when the study is finished or stopped. `on_run` hears of each run once it is stored."""

        def stored(run: RunRecord) -> None:
            with self._lock:
                if run.stopped_by is not StopReason.USER:
                    total, finished, failed = self.tally
                    self.tally = Tally(total, finished + 1, failed + (run.stopped_by is StopReason.ERROR))
                on_run(run)

        with self._workspace.studies.claimed(self._study_id):
            trials = self._workspace.studies.trials(self._study_id)
            left = [trial for trial in trials if not trial.finished or (self._retry_failed and trial.failed)]
            failed = 0 if self._retry_failed else Tally.of(trials).failed
            self.tally = Tally(len(trials), len(trials) - len(left), failed)
            session = Session(self._workspace, self._stopped, stored, self._say)
            if left and self._scheduler:
                _cluster()(session, left, self._scheduler)
            elif left:
                fitting = max(1, available_cores() // max(trial.settings.threads for trial in left))
                solve_locally(session, left, min(self._workers or fitting, len(left)))
        return self.tally

    def _say(self, note: str) -> None:
        self.note = note


def _cluster() -> Callable[[Session, list[TrialRecord], str], None]:
    try:
        from app.studies.cluster import solve_on_cluster
    except ModuleNotFoundError as error:
        advice = "install Ballast with its extra `cluster`, or in a checkout run `./run dask --version` once"
        raise InputError(f"needs Dask ({error}); {advice}", "--scheduler") from None
    return solve_on_cluster
