"""What moved between orders: a lane for each plan, on one time axis."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

from app.comparison import Comparison, Row
from gui.plots import Bar, Bars, Layer, Links, Panel, Shading, TimeStack
from gui.presenters.compare.picker import run_label
from gui.presenters.compare.pictures import Picture
from gui.presenters.compare.tab import CompareTab
from gui.presenters.sequencing.charts import job_tip, price_panel
from gui.shell.state import State
from gui.theme import Ink
from robust.sequencing.model import Sequencing

_MOVED, _RETIMED, _SAME = "Moved", "Re-timed", "Unchanged"
_INKS = {_SAME: Ink.MUTED, _RETIMED: Ink.BLUE, _MOVED: Ink.RED}
_SHORT_NAME = 4
"""Longer names seldom fit in a bar, so their jobs get numbers too."""


def make_tab(state: State) -> CompareTab:
    stack = TimeStack("What moved")

    def draw(comparison: Comparison) -> None:
        instance = comparison.instance
        assert isinstance(instance, Sequencing)
        price = price_panel(instance)
        panels = [replace(price, spare=True)] if price else []
        stack.draw(instance.timeline, instance.horizon, [*panels, _lanes(instance, comparison)])

    return CompareTab(state, [Picture("What moved", stack, draw)])


def _lanes(instance: Sequencing, comparison: Comparison) -> Panel:
    rows = [row for row in comparison.rows if row.assessment.solution]
    if not rows:
        return Panel([], "No plan to draw", rows=[""])
    numbers = {name: number for number, name in enumerate(rows[0].assessment.solution.order, 1)}
    numbered = max(map(len, numbers)) > _SHORT_NAME
    groups: dict[str, list[Bar]] = {fate: [] for fate in _INKS}
    lanes: list[dict[str, Bar]] = []
    for lane, row in enumerate(rows):
        fates, starts = _fates(row), row.assessment.solution.starts
        lanes.append({})
        for job in instance.jobs:
            start, fate, number = starts[job.name], fates.get(job.name, _SAME), str(numbers[job.name])
            label, short = (f"{number} · {job.name}", number) if numbered else (job.name, "")
            tip = partial(job_tip, job, instance, start, *[fate] * (fate != _SAME))
            lanes[-1][job.name] = Bar(lane, start, start + job.duration, label, tip, short=short)
            groups[fate].append(lanes[-1][job.name])
    links = [
        (above[name], below[name])
        for (above, below), row in zip(pairwise(lanes), rows[1:], strict=True)
        for name in (row.changes.moved if row.changes else ())
    ]
    layers: list[Layer] = [Shading(instance.closed, "Closed")] if instance.closed else []
    layers += [
        Links(links, _INKS[_MOVED]),
        *(Bars(bars, fate, _INKS[fate]) for fate, bars in groups.items() if bars),
    ]
    heading = (
        f"Jobs, numbered as in run {rows[0].run.id}" if numbered else f"Jobs, against run {rows[0].run.id}"
    )
    return Panel(layers, heading, rows=[run_label(row.run) for row in rows], share=6 + min(len(rows), 10))


def _fates(row: Row) -> dict[str, str]:
    if row.changes is None:
        return {}
    return dict.fromkeys(row.changes.retimed, _RETIMED) | dict.fromkeys(row.changes.moved, _MOVED)
