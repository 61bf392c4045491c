"""YAML 1.2 and JSON, read safely: the one reader for case files, cell files and request bodies."""

import io
import json
import re
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.constructor import SafeConstructor
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode
from ruamel.yaml.representer import SafeRepresenter

from scenarios.inputs.errors import Fault, InputError, quoted
from scenarios.inputs.labels import has_labels_as_keys, is_label
from scenarios.inputs.limits import (
    MAX_DEPTH,
    MAX_DOCUMENT_BYTES,
    MAX_JSON_BYTES,
    MAX_JSON_VALUES,
    MAX_VALUES,
    too_deep,
    too_large,
    too_many,
)
from scenarios.inputs.text import decode, read_file
from scenarios.inputs.yaml_tree import compose

_MOST_WRITTEN_AS_YAML = 50_000  # values, which take seconds to write
_REMARKS = re.compile(r"(?:#.*\n)*+")
_JSON_TEXT = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
# YAML takes these for line breaks, or does not allow them. `compose` reads the last as a space.
_ESCAPED = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff\u00a0]")

_MERGE = "tag:yaml.org,2002:merge"
_NULL = "tag:yaml.org,2002:null"
_TYPED = {f"tag:yaml.org,2002:{name}" for name in ("null", "bool", "int", "float")}
_TEXT = {f"tag:yaml.org,2002:{name}" for name in ("str", "timestamp", "value", "merge")}
_COLLECTIONS = {"tag:yaml.org,2002:map", "tag:yaml.org,2002:seq"}


def load_document(path: Path) -> object:
    return parse_document(read_file(path, MAX_JSON_BYTES))


def parse_document(raw: bytes) -> object:
    """The mappings, lists, text and numbers that a file holds. Labels stay as typed."""
    if len(raw) > MAX_JSON_BYTES:
        raise too_large(MAX_JSON_BYTES)
    text = decode(raw)
    if not text.strip():
        raise InputError("the document is empty")
    body, builder = _REMARKS.sub("", text, count=1), _Builder(MAX_JSON_VALUES)
    if body.lstrip().startswith(("{", "[")):
        _check_json_values(body)
    try:
        tree = json.loads(body, object_pairs_hook=_Pairs, parse_float=_Decimal)
    except (ValueError, RecursionError):
        if len(raw) > MAX_DOCUMENT_BYTES:
            raise too_large(MAX_DOCUMENT_BYTES) from None
        tree, builder = compose(text), _Builder(MAX_VALUES)
    data = builder.build(tree, ())
    if builder.faults:
        raise InputError(builder.faults)
    return data


def dump_document(data: object) -> str:
    """YAML that `parse_document` reads back as `data`. A long one is JSON, which is YAML too."""
    if _count(data) <= _MOST_WRITTEN_AS_YAML and len(_as_json(data)) <= MAX_DOCUMENT_BYTES:
        text = _as_yaml(data)
        # With room for a heading of remarks.
        if len(text.encode()) <= 0.9 * MAX_DOCUMENT_BYTES:
            return text
    return _as_json(data)


def check_readable(data: object) -> None:
    """Refuse to keep what grew so large, with its defaults and tables, that no file may hold it."""
    if _count(data) > MAX_JSON_VALUES:
        cause = too_many(MAX_JSON_VALUES)
    elif len(_as_json(data).encode()) > MAX_JSON_BYTES:
        cause = too_large(MAX_JSON_BYTES)
    else:
        return
    raise InputError(f"written out in full it could not be read again ({cause}); split it")


def _as_yaml(data: object) -> str:
    yaml = YAML(typ="safe", pure=True)
    yaml.Representer = _Representer
    yaml.default_flow_style = False
    yaml.width = 100
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.representer.ignore_aliases = lambda _: True
    stream = io.StringIO()
    yaml.dump(data, stream)
    # Only within double quotes are there any left, where YAML has an escape for them.
    return stream.getvalue().replace("\u00a0", "\\_")


class _Representer(SafeRepresenter):
    def represent_scalar(self, tag: Any, value: Any, style: Any = None, anchor: Any = None) -> Any:
        return super().represent_scalar(
            tag, value, '"' if _ESCAPED.search(value) else style, anchor
        )


def _as_json(data: object) -> str:
    """With a line for each row of a table."""
    # Within a text a quotation mark is escaped, and the one that ends it has no letter after it.
    text = re.sub(r'\}, (?=\{"\w)', "},\n", json.dumps(data, ensure_ascii=False))
    return _ESCAPED.sub(lambda sign: f"\\u{ord(sign[0]):04x}", text) + "\n"


def _count(data: object) -> int:
    """Its values and keys."""
    if isinstance(data, dict):
        return 1 + len(data) + sum(map(_count, data.values()))
    return 1 + sum(map(_count, data)) if isinstance(data, list | tuple) else 1


def _check_json_values(text: str) -> None:
    """Before they are built. Each comma or colon outside a text is followed by one."""
    if text.count(",") + text.count(":") > MAX_JSON_VALUES:
        bare, texts = _JSON_TEXT.subn("", text, count=MAX_JSON_VALUES + 1)
        if max(texts, bare.count(",") + bare.count(":")) > MAX_JSON_VALUES:
            raise too_many(MAX_JSON_VALUES)


class _Pairs(list[tuple[Any, Any]]):
    """A JSON object with its repeated keys still in it."""


class _Decimal(str):
    """A JSON number with a point or an exponent, as it was typed."""

    __slots__ = ()


class _Builder:
    """Turns a parsed tree into plain data, counting every value so that aliases cannot explode."""

    def __init__(self, most: int) -> None:
        self.most = most
        self.faults: list[Fault] = []
        self.count = 0
        self.scalars: SafeConstructor = YAML(typ="safe", pure=True).constructor

    def build(self, node: Any, path: tuple[str, ...]) -> Any:
        self.count += 1
        if self.count > self.most:
            raise too_many(self.most)
        if len(path) > MAX_DEPTH:
            raise too_deep()
        if isinstance(node, Node) and node.tag not in _TYPED | _TEXT | _COLLECTIONS:
            raise InputError(f"the YAML tag {quoted(node.tag)} is not allowed", ".".join(path))
        if isinstance(node, MappingNode | _Pairs):
            return self.mapping(node.value if isinstance(node, Node) else node, path)
        if isinstance(node, SequenceNode | list):
            items = node.value if isinstance(node, Node) else node
            return [self.build(item, (*path, str(index))) for index, item in enumerate(items)]
        if isinstance(node, ScalarNode):
            node = self.scalar(node, path)
        elif isinstance(node, _Decimal):
            return str(node) if is_label(path) else float(node)
        elif type(node) is int and is_label(path):
            return str(node)
        if isinstance(node, str) and re.search("[\x00\ud800-\udfff]", node):
            raise InputError("holds a character that is not valid text", ".".join(path))
        return node

    def scalar(self, node: ScalarNode, path: tuple[str, ...]) -> Any:
        as_typed = has_labels_as_keys(path[:-1]) if path[-1:] == ("?",) else is_label(path)
        if node.tag not in _TYPED or (as_typed and node.tag != _NULL):
            return node.value
        try:
            return self.scalars.construct_object(node)
        except (ValueError, KeyError, IndexError):
            raise InputError(f"cannot read {quoted(node.value)}", ".".join(path)) from None

    def mapping(self, pairs: list[tuple[Any, Any]], path: tuple[str, ...]) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key_node, value in pairs:
            if getattr(key_node, "tag", None) == _MERGE:
                sources = self.build(value, (*path, "<<"))
                for source in sources if isinstance(sources, list) else [sources]:
                    if not isinstance(source, dict):
                        raise InputError("only a mapping can be merged with <<", ".".join(path))
                    merged = source | merged
                continue
            key = str(self.build(key_node, (*path, "?"))).strip()
            if key in own:
                line = (
                    f" (line {key_node.start_mark.line + 1})" if isinstance(key_node, Node) else ""
                )
                self.faults.append(Fault(".".join((*path, key)), f"this key is repeated{line}"))
            own[key] = self.build(value, (*path, key))
        return merged | own
