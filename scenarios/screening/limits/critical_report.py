"""What a critical search found, as keys and in words. No sentence says that a range passes."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from scenarios.screening.gas.statements import LEFT_OUT
from scenarios.screening.limits.varied import DIGITS, Varied
from scenarios.screening.limits.verdict_edges import VerdictEdges
from scenarios.screening.result import DoubtRecord
from scenarios.simulation.edges import Edge
from scenarios.verdict import loss
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.judging import VERDICTS, Verdict
from scenarios.words import continued, degrees

_FATES = {Outcome.PASSED: "passes", Outcome.UNJUDGED: "is inconclusive", Outcome.FAILED: "fails"}


class DoubtAt(DoubtRecord):
    value: float | None  # at which it was raised; None for a case that has no one value of its own


class ChanceAt(BaseModel):
    """The chance that a runaway spreads, at a value of which the search solved a fair sample."""

    value: float
    propagation_probability: float
    propagation_probability_interval: list[float] = Field(description="95 %.")
    samples: int
    spread: int = Field(description="The samples in which it spreads.")


class Critical(BaseModel):
    """The edges along one value. Each is in `unit`, and None if no such value was found."""

    model_config = ConfigDict(frozen=True, extra="allow")

    vary: str
    critical_value: float | None  # where the nominal cell's runaway begins
    unit: str
    runs_away_above: bool | None
    solved: bool  # false if a failed solve hides `critical_value`
    summary: str
    passing_value: float | None  # the last at which the case passes
    not_passing_value: float | None  # the nearest beyond it that was tried
    failing_value: float | None  # the first at which it fails a check
    harsher_above: bool | None  # whether those three rise or fall
    scanned_range: tuple[float, float]
    verdict: Verdict  # of the case as it stands
    hidden_by_doubt: bool
    doubts: list[DoubtAt]  # those that lie between the edges, or hide the answer
    chances: list[ChanceAt] = []
    notes: list[str] = []  # how the case's tables were read

    def to_dict(self) -> dict[str, Any]:
        """With the value once more under a key such as `critical_oven_temperature_c`."""
        return self.model_dump(mode="json")


def report(
    varied: Varied, runaway: Edge, edges: VerdictEdges, path: str, name: str, key: str | None
) -> Critical:
    def shown(value: float | None) -> float | None:
        return None if value is None else varied.shown(value)

    value, has_edge = shown(runaway.value), (edges.not_passing, edges.failing) != (None, None)
    return Critical(
        vary=path,
        critical_value=value,
        unit=_unit(varied),
        runs_away_above=None if value is None else runaway.unsafe_above,
        solved=runaway.solved,
        summary=" ".join(
            [_of_runaway(varied, runaway, name), *_of_verdicts(varied, edges, runaway)]
        ),
        passing_value=shown(edges.passing),
        not_passing_value=shown(edges.not_passing),
        failing_value=shown(edges.failing),
        harsher_above=edges.harsher_above if has_edge else None,
        scanned_range=(varied.shown(varied.grid[0]), varied.shown(varied.grid[-1])),
        verdict=VERDICTS[edges.own.outcome],
        hidden_by_doubt=edges.hidden,
        doubts=doubts_at(edges, shown, varied.case.setup.kind),
        chances=chances_at(edges, varied.shown),
        notes=varied.case.table_notes(),
        **({key: value} if key else {}),
    )


def doubts_at(
    edges: VerdictEdges, shown: Callable[[float | None], float | None], kind: str
) -> list[DoubtAt]:
    """Each kind of doubt once, where it was raised nearest to the passing side."""
    doubts: dict[str, DoubtAt] = {}
    for at, doubt in edges.doubts:
        if (code := doubt.code) not in doubts:
            doubts[code] = DoubtAt(
                code=code.value,
                message=doubt.explain(),
                remedy=doubt.remedy_in(kind),
                value=shown(at),
            )
    return list(doubts.values())


def chances_at(edges: VerdictEdges, shown: Callable[[float], float]) -> list[ChanceAt]:
    return [
        ChanceAt(
            value=shown(value),
            propagation_probability=chance.spread / chance.samples,
            propagation_probability_interval=chance.interval,
            samples=chance.samples,
            spread=chance.spread,
        )
        for value, chance in edges.chances.items()
        if chance.interval
    ]


def of_mild_edge(
    varied: Varied, edges: VerdictEdges, value: float, text: Callable[[float], str]
) -> str:
    """What is found at the nearest milder `value` that does not pass, and at the next one tried."""
    found, tried = edges.found[value], [*edges.found]
    said = [f"at {text(value)} the case {_FATES[found.outcome]}."]
    said += (doubt.explain() for doubt in found.doubts[:1])
    after = tried[tried.index(value) + 1]
    if after != edges.passing and edges.found[after].outcome == Outcome.PASSED:
        whose = "the nominal cell" if varied.case.is_uncertain() else "the case"
        said.append(
            f"At {text(after)}, the next value that was tried, nothing objects to {whose}; "
            "screen any value near it before you rely on it."
        )
    return " ".join(said)


def _unit(varied: Varied) -> str:
    return varied.measure.dimension.units[0] if varied.measure.dimension else ""


def _text(varied: Varied, value: float, digits: int = DIGITS) -> str:
    return f"{varied.shown(value):.{digits}g} {_unit(varied)}".strip()


def _span(varied: Varied) -> str:
    return f"from {_text(varied, varied.grid[0])} to {_text(varied, varied.grid[-1])}"


def _of_runaway(varied: Varied, edge: Edge, name: str) -> str:
    case, lost = varied.case, loss.in_words(varied.case.setup)
    if case.remembers:
        lost = "The nominal cell's gas exceeds a limit"
    if not edge.solved:
        other = ""
        if case.setup.in_service:
            other = ", or the load was cut short"
        elif case.scenario.cell_count() > 1:
            other = ", or its trigger set off no cell"
        return f"No critical value of {name} was found: a solve failed on the way{other}."
    if edge.value is not None:
        side = "above" if edge.unsafe_above else "below"
        return f"{lost} when {name} is {side} {_text(varied, edge.value)}."
    if edge.never_safe:
        return f"{lost} at every value of {name} {_span(varied)}."
    return (
        f"The nominal case has no critical value of {name} {_span(varied)}, "
        "which alone does not make it a pass."
    )


def _of_failing(varied: Varied, failing: float, runaway: Edge) -> Iterator[str]:
    at = _text(varied, failing)
    yield f"The nominal case begins to fail at {at}."
    is_of_runaway = not varied.case.remembers
    if is_of_runaway and runaway.value is not None and _text(varied, runaway.value) != at:
        yield (
            "The two figures come from separate searches: the first is where that happens, "
            "whatever the checks, and the second is the mildest value at which a check was seen "
            "to fail."
        )
    if varied.case.is_uncertain():
        yield "That is the typical cell, and some real cells fail well before it."
    yield "Design only to a value that passes."


def _of_verdicts(varied: Varied, edges: VerdictEdges, runaway: Edge) -> Iterator[str]:
    if edges.always_fails:
        yield f"The case fails at every value that was tried {_span(varied)}."
    elif edges.failing is not None:
        yield from _of_failing(varied, edges.failing, runaway)
    elif edges.never_fails:
        yield "No value that was tried fails a check."
    if edges.passing is not None:
        yield from _of_passing(varied, edges, edges.passing)
    elif not edges.always_fails:
        yield f"No value was found to pass {_span(varied)}, because of the doubts."
    if varied.case.follows_gas and edges.passing is not None:
        yield LEFT_OUT
    where = "As it stands" if varied.own is None else f"At its own {_text(varied, varied.own)}"
    yield f"{where}, the case {_FATES[edges.own.outcome]}."


def _of_passing(varied: Varied, edges: VerdictEdges, passing: float) -> Iterator[str]:
    at = _text(varied, passing, digits=12)
    if edges.not_passing is None:
        yield f"It still passes at {at}, where the range ends."
    else:
        beyond = _text(varied, edges.not_passing, digits=12)
        yield f"Passing ends at {at}: the case passes there, and does not at {beyond}."
    if chance := edges.chances.get(passing):
        yield f"At {at}, {continued(chance.in_words())}"
    if edges.milder_exception is not None:
        side = "lower" if edges.harsher_above else "higher"
        where = of_mild_edge(varied, edges, edges.milder_exception, partial(_text, varied))
        yield f"Not every {side} value passes: {where}"
    there = varied.change(varied.case, passing)
    set_point = there.scenario.set_point()
    if set_point is not None and (reached := float(there.oven_reaches())) < set_point - 0.01:
        yield f"At {at}, the oven reaches only {degrees(reached)} before the run ends."
