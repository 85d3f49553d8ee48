"""Project planning in the window."""

from core.lazy import Lazy
from gui.presenters.presenter import Presenter, Tab
from gui.presenters.protection import Protection, describe_protection

TABS = (
    Tab("Data", Lazy(f"{__name__}.data:data_tab"), "What must be done, in what order, and with what?"),
    Tab("Plan", Lazy(f"{__name__}.plan:PlanTab"), "When does it finish, and what does it cost?", first=True),
    Tab("Risk", Lazy(f"{__name__}.risk:RiskTab"), "What can it cost if prices rise?"),
    Tab("Compare", Lazy(f"{__name__}.compare:make_tab"), "Which of these plans is best, and what moved?"),
)

_risks = Lazy(f"{__name__}.figures:risk_count")

PRESENTER = Presenter(
    icon="sitemap-outline",
    tabs=TABS,
    controls=lambda: Protection(_risks),
    objective=Lazy(f"{__name__}.figures:objective_title"),
    unit=Lazy(f"{__name__}.figures:objective_unit"),
    uncertain=lambda instance: _risks(instance) > 0,
    describe=describe_protection,
    starter=Lazy(f"{__name__}.starter:starter"),
    front_goal="Time against cost",
)
