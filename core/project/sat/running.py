"""Running CP-SAT so that it reports as it goes and stops when asked."""

import threading
from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model

from core.errors import SolverError
from core.solving import Limits

_POLL_SECONDS = 0.02


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, found: Callable[[Any], object]) -> None:
        super().__init__()
        self._found = found

    def on_solution_callback(self) -> None:
        self._found(self)


def new_solver(limits: Limits, linear: bool) -> cp_model.CpSolver:
    """`linear` says whether the model has enough sums for its linear relaxation to pay."""
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = limits.threads
    parameters.random_seed = limits.seed % 2**31
    parameters.catch_sigint_signal = False
    parameters.absolute_gap_limit = 0
    if not linear:
        parameters.linearization_level = 0
    return solver


def run(
    solver: cp_model.CpSolver,
    model: cp_model.CpModel,
    limits: Limits,
    found: Callable[[Any], object] = lambda solution: None,
    enough: Callable[[], bool] = lambda: False,
) -> cp_model.CpSolverStatus:
    ended = threading.Event()

    def watch() -> None:
        # The request is repeated, since one that comes before the search has begun is lost.
        while not ended.wait(_POLL_SECONDS):
            if limits.reached() or enough():
                solver.stop_search()

    solver.parameters.max_time_in_seconds = limits.remaining
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        status = solver.solve(model, _Listener(found))
    finally:
        ended.set()
        watcher.join()
    if status == cp_model.MODEL_INVALID:
        raise SolverError(f"CP-SAT refused the model: {solver.solution_info()[:200]}")
    return status
