"""Reading the entries of a study's block, so that all their faults are listed at once."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from scenarios.inputs.errors import InputError

_Read = TypeVar("_Read")


def each(
    block: Mapping[str, Any], read: Callable[[str, Any], _Read], under: str = ""
) -> dict[str, _Read]:
    found, faults = {}, []
    for key, given in block.items():
        try:
            found[key] = read(str(key), given)
        except InputError as error:
            faults += error.under(str(key)[:200]).under(under).faults
    if faults:
        raise InputError(faults)
    return found
