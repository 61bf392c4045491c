"""Which way a logged current flows: by the file's format, its mode column and its voltage."""

import re
from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np

from scenarios.inputs.errors import InputError
from scenarios.tables.ambiguity import Ambiguity
from scenarios.tables.columns import Column
from scenarios.tables.logs.sensors import Floats
from scenarios.tables.notes import lines_in_words, listed
from scenarios.tables.series import Series, Table
from scenarios.tables.table import headed

Discharge = Literal["positive", "negative"]

_MODE = r"md|mode|state|status|command|step|step[ _]?(?:type|name|mode)(?: / 1)?|工步类型|状态"
_SOC = r"(?:soc|state[ _]of[ _]charge)(?![a-z]).*"
_DISCHARGING = re.compile(r"^d$|d(?:is)?[ _-]?ch|entlad|放电", re.I)
_CHARGING = re.compile(r"^c$|chg|charg|^cha$|lade|充电", re.I)
_AT_REST = 0.01  # of the greatest current
_STEP = 0.1  # of it, from one row to the next
_LEAST_DRIFT = 0.03  # V
_WORDS = {1: "positive", -1: "negative"}


class Signed(NamedTuple):
    values: Floats  # with discharge positive
    note: str
    is_shown: bool = True  # false if nothing but the convention speaks for the sign


def signed(
    table: Table, series: Series, role: str, voltage: Floats | None, stated: Discharge | None
) -> Signed:
    """The `role` of a series, with discharge positive. What the user has `stated` stands."""
    values, label = series[role], series.label(role)
    if not values.any():
        return Signed(values, f"The {role} is zero throughout.")
    if voltage is not None and not np.percentile(voltage, 5) > max(0.3 * voltage.max(), 0.3):
        voltage = None  # not a battery's, but perhaps a shunt's
    rest = _AT_REST * np.abs(values).max()
    has_one_sign = values.min() >= -rest or values.max() <= rest
    column, modes = _modes(table, series)
    evidence: dict[str, int] = {}
    if has_one_sign and (directed := modes[np.abs(values) > rest]).any():
        if stated is None or (directed.min() < 0 < directed.max()):
            by_mode = _by_mode(series, role, modes, column)
            if stated is None and _by_voltage(by_mode, voltage) < 0:
                problem = f"the voltage rises where {column} says discharge, or falls in a charge"
                raise _question(problem)
            return Signed(
                by_mode, f"The {role} is logged without a sign, and {column} gives its direction."
            )
    elif modes.any() and abs(agreed := modes @ values) > 0.8 * (np.abs(modes) @ np.abs(values)):
        evidence[column] = int(np.sign(agreed))
    if stated:
        factor = 1 if stated == "positive" else -1
        return Signed(factor * values, f"Discharge is {stated} in this file, as given.")
    if has_one_sign and voltage is not None and len(odd := _contrary_steps(values, voltage)):
        raise _question(
            f"{label} has one sign, but the voltage moves both ways with it, as at "
            f"{lines_in_words(series.lines[odd[:1] + 1].tolist())}. If it is a magnitude, export "
            "it with its sign, or with the column of modes"
        )
    if by_voltage := _by_voltage(values, voltage):
        evidence["the voltage"] = by_voltage
    if named := _named_direction(table.headers[series.sources[role].column - 1]):
        evidence["the header"] = named * (int(np.sign(values.sum())) if has_one_sign else 1)
    if by_soc := _by_soc(table, series, values):
        evidence["the state of charge"] = by_soc
    declared = table.declared
    may_be_magnitude = declared.may_be_unsigned and values.min() >= -rest
    if declared.charge_is_positive and not may_be_magnitude:
        # Maccor and Neware can be set up either way, so their modes overrule the usual sign.
        if not (declared.may_be_unsigned and column in evidence):
            evidence["the format"] = -1
    elif may_be_magnitude and not evidence:
        raise _question(f"{label} is never negative, and nothing shows whether it is a magnitude")
    if len(set(evidence.values())) > 1:
        said = [f"{_WORDS[sign]} by {source}" for source, sign in evidence.items()]
        raise _question(f"in {label}, discharge is {listed(said, 'but')}")
    if not evidence:
        note = "Discharge is taken to be positive, as nothing in the file shows otherwise."
        return Signed(values, note, is_shown=False)
    sign = next(iter(evidence.values()))
    note = f"Discharge is {_WORDS[sign]} in this file, judging by {listed(list(evidence))}."
    return Signed(sign * values, note)


def _question(problem: str) -> Ambiguity:
    options = list(_WORDS.values())
    joint = ". Otherwise" if ". If" in problem else ";"
    problem += f"{joint} say which sign discharge has"
    return Ambiguity(problem, "discharge", options=options, answers=options)


def unknown_sign(series: Series, role: str) -> Ambiguity:
    return _question(f"the voltage does not show which way {series.label(role)} flows")


def beside(table: Table, series: Series, column: Column, choice: str, unit: str) -> Series | None:
    """A further column at the rows of a series, as evidence. Of several, the first serves."""
    role = column.role
    for _ in range(2):
        with suppress(InputError):
            try:
                choices = {role: choice} if choice else {}
                found = table.series([column], choices, assume={role: f":{unit}"}, unscreened=True)
            except Ambiguity as question:
                choice = str(next(iter(question.columns), ""))
                continue
            if role in found and (sound := np.isfinite(found[role])).any():
                values = np.interp(series.lines, found.lines[sound], found[role][sound])
                return Series({role: values}, series.lines, found.sources, ())
        break
    return None


def _modes(table: Table, series: Series) -> tuple[str, Floats]:
    """The column of modes, and for each row 1 in a discharge, −1 in a charge and otherwise 0."""
    rows = np.searchsorted(np.asarray(table.lines), series.lines)
    for at in headed(table.headers, _MODE):
        cells = table.columns[at]
        if not isinstance(cells, np.ndarray):
            directions = {cell: _direction(cell.strip()[:50]) for cell in set(cells)}
            if any(directions.values()):
                return table.label(at), np.array([directions[cells[row]] for row in rows], float)
    return "", np.zeros(len(series))


def _direction(mode: str) -> int:
    return 1 if _DISCHARGING.search(mode) else -1 if _CHARGING.search(mode) else 0


def _named_direction(header: str) -> int:
    """1 for a column such as `Discharge current`, −1 for `Charging power`, and 0 for both."""
    words = re.findall(r"[^\W\d_]+", header.lower())
    if {"positive", "negative", "pos", "neg"} & set(words):  # it may be telling of the other sign
        return 0
    found = {_direction(word) for word in words if len(word) > 2} - {0}
    return found.pop() if len(found) == 1 else 0


def _by_soc(table: Table, series: Series, values: Floats) -> int:
    """1 if the state of charge falls while the values are positive, and 0 if unclear."""
    for at in headed(table.headers, _SOC):
        rows = np.searchsorted(np.asarray(table.lines), series.lines)
        with suppress(ValueError):
            socs = np.array([str(table.columns[at][row]).strip("% ") for row in rows], float)
            agreed = np.diff(socs) * (values[1:] + values[:-1])
            if abs(agreed.sum()) > 0.8 * np.abs(agreed).sum():
                return -int(np.sign(agreed.sum()))
    return 0


def _by_mode(series: Series, role: str, modes: Floats, column: str) -> Floats:
    """A row that ends a step or a test may have a mode of its own, and flows as its step."""
    sizes = np.abs(series[role])
    unknown = (modes == 0) & (sizes > 2 * _AT_REST * sizes.max())
    if (unknown := unknown & ~np.r_[False, modes[:-1] != 0] & ~np.r_[modes[1:] != 0, False]).any():
        raise _question(
            f"{series.label(role)} has one sign, and {column} says neither charge nor discharge "
            f"at {lines_in_words(series.lines[unknown].tolist())}. If it is a magnitude, export "
            "it with its sign"
        )
    before, after = np.r_[0.0, modes[:-1]], np.r_[modes[1:], 0.0]
    directions = np.select([modes != 0, before != 0, after != 0], [modes, before, after], 1.0)
    return sizes * directions


def _steps(values: Floats, voltage: Floats, lag: int = 1) -> tuple[np.ndarray, Floats, Floats]:
    """The rows before the steps of the load, those steps, and the voltage's answer to each."""
    changes = values[lag:] - values[:-lag]
    rows = np.flatnonzero(np.abs(changes) > _STEP * np.abs(values).max())
    # The voltage may be sampled before the step, and then shows it a row later.
    later = np.minimum(rows + lag + 1, len(values) - 1)
    holds = np.abs(values[later] - values[rows + lag]) < 0.2 * np.abs(changes[rows])
    at_once, after = voltage[rows + lag] - voltage[rows], voltage[later] - voltage[rows]
    is_late = holds & (np.abs(at_once) < 0.1 * np.abs(after))
    return rows, changes[rows], np.where(is_late, after, at_once)


def _noise(voltage: Floats) -> float:
    return float(np.median(np.abs(np.diff(voltage, 2)))) if len(voltage) > 8 else 0.0


def _by_voltage(values: Floats, voltage: Floats | None) -> int:
    """1 if the voltage falls as the values rise, −1 if it rises with them, and 0 if unclear."""
    if voltage is None:
        return 0
    for lag in (1, 10):
        if len(values) > lag:
            rows, steps, answers = _steps(values, voltage, lag)
            is_clear = len(rows) >= 20 or (np.abs(answers) > max(3 * _noise(voltage), 1e-3)).any()
            if is_clear and abs(steps @ answers) > 0.6 * (np.abs(steps) @ np.abs(answers)):
                return -int(np.sign(steps @ answers))
    # Without a step, the drift under a load of one sign must tell.
    loaded = np.flatnonzero(np.abs(values) > _AT_REST * np.abs(values).max())
    drift = voltage[loaded[-1]] - voltage[loaded[0]]
    if np.ptp(np.sign(values[loaded])) or abs(drift) < _LEAST_DRIFT:
        return 0
    return -int(np.sign(drift * values[loaded[0]]))


def _contrary_steps(values: Floats, voltage: Floats) -> np.ndarray:
    """The steps from or to rest that disagree with the others, if they are too many for chance."""
    rows, steps, answers = _steps(values, voltage)
    smaller = np.minimum(np.abs(values[rows]), np.abs(values[rows + 1]))
    clear = (np.abs(answers) > max(5 * _noise(voltage), 5e-3)) & (smaller < 0.05 * np.abs(steps))
    rows, ohms = rows[clear], (answers / steps)[clear]
    fewer = min(ohms > 0, ohms < 0, key=np.sum)
    if fewer.sum() < max(2, 0.15 * len(rows)):
        return rows[:0]
    return (
        rows[fewer] if np.median(np.abs(ohms[fewer])) > 0.3 * np.median(np.abs(ohms)) else rows[:0]
    )
