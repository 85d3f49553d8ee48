"""The Data tab of a sequencing instance."""

from functools import partial

from gui.editors.form import FormPage
from gui.editors.pages import RecordPage
from gui.editors.tab import DataTab, Section
from gui.presenters.sequencing.data.jobs import job_sheet
from gui.presenters.sequencing.data.matrices import MATRICES, MatrixPage, MatrixSheet
from gui.presenters.sequencing.data.prices import PricePage, PriceSheet
from gui.presenters.sequencing.data.settings import SettingsSheet
from gui.shell.state import State

_SECTIONS = (
    Section("Jobs", partial(RecordPage, make=job_sheet, name="Jobs"), [job_sheet]),
    Section("Prices", PricePage, [PriceSheet]),
    Section("Cost matrices", MatrixPage, [partial(MatrixSheet, matrix) for matrix in MATRICES]),
    Section("Settings", partial(FormPage, make=SettingsSheet), [SettingsSheet]),
)


def data_tab(state: State) -> DataTab:
    return DataTab(state, _SECTIONS)
