"""The sampled cells on a chart of temperature against time: their band, and when they run away."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from app.presentation.plotting.chart import Area, Window
from app.presentation.plotting.styles import SPREAD
from scenarios.words import percent, time_span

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
        yield Area("90 % of sampled cells", np.append(time, time[::-1]), outline, SPREAD)


def runaways(scatter: Scatter, seconds: float) -> Iterator[Window]:
    found = scatter.get("runaways") or {}
    ends = [found.get("p5_time_s"), found.get("p95_time_s")]
    label = f"{percent(found.get('share', 0))} of sampled cells run away, most of them"
    if "runaways" not in scatter:  # release 0.1.0 has only the percentiles of all cells
        ends = list((scatter.get("runaway_time_s") or {}).values())
        label = "Sampled cells run away"
    if known := [end for end in ends if end is not None]:
        first, last = (time_span(end) for end in (known[0], known[-1]))
        label += f" at about {first}" if first == last else f" from {first} to {last}"
        yield Window(label, known[0] / seconds, known[-1] / seconds, is_limit=False)
