"""The coupled model against PyBaMM's own, the lumped solver, and analysis."""

import numpy as np
import pytest

from kinetics.electrochemistry.engine import pybamm
from kinetics.load import Stop
from scenarios import parse_case, screen
from scenarios.kinds.porous import figures
from scenarios.screening import published

LFP = "amiribavandpour-26650"


def simulate(cell, load, kind="electrochemical", soc=1, **more):
    scenario = {"kind": kind, "load": load, "mesh": "coarse"} | more
    return parse_case({"cell": cell, "soc": soc, "scenario": scenario}).simulate()


def assert_energy_closes(solution):
    totals = {name: values[0] for name, values in solution.totals.items()}
    made = totals["heat_from_current"] + sum(heat[0] for heat in solution.heat_released.values())
    kept = totals["heat_stored"] + totals["heat_in_vapour"] + totals["heat_in_ejecta"]
    assert made + totals["heat_received"] == pytest.approx(kept, abs=2e-3 * made)


def test_a_named_set_discharges_as_pybamms_own_lumped_model_does():
    shape = {"kind": "cylinder", "diameter": "21 mm", "height": "70 mm"}
    cell = {"base": "kim-2007", "shape": shape, "mass": "69 g", "electrochemistry": "Chen2020"}
    ours = simulate(cell, {"c_rate": 1}, convection="10 W/m^2/K", radiation=False)

    pb, body = pybamm(), ours.system.cell
    values = pb.ParameterValues("Chen2020").set_initial_state(1.0)
    values.update(
        {
            "Cell cooling surface area [m2]": body.shape.area,
            "Cell heat capacity [J.K-1.m-3]": 0.069 * 830 / values["Cell volume [m3]"],
            "Total heat transfer coefficient [W.m-2.K-1]": 10,
        }
    )
    options = {"thermal": "lumped", "use lumped thermal capacity": "true", "heat of mixing": "true"}
    model = pb.lithium_ion.DFN(options)
    model.convert_to_format = "rust"
    points = {"x_n": 8, "x_s": 4, "x_p": 8, "r_n": 4, "r_p": 4}
    theirs = pb.Simulation(model, parameter_values=values, var_pts=points).solve([0, 4000])
    times = np.linspace(100, 3400, 12)
    assert ours.run.time[-1] == pytest.approx(theirs.t[-1], abs=1)
    voltage = np.interp(times, ours.run.time, ours.run["voltage"][0])
    assert voltage == pytest.approx(theirs["Voltage [V]"](times), abs=1e-3)
    temperature = np.interp(times, ours.run.time, ours.run["temperature"][0])
    assert temperature == pytest.approx(
        theirs["Volume-averaged cell temperature [K]"](times), abs=0.05
    )


@pytest.mark.parametrize("base", ["kim-2007", "example-vented", "ncr18650b"])
@pytest.mark.slow
def test_with_no_current_the_hand_over_changes_no_event_of_a_heater_test(base):
    cell = {"base": base, "electrochemistry": "ozdemir-2022", "conductivity": None}
    cell |= {"mandrel": None, "shell": None}
    heater = {"kind": "heater", "power": "10 W", "duration": "1 h", "cut_off": "runaway"}
    alone = parse_case({"cell": cell, "scenario": heater}).simulate()
    handed = simulate(cell, {"current": "0 A"}, heater={"power": "10 W"}, duration="1 h")
    assert handed.run.stop in (Stop.TOO_HOT, Stop.VENT)
    assert alone.events["runaway"].occurred[0]
    for name in ("max_operating_temperature", "self_heating", "vent", "runaway"):
        time = alone.events[name].time[0]
        assert handed.events[name].time[0] == pytest.approx(time, rel=2e-3, nan_ok=True)
    for name, heat in alone.heat_released.items():
        assert handed.heat_released[name] == pytest.approx(heat, rel=0.01)


def test_temperature_charge_and_amounts_are_continuous_at_the_hand_over():
    case = published.PAPER_CASES["ozdemir-heater"].case(mesh="coarse")
    result, solution = screen(case), case.simulate()
    trace, last = result.trace, len(solution.run.time) - 1
    assert result.verdict == "fail"
    assert result.events["voltage_loss"].time_s == pytest.approx(trace["time_s"][last])
    step = trace["time_s"][last + 1] - trace["time_s"][last]
    for name, fastest in (("temperature_c", 1), ("hottest_temperature_c", 1), ("sei_amount", 1e-3)):
        assert abs(trace[name][last + 1] - trace[name][last]) <= fastest * step + 1e-6
    left = 100 * (1 - 1.5 * trace["time_s"][last] / 3600)
    assert trace["soc_percent"][last:] == pytest.approx(left, abs=1e-3)
    assert not trace["current_a"][last + 1 :].any()
    assert_energy_closes(solution)


def test_the_heat_of_the_layers_is_the_electrical_energy_that_is_lost():
    """At a low rate, where the particles' surfaces are as full as their insides."""
    cell = {"base": LFP, "electrochemistry": {"negative": {"diffusivity_factor": 1000}}}
    run = simulate(cell, {"c_rate": 0.5}, soc=0.9, depth_of_discharge=0.2).run
    lost = (run["open_circuit"] - run["voltage"]) * run["current"]
    heat = run["electrical_heat"] - run["reversible_heat"]
    assert heat[0, -1] == pytest.approx(lost[0, -1], rel=0.02)
    assert run["charge"][0, -1] == pytest.approx(0.2 * 2.3 * 3600)


def test_a_short_pulse_in_a_long_rest_is_not_stepped_over():
    rest = {"duration": "1 h"}
    run = simulate(LFP, {"pulses": [rest, {"duration": "2 s", "current": "20 A"}, rest]}).run
    assert run["charge"][0, -1] == pytest.approx(40, rel=1e-3)


@pytest.mark.slow
def test_a_constant_power_and_a_resistance_are_held():
    power = simulate(LFP, {"power": "20 W"}).run
    assert power["voltage"] * power["current"] == pytest.approx(20, rel=1e-3)
    short = simulate(LFP, {"short_resistance": "1 ohm", "stop_after": "1 min"}).run
    assert short["voltage"] == pytest.approx(short["current"], rel=1e-3)


def test_a_charge_holds_its_voltage_until_the_current_has_fallen():
    run = simulate("amiribavandpour-pouch", {"charge": {"c_rate": 1}}, soc=0.5).run
    assert run.stop == Stop.CHARGED
    assert run["current"][0, [0, -1]] == pytest.approx([-3.6, -0.18], rel=1e-3)
    assert run["voltage"].max() == pytest.approx(4.2, abs=1e-3)


@pytest.mark.parametrize("joined", ["strings", "groups"])
@pytest.mark.slow
def test_a_pack_obeys_kirchhoffs_laws_and_its_middle_is_hottest(joined):
    pack = simulate(LFP, {"c_rate": 2}, "electrochemical_pack", series=3, parallel=3, joined=joined)
    run = pack.run
    currents = run["current_density"].reshape(3, 3, -1) * run.area
    assert currents.sum(axis=0) == pytest.approx(3 * 2 * 2.3, rel=1e-3)
    voltages = run["unit_voltage"].reshape(3, 3, -1).sum(axis=1)
    assert np.abs(voltages - run["voltage"]).max() < 1e-3
    assert run["unit_temperature"][:, -1].argmax() == 4
    assert_energy_closes(pack)


def test_a_foil_that_is_fed_evenly_has_a_third_of_its_resistance():
    sheet = published.solved("gu-wang-adiabatic", mesh="coarse", rows=10, load={"c_rate": 0.1})
    resistance = 0.5 / (6e7 * 10e-6 * 0.2)
    made = figures.heats(sheet)["negative_foil"][0]
    assert made == pytest.approx(0.226**2 * resistance / 3, rel=0.1)
    assert_energy_closes(sheet)


def test_gu_and_wangs_cell_rises_as_published_even_on_a_coarse_mesh():
    result = screen(published.PAPER_CASES["gu-wang-tabs"].case(mesh="coarse", rows=16))
    rows = result.details["published"]
    assert [row["published"] for row in rows] == [40, 10, 40]
    assert [row["model"] for row in rows] == pytest.approx([40, 10, 40], rel=0.15)
    titles = {found["title"] for found in result.details["maps"]}
    assert {"Temperature", "Reaction current", "Salt concentration"} <= titles


@pytest.mark.slow
def test_opposite_tabs_are_more_uniform():
    same, opposite = (
        published.solved(name, mesh="coarse", rows=4, columns=2).run
        for name in ("xu-1c", "xu-1c-opposite")
    )
    assert figures.uniformity_index(opposite).max() < figures.uniformity_index(same).max()
