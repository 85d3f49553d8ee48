"""The columns on which orders are compared, and what moved between two. Importing this loads no solver."""

import numpy as np

from core.comparing import Changes, Comparer, Criterion, odd_one
from core.lazy import Lazy
from core.wording import counted, listed
from robust.sequencing.model import Plan, Sequencing
from robust.sequencing.summary import cost_text

NOMINAL, CONTINUOUS, DISCRETE = "nominal", "worst_continuous", "worst_discrete"


def scenario_key(name: str) -> str:
    return f"scenario:{name}"


def criteria(instance: Sequencing) -> list[Criterion]:
    columns = [
        (NOMINAL, "Nominal", "The cost if no risk comes true."),
        (CONTINUOUS, "Worst case, continuous", "The most it can cost if risks may come partly true."),
        (DISCRETE, "Worst case, discrete", "The most it can cost if risks come true only in whole."),
    ]
    columns += [
        (scenario_key(scenario.name), scenario.name, "The cost of the order, re-timed for this scenario.")
        for scenario in instance.scenarios
    ]
    return [Criterion(*column, cost_text) for column in columns]


def mismatch(instance: Sequencing, other: Sequencing) -> str:
    return odd_one("a job", instance.jobs, other.jobs)


def changes(first: Plan, other: Plan) -> Changes:
    """`moved` is the fewest jobs to take out of the first order and put back to get the other."""
    stayed = _longest_common_order(first, other)
    moved = tuple(name for name in other.order if name not in stayed)
    retimed = tuple(
        name for name in other.order if name in stayed and other.starts[name] != first.starts[name]
    )
    sentence = f"{listed(moved)} moved" if moved else "the same order"
    if retimed:
        sentence += f"; {counted(len(retimed), 'other job' if moved else 'job')} only re-timed"
    return Changes(moved, retimed, f"{sentence}.")


def _longest_common_order(first: Plan, other: Plan) -> set[str]:
    """A longest increasing subsequence. Among equals, the one with most jobs that keep their start."""
    position = {name: index for index, name in enumerate(first.order)}
    places = np.array([position[name] for name in other.order])
    jobs = len(places)
    score = np.array([jobs + 1 + (first.starts[name] == other.starts[name]) for name in other.order])
    previous = np.full(jobs, -1)
    for index in range(1, jobs):
        before = score[:index] * (places[:index] < places[index])
        if before[best := before.argmax()]:
            score[index] += before[best]
            previous[index] = best
    stayed, last = set(), int(score.argmax())
    while last >= 0:
        stayed.add(other.order[last])
        last = int(previous[last])
    return stayed


COMPARER = Comparer(criteria, Lazy("robust.sequencing.assessment:assess"), changes, mismatch)
