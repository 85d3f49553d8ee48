"""Small random instances, and their fronts by trying every plan against the thesis' definitions."""

import random
from itertools import groupby, product

from core.sprints.model import Sprints


def sketch(durations, sprints, deadlines=(), capacity=10, **keys):
    activities = [{"name": f"A{i}", "duration": duration} for i, duration in enumerate(durations)]
    for activity, deadline in zip(activities, deadlines, strict=False):
        activity["deadline"] = deadline
    return Sprints.parse(
        {"name": "T", "sprints": sprints, "capacity": capacity, "activities": activities, **keys}
    )


def small(seed):
    dice = random.Random(seed)
    size = dice.randint(1, 5)
    sprints = dice.randint(2, {5: 5, 4: 7}.get(size, 12))
    wishes = {
        "work": dice.randint(1, 3),
        "rest": dice.randint(0, 2),
        "deadline_buffer": dice.randint(0, 2),
        "spare": dice.randint(0, 5),
    }
    durations = [dice.randint(2, 18) / 2 for _ in range(size)]
    deadlines = [dice.choice([None, dice.randint(0, sprints)]) for _ in range(size)]
    return sketch(durations, sprints, deadlines, min_fill=dice.choice([0, 3, 6]), preferences=wishes)


def edits(one, other):
    row = list(range(len(other) + 1))
    for i, a in enumerate(one, 1):
        previous, row = row, [i]
        for j, b in enumerate(other):
            row.append(min(previous[j] + (a != b), previous[j + 1] + 1, row[-1] + 1))
    return row[-1]


def rhythm(used, work, rest):
    if not rest:
        return used.count(False)
    windows = [[]]
    for working, run in groupby(used + [False] * rest):
        if working and windows[-1]:
            windows.append([])
        windows[-1] += run
    return sum(edits(window, [True] * work + [False] * rest) for window in windows)


def true_front(instance):
    """The undominated objectives among the plans with the fewest underfilled sprints."""
    wishes, found = instance.preferences, {}
    for plan in product(range(instance.sprints), repeat=len(instance.activities)):
        fill, early = [0] * (max(plan) + 1), []
        for activity, sprint in zip(instance.activities, plan, strict=True):
            fill[sprint] += activity.duration
            if activity.deadline is not None:
                early.append(activity.deadline - sprint)
        if max(fill) <= instance.capacity and min(early, default=0) >= 0:
            used = [held for held in fill if held]
            values = (
                max(plan),
                len(used),
                rhythm([held > 0 for held in fill], wishes.work, wishes.rest),
                sum((each - wishes.deadline_buffer) ** 2 for each in early),
                sum((instance.capacity - f - wishes.spare) ** 2 for f in used if f >= instance.min_fill),
            )
            found.setdefault(sum(held < instance.min_fill for held in used), set()).add(values)
    front = []
    for point in sorted(found[min(found)] if found else ()):
        if not any(all(a <= b for a, b in zip(other, point, strict=True)) for other in front):
            front.append(point)
    return set(front)
