"""Porous-electrode screenings, against PyBaMM's own lumped thermal model on the same mesh.

python -m benchmarks.electrochemistry
"""

import resource
import time

import numpy as np

from kinetics.electrochemistry.engine import pybamm
from scenarios import parse_case, screen
from scenarios.kinds.porous.base import MESHES
from scenarios.screening.published import PAPER_CASES, solved

NAMED = {
    "cell": {"base": "kim-2007", "mass": "69 g", "electrochemistry": "Chen2020"},
    "scenario": {"kind": "electrochemical", "load": {"c_rate": 1}},
}


def seconds(work, *arguments, **options):
    start = time.process_time()
    found = work(*arguments, **options)
    return time.process_time() - start, found


def plain_pybamm():
    pb, mesh = pybamm(), MESHES["standard"]
    points = dict.fromkeys(("x_n", "x_p"), mesh.electrode) | {"x_s": mesh.separator}
    points |= dict.fromkeys(("r_n", "r_p"), mesh.particle)
    model, values = pb.lithium_ion.DFN({"thermal": "lumped"}), pb.ParameterValues("Chen2020")
    return pb.Simulation(model, parameter_values=values, var_pts=points).solve([0, 4000])


def main() -> None:
    for warming in (PAPER_CASES["ozdemir-1c"].case(), parse_case(NAMED)):
        screen(warming)  # imports PyBaMM, and loads the compiled solvers
    peer, own = seconds(plain_pybamm)[0], seconds(screen, parse_case(NAMED))[0]
    print("CPU time, with building the model")
    print(f"  Chen2020 at 1C, PyBaMM as it comes: {peer:.2f} s")
    print(
        f"  The same as a whole screening: {own:.2f} s, {own / peer:.2f} times that (target: 2 s)"
    )
    for name in ("ozdemir-1.5c", "gu-wang-tabs", "amiribavandpour-4s4p", "xu-1c"):
        print(f"  {name}: {seconds(screen, PAPER_CASES[name].case())[0]:.2f} s")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"Peak memory: {peak:.0f} MB (target for xu-1c: 30 s and 1 GB)")

    print("The 26650 at 1C by mesh, against the fine one")
    runs = {mesh: seconds(solved, "amiribavandpour-26650-1c", mesh=mesh) for mesh in MESHES}
    fine = runs["fine"][1].run
    times = np.linspace(0, 0.99 * fine.time[-1], 200)
    for mesh, (taken, found) in runs.items():
        volts = [np.interp(times, run.time, run["voltage"][0]) for run in (found.run, fine)]
        kelvin = found.run["rise"][0, -1] - fine["rise"][0, -1]
        error = 1e3 * np.abs(np.subtract(*volts)).mean()
        print(f"  {mesh}: {taken:.2f} s, {error:.3f} mV on average, {kelvin:+.4f} K at the end")


if __name__ == "__main__":
    main()
