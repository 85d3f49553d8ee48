"""The workspace's tables. A change here needs a migration in `storage/migrations/versions`."""

from datetime import UTC, datetime
from typing import Any

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    DateTime,
    Float,
    ForeignKey,
    Integer,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    UniqueConstraint,
)

VERSION = "0002"
"""The last migration. Knowing it here spares importing Alembic at every start."""


class Moment(TypeDecorator[datetime]):
    """An aware time, kept in UTC."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Any) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Any) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class AnyText(TypeDecorator[str]):
    """Text that may quote a file name in another encoding, which SQLite would refuse."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Any) -> str | None:
        return value and value.encode("utf-8", "backslashreplace").decode()


def _part_of(table: str, **options: Any) -> Column[int]:
    return Column(f"{table}_id", ForeignKey(f"{table}.id", ondelete="CASCADE"), nullable=False, **options)


# SQLite alters a table by copying it, and a later migration can only drop a constraint that has a name.
metadata = MetaData(
    naming_convention={
        "ix": "ix_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
    }
)

# Users quote these ids, so AUTOINCREMENT keeps one from ever being given out twice.
instances = Table(
    "instance",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("name", AnyText, nullable=False),
    Column("source", AnyText, index=True),
    Column("current", Integer, nullable=False),  # The number of the revision in use.
    Column("created", Moment, nullable=False),
    Column("updated", Moment, nullable=False),
    Column("edited", Boolean, nullable=False),  # The user's own work, which no file replaces.
    Column("deleted", Moment),
    sqlite_autoincrement=True,
)

revisions = Table(
    "revision",
    metadata,
    Column("id", Integer, primary_key=True),
    _part_of("instance"),
    Column("number", Integer, nullable=False),
    Column("digest", Text, nullable=False, index=True),
    Column("problem", Text, nullable=False),
    Column("created", Moment, nullable=False),
    Column("document", JSON, nullable=False),  # Last, so that reading the other columns skips it.
    UniqueConstraint("instance_id", "number"),
    sqlite_autoincrement=True,
)

# An edited document with mistakes, which is newer than the instance's current revision.
drafts = Table(
    "draft", metadata, _part_of("instance", primary_key=True), Column("document", JSON, nullable=False)
)

runs = Table(
    "run",
    metadata,
    Column("id", Integer, primary_key=True),
    _part_of("revision", index=True),
    Column("method", Text, nullable=False),
    Column("options", JSON, nullable=False),
    Column("overrides", JSON, nullable=False),
    Column("seed", Integer, nullable=False),
    Column("threads", Integer, nullable=False),
    Column("time_limit", Float),
    Column("backend", Text, nullable=False),
    Column("front", Boolean, nullable=False),
    Column("owner", Text, index=True),  # Set until the run ends; see `storage.owners`.
    Column("created", Moment, nullable=False),
    Column("started", Moment),
    Column("finished", Moment),
    Column("deleted", Moment),
    Column("status", Text, nullable=False),
    Column("stopped_by", Text),
    Column("objective", Float),
    Column("bound", Float),
    Column("seconds", Float, nullable=False),
    Column("reason", AnyText),
    Column("details", JSON, nullable=False),
    Column("versions", JSON, nullable=False),
    sqlite_autoincrement=True,
)

# A run with one objective has only position 0. The points of a front take those from 1, in no order.
solutions = Table(
    "solution",
    metadata,
    _part_of("run", primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("proved", Boolean, nullable=False),
    Column("objectives", JSON, nullable=False),
    Column("document", JSON, nullable=False),
)

trace_points = Table(
    "trace_point",
    metadata,
    Column("id", Integer, primary_key=True),
    _part_of("run", index=True),
    Column("seconds", Float, nullable=False),
    Column("objective", Float),
    Column("bound", Float),
)

log_lines = Table(
    "log_line",
    metadata,
    Column("id", Integer, primary_key=True),
    _part_of("run", index=True),
    Column("seconds", Float, nullable=False),
    Column("text", AnyText, nullable=False),
)

studies = Table(
    "study",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("name", AnyText, nullable=False),
    Column("source", AnyText),
    Column("owner", Text),  # Set while a program runs it.
    Column("created", Moment, nullable=False),
    Column("deleted", Moment),
    Column("definition", JSON, nullable=False),
    sqlite_autoincrement=True,
)

trials = Table(
    "trial",
    metadata,
    Column("id", Integer, primary_key=True),
    _part_of("study", index=True),
    _part_of("revision", index=True),
    Column("run_id", ForeignKey("run.id", ondelete="SET NULL"), index=True),
    Column("position", Integer, nullable=False),
    Column("instance", AnyText, nullable=False),
    Column("family", AnyText, nullable=False),
    Column("variant", AnyText, nullable=False),
    Column("settings", JSON, nullable=False),
)
