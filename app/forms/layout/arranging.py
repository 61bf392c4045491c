"""Changes to the controls that the schema gives: their order, their words, their first values."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from app.forms.controls import Block, Choice, Control, Rows, Switch

_Block = TypeVar("_Block", bound=Block)


def everywhere(control: Control, change: Callable[[str, Control], Control], key: str = "") -> Any:
    """Apply a change to each control, innermost first. It is told the key of the field.

    What a field holds has the field's key and a mark: `steps[]`, `load?` and `convection=1`.
    """
    if isinstance(control, Block):
        fields = {own: everywhere(each, change, own) for own, each in control.fields.items()}
        control = replace(control, fields=fields)
    elif isinstance(control, Choice):
        options = control.options.items()
        changed = {own: everywhere(each, change, f"{key}={own}") for own, each in options}
        control = replace(control, options=changed)
    elif isinstance(control, Switch):
        control = replace(control, inner=everywhere(control.inner, change, f"{key}?"))
    elif isinstance(control, Rows):
        control = replace(control, item=everywhere(control.item, change, f"{key}[]"))
    return change(key, control)


def leading(block: _Block, keys: str) -> _Block:
    """With these fields first and in sight, and every other one folded away."""
    first = {key: block.fields[key] for key in keys.split() if key in block.fields}
    fields = {key: replace(control, advanced=False) for key, control in first.items()}
    for key, control in block.fields.items():
        fields.setdefault(key, replace(control, advanced=True))
    return replace(block, fields=fields)


def amended(block: _Block, changes: Mapping[str, Mapping[str, Any]]) -> _Block:
    """With other attributes for those of these fields that it has."""
    fields = {key: replace(each, **changes.get(key, {})) for key, each in block.fields.items()}
    return replace(block, fields=fields)
