"""A case's figures over sampled cells: the chance of failing, percentiles, a band."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from kinetics.solution import Solution
from scenarios.case import Case
from scenarios.inputs.units import celsius
from scenarios.screening import monte_carlo, sampling
from scenarios.screening.batch import Batch, Columns, is_slow
from scenarios.screening.judging import Judged
from scenarios.screening.limits.search import OVEN_RANGE, at_oven_temperature, unsafe
from scenarios.screening.narrowing.advice import next_test
from scenarios.screening.propagation import chance
from scenarios.screening.result import Band, Runaways, UncertaintySummary
from scenarios.screening.shortcuts import held
from scenarios.simulation.readings import reading
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.population import LIMIT, Tally, interval
from scenarios.words import percent

CRITICAL_CELLS = 128
CRITICAL_PRECISION = 0.25  # K, the width of the last bracket
BAND_CELLS = 7
BAND_POINTS = 80


def summarise(
    case: Case, solution: Solution, judged: Judged, critical: float | None
) -> UncertaintySummary:
    """Of the sample that the 1 % rule drew or, for a case that did not get so far, of a new one."""
    if not case.is_uncertain():
        summary = "The cell states no uncertainty, so the chance of failing is not known."
        return UncertaintySummary(summary=summary)
    tally, sample = judged.tally, judged.sample
    if tally is None or sample is None:
        tally, sample = monte_carlo.try_cells(Batch(case), solution, most=1)
    undecided = judged.columns["outcome"][0] == Outcome.UNJUDGED
    advice = next_test(case, sample) if undecided else None
    case = case if case.setup.may_spread else monte_carlo.as_sampled(case)
    # The tables are evaluated once, for all the solves that follow.
    case = case.model_copy(update={"cell": case.cell.at_charge(case.highest_soc())})
    found = describe(tally, sample, Batch(case, normals=monte_carlo.sampled_cells(case)), critical)
    summary = found.summary
    if not case.has_uncertain_cell():
        summary += (
            f" The samples vary only {case.scatter_in_words()}: the cell states no uncertainty."
        )
    return found.model_copy(update={"summary": summary, "next_test": advice})


def describe(
    tally: Tally, found: Columns, first: Batch, critical: float | None
) -> UncertaintySummary:
    """From all that a sample `found`, and its `first` rows, which are solved further."""
    low, high = interval(tally.failed[0], tally.cells[0])
    quick = not is_slow(first.case)
    with ThreadPoolExecutor(1) as beside:
        cells = first.take(slice(CRITICAL_CELLS))
        search = (
            beside.submit(_critical_percentiles, cells, critical) if quick and critical else None
        )
        alike, timed = _under_one_exposure(first, found) if quick else (first, found)
        band = _band(alike, timed) if quick else None
        onsets = _onsets(first) if quick else found["onset_temperature_c"]
    summary = UncertaintySummary(
        summary=_in_words(tally),
        **_counts(tally),
        failure_probability=tally.failed[0] / tally.cells[0],
        failure_probability_interval=[float(low), float(high)],
        runaway_time_s=sampling.percentiles(found["runaway_time_s"]),
        peak_temperature_c=sampling.percentiles(found["peak_temperature_c"]),
        runaway_temperature_c=sampling.percentiles(found["runaway_temperature_c"]),
        onset_temperature_c=sampling.percentiles(onsets),
        critical_oven_temperature_c=search.result() if search else None,
        band=band,
        runaways=_runaways(found, None if alike.case.scenario.has_corners() else timed),
    )
    return (
        summary.model_copy(update=chance.figures(found)) if first.case.setup.may_spread else summary
    )


def _under_one_exposure(cells: Batch, found: Columns) -> tuple[Batch, Columns]:
    """Each cell is judged on its own harshest ramp, but a plot can show only the nominal cell's."""
    case = cells.case
    if not case.scenario.has_corners():
        return cells, found
    pinned = case.model_copy(update={"scenario": case.scenario.at_corner_of(case)})
    cells = replace(cells, case=pinned)
    return cells, cells.nominal() if np.isfinite(found["runaway_time_s"]).any() else found


def _runaways(found: Columns, timed: Columns | None) -> Runaways | None:
    if not (share := float(np.isfinite(found["runaway_time_s"]).mean())):
        return None
    times = timed["runaway_time_s"] if timed else np.empty(0)
    times = times[np.isfinite(times)]
    ends = sampling.percentiles(times) if len(times) else {}
    return Runaways(share=share, p5_time_s=ends.get("p5"), p95_time_s=ends.get("p95"))


def _onsets(cells: Batch) -> np.ndarray:
    """A solve for the verdict alone does not look for them."""
    onsets = np.full(len(cells), np.nan)
    if len(rows := np.flatnonzero(held.may_heat_themselves(cells))):
        solution = cells.take(rows).as_case().simulate(search=True)
        onsets[rows] = celsius(reading(solution, "self_heating"))
    return onsets


def _counts(tally: Tally) -> dict:
    names = ("cells", "failed", "inconclusive", "unsolved")
    return {name: int(getattr(tally, name)[0]) for name in names}


def _in_words(tally: Tally) -> str:
    cells, failed, inconclusive, unsolved = _counts(tally).values()
    low, high = map(float, interval(failed, cells))
    if failed:
        text = (
            f"The chance of failing is {percent(failed / cells)} ({percent(low)} to "
            f"{percent(high)} at 95 % confidence): {failed:,} of {cells:,} samples."
        )
    elif inconclusive > LIMIT * cells:
        text = f"The chance of failing is not known, although none of {cells:,} samples fails."
    else:
        text = (
            f"The chance of failing is under {percent(high)} at 95 % confidence: "
            f"none of {cells:,} samples fails."
        )
    if inconclusive:
        text += (
            f" {inconclusive:,} of the samples {'is' if inconclusive == 1 else 'are'} inconclusive."
        )
    return text + (f" The simulation did not finish for {unsolved:,}." if unsolved else "")


def _critical_percentiles(cells: Batch, nominal: float) -> dict[str, float | None]:
    """Bisect outward from the nominal cell's, and only for cells that may hold a wanted rank."""
    wanted = sampling.ranks(len(cells))
    low, high = (np.full(len(cells), end) for end in OVEN_RANGE)
    rows, probe, reach = np.arange(len(cells)), np.full(len(cells), nominal), 4.0
    while len(rows):
        lost, _ = unsafe(at_oven_temperature(cells.take(rows).as_case(), probe))
        low[rows], high[rows] = np.where(lost, low[rows], probe), np.where(lost, probe, high[rows])
        rows = np.flatnonzero(
            np.isin(low, np.sort(low)[wanted]) & (high - low > CRITICAL_PRECISION)
        )
        probe = np.clip((low[rows] + high[rows]) / 2, nominal - reach, nominal + reach)
        reach *= 2
    inside = (low > OVEN_RANGE[0]) & (high < OVEN_RANGE[1])
    middle = np.where(inside, (low + high) / 2, np.where(high < OVEN_RANGE[1], -np.inf, np.inf))
    return sampling.percentiles(celsius(middle).round(2))


def _band(cells: Batch, found: Columns) -> Band:
    """The envelope of cells spaced evenly from the 5th to the 95th percentile of severity."""
    size = len(cells)
    order = np.lexsort((-found["peak_temperature_c"][:size], found["runaway_time_s"][:size]))
    first, *_, last = sampling.ranks(size)
    chosen = order[np.linspace(first, last, BAND_CELLS).round().astype(int)]
    solutions = [cells.take(int(row)).as_case().simulate(trace=True) for row in chosen]
    end = min(solution.end_time[0] for solution in solutions)
    marks = [each.events[name].time[0] for each in solutions for name in ("runaway", "peak")]
    times = np.union1d(np.linspace(0, end, BAND_POINTS), [mark for mark in marks if mark < end])
    at_times = partial(np.interp, times)
    traces = celsius(
        np.array([at_times(s.trace["time"], s.trace["temperature"]) for s in solutions if s.trace])
    )
    # Between the spikes of these few cells lie those of the rest.
    peaks = sorted(
        (s.events["peak"].time[0], s.events["peak"].temperature[0])
        for s in solutions
        if s.events["runaway"].occurred[0]
    )
    crest = celsius(at_times(*zip(*peaks, strict=True), left=0, right=0)) if peaks else -np.inf
    runaways = (each.events["runaway"] for each in solutions)
    starts = [runaway.time[0] for runaway in runaways if runaway.occurred[0]]
    return Band(
        time_s=times.round(3).tolist(),
        p5_temperature_c=traces.min(axis=0).round(2).tolist(),
        p95_temperature_c=np.maximum(traces.max(axis=0), crest).round(2).tolist(),
        first_runaway_s=round(float(min(starts)), 3) if starts else None,
    )
