"""Fit the presets of a heater's rig, and write them and the two cases of NIST's tests."""

from pathlib import Path
from typing import Any

import click
import numpy as np

from scenarios.calibration.classes import literature
from scenarios.calibration.rigs import nist
from scenarios.calibration.rigs.film import FilmFit, fit_film
from scenarios.calibration.rigs.plate import Misses
from scenarios.calibration.rigs.plate_tests import read_plate_tests
from scenarios.calibration.rigs.presets import named
from scenarios.inputs.data_folder import DATA_HELP, data_folder
from scenarios.inputs.documents import dump_document
from scenarios.kinds.rig import PRESET_FILE, QUANTITIES

_WRITTEN = "# Written by `python -m scenarios.calibration.rigs`."
_PRESETS = f"""{_WRITTEN}
# Values are for each m² that the rig covers, in J/m²/K and W/m²/K. An uncertainty is the standard
# deviation of the natural logarithm.
"""
_CASE = f"""# Verdict: fail
{_WRITTEN}
# Tests by Tam et al., Applied Thermal Engineering 298 (2026) 131107; doi 10.18434/mds2-4027.
# Change `soc`, from 25 to 100 %, and `cut_off`, to a time such as 480 s. The rig's uncertainty is
# the scatter of this one pad from test to test.
"""
_FILM = (
    "That is fitted to NIST's tests of one silicone pad on cylindrical cells, and its uncertainty "
    "is assumed. A thin foil warms a cell sooner."
)
_PLATE = (
    "That is fitted to prismatic cells in {} papers (second-hand), whose plates range from thin "
    "sheets to blocks. Give your plate's heat capacity if you know it."
)


def example_keys(fit: FilmFit, format: str) -> dict[str, Any]:
    keys = nist.case_keys(format, fit.shifts(format))
    scatter = named(np.full(len(QUANTITIES), round(fit.scatter, 2)))
    keys["scenario"]["rig"] = {"base": "film", "uncertainty": scatter}
    return keys


@click.command(help=__doc__)
@click.option("--data", type=Path, default=data_folder, help=DATA_HELP)
@click.option("-o", "--output", type=Path, default=PRESET_FILE, help="Default: Tcrit's own.")
@click.option("--examples", type=Path, default="examples", help="The folder for the two cases.")
def main(data: Path, output: Path, examples: Path) -> None:
    for name in (literature.FILE, nist.FILE):
        if not (data / name).is_file():
            raise click.UsageError(f"{data / name} is missing; name its folder with --data.")
    if not examples.is_dir():
        raise click.UsageError(f"{examples} is no folder; name one with --examples.")
    film, tests = fit_film(nist.read_nist_tests(data)), read_plate_tests(data)
    source = _PLATE.format(len({test.paper for test in tests}))
    presets = {"film": film.preset.keys(_FILM), "plate": Misses.of(tests).fit().keys(source)}
    files = {output: _PRESETS + dump_document(presets)} | {
        examples / f"nist-{format}.yaml": _CASE + dump_document(example_keys(film, format))
        for format in nist.CELLS
    }
    for path, text in files.items():
        path.write_text(text, "utf-8")
        click.echo(f"Wrote {path}.")


if __name__ == "__main__":
    main()
