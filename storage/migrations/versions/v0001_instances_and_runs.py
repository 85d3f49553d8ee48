"""Instances, their revisions, and runs."""

from typing import Any

from alembic import op
from sqlalchemy import JSON, Boolean, Column, DateTime, Float, ForeignKey, Integer, Text, UniqueConstraint

revision = "0001"
down_revision = None


def _required(**types: Any) -> list[Column[Any]]:
    return [Column(name, type_, nullable=False) for name, type_ in types.items()]


def _optional(**types: Any) -> list[Column[Any]]:
    return [Column(name, type_) for name, type_ in types.items()]


def _id() -> Column[int]:
    return Column("id", Integer, primary_key=True)


def _parent(table: str, parent: str, **options: Any) -> Column[int]:
    key = ForeignKey(f"{parent}.id", name=f"fk_{table}_{parent}_id", ondelete="CASCADE")
    return Column(f"{parent}_id", Integer, key, nullable=False, **options)


def upgrade() -> None:
    op.create_table(
        "instance",
        _id(),
        *_required(kind=Text, name=Text, current=Integer, created=DateTime, updated=DateTime),
        Column("source", Text, index=True),
        *_required(edited=Boolean),
        *_optional(deleted=DateTime),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "revision",
        _id(),
        _parent("revision", "instance"),
        Column("digest", Text, nullable=False, index=True),
        *_required(problem=Text, number=Integer, created=DateTime, document=JSON),
        UniqueConstraint("instance_id", "number", name="uq_revision_instance_id_number"),
        sqlite_autoincrement=True,
    )
    op.create_table("draft", _parent("draft", "instance", primary_key=True), *_required(document=JSON))
    op.create_table(
        "run",
        _id(),
        _parent("run", "revision", index=True),
        Column("owner", Text, index=True),
        *_required(method=Text, options=JSON, overrides=JSON, seed=Integer, threads=Integer, backend=Text),
        *_required(front=Boolean, created=DateTime, status=Text, seconds=Float, details=JSON, versions=JSON),
        *_optional(time_limit=Float, started=DateTime, finished=DateTime, stopped_by=Text),
        *_optional(objective=Float, bound=Float, reason=Text, deleted=DateTime),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "solution",
        _parent("solution", "run", primary_key=True),
        Column("position", Integer, primary_key=True),
        *_required(proved=Boolean, objectives=JSON, document=JSON),
    )
    op.create_table(
        "trace_point",
        _id(),
        _parent("trace_point", "run", index=True),
        *_required(seconds=Float),
        *_optional(objective=Float, bound=Float),
    )
    op.create_table(
        "log_line", _id(), _parent("log_line", "run", index=True), *_required(seconds=Float, text=Text)
    )
