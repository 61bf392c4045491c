"""What a cell keeps of its base when a fit changes only some of its values."""

from collections.abc import Callable
from typing import Any

from scenarios.cells.cell import Cell
from scenarios.fitting import uncertainty
from scenarios.fitting.soc import percent


def inherited(
    cell: Cell, soc: float, is_refitted: Callable[[str], bool], fitted: dict[str, Any]
) -> dict[str, Any]:
    """The keys of `cell` at one charge, with the `fitted` uncertainty in place of the outdated.

    The base's record is left out, since it was not measured on the changed cell.
    """
    keys = cell.at_charge(soc).resolved()
    for key in ("evidence", "tested_range"):
        keys.pop(key, None)
    charge = percent(min(soc, cell.valid_range.max_soc))
    keys["valid_range"] |= {"min_soc": charge, "max_soc": charge}
    old = keys.get("uncertainty", {})
    parameters = [row for row in old.get("parameters", []) if not is_refitted(row["path"])]
    kept = {row["path"] for row in parameters}
    pairs = [row for row in old.get("correlations", []) if {row["first"], row["second"]} <= kept]
    keys["uncertainty"] = {
        "parameters": parameters + fitted["parameters"],
        "correlations": pairs + fitted["correlations"],
        "scatter": old.get("scatter", []),
        "source": uncertainty.METHOD + (" The rest is the base's." if old else ""),
    }
    return keys
