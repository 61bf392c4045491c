"""What a valid BPX document says that a run does not follow."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from scenarios.cells.electrochemistry import bpx_ranges as ranges
from scenarios.cells.electrochemistry.bpx_document import (
    BRANCHES,
    OWN_BRANCHES,
    SECTIONS,
    USER_DEFINED,
    has_placeholder,
    is_aged,
    used_parts,
    user_defined,
)
from scenarios.cells.electrochemistry.bpx_ranges import ELECTRODES, PARAMETERS, Block
from scenarios.inputs.errors import quoted
from scenarios.words import degrees

_NAMES_SHOWN = 5
_BODY_TOLERANCE, _CAPACITY_TOLERANCE = 0.1, 0.25
_LEAST_ACTIVATION = 500.0  # J/mol, below which it was probably meant in kJ/mol


@dataclass(frozen=True)
class Conditions:
    """What the case and its cell give in place of the document's values, in SI."""

    soc: float
    initial_temperature: float
    ambient: float
    convection: float | None  # None if it is natural
    volume: float
    area: float
    mass: float
    specific_heat: float


def warnings_of(document: Block, run: Conditions) -> Iterator[str]:
    parts = used_parts(document)
    if state := list(_state(parts, run)):
        yield (
            f"The BPX document's State is not used. It has {'; '.join(state)}. Set these in the "
            "case if you want them to apply."
        )
    if is_aged(document):
        yield "The BPX document's State.Degradation is not modelled, so the run is of a new cell."
    if body := list(_body(parts[PARAMETERS]["Cell"], run)):
        yield (
            "The size, mass and thermal properties come from the cell, so the BPX document's "
            f"are not used. It has {'; '.join(body)}."
        )
    yield from _hysteresis(parts[PARAMETERS])
    yield from _slips(parts[PARAMETERS])
    known = {"description", ranges.CONTACT_RESISTANCE, *OWN_BRANCHES}
    if names := [name for name in user_defined(document) if name not in known]:
        yield f"The BPX document's {USER_DEFINED} values are not used: {_listed(names)}."
    blocks = [name for name in document if name not in ("Header", PARAMETERS, "State")]
    blocks += [name for name in document[PARAMETERS] if name not in (*SECTIONS, USER_DEFINED)]
    if not isinstance(document[PARAMETERS].get(USER_DEFINED) or {}, Mapping):
        blocks.append(USER_DEFINED)
    if blocks:
        yield f"These blocks are not as BPX defines them, and are not used: {_listed(blocks)}."


def _state(parts: Block, run: Conditions) -> Iterator[str]:
    """Before version 1.0 the two temperatures stood under `Cell`."""
    state = parts.get("State", {})
    given = parts[PARAMETERS]["Cell"] | state.get("Initial conditions", {})
    given |= state.get("Thermal environment", {})
    if abs((soc := given.get("Initial state-of-charge", run.soc)) - run.soc) > 0.005:
        yield f"an SOC of {100 * soc:.0f} %, where the case has {100 * run.soc:.0f} %"
    for name, own in (("Initial", run.initial_temperature), ("Ambient", run.ambient)):
        if abs((kelvin := given.get(f"{name} temperature [K]", own)) - own) > 0.5:
            what = f"an {name.lower()} temperature of {degrees(kelvin)}"
            yield f"{what}, where the case has {degrees(own)}"
    film = given.get("Heat transfer coefficient [W.m-2.K-1]")
    if film is not None and film != run.convection:
        used = "natural convection" if run.convection is None else f"{run.convection:g} W/m²/K"
        yield f"a heat transfer coefficient of {film:g} W/m²/K, where the case has {used}"


def _body(cell: Block, run: Conditions) -> Iterator[str]:
    for key, own, what, factor, unit in (
        ("Volume [m3]", run.volume, "a volume", 1e6, "cm³"),
        ("External surface area [m2]", run.area, "a surface", 1e4, "cm²"),
        ("Density [kg.m-3]", run.mass / run.volume, "a density", 1, "kg/m³"),
        ("Specific heat capacity [J.K-1.kg-1]", run.specific_heat, "a specific heat", 1, "J/kg/K"),
    ):
        if not math.isclose(given := cell.get(key, own), own, rel_tol=_BODY_TOLERANCE):
            yield f"{what} of {factor * given:.4g} {unit}, where the cell has {factor * own:.4g}"
    if conductivity := cell.get("Thermal conductivity [W.m-1.K-1]"):
        yield f"a conductivity of {conductivity:g} W/m/K, with no direction"


def _hysteresis(parameters: Block) -> Iterator[str]:
    for name in ELECTRODES:
        own = parameters[name]
        if not (branches := [own[key] for key in BRANCHES if key in own]):
            continue
        lead = f"The BPX document's {name.lower()}"
        if has_placeholder(own):
            yield (
                f"{lead} has a placeholder for its OCP, so the mean of its lithiation and "
                "delithiation curves is used."
            )
        curves = [*branches, own[ranges.OCP]][:2]
        gap = np.abs(np.subtract(*(ranges.sampled(c, ranges.window(own)) for c in curves))).mean()
        yield (
            f"{lead} has a hysteresis of {1e3 * gap:.0f} mV on average. It is not modelled, so "
            "its heat is left out."
        )


def _slips(parameters: Block) -> Iterator[str]:
    nominal = parameters["Cell"]["Nominal cell capacity [A.h]"]
    held = min(ranges.held_capacity(parameters, name) for name in ELECTRODES)
    if not math.isclose(held, nominal, rel_tol=_CAPACITY_TOLERANCE):
        yield (
            f"The BPX document's electrodes hold {held:.3g} Ah, but C-rates refer to its nominal "
            f"capacity of {nominal:.3g} Ah."
        )
    for section in SECTIONS:
        for name, value in parameters[section].items():
            if "activation energy" in name and 0 < value < _LEAST_ACTIVATION:
                yield f"The BPX document's {section}.{name} is only {value:g}. Is it in kJ/mol?"


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(map(quoted, names[:_NAMES_SHOWN])) + more
