"""Studies and their trials."""

from alembic import op
from sqlalchemy import JSON, Column, DateTime, ForeignKey, Integer, Text

revision = "0002"
down_revision = "0001"


def _reference(table: str, ondelete: str = "CASCADE") -> Column[int]:
    key = ForeignKey(f"{table}.id", name=f"fk_trial_{table}_id", ondelete=ondelete)
    return Column(f"{table}_id", Integer, key, nullable=ondelete == "SET NULL", index=True)


def upgrade() -> None:
    op.create_table(
        "study",
        Column("id", Integer, primary_key=True),
        Column("name", Text, nullable=False),
        Column("source", Text),
        Column("owner", Text),
        Column("created", DateTime, nullable=False),
        Column("deleted", DateTime),
        Column("definition", JSON, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "trial",
        Column("id", Integer, primary_key=True),
        _reference("study"),
        _reference("revision"),
        _reference("run", "SET NULL"),
        Column("position", Integer, nullable=False),
        *(Column(name, Text, nullable=False) for name in ("instance", "family", "variant")),
        Column("settings", JSON, nullable=False),
    )
