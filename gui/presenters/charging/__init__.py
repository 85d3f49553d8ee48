"""Vehicle charging in the window."""

from core.lazy import Lazy
from gui.presenters.presenter import Presenter, Tab

TABS = (
    Tab(
        "Data", Lazy(f"{__name__}.data:data_tab"), "Which vehicles need what, and what does the grid supply?"
    ),
    Tab("Plan", Lazy(f"{__name__}.plan:PlanTab"), "Who charges when, and how fast?", first=True),
    Tab("Compare", Lazy(f"{__name__}.compare:make_tab"), "Which of these plans is best, and what moved?"),
)

PRESENTER = Presenter(
    icon="ev-station",
    tabs=TABS,
    objective=Lazy(f"{__name__}.figures:objective_title"),
    unit=Lazy("core.charging.summary:objective_unit"),
    uncertain=lambda instance: False,
    starter=Lazy(f"{__name__}.starter:starter"),
)
