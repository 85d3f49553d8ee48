"""The Data tab of a depot."""

import math
from functools import partial

from core.charging.model import Charging
from gui.editors.form import FormPage
from gui.editors.pages import Halves, RecordPage
from gui.editors.tab import DataTab, Section
from gui.plots import TimeStack
from gui.presenters.charging.charts import power_panel
from gui.presenters.charging.sheets import CapacitySheet, SettingsSheet, vehicle_sheet
from gui.shell.state import State


class CapacityPage(RecordPage):
    """The chart is of the last document without mistakes."""

    def __init__(self, state: State) -> None:
        super().__init__(state, CapacitySheet, "Capacity over time")
        self.chart = TimeStack("Capacity over time")
        self.chart.continuous = True
        self.body.addWidget(Halves(self.table, self.chart), 1)

    def refresh(self) -> None:
        super().refresh()
        if isinstance(instance := self.state.instance, Charging):
            self.chart.draw(instance.timeline, math.ceil(instance.horizon), [power_panel(instance, None)])


_SECTIONS = (
    Section("Vehicles", partial(RecordPage, make=vehicle_sheet, name="Vehicles"), [vehicle_sheet]),
    Section("Capacity", CapacityPage, [CapacitySheet]),
    Section("Settings", partial(FormPage, make=SettingsSheet), [SettingsSheet]),
)


def data_tab(state: State) -> DataTab:
    return DataTab(state, _SECTIONS)
