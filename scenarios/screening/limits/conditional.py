"""The limit that would hold if a test settled where the ejecta go. It is never a pass."""

from dataclasses import replace

from pydantic import BaseModel, Field

from scenarios.kinds.assemblies.base import Assembly
from scenarios.screening.cautions import cautions_of_a_pass
from scenarios.screening.limits.critical_report import DoubtAt, doubts_at
from scenarios.screening.limits.limit_words import warnings_of
from scenarios.screening.limits.quantities import Quantity
from scenarios.screening.limits.verdict_edges import VerdictEdges, Watcher, find_verdict_edges
from scenarios.verdict.codes import Code
from scenarios.words import percent


class Conditional(BaseModel):
    """What the search finds under an assumption that only a propagation test can confirm."""

    value: float | None = Field(description="Not a pass. Null if other doubts remain even so.")
    ejecta_share: float = Field(description="Of the ejecta's heat, assumed to reach neighbours.")
    summary: str
    doubts: list[DoubtAt] = Field(description="Those that remain beyond `value`.")
    warnings: list[str]


def conditional_limit(
    quantity: Quantity,
    edges: VerdictEdges,
    watcher: Watcher | None,
) -> Conditional | None:
    """None unless the doubt about the ejecta is among those that keep every value from passing."""
    case = quantity.varied.case
    if edges.passing is not None or not isinstance(case.scenario, Assembly) or not case.venting:
        return None
    if all(doubt.code != Code.UNKNOWN_EJECTA for _, doubt in edges.doubts):
        return None
    varied = replace(quantity.varied, case=case.trusting_its_ejecta_share())
    found = find_verdict_edges(varied, quantity.harsher_above, edges.failing, watcher)
    share, value = case.scenario.ejecta_share, found.passing
    assumed = f"only the case's own {percent(share)} of the ejecta's heat reaches the neighbours"
    if case.setup.cased:
        assumed += " and the rest leaves the casing"
    warnings = []
    if value is None:
        summary = (
            f"Even if {assumed}, other doubts remain at every value that was tried. If the design "
            "leads the ejecta away, lower the case's share of their heat and search again. "
            "A propagation test must confirm that share."
        )
    else:
        at = quantity.text(value)
        if found.not_passing is None:
            at += ", where the search ends"
        summary = (
            f"If {assumed}, the {quantity.label} would be {at}. This is not a pass: "
            "a propagation test must confirm that assumption."
        )
        there = cautions_of_a_pass(varied.change(case, value))
        warnings = [*warnings_of(quantity, found), *there.warnings]
    doubts = doubts_at(found, lambda at: None if at is None else quantity.shown(at))
    return Conditional(
        value=None if value is None else quantity.shown(value),
        ejecta_share=share,
        summary=summary,
        doubts=doubts,
        warnings=warnings,
    )
