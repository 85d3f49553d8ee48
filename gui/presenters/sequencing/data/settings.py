"""What holds for the whole instance."""

from typing import Any

from core.errors import Path
from gui.editors.document import Document
from gui.editors.settings import TimedSettings
from gui.presenters.sequencing.data.horizon import horizon_of, with_horizon


class SettingsSheet(TimedSettings):
    def __init__(self, document: Document) -> None:
        super().__init__(document, horizon_of(document))

    def with_setting(self, document: Document, path: Path, value: Any) -> Document:
        if path == ("horizon",):
            return with_horizon(document, value)
        return super().with_setting(document, path, value)
