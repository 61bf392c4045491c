"""The cell that ARC logs describe."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from scenarios.cells.cell import Cell
from scenarios.cells.resizing import OWN_RECORD
from scenarios.cells.uncertainty import MAX_SPREADS
from scenarios.fitting import uncertainty
from scenarios.fitting.arc import of_class
from scenarios.fitting.arc.comparison import (
    agreements_of,
    misses,
    overlay_of,
    run_beside,
    scenario_of,
)
from scenarios.fitting.arc.log import ArcLog
from scenarios.fitting.arc.reactions import (
    MAX_STAGES,
    UNSEEN_RISE,
    breaks_off,
    problem_of,
    search,
)
from scenarios.fitting.base import Progress, Reading
from scenarios.fitting.report import Findings
from scenarios.fitting.soc import percent
from scenarios.fitting.stages import Stages
from scenarios.inputs.errors import InputError
from scenarios.words import degrees

MAX_CHARGES = 8
# A whole cell's log already holds what these did to it.
_REPLACED = ("reactions", "vent", "short", "uncertainty", "valid_range", "scaling", *OWN_RECORD)


def fit_cell(readings: Sequence[Reading], base: Cell, phi: float, progress: Progress) -> Findings:
    charges = sorted({reading.content[0] for reading in readings})
    if len(charges) > MAX_CHARGES:
        raise InputError(f"are at more than the limit of {MAX_CHARGES} states of charge", "files")
    body = {k: v for k, v in base.resolved().items() if k not in _REPLACED}
    most = min(MAX_STAGES, (MAX_SPREADS - of_class.SPREADS) // (3 * len(charges)))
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
            cell.pop("tests", None)
            runs = [run_beside(cell, 1.0, phi, log) for log in logs]
            return float(np.mean([run.score for run in runs]))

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
    cell["uncertainty"] = block
    if base.datasheet:
        by_charge = {
            soc: [r.content[1] for r in readings if r.content[0] == soc] for soc in charges
        }
        cell = of_class.with_class(cell, base, by_charge)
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
        cell=cell,
        figures={"rms_log10_rate": worst, "stages": len(reactions)},
        agreements=[row for name, run in named for row in agreements_of(name, run)],
        overlays=[overlay_of(named)],
        scenario=scenario_of(logs[0], phi),
        warnings=[*misses(named), *assumed, *warnings, *_limits(logs, charges)],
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


def _ranges(logs: Sequence[ArcLog], charges: Sequence[float]) -> dict[str, Any]:
    socs = {"min_soc": percent(charges[0]), "max_soc": percent(charges[-1])}
    coolest = degrees(min(log.sampled_temperatures[0] for log in logs))
    return {
        "valid_range": socs,
        "tested_range": {"scenarios": "arc", "min_temperature": coolest} | socs,
    }


def _assumptions(base: Cell, logs: Sequence[ArcLog], phi: float) -> Iterator[str]:
    yield (
        f"Size, mass ({1e3 * base.mass:.4g} g), specific heat ({base.specific_heat:.4g} J/kg/K) "
        f"and the other values of the body are those of {base.name}, and phi is {phi:g}. An ARC "
        "log cannot determine them, and every result in an oven depends on them."
    )
    if base.datasheet:
        yield of_class.ASSUMED
    elif dropped := [part for part in ("vent", "short") if getattr(base, part)]:
        yield (
            f"The base cell's {' and '.join(dropped)} and its reactions are left out, because "
            "the log already includes their effect. The fitted cell therefore cannot show "
            "venting."
        )
    if any(map(breaks_off, logs)):
        yield (
            "A log breaks off while the temperature is still rising, so a further "
            f"{UNSEEN_RISE:g} K of heat is assumed. The peak temperature (T3) is a guess."
        )
    elif any(log.runaway for log in logs) and not (base.datasheet and base.short):
        yield (
            "Rates are fitted only up to 1 K/s. The remaining heat is chosen to reach the "
            "highest logged temperature. That misses the heat that the ejecta carry off, so the "
            "real peak may be far higher."
        )
    if any(log.runaway is None for log in logs):
        yield (
            "A log does not reach 1 K/s, so a case cannot pass if the cell gets hotter than "
            "the end of that log."
        )


def _limits(logs: Sequence[ArcLog], charges: Sequence[float]) -> Iterator[str]:
    coolest = degrees(min(log.sampled_temperatures[0] for log in logs))
    yield f"No self-heating below {coolest} is fitted, so long, warm storage is extrapolated."
    if len(logs) == len(charges):
        yield (
            "One test at each state of charge cannot show how much cells differ from each other."
        )
    if len(charges) > 1:
        yield (
            "Between the tested states of charge, the heats are interpolated linearly, which no "
            "test has checked. To be safe, screen at the next higher tested SOC."
        )
    if charges[-1] < 1:
        yield f"The cell cannot pass above {percent(charges[-1])} SOC, so set soc in each case."
