"""From a run under load to the compiled solvers, which follow the cell once its current stops."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from kinetics.cell import Cell, Reaction
from kinetics.constants import ATMOSPHERE, SELF_HEATING_ONSET
from kinetics.electrochemistry.run import PorousRun
from kinetics.electrochemistry.system import System
from kinetics.exposure import Exposure, Heater
from kinetics.load import Stop
from kinetics.network import layout
from kinetics.network.description import Network
from kinetics.solution import EXCURSION, Event, Settings, Solution, Status

# The compiled solvers start with no gas. This reaction, which has no heat, gives it back at once.
_EARLIER_GAS = "_earlier_gas"
_MOMENT = 1e-3  # s
# Reactions that warm a cell by less than this under load leave the excursion to those solvers, K.
_SLIGHT_RISE = 1.0


@dataclass(frozen=True, kw_only=True)
class LoadedSolution(Solution):
    """The whole exposure. The trace's first rows are those of `run`."""

    system: System
    run: PorousRun
    hottest: np.ndarray  # any cell's hottest node, at each row of the trace
    coldest: np.ndarray
    surface: np.ndarray  # the mean of what meets the surroundings
    node_temperatures: np.ndarray  # a row for each node of the network


class _Warmed(Network):
    """A network that starts from the temperatures that a run left in it."""

    def __init__(self, network: Network, temperatures: np.ndarray) -> None:
        vars(self).update(vars(network))
        self._start = temperatures

    def pack(self, temperature: float) -> layout.PackedNetwork:
        mesh = super().pack(temperature)
        mesh.values[[layout.TEMPERATURE, layout.INITIAL]] = self._start
        return mesh


def carry_on(
    system: System, run: PorousRun, cell: Cell, exposure: Exposure, settings: Settings
) -> LoadedSolution:
    """`exposure` is the whole one, from time zero. `cell` is as it was then, but for its short."""
    start, temperatures = run.time[-1], run["temperature"][:, -1]
    rest = replace(
        exposure,
        initial_temperature=float(temperatures[0]),
        duration=max(exposure.duration - start, _MOMENT),
    )
    if isinstance(heater := rest.heater, Heater):
        rest = replace(rest, heater=replace(heater, until_time=heater.until_time - start))
    excursion = settings.excursion - np.clip(_own_rise(cell, run), 0.0, _SLIGHT_RISE)
    cell, settings = _as_left(cell, run), replace(settings, trace=True, excursion=excursion)
    if system.assembly.network.size == 1:
        from kinetics.lumped import simulate

        after = simulate(cell, rest, settings)
    else:
        from kinetics import network_solver

        network = _Warmed(system.assembly.network, temperatures)
        after = network_solver.simulate(network, cell, rest, settings)
    return _joined(system, run, after, settings)


def _own_rise(cell: Cell, run: PorousRun) -> float:
    """The most by which the reactions can have warmed any unit under load, K."""
    return np.trapezoid(run["own_heat"].max(axis=0), run.time) / (cell.mass * cell.specific_heat)


def _as_left(cell: Cell, run: PorousRun) -> Cell:
    """A reaction's state passes as its initial amount and its passivation."""
    reactions, moles = [], 0.0
    for index, reaction in enumerate(cell.reactions):
        converted = np.maximum(run[f"converted_{index}"][:, -1], 0.0)
        moles += reaction.gas * converted.max()
        gone = 0.0 if cell.constant_fuel else min(converted.mean(), reaction.initial_amount)
        amount, layer = reaction.initial_amount - gone, reaction.passivation + gone
        reactions.append(replace(reaction, initial_amount=amount, passivation=layer))
    if cell.vent and moles and not cell.constant_fuel:
        reactions.append(Reaction(_EARLIER_GAS, 100 / _MOMENT, 0.0, 0.0, gas=moles))
    return replace(cell, reactions=tuple(reactions))


def _joined(system: System, run: PorousRun, after: Solution, settings: Settings) -> LoadedSolution:
    assert after.trace
    cell, start, cells = system.cell, run.time[-1], system.assembly.wiring.cells
    in_cells = np.concatenate(system.assembly.network.cells)
    later = after.cells.field.T if after.cells else after.trace["temperature"][None]
    field = np.hstack([run["temperature"], later[:, 1:]])
    hottest = field[in_cells].max(axis=0)
    surfaces = system.assembly.network.pack(system.ambient).surfaces
    surfaces = surfaces[surfaces["node"] != system.assembly.network.rig]
    outside = (surfaces["node"], surfaces["area"]) if len(surfaces) else (in_cells, None)

    before = _trace(system, run)
    columns = {**after.trace, "time": start + after.trace["time"]}
    trace = {name: np.append(rows, columns[name][1:]) for name, rows in before.items()}

    events = {name: Event(start + time, level) for name, (time, level) in after.events.items()}
    hot = hottest[: len(run.time)]
    levels = {name: (hot, level) for name, level in settings.flags.items()}
    levels["self_heating"] = (before["self_heating"], SELF_HEATING_ONSET)
    for name, (signal, level) in levels.items():
        events[name] = _crossing(run.time, hot, signal, level) or events[name]
    if not events["peak"].temperature[0] > hot.max():
        events["peak"] = Event(run.time[[hot.argmax()]], hot[[hot.argmax()]])

    released = {name: heat for name, heat in after.heat_released.items() if name != _EARLIER_GAS}
    for index, reaction in enumerate(cell.reactions):
        earlier = reaction.energy * cells * run[f"converted_{index}"][:, -1].mean()
        released[reaction.name] = released[reaction.name] + earlier
    by_cell = _by_cell(cell, run, after, trace)
    first = np.argsort(by_cell["excursion"].time[:, 0])[0]  # NaN sorts last
    events["excursion"] = Event(*(part[first] for part in by_cell["excursion"]))
    failed = run.stop == Stop.UNSOLVED and not events["runaway"].occurred[0]
    return LoadedSolution(
        status=np.array([Status.BROKE_DOWN]) if failed else after.status,
        steps=after.steps + len(run.time),
        end_time=np.array([start]) if failed else start + after.end_time,
        events=events,
        by_cell=by_cell,
        heat_released=released,
        ending=after.ending._replace(later_runaway=start + after.ending.later_runaway),
        later_runaway=start + after.later_runaway,
        totals=_totals(system, run, after.totals),
        trace=trace,
        system=system,
        run=run,
        hottest=hottest,
        coldest=field[in_cells].min(axis=0),
        surface=np.average(field[outside[0]], 0, outside[1]),
        node_temperatures=field,
    )


def _by_cell(
    cell: Cell, run: PorousRun, after: Solution, trace: Mapping[str, np.ndarray]
) -> dict[str, Event]:
    """No cell without reactions is solved under load, so an excursion that begins there is bounded.

    The calm cell that has reacted most is taken to lose none of its own rise under load, and to
    get all the heat of the calm cells besides.
    """
    found = {
        name: Event(run.time[-1] + time, level.copy())
        for name, (time, level) in after.by_cell.items()
    }
    calm, rise = ~found["runaway"].occurred[:, 0], _own_rise(cell, run)
    alone = sum(after.heat_released.values(), np.zeros(1))
    heats = after.cells.released.sum(axis=1) if after.cells else alone
    for index, reaction in enumerate(cell.reactions):
        converted = run[f"converted_{index}"][:, -1].reshape(len(calm), -1).mean(axis=1)
        heats = heats + reaction.energy * converted
    bound = rise + heats[calm].sum() / (cell.mass * cell.specific_heat)
    if calm.any() and rise >= _SLIGHT_RISE and bound >= EXCURSION:
        so_far = np.cumsum(np.maximum(trace["self_heating"], 0) * np.gradient(trace["time"]))
        row = np.searchsorted(so_far, so_far[-1] * EXCURSION / bound)
        (time, level), most = found["excursion"], np.where(calm, heats, -np.inf).argmax()
        if not time[most, 0] <= trace["time"][row]:
            time[most], level[most] = trace["time"][row], trace["temperature"][row]
    return found


def _trace(system: System, run: PorousRun) -> dict[str, np.ndarray]:
    """The compiled solvers' columns. Among several cells, each is the greatest of any."""
    cell, network, level = system.cell, system.assembly.network, np.ones(len(run.time))
    capacities = network.capacities
    means = [np.average(run["temperature"][own], 0, capacities[own]) for own in network.cells]
    gains = [run["gain"][own].sum(axis=0) / capacities[own].sum() for own in network.cells]
    columns = {
        "time": run.time,
        "temperature": np.max(means, axis=0),
        "rate": np.max(gains, axis=0),
        "self_heating": run["own_heat"].max(axis=0) / (cell.mass * cell.specific_heat),
        "ambient": system.ambient * level,
        "heater_power": system.heater * level,
        "pressure": run["pressure"].max(axis=0) if cell.vent else ATMOSPHERE * level,
        "mass": cell.mass * system.assembly.wiring.cells * level,
    }
    for index, reaction in enumerate(cell.reactions):
        converted = 0.0 if cell.constant_fuel else run[f"converted_{index}"].mean(axis=0)
        columns[f"{reaction.name}_amount"] = np.maximum(
            reaction.initial_amount * level - converted, 0
        )
        heat = run[f"reaction_heat_{index}"].mean(axis=0)
        columns[f"{reaction.name}_heat"] = heat * system.assembly.wiring.cells
    if network.rig is not None:
        columns["heater_temperature"] = run["temperature"][network.rig]
    if cell.short:
        columns |= {"short_amount": level, "short_heat": 0 * level}
    return columns


def _crossing(time: np.ndarray, hot: np.ndarray, signal: np.ndarray, level: float) -> Event | None:
    """Between two of the solver's steps. The step that a stop ends may fall short by rounding."""
    from scipy.interpolate import PchipInterpolator

    reached = np.flatnonzero(signal >= level * (1 - 1e-9))
    if not len(reached):
        return None
    after, moment = reached[0], time[reached[0]]
    if after:
        near = slice(max(after - 3, 0), after + 3)
        roots = PchipInterpolator(time[near], signal[near]).solve(level, extrapolate=False)
        moment = np.nanmin([moment, *roots])
    return Event(np.array([moment]), np.interp([moment], time, hot))


def electrical_heat(run: PorousRun) -> float:
    """In the units and in the wiring, J."""
    in_wiring = np.trapezoid(run["link_heat"].sum(0), run.time) if "link_heat" in run.values else 0
    return float(run["electrical_energy"][:, -1].sum() + in_wiring)


def _totals(system: System, run: PorousRun, after: Mapping[str, Any]) -> dict[str, np.ndarray]:
    earlier = {
        "heat_received": np.trapezoid(run["received"].sum(axis=0), run.time),
        "heat_stored": system.assembly.network.capacities @ run["rise"][:, -1],
    }
    totals = {name: total + earlier.get(name, 0.0) for name, total in after.items()}
    return {"heat_from_current": np.array([electrical_heat(run)])} | totals
