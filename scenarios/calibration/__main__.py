"""Fit ncr18650b to Özdemir's tests and the failure databank, and write its cell file."""

from pathlib import Path
from typing import Any

import click

from scenarios.calibration.databank import FILE, Databank, read_databank
from scenarios.calibration.fit import fit
from scenarios.calibration.recipe import cell_keys
from scenarios.calibration.uncertainty import uncertainty_keys
from scenarios.cells import library
from scenarios.cells.cell import Cell
from scenarios.inputs.data_folder import DATA_HELP, data_folder
from scenarios.inputs.documents import dump_document
from scenarios.inputs.schema import parse

_HEADER = (
    "# Written by `python -m scenarios.calibration`. Change scenarios/calibration, not this.\n"
)


def cell_file(databank: Databank) -> dict[str, Any]:
    found = fit(databank)
    return {
        "name": "ncr18650b",
        "description": "Panasonic's NCR18650B (NCA/graphite, 3.25 Ah), calibrated to oven tests, "
        "with vent, internal short and ejecta, at any state of charge.",
        "source": "Özdemir, doctoral thesis, 2022, chapters 2 and 5. Battery Failure Databank, "
        "revision 2 (DOE/NREL/Alliance and NASA).",
        "evidence": {
            "measured": "Özdemir measured the density, the specific heat and the temperature at "
            "which the voltage is lost. These values are fitted to the thesis's four charged and "
            "five empty cells in ovens, on one ramp of "
            f"{found.values['ramp']:.2f} K/min: the kinetics and heats of anode, cathode and "
            "electrolyte, the gas that opens the vent, the free electrolyte and the emissivity. "
            "The scatter between cells is fitted to how pairs of those tests differ. "
            "Total heat and ejecta are those of other 18650s of like capacity in the databank.",
            "assumed": "These are assumed: the masses of the reactants, the head space, the "
            "short's trigger and speed, the anode's gas, the empty cell's lithium and SEI gas, "
            "and the other temperatures to flag. The stored energy is the rated one. Between "
            "empty and full, lithium, the cathode's heat, stored energy and gas follow straight "
            "lines, which no oven test has checked.",
            "second_hand": "These are second-hand: the SEI reaction, the form of the other "
            "reactions and the fit's priors (Kim, Pesaran and Spotnitz 2007), the solvent's "
            "vapour pressure, and the burst pressure, which is a 21700's.",
        },
        "tested_range": {
            "scenarios": "oven, heater",
            "min_soc": "0 %",
            "max_soc": "100 %",
            "min_temperature": "90 °C",
            "max_temperature": "200 °C",
        },
        **cell_keys(found.values, databank),
        "uncertainty": uncertainty_keys(found),
    }


@click.command(help=__doc__)
@click.option("--data", type=Path, default=data_folder, help=DATA_HELP)
@click.option(
    "-o",
    "--output",
    type=Path,
    default=library.FOLDER / "ncr18650b.yaml",
    help="Default: the library's own file.",
)
def main(data: Path, output: Path) -> None:
    if not (data / FILE).is_file():
        raise click.UsageError(f"{data / FILE} is missing; name its folder with --data.")
    keys = cell_file(read_databank(data))
    parse(Cell, keys)
    output.write_text(_HEADER + dump_document(keys), "utf-8")
    click.echo(f"Wrote {output}.")


if __name__ == "__main__":
    main()
