"""How good a plan is proved to be, as a headline."""

from core.wording import percent
from gui.widgets.headlines import Headline


def proof(subject: str, gap: float | None) -> Headline:
    if gap is None:
        return Headline("Proved", "No bound", "This run has no bound on how good a plan can be.")
    if gap == 0:
        return Headline("Proved", "Best possible", f"No plan has a lower {subject}.")
    return Headline("Proved within", percent(gap), f"No plan improves on this {subject} by more.")
