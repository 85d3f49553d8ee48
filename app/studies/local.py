"""Trials solved by local worker processes, each run saved as it improves."""

from collections import deque
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict

from app.events import Finished, RunEvent, Solving
from app.runner import Request, Runner
from app.studies.session import ATTEMPTS, Session
from app.workers.compiling import COMPILING
from core.errors import WorkerLostError
from core.solving import Phase
from storage.records import TrialRecord


def solve_locally(session: Session, trials: Sequence[TrialRecord], workers: int) -> None:
    queue = deque(trials)

    def work() -> None:
        try:
            with Runner(session.workspace) as runner:
                while not session.stopped.is_set():
                    try:
                        trial = queue.popleft()
                    except IndexError:
                        return
                    session.stored(_solve(session, runner, trial).run)
        except BaseException:  # A workspace that refuses one run would refuse the others.
            session.stopped.set()
            raise

    with ThreadPoolExecutor(workers, "study") as pool:
        for lane in [pool.submit(work) for _ in range(workers)]:
            lane.result()


def _solve(session: Session, runner: Runner, trial: TrialRecord) -> Finished:
    ends: list[Finished] = []

    def listen(event: RunEvent) -> None:
        if isinstance(event, Finished):
            ends.append(event)
        elif isinstance(event, Solving):
            session.say("")
        elif isinstance(event, Phase) and event.name == COMPILING:
            session.say(COMPILING)

    while not ends or (isinstance(ends[-1].error, WorkerLostError) and len(ends) < ATTEMPTS):
        handle = runner.submit(Request(trial.revision, **asdict(trial.settings), trial=trial.id), listen)
        while not handle.done:
            if session.stopped.is_set():
                handle.stop()
            with suppress(TimeoutError):
                handle.wait(0.1)
        handle.wait()
    return ends[-1]
