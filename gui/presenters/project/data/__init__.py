"""The Data tab of a project."""

from functools import partial

from gui.editors.form import FormPage
from gui.editors.pages import RecordPage
from gui.editors.tab import DataTab, Section
from gui.presenters.project.data.activities import LinkSheet, activity_sheet, mode_sheet
from gui.presenters.project.data.over_time import OverTimePage
from gui.presenters.project.data.resources import ResourcePage, ResourceSheet
from gui.presenters.project.data.settings import SettingsSheet
from gui.shell.state import State

_SECTIONS = (
    Section("Activities", partial(RecordPage, make=activity_sheet, name="Activities"), [activity_sheet]),
    Section("Modes", partial(RecordPage, make=mode_sheet, name="Modes"), [mode_sheet]),
    Section("Links", partial(RecordPage, make=LinkSheet, name="Links"), [LinkSheet]),
    Section("Resources", ResourcePage, [ResourceSheet]),
    Section("Over time", OverTimePage, []),
    Section("Settings", partial(FormPage, make=SettingsSheet), [SettingsSheet]),
)


def data_tab(state: State) -> DataTab:
    return DataTab(state, _SECTIONS)
