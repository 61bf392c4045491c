"""Finds the manual and the examples, in an installed wheel or in a checkout."""

from pathlib import Path

_APP = Path(__file__).parent
# The wheel holds them inside the package: see `force-include` in pyproject.toml.
_ROOT = _APP / "share" if (_APP / "share").is_dir() else _APP.parent

MANUAL = _ROOT / "docs"
EXAMPLES = _ROOT / "examples"
