"""The Plan tab's price chart, for data that may not be a valid instance."""

from typing import Any

from core.instances import Timeline
from gui.plots import Panel
from gui.presenters.sequencing.charts import price_panel
from robust.sequencing.model import Sequencing


def band_panel(price: Any, rise: Any, horizon: int, timeline: Timeline | None) -> Panel | None:
    fields = {"price": price, "price_deviation": rise, "horizon": horizon, "timeline": timeline}
    return price_panel(Sequencing.model_construct(**fields))
