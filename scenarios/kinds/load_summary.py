"""What a load adds to a result, in the units that the keys name."""

from dataclasses import replace
from typing import Any

import numpy as np

from kinetics.load import CircuitDelivery, Control
from kinetics.runtime.rows import extremes
from kinetics.solution import Solution
from scenarios import words
from scenarios.cells.electrical.estimate import RESISTANCE_FACTOR
from scenarios.kinds.base import ScenarioSummary
from scenarios.loads.applied import AppliedLoad
from scenarios.verdict.doubts.load_ending import why_it_ends

# A trace holds no more numbers than this. Beyond, it keeps each stretch's extremes of voltage.
MAX_VALUES = 3_200_000
HEATS = ("ohmic", "polarisation", "reversible", "mixing")


def with_electrical_trace(solution: Solution) -> Solution:
    """The solution with the circuits' columns in its trace, on the times of both."""
    delivery, thermal = solution.delivery, solution.trace
    if (
        not isinstance(delivery, CircuitDelivery)
        or thermal is None
        or not len(delivery.trace["time"])
    ):
        return solution
    own = delivery.trace
    columns = {name: own[name] for name in ("voltage", "current")} | {
        "soc_percent": 100 * own["soc"]
    }
    columns |= {f"{name}_heating_w": own[name] for name in HEATS if own[name].any()}
    if len(delivery.cells) > 1:
        columns |= {f"{end}_cell_v": own[f"{end}_cell_voltage"] for end in ("lowest", "highest")}
    if delivery.duty.wiring.branches > 1:
        columns |= {f"{end}_cell_a": own[f"{end}_cell_current"] for end in ("lowest", "highest")}
    rows = extremes(own["voltage"], max(MAX_VALUES // (len(columns) + len(thermal)), 1000))
    more = own["time"][rows]
    # The network's rows stay as they are: in a spike, several may share a time.
    more = np.setdiff1d(more[more < thermal["time"][-1]], thermal["time"])
    order = np.argsort(np.r_[thermal["time"], more], kind="stable")
    trace = {
        name: np.r_[values, np.interp(more, thermal["time"], values)][order]
        for name, values in thermal.items()
    }
    trace["time"] = times = np.r_[thermal["time"], more][order]
    trace |= {name: np.interp(times, own["time"], values) for name, values in columns.items()}
    return replace(solution, trace=trace)


def describe(summary: ScenarioSummary, applied: AppliedLoad, solution: Solution) -> None:
    """Add the load to a scenario's summary."""
    delivery, load, wiring = solution.delivery, applied.plan.load, applied.plan.wiring
    assert isinstance(delivery, CircuitDelivery)
    summary.conditions += [
        f"From {100 * applied.soc:.3g} % SOC, the load is {load.in_words()}. The current stops "
        f"after "
        f"{words.time_span(delivery.stop_time)}, when {why_it_ends(solution)}.",
        applied.circuit.in_words() + (f" {wiring.in_words()}" if wiring else ""),
    ]
    if applied.cell.circuit is None:
        source = applied.cell.as_source()
        summary.conditions[-1] = (
            f"The cell has no equivalent circuit, so it is taken as {source.capacity / 3600:.3g} "
            f"Ah behind an estimated resistance of {words.ohms(source.resistance)}. A pass must "
            f"also hold with {RESISTANCE_FACTOR:g} times more and less."
        ) + (f" {wiring.in_words()}" if wiring else "")
    if protection := applied.cell.protection:
        summary.conditions.append(protection.in_words())
    elif delivery.demand.control == Control.RESISTANCE:
        summary.conditions.append(
            "The cell states no fuse, PTC or current interrupter (CID), so it is taken to have "
            "none. If it has one, state it under the cell's protection."
        )
    if (highest := applied.highest_soc()) > applied.soc + 0.005:
        summary.conditions.append(
            f"The abuse reactions are those at {100 * highest:.0f} % SOC, the highest that a cell "
            f"could "
            "reach under this load."
        )
    details = {"load": _summary(delivery), "electrical_balance": _balance(delivery)}
    summary.details = details | summary.details
    for row, cell in zip(summary.details.get("cells", ()), delivery.cells, strict=False):
        row |= {
            "peak_current_a": cell["peak_current"],
            "final_soc_percent": 100 * cell["soc"],
            "electrical_heat_j": cell["heat_made"],
        }


def _summary(delivery: CircuitDelivery) -> dict[str, Any]:
    pack = delivery.pack
    summary = {
        "ended_by": delivery.stop.name.lower().replace("_", " "),
        "end_time_s": delivery.stop_time,
        "charge_drawn_ah": pack["drawn"] / 3600,
        "energy_delivered_wh": pack["delivered"] / 3600,
        "final_soc_percent": 100 * delivery.cells["soc"].mean(),
        "lowest_cell_voltage_v": pack["lowest_voltage"],
        "highest_cell_voltage_v": pack["highest_voltage"],
        "peak_cell_current_a": pack["peak_current"],
    }
    return summary | ({"temperature_spread_k": pack["spread"]} if len(delivery.cells) > 1 else {})


def _balance(delivery: CircuitDelivery) -> dict[str, float]:
    """The open-circuit energy is what was delivered, the irreversible heats, and the rest."""
    pack, cells = delivery.pack, delivery.cells
    lost = (delivery.duty.socs - cells["soc"]) @ cells["capacity"] / delivery.duty.wiring.series
    return {
        "open_circuit_energy_j": pack["chemical"],
        "delivered_j": pack["delivered"],
        **{f"{name}_heat_j": pack[name] for name in HEATS},
        "held_in_gradients_j": cells["pool"].sum(),
        "charge_at_terminals_ah": pack["drawn"] / 3600,
        "charge_from_cells_ah": lost / 3600,
    }
