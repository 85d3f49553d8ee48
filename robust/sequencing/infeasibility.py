"""Quick proofs that no plan exists, in the planner's words. Finding none does not prove that one does."""

from collections import deque

import numpy as np

from core.arrays import Flags, Ints
from core.phrases import quoted_names, when
from core.phrases import slots as slots_text
from robust.sequencing.model import Job, Sequencing
from robust.sequencing.problem import Problem

NO_ORDER_FITS = (
    "No order of the jobs meets all releases, deadlines, precedences, closed slots and forbidden starts at "
    "once. Relax one of them, or lengthen the horizon."
)


def obstacle(problem: Problem) -> str | None:
    """Why the instance is infeasible, if one of the quick tests can tell."""
    instance, arrays = problem.instance, problem.arrays
    if arrays.before.diagonal().any():
        return _cycle(instance, int(arrays.before.diagonal().argmax()))
    allowed = np.isfinite(arrays.cost)
    is_open = np.ones(instance.horizon, np.bool_)
    is_open[list(instance.closed)] = False
    if len(stuck := np.flatnonzero(~allowed.any(axis=1))):
        return _no_start(instance, instance.jobs[stuck[0]], is_open)
    if (work := int(arrays.duration.sum())) > (room := int(is_open.sum())):
        return (
            f"The jobs take {slots_text(work)} in all, but the horizon has only {slots_text(room)}"
            f"{' open' if instance.closed else ''}."
        )
    earliest = _earliest_starts(problem, allowed)
    if isinstance(earliest, str):
        return earliest
    return _crowded_period(problem, earliest, _latest_ends(problem, allowed), is_open) or _few_stretches(
        problem, is_open
    )


def _cycle(instance: Sequencing, first: int) -> str:
    """The shortest cycle through a job that is on one."""
    after = {job.name: job.after for job in instance.jobs}
    origin = instance.jobs[first].name
    follower: dict[str, str] = {}
    queue = deque([origin])
    while origin not in follower:
        name = queue.popleft()
        for earlier in after[name]:
            if earlier not in follower:
                follower[earlier] = name
                queue.append(earlier)
    cycle = [origin, follower[origin]]
    while cycle[-1] != origin:
        cycle.append(follower[cycle[-1]])
    if len(cycle) == 2:
        return f'"{origin}" is set to come after itself.'
    return f"The precedences form a cycle: {' before '.join(map(_quoted, cycle))}."


def _no_start(instance: Sequencing, job: Job, is_open: Flags) -> str:
    end, limit = instance.horizon, "the end of the horizon"
    if job.deadline is not None and job.deadline <= end:
        end, limit = job.deadline, "its deadline"
    takes = f'"{job.name}" takes {slots_text(job.duration)}'
    begin = f"its release at {when(instance, job.release)}" if job.release else "the start"
    period = f"between {begin} and {limit} at {when(instance, end)}"
    if job.release + job.duration > end:
        return f"{takes}, but has only {slots_text(max(0, end - job.release))} {period}."
    if (longest := int(_stretches(is_open[job.release : end]).max())) < job.duration:
        return f"{takes} without a break, but the longest open stretch {period} has {slots_text(longest)}."
    return f"{takes}, and every start that would fit {period} is forbidden by a null start cost."


def _earliest_starts(problem: Problem, allowed: Flags) -> Ints | str:
    """Each job's first allowed start after its predecessors, or the chain that leaves a job none."""
    before, duration = problem.arrays.before, problem.arrays.duration
    earliest = allowed.argmax(axis=1)
    held_by = np.full(problem.jobs, -1)
    for job in _with_predecessors(before):
        ends = np.where(before[:, job], earliest + duration, 0)
        if (ready := int(ends.max())) <= earliest[job]:
            continue
        held_by[job] = ends.argmax()
        if not allowed[job, ready:].any():
            chain = [job]
            while held_by[chain[-1]] >= 0:
                chain.append(int(held_by[chain[-1]]))
            return _late_chain(problem, chain[::-1], ready, int(np.flatnonzero(allowed[job])[-1]))
        earliest[job] = ready + allowed[job, ready:].argmax()
    return earliest


def _late_chain(problem: Problem, chain: list[int], ready: int, last_start: int) -> str:
    instance, job = problem.instance, problem.instance.jobs[chain[-1]]
    goal = "finish within the horizon"
    if job.deadline is not None and job.deadline <= instance.horizon:
        goal = f"meet its deadline at {when(instance, job.deadline)}"
    return (
        f'"{job.name}" must wait for {quoted_names(problem.names(chain[:-1]), " and then ")}, so cannot start '
        f"before {when(instance, ready)}. Its last allowed start to {goal} is {when(instance, last_start)}."
    )


def _latest_ends(problem: Problem, allowed: Flags) -> Ints:
    """The mirror of the earliest starts. These exist, so every job keeps a start."""
    before, duration = problem.arrays.before, problem.arrays.duration
    latest = problem.horizon - 1 - allowed[:, ::-1].argmax(axis=1)
    for job in _with_predecessors(before.T):
        limit = latest[before[job]].min() - duration[job]
        latest[job] = np.flatnonzero(allowed[job, : limit + 1])[-1]
    return latest + duration


def _with_predecessors(before: Flags) -> list[int]:
    """The jobs that follow others, each after all that it follows: `before` is transitively closed."""
    counts = before.sum(axis=0)
    return np.argsort(counts, kind="stable")[np.count_nonzero(counts == 0) :].tolist()


def _crowded_period(problem: Problem, earliest: Ints, latest: Ints, is_open: Flags) -> str | None:
    """The shortest period with fewer open slots than the jobs confined to it need."""
    open_before = np.concatenate([[0], np.cumsum(is_open)])
    by_end = np.argsort(latest, kind="stable")
    ends, starts, duration = latest[by_end], earliest[by_end], problem.arrays.duration[by_end]
    periods = []
    for begin in np.unique(earliest).tolist():
        work = np.cumsum(duration * (starts >= begin))
        crowded = (work > 0) & (work > open_before[ends] - open_before[begin])
        if crowded.any():
            periods.append((begin, int(ends[crowded.argmax()])))
    if not periods:
        return None
    begin, end = min(periods, key=lambda period: period[1] - period[0])
    jobs = np.flatnonzero((earliest >= begin) & (latest <= end))
    instance, room = problem.instance, int(is_open[begin:end].sum())
    return (
        f"{quoted_names(problem.names(jobs))} can only run between {when(instance, begin)} and "
        f"{when(instance, end)}. They take {slots_text(int(problem.arrays.duration[jobs].sum()))}, but that "
        f"period has only {slots_text(room)}{' open' if room < end - begin else ''}."
    )


def _few_stretches(problem: Problem, is_open: Flags) -> str | None:
    """Long jobs cannot use short open stretches, and only so many fit each long one."""
    duration, stretches = problem.arrays.duration, _stretches(is_open)
    for length in np.unique(duration)[::-1].tolist():
        jobs = np.flatnonzero(duration >= length)
        places, room = int((stretches // length).sum()), int(stretches[stretches >= length].sum())
        if len(jobs) > places:
            shortage = f"the open stretches between closed slots hold only {places} of that length"
        elif (work := int(duration[jobs].sum())) > room:
            shortage = f"open stretches of that length have only {slots_text(room)} for the {work} they need"
        else:
            continue
        return f"{quoted_names(problem.names(jobs))} each take {slots_text(length)} or more, but {shortage}."
    return None


def _stretches(is_open: Flags) -> Ints:
    """The lengths of the runs of open slots, some of them zero."""
    return np.diff(np.flatnonzero(np.concatenate([[True], ~is_open, [True]]))) - 1


def _quoted(name: str) -> str:
    return f'"{name}"'
