"""Completing a cell's keys from its datasheet, and again when the datasheet has changed."""

from collections.abc import Callable, Mapping
from typing import Any

from scenarios.cells.classes.body import Given
from scenarios.cells.classes.datasheet import Datasheet, Estimate
from scenarios.cells.classes.recipe import class_keys
from scenarios.inputs.errors import InputError
from scenarios.inputs.schema import Schema, parse

Keys = dict[str, Any]

# These follow the capacity, so one that was changed cannot be kept for another datasheet.
_SIZED = ("reactions", "short", "vent")


class _Record(Schema):
    datasheet: Datasheet
    estimated: Estimate


def estimate(own: Mapping[str, Any]) -> Keys:
    """The keys that the class has for a cell with these `own` ones, with the record of that."""
    given = parse(Given, {key: own[key] for key in Given.model_fields if own.get(key) is not None})
    keys = class_keys(given)
    replaced = {"shape", "mass", "conductivity"}
    own = {k: v for k, v in own.items() if v is not None or k not in ("shape", "mass")}
    taken = [
        key
        for key in keys
        if key not in own or (isinstance(own[key], Mapping) and key not in replaced)
    ]
    if own.get("conductivity", True) is None and keys.pop("shell", None):  # a can needs one
        taken = [key for key in taken if key != "shell"]
    sheet = given.datasheet.resolved()
    return keys | {"datasheet": sheet, "estimated": {"datasheet": sheet, "keys": taken}}


def is_current(keys: Mapping[str, Any]) -> bool:
    """Whether these keys hold the estimate for their datasheet already."""
    if keys.get("estimated") is None:
        return False
    record = parse(_Record, {key: keys[key] for key in _Record.model_fields})
    return record.datasheet == record.estimated.datasheet


def without_estimate(keys: Mapping[str, Any], resolve: Callable[[Keys], Keys]) -> Keys:
    """The keys less those that came from an earlier datasheet. `resolve` writes a cell in full."""
    if keys.get("estimated") is None:
        return {key: value for key, value in keys.items() if key != "estimated"}
    record = parse(Estimate, keys["estimated"])
    sheet = {"datasheet": record.datasheet.resolved()}
    now = resolve({**keys, **sheet})
    body = {key: now[key] for key in ("shape", "mass") if key not in record.keys}
    try:
        then = resolve(sheet | body)
    except InputError:
        then = {}
    if changed := [key for key in _SIZED if key in record.keys and now.get(key) != then.get(key)]:
        raise InputError(
            f"differs from the {record.datasheet.in_words()} for which the cell's "
            f"{' and '.join(changed)} were set; start again from the new datasheet alone",
            "datasheet",
        )
    stale = {key for key in record.keys if now.get(key) == then.get(key)}
    stale |= {"estimated", "uncertainty", "evidence", "description"}
    return {key: value for key, value in keys.items() if key not in stale}
