"""The tables of the database."""

from app.storage.models import (
    accounts,
    audit,
    cases,
    definitions,
    idempotency,
    jobs,
    search,
    secrets,
)
from app.storage.models.base import Base

MODULES = (accounts, audit, cases, definitions, idempotency, jobs, search, secrets)
"""Importing a module adds its tables to `SCHEMA`."""
SCHEMA = Base.metadata
