"""A client that openapi-python-client generates from the API's document."""

import importlib
import json
import subprocess
import sys

import httpx
import pytest

pytestmark = pytest.mark.sqlite_only


def test_no_two_schemas_share_a_name_or_a_title(client):
    schemas = client.get("/api/v1/openapi.json").json["components"]["schemas"]
    assert len({schema["title"] for schema in schemas.values()}) == len(schemas)
    assert [name for name in schemas if "__" in name] == []  # a name that needed its module


@pytest.mark.slow
def test_a_generated_client_creates_and_reads_a_case(app, client, oven_case, tmp_path, monkeypatch):
    document = client.get("/api/v1/openapi.json").json
    (tmp_path / "openapi.json").write_text(json.dumps(document))
    (tmp_path / "settings.json").write_text('{"post_hooks": []}')
    command = [sys.executable, "-m", "openapi_python_client", "generate", "--meta", "none"]
    command += ["--path", "openapi.json", "--config", "settings.json", "--output-path", "generated"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "Unable to" not in run.stdout + run.stderr
    operations = {
        each["operationId"] for path in document["paths"].values() for each in path.values()
    }
    assert operations <= {file.stem for file in tmp_path.glob("generated/api/default/*.py")}

    monkeypatch.syspath_prepend(tmp_path)
    generated, models = map(importlib.import_module, ("generated", "generated.models"))
    transport = httpx.WSGITransport(app)
    connection = generated.Client("http://localhost", httpx_args={"transport": transport})

    def call(operation, *arguments, **options):
        module = importlib.import_module(f"generated.api.default.{operation}")
        return module.sync(*arguments, client=connection, **options)

    scenario = models.Oven.from_dict(oven_case(200)["scenario"])
    created = call("create_case", body=models.Case(cell="kim-2007", scenario=scenario, name="Hot"))
    read = call("get_case", created.id)
    assert read.result.verdict == "fail"
    assert [each.name for each in call("list_cases").items] == ["Hot"]
