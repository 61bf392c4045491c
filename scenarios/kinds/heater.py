"""A film heater on the cell: at constant power, or steering the surface along a ramp."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal

from pydantic import model_validator

from kinetics import exposure as physics
from kinetics.solution import Solution
from scenarios import words
from scenarios.inputs import units
from scenarios.inputs.errors import Fault, unknown
from scenarios.inputs.schema import (
    NATURAL,
    Convection,
    Duration,
    Fraction,
    HeatingRate,
    Length,
    Measure,
    Power,
    Schema,
    Temperature,
    entry,
    or_infinity,
)
from scenarios.kinds.base import ScenarioSummary, coefficient, convection_entry, cooling_in_words
from scenarios.kinds.loadable import LoadableCell
from scenarios.kinds.rig import AnyRig, rig_entry
from scenarios.loads.applied import LoadPlan, load_entry
from scenarios.loads.load import Load
from scenarios.simulation.specimen import Specimen
from scenarios.verdict.subject import Heating, Setup


class CutOff(Schema):
    """The heater goes off for good at the first of these."""

    time: Duration | None = entry("After", default=None)
    temperature: Temperature | None = entry("At a cell temperature of", default=None)
    venting: bool = entry("When the vent opens", default=False)
    runaway: bool = entry("At runaway", default=False)

    @model_validator(mode="before")
    @classmethod
    def _read_short_form(cls, data: Any) -> Any:
        """`cut_off: runaway`, `cut_off: 5 min` and `cut_off: 180 degC` need no key."""
        if not isinstance(data, str):
            return data
        if data in ("venting", "runaway"):
            return {data: True}
        for key, dimension in (("time", units.TIME), ("temperature", units.TEMPERATURE)):
            try:
                dimension.parse(data)
            except ValueError:
                continue
            return {key: data}
        known = unknown("cut-off", data, ("venting", "runaway"))
        raise ValueError(f"{known} You can also give a time or a temperature with its unit.")

    def in_words(self) -> list[str]:
        reasons = {
            f"after {words.time_span(self.time or 0)}": self.time,
            f"at {words.degrees(self.temperature or 0)}": self.temperature,
            "when the vent opens": self.venting,
            "at runaway": self.runaway,
        }
        return [reason for reason, given in reasons.items() if given]


class Heater(LoadableCell):
    """A film heater on the cell's surface."""

    label = "Film heater"
    summary = "A heater on the surface, at constant power or following a ramp."
    example: ClassVar[dict[str, Any]] = {
        "kind": "heater",
        "power": "30 W",
        "ambient": "25 °C",
        "duration": "20 min",
        "convection": NATURAL,
        "cut_off": {"runaway": True},
    }

    kind: Literal["heater"] = "heater"
    power: Power = entry("Heater power", "With a surface ramp, this is the heater's maximum power.")
    ramp: HeatingRate | None = entry(
        "Surface ramp",
        "The heating rate that the heater imposes on the cell's surface. By default, "
        "the power is constant.",
        default=None,
    )
    rig: AnyRig = rig_entry()
    ambient: Temperature = entry("Ambient temperature", default="25 °C")
    duration: Duration = entry("Duration")
    convection: Convection = convection_entry()
    cut_off: CutOff | None = entry(
        "Cut-off",
        "When the heater is switched off. By default, it heats for the whole duration.",
        default=None,
    )
    initial_temperature: Temperature | None = entry(
        "Initial temperature",
        "The default is the ambient temperature.",
        default=None,
        advanced=True,
    )
    efficiency: Fraction = entry(
        "Efficiency",
        "The share of the power that enters the cell or its rig.",
        default=1,
        advanced=True,
    )
    covered_area: Annotated[float, Measure(units.AREA, 0, 100)] = entry(
        "Covered area",
        "The surface under the heater, which loses no heat to the surroundings. If you give "
        "none, a heater rig covers the side of a cylinder or one large face of a box.",
        default="0 cm^2",
        advanced=True,
    )
    covered_height: Length | None = entry(
        "Covered height",
        "This applies only if the temperature inside the cell is resolved. By default, the "
        "heater covers the whole height of a cylinder, or has the proportions of a box's face.",
        default=None,
        advanced=True,
    )
    load: Load | None = load_entry()

    def load_plan(self) -> LoadPlan | None:
        return LoadPlan(self.load, self.duration) if self.load else None

    def rig_path(self) -> str:
        return "rig"

    def setup(self) -> Setup:
        area, height = self.covered_area, self.covered_height
        heating, off = None, self.cut_off
        if off and (off.venting or off.runaway or not (off.time is off.temperature is None)):
            until = or_infinity(off.time), or_infinity(off.temperature)
            heating = Heating(self.power, *until, self.ramp)
        return replace(
            super().setup(),
            heated=True,
            covered_area=area,
            covered_height=height,
            heating=heating,
        )

    def faults_in(self, case: Specimen) -> Iterator[Fault]:
        yield from super().faults_in(case)
        area = case.cell.shape.physics().area
        if self.covered_area > area * 1.001:
            message = f"is more than the cell's whole surface of {units.AREA.show(area, 4)}"
            yield Fault("scenario.covered_area", message)
        if self.cut_off and self.cut_off.venting and not (case.cell.vent and case.venting):
            yield Fault("scenario.cut_off.venting", "needs a cell that has a vent, and venting on")

    def critical_path(self) -> str:
        return "scenario.power"

    def exposure(self, case: Specimen) -> physics.Exposure:
        cut_off, rig = self.cut_off or CutOff.model_construct(), self.heater_rig()
        heater = physics.Heater(
            power=self.power * self.efficiency,
            ramp=self.ramp,
            covered_area=self.covered_area,
            covered_height=self.covered_height,
            until_time=or_infinity(cut_off.time),
            until_temperature=or_infinity(cut_off.temperature),
            until_vent=cut_off.venting,
            until_runaway=cut_off.runaway,
            rig=rig.physics(case.cell.shape.physics(), self.covered_area) if rig else None,
        )
        start = self.ambient if self.initial_temperature is None else self.initial_temperature
        ambient = physics.Ambient.steady(self.ambient)
        return physics.Exposure(start, self.duration, ambient, coefficient(self.convection), heater)

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        drive, rig = f"gives {self.power:g} W", self.rig_in_words(case, self.covered_area)
        if self.ramp:
            drive = f"ramps the surface at {words.ramp(self.ramp)} with up to {self.power:g} W"
        if self.efficiency < 1:
            heated = "its rig" if rig else "the cell"
            drive += f", of which {100 * self.efficiency:.0f} % enters {heated}"
        reasons = self.cut_off.in_words() if self.cut_off else []
        conditions = [
            f"The cell starts at {words.degrees(self.initial_temperature or self.ambient)} in air "
            f"at {words.degrees(self.ambient)}, for {words.time_span(self.duration)}.",
            f"A {'heater' if rig else 'film heater'} {drive}, and "
            + (f"goes off {' or '.join(reasons)}." if reasons else "stays on until the run ends."),
            *rig,
            cooling_in_words(self.convection),
        ]
        summary = ScenarioSummary(conditions, self.ambient)
        if self.ramp and (lag := self._greatest_lag(solution)) > 5:
            summary.warnings.append(
                f"The heater's power limit leaves the cell up to {lag:.0f} K behind the ramp."
            )
        return self.completed(summary, case, solution)

    def _greatest_lag(self, solution: Solution) -> float:
        assert solution.trace
        time, temperature = solution.trace["time"], solution.trace["temperature"]
        temperature = solution.trace.get("heated_surface_temperature", temperature)
        events = (solution.events[name].time[0] for name in ("vent", "runaway", "cut_off"))
        steering = time <= min(time[-1], *events)  # NaN, for an event that never came, is skipped
        return float((temperature[0] + self.ramp * time - temperature)[steering].max())
