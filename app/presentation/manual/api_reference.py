"""Lays out an OpenAPI document: its routes by subject, and the fields of its objects."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from app.presentation.manual.pages import MARKDOWN

Schema = Mapping[str, Any]
_LIMITS = {
    "minimum": "At least {:,}.",
    "exclusiveMinimum": "Above {:,}.",
    "maximum": "At most {:,}.",
    "maxLength": "At most {:,} characters.",
    "maxItems": "At most {:,} items.",
}


@dataclass(frozen=True)
class Field:
    name: str
    type: Markup
    required: bool
    description: Markup
    place: str = ""
    """Of a parameter: path, query or header."""


@dataclass(frozen=True)
class Content:
    type: Markup
    media_types: tuple[str, ...]


@dataclass(frozen=True)
class Route:
    anchor: str
    method: str
    path: str
    summary: Markup
    description: Markup
    needs_token: bool
    parameters: list[Field]
    body: list[Content]
    responses: list[tuple[str, Markup, list[Content]]]


@dataclass(frozen=True)
class Reference:
    document: Schema
    objects_at: str
    """The address under which each object has its page."""

    @property
    def objects(self) -> Schema:
        return self.document["components"]["schemas"]

    def routes(self) -> dict[str, list[Route]]:
        """By the first part of the path after the version, such as "Policy runs"."""
        subjects: dict[str, list[Route]] = {}
        for path, methods in self.document["paths"].items():
            first, *rest = path.removeprefix("/api/v1").strip("/").split("/")
            about_service = not rest and ("." in first or not path.startswith("/api/"))
            subject = "Service" if about_service else first.replace("-", " ").capitalize()
            subjects.setdefault(subject, []).extend(
                self._route(method, path, operation) for method, operation in methods.items()
            )
        return dict(sorted(subjects.items()))

    def fields(self, name: str) -> list[Field]:
        described = self.objects[name]
        return [
            Field(
                key,
                self.type_of(value),
                key in described.get("required", ()),
                _about(_titled(key, value)),
            )
            for key, value in described.get("properties", {}).items()
        ]

    def type_of(self, schema: Schema) -> Markup:
        """A schema in words, with a link for each object that it refers to."""
        if "$ref" in schema:
            name = schema["$ref"].rpartition("/")[2]
            title = self.objects[name].get("title", name)
            return Markup('<a href="{}{}">{}</a>').format(self.objects_at, name, title)
        if options := _options(schema):
            return Markup(" or ").join(dict.fromkeys(map(self.type_of, options)))
        if "const" in schema or "enum" in schema:
            return Markup(" or ").join(map(_literal, schema.get("enum") or [schema["const"]]))
        if items := schema.get("items"):
            return Markup("list of ({})" if _options(items) else "list of {}").format(
                self.type_of(items)
            )
        if keys := schema.get("properties"):
            pairs = (Markup("<code>{}</code>: {}").format(k, self.type_of(keys[k])) for k in keys)
            return Markup("{{{}}}").format(Markup(", ").join(pairs))
        if isinstance(values := schema.get("additionalProperties"), Mapping):
            return Markup("object whose values are {}").format(self.type_of(values))
        kinds = schema.get("format") or schema.get("type", "any value")
        return Markup(" or ").join([kinds] if isinstance(kinds, str) else kinds)

    def _route(self, method: str, path: str, operation: Schema) -> Route:
        return Route(
            anchor=operation["operationId"],
            method=method.upper(),
            path=path,
            summary=prose(operation["summary"]),
            description=prose(operation["description"]),
            needs_token=bool(operation["security"]),
            parameters=[
                Field(
                    each["name"],
                    self.type_of(each["schema"]),
                    each.get("required", False),
                    _about({**each["schema"], "description": each.get("description", "")}),
                    each["in"],
                )
                for each in operation["parameters"]
            ],
            body=self._contents(operation.get("requestBody", {})),
            responses=[
                (status, prose(response["description"]), self._contents(response))
                for status, response in operation["responses"].items()
            ],
        )

    def _contents(self, message: Schema) -> list[Content]:
        by_type: dict[Markup, list[str]] = {}
        for media_type, content in message.get("content", {}).items():
            schema = content.get("schema", {})
            is_file = not schema or schema.get("format") == "binary"
            described = Markup("A file") if is_file else self.type_of(schema)
            by_type.setdefault(described, []).append(media_type)
        return [Content(described, tuple(types)) for described, types in by_type.items()]


def prose(markdown: str) -> Markup:
    return Markup(MARKDOWN.renderInline(markdown))


def _options(schema: Schema) -> list[Schema]:
    return schema.get("anyOf") or schema.get("oneOf") or []


def _literal(value: object) -> Markup:
    return Markup("<code>{}</code>").format(json.dumps(value, ensure_ascii=False))


def _titled(key: str, schema: Schema) -> Schema:
    """A title that says more than the key stands in for a missing description."""
    title = schema.get("title", key)
    if title.lower().replace(" ", "_") == key.lower():
        return schema
    return {"description": f"{title}.", **schema}


def _about(schema: Schema) -> Markup:
    return Markup(" ").join(dict.fromkeys(filter(None, _sentences(schema))))


def _sentences(schema: Schema) -> Iterator[str]:
    yield prose(schema.get("description", ""))
    for option in (schema, *_options(schema)):
        if unit := option.get("x-unit"):
            yield f"Give it with a unit, such as {unit}."
        yield from (text.format(option[key]) for key, text in _LIMITS.items() if key in option)
    if schema.get("default") not in (None, "", [], {}, schema.get("const")):
        yield Markup("The default is {}.").format(_literal(schema["default"]))
