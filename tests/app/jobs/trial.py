"""A kind of job that does as its request says."""

import os
import subprocess
import sys
import time
from pathlib import Path

from scenarios.inputs.errors import InputError

LABEL = "Trial"


def run(request, work):
    match request.get("do"):
        case "refuse":
            raise InputError("is too hot", "oven")
        case "raise":
            raise KeyError("a secret")
        case "nan":
            return {"value": float("nan")}
        case "die":
            os._exit(9)
        case "hoard":
            hoard = b"x" * (600 << 20)
            time.sleep(len(hoard))
        case "spin":
            child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(120)"])
            Path(request["pids"]).write_text(f"{os.getpid()} {child.pid}")
            sum(range(10**12))  # holds the GIL
    computed = [key for key in "abc" if key not in work.chunks]
    for key in computed:
        work.chunks[key] = key.encode()
        work.progress("abc".index(key) + 1, 3, "Spelling")
    return {"computed": computed, "text": b"".join(work.chunks.values()).decode()}


def spin(request, work):
    """In place of a screening, whose notes name a file for the id of the process."""
    work.progress(0, None, "Spinning")
    Path(request["case"]["notes"]).write_text(str(os.getpid()))
    time.sleep(600)


def page(job):
    return f"/trials/{job.id}"
