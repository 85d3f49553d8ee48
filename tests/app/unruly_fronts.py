"""A project whose front is known, and a method that misbehaves on it in real worker processes."""

import os
import time

from core.project.check import priced
from core.solving import Method, Options


def document(prices=(9, 5, 7, 2), **changes):
    """One activity of one slot, so starting at t gives the point (t + 1, prices[t])."""
    return {
        "format": 1,
        "kind": "project",
        "name": "Pour",
        "horizon": len(prices),
        "resources": [{"name": "Crew", "capacity": 1, "price": list(prices), "price_deviation": 1}],
        "activities": [{"name": "Slab", "modes": [{"duration": 1, "use": {"Crew": 1}}]}],
    } | changes


class Script(Options):
    then: str = "finish"
    starts: int | None = None


def solve(instance, options, limits, progress):
    def offer(start, proved=False, saving=0):
        plan = priced(instance, {"Slab": start}, {"Slab": 1})
        progress.offer_point((plan.makespan, plan.cost - saving), plan, proved)

    def until_stopped():
        while not limits.stop():
            time.sleep(0.01)

    if options.then == "nothing":
        return progress.front_result()
    progress.raise_bound(1)
    progress.details["floor"] = [[1, 8.5], [4, 2]]
    if options.then in ("finish", "complete"):
        for start in range(options.starts or instance.horizon):
            offer(start, proved=start == 0)
        return progress.front_result(complete=options.then == "complete")
    offer(0, proved=True)
    offer(2)
    until_stopped()
    match options.then:
        case "hang":
            time.sleep(600)
        case "crash":
            os._exit(7)
        case "lie":
            offer(3, saving=1)
        case "overrun":
            offer(4)
        case "improve":
            offer(1)
            offer(1, proved=True)
    return progress.front_result()


SCRIPTED = Method("scripted", "Does as it is told.", solve, Script)
