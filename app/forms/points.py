"""The control for a temperature trace: a table that is typed, pasted or uploaded."""

from dataclasses import dataclass
from typing import Any

from app.forms.controls import OMITTED, Control, Reading, State
from scenarios import InputError
from scenarios.inputs.units import TEMPERATURE, TIME
from scenarios.kinds.profile import points_from_table


@dataclass(frozen=True, kw_only=True)
class Points(Control):
    macro = "points"

    def fill(self, value: Any, name: str, state: State) -> None:
        rows = [(TIME.parse(p["time"]), TEMPERATURE.parse(p["temperature"])) for p in value or ()]
        if rows and rows[0][0] > 0:
            # A table is read as starting at its first row.
            rows.insert(0, (TIME.parse("0 s"), rows[0][1]))
        unit = "min" if all(time % 60 == 0 for time, _ in rows) else "s"
        lines = (
            f"{TIME.in_unit(time, unit):.12g}, {round(TEMPERATURE.in_unit(kelvin), 9):.12g}"
            for time, kelvin in rows
        )
        state[name] = "\n".join((f"time ({unit}), temperature (°C)", *lines))

    def value(self, name: str, path: str, reading: Reading) -> Any:
        try:
            return self.from_file(reading.text(name).encode(), "the table")
        except InputError as error:
            reading.faults += error.under(path).faults
            return OMITTED

    def from_file(self, raw: bytes, filename: str) -> Any:
        return points_from_table(raw, filename)

    def holds(self, value: Any) -> bool:
        return isinstance(value, list)
