"""A differential scanning calorimeter: a small sealed sample, held on a temperature ramp."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, ClassVar, Literal

import numpy as np

from kinetics.exposure import Ambient, Exposure
from kinetics.solution import Settings, Solution
from scenarios import words
from scenarios.cells.reaction import Reaction
from scenarios.inputs.errors import Fault, unknown
from scenarios.inputs.schema import HeatingRate, Name, Temperature, entry
from scenarios.inputs.units import celsius
from scenarios.kinds.base import CellScenario, ScenarioSummary
from scenarios.simulation.specimen import Specimen
from scenarios.verdict.checks.base import Check
from scenarios.verdict.checks.calorimeter import NoRunawayAtAll


def is_stage_of(material: str, name: str) -> bool:
    """`cathode`, `cathode_2` and so on are the stages of one material."""
    return re.fullmatch(rf"{re.escape(material)}(_\d+)?", name) is not None


def peak_of(x: np.ndarray, y: np.ndarray) -> float:
    """Where `y` is greatest, by the parabola through its highest point and those beside it."""
    top = int(np.argmax(y))
    if not 0 < top < len(x) - 1:
        return float(x[top])
    rows = slice(top - 1, top + 2)
    middles = (x[rows][1:] + x[rows][:-1]) / 2
    slopes = np.diff(y[rows]) / np.maximum(np.diff(x[rows]), 1e-300)
    return float(np.interp(0.0, -slopes, middles))


class Dsc(CellScenario):
    """The heat flow of the cell's contents, or of one material, at a constant heating rate."""

    label = "DSC"
    resolvable = False  # a sample of milligrams
    summary = (
        "Differential scanning calorimetry (DSC): heat flow against temperature at a "
        "constant heating rate."
    )
    example: ClassVar[dict[str, Any]] = {"kind": "dsc", "ramp": "10 K/min"}

    kind: Literal["dsc"] = "dsc"
    ramp: HeatingRate = entry("Heating rate", default="10 K/min")
    start: Temperature = entry("From", default="25 °C")
    end: Temperature = entry("To", default="500 °C")
    sample: Name | None = entry(
        "Sample",
        "Name one reaction, such as cathode, to get its heat per gram of reactant. By default, "
        "all reactions are scanned, per gram of cell.",
        default=None,
    )

    def faults(self) -> Iterator[Fault]:
        if self.end < self.start + 1:
            yield Fault("end", "must be at least 1 K above start")

    def faults_in(self, case: Specimen) -> Iterator[Fault]:
        if self.sample and not self._reactions(case):
            names = [reaction.name for reaction in case.cell.reactions]
            yield Fault("scenario.sample", unknown("reaction", self.sample, names))

    def required_checks(self) -> list[Check]:
        return [NoRunawayAtAll()]

    def exposure(self, case: Specimen) -> Exposure:
        duration = (self.end - self.start) / self.ramp
        furnace = Ambient.through([(0.0, self.start), (duration, self.end)])
        return Exposure(self.start, duration, furnace, convection=0.0, imposed=True)

    def simulate(self, case: Specimen, settings: Settings) -> Solution:
        from kinetics.lumped import simulate

        # A pan is sealed and holds no circuit, so nothing boils off and nothing shorts.
        cell = case.physical_cell()
        names = {reaction.name for reaction in self._reactions(case)}
        sample = replace(
            cell,
            reactions=tuple(reaction for reaction in cell.reactions if reaction.name in names),
            vent=None,
            short=None,
        )
        return simulate(sample, self.exposure(case), replace(settings, look_ahead=False))

    def _reactions(self, case: Specimen) -> list[Reaction]:
        reactions = case.cell.at_charge(case.soc).reactions
        return [r for r in reactions if not self.sample or is_stage_of(self.sample, r.name)]

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        assert solution.trace
        reactions, volume = self._reactions(case), case.cell.shape.physics().volume
        mass = max(r.reactant_mass(volume) for r in reactions) if self.sample else case.cell.mass
        grams = max(1e3 * mass, 1e-300)
        temperature = celsius(solution.trace["temperature"])
        flows = {r.name: solution.trace[f"{r.name}_heat"] / grams for r in reactions}
        heats = {name: solution.heat_released[name][0] / grams for name in flows}
        total = sum(flows.values(), np.zeros_like(temperature))

        def figures(flow: np.ndarray, heat: float) -> dict[str, float | None]:
            flow = flow if heat >= 0 else -flow
            return {
                "peak_temperature_c": peak_of(temperature, flow) if flow.max() > 0 else None,
                "peak_heat_flow_w_per_g": np.copysign(flow.max(), heat),
                "heat_j_per_g": heat,
            }

        what = f"its {self.sample}" if self.sample else "the cell's contents"
        summary = ScenarioSummary(
            [
                f"A sealed sample of {what} is held on a ramp of {words.ramp(self.ramp)} from "
                f"{words.degrees(self.start)} to {words.degrees(self.end)}. Heat is per gram of "
                f"{'reactant' if self.sample else 'cell'}, and positive where it is released."
            ],
            details={
                "dsc": figures(total, sum(heats.values())),
                "dsc_by_reaction": [
                    {"reaction": name} | figures(flow, heats[name]) for name, flow in flows.items()
                ],
            },
            trace={"heat_flow_w_per_g": total}
            | {f"{name}_heat_flow_w_per_g": flow for name, flow in flows.items()},
        )
        if total.max() > 0 and total[-1] > 0.05 * total.max():
            summary.warnings.append("The sample is still reacting when the scan ends.")
        return summary
