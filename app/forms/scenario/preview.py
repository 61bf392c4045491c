"""What the screening form says about its contents before they are screened."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from app.forms.controls import Reading
from app.forms.form import Form
from app.forms.scenario.drawing import Drawing, drawing_of
from app.forms.scenario.needs import Lack, lack_of
from app.forms.scenario.picker import first_values
from app.storage import team_cells
from scenarios import Cell, InputError
from scenarios.inputs.schema import parse
from scenarios.kinds import KINDS
from scenarios.verdict.checks import CHECKS


@dataclass(frozen=True)
class Preview:
    checks: tuple[str, ...]
    """The names of those that apply to the scenario."""
    lack: Lack | None = None
    drawing: Drawing | None = None


def preview(form: Form) -> Preview:
    scenario = _read(form, "scenario")
    if not isinstance(scenario, dict):
        return Preview(tuple(CHECKS))
    kind, cell = scenario["kind"], _cell(form)
    lack = lack_of(cell, scenario) if cell else None
    return Preview(_checks(kind, "load" in scenario), lack, drawing_of(scenario, cell))


def _read(form: Form, key: str) -> Any:
    return form.root.fields[key].read(key, key, Reading(form.state))


def _cell(form: Form) -> Cell | None:
    given = _read(form, "cell")
    if isinstance(given, dict):
        given.pop("tests", None)
    try:
        return team_cells.read_cell(given) if isinstance(given, str | dict) else None
    except InputError:
        return None


@cache
def _checks(kind: str, is_loaded: bool) -> tuple[str, ...]:
    load = {"load": {"c_rate": 1}} if is_loaded else {}
    setup = parse(KINDS[kind], load | first_values(kind)).setup()
    checks = CHECKS.items()
    return tuple(name for name, check in checks if not check.model_construct().unsuited_to(setup))
