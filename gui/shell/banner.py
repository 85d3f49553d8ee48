"""The notice above the page: what failed, what was saved, and what was deleted, with a way back."""

from gui.shell.files import Files
from gui.shell.housekeeping import Housekeeping, called
from gui.shell.state import State
from gui.widgets.notice import Notice
from storage.records import InstanceRecord, RunRecord


class Banner(Notice):
    def __init__(self, state: State, housekeeping: Housekeeping, files: Files) -> None:
        super().__init__(closable=True)
        self.setObjectName("banner")
        self._about_mistakes = False
        self._state = state
        self.undo = self.add_button("Undo")
        history = state.editing.history
        self.undo.clicked.connect(history.undo)
        history.indexChanged.connect(self._withdraw_offer)
        history.activeStackChanged.connect(self._withdraw_offer)
        housekeeping.deleted.connect(self._offer_undo)
        files.saved.connect(lambda file: self.say("Saved", file))
        state.failed.connect(self._complain)
        state.revealed.connect(self.clear)
        state.mistakes_changed.connect(self._clear_if_mended)
        self.clear()

    def say(self, title: str, detail: str = "", problem: bool = False) -> None:
        self._about_mistakes = False
        super().say(title, detail, problem)

    def _complain(self, title: str, cause: str) -> None:
        self.say(title, cause, problem=True)
        self._about_mistakes = bool(self._state.mistakes)

    def _clear_if_mended(self) -> None:
        if self._about_mistakes and not self._state.mistakes:
            self.clear()

    def _offer_undo(self, record: InstanceRecord | RunRecord) -> None:
        self.say(f"Deleted {called(record)}")
        self.undo.show()

    def _withdraw_offer(self) -> None:
        """Undo would now undo something else."""
        if not self.undo.isHidden():
            self.clear()
