"""A slow oven ramp that shows how the cell vents, beside the same cell sealed."""

from collections.abc import Iterator
from typing import Any, ClassVar, Literal

import numpy as np

from kinetics.solution import Solution
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import NATURAL
from scenarios.inputs.units import celsius
from scenarios.kinds.base import ScenarioSummary
from scenarios.kinds.oven import OvenProgramme
from scenarios.simulation.specimen import Specimen


class Venting(OvenProgramme):
    """An oven that by default ramps at 2 K/min to 250 °C."""

    label = "Venting"
    summary = (
        "A slow ramp until the vent opens and beyond, compared with the same cell kept sealed."
    )
    usual: ClassVar[dict[str, Any]] = {"temperature": "250 °C", "ramp": "2 K/min"}
    example: ClassVar[dict[str, Any]] = {
        "kind": "venting",
        **usual,
        "initial_temperature": "25 °C",
        "hold": "30 min",
        "convection": NATURAL,
    }

    kind: Literal["venting"] = "venting"

    def faults_in(self, case: Specimen) -> Iterator[Fault]:
        if case.cell.vent is None:
            yield Fault("cell", "has no vent block, and kind: venting needs one")
        if not case.venting:
            yield Fault(
                "venting",
                "cannot be false for kind: venting, which already compares the vented cell "
                "with the sealed one",
            )

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        summary = super().summarise(case, solution)
        sealed = case.model_copy(update={"venting": False}).simulate(trace=True)
        assert solution.trace
        assert sealed.trace
        runaway = sealed.events["runaway"]
        summary.details["sealed"] = {
            "runaway_time_s": runaway.time[0],
            "runaway_temperature_c": celsius(runaway.temperature[0]),
            "peak_temperature_c": celsius(sealed.events["peak"].temperature[0]),
            "pressure_at_runaway_kpa": _at(runaway.time[0], sealed, "pressure") / 1e3,
            "runaway_delayed_by_venting_s": solution.events["runaway"].time[0] - runaway.time[0],
        }
        if not sealed.solved[0]:
            summary.warnings.append(
                "The simulation of the sealed cell did not reach the end of the exposure."
            )
        summary.other_traces["sealed"] = sealed
        return summary


def _at(time: float, solution: Solution, column: str) -> float:
    assert solution.trace
    return float(np.interp(time, solution.trace["time"], solution.trace[column]))
