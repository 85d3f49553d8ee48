"""The presenter of each kind in `app.catalog`.

The first page needs every kind's icon, so a presenter refers to its model and tabs through `Lazy`.
"""

from core.lazy import Lazy
from gui.presenters.presenter import Presenter

_PRESENTERS = {
    "sequencing": Lazy("gui.presenters.sequencing:PRESENTER"),
    "project": Lazy("gui.presenters.project:PRESENTER"),
    "charging": Lazy("gui.presenters.charging:PRESENTER"),
    "pacing": Lazy("gui.presenters.pacing:PRESENTER"),
    "sprints": Lazy("gui.presenters.sprints:PRESENTER"),
}


def presenter_for(kind: str) -> Presenter:
    """A workspace from a later release may hold kinds unknown here. They are listed, but do not open."""
    known = _PRESENTERS.get(kind)
    return known.load() if known else Presenter(icon="help-circle-outline", tabs=())
