"""How a cell's own run through the calorimeter agrees with an ARC log."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from scenarios.case import parse_case
from scenarios.fitting.arc.log import ArcLog
from scenarios.fitting.arc.reactions import (
    first_step,
)
from scenarios.fitting.report import Agreement, Curve, Overlay, Scale
from scenarios.inputs.units import celsius
from scenarios.kinds.calorimetry.arc import LANDMARKS, temperature_at_rate, top_of_exotherm
from scenarios.words import degrees, time_span

RMS_TARGET = 0.1  # in log₁₀(rate)
LANDMARK_TARGET = 5.0  # K
TIME_TARGET = 1.2  # the ratio between the cell's time to runaway and the log's, either way
_FAR_TOO_SLOW = 2.0
_TIMED_FROM = (0.1 / 60, 1 / 60)  # K/s, besides the first sample


@dataclass(frozen=True)
class Timing:
    """The time from `start` to the last sample, over the rises that the cell made alone."""

    start: float
    measured: float
    model: float
    has_steps: bool  # whose rises neither time counts

    @property
    def miss(self) -> float:
        return max(self.model / self.measured, self.measured / self.model)


@dataclass(frozen=True)
class ArcTest:
    """A cell's run through `kind: arc`, beside one log."""

    log: ArcLog
    rates: np.ndarray
    landmarks: dict[str, tuple[float | None, float | None]]  # measured and model
    onset: float
    peak: float
    timings: list[Timing]

    @property
    def residuals(self) -> np.ndarray:
        return np.log10(self.rates / self.log.rates)

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(self.residuals**2)))

    @property
    def landmark_miss(self) -> float:
        pairs = [pair for pair in self.landmarks.values() if pair[0] is not None]
        return max((min(abs((b or 0) - (a or 0)), 100) for a, b in pairs), default=0.0)

    @property
    def time_miss(self) -> float:
        return max((timing.miss for timing in self.timings), default=1.0)

    @property
    def score(self) -> float:
        """What the search makes least: the RMS error, and more for each miss that matters."""
        late = max(float(np.log10(self.time_miss / 1.1)), 0.0)
        return self.rms + 0.02 * max(self.landmark_miss - 2.5, 0) + late

    @property
    def is_poor(self) -> bool:
        return self.rms > RMS_TARGET or self.landmark_miss > LANDMARK_TARGET

    @property
    def holds_up_to(self) -> float:
        """The end of the fit or, for a poor one, where it first gives under half the heating."""
        slow = np.lib.stride_tricks.sliding_window_view(self.residuals < -0.3, 3).all(1)
        ends = [self.log.runaway or self.log.temperatures[-1]]
        ends += [each.start for each in self.timings if each.model > _FAR_TOO_SLOW * each.measured]
        if self.is_poor and slow.any():
            ends.append(self.log.sampled_temperatures[np.argmax(slow)])
        return float(min(ends))


def scenario_of(log: ArcLog, phi: float) -> dict[str, Any]:
    end = max(350.0, np.ceil(celsius(log.temperatures[-1])))
    start = f"{celsius(first_step(log)):.0f} °C"
    return {"kind": "arc", "start": start, "end": f"{end:.0f} °C", "phi": phi}


def run_beside(cell: str | dict[str, Any], soc: float, phi: float, log: ArcLog) -> ArcTest:
    case = parse_case({"cell": cell, "soc": soc, "scenario": scenario_of(log, phi)})
    solution = case.simulate(trace=True)
    assert solution.trace
    trace = solution.trace
    logarithms = np.log(np.maximum(trace["self_heating"], 1e-7))
    rising = np.maximum.accumulate(trace["temperature"])

    def rates_at(temperatures: np.ndarray) -> np.ndarray:
        return np.exp(np.interp(temperatures, rising, logarithms))

    return ArcTest(
        log,
        rates_at(log.sampled_temperatures),
        {n: (log.landmark(r), temperature_at_rate(trace, r)) for n, r in LANDMARKS.items()},
        float(solution.events["exotherm"].temperature[0]),
        top_of_exotherm(trace),
        list(_timings(log, rates_at)),
    )


def _timings(log: ArcLog, rates_at: Callable[[np.ndarray], np.ndarray]) -> Iterator[Timing]:
    """By the log's clock, which checks the rates that were read from it as well as the fit."""
    lower, upper, spans = log.rises.T
    within = lower[:, None] + (upper - lower)[:, None] * (np.arange(8) + 0.5) / 8
    modelled = (upper - lower) * np.mean(1 / rates_at(within), axis=1)
    reached = (log.landmark(rate) for rate in _TIMED_FROM)
    starts = [-np.inf, *(each for each in reached if each is not None)]
    for first in sorted({int(np.sum(np.maximum.accumulate(lower) < start)) for start in starts}):
        measured, model = float(spans[first:].sum()), float(modelled[first:].sum())
        if min(measured, model) > 0 and measured >= 60:  # a log's clock may count whole seconds
            yield Timing(
                float(lower[first]),
                measured,
                model,
                bool(np.any(lower[first + 1 :] != upper[first:-1])),
            )


def agreements_of(name: str, run: ArcTest) -> Iterator[Agreement]:
    pairs = {"First exotherm": (run.log.sampled_temperatures[0], run.onset), **run.landmarks}
    if run.log.runaway is not None:
        pairs["Hottest"] = (run.log.hottest, run.peak)
    for quantity, pair in pairs.items():
        measured, model = (None if t is None or np.isnan(t) else round(celsius(t), 2) for t in pair)
        if (measured, model) != (None, None):
            yield Agreement(file=name, quantity=quantity, measured=measured, model=model, unit="°C")
    for timing in run.timings:
        yield Agreement(
            file=name,
            quantity=f"Time from {degrees(timing.start)} to {_end_in_words(run.log)}"
            + ", without the heat steps" * timing.has_steps,
            measured=round(timing.measured / 60, 2),
            model=round(timing.model / 60, 2),
            unit="min",
        )


def _end_in_words(log: ArcLog) -> str:
    return degrees(log.temperatures[-1]) if log.runaway is None else "runaway"


def overlay_of(runs: Sequence[tuple[str, ArcTest]]) -> Overlay:
    return Overlay(
        x=Scale(label="Temperature", unit="°C"),
        y=Scale(label="Self-heating", unit="K/min", log=True),
        residual=Scale(label="log₁₀(model / measured)"),
        curves=[
            Curve.of(
                name,
                celsius(run.log.sampled_temperatures),
                60 * run.log.rates,
                60 * run.rates,
                run.residuals,
            ).leaving_out(celsius(run.log.left_out[:, 0]), 60 * run.log.left_out[:, 1])
            for name, run in runs
        ],
    )


def misses(runs: Sequence[tuple[str, ArcTest]]) -> Iterator[str]:
    for name, run in runs:
        if run.is_poor:
            yield (
                f"The fit to {name} is poor: the RMS error is {run.rms:.2f} in log₁₀(rate), and "
                f"a characteristic temperature is {run.landmark_miss:.0f} K off. Look at the "
                "residuals before you use it."
            )
        if run.time_miss > TIME_TARGET:
            worst = max(run.timings, key=lambda timing: timing.miss)
            side = "unsafe" if worst.model > worst.measured else "safe"
            yield (
                f"From {degrees(worst.start)} to {_end_in_words(run.log)} the fitted cell takes "
                f"{time_span(worst.model)}, where {name} shows {time_span(worst.measured)}. "
                f"It errs on the {side} side."
            )
