"""Tests that were made on cells of this make. Each narrows the cell's uncertainty."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Duration, Fraction, Name, Note, Schema, Temperature, entry
from scenarios.words import percent

MAX_TESTS = 12
# What a test may have measured, with the event that it belongs to.
MEASURED = {
    "onset_temperature": "self_heating",
    "vent_temperature": "vent",
    "runaway_temperature": "runaway",
    "peak_temperature": "peak",
    "vent_time": "vent",
    "runaway_time": "runaway",
}


class MeasuredPeak(NamedTuple):
    """Of a test in which the model's cell does not run away."""

    measured: float
    modelled: float  # by the narrowed cell


@dataclass(frozen=True)
class Finding:
    """One result of a test, and what became of it."""

    said: str  # a sentence without its full stop
    share: float  # of the population before it that would show it, or a value further out
    used: bool
    harsher: bool = False  # it is not used, and shows a more dangerous cell
    together: bool = False  # it is not used because of the test's other results
    disproved: bool = False  # it is not used because of a cell in another test
    certificate: str | None = None  # the standard that was passed
    peak: MeasuredPeak | None = None
    test: int = 0  # its test's number, from 1

    def why_not_used(self) -> str:
        why = "no cell of its class would also show the test's other results"
        if self.disproved:
            why = "the cell of another of its tests would hardly have passed that standard"
        elif not self.together:
            share = f"only {percent(self.share)}" if self.share >= 1e-3 else "under 0.1 %"
            why = f"{share} of the cells that its class and earlier tests allow would show that"
        return f"A result of test {self.test} is not used. {self.said}, but {why}."


class CellTest(Schema):
    """A standard that the make has passed, or what one cell did in a scenario."""

    passed: Name | None = entry(
        "Standard passed",
        "The standard that a certificate says the cell passed, such as iec-62133-2.",
        default=None,
    )
    scenario: dict[str, Any] | None = entry(
        "Scenario",
        "The conditions of the test, written in the same way as a case's scenario.",
        default=None,
    )
    soc: Fraction = entry("State of charge", default="100 %")
    runaway: bool | None = entry("It ran away", default=None)
    vented: bool | None = entry("It vented", default=None)
    propagated: bool | None = entry(
        "It spread",
        "Whether the runaway propagated to a second cell of a stack or a module.",
        default=None,
    )
    onset_temperature: Temperature | None = entry(
        "Onset temperature",
        "The onset of self-heating: T1 in accelerating rate calorimetry (ARC).",
        default=None,
    )
    vent_temperature: Temperature | None = entry("Vent temperature", default=None)
    runaway_temperature: Temperature | None = entry(
        "Runaway temperature",
        "The temperature at which self-heating reaches 1 K/s: T2 in accelerating rate "
        "calorimetry (ARC).",
        default=None,
    )
    peak_temperature: Temperature | None = entry(
        "Peak temperature", "The highest temperature reached: T3 in ARC.", default=None
    )
    vent_time: Duration | None = entry("Time to venting", default=None)
    runaway_time: Duration | None = entry("Time to runaway", default=None)
    source: Note | None = entry(
        "Source",
        "Where the result comes from, such as the number of the test report.",
        default=None,
    )

    def measured(self) -> dict[str, float]:
        return {key: value for key in MEASURED if (value := getattr(self, key)) is not None}

    def outcomes(self) -> dict[str, bool]:
        """Whether each event came, where that is stated and no measurement of it says so."""
        shown = {MEASURED[key] for key in self.measured()}
        stated = {"runaway": self.runaway, "vent": self.vented, "propagation": self.propagated}
        return {
            name: came for name, came in stated.items() if came is not None and name not in shown
        }

    def lacks_its_rig(self) -> bool:
        """No real heater is ideal. Taken as one, its delay would be credited to the cell."""
        scenario = self.scenario or {}
        at_fixed_power = scenario.get("kind") == "heater" and not scenario.get("ramp")
        return at_fixed_power and not scenario.get("rig")

    def faults(self) -> Iterator[Fault]:
        measured = self.measured()
        results = measured or self.outcomes()
        if bool(self.passed) == (self.scenario is not None):
            yield Fault("scenario", "give either the standard that was passed, or a scenario")
        elif self.passed and results:
            message = (
                "cannot be combined with results; give those as a further test, with its scenario"
            )
            yield Fault("passed", message)
        elif self.scenario is not None and not results:
            yield Fault(
                "", f"says nothing of what happened; give runaway, vented, {', '.join(MEASURED)}"
            )
        for name, event in (("runaway", "runaway"), ("vented", "vent")):
            if getattr(self, name) is False and event in map(MEASURED.get, measured):
                yield Fault(name, f"is false, but a {event} was measured")
        for first, then in (("onset", "runaway"), ("runaway", "peak"), ("vent", "peak")):
            low, high = (measured.get(f"{each}_temperature") for each in (first, then))
            if low is not None and high is not None and low > high:
                yield Fault(f"{first}_temperature", f"is above {then}_temperature")
