"""What keeps a result's figures from being read as more than they show."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from app.case_data.explanation import Explanation
from app.case_data.screening import Screening
from scenarios.kinds.presets import STANDARDS
from scenarios.verdict.warnings import LATER_RUNAWAY

_OF_ARC = (
    "Accelerating rate calorimetry heats a cell until it runs away, so a fail is what the "
    "instrument is for. Its results are T1, T2 and T3. To judge the cell, screen its real exposure."
)
_OF_A_MEASUREMENT = (
    "This test has no criterion. It heats the cell until it runs away, and reports the vent and "
    "runaway temperatures. All standards shows it as a measurement, which has no part in the "
    "verdict."
)


def later_runaway(screening: Screening) -> str:
    """When the cell would run away if the exposure went on, as in "56.4 min"; or else empty."""
    said = (each for each in screening.result.get("warnings", ()) if each.startswith(LATER_RUNAWAY))
    return next(said, "").removeprefix(LATER_RUNAWAY).strip(" .")


def leading_explanation(screening: Screening) -> Explanation:
    """Of an inconclusive case, a runaway that is still to come is part of the headline."""
    explanation, later = screening.explanation, later_runaway(screening)
    if not (later and explanation.reasons and screening.result["verdict"] == "inconclusive"):
        return explanation
    first, *others = explanation.reasons
    if f"run away after {later}" not in first.message:
        first = first._replace(message=f"{first.message} {LATER_RUNAWAY} {later}.")
    warnings = [each for each in explanation.warnings if not each.startswith(LATER_RUNAWAY)]
    return replace(explanation, reasons=[first, *others], warnings=warnings)


def assumption(screening: Screening) -> str:
    """Where an unknown withholds the pass: the words that tell the case from its variants."""
    codes = {each["code"] for each in screening.result.get("doubts", ())}
    is_tried = any(code.startswith("unknown_") for code in codes)
    return "as stated, before unknowns are tried" if is_tried else ""


def fails_by_spreading(scatter: Mapping[str, Any]) -> bool:
    """Whether as many samples fail as spread, so that one chance need not be given twice."""
    return bool((sample := scatter.get("propagation")) and sample["spread"] == scatter["failed"])


def chance_of_failing(screening: Screening) -> str:
    """The sample's summary. A low chance is no comfort where an unknown withholds the pass."""
    scatter, assumed = screening.result.get("uncertainty") or {}, assumption(screening)
    said: str = scatter.get("summary", "")
    if spreading := (scatter.get("propagation") or {}).get("summary"):
        sentences = said.split(". ")[
            fails_by_spreading(scatter) :
        ]  # the first gives the chance of failing
        said = f"{spreading} {'. '.join(sentences)}".strip()
    return f"{said} That holds only {assumed}." if assumed and scatter.get("cells") else said


def about_the_figures(screening: Screening) -> str:
    """What stands above the key figures, if they need it."""
    if screening.kind == "arc" and screening.event("runaway"):
        return _OF_ARC if screening.result["verdict"] == "fail" else ""
    if screening.kind == "standard":
        preset = STANDARDS.get(screening.case["scenario"]["name"])
        if preset and preset.measurement and "no_runaway" in screening.case["checks"]:
            return _OF_A_MEASUREMENT
    misses = (screening.result.get("cell_record") or {}).get("unsafe_misses")
    if misses and screening.result["verdict"] == "pass":
        rows = "1 comparison" if len(misses) == 1 else f"{len(misses)} comparisons"
        return f"This model is known to err on the unsafe side in {rows} of the validation record."
    if screening.result["verdict"] != "inconclusive" or screening.kind in ("arc", "dsc"):
        return ""
    return (
        "These figures are for the case as stated, before unknowns are tried. They do not show "
        "that it is safe."
    )
