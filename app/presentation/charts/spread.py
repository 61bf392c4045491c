"""The sampled cells on a chart of temperature against time: their band, and when they run away."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from app.formatting import quantity
from app.presentation.plotting.chart import Area, Window
from app.presentation.plotting.styles import SPREAD
from scenarios.words import percent

Scatter = Mapping[str, Any]


def band(scatter: Scatter, seconds: float) -> Iterator[Area]:
    """Up to the first runaway. Each spike is brief, but their envelope would look like a fire."""
    if not (found := scatter.get("band")):
        return
    time = np.array(found["time_s"])
    low, high = (np.array(found[f"p{rank}_temperature_c"]) for rank in (5, 95))
    # A result of release 0.1.0 has only the percentile.
    end = found.get("first_runaway_s", (scatter.get("runaway_time_s") or {}).get("p5"))
    kept = time < (np.inf if end is None else end)
    if kept.sum() > 1:
        time = time[kept] / seconds
        outline = np.append(low[kept], high[kept][::-1])
        yield Area("90 % of cells", np.append(time, time[::-1]), outline, SPREAD)


def runaways(scatter: Scatter, seconds: float) -> Iterator[Window]:
    if found := scatter.get("runaways"):
        first, last = found["first_s"], found["last_s"]
        if first is not None:
            ends = dict.fromkeys(quantity(each, "s") for each in (first, last))
            label = f"{percent(found['share'])} of cells run away, {' to '.join(ends)}"
            yield Window(label, first / seconds, last / seconds, is_limit=False)
    elif "runaways" not in scatter and (times := scatter.get("runaway_time_s")):
        known = [each / seconds for each in times.values() if each is not None]
        if known:
            share = {1: "5", 2: "45", 3: "90"}[len(known)]
            label = f"{share} % of cells run away {'here' if known[1:] else 'by now'}"
            yield Window(label, known[0], known[-1], is_limit=False)
