"""What stands behind the cell of a result."""

from collections.abc import Iterator

from app.case_data.screening import Screening
from app.presentation.panels.panel import Panel

_KINDS = {"measured": "Measured", "assumed": "Assumed", "second_hand": "Second-hand"}


def build(screening: Screening) -> Iterator[Panel]:
    if record := screening.result.get("cell_record"):
        rows = [("Validation", record["summary"])]
        rows += [("Tested range", sentence) for sentence in record["outside_tested_range"]]
        rows += [(label, record[key]) for key, label in _KINDS.items() if record[key]]
        listed = ["The Validation page lists every row."] if record["comparisons"] else []
        yield Panel("The cell's record", rows, notes=listed, wide=True)
        if misses := record.get("unsafe_misses"):
            yield Panel("Where the model errs on the unsafe side", notes=misses, wide=True)
