"""The gas block of a cell file: all that one cell gives in a full runaway."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import create_model, model_validator

from kinetics.gas.mixture import SPECIES, UNNAMED
from scenarios.cells.soc_tables import ByCharge, at_charge, knots
from scenarios.inputs import units
from scenarios.inputs.errors import Fault, InputError, quoted
from scenarios.inputs.schema import Measure, Note, Schema, entry

GAS_VOLUME = units.Dimension("volume", "m^3", ("L", "m^3", "mL"))
GAUGE_PRESSURE = units.Dimension("pressure", "Pa", units.PRESSURE.units, gauge=True)
# Shares may sum to this, since a report rounds each of them.
MOST_SUM = 1.02
OTHER = "THC"
_USUAL = ("H2", "CO", "CO2", "CH4", "C2H4", "C2H6")
_NAMES = {key.lower(): key for key in SPECIES} | {each.name: key for key, each in SPECIES.items()}
_NAMES |= dict.fromkeys(("thc", "hydrocarbons", "other", "others"), OTHER)
_NAMES |= {"ethene": "C2H4", "propene": "C3H6"}
_BY_MASS = re.compile(
    r"(?:wt|weight|mass|gew)\.?[ -]?%|% ?\(?(?:wt|w/w|m/m|by (?:mass|weight))", re.I
)
_Share = Annotated[float, ByCharge(None, 0, 1, percent=True)]


def _species(name: object) -> str:
    word = unicodedata.normalize("NFKC", str(name)).strip().lower().replace("_", " ")
    if word not in _NAMES:
        raise InputError(
            f"{quoted(name)} is not a gas that Tcrit knows. Use {', '.join(SPECIES)} or {OTHER}, "
            f"or leave it out: whatever is missing from 100 % counts as {SPECIES[UNNAMED].name}"
        )
    return _NAMES[word]


class _Shares(Schema):
    @model_validator(mode="before")
    @classmethod
    def _name_unknown_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        if data and all(re.match(r"[\d.]", str(key)) for key in data):
            data = _by_species(data)
        shares = {_species(name): share for name, share in data.items()}
        if len(shares) < len(data):
            raise InputError("names one gas twice")
        if _BY_MASS.search(str(list(shares.values()))):
            raise InputError(
                "the shares must be by volume, such as H2: 30 %, and not by mass; to convert "
                "them, divide each by its molar mass and scale the sum to 100 %"
            )
        return shares

    def given(self) -> dict[str, Any]:
        return {key: share for key, share in self if share is not None}

    def faults(self) -> Iterator[Fault]:
        if not self.given():
            yield Fault("", "names no gas; give the shares, such as H2: 50 %, or leave it out")
            return
        shares = at_charge(self, np.union1d(knots(self), [1.0])).given().values()
        if (total := np.max(sum(shares))) > MOST_SUM:
            yield Fault("", f"the shares sum to {100 * total:.4g} %, which is more than the whole")


def _by_species(rows: Mapping[Any, Any]) -> dict[str, Any]:
    """An analysis for each state of charge, as a table for each gas."""
    if not all(isinstance(row, Mapping) for row in rows.values()):
        raise InputError("expected the shares of the gases for each state of charge")
    named = {soc: {_species(name): x for name, x in row.items()} for soc, row in rows.items()}
    gases = dict.fromkeys(key for row in named.values() for key in row)
    return {key: {soc: row.get(key, 0) for soc, row in named.items()} for key in gases}


_fields: dict[str, Any] = {
    key: (
        _Share | None,
        entry(f"{each.name.capitalize()} ({key})", default=None, advanced=key not in _USUAL),
    )
    for key, each in SPECIES.items()
}
_fields[OTHER] = (
    _Share | None,
    entry("Other hydrocarbons (THC)", "They count as propane.", default=None),
)
Composition: Any = create_model(
    "Composition",
    __base__=_Shares,
    __doc__="Shares by volume. Whatever is missing from 100 % counts as propane.",
    **_fields,
)


class Gas(Schema):
    """What one cell gives in a full runaway, as a UL 9540A cell report states it."""

    volume: Annotated[float, ByCharge(GAS_VOLUME, 0, 100)] | None = entry(
        "Gas volume",
        "Of one cell, at 25 °C and 1 atm. The default is that of the cell's class.",
        default=None,
    )
    composition: Composition | None = entry(
        "Composition", "The default is that of the cell's class.", default=None
    )
    lfl: Annotated[float, ByCharge(None, 0.005, 1, percent=True)] | None = entry(
        "Measured lower flammability limit (LFL)",
        "It overrules the limit that follows from the composition.",
        default=None,
    )
    max_pressure: Annotated[float, ByCharge(GAUGE_PRESSURE, 1e4, 3e6)] | None = entry(
        "Measured maximum pressure",
        "Pmax of the gas in air, as a gauge pressure. It overrules the computed one.",
        default=None,
    )
    burning_velocity: Annotated[float, Measure(units.SPEED, 0.01, 5)] | None = entry(
        "Measured burning velocity", "It overrules the computed one.", default=None, advanced=True
    )
    release_time: Annotated[float, Measure(units.TIME, 0.01, 86400)] | None = entry(
        "Measured release time",
        "The time in which one cell gives the bulk of its gas once it runs away. Without it, a "
        "pass must hold for a burst of a few seconds to some tens of seconds.",
        default=None,
    )
    chemistry: Literal["lfp", "nmc", "nmc-high-nickel", "nca", "lco"] | None = entry(
        "Class of the gas",
        "For a cell with no datasheet: the chemistry whose typical gas fills in what is left out.",
        default=None,
        advanced=True,
    )
    source: Note | None = entry("Source", default=None, advanced=True)
