"""Schemathesis tries every route of the OpenAPI document, including those added later."""

import os

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from tests.app.furnished import API, furnish, known_value

CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
]
SEEDED = settings(
    max_examples=int(os.environ.get("TCRIT_TEST_EXAMPLES", "3")),
    derandomize=True,
    database=None,
    deadline=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)


def try_operation(operation, headers):
    known = {p.name: known_value(operation.path, p.name) for p in operation.path_parameters}
    requests = st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode])
    tried = set()

    @given(requests)
    @SEEDED
    def try_one(case):
        case.call_and_validate(headers=headers, checks=CHECKS)
        # A random address leads nowhere, so the request also goes to something that exists.
        if known and (rest := repr((case.query, case.headers, case.body))) not in tried:
            tried.add(rest)
            case.path_parameters = known
            case.call_and_validate(headers=headers, checks=CHECKS)

    try_one()


@pytest.mark.slow
def test_no_request_gets_a_5xx_or_an_answer_that_the_document_lacks(app, client_as, subtests):
    client = client_as("administrator")
    furnish(app, client)
    headers = {"Authorization": client.environ_base["HTTP_AUTHORIZATION"]}
    schema = schemathesis.openapi.from_wsgi(f"{API}/openapi.json", app, headers=headers)
    for found in schema.get_all_operations():
        with subtests.test(found.ok().label):
            try_operation(found.ok(), headers)


@pytest.mark.sqlite_only
def test_every_operation_has_its_own_id_and_a_summary(client):
    paths = client.get(f"{API}/openapi.json").json["paths"]
    operations = [operation for path in paths.values() for operation in path.values()]
    assert len({operation["operationId"] for operation in operations}) == len(operations)
    assert all(operation["summary"] for operation in operations)
