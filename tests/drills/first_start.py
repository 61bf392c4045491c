"""Starts a newly installed Tcrit, whose solvers are not compiled yet, and uses each library once.

Run it as a file, with the Python of that installation. It needs nothing else.
"""

import json
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

CASE = b"""
cell: kim-2007
scenario: {kind: oven, temperature: 200 degC, duration: 1 h}
"""
PAGES = ("/", "/help", "/cells", "/policies", "/studies/new", "/api/v1/openapi.json")
OF_A_CASE = (
    *("/cases/1", "/api/v1/cases/1/case.yaml", "/api/v1/cases/1/report.pdf"),
    *("/api/v1/cases/1/report.html", "/api/v1/cases/export.xlsx"),
)


def use(address):
    def ask(path, body=None):
        request = Request(address + path, body, {"Content-Type": "application/yaml"})
        with build_opener(ProxyHandler({})).open(request, timeout=600) as response:
            return response.read()

    start = time.monotonic()
    while b"Compiling the solver" not in ask("/history"):
        assert time.monotonic() - start < 120, "no page said that the solver is being compiled"
        time.sleep(0.2)
    asked = time.monotonic()
    ask("/healthz")
    print(f"While it compiles, /healthz answers in {time.monotonic() - asked:.2f} s.")
    for path in PAGES:
        ask(path)
    created = json.loads(ask("/api/v1/cases", CASE))
    while created.get("state") in ("queued", "running"):  # it outlasted the request, as a job
        time.sleep(1)
        created = json.loads(ask(f"/api/v1/jobs/{created['id']}"))
    assert json.loads(ask("/api/v1/cases/1"))["result"]["verdict"] == "fail"
    print(f"The first verdict came after {time.monotonic() - start:.0f} s.")
    for path in OF_A_CASE:
        ask(path)


def main():
    with tempfile.TemporaryDirectory() as folder:
        tcrit = [sys.executable, "-m", "app.cli"]
        options = ["--host", "127.0.0.1", "--port", "0", "--log-level", "warning"]
        command = [*tcrit, "serve", *options, "--database", "tcrit.db"]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
            try:
                use(re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0])
            finally:
                server.terminate()
        assert server.returncode == 0, "the server did not stop cleanly"
        Path(folder, "case.yaml").write_bytes(CASE)
        run = subprocess.run([*tcrit, "run", "case.yaml", "--plot", "plot.png"], cwd=folder)
        assert run.returncode == 1


if __name__ == "__main__":
    main()
