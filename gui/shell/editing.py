"""The document being edited, the undo history of each instance, and when edits are saved."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoGroup, QUndoStack

from storage.records import Document

SAVE_AFTER_MS = 200


class Step(QUndoCommand):
    """Anything that can be undone."""

    def __init__(self, label: str, do: Callable[[], object], undo: Callable[[], object]) -> None:
        super().__init__(" ".join(label.split()))  # Qt would take a line break to end the label.
        self._do, self._undo = do, undo

    def redo(self) -> None:
        self._do()

    def undo(self) -> None:
        self._undo()


class Editing(QObject):
    """`due` asks for an instance's document to be saved. With no instance, history is the workspace's."""

    changed = Signal()
    due = Signal(int, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.document: Document = {}
        self.history = QUndoGroup(self)
        self._instance_id: int | None = None
        self._stacks: dict[int | None, QUndoStack] = {}
        self._edited: dict[int | None, Document] = {}
        self._failed: set[int | None] = set()
        self._soon = QTimer(self, singleShot=True, interval=SAVE_AFTER_MS)
        self._soon.timeout.connect(self._save)
        self.history.setActiveStack(self.stack(None))

    @property
    def pending(self) -> bool:
        return self._soon.isActive()

    def stack(self, instance_id: int | None) -> QUndoStack:
        if instance_id not in self._stacks:
            self._stacks[instance_id] = QUndoStack(self.history)
        return self._stacks[instance_id]

    def turn_to(self, instance_id: int | None, stored: Document) -> bool:
        """Whether the document is another now. What was edited here is at least as new as what is stored."""
        self.flush()
        document = self._edited.get(instance_id, stored)
        if instance_id == self._instance_id and (document is self.document or document == self.document):
            return False
        self._instance_id, self.document = instance_id, document
        self.history.setActiveStack(self.stack(instance_id))
        return True

    def edit(self, label: str, document: Document) -> None:
        if self._instance_id is not None and document != self.document:
            step = Step(label, partial(self._become, document), partial(self._become, self.document))
            self.stack(self._instance_id).push(step)

    def flush(self) -> None:
        if self.pending:
            self._save()
        while self._failed:
            instance_id = self._failed.pop()
            self.due.emit(instance_id, self._edited[instance_id])

    def unsaved(self, instance_id: int) -> None:
        """Saving failed, so the next flush tries again."""
        self._failed.add(instance_id)

    def _become(self, document: Document) -> None:
        self.document = self._edited[self._instance_id] = document
        self._soon.start()
        self.changed.emit()

    def _save(self) -> None:
        self._soon.stop()
        self.due.emit(self._instance_id, self.document)
