"""The state of charge at which a file was measured."""

import re
from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import BeforeValidator

from scenarios.fitting.base import Reading
from scenarios.inputs.schema import Fraction, entry

# `SOC80` and `80%SOC`.
_IN_NAME = (r"(?<![a-z])soc[ _=-]?(\d{1,3}(?:\.\d+)?)(?!\d)", r"(?<![\d.])(\d{1,3})(?:%[ _-]?)?soc")


def _as_list(value: object) -> object:
    if isinstance(value, str):
        return [part.strip() for part in value.split(";") if part.strip()]
    return value if isinstance(value, list | tuple) else [value]


# Lets an option that is a list be one value, or several between semicolons.
ONE_OR_MORE = BeforeValidator(_as_list)
Charges = Annotated[list[Fraction], ONE_OR_MORE]


def charge_option() -> Any:
    return entry(
        "State of charge",
        "The SOC at which the cell was tested. By default it is read from the file's name, as "
        "in SOC80, or else taken as 100 %.",
        default=None,
    )


def charge_of(reading: Reading, given: Sequence[float] | None) -> float:
    """From the option or the file's name. The reading's notes say which."""
    if (soc := reading.upload.own(given, "soc")) is not None:
        reading.notes.append(f"The SOC is {percent(soc)}, as given.")
        return soc
    named = {text for form in _IN_NAME for text in re.findall(form, reading.upload.name, re.I)}
    text = named.pop() if len(named) == 1 else ""
    if text and float(text) <= 100 and not 0 < float(text) <= 1:
        reading.notes.append(
            f"The SOC is {text} %, according to the file's name. Give --soc to override it."
        )
        return float(text) / 100
    reading.warnings.append(
        "The SOC is taken as 100 %. If the test was at a lower SOC, say so with --soc, or the "
        "cell will seem safer at full charge than it is."
    )
    return 1.0


def percent(soc: float) -> str:
    return f"{100 * soc:.6g} %"
