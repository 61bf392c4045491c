"""The Battery Data Format, with its labels or its machine-readable names."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from scenarios.tables.instruments.export import Export, Page, cell_of, number
from scenarios.tables.table import Declared

_TIME = r"Test Time / \w+|test_time_(?:milli)?second"
_UNIX_TIME = "Unix Time / s|unix_time_second"
_CURRENT, _VOLTAGE = "Current / A|current_ampere", "Voltage / V|voltage_volt"
_DECLARED = Declared(
    "in the Battery Data Format",
    {
        "time": [_TIME],
        "current": [_CURRENT],
        "voltage": [_VOLTAGE],
        "power": ["Power / W|power_watt"],
        "charge": ["Net Capacity / Ah|net_capacity_ah"],
        "temperature": ["Surface.Temperature.*", r"Temperature.T\d.*"],
        "ambient_temperature": ["Ambient.Temperature.*"],
    },
    charge_is_positive=True,
)


def read(page: Page) -> Export | None:
    at = page.header(_TIME, _CURRENT, _VOLTAGE)
    return None if at is None else _with_checked_clock(page.export(at, _DECLARED))


def _with_checked_clock(export: Export) -> Export:
    """These files are converted from others, and some have milliseconds or hours as seconds."""
    clocks = export.column("Test Time / s|test_time_second"), export.column(_UNIX_TIME)
    with suppress(ValueError):
        steps = [np.diff([number(cell_of(row, at)) for row in export.rows[:500]]) for at in clocks]
        # A pause lengthens only some of the wall clock's steps, and a wrong unit all of them.
        both = (steps[0] > 0) & (steps[1] > 0)
        ratio = np.median(steps[0][both] / steps[1][both]) if both.sum() > 5 else 1.0
        is_fine = steps[1].sum() > 0 and 0.1 < steps[0].sum() / steps[1].sum() < 10
        if not is_fine and not 0.02 < ratio < 50:
            columns = {**_DECLARED.columns, "time": [_UNIX_TIME]}
            note = (
                f"The test time runs {ratio:.3g} times as fast as the Unix time, so the Unix "
                "time is used."
            )
            return replace(export, declared=replace(_DECLARED, columns=columns)).noting(note)
    return export
