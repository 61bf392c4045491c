"""The limit on a package's size. import-linter holds the layers."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("top", ["app", "scenarios", "kinetics"])
def test_no_package_has_more_than_18_modules_and_packages(top):
    sizes = {
        str(init.parent.relative_to(ROOT)): len([*init.parent.glob("*.py")])
        + len([*init.parent.glob("*/__init__.py")])
        - 1
        for init in (ROOT / top).rglob("__init__.py")
    }
    assert top in sizes
    assert {package: size for package, size in sizes.items() if size > 18} == {}
