"""One run, as a cluster's worker does it: under the same supervision as at home, but without a workspace."""

import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from app.catalog import kind_named
from app.recorder import Recorder
from app.studies.session import ATTEMPTS
from app.supervisor import Supervisor
from app.versions import run_versions
from app.workers import solving
from app.workers.process import Worker
from core.errors import WorkerLostError
from core.solving import Point, Result
from storage.records import Document, LogLine, RunSettings, TracePoint

_lock = threading.Lock()
_idle: list[Worker] = []  # They end with this process, when their pipes close.
_busy: dict[Supervisor, str] = {}
_stopped: set[str] = set()


@dataclass
class Transcript:
    """All that a run has saved, for the coordinator to store in one step."""

    result: Result[Document] | None = None
    trace: list[TracePoint] = field(default_factory=list)
    log: list[LogLine] = field(default_factory=list)
    points: dict[int, Point | None] = field(default_factory=dict)
    versions: dict[str, str] = field(default_factory=run_versions)
    started: datetime = field(default_factory=lambda: datetime.now(UTC))

    def save_run(
        self,
        run_id: int,
        result: Result[Document],
        trace: Sequence[TracePoint] = (),
        log: Sequence[LogLine] = (),
        *,
        points: Mapping[int, Point | None] | None = None,
        final: bool = False,
    ) -> None:
        if result.solution is None and self.result:
            result = replace(result, solution=self.result.solution)
        self.result = result
        self.trace += trace
        self.log += log
        self.points |= points or {}


def perform(batch: str, document: Document, settings: RunSettings) -> Transcript | None:
    """None if its `batch` was stopped before it began."""
    method = kind_named(document["kind"]).method(settings.method, settings.front)
    for _ in range(ATTEMPTS):
        recorder = Recorder(transcript := Transcript(), 0)
        with _lock:
            if batch in _stopped:
                return None
            _idle[:] = [worker for worker in _idle if worker.alive]
            worker = _idle.pop() if _idle else Worker()
            worker.start(solving.solve, document, method, settings)
            supervisor = Supervisor(worker, recorder, settings.time_limit, lambda event: None)
            _busy[supervisor] = batch
        try:
            result, error = supervisor.follow()
        except BaseException:
            worker.close()
            raise
        finally:
            with _lock:
                del _busy[supervisor]
        if error:
            worker.close()
        with _lock:
            _idle.append(worker)
        recorder.finish(result)
        if not isinstance(error, WorkerLostError):
            break
    return transcript


def stop(batch: str) -> None:
    with _lock:
        _stopped.add(batch)
        for supervisor, own in _busy.items():
            if own == batch:
                supervisor.stop()
