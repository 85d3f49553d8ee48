"""What moved between charging plans, and the power that each draws."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from app.comparison import Comparison, Row
from core.charging.comparison import shifts
from core.charging.model import Charging
from core.charging.summary import length_text, profile, rate_text, sessions
from gui.plots import Bar, Bars, Layer, Panel, Steps, TimeStack
from gui.presenters.charging.charts import power_panel, session_tip
from gui.presenters.compare.pictures import Picture
from gui.presenters.compare.tab import CompareTab
from gui.shell.state import State
from gui.theme import Ink

_EARLIER, _LATER, _SAME = "Charged earlier", "Charged later", "Unchanged"
_INKS = {_EARLIER: Ink.BLUE, _LATER: Ink.RED, _SAME: Ink.MUTED}


def make_tab(state: State) -> CompareTab:
    return CompareTab(state, [_picture("What moved", _moves), _picture("Power", _powers)])


def _picture(title: str, panel: Callable[[Charging, list[Row]], Panel]) -> Picture:
    stack = TimeStack(title)
    stack.continuous = True

    def draw(comparison: Comparison) -> None:
        instance = comparison.instance
        assert isinstance(instance, Charging)
        rows = [row for row in comparison.rows if row.assessment.solution]
        stack.draw(instance.timeline, math.ceil(instance.horizon), [panel(instance, rows)])

    return Picture(title, stack, draw)


def _powers(instance: Charging, rows: list[Row]) -> Panel:
    lines, text, empty = [], partial(rate_text, instance), power_panel(instance, None)
    for index, row in enumerate(rows):
        power = profile(instance, row.assessment.solution)
        total = power.rates.sum(axis=0)
        lines.append(Steps(total, f"Run {row.run.id}", Ink.series(index), edges=power.edges, text=text))
    return replace(empty, layers=[*lines, *empty.layers])


def _moves(instance: Charging, rows: list[Row]) -> Panel:
    """A line for each vehicle and later run, over its place in the first. Those that moved come first."""
    if not rows:
        return Panel([], "No plan to draw", rows=[""], scrolls=True)
    first, base, others = rows[0].assessment.solution, rows[0].run.id, rows[1:] or rows
    plans = [
        (row.run.id, shifts(first, plan), {each.job.name: each for each in sessions(instance, plan)})
        for row in others
        for plan in [row.assessment.solution]
    ]
    moved = {name for _, shifted, _ in plans for name in shifted}
    names: list[str] = []
    ghosts: list[Bar] = []
    groups: dict[str, list[Bar]] = {fate: [] for fate in _INKS}
    for before in sorted(sessions(instance, first), key=lambda each: each.job.name not in moved):
        name = before.job.name
        for run_id, shifted, charged in plans:
            line, after, fate = len(names), charged[name], _SAME
            names.append(f"{name} · run {run_id}" if len(plans) > 1 else name)
            tip = session_tip(instance, after)
            if shift := shifted.get(name):
                fate = _LATER if shift > 0 else _EARLIER
                tip += f"\n{fate} than in run {base} by {length_text(instance, abs(shift))}"
                was = f"In run {base}: {session_tip(instance, before)}"
                ghosts.append(Bar(line, before.start, before.end, tip=was))
            groups[fate].append(Bar(line, after.start, after.end, tip=tip))
    layers: list[Layer] = [Bars(ghosts, f"In run {base}", Ink.MUTED, 0.25)] if ghosts else []
    layers += [Bars(bars, fate, _INKS[fate]) for fate, bars in groups.items() if bars]
    return Panel(
        layers, f"Run {others[0].run.id}" if len(others) == 1 else "Vehicles", rows=names, scrolls=True
    )
