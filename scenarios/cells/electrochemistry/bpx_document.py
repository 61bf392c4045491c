"""The parts of a BPX document that the model uses, with its expressions parsed and never run."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from kinetics.electrochemistry.expression import Expression
from scenarios.cells.electrochemistry.bpx_ranges import (
    CONTACT_RESISTANCE,
    ELECTRODES,
    OCP,
    PARAMETERS,
    Block,
    sampled,
    window,
)
from scenarios.inputs.errors import Fault, InputError, quoted

MAX_FAULTS = 20
SECTIONS = ("Cell", "Electrolyte", *ELECTRODES, "Separator")
USER_DEFINED = "User-defined"
BRANCHES = ("OCP (lithiation) [V]", "OCP (delithiation) [V]")
# Before version 1.1 had keys for the branches, files gave them under these names of PyBaMM's.
OWN_BRANCHES = {
    f"{electrode} {direction} OCP [V]": (electrode, branch)
    for electrode in ELECTRODES
    for direction, branch in zip(("lithiation", "delithiation"), BRANCHES, strict=True)
}


def standard_parts(document: Block) -> dict[str, Any]:
    """The header, the standard's sections and the state, free of text but for the header."""
    given = document.get(PARAMETERS)
    if not isinstance(given, Mapping) or not isinstance(document.get("Header"), Mapping):
        raise InputError(f"is not a BPX document: it needs the blocks Header and {PARAMETERS}")
    faults = [
        Fault(f"{PARAMETERS}.{name}", "is required by a porous-electrode model")
        for name in SECTIONS
        if not isinstance(given.get(name), Mapping)
    ]
    sections = {name: given[name] for name in SECTIONS if name in given}
    parts = {"Header": dict(document["Header"]), PARAMETERS: _parsed(sections, PARAMETERS, faults)}
    if document.get("State") is not None:
        parts["State"] = _parsed(document["State"], "State", faults)
        if not isinstance(parts["State"], dict):
            faults.append(Fault("State", "expected a block of keys and values"))
    if faults:
        raise InputError(faults[:MAX_FAULTS])
    return parts


def used_parts(document: Block) -> dict[str, Any]:
    """With those of the `User-defined` values whose meaning is known."""
    parts = standard_parts(document)
    parameters, own = parts[PARAMETERS], user_defined(document)
    known = {name: own[name] for name in (CONTACT_RESISTANCE, *OWN_BRANCHES) if name in own}
    faults: list[Fault] = []
    parameters[USER_DEFINED] = _parsed(known, f"{PARAMETERS}.{USER_DEFINED}", faults)
    if faults:
        raise InputError(faults[:MAX_FAULTS])
    for name, (electrode, branch) in OWN_BRANCHES.items():
        if name in parameters[USER_DEFINED]:
            parameters[electrode].setdefault(branch, parameters[USER_DEFINED].pop(name))
    return parts


def user_defined(document: Block) -> Block:
    block = document[PARAMETERS].get(USER_DEFINED)
    return block if isinstance(block, Mapping) else {}


def is_aged(document: Block) -> bool:
    """Whether the state has lost lithium or active material."""
    block = (document.get("State") or {}).get("Degradation")
    return isinstance(block, Mapping) and any(value not in (0, None) for value in block.values())


def has_placeholder(electrode: Block) -> bool:
    """Whether the OCP only stands in for curves that are given elsewhere."""
    volts = sampled(electrode[OCP], window(electrode))
    return bool(np.ptp(volts) == 0 and (volts[0] == 0 or electrode.keys() & BRANCHES))


def _parsed(value: Any, path: str, faults: list[Fault]) -> Any:
    if isinstance(value, Mapping):
        if "Particle" in value:
            faults.append(Fault(path, "blended electrodes are not supported"))
        given = ((str(key), item) for key, item in value.items() if item is not None)
        return {key: _parsed(item, f"{path}.{key}", faults) for key, item in given}
    if isinstance(value, list):
        return [_parsed(item, path, faults) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        faults.append(Fault(path, "must be a finite number"))
    if value is None or isinstance(value, int | float):
        return value
    try:
        expression = Expression.parse(str(value))
    except ValueError as error:
        faults.append(Fault(path, f"{quoted(value)}: {error}"))
        return None
    return expression if expression.constant is None else expression.constant
