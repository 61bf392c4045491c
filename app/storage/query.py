"""Parameters that come as a query string, a plain form or options."""

from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from scenarios import InputError
from scenarios.inputs.errors import Fault, unknown

Text = Annotated[str, Field(max_length=200, pattern=r"^[^\x00]*$")]


class Query(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def parse(cls, values: object) -> Self:
        """A blank is no value. Raises InputError."""
        if not isinstance(values, Mapping):
            raise InputError("expected a block of keys and values")
        given = {key: value for key, value in values.items() if value not in (None, "")}
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            faults = [
                Fault(
                    str(e["loc"][0]),
                    unknown("parameter", e["loc"][0], cls.model_fields)
                    if e["type"] == "extra_forbidden"
                    else e["msg"].replace("Input should", "must").replace("String should", "must"),
                )
                for e in error.errors()
            ]
            raise InputError(faults) from None
