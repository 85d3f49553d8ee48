"""What the window remembers between starts."""

import hashlib
import json
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QSettings

T = TypeVar("T")

_RECENT = 8


def user_settings() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "ballast", "window")


class Preferences:
    """Without `settings`, nothing is remembered. Values are JSON, since QSettings forgets their types."""

    def __init__(self, settings: QSettings | None = None) -> None:
        self._settings = settings

    def get(self, key: str, default: T) -> T:
        """The default also stands in for anything damaged."""
        try:
            value = json.loads(str(self._settings.value(key))) if self._settings else default
        except ValueError:
            return default
        return value if type(value) is type(default) else default

    def numbers(self, key: str) -> list[int]:
        values: list[Any] = self.get(key, [])
        return values if all(type(value) is int and 0 <= value < 2**31 for value in values) else []

    def set(self, key: str, value: object) -> None:
        if self._settings:
            self._settings.setValue(key, json.dumps(value))

    def recent(self) -> list[Path]:
        """The workspaces that still exist, last used first."""
        names: list[Any] = self.get("recent", [])
        return [Path(name) for name in names if isinstance(name, str) and Path(name).is_file()]

    def use(self, workspace: Path) -> None:
        paths = dict.fromkeys([workspace, *self.recent()])
        self.set("recent", [str(path) for path in paths][:_RECENT])


def selection_key(workspace: Path) -> str:
    return f"selection/{hashlib.sha256(bytes(workspace)).hexdigest()[:16]}"
