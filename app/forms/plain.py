"""What a plain form or an address holds."""

from flask import request
from pydantic import BaseModel

from scenarios import InputError


def typed(model: type[BaseModel]) -> dict[str, str]:
    """The request's values for a model's fields, without its token and its buttons."""
    values = request.form if request.method == "POST" else request.args
    return {name: values[name] for name in model.model_fields if name in values}


def by_field(error: InputError) -> dict[str, str]:
    return {fault.field: fault.message for fault in error.faults}
