import json
import os
import subprocess
import sys
from pathlib import Path
from urllib.request import urlopen

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.sqlite_only
@pytest.mark.slow
def test_the_wheel_screens_and_serves_outside_the_checkout(tmp_path, serving, oven_case):
    def python(*arguments, **options):
        command = [sys.executable, *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, **options)

    python("-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT, check=True)
    (wheel,) = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    python("-m", "pip", "install", "--no-deps", "--no-index", "--target", site, wheel, check=True)
    # Without `site` an editable install cannot supply what the wheel lacks.
    libraries = [path for path in sys.path if path.endswith("site-packages")]
    env = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), *libraries])}
    tcrit = ("-S", str(site / "bin" / "tcrit"))
    python(*tcrit, "examples", env=env, check=True)
    assert (tmp_path / "examples/studies/batch.csv").is_file()
    (tmp_path / "case.json").write_text(json.dumps(oven_case(200)))

    run = python(*tcrit, "run", "case.json", "--json", "--save", env=env)

    assert run.returncode == 1, run.stderr
    assert json.loads(run.stdout)["verdict"] == "fail"
    with serving((sys.executable, *tcrit), cwd=tmp_path, env=env) as address:
        manual = ("/help", "/help/guide/web", "/help/images/result.png", "/help/api")
        for path in ("/", "/cases/1", "/static/base.css", "/api/v1/openapi.json", *manual):
            with urlopen(address + path) as response:
                assert response.status == 200
