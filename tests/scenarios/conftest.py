import pytest

from scenarios import parse_case

# 1 Ah, with 1 V from empty to full, in a body of 40 J/K that does not radiate.
CIRCUIT = {
    "capacity": "1 Ah",
    "open_circuit_voltage": "0 %: 3 V; 100 %: 4 V",
    "resistance": "50 mohm",
    "min_voltage": "2.5 V",
    "max_voltage": "4.2 V",
}
BODY = {"base": "kim-2007", "mass": "40 g", "specific_heat": "1000 J/kg/K", "emissivity": 0}


@pytest.fixture
def loaded():
    """Makes a case of that cell, insulated unless the scenario says otherwise."""

    def make(scenario, circuit=None, cell=None, **more):
        keys = BODY | {"circuit": CIRCUIT | (circuit or {})} | (cell or {})
        scenario = {"kind": "load", "convection": "0 W/m^2/K"} | scenario
        return parse_case({"cell": keys, "scenario": scenario} | more)

    return make
