"""How a sweep's time and memory grow with its size, and what more cores give.

python -m benchmarks.scaling [--cases 1000000]

Each run is a fresh `tcrit study` process, so its peak memory is its own. That takes a Unix.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import workload
from scenarios.screening.batch import local_cores

LINES = 100


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=1_000_000)
    most = parser.parse_args().cases
    workload.run_sweeps(100, 1)  # compiles, if that is still to do

    print("tcrit study --csv, on all cores")
    print(
        f"{'cases':>10}{'wall s':>9}{'CPU s':>9}{'CPU µs a case, less start-up':>30}{'peak MB':>9}"
    )
    _, start_up, _ = _command(2 * LINES)
    for cases in (most // 10, most):
        wall, cpu, megabytes = _command(cases)
        each = (cpu - start_up) / cases * 1e6
        print(f"{cases:10,}{wall:9.2f}{cpu:9.2f}{each:30.1f}{megabytes:9.0f}")

    walls = dict.fromkeys(sorted({1, min(2, local_cores()), local_cores()}), float("inf"))
    for _ in range(3):
        for workers in walls:
            start = time.perf_counter()
            workload.run_sweeps(most // 5, workers)
            walls[workers] = min(walls[workers], time.perf_counter() - start)
    print(f"\n{most // 5:,} cases, within one process")
    for workers, wall in walls.items():
        print(f"{workers:4} cores{wall:9.2f} s{walls[1] / wall:7.2f} ×")


def _command(cases: int) -> tuple[float, float, float]:
    """The wall time, the CPU time and the peak memory in MB."""
    low, high = workload.OVENS["kim-2007"]
    sweep = {
        "scenario.convection": {"from": "5 W/m^2/K", "to": "10 W/m^2/K", "points": LINES},
        "scenario.temperature": {
            "from": f"{low} degC",
            "to": f"{high} degC",
            "points": cases // LINES,
        },
    }
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "study.json")
        case = workload.oven_case("kim-2007", low).resolved()
        file.write_text(json.dumps({"case": case, "sweep": sweep}))
        command = [sys.executable, "-m", "app.cli", "study", file, "--csv", Path(folder, "out.csv")]
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        wall, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        with Path(folder, "out.csv").open() as rows:
            assert sum(1 for _ in rows) == cases // LINES * LINES + 1
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return wall, usage.ru_utime + usage.ru_stime, peak / 1e6


if __name__ == "__main__":
    main()
