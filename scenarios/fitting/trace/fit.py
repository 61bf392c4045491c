"""Heat transfer, net heater power or chosen kinetics from an oven's or a heater's log."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

import numpy as np

from scenarios import words
from scenarios.cells.cell import Cell
from scenarios.fitting.base import Fit, Progress, Reading, Upload
from scenarios.fitting.report import Findings
from scenarios.fitting.soc import ONE_OR_MORE, Charges, charge_of, charge_option
from scenarios.fitting.trace.log import Exposure, HeatingLog, HeatingTest, read_log
from scenarios.inputs.errors import Fault, InputError
from scenarios.inputs.schema import Convection, Name, Power, Temperature, entry

_HOT = 20.0  # K above the cell's start, of surroundings that are an oven
_FASTEST_RAMP = 15 / 60  # K/s; a faster straight line is as likely a strong, constant heater
_IN_WORDS = {
    "oven": "in an oven",
    "heater": "by a heater at constant power",
    "ramp": "by a heater that steers it along a ramp",
}


class TraceFit(Fit):
    label = "Oven or heater log"
    summary = (
        "Fit the heat transfer, the net heater power, a heater rig or chosen kinetics to an "
        "oven or heater test, and find its ramp and its runaway. The log needs time and the "
        "cell's temperature, and may have the oven's."
    )
    max_files = 1

    kind: Literal["trace"] = "trace"
    vary: Annotated[list[Name], ONE_OR_MORE] | None = entry(
        "Values to fit",
        "Name any of: convection, power, reactivity (one factor on all reactions), rig or one "
        "of its values such as rig.losses, or a value of the cell such as reactions.anode.heat. "
        "By default, those of the first three that the log can determine are fitted. With a "
        "rig, the rig and the reactivity are.",
        default=None,
        max_length=12,
    )
    exposure: Exposure | None = entry(
        "Exposure",
        "How the cell was heated: by an oven, by a heater at constant power, or by a heater "
        "that follows a ramp. By default, Tcrit infers it from the log.",
        default=None,
    )
    ambient: Temperature | None = entry(
        "Ambient temperature",
        "The temperature of the oven or the air, if the log has no column for it.",
        default=None,
    )
    convection: Convection | None = entry(
        "Convection",
        "Give the heat transfer coefficient if you know it, or 'natural' for natural convection.",
        default=None,
    )
    power: Power | None = entry(
        "Heater power",
        "Give it if you know it: the net power into the cell or, with a rig, the electrical power.",
        default=None,
    )
    rig: Literal["film", "plate"] | None = entry(
        "Heater rig",
        "Fit the heater's heat capacity, contact and losses, starting from this preset.",
        default=None,
    )
    soc: Charges | None = charge_option()

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.rig and not self.power:
            yield Fault("power", "is required to fit a rig: give the heater's electrical power")
        if self.rig and self.exposure not in (None, "heater"):
            yield Fault("rig", "can be fitted only to a heater at constant power")
        if not self.rig and any(name.partition(".")[0] == "rig" for name in self.vary or ()):
            yield Fault("rig", "is required to fit a rig: name the preset to start from")

    def read(self, upload: Upload) -> Reading:
        reading = read_log(upload)
        log: HeatingLog = reading.content
        ambient: Any = self.ambient or log.ambient
        is_hot = ambient is not None and np.max(ambient) > log.initial + _HOT
        if self.exposure == "oven" and ambient is None:
            raise InputError(
                "the log has no column for the oven temperature, so give it here", "ambient"
            )
        exposure = self.exposure or self._exposure_of(log, is_hot)
        if ambient is None:
            ambient = log.initial
            reading.notes.append(f"The air is taken to stay at {words.degrees(ambient)}.")
        if self.exposure is None:
            reading.warnings.append(
                f"Judging by the log, the cell was heated {_IN_WORDS[exposure]}. Give --exposure "
                "or --ambient to override that."
            )
        reading.content = HeatingTest(log, charge_of(reading, self.soc), exposure, ambient)
        return reading

    def _exposure_of(self, log: HeatingLog, is_hot: bool) -> Exposure:
        if self.power is not None or "power" in (self.vary or ()):
            return "heater"
        if is_hot:
            return "oven"
        end = log.runaway(driven=log.first_rate) or int(np.argmax(log.temperatures))
        early, late = log.line(end, 0.1, 0.4)[0], log.line(end, 0.4, 0.7)[0]
        return "ramp" if early < _FASTEST_RAMP and abs(late / early - 1) < 0.08 else "heater"

    def fit(self, readings: Sequence[Reading], base: Cell, progress: Progress) -> Findings:
        from scenarios.fitting.trace.cell import fit_cell  # SciPy's optimiser is slow to import

        return fit_cell(readings[0], base, self, progress)
