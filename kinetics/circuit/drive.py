"""The compiled driver: the circuits and the thermal network take turns.

The circuits go ahead in steps of their own, which land on every row of the demand, until they
have made a little heat. The network then follows, with that heat spread evenly over the span.
"""

import math

import numpy as np

from kinetics.circuit.cell import commit, let_through, mean_product, mixing_rate
from kinetics.circuit.layout import Circuits
from kinetics.circuit.pack import attempt
from kinetics.jit import Record, compiled, kernel
from kinetics.load import Control, Stop
from kinetics.network import layout as at
from kinetics.network.layout import Chemistry, PackedNetwork
from kinetics.network.march import march
from kinetics.network.step import gather
from kinetics.solution import Status

# In one span a cell warms by about this at most, K.
SPAN_RISE = 0.1
# In one step a cell's charge and, unless the step is short, its voltage change by at most these.
_MOST_CHARGE, _MOST_VOLTS, _SHORT_STEP = 0.002, 0.01, 1.5
_GROWTH = 1.5
# How closely the end of the current is located, s.
_RESOLUTION = 1e-3

_DONE, _UNSOLVED = int(Stop.DONE), int(Stop.UNSOLVED)
_RESISTANCE = int(Control.RESISTANCE)
_OUT_OF_BUDGET, _BROKE_DOWN = int(Status.OUT_OF_BUDGET), int(Status.BROKE_DOWN)


@compiled
def _take(pack: Record, circuits: Circuits, step: float, time: float, rows: np.ndarray) -> None:
    """Accept the step on trial, note its extremes, and write its row."""
    cells, before, after = circuits.cells, pack.current, pack.next_current
    pack.delivered += step * mean_product(before, after, pack.voltage, pack.next_voltage)
    pack.drawn += step * (before + after) / 2
    pack.throughput += step * (abs(before) + abs(after)) / 2
    pack.time, pack.current, pack.voltage = time, after, pack.next_voltage
    soc = ohmic = polarisation = reversible = mixing = 0.0
    lowest = least = math.inf
    highest = most = -math.inf
    for index in range(len(cells)):
        commit(pack, circuits, index, step)
        cell = cells[index]
        voltage = cell.voltage if cell.live else 0.0
        lowest, highest = min(lowest, voltage), max(highest, voltage)
        least, most = min(least, cell.current), max(most, cell.current)
        pack.lowest_soc = min(pack.lowest_soc, cell.soc)
        pack.highest_soc = max(pack.highest_soc, cell.soc)
        if after:
            pack.coldest, pack.hottest = min(pack.coldest, cell.now), max(pack.hottest, cell.now)
        soc += cell.soc / len(cells)
        ohmic += cell.current * cell.drop
        polarisation += cell.current * cell.activation
        for each in range(pack.pairs):
            polarisation += cell.current * circuits.lags[index, each].value
        reversible -= cell.current * cell.now * cell.entropic
        mixing += cell.pool * mixing_rate(pack, circuits, index)
    if after < 0.0:
        pack.coldest_charged = min(pack.coldest_charged, pack.coldest_node)
        pack.hottest_charged = max(pack.hottest_charged, pack.hottest_node)
    pack.lowest_voltage = min(pack.lowest_voltage, lowest)
    pack.highest_voltage = max(pack.highest_voltage, highest)
    pack.peak_current = max(pack.peak_current, most, -least)
    if len(rows):
        row = rows[pack.rows]
        row[0], row[1], row[2], row[3] = time, after, pack.voltage, soc
        row[4], row[5], row[6], row[7] = ohmic, polarisation, reversible, mixing
        row[8], row[9], row[10], row[11] = lowest, highest, least, most
        row[12], row[13] = pack.coldest_node, pack.hottest_node
        pack.rows += 1


@compiled
def _level(pack: Record, circuits: Circuits, time: float) -> float:
    times, values, point = circuits.times, circuits.values, pack.point
    along = (time - pack.origin - times[point]) / (times[point + 1] - times[point])
    if along >= 1 - 1e-9 or time >= pack.origin + times[point + 1]:
        return values[point + 1]
    return values[point] + (values[point + 1] - values[point]) * max(along, 0.0)


@compiled
def _next_row(pack: Record, circuits: Circuits) -> tuple[float, bool]:
    """Move on to the line of the demand that holds now. Returns its end, and whether it is new."""
    times, moved = circuits.times, False
    while pack.origin + times[pack.point + 1] <= pack.time or (
        times[pack.point + 1] == times[pack.point]
    ):
        pack.point, moved = pack.point + 1, True
        if pack.point == len(times) - 1:
            pack.point, pack.cycles = 0, pack.cycles + 1
            pack.origin = pack.cycles * times[-1]
    return min(pack.origin + times[pack.point + 1], pack.end), moved


@compiled
def _stop(pack: Record, reason: int) -> None:
    pack.stop, pack.stop_time, pack.begun = reason, pack.time, False


@compiled
def _is_too_long(pack: Record, circuits: Circuits, step: float) -> bool:
    for index in range(len(circuits.cells)):
        cell = circuits.cells[index]
        if not cell.interrupted and let_through(pack, cell, step) > pack.fuse_i2t:
            return True
        if abs(cell.next_soc - cell.soc) > _MOST_CHARGE:
            return True
        if step > _SHORT_STEP and abs(cell.next_voltage - cell.voltage) > _MOST_VOLTS:
            return True
    return False


@compiled
def _melt_fuses(pack: Record, circuits: Circuits) -> None:
    for index in range(len(circuits.cells)):
        cell = circuits.cells[index]
        if not cell.interrupted and cell.let_through >= pack.fuse_i2t:
            cell.fuse_time, cell.fuse_temperature = pack.time, cell.now
            cell.interrupted, pack.begun = True, False


@compiled
def _trip(pack: Record, cell: Record, pressure: float) -> None:
    """The devices that follow the cell's temperature and pressure. Each stays tripped."""
    if cell.temperature >= pack.ptc_level and math.isnan(cell.ptc_time):
        cell.ptc_time, cell.ptc_temperature = pack.time, cell.temperature
        cell.added_resistance, pack.begun = pack.ptc_resistance, False
        cell.interrupted = pack.control != _RESISTANCE
    if pressure >= pack.cid_pressure:
        cell.cid_time, cell.cid_temperature = pack.time, cell.temperature
        cell.interrupted, pack.begun = True, False


@compiled
def _step(pack: Record, circuits: Circuits, end: float, rows: np.ndarray) -> bool:
    """Try one step or one jump towards `end`. False if the circuits cannot be solved at all."""
    level, fresh = 0.0, False
    if not pack.stop and pack.time >= pack.end * (1 - 1e-12):
        _stop(pack, _DONE)
    if not pack.stop:
        row, fresh = _next_row(pack, circuits)
        end = min(end, row)
        if fresh and circuits.values[pack.point] != pack.level:
            pack.begun = False
    step, time = 0.0, pack.time
    if pack.begun:
        step = min(pack.step, pack.span)
        time = end if 1.2 * step >= end - pack.time else pack.time + step
        step = time - pack.time
    if not pack.stop:
        level = _level(pack, circuits, time)
    reason = attempt(pack, circuits, step, level)
    if step > _RESOLUTION and (reason or _is_too_long(pack, circuits, step)):
        pack.step = step / 2
    elif reason:
        if reason == _UNSOLVED:
            return False
        _stop(pack, reason)
    else:
        _take(pack, circuits, step, time, rows)
        if not pack.begun:
            pack.step = pack.first_step
        elif fresh or time < end:  # what is left of a line says nothing of the next step
            pack.step = max(_GROWTH * step, _RESOLUTION)
        pack.level, pack.begun = level, True
        _melt_fuses(pack, circuits)
    return True


@compiled
def _hand_over(pack: Record, circuits: Circuits, mesh: PackedNetwork) -> None:
    span = pack.time - pack.since
    for index in range(len(mesh.nodes)):
        cell = mesh.nodes[index].cell
        if cell >= 0:
            watts = circuits.cells[cell].heat / span
            mesh.values[at.EXTERNAL, index] = circuits.shares[index] * watts


@compiled
def _take_back(pack: Record, circuits: Circuits, mesh: PackedNetwork, chemistry: Chemistry) -> None:
    """Read the cells' temperatures and fates, and choose the next span."""
    pack.coldest_node, pack.hottest_node = math.inf, -math.inf
    for index in range(len(mesh.nodes)):
        owner, temperature = mesh.nodes[index].cell, mesh.values[at.TEMPERATURE, index]
        if owner >= 0 and not chemistry.cells[owner].ran_away:
            pack.coldest_node = min(pack.coldest_node, temperature)
            pack.hottest_node = max(pack.hottest_node, temperature)
    span, fastest, coldest, hottest = pack.time - pack.since, 1e-300, math.inf, -math.inf
    for index in range(len(circuits.cells)):
        cell, body = circuits.cells[index], chemistry.cells[index]
        cell.warming = (body.mean - cell.temperature) / span if span > 0.0 else 0.0
        cell.temperature, cell.heat = body.mean, 0.0
        coldest, hottest = min(coldest, body.mean), max(hottest, body.mean)
        lost = body.vent_open or body.short_live or body.ran_away
        if pack.loss_slot >= 0:
            lost = lost or not math.isnan(chemistry.events[index, pack.loss_slot].time)
        if cell.live and lost:
            cell.live = pack.begun = False
        if cell.live and not (pack.stop or cell.interrupted):
            _trip(pack, cell, body.pressure)
        if cell.live and not pack.stop:
            fastest = max(fastest, abs(cell.warming))
        else:
            cell.warming = 0.0
    pack.spread = max(pack.spread, hottest - coldest)
    longest = max(5.0, 0.005 * pack.time)
    pack.span = max(min(2 * pack.span, 2 * SPAN_RISE / fastest, longest), _RESOLUTION)
    pack.since = pack.time


@compiled
def _is_span_over(pack: Record, circuits: Circuits, chemistry: Chemistry) -> bool:
    for index in range(len(circuits.cells)):
        if abs(circuits.cells[index].heat) >= SPAN_RISE * chemistry.cells[index].capacity:
            return True
    return pack.time > pack.since and (pack.time - pack.since >= 0.8 * pack.span or not pack.begun)


@kernel
def drive(
    circuits: Circuits,
    rows: np.ndarray,
    models: np.ndarray,
    runs: np.ndarray,
    mesh: PackedNetwork,
    chemistry: Chemistry,
    times: np.ndarray,
    ambient: np.ndarray,
    until: float,
    trace: np.ndarray,
    field: np.ndarray,
) -> None:
    """As `march`, with the circuits. It also returns once `rows` is full, and can be resumed."""
    pack, model, run = circuits.packs[0], models[0], runs[0]
    if pack.time == 0.0:
        gather(model, run, mesh, chemistry)
        _take_back(pack, circuits, mesh, chemistry)
    while True:
        if run.time == pack.since:  # or else the network was interrupted, and goes on
            while not _is_span_over(pack, circuits, chemistry):
                end = min(until, pack.stop_time + pack.rest)
                if pack.time >= end and (pack.begun or pack.time > 0.0):
                    break
                if len(rows) and pack.rows == len(rows):
                    return
                if pack.work > pack.work_budget:
                    run.status = _OUT_OF_BUDGET
                elif not _step(pack, circuits, end, rows):
                    run.status = _BROKE_DOWN
                if run.status:
                    return
            if pack.time == pack.since:
                return
            _hand_over(pack, circuits, mesh)
            model.step_budget += 2
        march(models, runs, mesh, chemistry, times, ambient, pack.time, trace, field)
        if run.time < pack.time:
            return
        _take_back(pack, circuits, mesh, chemistry)
        if run.status or run.runaways >= run.stop_after:
            return
