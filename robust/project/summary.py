"""A schedule's summary with both levels of its worst case. Importing this loads no solver."""

from dataclasses import replace

from core.project import summary
from core.project.model import Project, Schedule
from core.summary import Figure, Summary
from core.wording import counted, currency


def summarise(instance: Project, schedule: Schedule) -> Summary:
    fixed = summary.summarise(instance, schedule)
    if not (part := schedule.flexible):
        return fixed
    figure = Figure(
        "Flexible worst case",
        f"{'' if part.exact else 'at most '}{summary.cost_text(instance, part.worst_case)}",
        f"if the starts can follow the prices, with {counted(len(part.links), 'added link')}",
        part.worst_case,
        currency(instance.timeline),
    )
    return replace(fixed, figures=(*fixed.figures, figure))
