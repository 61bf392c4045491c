"""BioLogic's EC-Lab and BT-Lab: text exports (mpt), with or without their settings."""

from scenarios.tables.instruments.export import GAP, Export, Page
from scenarios.tables.table import Declared

_CURRENT = r"<?I>?/[mµμu]?A"
_DECLARED = Declared(
    "a BioLogic export",
    {
        "time": [r"time/\w+"],
        "current": [r"I/\w+", r"<I>/\w+"],
        # With a reference electrode, Ewe is only the positive electrode's potential.
        "voltage": [r"Ecell/m?V", r"<Ecell>/m?V", r"Ewe-Ece/m?V", r"Ewe/m?V", r"<Ewe>?/m?V>?"],
        "power": [r"P/m?W", r"Pwe/m?W"],
        "charge": [r"\(Q-Qo\)/m?A\.h"],
        "temperature": [r"Temperature/.*"],
    },
    charge_is_positive=True,
)


def read(page: Page) -> Export | None:
    if page.find(r"(?:EC|BT)-Lab ASCII FILE") is None:
        at = page.header("time/s", _CURRENT, r"<?E(?:we|cell)>?/V", r"Ns|mode|ox/red|.*/m?A\.h")
    else:
        at = page.header(r"time/\w+")
        if at is None and (length := page.setting(rf"Nb header lines{GAP}(\d{{1,4}})")):
            at = int(length[0]) - 1 if 0 < int(length[0]) <= len(page.lines) else None
    return None if at is None else page.export(at, _DECLARED)
