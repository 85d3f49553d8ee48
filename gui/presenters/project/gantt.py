"""The layers of a project's Gantt chart. Nothing here touches a widget."""

from collections.abc import Iterator, Mapping, Sequence

from core.arrays import Flags
from core.project.model import Project
from core.project.summary import Placed
from core.wording import ending, length, moment
from gui.editors.notations import Length
from gui.plots import Arrow, Arrows, Bar, Bars, Layer, Milestones, Panel, Pins
from gui.presenters.project.links import Predecessors
from gui.theme import Ink

_SHARE = 16


def gantt_panel(
    instance: Project, plan: Sequence[Placed], critical: Flags | None, pins: Mapping[str, int]
) -> Panel:
    """Without `critical` the plan is only a sketch. `pins` may be newer than the plan."""
    planned: list[Bar] = []
    holding: list[Bar] = []
    milestones: list[Bar] = []
    pinned: list[Bar] = []
    wished: list[Bar] = []
    for row, each in enumerate(plan):
        name, holds = each.activity.name, critical is not None and critical[row]
        tip = activity_tip(instance, each) + "\nCritical: if it slips, so does the end" * bool(holds)
        bar = Bar(row, each.start, each.finish, tip=tip, ink=Ink.RED if holds else None, key=name)
        (milestones if not each.mode.duration else holding if holds else planned).append(bar)
        if (pin := pins.get(name)) is not None:
            pinned.append(Bar(row, pin, pin, tip=f"Pinned to {moment(pin, instance.timeline)}"))
            if pin != each.start:
                wished.append(Bar(row, pin, pin + each.mode.duration))
    opacity = 0.4 if critical is None else 1
    kinds = (
        Bars(planned, "Earliest, ignoring resources" if critical is None else "Planned", opacity=opacity),
        Bars(holding, "Critical", Ink.RED),
        Bars(wished, ink=Ink.TEXT, opacity=0.25),
        Milestones(milestones, "Milestone", Ink.TEXT, opacity),
        Pins(pinned, "Pinned", Ink.TEXT),
    )
    layers: list[Layer] = [Arrows(list(_arrows(plan))), *(layer for layer in kinds if layer.bars)]
    return Panel(layers, "Activities", rows=[each.activity.name for each in plan], share=_SHARE, scrolls=True)


def focus(instance: Project, makespan: int) -> float:
    """Where the first view ends. A horizon can be far longer than any good plan."""
    return min(instance.horizon, max(4, makespan + 1 + makespan // 12))


def _arrows(plan: Sequence[Placed]) -> Iterator[Arrow]:
    rows = {each.activity.name: row for row, each in enumerate(plan)}
    for row, each in enumerate(plan):
        for link in each.activity.after:
            before, to_start = plan[rows[link.activity]], link.link[1] == "S"
            leaves = before.start if link.link[0] == "S" else before.finish
            inward = (1 if to_start else -1) * bool(each.mode.duration)
            yield Arrow(rows[link.activity], leaves, row, each.start if to_start else each.finish, inward)


def use_text(each: Placed) -> str:
    return ", ".join(f"{name} × {amount:g}" for name, amount in each.mode.use.items() if amount)


def activity_tip(instance: Project, each: Placed) -> str:
    timeline, activity = instance.timeline, each.activity
    start = moment(each.start, timeline)
    lines = [f"{activity.name} ({activity.group})" if activity.group else activity.name]
    if each.mode.duration:
        lines += [f"From {start} to {ending(each.finish, timeline)}"]
        lines += [f"Takes {length(each.mode.duration, timeline)}"]
    else:
        lines.append(f"Milestone at {start}")
    if len(activity.modes) > 1:
        lines.append(f"Mode: {each.mode_name}")
    if uses := use_text(each):
        lines.append(f"Uses {uses}")
    if activity.after:
        lines.append(f"After {Predecessors(Length(timeline)).show([dict(link) for link in activity.after])}")
    if 0 < activity.release <= instance.horizon:
        lines.append(f"Not before {moment(activity.release, timeline)}")
    if activity.deadline is not None and activity.deadline <= instance.horizon:
        lines.append(f"Done by {ending(activity.deadline, timeline)}")
    return "\n".join(lines)
