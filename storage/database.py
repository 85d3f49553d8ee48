"""Opens the SQLite file, keeps its schema current, and words its failures."""

import json
import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import Connection, QueuePool, create_engine
from sqlalchemy.exc import DBAPIError

from core.errors import WorkspaceError
from storage import schema
from storage.backup import back_up

APPLICATION_ID = int.from_bytes(b"Blst")
BUSY_SECONDS = 15.0
"""How long to wait for another program's write."""

_ELSEWHERE = "or choose another with --workspace"
_CAUSES = {
    sqlite3.SQLITE_BUSY: "is locked by another program; close that program and try again",
    sqlite3.SQLITE_CANTOPEN: f"cannot be opened; check the permissions of its folder, {_ELSEWHERE}",
    sqlite3.SQLITE_CORRUPT: f"is damaged; restore a backup, {_ELSEWHERE}",
    sqlite3.SQLITE_FULL: "cannot grow because the disk is full",
    sqlite3.SQLITE_IOERR: "cannot be read or written; the disk may be full or failing",
    sqlite3.SQLITE_NOTADB: f"is damaged or is not a Ballast workspace; restore a backup, {_ELSEWHERE}",
    sqlite3.SQLITE_READONLY: f"is read-only; allow writing to it and its folder, {_ELSEWHERE}",
}


class Database:
    """Transactions on one file, from any thread."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._engine = create_engine("sqlite://", creator=self._connect, poolclass=QueuePool, max_overflow=-1)
        try:
            self._open()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self._explained(), self._engine.begin() as connection:
            connection.exec_driver_sql("BEGIN")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        if _is_sealed(self.path):
            raise self._error(_CAUSES[sqlite3.SQLITE_READONLY])
        with self._explained(), self._engine.begin() as connection:
            # A transaction that reads first would fail instead of waiting for another program's write.
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def _connect(self) -> sqlite3.Connection:
        name = self.path.absolute().as_uri() + "?mode=ro&immutable=1" * _is_sealed(self.path)
        connection = sqlite3.connect(
            name, BUSY_SECONDS, isolation_level=None, check_same_thread=False, uri=True
        )
        connection.execute("PRAGMA foreign_keys = ON")
        return connection

    def _open(self) -> None:
        with self._explained():
            if self.path.is_dir():
                raise self._error("is a folder; name a file, such as workspace.sqlite inside it")
            self.path.parent.mkdir(parents=True, exist_ok=True)
        with self.reading() as connection:
            if self._version(connection) == schema.VERSION:
                return
        from storage.migrations import upgrade

        self._use_write_ahead_log()
        with self.writing() as connection:
            # Another program may have got there first.
            if (version := self._version(connection)) != schema.VERSION:
                if version:
                    self._back_up(version)
                connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")
                upgrade(connection)

    def _back_up(self, version: str) -> None:
        try:
            back_up(self.path, version)
        except (OSError, sqlite3.Error) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            raise self._error(
                f"was not updated for this release, since its backup failed: {cause}"
            ) from error

    def _version(self, connection: Connection) -> str:
        """The last migration applied, which an empty file has none of."""
        if not connection.exec_driver_sql("SELECT count(*) FROM sqlite_master").scalar():
            return ""
        if connection.exec_driver_sql("PRAGMA application_id").scalar() != APPLICATION_ID:
            raise self._error(f"is another program's database; move it, {_ELSEWHERE}")
        version = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar() or ""
        if version > schema.VERSION:
            raise self._error(f"was written by a newer release of Ballast; update Ballast, {_ELSEWHERE}")
        return version

    def _use_write_ahead_log(self) -> None:
        """Readers then never wait. SQLite does not apply its busy timeout to this switch."""
        deadline = time.monotonic() + BUSY_SECONDS
        with self._explained(), self._engine.connect() as connection:
            while True:
                try:
                    connection.exec_driver_sql("PRAGMA journal_mode = WAL").all()
                    return
                except DBAPIError as error:
                    if _code(error.orig) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                        raise
                    time.sleep(0.02)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, sqlite3.Error) as error:
            cause = error.orig if isinstance(error, DBAPIError) else error
            raise self._error(_CAUSES.get(_code(cause), f"cannot be used: {cause}")) from error
        except json.JSONDecodeError as error:
            raise self._error(_CAUSES[sqlite3.SQLITE_CORRUPT]) from error
        except OSError as error:
            raise self._error(f"cannot be created: {os.strerror(error.errno or 0).lower()}") from error

    def _error(self, cause: str) -> WorkspaceError:
        return WorkspaceError(f"The workspace {self.path} {cause}.")


def _is_sealed(path: Path) -> bool:
    """Whether the file can only be read, and holds everything itself.

    SQLite would otherwise want files beside it even to read, and leave them behind as read-only as the workspace.
    """
    writable = os.access(path, os.W_OK) and os.access(path.parent, os.W_OK)
    return not writable and path.exists() and not path.with_name(f"{path.name}-wal").exists()


def _code(error: BaseException | None) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF
