"""How results phrase numbers and events."""

import numpy as np

from kinetics.solution import Event, Solution
from scenarios.inputs.units import celsius

# A cell is at one temperature within the first, and a hot spot is worth telling from the second, K.
_EVEN, _LEADS = 0.01, 1.0


def degrees(kelvin: float, decimals: int = 1) -> str:
    return f"{celsius(float(kelvin)):.{decimals}f}".rstrip("0").removesuffix(".") + " °C"


def time_span(seconds: float) -> str:
    """Rounded, unless it is as round as a time that someone has typed."""
    if seconds < 120:
        return f"{seconds:.3g} s"
    hours, minutes = (seconds / 3600, "h"), (seconds / 60, "min")
    units = [minutes] if seconds < 2 * 3600 else [hours, minutes] if seconds < 6e4 else [hours]
    for value, unit in units:
        if abs(value - round(value, 2)) < 1e-9:
            return f"{round(value, 2):.12g} {unit}"
    value, unit = units[0]
    return f"{value:.1f}".removesuffix(".0") + f" {unit}"


def moment(event: Event) -> str:
    """When and at what temperature a single case's event came."""
    return f"after {time_span(event.time[0])}, at {degrees(event.temperature[0])}"


def moment_in(solution: Solution, name: str) -> str:
    """`moment`, for an event that a resolved cell has by its mean temperature."""
    event = solution.events[name]
    if not is_resolved(solution):
        return moment(event)
    said = f"after {time_span(event.time[0])}, at a mean temperature of "
    said += degrees(event.temperature[0])
    if (hottest := hottest_point_at(solution, name)) is None:
        return said
    return f"{said} (about {celsius(hottest):.0f} °C at its hottest point)"


def is_resolved(solution: Solution) -> bool:
    """Whether a cell has points that get hotter than its mean temperature."""
    cells = solution.cells
    return bool(cells and (cells.events["peak"].temperature - cells.peak_mean > _EVEN).any())


def hottest_point_at(solution: Solution, event: str) -> float | None:
    """Of a single resolved cell that has a trace, if it leads the mean. It is interpolated."""
    (time,), (mean,) = solution.events[event]
    if not solution.trace or "hottest_temperature" not in solution.trace:
        return None
    hottest = float(np.interp(time, solution.trace["time"], solution.trace["hottest_temperature"]))
    return hottest if hottest >= mean + _LEADS else None


def ramp(rate: float) -> str:
    return f"{rate * 60:.4g} K/min"


def percent(share: float) -> str:
    """Never rounded to all or to nothing."""
    digits = 2 if share < 0.1 else 3 if share < 0.999 else 8
    return f"{np.format_float_positional(100 * share, digits, fractional=False, trim='-')} %"


def counted(number: int, noun: str) -> str:
    """`1 cell`, `1,200 cells`."""
    return f"{number:,} {noun}{'s' * (number != 1)}"


def continued(sentence: str) -> str:
    """The sentence as the end of another."""
    first, rest = sentence.split(" ", 1)
    return f"{first.lower() if first.istitle() else first} {rest}"


def ohms(resistance: float) -> str:
    return f"{1e3 * resistance:.3g} mΩ" if resistance < 0.9995 else f"{resistance:.3g} Ω"


def litres(volume: float) -> str:
    return f"{float(f'{1e3 * volume:.3g}'):,.12g} L"


def share_of_lfl(share: float) -> str:
    return f"{float(f'{100 * share:.3g}'):,.12g} % of the lower flammability limit (LFL)"


def carbon_monoxide(share: float) -> str:
    return f"{float(f'{1e6 * share:.3g}'):,g} ppm of carbon monoxide"
