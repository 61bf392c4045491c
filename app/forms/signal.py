"""The control for a current, a power or a speed over time: typed, pasted or uploaded."""

from dataclasses import dataclass
from typing import Any

from app.forms.controls import Text
from app.forms.upload import uploaded
from scenarios import InputError
from scenarios.loads.load import SIGNALS


@dataclass(frozen=True, kw_only=True)
class Signal(Text):
    """It holds the table's text, which the schema reads. A long upload comes back packed."""

    macro = "points"
    role: str

    def from_file(self, raw: bytes, filename: str, answers: str) -> Any:
        try:
            with uploaded(raw, filename, answers) as (table, file):
                return SIGNALS[self.role].from_table(table, file.columns, file.discharge).text
        except InputError:
            raise
        except ValueError as error:
            raise InputError(str(error)) from None
