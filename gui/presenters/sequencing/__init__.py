"""Robust sequencing in the window."""

from typing import TYPE_CHECKING

from core.lazy import Lazy
from gui.presenters.presenter import Presenter, Tab
from gui.presenters.protection import Protection, describe_protection

if TYPE_CHECKING:
    from robust.sequencing.model import Sequencing

TABS = (
    Tab("Data", Lazy(f"{__name__}.data:data_tab"), "What must be done, and what does it cost?"),
    Tab("Plan", Lazy(f"{__name__}.plan:PlanTab"), "What should I commit to?", first=True),
    Tab("Risk", Lazy(f"{__name__}.risk.tab:RiskTab"), "What can it cost me?"),
    Tab("Compare", Lazy(f"{__name__}.compare:make_tab"), "Which of these plans is best?"),
)


def _reach(instance: "Sequencing") -> int:
    """About as many risks as can touch one plan."""
    while_running = instance.price_deviation or any(job.running_deviations for job in instance.jobs)
    return sum(job.duration for job in instance.jobs) if while_running else len(instance.jobs)


PRESENTER = Presenter(
    icon="chart-gantt",
    tabs=TABS,
    controls=lambda: Protection(_reach),
    objective=Lazy(f"{__name__}.figures:objective_title"),
    describe=describe_protection,
    starter=Lazy(f"{__name__}.starter:starter"),
)
