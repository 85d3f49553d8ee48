"""The copy of a workspace that is made before a migration."""

import os
import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path


def back_up(workspace: Path, version: str) -> Path:
    """Copy it whole or not at all, and over no earlier copy. The caller holds the write lock."""
    names = (f"{workspace.stem}.backup-{version}{f'-{n}' * (n > 1)}{workspace.suffix}" for n in count(1))
    target = next(path for path in map(workspace.with_name, names) if not os.path.lexists(path))
    draft = workspace.with_name(f"{workspace.name}-backup")
    try:
        draft.unlink(missing_ok=True)
        draft.touch(workspace.stat().st_mode & 0o777)
        with closing(sqlite3.connect(workspace)) as source, closing(sqlite3.connect(draft)) as copy:
            source.backup(copy)
        return draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
