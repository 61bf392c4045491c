"""The profiles through the electrodes that a result holds, as a table."""

import csv
import io
from typing import Any

from app.case_data.screening import Screening

WHY_NONE = "only a porous cell or a porous sheet has them, at the moments that its load reaches"


def of(screening: Screening) -> dict[str, Any] | None:
    return screening.result.get("details", {}).get("profiles")


def as_csv(profiles: dict[str, Any]) -> str:
    """A row for each volume at each moment. The solid's columns are blank in the separator."""
    moments, text = profiles["moments"], io.StringIO()
    varying = [key for key, value in moments[0].items() if isinstance(value, list)]
    constant = [key for key in moments[0] if key not in varying]
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*constant, "position_um", *varying])
    for moment in moments:
        volumes = zip(profiles["position_um"], *(moment[key] for key in varying), strict=True)
        for volume in volumes:
            row = [*(moment[key] for key in constant), *volume]
            writer.writerow("" if value is None else f"{value:.7g}" for value in row)
    return text.getvalue()
