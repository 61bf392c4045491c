"""Keysight's and Agilent's data loggers, as BenchLink and BenchVue export their scans."""

from dataclasses import replace

from scenarios.tables.instruments.export import Export, Page
from scenarios.tables.table import Declared

_STAMP = r"\d{3,4}.*\((?:Time ?stamp|Seconds)\)"
_UNITS = {r"\d{3,4}.*\(VDC\).*": "V", r"\d{3,4}.*\(ADC\).*": "A"}


def read(page: Page) -> Export | None:
    at = page.header(r"Scan(?: Number| ?#)?|Sweep ?#", r"\d{3,4}\b.*\(.+\).*")
    if at is None:
        return None
    declared = Declared(
        "a Keysight export", {"time": ["Time|Scan Sweep Time.*"]}, housekeeping="Alarm .*"
    )
    export = page.export(at, declared).with_units(_UNITS)
    # Where each channel has a clock of its own, they differ by less than a scan.
    if export.column(declared.columns["time"][0]) is None and (own := export.column(_STAMP)):
        export = replace(export, header=[*export.header[:own], "Time", *export.header[own + 1 :]])
        return export.with_units({"Time": "s"}).noting(
            "The first channel's times are used for all channels."
        )
    return export
