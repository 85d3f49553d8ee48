"""Pacing in the window."""

from core.lazy import Lazy
from gui.presenters.presenter import Presenter, Tab

TABS = (
    Tab("Data", Lazy(f"{__name__}.data:data_tab"), "What must be done, and what does it drain?"),
    Tab("Plan", Lazy(f"{__name__}.plan:PlanTab"), "In what order, and how hard?", first=True),
    Tab("Compare", Lazy(f"{__name__}.compare:make_tab"), "Which of these plans is quickest, and why?"),
)

PRESENTER = Presenter(
    icon="run-fast",
    tabs=TABS,
    objective=lambda run: "Total time (s)",
    unit=lambda instance: "s",
    uncertain=lambda instance: False,
    starter=Lazy(f"{__name__}.starter:starter"),
)
