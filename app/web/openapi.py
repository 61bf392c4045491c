"""Writes the OpenAPI document from the routes and the Pydantic models that they really use."""

import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any, TypeVar

from flask import Flask
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from app.web.access import READING, needed
from app.web.errors import Problem
from scenarios import __version__

BODY_TYPES = ("application/json", "application/yaml")
_Model = type[BaseModel]
_View = TypeVar("_View", bound=Callable[..., Any])
_PLACEHOLDER = re.compile(r"<(?:(\w+):)?(\w+)>")
_REFERENCE = "#/components/schemas/{model}"
_FILE = {"schema": {"type": "string", "format": "binary"}}
_IDEMPOTENCY_KEY = (
    "A key of your choice for this request. A request that is sent again with the same key "
    "is carried out only once."
)
_TOKEN = {
    "type": "http",
    "scheme": "bearer",
    "description": "An API token. A server with no accounts needs none.",
}


@dataclass(frozen=True)
class _Operation:
    returns: _Model | str
    status: int
    errors: Mapping[int, str]
    body: _Model | None
    query: _Model | None
    others: Mapping[int, _Model]
    headers: Mapping[str, str]
    body_types: tuple[str, ...]


def documented(
    returns: _Model | str,
    *,
    status: int = 200,
    errors: Mapping[int, str] | None = None,
    body: _Model | None = None,
    query: _Model | None = None,
    others: Mapping[int, _Model] | None = None,
    headers: Mapping[str, str] | None = None,
    body_types: tuple[str, ...] = (),
) -> Callable[[_View], _View]:
    """List a view, described by its docstring. `returns` is a model, or a file's media type.

    `others` are further answers of success, `headers` describes optional request headers, and
    `body_types` are the media types of a body that is a file.
    """

    def mark(view: _View) -> _View:
        vars(view)["operation"] = _Operation(
            returns, status, errors or {}, body, query, others or {}, headers or {}, body_types
        )
        return view

    return mark


def document(app: Flask) -> dict[str, Any]:
    views = ((rule, app.view_functions[rule.endpoint]) for rule in app.url_map.iter_rules())
    routes = [
        (rule, view, vars(view)["operation"]) for rule, view in views if "operation" in vars(view)
    ]
    used = (m for *_, each in routes for m in (each.returns, each.body, *each.others.values()))
    models = dict.fromkeys([Problem, *(model for model in used if isinstance(model, type))])
    found, schemas = models_json_schema(
        [(model, "validation") for model in models], ref_template=_REFERENCE
    )
    # Generators name a client's classes by these titles. A form's titles repeat; the keys do not.
    for name, schema in schemas["$defs"].items():
        schema["title"] = name
    _allow_a_table(schemas["$defs"]["Profile"]["properties"]["ambient"])
    references = {model: reference for (model, _), reference in found.items()}
    paths: dict[str, dict[str, Any]] = {}
    for rule, view, operation in routes:
        path = paths.setdefault(_PLACEHOLDER.sub(r"{\2}", rule.rule), {})
        for method in sorted((rule.methods or set()) - {"HEAD", "OPTIONS"}):
            path[method.lower()] = _describe(view, method, rule.rule, operation, references)
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "Tcrit",
            "version": __version__,
            "description": "Thermal-runaway safety screening for lithium-ion cells.",
        },
        "paths": paths,
        "components": {"schemas": schemas["$defs"], "securitySchemes": {"token": _TOKEN}},
    }


def _allow_a_table(points: dict[str, Any]) -> None:
    """The model's own schema has only the list, since the form is built from that."""
    listed = {key: points.pop(key) for key in ("type", "items", "maxItems")}
    text = {"type": "string", "description": "A table of times and temperatures, as text."}
    points["anyOf"] = [listed, text]


def _describe(
    view: Callable[..., Any],
    method: str,
    rule: str,
    operation: _Operation,
    references: Mapping[Any, object],
) -> dict[str, Any]:
    def content(returns: _Model | str) -> dict[str, Any]:
        if isinstance(returns, str):
            return {returns: {}}
        return {"application/json": {"schema": references[returns]}}

    summary, _, description = (inspect.getdoc(view) or "").partition("\n\n")
    errors = {
        400: "The Host header is not trusted.",
        503: "The database is not available, or the server is too busy.",
    }
    need = needed(view, method)
    if need != "anyone":
        errors[401] = "The token is missing, revoked or expired."
    if need != "anyone" and (need != "viewer" or method not in READING):
        errors[403] = (
            f"The user does not have the role of {need}, or another site's page sent the request."
        )
    headers = [_header(name, meaning) for name, meaning in operation.headers.items()]
    if getattr(view, "idempotent", False):
        headers.append(_header("Idempotency-Key", _IDEMPOTENCY_KEY, minLength=1, maxLength=255))
        errors[422] = "The idempotency key is not valid, or was used for another request."
    successes = {operation.status: operation.returns, **operation.others}
    responses = {
        str(status): {"description": f"{HTTPStatus(status).phrase}.", "content": content(returns)}
        for status, returns in successes.items()
    } | {
        str(status): {"description": meaning, "content": content(Problem)}
        for status, meaning in sorted({**errors, **operation.errors}.items())
    }
    described = {
        "operationId": view.__name__,
        "summary": summary,
        "description": description,
        "parameters": _path_parameters(rule) + _query_parameters(operation.query) + headers,
        "responses": responses,
        "security": [] if need == "anyone" else [{"token": []}],
    }
    bodies = dict.fromkeys(operation.body_types, _FILE)
    if operation.body:
        bodies |= dict.fromkeys(BODY_TYPES, content(operation.body)["application/json"])
    if bodies:
        described["requestBody"] = {"required": True, "content": bodies}
    return described


def _header(name: str, meaning: str, **limits: int) -> dict[str, Any]:
    schema = {"type": "string", **limits}
    return {"name": name, "in": "header", "description": meaning, "schema": schema}


def _path_parameters(rule: str) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "in": "path",
            "required": True,
            "schema": {"type": "integer" if converter == "int" else "string"},
        }
        for converter, name in _PLACEHOLDER.findall(rule)
    ]


def _query_parameters(model: _Model | None) -> list[dict[str, Any]]:
    fields = model.model_json_schema()["properties"] if model else {}
    return [
        {
            "name": name,
            "in": "query",
            "description": field.get("description", ""),
            # A query string has no null: an optional parameter is simply left out.
            "schema": field.get("anyOf", [field])[0],
        }
        for name, field in fields.items()
    ]
