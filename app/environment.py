"""Reads settings from the environment."""

import os
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from scenarios.inputs.errors import Fault, InputError

_Model = TypeVar("_Model", bound=BaseModel)


def from_environment(model: type[_Model]) -> _Model:
    """Each field `some_name` from TCRIT_SOME_NAME, or else its default. Raises InputError."""
    given = {name: os.environ.get(_variable(name)) for name in model.model_fields}
    try:
        return model.model_validate({name: value for name, value in given.items() if value})
    except ValidationError as error:
        faults = (Fault(_variable(str(e["loc"][0])), e["msg"]) for e in error.errors())
        raise InputError(faults) from None


def _variable(field: str) -> str:
    return f"TCRIT_{field.upper()}"
