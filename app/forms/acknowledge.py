"""The control for the doubts that a case acknowledges: a tick box for each."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from app.forms.controls import OMITTED, Control, Reading, State, Tick, join
from scenarios.verdict.codes import SLIPS, Code

_LABELS = {
    Code.IMPLAUSIBLE_TEMPERATURE: "The very low temperature is meant",
    Code.IMPLAUSIBLE_HEAT: "The small heat of the reactions is meant",
    Code.IMPLAUSIBLE_KINETICS: "The very slow or nearly spent reaction is meant",
    Code.IMPLAUSIBLE_BODY: "The unusual density, specific heat or capacity is meant",
    Code.IMPLAUSIBLE_SCENARIO: "The unusual value in the scenario, or the low charge, is meant",
    Code.EXPOSURE_GAP: "The log is right as it was read, with any gap or unused column",
}


@dataclass(frozen=True, kw_only=True)
class Ticks(Control):
    """A list of the keys whose boxes are ticked."""

    macro = "ticks"
    options: Mapping[str, Tick]

    def fill(self, value: Any, name: str, state: State) -> None:
        for key, tick in self.options.items():
            tick.fill(key in (value or ()), join(name, key), state)

    def value(self, name: str, path: str, reading: Reading) -> Any:
        return [key for key in self.options if reading.text(join(name, key))] or OMITTED

    def children(self, name: str, state: State) -> Iterator[tuple[str, Control]]:
        return ((join(name, key), tick) for key, tick in self.options.items())


def acknowledge_control() -> Ticks:
    return Ticks(
        title="Acknowledged doubts",
        description="A value that looks like a slip of unit or sign keeps a case from passing. "
        "Tick a box only if you have checked the value. The result and its report will say so.",
        advanced=True,
        options={code.value: Tick(title=_LABELS[code], description=code.value) for code in SLIPS},
    )
