"""How a server runs its jobs. Each field is read from TCRIT_<FIELD>."""

import os
from typing import Self

from pydantic import BaseModel, Field, ValidationError

from scenarios.inputs.errors import Fault, InputError


class JobSettings(BaseModel, frozen=True):
    job_workers: int = Field(2, ge=0, le=64)
    job_time_limit_s: float = Field(6 * 3600, gt=0)
    job_memory_limit_mb: int = Field(4096, gt=0)
    job_queue_limit: int = Field(100, gt=0)
    job_budget_s: float = Field(3, ge=0, le=60)
    job_wait_s: float = Field(50, ge=0, le=3600)
    scheduler: str | None = None

    @classmethod
    def from_environment(cls) -> Self:
        """Raises InputError."""
        given = {name: os.environ.get(_variable(name)) for name in cls.model_fields}
        try:
            return cls.model_validate({name: value for name, value in given.items() if value})
        except ValidationError as error:
            faults = (Fault(_variable(str(e["loc"][0])), e["msg"]) for e in error.errors())
            raise InputError(faults) from None


def _variable(field: str) -> str:
    return f"TCRIT_{field.upper()}"
