import pkgutil
from importlib import import_module

import pytest

import app
from app import api, cli, pages
from app.jobs.kinds import KINDS
from app.presentation import charts, panels

MODULES = list(pkgutil.walk_packages(app.__path__, "app."))


@pytest.mark.parametrize(
    ("package", "part", "listed"),
    [
        ("app.api", "blueprint", api.AREAS),
        ("app.pages", "blueprint", pages.AREAS),
        ("app.cli", "command", map(import_module, cli._MODULES.values())),
        ("app.jobs.kinds", "run", KINDS.values()),
        ("app.presentation.charts", "build", charts.CHARTS),
        ("app.presentation.panels", "build", panels.LEADING + panels.TRAILING),
        ("app.presentation.panels", "build", sum(panels.FOLDS.values(), ())),
    ],
)
def test_no_part_is_left_out_of_its_list(package, part, listed):
    names = (m.name for m in MODULES if m.name.startswith(f"{package}.") and "__" not in m.name)
    assert set(listed) == {module for module in map(import_module, names) if hasattr(module, part)}
