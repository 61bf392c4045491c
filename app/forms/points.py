"""The control for a temperature trace: a table that is typed, pasted or uploaded."""

from dataclasses import dataclass
from typing import Any

from app.forms.controls import Control, Reading, State
from app.forms.upload import uploaded
from scenarios.inputs.units import TEMPERATURE, TIME
from scenarios.kinds import profile
from scenarios.tables.logs.provenance import Provenance


@dataclass(frozen=True, kw_only=True)
class Points(Control):
    """It holds the table's text, which the schema reads."""

    macro = "points"

    def fill(self, value: Any, name: str, state: State) -> None:
        state[name] = value if isinstance(value, str) else as_text({"ambient": value or []})

    def value(self, name: str, path: str, reading: Reading) -> Any:
        text = reading.text(name)
        # The schema would take a single line for the name of a file.
        return text if "\n" in text else []

    def from_file(self, raw: bytes, filename: str, answers: str) -> Any:
        with uploaded(raw, filename, answers) as (table, file):
            return as_text(profile.from_table(table, file.columns))

    def holds(self, value: Any) -> bool:
        return isinstance(value, list)


def as_text(scenario: dict[str, Any]) -> str:
    """A profile's points, under remarks on how they were read."""
    rows = [
        (TIME.parse(p["time"]), TEMPERATURE.parse(p["temperature"])) for p in scenario["ambient"]
    ]
    if rows and rows[0][0] > 0:
        # A table is read as starting at its first row.
        rows.insert(0, (TIME.parse("0 s"), rows[0][1]))
    unit = "min" if all(time % 60 == 0 for time, _ in rows) else "s"
    lines = (
        f"{TIME.in_unit(time, unit):.12g}, {round(TEMPERATURE.in_unit(kelvin), 9):.12g}"
        for time, kelvin in rows
    )
    remarks = Provenance.model_validate(scenario.get("provenance") or {}).remarks()
    return remarks + "\n".join((profile.HEADER.format(unit), *lines))
