"""What a cell that is fitted to ARC keeps of its datasheet's class."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from kinetics.constants import GAS_CONSTANT
from scenarios.cells.cell import Cell
from scenarios.cells.classes.kinetics import HEAT_WHEN_EMPTY, log_sd
from scenarios.cells.classes.spread import SHORT
from scenarios.cells.classes.statistics import recorded_statistics
from scenarios.cells.reaction import Reaction
from scenarios.fitting.arc.log import ArcLog
from scenarios.fitting.soc import percent
from scenarios.inputs.schema import parse
from scenarios.words import degrees

# Room among the uncertain values for those of the class.
SPREADS = 24
ASSUMED = (
    "The vent, the short, the conductivity, the scatter between cells and the states of charge "
    "below the lowest tested are those of the datasheet's class. The short sets in just above the "
    "log's 1 K/s, so the peak is the class's, which is hotter than a thermocouple on the can reads."
)
_AFTER_RUNAWAY = 2.0  # K, so that the fitted stages reach 1 K/s first
_SHOWS_AT = 1e-4  # the rate constant at which a stage is taken to show, 1/s


def with_class(
    cell: dict[str, Any], base: Cell, logs: Mapping[float, list[ArcLog]]
) -> dict[str, Any]:
    """The fitted `cell`, whose logs are given by their state of charge, with the base's class."""
    assert base.datasheet
    keys, lowest, chemistry = base.resolved(), min(logs), base.datasheet.chemistry
    stages = [_to_empty(stage, chemistry, sorted(logs)) for stage in cell["reactions"]]
    # The logs hold the heat of the reactions that make the gas, and the cooling of the venting.
    gassing = [
        keys["reactions"][at] | {"heat": "0 J/g", "source": "Only its gas, from the class."}
        for at, reaction in enumerate(base.at_charge(1.0).reactions)
        if reaction.gas
    ]
    own: dict[str, Any] = {"reactions": stages + gassing}
    if base.vent:
        own["vent"] = keys["vent"] | {"free_fraction": 0}
    if base.short:
        own["short"] = keys["short"] | {"trigger_temperature": _trigger(base, logs)}
    if base.estimated:
        kept = [key for key in base.estimated.keys if key != "reactions"]
        own["estimated"] = keys["estimated"] | {"keys": kept}
    names = [reaction["name"] for reaction in gassing]
    runaway = max(log.runaway or log.temperatures[-1] for each in logs.values() for log in each)
    block = _uncertainty(cell, keys.get("uncertainty", {}), names, lowest, runaway)
    valid = cell["valid_range"] | {"min_soc": "0 %"}
    return cell | own | {"valid_range": valid, "uncertainty": block}


def _shows_at(reaction: Reaction) -> float:
    excess = max(math.log(reaction.frequency_factor / _SHOWS_AT), 1.0)
    return float(np.clip(reaction.activation_energy / GAS_CONSTANT / excess, 330, 700))


def _to_empty(stage: dict[str, Any], chemistry: str, charges: list[float]) -> dict[str, Any]:
    """Below the lowest tested charge a stage gives less heat, and shows later as the onset does."""
    if not (lowest := charges[0]):
        return stage
    reaction, statistics = parse(Reaction, stage), recorded_statistics()
    heats = stage["heat"] if len(charges) > 1 else {percent(lowest): stage["heat"]}
    share = HEAT_WHEN_EMPTY / (HEAT_WHEN_EMPTY + (1 - HEAT_WHEN_EMPTY) * lowest)
    empty = share * float(heats[percent(lowest)].split()[0])
    rises = (trend.rise_when_empty[chemistry] for trend in (statistics.onset, statistics.runaway))
    before, slope = _shows_at(reaction), reaction.activation_energy / GAS_CONSTANT
    slower = math.exp(slope * (1 / (before + lowest * min(rises)) - 1 / before))
    factors = {percent(soc): stage["frequency_factor"] for soc in (lowest, charges[-1])}
    return stage | {
        "heat": {"0 %": f"{empty:.6g} J/g", **heats},
        "frequency_factor": {"0 %": f"{reaction.frequency_factor * slower:.5e} 1/s", **factors},
    }


def _trigger(base: Cell, logs: Mapping[float, list[ArcLog]]) -> str | dict[str, str]:
    """A log without a runaway shows only that the cell did not short below its end."""
    assert base.datasheet
    rows = {}
    for soc, own in logs.items():
        short = base.at_charge(soc).short
        assert short
        ends = [log.runaway or max(log.temperatures[-1], short.trigger_temperature) for log in own]
        rows[soc] = float(np.mean(ends)) + _AFTER_RUNAWAY
    rise = recorded_statistics().runaway.rise_when_empty[base.datasheet.chemistry]
    rows = {0.0: rows[min(logs)] + rise * min(logs), **rows}
    table = {percent(soc): degrees(value) for soc, value in sorted(rows.items())}
    return table if len(table) > 1 else table["0 %"]


def _uncertainty(
    cell: dict[str, Any],
    inherited: Mapping[str, Any],
    gassing: list[str],
    lowest: float,
    runaway: float,
) -> dict[str, Any]:
    """The scatter moves each stage as far as it moves the `runaway` temperature."""

    def is_kept(row: dict[str, Any]) -> bool:
        block, _, rest = row["path"].partition(".")
        return block != "reactions" or rest.partition(".")[0] in gassing

    parameters = [
        row | ({"below_soc": percent(lowest)} if "below_soc" in row else {})
        for row in inherited.get("parameters", [])
        if is_kept(row) and (row["path"] != SHORT or "below_soc" in row)
    ][:SPREADS]
    paths = {row["path"] for row in parameters if "below_soc" not in row}
    pairs = [p for p in inherited.get("correlations", []) if {p["first"], p["second"]} <= paths]
    between_cells = recorded_statistics().runaway.repeatability
    scatter = [row for row in inherited.get("scatter", []) if is_kept(row)]
    for stage in (parse(Reaction, keys) for keys in cell["reactions"]):
        sd = log_sd(between_cells, runaway, stage.activation_energy)
        scatter.append({"path": f"reactions.{stage.name}.frequency_factor", "log_sd": sd})
    fitted = cell["uncertainty"]
    return {
        "parameters": fitted["parameters"] + parameters,
        "correlations": fitted["correlations"] + pairs,
        "scatter": scatter,
        "source": f"{fitted['source']} The rest, and the scatter, are the class's.",
    }
