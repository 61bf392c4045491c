"""The remedies for an external short, which better cooling would hardly help."""

from dataclasses import replace

from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Subject

_DESPITE_A_DEVICE = {
    Code.CIRCUIT_OUT_OF_RANGE: "Fit the equivalent circuit to a test at such a current and "
    "temperature, and state its max_current and max_temperature. Or choose a protective device "
    "that acts at a lower current.",
    Code.SEPARATOR_FAILURE: "The devices under cell.protection do not end the short in time. "
    "Choose one that acts sooner. Otherwise only a real test can show a pass.",
}
_TOO_HOT = (Code.SEPARATOR_FAILURE, Code.ABOVE_CEILING)
_UNPROTECTED = (
    "End the short sooner with a fuse, a PTC or a CID, and state it under cell.protection. Or "
    "lower the current with a higher short_resistance."
)
_OF_POROUS_ELECTRODES = (
    "Lower the current with a higher short_resistance. To screen a fuse, a PTC or a CID, describe "
    "the cell by an equivalent circuit, in a scenario of kind load."
)


def advised(case: Subject, doubt: Doubt) -> Doubt:
    """A standard has its own remedy for a cell with no protective device."""
    setup = case.setup
    if doubt.advice or not setup.load or setup.load.short_resistance is None:
        return doubt
    if case.cell.protection and not setup.porous:
        code = Code.SEPARATOR_FAILURE if doubt.code in _TOO_HOT and setup.in_service else doubt.code
        return replace(doubt, advice=_DESPITE_A_DEVICE.get(code))
    if doubt.code in _TOO_HOT and setup.in_service and setup.kind != "standard":
        return replace(doubt, advice=_OF_POROUS_ELECTRODES if setup.porous else _UNPROTECTED)
    return doubt
