"""The stages that DSC scans describe, put into a base cell in place of one of its reactions."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from kinetics.constants import GAS_CONSTANT, ROOM_TEMPERATURE
from scenarios import words
from scenarios.case import parse_case
from scenarios.cells.cell import Cell
from scenarios.fitting import uncertainty
from scenarios.fitting.base import Progress, Reading
from scenarios.fitting.dsc.scan import Scan
from scenarios.fitting.inheritance import inherited
from scenarios.fitting.report import Agreement, Curve, Findings, Overlay, Scale
from scenarios.fitting.stages import ENERGY_UNIT, Histories, Problem, Stages
from scenarios.inputs.errors import InputError, unknown
from scenarios.inputs.units import celsius
from scenarios.kinds.calorimetry.dsc import is_stage_of, peak_of

MAX_STAGES = 6
_NOISE = 0.02  # of a scan's highest flow
_FLANKS = (0.97, 0.85)  # of a peak's height
_CREST_NOISE = 0.1  # of the drop from a peak to its flank
_WORTH = 0.9  # a further stage must cut the misfit to this share
_POOR = 0.08  # an RMS error, as a share of the highest flow


def fit_cell(
    readings: Sequence[Reading], base: Cell, material: str, mass: float | None, progress: Progress
) -> Findings:
    scans: list[Scan] = [reading.content for reading in readings]
    soc = scans[0].soc
    if any(scan.soc != soc for scan in scans):
        raise InputError("must be the same for all scans of one fit", "soc")
    volume, reactions = base.shape.physics().volume, base.at_charge(soc).reactions
    old = [reaction for reaction in reactions if is_stage_of(material, reaction.name)]
    if not old and mass is None:
        message = unknown("reaction", material, [reaction.name for reaction in reactions])
        raise InputError(f"{message}; or give --reactant-mass to add it", "reaction")
    mass = mass or max(reaction.reactant_mass(volume) for reaction in old)
    if not mass:
        raise InputError(f"the base cell has none of {material}; give it", "reactant_mass")

    problem = _problem(scans)
    stages = _search(problem, scans, progress)
    names = [material, *(f"{material}_{number}" for number in range(2, len(stages) + 1))]
    matrix = uncertainty.covariance(problem, stages)

    def is_refitted(path: str) -> bool:
        return path.startswith("reactions.") and is_stage_of(material, path.split(".")[1])

    cell = inherited(
        base, soc, is_refitted, uncertainty.spreads(uncertainty.stage_paths(names), matrix)
    )
    scatter = cell["uncertainty"]["scatter"]
    scatter[:] = [row for row in scatter if not is_refitted(row["path"])]
    moles = sum(r.gas * r.reactant_mass(volume) * r.initial_amount for r in old)
    gases = moles / mass * stages.heats / stages.heats.sum()
    cell["reactions"] = [r for r in cell["reactions"] if not is_stage_of(material, r["name"])] + [
        {"name": name, **law, "heat": f"{heat / 1e3:.6g} J/g", "mass": f"{1e3 * mass:.6g} g"}
        | ({"gas": f"{gas:.4g} mmol/g"} if gas else {})
        for name, law, heat, gas in zip(names, stages.rate_laws(), stages.heats, gases, strict=True)
    ]
    hottest = min(
        max(scan.temperatures[-1] for scan in scans),
        base.valid_range.max_temperature or np.inf,
        *(scan.ceiling for scan in scans),
    )
    cell["valid_range"]["max_temperature"] = words.degrees(hottest)

    runs = [run_scan(cell, material, scan) for scan in scans]
    files = [reading.upload.name for reading in readings]
    curves, agreements, errors = [], [], []
    for file, scan, (flows, peak) in zip(files, scans, runs, strict=True):
        residuals = flows - scan.flows
        errors.append(float(np.sqrt(np.mean(residuals**2)) / scan.flows.max()))
        columns = (scan.flows / 1e3, flows / 1e3, residuals / 1e3)
        curves.append(Curve.of(file, celsius(scan.temperatures), *columns))
        measured, model = (
            round(celsius(t), 2) for t in (peak_of(scan.temperatures, scan.flows), peak)
        )
        agreements.append(
            Agreement(file=file, quantity="Peak", measured=measured, model=model, unit="°C")
        )

    heat = float(stages.heats.sum())
    summary = (
        f"{len(stages)} stage{'s' * (len(stages) > 1)} of {heat / 1e3:.0f} J/g in all, with an RMS "
        f"error of up to {100 * max(errors):.1f} % of a scan's highest heat flow."
    )
    assumed = (
        f"Only {material} is fitted, and a cell is assumed to hold {1000.0 * mass:.3g} g of the "
        f"scanned material. All other values are those of {base.name}, whose validation no "
        "longer applies. Check the fitted cell against a test of a whole cell."
    )
    ramps = ", ".join(words.ramp(scan.ramp) for scan in scans)
    cell["description"] = f"{base.name} with its {material} fitted to DSC."
    cell["evidence"] = {"measured": f"DSC at {ramps}. {summary}", "assumed": assumed}
    cell["tested_range"] = {"scenarios": "dsc"}
    former = sum(r.heat * r.reactant_mass(volume) * r.initial_amount for r in old)
    warnings = [*_cautions(scans, max(errors)), assumed, *uncertainty.undetermined(names, matrix)]
    if heat * mass < 0.8 * former:
        warnings.append(
            f"The fitted {material} gives {100 * heat * mass / former:.0f} % of the heat that it "
            f"gives "
            "in the base cell. A sample without electrolyte gives less than it would in a cell."
        )
    return Findings(
        summary=summary,
        cell=cell,
        figures={
            "rms_percent": 100 * max(errors),
            "heat_j_per_g": heat / 1e3,
            "stages": len(names),
        },
        agreements=agreements,
        overlays=[
            Overlay(
                x=Scale(label="Temperature", unit="°C"),
                y=Scale(label="Heat released", unit="W/g"),
                residual=Scale(label="Model − measured", unit="W/g"),
                curves=curves,
            )
        ],
        scenario=_scenario(material, scans[0]),
        warnings=warnings,
    )


def run_scan(cell: dict[str, Any], material: str, scan: Scan) -> tuple[np.ndarray, float]:
    """By `kind: dsc`: the heat flow at the scan's temperatures, and the temperature of its peak."""
    case = parse_case({"cell": cell, "soc": scan.soc, "scenario": _scenario(material, scan)})
    solution = case.simulate(trace=True)
    summary = case.scenario.summarise(case, solution)
    assert solution.trace
    temperatures, flows = solution.trace["temperature"], 1e3 * summary.trace["heat_flow_w_per_g"]
    return np.interp(scan.temperatures, temperatures, flows), peak_of(temperatures, flows)


def _start(scan: Scan) -> float:
    return min(ROOM_TEMPERATURE, scan.temperatures[0])


def _scenario(material: str, scan: Scan) -> dict[str, Any]:
    ends = {"start": words.degrees(_start(scan)), "end": words.degrees(scan.temperatures[-1])}
    return {"kind": "dsc", "ramp": f"{60 * scan.ramp:.6g} K/min", **ends, "sample": material}


def _problem(scans: Sequence[Scan]) -> Problem:
    """Besides every point, each scan's main peak counts by its place.

    How a peak moves with the heating rate is what tells an activation energy. The heights would
    outvote it, although they also carry the errors of baseline and sample mass.
    """
    crests = [_crest(scan) for scan in scans]
    pairs = zip(scans, crests, strict=True)
    courses = [np.union1d([_start(scan), *crest], scan.temperatures) for scan, crest in pairs]
    histories = Histories([(c / scan.ramp, c) for c, scan in zip(courses, scans, strict=True)])
    points, noises, contrasts, drops, drop_noises = [], [], [], [], []
    for index, (scan, course, crest) in enumerate(zip(scans, courses, crests, strict=True)):
        height, count = scan.flows.max(), len(scan.flows)
        points.append(histories.points(index, np.searchsorted(course, scan.temperatures)))
        # Each scan weighs the same, however many rows it has.
        noises.append(np.full(count, _NOISE * height * (count / 80) ** 0.5))
        top, *flanks = histories.points(index, np.searchsorted(course, crest))
        flows = np.interp(crest, scan.temperatures, scan.flows)
        contrasts += [(top, flank) for flank in flanks]
        drops.append(flows[0] - flows[1:])
        drop_noises.append(_CREST_NOISE * (drops[-1] + 0.01 * height))
    wanted = np.concatenate([*(scan.flows for scan in scans), *drops])
    noise = np.concatenate([*noises, *drop_noises])
    heat = max(np.trapezoid(s.flows.clip(0), s.temperatures) / s.ramp for s in scans)
    rows = np.concatenate(points)

    def misfit(found: np.ndarray) -> np.ndarray:
        return (found - wanted) / noise

    return Problem(histories, rows, rows[:0], misfit, len(rows), heat / 2, True, contrasts)


def _crest(scan: Scan) -> list[float]:
    """The temperature of the main peak, and those at which its flanks pass `_FLANKS`."""
    top, flows = int(np.argmax(scan.flows)), scan.flows
    crest = [peak_of(scan.temperatures, flows)]
    for side in (slice(top, None, -1), slice(top, None)):
        falling = np.minimum.accumulate(flows[side])
        for level in flows[top] * np.array(_FLANKS):
            if first := int(np.argmax(falling < level)):
                rows = slice(first - 1, first + 1)
                crest.append(np.interp(-level, -falling[rows], scan.temperatures[side][rows]))
    return crest


def _search(problem: Problem, scans: Sequence[Scan], progress: Progress) -> Stages:
    """Add stages where most heat is unexplained, for as long as each is worth its values."""
    temperatures = np.concatenate([scan.temperatures for scan in scans])
    ramps = np.concatenate([np.full(len(scan.flows), scan.ramp) for scan in scans])
    flows = np.concatenate([scan.flows for scan in scans])
    best = Stages.none(float(np.average(temperatures, weights=flows.clip(0))))
    lacking, least = flows / ramps, np.inf
    for count in range(1, MAX_STAGES + 1):
        starts, rest = [], lacking.copy()
        for _ in range(2):
            row = int(np.argmax(rest))
            peak = temperatures[row]
            rest[np.abs(temperatures - peak) < 25] = -np.inf
            for energy, auto in ((1.3, False), (2.6, False), (1.3, True)):
                width = GAS_CONSTANT * peak**2 / (energy * ENERGY_UNIT)
                heat = max(np.e * width * lacking[row], 0.01 * problem.usual_heat)
                rate = (3 if auto else 1) * ramps[row] / width
                starts.append(best.plus(peak, rate, energy, heat, auto))
        found = problem.best_of(starts)[0]
        progress(count / MAX_STAGES)
        if problem.cost(found) > _WORTH * least:
            break
        best, least = found, problem.cost(found)
        lacking = (flows - problem.predict(best)[: len(flows)]) / ramps
    return best.in_order()


def _cautions(scans: Sequence[Scan], error: float) -> Iterator[str]:
    if error > _POOR:
        yield "The fit is poor. Check the heating rates and the baseline, and see the residuals."
    ramps = [scan.ramp for scan in scans]
    if len(set(ramps)) < 3 or max(ramps) < 3 * min(ramps):
        yield (
            "It takes three heating rates that span a factor of three to separate the "
            "activation energy from the shape of a peak. With fewer, the behaviour under slower "
            "heating is a guess, however small the fit's error."
        )
    if any(scan.flows.min() < -0.1 * scan.flows.max() for scan in scans):
        yield "Absorbed heat is not fitted, which errs on the safe side."
    if any(scan.flows[-1] > 0.25 * scan.flows.max() for scan in scans):
        yield "A scan ends while the sample still reacts, so the total heat is extrapolated."
