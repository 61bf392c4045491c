"""The harshest round value at which a case passes, and that answer in a sentence."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from scenarios.case import Case
from scenarios.inputs.units import celsius
from scenarios.kinds.standard import Standard
from scenarios.screening.batch import Batch
from scenarios.screening.cautions import Cautions, cautions_of_a_pass
from scenarios.screening.limits.critical_report import ChanceAt, DoubtAt, chances_at, doubts_at
from scenarios.screening.limits.findings import Watcher
from scenarios.screening.limits.limit_words import answer, warnings_of
from scenarios.screening.limits.quantities import Quantity, quantity_named
from scenarios.screening.limits.ventilation import peak_share_of_lfl
from scenarios.screening.limits.verdict_edges import (
    VerdictEdges,
    find_verdict_edges,
)
from scenarios.screening.monte_carlo import try_cells
from scenarios.screening.narrowing.conditioning import narrowed
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.judging import VERDICTS, Verdict
from scenarios.verdict.population import SLOW_STAGES
from scenarios.words import continued, percent

# Told the share of the search that is done, and what it is doing.
Progress = Callable[[float, str], None]

# By stage of the search: its words, and about how many values it tries.
_STAGES = (
    ("Scanning the range: trying {}.", 8),
    ("Finding where the nominal cell fails: trying {}.", 5),
    ("Finding where passing ends: trying {}.", 6),
    ("Screening sampled cells at {}, which may take hundreds of solves.", 4),
)


class Tried(BaseModel):
    """A value that the search tried."""

    value: float
    verdict: Verdict | None = Field(
        description="Null where nothing objected, but the whole verdict was not worked out."
    )
    peak_temperature_c: float | None = Field(description="Null after a runaway or a failed solve.")
    peak_share_of_lfl_percent: float | None = Field(
        default=None, description="Of the nominal cell's gas in the room, for its ventilation."
    )


class Limit(BaseModel):
    """The limit of a case in one quantity. Values are in `unit`, and null if none was found."""

    model_config = ConfigDict(frozen=True)

    quantity: str
    label: str = Field(description="Such as `thinnest barrier`.")
    noun: str
    unit: str
    summary: str = Field(description="The answer in words.")
    passing_value: float | None = Field(description="The limit. It was screened as it is stated.")
    not_passing_value: float | None = Field(description="The nearest harsher value that was tried.")
    failing_value: float | None = Field(
        description="The first at which the nominal cell fails a check. It is no design value."
    )
    uncertain: bool = Field(description="If so, some real cells fail well before `failing_value`.")
    own_value: float | None = Field(description="That of the case as it stands.")
    harsher_above: bool
    scanned_range: tuple[float, float]
    always_fails: bool
    doubts: list[DoubtAt] = Field(description="Those between the edges, or that hide the limit.")
    warnings: list[str] = Field(description="Of the search, and of the pass at the limit.")
    notes: list[str]
    peak_of: str = Field(description="Whose peak temperature `tried` holds.")
    tried: list[Tried]
    chances: list[ChanceAt] = Field(default=[], description="For a triggered stack or module.")
    case: dict[str, Any] | None = Field(description="The case at the limit, as a case file's keys.")


def find_limit(case: Case, name: str | None = None, progress: Progress | None = None) -> Limit:
    """The limit in the quantity of that name, or else in the one that is usual for the case."""
    quantity = quantity_named(case, name)
    varied = replace(quantity.varied, case=narrowed(quantity.varied.case))
    watcher = progress and _watcher(quantity, progress, varied.case.is_uncertain())
    edges = find_verdict_edges(varied, quantity.harsher_above, None, watcher)

    def shown(value: float | None) -> float | None:
        return None if value is None else quantity.shown(value)

    doubts = doubts_at(edges, shown, varied.case.setup.kind)
    searched = replace(quantity, varied=varied)
    cautions = Cautions([], [])
    if edges.passing is not None:
        cautions = cautions_of_a_pass(varied.change(varied.case, edges.passing))
    warnings = [*_risk_as_it_stands(searched, edges), *warnings_of(quantity, edges)]
    tried = [
        Tried(
            value=quantity.shown(value),
            verdict=VERDICTS[each.outcome]
            if each.outcome != Outcome.PASSED or value == edges.passing
            else None,
            peak_temperature_c=None if each.peak is None else celsius(each.peak),
            peak_share_of_lfl_percent=peak_share_of_lfl(varied, value),
        )
        for value, each in sorted(edges.found.items())
    ]
    return Limit(
        quantity=quantity.name,
        label=quantity.label,
        noun="oven temperature" if quantity.name == "oven" else quantity.noun,
        unit=quantity.unit,
        summary=answer(searched, edges, doubts, cautions.events),
        passing_value=shown(edges.passing),
        not_passing_value=shown(edges.not_passing),
        failing_value=shown(edges.failing),
        uncertain=varied.case.is_uncertain(),
        own_value=shown(varied.own),
        harsher_above=quantity.harsher_above,
        scanned_range=(quantity.shown(varied.grid[0]), quantity.shown(varied.grid[-1])),
        always_fails=edges.always_fails,
        doubts=doubts,
        warnings=[*warnings, *cautions.warnings],
        notes=[*filter(None, [quantity.note]), *case.table_notes()],
        peak_of="hottest neighbour" if case.setup.may_spread else "cell",
        tried=tried,
        chances=[] if varied.case.remembers else chances_at(edges, quantity.shown),
        case=None if edges.passing is None else _case_at(quantity, edges.passing),
    )


def _watcher(quantity: Quantity, progress: Progress, sampled: bool) -> Watcher:
    tries, stages, reached = Counter[int](), len(_STAGES) - (not sampled), 0.0

    def watch(stage: int, value: float) -> None:
        nonlocal reached
        words, usual = _STAGES[stage]
        reached = max(reached, (stage + min(tries[stage] / usual, 0.9)) / stages)
        tries[stage] += 1
        progress(reached, words.format(quantity.text(value)))

    return watch


def _case_at(quantity: Quantity, value: float) -> dict[str, Any]:
    """A standard at another temperature is no longer that standard, so it becomes an oven."""
    case = quantity.varied.change(quantity.varied.case, value)
    name = case.name
    if isinstance(standard := case.scenario, Standard) and quantity.name == "oven":
        name = name or f"{case.cell.name}, the programme of {standard.name}"
        corner = standard.harshest_corner(narrowed(case))
        case = case.model_copy(update={"scenario": corner, "checks": case.all_checks()})
    named = f"{name[:140]}, at its {quantity.label} of {quantity.text(value)}" if name else ""
    return case.resolved() | {"name": named}


def _risk_as_it_stands(quantity: Quantity, edges: VerdictEdges) -> Iterator[str]:
    """Short of where the nominal cell fails, a large share of the sampled cells may do so."""
    case, own, sign = quantity.varied.case, quantity.varied.own, 1 if edges.harsher_above else -1
    if own is None or edges.passing is None or not case.is_uncertain():
        return
    if sign * own <= sign * edges.passing or edges.own.outcome == Outcome.FAILED:
        return
    if case.setup.may_spread:
        if not case.remembers and (chance := edges.chances.get(own)) and chance.spread:
            yield f"At the case's own {quantity.text(own)}, {continued(chance.in_words())}"
        return
    tally, _ = try_cells(Batch(case), case.simulate(), SLOW_STAGES[0])  # the first sample alone
    if failed := int(tally.failed[0]):
        cells = int(tally.cells[0])
        yield (
            f"At the case's own {quantity.text(own)}, {percent(failed / cells)} of "
            f"{cells:,} sampled cells already fail."
        )
