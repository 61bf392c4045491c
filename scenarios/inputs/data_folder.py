"""Where the public measurements are, which validation and calibration read. They do not ship."""

import os
from pathlib import Path

DATA_HELP = "The folder of measurements. Default: TCRIT_DATA, or else `data` in this folder."


def data_folder() -> Path:
    return Path(os.environ.get("TCRIT_DATA") or "data")
