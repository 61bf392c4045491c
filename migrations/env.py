"""Runs the revisions on the connection that `app.storage.database` hands over."""

from alembic import context

from app.storage.models import SCHEMA

context.configure(connection=context.config.attributes["connection"], target_metadata=SCHEMA)
with context.begin_transaction():
    context.run_migrations()
