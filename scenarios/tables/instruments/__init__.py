"""One module for each instrument. Its `read` takes a page that bears its signature, or declines."""

import re

from scenarios.tables.instruments import (
    arbin,
    basytec,
    bdf,
    biologic,
    campbell,
    graphtec,
    keysight,
    labview,
    maccor,
    mettler,
    netzsch,
    neware,
    novonix,
    perkinelmer,
    ta,
)
from scenarios.tables.instruments.export import Export, Page

# Those that name themselves come before those that are known by their headers.
INSTRUMENTS = (
    *(netzsch, ta, labview, campbell, graphtec, basytec, novonix, biologic),
    *(mettler, perkinelmer, keysight, maccor, neware, arbin, bdf),
)
RECORD_SHEETS = re.compile(f"{arbin.SHEETS}|{neware.SHEETS}")


def recognise(page: Page) -> Export | None:
    return next(filter(None, (instrument.read(page) for instrument in INSTRUMENTS)), None)
