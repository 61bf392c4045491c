"""Independent calorimeters, by SciPy on plain variables, and the files that they would write.

A reaction here is (A in 1/s, Ea in kJ/mol, heat, amount, order, autocatalytic order), with its heat
in K of adiabatic rise for an ARC and in J/g for a DSC.
"""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from scenarios.inputs.data_folder import data_folder

R, ZERO = 8.314462618, 273.15
DATA = data_folder()
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="TCRIT_DATA names no measurements")

THREE_STEPS = [(1e12, 115, 25, 1, 1, 0), (4e11, 128, 120, 1, 1, 0), (2e17, 180, 300, 1, 1, 0)]


def cell_of(reactions, joules=1.0, **more):
    """A 50 g cell of 1 J/g/K, so that a heat in J/g is also a rise in K."""
    return {
        "shape": {"kind": "cylinder", "diameter": "18 mm", "height": "65 mm"},
        "mass": "50 g",
        "specific_heat": "1000 J/kg/K",
        "reactions": [
            {
                "name": f"step_{number}",
                "frequency_factor": f"{a} 1/s",
                "activation_energy": f"{energy} kJ/mol",
                "heat": f"{heat * joules} J/g",
                "mass": "50 g",
                "initial_amount": amount,
                "order": order,
                "autocatalytic_order": auto,
            }
            for number, (a, energy, heat, amount, order, auto) in enumerate(reactions, start=1)
        ],
    } | more


def _rates(reactions, temperature, amounts):
    a, energy, _, _, order, auto = np.array(reactions, float).T
    left = np.clip(amounts, 0, 1)
    return a * np.exp(-1e3 * energy / R / temperature) * left**order * (1 - left) ** auto


def heat_wait_seek(reactions, phi=1.0, start=50.0, top_rate=50.0):
    """Rows of time (s), °C, self-heating (K/s) and whether an exotherm is being followed."""
    heats = np.array([reaction[2] for reaction in reactions]) / phi

    def own(y):
        return heats @ _rates(reactions, y[0], y[1:])

    def too_fast(t, y):
        return own(y) - top_rate

    too_fast.terminal = True
    rows, time, tracking = [], 0.0, False
    state = np.array([start + ZERO, *(reaction[3] for reaction in reactions)])

    def go(span, drive):
        nonlocal time, state
        found = solve_ivp(
            lambda t, y: [own(y) + drive, *-_rates(reactions, y[0], y[1:])],
            (time, time + span),
            state,
            "LSODA",
            events=too_fast,
            dense_output=True,
            rtol=1e-8,
            atol=1e-10,
        )
        fine = np.interp(np.arange(0, len(found.t) - 1, 0.25), range(len(found.t)), found.t)
        times = np.union1d(fine, np.arange(time, found.t[-1], 20.0))
        for t, y in zip(times, found.sol(times).T, strict=True):
            rows.append((t, y[0] - ZERO, own(y), tracking))
        time, state = found.t[-1], found.y[:, -1]
        return found.status == 1

    stopped = go(2400, 0)
    while not stopped:
        tracking = own(state) >= 0.02 / 60
        if tracking:
            stopped = go(600, 0)
            continue
        target = start + 5 * (round((state[0] - ZERO - start) / 5) + 1)
        stopped = target > 350 or go((target + ZERO - state[0]) * 30, 2 / 60) or go(2400, 0)
    if own(state) > top_rate / 2:
        rows.append((time + 5, state[0] - ZERO + heats @ state[1:], top_rate, True))
    return np.array(rows)


def temperature_at(rows, rate):
    return rows[np.argmax(rows[:, 2] >= rate), 1]


def arc_file(rows, noise=0.0, seed=0):
    """The exotherm's samples alone, one a kelvin, in minutes."""
    random, lines, last = np.random.default_rng(seed), [], -np.inf
    for time, temperature, rate, tracking in rows:
        if tracking and temperature >= last + 1:
            last, rate = temperature, 60 * rate * np.exp(noise * random.normal())
            lines.append(f"{time / 60:.3f}\t{temperature:.3f}\t{rate:.3f}\r\n")
    header = "time / min\ttemperature / °C\ttemperature rate / ( °C/min)\r\n"
    return (header + "".join(lines)).encode("cp1252")


def scan(reactions, ramp, temperatures):
    """The heat flow in W/g at `temperatures` in °C, from 25 °C at `ramp` in K/min."""
    heats = np.array([reaction[2] for reaction in reactions])
    found = solve_ivp(
        lambda t, y: -_rates(reactions, t + ZERO, y) * 60 / ramp,
        (25, temperatures[-1]),
        [reaction[3] for reaction in reactions],
        "LSODA",
        t_eval=temperatures,
        rtol=1e-8,
        atol=1e-11,
        max_step=2,
    )
    points = zip(found.t, found.y.T, strict=True)
    return np.array([heats @ _rates(reactions, t + ZERO, y) for t, y in points])
