"""Fit the statistics of the cell classes to public measurements, and write them."""

from pathlib import Path
from typing import Any

import click

from scenarios.calibration.classes.fit import DATA, fit_statistics, read_measurements
from scenarios.cells.classes import statistics
from scenarios.inputs.data_folder import DATA_HELP, data_folder
from scenarios.inputs.documents import dump_document

_HEADER = """\
# Written by `python -m scenarios.calibration.classes`, in SI. statistics.py explains the keys.
# From the table of abuse tests in the repository thermal-runaway-analysis (second-hand), the
# Battery Failure Databank (DOE/NREL/Alliance and NASA) and Ohneseit et al., Batteries 9 (2023) 237.
"""


def rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    return float(f"{value:.4g}") if isinstance(value, float) else value


@click.command(help=__doc__)
@click.option("--data", type=Path, default=data_folder, help=DATA_HELP)
@click.option("-o", "--output", type=Path, default=statistics.FILE, help="Default: Tcrit's own.")
def main(data: Path, output: Path) -> None:
    for name in DATA:
        if not (data / name).is_file():
            raise click.UsageError(f"{data / name} is missing; name its folder with --data.")
    found = fit_statistics(read_measurements(data))
    output.write_text(_HEADER + dump_document(rounded(found.model_dump())), "utf-8")
    click.echo(f"Wrote {output}.")


if __name__ == "__main__":
    main()
