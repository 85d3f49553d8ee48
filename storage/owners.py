"""Tells whether the program that owns a run is alive.

A program holds a lock on a file of its own beside the workspace. The system drops the lock however the
program ends, so reused process ids, sleep and changed clocks mislead nobody. SQLite does the locking, which
makes it portable.
"""

import glob
import sqlite3
import uuid
from contextlib import closing, suppress
from pathlib import Path


def _lock_file(workspace: Path, token: str) -> Path:
    return workspace.with_name(f"{workspace.name}-owner-{token}")


class Owner:
    """This program's claim on its unfinished runs. Make it while holding the workspace's write lock.

    That way no other program is between creating and locking its file while those of the dead are swept up.
    """

    def __init__(self, workspace: Path) -> None:
        prefix = _lock_file(workspace, "").name
        for path in workspace.parent.glob(glob.escape(prefix) + "[0-9a-f]" * 32):
            if not is_alive(workspace, path.name.removeprefix(prefix)):
                _remove(path)
        self.token = uuid.uuid4().hex
        self._path = _lock_file(workspace, self.token)
        self._lock = sqlite3.connect(self._path, isolation_level=None, check_same_thread=False)
        self._lock.execute("PRAGMA journal_mode = OFF")
        self._lock.execute("BEGIN EXCLUSIVE")

    def release(self) -> None:
        self._lock.close()
        _remove(self._path)


def is_alive(workspace: Path, token: str) -> bool:
    path = _lock_file(workspace, token)
    try:
        with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True, timeout=0)) as probe:
            probe.execute("SELECT count(*) FROM sqlite_master")
    except sqlite3.Error:
        return path.exists()  # Locked, or another user's and so not ours to judge.
    return False


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
