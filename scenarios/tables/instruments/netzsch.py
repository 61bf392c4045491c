"""NETZSCH Proteus: ASCII exports, with `#KEY:value` settings and a header that starts with `##`."""

import re
from dataclasses import replace

from scenarios.tables.instruments.export import GAP, NUMBER, Export, Page, mass, number, only_ramp
from scenarios.tables.table import Declared

_COLUMNS = {"time": [r"Time/\w+"], "temperature": [r"Temp\.?/.*"], "heat_flow": ["DSC.*"]}
# A step of the method, such as `25°C/10.0(K/min)/700°C`.
_STEP = re.compile(rf"(-?)\b{NUMBER}[^/\d]{{0,4}}/{NUMBER} ?\(K/min\)/(-?){NUMBER}")


def read(page: Page) -> Export | None:
    at = page.find(r"##(?:Temp|Time)")
    if at is None or page.find(r"#(?:EXPORTTYPE|FORMAT|INSTRUMENT|MTYPE|EXO|SAMPLE)") is None:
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
    return replace(export, header=[export.header[0].lstrip("#"), *export.header[1:]])
