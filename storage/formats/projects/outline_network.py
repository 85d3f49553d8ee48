"""An outline's tasks as activities in slots, with the summaries' links and constraints passed down."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from core.errors import InputError
from core.instances.record import shown
from core.project.model import LinkType
from storage.formats.imports import Notes
from storage.formats.imports.frame import slots_down, slots_up
from storage.formats.projects.outline_parts import Remarks, Task, When
from storage.formats.projects.outline_timing import Tie, Work, time_early

_SPARE_LINKS = 8
"""A milestone is added only if it saves more links than this."""


class Names:
    """Hands out names that differ. A numbered name never takes one that the file uses."""

    def __init__(self, wanted: Iterable[str]) -> None:
        self._wanted = set(wanted)
        self._counts: dict[str, int] = {}

    def take(self, name: str) -> str:
        unique = name
        while unique in self._counts or (unique != name and unique in self._wanted):
            self._counts[name] += 1
            unique = f"{name} ({self._counts[name]})"
        self._counts[unique] = 1
        return unique


class Network:
    """`works` are the activities, and `leaves` has those under each task by its id."""

    def __init__(
        self, tasks: Sequence[Task], slot_minutes: int, minutes: Callable[[When], float], notes: Notes
    ) -> None:
        self._slot, self._minutes, self._notes, self.remarks = slot_minutes, minutes, notes, Remarks()
        self._tasks = {task.id: task for task in tasks}
        if len(self._tasks) < len(tasks):
            twice = next(task for task in tasks if self._tasks[task.id] is not task)
            raise InputError(f"two tasks have the id {shown(twice.id)}")
        self.summaries = {task.parent for task in tasks} & self._tasks.keys()
        self._names = Names(task.name for task in tasks)
        self._groups = Names(task.name for task in tasks if task.id in self.summaries)
        self.names = {task.id: self._name(task) for task in tasks}
        self.works: list[Work] = []
        self.leaves: dict[str, list[Work]] = {task.id: [] for task in tasks}
        self._gates: dict[str, Work] = {}
        for task in tasks:
            if task.id not in self.summaries:
                self._add(task)
        self._link(tasks)

    def _name(self, task: Task) -> str:
        names = self._groups if task.id in self.summaries else self._names
        if (name := names.take(task.name if task.name.strip() else f"Task {task.id}")) != task.name:
            self.remarks.add(self._notes.assumed, "Repeated or blank task names were made unique", name)
        return name

    def _slots(self, minutes: float, what: str, task: Task, up: bool = True) -> int:
        exact = minutes / self._slot
        if (slots := slots_up(exact) if up else slots_down(exact)) != round(exact, 6):
            said = f"{what} rounded {'up' if up else 'down'} to whole slots"
            self.remarks.add(self._notes.rounded, said, self.names[task.id])
        return slots

    def _add(self, task: Task) -> None:
        if task.minutes < 0:
            raise InputError(f"the duration of {shown(task.name)} is negative")
        duration, group = self._slots(task.minutes, "Durations", task), self.names.get(task.parent or "", "")
        work = Work(self.names[task.id], duration, group, use=dict(task.use), started=task.started)
        self.works.append(work)
        above: Task | None = task
        while above:
            if work in self.leaves[above.id][-1:]:
                raise InputError(f"{shown(above.name)} is its own summary task")
            self.leaves[above.id].append(work)
            above = self._tasks.get(above.parent or "")

    def _link(self, tasks: Sequence[Task]) -> None:
        plain, summary, either = [], [], []
        for task in tasks:
            for link in dict.fromkeys(task.after):
                before, after = self.leaves.get(link.task), self.leaves[task.id]
                if not before or not set(before).isdisjoint(after):
                    what = (
                        "Links to a task's own summary or to itself" if before else "Links to missing tasks"
                    )
                    self.remarks.add(self._notes.left_out, what, self.names[task.id])
                    continue
                found = link.task, after, link.link, self._slots(link.lag, "Lags", task)
                if (link.link[0] == "S" and len(before) > 1) or (link.link[1] == "F" and len(after) > 1):
                    either.append(found)
                    what = (
                        "A link from a summary's start or to its finish goes to the task in it that starts "
                        "first or finishes last without levelling, for"
                    )
                    self.remarks.add(self._notes.assumed, what, self.names[task.id])
                elif len(before) == len(after) == 1:
                    plain.append(found)
                else:
                    summary.append(found)
        for found in (*plain, *summary):
            self._tie(*found)
        for task in tasks:
            if task.id not in self.summaries:
                self._constrain(task)
        time_early(self.works)
        for task in tasks:
            if task.id in self.summaries and self.leaves[task.id]:
                self._constrain(task)
        for found in either:
            time_early(self.works)
            self._tie(*found)
        time_early(self.works)

    def _tie(self, source: str, after: list[Work], link: LinkType, lag: int) -> None:
        before = _tails(self.leaves[source]) if link[0] == "F" else [_first(self.leaves[source])]
        after = _heads(after) if link[1] == "S" else [_last(after)]
        if source in self._gates and link[0] == "F":
            before = [self._gates[source]]
        elif len(before) * len(after) > len(before) + len(after) + _SPARE_LINKS:
            name, ties = self.names[source], [Tie(work, LinkType.FS, 0) for work in before]
            gate = self._gates[source] = Work(self._names.take(f"{name} finished"), 0, name, ties)
            self.works.insert(self.works.index(self.leaves[source][-1]) + 1, gate)
            self.remarks.add(
                self._notes.assumed, "Milestones were added to carry summaries' links", gate.name
            )
            before = [gate]
        for work in after:
            work.after += [tie for each in before if (tie := Tie(each, link, lag)) not in work.after]

    def _constrain(self, task: Task) -> None:
        works, slot = self.leaves[task.id], partial(self._date, task)
        first, last = _first(works), _last(works)
        for start in (task.start_from, task.start_on):
            if start is not None and (start is task.start_from or len(works) > 1):
                for work in works:
                    work.release = max(work.release, slot(start))
        for finish in (task.finish_by, task.finish_on):
            if finish is not None and (finish is task.finish_by or len(works) > 1):
                for work in works:
                    work.finish_by(slot(finish, up=False))
        if task.finish_from is not None:
            last.release = max(last.release, slot(task.finish_from) - last.duration)
        if task.start_by is not None:
            first.finish_by(slot(task.start_by, up=False) + first.duration)
        if task.finish_on is not None:
            last.pinned = slot(task.finish_on) - last.duration
        if task.start_on is not None:
            first.pinned = slot(task.start_on)

    def _date(self, task: Task, when: When, up: bool = True) -> int:
        return self._slots(self._minutes(when), "Dates", task, up)


def _first(works: list[Work]) -> Work:
    return min(works, key=lambda work: work.early)


def _last(works: list[Work]) -> Work:
    return max(works, key=lambda work: work.early + work.duration)


def _follows(work: Work) -> list[Work]:
    """The predecessors that surely finish before the work starts."""
    return [] if work.started else [t.before for t in work.after if t.link == LinkType.FS and t.lag >= 0]


def _heads(works: list[Work]) -> list[Work]:
    inside = {work for work in works if not work.started}
    return [work for work in works if inside.isdisjoint(_follows(work))] or works


def _tails(works: list[Work]) -> list[Work]:
    followed = {before for work in works for before in _follows(work)}
    return [work for work in works if work not in followed] or works
