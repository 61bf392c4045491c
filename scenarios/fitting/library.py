"""Write the library's 21700 cells from their ARC logs: `python -m scenarios.fitting.library`."""

from pathlib import Path
from typing import Any

import click

from scenarios.cells import library
from scenarios.cells.classes.datasheet import CHEMISTRIES
from scenarios.fitting.arc import of_class
from scenarios.fitting.request import FitRequest
from scenarios.inputs.data_folder import DATA_HELP, data_folder
from scenarios.inputs.documents import dump_document
from scenarios.inputs.schema import parse

FOLDER = "arc-21700"
# Each cell's chemistry, its capacity as others quote the same paper, and its logs.
CELLS = {
    "nmc-21700": ("nmc-high-nickel", "4.96 Ah", ("NMC_SOC100_M1.txt", "NMC_SOC80_M2.txt")),
    "nca-21700": ("nca", "4.89 Ah", ("NCA_HEI_SOC100_M1.txt",)),
    "lfp-21700": ("lfp", "3.12 Ah", ("LFP_SOC100_M1.txt",)),
}
CREDIT = "Ohneseit et al., Batteries 9 (2023) 237; data at Zenodo 7707929, CC BY 4.0"

_BODY = {
    "name": "a 21700",
    "shape": {"kind": "cylinder", "diameter": "21 mm", "height": "70 mm"},
    "mass": "68 g",
    "specific_heat": "1000 J/kg/K",
    "shell": None,
    "thresholds": {"max_operating_temperature": "60 °C", "separator_melt": "130 °C"},
}
_ASSUMED = (
    "The logs give no mass, so the 68 g of an LG M50 is assumed. So are a specific heat of 1000 "
    "J/kg/K, the emissivity, a phi factor of 1 and the temperatures at which events are flagged. "
    "A greater heat capacity would mean more heat. Rates "
    f"are fitted up to 1 K/s. One cell was tested at each charge. {of_class.ASSUMED}"
)


def fitted_cell(name: str, data: Path) -> dict[str, Any]:
    chemistry, capacity, files = CELLS[name]
    base = _BODY | {"datasheet": {"chemistry": chemistry, "format": "21700", "capacity": capacity}}
    request = parse(FitRequest, {"fit": {"kind": "arc"}, "base": base, "name": name})
    cell = request.run([(file, (data / FOLDER / file).read_bytes()) for file in files]).cell
    heading = {
        "name": name,
        "description": f"One make of {CHEMISTRIES[chemistry].label} 21700. {cell['description']} "
        "For another make, give its datasheet.",
        "source": f"{CREDIT}. {cell['source']}",
        "evidence": cell["evidence"]
        | {"assumed": _ASSUMED, "second_hand": "The capacity is second-hand."},
    }
    if len(files) > 1:
        heading["evidence"]["assumed"] += (
            " Only their file names show that both logs are of one type of cell."
        )
    return heading | {key: value for key, value in cell.items() if key not in heading}


@click.command(help=__doc__)
@click.option("--data", type=Path, default=data_folder, help=DATA_HELP)
def main(data: Path) -> None:
    if not (data / FOLDER).is_dir():
        raise click.ClickException(f"{data / FOLDER} is missing; name its parent with --data")
    for name in CELLS:
        path = library.FOLDER / f"{name}.yaml"
        heading = "# Written by `python -m scenarios.fitting.library`.\n"
        path.write_text(heading + dump_document(fitted_cell(name, data)), "utf-8")
        click.echo(f"Wrote {path}")


if __name__ == "__main__":
    main()
