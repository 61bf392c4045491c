"""YAML 1.2 and JSON, read safely: the one reader for case files, cell files and request bodies."""

import io
import json
import re
import warnings
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.constructor import SafeConstructor
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from scenarios.inputs.errors import Fault, InputError, quoted
from scenarios.inputs.labels import has_labels_as_keys, is_label
from scenarios.inputs.text import decode, read_file, size_in_words

MAX_DOCUMENT_BYTES = 2**20
MAX_VALUES = 50_000
MAX_DEPTH = 20
_SHORT_TEXT, _FEW_BRACKETS = 20_000, 100

_MERGE = "tag:yaml.org,2002:merge"
_NULL = "tag:yaml.org,2002:null"
_TYPED = {f"tag:yaml.org,2002:{name}" for name in ("null", "bool", "int", "float")}
_TEXT = {f"tag:yaml.org,2002:{name}" for name in ("str", "timestamp", "value", "merge")}
_COLLECTIONS = {"tag:yaml.org,2002:map", "tag:yaml.org,2002:seq"}


def load_document(path: Path) -> object:
    return parse_document(read_file(path, MAX_DOCUMENT_BYTES))


def parse_document(raw: bytes) -> object:
    """The mappings, lists, text and numbers that a file holds. Labels stay as typed."""
    if len(raw) > MAX_DOCUMENT_BYTES:
        raise InputError(f"larger than the limit of {size_in_words(MAX_DOCUMENT_BYTES)}")
    text = decode(raw)
    if not text.strip():
        raise InputError("the document is empty")
    try:
        tree = json.loads(text, object_pairs_hook=_Pairs, parse_float=_Decimal)
    except (ValueError, RecursionError):
        tree = _compose(text)
    builder = _Builder()
    data = builder.build(tree, ())
    if builder.faults:
        raise InputError(builder.faults)
    return data


def dump_document(data: object) -> str:
    """YAML that `parse_document` reads back as `data`."""
    yaml = YAML(typ="safe", pure=True)
    yaml.default_flow_style = False
    yaml.width = 100
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.representer.ignore_aliases = lambda _: True
    stream = io.StringIO()
    yaml.dump(data, stream)
    return stream.getvalue()


class _Pairs(list[tuple[Any, Any]]):
    """A JSON object with its repeated keys still in it."""


class _Decimal(str):
    """A JSON number with a point or an exponent, as it was typed."""

    __slots__ = ()


def _compose(text: str) -> Node | None:
    # Text pasted from a page or a word processor is indented with no-break spaces.
    text = text.replace("\u00a0", " ")
    yaml = YAML(typ="safe", pure=True)
    try:
        _check_size(text)
        with warnings.catch_warnings(action="ignore"):  # an anchor may be used again
            return yaml.compose(text)
    except MarkedYAMLError as error:
        mark = error.problem_mark
        where = f"line {mark.line + 1}, column {mark.column + 1}: " if mark else ""
        hint = "; indent with spaces, not tabs" if "\\t" in str(error.problem) else ""
        cause = ", ".join(filter(None, (error.context, error.problem)))
        raise InputError(f"not valid YAML or JSON: {where}{cause[:200]}{hint}") from None
    except InputError:
        raise
    except RecursionError:
        raise _too_deep() from None
    except (YAMLError, AssertionError, ValueError, OverflowError) as error:
        raise InputError(f"not valid YAML or JSON: {str(error).splitlines()[0][:200]}") from None


def _check_size(text: str) -> None:
    """Refuse deep nesting and long documents before a tree is built from them."""
    # The scanner reads ahead over a whole line of brackets, at a cost that grows as their square.
    if re.search(rf"(?:[\[{{]\s*){{{MAX_DEPTH + 1}}}", text):
        raise _too_deep()
    if len(text) < _SHORT_TEXT and text.count("[") + text.count("{") < _FEW_BRACKETS:
        return  # quick to build, and then measured as it is read
    depth = 0
    for count, event in enumerate(YAML(typ="safe", pure=True).parse(text)):
        depth += isinstance(event, events.CollectionStartEvent)
        depth -= isinstance(event, events.CollectionEndEvent)
        if depth > MAX_DEPTH:
            raise _too_deep()
        if count > 2 * MAX_VALUES:
            raise _too_many()


def _too_deep() -> InputError:
    return InputError(
        f"the document is nested more than {MAX_DEPTH} levels deep, or a YAML alias refers "
        "to itself"
    )


def _too_many() -> InputError:
    return InputError(f"holds more than {MAX_VALUES:,} values, counting each alias in full")


class _Builder:
    """Turns a parsed tree into plain data, counting every value so that aliases cannot explode."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.count = 0
        self.scalars: SafeConstructor = YAML(typ="safe", pure=True).constructor

    def build(self, node: Any, path: tuple[str, ...]) -> Any:
        self.count += 1
        if self.count > MAX_VALUES:
            raise _too_many()
        if len(path) > MAX_DEPTH:
            raise _too_deep()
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
