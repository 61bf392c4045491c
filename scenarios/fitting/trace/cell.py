"""Least squares of a whole run of the solver against an oven's or a heater's log."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol

import numpy as np
from scipy.optimize import least_squares

from scenarios import words
from scenarios.case import Case, parse_case
from scenarios.cells.cell import Cell
from scenarios.fitting import uncertainty
from scenarios.fitting.base import Progress, Reading
from scenarios.fitting.inheritance import inherited
from scenarios.fitting.report import Agreement, Curve, Findings, Overlay, Scale
from scenarios.fitting.trace import model, rig
from scenarios.fitting.trace.log import HeatingTest
from scenarios.fitting.trace.model import CUT_OFF, REACTIVITY, Free
from scenarios.inputs import paths, units
from scenarios.inputs.errors import InputError
from scenarios.inputs.schema import MAX_DURATION, NATURAL
from scenarios.inputs.units import celsius

_POINTS = 300
_NOISE = 1.0  # K
_TIMING = 0.001  # of the time to runaway, in the search
_REPEATABILITY = 0.03  # of that time, from test to test: what it is worth for the uncertainty
_NUDGE = 2e-3  # of a prior deviation
_KEYS = {
    "convection": "convection_w_per_m2_k",
    "power": "net_heater_power_w",
    CUT_OFF: "heating_lasts_s",
    "rig.heat_capacity": "rig_heat_capacity_j_per_k",
    "rig.contact": "rig_contact_w_per_k",
    "rig.losses": "rig_losses_w_per_k",
}


class Options(Protocol):
    """What the user chose for the fit."""

    @property
    def vary(self) -> list[str] | None: ...
    @property
    def convection(self) -> float | str | None: ...
    @property
    def power(self) -> float | None: ...
    @property
    def rig(self) -> str | None: ...

    def resolved(self) -> dict[str, Any]: ...


@dataclass(frozen=True)
class _Problem:
    """The last unknown shifts the moment at which the heating starts, which a log does not mark."""

    case: Case
    free: list[Free]
    test: HeatingTest
    start: float
    runaway: int | None

    @property
    def rows(self) -> np.ndarray:
        last = len(self.test.log.times) - 1 if self.runaway is None else self.runaway
        return np.unique(np.linspace(0, last, _POINTS).astype(int))

    @property
    def span(self) -> float:
        return max(self.test.log.times[self.rows[-1]] - self.start, 1.0)

    def at(self, unknowns: np.ndarray) -> tuple[Case, float]:
        logarithms = unknowns[:-1] * [value.width for value in self.free]
        is_known = self.test.exposure == "ramp" or self.case.scenario.kind == "profile"
        share = 0.2 if self.case.setup.rigged else 0.02  # a rig hides the start for a while
        start = self.start + (0.0 if is_known else share * self.span * unknowns[-1])
        return model.with_factors(self.case, self.free, logarithms), start

    def errors(self, unknowns: np.ndarray) -> tuple[np.ndarray, float]:
        """Model less measured: the temperatures, and the time of runaway as a share of its own."""
        (case, start), log, rows = self.at(unknowns), self.test.log, self.rows
        solution = model.run(case)
        modelled = model.temperatures_at(solution, log.times[rows] - start)
        late = (start + solution.end_time[0] - log.times[rows[-1]]) / self.span
        return modelled - log.temperatures[rows], 0.0 if self.runaway is None else late

    def residuals(self, unknowns: np.ndarray) -> np.ndarray:
        errors, late = self.errors(unknowns)
        return np.r_[errors / _NOISE, late / _TIMING, unknowns]

    def jacobian(self, unknowns: np.ndarray) -> np.ndarray:
        nudges = _NUDGE * np.eye(len(unknowns))
        changes = [self.residuals(unknowns + n) - self.residuals(unknowns - n) for n in nudges]
        return np.transpose(changes) / (2 * _NUDGE)

    def solve(self, progress: Progress) -> np.ndarray:
        unknowns = np.zeros(len(self.free) + 1)
        # A run with no runaway gives no slope to follow, so each value is first scanned by itself.
        for index in (*range(len(self.free)), *range(len(self.free))):
            trials = np.tile(unknowns, (25, 1))
            trials[:, index] = np.linspace(-2.4, 2.4, 25)
            timed = self.free[index].is_of_cell
            unknowns = min(trials, key=lambda trial: self._cost(trial, timed))
        progress(0.4)
        descend = partial(
            least_squares, self.residuals, jac=self.jacobian, bounds=(-6, 6), max_nfev=60
        )
        found = [descend(unknowns)]
        if (step := rig.to_its_twin(self.at(found[0].x)[0], self.free)) is not None:
            found.append(descend(np.clip(found[0].x + np.r_[step, 0.0], -6, 6)))
        return min(found, key=lambda each: each.cost).x

    def _cost(self, unknowns: np.ndarray, timed: bool) -> float:
        """Heat transfer is told by the first half of the log, in which the cell is still inert."""
        residuals = self.residuals(unknowns)
        return float(np.sum(residuals[: None if timed else len(self.rows) // 2] ** 2))

    def is_late(self, time: float) -> bool:
        """Whether a model that runs away at this time, or NaN, is safer than the logged cell."""
        if self.runaway is None:
            return False
        return not time <= self.test.log.times[self.runaway] + 0.02 * self.span

    def holds_up_to(self, errors: np.ndarray, runaway: float) -> float:
        """The temperature above which the log cannot vouch for the fitted cell."""
        temperatures = self.test.log.temperatures[self.rows]
        if self.is_late(runaway):
            return float(temperatures[errors < -3 * _NOISE].min(initial=temperatures[-1]))
        return float(temperatures.max()) if self.runaway is None else np.inf

    def covariance(self, unknowns: np.ndarray) -> np.ndarray:
        """Of the logarithms of the free values."""
        errors, jacobian = self.errors(unknowns)[0], self.jacobian(unknowns)
        jacobian[: len(errors)] *= (
            _NOISE / max(uncertainty.noise_variance(errors, len(unknowns)), 0.01) ** 0.5
        )
        jacobian[len(errors)] *= _TIMING / _REPEATABILITY
        widths = np.array([value.width for value in self.free])
        return np.linalg.inv(jacobian.T @ jacobian)[:-1, :-1] * np.outer(widths, widths)


def fit_cell(reading: Reading, base: Cell, options: Options, progress: Progress) -> Findings:
    test: HeatingTest = reading.content
    log = test.log
    problem = _set_up(test, base, options, log.runaway(log.first_rate))
    unknowns = problem.solve(lambda share: progress(share / 2))
    # Only now is it known how much of the log's rate was the heater's or the oven's.
    runaway = log.runaway(model.driven_rates(problem.at(unknowns)[0], test))
    if runaway != problem.runaway:
        problem = _set_up(test, base, options, runaway)
        unknowns = problem.solve(lambda share: progress(0.5 + share / 2))
    (case, start), rows = problem.at(unknowns), problem.rows
    errors, matrix = problem.errors(unknowns)[0], problem.covariance(unknowns)
    rms = float(np.sqrt(np.mean(errors**2)))

    event = model.run(case).events["runaway"]
    modelled = (start + event.time[0], celsius(event.temperature[0]))
    measured = (
        (np.nan, np.nan)
        if runaway is None
        else (log.times[runaway], celsius(log.temperatures[runaway]))
    )
    holds_up_to = problem.holds_up_to(errors, modelled[0])
    file = reading.upload.name
    agreements = [
        Agreement(file=file, quantity=quantity, measured=_figure(a), model=_figure(b), unit=unit)
        for quantity, unit, a, b in zip(
            ("Runaway time", "Runaway temperature"), ("s", "°C"), measured, modelled, strict=True
        )
    ]
    values = dict(_fitted_values(case, problem.free, unknowns))
    figures = {"exposure": test.exposure, "rms_k": rms, "heating_starts_s": start}
    figures |= {"runaway_time_s": measured[0], "runaway_temperature_c": measured[1]}
    found = [f"{name} is {text}" for name, (text, _) in values.items()]
    figures |= {_KEYS[name]: number for name, (_, number) in values.items() if name in _KEYS}
    if REACTIVITY in values:
        figures["reactivity_factor"] = values[REACTIVITY][1]
    if ramp := getattr(case.scenario, "ramp", None):
        figures["ramp_k_per_min"] = 60 * ramp
        found.insert(0, f"the ramp is {60 * ramp:.2f} K/min")
    fate = (
        "no runaway"
        if runaway is None
        else f"a runaway at {measured[0]:.0f} s, from {measured[1]:.1f} °C"
    )
    summary = f"The log shows {fate}. With an RMS error of {rms:.2g} K, {', '.join(found)}."
    return Findings(
        summary=summary,
        cell=_cell(base, case, problem, matrix, f"{file}: {summary}", holds_up_to),
        figures=figures,
        agreements=agreements,
        overlays=[
            Overlay(
                x=Scale(label="Time", unit="s"),
                y=Scale(label="Temperature", unit="°C"),
                residual=Scale(label="Model − measured", unit="K"),
                curves=[
                    Curve.of(
                        file,
                        log.times[rows],
                        celsius(log.temperatures[rows]),
                        celsius(log.temperatures[rows] + errors),
                        errors,
                    )
                ],
            )
        ],
        scenario=rig.with_fitted_uncertainty(case, problem.free, matrix).scenario.resolved(),
        warnings=list(_cautions(base, problem, unknowns, matrix, rms, modelled[0])),
    )


def _set_up(test: HeatingTest, base: Cell, options: Options, runaway: int | None) -> _Problem:
    log, cell = test.log, base.at_charge(test.soc)
    top = int(np.argmax(log.temperatures)) if runaway is None else runaway
    slope, start = log.line(top) if test.exposure == "ramp" else log.line(top, 0.02, 0.15)
    if test.exposure == "oven" and isinstance(test.ambient, np.ndarray):
        start = log.times[0]
    start = max(start, log.times[0] - (0 if test.exposure != "ramp" else 60))
    drive: dict[str, Any] = {
        "power": units.POWER.show(options.power or slope * cell.mass * cell.specific_heat)
    }
    if test.exposure == "ramp":
        drive = {"power": "10 kW", "ramp": units.HEATING_RATE.show(slope)}
    if runaway is not None:
        drive["cut_off"] = "runaway"
    elif log.temperatures[-1] < log.temperatures[top] - 5:
        drive["cut_off"] = {"time": units.TIME.show(max(log.times[top] - start, 1))}

    names = rig.spelt_out(options.vary or [*_usual(test, options, runaway, bool(cell.reactions))])
    if options.rig:
        drive["rig"] = options.rig
        if isinstance(drive.get("cut_off"), dict):  # the peak comes some time after it
            names.append(CUT_OFF)
    names = list(dict.fromkeys(names))
    convection = options.resolved().get("convection", NATURAL)
    if "convection" in names and convection == NATURAL:
        convection = "10 W/m^2/K"
    span = log.times[-1] - start if runaway is None else 3 * (log.times[runaway] - start)
    scenario = model.scenario_of(test, np.clip(1.1 * span, 1, MAX_DURATION), convection, drive)
    case = parse_case({"cell": base, "soc": test.soc, "scenario": scenario})
    case = rig.with_own_values(case.model_copy(update={"cell": cell}))
    free = sorted((model.free_value(case, name) for name in names), key=lambda f: f.is_of_cell)
    varied = [path for value in free for path in value.paths]
    if len(set(varied)) < len(varied):
        raise InputError("names a value twice: reactivity holds every frequency factor", "vary")
    return _Problem(case, free, test, float(start), runaway)


def _usual(test: HeatingTest, options: Options, runaway: int | None, reacts: bool) -> Iterator[str]:
    if test.exposure == "heater" and options.power is None:
        yield "power"
    if options.rig:  # a log cannot tell its losses from the convection
        yield rig.RIG
    elif test.exposure != "ramp" and options.convection is None:
        yield "convection"
    if runaway is not None and reacts:
        yield REACTIVITY


def _fitted_values(
    case: Case, free: Sequence[Free], unknowns: np.ndarray
) -> Iterator[tuple[str, tuple[str, float]]]:
    """By name, in words and in SI."""
    for value, unknown in zip(free, unknowns, strict=False):
        if value.name == REACTIVITY:
            factor = float(np.exp(unknown * value.width))
            yield value.name, (f"{factor:.3g} times the base's", factor)
        else:
            number = paths.value_at(case, value.paths[0])
            dimension = paths.measure_at(case, value.paths[0]).dimension
            yield value.name, (dimension.show(number, 4) if dimension else f"{number:.4g}", number)


def _cell(
    base: Cell, case: Case, problem: _Problem, matrix: np.ndarray, record: str, holds_up_to: float
) -> dict[str, Any]:
    own = [
        (index, path.removeprefix("cell."))
        for index, value in enumerate(problem.free)
        for path in value.paths
        if value.is_of_cell
    ]
    hottest = min(holds_up_to, base.valid_range.max_temperature or np.inf)
    limit = {"max_temperature": words.degrees(hottest)} if hottest < np.inf else {}
    if not own:
        keys = base.resolved()
        if problem.runaway is not None:  # the log may show that the base is too safe
            keys["valid_range"] |= limit
        return keys | {"description": f"{base.name}, with its values unchanged. {record}"}
    indices, fitted = [index for index, _ in own], [path for _, path in own]
    # A reaction's values were uncertain together, so none of its spreads can stay.
    blocks = {path.rpartition(".")[0] or path for path in fitted}
    keys = inherited(
        case.cell,
        problem.test.soc,
        lambda path: (path.rpartition(".")[0] or path) in blocks,
        uncertainty.spreads(fitted, matrix[np.ix_(indices, indices)]),
    )
    keys["valid_range"] |= limit
    tested = {"scenarios": "heater"}
    if problem.test.exposure == "oven":
        oven = float(np.max(problem.test.ambient))
        tested = {"scenarios": "oven", "max_temperature": words.degrees(oven)}
    return keys | {
        "description": f"{base.name}, fitted to one logged test.",
        "evidence": {"measured": record, "assumed": f"All else is that of {base.name}."},
        "tested_range": tested,
    }


def _cautions(
    base: Cell,
    problem: _Problem,
    unknowns: np.ndarray,
    matrix: np.ndarray,
    rms: float,
    runaway: float,
) -> Iterator[str]:
    times = problem.test.log.times
    if problem.runaway is None and runaway <= times[-1]:
        yield f"The model runs away at {runaway:.0f} s, although the logged cell did not."
    elif problem.is_late(runaway):
        yield "The model runs away later than the logged cell, or never: do not screen with it."
    if rms > 5:
        yield f"The fit is poor, at {rms:.0f} K RMS. Check the exposure, and see the residuals."
    yield (
        f"Size, mass and specific heat are those of {base.name} unless fitted. The fitted power "
        "and convection scale with them. The logged temperature is assumed to be that of the "
        "whole cell."
    )
    if problem.case.setup.rigged:
        yield (
            "The rig is assumed to cover a cylinder's side or one large face of a box. Its "
            "values are not part of the cell: they are in the scenario."
        )
    for value, unknown, variance in zip(problem.free, unknowns, np.diag(matrix), strict=False):
        if variance**0.5 > 0.3 * value.width:
            factor = np.exp(variance**0.5)
            yield f"The log hardly determines {value.name}: only to a factor of {factor:.2g}."
        if value.name == REACTIVITY:
            yield (
                "One runaway shows how fast the reactions are only near the temperature at "
                "which it occurred. Their heats and activation energies remain those of the "
                "base cell, so results for cooler exposures are extrapolated."
            )
            if unknown < 0:
                yield (
                    "The fitted cell is less reactive than its base cell, on the evidence "
                    "of only one test."
                )
    if not any(value.is_of_cell for value in problem.free):
        yield "No value of the cell was fitted, so its values are written unchanged."


def _figure(value: float) -> float | None:
    return None if np.isnan(value) else round(float(value), 2)
