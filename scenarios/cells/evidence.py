"""What stands behind a cell's values. None of it changes the physics."""

from collections.abc import Iterator

from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Fraction, Name, Note, Schema, Temperature, entry


class Evidence(Schema):
    """Where the values come from, in a sentence or two for each kind."""

    measured: Note | None = entry(
        "Measured", "The values that were measured, or fitted to measurements.", default=None
    )
    assumed: Note | None = entry("Assumed", default=None)
    second_hand: Note | None = entry(
        "Second-hand",
        "The values that were taken from a secondary source, without seeing the original.",
        default=None,
    )


class TestedRange(Schema):
    """The conditions of the tests behind the cell. A result says when its case lies outside."""

    scenarios: Name | None = entry(
        "Kinds of test",
        "The kinds of scenario in which the cell was tested, separated by commas, as "
        "in: oven, heater.",
        default=None,
    )
    min_soc: Fraction | None = entry("Lowest tested SOC", default=None)
    max_soc: Fraction | None = entry("Highest tested SOC", default=None)
    min_temperature: Temperature | None = entry(
        "Coolest test", "The temperature of the oven or the calorimeter.", default=None
    )
    max_temperature: Temperature | None = entry(
        "Hottest test", "The temperature of the oven or the calorimeter.", default=None
    )

    def faults(self) -> Iterator[Fault]:
        for name in ("soc", "temperature"):
            low, high = getattr(self, f"min_{name}"), getattr(self, f"max_{name}")
            if low is not None and high is not None and low > high:
                yield Fault(f"min_{name}", f"is above max_{name}")
