"""YAML 1.2 text as a tree of nodes, refused as soon as it is too long or too deep."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode
from ruamel.yaml.resolver import VersionedResolver

from scenarios.inputs.errors import InputError, quoted
from scenarios.inputs.limits import MAX_DEPTH, MAX_VALUES, too_deep, too_many

_SHORT_TEXT, _FEW_BRACKETS = 20_000, 100
_MOST_TO_PARSE_SLOWLY = 100_000  # characters
_OPENING = {"MappingStartEvent": MappingNode, "SequenceStartEvent": SequenceNode}
_CLOSING = ("MappingEndEvent", "SequenceEndEvent")
_Event = tuple[str, Any]  # the name of its class, which both parsers share, and the event


def compose(text: str) -> Node | None:
    # Text pasted from a page or a word processor is indented with no-break spaces.
    events = iter(_parse(text.replace("\u00a0", " ")))
    documents = (event for kind, event in events if kind == "DocumentStartEvent")
    if (first := next(documents, None)) is None:
        return None
    tree = _node(next(events), events, VersionedResolver(version=first.version or (1, 2)), {})
    if second := next(documents, None):
        raise _invalid(second.start_mark, "expected a single document, but found another")
    return tree


def _parse(text: str) -> list[_Event]:
    """LibYAML is far quicker than ruamel.yaml, which knows the rarer forms of YAML 1.2."""
    is_large = len(text) > _SHORT_TEXT or text.count("[") + text.count("{") > _FEW_BRACKETS
    if is_large or "\t" in text:  # only LibYAML allows a tab before a value or a comment
        import yaml

        try:
            return _within_limits(yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader)))
        except yaml.YAMLError as error:
            # Ruamel's scanner reads ahead over brackets, at a cost that grows as their square.
            if re.search(rf"(?:[\[{{]\s*){{{MAX_DEPTH + 1}}}", text):
                raise too_deep() from None
            if len(text) > _MOST_TO_PARSE_SLOWLY:
                raise _refusal(error) from None
    try:
        return _within_limits(YAML(typ="safe", pure=True).parse(text))
    except InputError:
        raise
    except (YAMLError, AssertionError, ValueError, OverflowError) as error:
        raise _refusal(error) from None


def _within_limits(events: Iterable[Any]) -> list[_Event]:
    found, depth, values = [], 0, 0
    for event in events:
        found.append((kind := type(event).__name__, event))
        depth += (kind in _OPENING) - (kind in _CLOSING)
        values += kind in _OPENING or kind in ("ScalarEvent", "AliasEvent")
        if depth > MAX_DEPTH + 1:
            raise too_deep()
        if values > MAX_VALUES:
            raise too_many(MAX_VALUES)
    return found


def _node(first: _Event, rest: Iterator[_Event], resolver: Any, anchors: dict[str, Node]) -> Node:
    kind, event = first
    if kind == "AliasEvent":
        if event.anchor not in anchors:
            raise _invalid(event.start_mark, f"found undefined alias {quoted(event.anchor)}")
        return anchors[event.anchor]
    shape = _OPENING.get(kind, ScalarNode)
    value = event.value if shape is ScalarNode else None
    tag = event.tag
    if tag is None or str(tag) == "!":
        tag = resolver.resolve(shape, value, event.implicit)
    node = shape(tag, value, event.start_mark, event.end_mark)
    if event.anchor:
        anchors[event.anchor] = node
    if shape is not ScalarNode:
        items = []
        while (inner := next(rest))[0] not in _CLOSING:
            items.append(_node(inner, rest, resolver, anchors))
        is_list = shape is SequenceNode
        node.value = items if is_list else list(zip(items[::2], items[1::2], strict=True))
    return node


def _refusal(error: Any) -> InputError:
    if not hasattr(error, "problem_mark"):
        return _invalid(None, str(error).partition("\n")[0])
    cause = ", ".join(filter(None, (error.context, error.problem)))[:200]
    hint = "; indent with spaces, not tabs" if "\\t" in str(error.problem) else ""
    return _invalid(error.problem_mark, cause + hint)


def _invalid(mark: Any, cause: str) -> InputError:
    where = f"line {mark.line + 1}, column {mark.column + 1}: " if mark else ""
    return InputError(f"not valid YAML or JSON: {where}{cause[:250]}")
