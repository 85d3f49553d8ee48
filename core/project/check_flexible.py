"""Verifying a schedule's flexible part from the instance. That no scenario is worse is not proved again."""

from collections.abc import Iterator, Mapping

import numpy as np

from core.phrases import amount
from core.project.check import faults, priced
from core.project.model import Flexible, Link, LinkType, Mode, Project, Resource, Schedule
from core.project.timing_network import SINK, SOURCE, TimingNetwork, maximum_flow
from core.solving import tolerance

_SLACK = 1e-9
_UNITS = 2**52


def faults_of(instance: Project, schedule: Schedule, flexible: Flexible) -> Iterator[str]:
    """The schedule's own starts must have passed their check."""
    if malformed := list(_malformed(instance, flexible)):
        yield from malformed
        return
    committed = _committed(instance, flexible)
    broken = faults(committed, schedule.starts, schedule.modes)
    if broken := broken or faults(committed, flexible.starts, schedule.modes):
        yield from (f"In the flexible plan: {fault}" for fault in broken)
        return
    modes = [activity.modes[schedule.modes[activity.name] - 1] for activity in instance.activities]
    for resource in instance.resources:
        yield from _overloads(committed, modes, resource)
    worst, margin = flexible.worst_case, tolerance(flexible.worst_case)
    paid, least = priced(committed, flexible.starts, schedule.modes).cost, _cheapest(committed, modes)
    if paid > least + margin:
        yield f"The flexible starts cost {amount(paid)} in their scenario, but others cost {amount(least)}."
    if worst < least - margin or (flexible.exact and worst > least + 2 * margin):
        yield f"The flexible worst case is given as {amount(worst)}, but its scenario costs {amount(least)}."
    if worst > schedule.cost + margin:
        yield f"The flexible worst case of {amount(worst)} is above the fixed one, {amount(schedule.cost)}."


def _malformed(instance: Project, flexible: Flexible) -> Iterator[str]:
    for name in sorted({n for link in flexible.links for n in link} - {a.name for a in instance.activities}):
        yield f'A flexible link names "{name}", which is no activity.'
    resources, scenario = {resource.name for resource in instance.resources}, flexible.scenario
    risks = {
        (r.resource, r.slot) for r in scenario if r.resource in resources and 0 <= r.slot < instance.horizon
    }
    if len(risks) < len(scenario):
        yield "The flexible scenario repeats a risk, or names one that does not exist."
    shares, uncertainty = [rise.share for rise in scenario], instance.uncertainty
    allowed = all(share in (0, 1) if uncertainty.discrete else 0 <= share <= 1 for share in shares)
    if not allowed or sum(shares) > uncertainty.budget + tolerance(uncertainty.budget):
        yield "The flexible scenario takes more risks, or other shares of them, than the uncertainty allows."


def _committed(instance: Project, flexible: Flexible) -> Project:
    """With the added links and the deadline, at the scenario's prices."""
    added: dict[str, list[Link]] = {activity.name: [] for activity in instance.activities}
    for before, after in flexible.links:
        added[after].append(Link(activity=before))
    last = min(flexible.deadline, instance.horizon)
    activities = tuple(
        a.model_copy(
            update={
                "after": (*a.after, *added[a.name]),
                "deadline": last if a.deadline is None else min(last, a.deadline),
            }
        )
        for a in instance.activities
    )
    shares = {resource.name: np.zeros(instance.horizon) for resource in instance.resources}
    for rise in flexible.scenario:
        shares[rise.resource][rise.slot] = rise.share
    resources = tuple(
        r.model_copy(
            update={"price": tuple(shares[r.name] * r.price_deviation + r.price), "price_deviation": 0.0}
        )
        for r in instance.resources
    )
    return instance.model_copy(update={"activities": activities, "resources": resources, "budget": None})


def _positions(instance: Project) -> Mapping[str, int]:
    return {activity.name: index for index, activity in enumerate(instance.activities)}


def _overloads(instance: Project, modes: list[Mode], resource: Resource) -> Iterator[str]:
    """The most that unordered activities use together is all their use, less what links can hand on."""
    if resource.window or np.ptp(resource.capacity or 0):
        yield f'"{resource.name}" has a window or a changing capacity, which no flexible plan can promise.'
        return
    use = np.array([mode.use.get(resource.name, 0.0) * bool(mode.duration) for mode in modes])
    if resource.capacity is None or resource.consumable or not use.any():
        return
    unit, position = use.sum() / _UNITS, _positions(instance)
    units, arcs = np.round(use / unit).astype(np.int64), []
    for index, activity in enumerate(instance.activities):
        start, finish = 2 + 2 * index, 3 + 2 * index
        arcs += [(SOURCE, finish, units[index]), (start, SINK, units[index]), (start, finish, _UNITS)]
        arcs += [
            (3 + 2 * position[link.activity], start, _UNITS)
            for link in activity.after
            if link.link is LinkType.FS and link.lag >= 0
        ]
    peak = float(units.sum() - maximum_flow(*np.array(arcs, dtype=np.int64).T.copy()).optimal_flow()) * unit
    capacity = float(np.max(resource.capacity))
    if peak > capacity + 2 * _SLACK * max(1.0, capacity):
        yield (
            f'The flexible links let activities use {amount(peak)} of "{resource.name}" at once, '
            f"but the limit is {amount(capacity)}."
        )


def _cheapest(instance: Project, modes: list[Mode]) -> float:
    """The least cost of a timing, for activities that all have a deadline."""
    activities, position, horizon = instance.activities, _positions(instance), instance.horizon
    duration = np.array([mode.duration for mode in modes])
    first = np.array([a.release if a.pinned is None else a.pinned for a in activities])
    last = np.array([a.deadline for a in activities]) - duration
    last = np.where([a.pinned is None for a in activities], last, first)
    links = [
        (
            before,
            after,
            link.lag + (link.link[0] == "F") * duration[before] - (link.link[1] == "F") * duration[after],
        )
        for after, activity in enumerate(activities)
        for link in activity.after
        for before in [position[link.activity]]
    ]
    network = TimingNetwork(first, last, *np.array(links, dtype=np.int64).reshape(-1, 3).T)
    start, costs = network.start, np.zeros(len(network.start))
    for resource in instance.resources:
        price = np.broadcast_to(resource.price, horizon)
        paid = np.cumsum(np.modf(np.append(0.0, price)), axis=1)  # Apart, the whole parts add up exactly.
        use = np.array([mode.use.get(resource.name, 0.0) for mode in modes])[network.owner]
        if resource.consumable:
            costs += use * price[np.minimum(start, horizon - 1)]
        else:
            costs += (
                use * instance.hours * (paid[:, start + duration[network.owner]] - paid[:, start]).sum(axis=0)
            )
    return network.cheapest(costs)[0]
