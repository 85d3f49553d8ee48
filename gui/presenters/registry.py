"""The presenter of each kind in `app.catalog`."""

from gui.presenters import sequencing
from gui.presenters.presenter import Presenter

_PRESENTERS = {
    "sequencing": sequencing.PRESENTER,
}


def presenter_for(kind: str) -> Presenter:
    """A workspace from a later release may hold kinds unknown here. They are listed, but do not open."""
    return _PRESENTERS.get(kind) or Presenter(icon="help-circle-outline", tabs=())
