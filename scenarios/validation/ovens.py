"""The comparisons with Özdemir's ovens that the charged and the empty cells share."""

from collections.abc import Iterator

from scenarios.calibration.thesis import Observed, OvenTest
from scenarios.validation import Comparison, Row

_TWINS_DIFFER = (
    "Two cells in the same oven vented {apart}. The nominal cell is the same in both tests, and "
    "only the sampled cells scatter."
)


def runaway_rows(
    table: Comparison, test: OvenTest, model: Observed, reason: str | None = None
) -> Iterator[Row]:
    name, measured = test.label, test.measured
    yield table.near(
        f"{name}: runaway time",
        measured.runaway_time,
        model.runaway_time,
        "s",
        relative=0.07,
        reason=reason,
        unsafe="above",
    )
    yield table.near(
        f"{name}: runaway temperature",
        measured.runaway_temperature,
        model.runaway_temperature,
        "°C",
        tolerance=5,
        reason=reason,
        unsafe="above",
    )


def vent_rows(table: Comparison, test: OvenTest, model: Observed) -> Iterator[Row]:
    name, measured = test.label, test.measured
    apart = "17 K apart, though within 13 s" if test.soc else "260 to 340 s apart"
    reason = _TWINS_DIFFER.format(apart=apart)
    yield table.near(
        f"{name}: vent time",
        measured.vent_time,
        model.vent_time,
        "s",
        relative=0.1,
        reason=reason,
        unsafe="above",
    )
    yield table.near(
        f"{name}: vent temperature",
        measured.vent_temperature,
        model.vent_temperature,
        "°C",
        tolerance=10.5 if test.soc else 12.5,  # about half the range of the four tests
        reason=reason,
        unsafe="above",
    )
