"""Solves a system for as long as its current flows."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from kinetics.electrochemistry.chemistry import Chemistry
from kinetics.electrochemistry.coupling import Coupled, couple
from kinetics.electrochemistry.engine import pybamm
from kinetics.electrochemistry.loading import JUMP, currents
from kinetics.electrochemistry.system import System
from kinetics.load import Delivery, Demand, Stop
from kinetics.runtime.quiet import without_warnings

_TOLERANCE = 1e-5
_ROWS = 200  # at least, over the time that the load could last
_RESTARTS = 20  # from the last good step: a short circuit takes hundreds of steps a second
_VALUES_AT_ONCE = 2_000_000  # of the state over time, roughly: only the outputs are kept for long


@dataclass(frozen=True)
class PorousRun:
    """Each of `values` is in SI, with a row for each unit or node, and a column for each time."""

    stop: Stop
    capacity: float  # of a cell, nominal, A·s
    area: float  # of a cell's electrodes, m²
    cut_offs: tuple[float, float]  # the range of voltage that the parameters describe
    time: np.ndarray
    values: Mapping[str, np.ndarray]
    # With a row for each volume through the thickness, and a column for each of their own `time`.
    profiles: Mapping[str, np.ndarray]
    is_blended: bool = False  # an electrode has two active materials
    # Of a load that never began: the values at its first instant, if those could be solved.
    refused: Mapping[str, np.ndarray] = field(default_factory=dict)

    def __getitem__(self, name: str) -> np.ndarray:
        return self.values[name]

    def delivery(self, asked: Demand, soc: float, duration: float) -> Delivery:
        """What the load came to, in an exposure that began at `soc` and lasts for `duration`."""
        stop, reached = self.stop, self.time[-1] * (1 + 1e-6)
        if stop == Stop.STILL_ON and reached >= asked.end:
            stop = Stop.DONE
        elif stop == Stop.STILL_ON and reached < duration:
            stop = Stop.TOO_LONG
        return Delivery(
            demand=asked,
            stop=stop,
            stop_time=self.time[-1],
            throughput=float(np.trapezoid(np.abs(self["current"][0]), self.time)),
            first_soc=soc,
            last_soc=soc - self["drawn"][:, -1].mean(),
            highest_soc=soc - self["drawn"].min(),
            lowest_voltage=self["unit_voltage"].min(),
            highest_voltage=self["unit_voltage"].max(),
        )


def solve(chemistry: Chemistry, system: System) -> PorousRun:
    with without_warnings(), np.errstate(all="ignore"):  # a failure is the reason for the stop
        coupled = couple(chemistry, system)
        read, probe = _reader(coupled, coupled.outputs), system.probe
        read_profiles = _reader(coupled, coupled.profiles) if probe else read
        stop, times, parts, probed = Stop.NEVER_BEGAN, [], [], []
        for stop, time, states in _pieces(coupled, system.demand, _span(chemistry, system)):  # noqa: B007
            if len(time):
                times.append(time)
                parts.append(read(time, states))
                if probe:
                    at = probe.rows(time, parts[-1]["charge"][0])
                    probed.append({"time": time[None, at]} | read_profiles(time[at], states[:, at]))
        refused = {} if parts else _first_instant(coupled, read)
        if not parts:
            stop, times = Stop.NEVER_BEGAN, [np.zeros(1)]
            parts = [read(times[0], coupled.at_rest[:, None])]
    time = np.concatenate(times)
    values, profiles = _side_by_side(parts), _side_by_side(probed)
    sound = np.logical_and.accumulate(np.isfinite(values["temperature"] + values["voltage"]).all(0))
    if not sound[-1]:
        stop, sound[0] = Stop.UNSOLVED, True
    kept = sound & (np.diff(time, prepend=-1.0) > 0)
    values = {name: rows[:, kept] for name, rows in values.items()}
    if profiles:
        own = profiles["time"][0]
        at = (own <= time[kept][-1]) & (np.diff(own, prepend=-1.0) > 0)
        profiles = {name: rows[:, at] for name, rows in profiles.items()}
    cell = chemistry.capacity, chemistry.area, chemistry.cut_offs
    return PorousRun(stop, *cell, time[kept], values, profiles, "2" in chemistry.phases, refused)


def _first_instant(
    coupled: Coupled, read: Callable[[np.ndarray, np.ndarray], dict[str, np.ndarray]]
) -> dict[str, np.ndarray]:
    """Under the load, with none of the limits that stop it."""
    pb = pybamm()
    coupled.model.events = []
    options = {"silence_sundials_errors": True, "num_steps_no_progress": 400, "t_no_progress": JUMP}
    solver = pb.IDAKLUSolver(_TOLERANCE, _TOLERANCE / 10, on_failure="ignore", options=options)
    try:
        first = solver.step(None, coupled.model, JUMP, save=False)
    except pb.SolverError:
        return {}
    found = read(np.zeros(1), np.asarray(first.y)[:, :1])
    return found if np.isfinite(found["voltage"]).all() else {}


def _side_by_side(parts: list[dict[str, np.ndarray]]) -> dict[str, np.ndarray]:
    return {name: np.hstack([part[name] for part in parts]) for name in (parts[0] if parts else ())}


def _pieces(
    coupled: Coupled, demand: Demand, span: float
) -> Iterator[tuple[Stop, np.ndarray, np.ndarray]]:
    """The solver stops at every point of the load, so that it cannot step over a pulse."""
    pb, size = pybamm(), len(coupled.at_rest)
    points = demand.times
    steps = np.diff(points)
    options = {
        "dt_max": span / _ROWS,
        "hermite_interpolation": False,
        "max_error_test_failures": 40,  # a jump out of a rest needs a very short first step
        "silence_sundials_errors": True,
        # A solver that creeps towards an empty electrode would fill the memory with its steps.
        "num_steps_no_progress": 400,
        "t_no_progress": steps[steps > 2 * JUMP].min(initial=min(span / _ROWS, 20.0)),
    }
    solver = pb.IDAKLUSolver(_TOLERANCE, _TOLERANCE / 10, on_failure="ignore", options=options)
    endings = {"final time": Stop.STILL_ON} | {f"event: {stop.name}": stop for stop in Stop}
    rows = int(np.clip(_VALUES_AT_ONCE // size, 20, 1000))
    now, last, restarts = 0.0, None, _RESTARTS
    while now < points[-1]:
        ahead = points[np.searchsorted(points, now, "right") :][: rows // 4]
        end = min(ahead[-1], now + rows * span / _ROWS)
        stops = np.r_[now, ahead[ahead < end], end] - now
        # Where the load's points are many they are rows enough; elsewhere every step is kept.
        kept = stops if np.diff(stops).max() < span / _ROWS else None
        try:
            last = solver.step(last, coupled.model, stops[-1], stops, t_interp=kept, save=False)
        except pb.SolverError:
            yield Stop.UNSOLVED, np.zeros(0), np.zeros(0)
            return
        stop, now = endings.get(last.termination, Stop.UNSOLVED), end
        if stop == Stop.UNSOLVED and restarts and len(last.t) > 1:
            stop, now, restarts = Stop.STILL_ON, float(last.t[-1]), restarts - 1
            last.termination = "final time"  # PyBaMM steps on from no other
        yield stop, np.array(last.t, float), np.asarray(last.y)
        if stop != Stop.STILL_ON:
            return


def _span(chemistry: Chemistry, system: System) -> float:
    """About how long the load can last, s."""
    demand, wiring = system.demand, system.assembly.wiring
    duration = demand.times[-1]
    drawn = abs(np.trapezoid(currents(demand, wiring.series), demand.times))
    return duration / max(drawn / (chemistry.capacity * wiring.parallel), 1.0)


def _reader(
    coupled: Coupled, wanted: Mapping[str, Any]
) -> Callable[[np.ndarray, np.ndarray], dict[str, np.ndarray]]:
    """A function from times and states to the wanted outputs."""
    import casadi

    time, state = casadi.MX.sym("time"), casadi.MX.sym("state", len(coupled.at_rest))
    shared: dict[Any, Any] = {}
    outputs = [
        casadi.densify(each.to_casadi(time, state, casadi_symbols=shared))
        for each in wanted.values()
    ]
    function: Any = casadi.Function("outputs", [time, state], outputs)

    buffer, evaluate = function.buffer()

    def read(times: np.ndarray, states: np.ndarray) -> dict[str, np.ndarray]:
        found = [np.empty((len(times), each.numel())) for each in outputs]
        for row, column in enumerate(np.ascontiguousarray(states.T)):
            buffer.set_arg(0, times[row : row + 1].data)
            buffer.set_arg(1, column.data)
            for index, values in enumerate(found):
                buffer.set_res(index, values[row].data)
            evaluate()
        return {name: values.T for name, values in zip(wanted, found, strict=True)}

    return read
