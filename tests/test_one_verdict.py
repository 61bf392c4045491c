"""`tcrit run`, a one-row study and a one-entry policy give a case the same verdict."""

import json
import random

import pytest
from click.testing import CliRunner

from app.cli import main
from scenarios.kinds import KINDS

NAMES = {0: "pass", 1: "fail", 3: "inconclusive"}


def drawn(kind, seed, harsh):
    """A case of this kind: a mild one, or one near or past the edge of passing."""
    draw = random.Random(f"{kind} {seed}")

    def between(mild, hard, unit=""):
        return f"{draw.uniform(*(hard if harsh else mild)):.3g} {unit}".strip()

    hot, load = between((60, 110), (142, 150), "degC"), {"c_rate": between((0.5, 1), (4, 6))}
    warm = between((20, 30), (100, 125), "degC")
    small = {"load": load, "ambient": warm, "mesh": "coarse"}
    barrier = {"solid": "aerogel", "thickness": between((10, 14), (0.1, 0.5), "mm")}
    changes = {
        "oven": {"temperature": hot},
        "heater": {"power": between((0.5, 2), (8, 14), "W")},
        "venting": {"temperature": hot},
        "profile": {"ambient": [{"time": t, "temperature": hot} for t in ("0 s", "1 h")]},
        "load": load | {"ambient": warm},
        "nail": {},
        "standard": {"name": "ul-9540a-cell" if harsh else "ul-1642"},
        "arc": {"end": between((80, 100), (250, 300), "degC")},
        "dsc": {"ramp": between((1, 5), (10, 20), "K/min")},
        "stack": {"layers": ["cell", barrier, "cell"]},
        "module": {"rows": 1, "columns": 2, "gap": between((40, 50), (0, 0.1), "mm")},
        "electrochemical": small,
        "electrode_sheet": small | {"rows": 6, "tabs": {"sides": "opposite"}},
        "electrochemical_pack": small | {"series": 2, "parallel": 1},
    }
    cell = "kim-2007" if kind == "module" else KINDS[kind].example_cell or "ncr18650b"
    soc = {"soc": "0 %"} if kind == "nail" and not harsh else {}
    return cell, {"scenario": KINDS[kind].example | changes[kind]} | soc


@pytest.fixture
def verdicts(tmp_path):
    def exit_code(*words):
        return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False).exit_code

    def saved(name, document):
        (tmp_path / name).write_text(json.dumps(document))
        return tmp_path / name

    def by_each_route(cell, entry):
        case = {"cell": cell} | entry
        study = saved("study.json", {"case": case, "batch": [{"name": "The case"}]})
        policy = saved("policy.json", {"name": "One", "entries": [entry]})
        assert exit_code("policy", "save", policy) == 0
        codes = (
            exit_code("run", saved("case.json", case)),
            exit_code("study", study),
            exit_code("policy", "run", "One", cell),
        )
        return [NAMES[code] for code in codes]

    return by_each_route


@pytest.mark.parametrize("harsh", [False, True])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_every_route_gives_the_same_verdict(verdicts, kind, harsh):
    run, study, policy = verdicts(*drawn(kind, 11, harsh))
    assert run == study == policy
    assert (run == "pass") == (not harsh and kind not in ("arc", "dsc"))


def test_every_route_samples_cells_at_the_soc_that_the_load_reaches(verdicts):
    """At 10 % the sampled cells would all pass; charged, too many of them run away."""
    steps = [
        {"temperature": "25 degC", "hold": "2 h"},
        {"temperature": "138 degC", "ramp": "5 K/min", "hold": "2 h"},
    ]
    load = {"charge": {"c_rate": 0.5}, "stop_after": "100 min"}
    entry = {"soc": "10 %", "scenario": {"kind": "oven", "steps": steps, "load": load}}
    assert verdicts("ncr18650pf", entry) == ["inconclusive"] * 3


@pytest.mark.parametrize(("litres", "verdict"), [(300, "pass"), (250, "fail")])
def test_every_route_counts_the_gas_after_the_runaway(verdicts, tmp_path, litres, verdict):
    """The limit of 1 % of hydrogen is reached by 3 L in 298.5 L."""
    gas = {"volume": "3 L", "composition": {"H2": "100 %"}}
    scenario = {"kind": "oven", "temperature": "200 degC", "duration": "30 min"}
    entry = {"scenario": scenario, "room": {"volume": f"{litres} L"}, "checks": ["gas_below_lfl"]}
    (cell := tmp_path / "cell.json").write_text(json.dumps({"base": "kim-2007", "gas": gas}))
    assert verdicts(str(cell), entry) == [verdict] * 3
