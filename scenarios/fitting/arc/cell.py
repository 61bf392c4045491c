"""The cell that ARC logs describe, and how its own run through the calorimeter agrees with them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from scenarios.case import parse_case
from scenarios.cells.cell import Cell
from scenarios.cells.resizing import OWN_RECORD
from scenarios.cells.uncertainty import MAX_SPREADS
from scenarios.fitting import uncertainty
from scenarios.fitting.arc.log import ArcLog
from scenarios.fitting.arc.reactions import (
    MAX_STAGES,
    UNSEEN_RISE,
    breaks_off,
    first_step,
    problem_of,
    search,
)
from scenarios.fitting.base import Progress, Reading
from scenarios.fitting.report import Agreement, Curve, Findings, Overlay, Scale
from scenarios.fitting.soc import percent
from scenarios.fitting.stages import Stages
from scenarios.inputs.errors import InputError
from scenarios.inputs.units import celsius
from scenarios.kinds.calorimetry.arc import LANDMARKS, temperature_at_rate, top_of_exotherm
from scenarios.words import degrees

MAX_CHARGES = 8
RMS_TARGET = 0.1  # in log₁₀(rate)
LANDMARK_TARGET = 5.0  # K
# A whole cell's log already holds what these did to it.
_REPLACED = ("reactions", "vent", "short", "uncertainty", "valid_range", "scaling", *OWN_RECORD)


@dataclass(frozen=True)
class ArcTest:
    """A cell's run through `kind: arc`, beside one log."""

    log: ArcLog
    rates: np.ndarray
    landmarks: dict[str, tuple[float | None, float | None]]  # measured and model
    onset: float
    peak: float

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
    def is_poor(self) -> bool:
        return self.rms > RMS_TARGET or self.landmark_miss > LANDMARK_TARGET

    @property
    def holds_up_to(self) -> float:
        """The end of the fit or, for a poor one, where it first gives under half the heating."""
        slow = np.lib.stride_tricks.sliding_window_view(self.residuals < -0.3, 3).all(1)
        if self.is_poor and slow.any():
            return float(self.log.sampled_temperatures[np.argmax(slow)])
        return float(self.log.runaway or self.log.temperatures[-1])


def fit_cell(readings: Sequence[Reading], base: Cell, phi: float, progress: Progress) -> Findings:
    charges = sorted({reading.content[0] for reading in readings})
    if len(charges) > MAX_CHARGES:
        raise InputError(f"are at more than the limit of {MAX_CHARGES} states of charge", "files")
    body = {k: v for k, v in base.resolved().items() if k not in _REPLACED}
    most = min(MAX_STAGES, MAX_SPREADS // (3 * len(charges)))
    reactions: list[dict[str, Any]] = []
    warnings: list[str] = []
    block: dict[str, Any] = {
        "parameters": [],
        "correlations": [],
        "source": uncertainty.STAGES_METHOD,
    }
    for position, soc in enumerate(charges):
        logs = [reading.content[1] for reading in readings if reading.content[0] == soc]

        def miss(stages: Stages, logs: list[ArcLog] = logs) -> float:
            cell = body | {"reactions": list(_reactions(stages, base, phi, 1.0, [1.0]))}
            runs = [run_beside(cell, 1.0, phi, log) for log in logs]
            return float(np.mean([r.rms + 0.02 * max(r.landmark_miss - 2.5, 0) for r in runs]))

        def told(share: float, done: int = position) -> None:
            progress((done + share) / len(charges))

        problem = problem_of(logs)
        stages = search(problem, logs, most, miss, told)
        reactions += (own := list(_reactions(stages, base, phi, soc, charges)))
        names, matrix = (
            [reaction["name"] for reaction in own],
            uncertainty.covariance(problem, stages),
        )
        for key, rows in uncertainty.spreads(uncertainty.stage_paths(names), matrix).items():
            block[key] += rows
        warnings += uncertainty.undetermined(names, matrix)

    logs = [reading.content[1] for reading in readings]
    cell: dict[str, Any] = body | {"reactions": reactions} | _ranges(logs, charges)
    named = [(r.upload.name, run_beside(cell, r.content[0], phi, r.content[1])) for r in readings]
    hottest = min(run.holds_up_to for _, run in named)
    cell["valid_range"]["max_temperature"] = degrees(hottest)
    worst = max(run.rms for _, run in named)
    summary = (
        f"{len(reactions)} first-order stages follow the self-heating rate with an RMS error of "
        f"{worst:.3f} in log₁₀(rate), and its landmarks within "
        f"{max(run.landmark_miss for _, run in named):.1f} K."
    )
    assumed = list(_assumptions(base, logs, phi))
    cell["description"] = f"Fitted to ARC at {', '.join(map(percent, charges))} charge."
    cell["evidence"] = {
        "measured": f"ARC: {', '.join(name for name, _ in named)}. {summary}"[-4000:],
        "assumed": " ".join(assumed)[:4000],
    }
    return Findings(
        summary=summary,
        cell=cell | {"uncertainty": block},
        figures={"rms_log10_rate": worst, "stages": len(reactions)},
        agreements=[row for name, run in named for row in _agreements(name, run)],
        overlays=[_overlay(named)],
        scenario=_scenario(logs[0], phi),
        warnings=[*_misses(named), *assumed, *warnings, *_limits(logs, charges)],
    )


def _reactions(
    stages: Stages, base: Cell, phi: float, soc: float, charges: Sequence[float]
) -> Iterator[dict[str, Any]]:
    """With several charges, each has its own stages, whose heat fades out towards the next."""
    density = base.mass / base.shape.physics().volume
    for number, (law, rise) in enumerate(zip(stages.rate_laws(), stages.heats, strict=True), 1):
        joules = f"{phi * rise * base.specific_heat / 1e3:.6g} J/g"
        table = {percent(other): joules if other == soc else "0 J/g" for other in charges}
        prefix = f"soc{100 * soc:.6g}_".replace(".", "_") if len(charges) > 1 else ""
        heat = {"heat": table if len(charges) > 1 else joules, "loading": f"{density:.7g} kg/m^3"}
        yield {"name": f"{prefix}stage_{number}"} | law | heat


def _scenario(log: ArcLog, phi: float) -> dict[str, Any]:
    end = max(350.0, np.ceil(celsius(log.temperatures[-1])))
    start = f"{celsius(first_step(log)):.0f} °C"
    return {"kind": "arc", "start": start, "end": f"{end:.0f} °C", "phi": phi}


def run_beside(cell: str | dict[str, Any], soc: float, phi: float, log: ArcLog) -> ArcTest:
    case = parse_case({"cell": cell, "soc": soc, "scenario": _scenario(log, phi)})
    solution = case.simulate(trace=True)
    assert solution.trace
    trace = solution.trace
    logarithms = np.log(np.maximum(trace["self_heating"], 1e-7))
    rising = np.maximum.accumulate(trace["temperature"])
    return ArcTest(
        log,
        np.exp(np.interp(log.sampled_temperatures, rising, logarithms)),
        {n: (log.landmark(r), temperature_at_rate(trace, r)) for n, r in LANDMARKS.items()},
        float(solution.events["exotherm"].temperature[0]),
        top_of_exotherm(trace),
    )


def _ranges(logs: Sequence[ArcLog], charges: Sequence[float]) -> dict[str, Any]:
    socs = {"min_soc": percent(charges[0]), "max_soc": percent(charges[-1])}
    coolest = degrees(min(log.sampled_temperatures[0] for log in logs))
    return {
        "valid_range": socs,
        "tested_range": {"scenarios": "arc", "min_temperature": coolest} | socs,
    }


def _agreements(name: str, run: ArcTest) -> Iterator[Agreement]:
    pairs = {"First exotherm": (run.log.sampled_temperatures[0], run.onset), **run.landmarks}
    if run.log.runaway is not None:
        pairs["Hottest"] = (run.log.hottest, run.peak)
    for quantity, pair in pairs.items():
        measured, model = (None if t is None or np.isnan(t) else round(celsius(t), 2) for t in pair)
        if (measured, model) != (None, None):
            yield Agreement(file=name, quantity=quantity, measured=measured, model=model, unit="°C")


def _overlay(runs: Sequence[tuple[str, ArcTest]]) -> Overlay:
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
            )
            for name, run in runs
        ],
    )


def _misses(runs: Sequence[tuple[str, ArcTest]]) -> Iterator[str]:
    for name, run in runs:
        if run.is_poor:
            yield (
                f"The fit to {name} is poor: an RMS error of {run.rms:.2f} in log₁₀(rate), and a "
                f"landmark {run.landmark_miss:.0f} K off. Look at the residuals before you use it."
            )


def _assumptions(base: Cell, logs: Sequence[ArcLog], phi: float) -> Iterator[str]:
    yield (
        f"Size, mass ({1e3 * base.mass:.4g} g), specific heat ({base.specific_heat:.4g} J/kg/K) "
        f"and the other values of the body are those of {base.name}, and phi is {phi:g}. An ARC "
        "log cannot determine them, and every result in an oven depends on them."
    )
    if dropped := [part for part in ("vent", "short") if getattr(base, part)]:
        yield (
            f"The base's {' and '.join(dropped)} and its reactions are left out: the log already "
            "holds their effect. So the cell cannot show venting."
        )
    if any(map(breaks_off, logs)):
        yield (
            f"A log breaks off on the cell's way up, so a further {UNSEEN_RISE:g} K of heat is "
            "assumed. The peak is a guess."
        )
    elif any(log.runaway for log in logs):
        yield (
            "Rates are fitted only up to 1 K/s. The rest of the heat is sized to reach the log's "
            "hottest row, which misses what the ejecta carry off: the real peak may be far higher."
        )
    if any(log.runaway is None for log in logs):
        yield "A log does not reach 1 K/s, so the cell cannot pass above where that log ends."


def _limits(logs: Sequence[ArcLog], charges: Sequence[float]) -> Iterator[str]:
    coolest = degrees(min(log.sampled_temperatures[0] for log in logs))
    yield f"Below {coolest} the calorimeter saw nothing, so long, warm storage is extrapolated."
    if len(logs) == len(charges):
        yield "One test at a charge cannot show how much cells differ from each other."
    if len(charges) > 1:
        yield (
            "Between the tested charges each one's heat fades out along a straight line, which no "
            "test has checked. To be safe, screen at the next tested charge above."
        )
    if charges[-1] < 1:
        yield f"The cell cannot pass above {percent(charges[-1])} charge, so give cases their soc."
