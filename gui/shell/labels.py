"""The few words that tell a run from its neighbours."""

from app.catalog import KINDS, kind_named
from app.manual import CHOSEN, MANUAL
from core.instances import Instance
from core.wording import counted, number
from gui.presenters.registry import presenter_for
from storage.records import RunRecord


def run_settings(run: RunRecord) -> str:
    """The default method goes without saying."""
    kind, method = KINDS.get(run.revision.kind), run.settings.method
    words = {MANUAL: "by hand", CHOSEN: f"from run {run.details.get('front_run')}"}
    if kind:
        words[kind.method(front=run.settings.front).name] = ""
    overrides = presenter_for(run.revision.kind).describe(run.settings.overrides)
    return " · ".join(filter(None, [overrides, words.get(method, method)]))


def run_value(run: RunRecord, instance: Instance | None = None) -> str:
    """What the run found, if anything. The instance that it solved gives an objective its unit."""
    if run.objective is None:
        return counted(run.points, "plan") if run.points else ""
    return (
        kind_named(instance.kind).objective_text(instance, run.objective)
        if instance
        else number(run.objective)
    )
