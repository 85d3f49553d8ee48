"""The few words that tell a run from its neighbours."""

from app.catalog import KINDS
from app.manual import MANUAL
from gui.presenters.registry import presenter_for
from storage.records import RunRecord


def run_settings(run: RunRecord) -> str:
    """The default method goes without saying."""
    kind, method = KINDS.get(run.revision.kind), run.settings.method
    words = {MANUAL: "by hand"} | ({kind.methods[0].name: ""} if kind else {})
    overrides = presenter_for(run.revision.kind).describe(run.settings.overrides)
    return " · ".join(filter(None, [overrides, words.get(method, method)]))
