"""Sprint planning in the window."""

from core.lazy import Lazy
from gui.presenters.presenter import Presenter, Tab

TABS = (
    Tab("Data", Lazy(f"{__name__}.data:data_tab"), "What must be done, and how do you like to work?"),
    Tab("Plan", Lazy(f"{__name__}.plan:PlanTab"), "Which plan suits you, and what goes where?", first=True),
    Tab("Conflicts", Lazy(f"{__name__}.conflicts:ConflictTab"), "Which wishes pull against each other?"),
    Tab("Compare", Lazy(f"{__name__}.compare:make_tab"), "Which run offers the better plans?"),
)

PRESENTER = Presenter(
    icon="view-week-outline",
    tabs=TABS,
    unit=lambda instance: "",
    uncertain=lambda instance: False,
    starter=Lazy(f"{__name__}.starter:starter"),
)
