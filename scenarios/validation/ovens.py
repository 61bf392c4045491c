"""The comparisons with Özdemir's charged ovens that several sources make."""

from collections.abc import Iterator

from scenarios.calibration.thesis import Observed, OvenTest
from scenarios.validation import Comparison, Row


def runaway_rows(
    table: Comparison, test: OvenTest, model: Observed, reason: str | None = None
) -> Iterator[Row]:
    name, measured = test.label, test.measured
    time, temperature = measured.runaway_time, measured.runaway_temperature
    yield table.near(
        f"{name}: runaway time", time, model.runaway_time, "s", relative=0.07, reason=reason
    )
    yield table.near(
        f"{name}: runaway temperature",
        temperature,
        model.runaway_temperature,
        "°C",
        tolerance=5,
        reason=reason,
    )


def vent_rows(table: Comparison, test: OvenTest, model: Observed) -> Iterator[Row]:
    name, measured = test.label, test.measured
    yield table.near(f"{name}: vent time", measured.vent_time, model.vent_time, "s", relative=0.1)
    quantity = f"{name}: vent temperature (measured {measured.vent_temperature:g} °C)"
    yield table.between(quantity, 135, 156, model.vent_temperature, "°C")
