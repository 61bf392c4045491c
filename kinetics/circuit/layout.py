"""The one definition of the records and arrays that the compiled circuits work on."""

from typing import NamedTuple

import numpy as np

from kinetics.network.layout import record_type

# Joules so far. The first two differ by the others, but for the reversible heat and the mixing.
ENERGIES = "chemical delivered ohmic polarisation concentration reversible mixing"

# `coldest` and `hottest` are of the cells' means while current flows. Those that end in `_node` are
# of any point of a cell now, and those that end in `_charged` of any point during a charge.
PACK = record_type(
    f"""end min_voltage max_voltage hold_voltage end_current full_voltage connection rest first_step
    time origin level step since span stop_time current voltage next_current next_voltage
    drawn throughput lowest_voltage highest_voltage lowest_soc highest_soc peak_current
    coldest hottest spread coldest_node hottest_node coldest_charged hottest_charged {ENERGIES}
    fuse_i2t fuse_current ptc_level ptc_resistance cid_pressure""",
    """control blocks branches string pairs loss_slot
    point cycles begun stop rows work work_budget held short_of_power""",
)

# A name that begins with `next_` holds the value at the end of the step on trial.
CELL = record_type(
    """capacity factor temperature warming heat pool
    soc current voltage open drop activation gap
    next_soc next_current next_voltage next_open next_drop next_activation next_gap
    now resistance entropic sharpness emf slope between drawn heat_made peak_current
    let_through added_resistance
    fuse_time fuse_temperature ptc_time ptc_temperature cid_time cid_temperature""",
    "live interrupted row column",
)
# A quantity that follows the current with a lag: an RC pair's voltage, or a mode of diffusion.
# At the step's end it is `carry` + `gain` × the current then.
LAG = record_type("value size time_constant carry gain")

TRACE = (
    "time",
    "current",
    "voltage",
    "soc",
    "ohmic",
    "polarisation",
    "reversible",
    "mixing",
    "lowest_cell_voltage",
    "highest_cell_voltage",
    "lowest_cell_current",
    "highest_cell_current",
    "coldest_point",
    "hottest_point",
)


class Circuits(NamedTuple):
    packs: np.ndarray  # of one record
    cells: np.ndarray
    lags: np.ndarray  # by cell: the RC pairs, and then the modes of diffusion
    branches: np.ndarray  # by branch: its voltage at no current, and its conductance
    socs: np.ndarray
    temperatures: np.ndarray
    table: np.ndarray
    times: np.ndarray
    values: np.ndarray
    shares: np.ndarray  # each node's share of its cell's heat
