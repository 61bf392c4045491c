"""NETZSCH Proteus: ASCII exports, with `#KEY:value` settings and a header that starts with `##`."""

import re
from dataclasses import replace

from scenarios.inputs.errors import InputError
from scenarios.tables.instruments.export import (
    GAP,
    NUMBER,
    Export,
    Page,
    cell_of,
    mass,
    number,
    only_ramp,
)
from scenarios.tables.table import Declared

_COLUMNS = {
    "time": [r"Time/\w+"],
    "temperature": [r"Temp\.?/.*"],
    "heat_flow": ["DSC.*mW.*", "DSC.*"],
}
# A step of the method, such as `25°C/10.0(K/min)/700°C`.
_STEP = re.compile(rf"(-?)\b{NUMBER}[^/\d]{{0,4}}/{NUMBER} ?\(K/min\)/(-?){NUMBER}")


def read(page: Page) -> Export | None:
    at = page.find(r"##(?:Temp\.?|Time)/")
    if at is None:
        return None
    weight = page.setting(rf"#SAMPLE MASS ?/(mg|g){GAP}{NUMBER}")
    direction = page.setting(rf"#EXO{GAP}([-+]?)1")
    steps = (step for line in page.lines[:at] for step in _STEP.findall(line[:500]))
    declared = Declared(
        "a NETZSCH export",
        _COLUMNS,
        exotherm=None if not direction else "down" if direction[0] == "-" else "up",
        usual_exotherm="down",
        sample_mass=mass(weight[::-1]),
        ramp=only_ramp(r for a, low, r, b, high in steps if number(b + high) > number(a + low)),
    )
    export = page.export(at, declared)
    return _calibrated(replace(export, header=[export.header[0].lstrip("#"), *export.header[1:]]))


def _calibrated(export: Export) -> Export:
    """A signal in microvolts becomes a heat flow through the sensitivity beside it."""
    signal = export.column(r"DSC.*/\(?[uµμ]V(?:/mg)?\)?")
    sensitivity = export.column(r"Sensit\./\([uµμ]V/mW\)")
    if signal is None or export.column("DSC.*mW.*") is not None:
        return export
    try:
        pairs = [[number(cell_of(row, at)) for at in (signal, sensitivity)] for row in export.rows]
    except ValueError:
        pairs = []
    # Without a calibration, Proteus writes a sensitivity of 1.
    if all(per_milliwatt == 1 for _, per_milliwatt in pairs) or min(b for _, b in pairs) <= 0:
        raise InputError(
            "the DSC signal is in microvolts, with no sensitivity to make it a heat flow; "
            "calibrate it in Proteus, and export it in mW/mg"
        )
    unit = "(mW/mg)" if "mg" in export.header[signal] else "mW"
    flows = (repr(microvolts / per_milliwatt) for microvolts, per_milliwatt in pairs)
    note = "A column was added that holds the DSC signal divided by the sensitivity."
    return export.with_column(f"DSC/{unit}", flows).noting(note)
