"""The harshest round value at which a case passes, and that answer in a sentence."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from scenarios.case import Case
from scenarios.inputs.units import celsius
from scenarios.kinds.standard import Standard
from scenarios.screening.limits.critical_report import DoubtAt, doubts_at
from scenarios.screening.limits.quantities import Quantity, quantity_named
from scenarios.screening.limits.varied import COARSE
from scenarios.screening.limits.verdict_edges import (
    VerdictEdges,
    Watcher,
    find_verdict_edges,
    has_neighbours,
)
from scenarios.screening.narrowing.conditioning import narrowed
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.judging import VERDICTS, Verdict
from scenarios.words import continued, degrees

# Told the share of the search that is done, and what it is doing.
Progress = Callable[[float, str], None]

# By stage of the search: its words, and about how many values it tries.
_STAGES = (
    ("Scanning the range: trying {}.", 8),
    ("Finding where failing begins: trying {}.", 5),
    ("Finding where passing ends: trying {}.", 6),
    ("Screening sampled cells at {}, which may take hundreds of solves.", 4),
)
_FATES = {Outcome.UNJUDGED: "is inconclusive", Outcome.FAILED: "fails"}


class Tried(BaseModel):
    """A value that the search tried."""

    value: float
    verdict: Verdict | None = Field(
        description="Null where nothing objected, but the whole verdict was not worked out."
    )
    peak_temperature_c: float | None = Field(description="Null after a runaway or a failed solve.")


class Limit(BaseModel):
    """The limit of a case in one quantity. Values are in `unit`, and null if none was found."""

    model_config = ConfigDict(frozen=True)

    quantity: str
    label: str = Field(description="Such as `thinnest barrier`.")
    noun: str
    unit: str
    summary: str = Field(description="The answer in a sentence.")
    passing_value: float | None = Field(description="The limit. It was screened as it is stated.")
    not_passing_value: float | None = Field(description="The nearest harsher value that was tried.")
    failing_value: float | None = Field(description="The first at which a check fails.")
    own_value: float | None = Field(description="That of the case as it stands.")
    harsher_above: bool
    scanned_range: tuple[float, float]
    always_fails: bool
    doubts: list[DoubtAt] = Field(description="Those between the edges, or that hide the limit.")
    warnings: list[str] = Field(description="Where the verdict is not monotonic, for example.")
    notes: list[str]
    peak_of: str = Field(description="Whose peak temperature `tried` holds.")
    tried: list[Tried]
    case: dict[str, Any] | None = Field(description="The case at the limit, as a case file's keys.")


def find_limit(case: Case, name: str | None = None, progress: Progress | None = None) -> Limit:
    """The limit in the quantity of that name, or else in the one that is usual for the case."""
    quantity = quantity_named(case, name)
    varied = replace(quantity.varied, case=narrowed(quantity.varied.case))
    watcher = progress and _watcher(quantity, progress, varied.case.is_uncertain())
    edges = find_verdict_edges(varied, quantity.harsher_above, None, watcher)

    def shown(value: float | None) -> float | None:
        return None if value is None else quantity.shown(value)

    doubts = doubts_at(edges, shown)
    tried = [
        Tried(
            value=quantity.shown(value),
            verdict=VERDICTS[each.outcome]
            if each.outcome != Outcome.PASSED or value == edges.passing
            else None,
            peak_temperature_c=None if each.peak is None else celsius(each.peak),
        )
        for value, each in sorted(edges.found.items())
    ]
    return Limit(
        quantity=quantity.name,
        label=quantity.label,
        noun="oven temperature" if quantity.name == "oven" else quantity.noun,
        unit=quantity.unit,
        summary=_sentence(quantity, edges, doubts),
        passing_value=shown(edges.passing),
        not_passing_value=shown(edges.not_passing),
        failing_value=shown(edges.failing),
        own_value=shown(varied.own),
        harsher_above=quantity.harsher_above,
        scanned_range=(quantity.shown(varied.grid[0]), quantity.shown(varied.grid[-1])),
        always_fails=edges.always_fails,
        doubts=doubts,
        warnings=list(_warnings(quantity, edges)),
        notes=[*filter(None, [quantity.note]), *case.table_notes()],
        peak_of="hottest neighbour" if has_neighbours(case) else "cell",
        tried=tried,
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


def _sentence(quantity: Quantity, edges: VerdictEdges, doubts: list[DoubtAt]) -> str:
    text, grid = quantity.text, quantity.varied.grid
    span = f"from {text(grid[0])} to {text(grid[-1])}"
    failing = "" if edges.failing is None else f"failing begins at {text(edges.failing)}"
    why = ""
    if doubts:
        where = "" if doubts[0].value is None else f"at {doubts[0].value:g} {quantity.unit}, "
        why = f": {where}{continued(doubts[0].message.split('. ')[0].removesuffix('.'))}"
    if edges.always_fails:
        return f"No {quantity.noun} passes: the case fails at every value that was tried, {span}."
    if edges.passing is None:
        found = f"No {quantity.noun} {span} was found to pass"
        if failing:
            return f"{found}; {failing}, and at milder values the case is inconclusive{why}."
        return f"{found}, because the case is inconclusive{why}."
    if edges.not_passing is None:
        return (
            f"The case still passes at {text(edges.passing)}, "
            f"the {quantity.label} that is searched."
        )
    limit = f"The {quantity.label} that passes is {text(edges.passing)}"
    if edges.not_passing == edges.failing:
        return f"{limit}, and {failing}."
    if failing:
        return f"{limit}, and {failing}; in between, the case is inconclusive{why}."
    return f"{limit}; beyond that no check was found to fail, but the case is inconclusive{why}."


def _warnings(quantity: Quantity, edges: VerdictEdges) -> Iterator[str]:
    text, varied, sign = quantity.text, quantity.varied, 1 if quantity.harsher_above else -1
    milder, harsher = ("lower", "higher")[::sign]
    if (exception := edges.milder_exception) is not None:
        found = edges.found[exception]
        why = f" {found.doubts[0].explain()}" if found.doubts else ""
        yield (
            f"The verdict is not monotonic, so not every {milder} value passes: "
            f"at {text(exception)} the case {_FATES[found.outcome]}.{why}"
        )
    if (failing := edges.failing) is not None:
        beyond = (value for value in edges.found if sign * value > sign * failing)
        spared = [value for value in beyond if edges.found[value].outcome == Outcome.PASSED]
        if spared:
            yield (
                f"The verdict is not monotonic, so not every {harsher} value fails: "
                f"at {text(spared[0])} the nominal cell meets its checks."
            )
    if (passing := edges.passing) is None:
        return
    if (after := edges.not_passing) is not None:
        low, high = sorted((passing, after))
        is_wide = high - low > 1.01 * varied.width(COARSE, high)
        if is_wide and low < varied.rounded((low + high) / 2) < high:
            yield (
                f"No value between {text(low)} and {text(high)} was screened in full, because each "
                "takes hundreds of solves. The stated limit is on the safe side."
            )
    there = varied.change(varied.case, passing)
    set_point = there.scenario.set_point()
    if set_point is not None and (reached := float(there.oven_reaches())) < set_point - 0.01:
        yield f"At {text(passing)}, the oven reaches only {degrees(reached)} before the run ends."
