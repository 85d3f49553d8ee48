"""A tiny instance, and methods that misbehave on it in real worker processes."""

import os
import time
from dataclasses import replace

from core.errors import InputError, SolverError
from core.solving import Method, Options, Status
from robust.sequencing.model import Plan, WorstCase

DOCUMENT = {
    "format": 1,
    "kind": "sequencing",
    "name": "Two jobs",
    "horizon": 2,
    "jobs": [
        {"name": "A", "duration": 1, "start_costs": [1, 5], "deviation": 3},
        {"name": "B, late", "duration": 1, "start_costs": [4, 2]},
    ],
}


def plan(order, cost):
    starts = {name: slot for slot, name in enumerate(order)}
    worst = WorstCase(cost=cost, scenario=(), starts=starts)
    return Plan(order=order, starts=starts, nominal_cost=cost, worst_case=worst)


BEST, POOR = plan(("A", "B, late"), 3), plan(("B, late", "A"), 9)


class Script(Options):
    then: str = "prove"


def prepare(instance, options):
    if options.then == "never start":
        time.sleep(600)
    if options.then == "compile":
        import numba

        numba.njit(lambda: 1)()


def solve(instance, options, limits, progress):
    """Report a poor plan and a bound, and then follow the script."""
    os.write(1, b"a solver's banner\n")
    progress.details.update(pid=os.getpid(), gamma=instance.uncertainty.gamma, gap=float("inf"))
    progress.offer(9, POOR)
    progress.raise_bound(1)
    progress.phase("Searching")
    match options.then:
        case "poll":
            while not limits.reached():
                time.sleep(0.01)
            return progress.result()
        case "hang":
            time.sleep(600)
        case "crash":
            while not limits.stop():  # The test says when, once it has seen the plan.
                time.sleep(0.01)
            os._exit(7)
        case "lie":
            progress.offer(2, plan(BEST.order, 2))
            time.sleep(600)
        case "boast":
            return replace(progress.result(), status=Status.OPTIMAL)
        case "overshoot":
            progress.raise_bound(8)
        case "refuse":
            raise SolverError("The model is too large.")
        case "exhaust":
            raise MemoryError
        case "slip":
            raise KeyError("oops")
    progress.offer(3, BEST)
    progress.raise_bound(3)
    return progress.result()


def fail_at_once(instance, options, limits, progress):
    raise InputError("needs a continuous budget") if options.then == "object" else SolverError("Too large.")


SCRIPTED = Method("scripted", "Does as it is told.", solve, Script, prepare)
