"""Trials solved on Dask distributed. Dask itself gives a lost worker's runs to the others."""

import time
import uuid
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import lru_cache, partial
from queue import Empty, SimpleQueue
from typing import Any

from distributed import Client, KilledWorker

from app.studies import remote
from app.studies.session import Session
from app.versions import ballast_version
from app.workers import wire
from app.workers.failures import explained
from core.errors import BallastError, InputError
from core.solving import Result, Status, StopReason
from storage.records import TrialRecord

CONNECT_SECONDS = 10
_STOP_SECONDS = 5
_QUEUED_PER_THREAD = 2
_RESUME = "Finished runs are kept; run the study again to resume."


def _caller() -> Callable[[bytes], Any]:
    """Dask sends a local function by value. The scheduler thus needs no Ballast, and a worker without it says so."""

    def call(task: bytes) -> Any:
        import pickle

        return pickle.loads(task)()

    return call


def solve_on_cluster(session: Session, trials: Sequence[TrialRecord], address: str) -> None:
    session.say(f"Connecting to {address}")
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}", "--scheduler") from None
    try:
        _Batch(session, client, trials).run()
    except (OSError, CancelledError) as error:
        raise BallastError(f"The scheduler at {address} was lost. {_RESUME}") from error
    finally:
        with suppress(OSError):
            client.close(timeout=_STOP_SECONDS)


class _Batch:
    """Only a few runs are submitted ahead, so that a large study is never in memory at once."""

    def __init__(self, session: Session, client: Any, trials: Sequence[TrialRecord]) -> None:
        self._session, self._client, self._left = session, client, deque(trials)
        self._name = uuid.uuid4().hex
        self._flying: dict[Any, TrialRecord] = {}
        self._landed: SimpleQueue[Any] = SimpleQueue()
        self._document = lru_cache(1)(session.workspace.document)

    def run(self) -> None:
        threads, counted = 0, -1.0
        try:
            while (self._left or self._flying) and not self._session.stopped.is_set():
                if time.monotonic() - counted > 0.5:
                    threads, counted = self._count_threads(), time.monotonic()
                while self._left and len(self._flying) < _QUEUED_PER_THREAD * threads:
                    self._submit(self._left.popleft())
                self._collect()
        finally:
            if self._flying and self._client.status == "running":
                task = wire.pack(partial(remote.stop, self._name))
                self._client.run(_caller(), task, on_error="ignore")
        deadline = time.monotonic() + _STOP_SECONDS
        while self._flying and time.monotonic() < deadline:
            self._collect()

    def _count_threads(self) -> int:
        if self._client.status != "running":
            raise ConnectionError
        threads: int = sum(self._client.nthreads().values())
        self._session.say("" if threads else "Waiting for a Dask worker")
        return threads

    def _submit(self, trial: TrialRecord) -> None:
        task = partial(remote.perform, self._name, self._document(trial.revision.id), trial.settings)
        key = f"ballast-{self._name}-{trial.id}"
        future = self._client.submit(_caller(), wire.pack(task), key=key, pure=False)
        self._flying[future] = trial
        future.add_done_callback(self._landed.put)

    def _collect(self) -> None:
        try:
            future = self._landed.get(timeout=0.1)
        except Empty:
            return
        try:
            transcript = future.result(timeout=1)
        except TimeoutError:  # Its worker was lost before it could hand the result over.
            future.add_done_callback(self._landed.put)
            return
        except KilledWorker:
            transcript = _failure("Several Dask workers were lost while they had this run.")
        except ImportError as error:
            raise InputError(f"its workers cannot load Ballast: {error}", "--scheduler") from None
        except (OSError, CancelledError):
            raise
        except Exception as error:
            transcript = _failure(str(explained(error)))
        trial = self._flying.pop(future)
        future.release()
        if transcript:
            self._store(trial, transcript)

    def _store(self, trial: TrialRecord, transcript: remote.Transcript) -> None:
        if (theirs := transcript.versions["ballast"]) != ballast_version():
            raise InputError(f"a worker has Ballast {theirs}, but this is {ballast_version()}", "--scheduler")
        workspace = self._session.workspace
        run_id = workspace.add_run(trial.revision.id, trial.settings, transcript.versions, trial.id)
        workspace.start_run(run_id, transcript.started)
        assert transcript.result
        history = transcript.trace, transcript.log
        workspace.save_run(run_id, transcript.result, *history, points=transcript.points, final=True)
        self._session.stored(workspace.run(run_id, even_deleted=True))


def _failure(reason: str) -> remote.Transcript:
    return remote.Transcript(Result(Status.UNKNOWN, StopReason.ERROR, reason=reason))
