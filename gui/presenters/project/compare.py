"""What moved between schedules: each activity over its place in the first plan."""

from app.comparison import Comparison, Row
from core.project.model import Project
from core.project.summary import Placed, placed
from core.wording import length
from gui.plots import Bar, Bars, Layer, Milestones, Panel, TimeStack
from gui.presenters.compare.pictures import Picture
from gui.presenters.compare.tab import CompareTab
from gui.presenters.project.front import overlay
from gui.presenters.project.gantt import activity_tip, focus
from gui.shell.state import State
from gui.theme import Ink

_EARLIER, _LATER, _OTHER_MODE, _SAME = "Earlier", "Later", "Other mode", "Unchanged"
_INKS = {_EARLIER: Ink.BLUE, _LATER: Ink.RED, _OTHER_MODE: Ink.GREEN, _SAME: Ink.MUTED}


def make_tab(state: State) -> CompareTab:
    stack = TimeStack("What moved")

    def draw(comparison: Comparison) -> None:
        instance = comparison.instance
        assert isinstance(instance, Project)
        rows = [row for row in comparison.rows if row.assessment.solution]
        end = max((row.assessment.solution.makespan for row in rows), default=instance.horizon)
        stack.draw(instance.timeline, instance.horizon, [_moves(instance, rows)], focus(instance, end))

    return CompareTab(state, [Picture("What moved", stack, draw)], overlay())


def _fate(before: Placed, after: Placed) -> str:
    if before.number != after.number:
        return _OTHER_MODE
    return _SAME if before.start == after.start else _EARLIER if after.start < before.start else _LATER


def _moves(instance: Project, rows: list[Row]) -> Panel:
    """A line for each activity and later run. The activities that moved come first."""
    if not rows:
        return Panel([], "No plan to draw", rows=[""], scrolls=True)
    first, *others = (placed(instance, row.assessment.solution) for row in rows)
    base, run_ids = rows[0].run.id, [row.run.id for row in rows[1:] or rows]
    activities = list(zip(first, *(others or [first]), strict=True))
    activities.sort(key=lambda places: all(_fate(places[0], other) == _SAME for other in places))
    names: list[str] = []
    ghosts: list[Bar] = []
    groups: dict[str, list[Bar]] = {fate: [] for fate in _INKS}
    for before, *afters in activities:
        for run_id, after in zip(run_ids, afters, strict=True):
            fate, line, name = _fate(before, after), len(names), after.activity.name
            names.append(f"{name} · run {run_id}" if len(afters) > 1 else name)
            tip = activity_tip(instance, after)
            if shift := after.start - before.start:
                way = "later" if shift > 0 else "earlier"
                tip += f"\n{length(abs(shift), instance.timeline)} {way} than in run {base}"
            groups[fate].append(Bar(line, after.start, after.finish, tip=tip, ink=_INKS[fate]))
            if fate != _SAME:
                was = f"In run {base}: {activity_tip(instance, before)}"
                ghosts.append(Bar(line, before.start, before.finish, tip=was))
    layers: list[Layer] = [Bars(ghosts, f"In run {base}", Ink.MUTED, 0.25)] if ghosts else []
    layers += [Bars(bars, fate, _INKS[fate]) for fate, bars in groups.items() if bars]
    layers.append(Milestones([bar for bars in groups.values() for bar in bars if bar.start == bar.end]))
    heading = f"Run {run_ids[0]}" if len(run_ids) == 1 else "Activities"
    return Panel(layers, heading, rows=names, scrolls=True)
