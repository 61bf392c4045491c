"""Labels and search indexes for cases; measurements; a team's cells, policies and reviews."""

from typing import Any

import sqlalchemy as sa
from alembic import op

from app.storage import cases
from app.storage.search import similar, terms

revision = "record"
down_revision = "idempotency"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
_FIXED = (
    "id, created_at, name, cell, kind, verdict, exposure_temperature_c, peak_temperature_c,"
    " runaway_time_s, margin_k, soc_percent, version, inputs_hash, cell_version, policy,"
    " policy_version, created_by"
)


def upgrade() -> None:
    postgresql = op.get_bind().dialect.name == "postgresql"
    op.execute("DROP TRIGGER cases_unchangeable" + (" ON cases" if postgresql else ""))
    _extend_cases()
    _create_indexes()
    _create_team_tables()
    _index_stored_cases()
    _refuse("cases_unchangeable", f"UPDATE OF {_FIXED} ON cases", "a stored case never changes")
    for table in ("definitions", "policy_runs", "reviews"):
        for change in ("update", "delete"):
            _refuse(f"{table}_no_{change}", f"{change} ON {table}", "this record never changes")


def _extend_cases() -> None:
    columns: list[sa.Column[Any]] = [
        sa.Column("margin_k", sa.Double()),
        sa.Column("soc_percent", sa.Double()),
        sa.Column("inputs_hash", sa.Text(), nullable=False, server_default=""),
        sa.Column("cell_version", sa.Integer()),
        sa.Column("policy", sa.Text()),
        sa.Column("policy_version", sa.Integer()),
        sa.Column("created_by", sa.Text()),
        sa.Column("project", sa.Text()),
        sa.Column("tags", sa.JSON(), nullable=False, server_default="[]"),
        sa.Column("notes", sa.Text()),
        sa.Column("review", sa.Text()),
    ]
    for column in columns:
        op.add_column("cases", column)
    for name in ("runaway_time_s", "margin_k", "soc_percent"):
        op.create_index(f"ix_cases_{name}", "cases", [name])
    for name in ("project", "inputs_hash"):
        op.create_index(f"ix_cases_{name}_id", "cases", [name, "id"])
    # Terms take their place.
    for name in ("kind_id", "verdict_id", "created_at"):
        op.drop_index(f"ix_cases_{name}", "cases")


def _create_indexes() -> None:
    bytewise = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
    op.create_table(
        "case_terms",
        sa.Column("term", bytewise, primary_key=True),
        sa.Column("case_id", sa.BigInteger(), primary_key=True),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "case_places",
        sa.Column("place", sa.BigInteger(), primary_key=True),
        sa.Column("case_id", sa.BigInteger(), primary_key=True),
        sa.Column("sketch", sa.LargeBinary(), nullable=False),
        sqlite_with_rowid=False,
    )


def _create_team_tables() -> None:
    _create_signed(
        "measurements",
        sa.Column("case_id", _ID, sa.ForeignKey("cases.id"), nullable=False, index=True),
        *_texts("name"),
        sa.Column("notes", sa.JSON(), nullable=False),
        sa.Column("trace", sa.LargeBinary(), nullable=False),
    )
    _create_signed(
        "definitions",
        *_texts("kind", "key", "name", "comment", "digest"),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("document", sa.JSON(), nullable=False),
        sa.UniqueConstraint("kind", "key", "version"),
    )
    _create_signed(
        "policy_runs",
        sa.Column("policy_id", _ID, sa.ForeignKey("definitions.id"), nullable=False, index=True),
        *_texts("cell", "verdict", "version", "inputs_hash"),
        sa.Column("cell_version", sa.Integer()),
        sa.Column("entries", sa.JSON(), nullable=False),
    )
    _create_signed("reviews", *_texts("subject", "decision", "comment"))
    op.create_index("ix_reviews_subject_id", "reviews", ["subject", "id"])


def _create_signed(name: str, *parts: Any) -> None:
    op.create_table(
        name,
        sa.Column("id", _ID, primary_key=True),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        *_texts("created_by"),
        *parts,
        sqlite_autoincrement=True,
    )


def _texts(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.Text(), nullable=False) for name in names]


def _index_stored_cases() -> None:
    connection, schema = op.get_bind(), sa.MetaData()
    rows, contents = (
        sa.Table(name, schema, autoload_with=connection) for name in ("cases", "case_contents")
    )
    query = sa.select(rows, contents.c.inputs, contents.c.result).join(contents)
    query = query.order_by(rows.c.id).limit(500)
    last, placed = 0, set()
    while batch := connection.execute(query.where(rows.c.id > last)).mappings().all():
        for row in batch:
            last, case, result = row["id"], row["inputs"], row["result"]
            text = terms.search_text(dict(row), case, result)
            values = cases.derived(case, result) | {"search_text": text}
            connection.execute(rows.update().where(rows.c.id == last).values(values))
            terms.add(connection, last, text)
            if values["inputs_hash"] not in placed:
                placed.add(values["inputs_hash"])
                similar.add(connection, last, case)


def _refuse(trigger: str, event: str, message: str) -> None:
    if op.get_bind().dialect.name == "postgresql":
        op.execute(
            "CREATE OR REPLACE FUNCTION refuse_record_change() RETURNS trigger LANGUAGE plpgsql"
            " AS $$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = TG_ARGV[0]; END $$"
        )
        action = f"EXECUTE FUNCTION refuse_record_change('{message}')"
    else:
        action = f"BEGIN SELECT RAISE(ABORT, '{message}'); END"
    op.execute(f"CREATE TRIGGER {trigger} BEFORE {event} FOR EACH ROW {action}")
