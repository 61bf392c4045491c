"""Short ways to run the studies of tests, and a cell whose chance of failing is known."""

import csv
import math
from dataclasses import dataclass

import pytest
from scipy.stats import norm

from scenarios import InputError
from scenarios.studies import merge, parse_study, run_chunks
from tests.cases import EVEN, LUMPED

# With constant fuel and no losses this cell heats at 1 K/s × A/(1 1/s), whatever its temperature.
# So it runs away, at once, exactly where A is at least 1 1/s.
THRESHOLD_SD = 0.5


def threshold_cell(chance):
    """A cell whose one log-normal value is past the threshold with this chance."""
    factor = math.exp(norm.ppf(chance) * THRESHOLD_SD)
    reaction = {
        "name": "steady",
        "frequency_factor": f"{factor} 1/s",
        "activation_energy": "0 J/mol",
        "heat": "1 J/g",
        "mass": "40 g",
    }
    return {
        "shape": {"kind": "cylinder", "diameter": "18 mm", "height": "65 mm"},
        "mass": "40 g",
        "specific_heat": "1000 J/kg/K",
        "emissivity": 0,
        "reactions": [reaction],
        "uncertainty": {
            "parameters": [{"path": "reactions.steady.frequency_factor", "log_sd": THRESHOLD_SD}]
        },
    }


def threshold_case(chance):
    """Strong cooling settles the cell within seconds, so that no doubt is left."""
    scenario = {
        "kind": "oven",
        "temperature": "25 degC",
        "duration": "10 min",
        "convection": "1000 W/m^2/K",
    }
    return {
        "cell": threshold_cell(chance) | EVEN,
        **LUMPED,
        "scenario": scenario,
        "acknowledge": "implausible_heat implausible_body",
    }


# About 1.6 K in the critical oven temperature.
SCATTERED = {
    "base": "kim-2007",
    "tested_range": {"scenarios": "oven", "max_temperature": "200 degC"},
    "uncertainty": {"scatter": [{"path": "reactions.cathode.frequency_factor", "log_sd": 0.15}]},
}


def inert(**more):
    """A cell without reactions or losses, which a heater warms by power × time / (mass × cp)."""
    cell = {"base": "kim-2007", "reactions": [], "emissivity": 0, "mass": "50 g"}
    scenario = {"kind": "heater", "power": "10 W", "duration": "100 s", "convection": "0 W/m^2/K"}
    cell |= EVEN | {"specific_heat": "1000 J/kg/K", "valid_range": {"max_temperature": "1500 degC"}}
    meant = {"acknowledge": "implausible_heat implausible_body"}
    return {"cell": cell, "scenario": scenario} | LUMPED | meant | more


@dataclass
class Done:
    summary: dict
    rows: list[dict]

    def column(self, name):
        return [float(row[name] or "nan") for row in self.rows]


def finish(study, chunks=None):
    found = merge(dict(run_chunks(study)) if chunks is None else chunks)
    text = "".join(study.csv(found))
    return Done(study.summary(found), list(csv.DictReader(text.splitlines(keepends=True))))


def run(case, **block):
    return finish(parse_study({"case": case, **block}))


def refusal(case, **block):
    with pytest.raises(InputError) as refused:
        parse_study({"case": case, **block})
    return str(refused.value)


def span(first, last, unit, points=None, **more):
    ends = {"from": f"{first} {unit}".strip(), "to": f"{last} {unit}".strip()}
    return ends | ({"points": points} if points else {}) | more
